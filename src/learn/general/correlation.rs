//! The assets' correlations, which are taken to be the same at every state.
//!
//! Volatilities differ from state to state, so returns are correlated within groups of nearby states,
//! and the groups are averaged.

use crate::numerics::matrix::Matrix;
use crate::numerics::regression::{add_multiple, subtract_multiple};

/// From this many transitions on, an error in the correlations costs far less than one in the premia.
const ENOUGH: f64 = 2e6;
const FEWEST_IN_A_GROUP: f64 = 100.0;
/// The prior, that all pairs are alike, weighs as much as this many transitions for each asset.
const PRIOR_WEIGHT: f64 = 2.0;
/// The prior's common correlation is at most this.
const STRONGEST_PRIOR: f64 = 0.9;

/// For each cell, the sums of 1, of each return, and of each product in the lower triangle.
#[derive(Clone, Debug)]
pub struct Products {
    assets: usize,
    count: f64,
    /// Empty where a cell has had no transition.
    cells: Vec<Vec<f64>>,
}

impl Products {
    pub fn new(assets: usize, cells: usize) -> Self {
        Self { assets, count: 0.0, cells: vec![Vec::new(); cells] }
    }

    pub fn wants_more(&self) -> bool {
        self.assets > 1 && self.count < ENOUGH
    }

    pub fn add(&mut self, cell: usize, returns: &[f64]) {
        let (size, sums) = (self.size(), &mut self.cells[cell]);
        sums.resize(size, 0.0);
        (self.count, sums[0]) = (self.count + 1.0, sums[0] + 1.0);
        add_multiple(&mut sums[1..], 1.0, returns);
        for (asset, own) in returns.iter().enumerate() {
            subtract_multiple(&mut sums[row_start(self.assets, asset)..], -own, &returns[..=asset]);
        }
    }

    /// The correlation matrix. It is shrunk towards one value for all pairs, so it is positive definite
    /// with any data.
    pub fn correlation(&self) -> Matrix {
        let (assets, mut total) = (self.assets, 0.0);
        let mut pooled = Matrix::from_fn(assets, |_, _| 0.0);
        for sums in self.groups() {
            let covariance = |i: usize, j: usize| {
                sums[row_start(assets, i) + j] - sums[1 + i] * sums[1 + j] / sums[0]
            };
            let deviations = Vec::from_iter((0..assets).map(|i| covariance(i, i).max(0.0).sqrt()));
            for i in 0..assets {
                for j in 0..i {
                    let scale = deviations[i] * deviations[j];
                    if scale > 0.0 {
                        pooled[i][j] +=
                            (sums[0] - 1.0) * (covariance(i, j) / scale).clamp(-1.0, 1.0);
                    }
                }
            }
            total += sums[0] - 1.0;
        }
        let (pairs, weight) = (assets * (assets - 1) / 2, PRIOR_WEIGHT * assets as f64);
        let usual = pooled.rows().flatten().sum::<f64>() / (pairs.max(1) as f64 * (total + weight));
        let prior = weight * usual.clamp(0.0, STRONGEST_PRIOR);
        Matrix::from_fn(assets, |i, j| {
            if i == j { 1.0 } else { (pooled[i.max(j)][i.min(j)] + prior) / (total + weight) }
        })
    }

    /// The sums of neighbouring cells, merged until each group has enough transitions.
    fn groups(&self) -> Vec<Vec<f64>> {
        let enough = FEWEST_IN_A_GROUP.max(4.0 * self.count.sqrt());
        let (mut groups, mut left): (Vec<Vec<f64>>, _) = (Vec::new(), self.count);
        for sums in self.cells.iter().filter(|sums| !sums.is_empty()) {
            match groups.last_mut().filter(|last| last[0] < enough || left < enough) {
                Some(last) => add_multiple(last, 1.0, sums),
                None => groups.push(sums.clone()),
            }
            left -= sums[0];
        }
        groups
    }

    fn size(&self) -> usize {
        row_start(self.assets, self.assets)
    }
}

/// Where an asset's products with itself and the assets before it begin.
fn row_start(assets: usize, asset: usize) -> usize {
    1 + assets + asset * (asset + 1) / 2
}
