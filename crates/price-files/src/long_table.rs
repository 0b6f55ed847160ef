//! Tables in which a column of tickers tells apart the rows of one date.

use super::headers::Column;
use super::layout::Layout;
use super::options::{Report, listed, rows};
use super::vocabulary::Role;
use crate::error::Result;
use std::collections::{HashMap, HashSet};
use text::number::is_number;

/// A long table has its tickers among this many columns.
const LABEL_COLUMNS: usize = 100;
/// A ticker that was changed may share a date or two with its successor.
const OVERLAP: usize = 2;

/// The columns that hold neither dates, times nor the rows' numbers.
fn possible_labels(layout: &Layout) -> impl Iterator<Item = &Column> {
    layout.columns.iter().take(LABEL_COLUMNS).filter(|column| {
        !layout.holds_dates(column.index)
            && layout.clock != Some(column.index)
            && !column.counts_rows
    })
}

pub fn rows_of(layout: &Layout, ticker: &str) -> Option<Vec<usize>> {
    let is_label = |column: &&Column| {
        column.role == Role::Ticker || !column.is_numeric || layout.holds_tickers(column.index)
    };
    possible_labels(layout).filter(is_label).find_map(|column| {
        let is_its =
            |row: &usize| layout.table.row(*row).cell(column.index).eq_ignore_ascii_case(ticker);
        Some(layout.rows.iter().copied().filter(is_its).collect::<Vec<_>>())
            .filter(|rows| !rows.is_empty())
    })
}

pub struct Tickers {
    pub column: usize,
    /// In the order in which they first appear.
    pub names: Vec<String>,
    /// How many rows have the date of an earlier one, and another ticker.
    pub sharing: usize,
    /// How many have its ticker too.
    repeating: usize,
}

impl Tickers {
    /// Those of a table of prices, each of which has several rows.
    pub fn of_prices(layout: &Layout) -> Option<Self> {
        Self::find(layout, layout.rows.len() / 2, OVERLAP).filter(|found| found.names.len() > 1)
    }

    /// Those of a table of weights, which may have one row each.
    pub fn of_weights(layout: &Layout) -> Option<Self> {
        Self::find(layout, layout.rows.len(), 0)
    }

    fn find(layout: &Layout, most: usize, overlap: usize) -> Option<Self> {
        let found = possible_labels(layout).filter_map(|column| {
            let found = Self::in_column(layout, column, most)?;
            let (share_dates, is_named) = (found.sharing > overlap, column.role == Role::Ticker);
            let is_one = match (column.is_numeric, is_named) {
                (false, _) => share_dates || is_named,
                (true, true) => share_dates || found.follow_one_another(layout),
                (true, false) => found.are_codes(layout),
            };
            let doubts = (!share_dates, found.repeating, !is_named, column.is_numeric);
            is_one.then_some((doubts, found))
        });
        found.min_by_key(|(doubts, _)| *doubts).map(|(_, found)| found)
    }

    /// A label may be a whole number, but no other.
    fn in_column(layout: &Layout, column: &Column, most: usize) -> Option<Self> {
        let rows = || layout.rows.iter().map(|row| layout.table.row(*row));
        let (mut seen, mut names) = (HashSet::new(), Vec::new());
        for cell in rows().map(|row| row.cell(column.index)) {
            if !cell.is_empty() && seen.insert(cell) {
                let is_measured = column.is_numeric
                    && is_number(cell)
                    && cell.trim_end_matches(".0").parse::<u64>().is_err();
                if is_measured || names.len() == most {
                    return None;
                }
                names.push(cell.to_owned());
            }
        }
        let mut found = Self { column: column.index, names, sharing: 0, repeating: 0 };
        let (mut first_on, mut pairs) = (HashMap::new(), HashSet::new());
        for row in rows().filter(|_| found.names.len() > 1) {
            let when = (layout.date_columns[0].text(row), layout.clock.map(|at| row.cell(at)));
            let own = row.cell(column.index);
            found.sharing += usize::from(*first_on.entry(when.clone()).or_insert(own) != own);
            found.repeating += usize::from(!pairs.insert((when, own)));
        }
        Some(found).filter(|found| !found.names.is_empty())
    }

    /// Whether whole numbers under any header tell apart the rows of most dates.
    fn are_codes(&self, layout: &Layout) -> bool {
        let count = layout.rows.len();
        let has_values = layout.columns.iter().any(|x| x.is_numeric && x.index != self.column);
        has_values && self.sharing > OVERLAP.max(count / 4) && 10 * self.repeating <= count
    }

    /// Whether each number has one long run of rows, as a code has and a price has not.
    fn follow_one_another(&self, layout: &Layout) -> bool {
        let cell = |row: &usize| layout.table.row(*row).cell(self.column);
        let runs = layout.rows.chunk_by(|one, other| cell(one) == cell(other));
        runs.count() == self.names.len() && self.names.iter().all(|name| name.len() > 3)
    }

    /// The rows of each ticker, in the order of `names`. A note counts those that have none.
    pub fn rows(&self, layout: &Layout, report: &mut Report) -> Vec<Vec<usize>> {
        let mut found: HashMap<_, Vec<_>> = HashMap::new();
        for &row in &layout.rows {
            found.entry(layout.table.row(row).cell(self.column)).or_default().push(row);
        }
        if let Some(bare) = found.get("") {
            let (count, line) = (rows(bare.len()), layout.table.row(bare[0]).line);
            report.warnings.push(format!("Left out {count} without a ticker, first row {line}."));
        }
        self.names.iter().map(|name| found.remove(name.as_str()).unwrap_or_default()).collect()
    }

    /// Tickers that follow one another are one series. Otherwise `option` must choose among them.
    pub fn read_as_one(&self, option: &str, report: &mut Report) -> Result<()> {
        if self.sharing > OVERLAP {
            let text =
                format!("The table holds {} tickers. Which is to be read?", self.names.len());
            let error = report.ask("ticker", text, &self.names);
            return Err(report
                .question
                .as_ref()
                .map_or(error, |asked| asked.error(option, option)));
        }
        report.warnings.push(format!(
            "The tickers {} follow one another, and were read as one (--ticker).",
            listed(&self.names)
        ));
        Ok(())
    }
}
