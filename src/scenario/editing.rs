//! Changing one field of a scenario.

use super::fields::{get, is_default, parameters_of, set};
use super::parameter::{Fallback, Parameter};
use super::{PARAMETERS, Scenario};
use crate::error::{Error, Result};
use crate::text::{quoted, suggestion};
use serde_json::{Value, json};

impl Scenario {
    /// The parameter with this path, or with this name within its section, such as `k2`.
    pub(crate) fn parameter(&self, name: &str) -> Result<&'static Parameter> {
        let (name, own) =
            (name.trim().to_lowercase(), || parameters_of(self.choice("market.model")));
        own().find(|parameter| parameter.path == name || parameter.key() == name).ok_or_else(|| {
            let known: Vec<_> = own()
                .map(|parameter| if name.contains('.') { parameter.path } else { parameter.key() })
                .collect();
            Error::input(
                "",
                format!(
                    "{} is not a parameter of this scenario. {}",
                    quoted(&name),
                    suggestion(&name, &known)
                ),
            )
        })
    }

    /// A copy with one field changed. Fields that stood at a derived default follow it.
    pub(crate) fn with(&self, path: &str, value: impl Into<Value>) -> Result<Self> {
        let value = value.into();
        let old_model = self.choice("market.model");
        let model =
            if path == "market.model" { PARAMETERS[0].checked(&value)? } else { old_model.into() };
        let model = model.as_str().unwrap_or_default();
        let loses_forms =
            model != "paper" || (path == "investor.eta" && value.as_f64() == Some(1.0));
        let turns_general = loses_forms || (path == "training.learner" && value == "general");
        let mut changed = json!({});
        for parameter in parameters_of(model) {
            let own = get(&self.json, parameter.path).filter(|_| parameter.applies_to(old_model));
            let follows = matches!(parameter.default, Fallback::Derived(_))
                && own.is_some_and(|own| is_default(parameter, own, &self.json));
            let lapses = (turns_general && parameter.path.starts_with("training.initial"))
                || (loses_forms && parameter.path == "training.learner");
            match (own, parameter.default) {
                (Some(own), _) if !follows && !lapses => {
                    set(&mut changed, parameter.path, own.clone())
                }
                (None, Fallback::Required(example)) => set(
                    &mut changed,
                    parameter.path,
                    serde_json::from_str(example).unwrap_or_default(),
                ),
                _ => {}
            }
        }
        set(&mut changed, path, value);
        Self::from_value(&changed)
    }
}
