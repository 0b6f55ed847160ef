//! Finds the table in a file: its sheet, or its separator.

use super::layout::Layout;
use super::limits::{check_bytes, check_size};
use super::long_table::Tickers;
use super::options::{ReadOptions, Report, listed};
use super::source::{Contents, Decoder, Sheet};
use super::{FEWEST_ROWS, across, roles};
use crate::error::{Error, Result};
use text::number::is_number;
use text::table::{SEPARATORS, Table};
use text::{grouped, quoted};

/// Empty rows are kept, up to this many, so that messages name the right row.
const LONGEST_BLANK: usize = 20;

/// The table in a file.
pub fn open(
    bytes: &[u8],
    options: &ReadOptions,
    decoder: Decoder,
    report: &mut Report,
) -> Result<Layout> {
    check_bytes(bytes.len())?;
    let mut layout = match decoder.0(bytes, report)? {
        Contents::Sheets(sheets) => choose_sheet(sheets, options, report)?,
        Contents::Text(text) => in_text(&text, options, report)?,
    };
    layout.choose_table(options.table.as_deref(), report)?;
    if let Some(line) = layout.overlong_row {
        let message = format!(
            "Row {line} has more cells than the header, as if a number held a comma. Put such \
             numbers in quotes, divide the cells by semicolons, or name every column."
        );
        return Err(Error::input("", message));
    }
    layout.choose_dates(options, report)?;
    layout.tickers = Tickers::of_prices(&layout);
    if layout.tickers.is_none() {
        roles::settle(&mut layout);
    }
    Ok(layout)
}

fn in_text(text: &str, options: &ReadOptions, report: &mut Report) -> Result<Layout> {
    let table = Table::parse(text);
    check_size(&table)?;
    let table = match find(table, options) {
        Ok(layout) => return Ok(layout),
        Err(table) => table,
    };
    let others =
        SEPARATORS.into_iter().filter(|other| *other != table.separator && text.contains(other));
    let mut tables = others
        .map(|separator| Table::split(text, separator))
        .filter(|table| check_size(table).is_ok());
    tables.find_map(|table| Layout::find(table, None).ok()).ok_or_else(|| undated(&table, report))
}

fn find(table: Table, options: &ReadOptions) -> std::result::Result<Layout, Table> {
    match Layout::find(table, options.per_year) {
        Ok(layout) => Ok(across::turned(&layout.table, Some(&layout)).unwrap_or(layout)),
        Err(table) => across::turned(&table, None).map_or_else(|| unwrapped(table, options), Ok),
    }
}

/// A spreadsheet that did not know the separator leaves each whole row in one cell.
fn unwrapped(table: Table, options: &ReadOptions) -> std::result::Result<Layout, Table> {
    if table.rows().any(|row| row.width() > 1) {
        return Err(table);
    }
    let (mut text, mut line) = (String::new(), 1);
    for row in table.rows() {
        text += &"\n".repeat(row.line.saturating_sub(line).min(LONGEST_BLANK));
        text += row.cell(0);
        line = row.line;
    }
    let inner = Some(Table::parse(&text)).filter(|inner| check_size(inner).is_ok());
    inner.and_then(|inner| Layout::find(inner, options.per_year).ok()).ok_or(table)
}

fn choose_sheet(sheets: Vec<Sheet>, options: &ReadOptions, report: &mut Report) -> Result<Layout> {
    let is_one_of_several = sheets.len() > 1;
    let mut found = dated_sheets(sheets, options, report)?;
    let names = |is_hidden: bool| -> Vec<_> {
        let sheets = found.iter().filter(|(sheet, _)| sheet.is_hidden == is_hidden);
        sheets.map(|(sheet, _)| sheet.name.clone()).collect()
    };
    let (shown, hidden) = (names(false), names(true));
    let (offered, all) =
        (if shown.is_empty() { &hidden } else { &shown }, [&shown[..], &hidden].concat());
    report.choices.sheets.clone_from(&all);
    let wanted = match (&options.sheet, &offered[..]) {
        (Some(wanted), _) | (None, [wanted]) => wanted.trim(),
        (None, _) => {
            let text = format!("{} sheets hold dated numbers. Which is to be read?", offered.len());
            return Err(report.ask("sheet", text, offered));
        }
    };
    let is_wanted = |(sheet, _): &(Sheet, _)| sheet.name.trim().eq_ignore_ascii_case(wanted);
    let Some(index) = found.iter().position(is_wanted) else {
        let text = format!("No sheet of dated numbers is named {}.", quoted(wanted));
        return Err(report.ask("sheet", text, &all));
    };
    let (sheet, mut layout) = found.swap_remove(index);
    let name = quoted(&sheet.name);
    if sheet.is_hidden {
        report.notes.push(format!("Read the hidden sheet {name} (--sheet)."));
    } else if !hidden.is_empty() {
        let hidden = listed(&hidden);
        report.notes.push(format!("Read the sheet {name}, not the hidden {hidden} (--sheet)."));
    } else if is_one_of_several {
        report.notes.push(format!("Read the sheet {name} (--sheet)."));
    }
    if sheet.is_1904 {
        layout.count_days_from_1904();
    }
    report.unsaved_formulas = unsaved_formulas(&sheet);
    layout.sheet_name = sheet.name;
    Ok(layout)
}

/// At least one sheet, each with its table moved into its layout.
fn dated_sheets(
    sheets: Vec<Sheet>,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Vec<(Sheet, Layout)>> {
    let (mut found, mut largest) = (Vec::new(), Table::default());
    report.unsaved_formulas = sheets.iter().find_map(unsaved_formulas);
    for mut sheet in sheets {
        match find(std::mem::take(&mut sheet.table), options) {
            Ok(layout) => found.push((sheet, layout)),
            Err(table) if table.height() > largest.height() => largest = table,
            Err(_) => {}
        }
    }
    // A sheet of notes may have a date or two.
    if found.iter().any(|(_, layout)| layout.rows.len() >= FEWEST_ROWS) {
        found.retain(|(_, layout)| layout.rows.len() >= FEWEST_ROWS);
    }
    if found.is_empty() { Err(undated(&largest, report)) } else { Ok(found) }
}

fn unsaved_formulas(sheet: &Sheet) -> Option<String> {
    let (count, line) = sheet.unsaved_formulas?;
    Some(format!(
        "In the sheet {}, formulas without a saved value were taken for gaps: {} from row {line} on. \
         To have them calculated, open the workbook in a spreadsheet and save it.",
        quoted(&sheet.name),
        grouped(count as u64)
    ))
}

fn undated(table: &Table, report: &mut Report) -> Error {
    report.lacks_table = true;
    if table.rows().filter(|row| row.cells().any(is_number)).count() < FEWEST_ROWS {
        let message = format!(
            "Found no table of dates and numbers. At least {FEWEST_ROWS} rows are needed, each with a date and a price or a return."
        );
        return Error::input("", message);
    }
    let text = "No column holds dates, such as 2024-01-31. Add one, or say how many rows make a year if they are evenly spaced and oldest first.";
    report.ask("per_year", text.into(), &["252", "365", "52", "12"])
}
