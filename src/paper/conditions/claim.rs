//! The verdict on admissibility and existence.

use super::rows::PRINTED_CONDITIONS;
use super::{Admissibility, Existence, Extremes, RANGE, growth_bounds};
use crate::error::Result;
use crate::paper::assumptions;
use crate::paper::ledger::{Claim, Experiment, Standing, needed};
use crate::paper::present::rough_optimum;
use crate::paper::training::Setting;
use text::legible;

pub const ID: &str = "conditions";

pub fn claim(table_1: &Setting) -> Result<Claim> {
    let problem = &table_1.scenario.problem;
    let extremes = Extremes::on(problem, RANGE);
    let existence = Existence::new(&problem.investor, problem.bounds(), &extremes);
    let policy = Admissibility::new(&rough_optimum(problem, Some(RANGE))?, RANGE);
    let [printed, corrected] = growth_bounds(problem, &extremes);
    let admissible = policy.margin > 0.0 && policy.greatest_entropy.is_finite();
    let within = assumptions::broken(problem).is_empty();
    let standing = match (within, printed > 0.0) {
        (false, _) => Standing::InPart,
        (true, false) => Standing::Corrected,
        (true, true) => Standing::Holds,
    };
    let root = needed(existence.root)?;
    let [first, second, third] = PRINTED_CONDITIONS;
    Ok(Claim {
        id: ID,
        place: "Propositions 1 and 2, Corollary 1, Theorem 1, assumption (SB), Appendix H",
        statement: "Table 1 meets the conditions for an admissible policy and for a solution.",
        verdict: standing.provided(admissible && existence.volatility_is_low && corrected > 0.0),
        finding: format!(
            "They hold for y in [0, 1], the range that Appendix H checks, where the policy's centre stays {} from \
             the bounds. Over all y the example lies outside (SB), as δ = k1·√(y + δ*) is neither bounded nor bounded \
             away from 0, and its μ varies, where Section 2's is constant. Three printed numbers differ, with no change \
             to the conclusion: condition (i), q₀ and q₀/η are {}, {} and {}, against {first:.2}, {second:.2} and \
             {third:.2}. The bound Ψ, which must be positive, is {} as printed and {} with the factor (1−η)/2 on its \
             entropy terms.",
            legible(policy.margin, 2),
            legible(existence.first_value, 3),
            legible(root, 3),
            legible(root / problem.investor.risk_aversion, 3),
            legible(printed, 3),
            legible(corrected, 2)
        ),
        experiment: Experiment::on_table_1("existence"),
    })
}
