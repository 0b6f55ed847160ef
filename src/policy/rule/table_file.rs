//! A policy's table as people save it: any separator, decimal mark, encoding and order of rows.

use super::{Choice, PolicyTable};
use crate::error::{Error, Result};
use text::number::{self, Mark, narrow};
use text::table::{self, Row};
use text::{counted, exact, grouped, lower, quoted};

/// The size limit in bytes, which is about half a million rows.
const LARGEST_TABLE: usize = 30_000_000;
/// A header that is at fault is looked for among this many lines.
const TITLE_LINES: usize = 50;
const COLUMNS: [&str; 4] = ["t", "y", "holding", "spread"];
/// Two coordinates that differ by less than this share of their size count as the same.
const ROUNDING: f64 = 1e-13;

struct TableRow {
    line: usize,
    /// The row's t and y.
    place: [f64; 2],
    choice: Choice,
}

fn refuse(message: String) -> Error {
    Error::input("policy", message)
}

impl PolicyTable {
    /// Reads delimited text with the columns `t`, `y`, `holding` and perhaps `spread`.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        full_grid(with_cells(bytes, entries)?)
    }

    /// Reads delimited text with the columns `t`, `y` and these assets' names, in any order.
    pub fn read_assets(bytes: &[u8], names: &[String]) -> Result<Vec<Self>> {
        with_cells(bytes, |cells| {
            let top = (0..cells.height()).find(|&row| asset_columns(cells.row(row), names).is_ok());
            let fullest = || {
                cells
                    .rows()
                    .take(TITLE_LINES)
                    .min_by_key(|row| missing_columns(*row, names).count())
            };
            let head =
                top.map(|top| cells.row(top)).or_else(fullest).ok_or_else(|| no_header(cells))?;
            let ([t, y], holdings) = asset_columns(head, names)?;
            let of_asset = |at| {
                let columns = |_: usize| Ok([Some(t), Some(y), Some(at), None]);
                full_grid(entries_under(cells, top.unwrap_or_default(), &columns)?)
            };
            holdings.into_iter().map(of_asset).collect()
        })
    }
}

/// Decodes the file, splits it into cells, and returns what `read` makes of them.
fn with_cells<T>(bytes: &[u8], read: impl Fn(&table::Table) -> Result<T>) -> Result<T> {
    if bytes.len() > LARGEST_TABLE {
        let most = LARGEST_TABLE / 1_000_000;
        return Err(refuse(format!("the table is larger than {most} MB. Use a coarser grid.")));
    }
    if let [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] = bytes {
        return Err(refuse("this is a workbook or an archive. Save the table as CSV.".into()));
    }
    // In an older encoding only titles and remarks can differ from ASCII.
    let text = table::unicode(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes));
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    let cells = table::Table::parse(text);
    read(&cells).or_else(|error| match cells.separator {
        // In aligned columns, a minus sign can take one of the two spaces.
        "  " => read(&table::Table::split(text, " ")).map_err(|_| error),
        _ => Err(error),
    })
}

/// Whether a heading is this name, perhaps after the apostrophe that keeps it text in a spreadsheet.
fn is_named(heading: &str, name: &str) -> bool {
    heading == name || heading.strip_prefix('\'') == Some(name)
}

/// The assets that have no column in this header.
fn missing_columns<'a>(head: Row<'a>, names: &'a [String]) -> impl Iterator<Item = &'a String> {
    names.iter().filter(move |name| !head.cells().any(|cell| is_named(cell, name)))
}

/// Finds the columns of t and y in this header, and the column of each asset.
fn asset_columns(head: Row, names: &[String]) -> Result<([usize; 2], Vec<usize>)> {
    let only = |name: &str, is_wanted: &dyn Fn(&str) -> bool| {
        let found: Vec<_> = (0..head.width()).filter(|&at| is_wanted(head.cell(at))).collect();
        let fault = match found[..] {
            [at] => return Ok(at),
            [] => "has no column",
            _ => "has more than one column",
        };
        let remedy = "Name the columns t, y and each asset, once each and in any order.";
        Err(refuse(format!("line {} {fault} {}. {remedy}", head.line, quoted(name))))
    };
    let is_asset = |cell: &str| names.iter().any(|name| is_named(cell, name));
    let [t, y] = [0, 1]
        .map(|axis| only(COLUMNS[axis], &|cell| !is_asset(cell) && column_of(cell) == Some(axis)));
    let assets = names.iter().map(|name| only(name, &|cell| is_named(cell, name)));
    Ok(([t?, y?], assets.collect::<Result<_>>()?))
}

