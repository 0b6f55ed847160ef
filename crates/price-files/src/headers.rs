//! What a table's columns are called, and which of them hold numbers.

use super::blocks::{Block, HEADER_ROWS, has_number, is_counted, is_dated};
use super::date_column::{DateColumn, sample};
use super::profile::Profile;
use super::roles::NoAsset;
use super::values::{are_numbers, is_missing};
use super::vocabulary::{Role, fold, names_date, role, shortened};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use text::number::is_number;
use text::table::{Row, Table};

pub struct Column {
    pub index: usize,
    /// Its cell in the main header.
    pub header: String,
    /// That, with what other rows say of it or what tells it from the other columns.
    pub name: String,
    /// The ticker that another row gives to it, where headers repeat.
    pub group: String,
    /// The words of its name that may describe its values, and not merely name an asset.
    pub description: String,
    pub role: Role,
    pub is_numeric: bool,
    pub is_constant: bool,
    /// Whether it holds the rows' numbers, as pandas writes them.
    pub counts_rows: bool,
    /// These two are set only in a wide table.
    pub profile: Profile,
    pub no_asset: Option<NoAsset>,
}

/// Where the main header is.
#[derive(Clone, Copy)]
pub struct HeaderPlace {
    pub row: usize,
    /// Its count of cells, if it surely names every column.
    pub width: Option<usize>,
}

struct Header<'a> {
    row: usize,
    /// One for each column.
    cells: Vec<&'a str>,
}

impl Header<'_> {
    /// Of two stacked rows, the greater names the fields. The other's tickers may include C or LOW.
    fn likeness_to_fields(&self, columns: &[Column]) -> [usize; 4] {
        let cells = columns.iter().filter(|x| x.is_numeric).map(|x| self.cells[x.index]);
        let names: HashSet<_> = cells.filter(|cell| !cell.is_empty()).collect();
        let is_field = |name: &&&str| role(name) < Role::Unknown || role(name) == Role::Auxiliary;
        let fields = || names.iter().filter(is_field);
        let is_of_tickers = role(self.cells[0]) == Role::Ticker && !columns[0].is_numeric;
        let is_mostly_fields = 2 * fields().count() > names.len();
        let letters = fields().map(|name| name.len()).max().unwrap_or(0);
        let has_small_letters = fields().any(|name| name.contains(char::is_lowercase));
        [usize::from(!is_of_tickers), is_mostly_fields.into(), has_small_letters.into(), letters]
    }
}

pub fn columns(
    table: &Table,
    block: &Block,
    date_columns: &[DateColumn],
) -> (Vec<Column>, Option<HeaderPlace>) {
    let mut columns = unnamed_columns(table, &block.rows, date_columns);
    // A table without a header of its own has that of the one above.
    let [own, any] = [block.heading.start, 0].map(|top| top..block.heading.end);
    let mut headers = headers(table, block, own, date_columns[0], &columns);
    if headers.is_empty() {
        headers = self::headers(table, block, any, date_columns[0], &columns);
    }
    for column in &mut columns {
        column.header = headers.first().map_or("", |header| header.cells[column.index]).into();
        (column.name, column.role) = (column.header.clone(), role(&column.header));
        column.counts_rows = counts_rows(table, &block.rows, column, !headers.is_empty());
        column.is_numeric &= !column.counts_rows;
    }
    if let Some((main, others)) = headers.split_first() {
        if is_wrapped(table, main, &columns, date_columns[0]) {
            unwrap(&mut columns, table, block.heading.start..main.row);
        }
        others.iter().for_each(|other| add_groups(&mut columns, main, other));
    }
    number_the_rest(&mut columns);
    columns.iter_mut().for_each(|column| column.description.clone_from(&column.name));
    let place = headers.first().map(|Header { row, cells }| {
        let last = cells.iter().rposition(|cell| !cell.is_empty());
        let is_whole = cells.iter().any(|cell| names_date(cell));
        HeaderPlace { row: *row, width: last.filter(|_| is_whole).map(|last| last + 1) }
    });
    (columns, place)
}

