//! The browser boundary: bindings and charts. The npm package shows only `solve` and `train`; the
//! rest serves the page.

mod boundary;
#[cfg(feature = "article")]
mod challenge;
mod computing;
#[cfg(feature = "article")]
mod experiments;
#[cfg(feature = "article")]
mod ledger;
mod plain;
mod plot;
#[cfg(feature = "history")]
mod prices;
mod scenarios;
#[cfg(feature = "article")]
mod years;
