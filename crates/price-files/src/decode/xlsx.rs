//! Excel's workbooks since 2007: XML parts in a zip (ECMA-376).

use super::archive::Archive;
use super::damaged;
use super::sheet::{SheetBuilder, Style, Value};
use super::xml::{Node, append, walk};
use crate::error::Result;
use crate::limits::{Budget, MOST_COLUMNS};
use crate::source::Sheet;
use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Read;

const RELATIONS: &str = "_rels/workbook.xml.rels";

/// What the sheets share.
#[derive(Default)]
struct Workbook {
    strings: Vec<Box<str>>,
    styles: Vec<Style>,
    is_1904: bool,
    /// Programs that cannot calculate save 0 for each formula, and ask the spreadsheet to do it.
    awaits_calculation: bool,
    /// Each sheet's name and relation, and whether it is hidden.
    sheets: Vec<(String, String, bool)>,
}

/// What a formula's result of 0 is. It stands in for a result only if all the sheet's results are 0.
#[derive(Clone, Copy, PartialEq)]
enum Zeros {
    Saved,
    Unsaved,
}

/// The saved results of a sheet's formulas.
#[derive(Default)]
struct Results {
    has_zeros: bool,
    has_others: bool,
}

/// Where the workbook's parts lie, if the archive is one.
pub fn folder(archive: &Archive) -> Option<String> {
    archive.paths().find_map(|path| path.strip_suffix(RELATIONS)).map(Into::into)
}

