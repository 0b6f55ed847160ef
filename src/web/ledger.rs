//! Bindings for the ledger.

use super::boundary::to_js;
use crate::error::Result;
use crate::paper::ledger::{self, RULE};
use js_sys::Function;
use wasm_bindgen::prelude::*;

/// Calls `on_row(row, done, total)` as each row is ready, and returns them all.
#[cfg(not(lab))]
#[wasm_bindgen]
pub fn ledger(on_row: Option<Function>) -> Result<JsValue> {
    to_js(&ledger::ledger(&mut |row, done, total| {
        if let (Some(listener), Ok(row)) = (&on_row, to_js(row)) {
            listener
                .call3(&JsValue::NULL, &row, &(done as u32).into(), &(total as u32).into())
                .ok();
        }
    })?)
}

#[wasm_bindgen(js_name = ledgerRule)]
pub fn ledger_rule() -> String {
    RULE.into()
}
