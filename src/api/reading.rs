//! What [`prices`](crate::prices) takes and gives.

pub use crate::history::Stamp;
pub use crate::history::read::{
    DateOrder, Files, Kind, RateUnit, ReadOptions, Reading, Summary, Unit,
};
pub use crate::text::number::Mark;
