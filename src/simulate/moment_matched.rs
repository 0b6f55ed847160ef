//! Paths of a market whose factor's noise fades towards an end of its domain.
//!
//! There a reflected Gaussian step is badly biased. This step has the right mean and variance and
//! keeps to its side of the end, as Andersen's QE step does: the distance from the end is a multiple
//! of max(0, a + Z)² for a normal Z. The moments come from the factor's own equation over one step.

use super::Block;
use super::reflection::Reflection;
use super::step_moments::{StepMoments, step_moments};
use crate::market::{INWARDS, Market};
use crate::numerics::lookup::Lookup;
use crate::numerics::random::Seed;
use crate::numerics::root::rising_root;
use crate::numerics::vector::{PARTS, Row, at_least, at_most, vectorised};
use fearless_simd::{Simd, prelude::*};
use std::f64::consts::{SQRT_2, TAU};

const CELLS: usize = 2048;
/// A Gaussian step is unfit where δ² grows by this factor within one step of an end.
const FADING: f64 = 1.2;
/// The most that a step's deviation may be, as a multiple of its mean distance from the end.
const WIDEST: f64 = 100.0;
/// Below this ratio of deviation to mean, a + Z is never negative in single precision.
const NEVER_CUT: f64 = 0.25;

/// For the low and the high end of `range`: whether it is an end of the factor's domain towards which the
/// noise fades too fast for a Gaussian step.
pub fn fading_ends(market: &Market, range: [f64; 2], length: f64) -> [bool; 2] {
    let support = market.dynamics().support();
    [0, 1].map(|side| {
        let (end, at) = (support[side], market.at(support[side]));
        let stride = at.diffusion.abs() * length.sqrt() + at.drift.abs() * length;
        let inside = end + INWARDS[side] * stride.max(1e-6 * (range[1] - range[0]));
        range[side] == end && market.at(inside).diffusion.powi(2) > FADING * at.diffusion.powi(2)
    })
}

/// The shock max(0, a + Z)², shifted and scaled to mean 0 and variance 1.
struct Shock {
    /// The coefficients of 1, Z and Z² in the shock, on the side of the parabola where it rises with Z.
    coefficients: [f64; 3],
    /// The shock's correlation with Z.
    correlation: f64,
}

impl Shock {
    /// The shock for a distance from the end whose standard deviation is `ratio` times its mean.
    fn new(ratio: f64) -> Self {
        if ratio < NEVER_CUT {
            let inverse = 2.0 / ratio.max(1e-12).powi(2);
            let centre = (inverse - 1.0 + (inverse * (inverse - 1.0)).sqrt()).sqrt();
            let scale = (4.0 * centre * centre + 2.0).sqrt().recip();
            let slope = 2.0 * centre * scale;
            return Self { coefficients: [-scale, slope, scale], correlation: slope };
        }
        let shortfall = |centre: f64| {
            let [_, square, fourth] = partial_moments(centre);
            (ratio * ratio / (fourth / (square * square) - 1.0)).ln()
        };
        // Every ratio up to `WIDEST` has a root. A NaN would end the simulation with an error.
        let centre = rising_root(shortfall, 0.0, 1.0).unwrap_or(f64::NAN);
        let [first, square, fourth] = partial_moments(centre);
        let scale = (fourth - square * square).sqrt().recip();
        let coefficients = [centre * centre - square, 2.0 * centre, 1.0].map(|term| term * scale);
        Self { coefficients, correlation: 2.0 * first * scale }
    }
}

/// The first, second and fourth moment of max(0, centre + Z).
fn partial_moments(centre: f64) -> [f64; 3] {
    let mass = 0.5 * libm::erfc(-centre / SQRT_2);
    let first = centre * mass + (-0.5 * centre * centre).exp() / TAU.sqrt();
    let second = centre * first + mass;
    let third = centre * second + 2.0 * first;
    [first, second, centre * third + 3.0 * second]
}

