//! One strategy's history as CSV, with a row for every date. The charts of it are thinned, and count in years.

use crate::empirical::Stamp;
use crate::empirical::backtest::{Backtest, Outcome, drawdowns};
use text::{csv_field, exact};

/// Each row is dated at the close from which it was held, so the file reads back as dated weights.
pub fn holdings_csv(test: &Backtest, one: &Outcome) -> String {
    let names = if test.assets.is_empty() { vec!["holding".into()] } else { test.assets.clone() };
    csv(test, &names, one.holdings.chunks(names.len()).map(Vec::from))
}

/// Wealth, drawdown and the lead so far, of the strategy and then of the benchmark.
pub fn wealth_csv(test: &Backtest, one: &Outcome) -> String {
    let mut columns = Vec::new();
    let is_other = |other: &&Outcome| other.name == test.benchmark && other.name != one.name;
    for own in [one].into_iter().chain(test.strategies.iter().find(is_other)) {
        columns.push((format!("wealth of {}", own.name), own.wealth.clone()));
        columns.push((format!("drawdown of {}", own.name), drawdowns(&own.wealth)));
    }
    if one.lead_bp.is_some() {
        columns.push(("lead in bp".into(), [&[0.0], &one.cumulative_lead_bp[..]].concat()));
    }
    let (names, columns): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
    csv(test, &names, (0..one.wealth.len()).map(|row| columns.iter().map(|own| own[row]).collect()))
}

/// The first row is dated at the start of the test.
fn csv(test: &Backtest, names: &[String], rows: impl Iterator<Item = Vec<f64>>) -> String {
    let header: Vec<_> = names.iter().map(|name| csv_field(name)).collect();
    let mut text = format!("date,{}\r\n", header.join(","));
    for (date, row) in [&test.start].into_iter().chain(&test.dates).zip(rows) {
        // A time in years keeps all its digits, which a message would round.
        let date = if let Stamp::Time(time) = date { exact(*time) } else { date.to_string() };
        text += &format!("{date},{}\r\n", Vec::from_iter(row.into_iter().map(exact)).join(","));
    }
    text
}
