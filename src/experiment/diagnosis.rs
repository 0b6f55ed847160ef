//! The note on a training run that diverged, stalled or ended worse than it began.

use super::run::{Run, Status};
use crate::learn::{Diverged, Learned};
use text::{grouped, rounded};

/// Regrets closer than this many basis points differ by rounding alone.
const ROUNDING: f64 = 1e-6;
/// A run has stalled if this many episodes leave this share of its first regret, and more than
/// `SMALL` basis points.
const LONG_RUN: u64 = 1000;
const SHARE_LEFT: f64 = 0.9;
const SMALL: f64 = 1.0;

/// The note for this run, or `None` if it went well. `at_first` is the untrained policy's regret, on the
/// same grid as the run's.
pub fn on(run: &Run, at_first: Option<f64>, diverged: Option<Diverged>) -> Option<String> {
    let breakdown = diverged.map(|Diverged(cause)| {
        format!("The run diverged in episode {}: {cause}.", grouped(run.episodes + 1))
    });
    let infinite = (diverged.is_none() && run.regret_bp.is_none())
        .then(|| "The learned policy's value is not finite, so it has no regret.".to_owned());
    let unplanned = run.learned.no_trade().filter(|region| region.w.is_none()).map(|_| {
        "Its estimates are too rough to plan on, so it trades to its target at every date."
            .to_owned()
    });
    let verdict = at_first.and_then(|at_first| verdict(run, at_first));
    let sentences: Vec<_> =
        [breakdown, infinite, unplanned, verdict].into_iter().flatten().collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// Says so, with advice, if the run's regret is above the untrained policy's, or hardly below it.
fn verdict(run: &Run, at_first: f64) -> Option<String> {
    let regret = run.regret_bp.unwrap_or(f64::INFINITY);
    let stalled = run.status == Status::Finished
        && run.episodes >= LONG_RUN
        && regret > (SHARE_LEFT * at_first).max(SMALL)
        && matches!(run.learned, Learned::Parametric { .. });
    let advice = match run.status {
        _ if stalled => " In this setting the any-market learner (general) is the one to use.",
        Status::Finished | Status::Stopped if run.episodes < LONG_RUN => " More episodes may help.",
        Status::Finished | Status::Stopped | Status::Diverged => "",
    };
    if regret > at_first + ROUNDING {
        let at_first = rounded(at_first, 3);
        Some(format!("It ended worse than it began: untrained, it cost {at_first} bp.{advice}"))
    } else {
        stalled.then(|| format!("That is hardly better than where it began.{advice}"))
    }
}
