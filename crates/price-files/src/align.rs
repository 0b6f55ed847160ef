//! Several assets on the dates that all of them have, and whether they are truly several.

use super::FEWEST_ROWS;
use super::calendar::mean;
use super::options::{Report, listed};
use super::series::Series;
use crate::error::{Error, Result};
use crate::history::{Panel, Stamp};
use std::cmp::Ordering;
use text::{counted, grouped, quoted};

/// So many lost dates are spelt out, for so many assets.
const NAMED_DATES: usize = 5;
const NAMED_ASSETS: usize = 25;
/// As a share of the values' size: less variation than this is rounding.
const ROUNDING: f64 = 1e-9;
/// Above the first correlation two series are one asset, and above the second they nearly are.
const IDENTICAL: f64 = 1.0 - 1e-9;
const ALIKE: f64 = 0.999;
/// Fewer steps than this may be correlated by chance.
const TELLING_STEPS: usize = 12;

fn has(series: &Series, date: Stamp) -> bool {
    series.known_at(date).is_some_and(|point| point.stamp == date)
}

/// Leaves out each date that any series lacks. Nothing is filled in.
pub fn keep_common_dates(all: &mut [Series], are_returns: bool, report: &mut Report) -> Result<()> {
    let mut dates: Vec<_> = all.iter().flat_map(|x| &x.points).map(|point| point.stamp).collect();
    text::sort_by(&mut dates, |one, other| one.partial_cmp(other).unwrap_or(Ordering::Equal));
    let runs = dates.chunk_by(|one, other| one == other);
    let (common, lost): (Vec<_>, Vec<_>) = runs.partition(|run| run.len() == all.len());
    let lost: Vec<_> = lost.iter().map(|run| run[0]).collect();
    let mut lacking: Vec<_> =
        all.iter().filter(|x| x.points.len() < common.len() + lost.len()).collect();
    text::sort_by_key(&mut lacking, |series| series.points.len());
    let mut losses: Vec<_> = lacking.iter().take(NAMED_ASSETS).map(|x| loss(x, &lost)).collect();
    if lacking.len() > NAMED_ASSETS {
        losses.push(format!("fewer in {}", counted(lacking.len() - NAMED_ASSETS, "more asset")));
    }
    let losses = losses.join("; ");
    if common.len() < FEWEST_ROWS {
        let message = format!(
            "The assets share {}, and at least {FEWEST_ROWS} are needed: {losses}. Name fewer of them.",
            counted(common.len(), "date")
        );
        return Err(Error::input("assets", message));
    } else if !lost.is_empty() {
        let [lost, kept] = [lost.len(), common.len()].map(|count| grouped(count as u64));
        let carried = if are_returns {
            " A return between two kept dates is compounded into the later one."
        } else {
            ""
        };
        report.warnings.push(format!(
            "Kept the {kept} dates that all assets have, and lost {lost}: {losses}.{carried} Leave an asset out of --assets to keep its dates."
        ));
    }
    for series in all {
        series.points.retain(|point| {
            lost.get(lost.partition_point(|x| *x < point.stamp)) != Some(&point.stamp)
        });
    }
    Ok(())
}

fn loss(series: &Series, lost: &[Stamp]) -> String {
    let own: Vec<_> = lost.iter().filter(|date| !has(series, **date)).collect();
    let name = quoted(&series.name);
    match own[..] {
        [first, .., last] if own.len() > NAMED_DATES => {
            format!("{name} lacks {} between {first} and {last}", grouped(own.len() as u64))
        }
        _ => format!(
            "{name} lacks {}",
            own.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
        ),
    }
}

/// Less their mean and of length 1, unless they do not vary.
fn standardised(values: impl Iterator<Item = f64> + Clone) -> Option<Vec<f64>> {
    let middle = mean(values.clone());
    let length = values.clone().map(|value| (value - middle).powi(2)).sum::<f64>().sqrt();
    let size = values.clone().map(|value| value * value).sum::<f64>().sqrt();
    (length > ROUNDING * size).then(|| values.map(|value| (value - middle) / length).collect())
}

fn refuse_still(names: &[&String]) -> Result<()> {
    let verb = if names.len() == 1 { "moves" } else { "move" };
    let message = format!(
        "{} never {verb}, and so can be no risky asset. Name only the others; cash is given by --rate.",
        listed(names)
    );
    if names.is_empty() { Ok(()) } else { Err(Error::input("assets", message)) }
}

pub fn check_values_move(all: &[Series]) -> Result<()> {
    let still = all.iter().filter(|series| standardised(series.values()).is_none());
    refuse_still(&still.map(|series| &series.name).collect::<Vec<_>>())
}

/// Refuses, or warns of, what leaves the covariance without an inverse.
pub fn check_covariance(panel: &Panel, report: &mut Report) -> Result<()> {
    let all: Vec<_> = panel.returns.iter().map(|x| standardised(x.iter().copied())).collect();
    let still = panel.names.iter().zip(&all).filter(|(_, returns)| returns.is_none());
    refuse_still(&still.map(|(name, _)| name).collect::<Vec<_>>())?;
    let (all, steps): (Vec<_>, _) = (all.into_iter().flatten().collect(), panel.steps());
    let mut pairs = Vec::new();
    for (one, other) in (0..all.len()).flat_map(|later| (0..later).map(move |first| (first, later)))
    {
        let Some(correlation) = high_correlation(&all[one], &all[other]) else { continue };
        let names = format!("{} and {}", quoted(&panel.names[one]), quoted(&panel.names[other]));
        let mut both = panel.returns[one].iter().zip(&panel.returns[other]);
        let is_telling = steps >= TELLING_STEPS;
        if correlation > IDENTICAL && (is_telling || both.all(|(a, b)| (a - b).abs() < ROUNDING)) {
            let message =
                format!("{names} move as one, so they are the same asset. Name only one of them.");
            return Err(Error::input("assets", message));
        } else if is_telling && pairs.len() < NAMED_ASSETS {
            pairs.push(names);
        }
    }
    if !pairs.is_empty() {
        report.warnings.push(format!(
            "These seem to be the same asset twice, with a correlation above {ALIKE}: {}. Keep one of each pair (--assets).",
            pairs.join("; ")
        ));
    }
    if all.len() >= steps {
        report.warnings.push(format!(
            "There are {} assets and only {steps} rows of returns, and a covariance needs more rows than assets. Name fewer of {} (--assets), or give more dates.",
            all.len(),
            listed(&panel.names)
        ));
    }
    Ok(())
}

/// Of standardised series, if it is above `ALIKE`. Most pairs are ruled out within a few steps.
fn high_correlation(one: &[f64], other: &[f64]) -> Option<f64> {
    let step = |correlation: f64, (a, b): (&f64, &f64)| {
        Some(correlation - (a - b).powi(2) / 2.0).filter(|bound| *bound > ALIKE)
    };
    one.iter().zip(other).try_fold(1.0, step)
}
