//! The square-root markets one path at a time, in double precision and by the textbook formulas:
//! the reference for the vector code, on the same random numbers.

use super::StockStep;
use crate::market::Model;
use crate::numerics::random::Seed;
use crate::scenario::Scenario;

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub y: f64,
    pub next_y: f64,
    pub excess: f64,
    pub variance: f64,
    pub spanned: f64,
    pub free: f64,
}

/// The first `count` paths of the block with this seed.
pub fn paths(scenario: &Scenario, block_seed: Seed, count: usize) -> Vec<Vec<Step>> {
    let (market, steps) = (&scenario.problem.market, scenario.training.steps);
    let (factor, length) = (
        market.dynamics().square_root().unwrap(),
        scenario.problem.investor.horizon / steps as f64,
    );
    let (a, b, c) = (factor.inflow, -factor.reversion, factor.volatility);
    let kernel = (b * length).exp_m1() / b;
    let mut simulator = scenario.simulator();
    simulator.draw_noise(block_seed);
    let noise = &simulator.block;
    let path = |path: usize| {
        let mut y = market.start;
        let step = |step: usize| {
            let [normal, uniform, free] = [&noise.spanned, &noise.excess, &noise.free]
                .map(|rows| f64::from(rows[step].0[path]));
            let (level, spread) = (y - factor.floor, c * kernel);
            let expected = level * kernel + a / b * (kernel - length);
            let half = 0.5 * normal * normal * spread;
            let [lower, upper] = [-1.0, 1.0]
                .map(|sign| half + sign * (half * half + normal * normal * expected).sqrt());
            let z =
                if uniform <= expected / (2.0 * expected + spread * lower) { lower } else { upper };
            let integral = expected + spread * z;
            let next_y = y + a * length + b * integral + c * z;
            let (excess, variance, shared) = if matches!(market.model, Model::Heston(_)) {
                (factor.premium * integral, integral, z)
            } else {
                let at = market.at(match scenario.training.stock_step {
                    StockStep::Unbiased => factor.floor + expected / length,
                    StockStep::Midpoint => 0.5 * (y + next_y),
                });
                (
                    at.excess * length,
                    at.volatility.powi(2) * length,
                    at.volatility * z * (length / expected).sqrt(),
                )
            };
            let y = std::mem::replace(&mut y, next_y);
            Step { y, next_y, excess, variance, spanned: market.correlation * shared, free }
        };
        (0..steps).map(step).collect()
    };
    (0..count).map(path).collect()
}

impl Step {
    /// The growth of log wealth above cash, for a holding with this mean and variance.
    pub fn growth(&self, correlation: f64, mean: f64, variance: f64) -> f64 {
        let own = (mean * mean * (1.0 - correlation * correlation) + variance) * self.variance;
        mean * (self.excess + self.spanned) - 0.5 * (mean * mean + variance) * self.variance
            + own.sqrt() * self.free
    }
}
