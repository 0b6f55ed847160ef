//! The `general` learner's policy: s, q and w on a piecewise linear basis in (τ, y).

use super::{Investor, Policy};
use crate::numerics::interpolate::Window;
use serde::{Deserialize, Serialize};

/// Coefficients on the nodes `states` and `times`. Beyond the states seen the nearest one holds,
/// except that a variance that was rising goes on rising, so the policy errs towards caution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Basis {
    pub states: Vec<f64>,
    /// Times to go, from 0 to the horizon.
    pub times: Vec<f64>,
    /// The estimate of μ − r at each state: the myopic part of s.
    pub excess: Vec<f64>,
    /// The estimate of σ² at each state, so q = η·variance.
    pub variance: Vec<f64>,
    /// `hedging[time][state]`: the rest of s, (1−η)·ρδσ·w_y.
    pub hedging: Vec<Vec<f64>>,
    /// `w[time][state]`: the critic.
    pub w: Vec<Vec<f64>>,
    /// How many spline functions the data chose for the excess return.
    pub size: usize,
}

impl Basis {
    /// Before any data: no premium, and unit variance.
    pub fn neutral() -> Self {
        let zero = vec![0.0];
        let table = vec![zero.clone()];
        let (states, times, excess) = (zero.clone(), zero.clone(), zero);
        Self {
            states,
            times,
            excess,
            variance: vec![1.0],
            hedging: table.clone(),
            w: table,
            size: 0,
        }
    }

    /// Whether the tables fit their nodes, as a file's may not.
    pub fn is_consistent(&self) -> bool {
        let rises = |nodes: &[f64]| !nodes.is_empty() && nodes.is_sorted_by(|a, b| a < b);
        let fits = |row: &Vec<f64>| row.len() == self.states.len();
        let fills =
            |table: &Vec<Vec<f64>>| table.len() == self.times.len() && table.iter().all(fits);
        [&self.states, &self.times].into_iter().all(|nodes| rises(nodes))
            && [&self.excess, &self.variance].into_iter().all(fits)
            && [&self.hedging, &self.w].into_iter().all(fills)
            && self.variance.iter().all(|&variance| variance > 0.0)
    }

    /// The myopic and the hedging part of s, and σ².
    pub fn parts(&self, tau: f64, y: f64) -> [f64; 3] {
        let near = Window::<2>::new(&self.states, y);
        let at = |row: &[f64]| near.apply(|state| row[state]);
        let hedging = Window::<2>::new(&self.times, tau).apply(|time| at(&self.hedging[time]));
        let last = self.states.len() - 1;
        let rise = |edge: usize, inner: usize| {
            let cells_beyond = (y - self.states[edge]) / (self.states[edge] - self.states[inner]);
            let rise = self.variance[edge] - self.variance[inner];
            if cells_beyond > 0.0 && rise > 0.0 { cells_beyond * rise } else { 0.0 }
        };
        let beyond = rise(0, last.min(1)) + rise(last, last.saturating_sub(1));
        [at(&self.excess), hedging, at(&self.variance) + beyond]
    }

    pub fn policy(self, investor: Investor) -> impl Policy {
        move |tau: f64, y: f64| {
            let [excess, hedging, variance] = self.parts(tau, y);
            investor.respond(excess + hedging, investor.risk_aversion * variance)
        }
    }
}
