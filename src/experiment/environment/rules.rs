//! What an environment allows and pays: all that a learner may know of it.

use super::FIRST_ASSET;
use crate::error::{Error, Result};
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::Investor;
use crate::policy::rebalancing::{drifted, trade_size};
use crate::scenario::Scenario;
use serde::{Deserialize, Serialize};

/// Learners want bounded actions, so this much leverage stands in for a bound that is missing.
const MOST_LEVERAGE: f64 = 10.0;
/// Observations reach as far as paths that stray this many standard deviations.
const REACH: f64 = 8.0;
/// Nearer to logarithmic utility than this, a power of wealth less 1 would lose digits.
const NEARLY_LOGARITHMIC: f64 = 0.01;
/// An action beyond this is taken as this, so that an infinite one has a nearest feasible point.
const FAR: f64 = 1e6;
const BASIS_POINTS: f64 = 1e4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rules {
    /// η, by which wealth is judged.
    pub risk_aversion: f64,
    pub horizon: f64,
    pub steps: usize,
    /// Each asset's bounds, which are finite.
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The most that the holdings may add up to.
    pub budget: Option<f64>,
    /// The factor's first value.
    pub start: f64,
    pub factor_range: [f64; 2],
    /// Of a trade, as a share of its size.
    pub cost: f64,
    /// With `trading`, the holding with which an episode begins. The holding is then observed.
    #[serde(default)]
    pub held: Option<f64>,
    /// Says so if `trading` has narrowed the bounds.
    #[serde(default)]
    pub warning: Option<String>,
}

impl Rules {
    pub(super) fn of(scenario: &Scenario, cost_bp: Option<f64>) -> Result<Self> {
        let own_cost_bp = scenario.trading.map(|terms| terms.cost_bp);
        if own_cost_bp.zip(cost_bp).is_some_and(|(own, given)| own != given) {
            let message =
                "this scenario has a cost of its own. Leave this out, or change trading.cost_bp.";
            return Err(Error::input("cost_bp", message));
        }
        let cost_bp = own_cost_bp.or(cost_bp).unwrap_or(0.0);
        if !(0.0..=BASIS_POINTS).contains(&cost_bp) {
            let message = "this is out of range. Use a number of basis points from 0 to 10,000.";
            return Err(Error::input("cost_bp", message));
        }
        let problem = scenario.as_judged();
        let Constraints { lower, upper, budget } = &*problem.constraints;
        let finite = |own: &[f64], other: &[f64], side: f64| {
            let stand_in = |other: f64| side * ((side * other).max(0.0) + MOST_LEVERAGE);
            let bound =
                |(&own, &other): (&f64, &f64)| if own.is_finite() { own } else { stand_in(other) };
            own.iter().zip(other).map(bound).collect()
        };
        let [lower, upper] = match scenario.trading {
            Some(_) => scenario.trading_bounds().map(|bound| vec![bound]),
            None => [finite(lower, upper, -1.0), finite(upper, lower, 1.0)],
        };
        let [low, high] = problem.market.visited(problem.investor.horizon, REACH);
        // A factor that never moves still needs a range.
        let padding = if (low as f32) < (high as f32) { 0.0 } else { 1.0 + low.abs() };
        Ok(Self {
            risk_aversion: problem.investor.risk_aversion,
            horizon: problem.investor.horizon,
            steps: scenario.training.steps,
            lower,
            upper,
            budget: Some(*budget).filter(|budget| budget.is_finite()),
            start: problem.market.start,
            factor_range: [low - padding, high + padding],
            cost: cost_bp / BASIS_POINTS,
            held: scenario.trading.map(|terms| terms.held),
            warning: scenario.narrowing_warning(),
        })
    }

    pub fn assets(&self) -> usize {
        self.lower.len()
    }

    /// The numbers in a step's record.
    pub fn columns(&self) -> usize {
        FIRST_ASSET + self.assets()
    }

    pub(super) fn check(&self, actions: &[f64], markets: usize) -> Result<()> {
        let (given, wanted) = (actions.len(), markets * self.assets());
        let fault = if given != wanted {
            format!("this has {}, and should have {wanted}", text::counted(given, "number"))
        } else if actions.iter().fold(false, |any, action| any | action.is_nan()) {
            "this is NaN".into()
        } else {
            return Ok(());
        };
        Err(Error::input("action", fault + ". Give the fraction of wealth to hold in each asset."))
    }

    /// Writes the feasible holdings that are nearest to `action`.
    #[inline(always)]
    pub(super) fn constrain(&self, action: &[f64], holdings: &mut [f64]) {
        let mut total = 0.0;
        for asset in 0..holdings.len() {
            holdings[asset] = action[asset].max(self.lower[asset]).min(self.upper[asset]);
            total += holdings[asset];
        }
        if let Some(budget) = self.budget
            && total > budget
        {
            holdings.copy_from_slice(&self.project(action, budget));
        }
    }

    fn project(&self, action: &[f64], budget: f64) -> Vec<f64> {
        let near: Vec<f64> = action.iter().map(|wanted| wanted.clamp(-FAR, FAR)).collect();
        Constraints { lower: self.lower.clone(), upper: self.upper.clone(), budget }.project(&near)
    }

    /// What wealth is multiplied by in the step of this record, after costs. `held` goes from the
    /// holdings before the trade to those before the next.
    #[inline(always)]
    pub(super) fn growth(&self, holdings: &[f64], record: &[f64], held: &mut [f64]) -> f64 {
        let (cash, returns) = (record[1], &record[FIRST_ASSET..]);
        let mut gross = 1.0 + cash;
        for asset in 0..holdings.len() {
            gross += holdings[asset] * (returns[asset] - cash);
        }
        if gross <= 0.0 {
            held.fill(0.0);
            return gross;
        }
        // Trades and drift share one pass, which is faster than two.
        let mut traded = 0.0;
        for asset in 0..holdings.len() {
            traded += trade_size(&[held[asset]], &[holdings[asset]]);
            held[asset] = drifted(holdings[asset], returns[asset], gross);
        }
        gross * (1.0 - self.cost * traded)
    }

    /// U(wealth) − U(1)
    #[inline(always)]
    pub fn utility(&self, wealth: f64) -> f64 {
        let (risk_aversion, power) = (self.risk_aversion, 1.0 - self.risk_aversion);
        if power.abs() < NEARLY_LOGARITHMIC {
            return Investor { risk_aversion, ..Investor::default() }.utility_of_log(wealth.ln());
        }
        (wealth.powf(power) - 1.0) / power
    }
}
