//! Files shaped as providers and spreadsheets write them, with made-up numbers.

mod covariates;
mod notes;
mod periods;
mod properties;
mod questions;
mod several;
mod shapes;
mod tables;
mod weights;
mod workbooks;
mod xls;

use super::*;
use chrono::{Datelike, NaiveDate};

const ROWS: usize = 80;

#[derive(Clone, Copy)]
struct Bar {
    day: NaiveDate,
    open: f64,
    high: f64,
    low: f64,
    close: f64,
}

impl Bar {
    /// Fills in a pattern: `{d}` is the day, `{c}` the close, `{c,}` the close with a decimal comma.
    fn write(&self, pattern: &str) -> String {
        const MONTHS: [&str; 4] = [
            "Jan janv. Januar ene янв",
            "Feb févr. Februar feb февр",
            "Mar mars März mar мар",
            "Apr avr. April abr апр",
        ];
        let day = self.day;
        let since = |year, month, date| {
            (day - NaiveDate::from_ymd_opt(year, month, date).unwrap()).num_days()
        };
        let mut fields = vec![
            ("iso".to_owned(), day.to_string()),
            ("y".into(), day.year().to_string()),
            ("yy".into(), format!("{:02}", day.year() % 100)),
            ("q".into(), day.month().div_ceil(3).to_string()),
            ("m".into(), day.month().to_string()),
            ("mm".into(), format!("{:02}", day.month())),
            ("d".into(), day.day().to_string()),
            ("dd".into(), format!("{:02}", day.day())),
            ("unix".into(), (since(1970, 1, 1) * 86_400).to_string()),
            ("tokyo".into(), (since(1970, 1, 1) * 86_400 - 9 * 3600).to_string()),
            ("serial".into(), since(1899, 12, 30).to_string()),
            ("serial1904".into(), since(1904, 1, 1).to_string()),
            ("percent".into(), (100.0 * (self.close / self.open - 1.0)).to_string()),
            ("gain".into(), (self.close / self.open - 1.0).to_string()),
            ("volume".into(), ((self.close * 7919.0) as u64 % 9000 * 1000 + 17).to_string()),
        ];
        let names = MONTHS[day.month0() as usize % 4].split(' ');
        fields.extend(
            ["en", "fr", "de", "es", "ru"]
                .into_iter()
                .zip(names)
                .map(|(key, name)| (key.into(), name.into())),
        );
        for (key, value) in [("o", self.open), ("h", self.high), ("l", self.low), ("c", self.close)]
        {
            let plain = format!("{value:.2}");
            let (thousands, rest) = plain.split_at(plain.len().saturating_sub(6));
            fields.push((format!("{key},"), plain.replace('.', ",")));
            fields.push((format!("{key},."), format!("{thousands},{rest}")));
            fields.push((format!("{key}.,"), format!("{thousands}.{}", rest.replace('.', ","))));
            fields.push((key.into(), plain));
        }
        fields.retain(|(key, _)| pattern.contains(key.as_str()));
        fields.iter().fold(pattern.into(), |text: String, (key, value)| {
            text.replace(&format!("{{{key}}}"), value)
        })
    }
}

fn day(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

/// A walk in whole cents from 2,000, with moves of about 1%.
fn bars_on(days: impl Iterator<Item = NaiveDate>) -> Vec<Bar> {
    let (mut state, mut close) = (1_u64, 2000.0);
    let bar = |day| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let open: f64 = close;
        close = (open * (98.0 + 4.0 * (state >> 40) as f64 / 16_777_216.0)).round() / 100.0;
        Bar { day, open, high: open.max(close) + 3.0, low: open.min(close) - 3.0, close }
    };
    days.map(bar).collect()
}

fn weekdays(first: &str) -> impl Iterator<Item = NaiveDate> + use<> {
    day(first).iter_days().filter(|day| day.weekday().number_from_monday() <= 5)
}

fn bars() -> Vec<Bar> {
    bars_on(weekdays("2021-01-04").take(ROWS))
}

fn table(header: &str, pattern: &str, bars: &[Bar]) -> String {
    bars.iter().fold(header.into(), |text: String, bar| text + "\n" + &bar.write(pattern))
}

fn options(json: &str) -> ReadOptions {
    serde_json::from_str(json).unwrap()
}

fn with(file: impl AsRef<[u8]>, json: &str) -> Result<Reading> {
    read(Files { prices: file.as_ref(), ..Files::default() }, &options(json))
}

fn refusal(file: impl AsRef<[u8]>, json: &str) -> String {
    let error = with(file, json).unwrap_err();
    error.to_string()
}

fn notes(file: impl AsRef<[u8]>, json: &str) -> String {
    with(file, json).unwrap().summary.notes.join(" ")
}

/// On the last days of so many months, each `apart` from the one before.
fn month_ends(first: &str, apart: u32, count: u32) -> Vec<Bar> {
    let month = |at: u32| date::month_end(day(first) + chrono::Months::new(at * apart));
    bars_on((0..count).filter_map(month))
}

fn growth_of(bars: &[Bar]) -> f64 {
    bars.iter().map(|bar| bar.close / bar.open).product()
}

#[track_caller]
fn assert_growth(reading: Result<Reading>, expected: f64) {
    let found = reading.unwrap().summary.growth.unwrap();
    assert!((found / expected - 1.0).abs() < 1e-12, "{found} is not {expected}");
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{text:?} lacks one of {parts:?}");
}

/// The reading has exactly these bars' dates and closes.
#[track_caller]
fn assert_reads(reading: Result<Reading>, column: &str, bars: &[Bar]) {
    let reading = reading.unwrap_or_else(|error| panic!("{column}: {error}"));
    let history = reading.history().unwrap();
    assert_eq!((&*reading.summary.column, reading.summary.kind), (column, Kind::Prices));
    assert_eq!(
        history.dates,
        bars.iter().map(|bar| Stamp::Day(bar.day)).collect::<Vec<_>>(),
        "{column}"
    );
    for (gain, pair) in history.returns.iter().zip(bars.windows(2)) {
        assert!((1.0 + gain - pair[1].close / pair[0].close).abs() < 1e-12, "{column}");
    }
}
