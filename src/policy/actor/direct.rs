//! The actor's moments by the textbook formulas, across lanes. Their cost does not grow with the
//! range of the factor, as a series' does, but single precision holds only while the bounds keep a
//! good share of the normal.

use super::Actions;
use super::draw::{Shape, rank};
use crate::numerics::vector::{Lanes, Row, at_least, at_most, ln, normal_density_and_tail};
use crate::policy::parametric::Parametrisation;
use fearless_simd::{Simd, prelude::*};

/// With less of the normal inside the bounds, the variance would lose its fourth digit.
const LEAST_MASS: f32 = 0.15;
/// A bound more than this many standard deviations away cuts nothing off the normal.
const FURTHEST: f32 = 8.0;
/// The entropy of a standard normal, ½·ln(2πe).
const ENTROPY: f32 = 1.418_938_5;

/// Writes each action's moments by the formulas of Appendix B, and puts its draw's [`rank`] in `score`.
/// Returns false if single precision is not enough for one of them.
#[inline(always)]
pub fn moments<S: Simd>(
    simd: S,
    forms: &Parametrisation,
    gains: &[f64],
    states: &[Row],
    parts: usize,
    actions: &mut Actions,
) -> bool {
    let (investor, shape) = (forms.investor, Shape::new(forms));
    let weight = investor.entropy_weight();
    let (weight, slope_weight) =
        (weight as f32, (weight / investor.temperature) as f32 * shape.spread);
    for (step, &gain) in gains.iter().enumerate() {
        for part in 0..parts {
            let (normals, root, _) = shape.normals(gain, states[step].load(simd, part));
            let per_scale = 1.0 / normals.scale;
            let low = at_most(
                at_least((-normals.location + shape.bounds[0]) * per_scale, -FURTHEST),
                FURTHEST,
            );
            let high = at_most(
                at_least((-normals.location + shape.bounds[1]) * per_scale, -FURTHEST),
                FURTHEST,
            );
            let ((at_low, below), (at_high, above)) =
                (normal_density_and_tail(-low), normal_density_and_tail(high));
            let mass: Lanes<S> = -(below + above) + 1.0;
            if !mass.simd_ge(LEAST_MASS).all_true() {
                return false;
            }
            // With h the density at a bound x, these are the differences of h, x·h and x²·h.
            let per_mass = 1.0 / mass;
            let (at_low, at_high) = (at_low * per_mass, at_high * per_mass);
            let (shift, first) = (at_low - at_high, low * at_low - high * at_high);
            let second = low * low * at_low - high * high * at_high;

            let entropy = ln(normals.scale * mass) + first * 0.5 + ENTROPY;
            let entropy_slope = (second + shift - first * shift) * 0.5;
            let variance = normals.scale * normals.scale * (first - shift * shift + 1.0);
            actions.mean[step].store(part, normals.location + normals.scale * shift);
            actions.variance[step].store(part, variance);
            actions.reward[step].store(part, entropy * weight);
            actions.reward_slope[step].store(part, root * entropy_slope * slope_weight);
            actions.score[step].store(part, rank(actions.draw[step].load(simd, part), below, mass));
        }
    }
    true
}
