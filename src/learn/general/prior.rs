//! A hierarchical shrinkage prior on the terms of a regression, and its exact posterior.
//!
//! A term's size is its root mean square over the states seen, so no prior depends on the factor's
//! units. Each term is normal about 0, with a deviation that is itself unknown: a rung of a
//! geometric ladder. The level and the slope each have a typical rung. Every further bend is most
//! likely a rung below the term before it, or absent. That is a hidden Markov chain, so the
//! forward-backward recursion averages over all the rungs exactly.

use super::kernels::{add_multiple, dot, exponentiate};
use crate::numerics::vector::vectorised;
use fearless_simd::Simd;
use std::array::from_fn;
use std::sync::LazyLock;

const RUNGS: usize = 15;
/// On the lowest rung the deviation is 0: the term is absent.
const ABSENT: usize = RUNGS - 1;
const TOP_RUNG: f64 = 7.0;
const RUNG_RATIO: f64 = 2.5;
/// The chance that a bend is absent, as all after it then are.
const CHANCE_OF_ENDING: f64 = 0.3;
/// A bend's odds fall by these factors for each rung that it lies above or below its likeliest.
const ODDS_ABOVE: f64 = 0.25;
const ODDS_BELOW: f64 = 0.5;
/// No rung is ruled out, before the data or by them, so that nothing underflows.
const LEAST_CHANCE: f64 = 1e-20;
const LEAST_LOG_LIKELIHOOD: f64 = -100.0;

/// A number for each rung, and one more to fill the vectors, whose chance is always 0.
type Ladder = [f64; RUNGS + 1];

static DEVIATIONS: LazyLock<Ladder> = LazyLock::new(|| from_fn(deviation));
/// `[from][to]`: the chances of a bend's rung, after the term before it.
static BEND: LazyLock<[Ladder; RUNGS]> = LazyLock::new(|| from_fn(chances_after));
/// The same chances, as `[to][from]`.
static BEND_TRANSPOSED: LazyLock<[Ladder; RUNGS]> =
    LazyLock::new(|| from_fn(|to| ladder(|from| BEND[from][to])));

/// A log-normal belief about a term's deviation.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub typical: f64,
    /// The factor by which it is commonly larger or smaller.
    pub geometric_deviation: f64,
}

/// A deviation so large that the data alone decide the term.
pub const FREE: Size = Size { typical: TOP_RUNG, geometric_deviation: 1.2 };

#[derive(Clone, Copy, Debug)]
pub struct Prior {
    pub level: Size,
    pub slope: Size,
}

/// The share of a term's score that is kept, and the variance of that share.
#[derive(Clone, Copy, Debug)]
pub struct Shrinkage {
    pub kept: f64,
    pub variance: f64,
}

/// A prior, for data in which a term of size 1 would have a squared score of `information`.
pub struct Chain {
    /// 1 over the variance of a score on each rung, which is 1 from noise and the rest from the term.
    score_precisions: Ladder,
    log_variances: Ladder,
    level: Ladder,
    slope: Ladder,
}

impl Chain {
    pub fn new(prior: Prior, information: f64) -> Self {
        let score_variances = DEVIATIONS.map(|deviation| 1.0 + information * deviation.powi(2));
        Self {
            score_precisions: score_variances.map(f64::recip),
            log_variances: score_variances.map(f64::ln),
            level: prior.level.chances(),
            slope: prior.slope.chances(),
        }
    }

    /// Each term's shrinkage, and the log likelihood of the scores up to a constant.
    ///
    /// A score is a least-squares term over its standard error. A term lies on the same rung in all
    /// the `curves`, and `squares[term]` is the sum of its squared scores in them.
    pub fn posterior(&self, squares: &[f64], curves: usize) -> (Vec<Shrinkage>, f64) {
        vectorised!(simd => self.forward_backward(simd, squares, curves as f64))
    }

