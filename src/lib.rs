//! An investor with bounds on her stock holding learns to invest, by exploring, in a market with
//! stochastic volatility (Nguyen and Nkuize, arXiv 2604.22188). The Hamilton–Jacobi–Bellman equation
//! gives the true optimum, so every learned policy has an exact regret.
//!
//! ```
//! let scenario = entrofolio::Scenario::from_json(r#"{"training": {"episodes": 200}}"#)?;
//! let optimum = entrofolio::solve(&scenario)?;
//! assert!((optimum.w - 0.0517253).abs() < 1e-7);
//! let run = entrofolio::train(&scenario)?;
//! assert_eq!(run.status, entrofolio::Status::Finished);
//! # Ok::<(), entrofolio::Error>(())
//! ```
//!
//! Each function gives what the command of the same name prints with `--json`.

#![warn(missing_docs)]
// Without `history` there is no command, and no other user of some of the shared code.
#![cfg_attr(any(not(feature = "history"), target_arch = "wasm32"), allow(dead_code))]

mod api;
#[cfg(all(feature = "history", not(target_arch = "wasm32")))]
mod cli;
#[cfg(feature = "history")]
mod empirical;
mod error;
mod experiment;
mod field;
mod figure;
#[cfg(fuzzing)]
pub mod fuzzing;
mod learn;
mod market;
mod numerics;
mod paper;
mod policy;
mod progress;
mod scenario;
mod simulate;
mod solve;
#[cfg(test)]
mod testing;

pub use api::evaluate::{Evaluation, evaluate};
pub use api::score::{score, score_formula, score_table};
pub use api::score::{score_portfolio, score_portfolio_formulas};
pub use api::train::{Progress, train, train_with};
pub use api::{sample::sample, simulate::simulate, solve::solve, sweep::sweep};
pub use api::{sample::sample_portfolios, simulate::simulate_portfolios};
/// The entry points of the `entrofolio` command. They are not part of the library's interface.
#[cfg(all(feature = "history", not(target_arch = "wasm32")))]
#[doc(hidden)]
pub use cli::{command_line, run_command};
pub use error::Error;
pub use experiment::user_policy::{Points as Grid, Score, grid};
pub use experiment::{Run, Solution, Status, Subject};
pub use experiment::{paths::Path as MarketPath, sample::Sample, sweep::Point as SweepPoint};
pub use experiment::{paths::PortfolioPath, sample::PortfolioSample};
pub use policy::rebalancing::TradeTo;
pub use policy::rule::Choice;
pub use scenario::Scenario;
pub use simulate::Mode;
#[cfg(feature = "history")]
pub use {
    api::prices::{backtest, backtest_with, fit, prices, reading},
    api::prices::{backtest_portfolio, fit_portfolio, portfolio_prices},
    empirical::backtest::{Backtest, BacktestOptions, Outcome, PeriodLead},
    empirical::backtest::{LastClose, Period, ScheduleOutcome, TargetBand},
    empirical::fit::{Estimate, Family, Fit},
};

/// Unstable: for this repository's own bindings and charts. Any release may change it.
#[doc(hidden)]
pub mod unstable {
    pub use crate::api::files::LARGEST_TABLE;
    pub use crate::api::score::score_batched;
    pub use crate::api::train::Training;
    pub use crate::api::{argument, functions, job, learning, output, page};
    pub use crate::figure::model as figure;
    pub use text::{options, remedy};

    /// Bad input that a binding finds itself. `field` may be empty.
    pub fn refusal(field: &str, message: &str) -> crate::Error {
        crate::Error::input(field, message)
    }
}
