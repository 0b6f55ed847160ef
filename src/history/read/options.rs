//! What a reader may say about their files, and what the reading says back.

use crate::error::Error;
use crate::text::number::Mark;
use crate::text::{grouped, quoted};
use serde::{Deserialize, Serialize};

const LISTED_CHOICES: usize = 25;

/// The bytes of the prices, and of the factor and the rate where those have files of their own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Files<'a> {
    pub prices: &'a [u8],
    pub factor: Option<&'a [u8]>,
    pub rate: Option<&'a [u8]>,
}

/// Choices and corrections. Whatever is absent is found from the file, or asked for.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ReadOptions {
    /// The series, or a ticker.
    pub column: Option<String>,
    /// The ticker of a long table, where `column` names the series.
    pub ticker: Option<String>,
    pub sheet: Option<String>,
    pub date_column: Option<String>,
    pub dates: Option<DateOrder>,
    /// Rows a year, for a table without dates.
    pub per_year: Option<f64>,
    pub decimal: Option<Mark>,
    pub kind: Option<Kind>,
    /// How returns are written.
    pub unit: Option<Unit>,
    /// The first and last dates to keep.
    pub from: Option<String>,
    pub to: Option<String>,
    pub undo_splits: bool,
    /// The factor's column or ticker: in its own file if it has one, and otherwise beside the prices.
    pub factor: Option<String>,
    /// Likewise for the rate of interest.
    pub rate: Option<String>,
    pub rate_unit: Option<RateUnit>,
}

/// Which part of a date such as 01/02/03 comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

/// What a series measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Prices,
    Returns,
    /// A rate of interest, which cannot be held.
    Rate,
}

/// How a gain of 1% is written: 0.01, 1, 1.01, ln 1.01 or 100 ln 1.01.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Unit {
    Fraction,
    Percent,
    Gross,
    Log,
    LogPercent,
}

/// How interest is written: as a yearly rate, as each row's return, or as the worth of an account.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RateUnit {
    Percent,
    Fraction,
    StepPercent,
    StepFraction,
    Account,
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
    pub date_columns: Vec<String>,
    pub columns: Vec<String>,
    pub tickers: Vec<String>,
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
}

impl Report {
    /// Keeps the question for a page, and gives it as an error for a terminal.
    pub fn ask(
        &mut self,
        option: &'static str,
        text: String,
        choices: &[impl AsRef<str>],
    ) -> Error {
        let choices = choices.iter().map(|choice| choice.as_ref().to_owned()).collect();
        let question = self.question.insert(Question { option, text, choices });
        question.error(option, &option.replace('_', "-"))
    }
}

impl Question {
    pub(super) fn error(&self, field: &str, flag: &str) -> Error {
        Error::input(
            field,
            format!("{} Give --{flag} one of: {}.", self.text, listed(&self.choices)),
        )
    }
}

/// The reader's names, quoted, and not too many of them.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<_> =
        names.iter().take(LISTED_CHOICES).map(|name| quoted(name.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {} more", shown.join(", "), grouped(more as u64)),
    }
}

/// "1 row" or "2,000 rows".
pub fn rows(count: usize) -> String {
    format!("{} row{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}
