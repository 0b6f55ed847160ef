//! Regret: how far a policy's w falls short of the optimum's, both from the equation on one grid.

use crate::error::Result;
use crate::numerics::parabolic::Surface;
use crate::policy::{Measure, Policy};
use crate::solve::{Grid, Problem, Solved, Wanted};

pub const BASIS_POINTS: f64 = 1e4;

/// A grid, and the optimum's w on it.
pub struct Scorer {
    grid: Grid,
    best: f64,
}

impl Scorer {
    pub fn new(optimum: &Solved) -> Self {
        Self::on(optimum.grid.clone(), &optimum.surface)
    }

    /// `optimum` must have been solved on `grid`.
    pub fn on(grid: Grid, optimum: &Surface) -> Self {
        Self { best: grid.at_start(optimum), grid }
    }

    pub fn of(problem: &Problem) -> Result<Self> {
        Ok(Self::new(&problem.optimum()?))
    }

    /// A coarser grid, for the many points of a curve. Its error is shared by the optimum and the
    /// policy, so regret keeps two or three digits.
    pub fn quick(optimum: &Solved) -> Self {
        let on_level = |level| {
            let grid = Grid::new(&optimum.grid.problem, level, None, Some(optimum));
            let best = grid.at_start(&grid.solve(Wanted::Optimum)?);
            ((best - optimum.w).abs() <= 1e-4 * optimum.w.abs().max(1.0))
                .then_some(Self { grid, best })
        };
        (0..optimum.grid.level).find_map(on_level).unwrap_or_else(|| Self::new(optimum))
    }

    /// In basis points of wealth; `None` if the policy's value is not finite.
    pub fn regret(&self, policy: &dyn Policy) -> Option<f64> {
        let surface = self.grid.solve(Wanted::Worth(policy, Measure::Objective))?;
        // Only rounding can take it below 0.
        Some((BASIS_POINTS * (self.best - self.grid.at_start(&surface))).max(0.0))
    }
}
