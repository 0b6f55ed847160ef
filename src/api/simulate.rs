//! Paths of the market, for a user's own learner.

use super::job::{Call, Input, Job, Seed};
use super::output::Output;
use crate::error::Error;
use crate::experiment::paths;
use crate::scenario::Scenario;
use text::options::{Declaration, Kind, Options};
use text::{grouped, options};

/// The most that a caller who cannot stream gets at once.
const MOST_ROWS: u64 = 5_000_000;

pub const SIMULATE: Job = Job {
    name: "simulate",
    summary: "Stream paths of the market as CSV, for your own learner",
    declared: &[Input::DECLARED, SimulateOptions::DECLARED, Seed::DECLARED],
    work,
};

options! {
    struct SimulateOptions {
        /// How many paths; a larger number begins with the same ones
        paths: u64 = Declaration::new(Kind::Count(u64::MAX), "N").at_least(1).default("1"),
    }
}

/// Paths that are drawn as they are taken.
pub struct Paths {
    stream: paths::Paths,
    has_assets: bool,
    left: u64,
    rows_each: u64,
}

#[derive(serde::Serialize)]
#[serde(untagged)]
pub enum AnyPath {
    Stock(paths::Path),
    Assets(paths::PortfolioPath),
}

fn work(call: &mut Call) -> Result<Output, Error> {
    let (SimulateOptions { paths }, scenario) = (call.take()?, call.subject()?.scenario);
    let stream =
        paths::simulate_portfolios(&scenario, call.seed()?.unwrap_or(scenario.training.seed));
    let rows_each = (scenario.training.steps as u64 + 1) * scenario.asset_names().len() as u64;
    Ok(Output::Stream(
        Paths { stream, has_assets: scenario.assets().is_some(), left: paths, rows_each }.into(),
    ))
}

impl Iterator for Paths {
    type Item = Result<AnyPath, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let path = self.stream.next()?;
        Some(path.map(|path| {
            if self.has_assets {
                AnyPath::Assets(path)
            } else {
                AnyPath::Stock(path.of_first_asset())
            }
        }))
    }
}

impl Paths {
    pub(super) fn in_memory(self) -> Result<Vec<AnyPath>, Error> {
        let most = (MOST_ROWS / self.rows_each).max(1);
        if self.left > most {
            let most = grouped(most);
            let remedy = format!("Use 1 to {most}, and call again with another seed for more.");
            return Err(Error::input("paths", format!("{} is not allowed. {remedy}", self.left)));
        }
        self.collect()
    }
}

/// Endless paths of the market, in constant memory. Without a seed, the scenario's is used. A path
/// is an error if its price leaves the range of numbers, or the market has several assets.
///
/// ```
/// for path in entrofolio::simulate(&entrofolio::Scenario::preset("heston")?, Some(7)).take(3) {
///     assert_eq!(path?.price.len(), 253);
/// }
/// # Ok::<(), entrofolio::Error>(())
/// ```
pub fn simulate(
    scenario: &Scenario,
    seed: Option<u64>,
) -> impl Iterator<Item = Result<paths::Path, Error>> + use<> {
    paths::simulate(scenario, seed.unwrap_or(scenario.training.seed))
}

/// [`simulate`](crate::simulate) for any number of assets.
pub fn simulate_portfolios(
    scenario: &Scenario,
    seed: Option<u64>,
) -> impl Iterator<Item = Result<paths::PortfolioPath, Error>> + use<> {
    paths::simulate_portfolios(scenario, seed.unwrap_or(scenario.training.seed))
}
