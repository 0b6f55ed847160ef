//! A scenario with trading costs put to work: its optimum, and the exact regret of any way to trade.

mod path;
mod region;
mod rule_of_thumb;
mod score;
mod simulation;
#[cfg(test)]
mod tests;

pub use path::TradedPath;
pub use region::sample;
pub use rule_of_thumb::{half_widths, rule_of_thumb};
pub use simulation::evaluate;

use crate::error::Result;
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solve::reflection;
use crate::solve::trading::{TradingOptimum, TradingProblem, TradingSettings, TradingValue};
use text::legible;

/// The optimum with trading costs, against which policies are scored.
#[derive(Clone)]
pub struct TradingReferee {
    pub scenario: Scenario,
    pub optimum: TradingOptimum,
    /// Says so if the bounds were narrowed, the solver missed its usual accuracy, the domain's walls decide
    /// the answer, or a rate looks mistyped.
    pub warning: Option<String>,
}

impl TradingReferee {
    /// Solves the scenario, which must have `trading`.
    pub fn new(scenario: &Scenario, settings: TradingSettings, progress: Progress) -> Result<Self> {
        let optimum = scenario.trading_problem()?.optimum(settings, progress)?;
        let warning = joined([
            scenario.problem.market.percentage_warning(),
            scenario.narrowing_warning(),
            wall_warning(&optimum.value, "w"),
            accuracy_warning(&optimum.value),
        ]);
        Ok(Self { scenario: scenario.clone(), optimum, warning })
    }

    /// The same, with a region that can be read at any y within `cover` or on the paths from the start.
    pub fn detailed(
        scenario: &Scenario,
        cover: Option<[f64; 2]>,
        progress: Progress,
    ) -> Result<Self> {
        Self::new(
            scenario,
            TradingSettings { cover, is_detailed: true, ..Default::default() },
            progress,
        )
    }

    pub fn problem(&self) -> &TradingProblem {
        &self.optimum.grid.problem
    }

    /// The optimal no-trade region on the last date that is not after `t`.
    pub fn no_trade(&self, t: f64, y: f64) -> [f64; 2] {
        self.optimum.region.at(self.problem().date_at(t), y)
    }
}

/// A warning if reflection at the domain's walls moves w by more than the solver's error.
fn wall_warning(value: &TradingValue, subject: &str) -> Option<String> {
    value.reflection.map(|gap| reflection::wording(gap, value.w, subject))
}

/// A warning if the solver fell short of the accuracy that it aimed for.
fn accuracy_warning(value: &TradingValue) -> Option<String> {
    (!value.is_accurate).then(|| {
        format!(
            "The solver did not reach its usual accuracy: w is uncertain by about {}, and the no-trade \
             region may be too. Fewer trading dates or a calmer market may help.",
            legible(value.error, 1)
        )
    })
}

/// Joins the warnings into one text. `None` if there are none.
fn joined(warnings: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    warnings.into_iter().flatten().reduce(|first, next| first + " " + &next)
}
