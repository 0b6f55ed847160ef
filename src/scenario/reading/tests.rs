use super::loose_json::parse;
use serde_json::{Value, json};

#[test]
fn strict_json_is_read_as_serde_json_reads_it() {
    for text in [
        include_str!("../../../tests/fixtures/format-1/run-repaired.json"),
        r#"{"a": [1, -1, -0, 1.0, 5e3, 9007199254740993, 1e-320, 0.1234567890123456789, [], {}]}"#,
        r#"{"": "\u03b7\ud835\udc66 \"\\\/\b\f\n\r\t // # ``` “q” it's", "b": [true, null]}"#,
        "3",
        "\"text\"",
        "\"A```”\"",
    ] {
        assert_eq!(parse(text), Ok(serde_json::from_str::<Value>(text).unwrap()));
    }
}

#[test]
fn a_scenario_is_read_as_people_type_it() {
    let expected = json!({"model": "heston", "r": 0.5, "domain": [-1, 2.0], "upper": null});
    for text in [
        "// mine\n{model: 'heston', /* a half */ r: .5, domain: [-1, 2.,], upper: null, # free\n}",
        "{'model': 'heston', 'r': np.float64(0.5), 'domain': (-1, +2.0), 'upper': None}",
        "{“model”: “heston”, ‘r’: 5E-1, „domain“:\u{a0}[-1, 2e0], upper: NULL}",
        "Try:\n```json\n{model: heston, r: 0.5, domain: [-1, 2.0], upper: null}\n```\nGood luck.",
        "```{model: heston, r: 0.5, domain: [-1, 2.0], upper: null}```",
        "const scenario = {model: \"heston\", r: 0.5, domain: [-1, 2.0], upper: null};",
        "scenario = {model: heston, r: 0.5, domain: [-1, 2.0], upper: null} # no ``` here",
    ] {
        assert_eq!(parse(text), Ok(expected.clone()), "{text}");
    }
    assert_eq!(
        parse("[Infinity, -inf, float('-inf'), -np.inf, 1e999, NaN, True, 2%, max(y, 0), −0.5]"),
        Ok(json!([
            "Infinity",
            "-Infinity",
            "-Infinity",
            "-Infinity",
            "Infinity",
            "NaN",
            true,
            "2%",
            "max(y, 0)",
            -0.5
        ]))
    );
}

#[test]
fn a_key_that_is_given_twice_is_named() {
    for (text, path) in [
        (r#"{"investor": {"eta": 3}, "investor": {"m": 0.01}}"#, "investor"),
        (r#"{"scenario": {"investor": {eta: 3, "\u0065ta": 3}}}"#, "scenario.investor.eta"),
        (r#"{"runs": [{}, {"a": 1, "a": 2}]}"#, "runs.1.a"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.field() == Some(path) && error.to_string().contains("twice"), "{error}");
    }
}

#[test]
fn a_mistake_is_placed() {
    for (text, words) in [
        ("{\"a\": 1\n \"b\": 2}", "a comma or a } is missing at line 2 column 2"),
        ("{\"a\": 1 \"b\": 2}", "a comma or a } is missing at line 1 column 9"),
        ("{a: 0,5}", "a decimal needs a point"),
        ("{a: }", "a value is missing"),
        ("{a: [1,,2]}", "a value is missing"),
        ("{a: 'b\n}", "closing quote"),
        ("{a: 1} {a: 2}", "more follows"),
        ("```\n{}\n```\n```\n{}\n```", "more follows"),
        ("date,close", "a { should come"),
        ("{\"a\": [1,\n2", "cut off at line 2"),
        (&"[".repeat(10_000), "nested"),
    ] {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
