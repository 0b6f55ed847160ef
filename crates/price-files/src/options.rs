//! What a reader may say about their files, and what the reading says back.

use crate::error::Error;
use crate::vocabulary::shortened;
use serde::{Deserialize, Serialize};
use text::number::Mark;
use text::options;
use text::options::{Declaration, Kind as Takes, Names};
use text::remedy::flag;
use text::{counted, grouped};

const LISTED_IN_NOTES: usize = 25;
const LISTED_IN_QUESTIONS: usize = 200;

/// The bytes of the prices, and of the factor and the rate where those have files of their own.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Files<'a> {
    /// Delimited text, an Excel workbook, or a zip of one.
    pub prices: &'a [u8],
    /// Such as an index of volatility.
    pub factor: Option<&'a [u8]>,
    /// The rate of interest.
    pub rate: Option<&'a [u8]>,
}

impl<'a> Files<'a> {
    /// The prices alone.
    pub fn new(prices: &'a [u8]) -> Self {
        Self { prices, factor: None, rate: None }
    }
}

options! {
    /// Choices and corrections. Whatever is absent is found from the file, or asked for.
    #[derive(Clone, Debug, Default, PartialEq, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    #[non_exhaustive]
    pub struct ReadOptions {
        /// The series, or a ticker.
        pub column: Option<String> = text("NAME").label("Series"),
        /// The ticker of a long table, where `column` names the series.
        pub ticker: Option<String> = text("NAME").label("Ticker"),
        /// The workbook's sheet.
        pub sheet: Option<String> = text("NAME").label("Sheet"),
        /// Which of several tables, one above another: its number from 1, or words of its title.
        pub table: Option<String> = Declaration::new(Takes::TextOrNumber, "N").label("Table"),
        /// The column of dates, where there are several.
        pub date_column: Option<String> = text("NAME").label("Dates").correction(),
        /// The order of day, month and year.
        pub dates: Option<DateOrder> = choice(DATE_ORDERS, "ORDER").label("Order of a date"),
        /// Rows a year, for a table without dates.
        pub per_year: Option<f64> = Declaration::new(Takes::Number, "N").label("Rows a year").correction(),
        /// The decimal mark.
        pub decimal: Option<Mark> = choice(MARKS, "MARK").label("Decimal mark"),
        /// What the series holds.
        pub kind: Option<Kind> = choice(KINDS, "KIND").label("The series holds"),
        /// How returns are written.
        pub unit: Option<Unit> = choice(UNITS, "UNIT").label("Returns are written as"),
        /// Says that the returns are already in excess of cash.
        pub excess: bool = SWITCH.label("In excess of cash"),
        /// The first date to keep, or its year.
        pub from: Option<String> = DATE.label("From"),
        /// The last date to keep, or its year.
        pub to: Option<String> = DATE.label("To"),
        /// Takes suspected splits and changes of unit out of the returns.
        pub undo_splits: bool = SWITCH.label("Undo suspected splits"),
        /// Splits to take out, each with its ratio: 2020-08-31=5, or 1:10 for a reverse split. Put
        /// semicolons between them, and NAME@ before the date to say which asset.
        pub split: Option<String> = text("DATE=RATIO").label("Splits, as date=ratio").correction(),
        /// The factor's column or ticker: in its own file if it has one, and otherwise beside the prices.
        pub factor: Option<String> = COVARIATE.label("Factor"),
        /// Likewise for the rate of interest.
        pub rate: Option<String> = COVARIATE.label("Interest on cash"),
        /// How interest is written.
        pub rate_unit: Option<RateUnit> = choice(RATE_UNITS, "UNIT").label("Interest is written as"),
        /// The sheet of the factor's own workbook.
        pub factor_sheet: Option<String> = text("NAME").label("The factor’s sheet").correction(),
        /// The sheet of the rate's own workbook.
        pub rate_sheet: Option<String> = text("NAME").label("The rate’s sheet").correction(),
        /// The sheet of the weights' workbook.
        pub weights_sheet: Option<String> = text("NAME").label("The weights’ sheet").correction(),
        /// How a backtest's weights are written.
        pub weights_unit: Option<WeightsUnit> = choice(WEIGHTS_UNITS, "UNIT").label("Weights are written as"),
    }
}

