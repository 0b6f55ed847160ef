//! What a job gives back. It serialises to what the command prints with `--json`.

use super::evaluate::Evaluation;
use super::reproduce::Ledger;
use super::simulate::{AnyPath, Paths};
use super::sweep::Sweep;
use crate::error::Result;
use crate::experiment::user_policy::{Points, Score};
use crate::experiment::{Run, Solution, sample::PortfolioSample, sample::Sample};
use crate::figure::model::Figure;
use crate::paper::ledger::Row;
use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
#[serde(untagged)]
pub enum Output {
    Solution(Solution),
    Run(Box<Run>),
    Runs(Vec<Run>),
    Samples(Vec<Sample>),
    PortfolioSamples(Vec<PortfolioSample>),
    Evaluation(Evaluation),
    Score(Score),
    Grid(Points),
    /// Drawn as they are taken: see [`Output::in_memory`].
    #[serde(skip)]
    Stream(Box<Paths>),
    Paths(Vec<AnyPath>),
    Sweep(Sweep),
    Figure(Figure),
    Rows(Vec<Row>),
    #[serde(skip)]
    Ledger(Ledger),
    Report(Report),
}

/// A result that brings its own layout for people.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Report {
    pub data: Value,
    #[serde(skip)]
    pub layout: Layout,
}

#[derive(Default)]
pub enum Layout {
    /// The data themselves, indented.
    #[default]
    Json,
    /// Rows of cells, then lines of text.
    Rows(Vec<Vec<String>>, Vec<String>),
    /// A figure's tables and notes, then a closing line or none.
    Findings(Figure, &'static str),
}

impl Output {
    pub(super) fn report(data: impl Serialize, layout: Layout) -> Self {
        Self::Report(Report { data: serde_json::json!(data), layout })
    }

    /// The same result for a caller that cannot stream it.
    pub fn in_memory(self) -> Result<Self> {
        if let Self::Stream(paths) = self { paths.in_memory().map(Self::Paths) } else { Ok(self) }
    }

    /// The notes and warnings that may name a job's options.
    pub(super) fn messages(&mut self) -> Vec<&mut String> {
        match self {
            Self::Solution(Solution { warning, .. })
            | Self::Evaluation(Evaluation { warning, .. })
            | Self::Score(Score { warning, .. }) => warning.iter_mut().collect(),
            Self::Figure(figure) => figure.notes.iter_mut().map(|note| &mut note.text).collect(),
            Self::Report(Report { data, .. }) => {
                let notes = data.get_mut("notes").and_then(Value::as_array_mut).into_iter();
                let texts = notes.flatten().filter_map(|note| match note {
                    Value::String(text) => Some(text),
                    _ => None,
                });
                texts.collect()
            }
            _ => Vec::new(),
        }
    }

    /// What a terminal should show beside the result.
    pub fn warning(&self) -> Option<&str> {
        match self {
            Self::Solution(Solution { warning, .. })
            | Self::Evaluation(Evaluation { warning, .. })
            | Self::Score(Score { warning, .. }) => warning.as_deref(),
            Self::Samples(samples) => samples.iter().find_map(|sample| sample.warning.as_deref()),
            Self::PortfolioSamples(samples) => {
                samples.iter().find_map(|sample| sample.warning.as_deref())
            }
            _ => None,
        }
    }
}
