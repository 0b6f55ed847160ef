//! A sheet's cells as the text that a person sees in them, whichever format held them.

use crate::date::{SECONDS_A_DAY, serial_day};
use crate::error::Result;
use crate::limits::{Budget, MOST_COLUMNS, check_size};
use crate::source::Sheet;
use std::collections::BTreeMap;
use text::table::{Table, on_one_line};

/// What a cell's number format makes of its number.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Style {
    #[default]
    Plain,
    /// 0.01 is shown as 1%.
    Percent,
    /// 1 is shown as 1%.
    PercentSign,
    Date,
    Time,
}

impl Style {
    /// The formats that a workbook need not spell out (ECMA-376, 18.8.30).
    pub fn built_in(id: usize) -> Self {
        match id {
            9 | 10 => Self::Percent,
            14..=17 | 22 | 27..=31 | 36 | 50..=58 => Self::Date,
            18..=21 | 32..=35 | 45..=47 => Self::Time,
            _ => Self::Plain,
        }
    }

    /// From a format such as `0.00%` or `d-mmm-yy`.
    pub fn of_format(format: &str) -> Self {
        let (mut codes, mut letters) = (String::new(), format.chars());
        let mut shows_sign = false;
        while let Some(letter) = letters.next() {
            match letter {
                '"' => shows_sign |= until(&mut letters, '"').contains('%'),
                '[' => drop(until(&mut letters, ']')),
                '\\' => shows_sign |= letters.next() == Some('%'),
                '_' | '*' => drop(letters.next()),
                _ => codes.push(letter.to_ascii_lowercase()),
            }
        }
        match () {
            _ if codes.contains('%') => Self::Percent,
            _ if shows_sign => Self::PercentSign,
            _ if codes.contains(['#', '?']) || codes.contains("standard") => Self::Plain,
            _ if codes.contains(['y', 'd']) || codes.contains("mmm") => Self::Date,
            _ if codes.contains('h') || codes.contains("ss") => Self::Time,
            _ => Self::Plain,
        }
    }
}

fn until(letters: &mut std::str::Chars, end: char) -> String {
    letters.take_while(|letter| *letter != end).collect()
}

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Number(f64, Style),
    Text(&'a str),
    /// A formula that no spreadsheet has calculated.
    Unsaved,
}

/// Cells are taken one by one, since a sheet's rectangle may be vast and nearly empty.
pub struct SheetBuilder {
    sheet: Sheet,
    line: usize,
    filled: usize,
    merges: Vec<Merge>,
}

/// A cell that spans several rows, and stands for each of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merge {
    first_line: usize,
    last_line: usize,
    column: usize,
}

impl SheetBuilder {
    pub fn new(name: &str, is_hidden: bool, is_1904: bool, budget: &mut Budget) -> Result<Self> {
        budget.parts.spend(1)?;
        let sheet = Sheet { name: name.into(), is_hidden, is_1904, ..Sheet::default() };
        Ok(Self { sheet, line: 0, filled: 0, merges: Vec::new() })
    }

    /// Cells come in reading order. Lines count from 1, and columns from 0.
    pub fn push(
        &mut self,
        (line, column): (usize, usize),
        value: Value,
        budget: &mut Budget,
    ) -> Result<()> {
        let table = &mut self.sheet.table;
        if line != self.line {
            table.end_row(self.line);
            (self.line, self.filled) = (line, 0);
        }
        let text = match value {
            Value::Number(number, style) => &shown(number, style, self.sheet.is_1904),
            Value::Text(text) if text.contains(['\r', '\n']) => &on_one_line(text),
            Value::Text(text) => text,
            Value::Unsaved => {
                self.sheet.unsaved_formulas.get_or_insert((0, line)).0 += 1;
                ""
            }
        };
        if text.is_empty() || !(self.filled..MOST_COLUMNS).contains(&column) {
            return budget.cells.spend(1);
        }
        budget.cells.spend(column + 1 - self.filled)?;
        budget.text.spend(text.len())?;
        (self.filled..column).for_each(|_| table.push_cell(""));
        table.push_cell(text);
        self.filled = column + 1;
        Ok(())
    }

    /// Says that the cell at this line and column reaches down to `last_line`.
    pub fn merge(
        &mut self,
        (first_line, column): (usize, usize),
        last_line: usize,
        budget: &mut Budget,
    ) -> Result<()> {
        /// A merge is kept in as much memory as so many cells.
        const COST: usize = 8;
        if last_line > first_line {
            budget.cells.spend(COST)?;
            self.merges.push(Merge { first_line, last_line, column });
        }
        Ok(())
    }

    pub fn finish(mut self, budget: &mut Budget) -> Result<Sheet> {
        self.sheet.table.end_row(self.line);
        check_size(&self.sheet.table)?;
        if !self.merges.is_empty() {
            self.sheet.table = with_merges_filled(&self.sheet.table, self.merges, budget)?;
        }
        Ok(self.sheet)
    }
}

fn with_merges_filled(table: &Table, mut merges: Vec<Merge>, budget: &mut Budget) -> Result<Table> {
    merges.sort_unstable();
    let (mut merges, mut filled) = (merges.into_iter().peekable(), Table::default());
    // By column, the last line and the text of each merge that has begun.
    let mut open: BTreeMap<usize, (usize, &str)> = BTreeMap::new();
    for row in table.rows() {
        open.retain(|_, (last_line, _)| *last_line >= row.line);
        let width = open.last_key_value().map_or(0, |(column, _)| column + 1).max(row.width());
        budget.cells.spend(width - row.width())?;
        for column in 0..width {
            let from_above = open.get(&column).filter(|_| row.cell(column).is_empty());
            budget.text.spend(from_above.map_or(0, |(_, text)| text.len()))?;
            filled.push_cell(from_above.map_or(row.cell(column), |(_, text)| text));
        }
        filled.end_row(row.line);
        while let Some(merge) = merges.next_if(|merge| merge.first_line <= row.line) {
            if merge.first_line == row.line && !row.cell(merge.column).is_empty() {
                open.insert(merge.column, (merge.last_line, row.cell(merge.column)));
            }
        }
    }
    Ok(filled)
}

/// An exponent keeps the point from being taken for a separator of thousands.
fn shown(number: f64, style: Style, is_1904: bool) -> String {
    let seconds = (number * SECONDS_A_DAY).round();
    let (days, second) = (seconds.div_euclid(SECONDS_A_DAY), seconds.rem_euclid(SECONDS_A_DAY));
    let clock = || {
        let second = second as u32;
        format!("{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60)
    };
    match style {
        Style::Percent => format!("{number}e2%"),
        Style::PercentSign => format!("{number}e0%"),
        Style::Plain if number.fract() == 0.0 => number.to_string(),
        Style::Plain => format!("{number}e0"),
        Style::Time if days == 0.0 => clock(),
        Style::Date | Style::Time => match serial_day(days, is_1904) {
            Some(day) if second == 0.0 => day.to_string(),
            Some(day) => format!("{day} {}", clock()),
            // No date is this large: a format has been spread over other numbers.
            None => shown(number, Style::Plain, is_1904),
        },
    }
}
