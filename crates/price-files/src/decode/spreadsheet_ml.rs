//! Excel 2003's workbooks of one XML document.

use super::sheet::{SheetBuilder, Style, Value};
use super::xml::{Attributes, Node, append, walk};
use crate::error::Result;
use crate::limits::Budget;
use crate::source::Sheet;
use std::collections::HashMap;

#[derive(Default)]
struct Parser {
    sheets: Vec<Sheet>,
    sheet: Option<SheetBuilder>,
    is_1904: bool,
    is_hidden: bool,
    styles: HashMap<String, Style>,
    /// The style that is being declared.
    style_id: String,
    /// A cell without a style has its row's, or its column's.
    column_styles: Vec<(usize, Option<Style>)>,
    row_style: Option<Style>,
    line: usize,
    /// The last column that has been taken, from 1.
    column: usize,
    cell: Cell,
    is_in_comment: bool,
    /// The text of the open `Data` or `Visible`.
    text: Option<String>,
}

#[derive(Default)]
struct Cell {
    column: usize,
    style: Style,
    is_number: bool,
    lacks_value: bool,
}

pub fn read(text: &str, budget: &mut Budget) -> Result<Vec<Sheet>> {
    let mut parser = Parser::default();
    walk(&mut text.as_bytes(), &mut |node| match node {
        Node::Open(name, tag) => parser.open(name, &tag, budget),
        Node::Close(name) => parser.close(name, budget),
        Node::Text(piece) => {
            parser.text.iter_mut().for_each(|text| append(text, piece));
            Ok(())
        }
    })?;
    Ok(parser.sheets)
}

impl Parser {
    fn style(&self, tag: &Attributes, name: &str) -> Option<Style> {
        self.styles.get(&*tag.text(name)).copied()
    }

    /// Moves past a cell or a column that may span others, and gives its first column.
    fn advance(&mut self, tag: &Attributes, span: &str) -> usize {
        let first = tag.number("Index").unwrap_or(self.column.saturating_add(1));
        self.column = first.saturating_add(tag.number(span).unwrap_or(0));
        first.saturating_sub(1)
    }

    fn open(&mut self, name: &str, tag: &Attributes, budget: &mut Budget) -> Result<()> {
        match name {
            "Date1904" => self.is_1904 = true,
            "Style" => {
                budget.styles.spend(1)?;
                self.style_id = tag.text("ID").into();
                let inherited = self.style(tag, "Parent").unwrap_or_default();
                self.styles.insert(self.style_id.clone(), inherited);
            }
            "NumberFormat" => {
                // Dates have a type of their own, and formats may be names such as "Fixed".
                let style = match Style::of_format(&tag.text("Format").replace("Percent", "%")) {
                    Style::Date | Style::Time => Style::Plain,
                    style => style,
                };
                self.styles.insert(self.style_id.clone(), style);
            }
            "Worksheet" => {
                let name = tag.text("Name");
                self.sheet = Some(SheetBuilder::new(&name, false, self.is_1904, budget)?);
                (self.line, self.column, self.is_hidden) = (0, 0, false);
                self.column_styles.clear();
            }
            "Column" => {
                budget.styles.spend(1)?;
                let first = self.advance(tag, "Span");
                self.column_styles.push((first, self.style(tag, "StyleID")));
                self.column_styles.push((self.column, None));
            }
            "Row" => {
                self.line = tag.number("Index").unwrap_or(self.line.saturating_add(1));
                (self.column, self.row_style) = (0, self.style(tag, "StyleID"));
            }
            "Cell" => {
                let column = self.advance(tag, "MergeAcross");
                let before = self.column_styles.partition_point(|(first, _)| *first <= column);
                let of_column = self.column_styles[..before].last().and_then(|(_, style)| *style);
                let style = self.style(tag, "StyleID").or(self.row_style).or(of_column);
                let (style, lacks_value) =
                    (style.unwrap_or_default(), !tag.text("Formula").is_empty());
                self.cell = Cell { column, style, is_number: false, lacks_value };
                let last_line = self.line.saturating_add(tag.number("MergeDown").unwrap_or(0));
                if let Some(sheet) = &mut self.sheet {
                    sheet.merge((self.line, column), last_line, budget)?;
                }
            }
            "Comment" => self.is_in_comment = true,
            "Data" | "Visible" if !self.is_in_comment => {
                self.cell.is_number = tag.text("Type") == "Number";
                self.text = Some(String::new());
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, budget: &mut Budget) -> Result<()> {
        let Some(sheet) = &mut self.sheet else { return Ok(()) };
        let place = (self.line, self.cell.column);
        match name {
            "Comment" => self.is_in_comment = false,
            "Visible" => self.is_hidden = self.text.take().is_some_and(|x| x.contains("Hidden")),
            "Data" => {
                let Some(text) = self.text.take() else { return Ok(()) };
                self.cell.lacks_value &= self.cell.is_number && text.is_empty();
                let number = text.trim().parse().ok().filter(|_| self.cell.is_number);
                let value = number.map(|number| Value::Number(number, self.cell.style));
                sheet.push(place, value.unwrap_or(Value::Text(&text)), budget)?;
            }
            "Cell" if self.cell.lacks_value => sheet.push(place, Value::Unsaved, budget)?,
            "Worksheet" => {
                let sheet = self.sheet.take().map(|sheet| sheet.finish(budget)).transpose()?;
                self.sheets.extend(sheet.map(|sheet| Sheet { is_hidden: self.is_hidden, ..sheet }));
            }
            _ => {}
        }
        Ok(())
    }
}
