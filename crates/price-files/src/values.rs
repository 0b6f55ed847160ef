//! A column's numbers, and the decimal mark that they use.

use super::date_column::sample;
use super::options::{Report, rows};
use super::select::Selection;
use crate::error::{Error, Result};
use std::collections::HashSet;
use text::number::{Mark, evident_mark, is_number, parse};
use text::quoted;

/// Without their spaces and punctuation.
const MISSING: [&str; 11] =
    ["", "null", "nan", "nat", "na", "none", "nd", "nil", "missing", "nana", "ka"];
/// What databases of returns write for a gap.
pub const MISSING_CODES: [f64; 4] = [-99.99, -999.0, -999.99, -9999.0];

/// Whether a cell says that there is no value.
pub fn is_missing(cell: &str) -> bool {
    let letters = || cell.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase());
    !cell.starts_with(|c: char| c.is_ascii_digit())
        && (cell.starts_with('#') || MISSING.iter().any(|word| letters().eq(word.chars())))
}

/// Whether a cell has no value, or a code for none.
pub fn is_gap(cell: &str) -> bool {
    let is_code = |mark| parse(cell, mark).is_some_and(|value| MISSING_CODES.contains(&value));
    is_missing(cell) || is_code(Mark::Point) || is_code(Mark::Comma)
}

/// Whether cells hold numbers. A word that recurs among them marks a gap, however often.
pub fn are_numbers<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let distinct: HashSet<_> = cells.collect();
    let numbers = distinct.iter().filter(|cell| is_number(cell)).count();
    2 * numbers > distinct.len()
}

/// The rows that hold a number, each with it.
pub fn numbers(
    selection: &Selection,
    mark: Option<Mark>,
    report: &mut Report,
) -> Result<Vec<(usize, f64)>> {
    let mark = match mark {
        Some(mark) => mark,
        None => find_mark(selection, report)?,
    };
    let row = |index: usize| selection.layout.table.row(index);
    let cell = |index: usize| row(index).cell(selection.column.index);
    let (mut found, mut missing, mut unreadable) = (Vec::new(), Vec::new(), Vec::new());
    for &index in selection.rows.iter() {
        match parse(cell(index), mark) {
            Some(value) if !MISSING_CODES.contains(&value) => found.push((index, value)),
            None if !is_missing(cell(index)) => unreadable.push(index),
            _ => missing.push(index),
        }
    }
    if let Some(&first) = missing.first() {
        report.notes.push(format!(
            "Left out {} with no value, first row {}.",
            rows(missing.len()),
            row(first).line
        ));
    }
    if let Some(&first) = unreadable.first() {
        let (count, line, cell) = (rows(unreadable.len()), row(first).line, quoted(cell(first)));
        let text = format!("{count} whose value is no number, first row {line}: {cell}.");
        let misspelt = unreadable.iter().filter(|index| {
            row(**index).cell(selection.column.index).contains(|c: char| c.is_ascii_digit())
        });
        if 4 * misspelt.count() > found.len() {
            let name = quoted(&selection.column.name);
            return Err(Error::input(
                "",
                format!("{name} has {text} Correct them, or the decimal mark (--decimal)."),
            ));
        }
        report.warnings.push(format!("Left out {text}"));
    }
    Ok(found)
}

/// The column's own cells decide if they can, and then its neighbours'.
fn find_mark(selection: &Selection, report: &mut Report) -> Result<Mark> {
    const CHOICES: [&str; 2] = ["point", "comma"];
    /// A few cells with the other mark are slips, and are left out.
    const SLIPS: usize = 20;
    let Selection { layout, column, rows, .. } = selection;
    let cells = || selection.cells();
    let name = quoted(&column.name);
    match votes(cells()) {
        [0, 0] => {}
        [points, commas] if points > SLIPS * commas => return Ok(Mark::Point),
        [points, commas] if commas > SLIPS * points => return Ok(Mark::Comma),
        _ => {
            let text =
                format!("{name} has both decimal points and decimal commas. Which is meant?");
            return Err(report.ask("decimal", text, &CHOICES));
        }
    }
    let is_open = |cell: &&str| parse(cell, Mark::Point) != parse(cell, Mark::Comma);
    let Some(example) = cells().find(is_open) else { return Ok(Mark::Point) };
    let neighbours = sample(rows.len()).flat_map(|at| {
        let row = layout.table.row(rows[at]);
        let others = (0..row.width()).filter(|index| !layout.date_columns[0].uses(*index));
        others.map(move |index| row.cell(index).trim_end_matches(['K', 'M', 'B']))
    });
    // Where every number has the mark, it changes their scale and not their growth.
    let is_harmless = cells().all(|cell| is_open(&cell) || parse(cell, Mark::Point).is_none());
    let mark = match (votes(neighbours), layout.table.separator) {
        ([(1..), 0], _) => Mark::Point,
        ([0, (1..)], _) => Mark::Comma,
        ([0, 0], ";") if is_harmless && example.contains(',') => Mark::Comma,
        ([0, 0], ",") => Mark::Point,
        _ if is_harmless => Mark::Point,
        _ => {
            let text = format!(
                "In {name}, {} may have a decimal mark or a separator of thousands. Which is the decimal mark?",
                quoted(example)
            );
            return Err(report.ask("decimal", text, &CHOICES));
        }
    };
    let value = parse(example, mark).unwrap_or_default();
    report.notes.push(format!("{} was read as {value} (--decimal).", quoted(example)));
    Ok(mark)
}

fn votes<'a>(cells: impl Iterator<Item = &'a str>) -> [usize; 2] {
    let mut votes = [0, 0];
    cells.filter_map(evident_mark).for_each(|mark| votes[mark as usize] += 1);
    votes
}
