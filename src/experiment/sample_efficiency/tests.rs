use super::*;
use crate::experiment::train;
use crate::learn::{Cash, ConstantMix};
use crate::numerics::linspace;
use crate::testing::{assert_close, reference_scenario, scenario};
use serde_json::json;

#[test]
fn a_trial_passes_through_the_regrets_of_runs_of_its_lengths() {
    let case =
        scenario(json!({"investor": {"m": 0.01, "horizon": 2}, "training": {"steps": 8000}}));
    let found = trials(&case, &[2], &mut crate::progress::unwatched).unwrap();
    for (learner, batch, episodes) in [("printed", 32, 3), ("repaired", 32, 3), ("general", 1, 30)]
    {
        let training = json!({"learner": learner, "batch": batch, "episodes": episodes, "seed": 3, "steps": 8000});
        let run =
            train(&scenario(json!({"investor": {"m": 0.01, "horizon": 2}, "training": training})));
        let trial = found.iter().find(|trial| trial.learner == learner).unwrap();
        let at = trial.years.iter().position(|&years| years == f64::from(2 * batch * episodes));
        assert_close(
            trial.regret_bp[at.unwrap()].unwrap() / run.unwrap().regret_bp.unwrap(),
            1.0,
            0.01,
        );
    }
}

#[test]
fn where_nothing_changes_the_mix_is_optimal_and_a_custom_market_has_the_same_limit() {
    let built_in = Yardsticks::of(&reference_scenario("black-scholes")).unwrap();
    let market = json!({"model": "custom", "excess": "0.06", "volatility": "0.2", "drift": "-y",
        "diffusion": "1", "domain": [-5, 5], "start": 0, "rho": 0});
    let typed = scenario(json!({"market": market, "investor": {"eta": 3, "m": 0.01}}));
    let typed = Yardsticks::of(&typed).unwrap();
    assert_close(typed.limit.unwrap() / built_in.limit.unwrap(), 1.0, 1e-3);
    for mix in [built_in.mix.unwrap(), typed.mix.unwrap()] {
        assert_close(mix.mean, 0.5, 1e-5);
        assert_close(mix.regret, 0.0, 1e-6);
    }
}

#[test]
fn without_bounds_the_limit_is_that_of_a_sharpe_ratio_known_to_one_over_root_years() {
    let investor = json!({"eta": 4, "m": 0.01, "lower": null, "upper": null, "horizon": 2});
    let case = scenario(json!({"market": {"model": "black-scholes"}, "investor": investor}));
    // An error e in the Sharpe ratio costs e²/(2η) a year.
    assert_close(Yardsticks::of(&case).unwrap().limit.unwrap(), 1e4 * 2.0 / (2.0 * 4.0), 0.1);
}

#[test]
fn no_constant_policy_on_a_grid_beats_the_best_mix() {
    for name in ["heston", "mean-reverting"] {
        let case = reference_scenario(name);
        let (scorer, investor) = (Scorer::quick(&optimum(&case).unwrap()), case.problem.investor);
        let best = Yardsticks::of(&case).unwrap().mix.unwrap().regret;
        let mut rival = f64::MAX;
        for curvature in linspace(0.1, 0.2, 6) {
            for location in linspace(0.3, 0.9, 13) {
                let holding =
                    investor.respond(location * curvature, curvature, case.problem.bounds());
                rival = rival.min(scorer.regret(&|_, _| holding).unwrap());
            }
        }
        assert!((-1e-3..2.0).contains(&(rival - best)), "{name}: {best} against {rival}");
    }
}

#[test]
fn the_plug_in_and_equal_weights_lose_what_independent_code_finds_on_ten_stocks() {
    let case = Scenario::preset("ten-stocks").unwrap().with("m", 0.01).unwrap();
    assert_close(Yardsticks::of(&case).unwrap().mix.unwrap().regret, 223.0, 0.5);
    let case = contender(&as_scored(&case).unwrap(), "general").unwrap();
    let scorer = Scorer::of(&case.problem).unwrap();
    let regrets = parallel::map(&Vec::from_iter(0..100), |&offset| {
        let mut plug_in =
            TrainingLoop::of(Contender::PlugIn, &with_later_seed(&case, offset)).unwrap();
        plug_in.run_to(30).unwrap();
        scorer.regret(&*plug_in.learned().unwrap().portfolio_policy(&case.known())).unwrap()
    });
    crate::testing::assert_mean(regrets.into_iter(), 114.0, 0.0);
}

#[test]
fn equal_weights_keep_within_the_bounds_and_share_the_budget() {
    let case = Scenario::preset("rotation").unwrap().with("budget", 1.5).unwrap();
    let held = ConstantMix::equal(
        &case.with("upper", "1; 0.2; 1").unwrap().problem.constraints,
        Cash::IsLeftOut,
    )
    .0;
    for (holding, due) in held.iter().zip([0.5, 0.2, 0.5]) {
        assert_close(holding.mean(), due, 1e-12);
    }
}

/// Without constraints, the expected loss follows from the moments of an inverse Wishart matrix.
#[test]
fn on_the_made_up_markets_the_plug_in_loses_what_normal_returns_imply() {
    use many_assets::{BEST_SHARPE, EQUAL_SHARPE, RISK_AVERSION, YEARS, contests};
    let ([free, long_only], n) = (contests(5, 1, 64).unwrap(), 5.0);
    let (best, in_bp) = (BEST_SHARPE.powi(2), 1e4 / (2.0 * RISK_AVERSION));
    assert_close(free.equal, in_bp * (best - EQUAL_SHARPE.powi(2)), 1e-6);
    assert!(long_only.equal < free.equal);
    let expected = YEARS.map(|years| {
        let t = 12.0 * years;
        let first = (t - 1.0) / (t - n - 2.0);
        let second = first * (t - 1.0) * (t - 2.0) / ((t - n - 1.0) * (t - n - 4.0));
        in_bp * (best * (1.0 - 2.0 * first) + second * (best + n / years))
    });
    for ([mean, error], due) in free.plug_in.means().into_iter().zip(expected) {
        assert_close(mean, due, 4.0 * error);
    }
    let [years, error] = free.plug_in.years_to_beat(free.equal).unwrap();
    assert_close(years, overtakes(&YEARS, &expected, free.equal).unwrap(), 4.0 * error);
    assert!((0.03..0.2).contains(&(error / years)), "{years} ± {error}");
}
