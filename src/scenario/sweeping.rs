//! Which parameters can be swept.

use super::filling::put;
use super::parameter::{Kind, Parameter};
use crate::error::{Error, Result};
use crate::field::{ANY, Slot};

impl Parameter {
    /// Refuses unless it is a number of the market or the investor that can take these values.
    pub fn check_sweep(&self, values: [f64; 2]) -> Result<()> {
        let path = self.field.path;
        let range = match self.kind {
            Kind::Number(range) => Some(range),
            Kind::Bound(_) => Some(ANY),
            Kind::Count(_) | Kind::Choice(_) | Kind::Formula | Kind::List(_) => None,
        };
        let range = range.filter(|_| !path.starts_with("training.")).ok_or_else(|| {
            Error::input(
                path,
                "this cannot be swept. Choose a number of the market or the investor.",
            )
        })?;
        values
            .into_iter()
            .try_for_each(|value| put(path, &value.into(), Slot::Number(&mut 0.0, range)))
    }
}
