//! Bindings for the ledger.

use super::boundary::to_js;
use crate::error::Result;
use crate::paper::ledger::{self, CLAIMS, PARTS, RULE, WITH_CELLS};
use js_sys::Function;
use serde_json::json;
use wasm_bindgen::prelude::*;

/// Calls `on_claim(share done, {claim, folds})` as each is judged, and returns `{tally, rule, parts}`.
#[wasm_bindgen(js_name = ledgerClaims)]
pub fn ledger_claims(on_claim: &Function) -> Result<JsValue> {
    let mut done = 0.0;
    let claims = ledger::claims(&mut |claim| {
        done += 1.0;
        if let Ok(news) = to_js(&json!({"claim": claim, "folds": WITH_CELLS.contains(&claim.id)})) {
            on_claim.call2(&JsValue::NULL, &(done / CLAIMS.len() as f64).into(), &news).ok();
        }
    })?;
    to_js(&json!({"tally": ledger::tally(&claims), "rule": RULE, "parts": PARTS.len()}))
}

/// One part of the cells, as `{rows, remarks}`.
#[wasm_bindgen(js_name = ledgerCells)]
pub fn ledger_cells(part: usize) -> Result<JsValue> {
    to_js(&ledger::needed(PARTS.get(part))?()?)
}
