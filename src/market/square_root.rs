//! The factor dV = (A + BV)dt + C√V dU and its iVi step (Abi Jaber, arXiv 2412.11264).
//!
//! The step's integrated variance is inverse Gaussian. It is drawn here, not by `rand_distr`, in a
//! form that neither cancels nor divides by C, and that works across lanes.

use crate::numerics::growth_integral;
use crate::numerics::vector::{Lanes, at_least};
use fearless_simd::{Simd, prelude::*};

/// A factor y = floor + V, in a market whose Sharpe ratio is premium·√V.
#[derive(Clone, Copy, Debug)]
pub struct SquareRoot {
    pub floor: f64,
    /// A
    pub inflow: f64,
    /// −B
    pub reversion: f64,
    /// C
    pub volatility: f64,
    pub premium: f64,
    /// σ*, where σ = √(y² + σ*²) as in the paper. `None` where σ = √V, as in Heston's market.
    pub least_volatility: Option<f64>,
}

impl SquareRoot {
    /// α: the expected integral of V over `time`, as a coefficient of its first value and a constant.
    pub fn expected_integral(&self, time: f64) -> (f64, f64) {
        let kernel = growth_integral(-self.reversion, time);
        let decay = self.reversion * time;
        let ramp = if decay < 1e-4 {
            0.5 * time * time * (1.0 - decay / 3.0)
        } else {
            (time - kernel) / self.reversion
        };
        (kernel, self.inflow * ramp)
    }

    /// The expected mean level of the factor over `time`, from `y`.
    pub fn expected_level(&self, y: f64, time: f64) -> f64 {
        let (kernel, constant) = self.expected_integral(time);
        self.floor + ((y - self.floor) * kernel + constant) / time
    }

    /// What a path from `start` tells of the premium: E∫V dt.
    pub fn premium_information(&self, start: f64, horizon: f64) -> f64 {
        horizon * (self.expected_level(start, horizon) - self.floor)
    }

    pub fn stepper(&self, step: f64) -> Ivi {
        let (kernel, constant) = self.expected_integral(step);
        Ivi {
            kernel: kernel as f32,
            constant: (constant as f32).max(1e-24),
            half_spread: (0.5 * self.volatility * kernel) as f32,
            inflow: (self.inflow * step) as f32,
            reversion: self.reversion as f32,
            volatility: self.volatility as f32,
        }
    }
}

/// The constants of one step length.
#[derive(Clone, Copy, Debug)]
pub struct Ivi {
    kernel: f32,
    constant: f32,
    /// ς/2
    half_spread: f32,
    inflow: f32,
    reversion: f32,
    volatility: f32,
}

pub struct IviStep<S: Simd> {
    /// V′
    pub next: Lanes<S>,
    /// I, the integral of V.
    pub integral: Lanes<S>,
    /// Z, the integral of √V dU.
    pub noise: Lanes<S>,
    /// Z/√α, which has mean 0 and variance 1.
    pub shock: Lanes<S>,
}

impl Ivi {
    /// The roots of Z² = ξ²(α + ςZ) are |ξ|√α·R and −|ξ|√α/R, where R = e + √(1 + e²) and
    /// e = ς|ξ|/(2√α). They give I = αR² and α/R², the lower with probability R/(R + 1/R).
    #[inline(always)]
    pub fn step<S: Simd>(
        &self,
        level: Lanes<S>,
        normal: Lanes<S>,
        uniform: Lanes<S>,
    ) -> IviStep<S> {
        let expected = level * self.kernel + self.constant;
        let root = expected.sqrt();
        let size = normal.abs();
        let skew = size * self.half_spread / root;
        let half_sum = (skew * skew + 1.0).sqrt();
        let ratio = skew + half_sum;
        let lower = (uniform * (half_sum + half_sum)).simd_le(ratio);
        let stretch = lower.select(-1.0 / ratio, ratio);
        let shock = size * stretch;
        let (integral, noise) = (expected * stretch * stretch, shock * root);
        let change = self.inflow - integral * self.reversion + noise * self.volatility;
        IviStep { next: at_least(level + change, 0.0), integral, noise, shock }
    }
}
