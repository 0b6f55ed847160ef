//! Learning with trading costs.

use super::*;
use crate::experiment::sample::sample;
use crate::experiment::trading::{self, TradingReferee};
use crate::experiment::{Stream, Subject, parallel, train};
use crate::learn::{Contender, Learner};
use crate::policy::rebalancing::Rebalancing;
use crate::progress::unwatched;
use crate::solve::trading::TradingPolicy;
use crate::testing::{assert_close, scenario};
use serde_json::json;

/// A premium that moves, traded monthly for two years. An episode is one path.
fn timing(episodes: u64) -> Scenario {
    scenario(json!({
        "market": {"model": "custom", "excess": "0.05+0.04*y", "volatility": "0.18", "drift": "-2*y",
            "diffusion": "2", "domain": [-8, 8], "start": 0, "rho": -0.3},
        "investor": {"eta": 3, "horizon": 2}, "trading": {"cost_bp": 30, "held": 0.5},
        "training": {"steps": 24, "batch": 1, "episodes": episodes},
    }))
}

fn referee(case: &Scenario) -> TradingReferee {
    TradingReferee::detailed(case, None, &mut unwatched).unwrap()
}

/// The mean regret over the seeds from 1, after this many paths.
fn mean_regret(case: &Scenario, judge: &(impl Judge + Sync), seeds: u64, paths: u64) -> f64 {
    let regrets = parallel::map(&Vec::from_iter(1..=seeds), |&seed| {
        let mut training = TrainingLoop::new(&case.with("training.seed", seed).unwrap()).unwrap();
        training.run_to(paths).unwrap();
        let learned = training.ask(|agent| judge.policy_of(agent, Occasion::Result)).unwrap();
        judge.regret(&learned, Occasion::Result).unwrap()
    });
    regrets.iter().sum::<f64>() / seeds as f64
}

#[test]
fn costs_make_learning_hardly_any_harder() {
    let (case, free) = (timing(0), timing(0).without_trading().unwrap());
    let (planner, frictionless) =
        (TradingJudge::new(&case).unwrap(), Frictionless::new(&free).unwrap());
    for paths in [15, 5000] {
        let with_costs = mean_regret(&case, &planner, 40, paths);
        let without = mean_regret(&free, &frictionless, 40, paths);
        assert!(
            with_costs <= 1.25 * without + 0.2,
            "{paths} paths: {with_costs} against {without}"
        );
    }
}

#[test]
fn a_checkpoints_rough_plan_loses_little_more_than_a_results() {
    let mut trainer = Trainer::new(&timing(4096)).unwrap();
    while !trainer.advance(u64::MAX) {}
    let [rough, refined] = [trainer.snapshot(), trainer.run()].map(|run| run.regret_bp.unwrap());
    // The allowance that costs are given in the test above.
    assert_close(rough, refined, 0.2);
}

#[test]
fn a_run_is_saved_sampled_and_evaluated_with_the_region_that_it_learned() {
    let (case, run) = (timing(10), train(&timing(10)).unwrap());
    let mut saved = serde_json::to_value(&run).unwrap();
    let subject = Subject::from_value(&saved).unwrap();
    assert_eq!(subject.run.as_ref(), Some(&run));

    let (region, referee) = (run.no_trade_region(&case).unwrap(), referee(&case));
    let score = referee.score(TradingPolicy::Region(&region), Default::default(), &mut unwatched);
    let (score, regret) = (score.unwrap(), run.regret_bp.unwrap());
    assert!(regret > 10.0, "twenty years cannot have taught the optimum");
    assert_close(regret, score.regret_bp, 0.003 * regret);
    let row = &sample(&subject, &[[0.0, 0.5]], 0, 1).unwrap()[0];
    assert_eq!((row.no_trade, row.mean), (Some(region.at(0, 0.5)), region.holding(0, 0.5, 0.5)));
    let exact = trading::evaluate(&subject, 100, 1, &mut unwatched).unwrap().exact;
    assert_close(exact, case.problem.investor.utility_of_log(score.w), 1e-5);

    saved["basis"]["no_trade"]["low"][0][0] = json!(2);
    assert!(Subject::from_value(&saved).is_err());
    saved["basis"].as_object_mut().unwrap().remove("no_trade");
    assert!(Subject::from_value(&saved).is_err());
}

#[test]
fn a_run_that_is_extended_is_the_longer_run_and_plans_at_few_checkpoints() {
    let mut trainer = Trainer::new(&timing(5)).unwrap();
    while !trainer.advance(2) {}
    assert_eq!(trainer.snapshot().episodes, 4);
    trainer.extend(20).unwrap();
    while !trainer.advance(3) {}
    let run = trainer.run();
    assert_eq!(run.curves.episodes, [0, 1, 2, 4, 8, 16, 20]);
    assert_eq!(run, train(&timing(20)).unwrap());
}

#[test]
fn on_much_data_general_finds_the_region_and_myopic_pays_for_trading_to_its_target() {
    let (referee, stream) = (referee(&timing(0)), Stream::Evaluation.of(1));
    let regret = |contender| {
        referee.score_contender(contender, stream, 100_000, &mut unwatched).unwrap().regret_bp
    };
    let merton = |points: &[[f64; 2]]| {
        Ok(points.iter().map(|[_, y]| (0.05 + 0.04 * y) / (3.0 * 0.18 * 0.18)).collect())
    };
    let impatient = TradingPolicy::Target(&merton, Rebalancing::default());
    let impatient = referee.score(impatient, Default::default(), &mut unwatched).unwrap().regret_bp;
    // A month's return answers to the factor at its start by 8% less than the premium does.
    assert_close(regret(Contender::Myopic) / impatient, 1.0, 0.15);
    // Each of the premium's two terms costs 10⁴·T/(2η·years) = 0.017 bp times a χ² of one degree.
    let planned = regret(Contender::Learner(Learner::General));
    assert!(planned < 0.25 && impatient > 20.0, "{planned} against {impatient}");
}
