//! Regret: how far a policy's w falls short of the optimum's, both from the equation on one grid.

use crate::numerics::parabolic::Surface;
use crate::policy::{Functional, PortfolioPolicy};
use crate::solve::{Equation, Grid, Solved};

/// The number of basis points in 1.
pub const BASIS_POINTS: f64 = 1e4;

/// Computes policies' regrets on one grid, on which it knows the optimum's w.
pub struct Scorer {
    grid: Grid,
    best: f64,
}

impl Scorer {
    /// A scorer on the optimum's own grid.
    pub fn new(optimum: &Solved) -> Self {
        Self::on(optimum.grid.clone(), &optimum.surface)
    }

    /// A scorer on `grid`, on which `optimum` must have been solved.
    pub fn on(grid: Grid, optimum: &Surface) -> Self {
        Self { best: grid.at_start(optimum), grid }
    }

    /// Solves for the problem's optimum, and scores on its grid.
    pub fn of(problem: &crate::solve::Problem) -> crate::error::Result<Self> {
        Ok(Self::new(&problem.optimum()?))
    }

    /// A scorer on the coarsest grid that gives the optimum's w to about 1 bp, for the many points of a
    /// learning curve. The optimum and the policy share most of that error, so regret keeps two or three
    /// digits.
    pub fn quick(optimum: &Solved) -> Self {
        let on_level = |level| {
            let grid = Grid::new(&optimum.grid.problem, level, None, Some(optimum));
            let is_close =
                |coarse: &Self| (coarse.best - optimum.w).abs() <= 1e-4 * optimum.w.abs().max(1.0);
            grid.solve(Equation::Hjb).map(|surface| Self::on(grid, &surface)).filter(is_close)
        };
        (0..optimum.grid.level).find_map(on_level).unwrap_or_else(|| Self::new(optimum))
    }

    /// The policy's regret in basis points of wealth. `None` if its value is not finite.
    pub fn regret(&self, policy: &dyn PortfolioPolicy) -> Option<f64> {
        self.shortfall(policy, Functional::Objective)
    }

    /// How far the policy's w, measured by `functional`, falls short of the optimum's, in basis points.
    pub fn shortfall(&self, policy: &dyn PortfolioPolicy, functional: Functional) -> Option<f64> {
        let surface = self.grid.solve(Equation::PolicyEvaluation(policy, functional))?;
        Some(cost(self.best, self.grid.at_start(&surface)))
    }
}

/// The gap between two values of w in basis points. Only rounding can take it below 0.
pub fn cost(better: f64, worse: f64) -> f64 {
    (BASIS_POINTS * (better - worse)).max(0.0)
}
