//! A reader's own prices: reading their file, the factor, and fitting a market.
#![allow(dead_code, unused_imports)]

mod series;

pub use series::{History, SecondSeries, Stamp};
