//! Excel's workbooks from 1995 to 2003: BIFF records in a compound file (MS-XLS).

use super::sheet::{SheetBuilder, Style, Value};
use super::{compound, damaged};
use crate::error::Result;
use crate::limits::Budget;
use crate::source::Sheet;
use std::collections::HashMap;

// The kinds of record, by their names in MS-XLS 2.3.
const FORMULA: usize = 0x06;
const EOF: usize = 0x0a;
const DATE_1904: usize = 0x22;
const FILE_PASS: usize = 0x2f;
const CONTINUE: usize = 0x3c;
const BOUND_SHEET: usize = 0x85;
const MUL_RK: usize = 0xbd;
const R_STRING: usize = 0xd6;
const XF: usize = 0xe0;
const MERGE_CELLS: usize = 0xe5;
const SST: usize = 0xfc;
const LABEL_SST: usize = 0xfd;
const NUMBER: usize = 0x203;
const LABEL: usize = 0x204;
const STRING: usize = 0x207;
const RK: usize = 0x27e;
const FORMAT: usize = 0x41e;
const BOF: usize = 0x809;
const CELLS: [usize; 8] = [FORMULA, MERGE_CELLS, MUL_RK, R_STRING, LABEL_SST, NUMBER, LABEL, RK];

pub fn read(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Sheet>> {
    let stream = compound::stream(bytes, &["Workbook", "Book"]).ok_or_else(damaged)?;
    let mut book = Workbook::default();
    book.read_globals(&stream, budget)?;
    let mut sheets = Vec::new();
    for (name, start, is_hidden) in &book.sheets {
        let mut sheet = SheetBuilder::new(name, *is_hidden, book.is_1904, budget)?;
        for record in cell_records(stream.get(*start..).ok_or_else(damaged)?, budget)? {
            book.read_cell(Record::at(record)?, &mut sheet, budget)?;
        }
        sheets.push(sheet.finish(budget)?);
    }
    Ok(sheets)
}

/// Where each of a sheet's cells begins, in reading order.
fn cell_records<'a>(mut rest: &'a [u8], budget: &mut Budget) -> Result<Vec<&'a [u8]>> {
    let (mut cells, mut depth) = (Vec::new(), 0);
    loop {
        let record = Record::at(rest)?;
        // Any number of sheets may claim the same records.
        budget.bytes.spend(rest.len() - record.rest.len())?;
        match record.kind {
            // A chart lies within its sheet, between a beginning and an end of its own.
            BOF => depth += 1,
            EOF if depth <= 1 => break,
            EOF => depth -= 1,
            kind if depth == 1 && CELLS.contains(&kind) => cells.push(rest),
            _ => {}
        }
        rest = record.rest;
    }
    cells.sort_by_key(|cell| Record::at(cell).and_then(|mut record| record.place()).ok());
    Ok(cells)
}

/// The unread part of a record, and the records after it.
#[derive(Clone, Copy)]
struct Record<'a> {
    kind: usize,
    data: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Record<'a> {
    fn at(stream: &'a [u8]) -> Result<Self> {
        let (&[a, b, c, d], body) = stream.split_first_chunk().ok_or_else(damaged)?;
        let [kind, length] = [[a, b], [c, d]].map(|pair| u16::from_le_bytes(pair).into());
        let (data, rest) = body.split_at_checked(length).ok_or_else(damaged)?;
        Ok(Self { kind, data, rest })
    }

    /// A long record goes on in the next.
    fn byte(&mut self) -> Result<u8> {
        while self.data.is_empty() {
            *self = Self::at(self.rest).ok().filter(|x| x.kind == CONTINUE).ok_or_else(damaged)?;
        }
        let byte = self.data[0];
        self.data = &self.data[1..];
        Ok(byte)
    }

    fn bits(&mut self, bytes: usize) -> Result<u64> {
        (0..bytes).try_fold(0, |sum, at| Ok(sum | u64::from(self.byte()?) << (8 * at)))
    }

    fn integer(&mut self, bytes: usize) -> Result<usize> {
        Ok(self.bits(bytes)? as usize)
    }

    fn place(&mut self) -> Result<(usize, usize)> {
        Ok((self.integer(2)? + 1, self.integer(2)?))
    }

    /// A number in 30 bits (MS-XLS 2.5.217).
    fn short_number(&mut self) -> Result<f64> {
        let bits = self.bits(4)?;
        let [is_in_hundredths, is_whole] = [1, 2].map(|flag| bits & flag != 0);
        let number =
            if is_whole { f64::from(bits as i32 >> 2) } else { f64::from_bits(bits >> 2 << 34) };
        Ok(if is_in_hundredths { number / 100.0 } else { number })
    }

    /// Text after a length of so many bytes (MS-XLS 2.5.293). Before 1997 it had no flags.
    fn text(&mut self, length_bytes: usize, has_flags: bool) -> Result<String> {
        const WIDE: u8 = 1;
        const PHONETIC: u8 = 4;
        const RICH: u8 = 8;
        let length = self.integer(length_bytes)?;
        let mut flags =
            if has_flags && (length > 0 || !self.data.is_empty()) { self.byte()? } else { 0 };
        let runs = if flags & RICH != 0 { self.bits(2)? } else { 0 };
        let phonetics = if flags & PHONETIC != 0 { self.bits(4)? } else { 0 };
        let mut units = Vec::new();
        for _ in 0..length {
            if has_flags && self.data.is_empty() {
                flags = self.byte()?;
            }
            units.push(self.bits(if flags & WIDE != 0 { 2 } else { 1 })? as u16);
        }
        (0..4 * runs + phonetics).try_for_each(|_| self.byte().map(drop))?;
        Ok(String::from_utf16_lossy(&units))
    }
}

