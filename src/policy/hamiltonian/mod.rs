//! The Hamiltonian of the HJB equation (3.5) at one value of the factor, as a function of the value's
//! derivative w_y:
//!
//! r + ϖw_y + ½(1−η)δ²w_y² + G, where G = s·E[π] − ½E[πᵀQπ] + m·entropy.
//!
//! G is the part that depends on the portfolio π. The solver asks for the maximum over portfolios, or for a
//! given portfolio's value, and need not know how many assets there are.

mod one_stock;
mod several_assets;

pub use one_stock::LocalMoments;
pub use several_assets::curvature_matrix;

use super::{Holding, Investor};
use crate::numerics::matrix::Matrix;
use crate::numerics::parabolic::{SourceTerm, Transport};
use crate::numerics::quadratic_programme::Constraints;
use one_stock::TaylorExpansion;
use several_assets::SeveralAssets;
use std::sync::Arc;

/// Which measure of a policy's value is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Functional {
    /// The investor's own objective.
    Objective,
    /// Expected utility, with no reward for entropy.
    Utility,
    /// Expected utility of holding the policy's mean.
    UtilityOfMean,
}

/// The terms of the Hamiltonian that do not depend on the portfolio, as yearly rates.
#[derive(Clone, Copy, Debug)]
pub struct FactorMoments {
    /// The interest rate r.
    pub rate: f64,
    /// The factor's drift ϖ.
    pub drift: f64,
    /// The factor's variance δ².
    pub variance: f64,
}

/// A portfolio's mean return, variance, covariance with the factor and reward for entropy, as yearly rates.
/// The equation needs no more than these, and G is linear in each.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exposure {
    /// The mean return above cash.
    pub excess: f64,
    /// The covariance of the return with the factor.
    pub covariance: f64,
    /// The variance of the return, including what random holdings add.
    pub variance: f64,
    /// The reward for exploring, m·entropy.
    pub reward: f64,
}

/// G at one value of w_y, with its first derivative in w_y and a rough size of its second.
#[derive(Clone, Copy, Debug)]
pub struct Gain {
    pub value: f64,
    pub derivative: f64,
    pub second_derivative: f64,
}

/// The Hamiltonian at one state. It remembers its last maximum, since the solver asks again at nearly the
/// same w_y.
#[derive(Clone, Debug)]
pub struct Hamiltonian {
    investor: Investor,
    factor: FactorMoments,
    assets: AssetCase,
}

#[derive(Clone, Debug)]
enum AssetCase {
    /// One stock within its bounds: the fast case, with no search.
    One(LocalMoments, [f64; 2], TaylorExpansion),
    Several(Box<SeveralAssets>),
}

impl Hamiltonian {
    /// Builds the Hamiltonian at one value of the factor. `locals` has each asset's moments there.
    /// `correlation` is the assets' correlation matrix, or `None` for a market of one stock.
    pub fn new(
        mut locals: impl Iterator<Item = LocalMoments>,
        investor: Investor,
        constraints: &Arc<Constraints>,
        correlation: Option<&Arc<Matrix>>,
    ) -> Self {
        let first = locals.next().expect("a market has an asset");
        let assets = match correlation {
            None => AssetCase::One(first, constraints.bounds(0), TaylorExpansion::default()),
            Some(correlation) => {
                let locals = [first].into_iter().chain(locals).collect();
                AssetCase::Several(
                    SeveralAssets::new(locals, investor, constraints, correlation).into(),
                )
            }
        };
        Self { investor, factor: first.factor(), assets }
    }

    /// The Hamiltonian under the best portfolio, when w_y is `value_slope`. It is NaN if there is no best
    /// one.
    #[inline]
    pub fn maximum(&mut self, value_slope: f64) -> SourceTerm {
        let investor = &self.investor;
        let gain = match &mut self.assets {
            AssetCase::One(local, bounds, nearby) => {
                local.best_gain_near(investor, *bounds, value_slope, nearby)
            }
            AssetCase::Several(assets) => assets
                .best_gain(investor, value_slope)
                .unwrap_or(Exposure::UNDEFINED.gain(investor, value_slope)),
        };
        self.factor.source(investor, value_slope, gain)
    }

