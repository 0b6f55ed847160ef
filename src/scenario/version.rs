//! The version of the scenario, run and link formats.

use crate::error::{Error, Result};
use serde_json::Value;

pub const VERSION: u64 = 1;

/// Refuses a format version that this release cannot read. `what` is the word for the thing being opened:
/// scenario, run or link.
pub fn check_version(version: Option<&Value>, what: &str) -> Result<()> {
    let message = match version.map(Value::as_f64) {
        None => return Ok(()),
        Some(Some(number)) if number == VERSION as f64 => return Ok(()),
        Some(Some(number)) if number > VERSION as f64 => {
            format!(
                "this {what} is from a newer version of Entrofolio (format {number}). Update Entrofolio to open it."
            )
        }
        _ => format!("this is not a known format. Use {VERSION}."),
    };
    Err(Error::input("version", message))
}
