//! One cell as a date. Libraries parse a date whose pattern is known; here the pattern is sought.

use super::options::DateOrder;
use super::vocabulary;
use crate::Stamp;
use chrono::{Datelike, NaiveDate};
use text::number::{self, Mark, narrow};

const LONGEST_DATE: usize = 80;
pub const SECONDS_A_DAY: f64 = 86_400.0;
/// Days of the common era, as `chrono` counts them.
const UNIX_EPOCH: f64 = 719_163.0;
const EPOCH_1900: f64 = 693_594.0;
const EPOCH_1904: f64 = 695_056.0;
/// Excel counts a 29th of February 1900, and so the days before this one are off by one.
const FALSE_LEAP_DAY: f64 = 60.0;
/// Those that a bare number may stand for.
pub const USUAL_YEARS: std::ops::Range<f64> = 1200.0..2200.0;
const AFTERNOON: [&str; 4] = ["pm", "下午", "午後", "오후"];
const MORNING: [&str; 4] = ["am", "上午", "午前", "오전"];
const UNIVERSAL_ZONES: [&str; 4] = ["z", "utc", "gmt", "etc/utc"];
const FILLERS: &str = "t de del of st nd rd th er m г года r 年 月 日 년 월 일";

/// How a column writes its dates, in order of how surely it is recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DateFormat {
    /// With separators or a month's name.
    Text,
    /// 20240131, 202401 or 2024, or with the time, 20240131160000.
    Compact,
    /// 2024.01, so that 2024.1 is October.
    PointMonth,
    /// 20241, 202401 or 2024.1 for the first quarter.
    Quarter,
    /// Since 1970.
    Seconds,
    /// Likewise, or finer.
    Milliseconds,
    /// A spreadsheet's count of days.
    Serial { is_1904: bool },
    /// A time in years.
    Years,
}

/// When in its day a row was observed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clock {
    /// Since midnight. A column of bare times keeps its own scale, as only their order matters.
    pub second: f64,
    /// Whether it is the time at Greenwich, and so perhaps not the market's day.
    pub is_universal: bool,
}

/// A date whose parts may still be in any order.
#[derive(Clone, Copy, Debug)]
pub struct ParsedDate {
    parts: Parts,
    pub clock: Clock,
}

/// The period that a date names.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Year,
    Month,
    Day,
}

#[derive(Clone, Copy, Debug)]
enum Parts {
    Year(u32),
    Day(u32, u32, u32),
    Month(u32, u32),
    Unordered([u32; 3]),
    Time(f64),
}

impl ParsedDate {
    /// A month stands for its last day. A year of two digits is put in this century for now.
    pub fn stamp(self, order: DateOrder) -> Option<Stamp> {
        let day = |year: u32, month, day| {
            let year = if year < 100 { year + 2000 } else { year };
            NaiveDate::from_ymd_opt(i32::try_from(year).ok()?, month, day)
        };
        let found = match (self.parts, order) {
            (Parts::Time(time), _) => return Some(Stamp::Time(time)),
            (Parts::Year(year), _) => day(year, 12, 31),
            (Parts::Month(year, month), _) => day(year, month, 1).and_then(month_end),
            (Parts::Day(year, month, date), _)
            | (Parts::Unordered([date, month, year]), DateOrder::Dmy)
            | (Parts::Unordered([month, date, year]), DateOrder::Mdy)
            | (Parts::Unordered([year, month, date]), DateOrder::Ymd) => day(year, month, date),
        };
        found.map(Stamp::Day)
    }

    pub fn lacks_century(self) -> bool {
        matches!(
            self.parts,
            Parts::Day(..100, ..) | Parts::Month(..100, _) | Parts::Unordered([.., ..100])
        )
    }

    pub fn lacks_order(self) -> bool {
        matches!(self.parts, Parts::Unordered(_))
    }

    pub fn lacks_day(self) -> bool {
        self.precision() != Precision::Day
    }

    pub fn precision(self) -> Precision {
        match self.parts {
            Parts::Year(_) => Precision::Year,
            Parts::Month(..) => Precision::Month,
            Parts::Day(..) | Parts::Unordered(_) | Parts::Time(_) => Precision::Day,
        }
    }
}

/// The day that a spreadsheet means by a whole number. Those before 1900 are negative.
pub fn serial_day(days: f64, is_1904: bool) -> Option<NaiveDate> {
    common_era_day(match days {
        _ if is_1904 => days + EPOCH_1904,
        0.0..FALSE_LEAP_DAY => days + EPOCH_1900 + 1.0,
        _ => days + EPOCH_1900,
    })
}

fn common_era_day(days: f64) -> Option<NaiveDate> {
    let day = NaiveDate::from_num_days_from_ce_opt(days as i32)?;
    (1000..10_000).contains(&day.year()).then_some(day)
}

