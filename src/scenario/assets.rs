//! Reads and writes the JSON of a multi-asset scenario's assets, bounds and correlations.

use super::filling::put;
use crate::error::{Error, Result};
use crate::field::{ANY, AssetFields, Correlation, PerAsset, Range, Slot};
use serde_json::{Value, json};
use text::{exact, float, lower, quoted, suggestion};

const KEYS: [&str; 4] = ["name", "excess", "volatility", "rho"];
const CORRELATIONS: Range = Range::Between(-1.0, 1.0);
const LONGEST_NAME: usize = 200;

/// Reads one entry of `market.assets`. `path` is what errors call it.
pub fn asset(path: &str, value: &Value) -> Result<AssetFields> {
    let example = r#"Write it like {"name": "gold", "excess": 0.015, "volatility": 0.15}."#;
    let given = value
        .as_object()
        .ok_or_else(|| Error::input(path, format!("this must be an object. {example}")))?;
    let (mut asset, mut seen) = (AssetFields::default(), Vec::new());
    for (key, value) in given {
        let key = lower(key.trim());
        let path = format!("{path}.{}", quoted(&key).trim_matches('"'));
        if seen.contains(&key) {
            return Err(Error::input(&path, "this field is given twice. Remove one."));
        }
        let slot = match key.as_str() {
            "name" => Slot::Formula(&mut asset.name),
            "excess" => Slot::NumberOrFormula(&mut asset.excess, ANY),
            "volatility" => Slot::NumberOrFormula(&mut asset.volatility, ANY),
            "rho" => Slot::Number(&mut asset.rho, CORRELATIONS),
            _ => {
                return Err(Error::input(
                    &path,
                    format!("unknown field. {}", suggestion(&key, &KEYS)),
                ));
            }
        };
        put(&path, value, slot)?;
        seen.push(key);
    }
    if let Some(missing) = KEYS[..3].iter().find(|key| !seen.iter().any(|seen| seen == *key)) {
        return Err(Error::input(
            &format!("{path}.{missing}"),
            format!("an asset needs this field. {example}"),
        ));
    }
    if asset.name.chars().count() > LONGEST_NAME {
        let message = format!("this is too long. Use at most {LONGEST_NAME} characters.");
        return Err(Error::input(&format!("{path}.name"), message));
    }
    Ok(AssetFields { name: asset.name.trim().into(), ..asset })
}

/// Reads a bound that is given once for all assets, or as a list. `none` is the infinity that null stands
/// for.
pub fn bounds(path: &str, value: &Value, none: f64) -> Result<PerAsset> {
    let bound = |value| {
        let mut bound = 0.0;
        put(path, value, Slot::Bound(&mut bound, none)).map(|()| bound)
    };
    match value.as_array() {
        Some(values) => values.iter().map(bound).collect::<Result<_>>().map(PerAsset::Listed),
        None => bound(value).map(PerAsset::Common),
    }
}

/// Reads a correlation that is one number for every pair, or a matrix.
pub fn correlation(path: &str, value: &Value) -> Result<Correlation> {
    let number = |value: &Value| {
        let mut number = 0.0;
        // A computed diagonal may be a rounding error above 1.
        let is_one = value.as_f64().is_some_and(|given| (given - 1.0).abs() < 1e-12);
        if is_one {
            Ok(1.0)
        } else {
            put(path, value, Slot::Number(&mut number, CORRELATIONS)).map(|()| number)
        }
    };
    let row = |row: &Value| match row.as_array() {
        Some(entries) => entries.iter().map(number).collect(),
        None => {
            Err(Error::input(path, "each row must be a list. Write it like [[1, 0.3], [0.3, 1]]."))
        }
    };
    match value.as_array() {
        Some(rows) => rows.iter().map(row).collect::<Result<_>>().map(Correlation::Rows),
        None => number(value).map(Correlation::Common),
    }
}

/// A formula's text as JSON: a number if it is just one, and otherwise a string.
pub fn number_or_formula(text: &str) -> Value {
    float(text).map_or(text.into(), Value::from)
}

/// One asset as JSON.
pub fn written(AssetFields { name, excess, volatility, rho }: &AssetFields) -> Value {
    let [excess, volatility] = [excess, volatility].map(|text| number_or_formula(text));
    json!({"name": name, "excess": excess, "volatility": volatility, "rho": rho})
}

/// JSON text of nested fields, without a JSON writer, whose table for numbers would add 12 kB to the page.
pub fn json_text(value: &Value) -> String {
    let string = |text: &str| {
        format!(
            "\"{}\"",
            text.replace('\\', "\\\\").replace('"', "\\\"").replace(char::is_control, " ")
        )
    };
    match value {
        Value::String(text) => string(text),
        Value::Array(items) => {
            format!("[{}]", items.iter().map(json_text).collect::<Vec<_>>().join(","))
        }
        Value::Object(fields) => {
            let field =
                |(key, value): (&String, _)| format!("{}:{}", string(key), json_text(value));
            format!("{{{}}}", fields.iter().map(field).collect::<Vec<_>>().join(","))
        }
        Value::Null | Value::Bool(_) | Value::Number(_) => {
            value.as_f64().map_or("null".into(), exact)
        }
    }
}
