//! All that exists to check the print. Each claim has a folder with its computation, its printed
//! numbers, its verdict, its figure and its tests. A general statement is shown for the reader's scenario, and
//! the numerical example for Table 1.

mod classical;
mod conditions;
mod critic;
mod equation;
mod evaluation;
mod expansion;
mod exploration;
mod gradient;
mod iteration;
mod merton;
mod midpoint;
mod out_of_sample;
mod repairs;
mod special_cases;
mod training;
mod verification;

// What the claims share.
mod assumptions;
pub mod ledger;
mod monte_carlo;
mod present;
mod tabulated;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub use training::printed::{TABLE_2_PSI, TABLE_2_THETA};

use crate::figure::Listing;

/// The figures that check the paper, for `figure_among`.
pub const FIGURES: &[Listing] = &[
    Listing::new("exploratory-wealth", exploration::figure::exploratory_wealth),
    Listing::new("recursion", equation::figure::recursion),
    Listing::new("special-cases", special_cases::figure).on_its_own_market(),
    Listing::new("admissibility", conditions::figure::admissibility)
        .options(conditions::figure::OPTIONS),
    Listing::new("existence", conditions::figure::existence).options(conditions::figure::OPTIONS),
    Listing::new("classical", classical::figure::classical),
    Listing::new("verification", verification::figure::verification),
    Listing::new("small-temperature", expansion::figure::small_temperature),
    Listing::new("policy-evaluation", evaluation::figure::policy_evaluation),
    Listing::new("policy-iteration", iteration::figure::policy_iteration)
        .options(iteration::figure::OPTIONS),
    Listing::new("policy-gradient", gradient::figure::policy_gradient),
    Listing::new("midpoint", midpoint::figure::midpoint).with_trading().without_ambiguity_note(),
    Listing::new("repairs", repairs::figure::repairs),
    Listing::new("psi-convergence", training::figure::psi_convergence).on_its_own_market(),
    Listing::new("monte-carlo", out_of_sample::figure::monte_carlo).on_its_own_market(),
    Listing::new("tables", out_of_sample::figure::tables).on_its_own_market(),
    Listing::new("merton", training::figure::merton).on_its_own_market(),
];
