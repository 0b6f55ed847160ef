//! The investor, her policies, and the Hamiltonian that values them.
//!
//! A policy gives the fraction of wealth π to hold in each asset, as a function of the time to go τ = T − t
//! and the factor y. At a temperature m > 0 that fraction is drawn at random. Throughout, holding π earns
//! sπ − ½qπ² a year: the "slope" s is the excess return plus the hedging term (1−η)ρδσ·w_y, and the
//! "curvature" q is ησ². The paper's u is (1−η)w.

mod actor;
mod allocation;
mod hamiltonian;
mod holding;
mod investor;
mod mandate;
mod no_trade;
pub mod parametric;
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
    /// Appends each asset's holding to `holdings`, for the time to go `tau` and the factor `y`. Returns
    /// `None` where the policy has no distribution.
    fn portfolio(&self, tau: f64, y: f64, holdings: &mut Vec<Holding>) -> Option<()>;

    /// Whether its entropy is infinite where an asset's variance vanishes: see
    /// [`Policy::follows_variance`].
    fn has_singular_entropy(&self) -> bool;
}

/// A rule for the holding of one stock.
pub trait Policy: PortfolioPolicy {
    /// The holding with time `tau` to go; `None` where it has no distribution.
    fn at(&self, tau: f64, y: f64) -> Option<Holding>;

    /// Whether its variance, before truncation, is inversely proportional to the stock's, as the optimal
    /// policy's is. Its entropy then grows without limit where the stock's variance vanishes, which the
    /// solver must correct for.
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
