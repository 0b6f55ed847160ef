//! Regret against episodes: single runs, and the band of several seeds.

use super::Request;
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::error::Result;
use crate::experiment::{Progress, Run, Status, limit};
use crate::numerics::regression::log_log_slope;
use crate::scenario::Scenario;
use crate::text::{grouped, rounded};
use statrs::statistics::{Data, OrderStatistics};
use std::cell::RefCell;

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
        .map(|run| line(run, format!("pinned {}", run.legend().0), Role::Reference));
    let current = request.runs.iter().map(|run| {
        let (name, role) = run.legend();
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

pub fn band(request: &Request, _: Progress) -> Result<Figure> {
    let title = "Regret over several seeds";
    let Some(longest) = request.runs.iter().max_by_key(|run| run.curves.episodes.len()) else {
        return Ok(
            Figure::of([chart(request, title, Vec::new())]).note("No seeds have been trained yet.")
        );
    };
    let spread_at = |episodes: &u64| {
        let at =
            |run: &Run| run.curves.regret_bp[run.curves.episodes.binary_search(episodes).ok()?];
        let mut regrets = Data::new(request.runs.iter().filter_map(at).collect::<Vec<_>>());
        (regrets.median(), [regrets.lower_quartile(), regrets.upper_quartile()])
    };
    let (medians, quartiles): (Vec<f64>, _) = longest.curves.episodes.iter().map(spread_at).unzip();
    let episodes: Vec<f64> =
        longest.curves.episodes.iter().map(|&episodes| episodes as f64).collect();

    // The first episodes say more about the starting point than about the rate.
    let first = episodes.partition_point(|&done| done < longest.episodes as f64 / 100.0);
    let slope = log_log_slope(&episodes[first..], &medians[first..]).map(|slope| {
        let from = grouped(episodes[first].max(1.0) as u64);
        format!(
            " From episode {from} on, the fitted slope is {}; the statistical limit has slope −1.",
            rounded(slope, 2).replace('-', "−")
        )
    });
    let last = medians
        .last()
        .filter(|median| median.is_finite())
        .map(|&median| format!(" The median ends at {} bp.", rounded(median, 2)));
    let note = format!(
        "The band holds the middle half of {} seeds.{}{}",
        request.runs.len(),
        last.unwrap_or_default(),
        slope.unwrap_or_default()
    );
    let diverged = request.runs.iter().filter(|run| run.status == Status::Diverged).count();
    let (name, role) = longest.legend();
    let median = Series::line(format!("{name}, median"), role, episodes, medians).banded(quartiles);
    Ok(Figure::of([chart(request, title, vec![median])])
        .note(note)
        .warning_if((diverged > 0).then(|| {
            format!("{diverged} of the seeds diverged, and count only up to that point.")
        })))
}

/// Remembered, as the chart is redrawn many times a second during a run.
fn limit_of(scenario: &Scenario) -> Option<f64> {
    thread_local!(static LAST: RefCell<(String, Option<f64>)> = RefCell::default());
    let key = serde_json::to_string(scenario).unwrap_or_default();
    LAST.with_borrow_mut(|last| {
        if last.0 != key {
            *last = (key, limit::regret_after_one_path(&scenario.problem));
        }
        last.1
    })
}

fn chart(request: &Request, title: &str, mut series: Vec<Series>) -> Chart {
    let scenario = request.runs.first().map_or(&request.scenario, |run| &run.scenario);
    let longest =
        request.pinned.iter().map(|run| run.episodes).fold(scenario.training.episodes, u64::max);
    let span = [1.0, (longest as f64).max(10.0)];
    if let Some(limit) = limit_of(scenario) {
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