fn unnamed_columns(table: &Table, rows: &[usize], date_columns: &[DateColumn]) -> Vec<Column> {
    /// A column that is mostly gaps is judged by its first values, wherever they are.
    const TELLING_CELLS: usize = 20;
    // For each column, some of its cells, and how many more with digits are wanted.
    let mut values: Vec<(Vec<&str>, usize)> = Vec::new();
    let mut sampled = sample(rows.len()).peekable();
    for (at, row) in rows.iter().map(|row| table.row(*row)).enumerate() {
        let is_sampled = sampled.next_if_eq(&at).is_some() || at + 1 == rows.len();
        values.resize(values.len().max(row.width()), (Vec::new(), TELLING_CELLS));
        for (cell, (found, wanted)) in row.cells().zip(&mut values) {
            let is_telling = *wanted > 0 && cell.contains(|c: char| c.is_ascii_digit());
            if (is_sampled || is_telling) && !is_missing(cell) {
                found.push(cell);
                *wanted -= usize::from(is_telling);
            }
        }
    }
    let column = |(index, cells): (usize, Vec<&str>)| Column {
        index,
        header: String::new(),
        name: String::new(),
        group: String::new(),
        description: String::new(),
        role: Role::Unknown,
        counts_rows: false,
        profile: Profile::default(),
        no_asset: None,
        is_constant: cells.len() > 3 && cells.iter().all(|cell| *cell == cells[0]),
        is_numeric: !date_columns.iter().any(|date_column| date_column.uses(index))
            && are_numbers(cells.into_iter()),
    };
    values.into_iter().map(|(cells, _)| cells).enumerate().map(column).collect()
}

/// Whole numbers without a name of their own: 0, 1, 2, or in the first column what a filter left.
fn counts_rows(table: &Table, rows: &[usize], column: &Column, has_header: bool) -> bool {
    let count = |row: &usize| table.row(*row).cell(column.index).parse::<i64>().ok();
    let is_next = |pair: &[usize]| Some(count(&pair[0])?.abs_diff(count(&pair[1])?) == 1);
    let is_unnamed = column.name.is_empty() || fold(&column.name).starts_with(" unnamed ");
    let mut seen = HashSet::new();
    match (column.is_numeric, is_unnamed && has_header && column.index == 0) {
        (false, _) => false,
        (true, true) => rows.iter().all(|row| count(row).is_some_and(|own| seen.insert(own))),
        (true, false) => {
            (is_unnamed || column.name == "index")
                && rows.len() > 1
                && rows.windows(2).all(|pair| is_next(pair) == Some(true))
        }
    }
}

/// The rows among `above` that may name the columns, the likeliest first.
fn headers<'a>(
    table: &'a Table,
    block: &Block,
    above: std::ops::Range<usize>,
    date_column: DateColumn,
    columns: &[Column],
) -> Vec<Header<'a>> {
    let is_dated = |at: &usize| is_dated(table.row(*at), date_column);
    let is_data = |at: &usize| {
        let is_own_heading = is_counted(date_column) && block.heading.contains(at);
        is_dated(at) && has_number(table.row(*at), date_column) && !is_own_heading
    };
    let above = above.rev().filter(|at| !is_data(at));
    let above = above.skip_while(|at| is_dated(at) && !is_counted(date_column));
    let may_be_short = date_column.uses(0)
        && block.rows.iter().all(|row| table.row(*row).width() == columns.len());
    let header = |row| Header { row, cells: cells(table.row(row), columns.len(), may_be_short) };
    let mut headers: Vec<_> = above.take(HEADER_ROWS).map(header).collect();
    let numeric = || columns.iter().filter(|column| column.is_numeric).map(|column| column.index);
    // A title has one cell, and names no column of numbers.
    headers.retain(|Header { cells, .. }| {
        numeric().any(|index| !cells[index].is_empty())
            || cells.iter().filter(|cell| !cell.is_empty()).count() > 1
    });
    let corner = (0..columns.len()).find(|index| date_column.uses(*index));
    // Of a row of tickers and a row of fields, one repeats itself.
    let is_stacked = headers.iter().any(|Header { cells, .. }| {
        let filled = || numeric().map(|index| cells[index]).filter(|cell| !cell.is_empty());
        (1..=filled().count() / 2).contains(&filled().collect::<HashSet<_>>().len())
    });
    text::sort_by_key(&mut headers, |header @ Header { row, cells }| {
        let filled = numeric().filter(|index| !cells[*index].is_empty()).count();
        let is_known = numeric().any(|index| role(cells[index]) < Role::Unknown);
        let corner = corner.map_or("", |index| cells[index]);
        // Pairs such as "Level, Price" stand apart from the table, above a blank line.
        let is_apart = table.row(block.rows[0]).line > table.row(*row).line + block.rows[0] - row;
        (
            2 * filled <= numeric().count(),
            is_apart && !corner.is_empty() && !names_date(corner),
            !names_date(corner) && !is_known,
            !is_known,
            Reverse(is_stacked.then(|| header.likeness_to_fields(columns))),
            !corner.is_empty() && !names_date(corner),
        )
    });
    headers
}

