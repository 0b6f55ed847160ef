//! Whether the printed critic has reached the value that it estimates (Section 7.3, Table 2).

#[cfg(test)]
mod tests;

use super::classical::Riccati;
use super::ledger::{Claim, Experiment, Pair, Standing, needed};
use super::training::{Quantity, Setting, printed::TABLE_2};
use crate::error::Result;
use text::legible;

/// What Table 2's ψ implies for L(0) and for V at the start, each beside its theoretical value.
/// That of L is from the Riccati equations, as in the paper's Figure 1.
fn against_theory(table_1: &Setting) -> Result<[Pair; 2]> {
    let exact =
        needed(Riccati::new(&table_1.scenario.problem).and_then(|riccati| riccati.solve()))?;
    let theory =
        [(Quantity::L, *needed(exact.l.last())?), (Quantity::Value, table_1.optimal_value())];
    Ok(theory.map(|(which, exact)| {
        let printed = TABLE_2.implies(&|both| table_1.implied(which, both));
        Pair::exact(printed.value, printed.rounding, exact)
    }))
}

/// u_y at the start and at Table 1's own temperature, where u is only nearly affine.
fn exploring_slope(table_1: &Setting) -> f64 {
    let problem = &table_1.scenario.problem;
    problem.investor.power()
        * table_1.optimum.surface.slope(problem.investor.horizon, problem.market.start)
}

/// What the theory gives for the critic's slope, and how far Table 2's rounding could move its value.
pub fn theory_note(table_1: &Setting) -> Result<String> {
    let [slope, value] = against_theory(table_1)?;
    Ok(format!(
        "The Riccati equations give L = {} at t = 0, and the solver a slope of {} at m = 1. The print's rounding \
         moves its V by at most {}.",
        legible(slope.computed, 3),
        legible(exploring_slope(table_1), 2),
        legible(value.rounding, 2)
    ))
}

pub fn claim(table_1: &Setting) -> Result<Claim> {
    let [slope, value] = against_theory(table_1)?;
    Ok(Claim {
        id: "critic",
        place: "Section 7, Figure 2, Table 2, and Sections 1 and 8",
        statement: "The critic's parameters converge to their theoretical values.",
        verdict: Standing::Holds.provided(slope.agrees() && value.agrees()),
        finding: format!(
            "Table 2's ψ gives L(0) = {}, against {} by the Riccati equations and a slope of {} at m = 1. It gives \
             V = {}, against the optimum's {}, and the table's rounding explains at most {} of that. Paths say little \
             about L, as the factor hardly moves, so V is the firmer test. This judges where the printed run ended, \
             not whether a longer one would arrive.",
            legible(slope.printed, 3),
            legible(slope.computed, 3),
            legible(exploring_slope(table_1), 2),
            legible(value.printed, 3),
            legible(value.computed, 3),
            legible(value.rounding, 2)
        ),
        experiment: Experiment::on_table_1("psi-convergence"),
    })
}
