//! The Hamiltonian of several assets, with sᵢ = μᵢ + (1−η)ρᵢδσᵢ·w_y and Q = η·diag(σ)·C·diag(σ).

use super::{Exposure, Functional, Gain, LocalMoments};
use crate::numerics::matrix::Matrix;
use crate::numerics::quadratic_programme::Constraints;
use crate::numerics::regression::dot;
use crate::policy::allocation::{Allocator, Sensitivity};
use crate::policy::{Holding, Investor};
use std::sync::Arc;

/// The assets' moments at one state, and the search for their best portfolio.
#[derive(Clone, Debug)]
pub struct SeveralAssets {
    locals: Vec<LocalMoments>,
    volatilities: Vec<f64>,
    correlation: Arc<Matrix>,
    pub allocator: Allocator,
    /// The last w_y at which G was maximised, G there, and its Taylor expansion.
    nearby: Option<(f64, Gain, Sensitivity)>,
}

/// Q: the covariance matrix of assets with these volatilities, times the risk aversion.
pub fn curvature_matrix(correlation: &Matrix, volatilities: &[f64], investor: &Investor) -> Matrix {
    Matrix::from_fn(volatilities.len(), |i, j| {
        investor.risk_aversion * volatilities[i] * volatilities[j] * correlation[i][j]
    })
}

impl SeveralAssets {
    pub fn new(
        locals: Vec<LocalMoments>,
        investor: Investor,
        constraints: &Arc<Constraints>,
        correlation: &Arc<Matrix>,
    ) -> Self {
        Self {
            volatilities: locals.iter().map(|local| local.variance.sqrt()).collect(),
            locals,
            correlation: correlation.clone(),
            allocator: Allocator::new(investor, constraints.clone()),
            nearby: None,
        }
    }

    /// The maximum of G, from its Taylor expansion in w_y as long as that holds. At m = 0, G is exactly a
    /// parabola while the same constraints bind.
    pub fn best_gain(&mut self, investor: &Investor, value_slope: f64) -> Option<Gain> {
        let covers =
            |(slope, _, Sensitivity { range: [low, high], .. }): &(f64, Gain, Sensitivity)| {
                (*low..=*high).contains(&(value_slope - slope))
            };
        if !self.nearby.as_ref().is_some_and(covers) {
            self.nearby = self.expand(investor, value_slope);
        }
        let (
            slope,
            Gain { value, derivative, second_derivative },
            Sensitivity { second, third, .. },
        ) = self.nearby?;
        let gap = value_slope - slope;
        Some(Gain {
            value: value + gap * (derivative + gap * (0.5 * second + gap * third / 6.0)),
            derivative: derivative + gap * (second + 0.5 * gap * third),
            second_derivative,
        })
    }

    /// Maximises G at this w_y, and finds its derivatives there.
    fn expand(
        &mut self,
        investor: &Investor,
        value_slope: f64,
    ) -> Option<(f64, Gain, Sensitivity)> {
        let (slope, curvature) = self.earnings(investor, value_slope);
        let best = self.allocator.best(&slope, &curvature)?;
        let gain =
            self.exposure(&best, Functional::Objective, investor).gain(investor, value_slope);
        let direction: Vec<_> =
            self.locals.iter().map(|local| investor.power() * local.covariance).collect();
        let sensitivity = self.allocator.sensitivity(&direction, &slope, &curvature)?;
        // No portfolio hedges more than all of the factor's noise.
        let second_derivative =
            investor.power().powi(2) * self.locals[0].factor_variance / investor.risk_aversion;
        Some((value_slope, Gain { second_derivative, ..gain }, sensitivity))
    }

    /// Each asset's optimal holding, when w_y is `value_slope`.
    pub fn best_holdings(&mut self, investor: &Investor, value_slope: f64) -> Option<Vec<Holding>> {
        let (slope, curvature) = self.earnings(investor, value_slope);
        self.allocator.best(&slope, &curvature)
    }

    /// Returns the slopes s and the curvature matrix Q: holdings π earn s·π − ½πᵀQπ a year.
    fn earnings(&self, investor: &Investor, value_slope: f64) -> (Vec<f64>, Matrix) {
        let slopes = self.locals.iter().map(|local| local.earnings(investor, value_slope).0);
        (slopes.collect(), curvature_matrix(&self.correlation, &self.volatilities, investor))
    }

    /// The portfolio's mean return, variance and covariance with the factor. Random holdings are
    /// independent of each other.
    pub fn exposure(
        &self,
        holdings: &[Holding],
        functional: Functional,
        investor: &Investor,
    ) -> Exposure {
        let risks: Vec<f64> = holdings
            .iter()
            .zip(&self.volatilities)
            .map(|(held, risk)| held.mean() * risk)
            .collect();
        let mut total = Exposure::default();
        for (asset, (local, holding)) in self.locals.iter().zip(holdings).enumerate() {
            let own = local.exposure(holding.moments(functional, investor));
            let with_earlier = risks[asset] * dot(&self.correlation[asset][..asset], &risks);
            total.excess += own.excess;
            total.covariance += own.covariance;
            total.variance += own.variance + 2.0 * with_earlier;
            // A holding that its bounds fix is not drawn, so the objective has no entropy for it.
            if !self.allocator.constraints().is_fixed(asset) {
                total.reward += own.reward;
            }
        }
        total
    }
}
