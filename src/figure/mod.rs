//! Results laid out for reading: charts, tables and notes, as plain data.

pub mod model;
