//! The investor, her policies, and the term of the equation that a policy contributes.

mod actor;
pub mod forms;
mod hamiltonian;
mod holding;
mod investor;
#[cfg(feature = "article")]
pub mod rule;
mod tabulated;

pub use actor::{Actions, Actor};
pub use hamiltonian::{Local, Measure, NearbyBest, Terms};
pub use holding::Holding;
pub use investor::{Investor, Objective};
pub use tabulated::{Band, Basis};

/// A rule for the stock holding.
pub trait Policy {
    /// The holding with time `tau` to go; `None` where it has no distribution.
    fn at(&self, tau: f64, y: f64) -> Option<Holding>;

    /// Whether its variance, before truncation, is inversely proportional to the market's own. Its
    /// entropy is then singular where that vanishes, which the solver must allow for.
    fn follows_variance(&self) -> bool {
        false
    }
}

impl<F: Fn(f64, f64) -> Option<Holding>> Policy for F {
    fn at(&self, tau: f64, y: f64) -> Option<Holding> {
        self(tau, y)
    }
}
