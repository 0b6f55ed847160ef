//! The reader's dated weights, matched to the assets and to the closes of her prices.

use super::schedule::ROUNDING;
use crate::empirical::{Dataset, Stamp};
use crate::error::{Error, Result};
use chrono::{Datelike, NaiveDate, Weekday};
use price_files::Weights;
use std::mem::discriminant;
use text::grouped;

/// Closes that lie this many days apart, or more, are weekly or longer.
const SHORTEST_WEEK: i64 = 6;
/// A row that waits longer than a long weekend for the next close is late. In years.
const LONG_WEEKEND: f64 = 4.5 / 365.0;

/// How many rows are known at the close of this date.
pub fn rows_known(weights: &Weights, date: Stamp) -> usize {
    weights.dates.partition_point(|own| own.since(date) <= ROUNDING)
}

/// The weights with their columns in the order of the assets: by name, never by position.
pub fn matched(data: &Dataset, weights: &Weights) -> Result<Weights> {
    let refuse = |message: String| Error::input("weights", message);
    let (first, closes) = (weights.dates[0], &data.history.dates);
    let last_start = closes[closes.len() - 2];
    if discriminant(&first) != discriminant(&last_start) || rows_known(weights, last_start) == 0 {
        return Err(refuse(format!(
            "the first row is dated {first}, and the last step of the prices begins at {last_start}. Date the weights within the prices, and in the same way."
        )));
    }
    let mut matched = weights.for_assets(&data.names)?;
    let (dates, note) = weekends_at_their_fridays(&weights.dates, closes);
    matched.dates = dates;
    matched.notes.extend(note);
    Ok(matched)
}

/// Tools label a week or a month by its last day, which may be a Saturday or a Sunday. Such a row
/// knows no more than Friday's close did, and with weekly or monthly prices would wait a whole step.
fn weekends_at_their_fridays(dates: &[Stamp], closes: &[Stamp]) -> (Vec<Stamp>, Option<String>) {
    let day = |date: &Stamp| if let Stamp::Day(day) = date { Some(*day) } else { None };
    let is_weekend = |day: NaiveDate| matches!(day.weekday(), Weekday::Sat | Weekday::Sun);
    let trades_at_weekends = closes.iter().filter_map(day).any(is_weekend);
    let friday_before = |date: &Stamp| {
        let own = day(date).filter(|&own| is_weekend(own) && !trades_at_weekends)?;
        let known = closes.partition_point(|close| close <= date);
        let [earlier, close] = closes[..known].last_chunk()?.each_ref().map(day);
        let is_long_step = (close? - earlier?).num_days() >= SHORTEST_WEEK;
        let is_just_before = close?.weekday() == Weekday::Fri && (own - close?).num_days() <= 2;
        (is_long_step && is_just_before).then_some(closes[known - 1])
    };
    let fridays: Vec<_> = dates.iter().map(friday_before).collect();
    let moved = fridays.iter().flatten().count();
    let note = (moved > 0).then(|| {
        format!(
            "A row of weights that is dated on a weekend counts from that Friday's close. That holds for {} of them.",
            grouped(moved as u64)
        )
    });
    (fridays.iter().zip(dates).map(|(friday, own)| friday.unwrap_or(*own)).collect(), note)
}

/// A warning, if rows that are dated between the tested `closes` came late or were never held.
pub fn late_rows(weights: &Weights, closes: &[Stamp]) -> Option<String> {
    let (mut late, mut never_held, mut first) = (0, 0, None);
    for pair in closes.windows(2) {
        let arrived = &weights.dates[rows_known(weights, pair[0])..rows_known(weights, pair[1])];
        let Some((last, replaced)) = arrived.split_last() else { continue };
        let is_late = pair[1].since(*last) > LONG_WEEKEND;
        late += u64::from(is_late);
        never_held += replaced.len() as u64;
        if is_late || !replaced.is_empty() {
            first.get_or_insert(arrived[0]);
        }
    }
    Some(format!(
        "Some of your weights are dated between two closes, first on {}, and wait for the later one: {} came late, and {} never held, as a newer row replaced them. To trade at a close, give a row that close's date.",
        first?,
        grouped(late),
        grouped(never_held),
    ))
}
