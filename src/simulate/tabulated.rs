//! Paths of any market, from a table of one step's moments. The factor's step is Gaussian, with
//! the drift taken exactly where it is linear, and is mirrored should it cross an end of its domain.

use super::Block;
use super::reflection::Reflection;
use crate::market::Market;
use crate::numerics::random::Seed;
use crate::numerics::vector::{PARTS, Row, at_least, at_most, vectorised};
use crate::numerics::{growth_integral, lookup::Lookup};
use fearless_simd::Simd;

pub struct TabulatedPaths {
    /// For a step from each state: the factor's mean change and standard deviation, and the stock's excess
    /// return and standard deviation.
    moments: Lookup<4>,
    boundaries: [f32; 2],
    correlation: f32,
}

impl TabulatedPaths {
    /// Tabulates a step of `length` years for the states in `range`, which paths must not leave.
    pub fn new(market: &Market, range: [f64; 2], length: f64) -> Self {
        let boundaries = market.dynamics().support();
        let nudge = 1e-6 * (range[1] - range[0]);
        let moments = Lookup::new(range, 2048, |y| {
            let [below, above] =
                [y - nudge, y + nudge].map(|y| y.clamp(boundaries[0], boundaries[1]));
            let stiffness =
                ((market.at(below).drift - market.at(above).drift) / (above - below)).max(0.0);
            let flow = |drift: f64, time: f64| drift * growth_integral(-stiffness, time);
            let drift = market.at(y).drift;
            let halfway = flow(drift, 0.5 * length);
            let middle = market.at(y + halfway);
            // Adding back the linear part leaves the drift's curvature, taken at the midpoint.
            let mean_move = flow(middle.drift + stiffness * halfway, length);
            let spread = middle.diffusion * growth_integral(-2.0 * stiffness, length).sqrt();
            [mean_move, spread, middle.excess * length, middle.volatility * length.sqrt()]
        });
        Self {
            moments,
            boundaries: boundaries.map(|wall| wall as f32),
            correlation: market.correlation as f32,
        }
    }

    /// Turns the random numbers in `block` into paths, in place. `boundaries` redraws the steps that begin
    /// near a reflecting boundary.
    pub fn run(&self, block: &mut Block, boundaries: &mut Reflection, seed: Seed) {
        vectorised!(simd => self.run_across(simd, block, boundaries, seed));
    }

    #[inline(always)]
    fn run_across<S: Simd>(
        &self,
        simd: S,
        block: &mut Block,
        boundaries: &mut Reflection,
        seed: Seed,
    ) {
        let [low, high] = self.boundaries;
        let mut moments = [Row::default(); 4];
        for step in 0..block.excess.len() {
            self.moments.read(simd, &block.state[step], &mut moments);
            let [mean_move, spread, excess, deviation] = &moments;
            for part in 0..PARTS {
                let normal = block.spanned[step].load(simd, part);
                let change = mean_move.load(simd, part) + spread.load(simd, part) * normal;
                let free = block.state[step].load(simd, part) + change;
                let inside = at_most(at_least(free, low), high);
                let reflected = inside + (inside - free);
                block.state[step + 1].store(part, at_most(at_least(reflected, low), high));
                block.spanned[step]
                    .store(part, deviation.load(simd, part) * normal * self.correlation);
            }
            (block.excess[step], block.deviation[step]) = (*excess, *deviation);
            boundaries.retake(block, step, seed);
        }
    }
}
