//! Monte Carlo paths of the market (2.1), in blocks of 32 paths that are stored as arrays over the paths.
//!
//! A small investor does not move the price, so a block holds the market alone, and [`wealth`] turns it
//! into the growth of any holding.

mod assets;
mod deployed_portfolio;
mod moment_matched;
mod out_of_sample;
mod reflection;
#[cfg(test)]
pub mod scalar;
mod square_root;
mod step_moments;
mod tabulated;
#[cfg(test)]
mod tests;
mod transition;
pub mod wealth;

pub use assets::MarketSimulator;
pub use deployed_portfolio::DeployedPortfolio;
pub use out_of_sample::{DeployedPolicy, Mode};

use crate::market::Market;
use crate::numerics::lookup::Lookup;
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, PARTS, Row, rows, vectorised};
use moment_matched::{MomentMatchedPaths, fading_ends};
use reflection::Reflection;
use square_root::SquareRootPaths;
use tabulated::TabulatedPaths;

/// Where the paper's market takes the stock's drift and volatility in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StockStep {
    /// At the factor's expected level over the step, which is known when the step begins.
    Unbiased,
    /// Halfway between the factor's two values, as printed. That is correlated with the stock's
    /// noise, which adds a drift ½σ′δρ.
    Midpoint,
}

/// 32 paths. Over a step, a fraction π in the stock grows wealth in logs by
/// cash + π·excess − ½(π·deviation)² + π·(spanned + √unspanned·deviation·free).
#[derive(Clone, Debug)]
pub struct Block {
    /// How many of each row's SIMD vectors hold paths on which wealth is wanted.
    pub parts: usize,
    /// The log return of cash over each step, ∫r dt.
    pub cash: Vec<Row>,
    /// 1 − ρ²: the share of the stock's variance that is independent of the factor.
    pub unspanned: f32,
    /// The factor, at the start of each step and at the horizon.
    pub state: Vec<Row>,
    /// The stock's expected return above cash over each step, ∫(μ − r) dt.
    pub excess: Vec<Row>,
    /// The standard deviation of the stock's return over each step, √∫σ² dt.
    pub deviation: Vec<Row>,
    /// The part of the stock's noise that it shares with the factor.
    pub spanned: Vec<Row>,
    /// Standard normals, independent of the factor.
    pub free: Vec<Row>,
}

impl Block {
    /// Copies the `count` paths that begin at `first` to the front of the block.
    pub fn bring_forward(&mut self, first: usize, count: usize) {
        let Self { cash, state, excess, deviation, spanned, free, .. } = self;
        for rows in [cash, state, excess, deviation, spanned, free] {
            for path in 0..count {
                rows.iter_mut().for_each(|row| row.0[path] = row.0[first + path]);
            }
        }
    }
}

/// Turns the noise in a block into paths. The seed is for reflections at the factor's boundaries.
type TableStep = Box<dyn FnMut(&mut Block, Seed) + Send>;

enum StepScheme {
    SquareRoot(SquareRootPaths),
    FromTable(TableStep),
}

/// Chooses the stepping scheme for a factor that is not a square-root process: moment matching if its noise
/// fades at an end of `range`, and otherwise a Gaussian step.
fn table_step(market: &Market, range: [f64; 2], length: f64) -> TableStep {
    let [below, above] = fading_ends(market, range, length);
    let fading = (below || above).then(|| MomentMatchedPaths::new(market, range, length, above));
    let mut boundaries = Reflection::new(market, range, length);
    if let Some(paths) = fading.flatten() {
        return Box::new(move |block, seed| paths.run(block, &mut boundaries, seed));
    }
    let paths = TabulatedPaths::new(market, range, length);
    Box::new(move |block, seed| paths.run(block, &mut boundaries, seed))
}

/// Simulates the factor and one stock.
pub struct Simulator {
    paths: StepScheme,
    /// Half a step's interest at each state, if the rate varies.
    interest: Option<Lookup<1>>,
    pub block: Block,
}

