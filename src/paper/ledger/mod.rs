//! The paper's claims, each with a verdict, and under them each number that the paper prints.
//!
//! The verdicts need no training and few paths, so they come first. The cells take far longer, in
//! parts that can be computed side by side.

#[cfg(test)]
mod citations;
mod claim;
mod row;
#[cfg(test)]
mod tests;

pub use claim::{Claim, Standing, needed};
pub use row::{Pair, Row, Verdict, estimates, half_unit};

use super::training::{self, Setting};
use super::{
    classical, conditions, critic, equation, evaluation, expansion, exploration, gradient,
    iteration, merton, out_of_sample, repairs, special_cases, verification,
};
use crate::error::Result;
use crate::policy::Objective;
use crate::scenario::Scenario;
use serde::Serialize;

/// How a verdict is reached, in words.
pub const RULE: &str = "Each verdict is a numerical check on the case that it names, and says nothing of a proof. A \
    cell agrees if the two numbers are no further apart than the print's rounding: half a unit of its last digit, \
    carried through where a number is derived from printed ones. It agrees within sampling error if the rest of the \
    gap is at most three standard errors of the difference, which combines the error of our estimate with that of the \
    printed one. Otherwise it differs. What depends on an unpublished start can be neither confirmed nor \
    contradicted. Table 1 lies outside assumption (SB), so agreement there shows a theorem's conclusion beyond its proof.";
const UNPUBLISHED_START: &str = "depends on an unpublished start";

/// The figure and scenario that show a result being computed.
#[derive(Clone, Debug, Serialize)]
pub struct Experiment {
    pub figure: &'static str,
    pub scenario: Scenario,
}

impl Experiment {
    pub fn on_table_1(figure: &'static str) -> Self {
        Self { figure, scenario: Scenario::default() }
    }
}

/// In the paper's order. Each is given Table 1.
pub const CLAIMS: &[fn(&Setting) -> Result<Claim>] = &[
    exploration::claim::claim,
    equation::claim,
    special_cases::claim,
    conditions::claim::claim,
    verification::claim::claim,
    expansion::claim::claim,
    evaluation::claim::claim,
    iteration::claim::claim,
    gradient::claim::theorem,
    classical::claim::claim,
    gradient::claim::algorithm_1,
    critic::claim,
    out_of_sample::claim::table_3,
    out_of_sample::claim::table_4,
    out_of_sample::claim::gaps,
    merton::claim,
    training::claim::claim,
];

/// The claims that have cells or remarks under them.
pub const WITH_CELLS: [&str; 6] = [
    conditions::claim::ID,
    gradient::claim::ALGORITHM_1,
    out_of_sample::claim::TABLE_3_ID,
    out_of_sample::claim::TABLE_4_ID,
    out_of_sample::claim::GAPS_ID,
    training::claim::ID,
];

/// A finding that takes too long to be part of a verdict.
#[derive(Clone, Debug, Serialize)]
pub struct Remark {
    pub claim: &'static str,
    pub text: String,
    pub experiment: Experiment,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Cells {
    pub rows: Vec<Row>,
    pub remarks: Vec<Remark>,
}

impl From<Vec<Row>> for Cells {
    fn from(rows: Vec<Row>) -> Self {
        Self { rows, remarks: Vec::new() }
    }
}

pub type Part = fn() -> Result<Cells>;

/// The parts after these hold only remarks.
pub const PARTS_WITH_ROWS: usize = 5;

/// The quickest first.
pub const PARTS: &[Part] = &[
    conditions::rows::rows,
    out_of_sample::rows::table_3,
    out_of_sample::rows::table_4,
    training::rows::table_2,
    training::rows::table_5,
    || repairs::remark(repairs::TEMPERATURES[0]),
    || repairs::remark(repairs::TEMPERATURES[1]),
];

/// Tells `on_claim` each claim as soon as it is judged.
pub fn claims(on_claim: &mut dyn FnMut(&Claim)) -> Result<Vec<Claim>> {
    let table_1 = Setting::new(Objective::Entropy, 1)?;
    CLAIMS.iter().map(|judge| judge(&table_1).inspect(|claim| on_claim(claim))).collect()
}

/// How many claims have each verdict.
pub fn tally(claims: &[Claim]) -> String {
    let counted = [
        Standing::Holds,
        Standing::Corrected,
        Standing::InPart,
        Standing::Differs,
        Standing::DependsOnStart,
    ];
    let count = |standing| claims.iter().filter(|claim| claim.verdict == standing).count();
    let parts =
        counted.map(|standing| format!("“{}”, {}", <&str>::from(standing), count(standing)));
    format!("The verdicts on {} claims: {}.", claims.len(), parts.join("; "))
}
