//! Which rows of a file make its tables.

use super::date::{ParsedDate, Precision};
use super::date_column::DateColumn;
use super::values::is_missing;
use super::vocabulary::names_date;
use std::ops::Range;
use text::number::is_number;
use text::table::{Row, Table};

/// The most rows that may lie between the header and the data.
pub const HEADER_ROWS: usize = 12;

/// One table of a file. Rows are counted as `Table` counts them.
#[derive(Clone)]
pub struct Block {
    /// The rows between the table before and this one.
    pub heading: Range<usize>,
    /// The dated rows: at least one.
    pub rows: Vec<usize>,
    /// Rows that belong to it, but have no date that can be read.
    pub strays: Vec<usize>,
    /// The columns in which its first numbers stand.
    numeric: Vec<usize>,
}

pub fn is_counted(date_column: DateColumn) -> bool {
    matches!(date_column, DateColumn::Counted(_))
}

fn date(row: Row, date_column: DateColumn) -> Option<ParsedDate> {
    date_column.format().read(&date_column.text(row))
}

pub fn is_dated(row: Row, date_column: DateColumn) -> bool {
    is_counted(date_column) || date(row, date_column).is_some()
}

fn numbers(row: Row<'_>, date_column: DateColumn) -> impl Iterator<Item = usize> {
    (0..row.width()).filter(move |index| !date_column.uses(*index) && is_number(row.cell(*index)))
}

pub fn has_number(row: Row, date_column: DateColumn) -> bool {
    numbers(row, date_column).next().is_some()
}

/// Without dates, a header of numbers is known by its blank corner over the rows' own numbers, or
/// by counting 0, 1, 2 over numbers that are not whole.
fn is_header_of_numbers(table: &Table, index: usize) -> bool {
    if index + 2 >= table.height() {
        return false;
    }
    let [row, first, second] = [0, 1, 2].map(|below| table.row(index + below));
    let counts_columns = row.cells().zip(0..).all(|(cell, count)| cell.parse() == Ok(count));
    (row.cell(0).is_empty() && is_code(first.cell(0)) && is_code(second.cell(0)))
        || (row.width() > 1 && counts_columns && !first.cells().all(is_code))
}

/// The tables, from the top.
pub fn blocks(table: &Table, date_column: DateColumn) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let (mut is_open, mut is_annual) = (false, false);
    for (index, row) in table.rows().enumerate() {
        let precision = date(row, date_column).map(ParsedDate::precision);
        if precision.is_none() && !is_counted(date_column) {
            continue;
        }
        // Years after months are another table, even with nothing between them.
        is_open &= is_annual == (precision == Some(Precision::Year));
        is_annual = precision == Some(Precision::Year);
        match blocks.last_mut() {
            Some(block) if is_open && block.goes_on_at(index, table, date_column) => {
                let between = block.last() + 1..index;
                let strays: Vec<_> = between.filter(|at| !block.repeats(*at, table)).collect();
                block.strays.extend(strays);
                block.rows.push(index);
            }
            before => {
                let top = before.map_or(0, |block| block.last() + 1);
                is_open = has_number(row, date_column)
                    && !(is_counted(date_column) && is_header_of_numbers(table, index));
                blocks.extend(is_open.then(|| Block::starting(top..index, table, date_column)));
            }
        }
    }
    blocks
}

impl Block {
    /// Its first number is in the row below `above`. Rows of data just before that belong to it.
    fn starting(above: Range<usize>, table: &Table, date_column: DateColumn) -> Self {
        let numeric = numbers(table.row(above.end), date_column).collect();
        let mut block = Self { rows: vec![above.end], strays: Vec::new(), heading: above, numeric };
        for index in block.heading.clone().rev().filter(|_| !is_counted(date_column)) {
            let row = table.row(index);
            if is_dated(row, date_column) && row.line + 1 == table.row(index + 1).line {
                block.rows.push(index);
            } else if block.has_data_in(row, date_column) {
                block.strays.push(index);
            } else {
                break;
            }
            block.heading.end = index;
        }
        block.rows.reverse();
        block.strays.reverse();
        block
    }

