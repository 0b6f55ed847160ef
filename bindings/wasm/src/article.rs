//! The article below the first screen.

use crate::boundary::{Result, from_js, to_js};
use crate::worker::{Figures, scenario_from};
use entrofolio::unstable::page::{article, lab};
use js_sys::Function;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = allFigures)]
pub fn all_figures() -> Figures {
    Figures(lab::Figures::all())
}

#[wasm_bindgen]
pub fn objection(name: &str, scenario: &JsValue) -> Result<JsValue> {
    to_js(&article::objection(name, &scenario_from(scenario)?))
}

#[wasm_bindgen(js_name = ledgerClaims)]
pub fn ledger_claims(on_claim: &Function) -> Result<JsValue> {
    to_js(&article::ledger_claims(&mut |share, news| {
        if let Ok(news) = to_js(&news) {
            on_claim.call2(&JsValue::NULL, &share.into(), &news).ok();
        }
    })?)
}

#[wasm_bindgen(js_name = ledgerCells)]
pub fn ledger_cells(part: usize) -> Result<JsValue> {
    to_js(&article::ledger_cells(part)?)
}

#[wasm_bindgen]
pub struct Challenge(article::Challenge);

#[wasm_bindgen]
impl Challenge {
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &JsValue, runs: &JsValue) -> Result<Self> {
        Ok(Self(article::Challenge::new(scenario_from(scenario)?, &from_js(runs)?)?))
    }

    pub fn attempt(&self, entry: &JsValue, table: Option<Vec<u8>>) -> Result<JsValue> {
        to_js(&self.0.attempt(from_js(entry)?, table.as_deref())?)
    }
}

#[wasm_bindgen(js_name = gridCsv)]
pub fn grid_csv(scenario: &JsValue) -> Result<String> {
    Ok(article::grid_csv(&scenario_from(scenario)?)?)
}

#[wasm_bindgen(js_name = sweepValues)]
pub fn sweep_values(
    scenario: &JsValue,
    parameter: &str,
    from: f64,
    to: f64,
    count: usize,
) -> Result<JsValue> {
    to_js(&article::sweep_values(&scenario_from(scenario)?, parameter, [from, to], count)?)
}

#[wasm_bindgen(js_name = sweepPoint)]
pub fn sweep_point(scenario: &JsValue, parameter: &str, value: f64) -> Result<JsValue> {
    to_js(&article::sweep_point(&scenario_from(scenario)?, parameter, value))
}

#[wasm_bindgen(js_name = yearTrials)]
pub fn year_trials(scenario: &JsValue, first: u32, count: u32) -> Result<JsValue> {
    to_js(&article::year_trials(&scenario_from(scenario)?, first.into(), count.into())?)
}

#[wasm_bindgen(js_name = equalWeightContests)]
pub fn equal_weight_contests(scenario: &JsValue, part: usize) -> Result<JsValue> {
    to_js(&article::equal_weight_contests(&scenario_from(scenario)?, part)?)
}

/// For the timing runs.
#[wasm_bindgen]
pub fn workload(kind: &str, scenario: &JsValue) -> Result<()> {
    Ok(article::workload(kind, &scenario_from(scenario)?)?)
}
