//! The list of every market's fields, as the page's controls, links and the command line see it.

use super::Scenario;
use crate::error::Result;
use crate::field::{Field, FieldVisitor, Names, Range, Slot};
use crate::market::Model;
use serde_json::{Value, json};
use std::sync::LazyLock;

/// One field of a scenario: its description, its type, and the markets that have it.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub field: Field,
    pub kind: FieldKind,
    /// The markets that it belongs to; empty for all.
    pub models: Vec<&'static str>,
}

/// The type and range of a field: a [`Slot`] without its value.
#[derive(Clone, Debug, PartialEq)]
pub enum FieldKind {
    Number(Range),
    Count([u64; 2]),
    /// With the infinity that stands for no bound.
    Bound(f64),
    Choice(Vec<Names>),
    Formula,
    NumberOrFormula(Range),
    Constants,
    /// This many numbers.
    List(usize),
    /// A bound, or a list of them.
    Bounds(f64),
    Assets,
    Correlation,
}

impl FieldKind {
    pub(super) fn of(slot: &Slot) -> Self {
        match slot {
            Slot::Number(_, range) => Self::Number(*range),
            Slot::Count(_, range) => Self::Count(*range),
            Slot::Bound(_, infinity) => Self::Bound(*infinity),
            Slot::Choice(_, names) => Self::Choice(names.to_vec()),
            Slot::Formula(_) => Self::Formula,
            Slot::NumberOrFormula(_, range) => Self::NumberOrFormula(*range),
            Slot::Constants(_) => Self::Constants,
            Slot::List(numbers) => Self::List(numbers.len()),
            Slot::Parameters(_) => Self::List(6),
            Slot::Interval(_) => Self::List(2),
            Slot::Bounds(_, infinity) => Self::Bounds(*infinity),
            Slot::Assets(_) => Self::Assets,
            Slot::Correlation(_) => Self::Correlation,
        }
    }
}

/// Every field of every market model, in the order in which a scenario is written.
pub static PARAMETERS: LazyLock<Vec<Parameter>> = LazyLock::new(|| {
    let (mut all, models) = (Vec::new(), Model::all());
    for model in &models {
        let mut own = Vec::new();
        // Listing refuses nothing.
        Scenario::blank(model.clone()).declare(&mut own).ok();
        merge(&mut all, own, model.names()[0]);
    }
    for shared in all.iter_mut().filter(|parameter| parameter.models.len() == models.len()) {
        shared.models.clear();
    }
    all
});

impl FieldVisitor for Vec<Parameter> {
    fn visit(&mut self, field: &Field, slot: Slot) -> Result<bool> {
        self.push(Parameter { field: *field, kind: FieldKind::of(&slot), models: Vec::new() });
        Ok(false)
    }
}

/// Adds one model's fields to the list of all. A field that is already there gains the model. A new one
/// goes after any of the same path, or else before the field that follows it in its own model.
fn merge(all: &mut Vec<Parameter>, own: Vec<Parameter>, model: &'static str) {
    let mut next = all.len();
    for parameter in own.into_iter().rev() {
        let is_namesake = |other: &Parameter| other.field.path == parameter.field.path;
        let first = all.iter().position(is_namesake);
        let place = all.iter().rposition(is_namesake).map_or(next, |last| last + 1);
        match all
            .iter_mut()
            .find(|other| (other.field, &other.kind) == (parameter.field, &parameter.kind))
        {
            Some(same) => same.models.push(model),
            None => all.insert(place, Parameter { models: vec![model], ..parameter }),
        }
        next = first.unwrap_or(place);
    }
}

/// The fields that a scenario with this market model has.
pub fn parameters_of(model: &str) -> impl Iterator<Item = &'static Parameter> {
    PARAMETERS.iter().filter(move |parameter| parameter.applies_to(model))
}

impl Parameter {
    /// Its name in a link, which is its path without the section.
    pub fn key(&self) -> &'static str {
        key_of(self.field.path)
    }

    pub fn applies_to(&self, model: &str) -> bool {
        self.models.is_empty() || self.models.contains(&model)
    }

    /// The JSON from which the page builds this field's control.
    pub fn describe(&self) -> Value {
        let (kind, choices) = match &self.kind {
            FieldKind::Number(_) => ("number", &[][..]),
            FieldKind::Count(_) => ("integer", &[][..]),
            FieldKind::Bound(_) | FieldKind::Bounds(_) => ("bound", &[][..]),
            FieldKind::Choice(choices) => ("choice", &choices[..]),
            FieldKind::Formula | FieldKind::NumberOrFormula(_) => ("formula", &[][..]),
            FieldKind::Constants => ("constants", &[][..]),
            FieldKind::List(_) | FieldKind::Correlation => ("list", &[][..]),
            FieldKind::Assets => ("assets", &[][..]),
        };
        let choices: Value =
            choices.iter().map(|[value, label]| json!({"value": value, "label": label})).collect();
        let Field { path, name, symbol, help, advanced, slider, .. } = self.field;
        let slider = slider.map(
            |[min, max]| json!({"min": min, "max": max, "log": min > 0.0 && max >= 100.0 * min}),
        );
        json!({
            "path": path, "models": self.models, "name": name, "symbol": symbol, "help": help,
            "advanced": advanced, "kind": kind, "slider": slider, "choices": choices,
        })
    }
}

/// A path without its section.
pub(super) fn key_of(path: &str) -> &str {
    path.split_once('.').map_or(path, |(_, key)| key)
}
