//! The best portfolio at m > 0 whose holdings are drawn independently: a mean-field Gibbs policy.
//!
//! Each law is the one-asset truncated normal, with curvature Qᵢᵢ and the slope
//! aᵢ = sᵢ − Σⱼ≠ᵢ Qᵢⱼ·meanⱼ − λ. For a given price λ of the budget the objective is concave in the
//! means, and a damped Newton's method finds the slopes. The sum of the means falls as λ rises, so a
//! bracketed Newton's method finds that.

use super::{PortfolioProblem, Sensitivity};
use crate::numerics::matrix::{Cholesky, Matrix};
use crate::numerics::quadratic_programme::ActiveSet;
use crate::numerics::regression::{add_multiple, dot, subtract_multiple};
use crate::numerics::truncated_normal::TruncatedNormal;

/// The error allowed in the slopes and in the budget, relative to the terms that make up each.
const TOLERANCE: f64 = 1e-11;
const ROUNDING: f64 = 1e-14;
const MOST_ITERATIONS: usize = 200;
/// The shares of Newton's step that are tried, before a sweep over single assets, which always gains.
const DAMPING: [f64; 3] = [1.0, 0.3, 0.1];
/// Until a price that is too high is known, the budget's price grows by at most this factor a step.
const FASTEST_RISE: f64 = 8.0;
/// The error allowed in the Taylor expansion of the maximum, a year.
const CUBIC_ERROR: f64 = 1e-11;
/// The expansion is used only while it moves each mean by less than this many of that holding's standard
/// deviations.
const FURTHEST: f64 = 0.02;

/// A truncated normal for each asset, with the slopes aᵢ and the budget's Lagrange multiplier (its price)
/// that give them.
#[derive(Clone, Debug)]
pub struct MeanField {
    pub laws: Vec<TruncatedNormal>,
    slopes: Vec<f64>,
    price: f64,
}

impl PortfolioProblem<'_> {
    /// One asset's Gibbs density, for its own slope aᵢ.
    fn law(&self, asset: usize, slope: f64) -> Option<TruncatedNormal> {
        self.investor.gibbs(slope, self.curvature[asset][asset], self.constraints.bounds(asset))
    }

    fn laws(&self, slopes: &[f64]) -> Option<Vec<TruncatedNormal>> {
        slopes.iter().enumerate().map(|(asset, &slope)| self.law(asset, slope)).collect()
    }

    /// Row `asset` of Q times `vector`, without the diagonal term: Σⱼ≠ᵢ Qᵢⱼ·vectorⱼ.
    fn others(&self, asset: usize, vector: &[f64]) -> f64 {
        let row = &self.curvature[asset];
        dot(&row[..asset], vector) + dot(&row[asset + 1..], &vector[asset + 1..])
    }

    /// The change in each slope aᵢ when sᵢ − λ changes by `push` and the means change by `motion`.
    fn slope_changes(&self, push: &[f64], motion: &[f64]) -> Vec<f64> {
        push.iter().enumerate().map(|(asset, push)| push - self.others(asset, motion)).collect()
    }
}

impl MeanField {
    /// A starting point from the solution at m = 0. It has no densities until [`Self::maximise`] has run.
    pub(super) fn around(cold: &ActiveSet, problem: PortfolioProblem) -> Self {
        let price = cold.price.max(0.0);
        let pushes: Vec<f64> = problem.slope.iter().map(|slope| slope - price).collect();
        Self { laws: Vec::new(), slopes: problem.slope_changes(&pushes, &cold.point), price }
    }

    /// Finds the budget's price at which the means fit the budget, and the densities at that price. `None`
    /// if it does not converge.
    pub(super) fn maximise(&mut self, problem: PortfolioProblem) -> Option<()> {
        let ones = vec![1.0; self.slopes.len()];
        let sizes =
            problem.slope.iter().enumerate().map(|(at, s)| s.abs() + problem.curvature[at][at]);
        let usual_price = sizes.fold(problem.investor.temperature, f64::max);
        let (mut too_low, mut too_high) = (None, f64::INFINITY);
        for _ in 0..MOST_ITERATIONS {
            self.settle(problem)?;
            let means = self.means();
            let overshoot = means.iter().sum::<f64>() - problem.constraints.budget;
            let allowed = TOLERANCE * means.iter().fold(1.0, |sum, mean| sum + mean.abs());
            if overshoot.abs() <= allowed || (overshoot < 0.0 && self.price == 0.0) {
                return Some(());
            } else if overshoot > 0.0 {
                too_low = Some(self.price);
            } else {
                too_high = self.price;
            }
            let fall = self.hessian(problem)?.solve(ones.clone());
            let newton = (self.price + overshoot / fall.iter().sum::<f64>())
                .clamp(0.0, FASTEST_RISE * (self.price + usual_price));
            let is_bracketed = too_low.is_none_or(|low| low < newton) && newton < too_high;
            let next =
                if is_bracketed { newton } else { too_high.midpoint(too_low.unwrap_or(0.0)) };
            if (next - self.price).abs() <= ROUNDING * self.price {
                return Some(());
            }
            subtract_multiple(
                &mut self.slopes,
                next - self.price,
                &problem.slope_changes(&ones, &fall),
            );
            self.price = next;
        }
        None
    }