pub fn month_end(day: NaiveDate) -> Option<NaiveDate> {
    day.with_day(day.num_days_in_month().into())
}

/// A bare number, as a date may be.
pub fn bare_number(cell: &str) -> Option<f64> {
    let is_bare = cell.bytes().all(|byte| byte.is_ascii_digit() || b".,-+eE".contains(&byte));
    let read = || number::parse(cell, Mark::Point).or_else(|| number::parse(cell, Mark::Comma));
    is_bare.then(read).flatten()
}

impl DateFormat {
    pub fn read(self, cell: &str) -> Option<ParsedDate> {
        if self == Self::Text {
            return text(cell);
        }
        let value = cell.parse().ok().filter(|x: &f64| x.is_finite());
        let value = value.or_else(|| bare_number(&cell.replace(',', ".")))?;
        let at_midnight = |parts| Some(ParsedDate { parts, clock: Clock::default() });
        match self {
            Self::Compact if value.fract() == 0.0 => compact(value as u64),
            Self::Text | Self::Compact => None,
            Self::PointMonth => {
                let month = value.fract() * 100.0;
                let is_month = (month - month.round()).abs() < 1e-6 && (0.5..12.5).contains(&month);
                at_midnight(Parts::Month(value as u32, month.round() as u32))
                    .filter(|_| is_month && (1e3..1e4).contains(&value))
            }
            Self::Quarter => {
                let per_year = match value {
                    ..1e4 => 1.0,
                    ..1e5 => 10.0,
                    _ => 100.0,
                };
                let year = (value / per_year).floor();
                let quarter = (value - year * per_year) * if value < 1e4 { 10.0 } else { 1.0 };
                let quarter = (1..=4).find(|whole| (quarter - f64::from(*whole)).abs() < 1e-6)?;
                at_midnight(Parts::Month(year as u32, 3 * quarter))
                    .filter(|_| USUAL_YEARS.contains(&year))
            }
            Self::Seconds => since_1970(value),
            Self::Milliseconds => {
                // One file may change its unit, so each cell is judged by its size.
                let finer = [1e14, 1e17].iter().filter(|size| value.abs() > **size).count();
                since_1970(value / [1e3, 1e6, 1e9][finer])
            }
            Self::Serial { is_1904 } => {
                counted(value * SECONDS_A_DAY, false, |days| serial_day(days, is_1904))
            }
            Self::Years => at_midnight(Parts::Time(value)).filter(|_| value.abs() < 1e5),
        }
    }
}

fn since_1970(seconds: f64) -> Option<ParsedDate> {
    counted(seconds, true, |days| common_era_day(days + UNIX_EPOCH))
}

fn counted(
    seconds: f64,
    is_universal: bool,
    day: impl Fn(f64) -> Option<NaiveDate>,
) -> Option<ParsedDate> {
    /// Keeps midnight from rounding to the day before.
    const SLACK: f64 = 1e-4;
    let day = day((seconds + SLACK).div_euclid(SECONDS_A_DAY))?;
    let clock = Clock { second: (seconds + SLACK).rem_euclid(SECONDS_A_DAY).floor(), is_universal };
    Some(ParsedDate { parts: Parts::Day(day.year() as u32, day.month(), day.day()), clock })
}

fn seconds(hour: u32, minute: u32, second: u32) -> f64 {
    f64::from(hour * 3600 + minute * 60 + second)
}

fn compact(digits: u64) -> Option<ParsedDate> {
    let (date, time) = match digits.checked_ilog10()? + 1 {
        14 => ((digits / 1_000_000) as u32, (digits % 1_000_000) as u32),
        _ => (u32::try_from(digits).ok()?, 0),
    };
    let parts = match date.checked_ilog10()? + 1 {
        4 => Parts::Year(date),
        6 => Parts::Month(date / 100, date % 100),
        8 => Parts::Day(date / 10_000, date / 100 % 100, date % 100),
        _ => return None,
    };
    let second = seconds(time / 10_000, time / 100 % 100, time % 100);
    let written = ParsedDate { parts, clock: Clock { second, is_universal: false } };
    written.stamp(DateOrder::Ymd).map(|_| written)
}

