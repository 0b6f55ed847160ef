//! A reader's own prices: reading their file, the factor, and fitting a market.
#![allow(dead_code, unused_imports)]

pub mod read;
mod series;

pub use series::{History, SecondSeries, Stamp};
