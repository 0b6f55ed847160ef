//! One policy's value from simulated paths, beside the equation's.

use super::{DATES, Method, Sample};
use crate::error::Result;
use crate::figure::compose::{TIME, cell};
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::{CHART_TOLERANCE, Request};
use crate::numerics::linspace;
use crate::paper::assumptions;
use crate::paper::iteration::StartingPolicy;
use crate::paper::monte_carlo::MonteCarlo;
use crate::paper::present::{NOT_FINITE, disagreement, estimates, on_paths, only, with_error};
use crate::policy::Functional;
use crate::progress::Progress;
use crate::solve::{Equation, Settings};

pub fn policy_evaluation(request: &Request, progress: Progress) -> Result<Figure> {
    let (scenario, problem) = (&request.scenario, &request.scenario.problem);
    let (investor, policy) = (problem.investor, StartingPolicy::usual(problem));
    let settings = Settings { tolerance: CHART_TOLERANCE, cover: None };
    let Ok(exact) =
        problem.solve(Equation::PolicyEvaluation(&policy, Functional::Objective), settings)
    else {
        return only(NOT_FINITE);
    };
    let monte_carlo = MonteCarlo::within(4_800_000, 6 * DATES, scenario);
    let sample = Sample::new(scenario, &policy, monte_carlo, &mut |share| progress(0.4 * share));
    let times = linspace(0.0, investor.horizon, DATES + 1);
    let value =
        |(t, y): (&f64, f64)| investor.utility_of_log(exact.surface.value(investor.horizon - t, y));
    let values: Vec<_> = times.iter().zip(sample.centres).map(value).collect();
    let mut rows =
        vec![vec!["the equation".into(), cell(values[0], 4), cell(values[DATES / 2], 4)]];
    let (mut series, mut warning) =
        (vec![Series::line("the equation", Role::Optimum, times.clone(), values.clone())], None);
    for (done, name, role, mark, method) in [
        (0.7, "martingale loss", Role::First, Mark::Dashed, Method::MartingaleLoss),
        (1.0, "orthogonality", Role::Second, Mark::Points, Method::Orthogonality),
    ] {
        let Some(fitted) = sample.values(method) else { return only(NOT_FINITE) };
        rows.push(vec![name.into(), with_error(&fitted[0]), with_error(&fitted[DATES / 2])]);
        warning = warning.or(disagreement(&fitted[0], values[0]));
        series.push(estimates(name, role, &times[..DATES], &fitted).drawn(mark));
        progress(done)?;
    }
    let compounding = (investor.entropy_weight() > 0.0).then(|| {
        let plain = exact.grid.solve(Equation::PolicyEvaluation(&policy, Functional::Utility));
        let plain = plain.map(|surface| investor.utility_of_log(exact.grid.at_start(&surface)));
        format!(
            " and with the reward for entropy compounded into it. Without that reward V is {}",
            cell(plain, 4)
        )
    });
    let chart = Chart::new(
        "One policy's value, three ways",
        Axis::linear(TIME),
        Axis::linear("V at wealth 1"),
        series,
    );
    Ok(Figure::of([chart])
        .note(format!(
            "At the start the equation gives {}, the martingale loss {}, and orthogonality {}.",
            rows[0][1], rows[1][1], rows[2][1]
        ))
        .table(&format!("V from {}, ± standard error", on_paths(monte_carlo)), &["method", "at the start", "halfway"], rows)
        .note(format!(
            "The policy is the one that iteration usually starts from, N(0, {}²/σ²) within the bounds, and V \
             is shown at the factor's mean. Both estimates fit eight coefficients to the same paths, per unit of \
             wealth{}.", policy.spread, compounding.unwrap_or_default()
        ))
        .note(assumptions::note(problem))
        .warning_if(warning))
}
