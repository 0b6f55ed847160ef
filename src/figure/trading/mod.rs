//! "When to trade": what rules for rebalancing cost, and how wide the no-trade region is.

pub mod rebalancing;
pub mod rules;
#[cfg(test)]
mod tests;
pub mod width;

use crate::error::Result;
use crate::scenario::Scenario;
use crate::solve::trading::TradingSettings;

/// The cost that a scenario without one is shown at.
const USUAL_COST_BP: f64 = 20.0;
/// With a factor the grid has two dimensions, and the solver's own tolerance would not follow a slider.
const TOLERANCE_WITH_A_FACTOR: f64 = 1e-5;

/// The scenario if it has a trading cost. Otherwise the same with the usual one, and a note that says so.
fn with_a_cost(scenario: &Scenario) -> Result<(Scenario, Option<String>)> {
    if scenario.trading.is_some() {
        return Ok((scenario.clone(), None));
    }
    let cold = scenario.with("training.learner", "general")?.with("investor.m", 0)?;
    let note = format!(
        "These settings have no trading cost, so this takes {USUAL_COST_BP} bp, m = 0, and a trading date at each step."
    );
    Ok((cold.with("trading.cost_bp", USUAL_COST_BP)?, Some(note)))
}

/// As fine as a figure needs.
fn settings(scenario: &Scenario) -> TradingSettings {
    let [floor, ceiling] = scenario.problem.market.dynamics().support();
    let usual = TradingSettings::default();
    let tolerance = if floor < ceiling { TOLERANCE_WITH_A_FACTOR } else { usual.tolerance };
    TradingSettings { tolerance, ..usual }
}
