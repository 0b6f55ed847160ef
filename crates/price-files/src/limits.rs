//! How large a file may be, as it is and once unpacked.

use crate::error::{Error, Result};
use text::table::Table;

const MEGABYTE: usize = 1_000_000;
/// In bytes. A century of daily opens, highs, lows, closes and volumes is 2 MB.
pub const LARGEST_FILE: usize = 100 * MEGABYTE;
pub const LARGEST_UNPACKED: usize = 250 * MEGABYTE;
pub const MOST_ROWS: usize = 2_000_000;
pub const MOST_COLUMNS: usize = 16_384;
pub const MOST_CELLS: usize = 50_000_000;
const MOST_PARTS: usize = 10_000;
/// Excel itself stops at about 65,000.
const MOST_STYLES: usize = 200_000;
const MOST_STRINGS: usize = MOST_ROWS;

fn too_large(what: &str, limit: usize) -> Error {
    let limit = text::grouped(limit as u64);
    Error::input(
        "",
        format!("The file has more than {limit} {what}. Save only the series you need, as CSV."),
    )
}

pub fn check_bytes(count: usize) -> Result<()> {
    Allowance::new("bytes", LARGEST_FILE).spend(count)
}

pub fn check_size(table: &Table) -> Result<()> {
    if table.height() > MOST_ROWS {
        Err(too_large("rows", MOST_ROWS))
    } else if table.rows().any(|row| row.width() > MOST_COLUMNS) {
        Err(too_large("columns", MOST_COLUMNS))
    } else {
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Allowance {
    what: &'static str,
    limit: usize,
    spent: usize,
}

impl Allowance {
    fn new(what: &'static str, limit: usize) -> Self {
        Self { what, limit, spent: 0 }
    }

    pub fn spend(&mut self, amount: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(amount);
        if self.spent > self.limit { Err(too_large(self.what, self.limit)) } else { Ok(()) }
    }
}

/// What one file may unpack to, over all of its archives and sheets.
#[derive(Clone, Copy)]
pub struct Budget {
    pub bytes: Allowance,
    pub parts: Allowance,
    pub cells: Allowance,
    pub text: Allowance,
    pub styles: Allowance,
    pub strings: Allowance,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            bytes: Allowance::new("bytes once unpacked", LARGEST_UNPACKED),
            parts: Allowance::new("parts and sheets", MOST_PARTS),
            cells: Allowance::new("cells", MOST_CELLS),
            text: Allowance::new("bytes of text", LARGEST_FILE),
            styles: Allowance::new("styles", MOST_STYLES),
            strings: Allowance::new("shared strings", MOST_STRINGS),
        }
    }
}
