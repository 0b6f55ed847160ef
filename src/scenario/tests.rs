use super::presets::{PRESETS, Preset};
use super::*;
use crate::testing::{reference, reference_scenario, scenario};
use serde_json::json;

#[track_caller]
fn refusal(text: &str) -> String {
    let error = Scenario::from_json(text).unwrap_err();
    assert!(error.is_bad_input());
    error.to_string()
}

#[test]
fn defaults_and_presets_are_the_reference_cases() {
    assert_eq!(Scenario::default(), reference_scenario("table-1"));
    let shared =
        PRESETS.iter().filter(|preset| reference()["solutions"].get(preset.name).is_some());
    assert_eq!(
        shared
            .map(|preset| assert_eq!(preset.scenario().unwrap(), reference_scenario(preset.name)))
            .count(),
        7
    );
}

#[test]
fn dependent_defaults_follow_their_fields() {
    let long = scenario(json!({"market": {"y0": 0.7}, "investor": {"eta": 1, "horizon": 30}}));
    assert_eq!(
        (long.problem.market.start, long.training.steps, long.training.learner),
        (0.7, 1560, Learner::General)
    );
    let edited =
        Scenario::default().with("market.y0", 0.7).unwrap().with("investor.horizon", 30).unwrap();
    assert_eq!(edited.with("investor.eta", 1).unwrap(), long);
    let own_start = Scenario::default().with("market.start", 0.1).unwrap();
    assert_eq!(own_start.with("market.y0", 0.7).unwrap().problem.market.start, 0.1);
}

#[test]
fn changes_that_need_one_another_are_made_together() {
    let flat = Scenario::preset("ten-stocks").unwrap();
    let factor = [("drift", json!("-y")), ("diffusion", json!("1")), ("domain", json!("-4; 6"))];
    assert!(factor.iter().all(|(name, text)| flat.with(name, text.clone()).is_err()));
    let moving = flat.with_all(&factor).unwrap();
    assert_eq!((moving.problem.market.start, moving.problem.market.at(2.0).drift), (1.0, -2.0));
    let cleared = factor.map(|(name, _)| (name, json!("")));
    assert_eq!(moving.with("start", 3).unwrap().with_all(&cleared).unwrap(), flat);

    let constants = [("constants", json!("kappa = 1; theta = 2; xi = 3")), ("kappa", json!(4))];
    let changed = Scenario::preset("vasicek").unwrap().with_all(&constants).unwrap();
    assert_eq!(
        changed.to_value()["market"]["constants"],
        json!({"kappa": 4., "theta": 2., "xi": 3.})
    );
}

#[test]
fn on_the_page_trading_comes_and_goes_with_its_cost() {
    let typed = |scenario: &Scenario, changes: &[(&str, &str)]| {
        scenario.with_typed(changes.iter().map(|&(path, text)| (path, text.into())).collect())
    };
    let costly =
        typed(&Scenario::preset("table-2").unwrap(), &[("trading.cost_bp", "0.2%")]).unwrap();
    assert_eq!(costly.to_value()["trading"], json!({"cost_bp": 20.0, "held": 0.0}));
    assert_eq!(Scenario::from_link(&costly.to_link()).unwrap(), costly);
    let warm = ("investor.m", "0.5");
    assert_eq!(typed(&costly, &[warm]).unwrap_err().field(), Some("investor.m"));
    assert!(typed(&costly, &[warm, ("trading.cost_bp", "")]).is_ok());

    let free = typed(&costly, &[("trading.held", "0.3"), ("trading.cost_bp", " ")]).unwrap();
    assert_eq!(free, Scenario { trading: None, ..costly });
    assert_eq!(typed(&free, &[("trading.held", "")]).unwrap(), free);
}

#[test]
fn every_preset_can_change_to_every_market() {
    for (preset, model) in PRESETS.iter().flat_map(|preset| {
        ["paper", "heston", "black-scholes", "custom"].map(|model| (preset, model))
    }) {
        let before = preset.scenario().unwrap();
        let after = before.with("market.model", model).unwrap();
        assert_eq!(
            (after.problem.market.model.names()[0], after.problem.investor),
            (model, before.problem.investor)
        );
    }
}