/// Which of `COLUMNS` a heading names. NumPy writes "# t", and people write "t (years)".
fn column_of(heading: &str) -> Option<usize> {
    let plain: String = heading.chars().map(narrow).collect();
    let name = plain.split(['(', '[']).next()?.trim_matches(|sign| "#%*'\" ".contains(sign));
    let name = lower(name);
    match name.as_str() {
        "time" => Some(0),
        "factor" => Some(1),
        name => COLUMNS.iter().position(|column| *column == name || name == format!("{column}s")),
    }
}

/// Where each of `COLUMNS` stands, if this row is the header.
fn header(row: Row) -> Option<[Option<usize>; 4]> {
    // NumPy's "#" is a cell of its own where spaces divide them.
    let skipped = usize::from(row.cell(0) == "#" && row.width() > 1);
    let found =
        [0, 1, 2, 3].map(|wanted| row.cells().position(|cell| column_of(cell) == Some(wanted)));
    found[..3].iter().all(Option::is_some).then(|| found.map(|at| at.map(|at| at - skipped)))
}

/// Finds the header of a table for one stock, and reads the rows below it.
fn entries(cells: &table::Table) -> Result<Vec<TableRow>> {
    let Some((top, _)) = cells.rows().enumerate().find(|(_, row)| header(*row).is_some()) else {
        return Err(no_header(cells));
    };
    entries_under(cells, top, &|width| columns_under(cells.row(top), width, cells.separator))
}

/// Reads the rows below the header, which is row `top`. Given the width of the narrowest row, `columns`
/// says where each of `COLUMNS` stands.
fn entries_under(
    cells: &table::Table,
    top: usize,
    columns: &dyn Fn(usize) -> Result<[Option<usize>; 4]>,
) -> Result<Vec<TableRow>> {
    let (head, below) = (cells.row(top), || cells.rows().skip(top + 1));
    let is_remark = |row: &Row| {
        let has_number = row.cells().any(number::is_number);
        // A spreadsheet's #N/A or #DIV/0! is no comment.
        let is_error = row.cell(0) == "#N/A" || (has_number && row.cell(0).ends_with(['!', '?']));
        (row.cell(0).starts_with('#') && !is_error)
            || (!has_number && (row.width() == 1 || header(*row).is_some()))
    };
    let rows = || below().filter(|row| !is_remark(row));
    let columns = columns(rows().map(Row::width).min().unwrap_or(0))?;
    let used = || rows().flat_map(|row| columns.iter().flatten().map(move |&at| row.cell(at)));
    let mark = used().find_map(number::evident_mark);
    let mark = mark.unwrap_or(if used().any(|cell| cell.contains(',')) {
        Mark::Comma
    } else {
        Mark::Point
    });

    let width = head.width().max(columns.iter().flatten().max().map_or(0, |last| last + 1));
    let entry = |row: Row| {
        if row.width() > width && number::is_number(row.cell(width)) {
            return Err(refuse(format!(
                "line {} has more cells than the header. If commas are its decimal marks, divide \
                 the cells with semicolons.",
                row.line
            )));
        }
        let value = |column: usize| {
            let read = |at: usize| value_in(row, at, head.cell(at), COLUMNS[column], mark);
            columns[column].map(read).transpose()
        };
        let [t, y, holding] = [value(0)?, value(1)?, value(2)?].map(Option::unwrap_or_default);
        Ok(TableRow {
            line: row.line,
            place: [t, y],
            choice: Choice { holding, spread: value(3)? },
        })
    };
    rows().map(entry).collect()
}

/// Where each of `COLUMNS` stands, for rows that are at least `width` cells wide. It refuses a header that
/// names one twice, or seems to misname the spread.
fn columns_under(head: Row, width: usize, separator: &str) -> Result<[Option<usize>; 4]> {
    for (column, name) in COLUMNS.iter().enumerate() {
        if head.cells().filter(|cell| column_of(cell) == Some(column)).count() > 1 {
            return Err(refuse(format!(
                "line {} names the column {name} twice. Keep one.",
                head.line
            )));
        }
    }
    let mut columns = header(head).unwrap_or_default();
    let known = ["std", "sd", "sigma", "scale", "stdev", "deviation", "variance"];
    let is_like_spread = |cell: &&str| {
        let cell = lower(cell);
        known.contains(&cell.as_str()) || strsim::osa_distance(&cell, "spread") == 1
    };
    if let Some(cell) = head.cells().find(is_like_spread).filter(|_| columns[3].is_none()) {
        let problem = format!("the column {} would be ignored.", quoted(cell));
        return Err(refuse(problem + " Call the standard deviation spread, or remove the column."));
    }
    // Printed by pandas or R, the row labels have no heading.
    if separator.starts_with(' ') && width == head.width() + 1 {
        columns = columns.map(|at| at.map(|at| at + 1));
    }
    Ok(columns)
}

