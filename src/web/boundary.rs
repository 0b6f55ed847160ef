//! Values and errors on their way between JavaScript and Rust.

use super::plain;
use crate::error::{Error, Result};
use crate::scenario::Scenario;
use js_sys::Reflect;
use serde::Serialize;
use serde_json::Value;
use wasm_bindgen::prelude::*;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        if error.is_bad_input() {
            Reflect::set(&thrown, &"field".into(), &error.field().unwrap_or_default().into()).ok();
        }
        if let Some(position) = error.position() {
            Reflect::set(&thrown, &"position".into(), &(position as u32).into()).ok();
        }
        thrown.into()
    }
}

/// Plain objects and arrays, with null for what is missing. NaN stays NaN.
pub fn to_js(value: &impl Serialize) -> Result<JsValue> {
    value
        .serialize(&serde_wasm_bindgen::Serializer::json_compatible())
        .map_err(|error| Error::computation(error.to_string()))
}

/// Input goes by way of JSON, so that it meets the command line's checks and messages.
pub fn from_js(value: &JsValue) -> Result<Value> {
    plain::read(value)
}

pub fn scenario_from(value: &JsValue) -> Result<Scenario> {
    Scenario::from_value(&from_js(value)?)
}
