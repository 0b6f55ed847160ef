//! The visitor that writes a scenario's fields out.

use super::version::VERSION;
use super::{Scenario, assets};
use crate::error::Result;
use crate::field::{Correlation, Field, FieldVisitor, PerAsset, Slot};
use serde_json::{Value, json};

pub struct WrittenField {
    pub path: &'static str,
    pub value: Value,
    /// Whether it stands at a default that depends on other fields.
    pub follows_others: bool,
}

impl FieldVisitor for Vec<WrittenField> {
    fn visit(&mut self, field: &Field, slot: Slot) -> Result<bool> {
        let value = match slot {
            // JSON writes an infinite bound as null.
            Slot::Number(number, _) | Slot::Bound(number, _) => Value::from(*number),
            Slot::Count(count, _) => Value::from(*count),
            Slot::Choice(index, names) => names[*index][0].into(),
            Slot::Formula(text) => text.as_str().into(),
            Slot::NumberOrFormula(text, _) => assets::number_or_formula(text),
            Slot::Constants(constants) if constants.is_empty() => return Ok(true),
            Slot::Constants(constants) => constants.iter().cloned().collect(),
            Slot::List(numbers) => Value::from(&numbers[..]),
            Slot::Parameters(Some(numbers)) => Value::from(&numbers[..]),
            Slot::Interval(Some(ends)) => Value::from(&ends[..]),
            Slot::Parameters(None) | Slot::Interval(None) => return Ok(true),
            Slot::Bounds(PerAsset::Common(number), _)
            | Slot::Correlation(Correlation::Common(number)) => Value::from(*number),
            Slot::Bounds(PerAsset::Listed(numbers), _) => Value::from(&numbers[..]),
            Slot::Correlation(Correlation::Rows(rows)) => {
                rows.iter().map(|row| Value::from(&row[..])).collect()
            }
            Slot::Assets(listed) => listed.iter().map(assets::written).collect(),
        };
        self.push(WrittenField { path: field.path, value, follows_others: false });
        Ok(true)
    }

    fn is_unused(&mut self) {
        self.pop();
    }

    fn follows_others(&mut self) {
        if let Some(entry) = self.last_mut() {
            entry.follows_others = true;
        }
    }
}

impl Scenario {
    /// Every field that this scenario uses, with its value as JSON.
    pub(super) fn entries(&self) -> Vec<WrittenField> {
        let mut entries = Vec::new();
        // Writing refuses nothing.
        self.clone().declare(&mut entries).ok();
        entries
    }

    /// The scenario as nested JSON, with every default filled in.
    pub(crate) fn to_value(&self) -> Value {
        let mut json = json!({ "version": VERSION });
        for WrittenField { path, value, .. } in self.entries() {
            let mut place = &mut json;
            for key in path.split('.') {
                place = &mut place[key];
            }
            *place = value;
        }
        json
    }
}
