//! The paper's six-parameter critic and actor: equations (7.2) and (7.3), with the derivatives of Appendix
//! G.

use super::{Holding, Investor, Policy};
use crate::numerics::truncated_normal::TruncatedNormal;

/// The critic's parameters ψ, or the actor's θ.
pub type Parameters = [f64; 6];

/// The subscripts of the six parameters, as in ψ₀.
pub const SUBSCRIPTS: &str = "₀₁₂₃₄₅";
/// The untrained critic, with L = M = 0.
pub const NEUTRAL_PSI: Parameters = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
/// The untrained actor, whose gain is 0, so that its normal is centred on holding nothing.
pub const NEUTRAL_THETA: Parameters = [1.0, 1.0, 0.0, 1.0, 0.0, 0.0];

/// L(τ) = p1(e^(p0·τ) − 1)/(p3·e^(p0·τ) − p2) and the functions built on it, at one τ.
#[derive(Clone, Copy, Debug)]
pub struct Curve<'a> {
    p: &'a Parameters,
    tau: f64,
    growth: f64,
    reciprocal: f64,
}

impl<'a> Curve<'a> {
    pub fn new(p: &'a Parameters, tau: f64) -> Self {
        Self::with_growth(p, tau, (p[0] * tau).exp())
    }

    /// The functions at the start of each of `steps` equal steps and at the horizon, in the order of time.
    pub fn along(p: &'a Parameters, horizon: f64, steps: usize) -> impl Iterator<Item = Self> {
        let length = horizon / steps as f64;
        let (mut growth, shrink) = ((p[0] * (horizon + length)).exp(), (-p[0] * length).exp());
        (0..=steps).rev().map(move |left| {
            growth *= shrink;
            Self::with_growth(p, left as f64 * length, growth)
        })
    }

    /// Whether L and M are finite all the way to the horizon.
    pub fn is_regular(p: &Parameters, horizon: f64) -> bool {
        let end = Curve::new(p, horizon);
        (end.l() + end.m()).is_finite()
    }

    /// `growth` is e^(p0·τ), which [`Self::along`] has without a new exponential.
    fn with_growth(p: &'a Parameters, tau: f64, growth: f64) -> Self {
        Self { p, tau, growth, reciprocal: (p[3] * growth - p[2]).recip() }
    }

    /// L of (7.2): the critic's coefficient of y.
    pub fn l(&self) -> f64 {
        self.p[1] * (self.growth - 1.0) * self.reciprocal
    }

    /// M of (7.2): the part of the critic that does not depend on y.
    pub fn m(&self) -> f64 {
        self.p[4] * self.tau + self.p[5] * self.logarithm()
    }

    /// The actor's gain θ4 + θ5·L, which stands for the risk premium k2 and the hedge together. The
    /// policy's mean before truncation is proportional to it.
    pub fn gain(&self) -> f64 {
        self.p[4] + self.p[5] * self.l()
    }

    /// The gradient of L in the six parameters.
    pub fn l_gradient(&self) -> Parameters {
        let Self { p, tau, growth, reciprocal } = *self;
        let (l, share) = (self.l(), growth * reciprocal);
        [tau * share * (p[1] - l * p[3]), share - reciprocal, l * reciprocal, -l * share, 0.0, 0.0]
    }

    /// The gradient of M in the six parameters.
    pub fn m_gradient(&self) -> Parameters {
        let Self { p, tau, growth, reciprocal } = *self;
        let (share, at_end) = (growth * reciprocal, (p[3] - p[2]).recip());
        let by_shape =
            [p[3] * tau * share, at_end - reciprocal, share - at_end].map(|part| p[5] * part);
        [by_shape[0], 0.0, by_shape[1], by_shape[2], tau, self.logarithm()]
    }

    /// The gradient of the gain in the six parameters.
    pub fn gain_gradient(&self) -> Parameters {
        let mut gradient = self.l_gradient().map(|part| self.p[5] * part);
        (gradient[4], gradient[5]) = (1.0, self.l());
        gradient
    }

    /// The logarithm in M, ln((p3·e^(p0·τ) − p2)/(p3 − p2)).
    fn logarithm(&self) -> f64 {
        -(self.reciprocal * (self.p[3] - self.p[2])).ln()
    }
}

