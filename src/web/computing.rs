//! Bindings that solve, train and make figures.

use super::boundary::{from_js, scenario_from, to_js};
use crate::error::Result;
use crate::experiment::{self, Run, sweep};
use crate::figure::Request;
use crate::scenario::Scenario;
use js_sys::Function;
use wasm_bindgen::prelude::*;

/// Like the command of the same name, these two also take a run, and use its scenario.
#[cfg(not(lab))]
#[wasm_bindgen]
pub fn solve(scenario: &JsValue) -> Result<JsValue> {
    to_js(&experiment::solve(&experiment::Subject::from_value(&from_js(scenario)?)?.scenario)?)
}

#[cfg(not(lab))]
#[wasm_bindgen]
pub fn train(scenario: &JsValue) -> Result<JsValue> {
    to_js(&experiment::train(&experiment::Subject::from_value(&from_js(scenario)?)?.scenario)?)
}

#[wasm_bindgen]
pub struct Trainer(experiment::Trainer);

#[wasm_bindgen]
impl Trainer {
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &JsValue) -> Result<Self> {
        experiment::Trainer::new(&scenario_from(scenario)?).map(Self)
    }

    pub fn advance(&mut self, episodes: f64) -> bool {
        self.0.advance(episodes as u64)
    }

    pub fn extend(&mut self, episodes: f64) -> Result<()> {
        self.0.extend(episodes as u64)
    }

    pub fn progress(&self) -> f64 {
        self.0.progress()
    }

    pub fn episodes(&self) -> f64 {
        self.0.episodes() as f64
    }

    pub fn snapshot(&self) -> Result<JsValue> {
        to_js(&self.0.snapshot())
    }

    pub fn run(&self) -> Result<JsValue> {
        to_js(&self.0.run())
    }
}

#[wasm_bindgen]
pub fn summary(run: &JsValue) -> Result<String> {
    Ok(crate::figure::summary(&Run::from_value(&from_js(run)?)?))
}

/// `request` is `{name, scenario, runs?, pinned?, options?}`.
#[wasm_bindgen]
pub fn figure(request: &JsValue, on_progress: Option<Function>) -> Result<JsValue> {
    let json = from_js(request)?;
    let runs = |key: &str| {
        json[key].as_array().into_iter().flatten().map(Run::from_value).collect::<Result<_>>()
    };
    let scenario = Scenario::from_value(&json["scenario"])?;
    let request = Request {
        scenario,
        runs: runs("runs")?,
        pinned: runs("pinned")?,
        options: json["options"].clone(),
    };
    let mut told = 0.0;
    let mut progress = |share: f64| {
        if let Some(listener) = on_progress.as_ref().filter(|_| share >= told + 0.01) {
            told = share;
            listener.call1(&JsValue::NULL, &share.into()).ok();
        }
    };
    to_js(&crate::paper::figure(
        json["name"].as_str().unwrap_or_default(),
        &request,
        &mut progress,
    )?)
}

#[cfg(not(lab))]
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

#[cfg(not(lab))]
#[wasm_bindgen(js_name = sweepPoint)]
pub fn sweep_point(scenario: &JsValue, parameter: &str, value: f64) -> Result<JsValue> {
    to_js(&sweep::point(&scenario_from(scenario)?, parameter, value, Default::default()))
}

/// For the benchmark.
#[wasm_bindgen]
pub fn workload(kind: &str, scenario: &JsValue) -> Result<()> {
    experiment::workload::workload(kind, &scenario_from(scenario)?)
}
