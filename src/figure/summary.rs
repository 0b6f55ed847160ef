//! A run in one sentence.

use crate::experiment::{Run, Status};
use crate::text::{grouped, rounded};

/// What was learned, and what it costs against the optimum.
pub fn summary(run: &Run) -> String {
    let (scenario, problem) = (&run.scenario, &run.scenario.problem);
    let learner = scenario.training.learner.name();
    let episodes =
        format!("{} episode{}", grouped(run.episodes), if run.episodes == 1 { "" } else { "s" });
    let holding = run.policy().at(problem.investor.horizon, problem.market.start);
    let holds = holding.map_or("has no holding at the start".into(), |holding| {
        format!(
            "starts with {}% of wealth in the stock on average",
            rounded(100.0 * holding.mean(), 3)
        )
    });
    let costs = run.regret_bp.map_or("has no finite value".into(), |regret| {
        format!(
            "costs {} basis points of wealth against the optimum",
            rounded(regret, if regret < 1.0 { 2 } else { 3 })
        )
    });
    let note = run.note.as_deref().unwrap_or_default();
    match run.status {
        Status::Diverged => {
            format!("{note} The {learner} learner's last finite policy {holds} and {costs}.")
        }
        Status::Stopped => format!(
            "Stopped after {episodes}, the {learner} learner's policy {holds} and {costs}. {note}"
        ),
        Status::Finished => {
            format!("After {episodes}, the {learner} learner's policy {holds} and {costs}. {note}")
        }
    }
    .trim()
    .to_owned()
}
