//! The walk itself: the one place that decides what a strategy is shown.

use super::schedule::{ROUNDING, Schedule};
use super::strategies::{Contest, Known, Strategy, constant};
use crate::error::{Error, Result};
use crate::experiment::{Progress, in_parallel};
use crate::history::fit::Forecast;
use crate::history::{History, Record};
use std::ops::Range;

/// Years are fitted this many at a time, between reports of progress.
const TOGETHER: usize = if cfg!(target_arch = "wasm32") { 1 } else { 16 };

/// What one strategy held.
#[derive(Clone, Debug)]
pub struct Walk {
    pub name: &'static str,
    pub holdings: Vec<f64>,
    /// The refits at which it had no rule of its own.
    pub lapses: usize,
}

pub fn walk(
    history: &History,
    record: &Record,
    contest: &Contest,
    schedule: &Schedule,
    progress: Progress,
) -> Result<Vec<Walk>> {
    let strategies = contest.strategies();
    let empty = |strategy: &Strategy| Walk { name: strategy.name, holdings: Vec::new(), lapses: 0 };
    let (mut walks, mut done): (Vec<_>, _) = (strategies.iter().map(empty).collect(), 0);
    for years in schedule.years.chunks(TOGETHER) {
        for year in in_parallel(years, |steps| one_year(history, record, contest, steps.clone())) {
            for (walk, part) in walks.iter_mut().zip(year?) {
                walk.holdings.extend(part.holdings);
                walk.lapses += part.lapses;
            }
        }
        done += years.len();
        progress(done as f64 / schedule.years.len() as f64);
    }
    Ok(walks)
}

fn one_year(
    history: &History,
    record: &Record,
    contest: &Contest,
    steps: Range<usize>,
) -> Result<Vec<Walk>> {
    let (past, investor) = (record.before(steps.start), contest.investor());
    let forecast = Forecast::new(past).map_err(|error| {
        let date = history.dates[steps.start];
        Error::input(
            "warm_up",
            format!("the rows up to {date} cannot be fitted. {error} Or lengthen the warm-up."),
        )
    })?;
    let known = Known { contest, past, forecast };
    let follow = |strategy: Strategy| {
        let own = (strategy.refit)(&known);
        let (lapses, rule) = (usize::from(own.is_none()), own.unwrap_or_else(|| constant(&known)));
        let hold = |step: usize| {
            let now = record.before(step);
            // Horizons follow one another from the first date.
            let time = ((now.years() + ROUNDING) % investor.horizon - ROUNDING).max(0.0);
            let holding =
                rule(investor.horizon - time, now.latest()).clamp(investor.lower, investor.upper);
            Some(holding)
                .filter(|holding| holding.is_finite())
                .ok_or_else(|| no_holding(strategy.name, history, step))
        };
        Ok(Walk {
            name: strategy.name,
            holdings: steps.clone().map(hold).collect::<Result<_>>()?,
            lapses,
        })
    };
    contest.strategies().into_iter().map(follow).collect()
}

fn no_holding(strategy: &str, history: &History, step: usize) -> Error {
    let date = history.dates[step];
    if strategy == "yours" {
        let remedy =
            "Unless the factor is simulated, y is the logarithm of a volatility, often below 0.";
        return Error::input("holding", format!("the formula is not a number at {date}. {remedy}"));
    }
    Error::computation(format!(
        "The strategy {strategy} has no finite holding at {date}. Set both bounds."
    ))
}
