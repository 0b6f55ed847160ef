//! Whether a series is prices, returns or a rate, and in what unit. How it moves decides, not its size.

use super::calendar::{mean, median};
use super::options::{Kind, Report, Unit};
use super::series::Series;
use super::vocabulary::{Role, fold, mentions};
use crate::error::Result;
use text::{quoted, rounded};

/// A step of independent values is 1.4 of their deviations from the middle; a long walk's is near 0.
pub const SCATTERING: f64 = 0.7;
/// A normal's deviation, in median distances from its middle.
pub const DEVIATIONS_PER_MEDIAN: f64 = 1.48;
/// Fewer rows than this cannot show whether a series wanders.
const TELLING_ROWS: usize = 30;
/// Yearly volatilities. Few assets pass 150%, and few fall short of 3%.
const WILDEST_FRACTION: f64 = 1.5;
const CALMEST_PERCENT: f64 = 3.0;
pub const NEAR_ONE: std::ops::Range<f64> = 0.9..1.2;
/// In per cent. A "total return" that is usually larger is an index.
const LARGEST_USUAL_GAIN: f64 = 30.0;
/// In per cent a year.
pub const USUAL_RATES: std::ops::Range<f64> = -5.0..30.0;

fn moves(series: &Series) -> impl Iterator<Item = f64> + Clone {
    series.points.windows(2).map(|pair| (pair[1].value - pair[0].value).abs())
}

/// The middle value and the usual distance from it: medians, so that one wrong cell changes nothing.
pub fn centre(series: &Series) -> (f64, f64) {
    let middle = median(series.values());
    let distances = series.values().map(|value| (value - middle).abs());
    let spread = median(distances.clone());
    (middle, if spread > 0.0 { spread } else { mean(distances) })
}

/// The usual move, in usual distances from the middle.
fn move_to_spread(series: &Series) -> f64 {
    median(moves(series)) / centre(series).1.max(f64::MIN_POSITIVE)
}

/// Returns change sign on about half of their steps, and what wanders across zero on few.
pub fn changes_sign_often(values: impl Iterator<Item = f64> + Clone) -> bool {
    let changes = values.clone().zip(values.clone().skip(1)).filter(|(old, new)| old * new < 0.0);
    4 * changes.count() > values.count()
}

pub fn kind(series: &Series, report: &mut Report) -> Result<Kind> {
    let ((middle, spread), count) = (centre(series), series.points.len());
    let losses = series.values().filter(|value| *value < 0.0).count();
    let straddles_zero = losses > 0 && middle.abs() < 3.0 * spread;
    let scatters = move_to_spread(series) > SCATTERING || changes_sign_often(series.values());
    let is_short = count < TELLING_ROWS;
    let is_named_return = matches!(series.role, Role::Return | Role::Excess);
    let is_named_price = matches!(series.role, Role::Adjusted | Role::Close | Role::Price);
    let is_gain = series.has_percent_signs || (is_named_return && middle < LARGEST_USUAL_GAIN);
    // Gross returns scatter around 1, and so does the price of a pegged coin.
    let is_pegged = NEAR_ONE.contains(&middle) && move_to_spread(series) > 1.0 && !is_short;
    Ok(match () {
        _ if is_gain && (scatters || is_short) => Kind::Returns,
        _ if straddles_zero && scatters && !is_short => Kind::Returns,
        _ if is_named_price && !is_gain => Kind::Prices,
        _ if straddles_zero && is_short && 5 * losses >= count => Kind::Returns,
        _ if is_rate(series) => Kind::Rate,
        _ if is_gain || is_pegged => {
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
        || mentions(&fold(&series.description), "yield interest tbill t_bill zins*");
    series.values().all(|value| USUAL_RATES.contains(&value))
        && move_to_spread(series) <= SCATTERING
        && (is_named || drifts_to_zero)
}

/// A year's, if the values are returns, on their own scale.
pub fn volatility(series: &Series) -> f64 {
    DEVIATIONS_PER_MEDIAN * centre(series).1 / series.usual_step().sqrt()
}

pub fn says_log(series: &Series) -> bool {
    mentions(&fold(&series.description), "log ln logret*")
}

/// Whether values this small, beside returns of this spread, are returns too: a bill's are about a
/// tenth of the spread of shares', and a yearly rate beside monthly returns is as large as that.
pub fn is_calm_return(middle: f64, spread_of_returns: f64) -> bool {
    middle.abs() < spread_of_returns / 2.0
}

pub fn unit(series: &Series, report: &mut Report) -> Result<Unit> {
    let (header, is_log) = (fold(&series.description), says_log(series));
    let [fraction, percent] =
        if is_log { [Unit::Log, Unit::LogPercent] } else { [Unit::Fraction, Unit::Percent] };
    let (middle, spread) = centre(series);
    let spread = DEVIATIONS_PER_MEDIAN * spread;
    let volatility = volatility(series);
    // In "Top 10%" the sign is part of a name.
    let is_unit = |(at, _)| !series.description[..at].ends_with(|c: char| c.is_ascii_digit());
    let has_sign = series.description.match_indices('%').any(is_unit);
    let says_percent = has_sign || mentions(&header, "percent per_cent");
    let is_near_one = NEAR_ONE.contains(&middle) && series.values().all(|value| value > 0.0);
    match volatility {
        _ if series.has_percent_signs && NEAR_ONE.contains(&(middle / 100.0)) => Ok(Unit::Gross),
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

impl Kind {
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Prices => "prices",
            Self::Returns => "returns",
            Self::Rate => "a rate of interest",
        }
    }
}

impl Unit {
    pub(super) fn is_percent(self) -> bool {
        matches!(self, Self::Percent | Self::LogPercent)
    }

    /// A per cent sign says what it says, whatever the unit.
    pub(super) fn scale_of(self, series: &Series) -> f64 {
        if series.has_percent_signs && !self.is_percent() { 0.01 } else { 1.0 }
    }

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
