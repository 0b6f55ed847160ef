//! Facts that hold for every scenario, on seeded random ones.

use crate::experiment::evaluate::evaluate;
use crate::experiment::sample::sample;
use crate::experiment::{Status, solve, train};
use crate::numerics::truncated_normal::TruncatedNormal;
use crate::policy::{Functional, Holding};
use crate::simulate::Mode;
use crate::solve::{Equation, Settings, Solved};
use crate::testing::{property_config, scenario};
use crate::{Error, Scenario};
use proptest::prelude::*;
use serde_json::{Value, json};

fn log_uniform(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

fn sometimes(
    special: f64,
    usual: impl Strategy<Value = f64> + 'static,
) -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(special), 7 => usual]
}

fn markets() -> impl Strategy<Value = Value> {
    let factor = (
        sometimes(0.0, log_uniform(0.005, 1.5)),
        sometimes(0.0, log_uniform(0.1, 20.0)),
        sometimes(0.0, log_uniform(0.1, 5.0)),
    );
    let correlation = sometimes(-1.0, sometimes(1.0, -1.0..1.0));
    (0..4, factor, correlation, -0.5..1.0, log_uniform(0.05, 1.0), -0.05..0.1).prop_map(|(model, factor, rho, premium, level, r)| {
        let (noise, reversion, start) = factor;
        match model {
            0 => json!({"k1": noise, "k2": premium, "c": reversion, "y0": level, "sigma_star": 1.05 - level, "start": start * (level + 0.3) - 0.3, "rho": rho, "r": r}),
            1 => json!({"model": "heston", "xi": noise, "lambda": 3.0 * premium, "kappa": reversion, "theta": 0.2 * level, "start": 0.2 * level * start, "rho": rho, "r": r}),
            2 => json!({"model": "black-scholes", "mu": r + premium * level, "sigma": level, "r": r}),
            _ => json!({
                "model": "custom", "excess": format!("{premium}*0.2*tanh(y)"), "volatility": format!("{level}*exp(0.2*y)"),
                "drift": format!("{reversion}*(0.3-y)"), "diffusion": noise, "domain": [-1, 2], "start": 0.6 * start - 1.0, "rho": rho, "r": r,
            }),
        }
    })
}

fn scenarios() -> impl Strategy<Value = Scenario> {
    let bound = || prop::option::weighted(0.8, log_uniform(1e-3, 5.0));
    let temperature =
        sometimes(0.0, prop_oneof![1 => log_uniform(1e-8, 1e4), 2 => log_uniform(1e-3, 1.0)]);
    let investor = (
        sometimes(1.0, log_uniform(0.05, 50.0)),
        temperature,
        log_uniform(1.0 / 365.0, 30.0),
        prop::bool::weighted(0.1),
    );
    (markets(), investor, -1.0..2.0, bound(), bound()).prop_map(|(market, (eta, m, horizon, merton), centre, below, above)| {
        let (lower, upper) = (below.map(|below| centre - below), above.map(|above| centre + above));
        let objective = if merton { "merton" } else { "entropy" };
        scenario(json!({"market": market, "investor": {"eta": eta, "m": m, "lower": lower, "upper": upper, "horizon": horizon, "objective": objective}}))
    })
}

/// Looser than the default, for speed; the properties allow for the error that is reported.
fn optimum(scenario: &Scenario) -> Result<Solved, Error> {
    scenario.problem.solve(Equation::Hjb, Settings { tolerance: 1e-5, cover: None })
}

fn names_its_cause(error: &Error) -> bool {
    ["infinite", "too large", "variance is zero"]
        .iter()
        .any(|cause| error.to_string().contains(cause))
}

