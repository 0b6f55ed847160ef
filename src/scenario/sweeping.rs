//! Which parameters can be swept.

use super::filling::put;
use super::parameter::{FieldKind, Parameter};
use super::{Scenario, constants};
use crate::error::{Error, Result};
use crate::field::{ANY, Range, Slot};
use text::lower;

/// A numeric field of the market or the investor, or a named constant, that a sweep varies.
pub struct Swept {
    pub path: String,
    /// Its name and symbol, for a chart's axis.
    pub label: String,
    range: Range,
}

impl Scenario {
    /// Finds the field or constant of this name. Fails if there is none, or it is not a number that can be
    /// swept.
    pub(crate) fn swept(&self, name: &str) -> Result<Swept> {
        if let Some(name) = self.constant_named(name) {
            return Ok(Swept {
                path: format!("{}.{name}", constants::PATH),
                label: name.into(),
                range: ANY,
            });
        }
        let Parameter { field, kind, .. } = self.parameter(name)?;
        let range = match *kind {
            FieldKind::Number(range) | FieldKind::NumberOrFormula(range) => Some(range),
            FieldKind::Bound(_) | FieldKind::Bounds(_) => Some(ANY),
            FieldKind::Correlation => Some(Range::Between(-1.0, 1.0)),
            FieldKind::Assets => None,
            FieldKind::Count(_)
            | FieldKind::Choice(_)
            | FieldKind::Formula
            | FieldKind::Constants
            | FieldKind::List(_) => None,
        };
        let range = range.filter(|_| !field.path.starts_with("training.")).ok_or_else(|| {
            Error::input(
                field.path,
                "this cannot be swept. Choose a number of the market or the investor.",
            )
        })?;
        let label = format!("{} {}", lower(field.name), field.symbol);
        Ok(Swept { path: field.path.into(), label, range })
    }
}

impl Swept {
    /// Refuses a value that the parameter cannot take.
    pub fn check(&self, value: f64) -> Result<()> {
        put(&self.path, &value.into(), Slot::Number(&mut 0.0, self.range))
    }
}
