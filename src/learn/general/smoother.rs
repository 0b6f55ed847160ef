//! Nonparametric regression by Bayesian model averaging, over families of nested functions.
//!
//! In a [design](super::design) each function's least-squares term is an independent score, which
//! the [prior](super::prior) shrinks. The families are then weighed by how likely each makes the data.

use super::design::{Basis, Design};
use super::kernels::{add_multiple, dot, padded};
use super::prior::{Chain, Prior, Shrinkage};
use crate::numerics::vector::vectorised;
use fearless_simd::Simd;
use std::sync::Arc;

/// The readings of one or more curves, expanded in every family.
pub struct Smoother {
    design: Arc<Design>,
    /// One for each of the design's bases.
    expansions: Vec<Expansion>,
    /// How many times noisier the readings are than they claim, in variance.
    dispersion: f64,
    curves: usize,
}

struct Expansion {
    /// Each function's scores in turn, one for each curve.
    scores: Vec<f64>,
    /// The χ² that no function explains.
    misfit: f64,
}

/// The posterior of a smoother's curves under one prior.
pub struct Posterior<'a> {
    smoother: &'a Smoother,
    families: Vec<FamilyPosterior<'a>>,
}

struct FamilyPosterior<'a> {
    basis: &'a Basis,
    scores: &'a [f64],
    terms: Vec<Shrinkage>,
    probability: f64,
}

impl Smoother {
    /// Expands the curves in each of the design's bases, and estimates how noisy they are.
    /// `readings[curve][group]` are of curves whose terms are thought to be of like sizes.
    pub fn new(design: &Arc<Design>, readings: &[Vec<f64>]) -> Self {
        let (curves, groups) = (readings.len(), readings[0].len());
        let readings = Vec::from_iter(readings.iter().map(|curve| padded(curve))).concat();
        let expand =
            |basis| vectorised!(simd => Expansion::new(simd, &readings, curves, basis, design));
        let expansions: Vec<_> = design.bases.iter().map(expand).collect();
        // Real returns have fat tails and calm spells, so their moments scatter more than a normal's.
        // Only a misfit two deviations above its mean counts as that.
        let dispersion = |(expansion, basis): (&Expansion, &Basis)| {
            let freedom = (groups.saturating_sub(basis.size).max(1) * curves) as f64;
            (expansion.misfit / (freedom + 2.0 * (2.0 * freedom).sqrt())).max(1.0)
        };
        let dispersion =
            expansions.iter().zip(&design.bases).map(dispersion).fold(f64::MAX, f64::min);
        Self { design: design.clone(), expansions, dispersion, curves }
    }

    pub fn posterior(&self, prior: Prior) -> Posterior<'_> {
        let chain = Chain::new(prior, self.design.information() / self.dispersion);
        let (mut families, mut log_evidences) = (Vec::new(), Vec::new());
        for (Expansion { scores, misfit }, basis) in self.expansions.iter().zip(&self.design.bases)
        {
            let square = |scores: &[f64]| {
                scores.iter().map(|score| score * score).sum::<f64>() / self.dispersion
            };
            let squares: Vec<f64> = scores.chunks(self.curves).map(square).collect();
            let (terms, log_evidence) = chain.posterior(&squares, self.curves);
            log_evidences.push(log_evidence - 0.5 * misfit / self.dispersion);
            families.push(FamilyPosterior { basis, scores, terms, probability: 0.0 });
        }
        let greatest = log_evidences.iter().copied().fold(f64::MIN, f64::max);
        let odds: Vec<f64> = log_evidences.iter().map(|log| (log - greatest).exp()).collect();
        let total: f64 = odds.iter().sum();
        for (family, odds) in families.iter_mut().zip(odds) {
            family.probability = odds / total;
        }
        Posterior { smoother: self, families }
    }
}

impl Posterior<'_> {
    /// The mean of one of the curves, at each point.
    pub fn mean(&self, curve: usize) -> Vec<f64> {
        let mut mean = self.zeros();
        vectorised!(simd => for family in &self.families {
            family.add_mean(simd, curve, family.probability, &mut mean);
        });
        mean.truncate(self.smoother.design.points);
        mean
    }

    /// The variance of one of the curves about its `mean`, at each point.
    pub fn variance(&self, curve: usize, mean: &[f64]) -> Vec<f64> {
        let mut variance = vec![0.0; mean.len()];
        vectorised!(simd => for family in &self.families {
            for (function, term, score) in family.terms_of(curve) {
                let of_term = self.smoother.dispersion * term.kept + term.variance * score * score;
                for (sum, value) in variance.iter_mut().zip(function) {
                    *sum += family.probability * of_term * value * value;
                }
            }
            // Where the families disagree, that is uncertainty too.
            let mut own_mean = self.zeros();
            family.add_mean(simd, curve, 1.0, &mut own_mean);
            for (sum, (own, overall)) in variance.iter_mut().zip(own_mean.iter().zip(mean)) {
                *sum += family.probability * (own - overall).powi(2);
            }
        });
        variance
    }

    /// The effective number of functions in each curve.
    pub fn size(&self) -> f64 {
        let size =
            |family: &FamilyPosterior| family.terms.iter().map(|term| term.kept).sum::<f64>();
        self.families.iter().map(|family| family.probability * size(family)).sum()
    }

    fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.families[0].basis.functions().next().map_or(0, <[f64]>::len)]
    }
}

impl FamilyPosterior<'_> {
    /// Each function, with its shrinkage and its score in one of the curves.
    #[inline(always)]
    fn terms_of(&self, curve: usize) -> impl Iterator<Item = (&[f64], &Shrinkage, f64)> {
        let scores = self.scores.chunks_exact(self.scores.len() / self.basis.size);
        let terms = self.basis.functions().zip(&self.terms).zip(scores);
        terms.map(move |((function, term), scores)| (function, term, scores[curve]))
    }

    /// Adds `weight` times the curve's mean within this family to `sum`.
    #[inline(always)]
    fn add_mean<S: Simd>(&self, simd: S, curve: usize, weight: f64, sum: &mut [f64]) {
        for (function, term, score) in self.terms_of(curve) {
            add_multiple(simd, sum, weight * term.kept * score, function);
        }
    }
}

impl Expansion {
    /// Finds each curve's least-squares score on each function of `basis`, and the χ² that is left over.
    /// `readings` has a padded row for each of the `curves`.
    #[inline(always)]
    fn new<S: Simd>(
        simd: S,
        readings: &[f64],
        curves: usize,
        basis: &Basis,
        design: &Design,
    ) -> Self {
        let (mut residuals, width) = (readings.to_vec(), readings.len() / curves);
        let mut scores = Vec::with_capacity(basis.size * curves);
        for (function, dual) in basis.functions().zip(basis.duals()) {
            for residual in residuals.chunks_exact_mut(width) {
                let score = dot(simd, dual, residual);
                add_multiple(simd, residual, -score, function);
                scores.push(score);
            }
        }
        let (mut misfit, mut weighted) = (0.0, vec![0.0; width]);
        for residual in residuals.chunks_exact(width) {
            misfit += design.square_norm(simd, residual, &mut weighted);
        }
        Self { scores, misfit }
    }
}
