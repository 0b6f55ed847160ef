//! What the solver asks of a market.

use crate::numerics::parabolic::Domain;
use crate::policy::LocalMoments;
use crate::solve::{Problem, grid};

/// A market of one stock and its factor, whether true or estimated.
pub trait FactorModel: Send + Sync {
    /// The factor's first value.
    fn start(&self) -> f64;

    fn moments(&self, y: f64) -> LocalMoments;

    /// The values of the factor that paths reach, to this many standard deviations, from the start and
    /// from within `cover`. Without a factor both ends are the start.
    fn domain(&self, deviations: f64, cover: Option<[f64; 2]>) -> Domain;
}

impl FactorModel for Problem {
    fn start(&self) -> f64 {
        self.market.start
    }

    fn moments(&self, y: f64) -> LocalMoments {
        self.local(y)
    }

    fn domain(&self, deviations: f64, cover: Option<[f64; 2]>) -> Domain {
        // Utility weighs paths by a power of wealth, which tilts the factor's drift by (1−η)ρδσh.
        let tilt = |y: f64| {
            let local = self.local(self.market.where_risky(y));
            let mertons = local.excess / (self.investor.risk_aversion * local.variance);
            self.investor.power() * local.covariance * mertons.clamp(0.0, 1.0)
        };
        let domain = grid::domain(&self.market, self.investor.horizon, cover, deviations, &tilt);
        Domain { ends: domain.ends.map(|end| self.market.where_risky(end)), ..domain }
    }
}
