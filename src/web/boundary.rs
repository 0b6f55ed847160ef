//! Values and errors on their way between JavaScript and Rust.

use crate::error::{Error, Result};
use crate::scenario::{Scenario, reading};
use js_sys::{JSON, Reflect};
use serde::Serialize;
use serde_json::Value;
use wasm_bindgen::prelude::*;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        if error.is_bad_input() {
            Reflect::set(&thrown, &"field".into(), &error.field().unwrap_or_default().into()).ok();
        }
        if let Some(position) = error.position {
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

/// Input goes by way of JSON text, so that it meets the command line's checks and messages.
pub fn from_js(value: &JsValue) -> Result<Value> {
    // JSON would write NaN as null, which means "no bound", and cannot write a BigInt.
    let mut spell_out = |_: js_sys::JsString, value: JsValue| {
        Ok(Some(match value.as_f64() {
            Some(number) if number.is_nan() => "NaN".into(),
            None if value.is_bigint() => {
                i64::try_from(value).map_or("a huge integer".into(), |whole| (whole as f64).into())
            }
            _ => value,
        }))
    };
    let text = JSON::stringify_with_replacer_func(value, &mut spell_out, None)
        .ok()
        .and_then(|text| text.as_string());
    reading::json(
        text.ok_or_else(|| {
            Error::input("", "A scenario must be plain data. Pass an object that JSON can hold.")
        })?
        .as_bytes(),
    )
}

pub fn scenario_from(value: &JsValue) -> Result<Scenario> {
    Scenario::from_value(&from_js(value)?)
}
