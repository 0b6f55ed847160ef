//! Moves so large that they may be a split, a change of unit or a wrong cell.

use super::calendar::median;
use super::kind::DEVIATIONS_PER_MEDIAN;
use super::options::{Report, listed};
use super::returns::limit;
use crate::error::{Error, Result};
use crate::history::{Panel, SHOWN_TIME, Stamp};
use text::{counted, exact, quoted, rounded};

const RATIOS: [f64; 18] =
    [1.5, 2., 3., 4., 5., 6., 7., 8., 10., 12., 15., 20., 25., 30., 40., 50., 100., 1000.];
/// From this ratio on, the unit has changed, as from pounds to pence.
const CHANGE_OF_UNIT: f64 = 100.0;
/// Markets do fall by a third or a half, so ratios below this need more evidence.
const BEYOND_A_CRASH: f64 = 2.5;
/// In usual moves.
const LEAP: f64 = 6.0;
/// As logarithms: the least leap, and the usual move above which a series counts as no wilder.
const SMALLEST_LEAP: f64 = 0.3;
const WILDEST_USUAL: f64 = 0.25;
/// How far a split's day may have moved besides, as a logarithm.
const SLACK: f64 = 0.03;
/// A crash is followed by large moves, and a split by usual ones.
const AFTERMATH: usize = 5;
/// A move by this factor is reported even if no split explains it.
const WILD_FACTOR: f64 = 1.8;
const NAMED_CASES: usize = 5;

fn size(gain: &f64) -> f64 {
    libm::log1p(*gain).abs()
}

/// `may_split` is false for returns, adjusted prices, indices and currencies.
pub fn check(returns: &mut [f64], dates: &[Stamp], may_split: bool, undo: bool) -> Vec<String> {
    let usual = DEVIATIONS_PER_MEDIAN * median(returns.iter().filter(|x| **x != 0.0).map(size));
    let mut found = Vec::new();
    for step in 0..returns.len() {
        let (gain, date) = (returns[step], dates[step + 1]);
        if size(&gain) < SMALLEST_LEAP.max(LEAP * usual.min(WILDEST_USUAL)) {
            continue;
        }
        let moved = format!("On {date} the price is multiplied by {}", rounded(1.0 + gain, 3));
        let ratio = suspected_ratio(&returns[step..], usual);
        match ratio.filter(|ratio| may_split || undo || *ratio >= CHANGE_OF_UNIT) {
            Some(ratio) => {
                let cause = if ratio >= CHANGE_OF_UNIT { "change of unit" } else { "split" };
                let factor = if gain < 0.0 { ratio } else { 1.0 / ratio };
                let rest = (1.0 + gain) * factor - 1.0;
                let done = if undo {
                    returns[step] = rest;
                    "It has been undone (--undo-splits)"
                } else {
                    "It was taken as a real move; if it is none, give --undo-splits"
                };
                let written = if gain < 0.0 { exact(ratio) } else { format!("1:{ratio}") };
                found.push(format!(
                    "{moved}: perhaps a {cause}, by {ratio}, and a move of {:+.1}%. {done}. For another ratio, put it in --split \"{date}={written}\".",
                    100.0 * rest
                ));
            }
            None if size(&gain) > libm::log(WILD_FACTOR) => {
                found.push(format!("{moved}. It was taken as a real move: check the row, or give the ratio to undo (--split)."));
            }
            None => {}
        }
    }
    if found.len() > NAMED_CASES {
        let more = found.split_off(NAMED_CASES).len();
        found.push(format!("And {}.", counted(more, "more such move")));
    }
    found
}

/// The ratio that would make the first of the returns a usual one.
fn suspected_ratio(returns: &[f64], usual: f64) -> Option<f64> {
    let leap = size(&returns[0]);
    let miss = |ratio: &f64| (leap - libm::log(*ratio)).abs();
    let ratio = RATIOS.into_iter().min_by(|one, other| miss(one).total_cmp(&miss(other)))?;
    let is_calm = median(returns[1..].iter().take(AFTERMATH).map(size)) <= 2.0 * usual;
    let slack = match ratio {
        BEYOND_A_CRASH.. => 2.0 * SLACK + 3.0 * usual,
        // Wild series move this far by themselves.
        _ if !is_calm || leap < 2.0 * LEAP * usual => 0.0,
        2.0.. => SLACK.max(2.5 * usual),
        _ => SLACK,
    };
    (miss(&ratio) < slack).then_some(ratio)
}

/// Takes out the splits that the reader gave, each as `DATE=RATIO` or `NAME@DATE=RATIO`.
pub fn undo_given(text: &str, panel: &mut Panel, report: &mut Report) -> Result<()> {
    for entry in text.split([';', ',']).map(str::trim).filter(|entry| !entry.is_empty()) {
        let refusal = |why: &str| Error::input("split", format!("{} {why}", quoted(entry)));
        let form = "is no split. Write a date and a ratio, such as 2020-08-31=5, or 2020-08-31=1:10 for a reverse split.";
        let (place, ratio) = entry.rsplit_once('=').ok_or_else(|| refusal(form))?;
        let ratio = written_ratio(ratio).ok_or_else(|| refusal(form))?;
        let (name, date) = place.rsplit_once('@').unwrap_or(("", place));
        let has_days = matches!(panel.dates[0], Stamp::Day(_));
        let date = limit("split", Some(date.trim()), has_days, "")?;
        let end =
            panel.dates.partition_point(|own| date.is_some_and(|x| x.since(*own) > SHOWN_TIME));
        if !(1..panel.dates.len()).contains(&end) {
            let (first, last) = (panel.dates[1], panel.dates[panel.steps()]);
            return Err(refusal(&format!(
                "is outside the prices. Use a date from {first} to {last}."
            )));
        }
        let rest = |asset: usize| (1.0 + panel.returns[asset][end - 1]) * ratio - 1.0;
        let is_explained = |asset: &usize| {
            (name.is_empty() || panel.names[*asset].eq_ignore_ascii_case(name.trim()))
                && size(&rest(*asset)) < size(&panel.returns[*asset][end - 1])
        };
        let asset = match (0..panel.names.len()).filter(is_explained).collect::<Vec<_>>()[..] {
            [asset] => asset,
            [] => {
                return Err(refusal(&format!(
                    "explains no move of {} on that date. Give the first date at the new price, and the new shares for each old one.",
                    listed(&panel.names)
                )));
            }
            _ => return Err(refusal("fits several assets. Put NAME@ before the date.")),
        };
        let rest = rest(asset);
        panel.returns[asset][end - 1] = rest;
        report.notes.push(format!(
            "Undid a split of {} by {} on {}, which leaves a move of {:+.1}% (--split).",
            quoted(&panel.names[asset]),
            exact(ratio),
            panel.dates[end],
            100.0 * rest
        ));
    }
    Ok(())
}

/// New shares for each old one, from `5`, `3:2` or `5-for-1`.
fn written_ratio(text: &str) -> Option<f64> {
    let parts = ["for", ":", "/"].into_iter().find_map(|between| text.split_once(between));
    let (new, old) = parts.unwrap_or((text, "1"));
    let number = |part: &str| text::float(part.trim().trim_end_matches('-'));
    let ratio = number(new)? / number(old.trim_start_matches('-'))?;
    (ratio > 0.0 && ratio.is_finite()).then_some(ratio)
}
