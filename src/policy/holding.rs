//! The fraction of wealth in one asset at one time and state: a number, or a random variable.

use super::{Functional, Investor};
use crate::numerics::truncated_normal::TruncatedNormal;
use rand::Rng;

/// The paper's π, or at m > 0 its density λ.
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

    /// The differential entropy (2.11). `None` for a fixed holding, whose entropy would be −∞.
    pub fn entropy(&self) -> Option<f64> {
        self.law().map(TruncatedNormal::entropy)
    }

    /// Returns E[π], E[π²] and m·entropy. A `functional` that leaves out exploration or its reward gets
    /// those parts as 0. The reward is NaN if it is wanted of a fixed holding.
    #[inline]
    pub fn moments(&self, functional: Functional, investor: &Investor) -> [f64; 3] {
        let variance = if functional == Functional::UtilityOfMean { 0.0 } else { self.variance() };
        let weight =
            if functional == Functional::Objective { investor.entropy_weight() } else { 0.0 };
        let reward = if weight > 0.0 { weight * self.entropy().unwrap_or(f64::NAN) } else { 0.0 };
        [self.mean(), self.mean() * self.mean() + variance, reward]
    }

    /// The cumulative distribution function at `fraction`.
    pub fn probability_below(&self, fraction: f64) -> f64 {
        self.law().map_or(f64::from(self.mean() <= fraction), |law| law.probability_below(fraction))
    }

    /// Draws one fraction of wealth.
    pub fn sample(&self, random: &mut impl Rng) -> f64 {
        self.law().map_or(self.mean(), |law| law.sample(random))
    }

    /// The distribution, if the holding is random.
    pub fn law(&self) -> Option<&TruncatedNormal> {
        match self {
            Self::Fixed(_) => None,
            Self::Random(law) => Some(law),
        }
    }
}
