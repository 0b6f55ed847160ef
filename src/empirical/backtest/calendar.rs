//! Weeks, months, quarters and years, at whose last close a strategy may trade or be fitted again.

use crate::empirical::Stamp;
use chrono::Datelike;

/// A time in years that has been rounded to four decimals still ends its period.
const ROUNDING_IN_YEARS: f64 = 1e-4;
/// A period counts as longer than a row if it holds more rows than this on average.
const ONE_ROW: f64 = 1.05;

/// A period of the calendar. Where a file has times in years, it is that share of a year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Period {
    /// From Monday to Sunday.
    Week,
    /// A calendar month.
    Month,
    /// Three months, ending in March, June, September or December.
    Quarter,
    /// A calendar year.
    Year,
}

impl Period {
    pub(crate) const ALL: [Self; 4] = [Self::Week, Self::Month, Self::Quarter, Self::Year];
    pub(crate) const NAMES: [&str; 4] = ["week", "month", "quarter", "year"];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub(super) fn is_longer_than_a_row(self, rows_a_year: f64) -> bool {
        rows_a_year > ONE_ROW * self.per_year()
    }

    /// Whether `close` is the last of its period, given that `next` is the close after it.
    pub(super) fn ends_at(self, close: Stamp, next: Stamp) -> bool {
        self.number(close) != self.number(next)
    }

    fn per_year(self) -> f64 {
        match self {
            Self::Week => 52.0,
            Self::Month => 12.0,
            Self::Quarter => 4.0,
            Self::Year => 1.0,
        }
    }

    /// A number that two dates share only if they lie in the same period.
    fn number(self, date: Stamp) -> i32 {
        let Stamp::Day(day) = date else {
            return ((date.year() - ROUNDING_IN_YEARS) * self.per_year()).floor() as i32;
        };
        let months = 12 * day.year() + day.month0() as i32;
        match self {
            // The first day of the common era was a Monday.
            Self::Week => (day.num_days_from_ce() - 1).div_euclid(7),
            Self::Month => months,
            Self::Quarter => months.div_euclid(3),
            Self::Year => day.year(),
        }
    }
}
