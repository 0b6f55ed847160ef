//! Named constants, a rate that varies, and scenarios as people type them.

use crate::experiment::{solve, sweep, train};
use crate::scenario::{Scenario, presets::Preset};
use crate::testing::{assert_close, scenario};
use serde_json::json;

fn vasicek() -> Scenario {
    Preset::named("vasicek").unwrap().scenario().unwrap()
}

#[test]
fn a_stochastic_rate_gives_the_value_of_its_riccati_equations() {
    let solution = solve(&vasicek().with("m", 0).unwrap()).unwrap();
    assert_close(solution.w, 0.435_824_447_583_520_96, 1e-7);
}

#[test]
fn the_general_learner_hedges_the_rate_that_it_sees() {
    let run = train(&vasicek().with("episodes", 200).unwrap()).unwrap();
    // The hedge is (1−η)ρδ·w_y/(ησ), where w_y = (1 − e^(−κT))/κ.
    let hedge = 3.0 * 0.3 * 0.015 * (1.0 - (-3.0_f64).exp()) / 0.3 / (4.0 * 0.18);
    // From 64,000 years the myopic holding has a standard error of 1/(ησ√years).
    let tolerance = 4.0 / (4.0 * 0.18 * 64_000_f64.sqrt());
    assert!(hedge > 2.0 * tolerance);
    assert_close(
        run.policy().at(10.0, 0.03).unwrap().mean(),
        0.05 / (4.0 * 0.18 * 0.18) + hedge,
        tolerance,
    );
}

#[test]
fn a_constant_is_edited_swept_and_linked_like_a_field() {
    let edited = vasicek().with("market.constants.kappa", "0,6").unwrap();
    assert_eq!(edited, vasicek().with("constants", "kappa = 0.6, theta: 4%").unwrap());
    assert_eq!(Scenario::from_link(&edited.to_link()).unwrap(), edited);
    assert_eq!(edited.describe_constants()[0]["slider"]["max"], 2.0);
    let spelt_out = vasicek().with("drift", "0.6*(0.04-y)").unwrap();
    let point = sweep::point(&vasicek(), "kappa", 0.6, Default::default());
    assert_eq!(point.w, Some(solve(&spelt_out).unwrap().w));
    for constants in [json!({"y": 1}), json!({"a b": 1}), json!([1]), json!("k = 1; k = 2")] {
        assert_eq!(
            vasicek().with("constants", constants).unwrap_err().field(),
            Some("market.constants")
        );
    }
}

#[test]
fn numbers_may_be_quoted() {
    let quoted = json!({"market": {"r": "2%", "k1": "0.02"}, "investor": {"upper": "inf"}, "training": {"seed": "7"}});
    let plain = json!({"market": {"r": 0.02, "k1": 0.02}, "investor": {"upper": null}, "training": {"seed": 7}});
    assert_eq!(scenario(quoted), scenario(plain));
}

#[test]
fn another_name_for_a_field_leads_to_it_and_a_strange_one_leads_nowhere() {
    let refusal = |section: &str, key: &str| {
        let mut json = json!({"market": {"model": "heston"}});
        json[section][key] = json!(1);
        Scenario::from_json(&json.to_string()).unwrap_err().to_string()
    };
    for (section, key, path) in [
        ("investor", "η", "investor.eta"),
        ("investor", "gamma", "investor.eta"),
        ("market", "risk_aversion", "investor.eta"),
        ("investor", "riskAversion", "investor.eta"),
        ("training", "temperature", "investor.m"),
        ("investor", "T", "investor.horizon"),
        ("market", "v0", "market.start"),
        ("market", "sigma", "market.xi"),
        ("market", "κ", "market.kappa"),
    ] {
        assert!(refusal(section, key).ends_with(&format!("Did you mean {path}?")), "{key}");
    }
    for key in ["beta", "q", "ω", "wealth0"] {
        assert!(!refusal("investor", key).contains("Did you mean"), "{key}");
    }
}

#[test]
fn percentages_are_warned_of() {
    let warning = |mu: f64, sigma: f64, r: f64| {
        let market = json!({"model": "black-scholes", "mu": mu, "sigma": sigma, "r": r});
        solve(&scenario(json!({"market": market}))).unwrap().warning
    };
    let expected = "market.mu = 8, market.sigma = 20, market.r = 2 look like percentages";
    assert!(warning(8.0, 20.0, 2.0).unwrap().starts_with(expected));
    assert_eq!(warning(0.9, 1.2, 0.3), None);
}