    /// [`Self::maximum`] of `row[node]`, where `row` has a Hamiltonian for each node of a grid. A node's
    /// first search starts from the portfolio found at the node before it.
    #[inline]
    pub fn maximum_at(row: &mut [Self], node: usize, value_slope: f64) -> SourceTerm {
        if node > 0 {
            let (before, from_here) = row.split_at_mut(node);
            from_here[0].resume(&before[node - 1]);
        }
        row[node].maximum(value_slope)
    }

    /// Starts this Hamiltonian's first search for the best portfolio from the one that `other` last found.
    #[inline]
    pub fn resume(&mut self, other: &Self) {
        if let (AssetCase::Several(own), AssetCase::Several(other)) =
            (&mut self.assets, &other.assets)
        {
            own.allocator.resume(&other.allocator);
        }
    }

    /// Appends each asset's best holding to `holdings`, when w_y is `value_slope`. `None` if there is no
    /// best one.
    pub fn maximiser(&mut self, value_slope: f64, holdings: &mut Vec<Holding>) -> Option<()> {
        match &mut self.assets {
            AssetCase::One(local, bounds, _) => {
                holdings.push(local.best_holding(&self.investor, *bounds, value_slope)?)
            }
            AssetCase::Several(assets) => {
                holdings.extend(assets.best_holdings(&self.investor, value_slope)?)
            }
        }
        Some(())
    }

    /// The portfolio's mean return, variance and covariance with the factor, given a holding for each
    /// asset.
    #[inline]
    pub fn exposure(&self, holdings: &[Holding], functional: Functional) -> Exposure {
        match &self.assets {
            AssetCase::One(local, ..) => {
                local.exposure(holdings[0].moments(functional, &self.investor))
            }
            AssetCase::Several(assets) => assets.exposure(holdings, functional, &self.investor),
        }
    }

    /// The Hamiltonian under a given portfolio rather than the best, as policy evaluation (6.2) needs it.
    #[inline(always)]
    pub fn under(&self, exposure: Exposure, value_slope: f64) -> SourceTerm {
        self.factor.source(&self.investor, value_slope, exposure.gain(&self.investor, value_slope))
    }
}

impl Exposure {
    /// Stands for a policy that has no portfolio at this point. Its NaNs make the solver fail.
    pub const UNDEFINED: Self =
        Self { excess: f64::NAN, covariance: f64::NAN, variance: f64::NAN, reward: f64::NAN };

    /// G for this portfolio, which is linear in w_y.
    #[inline(always)]
    fn gain(self, investor: &Investor, value_slope: f64) -> Gain {
        let derivative = investor.power() * self.covariance;
        let myopic = self.excess - 0.5 * investor.risk_aversion * self.variance + self.reward;
        Gain { value: myopic + derivative * value_slope, derivative, second_derivative: 0.0 }
    }
}

impl FactorMoments {
    /// Adds the terms that do not depend on the portfolio to G, which gives the whole Hamiltonian.
    #[inline(always)]
    fn source(&self, investor: &Investor, value_slope: f64, gain: Gain) -> SourceTerm {
        let second_derivative = investor.power() * self.variance;
        SourceTerm {
            value: self.rate
                + (self.drift + 0.5 * second_derivative * value_slope) * value_slope
                + gain.value,
            derivative: self.drift + second_derivative * value_slope + gain.derivative,
            second_derivative: second_derivative.abs() + gain.second_derivative,
        }
    }

    /// The drift and diffusion by which the solver chooses its finite differences. `tilt` is what the
    /// investor's preferences are expected to add to the factor's drift.
    pub fn transport(&self, tilt: f64) -> Transport {
        let drift = self.drift + tilt;
        let speed = drift.abs().max(self.drift.abs());
        Transport { diffusivity: 0.5 * self.variance, drift, speed }
    }
}