/// What the sheets share.
#[derive(Default)]
struct Workbook {
    is_since_1997: bool,
    is_1904: bool,
    strings: Vec<Box<str>>,
    formats: HashMap<usize, Style>,
    /// The format of each style.
    styles: Vec<usize>,
    /// Each sheet's name and place in the stream, and whether it is hidden.
    sheets: Vec<(String, usize, bool)>,
}

impl Workbook {
    fn read_globals(&mut self, stream: &[u8], budget: &mut Budget) -> Result<()> {
        const VERSION_1997: usize = 0x600;
        let (mut record, mut sheets) = (Record::at(stream)?, budget.parts);
        while record.kind != EOF {
            match record.kind {
                BOF => self.is_since_1997 = record.integer(2)? >= VERSION_1997,
                FILE_PASS => return Err(damaged()),
                DATE_1904 => self.is_1904 = record.integer(2)? == 1,
                FORMAT => {
                    budget.styles.spend(1)?;
                    let id = record.integer(2)?;
                    let length_bytes = if self.is_since_1997 { 2 } else { 1 };
                    let format = record.text(length_bytes, self.is_since_1997)?;
                    self.formats.insert(id, Style::of_format(&format));
                }
                XF => {
                    budget.styles.spend(1)?;
                    let [_font, format] = [record.integer(2)?, record.integer(2)?];
                    self.styles.push(format);
                }
                BOUND_SHEET => {
                    sheets.spend(1)?;
                    let (start, state, kind) = (record.integer(4)?, record.byte()?, record.byte()?);
                    let name = record.text(1, self.is_since_1997)?;
                    self.sheets.extend((kind == 0).then_some((name, start, state & 3 != 0)));
                }
                SST => self.read_strings(&mut record, budget)?,
                _ => {}
            }
            record = Record::at(record.rest)?;
        }
        Ok(())
    }

    /// Some writers miscount their strings, so all that are there are read.
    fn read_strings(&mut self, record: &mut Record, budget: &mut Budget) -> Result<()> {
        let _counts = record.bits(8)?;
        while !record.data.is_empty() || Record::at(record.rest)?.kind == CONTINUE {
            let Ok(string) = record.text(2, true) else { break };
            budget.strings.spend(1)?;
            budget.text.spend(string.len())?;
            self.strings.push(string.into());
        }
        Ok(())
    }

    fn style(&self, record: &mut Record) -> Result<Style> {
        let format = self.styles.get(record.integer(2)?).copied().unwrap_or(0);
        Ok(self.formats.get(&format).copied().unwrap_or(Style::built_in(format)))
    }

    fn read_cell(
        &self,
        mut record: Record,
        sheet: &mut SheetBuilder,
        budget: &mut Budget,
    ) -> Result<()> {
        /// A style and a short number.
        const RK_BYTES: usize = 6;
        if record.kind == MERGE_CELLS {
            for _ in 0..record.integer(2)? {
                let ((first, last), column) = (record.place()?, record.integer(2)?);
                let _last_column = record.integer(2)?;
                sheet.merge((first, column), last + 1, budget)?;
            }
            return Ok(());
        }
        let (line, column) = record.place()?;
        if let RK | MUL_RK = record.kind {
            for column in column..column + record.data.len() / RK_BYTES {
                let style = self.style(&mut record)?;
                sheet.push((line, column), Value::Number(record.short_number()?, style), budget)?;
            }
            return Ok(());
        }
        let (style, mut text) = (self.style(&mut record)?, String::new());
        let value = match record.kind {
            LABEL_SST => Value::Text(self.strings.get(record.integer(4)?).ok_or_else(damaged)?),
            NUMBER => Value::Number(f64::from_bits(record.bits(8)?), style),
            FORMULA => self.formula(record, style, &mut text)?,
            _ => Value::Text(&record.text(2, self.is_since_1997)?),
        };
        sheet.push((line, column), value, budget)
    }

    /// The saved result (MS-XLS 2.5.133).
    fn formula<'a>(
        &self,
        mut record: Record,
        style: Style,
        text: &'a mut String,
    ) -> Result<Value<'a>> {
        let bits = record.bits(8)?;
        Ok(match bits.to_le_bytes() {
            [0, .., 0xff, 0xff] => {
                // A shared formula's definition may come between the cell and its text.
                let next = Record::at(record.rest)?;
                let mut next = if next.kind == STRING { next } else { Record::at(next.rest)? };
                if next.kind == STRING {
                    *text = next.text(2, self.is_since_1997)?;
                }
                Value::Text(text)
            }
            [3, .., 0xff, 0xff] => Value::Text(""),
            [.., 0xff, 0xff] => Value::Text("#N/A"),
            _ => Value::Number(f64::from_bits(bits), style),
        })
    }
}
