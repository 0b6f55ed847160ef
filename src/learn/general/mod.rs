//! A model-based learner: it estimates the market by nonparametric regression, and holds what is
//! optimal in that estimate. It sees only the factor and the returns of the assets and of cash.
//!
//! A small investor does not move the price, so one return tells what every action would have
//! earned. The learner assumes only that the same state has the same law at every time.
//!
//! 1. [`cells`] keeps running sums of the transitions by state, which [`groups`] turns into moments.
//! 2. [`estimate`] draws the market's drifts and variances through those. Each curve is an average
//!    ([`smoother`]) of nested functions ([`spline`], [`design`]), shrunk as far as the data allow ([`prior`]).
//!    Several assets have a [`correlation`] too, and their [`premia`] are shrunk together.
//! 3. [`critic`] finds the value w of that market, whose slope gives the hedging demand.
//! 4. [`band`] says how far the optimal policy may be from the result.

pub mod agent;
mod band;
mod cells;
mod correlation;
mod critic;
mod design;
mod estimate;
mod groups;
mod kernels;
mod premia;
mod prior;
mod smoother;
mod spline;
#[cfg(test)]
mod tests;

pub use cells::Transition;

use super::{Learned, MarketEstimate, Observed};
use crate::numerics::matrix::Matrix;
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::{Investor, LocalMoments, TabulatedPolicy, TabulatedPortfolio};
use cells::{CELLS, Cells};
use correlation::Products;
use critic::Critic;
use estimate::Estimate;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct General {
    investor: Investor,
    constraints: Arc<Constraints>,
    is_multi_asset: bool,
    /// The interest rate r, unless the return of cash is observed.
    rate: f64,
    /// Δt, in years.
    step_length: f64,
    /// The running sums of each asset, all on the same cells. Empty before any data.
    cells: Vec<Cells>,
    products: Products,
}

impl General {
    /// Makes a learner that has seen no data. `is_multi_asset` is as in [`Known`](super::Known).
    pub fn new(
        investor: Investor,
        constraints: Arc<Constraints>,
        is_multi_asset: bool,
        rate: f64,
        step_length: f64,
    ) -> Self {
        let products = Products::new(constraints.size(), if is_multi_asset { CELLS } else { 0 });
        Self {
            investor,
            constraints,
            is_multi_asset,
            rate,
            step_length,
            cells: Vec::new(),
            products,
        }
    }

    /// Changes Δt. The mean step of a history is known only as more of it is read.
    pub fn set_step(&mut self, step_length: f64) {
        self.step_length = step_length;
    }

    pub fn observe(&mut self, observed: Observed) {
        self.lay_out_cells(cells::states(observed));
        let by_asset = observed.growth.chunks(observed.state.len() - 1);
        for (cells, growth) in self.cells.iter_mut().zip(by_asset.clone()) {
            cells.add_block(Observed { growth, ..observed });
        }
        if self.products.wants_more() {
            let mut returns = Vec::new();
            for (step, states) in observed.state[..observed.state.len() - 1].iter().enumerate() {
                for (path, &state) in states.0[..observed.paths].iter().enumerate() {
                    returns.clear();
                    returns.extend(by_asset.clone().map(|growth| f64::from(growth[step].0[path])));
                    self.products.add(self.cells[0].cell_of(state), &returns);
                }
            }
        }
    }

    /// Adds the steps of one path. With several assets, each step has one transition an asset.
    pub fn observe_history(&mut self, transitions: &[Transition]) {
        for step in transitions.chunks(self.assets()) {
            self.lay_out_cells(transitions.iter().flat_map(|step| [step.state, step.next_state]));
            self.cells.iter_mut().zip(step).for_each(|(cells, transition)| cells.add(transition));
            if self.products.wants_more() {
                let returns: Vec<f64> = step.iter().map(|transition| transition.growth).collect();
                self.products.add(self.cells[0].cell_of(step[0].state as f32), &returns);
            }
        }
    }

    /// The policy that all the data so far imply; `None` if they are not finite.
    pub fn fit(&self) -> Option<Learned> {
        self.tables(false).map(|tables| Learned::from_tables(tables, self.is_multi_asset))
    }

    /// The same policy with its 90% band, which costs several fits more.
    pub fn fit_with_band(&self) -> Option<Learned> {
        self.tables(true).map(|tables| Learned::from_tables(tables, self.is_multi_asset))
    }

    /// The first asset's market, as all the data so far imply it; `None` if they are not finite.
    pub fn market(&self) -> Option<MarketEstimate> {
        if self.cells.is_empty() {
            return Some(MarketEstimate::without_data(self.rate));
        }
        let estimate = self.estimate(self.products.correlation())?;
        // A planner hedges in proportion to the covariance, so that is what fades in with the years.
        let faded = |local: &LocalMoments| LocalMoments {
            covariance: estimate.hedge_share() * local.covariance,
            ..*local
        };
        let moments = estimate.assets[0].locals.iter().map(faded).collect();
        let Estimate { nodes: states, centre, spread, .. } = estimate;
        Some(MarketEstimate { states, moments, centre, spread })
    }

    fn estimate(&self, correlation: Matrix) -> Option<Estimate> {
        let groups = self.cells.iter().map(|cells| groups::of(cells, self.step_length));
        let groups = groups.collect::<Option<_>>()?;
        Estimate::new(groups, correlation, self.cells[0].seen, self.rate, self.step_length)
    }

    fn tables(&self, with_band: bool) -> Option<TabulatedPortfolio> {
        let correlation = self.products.correlation();
        let portfolio = |assets| TabulatedPortfolio {
            assets,
            correlation: correlation.rows().map(Vec::from).collect(),
        };
        if self.cells.is_empty() {
            let band = with_band.then(band::without_data);
            return Some(portfolio(vec![
                TabulatedPolicy { band, ..TabulatedPolicy::neutral() };
                self.assets()
            ]));
        }
        let estimate = self.estimate(correlation.clone())?;
        let correlation = self.is_multi_asset.then(|| estimate.correlation.clone().into());
        let critic = Critic::new(&estimate, &self.investor, &self.constraints, correlation);
        let mut tables = Some(critic.policy())
            .filter(|tables| tables.iter().all(TabulatedPolicy::is_consistent))?;
        let bands = if with_band { band::around(&tables, &critic) } else { Vec::new() };
        for (table, band) in tables.iter_mut().zip(bands) {
            table.band = Some(band);
            // A band that overflows must not cost the policy.
            if !table.is_consistent() {
                table.band = None;
            }
        }
        Some(portfolio(tables))
    }

    fn assets(&self) -> usize {
        self.constraints.size()
    }

    /// Lays out the cells on the first call, finest where `states` lie.
    fn lay_out_cells(&mut self, states: impl Iterator<Item = f64> + Clone) {
        if self.cells.is_empty() {
            self.cells = vec![Cells::around(states, self.rate * self.step_length); self.assets()];
        }
    }
}
