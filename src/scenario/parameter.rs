//! How a parameter is declared, and what values it takes.

use crate::error::{Error, Result};
use crate::text::{exact, grouped, quoted, suggestion};
use serde_json::{Value, json};

/// Validation, the page's controls, links and the table of symbols all come from this.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub path: &'static str,
    /// The markets that it belongs to; empty for all.
    pub models: &'static [&'static str],
    pub symbol: &'static str,
    pub name: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    pub default: Fallback,
    /// The range of its slider, which is logarithmic if it spans a factor of 100 or more.
    pub slider: Option<[f64; 2]>,
    /// Whether the page folds it away.
    pub advanced: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// From the first number to the second.
    Number(f64, f64),
    /// Above 0, up to this.
    Positive(f64),
    Integer(u64, u64),
    /// A number, or null for none.
    Bound,
    /// Values and their labels; the first is the default.
    Choice(&'static [(&'static str, &'static str)]),
    Formula,
    /// This many numbers.
    List(usize),
}

/// What an absent field means.
#[derive(Clone, Copy, Debug)]
pub enum Fallback {
    Number(f64),
    FirstChoice,
    /// Worked out from the fields declared before it.
    Derived(fn(&Value) -> Value),
    /// There is none; the page starts from this JSON.
    Required(&'static str),
    /// It stays absent.
    Absent,
}

/// No coefficient, bound or parameter may be larger in size.
pub const LARGEST: f64 = 1e6;

impl Parameter {
    /// Its name in a link.
    pub fn key(&self) -> &'static str {
        self.path.split_once('.').map_or(self.path, |(_, key)| key)
    }

    pub fn applies_to(&self, model: &str) -> bool {
        self.models.is_empty() || self.models.contains(&model)
    }

    /// All that a control for it needs to know.
    pub fn describe(&self) -> Value {
        let (kind, choices) = match self.kind {
            Kind::Number(..) | Kind::Positive(_) => ("number", &[][..]),
            Kind::Integer(..) => ("integer", &[][..]),
            Kind::Bound => ("bound", &[][..]),
            Kind::Choice(choices) => ("choice", choices),
            Kind::Formula => ("formula", &[][..]),
            Kind::List(_) => ("list", &[][..]),
        };
        let choices: Value =
            choices.iter().map(|(value, label)| json!({"value": value, "label": label})).collect();
        let slider = self.slider.map(
            |[min, max]| json!({"min": min, "max": max, "log": min > 0.0 && max >= 100.0 * min}),
        );
        json!({
            "path": self.path, "models": self.models, "name": self.name, "symbol": self.symbol, "help": self.help,
            "advanced": self.advanced, "kind": kind, "slider": slider, "choices": choices,
        })
    }

    /// `value` in its standard form, or an error that says what is allowed.
    pub fn checked(&self, value: &Value) -> Result<Value> {
        let within = |value: &Value, low: f64, high: f64| {
            value.as_f64().filter(|x| (low..=high).contains(x))
        };
        let checked = match self.kind {
            Kind::Number(low, high) => within(value, low, high).map(Value::from),
            Kind::Positive(high) => within(value, f64::MIN_POSITIVE, high).map(Value::from),
            Kind::Integer(low, high) => {
                let whole = within(value, low as f64, high as f64).filter(|x| x.fract() == 0.0);
                whole.map(|x| Value::from(x as u64))
            }
            Kind::Bound if value.is_null() || value == self.infinity() => Some(Value::Null),
            Kind::Bound => within(value, -LARGEST, LARGEST).map(Value::from),
            Kind::Choice(choices) => return self.chosen(choices, value),
            Kind::Formula if value.is_number() => Some(value.to_string().into()),
            Kind::Formula => value.as_str().map(Value::from),
            Kind::List(length) => {
                let items = value.as_array().filter(|items| items.len() == length);
                items.and_then(|items| {
                    items
                        .iter()
                        .map(|item| within(item, -LARGEST, LARGEST).map(Value::from))
                        .collect()
                })
            }
        };
        checked.ok_or_else(|| self.refusal(value))
    }

    /// The infinity that lifts this bound. The other one would leave no holding at all.
    pub(super) fn infinity(&self) -> &'static str {
        if self.path == "investor.lower" { "-Infinity" } else { "Infinity" }
    }

    fn chosen(&self, choices: &[(&str, &str)], value: &Value) -> Result<Value> {
        let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let name = super::reading::standard_name(&text);
        if names.contains(&name.as_str()) {
            return Ok(name.into());
        }
        Err(Error::input(
            self.path,
            format!("{} is not a choice. {}", quoted(&text), suggestion(&name, &names)),
        ))
    }

    fn refusal(&self, value: &Value) -> Error {
        let largest = exact(LARGEST);
        let allowed = match self.kind {
            Kind::Number(low, high) => format!("a number from {} to {}", exact(low), exact(high)),
            Kind::Positive(high) => format!("a number above 0, up to {}", exact(high)),
            Kind::Integer(low, high) => format!("a whole number from {low} to {}", grouped(high)),
            Kind::Bound => {
                format!("a number within ±{largest}, or null or {} for no bound", self.infinity())
            }
            Kind::List(length) => format!("a list of {length} numbers within ±{largest}"),
            Kind::Formula | Kind::Choice(_) => "text".into(),
        };
        let given = match value {
            Value::String(text) if text.ends_with("Infinity") && text.len() < 10 => text.clone(),
            Value::String(text) => format!("the text {}", quoted(text)),
            Value::Array(_) => "this list".into(),
            Value::Object(_) => "an object".into(),
            _ => value.as_f64().map_or_else(|| value.to_string(), exact),
        };
        Error::input(self.path, format!("{given} is not allowed. Use {allowed}."))
    }
}
