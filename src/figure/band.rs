//! Regret against episodes, as the band of several seeds.

use super::Request;
use super::compose::legend;
use super::model::{Figure, Series};
use super::regret::chart;
use crate::error::Result;
use crate::experiment::{Run, Status};
use crate::numerics::regression::log_log_slope;
use crate::progress::Progress;
use statrs::statistics::{Data, OrderStatistics};
use text::{grouped, legible};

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
            legible(slope, 2).replace('-', "−")
        )
    });
    let last = medians
        .last()
        .filter(|median| median.is_finite())
        .map(|&median| format!("The median ends at {} bp.", legible(median, 2)));
    let note = last.unwrap_or_default() + &slope.unwrap_or_default();
    let diverged = request.runs.iter().filter(|run| run.status == Status::Diverged).count();
    let (name, role) = legend(longest);
    let median = Series::line(format!("{name}, median"), role, episodes, medians).banded(quartiles);
    Ok(Figure::of([chart(request, title, vec![median])])
        .note(note)
        .note(format!(
            "The coloured band holds the middle half of {}.",
            text::counted(request.runs.len(), "seed")
        ))
        .warning_if((diverged > 0).then(|| {
            format!("{diverged} of the seeds diverged, and count only up to that point.")
        })))
}