const COLUMNS: usize = 11;

/// The coefficients of a step from `y`, in the order in which `run_across` reads them.
fn columns(market: &Market, y: f64, step: &StepMoments) -> [f64; COLUMNS] {
    let support = market.dynamics().support();
    let distances = [0, 1].map(|side| (INWARDS[side] * (y + step.change - support[side])).max(0.0));
    let side = usize::from(distances[1] < distances[0]);
    let spread = step.change_variance.max(0.0).sqrt().min(WIDEST * distances[side]);
    let per_spread = if spread > 0.0 { spread.recip() } else { 0.0 };
    let Shock { coefficients: [level, slope, quadratic], correlation } =
        Shock::new(if distances[side] > 0.0 { spread / distances[side] } else { WIDEST });

    // The stock's shared noise mixes the shock and Z, so as to have its true covariance with the move.
    let variance = step.variance.max(0.0);
    let wanted =
        (step.noise_with_change * per_spread / variance.sqrt().max(1e-150)).clamp(-1.0, 1.0);
    let apart = (1.0 - correlation * correlation).max(1e-12);
    let by_normal = ((1.0 - wanted * wanted) / apart).sqrt().min(1.0);
    let by_shock = (1.0 - by_normal * by_normal * apart).max(0.0).sqrt() - by_normal * correlation;
    let shared = market.correlation * variance.sqrt().copysign(wanted);
    [
        step.change,
        spread,
        INWARDS[side] * level,
        slope,
        INWARDS[side] * quadratic,
        step.excess,
        step.excess_with_change * per_spread,
        variance,
        step.variance_with_change * per_spread,
        shared * by_shock,
        shared * by_normal,
    ]
}

pub struct MomentMatchedPaths {
    table: Lookup<COLUMNS>,
    support: [f32; 2],
}

impl MomentMatchedPaths {
    /// Paths must stay within `range`. `fades_above` says whether its high end needs a fine table too.
    pub fn new(market: &Market, range: [f64; 2], length: f64, fades_above: bool) -> Option<Self> {
        let moments = step_moments(market, range, length)?;
        let table = Lookup::crowded(range, CELLS, fades_above, |y| columns(market, y, &moments(y)));
        Some(Self { table, support: market.dynamics().support().map(|end| end as f32) })
    }

    /// Turns the random numbers in `block` into paths, in place.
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
        let [low, high] = self.support;
        let mut table = [Row::default(); COLUMNS];
        for step in 0..block.excess.len() {
            self.table.read(simd, &block.state[step], &mut table);
            let [change, spread, level, slope, quadratic, stock @ ..] = &table;
            let [excess, excess_rise, variance, variance_rise, by_shock, by_normal] = stock;
            for part in 0..PARTS {
                let normal = block.spanned[step].load(simd, part);
                let (slope, quadratic) = (slope.load(simd, part), quadratic.load(simd, part));
                // Past the parabola's vertex the path has come to the end.
                let past = (slope + quadratic * normal * 2.0).simd_lt(0.0);
                let held = past.select(slope * -0.5 / quadratic, normal);
                let shock = level.load(simd, part) + held * (slope + held * quadratic);

                let moved = change.load(simd, part) + spread.load(simd, part) * shock;
                let next = block.state[step].load(simd, part) + moved;
                block.state[step + 1].store(part, at_most(at_least(next, low), high));
                let earned = excess.load(simd, part) + excess_rise.load(simd, part) * shock;
                block.excess[step].store(part, earned);
                let risk = variance.load(simd, part) + variance_rise.load(simd, part) * shock;
                block.deviation[step].store(part, at_least(risk, 0.0).sqrt());
                let shared =
                    by_shock.load(simd, part) * shock + by_normal.load(simd, part) * normal;
                block.spanned[step].store(part, shared);
            }
            boundaries.retake(block, step, seed);
        }
    }
}
