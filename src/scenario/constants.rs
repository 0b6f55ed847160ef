//! A custom market's named constants, which are edited and swept like fields.

use super::Scenario;
use crate::error::{Error, Result};
use serde_json::{Map, Value};
use text::quoted;

pub const PATH: &str = "market.constants";

/// Reads text such as `kappa = 2; theta = 0.04` into a JSON object. The numbers stay text until their
/// fields read them.
pub fn from_text(path: &str, text: &str) -> Result<Value> {
    let mut named = Map::new();
    let inside = text.trim().trim_start_matches('{').trim_end_matches('}');
    // A comma may be a decimal mark, unless more than one name needs it.
    let marks =
        if inside.contains(';') || inside.matches(['=', ':']).count() < 2 { ';' } else { ',' };
    for pair in inside.split([marks, '\n']).filter(|pair| !pair.trim().is_empty()) {
        let Some((name, number)) = pair.split_once(['=', ':']) else {
            let message = format!(
                "{} is not a name and a number. Write it like kappa = 2; theta = 0.04.",
                quoted(pair.trim())
            );
            return Err(Error::input(path, message));
        };
        let name = name.trim().trim_matches(['"', '\'']);
        if named.insert(name.into(), number.into()).is_some() {
            return Err(Error::input(
                path,
                format!("{} is given twice. Remove one.", quoted(name)),
            ));
        }
    }
    Ok(named.into())
}

impl Scenario {
    /// The names and values of the market's constants.
    pub(crate) fn constants(&self) -> &[(String, f64)] {
        self.problem.market.dynamics().constants()
    }

    /// What a policy's formula may name: the constants, then the horizon `T` and each numeric field.
    pub(crate) fn named_numbers(&self) -> Vec<(String, f64)> {
        let fields = self.entries().into_iter().filter_map(|entry| {
            let name = entry.path.strip_prefix("market.").or(entry.path.strip_prefix("investor."));
            Some((name?.to_owned(), entry.value.as_f64()?))
        });
        let horizon = ("T".to_owned(), self.problem.investor.horizon);
        self.constants().iter().cloned().chain([horizon]).chain(fields).collect()
    }

    /// The constant that `kappa` or `market.constants.kappa` means. A field of that name comes first.
    pub(super) fn constant_named(&self, text: &str) -> Option<&str> {
        let text = text.trim();
        let in_full = text.trim_start_matches("market.").strip_prefix("constants.");
        let wanted = in_full.unwrap_or(text.trim_start_matches("market."));
        let (name, _) = self.constants().iter().find(|(name, _)| name == wanted)?;
        (in_full.is_some() || self.parameter(text).is_err()).then_some(name)
    }

    /// What the page needs to give each constant a slider, which runs from 0 to a few times its value.
    pub(crate) fn describe_constants(&self) -> Value {
        let describe = |(name, value): &(String, f64)| {
            let far = text::significant(3.0 * value, 1);
            let [min, max] = if far == 0.0 { [-1.0, 1.0] } else { [far.min(0.0), far.max(0.0)] };
            serde_json::json!({
                "path": format!("{PATH}.{name}"), "models": [], "name": name, "symbol": "",
                "help": "One of your constants.", "advanced": false, "kind": "number",
                "slider": {"min": min, "max": max, "log": false},
            })
        };
        self.constants().iter().map(describe).collect()
    }
}
