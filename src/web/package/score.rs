//! The package's `score`, of formulas, a table or a function.

use super::options::{Options, TABLE, shown, table};
use super::subject;
use crate::api;
use crate::error::{Error, Result};
use crate::experiment::scoring::Score;
use crate::policy::rule::Choice;
use crate::scenario::Scenario;
use crate::web::boundary::to_js;
use js_sys::{Array, Function};
use std::cell::OnceCell;
use wasm_bindgen::prelude::*;

type Thrown<T> = std::result::Result<T, JsValue>;

#[wasm_bindgen]
pub fn score(input: &JsValue, policy: &JsValue) -> Thrown<JsValue> {
    let scenario = subject(input)?.scenario;
    let score = match policy.dyn_ref::<Function>() {
        Some(function) => of_function(&scenario, function)?,
        None => of_text(&scenario, &Options::new(policy, &["holding", "spread", "policy"])?)?,
    };
    Ok(to_js(&score)?)
}

fn of_text(scenario: &Scenario, options: &Options) -> Result<Score> {
    let remedy = "Give { holding } with perhaps a spread, or { policy } with a table, or a \
                  function in place of the options.";
    for name in ["holding", "spread", "policy"] {
        if options.value(name)?.is_some_and(|value| value.is_function()) {
            return Err(Error::input(name, format!("this is a function. {remedy}")));
        }
    }
    let (holding, spread) = (options.text("holding")?, options.text("spread")?);
    match (holding, spread, options.get("policy", TABLE, table)?) {
        (Some(holding), spread, None) => api::score_formula(scenario, &holding, spread.as_deref()),
        (None, None, Some(table)) => api::score_table(scenario, table),
        _ => Err(Error::input("", format!("There must be exactly one policy. {remedy}"))),
    }
}

/// What the function throws is thrown on, and it is not called again.
fn of_function(scenario: &Scenario, function: &Function) -> Thrown<Score> {
    let thrown = OnceCell::new();
    let score = api::score(scenario, |t, y| {
        if thrown.get().is_none() {
            match choose(function, t, y) {
                Ok(choice) => return choice,
                Err(error) => drop(thrown.set(error)),
            }
        }
        f64::NAN.into()
    });
    thrown.into_inner().map_or_else(|| Ok(score?), Err)
}

fn choose(function: &Function, t: f64, y: f64) -> Thrown<Choice> {
    let answer = function.call2(&JsValue::UNDEFINED, &t.into(), &y.into())?;
    let pair = || {
        let pair = answer.dyn_ref::<Array>().filter(|pair| pair.length() == 2)?;
        Some((pair.get(0).as_f64()?, pair.get(1).as_f64()?).into())
    };
    answer.as_f64().map(Choice::from).or_else(pair).ok_or_else(|| {
        let (answer, remedy) = (shown(&answer), "Return a number, or [holding, spread].");
        Error::input("policy", format!("the function returned {answer}. {remedy}")).into()
    })
}
