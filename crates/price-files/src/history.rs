//! Dated returns, as the reader hands them over.

use chrono::{Datelike, NaiveDate};
use serde::{Serialize, Serializer};
use std::fmt;
use std::ops::Range;
use text::exact;

/// The mean length of a year of the calendar.
pub const DAYS_A_YEAR: f64 = 365.2425;

/// In years: a time is shown to this, which is under an hour.
pub const SHOWN_TIME: f64 = 1e-4;

/// When a row was observed. Shown and in JSON, a day is ISO text and a time is a number.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[non_exhaustive]
pub enum Stamp {
    // Hidden, so that the library of dates is no part of our interface.
    #[doc(hidden)]
    Day(NaiveDate),
    /// The time in years, as `simulate` writes it.
    Time(f64),
}

impl Stamp {
    /// Its place on an axis of years: the 2nd of July 2023 is 2023.5.
    pub fn year(self) -> f64 {
        match self {
            Self::Day(day) => {
                let length = if day.leap_year() { 366.0 } else { 365.0 };
                f64::from(day.year()) + f64::from(day.ordinal0()) / length
            }
            Self::Time(time) => time,
        }
    }

    /// The years from `earlier` to this.
    pub fn since(self, earlier: Self) -> f64 {
        match (self, earlier) {
            (Self::Day(day), Self::Day(earlier)) => (day - earlier).num_days() as f64 / DAYS_A_YEAR,
            _ => self.year() - earlier.year(),
        }
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Day(day) => day.fmt(formatter),
            Self::Time(time) => {
                formatter.write_str(&exact((time / SHOWN_TIME).round() / SHOWN_TIME.recip()))
            }
        }
    }
}

impl Serialize for Stamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Day(_) => serializer.collect_str(self),
            Self::Time(time) => serializer.serialize_f64(*time),
        }
    }
}

/// One asset over n steps. Step i runs from `dates[i]` to `dates[i + 1]`.
#[derive(Clone, Debug, PartialEq)]
pub struct History {
    /// The series' name: the reader's own text.
    pub name: String,
    /// n + 1 dates, increasing. In a file of returns, the first is one usual step before its first row.
    pub dates: Vec<Stamp>,
    /// The n simple returns of the asset, cash included. Each is finite and above −1.
    pub returns: Vec<f64>,
    /// The n simple returns of cash, where the file or a series of rates gives them.
    pub cash: Option<Vec<f64>>,
    /// The series that the reader chose as the factor.
    pub factor: Option<SecondSeries>,
    /// What the reader should know about the data, in sentences.
    pub notes: Vec<String>,
}

/// A series beside the asset's, such as an index of implied volatility.
#[derive(Clone, Debug, PartialEq)]
pub struct SecondSeries {
    pub name: String,
    /// For each of the n + 1 dates, the last value on or before it, on the series' own scale.
    pub values: Vec<f64>,
    /// Whether this is the column `y` that `simulate` writes, to be taken as it stands.
    pub is_simulated: bool,
}

/// Several assets over the same n steps. Step i runs from `dates[i]` to `dates[i + 1]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Panel {
    /// The assets' names, in the file's order.
    pub names: Vec<String>,
    /// n + 1 dates, increasing. In a file of returns, the first is one usual step before its first row.
    pub dates: Vec<Stamp>,
    /// For each asset, its n simple returns, cash included. Each is finite and above −1.
    pub returns: Vec<Vec<f64>>,
    /// The n simple returns of cash, where the file or a series of rates gives them.
    pub cash: Option<Vec<f64>>,
    /// The series that the reader chose as the factor.
    pub factor: Option<SecondSeries>,
    /// What the reader should know about the data, in sentences.
    pub notes: Vec<String>,
}

/// Where in its table a history stood, so that a caller can give each step the table's own label.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Origin {
    /// For each step, the line on which it ends, from 1; or the column, if the dates run across.
    pub lines: Vec<usize>,
    /// The column of the dates, from 0, if one column holds them.
    pub date_column: Option<usize>,
    pub is_across: bool,
}

impl Panel {
    pub fn steps(&self) -> usize {
        self.dates.len() - 1
    }

    pub fn years(&self) -> f64 {
        self.dates[self.steps()].since(self.dates[0])
    }

    /// One of the assets by itself.
    pub fn history(&self, asset: usize) -> History {
        History {
            name: self.names[asset].clone(),
            dates: self.dates.clone(),
            returns: self.returns[asset].clone(),
            cash: self.cash.clone(),
            factor: self.factor.clone(),
            notes: self.notes.clone(),
        }
    }

    /// Keeps these of its dates, and the steps between them.
    pub(crate) fn keep(&mut self, dates: Range<usize>) {
        for steps in self.returns.iter_mut().chain(&mut self.cash) {
            *steps = steps[dates.start..dates.end - 1].to_vec();
        }
        if let Some(factor) = &mut self.factor {
            factor.values = factor.values[dates.clone()].to_vec();
        }
        self.dates = self.dates[dates].to_vec();
    }
}

impl History {
    pub fn steps(&self) -> usize {
        self.returns.len()
    }

    /// The years from the first date to `dates[index]`, by the calendar.
    pub fn time(&self, index: usize) -> f64 {
        self.dates[index].since(self.dates[0])
    }

    pub fn years(&self) -> f64 {
        self.time(self.steps())
    }
}
