//! Bindings for the section "Can you beat it?".

use super::boundary::{from_js, scenario_from, to_js};
use crate::error::{Error, Result};
use crate::experiment::{Run, scoring};
use crate::figure::challenge;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Challenge(challenge::Challenge);

#[wasm_bindgen]
impl Challenge {
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &JsValue, runs: Vec<JsValue>) -> Result<Self> {
        let runs = runs.iter().map(|run| Run::from_value(&from_js(run)?));
        challenge::Challenge::new(scenario_from(scenario)?, &runs.collect::<Result<Vec<_>>>()?)
            .map(Self)
    }

    /// `entry` is `{holding, spread, points, reveal}`.
    pub fn attempt(&self, entry: JsValue, table: Option<Vec<u8>>) -> Result<JsValue> {
        let entry = serde_wasm_bindgen::from_value(entry)
            .map_err(|error| Error::computation(error.to_string()))?;
        to_js(&self.0.attempt(&entry, table.as_deref())?)
    }
}

#[wasm_bindgen(js_name = gridCsv)]
pub fn grid_csv(scenario: &JsValue) -> Result<String> {
    Ok(scoring::grid(&scenario_from(scenario)?)?.csv())
}
