//! Whether a series is prices, returns or a rate, and in what unit. How it moves decides, not its size.

use super::calendar::median;
use super::column::Series;
use super::options::{Kind, Report, Unit};
use super::vocabulary::{Role, fold, mentions};
use crate::error::Result;
use crate::text::{quoted, rounded};

/// A step of independent values is 1.4 of their deviations from the middle; a long walk's is near 0.
const RESTLESS: f64 = 0.7;
/// Fewer rows than this cannot show whether a series wanders.
const TELLING_ROWS: usize = 30;
/// Yearly volatilities. Few assets pass 150%, and few fall short of 3%.
const WILDEST_FRACTION: f64 = 1.5;
const CALMEST_PERCENT: f64 = 3.0;
/// In per cent a year.
const USUAL_RATES: std::ops::Range<f64> = -5.0..30.0;

fn mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().sum::<f64>() / values.count().max(1) as f64
}

fn moves(series: &Series) -> impl Iterator<Item = f64> + Clone {
    series.points.windows(2).map(|pair| (pair[1].value - pair[0].value).abs())
}

/// Medians, so that one wrong cell changes nothing.
fn is_restless(series: &Series) -> bool {
    let middle = median(series.values());
    let spread = median(series.values().map(|value| (value - middle).abs()));
    spread > 0.0 && median(moves(series)) > RESTLESS * spread
}

pub fn kind(series: &Series, report: &mut Report) -> Result<Kind> {
    let count = series.points.len();
    let losses = series.values().filter(|value| *value < 0.0).count();
    let is_signed = losses >= 2 && 10 * losses >= count;
    let (is_restless, is_short) = (is_restless(series), count < TELLING_ROWS);
    let is_small = median(series.values().map(f64::abs)) < 0.5;
    Ok(match series.role {
        Role::Return | Role::Excess if is_restless || is_signed || is_small => Kind::Returns,
        _ if is_signed && is_restless && !is_short => Kind::Returns,
        Role::Adjusted | Role::Close | Role::Price if !series.has_percent_signs => Kind::Prices,
        _ if is_signed && (is_restless || is_short) => Kind::Returns,
        _ if is_rate(series) => Kind::Rate,
        _ if series.has_percent_signs && is_restless => Kind::Returns,
        _ if series.has_percent_signs
            || (is_restless && !is_short && median(series.values()) < 1.1) =>
        {
            let text = format!(
                "{} moves like neither usual prices nor usual returns. Which is it?",
                quoted(&series.name)
            );
            return Err(report.ask("kind", text, &["prices", "returns"]));
        }
        _ => Kind::Prices,
    })
}

/// A rate is named as one, or drifts to zero as no price does.
fn is_rate(series: &Series) -> bool {
    /// In usual moves.
    const NEAR_ZERO: f64 = 5.0;
    let crossings =
        series.points.windows(2).filter(|pair| pair[0].value > 0.0 && pair[1].value <= 0.0);
    let drifts_to_zero = crossings.clone().next().is_some()
        && series.values().filter(|value| *value <= 0.0).count() > 2
        && median(crossings.map(|pair| pair[0].value - pair[1].value))
            < NEAR_ZERO
                * mean(moves(series).filter(|size| *size < 1.0))
                    .min(0.1 * mean(series.values().map(f64::abs)));
    let is_named = series.has_percent_signs
        || mentions(&fold(&series.name), "yield interest tbill t_bill zins*");
    series.values().all(|value| USUAL_RATES.contains(&value))
        && !is_restless(series)
        && (is_named || drifts_to_zero)
}

pub fn unit(series: &Series, report: &mut Report) -> Result<Unit> {
    let header = fold(&series.name);
    let is_log = mentions(&header, "log ln logret*");
    let [fraction, percent] =
        if is_log { [Unit::Log, Unit::LogPercent] } else { [Unit::Fraction, Unit::Percent] };
    let middle = median(series.values());
    // A normal's deviation is 1.48 times its median distance from the middle.
    let spread = 1.48 * median(series.values().map(|value| (value - middle).abs()));
    let spread = if spread > 0.0 { spread } else { mean(series.values().map(f64::abs)) };
    let volatility = spread / series.usual_step().sqrt();
    let says_percent = series.name.contains('%') || mentions(&header, "percent per_cent");
    let is_near_one = (0.9..1.2).contains(&middle) && series.values().all(|value| value > 0.0);
    match volatility {
        _ if series.has_percent_signs => Ok(percent),
        ..WILDEST_FRACTION if is_near_one && !says_percent => Ok(Unit::Gross),
        CALMEST_PERCENT.. => Ok(percent),
        WILDEST_FRACTION.. if says_percent => Ok(percent),
        // As a fraction, the usual row of a calm series in per cent would gain over 200% a year.
        ..WILDEST_FRACTION
            if !says_percent && (middle / series.usual_step() < 2.0 || middle < spread / 2.0) =>
        {
            Ok(fraction)
        }
        _ => {
            let text = format!(
                "Are the returns in {} fractions or per cent? Their volatility would be {}% or {}% a year.",
                quoted(&series.name),
                rounded(100.0 * volatility, 2),
                rounded(volatility, 2)
            );
            Err(report.ask(
                "unit",
                text,
                &if is_log { ["log", "log-percent"] } else { ["fraction", "percent"] },
            ))
        }
    }
}

impl Unit {
    pub(super) fn simple_return(self, value: f64) -> f64 {
        match self {
            Self::Fraction => value,
            Self::Percent => value / 100.0,
            Self::Gross => value - 1.0,
            Self::Log => libm::expm1(value),
            Self::LogPercent => libm::expm1(value / 100.0),
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Fraction => "simple returns, with 0.01 for 1%",
            Self::Percent => "simple returns in per cent",
            Self::Gross => "gross returns, with 1.01 for a gain of 1%",
            Self::Log => "logarithmic returns",
            Self::LogPercent => "logarithmic returns in per cent",
        }
    }
}
