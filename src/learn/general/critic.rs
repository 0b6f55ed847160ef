//! Solves the HJB equation (3.5) in the estimated market, for its value and its optimal policy.
//!
//! The hedge follows from how the value varies with the state, so a Sharpe ratio that is shrunk
//! flat gives none. It is also a product of several estimates, which a fluke inflates together, so
//! it fades in with the years.

use super::estimate::{AssetEstimate, Estimate};
use crate::numerics::matrix::Matrix;
use crate::numerics::parabolic::{Boundary, Scheme, Surface, graded_times};
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::{Hamiltonian, Investor, LocalMoments, TabulatedPolicy};
use std::sync::Arc;

const TIME_STEPS: usize = 16;

/// `[time][node]`
pub type Tabulation = Vec<Vec<f64>>;

/// Solves the HJB equation on an estimate's nodes, for one investor.
pub struct Critic<'a> {
    pub estimate: &'a Estimate,
    pub investor: &'a Investor,
    pub constraints: &'a Arc<Constraints>,
    /// The assets' correlation matrix, unless the market is one stock.
    correlation: Option<Arc<Matrix>>,
    pub times: Vec<f64>,
}

impl<'a> Critic<'a> {
    pub fn new(
        estimate: &'a Estimate,
        investor: &'a Investor,
        constraints: &'a Arc<Constraints>,
        correlation: Option<Arc<Matrix>>,
    ) -> Self {
        let (nodes, locals) = (&estimate.nodes, &estimate.assets[0].locals);
        let last = nodes.len() - 1;
        let reversion = (locals[0].drift - locals[last].drift) / (nodes[last] - nodes[0]);
        let times = graded_times(investor.horizon, reversion.max(0.0), TIME_STEPS);
        Self { estimate, investor, constraints, correlation, times }
    }

    /// Each asset's part of the policy that is best in the estimated market.
    pub fn policy(&self) -> Vec<TabulatedPolicy> {
        let Estimate { nodes, assets, range, .. } = self.estimate;
        // Estimates too rough to have a finite value leave the policy myopic until more data come.
        let value =
            self.value(&assets.iter().map(|asset| asset.locals.clone()).collect::<Vec<_>>());
        let zero = vec![vec![0.0; nodes.len()]; self.times.len()];
        let trusted = self.estimate.hedge_share();
        let table = |AssetEstimate { locals, size, .. }: &AssetEstimate| {
            let mut hedging =
                value.as_ref().map_or_else(|| zero.clone(), |value| self.hedging(value, locals));
            hedging.iter_mut().flatten().for_each(|hedge| *hedge *= trusted);
            TabulatedPolicy {
                states: nodes.clone(),
                times: self.times.clone(),
                excess: locals.iter().map(|local| local.excess).collect(),
                variance: locals.iter().map(|local| local.variance).collect(),
                hedging,
                w: value.as_ref().map_or(&zero, |value| &value.values).clone(),
                size: size.ceil() as usize,
                reach: Some(*range).filter(|&range| range > 0.0),
                band: None,
                no_trade: None,
            }
        };
        assets.iter().map(table).collect()
    }

    /// The optimal w in the market whose moments are `locals[asset][node]`; `None` if it is not finite.
    pub fn value(&self, locals: &[Vec<LocalMoments>]) -> Option<Surface> {
        let nodes = &self.estimate.nodes;
        let locals: Vec<_> =
            locals.iter().map(|own| held_beyond(self.estimate.measured, own)).collect();
        let at_node = |node: usize| {
            Hamiltonian::new(
                locals.iter().map(|asset| asset[node]),
                *self.investor,
                self.constraints,
                self.correlation.as_ref(),
            )
        };
        let mut hamiltonians: Vec<_> = (0..nodes.len()).map(at_node).collect();
        let transport = |(node, local): (usize, &LocalMoments)| {
            let tilt =
                Hamiltonian::maximum_at(&mut hamiltonians, node, 0.0).derivative - local.drift;
            local.factor().transport(tilt)
        };
        let transport: Vec<_> = locals[0].iter().enumerate().map(transport).collect();
        Scheme::new(nodes.to_vec(), [Boundary::Artificial; 2], &transport, self.times.clone())
            .integrate(&mut |site, slope| hamiltonians[site.node].maximum(slope))
    }

    /// The hedging term (1−η)·ρδσ·w_y of the asset with these moments.
    pub fn hedging(&self, value: &Surface, locals: &[LocalMoments]) -> Tabulation {
        let at_time = |time| {
            let hedge = |(node, local): (usize, &LocalMoments)| {
                self.investor.power() * local.covariance * value.slope_on_grid(time, node)
            };
            locals.iter().enumerate().map(hedge).collect()
        };
        (0..self.times.len()).map(at_time).collect()
    }
}

/// Holds the premium and the variances constant beyond the outer groups. An extrapolated premium would
/// feed on itself through the hedge, and spoil it even where data are plenty.
fn held_beyond([first, last]: [usize; 2], locals: &[LocalMoments]) -> Vec<LocalMoments> {
    let held = |(node, own): (usize, &LocalMoments)| LocalMoments {
        rate: own.rate,
        drift: own.drift,
        ..locals[node.clamp(first, last)]
    };
    locals.iter().enumerate().map(held).collect()
}
