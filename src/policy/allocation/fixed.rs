//! Assets whose equal bounds fix their holdings. They are not drawn at random at any temperature, so
//! they leave the problem, and only shift the other assets' slopes and use up some of the budget.

use super::PortfolioProblem;
use crate::numerics::matrix::Matrix;
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::{Holding, Investor};

/// The problem that is left for the assets that are free.
pub struct Remainder {
    free: Vec<usize>,
    slope: Vec<f64>,
    curvature: Matrix,
    constraints: Constraints,
}

impl Remainder {
    /// The problem that is left for the free holdings once the fixed ones are taken out. `None` if no holding
    /// is fixed.
    pub(super) fn of(
        PortfolioProblem { slope, curvature, constraints: all, .. }: PortfolioProblem,
    ) -> Option<Self> {
        (0..all.size()).find(|&asset| all.is_fixed(asset))?;
        let (fixed, free): (Vec<_>, Vec<_>) = (0..all.size()).partition(|&at| all.is_fixed(at));
        let each_free = |of: &dyn Fn(usize) -> f64| free.iter().map(|&at| of(at)).collect();
        let of_fixed = |of: &dyn Fn(usize) -> f64| fixed.iter().map(|&at| of(at)).sum::<f64>();
        Some(Self {
            slope: each_free(&|i| slope[i] - of_fixed(&|j| curvature[i][j] * all.lower[j])),
            curvature: Matrix::from_fn(free.len(), |i, j| curvature[free[i]][free[j]]),
            constraints: Constraints {
                lower: each_free(&|at| all.lower[at]),
                upper: each_free(&|at| all.upper[at]),
                budget: all.budget - of_fixed(&|at| all.lower[at]),
            },
            free,
        })
    }

    pub(super) fn problem<'a>(&'a self, investor: &'a Investor) -> PortfolioProblem<'a> {
        let Self { slope, curvature, constraints, .. } = self;
        PortfolioProblem { slope, curvature, investor, constraints }
    }

    /// The free assets' entries of a vector that has one for every asset.
    pub fn among_free(&self, vector: &[f64]) -> Vec<f64> {
        self.free.iter().map(|&asset| vector[asset]).collect()
    }

    /// Every asset's holding, given those that were chosen for the free ones.
    pub fn with_fixed(&self, chosen: Vec<Holding>, all: &Constraints) -> Vec<Holding> {
        let mut holdings: Vec<_> = all.lower.iter().copied().map(Holding::Fixed).collect();
        for (&asset, holding) in self.free.iter().zip(chosen) {
            holdings[asset] = holding;
        }
        holdings
    }
}
