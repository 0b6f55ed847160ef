//! Wealth under sampled actions, approaching the exploratory dynamics.

use super::Comparison;
use crate::error::Result;
use crate::experiment::evaluate::Summary;
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::{Request, compose::cell};
use crate::numerics::{linspace, regression::log_log_slope};
use crate::paper::monte_carlo::MonteCarlo;
use crate::paper::present::{NEEDS_EXPLORING, NOT_FINITE, level, only, rough_optimum, with_error};
use crate::policy::Functional;
use crate::progress::Progress;
use crate::solve::Equation;
use text::grouped;

pub(super) const PATHS: usize = 24_000;
const STEPS: [usize; 7] = [1, 2, 4, 8, 16, 32, 64];
const BINS: usize = 31;

pub fn exploratory_wealth(request: &Request, progress: Progress) -> Result<Figure> {
    let (scenario, investor) = (&request.scenario, request.scenario.problem.investor);
    if investor.temperature == 0.0 {
        return only(NEEDS_EXPLORING);
    }
    let optimum = rough_optimum(&scenario.problem, None)?;
    let policy = optimum.greedy();
    let mut comparisons = Vec::new();
    for steps in STEPS {
        let monte_carlo = MonteCarlo { paths: PATHS, steps };
        let mut share_of_all = |share: f64| progress((steps as f64 * (1.0 + share) - 1.0) / 127.0);
        let Some(comparison) = Comparison::new(scenario, &policy, monte_carlo, &mut share_of_all)
        else {
            return only(NOT_FINITE);
        };
        comparisons.push(comparison);
    }
    let finest = &comparisons[STEPS.len() - 1];
    let ends = [PATHS / 500, PATHS - PATHS / 500].map(|rank| finest.exploratory[rank]);
    let densities = Chart::new(
        "Wealth at the horizon",
        Axis::linear("log wealth"),
        Axis::linear("density"),
        [
            density("exploratory dynamics", Role::Optimum, &finest.exploratory, ends),
            density("one draw, held", Role::First, &comparisons[0].sampled, ends)
                .drawn(Mark::Dashed),
            density("64 draws", Role::Second, &finest.sampled, ends).drawn(Mark::Points),
        ],
    );
    let lengths = STEPS.map(|steps| investor.horizon / steps as f64).to_vec();
    let risk_gaps: Vec<_> = comparisons.iter().map(|comparison| comparison.risk_gap).collect();
    let distances = comparisons.iter().map(Comparison::distance).collect();
    let order = log_log_slope(&lengths, &risk_gaps);
    let gaps = Chart::new(
        "The gap closes with the step",
        Axis::log("step (years)"),
        Axis::log("gap"),
        [
            Series::line("in a path's risk", Role::First, lengths.clone(), risk_gaps),
            Series::line("in the distribution", Role::Second, lengths.clone(), distances),
            level("sampling noise, 95%", Role::Reference, &lengths, finest.chance_distance()),
        ],
    );
    let simulated = |logs: &[f64]| {
        with_error(&Summary::of(
            &logs.iter().map(|&log| investor.utility_of_log(log)).collect::<Vec<_>>(),
        ))
    };
    let exact = optimum.grid.solve(Equation::PolicyEvaluation(&policy, Functional::Utility));
    let exact = cell(
        exact.map(|policy_value| investor.utility_of_log(optimum.grid.at_start(&policy_value))),
        4,
    );
    Ok(Figure::of([densities, gaps])
        .table(
            &format!("Mean terminal utility on {} paths of 64 steps", grouped(PATHS as u64)),
            &["sampled actions", "exploratory dynamics", "by the equation"],
            [vec![simulated(&finest.sampled), simulated(&finest.exploratory), exact]],
        )
        .note(format!(
            "The gap in a path's risk falls with slope {}, where the law of large numbers gives ½.",
            cell(order, 2)
        ))
        .note(format!(
            "The distributions of wealth are {} apart with one draw and {} with 64, where chance allows {}.",
            cell(comparisons[0].distance(), 2),
            cell(finest.distance(), 2),
            cell(finest.chance_distance(), 2)
        ))
        .note(
            "A path's risk is Σπ²σ²Δt, whose limit has mean² + variance for π²; the variance is what the extra \
             Brownian motion carries. The gap in risk is relative, and that in distribution is Kolmogorov's distance.",
        ))
}

/// A histogram of `sorted`, as a line.
fn density(label: &str, role: Role, sorted: &[f64], [low, high]: [f64; 2]) -> Series {
    let width = ((high - low) / (BINS - 1) as f64).max(1e-9);
    let below = |edge: f64| sorted.partition_point(|&log| log < edge) as f64 / sorted.len() as f64;
    Series::graph(label, role, &linspace(low, high, BINS), &|centre| {
        (below(centre + 0.5 * width) - below(centre - 0.5 * width)) / width
    })
}
