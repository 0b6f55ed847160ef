//! A scenario put to work: solved, trained and scored, sampled, evaluated and swept.

pub(crate) mod baselines;
#[doc(hidden)]
pub(crate) mod benchmark;
pub(crate) mod cramer_rao;
mod diagnosis;
#[doc(hidden)]
pub(crate) mod environment;
pub(crate) mod evaluate;
pub(crate) mod learned_rule;
pub(crate) mod parallel;
pub(crate) mod paths;
pub(crate) mod regret;
mod run;
pub(crate) mod sample;
pub(crate) mod sample_efficiency;
#[doc(hidden)]
pub(crate) mod state_function;
mod subject;
pub(crate) mod sweep;
#[cfg(test)]
mod tests;
pub(crate) mod trading;
mod trainer;
pub(crate) mod training_loop;
pub(crate) mod user_policy;
pub(crate) mod workload;

pub(crate) use crate::learn::Learned;
pub use run::{Run, Status};
pub use subject::Subject;
pub(crate) use trainer::Trainer;

use crate::error::{Error, Result};
use crate::progress::{Progress, unwatched};
use crate::scenario::Scenario;
use crate::solve::{Equation, Settings};
use serde::Serialize;
use text::rounded;

/// Independent random streams under one seed, so that evaluation never reuses training's random numbers.
#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Training = 0,
    Evaluation = 1,
    Sampling = 2,
}

impl Stream {
    /// This stream's own seed.
    pub fn of(self, seed: u64) -> crate::numerics::random::Seed {
        crate::numerics::random::Seed::new(seed).child(self as u64)
    }
}

/// The optimum at time 0, wealth 1 and the factor's start.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// V, the best expected value of the objective.
    pub value: f64,
    /// The logarithm of V's certainty equivalent.
    pub w: f64,
    /// An estimate of the error in `w`.
    pub error: f64,
    /// Says so if the solver missed its usual accuracy, if the domain's reflecting boundaries decide the answer, or
    /// if a rate looks like a percentage.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<String>,
}

/// Solves the HJB equation for the scenario's optimal value at the start.
pub fn solve(scenario: &Scenario) -> Result<Solution> {
    solve_watched(scenario, &mut unwatched)
}

/// Solves for the scenario's optimal value at the start, and reports to `progress`, which may stop it.
pub fn solve_watched(scenario: &Scenario, progress: Progress) -> Result<Solution> {
    let (w, error, warning) = if scenario.trading.is_some() {
        let referee = trading::TradingReferee::new(scenario, Default::default(), progress)?;
        (referee.optimum.value.w, referee.optimum.value.error, referee.warning)
    } else {
        let optimum =
            scenario.problem.solve_watched(Equation::Hjb, Settings::default(), progress)?;
        (optimum.w, optimum.error, optimum.warning)
    };
    Ok(Solution { value: finite_value(scenario, w)?, w, error, warning })
}

/// Trains the scenario's learner through all its episodes, with no reports of progress.
pub fn train(scenario: &Scenario) -> Result<Run> {
    let mut trainer = Trainer::new(scenario)?;
    while !trainer.advance(u64::MAX) {}
    Ok(trainer.run())
}

/// Converts w to the value V = U(e^w), and fails if that overflows.
fn finite_value(scenario: &Scenario, w: f64) -> Result<f64> {
    Some(scenario.as_judged().investor.utility_of_log(w)).filter(|value| value.is_finite()).ok_or_else(|| {
        let doubt = scenario.problem.market.percentage_warning().map(|doubt| doubt + " ").unwrap_or_default();
        Error::computation(format!(
            "{doubt}The value is too large to write as a number: its log certainty equivalent is w = {}. \
             {}",
            rounded(w, 10),
            scenario.problem.advice("investor.eta nearer to 1")
        ))
    })
}
