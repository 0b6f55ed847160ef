//! The paper's parameters and curves as they are learned.

use super::Request;
use super::compose::legend;
use super::compose::{NEEDS_FORMS, TIME, cell};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::error::Result;
use crate::experiment::Learned;
use crate::experiment::Run;
use crate::numerics::linspace;
use crate::policy::parametric::{Curve, Parameters, SUBSCRIPTS};
use crate::progress::Progress;
use text::counted;

const NOT_GENERAL: &str =
    "The any-market learner has no ψ or θ. Choose another learner to see them.";

/// One chart for each of the six parameters that `of` picks from a run's curves.
pub fn parameter_charts(
    symbol: char,
    runs: &[Run],
    episodes: u64,
    of: fn(&Run) -> &[Parameters],
) -> Vec<Chart> {
    let chart = |(index, subscript): (usize, char)| {
        let line = |run: &Run| {
            let episodes = run.curves.episodes.iter().map(|&episodes| episodes as f64).collect();
            Series::line(
                legend(run).0,
                legend(run).1,
                episodes,
                of(run).iter().map(|p| p[index]).collect(),
            )
        };
        let name = format!("{symbol}{subscript}");
        let x = Axis::log("episodes").between([1.0, (episodes as f64).max(10.0)]);
        Chart::new(
            &name,
            x,
            Axis::linear(&name),
            runs.iter().filter(|run| !of(run).is_empty()).map(line),
        )
    };
    SUBSCRIPTS.chars().enumerate().map(chart).collect()
}

pub fn parameters(request: &Request, _: Progress) -> Result<Figure> {
    if request.scenario.forms().is_none() {
        return Ok(Figure::default().note(NEEDS_FORMS));
    }
    let episodes = request.subject().scenario.training.episodes;
    let critic = parameter_charts('ψ', &request.runs, episodes, |run| &run.curves.psi);
    let actor = parameter_charts('θ', &request.runs, episodes, |run| &run.curves.theta);
    Ok(Figure::of([critic, actor].concat())
        .note_if(regrets(&request.runs))
        .note_if(lacks_forms(request)))
}

pub fn curves(request: &Request, _: Progress) -> Result<Figure> {
    let Some(forms) = request.scenario.forms() else {
        return Ok(Figure::default().note(NEEDS_FORMS));
    };
    let problem = &request.scenario.problem;
    let (investor, start, optimum) = (problem.investor, problem.market.start, problem.optimum()?);
    let times = linspace(0.0, investor.horizon, 61);
    // The exact u is not quite linear in y, so L and M are its tangent at the start.
    let exact = |tau: f64| {
        let slope = optimum.surface.slope(tau, start);
        let (l, u) =
            (investor.power() * slope, investor.power() * optimum.surface.value(tau, start));
        let gain = problem.local(start).earnings(&investor, slope).0 / forms.loading(start);
        [l, u - l * start - forms.singular_rate() * tau, gain, u]
    };
    let names = [
        ("The critic's slope", "L(t)"),
        ("The critic's level", "M(t)"),
        ("The actor's gain", "θ₄ + θ₅·L(t)"),
        ("The critic at the starting y", "u = (1 − η)·w"),
    ];
    let chart = |(which, (title, label)): (usize, (&str, &str))| {
        let exact =
            Series::graph("exact", Role::Optimum, &times, &|t| exact(investor.horizon - t)[which]);
        let learned = request.runs.iter().filter_map(|run| {
            let (Learned::Parametric { psi, theta }, Some(forms)) =
                (&run.learned, run.scenario.forms())
            else {
                return None;
            };
            Some(Series::graph(legend(run).0, legend(run).1, &times, &|t| {
                let tau = forms.investor.horizon - t;
                let critic = Curve::new(psi, tau);
                let values = [
                    critic.l(),
                    critic.m(),
                    Curve::new(theta, tau).gain(),
                    forms.exponent(psi, tau, start),
                ];
                if tau >= 0.0 { values[which] } else { f64::NAN }
            }))
        });
        // The gain's axis reaches 0, where learning starts, so that a small error looks small.
        let neutral = (which == 2)
            .then(|| Series::graph("", Role::Reference, &times, &|_| 0.0).drawn(Mark::Faint));
        Chart::new(
            title,
            Axis::linear(TIME),
            Axis::linear(label),
            [exact].into_iter().chain(learned).chain(neutral),
        )
    };
    let [low, high] = problem.market.visited(investor.horizon, 2.0);
    let unidentified = (high - low < 0.2).then_some(
        "The factor hardly moves here, so the data cannot tell L·y from M. Only their sum, the second chart, is learned.",
    );
    // The gain leads, as it alone decides the regret.
    Ok(Figure::of([2, 3, 0, 1].map(|which| chart((which, names[which]))))
        .note_if(regrets(&request.runs))
        .note_if(lacks_forms(request).or(unidentified)))
}

/// What each run has come to, in a sentence.
pub fn regrets(runs: &[Run]) -> Option<String> {
    let regret = |run: &Run| format!("{}, {} bp", legend(run).0, cell(run.regret_bp, 2));
    let each: Vec<_> = runs.iter().map(regret).collect();
    Some(format!(
        "Regret after {}: {}.",
        counted(runs.first()?.episodes, "episode"),
        each.join("; ")
    ))
}

fn lacks_forms(request: &Request) -> Option<&'static str> {
    (!request.runs.is_empty() && request.runs.iter().all(|run| run.curves.psi.is_empty()))
        .then_some(NOT_GENERAL)
}