const DATE: Declaration = Declaration::new(Takes::TextOrNumber, "DATE").correction();
const SWITCH: Declaration = Declaration::new(Takes::Switch, "").correction();
const COVARIATE: Declaration = Declaration::new(Takes::ColumnOrTable, "NAME|FILE");
const DATE_ORDERS: &[Names] =
    &[["dmy", "Day first"], ["mdy", "Month first"], ["ymd", "Year first"]];
const MARKS: &[Names] = &[["point", "Point: 1,234.5"], ["comma", "Comma: 1.234,5"]];
const KINDS: &[Names] = &[["prices", "Prices"], ["returns", "Returns"]];
const UNITS: &[Names] = &[
    ["fraction", "Fractions: 0.01"],
    ["percent", "Per cent: 1"],
    ["gross", "Gross: 1.01"],
    ["log", "Logarithms"],
    ["log-percent", "Logarithms, in per cent"],
];
const WEIGHTS_UNITS: &[Names] = &[["fraction", "Fractions: 0.6"], ["percent", "Per cent: 60"]];
const RATE_UNITS: &[Names] = &[
    ["percent", "Per cent a year"],
    ["fraction", "A fraction a year"],
    ["step-percent", "Per cent a step"],
    ["step-fraction", "A fraction a step"],
    ["account", "An account’s value"],
];

const fn text(placeholder: &'static str) -> Declaration {
    Declaration::new(Takes::Text, placeholder)
}

const fn choice(choices: &'static [Names], placeholder: &'static str) -> Declaration {
    Declaration::new(Takes::Choice(choices), placeholder).correction()
}

impl ReadOptions {
    /// Only returns have a unit.
    pub(crate) fn given_kind(&self) -> Option<Kind> {
        self.kind.or(self.unit.map(|_| Kind::Returns))
    }
}

/// Which part of a date such as 01/02/03 comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DateOrder {
    /// The day.
    Dmy,
    /// The month.
    Mdy,
    /// The year.
    Ymd,
}

/// What a series measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// The asset's price.
    Prices,
    /// What it gained in each step.
    Returns,
    /// A rate of interest, which cannot be held.
    Rate,
}

/// How a gain of 1% is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unit {
    /// 0.01
    Fraction,
    /// 1
    Percent,
    /// 1.01
    Gross,
    /// ln 1.01
    Log,
    /// 100 ln 1.01
    LogPercent,
}

/// How interest is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RateUnit {
    /// Per cent a year.
    Percent,
    /// A fraction a year.
    Fraction,
    /// Each row's return, in per cent.
    StepPercent,
    /// Each row's return, as a fraction.
    StepFraction,
    /// The balance of an account.
    Account,
}

/// How a holding of 60% is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WeightsUnit {
    /// 0.6
    Fraction,
    /// 60
    Percent,
}

/// Something that the file leaves open. The answer goes in the option of this name.
#[derive(Clone, Debug, Serialize)]
pub struct Question {
    pub option: &'static str,
    pub text: String,
    pub choices: Vec<String>,
}

/// What could be chosen, as far as the reading got.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Choices {
    pub sheets: Vec<String>,
    pub tables: Vec<String>,
    pub date_columns: Vec<String>,
    pub columns: Vec<String>,
    pub tickers: Vec<String>,
    /// The columns or tickers that may be read together as assets.
    pub assets: Vec<String>,
    /// The sheets, and the columns and tickers, of the factor's and the rate's own files.
    pub factor_sheets: Vec<String>,
    pub factor_columns: Vec<String>,
    pub rate_sheets: Vec<String>,
    pub rate_columns: Vec<String>,
}