    pub fn last(&self) -> usize {
        self.rows[self.rows.len() - 1]
    }

    /// A header may hold numbers too, such as tickers or maturities, but then it has no broken date.
    pub fn has_data_in(&self, row: Row, date_column: DateColumn) -> bool {
        let (corner, cells) = (date_column.text(row), self.numeric.iter().map(|at| row.cell(*at)));
        let numbers: Vec<_> = cells.filter(|cell| is_number(cell)).collect();
        let is_measured = numbers.iter().any(|cell| cell.contains(['.', ',']));
        2 * numbers.len() > self.numeric.len()
            && (corner.contains(|c: char| c.is_ascii_digit())
                || (is_measured && !names_date(&corner)))
    }

    fn own_heading<'a>(&self, table: &'a Table) -> impl Iterator<Item = Row<'a>> + use<'a> {
        self.heading.clone().rev().take(HEADER_ROWS).map(|index| table.row(index))
    }

    /// The heading may recur on each page.
    fn repeats(&self, index: usize, table: &Table) -> bool {
        self.own_heading(table).any(|row| row.cells().eq(table.row(index).cells()))
    }

    /// It has a word for each column of numbers, wherever spaces may have shifted it.
    fn is_header(&self, row: Row) -> bool {
        let words = row.cells().filter(|cell| is_word(cell)).count();
        let names_each = self.numeric.iter().all(|at| is_word(row.cell(*at)));
        row.width() > 1 && (names_each || words >= self.numeric.len().max(2))
    }

    /// After a break, another table has a heading of its own, other dates, or the same ones again.
    fn goes_on_at(&self, index: usize, table: &Table, date_column: DateColumn) -> bool {
        let [first, last, next] = [self.rows[0], self.last(), index].map(|at| table.row(at));
        if next.line == last.line + 1 {
            return true;
        }
        let between = self.last() + 1..index;
        let is_header = |row| self.is_header(row) && !self.has_data_in(row, date_column);
        let has_header = between.clone().any(|at| is_header(table.row(at)));
        let is_new_heading = has_header && between.clone().any(|at| !self.repeats(at, table));
        let [old, new] = [last, next].map(|row| date(row, date_column).map(ParsedDate::precision));
        let starts_again = date_column.text(next) == date_column.text(first)
            && date_column.text(last) != date_column.text(first);
        // So does each ticker of a long table.
        let is_next_ticker = (0..next.width()).any(|at| {
            let label = first.cell(at);
            label == last.cell(at) && label != next.cell(at) && (is_word(label) || is_code(label))
        });
        !is_new_heading && old == new && (!starts_again || is_next_ticker)
    }

    /// The line of words just above the header, or the only one.
    pub fn title(&self, table: &Table) -> String {
        // Where single spaces divide the cells, they divide the title too.
        let is_line = |at: usize, row: &Row| row.width() == 1 || (at > 0 && table.separator == " ");
        let mut below = table.row(self.heading.end).line;
        let mut is_near = |row: &Row| row.line + 1 == std::mem::replace(&mut below, row.line);
        let heading: Vec<_> = self.own_heading(table).map(|row| (is_near(&row), row)).collect();
        let mut lines = heading.iter().enumerate().filter(|(at, (_, row))| is_line(*at, row));
        match (lines.next(), lines.next()) {
            (Some((_, (true, row))), _) | (Some((_, (_, row))), None) => {
                row.cells().collect::<Vec<_>>().join(" ")
            }
            _ => String::new(),
        }
    }
}

fn is_word(cell: &str) -> bool {
    !is_missing(cell) && !is_number(cell)
}

fn is_code(cell: &str) -> bool {
    cell.parse::<u64>().is_ok()
}
