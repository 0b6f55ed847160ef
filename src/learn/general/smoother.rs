//! A curve through noisy values: the Bayesian average over families of nested functions.
//!
//! In a [design](super::design) each function's least-squares term is an independent score, which
//! the [prior](super::prior) shrinks. The families are then weighed by how likely each makes the data.

use super::design::{Basis, Design};
use super::prior::{Chain, Prior};
use crate::numerics::regression::{add_multiple, dot, subtract_multiple};
use std::sync::Arc;

/// The posterior at each point.
pub struct Curve {
    pub mean: Vec<f64>,
    pub variance: Vec<f64>,
    /// The effective number of functions.
    pub size: f64,
}

/// Readings, expanded in every family.
pub struct Smoother {
    design: Arc<Design>,
    /// One for each of the design's bases.
    expansions: Vec<Expansion>,
    /// How many times noisier the readings are than they claim, in variance.
    dispersion: f64,
}

struct Expansion {
    /// `scores[function][curve]`
    scores: Vec<Vec<f64>>,
    /// The χ² that no function explains.
    misfit: f64,
}

impl Smoother {
    /// `readings[curve][group]`, of curves whose terms are thought to be of like sizes.
    pub fn new(design: &Arc<Design>, readings: &[Vec<f64>]) -> Self {
        let expansions: Vec<_> =
            design.bases.iter().map(|basis| Expansion::new(readings, basis, design)).collect();
        let dispersions = expansions.iter().map(|each| each.dispersion(readings[0].len()));
        let dispersion = dispersions.fold(f64::MAX, f64::min);
        Self { design: design.clone(), expansions, dispersion }
    }

    /// Of a smoother that has one.
    pub fn curve(&self, prior: Prior) -> Curve {
        self.curves(prior).swap_remove(0)
    }

    pub fn curves(&self, prior: Prior) -> Vec<Curve> {
        let chain = Chain::new(prior, self.design.information() / self.dispersion);
        let (by_family, log_evidence): (Vec<Vec<Curve>>, Vec<f64>) =
            (self.expansions.iter().zip(&self.design.bases))
                .map(|(expansion, basis)| expansion.curves(basis, &chain, self.dispersion))
                .unzip();
        let greatest = log_evidence.iter().copied().fold(f64::MIN, f64::max);
        let odds: Vec<f64> = log_evidence.iter().map(|log| (log - greatest).exp()).collect();
        let averaged =
            |which| Curve::average(by_family.iter().map(|curves| &curves[which]).collect(), &odds);
        (0..by_family[0].len()).map(averaged).collect()
    }
}

impl Curve {
    fn average(curves: Vec<&Self>, odds: &[f64]) -> Self {
        let total: f64 = odds.iter().sum();
        let average = |of: &dyn Fn(&Self) -> f64| {
            curves.iter().zip(odds).map(|(curve, odds)| odds * of(curve)).sum::<f64>() / total
        };
        let points = 0..curves[0].mean.len();
        let mean: Vec<f64> = points.clone().map(|at| average(&|curve| curve.mean[at])).collect();
        // Where the families disagree, that is uncertainty too.
        let variance = points
            .map(|at| average(&|curve| curve.variance[at] + (curve.mean[at] - mean[at]).powi(2)))
            .collect();
        Self { mean, variance, size: average(&|curve| curve.size) }
    }
}

impl Expansion {
    fn new(readings: &[Vec<f64>], basis: &Basis, design: &Design) -> Self {
        let mut residuals = readings.to_vec();
        let mut scores = Vec::new();
        for (function, dual) in basis.functions.iter().zip(&basis.duals) {
            let take_out = |residuals: &mut Vec<f64>| {
                let score = dot(dual, residuals);
                subtract_multiple(residuals, score, function);
                score
            };
            scores.push(residuals.iter_mut().map(take_out).collect());
        }
        Self { scores, misfit: residuals.iter().map(|left| design.square_norm(left)).sum() }
    }

    /// Real returns have fat tails and calm spells, so their moments scatter more than a normal's.
    /// Only a misfit two deviations above its mean counts as that.
    fn dispersion(&self, readings: usize) -> f64 {
        let freedom =
            (readings.saturating_sub(self.scores.len()).max(1) * self.scores[0].len()) as f64;
        (self.misfit / (freedom + 2.0 * (2.0 * freedom).sqrt())).max(1.0)
    }

    /// The posteriors within this family, and the log likelihood of the readings.
    fn curves(&self, basis: &Basis, chain: &Chain, dispersion: f64) -> (Vec<Curve>, f64) {
        let noise = dispersion.sqrt();
        let standardised = |scores: &Vec<f64>| scores.iter().map(|score| score / noise).collect();
        let scores: Vec<Vec<f64>> = self.scores.iter().map(standardised).collect();
        let posterior = chain.posterior(&scores);
        let curve = |which: usize| {
            let zero = vec![0.0; basis.functions[0].len()];
            let mut curve = Curve { mean: zero.clone(), variance: zero, size: 0.0 };
            for ((function, term), scores) in
                basis.functions.iter().zip(&posterior.terms).zip(&scores)
            {
                let score = scores[which];
                add_multiple(&mut curve.mean, noise * (term.kept * score), function);
                let uncertainty = dispersion * (term.kept + term.variance * score * score);
                for (variance, value) in curve.variance.iter_mut().zip(function) {
                    *variance += uncertainty * value * value;
                }
                curve.size += term.kept;
            }
            curve
        };
        (
            (0..scores[0].len()).map(curve).collect(),
            posterior.log_evidence - 0.5 * self.misfit / dispersion,
        )
    }
}
