//! What a command or figure is about: a scenario's optimal policy, or a run's learned one.

use super::Run;
use crate::error::Result;
use crate::policy::{Policy, PortfolioPolicy};
use crate::scenario::{Scenario, reading};

/// A scenario, standing for its optimal policy, or a run, standing for its learned one.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Subject {
    /// The scenario, or the run's.
    pub scenario: Scenario,
    /// The run, if it is one.
    pub run: Option<Run>,
}

impl Subject {
    /// Reads the contents of a saved scenario, run or fit.
    ///
    /// # Errors
    /// If it is none of these. The error names the field at fault.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Self::from_value(&reading::json(bytes)?)
    }

    /// Reads the JSON of a fit, a run or a scenario, and tells them apart by their fields.
    pub(crate) fn from_value(json: &serde_json::Value) -> Result<Self> {
        if json.get("estimates").is_some() && json.get("scenario").is_some() {
            Ok(Scenario::from_value(&json["scenario"])?.into())
        } else if json.get("scenario").is_some() {
            Ok(Run::from_value(json)?.into())
        } else {
            Ok(Scenario::from_value(json)?.into())
        }
    }

    /// The run's learned policy or the scenario's optimal one, for any number of assets. The optimum is
    /// accurate wherever paths from the start go.
    pub(crate) fn portfolio_policy(&self) -> Result<Box<dyn PortfolioPolicy>> {
        match &self.run {
            Some(run) => Ok(run.portfolio_policy()),
            None => Ok(self.scenario.problem.optimum()?.greedy_portfolio()),
        }
    }

    /// The run's learned policy or the scenario's optimal one. The caller must know that the market has one
    /// stock.
    pub(crate) fn policy(&self) -> Result<Box<dyn Policy>> {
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

impl<T: Clone + Into<Subject>> From<&T> for Subject {
    fn from(borrowed: &T) -> Self {
        borrowed.clone().into()
    }
}
