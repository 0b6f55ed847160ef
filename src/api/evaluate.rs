//! A policy's utility on fresh paths.

use super::argument::Choice;
use super::job::{Call, Input, Job, Seed};
use super::output::Output;
use crate::error::Error;
use crate::experiment::evaluate::MOST_PATHS;
use crate::experiment::evaluate::{self, Summary};
use crate::experiment::{Subject, trading};
use crate::progress::{Progress, unwatched};
use crate::simulate::Mode;
use serde::Serialize;
use text::options;
use text::options::{Declaration, Kind, Options};

pub const EVALUATE: Job = Job {
    name: "evaluate",
    summary: "Simulate terminal utility under a run's learned policy, or a scenario's optimal one",
    declared: &[Input::DECLARED, EvaluateOptions::DECLARED, Seed::DECLARED],
    work,
};

const MODES: Kind = Kind::Choice(&[["mean", "Its mean"], ["stochastic", "Exploring"]]);
impl Choice for Mode {}

options! {
    struct EvaluateOptions {
        /// Hold the policy's mean, or keep exploring
        mode: Mode = Declaration::new(MODES, "MODE").required(),
        /// How many fresh paths
        paths: usize = Declaration::new(Kind::Count(MOST_PATHS as u64), "N").at_least(1).default("100000"),
    }
}

fn work(call: &mut Call) -> Result<Output, Error> {
    let (options, subject, seed) = (call.take()?, call.subject()?, call.seed()?);
    watched(&subject, options, seed, &mut call.progress()).map(Output::Evaluation)
}

/// Terminal utility on fresh paths.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// Its mean over the paths.
    pub mean: f64,
    /// Its standard deviation.
    pub std: f64,
    /// Its median.
    pub median: f64,
    /// The standard error of `mean`.
    pub standard_error: f64,
    /// Its mean by the equation.
    pub exact: f64,
    /// Says so if the two means disagree, or the solver missed its usual accuracy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<String>,
}

/// Simulates a run's learned policy or a scenario's optimal one. Without a seed, the scenario's is used.
///
/// ```
/// let scenario = entrofolio::Scenario::preset("black-scholes")?;
/// let utility = entrofolio::evaluate(&scenario, entrofolio::Mode::Mean, 2000, None)?;
/// assert!((utility.mean - utility.exact).abs() < 4.0 * utility.standard_error);
/// # Ok::<(), entrofolio::Error>(())
/// ```
///
/// # Errors
/// If there are no paths or too many, or the utility is not finite.
pub fn evaluate(
    subject: impl Into<Subject>,
    mode: Mode,
    paths: usize,
    seed: Option<u64>,
) -> Result<Evaluation, Error> {
    watched(&subject.into(), EvaluateOptions { mode, paths }, seed, &mut unwatched)
}

fn watched(
    subject: &Subject,
    EvaluateOptions { mode, paths }: EvaluateOptions,
    seed: Option<u64>,
    progress: Progress,
) -> Result<Evaluation, Error> {
    let scenario = &subject.scenario;
    let seed = seed.unwrap_or(scenario.training.seed);
    // With trading costs no holding is random, so the modes agree.
    let evaluate::Evaluation { summary, exact, warning } = match scenario.trading {
        Some(_) => trading::evaluate(subject, paths, seed, progress)?,
        None => evaluate::evaluate(
            scenario,
            &*subject.portfolio_policy()?,
            mode,
            paths,
            seed,
            progress,
        )?,
    };
    let Summary { mean, std, median, standard_error } = summary;
    Ok(Evaluation { mean, std, median, standard_error, exact, warning })
}

impl Evaluation {
    /// The 95% confidence interval for the mean.
    pub(crate) fn interval(&self) -> [f64; 2] {
        let Self { mean, std, median, standard_error, .. } = *self;
        Summary { mean, std, median, standard_error }.interval()
    }
}
