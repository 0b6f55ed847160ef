//! The HJB equation, for the optimum or for a given policy.
//!
//! [`Problem::solve`] refines and widens its grid until two answers agree. A [`Grid`] then solves
//! further equations on the same nodes, so that their differences are free of grid noise.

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
#[allow(dead_code, unused_imports)]
pub mod trading;

pub use greedy::Greedy;
pub use grid::Grid;
pub use hjb::{Equation, Problem, Settings, Solved, TOLERANCE};
pub use nonsmooth::{NonsmoothPolicy, NonsmoothValue};
