//! The npm package's functions: any job by its name, and the two that take more than data.

mod arguments;
mod policy;

use crate::boundary::{Result, Thrown, to_js};
use arguments::{Listeners, arguments, subject};
use entrofolio::unstable::job::{Call, Job};
use js_sys::Function;
use std::ops::ControlFlow::{Break, Continue};
use wasm_bindgen::prelude::*;

/// `operand` is the job's scenario or file.
#[wasm_bindgen]
pub fn run(job: &str, operand: &JsValue, options: &JsValue) -> Result<JsValue> {
    let job = Job::named(job)?;
    let (arguments, listeners) = arguments(job, operand, options)?;
    let mut thrown: Option<Thrown> = None;
    let watcher = &mut |update| match listeners.tell(update) {
        Ok(()) => Continue(()),
        Err(error) => {
            thrown.get_or_insert(error);
            Break(())
        }
    };
    let output = job.run(Call { arguments, watcher, is_for_people: false, strategy: None });
    thrown.map_or_else(|| to_js(&output?.in_memory()?), Err)
}

#[wasm_bindgen(js_name = scoreFunction)]
pub fn score_function(input: &JsValue, function: &Function, options: &JsValue) -> Result<JsValue> {
    let (options, _) = arguments(Job::named("score")?, input, options)?;
    to_js(&policy::score(&subject(input)?.scenario, function, options)?)
}

/// Training in slices, between which JavaScript can do other work.
#[wasm_bindgen]
pub struct Training(entrofolio::unstable::Training);

#[wasm_bindgen]
impl Training {
    /// The options are only checked here.
    #[wasm_bindgen(constructor)]
    pub fn new(input: &JsValue, options: &JsValue) -> Result<Self> {
        Listeners::alone(options)?;
        Ok(Self(entrofolio::unstable::Training::new(&subject(input)?.scenario)?))
    }

    /// Returns whether the run has ended.
    pub fn advance(&mut self) -> bool {
        self.0.advance(u64::MAX)
    }

    pub fn progress(&self) -> Result<JsValue> {
        to_js(&self.0.progress())
    }

    pub fn run(&self) -> Result<JsValue> {
        to_js(&self.0.run())
    }
}
