//! Fields as text, for the page's controls and links.

use super::parameter::{Kind, Parameter};
use super::{Scenario, reading};
use crate::error::{Error, Result};
use crate::text::{exact, quoted};
use serde_json::Value;

/// A field of a scenario's JSON as the page shows it, and as `with_text` reads it back.
pub fn field_text(json: &Value, path: &str) -> String {
    path.split('.').try_fold(json, |object, key| object.get(key)).map(as_text).unwrap_or_default()
}

impl Scenario {
    /// A copy with one field read from text as people write it.
    pub(crate) fn with_text(&self, path: &str, text: &str) -> Result<Self> {
        let parameter = self.parameter(path)?;
        self.with(parameter.field.path, parameter.read(text)?)
    }
}

impl Parameter {
    /// The value that `text` spells. It is not yet checked against the parameter's range.
    pub(super) fn read(&self, text: &str) -> Result<Value> {
        let name = reading::standard_name(text);
        let infinite = ["inf", "infinity", "∞"].contains(&name.trim_start_matches(['-', '−', '+']));
        match self.kind {
            Kind::Choice(_) => Ok(name.into()),
            Kind::Formula => Ok(text.into()),
            Kind::Bound(_) if ["", "none", "null"].contains(&name.as_str()) => Ok(Value::Null),
            Kind::Bound(_) if infinite && name.starts_with(['-', '−']) => Ok("-Infinity".into()),
            Kind::Bound(_) if infinite => Ok("Infinity".into()),
            Kind::List(_) if name.is_empty() => Ok(Value::Null),
            Kind::List(length) => Ok(list(self.field.path, text, length)?.into()),
            Kind::Count(_) => Ok(count(self.field.path, text)?.into()),
            Kind::Number(_) | Kind::Bound(_) => Ok(reading::number(self.field.path, text)?.into()),
        }
    }
}

/// Where a whole number is wanted, "5.000" is as doubtful as "5,000".
pub fn count(field: &str, text: &str) -> Result<f64> {
    reading::spelled(field, text, &[',', '.'])
}

pub(super) fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(as_text).collect::<Vec<_>>().join("; "),
        _ => value.as_f64().map(exact).unwrap_or_default(),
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
