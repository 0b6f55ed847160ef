//! A reader's own prices: reading their file, the factor, and fitting a market.

mod factor;
pub mod fit;
pub mod read;
mod record;
mod series;

pub use factor::{Scale, Source};
pub use record::{Past, Record, Step};
pub use series::{History, SecondSeries, Stamp};
