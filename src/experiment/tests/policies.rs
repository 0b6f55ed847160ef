//! Sampling, evaluating, baselines and sweeps.

use crate::experiment::evaluate::{Summary, evaluate, utilities};
use crate::experiment::sample::sample;
use crate::experiment::{Stream, Subject, baselines::baselines, parallel, sweep};
use crate::policy::Policy;
use crate::scenario::presets::PRESETS;
use crate::simulate::{Mode, blocks, scalar};
use crate::testing::{assert_close, reference, reference_scenario, scenario};
use serde_json::json;

#[test]
fn the_simulator_agrees_with_the_equation_on_every_preset() {
    let unbounded_heston = scenario(
        json!({"market": {"model": "heston"}, "investor": {"eta": 3, "m": 0.01, "lower": null, "upper": null}}),
    );
    let cases: Vec<_> =
        PRESETS.iter().map(|preset| preset.scenario().unwrap()).chain([unbounded_heston]).collect();
    parallel::map(&cases, |case| {
        let policy = case.problem.optimum().unwrap().greedy_portfolio();
        for mode in [Mode::Mean, Mode::Stochastic] {
            let result =
                evaluate(case, &*policy, mode, 100_000, 1, &mut crate::progress::unwatched)
                    .unwrap();
            assert_close(result.summary.mean, result.exact, 4.0 * result.summary.standard_error);
        }
    });
}

#[test]
fn single_precision_and_tables_move_out_of_sample_utility_by_under_a_tenth_of_its_error() {
    for name in ["table-1", "hedging"] {
        let case = reference_scenario(name);
        let (problem, policy) = (&case.problem, case.problem.optimum().unwrap().greedy());
        let vector =
            utilities(&case, &policy, Mode::Stochastic, 640, 1, &mut crate::progress::unwatched)
                .unwrap();
        let paths = blocks(Stream::Evaluation.of(1), 640)
            .flat_map(|(seed, count)| scalar::paths(&case, seed, count));
        let utility = |steps: Vec<scalar::Step>| {
            let growth = |(index, step): (usize, &scalar::Step)| {
                let holding = policy.at(1.0 - index as f64 / 252.0, step.y).unwrap();
                step.growth(problem.market.correlation, holding.mean(), holding.variance())
            };
            problem
                .investor
                .utility_of_log(0.02 + steps.iter().enumerate().map(growth).sum::<f64>())
        };
        let (plain, vector) =
            (Summary::of(&paths.map(utility).collect::<Vec<_>>()), Summary::of(&vector));
        assert_close(vector.mean, plain.mean, 0.1 * plain.std / 100_000_f64.sqrt());
    }
}

#[test]
fn a_sample_far_from_the_start_is_the_policy_there() {
    // Without bounds or exploring, the holding is √(y + δ*)(k2 + ρk1·L)/(ησ), and L = 0 at the horizon.
    let subject =
        Subject::from(scenario(json!({"investor": {"m": 0, "lower": null, "upper": null}})));
    let drawn = sample(&subject, &[[1.0, 3.0], [0.0, 3.0]], 2, 1).unwrap();
    let shape = 3.3_f64.sqrt() / (0.5 * 9.09_f64.sqrt());
    assert_close(drawn[0].mean, 0.23 * shape, 1e-9);
    let l_at_0 = 0.5 * 0.23 * 0.23 * -(-2.0_f64).exp_m1() / 2.0;
    assert_close(drawn[1].mean, (0.23 + 0.5 * 0.015 * l_at_0) * shape, 1e-6);
    assert_eq!(
        (drawn[1].variance, drawn[1].entropy, &drawn[1].draws[..]),
        (0.0, None, &[drawn[1].mean; 2][..])
    );
}

