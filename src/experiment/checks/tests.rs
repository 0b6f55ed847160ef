use super::Effort;
use super::evaluation::{DATES, Method, Sample};
use super::exploration::Comparison;
use super::gradient::Gradient;
use super::midpoint::ExtraDrift;
use super::verification::scores;
use crate::Scenario;
use crate::experiment::evaluate::Summary;
use crate::numerics::random::Seed;
use crate::numerics::regression::log_log_slope;
use crate::numerics::vector::row_extent;
use crate::policy::Measure;
use crate::policy::forms::TABLE_2_THETA;
use crate::solve::{Wanted, iteration::StartingPolicy};
use crate::testing::{assert_close, assert_mean, reference, reference_scenario, scenario};
use rand::RngExt;
use rand_distr::StandardNormal;
use serde_json::json;

#[track_caller]
fn assert_estimates(estimate: &Summary, expected: f64) {
    assert_close(estimate.mean, expected, 4.0 * estimate.standard_error);
}

#[track_caller]
fn assert_rules_out(estimate: &Summary, value: f64) {
    assert!(
        (estimate.mean - value).abs() > 5.0 * estimate.standard_error,
        "{estimate:?} allows {value}"
    );
}

#[test]
fn wealth_under_sampled_actions_approaches_the_exploratory_dynamics() {
    let scenario = Scenario::default();
    let policy = scenario.problem.optimum().unwrap().greedy();
    let steps = [1, 4, 16, 64];
    let found = steps.map(|steps| {
        Comparison::new(&scenario, &policy, Effort { paths: 40_000, steps }, &mut |_| {}).unwrap()
    });
    let risk_gaps = found.each_ref().map(|comparison| comparison.risk_gap);
    assert_close(log_log_slope(&steps.map(|steps| steps as f64), &risk_gaps).unwrap(), -0.5, 0.01);
    assert!(found[0].distance() > 5.0 * found[0].chance_distance());
    assert!(found[1].distance() < 0.5 * found[0].distance());
    assert!(found[3].distance() < found[3].chance_distance());
}

#[test]
fn sampled_actions_earn_the_equation_s_utility_when_the_factor_is_correlated() {
    let scenario = reference_scenario("mean-reverting");
    let (optimum, investor) = (scenario.problem.optimum().unwrap(), scenario.problem.investor);
    let policy = optimum.greedy();
    let w = optimum
        .grid
        .at_start(&optimum.grid.solve(Wanted::Worth(&policy, Measure::Utility)).unwrap());
    let found =
        Comparison::new(&scenario, &policy, Effort { paths: 40_000, steps: 300 }, &mut |_| {})
            .unwrap();
    for logs in [&found.sampled, &found.exploratory] {
        assert_mean(
            logs.iter().map(|&log| investor.utility_of_log(log)),
            investor.utility_of_log(w),
            0.0,
        );
    }
}

#[test]
fn the_optimal_policy_earns_the_reference_value_and_others_less() {
    for name in [
        "table-1",
        "table-1-classical",
        "log-utility",
        "unbounded",
        "hedging",
        "heston",
        "mean-reverting",
    ] {
        let scenario = reference_scenario(name);
        let (optimum, effort) =
            (scenario.problem.optimum().unwrap(), Effort::within(4_000_000, 160, &scenario));
        let scores = scores(&scenario, &optimum, effort, &mut |_| {}).unwrap();
        assert_estimates(
            &scores[0].simulated,
            reference()["solutions"][name]["value"].as_f64().unwrap(),
        );
        for score in &scores[1..] {
            assert!(
                score.shortfall.mean > 4.0 * score.shortfall.standard_error,
                "{name}: {score:?}"
            );
            assert_estimates(&score.shortfall, scores[0].exact - score.exact);
        }
    }
}

#[test]
fn three_ways_of_evaluating_a_policy_agree_and_need_the_entropy_term() {
    for name in ["table-1", "hedging", "heston", "black-scholes"] {
        let scenario = reference_scenario(name);
        let (problem, policy) = (&scenario.problem, StartingPolicy(&scenario.problem));
        let [objective, without_entropy] = [Measure::Objective, Measure::Utility].map(|measure| {
            problem.solve(Wanted::Worth(&policy, measure), Default::default()).unwrap()
        });
        let sample =
            Sample::new(&scenario, &policy, Effort { paths: 64_000, steps: 100 }, &mut |_| {});
        for method in [Method::MartingaleLoss, Method::Orthogonality] {
            let values = sample.values(method).unwrap();
            for date in [0, DATES / 2] {
                let w =
                    objective.surface.value(1.0 - date as f64 / DATES as f64, sample.centres[date]);
                assert_estimates(&values[date], problem.investor.utility_of_log(w));
            }
            if name == "table-1" {
                assert_rules_out(&values[0], problem.investor.utility_of_log(without_entropy.w));
            }
        }
    }
}