pub fn read(archive: &mut Archive, folder: &str, budget: &mut Budget) -> Result<Vec<Sheet>> {
    let (mut book, mut worksheets) = (Workbook::default(), HashMap::new());
    book.read_index(&mut archive.open(&format!("{folder}workbook.xml"), budget)?, budget)?;
    let relations = relations(&mut archive.open(&format!("{folder}{RELATIONS}"), budget)?, budget)?;
    let mut shared = ["styles", "sharedStrings"].map(|kind| (kind, format!("{folder}{kind}.xml")));
    for [id, kind, target] in relations {
        let path = target.strip_prefix('/').map_or(format!("{folder}{target}"), Into::into);
        if kind.ends_with("/worksheet") {
            worksheets.insert(id, path);
        } else if let Some(part) = shared.iter_mut().find(|part| kind.ends_with(part.0)) {
            part.1 = path;
        }
    }
    let [styles, strings] = shared.map(|(_, path)| {
        archive.paths().any(|own| own.eq_ignore_ascii_case(&path)).then_some(path)
    });
    if let Some(path) = styles {
        book.read_styles(&mut archive.open(&path, budget)?, budget)?;
    }
    if let Some(path) = strings {
        book.read_strings(&mut archive.open(&path, budget)?, budget)?;
    }
    let mut sheets = Vec::new();
    for (name, id, is_hidden) in &book.sheets {
        // A sheet that holds only a chart is no worksheet.
        let Some(path) = worksheets.get(id) else { continue };
        let mut read = |zeros, budget: &mut Budget| -> Result<_> {
            let mut sheet = SheetBuilder::new(name, *is_hidden, book.is_1904, budget)?;
            let results =
                book.read_cells(&mut archive.open(path, budget)?, &mut sheet, zeros, budget)?;
            Ok((sheet.finish(budget)?, results))
        };
        let unspent = *budget;
        let (mut sheet, results) = read(Zeros::Saved, budget)?;
        if book.awaits_calculation && results.has_zeros && !results.has_others {
            *budget = unspent;
            sheet = read(Zeros::Unsaved, budget)?.0;
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn relations(part: &mut dyn Read, budget: &Budget) -> Result<Vec<[String; 3]>> {
    let (mut found, mut allowance) = (Vec::new(), budget.parts);
    walk(part, &mut |node| {
        if let Node::Open("Relationship", tag) = node {
            allowance.spend(1)?;
            found.push(["Id", "Type", "Target"].map(|name| tag.text(name).into()));
        }
        Ok(())
    })?;
    Ok(found)
}

/// The text of a cell or a shared string, which may come in runs.
#[derive(Default)]
struct RichText {
    text: String,
    is_open: bool,
    /// Within a guide to pronunciation.
    is_phonetic: bool,
}

impl RichText {
    fn follow(&mut self, node: &Node) {
        match *node {
            Node::Open("si" | "c", _) => self.text.clear(),
            Node::Open("t" | "v", _) => self.is_open = true,
            Node::Close("t" | "v") => self.is_open = false,
            Node::Open("rPh", _) => self.is_phonetic = true,
            Node::Close("rPh") => self.is_phonetic = false,
            Node::Text(piece) if self.is_open && !self.is_phonetic => append(&mut self.text, piece),
            _ => {}
        }
    }
}

impl Workbook {
    fn read_index(&mut self, part: &mut dyn Read, budget: &Budget) -> Result<()> {
        let mut allowance = budget.parts;
        walk(part, &mut |node| {
            match node {
                Node::Open("workbookPr", tag) => self.is_1904 |= tag.is_true("date1904"),
                Node::Open("calcPr", tag) => {
                    self.awaits_calculation = tag.is_true("fullCalcOnLoad");
                }
                Node::Open("sheet", tag) => {
                    allowance.spend(1)?;
                    let is_hidden = matches!(&*tag.text("state"), "hidden" | "veryHidden");
                    self.sheets.push((
                        unescaped(&tag.text("name")).into(),
                        tag.text("id").into(),
                        is_hidden,
                    ));
                }
                _ => {}
            }
            Ok(())
        })
    }

    fn read_styles(&mut self, part: &mut dyn Read, budget: &mut Budget) -> Result<()> {
        let (mut formats, mut is_for_cells) = (HashMap::new(), false);
        walk(part, &mut |node| {
            if let Node::Open("numFmt" | "xf" | "font" | "fill" | "border" | "dxf", _) = node {
                budget.styles.spend(1)?;
            }
            match node {
                Node::Open("cellXfs", _) => is_for_cells = true,
                Node::Close("cellXfs") => is_for_cells = false,
                Node::Open("numFmt", tag) => {
                    let style = Style::of_format(&tag.text("formatCode"));
                    formats.insert(tag.number("numFmtId").unwrap_or(0), style);
                }
                Node::Open("xf", tag) if is_for_cells => {
                    let id = tag.number("numFmtId").unwrap_or(0);
                    self.styles.push(formats.get(&id).copied().unwrap_or(Style::built_in(id)));
                }
                _ => {}
            }
            Ok(())
        })
    }

    fn read_strings(&mut self, part: &mut dyn Read, budget: &mut Budget) -> Result<()> {
        let mut string = RichText::default();
        walk(part, &mut |node| {
            string.follow(&node);
            if let Node::Close("si") = node {
                budget.strings.spend(1)?;
                budget.text.spend(string.text.len())?;
                self.strings.push(unescaped(&string.text).into());
            }
            Ok(())
        })
    }

    fn read_cells(
        &self,
        part: &mut dyn Read,
        sheet: &mut SheetBuilder,
        zeros: Zeros,
        budget: &mut Budget,
    ) -> Result<Results> {
        let mut results = Results::default();
        let (mut line, mut column, mut content) = (0_usize, 0, RichText::default());
        let (mut kind, mut style, mut is_formula) = (String::new(), Style::Plain, false);
        walk(part, &mut |node| {
            content.follow(&node);
            match node {
                Node::Open("row", tag) => {
                    (line, column) = (tag.number("r").unwrap_or(line.saturating_add(1)), 0);
                }
                Node::Open("c", tag) => {
                    column = column_of(&tag.text("r")).unwrap_or(column);
                    let own = self.styles.get(tag.number("s").unwrap_or(0));
                    (style, is_formula) = (own.copied().unwrap_or_default(), false);
                    kind.replace_range(.., &tag.text("t"));
                }
                Node::Open("f", _) => is_formula = true,
                Node::Close("c") => {
                    let text = unescaped(content.text.trim());
                    let value = match (is_formula, kind.as_str(), &*text) {
                        (true, "" | "n", "") => Value::Unsaved,
                        (true, "" | "n", "0") if zeros == Zeros::Unsaved => Value::Unsaved,
                        _ => self.value(&text, &kind, style)?,
                    };
                    if is_formula && !matches!(value, Value::Unsaved) {
                        results.has_zeros |= text == "0";
                        results.has_others |= text != "0";
                    }
                    sheet.push((line, column), value, budget)?;
                    column += 1;
                }
                Node::Open("mergeCell", tag) => {
                    let span = tag.text("ref");
                    let (first, last) = span.split_once(':').unwrap_or_default();
                    if let Some((place, end)) =
                        line_of(first).zip(column_of(first)).zip(line_of(last))
                    {
                        sheet.merge(place, end, budget)?;
                    }
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(results)
    }

    fn value<'a>(&'a self, text: &'a str, kind: &str, style: Style) -> Result<Value<'a>> {
        Ok(match (kind, text) {
            (_, "") => Value::Text(""),
            ("s", _) => {
                let string = text.parse().ok().and_then(|index: usize| self.strings.get(index));
                Value::Text(string.ok_or_else(damaged)?)
            }
            ("b", _) => Value::Text(if text == "0" { "false" } else { "true" }),
            ("" | "n", _) => text.parse().map_or(Value::Text(text), |x| Value::Number(x, style)),
            _ => Value::Text(text),
        })
    }
}

/// From a reference such as `AB12`.
fn column_of(reference: &str) -> Option<usize> {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase);
    let number = letters
        .fold(0, |sum, letter| (26 * sum + usize::from(letter - b'A') + 1).min(MOST_COLUMNS + 1));
    number.checked_sub(1)
}

fn line_of(reference: &str) -> Option<usize> {
    reference.trim_start_matches(|letter: char| letter.is_ascii_uppercase()).parse().ok()
}

/// A character that XML cannot hold is written by its code, as `_x000D_` (ECMA-376, 22.9.2.19).
fn unescaped(text: &str) -> Cow<'_, str> {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("_x") {
        let code =
            after.get(..5).and_then(|code| u32::from_str_radix(code.strip_suffix('_')?, 16).ok());
        plain += before;
        match code.and_then(char::from_u32) {
            Some(letter) => {
                plain.push(letter);
                rest = &after[5..];
            }
            None => {
                plain += "_x";
                rest = after;
            }
        }
    }
    if plain.is_empty() { text.into() } else { (plain + rest).into() }
}
