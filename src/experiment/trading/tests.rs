use super::*;
use crate::experiment::sample::{SamplePoint, sample_with_held};
use crate::experiment::user_policy::formulas;
use crate::policy::rebalancing::{Rebalancing, TradeTo};
use crate::progress::unwatched;
use crate::solve::trading::TradingPolicy;
use crate::testing::{assert_close, scenario};
use serde_json::{Value, json};

/// Computed independently of this project, each with its uncertainty.
fn reference() -> Value {
    serde_json::from_str(include_str!("../../../tests/fixtures/trading.json")).unwrap()
}

fn case(name: &str) -> Scenario {
    scenario(reference()[name]["scenario"].clone())
}

#[test]
fn the_optimum_its_region_and_each_rules_regret_agree_with_the_reference() {
    let number = |value: &Value| value.as_f64().unwrap();
    let mut rules = 0;
    for (name, expected) in reference().as_object().unwrap() {
        let scenario = case(name);
        let referee = TradingReferee::detailed(&scenario, None, &mut unwatched).unwrap();
        assert_eq!(referee.warning, None, "{name}");
        assert_close(referee.optimum.value.w, number(&expected["w"]), 1e-6);
        for (side, edge) in
            referee.no_trade(0.0, scenario.problem.market.start).into_iter().enumerate()
        {
            assert_close(edge, number(&expected["no_trade"][side]), 0.001);
        }
        for rule in expected["rules"].as_array().unwrap() {
            let target = formulas(&scenario, rule["holding"].as_str().unwrap(), None).unwrap();
            let rebalancing = Rebalancing {
                every: rule["rebalance_every"].as_u64().unwrap_or(1) as usize,
                tolerance: rule["tolerance"].as_f64().unwrap_or(0.0),
                trade_to: TradeTo::named(rule["trade_to"].as_str().unwrap_or("edge")).unwrap(),
            };
            let score = referee
                .score_rule(&target, rebalancing, Default::default(), &mut unwatched)
                .unwrap();
            assert_close(
                score.regret_bp,
                number(&rule["regret_bp"]),
                0.05 + number(&rule["uncertainty_bp"]),
            );
            assert_eq!(score.warning, None);
            rules += 1;
        }
    }
    assert_eq!(rules, 13);
}

/// The expected losses are from an independent solver, to one or two digits, about the myopic holding.
#[test]
fn the_rule_of_thumb_loses_little_and_less_with_the_hedge() {
    for (name, expected, digit) in
        [("steady", 0.4, 0.1), ("timing", 6.0, 1.0), ("volatility", 1.2, 0.1)]
    {
        let scenario = case(name);
        let referee = TradingReferee::new(&scenario, Default::default(), &mut unwatched).unwrap();
        let loss = |region| {
            let score =
                referee.score(TradingPolicy::Region(&region), Default::default(), &mut unwatched);
            score.unwrap().regret_bp
        };
        let myopic = crate::solve::Greedy { problem: scenario.problem.clone(), value: None };
        let unhedged = loss(rule_of_thumb::region_about(&scenario, &myopic).unwrap());
        assert_close(unhedged, expected, digit);
        if scenario.problem.market.correlation != 0.0 {
            assert!(loss(rule_of_thumb(&scenario).unwrap()) < unhedged);
        }
    }
}

#[test]
fn simulated_utility_after_costs_has_the_equations_mean() {
    // So high a cost that leaving it out would miss by many standard errors.
    let scenario = case("hedging").with("cost_bp", 300).unwrap().with("ambiguity", 1).unwrap();
    let found = evaluate(&scenario.into(), 40_000, 1, &mut unwatched).unwrap();
    assert!(found.summary.standard_error < 1e-3);
    assert_close(found.summary.mean, found.exact, 4.0 * found.summary.standard_error);
}

#[test]
fn ambiguity_adds_to_risk_aversion() {
    let doubting = case("steady").with("eta", 1).unwrap().with("ambiguity", 2).unwrap();
    let solution = crate::solve(&doubting).unwrap();
    assert_close(solution.w, reference()["steady"]["w"].as_f64().unwrap(), 1e-6);
    assert_close(solution.value, solution.w, 1e-15);
}

