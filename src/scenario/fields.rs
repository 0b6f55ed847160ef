//! A scenario's JSON, checked field by field against the declarations and completed.

use super::declarations::PARAMETERS;
use super::parameter::{Fallback, Kind, Parameter};
use super::reading::standard_name;
use crate::error::{Error, Result};
use crate::text::{quoted, suggestion};
use serde_json::{Map, Value};

/// The version of the scenario, run and link formats.
pub const VERSION: u64 = 1;

pub fn get<'a>(json: &'a Value, path: &str) -> Option<&'a Value> {
    path.split('.').try_fold(json, |object, key| object.get(key))
}

/// Makes the objects on the way. The top of `json` and all on the way must be objects or null.
pub fn set(json: &mut Value, path: &str, value: Value) {
    *path.split('.').fold(json, |object, key| &mut object[key]) = value;
}

/// NaN if there is no number there.
pub fn number_at(json: &Value, path: &str) -> f64 {
    get(json, path).and_then(Value::as_f64).unwrap_or(f64::NAN)
}

pub fn text_at<'a>(json: &'a Value, path: &str) -> &'a str {
    get(json, path).and_then(Value::as_str).unwrap_or_default()
}

pub fn parameters_of(model: &str) -> impl Iterator<Item = &'static Parameter> {
    PARAMETERS.iter().filter(move |parameter| parameter.applies_to(model))
}

/// `what` is a scenario, a run or a link.
pub fn check_version(version: Option<&Value>, what: &str) -> Result<()> {
    let message = match version.map(Value::as_f64) {
        None => return Ok(()),
        Some(Some(number)) if number == VERSION as f64 => return Ok(()),
        Some(Some(number)) if number > VERSION as f64 => {
            format!(
                "this {what} is from a newer version of Entrofolio (format {number}). Update Entrofolio to open it."
            )
        }
        _ => format!("this is not a known format. Use {VERSION}."),
    };
    Err(Error::input("version", message))
}

/// `given` with every default filled in, and every field of the right kind and range.
pub fn complete(given: &Value) -> Result<Value> {
    check_version(given.get("version"), "scenario")?;
    let mut tidy = Value::Object(Map::new());
    gather(given, "", &mut tidy)?;
    let model = get(&tidy, "market.model")
        .map_or(Ok("paper".into()), |model| PARAMETERS[0].checked(model))?;
    let model = model.as_str().unwrap_or_default();
    let belongs = |path: &str| parameters_of(model).any(|parameter| parameter.path == path);
    for stranger in PARAMETERS.iter().filter(|parameter| !belongs(parameter.path)) {
        // A setting left at its default is harmless: it is what changing a saved file's market leaves.
        let harmless = |value: &Value| {
            stranger.path.starts_with("training.") && is_default(stranger, value, &tidy)
        };
        if get(&tidy, stranger.path).is_some_and(|value| !harmless(value)) {
            let owner = stranger.models.join(" or ");
            let message = format!(
                "this field is not part of the {model} market. Remove it, or set market.model to {owner}."
            );
            return Err(Error::input(stranger.path, message));
        }
    }
    let mut complete = serde_json::json!({ "version": VERSION });
    for parameter in parameters_of(model) {
        let value = match (get(&tidy, parameter.path), parameter.default) {
            (None | Some(Value::Null), Fallback::Absent) => continue,
            (Some(value), _) => value.clone(),
            (None, Fallback::Required(example)) => {
                return Err(Error::input(
                    parameter.path,
                    format!("a custom market needs this field. Add it, for example {example}."),
                ));
            }
            (None, _) => default_of(parameter, &complete),
        };
        set(&mut complete, parameter.path, parameter.checked(&value)?);
    }
    Ok(complete)
}

/// Whether `value` is what the field would be if it were absent from `known`.
pub fn is_default(parameter: &Parameter, value: &Value, known: &Value) -> bool {
    value.is_null() && parameter.kind != Kind::Bound
        || parameter
            .checked(value)
            .is_ok_and(|value| Ok(value) == parameter.checked(&default_of(parameter, known)))
}

fn default_of(parameter: &Parameter, known: &Value) -> Value {
    match (parameter.default, parameter.kind) {
        (Fallback::Number(value), _) => value.into(),
        (Fallback::Derived(from), _) => from(known),
        (Fallback::FirstChoice, Kind::Choice(choices)) => choices[0].0.into(),
        _ => Value::Null,
    }
}

/// Copies the fields under `prefix` into `tidy` by their standard names, refusing unknown ones.
fn gather(given: &Value, prefix: &str, tidy: &mut Value) -> Result<()> {
    let Some(object) = given.as_object() else {
        let what = if prefix.is_empty() { "A scenario" } else { "this field" };
        return Err(Error::input(
            prefix.trim_end_matches('.'),
            format!("{what} must be a JSON object. Write it as {{…}}."),
        ));
    };
    let known = names_under(prefix, &mut PARAMETERS.iter());
    for (key, value) in object {
        let name = key.trim().to_lowercase();
        let path = format!("{prefix}{name}");
        if !known.contains(&name.as_str()) {
            return Err(unknown_field(prefix, key, given["model"].as_str().unwrap_or("paper")));
        }
        if get(tidy, &path).is_some() {
            return Err(Error::input(&path, "this field is given twice. Remove one."));
        }
        if path == "version" {
            check_version(Some(value), "scenario")?;
        } else if PARAMETERS.iter().any(|parameter| parameter.path == path) {
            set(tidy, &path, value.clone());
        } else if !value.is_null() {
            gather(value, &format!("{path}."), tidy)?;
        }
    }
    Ok(())
}

/// The names that may follow `prefix` in the paths of `parameters`.
fn names_under(
    prefix: &str,
    parameters: &mut dyn Iterator<Item = &'static Parameter>,
) -> Vec<&'static str> {
    let mut names = if prefix.is_empty() { vec!["version"] } else { Vec::new() };
    for below in parameters.filter_map(|parameter| parameter.path.strip_prefix(prefix)) {
        let name = below.split_once('.').map_or(below, |(name, _)| name);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn unknown_field(prefix: &str, key: &str, model: &str) -> Error {
    let name = key.trim().to_lowercase();
    let is_named = |parameter: &&Parameter| parameter.path.rsplit('.').next() == Some(&name);
    let remedy = match PARAMETERS.iter().find(is_named) {
        Some(elsewhere) => format!("Did you mean {}?", elsewhere.path),
        None => suggestion(&name, &names_under(prefix, &mut parameters_of(&standard_name(model)))),
    };
    let shown = quoted(key);
    Error::input(
        &format!("{prefix}{}", &shown[1..shown.len() - 1]),
        format!("unknown field. {remedy}"),
    )
}
