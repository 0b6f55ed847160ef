//! The binding through which the page spreads the seeds of the years figure over its workers.

use super::boundary::{scenario_from, to_js};
use crate::error::Result;
use crate::experiment::years::trials;
use wasm_bindgen::prelude::*;

/// The trials on `count` seeds, the first of which lies `first` after the scenario's own.
#[wasm_bindgen(js_name = yearTrials)]
pub fn year_trials(scenario: &JsValue, first: u32, count: u32) -> Result<JsValue> {
    let offsets: Vec<u64> = (first..).take(count as usize).map(u64::from).collect();
    to_js(&trials(&scenario_from(scenario)?, &offsets, &mut |_| {})?)
}
