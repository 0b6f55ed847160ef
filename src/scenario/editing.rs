//! Changing fields of a scenario by their names, as a control, a link or a sweep does.

use super::filling::chosen;
use super::names::{GivenFields, meant};
use super::parameter::{Parameter, parameters_of};
use super::{Learner, Scenario, constants};
use crate::error::{Error, Result};
use crate::field::Names;
use crate::market::Model;
use serde_json::Value;
use text::{lower, quoted, suggestion};

const MODEL: &str = "market.model";
const COST: &str = "trading.cost_bp";
const HELD: &str = "trading.held";

impl Scenario {
    /// The parameter with this path, or with this name within its section, such as `k2`.
    pub(crate) fn parameter(&self, typed: &str) -> Result<&'static Parameter> {
        self.parameter_of(self.model_name(), typed)
    }

    fn parameter_of(&self, model: &str, typed: &str) -> Result<&'static Parameter> {
        let (name, own) = (lower(typed.trim()), || parameters_of(model));
        let spelt = |parameter: &Parameter| {
            if name.contains('.') { parameter.field.path } else { parameter.key() }
        };
        own().find(|parameter| parameter.field.path == name || parameter.key() == name).ok_or_else(
            || {
                let constants = self.constants().iter().map(|(name, _)| name.as_str());
                let known: Vec<_> =
                    own().map(|parameter| -> &str { spelt(parameter) }).chain(constants).collect();
                let remedy = meant(typed, model).map_or_else(
                    || suggestion(&name, &known),
                    |path| format!("Did you mean {path}?"),
                );
                Error::input(
                    "",
                    format!("{} is not a parameter of this scenario. {remedy}", quoted(&name)),
                )
            },
        )
    }

    /// A copy with one field or constant changed, to a value or to text as people write it.
    /// Fields that stood at a derived default follow it.
    pub(crate) fn with(&self, path: &str, value: impl Into<Value>) -> Result<Self> {
        self.with_all(&[(path, value.into())])
    }

    /// A copy with several fields or constants changed. Only the result is checked, so one change may depend on
    /// another.
    pub(crate) fn with_all(&self, changes: &[(&str, Value)]) -> Result<Self> {
        let model = self.model_after(changes)?;
        let changes = self.understood(model, changes)?;
        let mut given = self.moved_to(model);
        given.retain(|(path, _)| {
            value_at(&changes, path).is_none() && !self.is_outdated(path, model, &changes)
        });
        given.extend(changes);
        Self::from_given(given)
    }

    /// The same for the page's fields, where `trading` comes and goes with its cost. It brings the
    /// temperature and the learner that it needs, unless the changes name others.
    pub(crate) fn with_typed(&self, mut changes: Vec<(&str, Value)>) -> Result<Self> {
        let is_empty = |value: &Value| {
            value.as_str().is_some_and(|text| ["", "none"].contains(&lower(text.trim()).as_str()))
        };
        if changes.iter().any(|(path, value)| *path == COST && is_empty(value)) {
            changes.retain(|(path, _)| ![COST, HELD].contains(path));
            return Self { trading: None, ..self.clone() }.with_all(&changes);
        }
        if let Some(index) =
            changes.iter().position(|(path, value)| *path == HELD && is_empty(value))
        {
            changes.remove(index);
            changes.extend(self.trading.map(|_| (HELD, 0.into())));
        }
        if changes.iter().any(|(path, _)| [COST, HELD].contains(path)) {
            let needed =
                [("investor.m", 0.into()), ("training.learner", Learner::General.name().into())];
            changes.splice(..0, needed);
        }
        self.with_all(&changes)
    }

    fn model_after(&self, changes: &[(&str, Value)]) -> Result<&'static str> {
        let is_model = |name| self.parameter(name).is_ok_and(|known| known.field.path == MODEL);
        let Some((_, model)) = changes.iter().find(|(name, _)| is_model(name)) else {
            return Ok(self.model_name());
        };
        let names: Vec<_> = Model::all().iter().map(Model::names).collect();
        Ok(names[chosen(MODEL, model, &names)?][0])
    }

    /// The changes by their fields' paths, with text read as values. A constant changes the
    /// field that lists the constants.
    fn understood(&self, model: &str, changes: &[(&str, Value)]) -> Result<GivenFields> {
        let mut given = GivenFields::new();
        for (name, value) in changes {
            let (path, value) = if let Some(constant) = self.constant_named(name) {
                let listed = value_at(&given, constants::PATH).filter(|all| all.is_object());
                let mut all =
                    listed.cloned().unwrap_or_else(|| self.constants().iter().cloned().collect());
                all[constant] = value.clone();
                (constants::PATH, all)
            } else {
                let Parameter { field, kind, .. } = self.parameter_of(model, name)?;
                (field.path, kind.understand(field.path, value)?)
            };
            given.retain(|(earlier, _)| *earlier != path);
            given.push((path, value));
        }
        Ok(given)
    }

    /// Whether the changes leave this field's present value without a meaning, so that it goes
    /// back to its default.
    fn is_outdated(&self, path: &str, model: &str, changes: &GivenFields) -> bool {
        let number = |path, old| value_at(changes, path).and_then(Value::as_f64).unwrap_or(old);
        let aversion = number("investor.eta", self.mandate.risk_aversion)
            + number("investor.ambiguity", self.mandate.ambiguity);
        let loses_forms = model != "paper" || aversion == 1.0;
        let needs_no_forms = |(learner, [name, _]): &(Learner, Names)| {
            !learner.is_parametric()
                && value_at(changes, "training.learner").is_some_and(|chosen| chosen == name)
        };
        match path {
            "training.learner" => loses_forms && self.training.learner.is_parametric(),
            "training.initial.psi" | "training.initial.theta" => {
                loses_forms || Learner::ALL.iter().any(needs_no_forms)
            }
            "market.start" => value_at(changes, "market.domain").is_some_and(Value::is_null),
            _ => false,
        }
    }

    fn model_name(&self) -> &'static str {
        self.problem.market.model.names()[0]
    }

    /// The values that do not merely follow others.
    fn own_values(&self) -> GivenFields {
        let own = self.entries().into_iter().filter(|entry| !entry.follows_others);
        own.map(|entry| (entry.path, entry.value)).collect()
    }

    /// What survives a change of market, and examples for the fields that the new one must have.
    fn moved_to(&self, model: &'static str) -> GivenFields {
        let mut given = self.own_values();
        if model != self.model_name() {
            given.retain(|(path, value)| {
                let of_old_market =
                    path.starts_with("market.") && !(*path == "market.r" && value.is_number());
                let is_for_each_asset = path.starts_with("investor.") && value.is_array();
                !of_old_market
                    && !is_for_each_asset
                    && parameters_of(model).any(|kept| kept.field.path == *path)
            });
            given.extend(parameters_of(model).filter_map(|Parameter { field, .. }| {
                Some((field.path, super::reading::json(field.example?.as_bytes()).ok()?))
            }));
        }
        given
    }
}

fn value_at<'a>(given: &'a GivenFields, path: &str) -> Option<&'a Value> {
    given.iter().find(|(other, _)| *other == path).map(|(_, value)| value)
}
