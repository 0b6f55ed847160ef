//! Bindings of the experiments that the first screen does without.

use super::boundary::{scenario_from, to_js};
use crate::error::Result;
use crate::experiment::sweep;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = sweepValues)]
pub fn sweep_values(
    scenario: &JsValue,
    parameter: &str,
    from: f64,
    to: f64,
    count: f64,
) -> Result<JsValue> {
    to_js(&sweep::values(&scenario_from(scenario)?, parameter, [from, to], count as usize)?)
}

#[wasm_bindgen(js_name = sweepPoint)]
pub fn sweep_point(scenario: &JsValue, parameter: &str, value: f64) -> Result<JsValue> {
    to_js(&sweep::point(&scenario_from(scenario)?, parameter, value, Default::default()))
}
