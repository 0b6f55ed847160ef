//! One asset, read: its history, and how the file was understood.

use super::assemble::Chosen;
use super::candidates::asset_names;
use super::covariates::Request;
use super::options::{Kind, Report, listed};
use super::select::{Purpose, select};
use super::{kind, returns, unused};
use crate::error::{Error, Result};
use crate::history::{History, Origin, Panel, Stamp};
use serde::Serialize;
use text::{grouped, quoted, rounded};

/// How a file was read.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The series' name.
    pub column: String,
    /// Its ticker, in a table of several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ticker: Option<String>,
    /// What it measures.
    pub kind: Kind,
    /// The first usable row.
    pub first: Stamp,
    /// The last usable row.
    pub last: Stamp,
    /// The usable rows.
    pub rows: usize,
    /// Rows a year.
    pub per_year: f64,
    /// What 1 became. A rate has none.
    pub growth: Option<f64>,
    /// The warnings come first.
    pub notes: Vec<String>,
}

impl Summary {
    /// Names and values, for people.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let kind = self.kind.words();
        let frequency = match self.per_year {
            340.0..380.0 => "seven days a week, ",
            220.0..340.0 => "daily, ",
            48.0..56.0 => "weekly, ",
            11.5..12.5 => "monthly, ",
            3.8..4.2 => "quarterly, ",
            _ => "",
        };
        let ticker =
            self.ticker.as_ref().map_or(String::new(), |ticker| format!(" of {}", quoted(ticker)));
        let mut facts = vec![
            ("series", format!("{}{ticker}, as {kind}", quoted(&self.column))),
            ("dates", format!("{} to {}", self.first, self.last)),
            ("usable rows", grouped(self.rows as u64)),
            ("frequency", format!("{frequency}{} rows a year", rounded(self.per_year, 3))),
        ];
        facts.extend(self.growth.map(|growth| ("1 became", rounded(growth, 5))));
        facts
    }
}

/// A file, read.
#[derive(Clone, Debug)]
pub struct Reading {
    /// How it was read.
    pub summary: Summary,
    /// How many of the notes are warnings.
    pub warnings: usize,
    #[doc(hidden)]
    pub origin: Origin,
    pub(crate) history: Option<History>,
}

impl Reading {
    pub(crate) fn with_notes(mut self, report: &Report) -> Self {
        (self.summary.notes, self.warnings) = (report.sentences(), report.warnings.len());
        if let Some(history) = &mut self.history {
            history.notes = report.sentences();
        }
        self
    }

    /// Fails for a rate of interest.
    pub fn history(&self) -> Result<&History> {
        self.history.as_ref().ok_or_else(|| Error::input("kind", rate_note(&self.summary.column)))
    }
}

pub fn rate_note(name: &str) -> String {
    format!(
        "{} moves like a rate of interest, which cannot be held. Give it as --rate beside a file of prices, or give --kind prices.",
        quoted(name)
    )
}

pub fn read(request: Request, report: &mut Report) -> Result<Reading> {
    let options = request.options;
    let layout = request.open(report)?;
    report.choices.assets = asset_names(&layout, request);
    let (column, ticker) = (options.column.as_deref(), options.ticker.as_deref());
    let selection = select(&layout, column, ticker, Purpose::Asset, report).map_err(|error| {
        let is_open =
            column.is_none() && report.question.is_some() && report.choices.assets.len() > 1;
        let remedy = if is_open { " Or read them together, with --assets all." } else { "" };
        Error { message: error.message + remedy, ..error }
    })?;
    if let Some((tickers, own)) = layout.tickers.as_ref().zip(selection.ticker.as_ref()) {
        tickers.rows(&layout, report);
        let others: Vec<_> =
            tickers.names.iter().filter(|x| !x.eq_ignore_ascii_case(own)).collect();
        let (own, others) = (quoted(own), listed(&others));
        report.notes.push(format!("Read the rows of {own}, and not those of {others} (--ticker)."));
    }
    let mut series = request.series(&selection, report)?;
    returns::cut(&mut series, options, report)?;
    let kind = options.given_kind().map_or_else(|| kind::kind(&series, report), Ok)?;
    let (name, ticker) = (series.name.clone(), selection.ticker.clone());
    let unit = match kind {
        Kind::Prices => None,
        Kind::Returns => Some(options.unit.map_or_else(|| kind::unit(&series, report), Ok)?),
        Kind::Rate => {
            report.warnings.push(rate_note(&name));
            let dates: Vec<_> = series.points.iter().map(|point| point.stamp).collect();
            let summary = summarise(name, ticker, kind, &dates, None);
            unused::name_columns(&layout, &[selection], report);
            return Ok(Reading { summary, warnings: 0, origin: Origin::default(), history: None });
        }
    };
    let (selections, series) = (&[selection], &[series]);
    let chosen = Chosen { request, selections, series, whole: series, unit };
    let panel = chosen.panel(report)?;
    unused::name_columns(&layout, selections, report);
    let summary = summarise(name, ticker, kind, &panel.dates, Some(growth(&panel, 0)?));
    Ok(Reading {
        summary,
        warnings: 0,
        origin: chosen.origin(&panel),
        history: Some(panel.history(0)),
    })
}

pub fn growth(panel: &Panel, asset: usize) -> Result<f64> {
    let growth: f64 = panel.returns[asset].iter().map(|gain| 1.0 + gain).product();
    if growth.is_normal() {
        return Ok(growth);
    }
    let name = quoted(&panel.names[asset]);
    let message =
        format!("Read as returns, {name} compounds beyond any number. Correct --kind or --unit.");
    Err(Error::input("", message))
}

pub fn summarise(
    column: String,
    ticker: Option<String>,
    kind: Kind,
    dates: &[Stamp],
    growth: Option<f64>,
) -> Summary {
    let last = dates[dates.len() - 1];
    let per_year = (dates.len() - 1) as f64 / last.since(dates[0]);
    let dates = &dates[usize::from(kind == Kind::Returns)..];
    let (first, rows) = (dates[0], dates.len());
    Summary { column, ticker, kind, first, last, rows, per_year, growth, notes: Vec::new() }
}
