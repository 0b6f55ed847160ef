//! The fraction of wealth in the stock, at one time and state.

use crate::numerics::truncated_normal::TruncatedNormal;
use rand::Rng;

#[derive(Clone, Copy, Debug)]
pub enum Holding {
    Fixed(f64),
    Random(TruncatedNormal),
}

impl Holding {
    pub fn mean(&self) -> f64 {
        match self {
            Self::Fixed(fraction) => *fraction,
            Self::Random(law) => law.mean(),
        }
    }

    pub fn variance(&self) -> f64 {
        self.law().map_or(0.0, TruncatedNormal::variance)
    }

    /// A fixed holding has none: its entropy would be −∞.
    pub fn entropy(&self) -> Option<f64> {
        self.law().map(TruncatedNormal::entropy)
    }

    /// The distribution function.
    pub fn probability_below(&self, fraction: f64) -> f64 {
        self.law().map_or(f64::from(self.mean() <= fraction), |law| law.probability_below(fraction))
    }

    pub fn sample(&self, random: &mut impl Rng) -> f64 {
        self.law().map_or(self.mean(), |law| law.sample(random))
    }

    pub fn law(&self) -> Option<&TruncatedNormal> {
        match self {
            Self::Fixed(_) => None,
            Self::Random(law) => Some(law),
        }
    }
}
