//! A column's dates: the order of their parts, their century and their time zone.

use super::date::{Clock, ParsedDate, time_of_day};
use super::date_column::{DateColumn, sample};
use super::layout::Layout;
use super::options::{DateOrder, Report, rows};
use super::select::Selection;
use crate::Stamp;
use crate::error::{Error, Result};
use crate::history::DAYS_A_YEAR;
use chrono::{Datelike, Weekday};
use std::cmp::Ordering;
use text::quoted;

pub const ORDERS: [DateOrder; 3] = [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd];
/// Years of two digits are taken to end before this one.
const CENTURY_END: i32 = 2050;
/// Midnight in the furthest east is this late in the day before, at Greenwich.
const EASTERN_MIDNIGHT: f64 = 10.0 * 3600.0;

/// One row of a series.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub stamp: Stamp,
    pub clock: Clock,
    pub line: usize,
    pub value: f64,
}

/// For each order of day and month, how often a sample of the rows go back in time, and on.
fn falls_and_rises(layout: &Layout, rows: &[usize]) -> [[usize; 2]; 3] {
    let date_column = layout.date_columns[0];
    let written =
        |at: usize| date_column.format().read(&date_column.text(layout.table.row(rows[at])));
    let steps = sample(rows.len() - 1).filter_map(|at| Some((written(at)?, written(at + 1)?)));
    let steps: Vec<_> = steps.collect();
    ORDERS.map(|order| {
        let ways =
            steps.iter().filter_map(|(old, new)| new.stamp(order)?.partial_cmp(&old.stamp(order)?));
        [Ordering::Less, Ordering::Greater]
            .map(|way| ways.clone().filter(|own| *own == way).count())
    })
}

pub fn is_newest_first(layout: &Layout, rows: &[usize]) -> bool {
    let counts = falls_and_rises(layout, rows);
    let [falls, rises] = [0, 1].map(|way| counts.iter().map(|own| own[way]).sum::<usize>());
    falls > rises
}

pub fn runs_one_way(layout: &Layout) -> bool {
    let is_steady = |[falls, rises]: &[usize; 2]| 10 * falls.min(rises) < falls + rises;
    falls_and_rises(layout, &layout.rows).iter().any(is_steady)
}

/// Dates the rows, which stay in the file's order.
pub fn dated(
    selection: &Selection,
    numbers: &[(usize, f64)],
    order: Option<DateOrder>,
    report: &mut Report,
) -> Result<Vec<Point>> {
    if numbers.is_empty() {
        return Ok(Vec::new());
    }
    let layout = selection.layout;
    let date_column = layout.date_column_of(selection.column.index);
    let row = |at: usize| layout.table.row(numbers[at].0);
    let point =
        |at: usize, stamp, clock| Point { stamp, clock, line: row(at).line, value: numbers[at].1 };
    if let DateColumn::Counted(per_year) = date_column {
        report.notes.push(format!(
            "The rows have no dates: {per_year} make a year, oldest first (--per-year)."
        ));
        // A gap keeps its place, so that the columns of one table stay side by side.
        let place = |at: usize| selection.rows.partition_point(|row| *row < numbers[at].0);
        let time = |at: usize| Stamp::Time(place(at) as f64 / per_year);
        return Ok((0..numbers.len()).map(|at| point(at, time(at), Clock::default())).collect());
    }
    let written: Vec<_> = numbers.iter().map(|(row, _)| layout.date(date_column, *row)).collect();
    let cite = |at: usize| format!("row {}: {}", row(at).line, quoted(&date_column.text(row(at))));
    let order = match order {
        Some(order) => order,
        None if !written.iter().flatten().any(|date| date.lacks_order()) => DateOrder::Ymd,
        None => find_order(&written, &cite, report)?,
    };
    let mut points = Vec::with_capacity(numbers.len());
    for (at, date) in written.iter().enumerate() {
        let Some((stamp, clock)) = date.and_then(|date| Some((date.stamp(order)?, date.clock)))
        else {
            let message = format!(
                "There is no such date as that in {}. Correct it, or the order of day and month (--dates).",
                cite(at)
            );
            return Err(Error::input("", message));
        };
        let apart = layout.clock.and_then(|column| time_of_day(row(at).cell(column)));
        points.push(point(at, stamp, apart.unwrap_or(clock)));
    }
    complete(&mut points, &written, &cite(0), report)?;
    restore_local_days(&mut points, report);
    Ok(points)
}

