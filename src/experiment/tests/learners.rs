//! How good the learners are.

mod few_years;

use super::{mean_of, seeds};
use crate::Scenario;
use crate::experiment::{Learned, regret::BASIS_POINTS};
use crate::experiment::{Run, Status, baselines::baselines, cramer_rao, train};
use crate::numerics::root::rising_root;
use crate::policy::parametric::{Curve, Parameters};
use crate::scenario::presets::Preset;
use crate::testing::{assert_close, assert_mean, reference, reference_scenario, scenario};
use serde_json::json;
use statrs::distribution::{ChiSquared, ContinuousCDF};

fn regret(runs: &[Run]) -> f64 {
    mean_of(runs, |run| run.regret_bp)
}

fn theta(run: &Run) -> Parameters {
    let Learned::Parametric { theta, .. } = run.learned else { panic!("no θ") };
    theta
}

/// The mean regret of `runs` is within the sampling error of a learner that is expected to lose `limit`,
/// plus a known `bias`. Regret is quadratic in normal errors, so it varies most when one of them decides
/// it. The mean is then `limit` times χ²/n with n degrees of freedom, which one in 1,000 samples exceeds here.
#[track_caller]
fn assert_near_limit(name: &str, runs: &[Run], limit: f64, bias: f64) {
    let count = runs.len() as f64;
    let most = limit * ChiSquared::new(count).unwrap().inverse_cdf(0.999) / count + bias;
    assert!(regret(runs) <= most, "{name}: {} against at most {most}", regret(runs));
}

fn years_of(case: &Scenario) -> f64 {
    case.training.episodes as f64 * case.training.batch as f64 * case.problem.investor.horizon
}

/// What an actor that learns from its own draws should lose. Only their spread tells it the premium, so
/// the error in that has the variance σ²·E[π²]/(Var π·years), and costs half as much times ∂E[π]/∂s a year.
fn limit_for_an_actor(case: &Scenario) -> f64 {
    const NUDGE: f64 = 1e-5;
    let (investor, local) = (case.problem.investor, case.problem.local(case.problem.market.start));
    let [below, held, above] = [-NUDGE, 0.0, NUDGE].map(|by| {
        investor
            .respond(
                local.excess + by,
                investor.risk_aversion * local.variance,
                case.problem.bounds(),
            )
            .unwrap()
    });
    let error = local.variance * (1.0 + held.mean().powi(2) / held.variance()) / years_of(case);
    BASIS_POINTS * 0.5 * error * (above.mean() - below.mean()) / (2.0 * NUDGE) * investor.horizon
}

/// What `general` should lose, as it must estimate how the premium moves with the factor too.
fn limit_for_general(case: &Scenario) -> f64 {
    few_years::limits_with_four_unknowns(case).iter().sum::<f64>() / years_of(case)
}

#[test]
fn repaired_learns_as_well_as_its_draws_allow_and_its_critic_finds_the_value() {
    for name in ["table-1", "low-temperature"] {
        let case = reference_scenario(name);
        let runs = seeds(&case, 16);
        assert_near_limit(name, &runs, limit_for_an_actor(&case), 0.0);
        let value = reference()["solutions"][name]["value"].as_f64().unwrap();
        // The critic values the learned policy, which is worth less than the optimum by its regret.
        let values = runs.iter().map(|run| run.critic_value.unwrap());
        assert_mean(values, value, regret(&runs) / BASIS_POINTS);
    }
}

#[test]
fn repaired_learns_at_a_bound_on_a_volatile_factor_and_in_mertons_variant() {
    for name in ["binding", "hedging", "merton"] {
        let case =
            Preset::named(name).unwrap().scenario().unwrap().with("training.steps", 52).unwrap();
        assert_near_limit(name, &seeds(&case, 4), limit_for_an_actor(&case), 0.0);
    }
}

#[test]
fn printed_settles_where_entropy_is_greatest_and_not_at_k2() {
    let scenario = scenario(
        json!({"training": {"learner": "printed", "actor_rate": 5, "episodes": 5000, "steps": 52}}),
    );
    let forms = scenario.forms().unwrap();
    let flattest =
        rising_root(|gain| -forms.law(gain, 0.5).unwrap().entropy_slope(), 0.2, 0.1).unwrap();
    assert_close(flattest, 0.163, 0.001);
    let gains: Vec<_> =
        seeds(&scenario, 32).iter().map(|run| Curve::new(&theta(run), 0.5).gain()).collect();
    let summary = crate::experiment::evaluate::Summary::of(&gains);
    assert_close(summary.mean, flattest, 4.0 * summary.standard_error);
    assert!(0.23 - summary.mean > 4.0 * summary.standard_error, "{summary:?}");
}

