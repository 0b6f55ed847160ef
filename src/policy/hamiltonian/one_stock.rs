//! The Hamiltonian of one stock, whose maximiser is known in closed form.

use super::{Exposure, FactorMoments, Functional, Gain};
use crate::numerics::parabolic::SourceTerm;
use crate::policy::{Holding, Investor};

/// Drifts and covariances a year at one value of the factor, whether known or estimated.
#[derive(Clone, Copy, Debug)]
pub struct LocalMoments {
    /// The interest rate r.
    pub rate: f64,
    /// The excess return μ − r.
    pub excess: f64,
    /// The asset's variance σ².
    pub variance: f64,
    /// Its covariance with the factor, ρδσ.
    pub covariance: f64,
    /// The factor's drift ϖ.
    pub drift: f64,
    /// The factor's variance δ².
    pub factor_variance: f64,
}

/// A cubic Taylor expansion in s of the maximum of G, m·ln∫exp((sπ − ½qπ²)/m)dπ, which saves integrating
/// again when s hardly moves. Its derivatives in s are the cumulants of the Gibbs density.
#[derive(Clone, Copy, Debug, Default)]
pub struct TaylorExpansion {
    slope: f64,
    earned: f64,
    mean: f64,
    /// The first two derivatives of the mean in s.
    response: [f64; 2],
    /// How far s may move before the quartic term counts.
    reach: f64,
}

impl TaylorExpansion {
    /// The error allowed in what is earned a year.
    const ROUNDING: f64 = 1e-15;
    /// The most that the policy's mean may move, in its own standard deviations.
    const FURTHEST: f64 = 0.01;

    /// Expands around this slope s. `None` if the Gibbs density does not exist.
    fn new(investor: &Investor, bounds: [f64; 2], slope: f64, curvature: f64) -> Option<Self> {
        let (law, temperature) = (investor.gibbs(slope, curvature, bounds)?, investor.temperature);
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

    /// The maximum of G and the mean holding at a slope s that is within `reach`.
    fn at(&self, slope: f64) -> (f64, f64) {
        let (gap, [first, second]) = (slope - self.slope, self.response);
        let mean = self.mean + gap * (first + 0.5 * gap * second);
        (self.earned + gap * (self.mean + gap * (0.5 * first + gap * second / 6.0)), mean)
    }
}

impl LocalMoments {
    /// The moments that do not depend on the asset.
    pub fn factor(&self) -> FactorMoments {
        FactorMoments { rate: self.rate, drift: self.drift, variance: self.factor_variance }
    }

    /// Returns the slope s = μ − r + (1−η)ρδσ·w_y and the curvature q = ησ², where w_y is `value_slope`.
    /// Holding a fraction π then earns sπ − ½qπ² a year.
    pub fn earnings(&self, investor: &Investor, value_slope: f64) -> (f64, f64) {
        let hedging = investor.power() * self.covariance * value_slope;
        (self.excess + hedging, investor.risk_aversion * self.variance)
    }

    /// The optimal holding within `bounds`, when w_y is `value_slope`.
    pub fn best_holding(
        &self,
        investor: &Investor,
        bounds: [f64; 2],
        value_slope: f64,
    ) -> Option<Holding> {
        let (slope, curvature) = self.earnings(investor, value_slope);
        investor.respond(slope, curvature, bounds)
    }

    /// The exposure that comes from a holding with this mean, mean square and reward for entropy.
    #[inline(always)]
    pub fn exposure(&self, [mean, square, reward]: [f64; 3]) -> Exposure {
        let (excess, covariance) = (self.excess * mean, self.covariance * mean);
        Exposure { excess, covariance, variance: self.variance * square, reward }
    }

    /// The whole Hamiltonian under the best holding. By the envelope theorem, its derivative in w_y may
    /// treat that holding as constant.
    pub fn best_source(
        &self,
        investor: &Investor,
        bounds: [f64; 2],
        value_slope: f64,
    ) -> SourceTerm {
        self.factor().source(investor, value_slope, self.best_gain(investor, bounds, value_slope))
    }

    /// The maximum of G, computed afresh.
    fn best_gain(&self, investor: &Investor, bounds: [f64; 2], value_slope: f64) -> Gain {
        let exposure =
            self.best_holding(investor, bounds, value_slope).map_or(Exposure::UNDEFINED, |best| {
                self.exposure(best.moments(Functional::Objective, investor))
            });
        Gain {
            second_derivative: self.second_derivative(investor),
            ..exposure.gain(investor, value_slope)
        }
    }

    /// The maximum of G, read from the expansion `last` while s stays within its reach. Otherwise `last` is
    /// replaced by an expansion around the present s.
    pub(super) fn best_gain_near(
        &self,
        investor: &Investor,
        bounds: [f64; 2],
        value_slope: f64,
        last: &mut TaylorExpansion,
    ) -> Gain {
        let (slope, curvature) = self.earnings(investor, value_slope);
        let is_near = (slope - last.slope).abs() < last.reach;
        if !is_near {
            let is_smooth = investor.entropy_weight() > TaylorExpansion::ROUNDING;
            match is_smooth
                .then(|| TaylorExpansion::new(investor, bounds, slope, curvature))
                .flatten()
            {
                Some(fresh) => *last = fresh,
                None => return self.best_gain(investor, bounds, value_slope),
            }
        }
        let (value, mean) = last.at(slope);
        Gain {
            value,
            derivative: investor.power() * self.covariance * mean,
            second_derivative: self.second_derivative(investor),
        }
    }

    /// The second derivative of G in w_y, where no bound binds.
    fn second_derivative(&self, investor: &Investor) -> f64 {
        (investor.power() * self.covariance).powi(2) / (investor.risk_aversion * self.variance)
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
            let local = LocalMoments {
                rate: 0.0,
                excess,
                variance: 0.34,
                covariance: 0.1,
                drift: 0.0,
                factor_variance: 0.0,
            };
            let (mut last, mut integrals) = (TaylorExpansion::default(), 0);
            for value_slope in linspace(0.0, temperature, 5000) {
                let before = last.slope;
                let near = local.best_gain_near(&investor, [0.0, 1.0], value_slope, &mut last);
                assert_close(
                    near.value,
                    local.best_gain(&investor, [0.0, 1.0], value_slope).value,
                    3e-15,
                );
                integrals += usize::from(last.slope != before);
            }
            assert!(integrals < 100, "{integrals}");
        }
    }
}