/// Splits `paths` paths into blocks, and gives each block's seed and how many of its 32 paths are wanted.
pub fn blocks(seed: Seed, paths: usize) -> impl Iterator<Item = (Seed, usize)> {
    (0..paths.div_ceil(BLOCK))
        .map(move |index| (seed.child(index as u64), BLOCK.min(paths - index * BLOCK)))
}

/// The seed of the policy's own draws in a block, which is independent of the market's noise.
pub fn action_seed(block_seed: Seed) -> Seed {
    block_seed.child(2)
}

impl Simulator {
    /// A simulator of paths that cross the horizon in `steps` equal steps.
    pub fn new(market: &Market, horizon: f64, steps: usize, stock_step: StockStep) -> Self {
        Self::of_square_root(market, horizon, steps, stock_step).unwrap_or_else(|| {
            let step = table_step(market, table_range(market, horizon), horizon / steps as f64);
            Self::with(StepScheme::FromTable(step), market, horizon, steps)
        })
    }

    /// A simulator with the iVi step of Section 7.2. `None` unless the factor is a square-root process.
    pub fn of_square_root(
        market: &Market,
        horizon: f64,
        steps: usize,
        stock_step: StockStep,
    ) -> Option<Self> {
        let factor = market.dynamics().square_root()?;
        let paths = SquareRootPaths::new(market, factor, stock_step, horizon / steps as f64);
        Some(Self::with(StepScheme::SquareRoot(paths), market, horizon, steps))
    }

    /// Allocates the block, and the table of interest if the rate varies.
    fn with(paths: StepScheme, market: &Market, horizon: f64, steps: usize) -> Self {
        let length = horizon / steps as f64;
        let [excess, deviation, spanned, free] = [steps; 4].map(rows);
        let state = vec![Row::splat(market.start); steps + 1];
        let cash = vec![Row::splat(market.at(market.start).rate * length); steps];
        let interest = market.dynamics().rate_varies().then(|| {
            Lookup::new(table_range(market, horizon), 2048, |y| [0.5 * length * market.at(y).rate])
        });
        let unspanned = (1.0 - market.correlation.powi(2)) as f32;
        Self {
            paths,
            interest,
            block: Block { parts: PARTS, cash, unspanned, state, excess, deviation, spanned, free },
        }
    }

    /// Replaces the block by the paths of this seed.
    pub fn run(&mut self, block_seed: Seed) -> &Block {
        self.draw_noise(block_seed);
        match &mut self.paths {
            StepScheme::SquareRoot(paths) => paths.run(&mut self.block),
            StepScheme::FromTable(step) => step(&mut self.block, block_seed.child(1)),
        }
        if let Some(interest) = &self.interest {
            vectorised!(simd => accrue(simd, interest, &mut self.block));
        }
        &self.block
    }

    /// Draws a block's random numbers without stepping. They are kept in the block's own rows until the
    /// steps overwrite them: the factor's normals in `spanned`, and the iVi step's uniforms in `excess`.
    pub fn draw_noise(&mut self, block_seed: Seed) {
        block_seed.child(0).fill_normal(&mut self.block.spanned, &mut self.block.free);
        if matches!(self.paths, StepScheme::SquareRoot(_)) {
            block_seed.child(1).fill_uniform(&mut self.block.excess);
        }
    }
}

/// The range of the factor that lookup tables cover, which is further than any path goes.
fn table_range(market: &Market, horizon: f64) -> [f64; 2] {
    let ([floor, ceiling], [low, high]) =
        (market.dynamics().support(), market.visited(horizon, 10.0));
    let padding = 0.1 * (high - low);
    [(low - padding).max(floor), (high + padding).min(ceiling)]
}

/// Integrates the rate along each step by the trapezoid rule.
#[inline(always)]
fn accrue<S: fearless_simd::Simd>(simd: S, half_steps: &Lookup<1>, block: &mut Block) {
    let [mut before, mut after] = [[Row::default()]; 2];
    half_steps.read(simd, &block.state[0], &mut before);
    for (cash, state) in block.cash.iter_mut().zip(&block.state[1..]) {
        half_steps.read(simd, state, &mut after);
        cash.0 = std::array::from_fn(|path| before[0].0[path] + after[0].0[path]);
        before = after;
    }
}