    /// Finds the slopes at which each density is the best response to the others, for the present price.
    /// `None` if it does not converge.
    fn settle(&mut self, problem: PortfolioProblem) -> Option<()> {
        self.laws = problem.laws(&self.slopes)?;
        for _ in 0..MOST_ITERATIONS {
            let Some(residuals) = self.residuals(problem) else { return Some(()) };
            let motion = self.hessian(problem)?.solve(residuals.clone());
            let step = problem.slope_changes(&residuals, &motion);
            let (earned, noise) = self.lagrangian(problem);
            let better = DAMPING.iter().find_map(|share| {
                let mut slopes = self.slopes.clone();
                add_multiple(&mut slopes, *share, &step);
                let trial = Self { laws: problem.laws(&slopes)?, slopes, price: self.price };
                (trial.lagrangian(problem).0 >= earned - noise).then_some(trial)
            });
            match better {
                Some(better) => *self = better,
                None => self.sweep(problem)?,
            }
        }
        None
    }

    /// The error in each slope's fixed-point equation. `None` means that all are within the tolerance.
    fn residuals(&self, problem: PortfolioProblem) -> Option<Vec<f64>> {
        let (means, mut is_settled) = (self.means(), true);
        let residual = |(asset, own): (usize, &f64)| {
            let residual = problem.slope[asset] - problem.others(asset, &means) - self.price - own;
            let terms =
                problem.curvature[asset].iter().zip(&means).map(|(q, mean)| (q * mean).abs());
            let size = problem.slope[asset].abs() + self.price + own.abs() + terms.sum::<f64>();
            is_settled &= residual.abs() <= TOLERANCE * size;
            residual
        };
        let residuals = self.slopes.iter().enumerate().map(residual).collect();
        (!is_settled).then_some(residuals)
    }

    /// Gauss and Seidel's method: each asset in turn takes its best law, given the others.
    fn sweep(&mut self, problem: PortfolioProblem) -> Option<()> {
        let mut means = self.means();
        for asset in 0..means.len() {
            self.slopes[asset] = problem.slope[asset] - problem.others(asset, &means) - self.price;
            self.laws[asset] = problem.law(asset, self.slopes[asset])?;
            means[asset] = self.laws[asset].mean();
        }
        Some(())
    }

    /// Returns G − λ·Σ means, which each step must raise, and the size of its rounding error.
    fn lagrangian(&self, problem: PortfolioProblem) -> (f64, f64) {
        let (means, mut total, mut size) = (self.means(), 0.0, 0.0);
        for (asset, law) in self.laws.iter().enumerate() {
            let row = &problem.curvature[asset];
            let terms = [
                (problem.slope[asset] - self.price) * means[asset],
                -0.5 * (means[asset] * dot(row, &means) + row[asset] * law.variance()),
                problem.investor.temperature * law.entropy(),
            ];
            total += terms.iter().sum::<f64>();
            size += terms.map(f64::abs).iter().sum::<f64>() + row[asset] * means[asset].powi(2);
        }
        (total, ROUNDING * (size + problem.investor.temperature))
    }

    /// Minus the objective's second derivative in the means. A bound stiffens its asset's diagonal.
    fn hessian(&self, problem: PortfolioProblem) -> Option<Cholesky> {
        let mut matrix: Matrix = problem.curvature.clone();
        for (asset, law) in self.laws.iter().enumerate() {
            let stiffness = problem.investor.working_temperature() / law.variance();
            matrix[asset][asset] = matrix[asset][asset].max(stiffness);
        }
        matrix.cholesky()
    }

    fn means(&self) -> Vec<f64> {
        self.laws.iter().map(TruncatedNormal::mean).collect()
    }

    /// The derivatives of the maximum as s moves along `direction`, and how far they hold.
    pub(super) fn sensitivity(
        &self,
        direction: &[f64],
        problem: PortfolioProblem,
    ) -> Option<Sensitivity> {
        let (hessian, temperature) =
            (self.hessian(problem)?, problem.investor.working_temperature());
        let mut motion = hessian.solve(direction.to_vec());
        let mut price_rise = 0.0;
        let until_the_budget_turns = if self.price > 0.0 {
            let fall = hessian.solve(vec![1.0; motion.len()]);
            price_rise = motion.iter().sum::<f64>() / fall.iter().sum::<f64>();
            subtract_multiple(&mut motion, price_rise, &fall);
            self.price / price_rise
        } else {
            (problem.constraints.budget - self.means().iter().sum::<f64>())
                / motion.iter().sum::<f64>()
        };
        let pushes: Vec<f64> = direction.iter().map(|push| push - price_rise).collect();
        let (mut third, mut fastest) = (0.0, 0.0_f64);
        for (law, change) in self.laws.iter().zip(problem.slope_changes(&pushes, &motion)) {
            third += law.third_moment() * (change / temperature).powi(2) * change;
            fastest = fastest.max(law.variance().sqrt() * (change / temperature).abs());
        }
        let deviations = (CUBIC_ERROR / temperature).sqrt().sqrt().min(FURTHEST);
        let reach = (deviations / fastest).min(0.5 * until_the_budget_turns.abs());
        Some(Sensitivity { second: dot(direction, &motion), third, range: [-reach, reach] })
    }
}
