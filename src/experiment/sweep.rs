//! The value, and what exploring and the bounds cost, as one parameter changes.

use super::Solution;
use super::regret::{Scorer, cost};
use crate::error::{Error, Result};
use crate::numerics::linspace;
use crate::policy::Functional;
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solve::{Equation, Settings, Solved};
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use text::significant;

pub const MOST_POINTS: usize = 10_000;

/// The optimum at one value of a parameter.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Point {
    /// The parameter's value.
    pub at: f64,
    /// V, the best expected value of the objective.
    pub value: Option<f64>,
    /// The logarithm of V's certainty equivalent.
    pub w: Option<f64>,
    /// The classical optimum's w, less the w of the optimal policy's utility alone.
    pub exploration_cost_bp: Option<f64>,
    /// What lifting the bounds and any budget would add to the classical optimum's w. It is taken at m = 0, as
    /// otherwise it would mostly measure the entropy of a wider interval.
    pub bounds_cost_bp: Option<f64>,
    /// Why something is missing or uncertain.
    pub note: Option<String>,
}

/// `count` values of a parameter: geometric if they span a factor of 100 or more, otherwise even.
pub fn values(
    scenario: &Scenario,
    parameter: &str,
    [from, to]: [f64; 2],
    count: usize,
) -> Result<Vec<f64>> {
    let swept = scenario.swept(parameter)?;
    swept.check(from).and(swept.check(to))?;
    if !(2..=MOST_POINTS).contains(&count) {
        return Err(Error::input(
            "points",
            format!(
                "{count} is not allowed. Use a whole number from 2 to {}.",
                text::grouped(MOST_POINTS as u64)
            ),
        ));
    }
    let spaced = if is_geometric(from, to) {
        linspace(from.ln(), to.ln(), count).into_iter().map(f64::exp).collect()
    } else {
        linspace(from, to, count)
    };
    // Twelve digits turn 0.30000000000000004 back into 0.3.
    Ok(spaced.into_iter().map(|value| significant(value, 12)).collect())
}

/// Whether the range is positive and spans a factor of 100 or more.
pub fn is_geometric(from: f64, to: f64) -> bool {
    from.min(to) > 0.0 && from.max(to) >= 100.0 * from.min(to)
}

/// Solves the scenario with `parameter` set to `at`. If that is invalid or has no finite optimum, the point
/// has a note and no numbers.
pub fn point(scenario: &Scenario, parameter: &str, at: f64, settings: Settings) -> Point {
    point_sharing(&OnceCell::new(), scenario, parameter, at, settings)
}

/// A point for each temperature. The problems at m = 0 are the same for all, and are solved once.
pub fn over_temperature(
    scenario: &Scenario,
    temperatures: &[f64],
    settings: Settings,
    progress: Progress,
) -> Result<Vec<Point>> {
    let classical = OnceCell::new();
    let at = |(index, &temperature): (usize, &f64)| {
        progress(index as f64 / temperatures.len() as f64)?;
        Ok(point_sharing(&classical, scenario, "m", temperature, settings))
    };
    temperatures.iter().enumerate().map(at).collect()
}

/// The optimum at m = 0, with the bounds and without them.
type Classical = OnceCell<[Result<Solved>; 2]>;

/// [`point`], taking the optima at m = 0 from `classical` if they are there, and otherwise putting them
/// there.
fn point_sharing(
    classical: &Classical,
    scenario: &Scenario,
    parameter: &str,
    at: f64,
    settings: Settings,
) -> Point {
    let mut point = Point { at, ..Point::default() };
    let changed = scenario.with(parameter, at);
    let filled = changed.and_then(|changed| match changed.trading {
        Some(_) => fill_with_costs(&mut point, &changed),
        None => fill(&mut point, &changed, classical, settings),
    });
    if let Err(error) = filled {
        point.note = Some(error.to_string());
    }
    point
}

/// With trading costs nothing is explored, and the widest bounds are 0 and 1.
fn fill_with_costs(point: &mut Point, scenario: &Scenario) -> Result<()> {
    let Solution { value, w, warning, .. } = super::solve(scenario)?;
    (point.value, point.w, point.note) = (Some(value), Some(w), warning);
    point.exploration_cost_bp = Some(0.0);
    let widest = match scenario.trading_bounds() {
        [0.0, 1.0] => w,
        _ => super::solve(&scenario.with("lower", 0)?.with("upper", 1)?)?.w,
    };
    point.bounds_cost_bp = Some(cost(widest, w));
    Ok(())
}

/// Computes the point's numbers one after another, so that an error keeps those that came before it.
fn fill(
    point: &mut Point,
    scenario: &Scenario,
    classical: &Classical,
    settings: Settings,
) -> Result<()> {
    let problem = &scenario.problem;
    let optimum = problem.solve(Equation::Hjb, settings)?;
    point.w = Some(optimum.w);
    point.value = Some(scenario.as_judged().investor.utility_of_log(optimum.w))
        .filter(|value| value.is_finite());
    let [classical, free] = classical.get_or_init(|| {
        let cold = problem.at_temperature(0.0);
        [&cold, &cold.unconstrained()].map(|problem| problem.solve(Equation::Hjb, settings))
    });
    let classical = classical.as_ref().map_err(|error| Error::computation(error.to_string()))?;
    // Both sides come from the classical grid, so that a cost of 0 is 0.
    point.exploration_cost_bp =
        Scorer::new(classical).shortfall(&*optimum.greedy_portfolio(), Functional::Utility);
    let free =
        free.as_ref().map_err(|error| Error::computation(format!("Without bounds: {error}")))?;
    point.bounds_cost_bp = Some(cost(free.w, classical.w));
    point.note = optimum.warning.or(classical.warning.clone()).or(free.warning.clone());
    Ok(())
}
