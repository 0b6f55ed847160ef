//! The Hamiltonian of the HJB equation at one state, as a function of the value's slope w_y:
//!
//! r + ϖw_y + ½(1−η)δ²w_y² + G, where G = s·E[π] − ½E[πᵀQπ] + m·entropy.
//!
//! The solver asks it for the maximum over portfolios, or for a given portfolio's value. It need not
//! know how many assets there are.

mod one_stock;
mod several_assets;

pub use one_stock::LocalMoments;
pub use several_assets::curvature_matrix;

use super::{Holding, Investor};
use crate::numerics::matrix::Matrix;
use crate::numerics::parabolic::{Source, Transport};
use crate::numerics::quadratic_programme::Constraints;
use one_stock::NearbyBest;
use several_assets::SeveralAssets;
use std::sync::Arc;

/// Which value of a policy is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Functional {
    /// The investor's own objective.
    Objective,
    /// Expected utility, with no reward for entropy.
    Utility,
    /// Expected utility of holding the policy's mean.
    UtilityOfMean,
}

/// What does not depend on the portfolio, a year.
#[derive(Clone, Copy, Debug)]
pub struct FactorMoments {
    /// r
    pub rate: f64,
    /// ϖ
    pub drift: f64,
    /// δ²
    pub variance: f64,
}

/// All that the equation needs to know of a portfolio, a year. G is linear in each part.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exposure {
    /// Its mean return above cash.
    pub excess: f64,
    /// Of its return with the factor.
    pub covariance: f64,
    /// Of its return, exploration included.
    pub variance: f64,
    /// m·entropy
    pub reward: f64,
}

/// G at one slope w_y, with its first derivative in that, and roughly its second.
#[derive(Clone, Copy, Debug)]
pub struct Gain {
    pub value: f64,
    pub velocity: f64,
    pub bend: f64,
}

/// It remembers its last maximum, as the solver asks again at nearly the same slope.
#[derive(Clone, Debug)]
pub struct Hamiltonian {
    investor: Investor,
    factor: FactorMoments,
    assets: Assets,
}

#[derive(Clone, Debug)]
enum Assets {
    /// One stock within its bounds: the fast case, with no search.
    One(LocalMoments, [f64; 2], NearbyBest),
    Several(Box<SeveralAssets>),
}

impl Hamiltonian {
    /// `locals` has each asset's moments. A market of one stock has no `correlation`.
    pub fn new(
        mut locals: impl Iterator<Item = LocalMoments>,
        investor: Investor,
        constraints: &Arc<Constraints>,
        correlation: Option<&Arc<Matrix>>,
    ) -> Self {
        let first = locals.next().expect("a market has an asset");
        let assets = match correlation {
            None => Assets::One(first, constraints.bounds(0), NearbyBest::default()),
            Some(correlation) => {
                let locals = [first].into_iter().chain(locals).collect();
                Assets::Several(
                    SeveralAssets::new(locals, investor, constraints, correlation).into(),
                )
            }
        };
        Self { investor, factor: first.factor(), assets }
    }

    #[inline]
    pub fn maximum(&mut self, value_slope: f64) -> Source {
        let investor = &self.investor;
        let gain = match &mut self.assets {
            Assets::One(local, bounds, nearby) => {
                local.best_gain_near(investor, *bounds, value_slope, nearby)
            }
            Assets::Several(assets) => assets
                .best_gain(investor, value_slope)
                .unwrap_or(Exposure::UNDEFINED.gain(investor, value_slope)),
        };
        self.factor.source(investor, value_slope, gain)
    }

    /// The maximum at one of a row of nodes, whose first search starts from its neighbour's last.
    #[inline]
    pub fn maximum_at(row: &mut [Self], node: usize, value_slope: f64) -> Source {
        if let [.., neighbour, own] = &mut row[..=node] {
            own.resume(neighbour);
        }
        row[node].maximum(value_slope)
    }

    /// Lets its first search for the maximiser start from where another's ended.
    #[inline]
    pub fn resume(&mut self, other: &Self) {
        if let (Assets::Several(own), Assets::Several(other)) = (&mut self.assets, &other.assets) {
            own.allocator.resume(&other.allocator);
        }
    }

    /// Adds the best holding of each asset to `holdings`; `None` if there is none.
    pub fn maximiser(&mut self, value_slope: f64, holdings: &mut Vec<Holding>) -> Option<()> {
        match &mut self.assets {
            Assets::One(local, bounds, _) => {
                holdings.push(local.best_holding(&self.investor, *bounds, value_slope)?)
            }
            Assets::Several(assets) => {
                holdings.extend(assets.best_holdings(&self.investor, value_slope)?)
            }
        }
        Some(())
    }

    /// Of a holding for each asset.
    #[inline]
    pub fn exposure(&self, holdings: &[Holding], functional: Functional) -> Exposure {
        match &self.assets {
            Assets::One(local, ..) => {
                local.exposure(holdings[0].moments(functional, &self.investor))
            }
            Assets::Several(assets) => assets.exposure(holdings, functional, &self.investor),
        }
    }

    #[inline(always)]
    pub fn under(&self, exposure: Exposure, value_slope: f64) -> Source {
        self.factor.source(&self.investor, value_slope, exposure.gain(&self.investor, value_slope))
    }
}

impl Exposure {
    /// Of a policy that has no portfolio here, which makes the solver give up.
    pub const UNDEFINED: Self =
        Self { excess: f64::NAN, covariance: f64::NAN, variance: f64::NAN, reward: f64::NAN };

    #[inline(always)]
    fn gain(self, investor: &Investor, value_slope: f64) -> Gain {
        let velocity = investor.power() * self.covariance;
        let myopic = self.excess - 0.5 * investor.risk_aversion * self.variance + self.reward;
        Gain { value: myopic + velocity * value_slope, velocity, bend: 0.0 }
    }
}

impl FactorMoments {
    #[inline(always)]
    fn source(&self, investor: &Investor, value_slope: f64, gain: Gain) -> Source {
        let bend = investor.power() * self.variance;
        Source {
            value: self.rate + (self.drift + 0.5 * bend * value_slope) * value_slope + gain.value,
            velocity: self.drift + bend * value_slope + gain.velocity,
            bend: bend.abs() + gain.bend,
        }
    }

    /// `tilt` is what the investor's preferences are expected to add to the drift.
    pub fn transport(&self, tilt: f64) -> Transport {
        let velocity = self.drift + tilt;
        let speed = velocity.abs().max(self.drift.abs());
        Transport { diffusivity: 0.5 * self.variance, velocity, speed }
    }
}
