//! The command `backtest`.

use super::arguments::number;
use super::commands::output;
use super::fit::{Fitting, describe};
use super::layout::Bar;
use crate::error::Result;
use crate::experiment::backtest::{BacktestOptions, backtest};
use crate::figure::history::backtest_figure;
use clap::Args;

#[derive(Args)]
pub struct Testing {
    #[command(flatten)]
    fitting: Fitting,
    /// What a trade costs, in basis points of its size
    #[arg(long, value_name = "X", default_value = "0", value_parser = number, allow_hyphen_values = true)]
    cost_bp: f64,
    /// Years before the first holding [default: 10, or half the history if that is less]
    #[arg(long, alias = "warmup", value_name = "YEARS", value_parser = number, allow_hyphen_values = true)]
    warm_up: Option<f64>,
    /// Your own strategy, as a formula in t and y; exp(y) is the estimated volatility
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    holding: Option<String>,
}

impl Testing {
    pub fn run(self, json: bool) -> Result<String> {
        let Self { fitting, cost_bp, warm_up, holding } = self;
        let (model, scenario) = (fitting.family()?, fitting.scenario()?);
        let options = BacktestOptions { scenario, model, cost_bp, warm_up, holding };
        let (reading, bar) = (fitting.file.read()?, Bar::new("Testing"));
        let test = backtest(reading.history()?, &options, &mut |share| bar.show(share))?;
        output(json, &test, || {
            describe(backtest_figure(&test), &test.notes[..test.inherited_notes])
        })
    }
}
