//! The paper's central step. The reward for entropy is recursive, m·((1−η)V + 1)·entropy (2.12 and
//! Lemma 1), and only so does wealth drop out of the equation (3.4).

pub mod figure;
#[cfg(test)]
mod tests;

use super::ledger::{Claim, Experiment, Standing, needed};
use super::training::Setting;
use crate::error::Result;
use crate::numerics::truncated_normal::TruncatedNormal;
use crate::solve::Problem;
use text::legible;

/// The wealth of the rich investor, whose policy is compared with that at a wealth of 1.
const RICH: f64 = 1e6;

#[derive(Clone, Copy)]
enum Reward {
    /// m·entropy (2.6)
    Plain,
    /// m·((1−η)V + 1)·entropy (2.12)
    Recursive,
}

/// Lemma 2's best density at the horizon, where V = U(x) under either reward. If it depends on
/// wealth there, no V = U(x·e^w) can solve the equation.
fn last_policy(problem: &Problem, reward: Reward, wealth: f64) -> Option<TruncatedNormal> {
    let (investor, local) = (problem.investor, problem.local(problem.market.start));
    let weight = match reward {
        Reward::Plain => 1.0,
        // This is (1−η)·U(x) + 1, in the form that does not cancel at a high η.
        Reward::Recursive => wealth.powf(investor.power()),
    };
    let marginal = wealth.powf(-investor.risk_aversion);
    let second_derivative = -investor.risk_aversion * marginal / wealth;
    investor.at_temperature(weight * investor.temperature).gibbs(
        local.excess * wealth * marginal,
        -local.variance * wealth * wealth * second_derivative,
        problem.bounds(),
    )
}

pub fn claim(table_1: &Setting) -> Result<Claim> {
    let deviation = |reward, wealth| {
        needed(last_policy(&table_1.scenario.problem, reward, wealth))
            .map(|policy| policy.variance().sqrt())
    };
    let (poor, rich) = (deviation(Reward::Recursive, 1.0)?, deviation(Reward::Recursive, RICH)?);
    Ok(Claim {
        id: "recursion",
        place: "Lemmas 1 and 2, equation (3.4)",
        statement: "With a recursive reward for entropy, wealth drops out of the best policy.",
        verdict: Standing::Holds.provided((poor - rich).abs() < 1e-12),
        finding: format!(
            "At the horizon the policy's deviation is {} with a wealth of 1 and {} with a million, where a plain reward \
             would shrink it to {}.",
            legible(poor, 3),
            legible(rich, 3),
            legible(deviation(Reward::Plain, RICH)?, 2)
        ),
        experiment: Experiment::on_table_1("recursion"),
    })
}