fn cells(row: Row<'_>, width: usize, may_be_short: bool) -> Vec<&str> {
    // Some programs write no header above the dates, not even an empty one.
    let is_short = may_be_short && row.width() + 1 == width && row.width() > 1;
    let shift = usize::from(is_short && !row.cell(0).is_empty() && !names_date(row.cell(0)));
    let cell = |index: usize| index.checked_sub(shift).map_or("", |at| shortened(row.cell(at)));
    (0..width).map(cell).collect()
}

/// Whether each name's words are stacked in its own column, as "Real" over "Price".
/// Tickers over or under their fields repeat instead, or leave the fields repeating.
fn is_wrapped(table: &Table, main: &Header, columns: &[Column], date_column: DateColumn) -> bool {
    let numeric = columns.iter().filter(|column| column.is_numeric).count();
    let is_repeated = repeated(columns);
    let repeats = columns.iter().filter(|x| x.is_numeric && is_repeated[x.index]).count();
    let Some(above) = main.row.checked_sub(1).map(|at| table.row(at)) else { return false };
    let mut words: Vec<_> = above.cells().filter(|cell| !cell.is_empty()).collect();
    words.dedup();
    date_column.text(above).is_empty()
        && words.len() > 1
        && numeric > 1
        && 4 * repeats <= 3 * numeric
}

fn unwrap(columns: &mut [Column], table: &Table, above: std::ops::Range<usize>) {
    let is_adjacent = |at: &usize| table.row(*at).line + 1 == table.row(at + 1).line;
    let stack: Vec<_> = above.rev().take(HEADER_ROWS).take_while(is_adjacent).collect();
    for column in columns.iter_mut().filter(|column| column.is_numeric) {
        let cells = stack.iter().map(|at| shortened(table.row(*at).cell(column.index)));
        let mut words: Vec<_> =
            cells.take_while(|cell| !cell.is_empty() && !is_number(cell)).collect();
        if words.is_empty() {
            continue;
        }
        words.reverse();
        column.name = shortened(format!("{} {}", words.join(" "), column.header).trim()).into();
        // "Price" or "Returns" at the end of a long name does not make it the one to read.
        column.role = match (column.role, role(&column.name)) {
            (Role::Close | Role::Adjusted, whole) if whole != Role::Auxiliary => whole,
            (_, whole) => whole.max(Role::Unknown),
        };
    }
}

fn repeated(columns: &[Column]) -> Vec<bool> {
    let mut counts = HashMap::new();
    columns.iter().for_each(|column| *counts.entry(&column.name).or_insert(0) += 1);
    columns.iter().map(|column| counts[&column.name] > 1).collect()
}

/// Adds to repeated names what another header says of them, and to all names if most repeat.
fn add_groups(columns: &mut [Column], main: &Header, other: &Header) {
    let (is_repeated, mut group) = (repeated(columns), "");
    let numeric = || columns.iter().filter(|column| column.is_numeric);
    let repeats = numeric().filter(|column| is_repeated[column.index]).count();
    let is_stacked = 2 * repeats > numeric().count();
    // The main header may be the row of tickers, and this one that of the fields.
    let has_fields = other.cells.iter().any(|cell| role(cell) < Role::Unknown)
        && other.likeness_to_fields(columns) > main.likeness_to_fields(columns);
    for column in columns {
        // A merged cell has its text in its first column.
        group = Some(other.cells[column.index]).filter(|cell| !cell.is_empty()).unwrap_or(group);
        let is_due = is_repeated[column.index] || (is_stacked && column.is_numeric);
        if is_due && !column.name.is_empty() {
            column.name = format!("{} {group}", column.name).trim().into();
            column.group = group.into();
            if has_fields {
                column.role = role(group);
                std::mem::swap(&mut column.header, &mut column.group);
            }
        }
    }
}

fn number_the_rest(columns: &mut [Column]) {
    let is_repeated = repeated(columns);
    for column in columns {
        if column.name.is_empty() || is_repeated[column.index] {
            column.name = format!("{} column {}", column.name, column.index + 1).trim().into();
        }
    }
}
