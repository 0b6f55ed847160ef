//! An investor with CRRA utility (constant relative risk aversion), and her best holding of one stock.
//! Without bounds, a factor or exploration that is Merton's fraction, (μ − r)/(ησ²).

use super::Holding;
use crate::numerics::{growth_integral, root::rising_root, truncated_normal::TruncatedNormal};

/// What the investor maximises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// Utility plus a reward for entropy: the recursive objective (2.12).
    Entropy,
    /// Utility alone, from a policy that still explores: the Merton problem of Appendix I.
    Merton,
}

/// The investor's preferences. Her bounds and budget are in `Constraints`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Investor {
    /// The relative risk aversion η. With ambiguity ν this is η + ν, since she then chooses as an investor
    /// with that risk aversion would.
    pub risk_aversion: f64,
    /// The temperature m: the weight of entropy in the objective.
    pub temperature: f64,
    /// The horizon T, in years.
    pub horizon: f64,
    pub objective: Objective,
}

/// The bounds of a holding that has none.
pub const NO_BOUNDS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
/// Below this temperature nothing changes in double precision, but the moments would underflow.
const COLDEST: f64 = 1e-40;

/// The paper's Table 1.
impl Default for Investor {
    fn default() -> Self {
        Self { risk_aversion: 0.5, temperature: 1.0, horizon: 1.0, objective: Objective::Entropy }
    }
}

impl Investor {
    /// 1 − η, the power of wealth in the utility.
    pub fn power(&self) -> f64 {
        1.0 - self.risk_aversion
    }

    /// The CRRA utility U(eˣ). It turns w into the value V at wealth 1.
    pub fn utility_of_log(&self, log_wealth: f64) -> f64 {
        growth_integral(self.power(), log_wealth)
    }

    /// The reward for a unit of entropy a year: m, or 0 in Merton's variant.
    pub fn entropy_weight(&self) -> f64 {
        match self.objective {
            Objective::Entropy => self.temperature,
            Objective::Merton => 0.0,
        }
    }

    /// The same investor with another temperature m.
    pub fn at_temperature(self, temperature: f64) -> Self {
        Self { temperature, ..self }
    }

    /// The Gibbs density, proportional to exp((sπ − ½qπ²)/m) within the bounds. It is the optimal
    /// exploratory policy of Lemma 2: a normal with mean s/q and variance m/q, truncated. `None` if it
    /// cannot be normalised.
    pub fn gibbs(
        &self,
        slope: f64,
        curvature: f64,
        [lower, upper]: [f64; 2],
    ) -> Option<TruncatedNormal> {
        let temperature = self.working_temperature();
        TruncatedNormal::new(slope / temperature, curvature / temperature, lower, upper)
    }

    /// The temperature, raised to the least at which the density's moments can be computed.
    pub(super) fn working_temperature(&self) -> f64 {
        self.temperature.max(COLDEST)
    }

    /// The best holding within `bounds`, when a fraction π earns sπ − ½qπ² a year. At m = 0 it is s/q,
    /// clipped; otherwise it is a truncated normal. `None` if the best holding is infinite or has no
    /// density.
    pub fn respond(&self, slope: f64, curvature: f64, bounds: [f64; 2]) -> Option<Holding> {
        let gibbs = |slope: f64| self.gibbs(slope, curvature, bounds);
        if self.entropy_weight() > 0.0 {
            return gibbs(slope).map(Holding::Random);
        }
        let ideal = if slope == 0.0 { 0.0 } else { slope / curvature };
        let allowed = ideal.clamp(bounds[0], bounds[1]);
        if self.temperature == 0.0 || bounds.contains(&allowed) {
            return allowed.is_finite().then_some(Holding::Fixed(allowed));
        }
        // Merton's variant: the location that brings the draws closest to the ideal in mean square.
        let overshoot = |slope: f64| {
            let centre =
                |law: TruncatedNormal| law.mean() + 0.5 * law.third_moment() / law.variance();
            gibbs(slope).map_or(f64::NAN, centre) - ideal
        };
        let stride = self.working_temperature() / gibbs(slope)?.variance().sqrt();
        gibbs(rising_root(overshoot, slope, stride)?).map(Holding::Random)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::linspace;

    #[test]
    fn the_merton_response_beats_every_other_location() {
        let (slope, curvature) = (0.12, 0.17);
        let earned = |law: &TruncatedNormal| {
            slope * law.mean() - 0.5 * curvature * (law.mean().powi(2) + law.variance())
        };
        for (temperature, upper) in [(1.0, 1.0), (0.01, 1.0), (0.1, f64::INFINITY)] {
            let (objective, bounds) = (Objective::Merton, [0.0, upper]);
            let investor = Investor { temperature, objective, ..Investor::default() };
            let best = earned(investor.respond(slope, curvature, bounds).unwrap().law().unwrap());
            let others = linspace(-1.0, 10.0, 20_000)
                .into_iter()
                .map(|slope| investor.gibbs(slope, curvature, bounds));
            let rival = others.map(|law| earned(&law.unwrap())).fold(f64::MIN, f64::max);
            assert!((0.0..1e-7).contains(&(best - rival)), "{best} against {rival}");
            assert!(investor.respond(-0.1, curvature, bounds).unwrap().law().is_none());
        }
    }
}
