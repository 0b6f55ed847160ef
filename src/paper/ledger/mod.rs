//! Each number that the paper prints, beside the same number computed now.

#[cfg(test)]
mod tests;

use super::{conditions, out_of_sample, training};
use crate::error::Result;
use crate::scenario::Scenario;
use serde::Serialize;

/// How a verdict is reached, in words.
pub const RULE: &str = "A row agrees if the two numbers are no further apart than the print's rounding: half a unit \
    of its last digit, carried through where a number is derived from printed ones. It agrees within sampling error \
    if the rest of the gap is at most three standard errors of the difference, which combines the error of our \
    estimate with that of the printed one. Otherwise it differs.";
const STANDARD_ERRORS: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Verdict {
    Agrees,
    WithinSamplingError,
    Differs,
}

impl From<Verdict> for &str {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Agrees => "agrees",
            Verdict::WithinSamplingError => "agrees within sampling error",
            Verdict::Differs => "differs",
        }
    }
}

/// Half a unit in the last of this many decimals.
pub fn half_unit(decimals: i32) -> f64 {
    0.5 * 0.1_f64.powi(decimals)
}

/// A printed number and ours.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Pair {
    pub printed: f64,
    pub computed: f64,
    /// Of the computed number, if it is an estimate.
    pub standard_error: Option<f64>,
    /// Of the printed number, if it is an estimate.
    pub printed_standard_error: Option<f64>,
    /// How far apart the print's rounding alone could put the two.
    pub rounding: f64,
}

impl Pair {
    pub fn exact(printed: f64, rounding: f64, computed: f64) -> Self {
        Self { printed, computed, standard_error: None, printed_standard_error: None, rounding }
    }

    /// By [`RULE`].
    pub fn verdict(&self) -> Verdict {
        let unexplained = (self.printed - self.computed).abs() - self.rounding;
        let error =
            self.standard_error.unwrap_or(0.0).hypot(self.printed_standard_error.unwrap_or(0.0));
        if unexplained <= 0.0 {
            Verdict::Agrees
        } else if unexplained <= STANDARD_ERRORS * error {
            Verdict::WithinSamplingError
        } else {
            Verdict::Differs
        }
    }
}

/// The figure and scenario that show a row's number being computed.
#[derive(Clone, Debug, Serialize)]
pub struct Experiment {
    pub figure: &'static str,
    pub scenario: Scenario,
}

#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub id: String,
    pub label: String,
    #[serde(flatten)]
    pub pair: Pair,
    pub verdict: Verdict,
    /// Why the numbers differ; empty if they do not.
    pub note: String,
    pub experiment: Option<Experiment>,
}

impl Experiment {
    /// `why` is kept only if the numbers differ.
    pub fn row(&self, id: String, label: String, pair: Pair, why: &str) -> Row {
        let verdict = pair.verdict();
        let differs = verdict == Verdict::Differs;
        let note = if differs { why.into() } else { String::new() };
        Row { id, label, pair, verdict, note, experiment: differs.then(|| self.clone()) }
    }
}

type Part = fn() -> Result<Vec<Row>>;

/// The quickest first, each with its number of rows.
const PARTS: [(Part, usize); 5] = [
    (conditions::rows::rows, 5),
    (out_of_sample::rows::table_3, 13),
    (out_of_sample::rows::table_4, 12),
    (training::rows::table_2, 17),
    (training::rows::merton_table, 17),
];

/// Tells `on_row` each row as it is ready, how many are done, and how many there will be.
pub fn ledger(on_row: &mut dyn FnMut(&Row, usize, usize)) -> Result<Vec<Row>> {
    let total = PARTS.iter().map(|part| part.1).sum();
    let mut rows = Vec::new();
    for (part, _) in PARTS {
        for row in part()? {
            on_row(&row, rows.len() + 1, total);
            rows.push(row);
        }
    }
    Ok(rows)
}
