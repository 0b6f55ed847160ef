//! A run in one sentence.

use super::compose::{in_a_sentence, legend};
use crate::experiment::{Run, Status};
use crate::policy::Holding;
use crate::scenario::Scenario;
use text::{grouped, legible};

/// What was learned, and what it costs against the optimum.
pub fn summary(run: &Run) -> String {
    let scenario = &run.scenario;
    let learner = in_a_sentence(legend(run).0);
    let episodes = format!(
        "{} episode{} ({} of returns)",
        grouped(run.episodes),
        if run.episodes == 1 { "" } else { "s" },
        years(scenario, run.episodes)
    );
    let holds = at_the_start(run);
    let costs = run.regret_bp.map_or("has no finite value".into(), |regret| {
        format!(
            "costs {} basis points of wealth against the optimum",
            legible(regret, if regret < 1.0 { 2 } else { 3 })
        )
    });
    let note = run.note.as_deref().unwrap_or_default();
    match run.status {
        Status::Diverged => {
            format!("{note} The last finite policy of {learner} {holds} and {costs}.")
        }
        Status::Stopped => {
            format!("Stopped after {episodes}, the policy of {learner} {holds} and {costs}. {note}")
        }
        Status::Finished => {
            format!("After {episodes}, the policy of {learner} {holds} and {costs}. {note}")
        }
    }
    .trim()
    .to_owned()
}

/// What the run's policy does at the start.
fn at_the_start(run: &Run) -> String {
    let (scenario, problem) = (&run.scenario, &run.scenario.problem);
    let percent = |share: f64| legible(100.0 * share, 3);
    if let Some(region) = run.no_trade_region(scenario) {
        let [low, high] = region.at(0, problem.market.start).map(percent);
        return format!("at first keeps from {low}% to {high}% of wealth in the stock");
    }
    let (policy, mut holdings) = (run.portfolio_policy(), Vec::new());
    let found = policy.portfolio(problem.investor.horizon, problem.market.start, &mut holdings);
    found.map_or("has no holding at the start".into(), |()| {
        format!(
            "starts with {}% of wealth in the {} on average",
            percent(holdings.iter().map(Holding::mean).sum()),
            if scenario.assets().is_some() { "assets" } else { "stock" }
        )
    })
}

/// How long one would have to watch the market to see as much as in these episodes.
pub(super) fn years(scenario: &Scenario, episodes: u64) -> String {
    let paths = episodes as f64 * scenario.training.batch as f64;
    let years = paths * scenario.problem.investor.horizon;
    let is_whole = years >= 10.0 || years.fract() == 0.0;
    let number = if is_whole { grouped(years.round() as u64) } else { legible(years, 2) };
    format!("{number} year{}", if years == 1.0 { "" } else { "s" })
}
