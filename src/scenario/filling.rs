//! Fills a scenario's fields from the values that a user gave, and checks the type and range of each.

use super::names::{GivenFields, meant};
use super::parameter::{FieldKind, key_of};
use super::reading::standard_name;
use super::{PARAMETERS, Scenario, assets};
use crate::error::{Error, Result};
use crate::field::{ANY, Field, FieldVisitor, LARGEST, Names, Range, Slot};
use crate::market::{Model, Paper};
use crate::numerics::formula::check_constant_name;
use serde_json::Value;
use text::{exact, grouped, quoted, suggestion};

const MOST_CONSTANTS: usize = 64;

/// The visitor that does so. It removes each value as it uses it, so any that is left belongs to another
/// market.
struct Filling(GivenFields);

/// Builds a scenario from the given values and the defaults. Its fields are not yet checked against one
/// another.
pub fn fill(given: GivenFields) -> Result<Scenario> {
    let mut scenario = Scenario::blank(Model::Paper(Paper::default()));
    if given.iter().any(|(path, _)| path.starts_with("trading.")) {
        scenario.default_to_trading();
    }
    let mut visitor = Filling(given);
    scenario.declare(&mut visitor)?;
    let model = scenario.problem.market.model.names()[0];
    let Some((path, _)) = visitor.0.into_iter().find(|stranger| !is_harmless(stranger)) else {
        return Ok(scenario);
    };
    let owners = PARAMETERS.iter().filter(|parameter| parameter.field.path == path);
    let owners: Vec<_> = owners.flat_map(|parameter| parameter.models.clone()).collect();
    let remedy = match meant(key_of(path), model).filter(|_| model != "paper") {
        Some(own) => format!("Did you mean {own}?"),
        None if matches!(model, "custom" | "multi-asset")
            && !path.ends_with(".rho")
            && path.starts_with("market.") =>
        {
            format!(
                "Move it into market.constants, or set market.model to {}.",
                owners.join(" or ")
            )
        }
        None => format!("Remove it, or set market.model to {}.", owners.join(" or ")),
    };
    let message = format!("this field is not part of the {model} market. {remedy}");
    Err(Error::input(path, message))
}

/// Whether an unused value can be ignored: it is a training setting at its default, as is left behind when
/// the market of a saved file is changed.
fn is_harmless((path, value): &(&'static str, Value)) -> bool {
    path.starts_with("training.")
        && (value.is_null() || fill(vec![(path, value.clone())]) == fill(GivenFields::new()))
}

impl FieldVisitor for Filling {
    fn visit(&mut self, field: &Field, slot: Slot) -> Result<bool> {
        match (self.0.iter().position(|(path, _)| *path == field.path), field.example) {
            (Some(index), _) => put(field.path, &self.0.remove(index).1, slot).map(|()| true),
            (None, None) => Ok(false),
            (None, Some(example)) => Err(Error::input(
                field.path,
                format!(
                    "a {} market needs this field. Add it, for example {example}.",
                    if field.path == "market.assets" { "multi-asset" } else { "custom" }
                ),
            )),
        }
    }
}

/// Checks `value` against the slot's type and range, and stores it there. `path` is what errors call the
/// field.
pub(super) fn put(path: &str, value: &Value, slot: Slot) -> Result<()> {
    let kind = FieldKind::of(&slot);
    let value = &kind.understand(path, value)?;
    let refused = || refusal(path, value, &kind);
    match slot {
        Slot::Number(place, range) => *place = within(value, range).ok_or_else(refused)?,
        Slot::Count(place, [low, high]) => {
            let number = within(value, Range::Between(low as f64, high as f64));
            *place = number.filter(|number| number.fract() == 0.0).ok_or_else(refused)? as u64;
        }
        Slot::Bound(place, none) if value.is_null() || value == infinity(none) => *place = none,
        Slot::Bound(place, _) => *place = within(value, ANY).ok_or_else(refused)?,
        Slot::Choice(place, choices) => *place = chosen(path, value, choices)?,
        Slot::Formula(place) if value.is_number() => *place = shown(value),
        Slot::Formula(place) => *place = value.as_str().ok_or_else(refused)?.into(),
        Slot::NumberOrFormula(place, range) => {
            let number = || within(value, range).map(exact);
            *place = value.as_str().map(str::to_owned).or_else(number).ok_or_else(refused)?;
        }
        Slot::Constants(place) if value.is_null() => place.clear(),
        Slot::Constants(place) => {
            let named = value.as_object().filter(|named| named.len() <= MOST_CONSTANTS);
            for (name, value) in named.ok_or_else(refused)? {
                check_constant_name(path, name)?;
                let mut number = 0.0;
                put(&format!("{path}.{name}"), value, Slot::Number(&mut number, ANY))?;
                place.push((name.clone(), number));
            }
        }
        Slot::List(places) => {
            let items = value.as_array().filter(|items| items.len() == places.len());
            for (place, item) in places.iter_mut().zip(items.ok_or_else(refused)?) {
                *place = within(&FieldKind::Number(ANY).understand(path, item)?, ANY)
                    .ok_or_else(refused)?;
            }
        }
        Slot::Parameters(place) if value.is_null() => *place = None,
        Slot::Parameters(place) => put(path, value, Slot::List(place.insert([0.0; 6])))?,
        Slot::Interval(place) if value.is_null() => *place = None,
        Slot::Interval(place) => put(path, value, Slot::List(place.insert([0.0; 2])))?,
        Slot::Bounds(place, none) => *place = assets::bounds(path, value, none)?,
        Slot::Correlation(place) => *place = assets::correlation(path, value)?,
        Slot::Assets(place) => {
            let listed = value.as_array().ok_or_else(refused)?.iter().enumerate();
            let asset = |(index, value)| assets::asset(&format!("{path}[{index}]"), value);
            *place = listed.map(asset).collect::<Result<_>>()?;
        }
    }
    Ok(())
}

/// The value as a number, if it is one and lies in the range.
fn within(value: &Value, range: Range) -> Option<f64> {
    let (low, high) = match range {
        Range::Between(low, high) => (low, high),
        Range::Positive => (f64::MIN_POSITIVE, LARGEST),
    };
    value.as_f64().filter(|number| (low..=high).contains(number))
}

/// Infinity with this sign, as JavaScript spells it.
fn infinity(sign: f64) -> &'static str {
    if sign < 0.0 { "-Infinity" } else { "Infinity" }
}

