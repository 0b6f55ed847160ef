//! A policy's w on every date, before that date's trade, as a function of y and the holding.

use super::TradingProblem;
use super::between_dates::Sheet;
use crate::error::{Error, Result};
use crate::numerics::interpolate::Window;

/// The most numbers that are kept, which take 400 MB.
const MOST_NUMBERS: usize = 100_000_000;

#[derive(Clone)]
pub struct TradingValues {
    problem: TradingProblem,
    states: Vec<f64>,
    holdings: Vec<f64>,
    /// For each date, what is added to the w of its utilities.
    offsets: Vec<f64>,
    /// By date, then state, then holding.
    utilities: Vec<f32>,
}

impl TradingValues {
    pub(super) fn new(problem: &TradingProblem, states: &[f64], holdings: &[f64]) -> Result<Self> {
        let count = problem.dates.saturating_mul(states.len() * holdings.len());
        if count > MOST_NUMBERS {
            let message = "there are too many trading dates to keep the value on each. Use fewer.";
            return Err(Error::input("training.steps", message));
        }
        Ok(Self {
            problem: problem.clone(),
            states: states.into(),
            holdings: holdings.into(),
            offsets: vec![0.0; problem.dates],
            utilities: vec![0.0; count],
        })
    }

    pub(super) fn record(&mut self, date: usize, before: &Sheet, offset: f64) {
        self.offsets[date] = offset;
        let rows = self.utilities.chunks_mut(self.holdings.len()).skip(date * self.states.len());
        for (kept, row) in rows.zip(0..self.states.len()) {
            kept.iter_mut().zip(before.row(row)).for_each(|(kept, &value)| *kept = value as f32);
        }
    }

    /// w on the last date that is not after `t`, and 0 at the horizon.
    pub fn at(&self, t: f64, y: f64, held: f64) -> f64 {
        if t >= self.problem.horizon {
            return 0.0;
        }
        let date = self.problem.date_at(t);
        let (rows, columns) =
            (Window::<4>::new(&self.states, y), Window::<4>::new(&self.holdings, held));
        let along = |row: usize| {
            let first = (date * self.states.len() + row) * self.holdings.len();
            columns.apply(|column| self.utilities[first + column].into())
        };
        self.offsets[date] + self.problem.w_of(rows.apply(along))
    }

    /// The least and the greatest state for which it was computed.
    pub fn domain(&self) -> [f64; 2] {
        [self.states[0], self.states[self.states.len() - 1]]
    }
}
