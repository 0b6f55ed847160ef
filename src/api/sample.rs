//! Draws from a policy.

use super::job::{Call, Input, Job, SIZE, Seed};
use super::output::Output;
use crate::error::Error;
use crate::experiment::sample::{
    PortfolioSample, Sample, SamplePoint, sample_with_held, without_held,
};
use crate::experiment::{self, Subject};
use text::options;
use text::options::{Declaration, Kind, Options};

pub const SAMPLE: Job = Job {
    name: "sample",
    summary: "Draw holdings from a run's learned policy, or a scenario's optimal one",
    declared: &[Input::DECLARED, SampleOptions::DECLARED, Seed::DECLARED],
    work,
};

options! {
    struct SampleOptions {
        /// Times, each with a value of the factor and, with trading costs, perhaps the holding before the trade
        at: Vec<SamplePoint> = Declaration::new(Kind::Points, "T,Y[,HELD]").required(),
        /// Draws at each point
        count: usize = Declaration::new(SIZE, "N").default("10"),
    }
}

fn work(call: &mut Call) -> Result<Output, Error> {
    let SampleOptions { at, count } = call.take()?;
    let (subject, seed) = (call.subject()?, call.seed()?);
    let seed = seed.unwrap_or(subject.scenario.training.seed);
    match subject.scenario.assets() {
        Some(_) => sample_portfolios(subject, &without_held(&at)?, count, Some(seed))
            .map(Output::PortfolioSamples),
        None => sample_with_held(&subject, &at, count, seed).map(Output::Samples),
    }
}

/// Draws `count` holdings at each `[t, y]`, from a run's learned policy or a scenario's optimal one.
/// Without a seed, the scenario's is used.
///
/// ```
/// let run = entrofolio::train(&entrofolio::Scenario::from_json("{training: {episodes: 20}}")?)?;
/// let saved = serde_json::to_vec(&run)?;
/// let opened = entrofolio::Subject::read(&saved)?;
/// let [before, after] = [run.into(), opened].map(|one| entrofolio::sample(one, &[[0.0, 0.5]], 3, None));
/// assert_eq!(before?[0].draws, after?[0].draws);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If a point lies outside the horizon or the factor's range, there are too many draws, or the
/// market has several assets.
pub fn sample(
    subject: impl Into<Subject>,
    at: &[[f64; 2]],
    count: usize,
    seed: Option<u64>,
) -> Result<Vec<Sample>, Error> {
    let subject = subject.into();
    experiment::sample::sample(&subject, at, count, seed.unwrap_or(subject.scenario.training.seed))
}

/// [`sample`](crate::sample) for any number of assets.
///
/// # Errors
/// If a point lies outside the horizon or the factor's range, or there are too many draws.
pub fn sample_portfolios(
    subject: impl Into<Subject>,
    at: &[[f64; 2]],
    count: usize,
    seed: Option<u64>,
) -> Result<Vec<PortfolioSample>, Error> {
    let subject = subject.into();
    experiment::sample::sample_portfolios(
        &subject,
        at,
        count,
        seed.unwrap_or(subject.scenario.training.seed),
    )
}
