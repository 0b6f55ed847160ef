//! The mean holding, split into its myopic and hedging parts.

use super::Request;
use super::compose::{FACTOR, HOLDING, NO_FACTOR, cell, legend};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use super::options::TIME;
use crate::error::Result;
use crate::experiment::Learned;
use crate::numerics::{extent, linspace};
use crate::policy::{Policy, TabulatedPolicy};
use crate::progress::Progress;
use crate::solve::{Greedy, Problem};

/// A chart leaves this share of its lines' range above and below them, for a band.
const PADDING: f64 = 0.3;

pub fn split(request: &Request, _: Progress) -> Result<Figure> {
    let problem = &request.scenario.problem;
    let t = TIME.of(request)?;
    let (tau, [low, high]) = (problem.investor.horizon - t, request.scenario.view());
    let (states, optimum) = (linspace(low, high, 81), request.optimum_in_view()?);
    let (optimal, myopic) = (optimum.greedy(), Greedy { problem: problem.clone(), value: None });
    let mean =
        |policy: &dyn Policy, y: f64| policy.at(tau, y).map_or(f64::NAN, |holding| holding.mean());
    let hedge = |y: f64| mean(&optimal, y) - mean(&myopic, y);
    let whole = [
        Series::graph("optimal", Role::Optimum, &states, &|y| mean(&optimal, y)),
        Series::graph("myopic part", Role::First, &states, &|y| mean(&myopic, y))
            .drawn(Mark::Dashed),
    ];
    let tabulated = request.runs.iter().filter_map(|run| match &run.learned {
        Learned::Tabulated { basis } => Some((run, basis, &run.scenario.problem)),
        Learned::Parametric { .. } | Learned::Portfolio { .. } => None,
    });
    let means =
        tabulated.clone().map(|(_, basis, problem)| learned_mean(basis, problem, tau, &states));
    let whole: Vec<_> = whole.into_iter().chain(means).collect();
    let holding = axis_around(&whole, problem.bounds());
    let learned = tabulated.map(|(run, basis, Problem { investor, constraints, .. })| {
        Series::graph(legend(run).0, legend(run).1, &states, &|y| {
            let [excess, hedging, variance] = basis.parts(tau, y);
            let mean = |slope| {
                investor
                    .respond(slope, investor.risk_aversion * variance, constraints.bounds(0))
                    .map_or(f64::NAN, |holding| holding.mean())
            };
            mean(excess + hedging) - mean(excess)
        })
    });
    let hedging =
        [Series::graph("optimal", Role::Optimum, &states, &hedge)].into_iter().chain(learned);
    let start = problem.market.start;
    let note = if optimum.surface.nodes.len() == 1 {
        format!("{NO_FACTOR} There is nothing to hedge.")
    } else {
        let [myopic, hedge] = [mean(&myopic, start), hedge(start)].map(|part| cell(part, 3));
        format!(
            "At the starting y the myopic holding is {myopic} of wealth, and hedging adds {hedge}."
        )
    };
    Ok(Figure::of([
        Chart::new("The mean holding", Axis::linear(FACTOR), holding, whole),
        Chart::new("Its hedging part", Axis::linear(FACTOR), Axis::linear(HOLDING), hedging),
    ])
    .note(note)
    .warning_if(optimum.warning))
}

/// The general learner's mean holding, within its band if it has one.
pub fn learned_mean(
    basis: &TabulatedPolicy,
    problem: &Problem,
    tau: f64,
    states: &[f64],
) -> Series {
    let (investor, bounds) = (&problem.investor, problem.bounds());
    let policy = basis.clone().policy(*investor, bounds);
    let mean = |y: f64| policy.at(tau, y).map_or(f64::NAN, |holding| holding.mean());
    let band: Option<Vec<_>> =
        states.iter().map(|&y| basis.band_at(investor, bounds, tau, y)).collect();
    let label = if band.is_some() { "any-market learner, 90% band" } else { "any-market learner" };
    Series::graph(label, Role::General, states, &mean).banded(band.unwrap_or_default())
}

/// Far from the data a band grows without end, which must not flatten the lines. So the axis holds
/// the lines, and the band where it is narrowest.
pub fn axis_around(series: &[Series], [lower, upper]: [f64; 2]) -> Axis {
    let bands = series.iter().flat_map(|series| &series.band);
    let Some(narrowest) = bands.min_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))) else {
        return Axis::linear(HOLDING);
    };
    let lines = series.iter().flat_map(|series| &series.y);
    let [least, most] = extent(lines.chain(narrowest).copied());
    let padding = PADDING * (most - least).max(f64::from(f32::EPSILON));
    Axis::linear(HOLDING).between([(least - padding).max(lower), (most + padding).min(upper)])
}