#[test]
fn printed_usually_diverges_from_table_2_unless_its_critic_steps_are_scaled_down() {
    let from_table_2 = Preset::named("table-2")
        .unwrap()
        .scenario()
        .unwrap()
        .with("training.episodes", 300)
        .unwrap()
        .with("training.critic_rate", 1)
        .unwrap();
    let runs = seeds(&from_table_2, 20);
    let diverged: Vec<_> = runs.iter().filter(|run| run.status == Status::Diverged).collect();
    assert!(diverged.len() > 10);
    for run in diverged {
        assert!(run.note.as_ref().unwrap().contains("diverged in episode"));
        assert!(
            run.regret_bp.is_some() && run.curves.psi.iter().flatten().all(|part| part.is_finite())
        );
    }
    let scaled = seeds(&from_table_2.with("training.critic_rate", 0.01).unwrap(), 8);
    assert!(scaled.iter().all(|run| run.status == Status::Finished));
}

#[test]
fn general_is_near_the_statistical_limit_and_its_regret_falls_like_one_over_episodes() {
    let (steady, moving) =
        (["table-1", "low-temperature", "black-scholes"], ["hedging", "heston", "mean-reverting"]);
    let mut log_ratio = 0.0;
    for name in steady.into_iter().chain(moving) {
        let case = reference_scenario(name).with("training.learner", "general").unwrap();
        let limit = if steady.contains(&name) {
            cramer_rao::regret_after_one_path(&case.problem).unwrap()
                * case.problem.investor.horizon
                / years_of(&case)
        } else {
            limit_for_general(&case)
        };
        let (early, late) =
            (seeds(&case.with("training.episodes", 500).unwrap(), 8), seeds(&case, 8));
        assert_near_limit(name, &late, limit, 0.0);
        log_ratio += (regret(&late) / regret(&early)).ln() / 6.0;
    }
    // The log of a χ² of eight degrees has the variance 0.284, and this is a mean of six differences of two.
    let standard_error = (2.0 * 0.284 / 6.0_f64).sqrt();
    assert_close(log_ratio, 0.1_f64.ln(), 3.0 * standard_error);
}

#[test]
fn general_learns_the_hedge_on_other_markets_and_on_long_steps() {
    let kim_omberg = reference_scenario("mean-reverting");
    let cases = [
        kim_omberg.with("training.steps", 12).unwrap(),
        kim_omberg.with("market.rho", 0.8).unwrap().with("investor.upper", json!(null)).unwrap(),
        kim_omberg.with("investor.horizon", 30).unwrap().with("training.episodes", 500).unwrap(),
        reference_scenario("heston").with("investor.horizon", 5).unwrap(),
        scenario(
            json!({"market": {"k1": 1, "k2": 0.8, "c": 0.7, "rho": -0.9}, "investor": {"eta": 4, "m": 0.05, "horizon": 3, "upper": 3}, "training": {"learner": "general"}}),
        ),
    ];
    for case in cases {
        let myopic = baselines(&case.problem).unwrap().rows[2].exploring_regret.unwrap();
        // Long steps and the critic's coarse grid bias the hedge. An error of a tenth costs a hundredth of its worth.
        assert_near_limit("hedge", &seeds(&case, 2), limit_for_general(&case), myopic / 100.0);
    }
}

#[test]
fn general_is_never_bolder_outside_the_states_seen() {
    let run =
        train(&scenario(json!({"training": {"learner": "general", "episodes": 200}}))).unwrap();
    let Learned::Tabulated { basis } = &run.learned else { panic!("no basis") };
    let (policy, edge) = (run.policy(), *basis.states.last().unwrap());
    assert!(0.45 < basis.states[0] && edge < 0.55);
    let mean = |y: f64| policy.at(0.5, y).unwrap().mean();
    assert!(mean(100.0) < mean(1.0) && mean(1.0) < mean(edge));
    assert!(mean(-0.3) < mean(0.3) && mean(0.3) < mean(basis.states[0]));
}

#[test]
fn the_statistical_limit_is_half_the_squared_error_times_the_policys_variance_over_m() {
    // For the paper's 160,000 paths: ½·(σ²/n)·Var(π)/m, in basis points, with σ² = 0.34 at the start.
    for name in ["table-1", "low-temperature"] {
        let problem = reference_scenario(name).problem;
        let variance =
            reference()["solutions"][name]["policy_at_start"]["variance"].as_f64().unwrap();
        let expected = 1e4 * 0.5 * 0.34 / 160_000.0 * variance / problem.investor.temperature;
        assert_close(
            cramer_rao::regret_after_one_path(&problem).unwrap() / 160_000.0 / expected,
            1.0,
            0.01,
        );
    }
}
