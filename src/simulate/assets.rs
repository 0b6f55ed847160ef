//! Paths of any number of assets. Each is simulated as the market of that asset alone, from the same
//! noise in the factor, and their own noises are then correlated.

use super::{Block, Simulator, StockStep, wealth};
use crate::market::Market;
use crate::numerics::matrix::Cholesky;
use crate::numerics::random::Seed;
use crate::numerics::regression::dot;
use crate::numerics::vector::{Row, rows};

/// The first random stream for assets after the first. Lower ones are kept for the factor, the first asset
/// and the policy.
const FURTHER_ASSETS: u64 = 16;

/// Simulates the factor and every asset of a market.
pub struct MarketSimulator {
    pub assets: Vec<Simulator>,
    /// For each asset after the first: its own noise in terms of independent normals, one an asset.
    loadings: Vec<Vec<f32>>,
    /// `normals[k][step]`, for the assets after the first, and then one for exploration.
    normals: Vec<Vec<Row>>,
}

impl From<Simulator> for MarketSimulator {
    fn from(stock: Simulator) -> Self {
        Self { assets: vec![stock], loadings: Vec::new(), normals: Vec::new() }
    }
}

impl MarketSimulator {
    /// A simulator of paths that cross the horizon in `steps` equal steps.
    pub fn new(market: &Market, horizon: f64, steps: usize, stock_step: StockStep) -> Self {
        let count = market.asset_count();
        let alone = |asset| Simulator::new(&market.of_asset(asset), horizon, steps, stock_step);
        let loadings = market.assets().map_or(Vec::new(), |assets| {
            let Cholesky(root) = &assets.unspanned;
            // A block scales its normals itself.
            let unit = |row: &[f64]| {
                let size = dot(row, row).sqrt().max(f64::MIN_POSITIVE);
                row.iter().map(|loading| (loading / size) as f32).collect()
            };
            (1..count).map(|asset| unit(&root[asset][..=asset])).collect()
        });
        let normals = vec![rows(steps); if count > 1 { count.next_multiple_of(2) } else { 0 }];
        Self { assets: (0..count).map(alone).collect(), loadings, normals }
    }

    /// Simulates the block of this seed for every asset, and returns the first asset's. All have the same
    /// factor and cash.
    pub fn run(&mut self, block_seed: Seed) -> &Block {
        for asset in &mut self.assets {
            asset.run(block_seed);
        }
        for ([first, second], stream) in
            self.normals.as_chunks_mut().0.iter_mut().zip(FURTHER_ASSETS..)
        {
            block_seed.child(stream).fill_normal(first, second);
        }
        for (asset, loadings) in self.assets[1..].iter_mut().zip(&self.loadings) {
            for (step, noise) in asset.block.free.iter_mut().enumerate() {
                // So far it is the first asset's.
                noise.0 = noise.0.map(|normal| loadings[0] * normal);
                for (&loading, normals) in loadings[1..].iter().zip(&self.normals) {
                    noise
                        .0
                        .iter_mut()
                        .zip(normals[step].0)
                        .for_each(|(sum, normal)| *sum += loading * normal);
                }
            }
        }
        self.first()
    }

    /// The first asset's block, which also has the factor and cash.
    pub fn first(&self) -> &Block {
        &self.assets[0].block
    }

    /// Writes the log returns above cash: a row for each step of the first asset, then of the second, and
    /// so on.
    pub fn returns(&self, returns: &mut [Row]) {
        let steps = self.first().excess.len();
        for (asset, returns) in self.assets.iter().zip(returns.chunks_mut(steps)) {
            wealth::stock_returns(&asset.block, returns);
        }
    }

    /// Standard normals that are independent of every asset, for the noise of exploration. They exist only
    /// if there are several assets.
    pub(super) fn spare_normals(&self) -> &[Row] {
        &self.normals[self.assets.len() - 1]
    }
}
