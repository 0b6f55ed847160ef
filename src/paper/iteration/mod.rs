//! Policy improvement and iteration (Theorems 5 and 6).

pub mod claim;
pub mod figure;
#[cfg(test)]
mod tests;

use crate::numerics::parabolic::Surface;
use crate::numerics::truncated_normal::TruncatedNormal;
use crate::policy::{Functional, Holding, Policy};
use crate::solve::{Equation, Grid, Problem};

/// This close to the solver's w, iteration has arrived.
const ARRIVED: f64 = 1e-9;

/// Theorem 6's first policy, N(κ/σ², χ²/σ²) within the bounds.
#[derive(Clone, Copy)]
pub struct StartingPolicy<'a> {
    problem: &'a Problem,
    /// κ
    centre: f64,
    /// χ
    pub spread: f64,
}

impl<'a> StartingPolicy<'a> {
    /// The paper allows any κ and χ; κ = 0 knows nothing of the premium.
    pub fn usual(problem: &'a Problem) -> Self {
        Self { problem, centre: 0.0, spread: 0.3 }
    }
}

impl Policy for StartingPolicy<'_> {
    fn at(&self, _: f64, y: f64) -> Option<Holding> {
        let market = &self.problem.market;
        let slope = self.centre / self.spread.powi(2);
        let curvature = (market.at(market.where_risky(y)).volatility / self.spread).powi(2);
        let [lower, upper] = self.problem.bounds();
        TruncatedNormal::new(slope, curvature, lower, upper).map(Holding::Random)
    }

    fn follows_variance(&self) -> bool {
        true
    }
}

/// The value of the starting policy and of each improvement. It ends at one that is not finite.
pub fn iterates(grid: &Grid, start: StartingPolicy) -> impl Iterator<Item = Surface> {
    let mut last: Option<Surface> = None;
    std::iter::from_fn(move || {
        let value = match &last {
            None => grid.solve(Equation::PolicyEvaluation(&start, Functional::Objective)),
            Some(value) => grid.evaluate_response(value, Functional::Objective),
        }?;
        last = Some(value.clone());
        Some(value)
    })
}
