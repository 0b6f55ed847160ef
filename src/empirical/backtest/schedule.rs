//! When the test begins, and when the strategies are fitted again and may trade.
//!
//! Years and rows count from the first date, never from the last, so later rows move no refit.

use super::BacktestOptions;
use super::calendar::Period;
use super::weights::rows_known;
use super::yours::Yours;
use crate::empirical::calibration::fewest_steps;
use crate::empirical::{Dataset, Past, Record, Stamp};
use crate::error::{Error, Result};
use crate::policy::rebalancing::Rebalancing;
use price_files::Weights;
use std::ops::Range;
use text::{exact, grouped, rounded};

const USUAL_WARM_UP: f64 = 10.0;
/// The least that is tested.
const FEWEST_YEARS: f64 = 1.0;
const FEWEST_TESTED: usize = 24;
/// A longer history has surely been misread, and each of its years would be a refit.
const MOST_YEARS: f64 = 2000.0;
/// A time that is a whole year but for rounding counts as one.
pub const ROUNDING: f64 = 1e-9;

/// How often something is done.
#[derive(Clone, Copy)]
pub enum Every<'a> {
    Rows(usize),
    Period(Period),
    /// Whenever a row of these takes effect.
    Weights(&'a Weights),
}

impl Every<'_> {
    /// For each of `closes` but the last, whether it is due. The first always is.
    pub fn closes(self, closes: &[Stamp]) -> Vec<bool> {
        let is_due = |at: usize| match self {
            Self::Rows(every) => Rebalancing { every, ..Rebalancing::default() }.is_due(at),
            Self::Period(period) => period.ends_at(closes[at], closes[at + 1]),
            Self::Weights(weights) => {
                rows_known(weights, closes[at]) > rows_known(weights, closes[at - 1])
            }
        };
        (0..closes.len() - 1).map(|at| at == 0 || is_due(at)).collect()
    }
}

pub struct Schedule<'a> {
    /// In years.
    pub warm_up: f64,
    pub window: Option<usize>,
    /// `None` for each anniversary.
    pub refits: Option<Every<'a>>,
    pub trades: Every<'a>,
    /// For each tested step, whether a strategy may trade as it begins.
    pub due: Vec<bool>,
    /// The steps from each refit to the next.
    pub periods: Vec<Range<usize>>,
}

impl<'a> Schedule<'a> {
    pub fn new(
        data: &Dataset,
        record: &Record,
        options: &BacktestOptions,
        yours: Option<&'a Yours>,
    ) -> Result<Self> {
        let (past, window) = (record.whole(), options.window);
        let (count, times) = (past.steps.len(), past.times);
        if let Some(window) = window {
            data.require_rows(window, "window", "Lengthen the window, or name fewer assets.")?;
        }
        let fewest =
            fewest_steps(past.source).max(data.names.len() + 1).min(window.unwrap_or(usize::MAX));
        check_length(past, fewest)?;
        let (field, warm_up) = match (options.warm_up, window) {
            (Some(years), _) => ("warm_up", years),
            (None, Some(rows)) if rows.saturating_add(FEWEST_TESTED) > count => {
                let message = format!(
                    "there is too little data: a test needs {FEWEST_TESTED} returns after the window, and there are {count} in all. Use a longer history or a shorter window."
                );
                return Err(Error::input("window", message));
            }
            (None, Some(rows)) => ("window", times[rows]),
            (None, None) => {
                let half = (0.5 * past.years() + ROUNDING).floor();
                ("warm_up", half.min(USUAL_WARM_UP).max((times[fewest] - ROUNDING).ceil()))
            }
        };
        let year = |time: &f64| (time - warm_up + ROUNDING).floor();
        let first = times.partition_point(|time| year(time) < 0.0);
        if first < fewest {
            let years = (times[fewest] * 100.0).ceil() / 100.0;
            let message =
                format!("the first fit needs {fewest} returns. Use at least {years} years.");
            return Err(Error::input(field, message));
        }
        check_tested(past, [fewest, first], warm_up, field)?;
        let closes = &data.history.dates[first..];
        let refits =
            options.refit_every.map(Every::Rows).or(options.refit_period.map(Every::Period));
        let lengths: Vec<_> = match refits {
            Some(every) => every.closes(closes).chunk_by(|_, due| !due).map(<[_]>::len).collect(),
            None => {
                times[first..count].chunk_by(|a, b| year(a) == year(b)).map(<[_]>::len).collect()
            }
        };
        let mut end = first;
        let periods = lengths.into_iter().map(|length| {
            end += length;
            end - length..end
        });
        let trades = trades(options, yours)?;
        Ok(Self {
            warm_up,
            window,
            refits,
            trades,
            due: trades.closes(closes),
            periods: periods.collect(),
        })
    }

