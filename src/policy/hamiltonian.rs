//! The first-order part of the equation for w:
//! r + ϖw_y + ½(1−η)δ²w_y² + s·E[π] − ½q·E[π²] + m·entropy.

use super::{Holding, Investor};
use crate::numerics::parabolic::{Source, Transport};

/// Drifts and covariances a year at one value of the factor, whether known or estimated.
#[derive(Clone, Copy, Debug)]
pub struct Local {
    /// r
    pub rate: f64,
    /// μ − r
    pub excess: f64,
    /// σ²
    pub variance: f64,
    /// ρδσ
    pub covariance: f64,
    /// ϖ
    pub drift: f64,
    /// δ²
    pub factor_variance: f64,
}

/// Which worth of a policy is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The investor's own objective.
    Objective,
    /// Expected utility, with no reward for entropy.
    #[cfg(feature = "article")]
    Utility,
    /// Expected utility of holding the policy's mean.
    UtilityOfMean,
}

/// All that the equation needs to know of a holding.
#[derive(Clone, Copy, Debug, Default)]
pub struct Terms {
    mean: f64,
    square: f64,
    reward: f64,
}

impl Terms {
    /// They are NaN if there is no holding, which makes the solver give up.
    pub fn new(holding: Option<Holding>, measure: Measure, investor: &Investor) -> Self {
        let holding = holding.unwrap_or(Holding::Fixed(f64::NAN));
        let mean = holding.mean();
        let variance = if measure == Measure::UtilityOfMean { 0.0 } else { holding.variance() };
        let weight = if measure == Measure::Objective { investor.entropy_weight() } else { 0.0 };
        let reward =
            if weight > 0.0 { weight * holding.entropy().unwrap_or(f64::NAN) } else { 0.0 };
        Self { mean, square: mean * mean + variance, reward }
    }
}

impl From<Terms> for [f64; 3] {
    fn from(Terms { mean, square, reward }: Terms) -> Self {
        [mean, square, reward]
    }
}

impl From<[f64; 3]> for Terms {
    fn from([mean, square, reward]: [f64; 3]) -> Self {
        Self { mean, square, reward }
    }
}

/// The best that a holding earns, m·ln∫exp((sπ − ½qπ²)/m)dπ, near the last slope s at which it was
/// integrated. Its derivatives in s are the policy's cumulants, so a cubic gives it to rounding.
#[derive(Clone, Copy, Debug, Default)]
pub struct NearbyBest {
    slope: f64,
    earned: f64,
    mean: f64,
    /// The first two derivatives of the mean in s.
    response: [f64; 2],
    /// How far s may move before the quartic term counts.
    reach: f64,
}

impl NearbyBest {
    /// The error allowed in what is earned a year.
    const ROUNDING: f64 = 1e-15;
    /// The most that the policy's mean may move, in its own standard deviations.
    const FURTHEST: f64 = 0.01;

    fn new(investor: &Investor, slope: f64, curvature: f64) -> Option<Self> {
        let (law, temperature) = (investor.gibbs(slope, curvature)?, investor.temperature);
        let (mean, variance) = (law.mean(), law.variance());
        // The fourth cumulant of a log-concave density is at most 6·variance².
        let deviations = (4.0 * Self::ROUNDING / temperature).sqrt().sqrt().min(Self::FURTHEST);
        Some(Self {
            slope,
            earned: slope * mean - 0.5 * curvature * (mean * mean + variance)
                + temperature * law.entropy(),
            mean,
            response: [variance / temperature, law.third_moment() / temperature / temperature],
            reach: deviations * temperature / variance.sqrt(),
        })
    }

    fn terms(&self, slope: f64) -> Terms {
        let (gap, [first, second]) = (slope - self.slope, self.response);
        let mean = self.mean + gap * (first + 0.5 * gap * second);
        let earned = self.earned + gap * (self.mean + gap * (0.5 * first + gap * second / 6.0));
        Terms { mean, square: 0.0, reward: earned - slope * mean }
    }
}

