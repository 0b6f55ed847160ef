//! The `general` learner's policy for one asset: tables of the slope s, the variance and the value w,
//! interpolated linearly in the time to go τ and the factor y.

use super::{Investor, Policy, TabulatedRegion};
use crate::numerics::interpolate::Window;
use serde::{Deserialize, Serialize};

/// A band's ends lie this many standard errors out: the normal's 95th percentile.
pub const BAND_DEVIATIONS: f64 = 1.644_853_626_951_472;
/// Cap on the distance beyond the states seen, in multiples of their range, so that the variance cannot
/// overflow.
const FURTHEST: f64 = 1e3;

/// Estimates on the nodes `states` and `times`. Outside the states that were seen, the nearest estimate
/// holds, except that the variance is raised, so that the policy holds less where it knows nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TabulatedPolicy {
    /// The values of the factor at the nodes, rising.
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
    /// The width of the states seen. This far beyond them the variance is doubled, and it grows
    /// with the square of the distance. Runs of the first release have neither this nor a band.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reach: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub band: Option<Band>,
    /// With trading costs, the region that it plans. The rest is then its policy without costs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub no_trade: Option<TabulatedRegion>,
}

/// A 90% interval for the optimal policy's s, as `[time][state]` on the basis's nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Band {
    pub low: Vec<Vec<f64>>,
    pub high: Vec<Vec<f64>>,
}

impl TabulatedPolicy {
    /// The policy before any data: no excess return, and a variance of 1.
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
            reach: None,
            band: None,
            no_trade: None,
        }
    }

    /// Whether the tables have the sizes of their nodes and hold valid numbers, which a damaged file's may
    /// not.
    pub fn is_consistent(&self) -> bool {
        let rises = |nodes: &[f64]| !nodes.is_empty() && nodes.is_sorted_by(|a, b| a < b);
        // Without an early exit, this is vector code.
        let is_finite = |row: &[f64]| row.iter().fold(true, |so_far, x| so_far & x.is_finite());
        let fits = |row: &Vec<f64>| row.len() == self.states.len() && is_finite(row);
        let fills =
            |table: &Vec<Vec<f64>>| table.len() == self.times.len() && table.iter().all(fits);
        [&self.states, &self.times].into_iter().all(|nodes| rises(nodes))
            && [&self.excess, &self.variance].into_iter().all(fits)
            && [&self.hedging, &self.w].into_iter().all(fills)
            && self.variance.iter().all(|&variance| variance > 0.0)
            && self.no_trade.as_ref().is_none_or(TabulatedRegion::is_consistent)
            && self.reach.is_none_or(|reach| reach > 0.0)
            && self.band.iter().all(|Band { low, high }| {
                let mut edges = low.iter().flatten().zip(high.iter().flatten());
                fills(low) && fills(high) && edges.all(|(low, high)| low <= high)
            })
    }

    /// Returns the excess return, the hedging term and the variance σ² at one point. The first two add up
    /// to the slope s.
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
        let caution = 1.0 + self.reaches_beyond(y).powi(2);
        [at(&self.excess), hedging, (at(&self.variance) + beyond) * caution]
    }

    /// How far `y` lies outside the nodes, in units of `reach`.
    fn reaches_beyond(&self, y: f64) -> f64 {
        let distance = (self.states[0] - y).max(y - self.states[self.states.len() - 1]);
        self.reach.map_or(0.0, |reach| (distance / reach).clamp(0.0, FURTHEST))
    }

    /// A 90% interval for the optimal policy's mean holding.
    pub fn band_at(
        &self,
        investor: &Investor,
        bounds: [f64; 2],
        tau: f64,
        y: f64,
    ) -> Option<[f64; 2]> {
        let ([low, high], [.., variance]) = (self.slope_band(tau, y)?, self.parts(tau, y));
        let mean = |slope: f64| {
            Some(investor.respond(slope, investor.risk_aversion * variance, bounds)?.mean())
        };
        Some([mean(low)?, mean(high)?])
    }

    /// A 90% interval for the optimal policy's slope s.
    ///
    /// It widens outside the states seen. For each half of `reach` it grows by its half-width at the edge,
    /// and by as much as its centre moved between the middle state and the edge.
    pub(super) fn slope_band(&self, tau: f64, y: f64) -> Option<[f64; 2]> {
        let (band, when) = (self.band.as_ref()?, Window::<2>::new(&self.times, tau));
        // As s/σ², which is what the holding is proportional to.
        let edges_at = |y: f64| {
            let near = Window::<2>::new(&self.states, y);
            let variance = near.apply(|state| self.variance[state]);
            [&band.low, &band.high]
                .map(|table| when.apply(|time| near.apply(|state| table[time][state])) / variance)
        };
        let middle = self.states[self.states.len() / 2];
        let ([low, high], [inner_low, inner_high]) = (edges_at(y), edges_at(middle));
        let trend = low.midpoint(high) - inner_low.midpoint(inner_high);
        let widening = self.reaches_beyond(y) * (high - low + 2.0 * trend.abs());

        let [excess, hedging, variance] = self.parts(tau, y);
        let learned = excess + hedging;
        Some([
            ((low - widening) * variance).min(learned),
            ((high + widening) * variance).max(learned),
        ])
    }

    /// The investor's best holding within `bounds`, if these estimates were the truth.
    pub fn policy(self, investor: Investor, bounds: [f64; 2]) -> impl Policy {
        move |tau: f64, y: f64| {
            let [excess, hedging, variance] = self.parts(tau, y);
            investor.respond(excess + hedging, investor.risk_aversion * variance, bounds)
        }
    }
}
