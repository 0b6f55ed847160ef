//! The investor, her policies, and the Hamiltonian that values them.

mod actor;
mod allocation;
mod hamiltonian;
mod holding;
mod investor;
mod mandate;
mod no_trade;
pub mod parametric;
#[allow(dead_code)]
pub mod rebalancing;
pub mod rule;
mod tabulated;
mod tabulated_portfolio;
mod tabulated_region;
mod trading;

pub use actor::{Actions, Actor};
pub use allocation::Allocator;
pub use hamiltonian::{Exposure, Functional, Hamiltonian, LocalMoments, curvature_matrix};
pub use holding::Holding;
pub use investor::{Investor, NO_BOUNDS, Objective};
pub use mandate::Mandate;
pub use no_trade::NoTradeRegion;
pub use tabulated::{BAND_DEVIATIONS, Band, TabulatedPolicy};
pub use tabulated_portfolio::TabulatedPortfolio;
pub use tabulated_region::TabulatedRegion;
pub use trading::Trading;

/// A rule for the holdings of any number of assets. This is all that the solver asks of a policy.
pub trait PortfolioPolicy {
    /// Adds each asset's holding, with time `tau` to go; `None` where they have no distribution.
    fn portfolio(&self, tau: f64, y: f64, holdings: &mut Vec<Holding>) -> Option<()>;

    /// As [`Policy::follows_variance`].
    fn has_singular_entropy(&self) -> bool;
}

/// A rule for the holding of one stock.
pub trait Policy: PortfolioPolicy {
    /// The holding with time `tau` to go; `None` where it has no distribution.
    fn at(&self, tau: f64, y: f64) -> Option<Holding>;

    /// Whether its variance, before truncation, is inversely proportional to the market's own. Its
    /// entropy is then singular where that vanishes, which the solver must allow for.
    fn follows_variance(&self) -> bool {
        false
    }
}

impl<P: Policy> PortfolioPolicy for P {
    fn portfolio(&self, tau: f64, y: f64, holdings: &mut Vec<Holding>) -> Option<()> {
        holdings.push(self.at(tau, y)?);
        Some(())
    }

    fn has_singular_entropy(&self) -> bool {
        self.follows_variance()
    }
}

impl<F: Fn(f64, f64) -> Option<Holding>> Policy for F {
    fn at(&self, tau: f64, y: f64) -> Option<Holding> {
        self(tau, y)
    }
}
