//! The ledger in the terminal.

use super::layout::{Bar, columns};
use crate::error::Result;
use crate::paper::ledger::{RULE, Row, Verdict, ledger};
use crate::text::rounded;

pub fn reproduce() -> Result<Vec<Row>> {
    let bar = Bar::new("Reproducing");
    ledger(&mut |_, done, total| bar.show(done as f64 / total as f64))
}

/// The rows, a count of each verdict, each different note once, and the rule.
pub fn describe_ledger(rows: &[Row]) -> String {
    let mut notes: Vec<&str> = Vec::new();
    let mut lines =
        vec![["quantity", "printed", "computed", "standard error", "verdict"].map(String::from)];
    for row in rows {
        let mut verdict = <&str>::from(row.verdict).to_owned();
        if !row.note.is_empty() {
            let known = notes.iter().position(|&note| note == row.note);
            verdict += &format!(" [{}]", known.unwrap_or(notes.len()) + 1);
            notes.extend(known.is_none().then_some(row.note.as_str()));
        }
        lines.push([
            row.label.clone(),
            rounded(row.pair.printed, 5),
            rounded(row.pair.computed, 5),
            row.pair.standard_error.map(|error| rounded(error, 2)).unwrap_or_default(),
            verdict,
        ]);
    }
    let tally = [Verdict::Agrees, Verdict::WithinSamplingError, Verdict::Differs].map(|verdict| {
        format!(
            "{}: {}",
            <&str>::from(verdict),
            rows.iter().filter(|row| row.verdict == verdict).count()
        )
    });
    let notes: Vec<_> =
        notes.iter().enumerate().map(|(index, note)| format!("[{}] {note}", index + 1)).collect();
    [columns(&lines), tally.join("; "), notes.join("\n"), RULE.into()].join("\n\n")
}
