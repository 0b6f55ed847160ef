//! The points at which to tabulate a policy: the coarsest of the solver's own grids on which a table
//! of the optimal policy, random or not, loses next to nothing.

use super::UserPolicy;
use crate::error::Result;
use crate::experiment::regret::Scorer;
use crate::policy::rule::{ByAsset, Choice, PolicyTable};
use crate::policy::{Holding, Objective};
use crate::scenario::Scenario;
use crate::solve::{Grid, Solved};
use serde::Serialize;
use text::{exact, rounded};

const LEVELS: [usize; 3] = [1, 2, 3];
/// What tabulating may cost the optimal policy, in bp.
const NEGLIGIBLE: f64 = 0.004;
/// Near zero variance an unbounded policy grows as a power of the distance. So there each point is closer
/// to that end than the last, by this ratio.
const RATIO: f64 = 1.3;
/// Those points stop at this share of the grid's width from the end.
const CLOSEST: f64 = 1e-11;
/// A location this many spreads beyond a bound puts all draws at the bound.
const FAR: f64 = 1e7;

/// A policy's table has a row for each `t` with each `y`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Points {
    /// Rising, from 0 to the horizon.
    pub t: Vec<f64>,
    /// Rising, and further than paths go.
    pub y: Vec<f64>,
}

impl Points {
    /// Each (t, y), with y changing fastest.
    pub fn pairs(&self) -> impl Iterator<Item = [f64; 2]> {
        self.t.iter().flat_map(|&t| self.y.iter().map(move |&y| [t, y]))
    }

    /// The pairs under the header `t,y`, with no final line end.
    pub(crate) fn csv(&self) -> String {
        self.pairs().fold("t,y".into(), |csv, [t, y]| csv + "\n" + &exact(t) + "," + &exact(y))
    }
}

/// The points at which to tabulate a policy for scoring.
///
/// # Errors
/// If the optimum at m = 0 is infinite or cannot be resolved.
pub fn grid(scenario: &Scenario) -> Result<Points> {
    let (problem, investor) = (&scenario.problem, scenario.problem.investor);
    let mut optima = vec![problem.at_temperature(0.0).optimum()?];
    // A table of several assets has no spreads.
    if investor.temperature > 0.0 && scenario.assets().is_none() {
        // If this optimum is infinite, a policy without a spread can still be scored.
        optima.extend(problem.optimum());
    }
    let on_level = |level| points(&Grid::new(problem, level, None, optima.first()));
    let is_enough =
        |points: &Points| optima.iter().all(|optimum| loss(points, optimum) < NEGLIGIBLE);
    let [coarser @ .., finest] = LEVELS;
    Ok(coarser.into_iter().map(on_level).find(is_enough).unwrap_or_else(|| on_level(finest)))
}

/// The solver's times and nodes as points for a table, with extra states near an end where the variance
/// vanishes.
fn points(grid: &Grid) -> Points {
    let (market, investor) = (&grid.problem.market, &grid.problem.investor);
    let times = grid.scheme.times.iter().rev().map(|tau| investor.horizon - tau);
    let (mut states, is_bounded) =
        (grid.scheme.nodes.clone(), grid.problem.constraints.is_bounded());
    let (support, width) = (market.dynamics().support(), states[states.len() - 1] - states[0]);
    for (end, inwards) in support.into_iter().zip([1.0, -1.0]) {
        let distance = |y: f64| inwards * (y - end);
        // At zero variance the optimal location and spread have no value to write down.
        let closest = CLOSEST * width;
        if states.iter().any(|&y| distance(y) < closest) && market.at(end).volatility == 0.0 {
            let ratio = if is_bounded { RATIO.powi(16) } else { RATIO };
            let furthest = if is_bounded { 1e-5 * width } else { 1e-2 * width };
            states.retain(|&y| distance(y) > furthest);
            let distances = std::iter::successors(Some(furthest), |last| Some(last / ratio));
            states.extend(
                distances.take_while(|&next| next > closest).map(|next| end + inwards * next),
            );
        }
    }
    Points { t: shortened(times.collect(), [0.0, investor.horizon]), y: shortened(states, support) }
}

/// Sorts the values, and rounds each to the fewest digits that tell it from its neighbours, so that they
/// survive a spreadsheet. A value at one of the two limits stays there.
fn shortened(mut values: Vec<f64>, [low, high]: [f64; 2]) -> Vec<f64> {
    text::sort_by(&mut values, f64::total_cmp);
    let short = |(index, &value): (usize, &f64)| {
        let gaps = [index.wrapping_sub(1), index + 1]
            .map(|at| values.get(at).map_or(f64::MAX, |next| (next - value).abs()));
        let padding = 0.02 * gaps[0].min(gaps[1]).min(value - low).min(high - value);
        let mut shorter = (1..16).filter_map(|digits| rounded(value, digits).parse::<f64>().ok());
        shorter.find(|short| (short - value).abs() <= padding).unwrap_or(value).clamp(low, high)
    };
    let mut short: Vec<_> = values.iter().enumerate().map(short).collect();
    short.dedup();
    short
}

/// The optimal policy on these points.
pub(super) fn tabulated(points: &Points, optimum: &Solved) -> ByAsset<PolicyTable> {
    let (problem, investor) = (&optimum.grid.problem, &optimum.grid.problem.investor);
    let table = |choices| PolicyTable::new(points.t.clone(), points.y.clone(), choices);
    if let Some(assets) = problem.market.assets() {
        let (policy, mut all) = (optimum.greedy_portfolio(), Vec::<Holding>::new());
        for [t, y] in points.pairs() {
            if policy.portfolio(investor.horizon - t, y, &mut all).is_none() {
                all.extend(vec![Holding::Fixed(f64::NAN); assets.names.len()]);
            }
        }
        let of_asset = |asset: usize| {
            all.chunks(assets.names.len()).map(|held| held[asset].mean().into()).collect()
        };
        return ByAsset((0..assets.names.len()).map(|asset| table(of_asset(asset))).collect());
    }
    let [lower, upper] = problem.bounds();
    let choice = |[t, y]: [f64; 2]| -> Choice {
        let value_slope = optimum.surface.slope(investor.horizon - t, y);
        let (slope, curvature) = problem.local(y).earnings(investor, value_slope);
        let spread = (investor.temperature / curvature).sqrt();
        if investor.temperature == 0.0 {
            return (slope / curvature).clamp(lower, upper).into();
        }
        let location =
            match (investor.objective, investor.respond(slope, curvature, [lower, upper])) {
                (Objective::Merton, Some(Holding::Random(law))) => law.location(),
                (Objective::Merton, Some(Holding::Fixed(bound))) => {
                    bound + FAR * spread * if bound == lower { -1.0 } else { 1.0 }
                }
                (Objective::Merton, None) | (Objective::Entropy, _) => slope / curvature,
            };
        (location, spread).into()
    };
    ByAsset(vec![table(points.pairs().map(choice).collect())])
}

/// The regret, in basis points, of the optimal policy when it is tabulated on these points.
fn loss(points: &Points, optimum: &Solved) -> f64 {
    let table = tabulated(points, optimum);
    Scorer::new(optimum)
        .regret(&UserPolicy::new(&table, &optimum.grid.problem))
        .unwrap_or(f64::INFINITY)
}