/// All that the paper's learners are told: the investor, her bounds, and δ* and σ* of Section 7.1.
#[derive(Clone, Copy, Debug)]
pub struct Parametrisation {
    pub investor: Investor,
    /// The bounds a and b on the holding.
    pub bounds: [f64; 2],
    /// δ*: the factor's floor is −δ*.
    pub shift: f64,
    /// σ*: the stock's volatility at y = 0.
    pub least_volatility: f64,
}

impl Parametrisation {
    /// The yearly term ½(1−η)·m·ln m of the small-temperature expansion (Lemma 3), which the critic is
    /// given rather than learns. It is 0 in Merton's variant.
    pub fn singular_rate(&self) -> f64 {
        let weight = self.investor.entropy_weight();
        if weight > 0.0 { 0.5 * self.investor.power() * weight * weight.ln() } else { 0.0 }
    }

    /// The critic's u = (1−η)w = L·y + M plus the known term in m·ln m, as in (3.4).
    pub fn exponent(&self, psi: &Parameters, tau: f64, y: f64) -> f64 {
        let curve = Curve::new(psi, tau);
        curve.l() * y + curve.m() + self.singular_rate() * tau
    }

    /// The critic's V at time 0, wealth 1 and the state `start`.
    pub fn critic_value(&self, psi: &Parameters, start: f64) -> f64 {
        let investor = &self.investor;
        investor.utility_of_log(self.exponent(psi, investor.horizon, start) / investor.power())
    }

    /// The stock's variance σ² = y² + σ*².
    pub fn variance(&self, y: f64) -> f64 {
        y * y + self.least_volatility.powi(2)
    }

    /// √(y + δ*)·σ: what a unit of gain adds to the slope s.
    pub fn loading(&self, y: f64) -> f64 {
        ((y + self.shift).max(0.0) * self.variance(y)).sqrt()
    }

    /// The actor's truncated normal (7.3), for this gain and factor.
    pub fn law(&self, gain: f64, y: f64) -> Option<TruncatedNormal> {
        let curvature = self.investor.risk_aversion * self.variance(y);
        self.investor.gibbs(gain * self.loading(y), curvature, self.bounds)
    }

    /// The actor with parameters `theta`, as a policy.
    pub fn policy(self, theta: Parameters) -> impl Policy {
        move |tau: f64, y: f64| self.law(Curve::new(&theta, tau).gain(), y).map(Holding::Random)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{TABLE_2_PSI, TABLE_2_THETA, assert_close};

    #[test]
    fn the_gradients_match_finite_differences() {
        for p in [TABLE_2_PSI, TABLE_2_THETA, NEUTRAL_PSI, [-0.7, 0.4, -0.3, 0.8, 0.2, -1.1]] {
            for (tau, index) in
                [0.0, 0.3, 2.0].into_iter().flat_map(|tau| (0..6).map(move |index| (tau, index)))
            {
                let slope = |of: fn(Curve) -> f64| {
                    let [down, up] = [-1e-6, 1e-6].map(|shift| {
                        let mut moved = p;
                        moved[index] += shift;
                        of(Curve::new(&moved, tau))
                    });
                    (up - down) / 2e-6
                };
                let curve = Curve::new(&p, tau);
                assert_close(curve.l_gradient()[index], slope(|curve| curve.l()), 1e-7);
                assert_close(curve.m_gradient()[index], slope(|curve| curve.m()), 1e-7);
                assert_close(curve.gain_gradient()[index], slope(|curve| curve.gain()), 1e-7);
            }
        }
    }

    #[test]
    fn the_recurrence_along_a_path_gives_the_same_curve() {
        for (step, curve) in Curve::along(&TABLE_2_PSI, 2.0, 500).enumerate() {
            assert_close(curve.m(), Curve::new(&TABLE_2_PSI, 2.0 - 0.004 * step as f64).m(), 1e-11);
        }
    }

    #[test]
    fn a_pole_before_the_horizon_is_noticed() {
        let with_pole_at_ln_2 = [1.0, 1.0, 2.0, 1.0, 0.0, 0.0];
        assert!(Curve::is_regular(&with_pole_at_ln_2, 0.69));
        assert!(!Curve::is_regular(&with_pole_at_ln_2, 0.70));
        assert!(!Curve::is_regular(&[1.0, 0.0, 1.0, 1.0, 0.0, 0.0], 1.0));
    }
}
