//! Detects a rule whose answers are coarsely rounded, as those of a float16 network are.
//!
//! Such a rule is a staircase of thousands of tiny jumps. Following each would take millions of
//! calls and change the regret by next to nothing, so the solver is told to treat them as noise.

use super::UserPolicy;
use crate::policy::rule::Choice;
use crate::solve::Problem;
use crate::solve::jumps::{Bracket, close_in, evenly_scattered};

/// Jumps are looked for on this many segments, each this share of the horizon or of the factor's range.
const SEGMENTS: usize = 64;
const LENGTH: f64 = 0.01;
/// The rule is rounded if this many of the segments have a jump of a size within these limits. The
/// rounding of float32 is below them, that of bfloat16 within, and whole per cent above.
const FEWEST_JUMPS: usize = 12;
const STEP_SIZES: [f64; 2] = [1e-5, 9e-3];
/// A float16 has this many of a float64's 52 bits of fraction.
const HALF_PRECISION_BITS: u32 = 10;

#[derive(Clone, Copy, Debug)]
pub struct Rounding {
    /// The largest jump that rounding causes in a holding, or in the logarithm of a spread.
    pub step: f64,
    /// The size of the largest holding that was seen.
    largest_holding: f64,
}

impl Rounding {
    /// Detects rounding in the rule's answers. `None` if it is not rounded where paths go, which is within
    /// `visited`.
    pub fn of(policy: &UserPolicy, visited: [f64; 2]) -> Option<Self> {
        let (horizon, [low, high]) = (policy.problem.investor.horizon, visited);
        let point = |index: usize, [later, higher]: [f64; 2]| {
            let [when, place] = evenly_scattered(index + 1).map(|share| share * (1.0 - LENGTH));
            [policy.time(horizon * (when + later)), low + (high - low) * (place + higher)]
        };
        let along = |offset| (0..SEGMENTS).map(|index| point(index, offset)).collect::<Vec<_>>();
        let starts = along([0.0; 2]);
        let (choices, assets) = (policy.choices(&starts), policy.problem.constraints.size());
        let at_starts = answers(policy, &choices);
        let holdings = at_starts.iter().flat_map(|answer| &answer[..assets]);
        let largest_holding = holdings.fold(0.0, |largest, holding| holding.abs().max(largest));

        let step_along = |offset| {
            let ends = along(offset);
            let at_ends = answers(policy, &policy.choices(&ends));
            let bracket = |index: usize| Bracket {
                ends: [starts[index], ends[index]],
                values: [at_starts[index].clone(), at_ends[index].clone()],
                least_jump: STEP_SIZES[0],
            };
            let mut brackets: Vec<_> = (0..SEGMENTS).map(bracket).collect();
            close_in(&mut brackets, |points| answers(policy, &policy.choices(points)));
            let jumps = brackets.iter().filter(|bracket| bracket.has_jump()).map(Bracket::change);
            let small: Vec<f64> = jumps.filter(|&jump| jump <= STEP_SIZES[1]).collect();
            (small.len() >= FEWEST_JUMPS).then(|| small.into_iter().fold(0.0, f64::max))
        };
        // Small steps in time alone may be meant, as in a weekly glide path, and can be followed exactly.
        let is_half_precision =
            |choice: &Choice| choice.holding.to_bits().trailing_zeros() >= 52 - HALF_PRECISION_BITS;
        let in_time =
            || choices.iter().all(is_half_precision).then(|| step_along([LENGTH, 0.0]))?;
        Some(Self { step: step_along([0.0, LENGTH]).or_else(in_time)?, largest_holding })
    }

    /// Roughly the most that this rounding moves what the portfolio earns a year, at one state.
    pub fn noise(&self, problem: &Problem, y: f64) -> f64 {
        let investor = &problem.investor;
        let risk_price = investor.risk_aversion.max(2.0) * self.largest_holding;
        let sensitivity = |asset: usize| {
            let local = problem.local_of(asset, y);
            let of_mean = local.excess.abs() + local.covariance.abs() + risk_price * local.variance;
            of_mean + investor.entropy_weight()
        };
        self.step * (0..problem.market.asset_count()).map(sensitivity).sum::<f64>()
    }
}

/// For each point, the holdings within their bounds, and then the logarithms of any spreads.
fn answers(policy: &UserPolicy, choices: &[Choice]) -> Vec<Vec<f64>> {
    let limits = &policy.problem.constraints;
    let answer = |choices: &[Choice]| {
        let clipped = |(asset, choice): (usize, &Choice)| {
            choice.holding.clamp(limits.lower[asset], limits.upper[asset])
        };
        let spreads = choices.iter().filter_map(|choice| choice.spread).map(f64::ln);
        choices.iter().enumerate().map(clipped).chain(spreads).collect()
    };
    choices.chunks(limits.size()).map(answer).collect()
}