proptest! {
    #![proptest_config(property_config(60))]

    #[test]
    fn no_policy_beats_the_optimum(case in scenarios(), location in -1.0..2.0, lean in -1.0..1.0, scale in log_uniform(0.01, 3.0)) {
        let investor = case.problem.investor;
        // Merton's variant is the best only among policies of its own variance.
        prop_assume!(investor.entropy_weight() == investor.temperature);
        let best = optimum(&case);
        prop_assume!(best.is_ok());
        let best = best.unwrap();
        let rival = |_, y: f64| TruncatedNormal::from_location(location + lean * y.tanh(), scale, case.problem.bounds()[0], case.problem.bounds()[1]).map(Holding::Random);
        if let Some(surface) = best.grid.solve(Equation::PolicyEvaluation(&rival, Functional::Objective)) {
            prop_assert!(best.grid.at_start(&surface) <= best.w + best.error + 1e-12);
        }
    }

    #[test]
    fn wider_bounds_never_lower_the_value(case in scenarios(), more in log_uniform(1e-3, 3.0)) {
        let investor = case.problem.investor;
        prop_assume!(case.problem.bounds()[1].is_finite() && investor.entropy_weight() == investor.temperature);
        if let (Ok(narrow), Ok(wide)) = (optimum(&case), optimum(&case.with("investor.upper", case.problem.bounds()[1] + more).unwrap())) {
            prop_assert!(wide.w >= narrow.w - narrow.error - wide.error - 1e-12, "{} below {}", wide.w, narrow.w);
        }
    }

    #[test]
    fn w_is_continuous_through_logarithmic_utility(case in scenarios()) {
        let at = |eta: f64| optimum(&case.with("investor.eta", eta).unwrap());
        if let [Ok(below), Ok(at_one), Ok(above)] = [1.0 - 1e-9, 1.0, 1.0 + 1e-9].map(at) {
            for near in [below, above] {
                prop_assert!((near.w - at_one.w).abs() <= 1e-6 * at_one.w.abs().max(1.0) + near.error);
            }
        }
    }

    #[test]
    fn the_answer_is_finite_or_explained_and_draws_keep_to_the_bounds(case in scenarios(), share in 0.0..=1.0) {
        let (investor, start) = (case.problem.investor, case.problem.market.start);
        let [lower, upper] = case.problem.bounds();
        match solve(&case) {
            Ok(solution) => prop_assert!((solution.value + solution.w + solution.error).is_finite()),
            Err(error) => prop_assert!(names_its_cause(&error), "{error}"),
        }
        match sample(&case.into(), &[[share * investor.horizon, start]], 200, 1) {
            Ok(drawn) => {
                let mut holdings = drawn[0].draws.iter().chain([&drawn[0].mean]);
                prop_assert!(holdings.all(|holding| holding.is_finite() && (lower..=upper).contains(holding)));
            }
            Err(error) => prop_assert!(names_its_cause(&error), "{error}"),
        }
    }

    #[test]
    fn training_ends_in_a_run_that_opens_again(case in scenarios(), learner in 0..3_usize, batch in 1..70, steps in 1..40) {
        prop_assume!(case.problem.investor.temperature > 0.0);
        let case = case.with("training.learner", ["printed", "repaired", "general"][learner]).unwrap_or(case);
        let case = [("episodes", 6), ("batch", batch), ("steps", steps)].into_iter().fold(case, |case, (key, count)| case.with(&format!("training.{key}"), count).unwrap());
        match train(&case) {
            Ok(run) => {
                prop_assert!(run.note.is_some() || (run.status == Status::Finished && run.regret_bp.is_some_and(f64::is_finite)));
                prop_assert_eq!(crate::experiment::Subject::read(&serde_json::to_vec(&run).unwrap()).unwrap().run, Some(run));
            }
            Err(error) => prop_assert!(names_its_cause(&error), "{error}"),
        }
    }

    /// Where utility's tails are light enough for a sample mean to be near normal.
    #[test]
    fn the_simulator_agrees_with_the_equation(market in markets(), eta in 0.3..2.0, m in log_uniform(1e-3, 1.0), horizon in log_uniform(0.01, 1.0), exploring: bool) {
        let case = scenario(json!({"market": market, "investor": {"eta": eta, "m": m, "lower": -0.3, "upper": 0.6, "horizon": horizon}}));
        let best = optimum(&case);
        prop_assume!(best.is_ok() && case.problem.market.at(case.problem.market.start).volatility < 1.5);
        let mode = if exploring { Mode::Stochastic } else { Mode::Mean };
        let result = evaluate(&case, &best.unwrap().greedy(), mode, 20_000, 1, &mut crate::progress::unwatched).unwrap();
        prop_assert!((result.summary.mean - result.exact).abs() <= 4.5 * result.summary.standard_error + 1e-7, "{result:?}");
    }
}