/// Supplies centuries, and says what else the dates left out. `first` cites the first of them.
fn complete(
    points: &mut [Point],
    written: &[Option<ParsedDate>],
    first: &str,
    report: &mut Report,
) -> Result<()> {
    /// In years. "Jan 05" and "Jan 06", read as months, would lie further apart.
    const ALMOST_A_YEAR: f64 = 0.9;
    let lacks_century = written.iter().flatten().any(|date| date.lacks_century());
    let lacks_day = written.iter().flatten().all(|date| date.lacks_day());
    if lacks_century {
        if lacks_day && usual_step(points.iter().map(|point| point.stamp)) > ALMOST_A_YEAR {
            let message = format!("The dates seem to have no year, as in {first}. Add it.");
            return Err(Error::input("", message));
        }
        let stamps = with_centuries(points.iter().map(|point| point.stamp).collect(), written);
        points.iter_mut().zip(stamps).for_each(|(point, stamp)| point.stamp = stamp);
        let stamp = points[0].stamp;
        report.notes.push(format!("Years have two digits: {first} was read as {stamp}."));
    }
    if lacks_day {
        let note = "The dates name no day, so each row is dated at the end of its period.";
        report.notes.push(note.into());
    }
    Ok(())
}

/// The median distance between neighbours, in years.
pub fn usual_step(stamps: impl Iterator<Item = Stamp> + Clone) -> f64 {
    median(stamps.clone().zip(stamps.skip(1)).map(|(old, new)| new.since(old).abs()))
}

/// The longest pause that is no gap, in years.
pub fn longest_pause(usual_step: f64) -> f64 {
    /// Markets close for holidays for up to this many days.
    const LONGEST_HOLIDAY: f64 = 11.0;
    (1.9 * usual_step + 1.5 / DAYS_A_YEAR).max((LONGEST_HOLIDAY + 0.5) / DAYS_A_YEAR)
}

/// Zero if there are no values.
pub fn mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().sum::<f64>() / values.count().max(1) as f64
}

/// Zero if there are no values.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    match values.len() {
        0 => 0.0,
        count => *values.select_nth_unstable_by(count / 2, f64::total_cmp).1,
    }
}

/// An order must make every date real. Of several, one is taken only if it alone spaces them evenly.
fn find_order(
    written: &[Option<ParsedDate>],
    cite: &dyn Fn(usize) -> String,
    report: &mut Report,
) -> Result<DateOrder> {
    let stamps = |order| written.iter().map(move |date| date.and_then(|date| date.stamp(order)));
    let failures = |order| stamps(order).filter(Option::is_none).count();
    let fewest = ORDERS.map(failures).into_iter().min().unwrap_or(0);
    let possible: Vec<_> = ORDERS.into_iter().filter(|order| failures(*order) == fewest).collect();
    let differs = |order: &DateOrder| {
        stamps(*order).zip(stamps(possible[0])).position(|(one, other)| one != other)
    };
    let Some(example) = possible.iter().find_map(differs).filter(|_| fewest == 0) else {
        return Ok(possible[0]);
    };
    let is_even = |order: &&DateOrder| are_evenly_spaced(stamps(**order).flatten());
    let reading = |order| with_centuries(stamps(order).flatten().collect(), written)[example];
    if let [&only] = possible.iter().filter(is_even).collect::<Vec<_>>()[..] {
        report.notes.push(format!(
            "Day and month could be either way round. Only one way spaces the dates evenly: {} was read as {} (--dates).",
            cite(example), reading(only)
        ));
        return Ok(only);
    }
    let name = |order: &DateOrder| format!("{order:?}").to_lowercase();
    let readings: Vec<_> =
        possible.iter().map(|order| format!("{} ({})", reading(*order), name(order))).collect();
    let text = format!(
        "Does the day or the month come first? The date in {} may be {}.",
        cite(example),
        readings.join(" or ")
    );
    Err(report.ask("dates", text, &possible.iter().map(name).collect::<Vec<_>>()))
}

