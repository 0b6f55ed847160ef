//! The one front door. A job has a file here with its options, its Rust function and its result.
//!
//! The command and the packages reach the jobs through [`job::Job`], and only convert values. What
//! the page alone needs is in [`page`].

#[doc(hidden)]
pub mod argument;
pub mod catalogue;
pub mod evaluate;
pub mod figure;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod functions;
#[doc(hidden)]
pub mod job;
#[doc(hidden)]
pub mod learning;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod page;
#[cfg(feature = "history")]
pub mod prices;
pub mod reproduce;
pub mod sample;
pub mod score;
pub mod simulate;
pub mod solve;
pub mod sweep;
pub mod train;
#[cfg(test)]
mod typescript;
mod workload;

#[cfg(feature = "history")]
use prices::JOBS as PRICE_JOBS;
#[cfg(not(feature = "history"))]
const PRICE_JOBS: &[job::Job] = &[];
