//! One side of a truncated normal, measured outwards from its mode.
//!
//! Every integral here is of a positive, falling function, so nothing cancels however far the
//! location lies from the interval.

use rand::{Rng, RngExt};
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

/// The function exp(−decay·x − ½·curvature·x²) on [0, length].
#[derive(Clone, Copy, Debug)]
pub struct Flank {
    pub decay: f64,
    pub curvature: f64,
    pub length: f64,
}

/// A fall of this much in the logarithm leaves less than a rounding error.
const NEGLIGIBLE_FALL: f64 = 45.0;

const RECIPROCALS: [f64; 64] = {
    let mut table = [0.0; 64];
    let mut index = 0;
    while index < 64 {
        table[index] = 1.0 / (index + 1) as f64;
        index += 1;
    }
    table
};

impl Flank {
    /// How far the logarithm has fallen at `x`.
    pub fn fall(&self, x: f64) -> f64 {
        x * (self.decay + 0.5 * self.curvature * x)
    }

    /// The integrals of 1, x, x² and x³ against the function.
    pub fn integrals(&self) -> [f64; 4] {
        let length = self.length;
        if length == 0.0 {
            return [0.0; 4];
        }
        let fall = self.fall(length);
        if fall <= 1.0 {
            return self.series();
        }
        let whole = self.half_line();
        if length.is_infinite() || fall > NEGLIGIBLE_FALL {
            return whole;
        }
        let [j0, j1, j2, j3] = self.beyond(length).half_line();
        let cut = [
            j0,
            j1 + length * j0,
            j2 + length * (2.0 * j1 + length * j0),
            j3 + length * (3.0 * j2 + length * (3.0 * j1 + length * j0)),
        ];
        let height = (-fall).exp();
        std::array::from_fn(|power| whole[power] - height * cut[power])
    }

    /// The integral from `x` to the end.
    pub fn mass_beyond(&self, x: f64) -> f64 {
        (-self.fall(x)).exp() * self.beyond(x).integrals()[0]
    }

    /// The x whose `mass_beyond` is `mass`: Newton's method on the logarithm, inside a bracket.
    /// It is NaN if that does not converge.
    pub fn distance_with_mass_beyond(&self, mass: f64) -> f64 {
        if mass <= 0.0 {
            return self.length;
        }
        let (mut near, mut far, mut x) = (0.0, self.length, 0.0);
        for _ in 0..200 {
            let rest = self.beyond(x).integrals()[0];
            let surplus = (rest / mass).ln() - self.fall(x);
            if surplus > 0.0 {
                near = x
            } else {
                far = x
            }
            let next = x + surplus * rest;
            if (next - x).abs() <= 1e-14 * x || far - near <= 1e-15 * near {
                return x;
            }
            x = if near < next && next < far { next } else { 0.5 * (near + far) };
        }
        f64::NAN
    }

    /// An exact draw by rejection from an exponential, at the rate of Robert (1995).
    pub fn sample(&self, random: &mut impl Rng) -> f64 {
        let rate = 0.5 * (self.decay + self.decay.hypot(2.0 * self.curvature.sqrt()));
        if rate * self.length < 1e-18 {
            return self.length * random.random::<f64>();
        }
        let reach = (-rate * self.length).exp_m1();
        let peak = rate.recip().min(self.length);
        let log_ratio = |x: f64| rate * x - self.fall(x);
        loop {
            let x = -(reach * random.random::<f64>()).ln_1p() / rate;
            if random.random::<f64>() <= (log_ratio(x) - log_ratio(peak)).exp() {
                return x;
            }
        }
    }

    fn beyond(&self, x: f64) -> Self {
        let decay = self.decay + self.curvature * x;
        Self { decay, curvature: self.curvature, length: self.length - x }
    }

    /// The power series, for a function that is nearly flat.
    fn series(&self) -> [f64; 4] {
        let linear = self.decay * self.length;
        let quadratic = self.curvature * self.length * self.length;
        let (mut sums, mut before, mut term) = ([0.0; 4], 0.0_f64, 1.0_f64);
        for reciprocals in RECIPROCALS.windows(4) {
            for (sum, reciprocal) in sums.iter_mut().zip(reciprocals) {
                *sum += term * reciprocal;
            }
            (before, term) = (term, -(linear * term + quadratic * before) * reciprocals[0]);
            if term.abs() + before.abs() < 1e-16 {
                break;
            }
        }
        let mut power = 1.0;
        sums.map(|sum| {
            power *= self.length;
            sum * power
        })
    }

    /// The integrals over [0, ∞). The upward recurrence loses about z⁶ roundings, z standard
    /// deviations into the tail, so from z = 5 Laplace's continued fraction gives their ratios.
    fn half_line(&self) -> [f64; 4] {
        let (decay, curvature) = (self.decay, self.curvature);
        let scale = curvature.sqrt().recip();
        let z = decay * scale;
        if z < 5.0 {
            let j0 = FRAC_PI_2.sqrt() * libm::erfc(z * FRAC_1_SQRT_2) * (0.5 * z * z).exp();
            let j1 = 1.0 - z * j0;
            let j2 = j0 - z * j1;
            let j3 = 2.0 * j1 - z * j2;
            let variance = scale * scale;
            return [j0 * scale, j1 * variance, j2 * variance * scale, j3 * variance * variance];
        }
        let depth = 8 + (100.0 / z) as u32;
        let ratio = |next: f64, order: u32| f64::from(order) / (decay + curvature * next);
        let third = (3..=depth).rev().fold(0.0, ratio);
        let second = ratio(third, 2);
        let first = ratio(second, 1);
        let mass = ratio(first, 1);
        [mass, mass * first, mass * first * second, mass * first * second * third]
    }
}