fn are_evenly_spaced(stamps: impl Iterator<Item = Stamp> + Clone) -> bool {
    /// Over a year, so that the twelve first days of January cannot pass for months.
    const FEWEST_ROWS: usize = 14;
    /// In usual steps: daily rows pause for holidays, and no longer.
    const LONGEST_PAUSE: f64 = 12.0;
    /// Two digits of a year start again each century.
    const NEW_CENTURY: f64 = 99.0;
    let longest = LONGEST_PAUSE * usual_step(stamps.clone());
    let steps = stamps.clone().zip(stamps.clone().skip(1)).map(|(old, new)| new.since(old));
    let steps: Vec<_> = steps.filter(|step| step.abs() < NEW_CENTURY).collect();
    let runs = |way: f64| steps.iter().all(|step| (0.0..=longest).contains(&(way * step)));
    stamps.count() >= FEWEST_ROWS && (runs(1.0) || runs(-1.0))
}

/// Each short year goes in the century nearest the row before.
fn with_centuries(mut stamps: Vec<Stamp>, written: &[Option<ParsedDate>]) -> Vec<Stamp> {
    let shift = |stamp: &mut Stamp, years: i32| {
        if let Stamp::Day(day) = stamp {
            *day = day.with_year(day.year() + years).unwrap_or(*day);
        }
    };
    let is_short = |at: usize| written[at].is_some_and(ParsedDate::lacks_century);
    let anchor = (0..stamps.len()).find(|at| !is_short(*at));
    let start = anchor.unwrap_or(0);
    let onwards = (start + 1..stamps.len()).map(|at| (at, at - 1));
    for (at, neighbour) in onwards.chain((0..start).rev().map(|at| (at, at + 1))) {
        let centuries = (stamps[neighbour].since(stamps[at]) / 100.0).round() as i32;
        shift(&mut stamps[at], if is_short(at) { 100 * centuries } else { 0 });
    }
    if anchor.is_none() {
        let latest = stamps.iter().map(|stamp| stamp.year() as i32).max().unwrap_or(0);
        let centuries = (CENTURY_END - 1 - latest).div_euclid(100);
        stamps.iter_mut().for_each(|stamp| shift(stamp, 100 * centuries));
    }
    stamps
}

/// An eastern market's midnights, written in universal time, fall on Sunday to Thursday.
fn restore_local_days(points: &mut [Point], report: &mut Report) {
    let is_late =
        |point: &Point| point.clock.is_universal && point.clock.second >= EASTERN_MIDNIGHT;
    let late_on = |weekday| {
        let falls_on =
            |point: &&Point| matches!(point.stamp, Stamp::Day(day) if day.weekday() == weekday);
        points.iter().filter(|point| is_late(point)).filter(falls_on).count()
    };
    if late_on(Weekday::Sun) < 2 || late_on(Weekday::Mon) == 0 || late_on(Weekday::Fri) > 0 {
        return;
    }
    let mut moved = 0;
    for point in points.iter_mut().filter(|point| is_late(point)) {
        if let Stamp::Day(day) = &mut point.stamp {
            *day = day.succ_opt().unwrap_or(*day);
            moved += 1;
        }
    }
    report.notes.push(format!(
        "Moved {} to the next day: in universal time they fall late on Sunday to Thursday, as an eastern market's midnights do.",
        rows(moved)
    ));
}
