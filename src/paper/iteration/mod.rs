//! Policy improvement and iteration (`Theo:5` and `convergence`).

pub mod figure;
#[cfg(test)]
mod tests;

use crate::numerics::parabolic::{Site, Surface};
use crate::numerics::truncated_normal::TruncatedNormal;
use crate::policy::{Holding, Measure, Policy};
use crate::solve::{Grid, Problem, Wanted};

/// χ. The paper allows any κ and χ; κ = 0 knows nothing of the premium.
pub const STARTING_SPREAD: f64 = 0.3;

/// The paper's first policy, N(κ/σ², χ²/σ²) within the bounds, with κ = 0.
pub struct StartingPolicy<'a>(pub &'a Problem);

impl Policy for StartingPolicy<'_> {
    fn at(&self, _: f64, y: f64) -> Option<Holding> {
        let Problem { market, investor } = self.0;
        let curvature = (market.at(market.where_risky(y)).volatility / STARTING_SPREAD).powi(2);
        TruncatedNormal::new(0.0, curvature, investor.lower, investor.upper).map(Holding::Random)
    }

    fn follows_variance(&self) -> bool {
        true
    }
}

/// The worth of the best response to `value`, which must have been solved on `grid`.
pub fn evaluate_response(grid: &Grid, value: &Surface, measure: Measure) -> Option<Surface> {
    let response = |site: Site| {
        let slope = value.stage_slopes[site.stage][site.node];
        grid.locals[site.node].best_holding(&grid.problem.investor, slope)
    };
    grid.evaluate(&response, measure, true)
}

/// The value of the starting policy and of each improvement. It ends at one that is not finite.
pub fn iterates(grid: &Grid) -> impl Iterator<Item = Surface> {
    let mut last: Option<Surface> = None;
    std::iter::from_fn(move || {
        let value = match &last {
            None => grid.solve(Wanted::Worth(&StartingPolicy(&grid.problem), Measure::Objective)),
            Some(value) => evaluate_response(grid, value, Measure::Objective),
        }?;
        last = Some(value.clone());
        Some(value)
    })
}
