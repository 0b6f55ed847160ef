//! Terminal utility after costs on fresh paths, beside its mean by the equation.

use super::{TradedPath, accuracy_warning, joined};
use crate::error::Result;
use crate::experiment::evaluate::{Evaluation, check_finite, check_paths};
use crate::experiment::{Subject, finite_value, paths};
use crate::progress::Progress;
use crate::solve::trading::{TradingPolicy, TradingProblem, TradingSettings};

pub fn evaluate(
    subject: &Subject,
    count: usize,
    seed: u64,
    progress: Progress,
) -> Result<Evaluation> {
    check_paths(count)?;
    let scenario = &subject.scenario;
    let (region, warning) = subject.no_trade_region(None, &mut |_| progress(0.0))?;
    let investor = scenario.as_judged().investor;
    let judged =
        TradingProblem { risk_aversion: investor.risk_aversion, ..scenario.trading_problem()? };
    let mut utilities = Vec::with_capacity(count);
    for path in paths::simulate(scenario, seed).take(count) {
        let wealth = TradedPath::new(&region, judged.terms, &path?).wealth;
        utilities.push(investor.utility_of_log(wealth.ln()));
        progress(utilities.len() as f64 / count as f64)?;
    }
    check_finite(&utilities)?;
    // With no optimum to measure it from, it is solved to the full tolerance.
    let policy = TradingPolicy::Region(&region);
    let value =
        judged.evaluate(policy, f64::NEG_INFINITY, TradingSettings::default(), &mut |_| {
            progress(1.0)
        })?;
    let warning = joined([warning, accuracy_warning(&value)]);
    Ok(Evaluation::beside(&utilities, finite_value(scenario, value.w)?, warning))
}
