//! The learners. They are handed what they observe and what they may know, and import neither the
//! markets nor the solver, so they cannot look up the answer.

mod curvature;
mod general;
mod parametric;
mod printed;
mod repaired;

pub use general::General;
pub use parametric::Parametric;
pub use printed::{Printed, Rates};
pub use repaired::Repaired;

use crate::numerics::vector::Row;

/// What a learner sees of a block of paths.
#[derive(Clone, Copy)]
pub struct Observed<'a> {
    /// How many of the block's paths count.
    pub paths: usize,
    /// The factor, at the start of each step and at the horizon.
    pub state: &'a [Row],
    /// Each step's growth in logs: of wealth for the paper's learners, and of the stock above cash
    /// for `general`.
    pub growth: &'a [Row],
}

/// Why learning cannot go on. The learner keeps its last sound parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Diverged(pub &'static str);
