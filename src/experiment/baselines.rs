//! What simple policies lose even when they know the market: all cash, the best constant mix, the
//! policy with no hedge, and the unconstrained optimum clipped to the bounds.
//!
//! A holding that is not random has an entropy of −∞, so these are compared on utility alone:
//! regret is measured from the classical optimum, at m = 0.

use super::regret::{BASIS_POINTS, Scorer};
use crate::error::Result;
use crate::numerics::root::rising_root;
use crate::policy::{Holding, Policy};
use crate::solve::{Greedy, Problem, Solved};

/// Regret's slope in the fraction is a central difference over this step.
const DIFFERENCE_STEP: f64 = 1e-3;
/// The search for the best mix first looks this far from the optimal holding.
const FIRST_STRIDE: f64 = 0.05;

#[derive(Clone, Debug)]
pub struct Baseline {
    pub name: &'static str,
    /// Its regret on utility alone. `None` where the policy is not allowed or has no finite value.
    pub classical_regret: Option<f64>,
    /// Its regret on the investor's own objective, if it has a version that explores.
    pub exploring_regret: Option<f64>,
}

pub struct BaselineTable {
    pub rows: [Baseline; 4],
    pub best_mix: Option<f64>,
    /// Scores on utility alone.
    pub classical: Scorer,
}

pub fn baselines(problem: &Problem) -> Result<BaselineTable> {
    let cold = problem.at_temperature(0.0);
    let optimum = cold.optimum()?;
    let (classical, exploring) = (Scorer::new(&optimum), Scorer::of(problem)?);
    let [lower, upper] = problem.bounds();
    let best_mix = best_constant_mix(&cold, &optimum);
    let fixed = |name, fraction: Option<f64>| Baseline {
        name,
        classical_regret: fraction.and_then(|fraction| classical.regret(&constant(fraction))),
        exploring_regret: None,
    };
    let responsive = |name, regret: fn(&Problem, &Scorer) -> Option<f64>| Baseline {
        name,
        classical_regret: regret(&cold, &classical),
        exploring_regret: regret(problem, &exploring),
    };
    let rows = [
        fixed("All cash", (lower <= 0.0 && 0.0 <= upper).then_some(0.0)),
        fixed("Best constant mix", best_mix),
        responsive("Myopic policy", myopic_regret),
        responsive("Unconstrained policy, clipped", clipped_regret),
    ];
    Ok(BaselineTable { rows, best_mix, classical })
}

fn constant(fraction: f64) -> impl Policy {
    move |_, _| Some(Holding::Fixed(fraction))
}

/// The fraction within the bounds at which regret stops falling.
fn best_constant_mix(problem: &Problem, optimum: &Solved) -> Option<f64> {
    let (investor, scorer) = (&problem.investor, Scorer::quick(optimum));
    let [lower, upper] = problem.bounds();
    let regret_of =
        |fraction: f64| scorer.regret(&constant(fraction)).unwrap_or(f64::NAN) / BASIS_POINTS;
    let rise = |fraction: f64| {
        let inside = fraction.clamp(lower, upper);
        let slope = (regret_of(inside + DIFFERENCE_STEP) - regret_of(inside - DIFFERENCE_STEP))
            / (2.0 * DIFFERENCE_STEP);
        // A mix with no finite value is too far from cash.
        (if slope.is_nan() { inside } else { slope }) + (fraction - inside)
    };
    let at_start = optimum.greedy().at(investor.horizon, problem.market.start);
    rising_root(rise, at_start.map_or(0.0, |holding| holding.mean()), FIRST_STRIDE)
        .map(|fraction| fraction.clamp(lower, upper))
}

/// The regret of the myopic policy, which does not hedge the factor. `None` if its value is not finite.
fn myopic_regret(problem: &Problem, scorer: &Scorer) -> Option<f64> {
    scorer.regret(&Greedy { problem: problem.clone(), value: None })
}

/// The regret of the policy that is optimal without bounds, clipped to them.
fn clipped_regret(problem: &Problem, scorer: &Scorer) -> Option<f64> {
    let free = problem.unconstrained().optimum().ok()?;
    scorer.regret(&Greedy { problem: problem.clone(), value: Some(free.surface) })
}
