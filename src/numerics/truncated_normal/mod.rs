//! The density proportional to exp(linear·x − ½·curvature·x²) on an interval.
//!
//! This form survives a curvature of 0, where location and scale do not. It is written here
//! because the textbook formulas, which libraries use, cancel in tails and on narrow intervals.

mod flank;
#[cfg(test)]
mod tests;

use flank::Flank;
use rand::{Rng, RngExt};
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug)]
pub struct TruncatedNormal {
    linear: f64,
    lower: f64,
    upper: f64,
    mode: f64,
    below: Flank,
    above: Flank,
    mass_below: f64,
    /// The integral of the density scaled to 1 at the mode.
    mass: f64,
    /// The mean, less the mode.
    shift: f64,
    variance: f64,
    third_moment: f64,
    mean_fall: f64,
}

impl TruncatedNormal {
    /// `None` if there is no such density: it does not fall towards an infinite bound.
    pub fn new(linear: f64, curvature: f64, lower: f64, upper: f64) -> Option<Self> {
        if !(linear.is_finite() && (0.0..f64::INFINITY).contains(&curvature) && lower < upper) {
            return None;
        }
        let location = if linear == 0.0 { 0.0 } else { linear / curvature };
        let mode = location.clamp(lower, upper);
        let decay = if mode == location { 0.0 } else { (linear - curvature * mode).abs() };
        let below = Flank { decay, curvature, length: mode - lower };
        let above = Flank { decay, curvature, length: upper - mode };
        if !mode.is_finite() || (decay == 0.0 && curvature == 0.0 && (upper - lower).is_infinite())
        {
            return None;
        }
        let (down, up) = (below.integrals(), above.integrals());
        let mass = down[0] + up[0];
        let shift = (up[1] - down[1]) / mass;
        let square = (up[2] + down[2]) / mass;
        let cube = (up[3] - down[3]) / mass;
        let variance = square - shift * shift;
        variance.is_finite().then_some(Self {
            linear,
            lower,
            upper,
            mode,
            below,
            above,
            mass_below: down[0],
            mass,
            shift,
            variance,
            third_moment: cube - shift * (3.0 * variance + shift * shift),
            mean_fall: decay * shift.abs() + 0.5 * curvature * square,
        })
    }

    /// The normal with this mean and standard deviation, truncated.
    pub fn from_location(location: f64, scale: f64, lower: f64, upper: f64) -> Option<Self> {
        let curvature = (scale * scale).recip();
        Self::new(location * curvature, curvature, lower, upper)
    }

    /// The mean before truncation.
    pub fn location(&self) -> f64 {
        self.linear / self.above.curvature
    }

    /// The standard deviation before truncation.
    pub fn scale(&self) -> f64 {
        self.above.curvature.sqrt().recip()
    }

    pub fn mean(&self) -> f64 {
        self.mode + self.shift
    }

    pub fn variance(&self) -> f64 {
        self.variance
    }

    /// The third central moment.
    pub fn third_moment(&self) -> f64 {
        self.third_moment
    }

    pub fn entropy(&self) -> f64 {
        self.mass.ln() + self.mean_fall
    }

    /// The derivative of the entropy in the linear coefficient.
    pub fn entropy_slope(&self) -> f64 {
        let curvature = self.above.curvature;
        let rise_at_mean = self.above.decay.copysign(-self.shift) - curvature * self.shift;
        0.5 * curvature * self.third_moment - rise_at_mean * self.variance
    }

    /// The derivative of ln density(x) in the linear coefficient.
    pub fn score(&self, x: f64) -> f64 {
        x - self.mode - self.shift
    }

    /// The logarithm of the probability that the normal, before truncation, gives the interval.
    pub fn log_mass(&self) -> f64 {
        let Flank { decay, curvature, .. } = self.above;
        self.mass.ln() + 0.5 * ((curvature / TAU).ln() - decay * decay / curvature)
    }

    /// The probability that the normal, before truncation, gives to all below the interval.
    pub fn mass_cut_below(&self) -> f64 {
        let curvature = self.above.curvature;
        0.5 * libm::erfc((self.linear - curvature * self.lower) / (2.0 * curvature).sqrt())
    }

    pub fn density(&self, x: f64) -> f64 {
        if x < self.lower || x > self.upper {
            return 0.0;
        }
        (-self.above.fall((x - self.mode).abs())).exp() / self.mass
    }

    /// The distribution function.
    pub fn probability_below(&self, x: f64) -> f64 {
        if x <= self.lower {
            0.0
        } else if x >= self.upper {
            1.0
        } else if x <= self.mode {
            self.below.mass_beyond(self.mode - x) / self.mass
        } else {
            let up_to_x = Flank { length: x - self.mode, ..self.above };
            ((self.mass_below + up_to_x.integrals()[0]) / self.mass).min(1.0)
        }
    }

    pub fn quantile(&self, probability: f64) -> f64 {
        let x = if probability * self.mass <= self.mass_below {
            self.mode - self.below.distance_with_mass_beyond(probability * self.mass)
        } else {
            self.mode + self.above.distance_with_mass_beyond((1.0 - probability) * self.mass)
        };
        x.clamp(self.lower, self.upper)
    }

    /// An exact draw.
    pub fn sample(&self, random: &mut impl Rng) -> f64 {
        let x = if random.random::<f64>() * self.mass < self.mass_below {
            self.mode - self.below.sample(random)
        } else {
            self.mode + self.above.sample(random)
        };
        x.clamp(self.lower, self.upper)
    }
}