    #[inline(always)]
    fn forward_backward<S: Simd>(
        &self,
        simd: S,
        squares: &[f64],
        curves: f64,
    ) -> (Vec<Shrinkage>, f64) {
        let mut likelihoods = vec![Ladder::default(); squares.len()];
        let mut log_evidence = 0.0;
        for (logs, &square) in likelihoods.iter_mut().zip(squares) {
            add_multiple(simd, logs, -0.5 * square, &self.score_precisions);
            add_multiple(simd, logs, -0.5 * curves, &self.log_variances);
            log_evidence += subtract_greatest(logs);
        }
        exponentiate(simd, likelihoods.as_flattened_mut());

        // Forwards: each term's rung, given the scores up to its own.
        let mut beliefs: Vec<Ladder> = Vec::with_capacity(squares.len());
        for (term, likelihood) in likelihoods.iter().enumerate() {
            let expected = match term {
                0 => self.level,
                1 => self.slope,
                _ => mixture(simd, &beliefs[term - 1], &BEND),
            };
            log_evidence += dot(simd, &expected, likelihood).ln();
            beliefs.push(normalised_product(simd, &expected, likelihood));
        }

        // Backwards: what the later scores add. They say nothing of the level.
        let mut later = [1.0; RUNGS + 1];
        for term in (2..squares.len()).rev() {
            let onwards = normalised_product(simd, &likelihoods[term], &later);
            later = mixture(simd, &onwards, &BEND_TRANSPOSED);
            beliefs[term - 1] = normalised_product(simd, &beliefs[term - 1], &later);
        }

        let shares = self.score_precisions.map(|precision| 1.0 - precision);
        let mut terms = Vec::with_capacity(squares.len());
        for belief in &beliefs {
            let (kept, mut squared_gaps) = (dot(simd, belief, &shares), shares);
            for share in &mut squared_gaps {
                *share = (*share - kept) * (*share - kept);
            }
            terms.push(Shrinkage { kept, variance: dot(simd, belief, &squared_gaps) });
        }
        (terms, log_evidence)
    }
}

impl Size {
    fn chances(self) -> Ladder {
        let width = self.geometric_deviation.ln();
        let (top, rung_gap) = ((TOP_RUNG / self.typical).ln() / width, RUNG_RATIO.ln() / width);
        let odds = |rung: usize| match rung {
            ABSENT => LEAST_CHANCE,
            _ => (-0.5 * (top - rung as f64 * rung_gap).powi(2)).exp().max(LEAST_CHANCE),
        };
        normalised(ladder(odds))
    }
}

fn deviation(rung: usize) -> f64 {
    if rung < ABSENT { TOP_RUNG / RUNG_RATIO.powi(rung as i32) } else { 0.0 }
}

/// The chances of a bend's rung, when the term before it is on the rung `from`.
fn chances_after(from: usize) -> Ladder {
    let odds = |to: usize| match to as i32 - (from as i32 + 1) {
        below @ 0.. => ODDS_BELOW.powi(below),
        above => ODDS_ABOVE.powi(above * above).max(LEAST_CHANCE),
    };
    let mut chances = normalised(ladder(odds)).map(|chance| chance * (1.0 - CHANCE_OF_ENDING));
    chances[ABSENT] += CHANCE_OF_ENDING;
    chances
}

fn normalised(weights: Ladder) -> Ladder {
    let total: f64 = weights.iter().sum();
    weights.map(|weight| weight / total)
}

fn ladder(on_rung: impl Fn(usize) -> f64) -> Ladder {
    from_fn(|rung| if rung < RUNGS { on_rung(rung) } else { 0.0 })
}

/// Makes log likelihoods relative to the greatest of them, and returns that.
#[inline(always)]
fn subtract_greatest(logs: &mut Ladder) -> f64 {
    let greatest = logs.iter().fold(f64::MIN, |most, &log| if log > most { log } else { most });
    for log in logs {
        *log = (*log - greatest).max(LEAST_LOG_LIKELIHOOD);
    }
    greatest
}

/// The sum of `rows`, each times its weight.
#[inline(always)]
fn mixture<S: Simd>(simd: S, weights: &Ladder, rows: &[Ladder; RUNGS]) -> Ladder {
    let mut sum = Ladder::default();
    for (&weight, row) in weights.iter().zip(rows) {
        add_multiple(simd, &mut sum, weight, row);
    }
    sum
}

/// The product rung by rung, scaled to add up to 1.
#[inline(always)]
fn normalised_product<S: Simd>(simd: S, first: &Ladder, second: &Ladder) -> Ladder {
    let (mut product, scale) = (*first, dot(simd, first, second).recip());
    for (value, other) in product.iter_mut().zip(second) {
        *value = *value * other * scale;
    }
    product
}