    /// The first step that is tested.
    pub fn first(&self) -> usize {
        self.periods[0].start
    }

    /// The steps that a refit before this one may use.
    pub fn past(&self, step: usize) -> Range<usize> {
        self.window.map_or(0, |rows| step.saturating_sub(rows))..step
    }

    pub fn rebalances(&self, step: usize) -> bool {
        self.due[step - self.first()]
    }
}

fn trades<'a>(options: &BacktestOptions, yours: Option<&'a Yours>) -> Result<Every<'a>> {
    match (options.rebalance_on_weights, yours, options.rebalance_period) {
        (true, Some(Yours::Weights(weights)), _) => Ok(Every::Weights(weights)),
        (true, ..) => Err(Error::input(
            "rebalance_every",
            "there are no dated weights to follow. Give them with --weights, or use week, month, quarter, year or a number of rows.",
        )),
        (false, _, Some(period)) => Ok(Every::Period(period)),
        (false, _, None) => Ok(Every::Rows(options.rebalance_every.unwrap_or(1))),
    }
}

/// Refuses a history that no warm-up could make do. The first fit takes `fewest` returns.
fn check_length(past: Past, fewest: usize) -> Result<()> {
    let (count, span) = (past.steps.len(), past.years());
    if span > MOST_YEARS {
        let message = format!("A test covers at most {MOST_YEARS} years. Use a shorter history.");
        return Err(Error::input("", message));
    }
    if count >= fewest + FEWEST_TESTED && past.times[fewest] + FEWEST_YEARS <= span + ROUNDING {
        return Ok(());
    }
    let spacing = span / count as f64;
    let fitted = past.times.get(fewest).copied().unwrap_or(spacing * fewest as f64);
    let tested = FEWEST_YEARS.max(spacing * FEWEST_TESTED as f64);
    let [needed, span] = told_apart([fitted + tested, span]);
    let message = format!(
        "There is too little data: a test needs at least {} returns and {needed} years of such rows, and this history has {} over {span} years. The first fit takes {fewest} returns, and then a year and {FEWEST_TESTED} returns are tested. Use a longer history: it takes decades to tell strategies apart.",
        fewest + FEWEST_TESTED,
        grouped(count as u64),
    );
    Err(Error::input("", message))
}

/// Refuses a warm-up, of `first` steps, that leaves too little to test. `field` is what set it.
fn check_tested(past: Past, [fewest, first]: [usize; 2], warm_up: f64, field: &str) -> Result<()> {
    let (count, span) = (past.steps.len(), past.years());
    if first + FEWEST_TESTED <= count && warm_up + FEWEST_YEARS <= span + ROUNDING {
        return Ok(());
    }
    let tested = FEWEST_YEARS.max(span - past.times[count - FEWEST_TESTED]);
    let (shortest, longest) = (past.times[fewest], span - tested);
    let remedy = match field {
        "window" => "a shorter window".into(),
        _ => format!("a warm-up of at most {} years", round_down_within(longest, shortest)),
    };
    let [needed, span] = told_apart([warm_up + tested, span]);
    let message = format!(
        "there is too little data: a test after this warm-up needs {needed} years in all, and there are {span}. Use a longer history, or {remedy}."
    );
    Err(Error::input(field, message))
}

/// `high`, rounded down to two decimals, or to as many more as keep it from going below `low`.
fn round_down_within(high: f64, low: f64) -> String {
    let to = |decimals| (high * 10_f64.powi(decimals)).floor() / 10_f64.powi(decimals);
    exact((2..10).map(to).find(|&rounded| rounded >= low).unwrap_or(high))
}

/// Two numbers to three digits, or to as many more as show that they differ.
fn told_apart(numbers: [f64; 2]) -> [String; 2] {
    let to = |digits: usize| numbers.map(|number| rounded(number, digits));
    let differ = |[one, other]: &[String; 2]| text::float(one) != text::float(other);
    (3..17).map(to).find(differ).unwrap_or_else(|| to(17))
}
