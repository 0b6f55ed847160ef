//! The first screen: editing and linking scenarios, training, and its figures.

use crate::api::catalogue;
use crate::error::{Error, Result};
use crate::experiment::{Run, cramer_rao::LastLimit};
use crate::figure::model::Figure;
use crate::figure::{self, LastOptimum, LastRegion, Listing, Request, figure_among};
use crate::scenario::{LARGEST_SEED, Scenario, reading, typed};
use serde_json::{Value, json};

pub const LARGEST_FILE: usize = reading::LARGEST_FILE;

/// `{parameters, presets}`
pub fn describe() -> Result<Value> {
    Ok(json!({"parameters": catalogue::parameters(), "presets": catalogue::presets()?}))
}

pub fn scenario(json: &Value) -> Result<Scenario> {
    Scenario::from_value(json)
}

pub fn describe_constants(scenario: &Scenario) -> Value {
    scenario.describe_constants()
}

pub fn field_text(scenario: &Value, path: &str) -> String {
    typed::field_text(scenario, path)
}

pub fn set_field(scenario: &Scenario, path: &str, text: &str) -> Result<Scenario> {
    scenario.with(path, text)
}

/// `changes` is an object of values or texts by the paths of their fields.
pub fn set_fields(scenario: &Scenario, changes: &Value) -> Result<Scenario> {
    let changes = changes.as_object().into_iter().flatten();
    scenario.with_typed(changes.map(|(path, value)| (path.as_str(), value.clone())).collect())
}

pub fn read_number(text: &str, whole: bool) -> Result<f64> {
    if whole { typed::count("", text) } else { reading::number("", text) }
}

pub fn to_link(scenario: &Scenario) -> String {
    scenario.to_link()
}

pub fn from_link(fragment: &str) -> Result<Scenario> {
    Scenario::from_link(fragment)
}

/// A seed from random bits, if the browser gave any.
pub fn seed(bits: Option<u64>) -> Result<u64> {
    let refusal =
        || Error::computation("This browser gives no random numbers. Type a seed instead.");
    Ok(bits.ok_or_else(refusal)? & LARGEST_SEED)
}

/// `{low, high, start, hasFactor}`: the values of the factor that figures show.
pub fn state_range(scenario: &Scenario) -> Value {
    let ([low, high], market) = (scenario.view(), &scenario.problem.market);
    json!({"low": low, "high": high, "start": market.start, "hasFactor": market.has_factor()})
}

pub fn summary(run: &Value) -> Result<String> {
    Ok(figure::summary(&Run::from_value(run)?))
}

pub(super) fn runs(list: &Value) -> Result<Vec<Run>> {
    list.as_array().into_iter().flatten().map(Run::from_value).collect()
}

/// Makes figures. A worker keeps one, which remembers what is costly to redraw during a run.
pub struct Figures {
    makers: &'static [&'static [Listing]],
    last_limit: LastLimit,
    last_optimum: LastOptimum,
    last_region: LastRegion,
}

impl Figures {
    pub fn of_lab() -> Self {
        Self::among(&[figure::LAB])
    }

    pub fn all() -> Self {
        Self::among(crate::api::figure::ALL)
    }

    fn among(makers: &'static [&'static [Listing]]) -> Self {
        let (last_limit, last_optimum, last_region) = Default::default();
        Self { makers, last_limit, last_optimum, last_region }
    }

    /// `request` is `{name, scenario, runs?, pinned?, options?}`.
    pub fn make(&self, request: &Value, on_progress: &mut dyn FnMut(f64)) -> Result<Figure> {
        let name = request["name"].as_str().unwrap_or_default();
        let request = Request {
            scenario: Scenario::from_value(&request["scenario"])?,
            runs: runs(&request["runs"])?,
            pinned: runs(&request["pinned"])?,
            options: request["options"].clone(),
            last_limit: self.last_limit.clone(),
            last_optimum: self.last_optimum.clone(),
            last_region: self.last_region.clone(),
        };
        figure_among(self.makers, name, &request, &mut unstoppable(on_progress))
    }
}

/// The page stops a job by ending its worker.
pub(super) fn unstoppable(listener: &mut dyn FnMut(f64)) -> impl FnMut(f64) -> Result<()> {
    |share| {
        listener(share);
        Ok(())
    }
}