impl Local {
    /// s and q: a fraction π earns sπ − ½qπ², where the value has slope `value_slope` = w_y.
    pub fn earnings(&self, investor: &Investor, value_slope: f64) -> (f64, f64) {
        let hedging = investor.power() * self.covariance * value_slope;
        (self.excess + hedging, investor.risk_aversion * self.variance)
    }

    pub fn best_holding(&self, investor: &Investor, value_slope: f64) -> Option<Holding> {
        let (slope, curvature) = self.earnings(investor, value_slope);
        investor.respond(slope, curvature)
    }

    /// The source term under a given holding.
    #[inline(always)]
    pub fn source(&self, investor: &Investor, value_slope: f64, terms: Terms) -> Source {
        let (slope, curvature) = self.earnings(investor, value_slope);
        let bend = investor.power() * self.factor_variance;
        let earned = slope * terms.mean - 0.5 * curvature * terms.square + terms.reward;
        Source {
            value: self.rate + (self.drift + 0.5 * bend * value_slope) * value_slope + earned,
            velocity: self.drift
                + bend * value_slope
                + investor.power() * self.covariance * terms.mean,
            bend: bend.abs(),
        }
    }

    /// The source term under the best holding, whose own response to w_y drops out at first order.
    pub fn best_source(&self, investor: &Investor, value_slope: f64) -> Source {
        let terms =
            Terms::new(self.best_holding(investor, value_slope), Measure::Objective, investor);
        self.responding(investor, value_slope, terms)
    }

    /// The same, with no new integral while the slope stays near that of the last call.
    pub fn best_source_near(
        &self,
        investor: &Investor,
        value_slope: f64,
        last: &mut NearbyBest,
    ) -> Source {
        let (slope, curvature) = self.earnings(investor, value_slope);
        let is_near = (slope - last.slope).abs() < last.reach;
        if !is_near {
            let is_smooth = investor.entropy_weight() > NearbyBest::ROUNDING;
            match is_smooth.then(|| NearbyBest::new(investor, slope, curvature)).flatten() {
                Some(fresh) => *last = fresh,
                None => return self.best_source(investor, value_slope),
            }
        }
        self.responding(investor, value_slope, last.terms(slope))
    }

    fn responding(&self, investor: &Investor, value_slope: f64, terms: Terms) -> Source {
        let mut source = self.source(investor, value_slope, terms);
        source.bend +=
            (investor.power() * self.covariance).powi(2) / (investor.risk_aversion * self.variance);
        source
    }

    /// `tilt` is what the investor's preferences are expected to add to the drift.
    pub fn transport(&self, tilt: f64) -> Transport {
        let velocity = self.drift + tilt;
        let speed = velocity.abs().max(self.drift.abs());
        Transport { diffusivity: 0.5 * self.factor_variance, velocity, speed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::linspace;
    use crate::testing::assert_close;

    #[test]
    fn the_cubic_near_the_last_slope_is_the_integral_to_rounding() {
        for (temperature, excess) in [(1.0, 0.1), (0.01, 0.1), (0.01, 2.0), (1e-6, 0.17)] {
            let investor = Investor { temperature, ..Investor::default() };
            let local = Local {
                rate: 0.0,
                excess,
                variance: 0.34,
                covariance: 0.1,
                drift: 0.0,
                factor_variance: 0.0,
            };
            let (mut last, mut integrals) = (NearbyBest::default(), 0);
            for value_slope in linspace(0.0, temperature, 5000) {
                let before = last.slope;
                let near = local.best_source_near(&investor, value_slope, &mut last);
                assert_close(near.value, local.best_source(&investor, value_slope).value, 3e-15);
                integrals += usize::from(last.slope != before);
            }
            assert!(integrals < 100, "{integrals}");
        }
    }
}
