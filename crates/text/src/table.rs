//! Delimited text as rows of cells.
//!
//! The `csv` crate is not used: it must be told the separator, keeps the quotes of a cell that
//! follows a space, and lets one stray quote in a title swallow the rest of the file.

use super::number::is_number;
use std::borrow::Cow;

/// In order of preference: a comma or a space may also lie within a number or a date.
pub const SEPARATORS: [&str; 6] = ["\t", ";", "|", ",", "  ", " "];
const SAMPLED_LINES: usize = 200;

/// UTF-8 or UTF-16, or `None` for an older encoding.
pub fn unicode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let zeros = |first| bytes.iter().take(200).skip(first).step_by(2).filter(|b| **b == 0).count();
    let wide = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
        Some(char::decode_utf16(units).map(|found| found.unwrap_or('\u{fffd}')).collect())
    };
    let many = bytes.len().min(200) / 4;
    match bytes {
        [0xff, 0xfe, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] => wide(u16::from_be_bytes),
        _ if zeros(1) > many && zeros(0) < many => wide(u16::from_le_bytes),
        _ if zeros(0) > many && zeros(1) < many => wide(u16::from_be_bytes),
        _ => str::from_utf8(bytes).ok().map(Cow::from),
    }
}

/// Rows of trimmed cells, without the empty rows. The text must be shorter than 4 GB.
#[derive(Default)]
pub struct Table {
    /// What divided the cells: empty in a workbook.
    pub separator: &'static str,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// Each row's line, and where its cells end in `ends`.
    rows: Vec<[u32; 2]>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// The line of the file or the row of the sheet, from 1.
    pub line: usize,
    text: &'a str,
    start: u32,
    ends: &'a [u32],
}

impl<'a> Row<'a> {
    /// The number of cells, up to the last that is filled.
    pub fn width(self) -> usize {
        self.ends.len()
    }

    /// Empty beyond the row's end.
    pub fn cell(self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let start = if column == 0 { self.start } else { self.ends[column - 1] };
        &self.text[start as usize..end as usize]
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        (0..self.width()).map(move |column| self.cell(column))
    }
}

impl Table {
    /// Splits at the first separator that sets numbers apart on about as many lines as any.
    pub fn parse(text: &str) -> Self {
        let lines =
            || text.split('\n').flat_map(|line| line.split('\r')).filter(|line| !line.is_empty());
        let stride = lines().count() / SAMPLED_LINES + 1;
        let scores = SEPARATORS.map(|separator| {
            let divided = |line: &&str| {
                let table = Self::split(line, separator);
                table.rows().any(|row| row.width() > 1 && row.cells().any(is_number))
            };
            lines().step_by(stride).filter(divided).count()
        });
        let best = scores.iter().max().unwrap_or(&0);
        let chosen = scores.iter().position(|score| 2 * score > *best);
        Self::split(text, chosen.map_or(",", |index| SEPARATORS[index]))
    }

    pub fn split(text: &str, separator: &'static str) -> Self {
        let mut table = Self { separator, ..Self::default() };
        let (mut rest, mut line, mut lines_within) = (text.trim_start_matches('\u{feff}'), 1, 0);
        while !rest.is_empty() {
            rest = rest.trim_start_matches(' ');
            if let Some((cell, after)) = quoted_cell(rest, separator) {
                lines_within += cell.matches('\n').count();
                table.push_cell(&on_one_line(&cell.replace("\"\"", "\"")));
                rest = after;
            } else {
                let end = (0..rest.len()).find(|&at| ends_cell(&rest.as_bytes()[at..], separator));
                let (cell, after) = rest.split_at(end.unwrap_or(rest.len()));
                table.push_cell(cell);
                rest = after;
            }
            if let Some(after) = rest.strip_prefix(separator) {
                rest = after;
            } else {
                table.end_row(line);
                line += 1 + std::mem::take(&mut lines_within);
                rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or("");
            }
        }
        table.end_row(line);
        table
    }

    pub fn push_cell(&mut self, cell: &str) {
        self.text.push_str(cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'));
        self.ends.push(self.text.len() as u32);
    }

    /// Makes a row of the cells pushed since the last one, unless all are empty.
    pub fn end_row(&mut self, line: usize) {
        let first = self.rows.last().map_or(0, |row| row[1] as usize);
        while self.ends.len() > first && self.start(self.ends.len() - 1) == self.text.len() as u32 {
            self.ends.pop();
        }
        if self.ends.len() > first {
            self.rows.push([line as u32, self.ends.len() as u32]);
        }
    }

    fn start(&self, cell: usize) -> u32 {
        cell.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        let first = index.checked_sub(1).map_or(0, |before| self.rows[before][1] as usize);
        let [line, end] = self.rows[index].map(|number| number as usize);
        Row { line, text: &self.text, start: self.start(first), ends: &self.ends[first..end] }
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.height()).map(|index| self.row(index))
    }
}

/// A cell's text with a space for each line break.
pub fn on_one_line(cell: &str) -> String {
    cell.replace("\r\n", " ").replace(['\r', '\n'], " ")
}

fn ends_cell(rest: &[u8], separator: &str) -> bool {
    match rest.first() {
        None | Some(b'\n' | b'\r') => true,
        Some(byte) => *byte == separator.as_bytes()[0] && rest.starts_with(separator.as_bytes()),
    }
}

/// What lies between quotes and what follows, if the closing quote ends a cell.
fn quoted_cell<'a>(text: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    let (inside, mut end) = (text.strip_prefix('"')?, 0);
    loop {
        end += inside[end..].find('"')?;
        if !inside[end + 1..].starts_with('"') {
            break;
        }
        end += 2;
    }
    let after = &inside[end + 1..];
    let mut endings = [after, after.trim_start_matches(' ')].into_iter();
    Some((&inside[..end], endings.find(|rest| ends_cell(rest.as_bytes(), separator))?))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(text: &str) -> Vec<(usize, String)> {
        let table = Table::parse(text);
        table.rows().map(|row| (row.line, row.cells().collect::<Vec<_>>().join("/"))).collect()
    }

    #[test]
    fn the_separator_is_found() {
        for text in ["t;y\r\n0;1,5;\r\n", "t\ty\r0\t1,5", "\u{feff}t, y\n0, \"1,5\" \n,,\n"] {
            assert_eq!(cells(text), [(1, "t/y".into()), (2, "0/1,5".into())], "{text:?}");
        }
        assert_eq!(cells(" t    y z\n 0  1.5")[0].1, "t/y z");
    }

    #[test]
    fn a_stray_quote_spoils_nothing_and_lines_are_counted() {
        let found = cells("\"A title\n\n\"a\nb\",\"c\"\"\"\n1,2");
        assert_eq!(found, [(1, "\"A title".into()), (3, "a b/c\"".into()), (5, "1/2".into())]);
    }

    #[test]
    fn utf_16_is_known_with_or_without_its_mark() {
        for text in ["\u{feff}t,é\n1,2", "t,é\n1,2"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<_> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(unicode(&bytes).unwrap(), text);
            }
        }
        assert_eq!(unicode(b"t,\xe9"), None);
    }
}
