//! The first screen: describing, editing, linking and opening scenarios.

use crate::boundary::{Result, from_js, to_js};
use crate::worker::{Figures, scenario_from};
use entrofolio::Subject;
use entrofolio::unstable::page::lab;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = labFigures)]
pub fn lab_figures() -> Figures {
    Figures(lab::Figures::of_lab())
}

#[wasm_bindgen]
pub fn describe() -> Result<JsValue> {
    to_js(&lab::describe()?)
}

#[wasm_bindgen]
pub fn complete(scenario: &JsValue) -> Result<JsValue> {
    to_js(&scenario_from(scenario)?)
}

#[wasm_bindgen(js_name = describeConstants)]
pub fn describe_constants(scenario: &JsValue) -> Result<JsValue> {
    to_js(&lab::describe_constants(&scenario_from(scenario)?))
}

#[wasm_bindgen(js_name = fieldText)]
pub fn field_text(scenario: &JsValue, path: &str) -> Result<String> {
    Ok(lab::field_text(&from_js(scenario)?, path))
}

#[wasm_bindgen(js_name = setField)]
pub fn set_field(scenario: &JsValue, path: &str, text: &str) -> Result<JsValue> {
    to_js(&lab::set_field(&scenario_from(scenario)?, path, text)?)
}

#[wasm_bindgen(js_name = setFields)]
pub fn set_fields(scenario: &JsValue, changes: &JsValue) -> Result<JsValue> {
    to_js(&lab::set_fields(&scenario_from(scenario)?, &from_js(changes)?)?)
}

#[wasm_bindgen(js_name = readNumber)]
pub fn read_number(text: &str, whole: bool) -> Result<f64> {
    Ok(lab::read_number(text, whole)?)
}

#[wasm_bindgen(js_name = toLink)]
pub fn to_link(scenario: &JsValue) -> Result<String> {
    Ok(lab::to_link(&scenario_from(scenario)?))
}

#[wasm_bindgen(js_name = fromLink)]
pub fn from_link(fragment: &str) -> Result<JsValue> {
    to_js(&lab::from_link(fragment)?)
}

#[wasm_bindgen(js_name = openFile)]
pub fn open_file(bytes: &[u8]) -> Result<JsValue> {
    to_js(&Subject::read(bytes)?)
}

#[wasm_bindgen(js_name = largestFile)]
pub fn largest_file() -> usize {
    lab::LARGEST_FILE
}

#[wasm_bindgen(js_name = newSeed)]
pub fn new_seed() -> Result<f64> {
    Ok(lab::seed(getrandom::u64().ok())? as f64)
}

#[wasm_bindgen(js_name = stateRange)]
pub fn state_range(scenario: &JsValue) -> Result<JsValue> {
    to_js(&lab::state_range(&scenario_from(scenario)?))
}

#[wasm_bindgen]
pub fn summary(run: &JsValue) -> Result<String> {
    Ok(lab::summary(&from_js(run)?)?)
}