#[test]
fn at_zero_variance_the_policy_is_uniform_or_explained() {
    let heston = reference_scenario("heston");
    let drawn = &sample(&heston.clone().into(), &[[0.0, 0.0]], 0, 1).unwrap()[0];
    assert_close(drawn.variance, 1.0 / 12.0, 1e-12);
    let unbounded = heston.with("investor.upper", json!(null)).unwrap();
    assert!(
        sample(&unbounded.into(), &[[0.0, 0.0]], 1, 1)
            .unwrap_err()
            .to_string()
            .contains("variance is zero")
    );
    for outside in [[1.5, 0.04], [0.5, -0.1], [f64::NAN, 0.04]] {
        assert_eq!(
            sample(&heston.clone().into(), &[outside], 1, 1).unwrap_err().field(),
            Some("at")
        );
    }
}

#[test]
fn the_baselines_of_black_scholes_have_closed_forms() {
    let found = baselines(&reference_scenario("black-scholes").problem).unwrap();
    assert_close(found.best_mix.unwrap(), 0.06 / (3.0 * 0.04), 1e-6);
    for (row, expected) in
        found.rows.iter().zip([1e4 * 0.06 * 0.06 / (2.0 * 3.0 * 0.04), 0.0, 0.0, 0.0])
    {
        assert_close(row.classical_regret.unwrap(), expected, 1e-6);
    }
    let leveraged = reference_scenario("black-scholes")
        .with("investor.upper", 3)
        .unwrap()
        .with("investor.lower", 2)
        .unwrap();
    let found = baselines(&leveraged.problem).unwrap();
    assert_eq!((found.rows[0].classical_regret, found.best_mix), (None, Some(2.0)));
}

#[test]
fn the_myopic_policy_has_the_independently_computed_regret() {
    for (name, expected, rounding) in
        [("hedging", 0.013, 0.0005), ("heston", 1.1, 0.05), ("mean-reverting", 38.0, 0.5)]
    {
        let myopic = &baselines(&reference_scenario(name).problem).unwrap().rows[2];
        assert_close(myopic.exploring_regret.unwrap(), expected, rounding);
    }
}

#[test]
fn a_sweeps_costs_have_closed_forms() {
    // Without bounds, exploring adds the variance m/q, which costs ½m a year.
    let unbounded = sweep::point(&reference_scenario("unbounded"), "m", 0.02, Default::default());
    assert_close(unbounded.exploration_cost_bp.unwrap(), 100.0, 1e-3);
    assert_eq!(unbounded.bounds_cost_bp, Some(0.0));
    // Holding 0.2 where Merton's fraction is 0.5 costs ½q·0.3².
    let capped =
        sweep::point(&reference_scenario("black-scholes"), "upper", 0.2, Default::default());
    assert_close(capped.bounds_cost_bp.unwrap(), 1e4 * 0.5 * 0.12 * 0.09, 1e-6);
    let binding =
        sweep::point(&reference_scenario("low-temperature"), "market.k2", 0.5, Default::default());
    assert_close(
        binding.w.unwrap(),
        reference()["solutions"]["binding"]["w"].as_f64().unwrap(),
        1e-7,
    );
    let invalid = sweep::point(&reference_scenario("table-1"), "upper", -1.0, Default::default());
    assert!(invalid.w.is_none() && invalid.note.unwrap().contains("investor.lower"));
}

#[test]
fn points_that_are_sampled_together_get_the_optimum_that_each_gets_alone() {
    use crate::experiment::sample::{portfolio_at, portfolios_at};
    for (name, states) in [
        ("heston", [0.3, 0.0, 0.04, 0.01]),
        ("mean-reverting", [1.0, -0.5, 0.3, 0.0]),
        ("table-1", [0.5, 1e5, -0.3, 2.0]),
    ] {
        let subject = crate::Subject::from(crate::Scenario::preset(name).unwrap());
        let horizon = subject.scenario.problem.investor.horizon;
        let points: Vec<_> = [0.4, 0.0, 1.0, 0.97]
            .iter()
            .zip(states)
            .map(|(share, y)| [share * horizon, y])
            .collect();
        for (&[t, y], (together, _)) in points.iter().zip(portfolios_at(&subject, &points).unwrap())
        {
            let (alone, _) = portfolio_at(&subject, t, y).unwrap();
            assert_close(together[0].mean(), alone[0].mean(), 2e-6);
        }
    }
}
