//! Regret against episodes, beside the statistical limit.

use super::Request;
use super::compose::legend;
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use super::summary::years;
use crate::error::Result;
use crate::experiment::{Run, Status};
use crate::progress::Progress;
use crate::scenario::parameter::Parameter;
use text::lower;

/// A learner that attains the limit has a normal error, so a run's regret is the limit times χ² with
/// one degree of freedom. These are its 10% and 90% points.
pub(super) const SCATTER: [f64; 2] = [0.015_790_774, 2.705_543_454];

const PIN_COLOURS: [Role; 4] = [Role::Reference, Role::First, Role::Second, Role::Third];
/// A pin's label names this many of the settings that set it apart, if their values are this short.
const MOST_SETTINGS: usize = 2;
const LONGEST_VALUE: usize = 16;

pub fn regret(request: &Request, _: Progress) -> Result<Figure> {
    let line = |run: &Run, label: String, role| {
        let episodes = run.curves.episodes.iter().map(|&episodes| episodes as f64).collect();
        Series::line(
            label,
            role,
            episodes,
            run.curves.regret_bp.iter().map(|regret| regret.unwrap_or(f64::NAN)).collect(),
        )
    };
    let pinned = (request.pinned.iter().enumerate().zip(PIN_COLOURS.iter().cycle()))
        .map(|((index, run), &role)| line(run, pin_label(request, index), role));
    let current = request.runs.iter().map(|run| {
        let (name, role) = legend(run);
        line(
            run,
            if run.status == Status::Diverged { format!("{name}, diverged") } else { name.into() },
            role,
        )
    });
    Ok(Figure::of([chart(
        request,
        "Regret: what a learner's errors cost",
        pinned.chain(current).collect(),
    )]))
}

/// A pin's number, and its settings that differ from another curve's.
fn pin_label(request: &Request, index: usize) -> String {
    let others = request.pinned.iter().chain(request.runs.first());
    let scenario = &request.pinned[index].scenario;
    let differences = scenario.differences(others.map(|run| &run.scenario));
    let mut parts = vec![format!("pinned {}", index + 1)];
    for (path, text) in differences.into_iter().take(MOST_SETTINGS) {
        let Ok(Parameter { field, .. }) = scenario.parameter(path) else { continue };
        let goes_by_name = field.symbol.is_empty() || path.starts_with("training.");
        let name = if goes_by_name { lower(field.name) } else { field.symbol.into() };
        parts.push(match path {
            "training.learner" => legend(&request.pinned[index]).0.into(),
            "market.model" => text,
            _ if text.len() > LONGEST_VALUE => format!("other {}", lower(field.name)),
            _ => format!("{name} = {}", if text.is_empty() { "none" } else { &text }),
        });
    }
    parts.join(", ")
}

pub(super) fn chart(request: &Request, title: &str, mut series: Vec<Series>) -> Chart {
    let scenario = request.runs.first().map_or(&request.scenario, |run| &run.scenario);
    let longest =
        request.pinned.iter().map(|run| run.episodes).fold(scenario.training.episodes, u64::max);
    let span = [1.0, (longest as f64).max(10.0)];
    // The limit is derived for free trading.
    if scenario.trading.is_none()
        && let Some(limit) = request.last_limit.of(&scenario.problem)
    {
        let episodes: Vec<_> =
            (0..=40).map(|index| span[1].powf(f64::from(index) / 40.0).round()).collect();
        let label = "statistical limit: average and scatter";
        let limit = Series::graph(label, Role::Optimum, &episodes, &|done| {
            limit / (done * scenario.training.batch as f64)
        });
        let scatter = limit.y.iter().map(|mean| SCATTER.map(|factor| factor * mean)).collect();
        series.push(limit.drawn(Mark::Dashed).banded(scatter));
    }
    Chart::new(
        title,
        Axis::log(&format!("episodes, each {} of returns", years(scenario, 1))).between(span),
        Axis::log("regret (bp of wealth)"),
        series,
    )
}