/// Reads the number in one cell, as a fraction if the cell or its heading says per cent.
fn value_in(row: Row, at: usize, heading: &str, name: &str, mark: Mark) -> Result<f64> {
    let cell = row.cell(at);
    let is_percent = cell.contains(['%', '％']) || heading.contains("%)") || heading.ends_with('%');
    let problem = match number::parse(cell, mark) {
        Some(value) if name == "spread" && value < 0.0 => format!("is negative: {}", exact(value)),
        Some(value) => return Ok(if is_percent { value / 100.0 } else { value } + 0.0),
        None if cell.is_empty() => "is missing".into(),
        None if number::is_number(cell) => {
            format!("is {}, with another decimal mark than the lines before", quoted(cell))
        }
        None => format!("is {}, which is not a finite number", quoted(cell)),
    };
    Err(refuse(format!("on line {}, {name} {problem}. Correct it there.", row.line)))
}

/// The error for a table in which no line names t, y and holding.
fn no_header(cells: &table::Table) -> Error {
    let named = |row: &Row| row.cells().filter_map(column_of).count();
    let problem = match cells.rows().find(|row| named(row) > 1) {
        None if cells.height() == 0 => "the table is empty".into(),
        None => "no line names the table's columns".into(),
        Some(row) => {
            let lacks = |column: &usize| row.cells().all(|cell| column_of(cell) != Some(*column));
            let name = COLUMNS[(0..3).find(lacks).unwrap_or_default()];
            format!("line {} has no column {name}", row.line)
        }
    };
    refuse(format!("{problem}. Begin with the line t,y,holding or t,y,holding,spread."))
}

/// Sorts the rows into a grid, and refuses a point that is repeated or missing.
fn full_grid(entries: Vec<TableRow>) -> Result<PolicyTable> {
    if entries.is_empty() {
        return Err(refuse("the table has no rows. Give a holding at each t and y.".into()));
    }
    let [times, states] = [0, 1].map(|axis| {
        let mut values: Vec<_> = entries.iter().map(|entry| entry.place[axis]).collect();
        text::sort_by(&mut values, f64::total_cmp);
        values.dedup_by(|next, kept| *next - *kept <= ROUNDING * kept.abs());
        values
    });
    let index = |values: &[f64], value: f64| values.partition_point(|&kept| kept <= value) - 1;
    let cell =
        |[t, y]: [f64; 2]| index(&times, t) as u64 * states.len() as u64 + index(&states, y) as u64;
    let mut placed: Vec<_> = entries.iter().map(|entry| (cell(entry.place), entry)).collect();
    text::sort_by_key(&mut placed, |(cell, _)| *cell);
    let point = |[t, y]: [f64; 2]| format!("t = {}, y = {}", exact(t), exact(y));

    if let Some([(_, first), (_, second)]) = placed.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        let (one, other, point) = (first.line, second.line, point(first.place));
        return Err(refuse(format!(
            "line {other} repeats {point} from line {one}. Keep one of them."
        )));
    }
    let missing = times.len() as u64 * states.len() as u64 - placed.len() as u64;
    if missing > 0 {
        let hole = placed.iter().zip(0..).take_while(|((cell, _), due)| cell == due).count();
        let point = point([times[hole / states.len()], states[hole % states.len()]]);
        let others =
            if missing > 1 { format!(" and {} more", grouped(missing - 1)) } else { String::new() };
        return Err(refuse(format!(
            "the table has a hole: the row for {point} is missing{others}. A full grid pairs each \
             of its {} of t with each of its {} of y.",
            counted(times.len(), "value"),
            states.len()
        )));
    }
    let choices = placed.iter().map(|(_, entry)| entry.choice).collect();
    Ok(PolicyTable::new(times, states, choices))
}
