//! What a file's bytes hold: text, or the sheets of a workbook.

use crate::error::{Error, Result};
use crate::options::Report;
use std::borrow::Cow;
use text::table::{Table, unicode};

/// How these formats begin.
pub const ZIP: &[u8] = b"PK\x03\x04";
pub const XLS: &[u8] = b"\xd0\xcf\x11\xe0";
/// The headers lie within this many bytes.
pub const OPENING: usize = 4096;

/// What turns a file's bytes into text or cells.
///
/// A program that never names [`Decoder::FULL`] links none of the libraries behind it.
#[derive(Clone, Copy)]
pub struct Decoder(pub(crate) for<'a> fn(&'a [u8], &mut Report) -> Result<Contents<'a>>);

impl Decoder {
    /// Delimited text in UTF-8 or UTF-16. It refuses the files for which [`needs_decoder`] holds.
    pub const TEXT: Self = Self(unicode_text);
    /// Workbooks, archives and legacy encodings too.
    pub const FULL: Self = Self(crate::decode::decode);
}

/// Whether only [`Decoder::FULL`] can read this: a zip, a workbook, or text that is not Unicode.
pub fn needs_decoder(bytes: &[u8]) -> bool {
    plain(bytes).is_none()
}

fn plain(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let is_packed = bytes.starts_with(ZIP) || bytes.starts_with(XLS);
    if is_packed { None } else { unicode(bytes).filter(|text| !is_xml_workbook(text)) }
}

fn unicode_text<'a>(bytes: &'a [u8], _: &mut Report) -> Result<Contents<'a>> {
    refuse_other_formats(bytes)?;
    let message = "Only text in UTF-8 or UTF-16 is read here. Save the table as CSV in UTF-8.";
    check_text(plain(bytes).ok_or(Error::input("", message))?)
}

pub enum Contents<'a> {
    Text(Cow<'a, str>),
    Sheets(Vec<Sheet>),
}

#[derive(Default)]
pub struct Sheet {
    pub name: String,
    pub table: Table,
    pub is_hidden: bool,
    /// Whether its days are counted from 1904, as on an old Mac.
    pub is_1904: bool,
    /// How many formulas have no saved value, and the row of the first.
    pub unsaved_formulas: Option<(usize, usize)>,
}

fn refusal(what: &str) -> Error {
    let remedy = "Give a table of dates and prices, as CSV or an Excel workbook.";
    Error::input("", format!("This is {what}. {remedy}"))
}

pub fn refuse_other_formats(bytes: &[u8]) -> Result<()> {
    match bytes {
        [0x1f, 0x8b, ..] => Err(refusal("a gzip archive, which must be unpacked first")),
        [b'%', b'P', b'D', b'F', ..] => Err(refusal("a PDF document")),
        _ => Ok(()),
    }
}

fn trimmed(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

/// Excel 2003's XML, which is often named `.xls`.
pub fn is_xml_workbook(text: &str) -> bool {
    let opening = || trimmed(text).chars().take(OPENING).collect::<String>();
    trimmed(text).starts_with('<')
        && ["Workbook", "office:spreadsheet"].iter().all(|mark| opening().contains(mark))
}

/// Refuses text that cannot be a table.
pub fn check_text(text: Cow<'_, str>) -> Result<Contents<'_>> {
    let start = trimmed(&text);
    let opens_with = |openings: &[&str]| openings.iter().any(|opening| start.starts_with(opening));
    if start.is_empty() {
        Err(refusal("an empty file"))
    } else if start.bytes().take(OPENING).any(|byte| byte == 0) {
        Err(refusal("not text"))
    } else if opens_with(&["<!", "<?xml", "<html", "<HTML", "<table"]) {
        Err(refusal("a web page, as a failed download may leave"))
    } else if opens_with(&["{", "[{", "[[", "[ ", "[\"", "[\n", "[\r"]) {
        let message = "This is JSON, from which prices are not read. Download them as CSV, which \
                       most providers offer, or save them as a table of dates and prices.";
        Err(Error::input("", message))
    } else {
        Ok(Contents::Text(text))
    }
}
