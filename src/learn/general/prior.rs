//! A hierarchical shrinkage prior on the terms of a regression, and its exact posterior.
//!
//! A term's size is its root mean square over the states seen, so no prior depends on the factor's
//! units. Each term is normal about 0, with a deviation that is itself unknown: a rung of a
//! geometric ladder. The level and the slope each have a typical rung. Every further bend is most
//! likely a rung below the term before it, or absent. That is a hidden Markov chain, so the
//! forward-backward recursion averages over all the rungs exactly.

use crate::numerics::regression::{add_multiple, dot};
use std::array::from_fn;
use std::sync::LazyLock;

const RUNGS: usize = 15;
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

type Ladder = [f64; RUNGS];

static DEVIATIONS: LazyLock<Ladder> = LazyLock::new(|| from_fn(deviation));
/// `[from][to]`: the chances of a bend's rung, after the term before it.
static BEND: LazyLock<[Ladder; RUNGS]> = LazyLock::new(|| from_fn(chances_after));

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

pub struct Posterior {
    pub terms: Vec<Shrinkage>,
    /// The log likelihood of the scores, up to a constant for each.
    pub log_evidence: f64,
}

/// A prior, for data in which a term of size 1 would have a squared score of `information`.
pub struct Chain {
    /// The variance of a score on each rung: 1 from noise, and the rest from the term.
    score_variances: Ladder,
    log_variances: Ladder,
    level: Ladder,
    slope: Ladder,
}

impl Chain {
    pub fn new(prior: Prior, information: f64) -> Self {
        let score_variances = DEVIATIONS.map(|deviation| 1.0 + information * deviation.powi(2));
        Self {
            score_variances,
            log_variances: score_variances.map(f64::ln),
            level: prior.level.chances(),
            slope: prior.slope.chances(),
        }
    }

    /// `scores[term][curve]` are the least-squares terms over their standard errors, which are
    /// independent. A term lies on the same rung in all the curves.
    pub fn posterior(&self, scores: &[Vec<f64>]) -> Posterior {
        let (likelihoods, log_scales): (Vec<Ladder>, Vec<f64>) =
            scores.iter().map(|scores| self.likelihood(scores)).unzip();
        let mut log_evidence: f64 = log_scales.iter().sum();

        // Forwards: each term's rung, given the scores up to its own.
        let mut beliefs: Vec<Ladder> = Vec::new();
        for (term, likelihood) in likelihoods.iter().enumerate() {
            let expected = match term {
                0 => self.level,
                1 => self.slope,
                _ => bend_after(&beliefs[term - 1]),
            };
            log_evidence += dot(&expected, likelihood).ln();
            beliefs.push(normalised(from_fn(|rung| expected[rung] * likelihood[rung])));
        }

        // Backwards: what the later scores add. They say nothing of the level.
        let mut later = [1.0; RUNGS];
        for term in (2..scores.len()).rev() {
            let onwards: Ladder = from_fn(|rung| likelihoods[term][rung] * later[rung]);
            later = normalised(BEND.each_ref().map(|chances| dot(chances, &onwards)));
            beliefs[term - 1] = normalised(from_fn(|rung| beliefs[term - 1][rung] * later[rung]));
        }
        let terms = beliefs.iter().map(|belief| self.shrinkage(belief));
        Posterior { terms: terms.collect(), log_evidence }
    }

    /// The scores' likelihood on each rung as a share of the greatest, and the log of that one.
    fn likelihood(&self, scores: &[f64]) -> (Ladder, f64) {
        let (squares, count) = (dot(scores, scores), scores.len() as f64);
        let logs: Ladder = from_fn(|rung| {
            -0.5 * (squares / self.score_variances[rung] + count * self.log_variances[rung])
        });
        let greatest = logs.into_iter().fold(f64::MIN, f64::max);
        (logs.map(|log| (log - greatest).max(LEAST_LOG_LIKELIHOOD).exp()), greatest)
    }

    fn shrinkage(&self, belief: &Ladder) -> Shrinkage {
        let shares = self.score_variances.map(|total| 1.0 - total.recip());
        let kept = dot(belief, &shares);
        Shrinkage { kept, variance: dot(belief, &shares.map(|share| (share - kept).powi(2))) }
    }
}

impl Size {
    fn chances(self) -> Ladder {
        let distance =
            |rung: usize| (DEVIATIONS[rung] / self.typical).ln() / self.geometric_deviation.ln();
        normalised(from_fn(|rung| (-0.5 * distance(rung).powi(2)).exp().max(LEAST_CHANCE)))
    }
}

/// The lowest rung is 0: the term is absent.
fn deviation(rung: usize) -> f64 {
    if rung == RUNGS - 1 { 0.0 } else { TOP_RUNG / RUNG_RATIO.powi(rung as i32) }
}

/// The chances of a bend's rung, given the chances of the rung of the term before it.
fn bend_after(belief: &Ladder) -> Ladder {
    let mut chances = [0.0; RUNGS];
    for (&chance, onwards) in belief.iter().zip(&*BEND) {
        add_multiple(&mut chances, chance, onwards);
    }
    chances
}

/// The chances of a bend's rung, when the term before it is on the rung `from`.
fn chances_after(from: usize) -> Ladder {
    let odds = |to: usize| match to as i32 - (from as i32 + 1) {
        below @ 0.. => ODDS_BELOW.powi(below),
        above => ODDS_ABOVE.powi(above * above).max(LEAST_CHANCE),
    };
    let mut chances = normalised(from_fn(odds)).map(|chance| chance * (1.0 - CHANCE_OF_ENDING));
    chances[RUNGS - 1] += CHANCE_OF_ENDING;
    chances
}

fn normalised(weights: Ladder) -> Ladder {
    let total: f64 = weights.iter().sum();
    weights.map(|weight| weight / total)
}
