//! The Merton variant's first-order condition (Appendix I). Its learned parameters, Table 5, are
//! in `training`.

#[cfg(test)]
mod tests;

use super::ledger::{Claim, Experiment, Standing, needed};
use super::training::Setting;
use crate::error::Result;
use crate::experiment::regret::Scorer;
use crate::policy::{Holding, Objective};
use crate::solve::Solved;
use text::legible;

/// In basis points. A smaller regret is within the solver's error.
const NEGLIGIBLE: f64 = 1e-3;

/// The regret of the location s/q, which (I.5) derives as if nothing were cut off.
pub fn regret_ignoring_truncation(optimum: &Solved) -> Option<f64> {
    let problem = &optimum.grid.problem;
    Scorer::new(optimum).regret(&|tau: f64, y: f64| {
        let (slope, curvature) =
            problem.local(y).earnings(&problem.investor, optimum.surface.slope(tau, y));
        problem.investor.gibbs(slope, curvature, problem.bounds()).map(Holding::Random)
    })
}

pub fn claim(_: &Setting) -> Result<Claim> {
    let Setting { scenario, optimum, .. } = Setting::new(Objective::Merton, 1)?;
    let unbounded = scenario.problem.unconstrained();
    let free = needed(regret_ignoring_truncation(&unbounded.optimum()?))?;
    let bounded = needed(regret_ignoring_truncation(&optimum))?;
    let standing = if bounded < NEGLIGIBLE { Standing::Holds } else { Standing::InPart };
    Ok(Claim {
        id: "merton",
        place: "Appendix I, equation (I.5)",
        statement: "With no reward for entropy, the best centre is Merton's fraction.",
        verdict: standing.provided(free < NEGLIGIBLE),
        finding: format!(
            "That centre has a regret of {free:.3} bp with no bounds, and of {} bp on [0, 1], where the cut moves the \
             policy's mean.",
            legible(bounded, 3)
        ),
        experiment: Experiment { figure: "merton", scenario },
    })
}