#[test]
fn a_sample_trades_to_the_nearer_edge_of_the_last_date() {
    let at = |t: f64, held: Option<f64>| SamplePoint { t, y: 0.0, held };
    let points = [at(0.0, None), at(0.08, Some(0.6)), at(0.0, Some(1.0)), at(10.0, Some(0.1))];
    let samples = sample_with_held(&case("steady").into(), &points, 2, 1).unwrap();
    let [low, high] = samples[0].no_trade.unwrap();
    assert_eq!(samples[1].no_trade, Some([low, high]));
    assert_eq!(Vec::from_iter(samples.iter().map(|sample| sample.mean)), [low, 0.6, high, 0.1]);
    let refused = sample_with_held(&case("steady").into(), &[at(0.0, Some(1.5))], 2, 1);
    assert_eq!(refused.unwrap_err().field(), Some("at"));
}

#[test]
fn a_sweep_of_the_cost_lowers_w() {
    let points = crate::sweep(&case("inner-bounds"), "cost_bp", [0.0, 30.0], 2).unwrap();
    assert_close(points[1].w.unwrap(), reference()["inner-bounds"]["w"].as_f64().unwrap(), 1e-6);
    assert!(points[0].w > points[1].w && points[1].bounds_cost_bp > Some(1.0));
}

#[test]
fn wide_bounds_are_narrowed_and_near_walls_are_named() {
    let free = case("steady").with("upper", Value::Null).unwrap().with("lower", -1).unwrap();
    let solution = crate::solve(&free).unwrap();
    assert_eq!(solution.w, crate::solve(&case("steady")).unwrap().w);
    assert!(solution.warning.unwrap().contains("narrowed to 0 and 1"));
    let walled = case("hedging").with("domain", json!([-1, 1])).unwrap();
    assert!(crate::solve(&walled).unwrap().warning.unwrap().contains("walls of market.domain"));
}

#[test]
fn bad_input_names_its_field() {
    let assets = json!({"model": "multi-asset", "assets": [{"name": "a", "excess": 0.05, "volatility": 0.2}]});
    for (json, field) in [
        (json!({"trading": {"cost_bp": -1}}), "trading.cost_bp"),
        (json!({"trading": {"held": 1.1}}), "trading.held"),
        (json!({"trading": {}, "investor": {"m": 0.1}}), "investor.m"),
        (json!({"trading": {}, "investor": {"lower": 1.5, "upper": 2}}), "investor.lower"),
        (json!({"trading": {}, "market": assets}), "trading"),
        (json!({"trading": {}, "training": {"steps": 20_001}}), "training.steps"),
        (json!({"trading": {}, "training": {"learner": "repaired"}}), "training.learner"),
    ] {
        assert_eq!(Scenario::from_json(&json.to_string()).unwrap_err().field(), Some(field));
    }
    let refused = |scenario: &Scenario, holding, spread| {
        crate::score_formula(scenario, holding, spread).unwrap_err()
    };
    assert_eq!(refused(&case("steady"), "0.5", Some("0.1")).field(), Some("spread"));
    assert!(refused(&case("steady"), "sqrt(held-0.5)", None).to_string().contains("held = 0"));
    assert!(refused(&Scenario::default(), "held", None).to_string().contains("trading.cost_bp"));
}

#[test]
fn trading_is_written_only_where_it_was_given() {
    assert_eq!(Scenario::default().to_value().get("trading"), None);
    let free_of_cost = scenario(json!({"trading": {}}));
    let written = free_of_cost.to_value();
    assert_eq!(
        (&written["trading"], &written["investor"]["m"]),
        (&json!({"cost_bp": 0.0, "held": 0.0}), &json!(0.0))
    );
    assert_eq!(Scenario::from_link(&free_of_cost.to_link()).unwrap(), free_of_cost);
}
