use super::*;
use crate::testing::assert_close;

fn parsed(text: &str) -> Formula {
    Formula::parse("market.drift", text).unwrap()
}

#[test]
fn formulas_mean_what_they_do_on_paper() {
    let cases = [
        ("1 + 2*y - 6/y/2", 8.25),
        ("-y^2", -16.0),
        ("2^3^2", 512.0),
        ("y^-0.5", 0.5),
        ("2*y**2", 32.0),
        ("√y + √(y+5)*2", 8.0),
        ("log(exp(y)) + LN(1)", 4.0),
        ("abs(−Y) × 1e-1 · 2E+1", 8.0),
        ("y² + tanh(0) + sqrt(.25)", 16.5),
        ("\u{a0}0.5 * ( 0.3 - y )\r\n", -1.85),
    ];
    for (text, expected) in cases {
        assert_close(parsed(text).at(4.0), expected, 1e-14);
    }
}

#[test]
fn an_error_points_at_its_character() {
    let cases = [
        ("0.2*y +", 7, "ends too early"),
        ("", 0, "ends too early"),
        ("2y", 1, "operator is missing"),
        ("√(y", 1, "never closed"),
        ("y)", 1, "closes nothing"),
        ("1+sqtr(y)", 2, "Did you mean \"sqrt\""),
        ("exp y", 4, "bracket is missing"),
        ("0,5*y", 1, "with a point"),
        ("y*1.2.3", 2, "not a number"),
        ("y*$", 2, "unexpected"),
    ];
    for (text, position, words) in cases {
        let error = Formula::parse("market.drift", text).unwrap_err();
        assert_eq!(
            (error.position, error.field()),
            (Some(position), Some("market.drift")),
            "{text}"
        );
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn length_and_nesting_are_limited() {
    let nested = |depth| format!("{}y{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(parsed(&nested(64)).at(2.0), 2.0);
    assert_eq!(parsed(&format!("{}y", "y+".repeat(499))).at(1.0), 500.0);
    for (text, words) in
        [(nested(65), "nested"), ("-".repeat(900), "nested"), ("y+".repeat(501), "longer")]
    {
        assert!(Formula::parse("", &text).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn a_fault_between_any_samples_is_found() {
    for text in [
        "1/(y-0.3337)",
        "(y-0.3337)^-2",
        "ln(abs(y-0.3337))",
        "1/(y^2-0.3337^2)",
        "tanh((y-0.3337)/(y-0.3337))",
        "tanh(exp(1000)*(y-0.3337))",
        "2^(0*ln(abs(y-0.3337)))",
    ] {
        let Some(Fault::NotFinite(y)) = parsed(text).fault([0.0, 1.0], false) else {
            panic!("{text}")
        };
        assert_close(y, 0.3337, 1e-12);
    }
    let Some(Fault::NotPositive(y)) = parsed("abs(y-0.3337)").fault([0.0, 1.0], true) else {
        panic!()
    };
    assert_close(y, 0.3337, 1e-12);
    assert_eq!(parsed("sqrt(y)").fault([-1.0, 1.0], false), Some(Fault::NotFinite(-1.0)));
}

#[test]
fn a_sound_formula_has_no_fault() {
    for text in [
        "sqrt(y*y+0.09)",
        "1/(1+y-y)",
        "1/(y*y-y+0.26)",
        "1+sqrt(y+1)",
        "exp(-30*y)",
        "1+1/(1+exp(-1000*y))",
        "1+(y+1)^1.5",
    ] {
        assert_eq!(parsed(text).fault([-1.0, 2.0], true), None, "{text}");
    }
}
