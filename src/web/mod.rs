//! The browser boundary: bindings and charts. `package` serves the npm package, and the rest the page.

mod boundary;
#[cfg(feature = "article")]
mod challenge;
mod computing;
#[cfg(feature = "article")]
mod experiments;
#[cfg(feature = "article")]
mod ledger;
#[cfg(feature = "history")]
mod package;
mod plain;
mod plot;
#[cfg(feature = "history")]
mod prices;
mod scenarios;
#[cfg(feature = "article")]
mod years;
