use super::*;
use crate::paper::tests::within_and;
use crate::policy::Policy;
use crate::testing::{assert_close, reference_scenario, scenario};
use serde_json::json;
use std::f64::consts::{E, TAU};

#[test]
fn wealth_drops_out_only_under_the_recursive_reward() {
    let problem = scenario(json!({"investor": {"lower": null, "upper": null}})).problem;
    for wealth in [0.01_f64, 1.0, 100.0] {
        let variance = |reward| last_policy(&problem, reward, wealth).unwrap().variance();
        // m/(ησ²), and that over x^(1−η).
        assert_close(variance(Reward::Recursive), 1.0 / 0.17, 1e-9);
        assert_close(variance(Reward::Plain), 1.0 / 0.17 / wealth.sqrt(), 1e-9);
    }
}

/// With a constant entropy and a sure terminal wealth, (2.16) is an ordinary equation for J.
#[test]
fn the_recursive_reward_compounds_like_interest_on_wealth() {
    let investor = reference_scenario("hedging").problem.investor;
    let (reward, log_wealth, steps) = (0.3, 0.2, 100_000);
    let value = (0..steps).fold(investor.utility_of_log(log_wealth), |value, _| {
        value + reward * (investor.power() * value + 1.0) / f64::from(steps)
    });
    assert_close(value, investor.utility_of_log(log_wealth + reward), 1e-6);
}

/// What (3.8) and (3.13) miss of the solver's terms in u_y, at y = ½ and u_y = 1. `square` stands for
/// ρ² in the first, and `variance` maps m/(ησ²) to what stands for it in the second.
fn missed(problem: &Problem, square: fn(f64, f64) -> f64, variance: fn(f64) -> f64) -> [f64; 2] {
    let (investor, at, rho) =
        (problem.investor, problem.market.at(0.5), problem.market.correlation);
    let (eta, m, power) = (investor.risk_aversion, investor.temperature, investor.power());
    let slope = at.excess + rho * at.diffusion * at.volatility;
    let curvature = eta * at.volatility.powi(2);
    let log_mass = investor.gibbs(slope, curvature, problem.bounds()).unwrap().log_mass();
    let shared = power * (problem.market.at(problem.market.start).rate + m * log_mass)
        + at.drift
        + 0.5 * at.diffusion.powi(2);
    let sharpe = at.excess / at.volatility;
    let bracket =
        sharpe * sharpe + (2.0 * rho * sharpe + square(eta, rho) * at.diffusion) * at.diffusion;
    let by_3_8 = bracket / (2.0 * eta) + 0.5 * m * (TAU * m / curvature).ln();
    let location = slope / curvature;
    let by_3_13 = slope * location
        - 0.5 * curvature * (location * location + variance(m / curvature))
        + 0.5 * m * (TAU * E * m / curvature).ln();
    let solver =
        power * problem.local(0.5).best_source(&investor, problem.bounds(), power.recip()).value;
    [by_3_8, by_3_13].map(|earned| (shared + power * earned - solver).abs())
}

#[test]
fn two_restatements_of_the_equation_each_need_a_correction() {
    for (name, scenario) in within_and(&["table-1", "hedging"]) {
        let corrected = missed(&scenario.problem, |_, rho| rho * rho, |variance| variance);
        assert!(corrected.iter().all(|&gap| gap < 1e-10), "{name}");
        let printed = missed(&scenario.problem, |eta, _| eta * eta, |variance| variance * variance);
        match name {
            // Table 1 has η = ρ.
            "table-1" => assert!(printed[0] < 1e-10 && printed[1] > 1.0),
            "hedging" => assert!(printed.iter().all(|&gap| gap > 0.01)),
            _ => assert!(printed.iter().all(|&gap| gap > 1e-3), "{printed:?}"),
        }
    }
}

#[test]
fn an_upper_bound_of_1_still_allows_short_sales_and_a_lower_bound_of_0_borrowing() {
    let holding = |premium: f64, lower: f64, upper: f64| {
        let investor = json!({"m": 0, "lower": lower, "upper": upper});
        let problem = scenario(json!({"market": {"k2": premium}, "investor": investor})).problem;
        problem.optimum().unwrap().greedy().at(1.0, 0.5).unwrap().mean()
    };
    assert!(holding(-0.5, -2.0, 1.0) < 0.0 && holding(0.5, -2.0, 1.0) <= 1.0);
    assert!(holding(0.5, 0.0, 2.0) > 1.0 && holding(-0.5, 0.0, 2.0) >= 0.0);
}
