//! The mean holding, split into its myopic and hedging parts.

use super::Request;
use super::compose::{FACTOR, HOLDING, NO_FACTOR, cell, legend};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::error::Result;
use crate::experiment::{Learned, Progress};
use crate::numerics::linspace;
use crate::policy::Policy;
use crate::solve::Greedy;

pub fn split(request: &Request, _: Progress) -> Result<Figure> {
    let problem = &request.scenario.problem;
    let t = request.option("t", 0.0, [0.0, problem.investor.horizon])?;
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
    let learned = request.runs.iter().filter_map(|run| {
        let (Learned::Basis { basis }, investor) = (&run.learned, run.scenario.problem.investor)
        else {
            return None;
        };
        Some(Series::graph(legend(run).0, legend(run).1, &states, &|y| {
            let [excess, hedging, variance] = basis.parts(tau, y);
            let mean = |slope| {
                investor
                    .respond(slope, investor.risk_aversion * variance)
                    .map_or(f64::NAN, |holding| holding.mean())
            };
            mean(excess + hedging) - mean(excess)
        }))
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
        Chart::new("The mean holding", Axis::linear(FACTOR), Axis::linear(HOLDING), whole),
        Chart::new("Its hedging part", Axis::linear(FACTOR), Axis::linear(HOLDING), hedging),
    ])
    .note(note)
    .warning_if(optimum.warning))
}
