//! What to hold at the last close: the band about `general`'s target, and the answer in words.

use super::strategies::{KnownAtRefit, Now};
use super::walk_forward::WalkForward;
use super::{Backtest, Outcome};
use crate::empirical::Dataset;
use crate::empirical::fit::{describe_factor, listed};
use crate::learn::Learned;
use text::{quoted, rounded};

/// For each asset, `general`'s 90% interval for the optimal holding.
pub fn band(known: &KnownAtRefit, now: Now) -> Option<Vec<[f64; 2]>> {
    let (investor, y) = (known.config.investor(), known.evidence.scale.of(now.factor));
    match known.evidence.learner.fit_with_band()? {
        Learned::Tabulated { basis } => {
            Some(vec![basis.band_at(&investor, known.config.constraints.bounds(0), now.tau, y)?])
        }
        Learned::Portfolio { portfolio } => {
            portfolio.band_at(&investor, known.config.constraints.clone(), now.tau, y)
        }
        Learned::Parametric { .. } => None,
    }
}

/// The answer, for the strategy that has a band, and then its terms.
pub fn notes(test: &Backtest, walk: &WalkForward) -> Vec<String> {
    let whole = walk.record.whole();
    let years = whole.since(walk.schedule.past(whole.steps.len()).start).years();
    let answer = test.strategies.iter().find_map(|one| with_band(one, walk.data, years));
    let answer = answer.unwrap_or("no strategy has a band for its target.".into());
    vec![
        format!("At the close of {}, {answer}", test.now.date),
        format!(
            "Each strategy is fitted afresh for its target. The factor is now {}, where {}",
            rounded(test.now.y, 3),
            describe_factor(walk.data, whole.source, walk.formula_scale)
        ),
    ]
}

fn with_band(one: &Outcome, data: &Dataset, years: f64) -> Option<String> {
    let target = one.aim.as_ref()?;
    let band = target.band.as_ref()?;
    let years = rounded(years, 3);
    let cash = share(1.0 - target.holdings.iter().sum::<f64>());
    let held = target.holdings.iter().zip(&data.names).filter(|(held, _)| share(**held) != "0%");
    let held = listed(held.map(|(held, name)| format!("{} in {}", share(*held), quoted(name))));
    let held = held.map(|held| format!("{held} and ")).unwrap_or_default();
    let doubt = match band[..] {
        [[low, high]] if share(low) == share(high) => format!("the best holding at {}", share(low)),
        [[low, high]] => format!("the best holding between {} and {}", share(low), share(high)),
        _ => {
            let width = band.iter().map(|[low, high]| high - low).sum::<f64>() / band.len() as f64;
            format!(
                "each best holding within a band that is on average {} of wealth wide",
                share(width)
            )
        }
    };
    Some(format!(
        "{} would hold {held}{cash} in cash. With 90% confidence, these {years} years put {doubt}.",
        one.name
    ))
}

/// A fraction of wealth in whole per cent.
fn share(fraction: f64) -> String {
    // Adding 0 turns −0 into 0.
    format!("{}%", (100.0 * fraction).round() + 0.0)
}
