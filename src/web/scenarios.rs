//! Bindings that describe, edit, link and open scenarios.

use super::boundary::{from_js, scenario_from, to_js};
use crate::error::{Error, Result};
use crate::experiment::Subject;
use crate::scenario::presets::{PRESETS, Preset};
use crate::scenario::{LARGEST_SEED, PARAMETERS, Scenario, parameter::Parameter, reading, typed};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn describe() -> Result<JsValue> {
    let presets: Result<Value> = PRESETS.iter().map(Preset::describe).collect();
    to_js(
        &json!({"parameters": PARAMETERS.iter().map(Parameter::describe).collect::<Value>(), "presets": presets?}),
    )
}

#[wasm_bindgen]
pub fn complete(scenario: &JsValue) -> Result<JsValue> {
    to_js(&scenario_from(scenario)?)
}

#[wasm_bindgen(js_name = describeConstants)]
pub fn describe_constants(scenario: &JsValue) -> Result<JsValue> {
    to_js(&scenario_from(scenario)?.describe_constants())
}

#[wasm_bindgen(js_name = fieldText)]
pub fn field_text(scenario: &JsValue, path: &str) -> Result<String> {
    Ok(typed::field_text(&from_js(scenario)?, path))
}

#[wasm_bindgen(js_name = setField)]
pub fn set_field(scenario: &JsValue, path: &str, text: &str) -> Result<JsValue> {
    to_js(&scenario_from(scenario)?.with(path, text)?)
}

#[wasm_bindgen(js_name = readNumber)]
pub fn read_number(text: &str, whole: bool) -> Result<f64> {
    if whole { typed::count("", text) } else { reading::number("", text) }
}

#[wasm_bindgen(js_name = toLink)]
pub fn to_link(scenario: &JsValue) -> Result<String> {
    Ok(scenario_from(scenario)?.to_link())
}

#[wasm_bindgen(js_name = fromLink)]
pub fn from_link(fragment: &str) -> Result<JsValue> {
    to_js(&Scenario::from_link(fragment)?)
}

#[wasm_bindgen(js_name = openFile)]
pub fn open_file(bytes: &[u8]) -> Result<JsValue> {
    to_js(&Subject::read(bytes)?)
}

#[wasm_bindgen(js_name = largestFile)]
pub fn largest_file() -> usize {
    reading::LARGEST_FILE
}

#[wasm_bindgen(js_name = newSeed)]
pub fn new_seed() -> Result<f64> {
    let bits = getrandom::u64().map_err(|_| {
        Error::computation("This browser gives no random numbers. Type a seed instead.")
    })?;
    Ok((bits & LARGEST_SEED) as f64)
}

#[wasm_bindgen(js_name = stateRange)]
pub fn state_range(scenario: &JsValue) -> Result<JsValue> {
    let scenario = scenario_from(scenario)?;
    let [low, high] = scenario.view();
    to_js(&json!({"low": low, "high": high, "start": scenario.problem.market.start}))
}
