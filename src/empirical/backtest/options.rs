//! What a reader may choose of a backtest.

use super::calendar::Period;
use crate::empirical::fit::{Family, MODEL, SCENARIO};
use crate::error::{Error, Result};
use crate::policy::rebalancing::{Rebalancing, TradeTo};
use crate::scenario::Scenario;
use text::options;
use text::options::{Declaration, Kind};

/// A trade cannot cost more than all of it, nor a loan in a year.
const MOST_BP: f64 = 10_000.0;
/// No file has more.
const ROWS: Declaration = Declaration::new(Kind::Count(2_000_000), "ROWS").at_least(1);
/// The value of `rebalance_every` that stands for [`BacktestOptions::rebalance_on_weights`].
pub const WEIGHTS: &str = "weights";
const PERIODS_OR_WEIGHTS: [&str; 5] = {
    let [week, month, quarter, year] = Period::NAMES;
    [week, month, quarter, year, WEIGHTS]
};

options! {
    /// How to test. Start from the default and set what differs.
    #[derive(Clone, Debug, Default)]
    #[non_exhaustive]
    pub struct BacktestOptions {
        /// Gives the investor, the seed, and r if the data have no rate. Without it η = 3, the bounds
        /// are 0 and 1, r = 0.02, and only `repaired` explores, at m = 0.01.
        pub scenario: Option<Scenario> = SCENARIO,
        /// The market that the strategy `fitted` fits.
        pub model: Family = MODEL,
        /// The strategy that leads are measured from. By default `constant`, or `equal` for several assets.
        pub benchmark: Option<String> = Declaration::new(Kind::Text, "NAME").label("Benchmark"),
        /// What a trade costs, in basis points of its size: 10 is 0.1%.
        pub cost_bp: f64 = Declaration::new(Kind::Number, "X").default("0").label("Trading cost, in bp"),
        /// A yearly fee on borrowed cash and on short positions, in basis points.
        pub borrow_bp: f64 = Declaration::new(Kind::Number, "X").default("0").label("Borrowing fee, in bp"),
        /// Years before the first holding. By default the window; without one 10, or half the history
        /// if that is less.
        pub warm_up: Option<f64> =
            Declaration::new(Kind::Number, "YEARS").alias("warmup").label("Warm-up, in years"),
        /// Estimates use only the last so many returns. By default they use all of the past.
        pub window: Option<usize> = ROWS.label("Window, in rows"),
        /// How often estimates are made afresh: a number of rows, or at the last close of each week,
        /// month, quarter or year. By default on each anniversary of the test's start.
        pub refit_every: Option<usize> = ROWS.or_words(&Period::NAMES).label("Refit every"),
        /// How often a strategy may trade: a number of rows; week, month, quarter or year; or weights,
        /// for the dates of your own. In between, holdings drift with the prices. By default 1.
        pub rebalance_every: Option<usize> = ROWS.or_words(&PERIODS_OR_WEIGHTS).label("Rebalance every"),
        /// Trade only if a holding is more than this fraction of wealth from its target.
        pub tolerance: f64 = Declaration::new(Kind::Number, "X").default("0").label("Tolerance"),
        /// How far to trade then: to the nearest point within the tolerance, or all the way.
        pub trade_to: TradeTo =
            Declaration::new(Kind::Choice(TradeTo::NAMES), "WHERE").default("edge").label("Trade to"),
        /// A strategy for which to compare the rules for rebalancing, by calendar and by tolerance.
        pub schedules: Option<String> = Declaration::new(Kind::Text, "NAME"),
        /// A formula in `t` and `y`, such as 0.6, to be tested as the strategy `yours`. For several
        /// assets it is like `stocks=0.6; bonds=0.4`.
        pub holding: Option<String> =
            Declaration::new(Kind::Formulas, "FORMULA").label("A holding of your own"),
        /// A table to be tested as `yours`: a date, then `holding` or a column for each asset. A row
        /// first earns the step after its date.
        pub weights: Option<Vec<u8>> = Declaration::new(Kind::Table, "FILE"),
        ..
        /// Refits at the last close of each such period, in place of `refit_every`.
        pub refit_period: Option<Period>,
        /// Trades at the last close of each such period, in place of `rebalance_every`.
        pub rebalance_period: Option<Period>,
        /// Trades only when a row of `weights` takes effect, in place of `rebalance_every`.
        pub rebalance_on_weights: bool,
    }
}

impl BacktestOptions {
    /// What can be checked without the data.
    pub(crate) fn check(&self) -> Result<()> {
        for (field, size) in [("cost_bp", self.cost_bp), ("borrow_bp", self.borrow_bp)] {
            if !(0.0..=MOST_BP).contains(&size) {
                let message =
                    "this is out of range. Use a number of basis points from 0 to 10,000.";
                return Err(Error::input(field, message));
            }
        }
        let counts = [
            ("window", self.window, 2),
            ("refit_every", self.refit_every, 1),
            ("rebalance_every", self.rebalance_every, 1),
        ];
        for (field, rows, least) in counts {
            if rows.is_some_and(|rows| rows < least) {
                return Err(Error::input(
                    field,
                    format!("this is too few rows. Use {least} or more."),
                ));
            }
        }
        let refits = [self.refit_every.is_some(), self.refit_period.is_some(), false];
        let trades = [
            self.rebalance_every.is_some(),
            self.rebalance_period.is_some(),
            self.rebalance_on_weights,
        ];
        for (field, ways) in [("refit_every", refits), ("rebalance_every", trades)] {
            if ways.into_iter().filter(|&is_given| is_given).count() > 1 {
                return Err(Error::input(field, "this is given in two ways. Keep one of them."));
            }
        }
        Ok(())
    }

    /// What happens at a close at which a strategy may trade.
    pub(super) fn rule(&self) -> Result<Rebalancing> {
        Rebalancing::new(1, self.tolerance, self.trade_to)
    }
}