#[test]
fn a_bad_scenario_names_the_field_and_the_remedy() {
    let cases = [
        (r#"{"market": {"rhoo": 1}}"#, r#"market.rhoo: unknown field. Did you mean "rho"?"#),
        (r#"{"invester": {}}"#, r#"invester: unknown field. Did you mean "investor"?"#),
        (r#"{"market": {"eta": 2}}"#, "market.eta: unknown field. Did you mean investor.eta?"),
        (r#"{"market": {"kappa": 2}}"#, "market.kappa: this field is not part of the paper market"),
        (r#"{"market": {"model": "hestn"}}"#, r#"Did you mean "heston"?"#),
        (
            r#"{"market": {"rho": 1.5}}"#,
            "market.rho: 1.5 is not allowed. Use a number from -1 to 1.",
        ),
        (r#"{"market": {"start": -1}}"#, "market.start: the factor cannot be -1"),
        (r#"{"market": {"y0": -1}}"#, "market.y0: the long-run mean is below"),
        (r#"{"market": {"model": "custom"}}"#, "market.excess: a custom market needs this field"),
        (r#"{"market": 3}"#, "market: this field must be a JSON object"),
        (r#"{"investor": {"eta": 0}}"#, "investor.eta: 0 is not allowed"),
        (r#"{"investor": {"eta": "two"}}"#, r#"investor.eta: "two" is not a number"#),
        (r#"{"investor": {"m": 1, "M": 2}}"#, "investor.m: this field is given twice"),
        (r#"{"investor": {"lower": 1}}"#, "investor.lower: 1 is not below investor.upper"),
        (
            r#"{"investor": {"eta": 1}, "training": {"learner": "printed"}}"#,
            "need the paper market and η ≠ 1",
        ),
        (
            r#"{"market": {"model": "heston"}, "training": {"learner": "repaired"}}"#,
            "need the paper market",
        ),
        (r#"{"training": {"episodes": 1e12}}"#, "training.episodes: 1000000000000 is not allowed"),
        (
            r#"{"training": {"batch": 2.5}}"#,
            "training.batch: 2.5 is not allowed. Use a whole number",
        ),
        (r#"{"training": {"seed": 9007199254740992}}"#, "training.seed"),
        (
            r#"{"training": {"initial": {"psi": [1, 0, 1, 1, 0, 0]}}}"#,
            "training.initial.psi: these numbers make L infinite",
        ),
        (r#"{"version": 2, "novelty": 1}"#, "newer version"),
        (r#"{"market": {"k1": 0.0"#, "cut off"),
        ("{a 1}", "not valid JSON"),
        ("[]", "must be a JSON object"),
        (" ", "empty"),
    ];
    for (text, words) in cases {
        assert!(refusal(text).contains(words), "{}", refusal(text));
    }
    assert!(refusal(&" ".repeat(reading::LARGEST_FILE + 1)).contains("larger than"));
}

#[test]
fn a_faulty_formula_names_its_cause() {
    let with = |path, text| {
        Preset::named("mean-reverting")
            .unwrap()
            .scenario()
            .unwrap()
            .with(path, text)
            .unwrap_err()
            .to_string()
    };
    assert!(
        with("market.volatility", "y")
            .starts_with("market.volatility: volatility must be positive")
    );
    assert!(
        with("market.drift", "1/y").starts_with("market.drift: the formula is not finite at y =")
    );
    assert!(with("market.domain", "3; 1").starts_with("market.domain"));
}

#[test]
fn encodings_line_ends_and_letter_case_do_not_matter() {
    let text = "{\r\n\"Market\": {\"model\": \" Black Scholes\"},\r\n\"training\": {\"learner\": \"GENERAL\", \"episodes\": 5e3}}\r\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    for text in [text, &marked] {
        for bytes in
            [text.as_bytes().to_vec(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]
        {
            assert_eq!(
                Scenario::from_value(&reading::json(&bytes).unwrap()).unwrap(),
                scenario(json!({"market": {"model": "black-scholes"}}))
            );
        }
    }
}

#[test]
fn numbers_are_read_as_people_write_them() {
    let cases = [
        ("0,5", 0.5),
        ("1e-3", 0.001),
        ("−0.7", -0.7),
        ("5%", 0.05),
        ("7 %", 0.07),
        ("\u{a0} 2 ", 2.0),
        ("- .5", -0.5),
        ("1,5E−2", 0.015),
        ("0,500", 0.5),
        ("5.000", 5.0),
        ("5 000", 5000.0),
        ("1,000,000", 1e6),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("+3.", 3.0),
    ];
    for (text, expected) in cases {
        assert_eq!(reading::number("", text), Ok(expected), "{text}");
    }
    for text in
        ["", "-", ".", "abc", "1 2", "1,2,3", "1e", "NaN", "inf", "1e999", "0x10", "5%%", "--1"]
    {
        assert!(
            reading::number("", text).unwrap_err().to_string().contains("not a number"),
            "{text}"
        );
    }
    for text in ["5,000", "5.000"] {
        let error = Scenario::default().with("training.episodes", text).unwrap_err();
        assert!(error.to_string().contains("do you mean 5000 or 5?"), "{error}");
    }
}

#[test]
fn bounds_and_lists_are_read_from_text() {
    for text in ["", "none", "∞", "+Inf"] {
        assert_eq!(
            Scenario::default().with("investor.upper", text).unwrap().problem.bounds()[1],
            f64::INFINITY
        );
    }
    let custom = Preset::named("Mean Reverting").unwrap().scenario().unwrap();
    for text in ["-0,5; 2", "[-0.5, 2]", "−0.5 2", "-0.5,2"] {
        assert_eq!(
            typed::field_text(
                &custom.with("market.domain", text).unwrap().to_value(),
                "market.domain"
            ),
            "-0.5; 2"
        );
    }
}

#[test]
fn a_link_holds_the_whole_scenario_and_any_cut_is_noticed() {
    for preset in PRESETS {
        let scenario = preset
            .scenario()
            .unwrap()
            .with("training.seed", LARGEST_SEED)
            .unwrap()
            .with("market.r", 0.1 + 0.2)
            .unwrap();
        let link = scenario.to_link();
        assert_eq!(Scenario::from_link(&link).unwrap(), scenario);
        for length in 0..link.len() {
            assert!(
                Scenario::from_link(&link[..length]).unwrap_err().to_string().contains("cut off")
            );
        }
    }
    assert!(Scenario::from_link("v=2&anything").unwrap_err().to_string().contains("newer version"));
}

#[test]
fn a_scenario_and_a_link_saved_in_format_1_open_whole() {
    let text = include_str!("../../tests/fixtures/format-1/scenario.json");
    let opened = Scenario::from_json(text).unwrap();
    let mut saved: Value = serde_json::from_str(text).unwrap();
    saved["training"]["wealth"] = "exploratory".into();
    saved["investor"]["ambiguity"] = 0.0.into();
    assert_eq!(opened.to_value(), saved);
    assert_eq!(
        Scenario::from_link(include_str!("../../tests/fixtures/format-1/link.txt")).unwrap(),
        opened
    );
}

#[test]
fn only_the_infinity_on_its_own_side_lifts_a_bound() {
    let free = scenario(json!({"investor": {"lower": "-Infinity", "upper": "Infinity"}}));
    assert_eq!(free, scenario(json!({"investor": {"lower": null, "upper": null}})));
    for (path, text) in [("investor.lower", "inf"), ("investor.upper", "−∞")] {
        assert_eq!(Scenario::default().with(path, text).unwrap_err().field(), Some(path));
    }
    assert!(refusal(r#"{"investor": {"lower": "Infinity"}}"#).contains("Infinity is not allowed"));
}

#[test]
fn a_link_that_gives_a_field_twice_is_refused() {
    for (link, field) in [("v=1&eta=3&eta=2&end", "investor.eta"), ("v=1&v=2&end", "version")] {
        assert_eq!(Scenario::from_link(link).unwrap_err().field(), Some(field));
    }
}
