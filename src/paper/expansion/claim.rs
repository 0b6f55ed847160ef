//! The verdict on the expansion.

use super::expand;
use crate::error::Result;
use crate::paper::assumptions::market_within;
use crate::paper::ledger::{Claim, Experiment, Standing, needed};
use crate::paper::training::Setting;
use text::legible;

const TEMPERATURE: f64 = 0.01;
/// How far a measured order may lie from the stated one.
const LEEWAY: f64 = 0.1;

pub fn claim(_: &Setting) -> Result<Claim> {
    // Table 1's factor moves so little that the later terms are lost in rounding.
    let scenario = market_within()?.with("m", TEMPERATURE)?;
    let problem = &scenario.problem;
    let expansion = needed(expand(problem))?;
    let left = |m: f64| needed(expansion.remainders(problem.at_temperature(m)));
    let (cold, warm) = (left(TEMPERATURE)?, left(2.0 * TEMPERATURE)?);
    let orders = [warm.second_order / cold.second_order, warm.value_of_mean / cold.value_of_mean]
        .map(f64::log2);
    Ok(Claim {
        id: "expansion",
        place: "Lemma 3, Theorem 3",
        statement: "The expansions for a small temperature leave out only terms of order m³.",
        verdict: Standing::Corrected
            .provided(orders.iter().all(|order| (order - 3.0).abs() < LEEWAY)),
        finding: format!(
            "With ρ² for η² in (5.2) and (5.3), u⁽²⁾ for one u⁽¹⁾ in (5.3) and a source term in (5.8), the orders \
             are {} and {} on a market within the paper's assumptions (η = {}, ρ = {}); they need a bell that the \
             bounds hardly cut.",
            legible(orders[0], 3),
            legible(orders[1], 3),
            problem.investor.risk_aversion,
            problem.market.correlation
        ),
        experiment: Experiment { figure: "small-temperature", scenario },
    })
}
