//! Tables whose dates run across, with a row for each series. They are turned, and read as any other.

use super::FEWEST_ROWS;
use super::blocks::is_counted;
use super::calendar::{ORDERS, runs_one_way};
use super::date::{DateFormat, USUAL_YEARS};
use super::layout::Layout;
use super::limits::{MOST_CELLS, MOST_COLUMNS};
use std::cmp::Reverse;
use std::collections::HashSet;
use text::number::is_number;
use text::table::{Row, Table};

/// The dates lie within so many rows of the top.
const OPENING_ROWS: usize = 20;
/// So many cells may come before the first date, however few the dates.
const LABELS: usize = 3;
/// Fewer whole numbers than this may be tickers, though they look like years.
const FEWEST_BARE_DATES: usize = 8;

/// The layout of the turned table, if its dates do run across. `upright` is how it reads as it stands.
pub fn turned(table: &Table, upright: Option<&Layout>) -> Option<Layout> {
    let opening = 0..table.height().saturating_sub(1).min(OPENING_ROWS);
    let counts = opening.map(|at| (at, dates_in(table.row(at))));
    let headers = counts.filter(|(at, count)| *count > 2 * dates_in(table.row(at + 1)));
    let (top, count) = headers.min_by_key(|(_, count)| Reverse(*count))?;
    let has_label = |row: Row| !is_number(row.cell(0)) || row.cell(0).parse::<u64>().is_ok();
    let runs_across = match upright {
        None => count >= FEWEST_ROWS || table.rows().skip(top + 1).all(has_label),
        Some(layout) if is_counted(layout.date_columns[0]) => false,
        // A column of dates that is in no order may be when each fund began.
        Some(layout) => {
            count > layout.rows.len() || (count >= FEWEST_ROWS && !runs_one_way(layout))
        }
    };
    let mut layout = Layout::find(runs_across.then(|| transposed(table, top))??, None).ok()?;
    let title = |row: Row| row.cells().collect::<Vec<_>>().join(" ");
    layout.titles_across = Some(table.rows().take(top).map(title).collect());
    Some(layout)
}

/// How many different dates a row holds, if they are most of it.
fn dates_in(row: Row) -> usize {
    let count = |format: DateFormat| {
        let is_date = |cell: &&str| {
            let stamps = format.read(cell).map(|date| ORDERS.map(|order| date.stamp(order)));
            stamps.iter().flatten().flatten().any(|stamp| USUAL_YEARS.contains(&stamp.year()))
        };
        row.cells().filter(is_date).collect::<HashSet<_>>().len()
    };
    let bare = Some(count(DateFormat::Compact)).filter(|count| *count >= FEWEST_BARE_DATES);
    let count = count(DateFormat::Text).max(bare.unwrap_or(0));
    if row.width() - count <= count.max(LABELS) { count } else { 0 }
}

/// From the row `top` down. A row's line is then the number of the column that it was.
fn transposed(table: &Table, top: usize) -> Option<Table> {
    let (height, width) = (table.height() - top, table.rows().skip(top).map(Row::width).max()?);
    if height > MOST_COLUMNS || height * width > MOST_CELLS {
        return None;
    }
    let mut turned = Table::split("", table.separator);
    let rows = || table.rows().skip(top);
    let is_label = |column: usize| {
        let mut cells = rows().skip(1).map(|row| row.cell(column));
        let head = table.row(top).cell(column);
        [DateFormat::Text, DateFormat::Compact].iter().all(|format| format.read(head).is_none())
            && cells.all(|cell| !is_number(cell))
    };
    // Labels go on top, as headers, from whichever side. One that a row lacks is its first.
    let (labels, others): (Vec<_>, Vec<_>) = (0..width).partition(|x| is_label(*x));
    for &column in labels.iter().chain(&others) {
        let is_named =
            labels.binary_search(&column).is_ok() && !table.row(top).cell(column).is_empty();
        let is_lacking = |row: Row| is_named && row.cell(column).is_empty();
        rows().for_each(|row| turned.push_cell(row.cell(if is_lacking(row) { 0 } else { column })));
        turned.end_row(column + 1);
    }
    Some(turned)
}
