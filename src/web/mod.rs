//! The browser boundary: bindings and charts.
