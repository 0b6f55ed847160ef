//! The article's longer work: the ledger, "Can you beat it?", sweeps, and the figures on years of data.

use super::lab::runs;
use crate::api::{figure::ALL, reproduce::folds};
use crate::error::{Error, Result};
use crate::experiment::sample_efficiency::many_assets;
use crate::experiment::{sample_efficiency, sweep, user_policy};
use crate::figure::{challenge, model::Figure};
use crate::paper::ledger::{self, CLAIMS, PARTS, RULE};
use crate::progress::unwatched;
use crate::scenario::Scenario;
use serde::Serialize;
use serde_json::{Value, json};

pub use crate::experiment::workload::workload;

/// The one line that the figure `name` is, if it does not apply to the scenario.
pub fn objection(name: &str, scenario: &Scenario) -> Option<Figure> {
    let listing = ALL.iter().copied().flatten().find(|listing| listing.name == name)?;
    listing.objection(scenario).map(|line| Figure::default().note(line))
}

/// Calls `on_claim(share done, {claim, folds})` as each is judged, and returns `{tally, rule, parts}`.
pub fn ledger_claims(on_claim: &mut dyn FnMut(f64, Value)) -> Result<Value> {
    let mut done = 0.0;
    let claims = ledger::claims(&mut |claim| {
        done += 1.0;
        on_claim(done / CLAIMS.len() as f64, json!({"claim": claim, "folds": folds(claim)}));
    })?;
    Ok(json!({"tally": ledger::tally(&claims), "rule": RULE, "parts": PARTS.len()}))
}

/// One part of the cells, as `{rows, remarks}`.
pub fn ledger_cells(part: usize) -> Result<impl Serialize> {
    ledger::needed(PARTS.get(part))?()
}

pub struct Challenge(challenge::Challenge);

impl Challenge {
    pub fn new(scenario: Scenario, rivals: &Value) -> Result<Self> {
        challenge::Challenge::new(scenario, &runs(rivals)?).map(Self)
    }

    /// `entry` is `{holding, spread, points, reveal}`.
    pub fn attempt(&self, entry: Value, table: Option<&[u8]>) -> Result<impl Serialize + use<>> {
        let entry =
            serde_json::from_value(entry).map_err(|error| Error::computation(error.to_string()))?;
        self.0.attempt(&entry, table)
    }
}

pub fn grid_csv(scenario: &Scenario) -> Result<String> {
    Ok(user_policy::grid(scenario)?.csv())
}

pub fn sweep_values(
    scenario: &Scenario,
    parameter: &str,
    ends: [f64; 2],
    count: usize,
) -> Result<Vec<f64>> {
    sweep::values(scenario, parameter, ends, count)
}

pub fn sweep_point(scenario: &Scenario, parameter: &str, value: f64) -> sweep::Point {
    sweep::point(scenario, parameter, value, Default::default())
}

/// The trials on `count` seeds, the first of which lies `first` after the scenario's own.
pub fn year_trials(scenario: &Scenario, first: u64, count: u64) -> Result<impl Serialize + use<>> {
    sample_efficiency::trials(scenario, &Vec::from_iter(first..first + count), &mut unwatched)
}

/// One part of the figure on equal weights, which has one for each number of assets.
pub fn equal_weight_contests(scenario: &Scenario, part: usize) -> Result<impl Serialize + use<>> {
    let &(assets, seeds) = many_assets::SIZES
        .get(part)
        .ok_or_else(|| Error::computation("The figure has no such part."))?;
    many_assets::contests(assets, scenario.training.seed, seeds)
}
