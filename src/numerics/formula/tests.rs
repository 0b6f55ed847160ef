use super::*;
use crate::testing::assert_close;

fn read(text: &str) -> crate::error::Result<Formula> {
    let constants = [("kappa", 2.0), ("θ", 5.0), ("K", 7.0), ("k", 3.0), ("v_0", 0.5), ("k1", 6.0)];
    let constants = constants.map(|(name, value)| (name.to_owned(), value));
    Formula::parse("market.drift", text, &Names { time: false, constants: &constants })
}

fn parsed(text: &str) -> Formula {
    read(text).unwrap()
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
fn formulas_are_read_as_people_type_them() {
    use std::f64::consts::{E, PI};
    let cases = [
        ("2y + 2(y+1) - y(1-y) + (y+1)(y-1)", 45.0),
        ("-2y^2 + 0.5 y + 3sqrt(y) + 2√y", -20.0),
        ("y^2(1-y) + y^2 y + y²y + √(y)y", 88.0),
        ("2y/8 + y/2*3y", 25.0),
        ("max(0,5*y) + min(y, 3, 7) + pow(y,2) + MAX(1;2)", 41.0),
        ("np.clip(y,0,1) + np.maximum(y, 5) + clip(-y, -2, 9)", 4.0),
        ("log10(25y) + log2(y)", 4.0),
        ("sin(pi/2) + cos(2πy) + tan(atan(y)) + cosh(0) + sinh(0)", 7.0),
        ("2e^y", 2.0 * E * E * E * E),
        ("2e-3 + 2exp(0) + e^{-y}e^y", 3.002),
        ("y³ + y⁻¹ + 2¹⁰ + ½y", 1090.25),
        ("|1-y| + 2|y| + ||y|-9| + |y||-2| + |(2|y|)|", 32.0),
        ("5% + 2.5 % y", 0.15),
        ("=np.sqrt(y) * math.pi / Math.E", 2.0 * PI / E),
        ("y.^2 .* 2 ./ Sqrt[y]", 16.0),
        ("kappa*(theta-y) + κ(θ-y) + κθ + K - k + v_0 + k₁", 24.5),
    ];
    for (text, expected) in cases {
        assert_close(parsed(text).at(4.0), expected, 1e-13);
    }
}

#[test]
fn an_ambiguous_formula_is_shown_both_ways() {
    let cases = [
        ("1/2y", ["(1/2)*y", "1/(2*y)"]),
        ("3 + 1/2 (y+1)", ["(1/2)*(y+1)", "1/(2*(y+1))"]),
        ("1/(y+1)(y+2)", ["(1/(y+1))*(y+2)", "1/((y+1)*(y+2))"]),
        ("e^-2y", ["(e^-2)*y", "e^(-2*y)"]),
        ("√2y", ["(√2)*y", "√(2*y)"]),
        ("0,5*y", ["0.5*y", "0, 5*y"]),
        ("1,000*y", ["1.000*y", "1000*y"]),
        ("sqrt(0,5)", ["sqrt(0.5)", "sqrt(0, 5)"]),
        ("max(y, 0,5)", ["max(y, 0.5)", "max(y, 0, 5)"]),
        ("2e - 3", ["2*e -", "2*10^(-"]),
        ("|2|y|-1|", ["abs(", "*"]),
    ];
    for (text, readings) in cases {
        let message = read(text).unwrap_err().to_string();
        assert!(
            readings.iter().chain(&["ambiguous"]).all(|part| message.contains(part)),
            "{message}"
        );
    }
}

#[test]
fn the_caller_says_what_may_be_named() {
    let constants = [("T".to_owned(), 3.0), ("e".to_owned(), 10.0)];
    let names = Names { time: true, constants: &constants };
    let formula = Formula::parse("", "(T-t)y + e + ln(np.e)", &names).unwrap();
    assert_close(formula.at_time(1.0, 4.0), 19.0, 1e-14);
    assert!(Formula::parse("", "T-t", &Names { time: true, constants: &[] }).is_err());
    for name in ["kappa", "κ", "v_0", "σ₁", "e", "pi", "K"] {
        assert_eq!(check_constant_name("", name), Ok(()));
    }
    for name in ["", "y", "Y", "t", "T", "exp", "Max", "2a", "a b", "a-b", "a²", &"a".repeat(33)] {
        assert!(check_constant_name("", name).is_err(), "{name}");
    }
}

#[test]
fn an_error_points_at_its_character() {
    let cases = [
        ("0.2*y +", 7, "ends too early"),
        ("", 0, "ends too early"),
        ("(y+1)2", 5, "operator is missing"),
        ("1 000", 2, "operator is missing"),
        ("|y", 0, "never closed"),
        ("[y)", 2, "closes nothing"),
        ("y%2", 1, "after a number"),
        ("y>0", 1, "no conditions"),
        ("2ky", 1, "write k*y"),
        ("x+1", 0, "one of: y, kappa"),
        ("kapa*y", 0, "Did you mean \"kappa\""),
        ("Kappa", 0, "Did you mean \"kappa\""),
        ("y+t", 2, "cannot depend on time"),
        ("max(y)", 3, "too few"),
        ("log(y, 2)", 3, "too many"),
        ("√(y", 1, "never closed"),
        ("y)", 1, "closes nothing"),
        ("1+sqtr(y)", 2, "Did you mean \"sqrt\""),
        ("exp y", 4, "bracket is missing"),
        ("y,5", 1, "with a point"),
        ("y*1.2.3", 2, "not a number"),
        ("y*$", 2, "unexpected"),
    ];
    for (text, position, words) in cases {
        let error = read(text).unwrap_err();
        assert_eq!(
            (error.position(), error.field()),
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
        assert!(read(&text).unwrap_err().to_string().contains(words));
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
        "log10(|y-0.3337|)",
        "min(1, 1/(y-0.3337))",
        "1/sin(y-0.3337)",
        "tan(y-0.3337+pi/2)",
    ] {
        let Some(FormulaFault::NotFinite(y)) = parsed(text).fault([0.0, 1.0], false) else {
            panic!("{text}")
        };
        assert_close(y, 0.3337, 1e-12);
    }
    let Some(FormulaFault::NotPositive(y)) = parsed("abs(y-0.3337)").fault([0.0, 1.0], true) else {
        panic!()
    };
    assert_close(y, 0.3337, 1e-12);
    assert_eq!(parsed("sqrt(y)").fault([-1.0, 1.0], false), Some(FormulaFault::NotFinite(-1.0)));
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
        "1.001+sin(40y)",
        "2+tan(y/2)",
        "max(y, 0.01)",
    ] {
        assert_eq!(parsed(text).fault([-1.0, 2.0], true), None, "{text}");
    }
}

#[test]
fn a_positive_formula_may_vanish_at_an_end_and_nowhere_else() {
    for text in ["sqrt(y)", "y^1.5", "sqrt(y(4-y))", "1-cos(y)", "ln(1+y)", "4-y"] {
        assert_eq!(parsed(text).fault([0.0, 4.0], true), None, "{text}");
    }
    for text in ["0", "y-1e-9", "y|y-0.3337|", "max(0, y-0.001)", "1+cos(y)", "1-sin(y)"] {
        let fault = parsed(text).fault([0.0, 4.0], true);
        assert!(matches!(fault, Some(FormulaFault::NotPositive(_))), "{text}");
    }
    assert!(parsed("max(0, sqrt(y))").at(-1.0).is_nan());
}
