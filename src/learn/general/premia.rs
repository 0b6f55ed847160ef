//! The assets' Sharpe ratios, shrunk by one rule for any number of them.
//!
//! Sample means are far too noisy to plug in. So the ratios are turned into those of uncorrelated
//! portfolios: the equal mix, and the alphas, which are what the assets earn beyond their betas to it.
//! The mix is shrunk as one stock is. The alphas are shrunk together towards 0, by as much as their
//! common size, which the data tell, calls for.

use super::design::Design;
use super::prior::{Prior, Size};
use super::smoother::{Posterior, Smoother};
use crate::numerics::matrix::{Cholesky, Matrix};
use crate::numerics::regression::{add_multiple, dot, subtract_multiple};
use std::sync::Arc;

/// The prior of a Sharpe ratio, which has the same scale in every market.
const SHARPE: Prior = Prior {
    level: Size { typical: 0.45, geometric_deviation: 1.5 },
    slope: Size { typical: 0.08, geometric_deviation: 2.5 },
};
/// The prior of each alpha, divided by its own risk.
const ALPHA: Prior = Prior { level: Size { typical: 0.15, geometric_deviation: 2.5 }, ..SHARPE };
/// A wide mix is expected to earn this ratio, as stocks at large do. Of n assets it is expected to
/// earn 1 − 1/n of it: nothing is presumed of a single one.
const DIVERSIFIED: f64 = 0.3;

pub struct Premia {
    mix: Smoother,
    alphas: Option<Smoother>,
    /// The prior mean of the mix's Sharpe ratio.
    expected: f64,
    /// `loadings[asset][portfolio]`: the correlation of each asset with each portfolio, the mix first.
    pub loadings: Matrix,
}

impl Premia {
    /// Turns the assets' Sharpe ratios into those of uncorrelated portfolios, the mix first, ready for
    /// smoothing. `readings[asset][group]` are the ratios, and `volatilities` are the assets' usual
    /// volatilities.
    pub fn new(
        readings: &[Vec<f64>],
        correlation: &Cholesky,
        volatilities: &[f64],
        design: &Arc<Design>,
    ) -> Self {
        let (count, turn) = (readings.len(), mix_first(correlation, volatilities));
        let expected = DIVERSIFIED * (1.0 - 1.0 / count as f64);
        let mut portfolios = vec![vec![0.0; readings[0].len()]; count];
        portfolios[0].fill(-expected);
        for (asset, ratios) in readings.iter().enumerate() {
            let alone = (0..count).map(|other| f64::from(other == asset)).collect();
            for (portfolio, weight) in portfolios.iter_mut().zip(turn(correlation.whiten(alone))) {
                add_multiple(portfolio, weight, ratios);
            }
        }
        let loadings: Vec<_> = correlation.0.rows().map(|row| turn(row.to_vec())).collect();
        Self {
            mix: Smoother::new(design, &portfolios[..1]),
            alphas: (count > 1).then(|| Smoother::new(design, &portfolios[1..])),
            expected,
            loadings: Matrix::from_fn(count, |asset, portfolio| loadings[asset][portfolio]),
        }
    }

    /// The posterior under the learner's own prior.
    pub fn shrunk(&self) -> SharpeRatios<'_> {
        // The mix's mean square is the same, whatever part of it is expected.
        let typical = (SHARPE.level.typical.powi(2) - self.expected.powi(2)).sqrt();
        self.under(Prior { level: Size { typical, ..SHARPE.level }, ..SHARPE }, ALPHA)
    }

    pub fn under(&self, for_mix: Prior, for_alphas: Prior) -> SharpeRatios<'_> {
        let alphas = self.alphas.as_ref().map(|alphas| alphas.posterior(for_alphas));
        SharpeRatios { premia: self, mix: self.mix.posterior(for_mix), alphas }
    }
}

/// The posterior of the assets' Sharpe ratios.
pub struct SharpeRatios<'a> {
    premia: &'a Premia,
    mix: Posterior<'a>,
    alphas: Option<Posterior<'a>>,
}

impl<'a> SharpeRatios<'a> {
    /// `[asset][point]`
    pub fn means(&self) -> Vec<Vec<f64>> {
        let mut portfolios = self.of_portfolios(Posterior::mean);
        portfolios[0].iter_mut().for_each(|ratio| *ratio += self.premia.expected);
        self.of_assets(&portfolios, |loading| loading)
    }

    /// `[asset][point]`
    pub fn variances(&self) -> Vec<Vec<f64>> {
        let portfolios = self.of_portfolios(|own, curve| own.variance(curve, &own.mean(curve)));
        self.of_assets(&portfolios, |loading| loading * loading)
    }

    /// The effective number of functions in each asset's ratio.
    pub fn sizes(&self) -> Vec<f64> {
        let portfolios = self.of_portfolios(|own, _| vec![own.size()]);
        self.of_assets(&portfolios, |loading| loading * loading).concat()
    }

    /// A statistic of the mix, and then of each alpha.
    fn of_portfolios(
        &self,
        statistic: impl Fn(&Posterior<'a>, usize) -> Vec<f64>,
    ) -> Vec<Vec<f64>> {
        let mut found = vec![statistic(&self.mix, 0)];
        if let Some(alphas) = &self.alphas {
            found
                .extend((0..self.premia.loadings.size() - 1).map(|alpha| statistic(alphas, alpha)));
        }
        found
    }

    /// For each asset, the portfolios' sum with the `weight` of its loading on each.
    fn of_assets(&self, portfolios: &[Vec<f64>], weight: fn(f64) -> f64) -> Vec<Vec<f64>> {
        let of_asset = |loadings: &[f64]| {
            let mut sum = vec![0.0; portfolios[0].len()];
            for (portfolio, &loading) in portfolios.iter().zip(loadings) {
                add_multiple(&mut sum, weight(loading), portfolio);
            }
            sum
        };
        self.premia.loadings.rows().map(of_asset).collect()
    }
}

/// The reflection of uncorrelated noises that makes the first of them the equal mix's (Householder).
fn mix_first(
    Cholesky(root): &Cholesky,
    volatilities: &[f64],
) -> impl Fn(Vec<f64>) -> Vec<f64> + use<> {
    let mut mirror = vec![0.0; volatilities.len()];
    root.rows().zip(volatilities).for_each(|(row, &risk)| add_multiple(&mut mirror, risk, row));
    mirror[0] -= dot(&mirror, &mirror).sqrt();
    let square = dot(&mirror, &mirror);
    move |mut vector| {
        if vector.len() > 1 && square > 0.0 {
            let overlap = 2.0 * dot(&mirror, &vector) / square;
            subtract_multiple(&mut vector, overlap, &mirror);
        }
        vector
    }
}
