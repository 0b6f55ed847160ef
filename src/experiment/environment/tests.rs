use super::*;
use crate::experiment::paths::simulate_portfolios;
use crate::experiment::trading::TradingReferee;
use crate::policy::rebalancing::{Rebalancing, TradeTo};
use crate::progress::unwatched;
use crate::solve::trading::{TradingPolicy, TradingSettings};
use crate::testing::{assert_close, assert_mean};

fn preset(name: &str, steps: usize) -> Scenario {
    Scenario::preset(name).unwrap().with("training.steps", steps).unwrap()
}

/// Each market's sum of rewards, under one holding.
fn play(environment: &mut Environment, holding: &[f64]) -> Vec<f64> {
    let (actions, mut totals) =
        (holding.repeat(environment.markets), vec![0.0; environment.markets]);
    while environment.steps_done() < environment.rules.steps {
        let rewards = environment.step(&actions).unwrap();
        totals.iter_mut().zip(rewards).for_each(|(total, reward)| *total += reward);
    }
    totals
}

#[test]
fn markets_take_the_paths_of_simulate_in_turn() {
    let scenario = preset("stock-and-bond", 20);
    let mut paths = simulate_portfolios(&scenario, 7);
    let mut environment = Environment::simulated(&scenario, 45, None).unwrap();
    for seed in [Some(7), None] {
        environment.reset(seed);
        // The nearest point within the budget is all in the bond.
        for total in play(&mut environment, &[0.5, 3.0]) {
            let bond = paths.next().unwrap().unwrap().prices[1][20];
            assert_close(total, (bond.powi(-4) - 1.0) / -4.0, 1e-9);
        }
    }
}

#[test]
fn mean_utility_is_the_equations() {
    for (name, holding) in [("heston", &[0.6][..]), ("rotation", &[0.3, 0.4, 0.2])] {
        let scenario = preset(name, 150);
        let mut environment = Environment::simulated(&scenario, 20_000, None).unwrap();
        environment.reset(Some(1));
        let w = crate::score_portfolio(&scenario, |_, _| holding.to_vec()).unwrap().w;
        let exact = scenario.problem.investor.utility_of_log(w);
        assert_mean(play(&mut environment, holding).into_iter(), exact, 0.0);
    }
}

#[test]
fn a_cost_is_paid_on_what_is_traded() {
    let scenario = preset("black-scholes", 2);
    let wealth = |holding: f64, cost_bp: f64| {
        let mut environment = Environment::simulated(&scenario, 1, Some(cost_bp)).unwrap();
        environment.reset(Some(3));
        play(&mut environment, &[holding]);
        environment.wealth()[0]
    };
    // All in, she buys once and never trades again.
    assert_close(wealth(1.0, 100.0) / wealth(1.0, 0.0), 0.99, 1e-12);
    let path = simulate_portfolios(&scenario, 3).next().unwrap().unwrap();
    let drifted = path.prices[0][1] / (path.prices[0][1] + path.cash[1]);
    let kept = (1.0 - 0.01 * 0.5) * (1.0 - 0.01 * (drifted - 0.5).abs());
    assert_close(wealth(0.5, 100.0) / wealth(0.5, 0.0), kept, 1e-12);
}

#[test]
fn a_replay_plays_each_recorded_path_once() {
    let mut source = Environment::simulated(&preset("heston", 5), 4, None).unwrap();
    source.reset(Some(2));
    let mut replay =
        Environment::replayed(source.rules.clone(), source.records.clone(), 2).unwrap();
    let mut totals = Vec::new();
    for seed in [Some(8), Some(9)] {
        replay.reset(seed);
        replay.reset(None);
        totals.extend(play(&mut replay, &[0.7]));
    }
    assert_eq!(totals, play(&mut source, &[0.7]));
    replay.reset(Some(1));
    assert!(replay.step(&[0.7; 2]).unwrap_err().to_string().contains("budget of 4 years"));
}

/// The standard error of a difference between two policies on the same paths is about 1 bp here, and
/// they differ by tens.
#[test]
fn with_trading_mean_utility_is_the_trading_solvers() {
    let scenario = crate::testing::scenario(serde_json::json!({
        "market": {"model": "custom", "excess": "0.05+0.04*y", "volatility": "0.2", "drift": "-y",
                   "diffusion": "1.4", "domain": [-8, 8], "start": 0, "rho": -0.6},
        "investor": {"eta": 3, "lower": 0.1, "upper": 0.9, "horizon": 1},
        "trading": {"cost_bp": 80, "held": 0.25},
        "training": {"steps": 26},
    }));
    let settings = TradingSettings { is_detailed: true, ..Default::default() };
    let referee = TradingReferee::new(&scenario, settings, &mut unwatched).unwrap();
    let target = |points: &[[f64; 2]]| -> Result<Vec<f64>> {
        Ok(points.iter().map(|[_, y]| 0.4 + 0.3 * y).collect())
    };
    let simulated_and_exact = |policy: TradingPolicy| {
        let mut environment = Environment::simulated(&scenario, 100_000, None).unwrap();
        environment.reset(Some(1));
        for date in 0..scenario.training.steps {
            let act = |seen: &[f32]| {
                policy.holding(referee.problem(), date, seen[1].into(), seen[2].into()).unwrap()
            };
            environment
                .step(&Vec::from_iter(environment.observations().chunks(3).map(act)))
                .unwrap();
        }
        let w = referee.score(policy, TradingSettings::default(), &mut unwatched).unwrap().w;
        (environment.state.unwrap().utility, scenario.problem.investor.utility_of_log(w))
    };
    let (best, best_exact) = simulated_and_exact(TradingPolicy::Region(&referee.optimum.region));
    assert_mean(best.iter().copied(), best_exact, 0.0);
    for rule in [Rebalancing::default(), Rebalancing::new(2, 0.1, TradeTo::Target).unwrap()] {
        let (own, exact) = simulated_and_exact(TradingPolicy::Target(&target, rule));
        assert_mean(best.iter().zip(own).map(|(best, own)| best - own), best_exact - exact, 0.0);
    }
}
