//! What is the same at every refit. None of it comes from the returns.

use super::BacktestOptions;
use super::strategies::{self, Strategy};
use super::yours::{Supplied, Yours};
use crate::empirical::Dataset;
use crate::empirical::fit::Family;
use crate::error::{Error, Result};
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::Investor;
use crate::scenario::Scenario;
use std::sync::Arc;
use text::{quoted, suggestion};

/// Holdings may exceed the budget by this much, as ten times 0.1 may exceed 1.
const OVER_BUDGET: f64 = 1e-13;

pub struct BacktestConfig {
    pub given: Scenario,
    /// The m of `fitted` and `general`, which explore only if the reader's scenario says so.
    pub temperature: f64,
    pub constraints: Arc<Constraints>,
    pub model: Family,
    pub yours: Option<Yours>,
    pub strategies: Vec<Strategy>,
    pub benchmark: &'static str,
    /// The strategy whose rules for rebalancing are compared. It needs a target at every close.
    pub scheduled: Option<&'static str>,
}

impl BacktestConfig {
    pub fn new(
        data: &Dataset,
        given: Scenario,
        options: &BacktestOptions,
        supplied: &Supplied,
    ) -> Result<Self> {
        let investor = given.problem.investor;
        let constraints = given.problem.constraints.clone();
        let yours = Yours::new(data, options.holding.as_deref(), supplied)?;
        let strategies = strategies::all(data.is_portfolio, &investor, yours.is_some());
        let names: Vec<_> = strategies.iter().map(|strategy| strategy.name).collect();
        let find = |field: &str, wanted: &str| {
            let found = names.iter().find(|name| name.eq_ignore_ascii_case(wanted.trim()));
            found.copied().ok_or_else(|| {
                let remedy = suggestion(wanted, &names);
                Error::input(
                    field,
                    format!("this test has no strategy {}. {remedy}", quoted(wanted)),
                )
            })
        };
        let usual = strategies::usual(data.is_portfolio).name;
        let benchmark = find("benchmark", options.benchmark.as_deref().unwrap_or(usual))?;
        let scheduled =
            options.schedules.as_deref().map(|name| find("schedules", name)).transpose()?;
        let temperature = if options.scenario.is_some() { investor.temperature } else { 0.0 };
        Ok(Self {
            given,
            temperature,
            constraints,
            model: options.model,
            yours,
            strategies,
            benchmark,
            scheduled,
        })
    }

    /// The investor as she chooses: with ambiguity ν, her risk aversion is η + ν.
    pub fn investor(&self) -> Investor {
        self.given.problem.investor.at_temperature(self.temperature)
    }

    pub fn is_portfolio(&self) -> bool {
        self.given.assets().is_some()
    }

    pub fn seed(&self) -> u64 {
        self.given.training.seed
    }
}

/// Moves holdings to the nearest that the constraints allow, and gives the largest move of any one.
pub fn constrain(holdings: &mut [f64], constraints: &Constraints) -> f64 {
    let bounds = constraints.lower.iter().zip(&constraints.upper);
    let is_within = holdings.iter().zip(bounds).all(|(x, (low, high))| (low..=high).contains(&x))
        && holdings.iter().sum::<f64>() <= constraints.budget + OVER_BUDGET;
    if is_within {
        return 0.0;
    }
    let allowed = constraints.project(holdings);
    let moves = holdings.iter().zip(&allowed).map(|(wanted, own)| (wanted - own).abs());
    let largest = moves.fold(0.0, f64::max);
    holdings.copy_from_slice(&allowed);
    largest
}
