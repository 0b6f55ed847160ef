//! The referee: a finite-difference solver of the HJB equation (3.5) for the optimal value, and of the
//! equation (6.2) for a given policy's value.
//!
//! The value is written V = U(x·e^w), so the unknown w is the logarithm of the certainty equivalent of one
//! unit of wealth. The paper's u of (3.4) is (1−η)w. [`Problem::solve`] refines and widens its grid until
//! two answers agree. A [`Grid`] then solves further equations on the same nodes, so that most of the
//! grid's error cancels in their differences.

mod explosion;
mod greedy;
mod grid;
mod hjb;
pub mod jumps;
mod nonsmooth;
mod pointwise;
pub mod reflection;
#[cfg(test)]
mod tests;
pub mod trading;

pub use greedy::Greedy;
pub use grid::Grid;
pub use hjb::{Equation, Problem, Settings, Solved, TOLERANCE};
pub use nonsmooth::{NonsmoothPolicy, NonsmoothValue};
