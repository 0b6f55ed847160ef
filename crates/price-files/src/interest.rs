//! A rate of interest: its unit, and what cash earns by it.

use super::asof_join::{known, overlap};
use super::calendar::{Point, longest_pause, mean, median};
use super::kind::DEVIATIONS_PER_MEDIAN;
use super::options::{RateUnit, Report, Unit};
use super::profile::log_moves;
use super::returns::start;
use super::series::Series;
use super::vocabulary::{fold, mentions};
use crate::Stamp;
use crate::error::{Error, Result};
use crate::history::Panel;
use text::{exact, quoted, rounded};

/// As fractions a year. Beyond these, a highest and a mean rate are not plausible.
const HIGHEST_PEAK: f64 = 0.3;
const HIGHEST_MEAN: f64 = 0.15;
/// Rates that stay below this are as rare, though they are known.
const LOWEST_PEAK: f64 = 0.002;
/// Interest beyond this is a mistake of unit.
const IMPOSSIBLE: f64 = 3.0;
/// The names under which cash has each row's return, beside returns and in their unit.
pub const RISK_FREE: [&str; 3] = ["rf", "riskfree", "risk free"];

const UNITS: [(RateUnit, &str); 4] = [
    (RateUnit::Percent, "percent"),
    (RateUnit::Fraction, "fraction"),
    (RateUnit::StepPercent, "step-percent"),
    (RateUnit::StepFraction, "step-fraction"),
];

impl RateUnit {
    pub(super) fn is_per_step(self) -> bool {
        matches!(self, Self::StepPercent | Self::StepFraction)
    }

    fn is_percent(self) -> bool {
        matches!(self, Self::Percent | Self::StepPercent)
    }

    /// How the series writes 100%.
    pub(super) fn whole(self, series: &Series) -> f64 {
        if self.is_percent() || series.has_percent_signs { 100.0 } else { 1.0 }
    }

    /// The fraction a year that a value of 1 stands for.
    fn yearly(self, series: &Series) -> f64 {
        1.0 / self.whole(series) / if self.is_per_step() { series.mean_step() } else { 1.0 }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Percent => "a rate in per cent a year",
            Self::Fraction => "a rate a year, with 0.01 for 1%",
            Self::StepPercent => "each row's return of cash, in per cent",
            Self::StepFraction => "each row's return of cash, with 0.01 for 1%",
            Self::Account => "the value of a cash account",
        }
    }
}

/// Refuses a series that is both high and jumpy, as an index of volatility is and no rate.
pub fn check_is_rate(series: &Series) -> Result<()> {
    /// VIX has seldom closed below 9.
    const HIGH: f64 = 9.0;
    /// The yearly volatility of the logarithm: VIX has about 0.8, and bills at 12% had about 0.25.
    const JUMPY: f64 = 0.4;
    let moves = log_moves(&series.values().collect::<Vec<_>>());
    let usual = median(moves.into_iter().filter(|size| size.is_finite()).map(f64::abs));
    let volatility = DEVIATIONS_PER_MEDIAN * usual / series.usual_step().sqrt();
    let (level, is_vix) = (median(series.values()), mentions(&fold(&series.name), "vix*"));
    if level < HIGH || !(is_vix || volatility > JUMPY) {
        return Ok(());
    }
    let message = format!(
        "{} moves like an index of volatility, not a rate of interest: it is usually {}, and varies by {}% of itself in a year. Give it as --factor; or, if it is a rate, give --rate-unit percent.",
        quoted(&series.name),
        rounded(level, 3),
        rounded(100.0 * volatility, 2)
    );
    Err(Error::input("", message))
}

/// The one plausible unit, or a question. `beside` is the unit of any returns in the same table.
pub fn unit(series: &Series, beside: Option<Unit>, report: &mut Report) -> Result<RateUnit> {
    if series.values().all(|value| value == 0.0) {
        return Ok(if beside.is_some() { RateUnit::StepPercent } else { RateUnit::Percent });
    } else if is_account(series) {
        return Ok(RateUnit::Account);
    }
    let mut open = UNITS.to_vec();
    open.retain(|(unit, _)| fits_header(*unit, series, beside) && !is_too_high(*unit, series));
    let is_usual = beside.is_some() && RISK_FREE.contains(&fold(&series.name).trim());
    let per_step = open.iter().find(|(unit, _)| is_usual && unit.is_per_step());
    let likely: Vec<_> = open.iter().filter(|(unit, _)| !is_too_low(*unit, series)).collect();
    let is_near_zero = peak(series) <= LOWEST_PEAK;
    match (per_step, &open[..], &likely[..]) {
        (Some((unit, _)), ..) | (_, [(unit, _)], _) => return Ok(*unit),
        (_, _, [(unit, _)]) if !is_near_zero => return Ok(*unit),
        _ => {}
    }
    let offered = if open.is_empty() { &UNITS[..] } else { &open };
    let average = mean(series.values());
    let reading = |(unit, name): &(RateUnit, &str)| {
        format!("{}% ({name})", rounded(100.0 * average * unit.yearly(series), 2))
    };
    let text = format!(
        "Is {} per cent or a fraction, for a year or for one row? In a year it would earn {} on average.",
        quoted(&series.name),
        offered.iter().map(reading).collect::<Vec<_>>().join(" or ")
    );
    Err(report.ask("rate_unit", text, &UNITS.map(|(_, name)| name)))
}