/// The index of the choice that `value` names.
pub(super) fn chosen(path: &str, value: &Value, choices: &[Names]) -> Result<usize> {
    let names: Vec<&str> = choices.iter().map(|[name, _]| *name).collect();
    let text = value.as_str().map_or_else(|| shown(value), str::to_owned);
    let name = standard_name(&text);
    names.iter().position(|known| *known == name).ok_or_else(|| {
        Error::input(
            path,
            format!("{} is not a choice. {}", quoted(&text), suggestion(&name, &names)),
        )
    })
}

/// The error for a value of the wrong type or out of range, which says what is allowed.
fn refusal(path: &str, value: &Value, kind: &FieldKind) -> Error {
    let largest = exact(LARGEST);
    let allowed = match *kind {
        FieldKind::Number(Range::Between(low, high)) => {
            format!("a number from {} to {}", exact(low), exact(high))
        }
        FieldKind::Number(Range::Positive) => format!("a number above 0, up to {largest}"),
        FieldKind::Count([low, high]) => format!("a whole number from {low} to {}", grouped(high)),
        FieldKind::Bound(none) | FieldKind::Bounds(none) => {
            format!("a number within ±{largest}, or null or {} for no bound", infinity(none))
        }
        FieldKind::List(length) => format!("a list of {length} numbers within ±{largest}"),
        FieldKind::NumberOrFormula(Range::Between(low, high)) => {
            format!("a formula in y, or a number from {} to {}", exact(low), exact(high))
        }
        FieldKind::NumberOrFormula(Range::Positive) => "a formula in y, or a number above 0".into(),
        FieldKind::Assets => {
            "a list of objects, each with a name, an excess and a volatility".into()
        }
        FieldKind::Correlation => "a number, or a list of rows".into(),
        FieldKind::Constants => {
            format!(r#"up to {MOST_CONSTANTS} names and numbers, such as {{"kappa": 2}}"#)
        }
        FieldKind::Formula | FieldKind::Choice(_) => "text".into(),
    };
    Error::input(path, format!("{} is not allowed. Use {allowed}.", shown(value)))
}

/// A value as an error message quotes it. It uses no JSON writer, whose table for numbers would add 12 kB
/// to the page.
fn shown(value: &Value) -> String {
    match value {
        Value::String(text) if text.trim_start_matches('-') == "Infinity" => text.clone(),
        Value::String(text) => format!("the text {}", quoted(text)),
        Value::Array(_) => "this list".into(),
        Value::Object(_) => "an object".into(),
        Value::Null => "null".into(),
        Value::Bool(truth) => truth.to_string(),
        Value::Number(number) => number.as_f64().map(exact).unwrap_or_default(),
    }
}
