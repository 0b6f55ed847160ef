//! Short ways to put a figure together.

use super::model::{Axis, Chart, Figure, Mark, Note, ResultTable, Role, Series};
use crate::experiment::Run;
use crate::scenario::Learner;
use text::legible;

pub const TIME: &str = "time t (years)";
pub const FACTOR: &str = "factor y";
pub const HOLDING: &str = "fraction in the stock";
pub const NEEDS_FORMS: &str =
    "This is about the paper's own formulas, which need its market and η ≠ 1.";
pub const NEEDS_ONE_STOCK: &str =
    "This figure is about one stock, and this market has several assets.";
pub const NEEDS_FREE_TRADING: &str = "This figure is about trading for free and at every instant, and these settings have a trading cost.";
pub const NO_FACTOR: &str = "This market has no factor, so nothing depends on y.";

impl Figure {
    pub fn of(charts: impl IntoIterator<Item = Chart>) -> Self {
        Self { charts: charts.into_iter().collect(), ..Self::default() }
    }

    pub fn table(
        mut self,
        title: &str,
        columns: &[&str],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        let columns = columns.iter().map(|&column| column.into()).collect();
        self.tables.push(ResultTable {
            title: title.into(),
            columns,
            rows: rows.into_iter().collect(),
        });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(Note { text: text.into(), warning: false });
        self
    }

    pub fn note_if(self, text: Option<impl Into<String>>) -> Self {
        text.into_iter().fold(self, Self::note)
    }

    pub fn warning_if(mut self, text: Option<impl Into<String>>) -> Self {
        self.notes.extend(text.map(|text| Note { text: text.into(), warning: true }));
        self
    }
}

impl Axis {
    pub fn linear(label: &str) -> Self {
        Self { label: label.into(), log: false, range: None, names: Vec::new() }
    }

    pub fn log(label: &str) -> Self {
        Self { log: true, ..Self::linear(label) }
    }

    pub fn between(self, range: [f64; 2]) -> Self {
        Self { range: Some(range), ..self }
    }
}

impl Chart {
    pub fn new(
        title: impl Into<String>,
        x: Axis,
        y: Axis,
        series: impl IntoIterator<Item = Series>,
    ) -> Self {
        Self { title: title.into(), x, y, series: series.into_iter().collect(), heat: None }
    }
}

impl Series {
    pub fn line(label: impl Into<String>, role: Role, x: Vec<f64>, y: Vec<f64>) -> Self {
        Self { label: label.into(), role, mark: Mark::Line, x, y, band: Vec::new() }
    }

    /// The graph of `function` at `x`.
    pub fn graph(
        label: impl Into<String>,
        role: Role,
        x: &[f64],
        function: &dyn Fn(f64) -> f64,
    ) -> Self {
        Self::line(label, role, x.to_vec(), x.iter().map(|&x| function(x)).collect())
    }

    pub fn drawn(self, mark: Mark) -> Self {
        Self { mark, ..self }
    }

    pub fn banded(self, band: Vec<[f64; 2]>) -> Self {
        Self { band, ..self }
    }
}

/// What a legend calls the run's learner, and its colour.
pub fn legend(run: &Run) -> (&'static str, Role) {
    named(run.scenario.training.learner)
}

/// What readers are told that a learner is called, and its colour. Learners beyond the first three
/// go by their names in files, and share a colour.
pub fn named(learner: Learner) -> (&'static str, Role) {
    const KNOWN: [(Learner, (&str, Role)); 3] = [
        (Learner::Printed, ("paper's algorithm", Role::Printed)),
        (Learner::Repaired, ("our variant", Role::Repaired)),
        (Learner::General, ("any-market learner", Role::General)),
    ];
    let known = KNOWN.iter().find(|(owner, _)| *owner == learner);
    known.map_or((learner.name(), Role::Third), |(_, named)| *named)
}

/// A legend's name for a learner, with "the" if it needs one.
pub fn in_a_sentence(name: &str) -> String {
    format!("{}{name}", if name.starts_with("our ") { "" } else { "the " })
}

/// A number for a table or a sentence, or a dash where there is none.
pub fn cell(value: impl Into<Option<f64>>, digits: usize) -> String {
    value
        .into()
        .filter(|value| value.is_finite())
        .map_or("–".into(), |value| legible(value, digits))
}