fn peak(series: &Series) -> f64 {
    series.values().fold(0.0, |highest, value| value.abs().max(highest))
}

fn fits_header(unit: RateUnit, series: &Series, beside: Option<Unit>) -> bool {
    let header = fold(&series.name);
    let is_yearly = mentions(&header, "yield* annual* yearly p_a per_annum per_year a_year");
    let is_per_step = mentions(&header, "return* per_month per_day per_week");
    let says_percent = series.name.contains('%') || mentions(&header, "percent per_cent pct");
    let fits_scale = match beside {
        _ if series.has_percent_signs || says_percent => unit.is_percent(),
        Some(returns) if unit.is_per_step() => returns.is_percent() == unit.is_percent(),
        _ => true,
    };
    fits_scale && (is_yearly == is_per_step || unit.is_per_step() == is_per_step)
}

/// Any rate may be per cent a year: some countries have paid hundreds.
fn is_too_high(unit: RateUnit, series: &Series) -> bool {
    let scale = unit.yearly(series);
    unit != RateUnit::Percent
        && (scale * peak(series) > HIGHEST_PEAK || scale * mean(series.values()) > HIGHEST_MEAN)
}

/// Rates near zero are quoted in per cent, to three decimals at most; fractions need more.
fn is_too_low(unit: RateUnit, series: &Series) -> bool {
    let is_short = |value: f64| (1e3 * value - (1e3 * value).round()).abs() < 1e-9;
    let varies = series.values().any(|value| value != series.points[0].value);
    let is_quoted = unit == RateUnit::Percent && varies && series.values().all(is_short);
    unit.yearly(series) * peak(series) <= LOWEST_PEAK && !is_quoted
}

/// An account seldom falls, and grows no faster than interest.
fn is_account(series: &Series) -> bool {
    let steps = || series.points.windows(2).map(|pair| pair[1].value / pair[0].value - 1.0);
    let [rises, falls] = [1.0, -1.0].map(|way| steps().filter(|step| way * step > 0.0).count());
    let grows = 2 * rises > series.points.len()
        && rises > 10 * falls
        && median(steps()) / series.usual_step() < HIGHEST_PEAK;
    let starts_at_one =
        series.points[0].value == 1.0 && mentions(&fold(&series.name), "cash account");
    !series.has_percent_signs
        && series.values().all(|value| value > HIGHEST_PEAK)
        && (grows || starts_at_one)
}

/// Sets the panel's cash, and says in words how the series was read.
pub fn add_cash(
    panel: &mut Panel,
    mut series: Series,
    unit: RateUnit,
    report: &mut Report,
) -> Result<String> {
    let (name, words, whole) = (quoted(&series.name), unit.words(), unit.whole(&series));
    if unit.is_per_step() && !series.points.is_empty() {
        compound(&mut series, whole);
    }
    // A yearly rate holds until the next is due. What an account earned later is not known.
    let is_account = unit.is_per_step() || unit == RateUnit::Account;
    let step = series.usual_step();
    overlap(panel, &series, if is_account { step / 2.0 } else { longest_pause(step) }, report)?;
    let mut cash = Vec::with_capacity(panel.steps());
    for step in panel.dates.windows(2) {
        let years = step[1].since(step[0]);
        let gain = if is_account {
            balance(&series, step[1]) / balance(&series, step[0]) - 1.0
        } else {
            known(&series, step[0]) / whole * years
        };
        if !(gain > -1.0 && gain.abs() < IMPOSSIBLE * years) {
            let line = series.known_at(step[0]).map_or(0, |point| point.line);
            let message = format!(
                "As {words}, {name} earns over {}% a year near row {line}. Correct the row, or --rate-unit.",
                exact(100.0 * IMPOSSIBLE)
            );
            return Err(Error::input("", message));
        }
        cash.push(gain);
    }
    if cash.iter().sum::<f64>() > HIGHEST_PEAK * panel.years() {
        let most = exact(100.0 * HIGHEST_PEAK);
        report.warnings.push(format!(
            "{name} earns over {most}% a year. Check that it is a rate of interest, and no price."
        ));
    }
    panel.cash = Some(cash);
    Ok(format!("Cash earns {name}, read as {words} (--rate-unit)"))
}

/// Turns each row's return into the balance of an account.
fn compound(series: &mut Series, whole: f64) {
    series.points.insert(0, Point { stamp: start(series), value: 0.0, ..series.points[0] });
    let mut balance = 1.0;
    for point in &mut series.points {
        balance *= 1.0 + point.value / whole;
        point.value = balance;
    }
}

/// An account grows evenly between its rows, and after the last as it did before.
fn balance(account: &Series, date: Stamp) -> f64 {
    let points = &account.points;
    let next = points.partition_point(|point| point.stamp < date).min(points.len() - 1);
    match points.get(next.wrapping_sub(1)) {
        Some(old) if points[next].stamp != date => {
            let share = date.since(old.stamp) / points[next].stamp.since(old.stamp);
            old.value * libm::pow(points[next].value / old.value, share)
        }
        _ => points[next].value,
    }
}
