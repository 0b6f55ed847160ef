//! A history of returns put to work: its factor, the calibration of a market, and the backtest.

pub mod backtest;
mod calibration;
mod dataset;
pub mod example;
mod factor;
pub mod fit;
mod record;
mod steady;

pub use dataset::Dataset;
pub use factor::{Scale, Source};
pub use price_files::{History, Panel, Stamp};
pub use record::{Past, Record, Step};

use crate::numerics::moments::Moments;
use steady::LEAST_VOLATILITY;

/// So many fits are made together, on all cores, between reports of progress.
const BETWEEN_REPORTS: usize = if cfg!(target_arch = "wasm32") { 1 } else { 32 };

impl From<price_files::Error> for crate::error::Error {
    fn from(refusal: price_files::Error) -> Self {
        Self::input(&refusal.field, refusal.message)
    }
}
