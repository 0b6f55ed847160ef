use super::*;
use crate::numerics::parabolic::SourceTerm;
use crate::paper::tests::within_and;
use crate::testing::{assert_close, reference_scenario};
use std::f64::consts::TAU;

#[test]
fn the_value_never_falls_and_reaches_the_solver_s() {
    for (name, scenario) in within_and(&[
        "table-1",
        "binding-classical",
        "hedging",
        "heston",
        "black-scholes",
        "mean-reverting",
    ]) {
        let problem = scenario.problem;
        let optimum = problem.optimum().unwrap();
        let values: Vec<_> =
            iterates(&optimum.grid, StartingPolicy::usual(&problem)).take(7).collect();
        assert!(optimum.grid.at_start(&values[0]) < optimum.w - 1e-5, "{name}");
        assert_close(optimum.grid.at_start(&values[6]), optimum.w, 1e-9);
        let [low, high] = problem.market.visited(problem.investor.horizon, 3.0);
        for pair in values.windows(2) {
            for (before, after) in pair[0].values.iter().zip(&pair[1].values) {
                for ((y, before), after) in pair[0].nodes.iter().zip(before).zip(after) {
                    assert!(!(low..=high).contains(y) || *after >= before - 1e-9, "{name} at {y}");
                }
            }
        }
    }
}

#[test]
fn improving_on_the_optimal_u_as_printed_leaves_nothing_to_iterate() {
    let optimum = reference_scenario("mean-reverting").problem.optimum().unwrap();
    let grid = &optimum.grid;
    let as_printed = grid.evaluate_response(&optimum.surface, Functional::Objective).unwrap();
    assert_close(grid.at_start(&as_printed), optimum.w, 1e-11);
    assert!(
        grid.at_start(&iterates(grid, StartingPolicy::usual(&grid.problem)).nth(1).unwrap())
            < optimum.w - 1e-4
    );
}

#[test]
fn the_printed_equation_of_an_iterate_holds_without_its_second_eta() {
    for (_, scenario) in within_and(&["hedging"]) {
        assert_6_23_has_a_stray_eta(&scenario.problem);
    }
}

fn assert_6_23_has_a_stray_eta(problem: &Problem) {
    let grid = problem.unconstrained().optimum().unwrap().grid;
    let values: Vec<_> = iterates(&grid, StartingPolicy::usual(&grid.problem)).take(2).collect();
    let (eta, m, rho) =
        (problem.investor.risk_aversion, problem.investor.temperature, problem.market.correlation);
    // (6.23) with no bounds, divided by 1 − η.
    let by_print = |stray: f64| {
        let solved = grid.scheme.integrate(&mut |site, w_y| {
            let at = problem.market.at(grid.scheme.nodes[site.node]);
            let (sharpe, hedge) = (at.excess / at.volatility, rho * at.diffusion * (1.0 - eta));
            let (old, second_derivative) = (
                hedge * values[0].stage_slopes[site.stage][site.node],
                (1.0 - eta) * at.diffusion.powi(2),
            );
            let drift = at.drift + hedge * (sharpe / stray + old) / eta;
            let constant = 0.02
                + 0.5 * m * (TAU * m / (eta * at.volatility.powi(2))).ln()
                + (sharpe * sharpe / stray - old * old) / (2.0 * eta);
            SourceTerm {
                value: constant + (drift + 0.5 * second_derivative * w_y) * w_y,
                derivative: drift + second_derivative * w_y,
                second_derivative: second_derivative.abs(),
            }
        });
        grid.at_start(&solved.unwrap())
    };
    assert_close(by_print(1.0), grid.at_start(&values[1]), 1e-11);
    assert!((by_print(eta) - grid.at_start(&values[1])).abs() > 0.01);
}

#[test]
fn the_start_is_theorem_6_s_and_any_start_leads_to_the_optimum() {
    let problem = reference_scenario("unbounded").problem;
    let optimum = problem.optimum().unwrap();
    for (centre, spread) in [(-0.4, 0.05), (0.7, 2.0)] {
        let start = StartingPolicy { problem: &problem, centre, spread };
        let holding = start.at(1.0, 0.5).unwrap();
        assert_close(holding.mean(), centre / 0.34, 1e-12);
        assert_close(holding.variance(), spread * spread / 0.34, 1e-12);
        let fourth = iterates(&optimum.grid, start).nth(4).unwrap();
        assert_close(optimum.grid.at_start(&fourth), optimum.w, ARRIVED);
    }
}
