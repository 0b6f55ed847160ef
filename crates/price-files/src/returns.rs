//! Prices or written returns as simple returns from one date to the next.

use super::calendar::Point;
use super::date::{DateFormat, bare_number, month_end};
use super::options::{ReadOptions, Report, Unit};
use super::series::Series;
use super::{FEWEST_ROWS, options::DateOrder};
use crate::Stamp;
use crate::error::{Error, Result};
use crate::history::{DAYS_A_YEAR, Panel};
use chrono::{Datelike, Days, Months, Weekday};
use text::{exact, quoted, rounded};

/// Keeps the dates that were asked for, if they are enough.
pub fn cut(series: &mut Series, options: &ReadOptions, report: &mut Report) -> Result<()> {
    let has_days = series.points.first().is_none_or(|point| matches!(point.stamp, Stamp::Day(_)));
    let from = limit("from", options.from.as_deref(), has_days, "01-01")?;
    let to = limit("to", options.to.as_deref(), has_days, "12-31")?;
    let before = series.points.len();
    series.points.retain(|point| {
        from.is_none_or(|from| point.stamp >= from) && to.is_none_or(|to| point.stamp <= to)
    });
    if series.points.len() < FEWEST_ROWS {
        let within = if from.or(to).is_some() { " within the chosen dates" } else { "" };
        let (name, count) = (quoted(&series.name), super::options::rows(series.points.len()));
        return Err(Error::input(
            "",
            format!(
                "Too little data: {name} has {count}{within}, and at least {FEWEST_ROWS} are needed."
            ),
        ));
    } else if series.points.len() < before {
        let count = super::options::rows(before - series.points.len());
        report.notes.push(format!("Left out {count} outside the chosen dates (--from, --to)."));
    }
    Ok(())
}

/// The date in `--from` or `--to`, where a year stands for its `day`.
pub fn limit(field: &str, text: Option<&str>, has_days: bool, day: &str) -> Result<Option<Stamp>> {
    let Some(text) = text else { return Ok(None) };
    let (stamp, form) = if has_days {
        let full = if text.len() == 4 { format!("{text}-{day}") } else { text.into() };
        let date = DateFormat::Text.read(&full).filter(|x| !x.lacks_day() && !x.lacks_century());
        (date.and_then(|date| date.stamp(DateOrder::Ymd)), "a date like 2024-01-31, or a year")
    } else {
        (bare_number(text).map(Stamp::Time), "a time in years")
    };
    let refusal = || Error::input(field, format!("Write {form}, not {}.", quoted(text)));
    stamp.map(Some).ok_or_else(refusal)
}

fn refusal(series: &Series, point: &Point, rule: &str) -> Error {
    let (name, value) = (quoted(&series.name), exact(point.value));
    Error::input("", format!("In row {} ({}), {name} is {value}. {rule}", point.line, point.stamp))
}

/// `all` have the same dates. `unit` is that of their returns, or `None` for prices. Returns are
/// taken from `whole`, the same series with the dates that others lack.
pub fn panel(all: &[Series], whole: &[Series], unit: Option<Unit>) -> Result<Panel> {
    let first = unit.map(|_| start(&all[0]));
    let dates: Vec<_> = first.into_iter().chain(all[0].points.iter().map(|x| x.stamp)).collect();
    let returns = match unit {
        None => all.iter().map(from_prices).collect::<Result<_>>(),
        Some(unit) => whole.iter().map(|x| compounded(&within(x, &dates), unit, &dates)).collect(),
    };
    Ok(Panel {
        names: all.iter().map(|series| series.name.clone()).collect(),
        dates,
        returns: returns?,
        cash: None,
        factor: None,
        notes: Vec::new(),
    })
}

fn first_impossible(returns: &[f64]) -> Option<usize> {
    const LARGEST_GAIN: f64 = 1e16;
    returns.iter().position(|gain| !(*gain > -1.0 && *gain < LARGEST_GAIN))
}

fn from_prices(series: &Series) -> Result<Vec<f64>> {
    if let Some(point) = series.points.iter().find(|point| point.value <= 0.0) {
        let rule = "A price must be above 0. Correct or remove the row, or keep only the dates on \
                    one side of it (--from, --to).";
        return Err(refusal(series, point, rule));
    }
    let returns: Vec<_> =
        series.points.windows(2).map(|pair| pair[1].value / pair[0].value - 1.0).collect();
    if let Some(step) = first_impossible(&returns) {
        let rule = "That is too far from the price before it. Correct or remove the row.";
        return Err(refusal(series, &series.points[step + 1], rule));
    }
    Ok(returns)
}

/// The returns that end after the first of the dates, and by the last.
pub fn within(series: &Series, dates: &[Stamp]) -> Series {
    let mut series = series.clone();
    series.points.retain(|point| dates[0] < point.stamp && point.stamp <= dates[dates.len() - 1]);
    series
}

/// From each of the dates to the next, as prices would give them. The series is [`within`] them.
pub fn compounded(series: &Series, unit: Unit, dates: &[Stamp]) -> Result<Vec<f64>> {
    let mut gains = series.points.iter().zip(from_returns(series, unit)?).peekable();
    let up_to = |date: &Stamp| {
        let due = std::iter::from_fn(|| gains.next_if(|(point, _)| point.stamp <= *date));
        due.fold(0.0, |sum: f64, (_, gain)| (sum + gain + sum * gain).max(f64::EPSILON - 1.0))
    };
    Ok(dates[1..].iter().map(up_to).collect())
}

fn from_returns(series: &Series, unit: Unit) -> Result<Vec<f64>> {
    let scale = unit.scale_of(series);
    let returns: Vec<_> = series.values().map(|value| unit.simple_return(scale * value)).collect();
    let Some(step) = first_impossible(&returns) else { return Ok(returns) };
    let rule = format!(
        "That is a return of {}%, which leaves no price above 0 to go on from. Correct the row, or the unit (--unit).",
        rounded(100.0 * returns[step], 3)
    );
    Err(refusal(series, &series.points[step], &rule))
}

/// When the first return began: one usual step before its row.
pub fn start(series: &Series) -> Stamp {
    let step = series.usual_step();
    let first = match series.points[0].stamp {
        Stamp::Time(time) => return Stamp::Time(time - step),
        Stamp::Day(day) => day,
    };
    let earlier = match ((12.0 * step).round() as u32, (step * DAYS_A_YEAR).round() as u64) {
        (months @ 1.., 26..) => {
            let day = first.checked_sub_months(Months::new(months));
            if month_end(first) == Some(first) { day.and_then(month_end) } else { day }
        }
        (_, 1) if first.weekday() == Weekday::Mon && !has_sundays(series) => {
            first.checked_sub_days(Days::new(3))
        }
        (_, days) => first.checked_sub_days(Days::new(days.max(1))),
    };
    Stamp::Day(earlier.unwrap_or(first))
}

fn has_sundays(series: &Series) -> bool {
    series
        .points
        .iter()
        .any(|point| matches!(point.stamp, Stamp::Day(day) if day.weekday() == Weekday::Sun))
}
