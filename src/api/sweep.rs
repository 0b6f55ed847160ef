//! The optimum as one parameter changes.

use super::job::{Call, Input, Job};
use super::output::Output;
use crate::error::Error;
use crate::experiment::sweep::MOST_POINTS;
use crate::experiment::{parallel, sweep};
use crate::progress::{Progress, unwatched};
use crate::scenario::Scenario;
use serde::Serialize;
use text::options;
use text::options::{Declaration, Kind, Options};

pub const SWEEP: Job = Job {
    name: "sweep",
    summary: "Write the value and the costs of exploring and of the bounds as CSV, as a parameter changes",
    declared: &[Input::DECLARED, SweepOptions::DECLARED],
    work,
};

options! {
    struct SweepOptions {
        /// A number of the market or the investor, such as m or market.k2
        parameter: String = Declaration::new(Kind::Text, "NAME").required(),
        /// Its first value
        from: f64 = Declaration::new(Kind::Number, "X").required(),
        /// Its last value; over a factor of 100 or more, the values are spaced geometrically
        to: f64 = Declaration::new(Kind::Number, "X").required(),
        /// How many values
        points: usize = Declaration::new(Kind::Count(MOST_POINTS as u64), "N").at_least(2).default("21"),
    }
}

#[derive(Serialize)]
#[serde(transparent)]
pub struct Sweep {
    pub points: Vec<sweep::Point>,
    /// The parameter's full name.
    #[serde(skip)]
    pub path: String,
}

fn work(call: &mut Call) -> Result<Output, Error> {
    let (SweepOptions { parameter, from, to, points }, scenario) =
        (call.take()?, call.subject()?.scenario);
    let points = watched(&scenario, &parameter, [from, to], points, &mut call.progress())?;
    Ok(Output::Sweep(Sweep { points, path: scenario.swept(&parameter)?.path }))
}

/// Solves at `points` values of a parameter, from the first of `ends` to the second, on all cores.
/// Over a factor of 100 or more, the values are spaced geometrically.
///
/// ```
/// let scenario = entrofolio::Scenario::preset("black-scholes")?;
/// let points = entrofolio::sweep(&scenario, "mu", [0.05, 0.1], 2)?;
/// assert!(points[0].w < points[1].w);
/// # Ok::<(), entrofolio::Error>(())
/// ```
///
/// # Errors
/// If there is no such parameter, or an end is out of its range. A failed point has a note instead.
pub fn sweep(
    scenario: &Scenario,
    parameter: &str,
    ends: [f64; 2],
    points: usize,
) -> Result<Vec<sweep::Point>, Error> {
    watched(scenario, parameter, ends, points, &mut unwatched)
}

fn watched(
    scenario: &Scenario,
    parameter: &str,
    ends: [f64; 2],
    points: usize,
    progress: Progress,
) -> Result<Vec<sweep::Point>, Error> {
    let values = sweep::values(scenario, parameter, ends, points)?;
    let solve = |&at: &f64, progress: Progress| {
        progress(0.0)?;
        Ok(sweep::point(scenario, parameter, at, Default::default()))
    };
    parallel::watched(&values, solve, progress).into_iter().collect()
}
