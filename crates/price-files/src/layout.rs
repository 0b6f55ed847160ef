//! Where in a file the table lies, and where in it the dates.

use super::FEWEST_ROWS;
use super::blocks::{Block, HEADER_ROWS, blocks, is_counted};
use super::date::{DateFormat, ParsedDate, time_of_day};
use super::date_column::{DateColumn, date_columns};
use super::headers::{Column, columns};
use super::long_table::Tickers;
use super::options::{ReadOptions, Report, rows};
use super::vocabulary::{Role, fold, names_time, shortened};
use crate::error::{Error, Result};
use std::cell::OnceCell;
use std::collections::HashSet;
use text::number::is_number;
use text::quoted;
use text::table::{Row, Table};

/// More tables than this are not offered.
const OFFERED_TABLES: usize = 200;

/// The dated rows of a table.
pub struct Layout {
    pub table: Table,
    pub sheet_name: String,
    /// If the dates ran across and the table was turned, the rows that stood above them.
    pub titles_across: Option<Vec<String>>,
    blocks: Vec<Block>,
    chosen: usize,
    pub rows: Vec<usize>,
    /// The row of the main header.
    pub header: Option<usize>,
    /// Rows of data whose date cannot be read.
    pub strays: Vec<usize>,
    /// The first is in use.
    pub date_columns: Vec<DateColumn>,
    /// Each row's date in that one, read once for all the series.
    dates: OnceCell<Vec<Option<ParsedDate>>>,
    /// A column of times of day.
    pub clock: Option<usize>,
    pub columns: Vec<Column>,
    /// Those of a long table.
    pub tickers: Option<Tickers>,
    /// The line of a row whose numbers a comma has cut in two.
    pub overlong_row: Option<usize>,
}

impl Layout {
    /// Takes the first of the longest tables. The cells come back if no dated numbers are in them.
    pub fn find(table: Table, per_year: Option<f64>) -> std::result::Result<Self, Table> {
        let mut date_columns = date_columns(&table, per_year.is_some());
        date_columns.extend(per_year.filter(|_| date_columns.is_empty()).map(DateColumn::Counted));
        let mut blocks =
            date_columns.first().map_or(Vec::new(), |date_column| blocks(&table, *date_column));
        let Some(longest) = blocks.iter().map(|block| block.rows.len()).max() else {
            return Err(table);
        };
        blocks.retain(|block| block.rows.len() >= FEWEST_ROWS.min(longest));
        let chosen = blocks.iter().position(|block| block.rows.len() == longest).unwrap_or(0);
        let mut layout = Self {
            table,
            sheet_name: String::new(),
            titles_across: None,
            blocks,
            chosen,
            rows: Vec::new(),
            header: None,
            strays: Vec::new(),
            date_columns,
            dates: OnceCell::new(),
            clock: None,
            columns: Vec::new(),
            tickers: None,
            overlong_row: None,
        };
        layout.take(chosen);
        Ok(layout)
    }

    fn take(&mut self, chosen: usize) {
        let block = &self.blocks[chosen];
        let (columns, header) = columns(&self.table, block, &self.date_columns);
        (self.chosen, self.rows, self.columns) = (chosen, block.rows.clone(), columns);
        let has_numbers = |at: &usize| {
            let row = self.table.row(*at);
            self.columns.iter().any(|column| column.is_numeric && is_number(row.cell(column.index)))
        };
        let below_header = header
            .map_or(0..0, |header| (header.row + 1).max(block.heading.start)..block.heading.end);
        self.strays = below_header.filter(has_numbers).chain(block.strays.clone()).collect();
        self.header = header.map(|header| header.row);
        self.overlong_row = header.and_then(|header| self.first_overlong_row(header.width?));
        self.clock = self.columns.iter().position(|column| self.is_clock(column));
        if let Some(clock) = self.clock {
            self.columns[clock].is_numeric = false;
        }
    }

    fn is_clock(&self, column: &Column) -> bool {
        let cell = self.table.row(self.rows[0]).cell(column.index);
        let is_named = names_time(&column.name) && column.role >= Role::Unknown;
        time_of_day(cell).is_some()
            && !self.holds_dates(column.index)
            && (cell.contains(':') || (is_named && self.may_be_times(column.index)))
    }

    /// Bare times tell apart the rows of one date, or are one time of four digits or more.
    fn may_be_times(&self, column: usize) -> bool {
        let rows = || self.rows.iter().map(|row| self.table.row(*row));
        let (first, mut dates) = (self.table.row(self.rows[0]).cell(column), HashSet::new());
        let is_time = first.len() >= 4 && first.parse::<u32>().is_ok();
        (is_time && rows().all(|row| row.cell(column) == first))
            || !rows().all(|row| dates.insert(self.date_columns[0].text(row)))
    }

