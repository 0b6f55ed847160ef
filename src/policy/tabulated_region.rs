//! A learned no-trade region, in the small form that a run saves.

use super::NoTradeRegion;
use crate::numerics::interpolate::Window;
use serde::{Deserialize, Serialize};

/// The region settles as the horizon recedes, so each date kept is up to this much further from it than the last.
const DATE_RATIO: f64 = 1.15;
/// Edges are rounded to this many parts of wealth, which keeps files short.
const PARTS: f64 = 1e6;

/// The edges of a no-trade region. They are linear between its nodes, and constant beyond them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TabulatedRegion {
    /// Values of the factor, in rising order.
    pub states: Vec<f64>,
    /// Times to go, in rising order.
    pub times: Vec<f64>,
    /// `low[time][state]`: from below this holding it buys up to it.
    pub low: Vec<Vec<f64>>,
    /// `high[time][state]`: from above this holding it sells down to it.
    pub high: Vec<Vec<f64>>,
    /// The learner's own estimate of w at the start, after costs; `null` if it found no plan.
    pub w: Option<f64>,
}

impl TabulatedRegion {
    /// Tabulates `edges(date, y)` on some of the evenly spaced `dates`.
    pub fn new(
        states: Vec<f64>,
        horizon: f64,
        dates: usize,
        edges: &dyn Fn(usize, f64) -> [f64; 2],
    ) -> Self {
        let further = |&left: &usize| {
            (left < dates).then(|| ((left as f64 * DATE_RATIO) as usize).clamp(left + 1, dates))
        };
        let dates_left: Vec<usize> = std::iter::successors(Some(1), further).collect();
        let [low, high] = [0, 1].map(|side| {
            let edge = |date, y| (edges(date, y)[side] * PARTS).round() / PARTS;
            let row = |left: &usize| states.iter().map(|&y| edge(dates - left, y)).collect();
            dates_left.iter().map(row).collect()
        });
        let times = dates_left.iter().map(|&left| horizon * left as f64 / dates as f64).collect();
        Self { states, times, low, high, w: None }
    }

    /// The region on evenly spaced `dates`, within `bounds`. These need not be the ones that it was learned for.
    pub fn on_dates(&self, horizon: f64, dates: usize, [lower, upper]: [f64; 2]) -> NoTradeRegion {
        let mut edges = Vec::with_capacity(dates * self.states.len());
        for date in 0..dates {
            let when =
                Window::<2>::new(&self.times, horizon * (dates - date) as f64 / dates as f64);
            edges.extend((0..self.states.len()).map(|state| {
                [&self.low, &self.high]
                    .map(|table| when.apply(|time| table[time][state]).clamp(lower, upper))
            }));
        }
        NoTradeRegion::new(self.states.clone(), edges)
    }

    /// Whether the tables fit their nodes, as a file's may not.
    pub fn is_consistent(&self) -> bool {
        let rises = |nodes: &[f64]| !nodes.is_empty() && nodes.is_sorted_by(|a, b| a < b);
        let fills = |table: &[Vec<f64>]| {
            table.len() == self.times.len()
                && table.iter().all(|row| row.len() == self.states.len())
        };
        let mut edges = self.low.iter().flatten().zip(self.high.iter().flatten());
        rises(&self.states)
            && rises(&self.times)
            && fills(&self.low)
            && fills(&self.high)
            && edges.all(|(&low, &high)| [0.0, low, high, 1.0].is_sorted())
    }
}
