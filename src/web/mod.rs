//! The browser boundary: bindings and charts.

mod plot;
