//! A JavaScript function as a policy.

use super::arguments::shown;
use crate::boundary::{Result, Thrown};
use crate::plain::{get, kind_of};
use entrofolio::unstable::argument::Arguments;
use entrofolio::unstable::{refusal, score_batched};
use entrofolio::{Choice, Scenario, Score};
use js_sys::{Array, Function, Object};
use std::cell::OnceCell;
use std::ops::ControlFlow;
use text::{counted, quoted};
use wasm_bindgen::prelude::*;

/// What the function throws is thrown on, and it is not called again. With trading costs, one that has
/// three required parameters is given `held` too.
pub fn score(scenario: &Scenario, function: &Function, options: Arguments) -> Result<Score> {
    let (thrown, uses_held) = (OnceCell::new(), function.length() >= 3 && scenario.has_trading());
    let choose_at = |points: &[[f64; 3]]| {
        let mut choices = Vec::new();
        for point in points {
            let [t, y, held] = point.map(JsValue::from);
            let answer = if uses_held {
                function.call3(&JsValue::UNDEFINED, &t, &y, &held)
            } else {
                function.call2(&JsValue::UNDEFINED, &t, &y)
            };
            let read = answer.map_err(Thrown).and_then(|answer| match scenario.assets() {
                Some(names) => portfolio(&answer, names),
                None => Ok(vec![holding(&answer)?]),
            });
            choices.extend(read.map_err(|error| {
                thrown.get_or_init(|| error);
                refusal("policy", "the function failed.")
            })?);
        }
        Ok(choices)
    };
    let score =
        score_batched(scenario, choose_at, uses_held, options, |_| ControlFlow::Continue(()));
    thrown.into_inner().map_or_else(|| Ok(score?), Err)
}

fn holding(answer: &JsValue) -> Result<Choice> {
    let pair = || {
        let pair = answer.dyn_ref::<Array>().filter(|pair| pair.length() == 2)?;
        Some((pair.get(0).as_f64()?, pair.get(1).as_f64()?).into())
    };
    let choice = answer.as_f64().map(Choice::from).or_else(pair);
    choice.ok_or_else(|| unusable(&shown(answer), "a number, or [holding, spread]"))
}

/// From a list in the assets' order, or an object by name in which an asset that is left out holds 0.
fn portfolio(answer: &JsValue, names: &[String]) -> Result<Vec<Choice>> {
    let wanted = format!(
        "a list of {} in the assets' order, or an object by name",
        counted(names.len(), "number")
    );
    let number = |value: JsValue| {
        value.as_f64().map(Choice::from).ok_or_else(|| unusable(&shown(&value), &wanted))
    };
    let kind = kind_of(answer);
    if kind == "Object" {
        let mut choices = vec![0.0.into(); names.len()];
        for key in
            Object::keys(answer.unchecked_ref::<Object>()).iter().filter_map(|key| key.as_string())
        {
            let asset = names.iter().position(|name| *name == key);
            let asset = asset
                .ok_or_else(|| unusable(&format!("the unknown asset {}", quoted(&key)), &wanted))?;
            choices[asset] = number(get(answer, &key).map_err(Thrown)?)?;
        }
        return Ok(choices);
    }
    match kind.ends_with("Array").then(|| Array::from(answer)) {
        Some(list) if list.length() as usize == names.len() => list.iter().map(number).collect(),
        Some(list) => Err(unusable(&counted(list.length(), "value"), &wanted)),
        None => Err(unusable(&shown(answer), &wanted)),
    }
}

fn unusable(answer: &str, wanted: &str) -> Thrown {
    refusal("policy", &format!("the function returned {answer}. Return {wanted}.")).into()
}
