//! `fit` and `backtest` on a file that `simulate` wrote, as the contract has them.

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Output, Stdio};

fn piped(input: &[u8], arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_entrofolio"));
    command.current_dir(env!("CARGO_TARGET_TMPDIR"));
    command.args(arguments.split(' ')).stdin(Stdio::piped());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

fn parsed(output: &Output) -> Value {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn path(scenario: &Value, years: u32) -> Vec<u8> {
    let given = serde_json::json!({"market": scenario["market"], "investor": {"horizon": years}});
    piped(given.to_string().as_bytes(), "simulate - --paths 1").stdout
}

#[test]
fn a_fitted_market_is_found_again_in_its_own_path() {
    let heston = serde_json::json!({"market": {"model": "heston"}});
    let first = piped(&path(&heston, 50), "fit - --json");
    assert!(parsed(&piped(&first.stdout, "solve - --json"))["w"].is_f64());
    let truth = parsed(&first);
    let again = parsed(&piped(&path(&truth["scenario"], 50), "fit - --factor y --json"));
    let market = &truth["scenario"]["market"];
    for estimate in again["estimates"].as_array().unwrap() {
        let name = estimate["name"].as_str().unwrap();
        let expected = market["constants"].get(name).unwrap_or(&market[name]).as_f64().unwrap();
        let miss = estimate["value"].as_f64().unwrap() - expected;
        assert!(miss.abs() < 4.0 * estimate["standard_error"].as_f64().unwrap(), "{estimate}");
    }
}

#[test]
fn a_backtest_lists_every_strategy_and_names_a_bad_option() {
    let prices = path(&serde_json::json!({"market": {"model": "heston"}}), 6);
    let test = parsed(&piped(&prices, "backtest - --factor y --holding 0.02/y --cost-bp 5 --json"));
    let strategies = test["strategies"].as_array().unwrap();
    let names: Vec<_> = strategies.iter().map(|one| one["name"].as_str().unwrap()).collect();
    assert_eq!(
        names.join(" "),
        "all-in constant volatility-managed fitted general repaired fixed-mix yours"
    );
    for one in strategies {
        assert_eq!(
            one["holdings"].as_array().unwrap().len(),
            test["dates"].as_array().unwrap().len()
        );
        assert!(one["lead_error_bp"].is_f64());
    }
    let refusal = piped(&prices, "backtest - --warm-up 9");
    assert_eq!(refusal.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("warm_up: "));
}

#[test]
fn schedules_are_given_in_words_and_costs_in_any_unit() {
    let prices = path(&serde_json::json!({"market": {"model": "heston"}}), 6);
    let test = |flags: &str| parsed(&piped(&prices, &format!("backtest - {flags} --json")));
    // The path has 52 rows a year, and the test begins at the end of one.
    let by_rows = test("--rebalance-every 13 --refit-every 52 --cost-bp 10 --schedules general");
    for cost in ["0.1%", "10bp"] {
        let by_words =
            test(&format!("--rebalance-every quarter --refit-every Yearly --cost-bp {cost}"));
        assert_eq!(by_words["strategies"][0], by_rows["strategies"][0]);
        assert_eq!(by_words["strategies"][3], by_rows["strategies"][3]);
    }
    assert_eq!(by_rows["schedules"][1]["rule"], "month");
    assert_eq!(by_rows["now"]["date"], 6.0);
    assert!(by_rows["strategies"][4]["target_band"][1].is_f64());
    for (flags, words) in [
        ("--rebalance-every fortnight", "week, month, quarter, year, weights"),
        ("--refit-every weights", "week, month, quarter, year."),
        ("--rebalance-every weights", "--weights"),
        ("--tolerance 5", "0.05 for 5%"),
        ("--schedules genral", "\"general\""),
    ] {
        let refusal = piped(&prices, &format!("backtest - {flags}"));
        assert_eq!(refusal.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&refusal.stderr).contains(words), "{flags}");
    }
}

#[test]
fn several_assets_are_read_fitted_and_tested_for_the_investor_of_any_scenario() {
    let asset = |name| serde_json::json!({"name": name, "excess": 0.04, "volatility": 0.2});
    let market = serde_json::json!({"model": "multi-asset", "assets": [asset("a"), asset("b")]});
    let prices = path(&serde_json::json!({"market": market}), 6);
    assert_eq!(parsed(&piped(&prices, "prices - --assets a,b --json"))["assets"][1]["name"], "b");
    let fitted = piped(&prices, "fit - --assets b,a --json");
    assert!(parsed(&piped(&fitted.stdout, "solve - --json"))["w"].is_f64());

    let file = |name: &str, text: &str| {
        let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(path, text).unwrap();
    };
    file("investor.json", r#"{"investor": {"eta": 3, "m": 0, "upper": [0.2, 2], "budget": 1.5}}"#);
    file("weights.csv", "t,b,a\n0,0.5,0.1\n0.5,1.25,0.125\n");
    for yours in ["--weights weights.csv", "--holding b=1.25 --holding a=0.125"] {
        let flags = format!("backtest - --assets a,b --scenario investor.json {yours} --json");
        let test = parsed(&piped(&prices, &flags));
        assert_eq!(test["assets"], serde_json::json!(["a", "b"]));
        assert_eq!(test["strategies"][0]["holdings"][0], serde_json::json!([0.2, 0.75]));
        assert_eq!(test["strategies"][4]["holdings"][0], serde_json::json!([0.125, 1.25]));
    }
}
