//! Regret against episodes, beside the statistical limit.

use super::Request;
use super::compose::legend;
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::error::Result;
use crate::experiment::{Progress, Run, Status};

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
    let pinned = request
        .pinned
        .iter()
        .map(|run| line(run, format!("pinned {}", legend(run).0), Role::Reference));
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
        "Regret as the learner trains",
        pinned.chain(current).collect(),
    )]))
}

pub(super) fn chart(request: &Request, title: &str, mut series: Vec<Series>) -> Chart {
    let scenario = request.runs.first().map_or(&request.scenario, |run| &run.scenario);
    let longest =
        request.pinned.iter().map(|run| run.episodes).fold(scenario.training.episodes, u64::max);
    let span = [1.0, (longest as f64).max(10.0)];
    if let Some(limit) = request.last_limit.of(&scenario.problem) {
        let episodes: Vec<_> =
            (0..=40).map(|index| span[1].powf(f64::from(index) / 40.0).round()).collect();
        let limit = Series::graph("Cramér–Rao limit", Role::Optimum, &episodes, &|done| {
            limit / (done * scenario.training.batch as f64)
        });
        series.push(limit.drawn(Mark::Dashed));
    }
    Chart::new(
        title,
        Axis::log("episodes").between(span),
        Axis::log("regret (bp of wealth)"),
        series,
    )
}
