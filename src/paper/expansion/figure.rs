//! The expansion for a small temperature, and what it leaves out.

use super::{Expansion, Remainders, expand};
use crate::error::Result;
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::{Request, compose::cell};
use crate::numerics::regression::log_log_slope;
use crate::paper::assumptions;
use crate::paper::present::{NEEDS_ENTROPY, only};
use crate::policy::Objective;
use crate::progress::Progress;
use crate::solve::Problem;

/// A smaller remainder is rounding, and what Newton's method leaves at each of the solver's stages.
const NOISE: f64 = 1e-12;
const HALVINGS: i32 = 15;
/// The expansion is in range while it misses no more than this share of w − w0.
const TOLERATED: f64 = 0.01;

/// Each remainder's name, colour and order.
const REMAINDERS: [(&str, Role, &str); 4] = [
    ("w after m·w₁", Role::First, "2"),
    ("w after m²·w₂", Role::Optimum, "3"),
    ("the policy's mean", Role::Second, "2"),
    ("worth of the mean", Role::Third, "3"),
];

/// The size of each remainder at each temperature.
fn lines(expansion: &Expansion, problem: &Problem, temperatures: &[f64]) -> Vec<Series> {
    let sizes = |&m: &f64| {
        expansion.remainders(problem.at_temperature(m)).map_or([0.0; 4], |left| {
            [left.first_order, left.second_order, left.mean, left.value_of_mean].map(f64::abs)
        })
    };
    let sizes: Vec<_> = temperatures.iter().map(sizes).collect();
    let line = |(which, (label, role, _)): (usize, (&str, Role, &str))| {
        let visible =
            sizes.iter().map(|sizes| if sizes[which] > NOISE { sizes[which] } else { 0.0 });
        let mark = if which % 2 == 0 { Mark::Dashed } else { Mark::Line };
        Series::line(label, role, temperatures.to_vec(), visible.collect()).drawn(mark)
    };
    REMAINDERS.into_iter().enumerate().map(line).collect()
}

/// Over the three lowest temperatures at which the remainder is above the noise.
fn coldest_slope(line: &Series) -> Option<f64> {
    let end = line.y.iter().rposition(|&size| size > 0.0)? + 1;
    let start = end.checked_sub(3)?;
    log_log_slope(&line.x[start..end], &line.y[start..end])
}

pub fn small_temperature(request: &Request, progress: Progress) -> Result<Figure> {
    let (problem, investor) = (&request.scenario.problem, request.scenario.problem.investor);
    if investor.objective == Objective::Merton {
        return only(NEEDS_ENTROPY);
    }
    if problem.market.vanishing_variance().is_some() {
        return only(
            "The expansion needs a volatility that stays above 0, and in this market it does not.",
        );
    }
    let Some(own) = expand(problem) else {
        return only(
            "The expansion starts from the classical value with no bounds, which is not finite here.",
        );
    };
    progress(0.2)?;
    let temperatures: Vec<_> = (0..HALVINGS).map(|index| 0.5_f64.powi(index)).collect();
    let lines = lines(&own, problem, &temperatures);
    let slopes: Vec<_> = lines.iter().map(|line| cell(coldest_slope(line), 3)).collect();
    let note = format!(
        "At the cold end the two remainders of w have slopes {} and {}, where the theory gives 2 and 3.",
        slopes[0], slopes[1]
    );
    let orders = slopes
        .into_iter()
        .zip(REMAINDERS)
        .map(|(slope, (name, _, order))| vec![name.into(), order.into(), slope]);
    let chart = Chart::new(
        "What the expansion leaves out",
        Axis::log("temperature m"),
        Axis::log("remainder"),
        lines,
    );
    let terms =
        [own.w0, own.w1, own.w2, own.holding, own.holding_slope, own.phi].map(|term| cell(term, 5));
    let figure = Figure::of([chart])
        .note(note)
        .table(
            "The terms at the start",
            &["w₀", "w₁", "w₂", "α₀", "mean's term in m", "φ"],
            [terms.to_vec()],
        )
        .table("The orders", &["remainder", "order", "slope at the cold end"], orders)
        .note(assumptions::note(problem));
    Ok(match range_note(&own, problem) {
        Ok(inside) => figure.note(inside),
        Err(outside) => figure.warning_if(Some(outside)),
    })
}

/// Whether the reader's temperature is within the expansion's range, in words.
fn range_note(expansion: &Expansion, problem: &Problem) -> std::result::Result<String, String> {
    let (investor, [lower, upper]) = (problem.investor, problem.bounds());
    if !(lower < expansion.holding && expansion.holding < upper) {
        return Err(format!(
            "Your settings are outside the expansion's range: the classical holding, {}, is not strictly within the \
             bounds. Where a bound binds, the coefficient of m·ln m doubles.",
            cell(expansion.holding, 3)
        ));
    }
    if investor.temperature == 0.0 {
        return Ok("At your temperature of 0 the value is the classical one.".into());
    }
    let Some(Remainders { correction, second_order, .. }) = expansion.remainders(problem.clone())
    else {
        return Err("Your temperature is outside the expansion's range.".into());
    };
    let sizes = format!(
        "w − w₀ is {}, and the expansion misses it by {}",
        cell(correction, 3),
        cell(second_order.abs(), 2)
    );
    if second_order.abs() <= TOLERATED * correction.abs() + NOISE {
        Ok(format!("This temperature is within the expansion's range: {sizes}."))
    } else {
        Err(format!(
            "Your settings are outside the expansion's range: {sizes}. It needs a small m, and a bell that the \
             bounds hardly cut."
        ))
    }
}
