//! Text and progress for people.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const TICKS: u64 = 10_000;

/// A bar on standard error, if that is a terminal. It goes when it is dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(label: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% ({eta} left)");
        let bar = ProgressBar::new(TICKS).with_message(label).with_finish(ProgressFinish::AndClear);
        Self(bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())))
    }

    pub fn show(&self, share: f64) {
        self.0.set_position((share * TICKS as f64) as u64);
    }
}

/// Rows in aligned columns.
pub fn columns<Row: AsRef<[String]>>(rows: &[Row]) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.as_ref().get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.first().map_or(0, |row| row.as_ref().len())).map(width).collect();
    let line = |row: &Row| {
        let cells = row
            .as_ref()
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count()));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Names beside their values.
pub fn facts(facts: &[(&str, String)]) -> String {
    columns(
        &facts.iter().map(|(name, value)| [name.to_string(), value.clone()]).collect::<Vec<_>>(),
    )
}