    /// Only for a layout whose dates have been chosen.
    pub fn date(&self, date_column: DateColumn, row: usize) -> Option<ParsedDate> {
        let read = |row| date_column.format().read(&date_column.text(row));
        if date_column != self.date_columns[0] {
            return read(self.table.row(row));
        }
        self.dates.get_or_init(|| self.table.rows().map(read).collect())[row]
    }

    pub fn holds_dates(&self, column: usize) -> bool {
        self.date_columns.iter().any(|date_column| date_column.uses(column))
    }

    pub fn holds_tickers(&self, column: usize) -> bool {
        self.tickers.as_ref().is_some_and(|tickers| tickers.column == column)
    }

    /// Those to the right of the last value of any row.
    pub fn headers_over_nothing(&self) -> impl Iterator<Item = &str> {
        let header = self.header.iter().flat_map(|at| self.table.row(*at).cells());
        header.skip(self.columns.len()).filter(|name| !name.is_empty())
    }

    pub fn is_sheet(&self) -> bool {
        self.table.separator.is_empty()
    }

    /// Whether it has the columns that `simulate` writes.
    pub fn is_simulated(&self) -> bool {
        let has = |name: &&str| self.columns.iter().any(|x| x.name.eq_ignore_ascii_case(name));
        self.date_columns[0].format() == DateFormat::Years
            && ["t", "y"].iter().all(has)
            && ["price", "path"].iter().any(has)
    }

    pub fn count_days_from_1904(&mut self) {
        for date_column in &mut self.date_columns {
            if let DateColumn::Column(_, DateFormat::Serial { is_1904 }) = date_column {
                *is_1904 = true;
            }
        }
    }

    /// What is written around the table: its heading, the notes below a lone one, its sheet's name.
    pub fn captions(&self) -> Vec<String> {
        /// Longer runs of text are disclaimers.
        const NEAREST: usize = 40;
        let block = &self.blocks[self.chosen];
        let end = if self.blocks.len() == 1 { self.table.height() } else { 0 };
        let below = (block.last() + 1..end).take(NEAREST);
        let lines = block.heading.clone().rev().take(NEAREST).chain(below);
        let text = |at| self.table.row(at).cells().take(NEAREST).collect::<Vec<_>>().join(" ");
        let titles = self.titles_across.iter().flatten().chain([&self.sheet_name]).cloned();
        lines.map(text).chain(titles).collect()
    }

    /// What the heading says of one column: its own cells, titles, and pairs such as "Currency, USD".
    pub fn above(&self, column: &Column) -> impl Iterator<Item = String> {
        let heading = self.blocks[self.chosen].heading.clone().rev().take(HEADER_ROWS);
        heading.map(|at| self.table.row(at)).map(|row| match row.width() {
            ..=2 if self.columns.len() <= 2 || row.width() == 1 => {
                format!("{} {}", row.cell(0), row.cell(1))
            }
            _ => row.cell(column.index).into(),
        })
    }

    /// Takes the reader's choice among the tables, and says what was left out.
    pub fn choose_table(&mut self, wanted: Option<&str>, report: &mut Report) -> Result<()> {
        let offered = 0..self.blocks.len().min(OFFERED_TABLES);
        let labels: Vec<_> = offered.map(|at| self.label(at)).collect();
        if let Some(wanted) = wanted {
            let Some(index) = self.table_called(wanted, &labels) else {
                let text = format!("No table has the number or title {}.", quoted(wanted));
                return Err(report.ask("table", text, &labels));
            };
            self.take(index);
        }
        if labels.len() > 1 {
            report.choices.tables = labels;
            report.notes.push(self.choice_note(wanted.is_some()));
        } else {
            report.notes.extend(self.heading_note().into_iter().chain(self.footer_note()));
        }
        report.notes.extend(self.titles_across.as_ref().map(|titles| {
            let title = match titles.len() {
                0 => String::new(),
                count => format!(" Left out {} above them, as a title.", rows(count)),
            };
            format!("The dates run across, so the table was turned: its rows are the file's columns.{title}")
        }));
        report.warnings.extend(self.strays_note());
        Ok(())
    }

