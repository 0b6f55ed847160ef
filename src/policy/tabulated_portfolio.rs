//! The `general` learner's policy for several assets: a table for each, and their correlations.

use super::{Allocator, Holding, Investor, PortfolioPolicy, TabulatedPolicy, curvature_matrix};
use crate::numerics::matrix::Matrix;
use crate::numerics::quadratic_programme::Constraints;
use crate::numerics::random::Seed;
use crate::numerics::regression::dot;
use crate::numerics::vector::{BLOCK, rows};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::sync::Arc;

/// A band's ends are quantiles of this many blocks of draws.
const BLOCKS_OF_DRAWS: usize = 12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TabulatedPortfolio {
    /// A table for each asset, in the market's order and all on the same nodes.
    pub assets: Vec<TabulatedPolicy>,
    /// The estimate of the assets' correlation matrix C.
    pub correlation: Vec<Vec<f64>>,
}

/// The tables as a policy: it solves a portfolio problem at each point that it is asked about.
struct TabulatedAllocator {
    assets: Vec<TabulatedPolicy>,
    correlation: Matrix,
    investor: Investor,
    allocator: RefCell<Allocator>,
}

impl TabulatedPortfolio {
    /// Whether it has valid tables and a positive definite correlation matrix for this many assets, which a
    /// damaged file may not.
    pub fn is_consistent(&self, assets: usize) -> bool {
        self.assets.len() == assets
            && self.assets.iter().all(TabulatedPolicy::is_consistent)
            && self.correlation.len() == assets
            && self.correlation.iter().all(|row| row.len() == assets)
            && self.matrix().cholesky().is_some()
    }

    /// The investor's best holdings within the constraints, if these estimates were the truth.
    pub fn policy(self, investor: Investor, constraints: Arc<Constraints>) -> impl PortfolioPolicy {
        let allocator = Allocator::new(investor, constraints).into();
        TabulatedAllocator { correlation: self.matrix(), assets: self.assets, investor, allocator }
    }

    /// For each asset, a 90% interval for the optimal policy's mean holding.
    ///
    /// The assets' errors in s are correlated as their returns are. So s is drawn from its bands in
    /// that way, always with the same normals, and each draw is allocated within the constraints.
    pub fn band_at(
        &self,
        investor: &Investor,
        constraints: Arc<Constraints>,
        tau: f64,
        y: f64,
    ) -> Option<Vec<[f64; 2]>> {
        let bands: Vec<_> =
            self.assets.iter().map(|asset| asset.slope_band(tau, y)).collect::<Option<_>>()?;
        let (learned, curvature) = earnings(&self.assets, &self.matrix(), investor, tau, y);
        let (root, mut allocator) =
            (self.matrix().cholesky()?.0, Allocator::new(*investor, constraints));
        let mut means_for = |slopes: &[f64]| {
            Some(allocator.best(slopes, &curvature)?.iter().map(Holding::mean).collect::<Vec<_>>())
        };
        let mut draws = Vec::new();
        for normals in antithetic_normals(bands.len()) {
            let drawn = |([low, high], loadings): (&[f64; 2], &[f64])| {
                low.midpoint(*high)
                    + 0.5 * (high - low) * dot(loadings, &normals) / super::BAND_DEVIATIONS
            };
            draws.push(means_for(&bands.iter().zip(root.rows()).map(drawn).collect::<Vec<_>>())?);
        }
        let interval = |(asset, own): (usize, f64)| {
            let mut means: Vec<f64> = draws.iter().map(|draw| draw[asset]).collect();
            text::sort_by(&mut means, f64::total_cmp);
            let tail = means.len() / 20;
            [means[tail].min(own), means[means.len() - 1 - tail].max(own)]
        };
        Some(means_for(&learned)?.into_iter().enumerate().map(interval).collect())
    }

    /// The correlation matrix, made symmetric from its lower triangle.
    fn matrix(&self) -> Matrix {
        Matrix::from_fn(self.assets.len(), |i, j| self.correlation[i.max(j)][i.min(j)])
    }
}

/// A fixed set of standard normal vectors of this size, each followed by its negative.
fn antithetic_normals(size: usize) -> Vec<Vec<f64>> {
    let [mut normals, mut unused] = [BLOCKS_OF_DRAWS / 2 * size; 2].map(rows);
    Seed::new(0).fill_normal(&mut normals, &mut unused);
    let mut draws = Vec::new();
    for (block, path) in
        normals.chunks(size).flat_map(|block| (0..BLOCK).map(move |path| (block, path)))
    {
        draws.extend(
            [1.0, -1.0].map(|sign| block.iter().map(|row| sign * f64::from(row.0[path])).collect()),
        );
    }
    draws
}

/// Returns the estimated slopes s and curvature matrix Q at one point: holdings π earn s·π − ½πᵀQπ a year.
fn earnings(
    assets: &[TabulatedPolicy],
    correlation: &Matrix,
    investor: &Investor,
    tau: f64,
    y: f64,
) -> (Vec<f64>, Matrix) {
    let parts = assets.iter().map(|asset| asset.parts(tau, y));
    let (slopes, volatilities): (Vec<f64>, Vec<f64>) =
        parts.map(|[excess, hedging, variance]| (excess + hedging, variance.sqrt())).unzip();
    (slopes, curvature_matrix(correlation, &volatilities, investor))
}

impl PortfolioPolicy for TabulatedAllocator {
    fn portfolio(&self, tau: f64, y: f64, holdings: &mut Vec<Holding>) -> Option<()> {
        let (slopes, curvature) = earnings(&self.assets, &self.correlation, &self.investor, tau, y);
        holdings.extend(self.allocator.borrow_mut().best(&slopes, &curvature)?);
        Some(())
    }

    fn has_singular_entropy(&self) -> bool {
        false
    }
}
