//! The no-trade region to leading order in a small cost (Kallsen and Muhle-Karbe, arXiv 1303.3148).

use crate::error::Result;
use crate::numerics::linspace;
use crate::policy::{LocalMoments, NoTradeRegion, Policy};
use crate::scenario::Scenario;
use crate::solve::trading::TradingProblem;

/// −ζ(½)/√(2π): trading only on dates Δ apart moves each edge inwards by this many standard deviations of
/// a step (Broadie, Glasserman and Kou, 1997).
const DISCRETENESS: f64 = 0.5826;
/// The region is tabulated this many standard deviations out, at up to this many states, and this many
/// pairs of a state and a date.
const REACH: f64 = 7.0;
const MOST_STATES: usize = 401;
const MOST_POINTS: usize = 1_000_000;

/// A region about the holding π that is best without costs, of half-width
/// max(0, (3c·v/(2ησ²))^⅓ − 0.5826·√(vΔ)), where v is the variance a year of the holding's gap from π.
pub fn rule_of_thumb(scenario: &Scenario) -> Result<NoTradeRegion> {
    region_about(scenario, &scenario.without_trading()?.problem.optimum()?.greedy())
}

pub(super) fn region_about(
    scenario: &Scenario,
    frictionless: &dyn Policy,
) -> Result<NoTradeRegion> {
    let problem = scenario.trading_problem()?;
    let [low, high] = scenario.problem.market.visited(problem.horizon, REACH);
    let count = if low < high { MOST_STATES.min(MOST_POINTS / problem.dates) } else { 1 };
    let states = linspace(low, high, count);
    let moments: Vec<LocalMoments> = states.iter().map(|&y| scenario.problem.local(y)).collect();
    let mut edges = Vec::new();
    for date in 0..problem.dates {
        let tau = problem.horizon - problem.time_of(date);
        let target = |&y: &f64| frictionless.at(tau, y).map_or(0.0, |holding| holding.mean());
        let targets: Vec<f64> = states.iter().map(target).collect();
        for (state, (local, &target)) in moments.iter().zip(&targets).enumerate() {
            let (below, above) = (state.saturating_sub(1), (state + 1).min(count - 1));
            let slope = if count == 1 {
                0.0
            } else {
                (targets[above] - targets[below]) / (states[above] - states[below])
            };
            let [_, half_width] = half_widths(&problem, local, target, slope);
            let [lower, upper] = problem.bounds;
            edges.push(
                [target - half_width, target + half_width].map(|edge| edge.clamp(lower, upper)),
            );
        }
    }
    Ok(NoTradeRegion::new(states, edges))
}

/// The half-width by the cube-root law alone, and less the correction for the time between dates.
/// `slope` is that of the `target` in y.
pub fn half_widths(
    problem: &TradingProblem,
    local: &LocalMoments,
    target: f64,
    slope: f64,
) -> [f64; 2] {
    let variance = gap_variance(local, target, slope);
    let continuous =
        (1.5 * problem.terms.cost() * variance / (problem.risk_aversion * local.variance)).cbrt();
    [continuous, (continuous - DISCRETENESS * (variance * problem.step()).sqrt()).max(0.0)]
}

/// The price moves the holding by π(1−π)σ·dW, and the factor moves its target by δπ_y·dU.
fn gap_variance(local: &LocalMoments, target: f64, slope: f64) -> f64 {
    let mobility = target * (1.0 - target);
    let variance = mobility * mobility * local.variance - 2.0 * mobility * slope * local.covariance
        + slope * slope * local.factor_variance;
    variance.max(0.0)
}