    fn table_called(&self, wanted: &str, labels: &[String]) -> Option<usize> {
        let number = wanted.trim().parse::<usize>().ok().and_then(|n| n.checked_sub(1));
        let has_words = |block: &Block| fold(&block.title(&self.table)).contains(&fold(wanted));
        number
            .filter(|index| *index < self.blocks.len())
            .or_else(|| labels.iter().position(|label| label == wanted))
            .or_else(|| self.blocks.iter().position(has_words))
    }

    fn choice_note(&self, was_asked_for: bool) -> String {
        let as_long = self.blocks.iter().filter(|block| block.rows.len() == self.rows.len());
        let reason = match as_long.count() {
            _ if was_asked_for => String::new(),
            1 => ", the longest".into(),
            count => format!(", the first of the {count} longest"),
        };
        let (count, label) = (self.blocks.len(), self.label(self.chosen));
        format!("Of {count} tables, read \"{label}\"{reason}. Choose another with --table.")
    }

    fn heading_note(&self) -> Option<String> {
        let above = self.blocks[self.chosen].heading.end;
        let line = self.table.row(above).line;
        let count = above - usize::from(self.header.is_some_and(|header| header < above));
        (count > 0).then(|| {
            format!("The data begin at row {line}, below {} of titles and headers.", rows(above))
        })
    }

    fn footer_note(&self) -> Option<String> {
        let last = self.blocks[self.chosen].last();
        let (below, line) = (self.table.height() - last - 1, self.table.row(last).line);
        (below > 0)
            .then(|| format!("Left out {} below the table, which ends at row {line}.", rows(below)))
    }

    fn strays_note(&self) -> Option<String> {
        let stray = self.table.row(*self.strays.first()?);
        let (count, cell) = (rows(self.strays.len()), quoted(&self.date_columns[0].text(stray)));
        Some(format!("Left out {count} without a date, first row {}: {cell}.", stray.line))
    }

    fn label(&self, index: usize) -> String {
        let block = &self.blocks[index];
        let [first, last] = [block.rows[0], block.last()].map(|at| self.table.row(at).line);
        let title = shortened(&block.title(&self.table)).replace(char::is_control, " ");
        let comma = if title.is_empty() { "" } else { ", " };
        format!("{}: {title}{comma}rows {first} to {last}", index + 1)
    }

    /// Lists the columns of dates, and puts the reader's choice first.
    pub fn choose_dates(&mut self, options: &ReadOptions, report: &mut Report) -> Result<()> {
        let name = |date_column: &DateColumn| {
            let column = self.columns.iter().find(|column| date_column.uses(column.index));
            column.map_or(String::new(), |column| column.name.clone())
        };
        let names: Vec<_> = self.date_columns.iter().map(name).collect();
        report.choices.date_columns.clone_from(&names);
        if let Some(wanted) = &options.date_column {
            let found = names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
            let text = format!("No column of dates is named {}.", quoted(wanted));
            self.date_columns = vec![
                self.date_columns[found.ok_or_else(|| report.ask("date_column", text, &names))?],
            ];
        }
        if options.per_year.is_some() && !is_counted(self.date_columns[0]) {
            return Err(Error::input(
                "per_year",
                "The rows have dates, which settle this. Leave it out.",
            ));
        }
        Ok(())
    }

    /// Tables that stand side by side each have their dates on their left.
    pub fn date_column_of(&self, column: usize) -> DateColumn {
        let place =
            |date_column: &DateColumn| (0..column).rev().find(|index| date_column.uses(*index));
        let first = self.date_columns[0];
        let is_apart = |date_column: &&DateColumn| match (place(&first), place(date_column)) {
            (Some(start), Some(own)) if own > start && date_column.format() == first.format() => {
                self.columns[start + 1..own].iter().any(|between| between.is_numeric)
            }
            _ => false,
        };
        *self
            .date_columns
            .iter()
            .filter(is_apart)
            .max_by_key(|date_column| place(date_column))
            .unwrap_or(&first)
    }

    /// A comma in a number without quotes leaves more cells than there are headers.
    fn first_overlong_row(&self, headers: usize) -> Option<usize> {
        let is_overlong = |row: &Row| {
            let is_cut = |at: usize| {
                !self.date_columns[0].uses(at)
                    && row.cell(at).parse::<i64>().is_ok()
                    && row.cell(at + 1).starts_with(|c: char| c.is_ascii_digit())
            };
            row.width() > headers
                && is_number(row.cell(row.width() - 1))
                && (0..headers).any(is_cut)
        };
        let mut rows = self.rows.iter().map(|row| self.table.row(*row));
        rows.find(is_overlong).filter(|_| self.table.separator == ",").map(|row| row.line)
    }
}
