//! What a command or figure is about: a scenario's optimal policy, or a run's learned one.

use super::Run;
use crate::error::Result;
#[cfg(feature = "article")]
use crate::policy::Policy;
use crate::scenario::{Scenario, reading};

#[derive(Clone, Debug, serde::Serialize)]
pub struct Subject {
    pub scenario: Scenario,
    pub run: Option<Run>,
}

impl Subject {
    /// Reads a saved scenario, run or fit.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Self::from_value(&reading::json(bytes)?)
    }

    pub fn from_value(json: &serde_json::Value) -> Result<Self> {
        if json.get("estimates").is_some() && json.get("scenario").is_some() {
            Ok(Scenario::from_value(&json["scenario"])?.into())
        } else if json.get("scenario").is_some() {
            Ok(Run::from_value(json)?.into())
        } else {
            Ok(Scenario::from_value(json)?.into())
        }
    }

    /// The policy, good wherever paths from the start go.
    #[cfg(feature = "article")]
    pub fn policy(&self) -> Result<Box<dyn Policy>> {
        match &self.run {
            Some(run) => Ok(run.policy()),
            None => Ok(Box::new(self.scenario.problem.optimum()?.greedy())),
        }
    }
}

impl From<Scenario> for Subject {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, run: None }
    }
}

impl From<Run> for Subject {
    fn from(run: Run) -> Self {
        Self { scenario: run.scenario.clone(), run: Some(run) }
    }
}
