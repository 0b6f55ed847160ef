//! Flattens a scenario's nested JSON into paths such as `market.k2`, and suggests what an unknown key
//! meant.

use super::PARAMETERS;
use super::parameter::{Parameter, parameters_of};
use super::reading::standard_name;
use super::version::check_version;
use crate::error::{Error, Result};
use serde_json::Value;
use text::{lower, quoted, suggestion};

/// Values by the paths of their fields. They are not yet checked.
pub type GivenFields = Vec<(&'static str, Value)>;

/// Lists each field in `json` with its value. It refuses a key that is unknown or repeated.
pub fn gather(json: &Value) -> Result<GivenFields> {
    check_version(json.get("version"), "scenario")?;
    let mut given = GivenFields::new();
    let model = standard_name(json["market"]["model"].as_str().unwrap_or("paper"));
    gather_under("", json, &model, &mut given)?;
    Ok(given)
}

/// Adds the fields of the object at the path `prefix` to `given`, and those of any object within it.
fn gather_under(prefix: &str, json: &Value, model: &str, given: &mut GivenFields) -> Result<()> {
    let Some(object) = json.as_object() else {
        let what = if prefix.is_empty() { "A scenario" } else { "this field" };
        return Err(Error::input(
            prefix.trim_end_matches('.'),
            format!("{what} must be a JSON object. Write it as {{…}}."),
        ));
    };
    let (known, mut seen) = (names_under(prefix, &mut PARAMETERS.iter()), Vec::new());
    for (key, value) in object {
        let name = lower(key.trim());
        let path = format!("{prefix}{name}");
        if !known.contains(&name.as_str()) {
            return Err(unknown_field(prefix, key, model));
        }
        if seen.contains(&name) {
            return Err(Error::input(&path, "this field is given twice. Remove one."));
        }
        seen.push(name);
        if path == "version" {
            check_version(Some(value), "scenario")?;
        } else if let Some(known) = PARAMETERS.iter().find(|known| known.field.path == path) {
            given.push((known.field.path, value.clone()));
        } else if path == "trading" && value.as_object().is_some_and(|terms| terms.is_empty()) {
            // The section asks for trading dates, even if it leaves its fields at their defaults.
            given.push(("trading.cost_bp", 0.into()));
        } else if !value.is_null() {
            gather_under(&format!("{path}."), value, model, given)?;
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
    for below in parameters.filter_map(|parameter| parameter.field.path.strip_prefix(prefix)) {
        let name = below.split_once('.').map_or(below, |(name, _)| name);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// The error for an unknown key, with the field that it most likely meant.
fn unknown_field(prefix: &str, key: &str, model: &str) -> Error {
    let name = lower(key.trim());
    let is_named = |parameter: &&Parameter| last_name(parameter) == name;
    let of_another_market = || PARAMETERS.iter().find(is_named).map(|other| other.field.path);
    let remedy = match meant(key, model).or_else(of_another_market) {
        Some(path) => format!("Did you mean {path}?"),
        None if model == "custom" && prefix == "market." => format!(
            "{} A name for the formulas goes in market.constants.",
            suggestion(&name, &names_under(prefix, &mut parameters_of(model)))
        ),
        None => suggestion(&name, &names_under(prefix, &mut parameters_of(model))),
    };
    let shown = quoted(key);
    Error::input(
        &format!("{prefix}{}", &shown[1..shown.len() - 1]),
        format!("unknown field. {remedy}"),
    )
}

/// The last part of a field's path.
fn last_name(parameter: &Parameter) -> &'static str {
    parameter.field.path.rsplit('.').next().unwrap_or_default()
}

/// The field of this model that `key` stands for: by its key, its symbol, its name or an alias.
pub fn meant(key: &str, model: &str) -> Option<&'static str> {
    let letters = |text: &str| lower(text).replace([' ', '_', '-'], "");
    let wanted = letters(key);
    let tests: [&dyn Fn(&Parameter) -> bool; 3] = [
        &|parameter| letters(last_name(parameter)) == wanted,
        &|parameter| parameter.field.symbol == key.trim(),
        &|Parameter { field, .. }| {
            field.aliases.split(' ').chain([field.name]).any(|name| letters(name) == wanted)
        },
    ];
    let found =
        tests.into_iter().find_map(|test| parameters_of(model).find(|parameter| test(parameter)));
    found.filter(|_| !wanted.is_empty()).map(|parameter| parameter.field.path)
}
