//! The optimum with proportional trading costs, and the value of any policy, for one stock.
//!
//! The state gains h, the fraction held in the stock, and V = U(x·e^w(t, y, h)). Dynamic programming
//! goes backwards through the trading dates. Between two dates nothing is traded, and w obeys a linear
//! equation (`between_dates`). On a date the investor goes from h to a holding a, and w loses the cost
//! (`trade`). The best a is h clipped to a no-trade region (Davis and Norman, 1990).
//!
//! Throughout, the unknown is the utility u = U(e^w), in which both steps are linear.

mod between_dates;
mod grid;
mod lines;
mod market;
mod mesh;
mod policy;
mod refinement;
#[cfg(test)]
mod tests;
mod trade;
mod trade_map;
mod values;

pub use grid::TradingGrid;
pub use market::FactorModel;
pub use policy::TradingPolicy;
pub use refinement::{TradingOptimum, TradingSettings, TradingValue};
pub use values::TradingValues;

use crate::policy::Trading;
use std::sync::Arc;

/// An investor who trades one stock on evenly spaced dates, the first at time 0.
#[derive(Clone)]
pub struct TradingProblem {
    /// The true market, or a learner's estimate of it.
    pub market: Arc<dyn FactorModel>,
    /// η, or with ambiguity η + ν.
    pub risk_aversion: f64,
    pub horizon: f64,
    pub dates: usize,
    /// The least and greatest holding after each date's trade, within 0 and 1.
    pub bounds: [f64; 2],
    pub terms: Trading,
}

impl TradingProblem {
    /// Δ, the years from one date to the next.
    pub fn step(&self) -> f64 {
        self.horizon / self.dates as f64
    }

    pub fn time_of(&self, date: usize) -> f64 {
        self.horizon * date as f64 / self.dates as f64
    }

    /// The last date that is not after `t`, allowing for rounding in `t`.
    pub fn date_at(&self, t: f64) -> usize {
        ((t / self.step() + 1e-6) as usize).min(self.dates - 1)
    }

    /// 1 − η, the power of wealth in the utility.
    fn power(&self) -> f64 {
        1.0 - self.risk_aversion
    }

    /// The w for which U(e^w) is this utility.
    fn w_of(&self, utility: f64) -> f64 {
        let scaled = self.power() * utility;
        if scaled == 0.0 { utility } else { scaled.ln_1p() / self.power() }
    }
}