/// The text before a time of day, and that time. An offset from Greenwich never moves the date.
pub fn split_clock(text: &str) -> Option<(&str, Clock)> {
    let (before, after) = text.split_once(':')?;
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let hour: u32 = before[date.len()..].parse().ok().filter(|hour| *hour <= 24)?;
    let two_digits = |at: usize| after.get(at..at + 2)?.parse::<u32>().ok();
    let second = two_digits(3).filter(|_| after.as_bytes()[2] == b':').unwrap_or(0);
    // Whole words only: "America" is not the morning, nor "La_Paz" Greenwich.
    let tail = after.trim_start_matches(|c: char| c.is_ascii_digit() || ":., ".contains(c));
    let tail = tail.to_ascii_lowercase().replace('.', "");
    let says = |words: [&str; 4]| {
        tokens(&tail).take(1).chain(tokens(date).last()).any(|token| words.contains(&token))
    };
    let hour = match (says(MORNING), says(AFTERNOON)) {
        (true, _) => hour % 12,
        (_, true) => hour % 12 + 12,
        _ => hour,
    };
    let zone = tail.rsplit(' ').next().unwrap_or_default();
    let is_universal = UNIVERSAL_ZONES.contains(&zone)
        || ["+00:00", "+0000", "+00"].iter().any(|offset| zone.ends_with(offset));
    Some((date, Clock { second: seconds(hour, two_digits(0)?, second), is_universal }))
}

/// A cell of a column of times: 16:00, or 160000, 1600 or a share of the day.
pub fn time_of_day(cell: &str) -> Option<Clock> {
    const MIDNIGHT: f64 = 240_000.0;
    let bare = || bare_number(cell).or_else(|| cell.replace('.', "").parse().ok());
    let bare = || bare().filter(|time| (0.0..=MIDNIGHT).contains(time));
    let written =
        split_clock(cell).filter(|(date, _)| !date.contains(|c: char| c.is_ascii_digit()));
    written.map(|(_, clock)| clock).or_else(|| Some(Clock { second: bare()?, is_universal: false }))
}

/// The runs of digits and of letters.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| !c.is_alphabetic() && !c.is_ascii_digit());
        let is_number = rest.chars().next()?.is_ascii_digit();
        let ends = |c: char| if is_number { !c.is_ascii_digit() } else { !c.is_alphabetic() };
        let token;
        (token, rest) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        Some(token)
    })
}

fn text(cell: &str) -> Option<ParsedDate> {
    let has_exponent = cell.contains(['e', 'E']) && bare_number(cell).is_some();
    if cell.len() > LONGEST_DATE || cell.contains('%') || has_exponent {
        return None;
    }
    let narrowed = (!cell.is_ascii()).then(|| cell.chars().map(narrow).collect::<String>());
    let cell = narrowed.as_deref().unwrap_or(cell);
    let (date, mut clock) = split_clock(cell).unwrap_or((cell, Clock::default()));
    // Each number comes with its count of digits.
    let (mut numbers, mut month, mut is_quarter, mut strange_words) = (Vec::new(), None, false, 0);
    for token in tokens(date) {
        if token.starts_with(|c: char| c.is_ascii_digit()) {
            numbers.push((token.parse::<u32>().ok()?, token.len()));
        } else if ["q", "qtr", "quarter"].iter().any(|word| word.eq_ignore_ascii_case(token)) {
            is_quarter = true;
        } else if !FILLERS.split(' ').any(|filler| filler.eq_ignore_ascii_case(token)) {
            // A weekday may look like a month, and comes before it.
            let named = vocabulary::month(token);
            strange_words += usize::from(named.is_none());
            month = named.or(month);
        }
    }
    if let [_, _, _, (hour @ ..24, _), (minute @ ..60, 2), (second @ ..60, 2)] = numbers[..] {
        clock.second = seconds(hour, minute, second);
        numbers.truncate(3);
    }
    let is_number = || number::is_number(cell);
    let parts = match (month, &numbers[..]) {
        _ if strange_words > 2 => return None,
        (None, &[(year, 2 | 4), (quarter @ 1..=4, 1)] | &[(quarter @ 1..=4, 1), (year, 2 | 4)])
            if is_quarter =>
        {
            Parts::Month(year, 3 * quarter)
        }
        (Some(month), &[(year, 4), (day, ..=2)] | &[(day, ..=2), (year, 2 | 4)]) => {
            Parts::Day(year, month, day)
        }
        (Some(month), &[(year, 2 | 4)]) => Parts::Month(year, month),
        (None, &[(year, 4), (month, ..=2), (day, ..=2)]) => Parts::Day(year, month, day),
        (None, &[(first, ..=2), (second, ..=2), (third, 2 | 4)]) => {
            Parts::Unordered([first, second, third])
        }
        _ if strange_words > 0 => return None,
        (None, &[(month @ 1..=12, ..=2), (year @ 1800..2200, 4)]) => Parts::Month(year, month),
        (None, &[(year, 4), (month @ 1..=12, ..=2)]) if !is_number() => Parts::Month(year, month),
        (None, &[(day, 8)] | &[(day, 8), (_, 4 | 6)]) if !is_number() => compact(day.into())?.parts,
        _ => return None,
    };
    Some(ParsedDate { parts, clock })
}
