//! Fields as text: in the page's controls, in links, and between quotes in JSON.

use super::parameter::FieldKind;
use super::{assets, constants, reading};
use crate::error::{Error, Result};
use serde_json::Value;
use text::quoted;

/// A field of a scenario's JSON as the page shows it, and as `with` reads it back.
pub fn field_text(json: &Value, path: &str) -> String {
    path.split('.').try_fold(json, |object, key| object.get(key)).map(as_text).unwrap_or_default()
}

impl FieldKind {
    /// The value that `text` spells for the field at `path`. It is not yet checked against a range.
    pub(super) fn read(&self, path: &str, text: &str) -> Result<Value> {
        let name = reading::standard_name(text);
        let infinite = ["inf", "infinity", "∞"].contains(&name.trim_start_matches(['-', '−', '+']));
        match *self {
            Self::Choice(_) => Ok(name.into()),
            Self::Formula => Ok(text.into()),
            Self::NumberOrFormula(_) => {
                Ok(reading::number(path, text).map_or(text.into(), Value::from))
            }
            Self::Constants => constants::from_text(path, text),
            Self::Assets => reading::json(text.as_bytes()).map_err(|error| error.about(path)),
            Self::Correlation | Self::Bounds(_) if name.starts_with('[') => {
                Self::Assets.read(path, text)
            }
            Self::Bounds(_) if text.contains(';') => Ok(text.split(';').collect()),
            Self::Bounds(none) => Self::Bound(none).read(path, text),
            Self::Bound(_) if ["", "none", "null"].contains(&name.as_str()) => Ok(Value::Null),
            Self::Bound(_) if infinite && name.starts_with(['-', '−']) => Ok("-Infinity".into()),
            Self::Bound(_) if infinite => Ok("Infinity".into()),
            Self::List(_) if name.is_empty() => Ok(Value::Null),
            Self::List(length) => Ok(list(path, text, length)?.into()),
            Self::Count(_) => Ok(count(path, text)?.into()),
            Self::Number(_) | Self::Bound(_) | Self::Correlation => {
                Ok(reading::number(path, text)?.into())
            }
        }
    }

    /// `value`, with a text read as this kind.
    pub(super) fn understand(&self, path: &str, value: &Value) -> Result<Value> {
        value.as_str().map_or_else(|| Ok(value.clone()), |text| self.read(path, text))
    }
}

/// Where a whole number is wanted, "5.000" is as doubtful as "5,000".
pub fn count(field: &str, text: &str) -> Result<f64> {
    reading::spelled(field, text, &[',', '.'])
}

pub(super) fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) if items.iter().any(|item| item.is_array() || item.is_object()) => {
            assets::json_text(value)
        }
        Value::Array(items) => items.iter().map(as_text).collect::<Vec<_>>().join("; "),
        Value::Object(constants) => {
            let pair = |(name, value)| format!("{name} = {}", as_text(value));
            constants.iter().map(pair).collect::<Vec<_>>().join("; ")
        }
        Value::Null | Value::Bool(_) | Value::Number(_) => {
            value.as_f64().map(text::exact).unwrap_or_default()
        }
    }
}

/// `length` numbers, apart by semicolons, commas or spaces, perhaps in brackets.
fn list(field: &str, text: &str, length: usize) -> Result<Vec<f64>> {
    let inside = text.trim().trim_matches(['[', ']', '(', ')']);
    let split = |separator| {
        inside.split(separator).filter(|item| !item.trim().is_empty()).collect::<Vec<_>>()
    };
    match [";", ", ", " ", ","].into_iter().map(split).find(|items| items.len() == length) {
        Some(items) => items.into_iter().map(|item| reading::number(field, item)).collect(),
        None => Err(Error::input(
            field,
            format!(
                "{} is not {length} numbers. Put semicolons between them.",
                quoted(text.trim())
            ),
        )),
    }
}
