//! The optimum and its neighbours on simulated paths, beside the equation's values.

use super::scores;
use crate::error::Result;
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::{Request, compose::cell};
use crate::numerics::linspace;
use crate::paper::assumptions;
use crate::paper::monte_carlo::MonteCarlo;
use crate::paper::present::{
    NOT_FINITE, disagreement, estimates, on_paths, only, rough_optimum, with_error,
};
use crate::progress::Progress;

pub fn verification(request: &Request, progress: Progress) -> Result<Figure> {
    let scenario = &request.scenario;
    let (optimum, monte_carlo) =
        (rough_optimum(&scenario.problem, None)?, MonteCarlo::within(2_560_000, 80, scenario));
    let Some(scores) = scores(scenario, &optimum, monte_carlo, progress) else {
        return only(NOT_FINITE);
    };
    let best = scores[0].exact;
    let rows = scores.iter().enumerate().map(|(index, score)| {
        vec![
            format!("{index}. {}", score.name),
            cell(score.exact, 4),
            with_error(&score.simulated),
            cell(best - score.exact, 4),
            with_error(&score.shortfall),
        ]
    });
    let places = linspace(0.0, (scores.len() - 1) as f64, scores.len());
    let exact = scores.iter().map(|score| score.exact).collect();
    let simulated: Vec<_> = scores.iter().map(|score| score.simulated).collect();
    let chart = Chart::new(
        "The optimum and its neighbours",
        Axis::linear("policy, as numbered in the table").between([-0.5, scores.len() as f64 - 0.5]),
        Axis::linear("objective V"),
        [
            Series::line("by the equation", Role::Optimum, places.clone(), exact).drawn(Mark::Bars),
            estimates("simulated, 95%", Role::First, &places, &simulated),
        ],
    );
    let is_rewarded = scenario.problem.investor.entropy_weight() > 0.0;
    let objective = if is_rewarded { "U(X·exp(m∫entropy dt))" } else { "U(X)" };
    Ok(Figure::of([chart])
        .note(format!(
            "The equation values the optimum at {}, and simulation at {}.",
            cell(best, 4),
            with_error(&scores[0].simulated)
        ))
        .table(
            &format!("The objective on the same {}, ± standard error", on_paths(monte_carlo)),
            &["policy", "equation", "simulated", "shortfall, equation", "shortfall, simulated"],
            rows,
        )
        .note(format!(
            "The objective is the mean of {objective} at the horizon. Each path's own noise, whose mean is 0, serves \
             as a control variate."
        ))
        .note(assumptions::note(&scenario.problem))
        .warning_if(scores.iter().find_map(|score| disagreement(&score.simulated, score.exact))))
}