/// With constant coefficients g = (1−η)J + 1 is a geometric Brownian motion that decays at the rate
/// (1−η)m·entropy. The loss is differentiated, at the true J, in a parameter that adds β·τ to ln g.
#[test]
fn the_printed_martingale_loss_is_not_least_at_the_true_value_but_the_compounded_one_is() {
    const STEPS: usize = 10;
    let (decay, deviation) = (0.5 / STEPS as f64, 0.4 / (STEPS as f64).sqrt());
    let mut random = Seed::new(1).generator();
    let (mut printed, mut compounded) = (Vec::new(), Vec::new());
    for _ in 0..200_000 {
        let mut g = [1.0; STEPS + 1];
        for step in 0..STEPS {
            let normal: f64 = random.sample(StandardNormal);
            g[step + 1] =
                g[step] * (deviation * normal - 0.5 * deviation * deviation - decay).exp();
        }
        let (mut reward, mut reward_slope, mut slopes) = (0.0, 0.0, [0.0; 2]);
        for step in (0..STEPS).rev() {
            let left = (STEPS - step) as f64;
            let slope = g[step] * left / STEPS as f64;
            reward -= g[step] * (-decay).exp_m1();
            reward_slope -= slope * (-decay).exp_m1();
            slopes[0] += (g[STEPS] + reward - g[step]) * (reward_slope - slope);
            slopes[1] -= (g[STEPS] * (decay * left).exp() - g[step]) * slope;
        }
        printed.push(slopes[0]);
        compounded.push(slopes[1]);
    }
    assert_rules_out(&Summary::of(&printed), 0.0);
    assert_estimates(&Summary::of(&compounded), 0.0);
}

/// Calls `check` with the gradient at Table 2's θ, but for θ4 and θ5.
fn with_gradient(scenario: &Scenario, [constant, weight]: [f64; 2], check: impl Fn(&Gradient)) {
    let (grid, mut theta) = (scenario.problem.optimum().unwrap().grid, TABLE_2_THETA);
    (theta[4], theta[5]) = (constant, weight);
    check(&Gradient { scenario, grid: &grid, forms: scenario.forms().unwrap(), theta });
}

#[test]
fn the_policy_gradient_matches_finite_differences_of_the_equation() {
    // On the wide interval the entropy compounds to D = 1.4, which the estimate must carry.
    let wide = scenario(json!({"investor": {"lower": -0.5, "upper": 1.5}}));
    for scenario in [Scenario::default(), reference_scenario("hedging"), wide] {
        with_gradient(&scenario, [0.0, 0.0945], |gradient| {
            let [whole, _] =
                gradient.by_theorem(Effort { paths: 128_000, steps: 128 }, &mut |_| {}).unwrap();
            for (component, estimate) in whole.iter().enumerate() {
                assert_estimates(estimate, gradient.exact(component).unwrap());
                assert_rules_out(estimate, 0.0);
            }
        });
    }
}

#[test]
fn algorithm_1_follows_the_entropy_term_alone() {
    let effort = Effort { paths: 256_000, steps: 32 };
    // Entropy is greatest with the location at ½; the value, with the gain at k2.
    let most_entropy = 0.5 * 0.5 * (0.34_f64 / 0.8).sqrt();
    assert_close(most_entropy, 0.163, 1e-3);
    for gain in [most_entropy, 0.23] {
        with_gradient(&Scenario::default(), [gain, 0.0], |gradient| {
            let printed = gradient.by_algorithm_1(effort).unwrap()[4];
            let [_, entropy_term] =
                gradient.by_theorem(Effort { paths: 3200, ..effort }, &mut |_| {}).unwrap();
            assert_estimates(&printed, entropy_term[4].mean);
            assert_rules_out(&printed, gradient.exact(4).unwrap());
            let vanishing =
                if gain == 0.23 { gradient.exact(4).unwrap() } else { entropy_term[4].mean };
            assert_close(vanishing, 0.0, 1e-5);
        });
    }
}

#[test]
fn in_merton_s_variant_algorithm_1_s_step_has_mean_zero() {
    with_gradient(
        &scenario(json!({"investor": {"objective": "merton"}})),
        [0.16, 0.0],
        |gradient| {
            let effort = Effort { paths: 256_000, steps: 32 };
            let (printed, exact) =
                (gradient.by_algorithm_1(effort).unwrap()[4], gradient.exact(4).unwrap());
            assert_estimates(&printed, 0.0);
            assert_rules_out(&printed, exact);
            assert_estimates(&gradient.by_theorem(effort, &mut |_| {}).unwrap()[0][4], exact);
        },
    );
}

#[test]
fn the_midpoint_step_adds_a_drift_that_does_not_vanish() {
    let limit = 0.5 * (0.5 / 0.34_f64.sqrt()) * (0.015 * 0.8_f64.sqrt()) * 0.5;
    for steps in [252, 2016] {
        let drift =
            ExtraDrift::measure(&Scenario::default(), Effort { paths: 3200, steps }).unwrap();
        assert_close(drift.predicted, limit, 1e-3 * limit);
        // Mean reversion takes back a share of about c·Δt.
        assert_close(
            drift.measured.mean,
            limit,
            4.0 * drift.measured.standard_error + 2.0 / steps as f64 * limit,
        );
    }
    let uncorrelated = scenario(json!({"market": {"rho": 0}}));
    assert_estimates(
        &ExtraDrift::measure(&uncorrelated, Effort { paths: 3200, steps: 252 }).unwrap().measured,
        0.0,
    );
}

#[test]
fn the_ivi_step_keeps_the_factor_above_its_floor_but_not_above_zero() {
    let mut least = f64::INFINITY;
    let scenario = scenario(json!({"market": {"k1": 2}}));
    Effort { paths: 3200, steps: 252 }.each_block(&scenario, &mut |_| {}, &mut |block, _| {
        least = least.min(row_extent(&block.state)[0]);
    });
    assert!((f64::from(-0.3_f32)..-0.29).contains(&least), "{least}");
}