/// What one file's reading has to tell.
#[derive(Default)]
pub struct Report {
    /// How the file was read.
    pub notes: Vec<String>,
    /// What may be wrong with the data.
    pub warnings: Vec<String>,
    pub choices: Choices,
    pub question: Option<Question>,
    /// Said with a refusal too, as it may be the cause.
    pub unsaved_formulas: Option<String>,
    /// Whether the refusal is that no dated numbers were found.
    pub lacks_table: bool,
    /// The columns that were used beside the assets', or that a note names.
    pub explained: Vec<usize>,
}

impl Report {
    /// The warnings, and then the notes.
    pub fn sentences(&self) -> Vec<String> {
        [&self.warnings[..], &self.notes].concat()
    }

    /// Takes over what was said of several series: each remark once, and of whom unless of all.
    pub fn gather(&mut self, said: Vec<(String, Report)>) {
        self.warnings.extend(gathered(&said, |report| &report.warnings));
        self.notes.extend(gathered(&said, |report| &report.notes));
    }

    /// Adds to the outcome of a file's reading what holds for either outcome.
    pub fn conclude<T>(&mut self, outcome: Result<T, Error>) -> Result<T, Error> {
        let Some(remark) = self.unsaved_formulas.take() else { return outcome };
        self.warnings.push(remark.clone());
        outcome.map_err(|error| Error { message: format!("{} {remark}", error.message), ..error })
    }

    /// Keeps the question for a page, and gives it as an error for a terminal.
    pub fn ask(
        &mut self,
        option: &'static str,
        text: String,
        choices: &[impl AsRef<str>],
    ) -> Error {
        let choices = choices.iter().map(|choice| choice.as_ref().to_owned()).collect();
        let question = self.question.insert(Question { option, text, choices });
        question.error(option, option)
    }
}

fn gathered(said: &[(String, Report)], part: fn(&Report) -> &Vec<String>) -> Vec<String> {
    let mut remarks: Vec<(&String, Vec<&String>)> = Vec::new();
    for (name, report) in said {
        for remark in part(report) {
            match remarks.iter_mut().find(|(known, _)| *known == remark) {
                Some((_, names)) => names.push(name),
                None => remarks.push((remark, vec![name])),
            }
        }
    }
    let attributed = |(remark, names): &(&String, Vec<&String>)| {
        if names.len() == said.len() {
            remark.to_string()
        } else {
            format!("{}: {remark}", listed(names))
        }
    };
    let mut all: Vec<_> = remarks.iter().take(LISTED_IN_NOTES).map(attributed).collect();
    if remarks.len() > all.len() {
        all.push(format!("And {}.", counted(remarks.len() - all.len(), "more such remark")));
    }
    all
}

impl Question {
    /// As an error about `field`, which `option` answers.
    pub(super) fn error(&self, field: &str, option: &str) -> Error {
        let remedy = match at_most(LISTED_IN_QUESTIONS, &self.choices).as_str() {
            "" => "The table has nothing to choose from.".into(),
            choices => format!("Give {} one of: {choices}.", flag(option)),
        };
        Error::input(field, format!("{} {remedy}", self.text))
    }
}

/// The reader's names, quoted, and not too many of them.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    at_most(LISTED_IN_NOTES, names)
}

/// Names stay whole, so that they can be typed and told apart.
fn at_most(count: usize, names: &[impl AsRef<str>]) -> String {
    let whole =
        |name: &str| format!("\"{}\"", shortened(name).replace(char::is_control, "\u{fffd}"));
    let shown: Vec<_> = names.iter().take(count).map(|name| whole(name.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {} more", shown.join(", "), grouped(more as u64)),
    }
}

/// "1 row" or "2,000 rows".
pub fn rows(count: usize) -> String {
    counted(count, "row")
}
