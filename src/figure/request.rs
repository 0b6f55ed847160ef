//! What a figure is asked to show.

use super::no_trade::LastRegion;
use super::portfolio::LastOptimum;
use crate::error::Result;
use crate::experiment::{Run, Subject, cramer_rao::LastLimit};
use crate::scenario::Scenario;
use crate::solve::{Equation, Settings, Solved};
use serde_json::Value;

/// Finer than a chart can show, and fast enough to follow a slider.
pub const CHART_TOLERANCE: f64 = 1e-5;

#[derive(Clone, Debug)]
pub struct Request {
    pub scenario: Scenario,
    /// The reader's chosen learner first, then its companions or further seeds.
    pub runs: Vec<Run>,
    /// Earlier runs, kept for comparison.
    pub pinned: Vec<Run>,
    pub options: Value,
    pub last_limit: LastLimit,
    pub last_optimum: LastOptimum,
    pub last_region: LastRegion,
}

impl From<Subject> for Request {
    fn from(subject: Subject) -> Self {
        Self {
            scenario: subject.scenario,
            runs: Vec::from_iter(subject.run),
            pinned: Vec::new(),
            options: Value::Null,
            last_limit: LastLimit::default(),
            last_optimum: LastOptimum::default(),
            last_region: LastRegion::default(),
        }
    }
}

impl Request {
    /// The first run's learned policy, or else the optimal one.
    pub fn subject(&self) -> Subject {
        self.runs.first().map_or_else(|| self.scenario.clone().into(), |run| run.clone().into())
    }

    /// The optimum, good over all of the scenario's view.
    pub fn optimum_in_view(&self) -> Result<Solved> {
        let settings = Settings { tolerance: CHART_TOLERANCE, cover: Some(self.scenario.view()) };
        self.scenario.problem.solve(Equation::Hjb, settings)
    }
}
