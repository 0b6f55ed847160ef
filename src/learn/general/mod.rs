//! A learner that sees only the factor and the stock's return.
//!
//! A small investor does not move the price, so one return tells what every action would have
//! earned. The learner keeps the moments of its transitions by state ([`cells`]), fits them with
//! splines as rich as the data support ([`spline`]), and finds the value w whose residual then has
//! mean zero at every state ([`critic`]). The slope of w gives the hedging demand. It assumes only
//! that the same state has the same law at every time.

mod cells;
mod critic;
mod spline;

use super::Observed;
use crate::policy::{Basis, Investor};
use cells::Cells;

#[derive(Clone, Debug)]
pub struct General {
    investor: Investor,
    /// r
    rate: f64,
    steps: usize,
    cells: Option<Cells>,
}

impl General {
    pub fn new(investor: Investor, rate: f64, steps: usize) -> Self {
        Self { investor, rate, steps, cells: None }
    }

    pub fn observe(&mut self, observed: Observed) {
        self.cells.get_or_insert_with(|| Cells::scaled_to(observed)).add(observed);
    }

    /// The policy that all the data so far imply; `None` if they are not finite.
    pub fn fit(&self) -> Option<Basis> {
        let Some(cells) = &self.cells else { return Some(Basis::neutral()) };
        let length = self.investor.horizon / self.steps as f64;
        let basis =
            cells.is_finite().then(|| critic::fit(cells, &self.investor, self.rate, length));
        basis.filter(Basis::is_consistent)
    }
}
