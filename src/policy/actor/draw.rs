//! Draws from truncated normals, one in each lane of a SIMD vector: by inverting the distribution function,
//! or by rejection where that is inaccurate.

use crate::numerics::random::open_uniform;
use crate::numerics::vector::{Lanes, Words, at_least, at_most, exp_m1, ln, normal_quantile};
use crate::policy::parametric::Parametrisation;
use fearless_simd::{Simd, prelude::*};

/// With less of the normal inside the bounds, single precision cannot invert its distribution.
const LEAST_MASS: f32 = 0.004;
/// Each round accepts most lanes, so only a NaN could use them all up.
const MOST_ROUNDS: u32 = 64;

/// Maps `uniform` to the probability p at which the untruncated normal's quantile is the draw, and returns
/// 2p − 1. `mass_below` and `mass` are the normal's mass below and within the bounds. It returns 2 if the
/// mass is too small to invert.
#[inline(always)]
pub fn rank<S: Simd>(uniform: Lanes<S>, mass_below: Lanes<S>, mass: Lanes<S>) -> Lanes<S> {
    let probability = mass_below + uniform * mass;
    mass.simd_lt(LEAST_MASS).select(Lanes::splat(mass.simd, 2.0), probability + probability - 1.0)
}

/// A normal in each lane, before truncation.
#[derive(Clone, Copy)]
pub struct Normals<S: Simd> {
    pub location: Lanes<S>,
    pub scale: Lanes<S>,
}

/// What turns a gain and a state into a normal, in single precision.
#[derive(Clone, Copy)]
pub struct Shape {
    /// δ*, the depth of the factor's floor.
    shift: f32,
    /// σ*², the stock's variance at y = 0.
    least_variance: f32,
    /// The risk tolerance 1/η.
    tolerance: f64,
    /// √(m/η): the normal's standard deviation times σ.
    pub spread: f32,
    pub bounds: [f32; 2],
}

impl Shape {
    pub fn new(forms: &Parametrisation) -> Self {
        let investor = forms.investor;
        Self {
            shift: forms.shift as f32,
            least_variance: forms.variance(0.0) as f32,
            tolerance: investor.risk_aversion.recip(),
            spread: (investor.temperature / investor.risk_aversion).sqrt() as f32,
            bounds: forms.bounds.map(|bound| bound as f32),
        }
    }

    /// Returns the actor's normal before truncation, √(y + δ*) and σ, at the factor `y` in each lane.
    #[inline(always)]
    pub fn normals<S: Simd>(&self, gain: f64, y: Lanes<S>) -> (Normals<S>, Lanes<S>, Lanes<S>) {
        let root = at_least(y + self.shift, 0.0).sqrt();
        let volatility = (y * y + self.least_variance).sqrt();
        let per_volatility = 1.0 / volatility;
        let location = root * (gain * self.tolerance) as f32 * per_volatility;
        (Normals { location, scale: per_volatility * self.spread }, root, volatility)
    }
}

impl<S: Simd> Normals<S> {
    /// Draws within the bounds. A lane's draw depends only on its own `uniform` and [`rank`], so no path
    /// affects another.
    #[inline(always)]
    pub fn draw(self, [lower, upper]: [f32; 2], uniform: Lanes<S>, rank: Lanes<S>) -> Lanes<S> {
        let mut draw = self.location + self.scale * normal_quantile(rank);
        let thin = rank.simd_gt(1.5);
        if thin.any_true() {
            draw = self.reject([lower, upper], uniform.bitcast(), thin, draw);
        }
        at_most(at_least(draw, lower), upper)
    }

    /// Redraws the `waiting` lanes, whose interval is narrow or far in a tail. There the density
    /// falls from the nearer bound almost as an exponential, which is the proposal.
    #[inline(always)]
    fn reject(
        self,
        [lower, upper]: [f32; 2],
        key: Words<S>,
        mut waiting: <Lanes<S> as SimdBase<S>>::Mask,
        mut draw: Lanes<S>,
    ) -> Lanes<S> {
        let (simd, from_top) = (draw.simd, self.location.simd_gt(0.5 * lower + 0.5 * upper));
        let near = from_top.select(Lanes::splat(simd, upper), Lanes::splat(simd, lower));
        let inwards = from_top.select(-self.scale, self.scale);
        // In standard deviations, the density is exp(−depth·x − ½x²) on [0, width].
        let (depth, width) = ((near - self.location) / inwards, (upper - lower) / self.scale);
        let flat = (depth * width).simd_lt(0.5);
        let reach = exp_m1(-depth * width);
        for round in 0..MOST_ROUNDS {
            let [first, second] = [scrambled(key, 2 * round), scrambled(key, 2 * round + 1)];
            let x = flat.select(first * width, -ln(first * reach + 1.0) / depth);
            let fall = x * flat.select(x * 0.5 + depth, x * 0.5);
            let accepted = waiting & (ln(second) + fall).simd_le(0.0);
            draw = accepted.select(near + inwards * x, draw);
            waiting &= !accepted;
            if !waiting.any_true() {
                break;
            }
        }
        draw
    }
}

/// A further uniform number, derived from `key` and `index` by MurmurHash3's 32-bit finaliser.
#[inline(always)]
fn scrambled<S: Simd>(key: Words<S>, index: u32) -> Lanes<S> {
    let bits = key + index.wrapping_mul(0x9e37_79b9);
    let bits = (bits ^ (bits >> 16)) * 0x85eb_ca6b;
    let bits = (bits ^ (bits >> 13)) * 0xc2b2_ae35;
    open_uniform(bits ^ (bits >> 16))
}
