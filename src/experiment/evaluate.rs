//! Out-of-sample evaluation, as in Section 7.4: terminal utility on simulated paths, beside its exact mean
//! from the equation.

use super::{Stream, finite_value};
use crate::error::{Error, Result};
use crate::policy::PortfolioPolicy;
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::simulate::{DeployedPortfolio, Mode, blocks};
use crate::solve::{Equation, Settings};
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, Normal};
use statrs::statistics::{Data, OrderStatistics, Statistics};
use text::{grouped, rounded};

pub const MOST_PATHS: usize = 20_000_000;

/// The sample statistics of simulated values.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Summary {
    pub mean: f64,
    pub std: f64,
    pub median: f64,
    pub standard_error: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct Evaluation {
    #[serde(flatten)]
    pub summary: Summary,
    pub exact: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<String>,
}

impl Summary {
    /// Summarises the values. With only one, `std` and `standard_error` are 0.
    pub fn of(values: &[f64]) -> Self {
        let std = if values.len() > 1 { values.std_dev() } else { 0.0 };
        let median = Data::new(values.to_vec()).median();
        Self {
            mean: values.mean(),
            std,
            median,
            standard_error: std / (values.len() as f64).sqrt(),
        }
    }

    /// The 95% confidence interval for the mean.
    pub fn interval(&self) -> [f64; 2] {
        let reach = Normal::standard().inverse_cdf(0.975) * self.standard_error;
        [self.mean - reach, self.mean + reach]
    }
}

/// The utility of terminal wealth on each of `paths` fresh paths.
pub fn utilities(
    scenario: &Scenario,
    policy: &dyn PortfolioPolicy,
    mode: Mode,
    paths: usize,
    seed: u64,
    progress: Progress,
) -> Result<Vec<f64>> {
    check_paths(paths)?;
    let (problem, steps) = (scenario.as_judged(), scenario.training.steps);
    let mut deployment =
        DeployedPortfolio::new(policy, mode, &problem.market, problem.investor.horizon, steps);
    let (mut simulator, mut utilities) = (scenario.market_simulator(), Vec::with_capacity(paths));
    for (block_seed, count) in blocks(Stream::Evaluation.of(seed), paths) {
        simulator.run(block_seed);
        let log_wealth = deployment.run(&simulator);
        utilities
            .extend(log_wealth[..count].iter().map(|&log| problem.investor.utility_of_log(log)));
        progress(utilities.len() as f64 / paths as f64)?;
    }
    check_finite(&utilities)?;
    Ok(utilities)
}

pub(super) fn check_paths(paths: usize) -> Result<()> {
    if !(1..=MOST_PATHS).contains(&paths) {
        return Err(Error::input(
            "paths",
            format!(
                "{paths} is not allowed. Use a whole number from 1 to {}.",
                grouped(MOST_PATHS as u64)
            ),
        ));
    }
    Ok(())
}

pub(super) fn check_finite(utilities: &[f64]) -> Result<()> {
    if !utilities.iter().map(|utility| utility * utility).sum::<f64>().is_finite() {
        return Err(Error::computation(
            "Terminal utility is too large to write as a number on some paths. Try a shorter horizon, \
             narrower bounds, or investor.eta nearer to 1.",
        ));
    }
    Ok(())
}

/// Simulates the policy's terminal utility on `paths` paths, and solves for its exact mean.
pub fn evaluate(
    scenario: &Scenario,
    policy: &dyn PortfolioPolicy,
    mode: Mode,
    paths: usize,
    seed: u64,
    progress: Progress,
) -> Result<Evaluation> {
    Evaluation::new(
        scenario,
        policy,
        mode,
        &utilities(scenario, policy, mode, paths, seed, progress)?,
    )
}

impl Evaluation {
    /// Summarises simulated `utilities`, solves for their exact mean, and warns if the two disagree.
    pub fn new(
        scenario: &Scenario,
        policy: &dyn PortfolioPolicy,
        mode: Mode,
        utilities: &[f64],
    ) -> Result<Self> {
        let solved = scenario
            .as_judged()
            .solve(Equation::PolicyEvaluation(policy, mode.functional()), Settings::default())?;
        Ok(Self::beside(utilities, finite_value(scenario, solved.w)?, solved.warning))
    }

    /// Summarises simulated `utilities` beside their `exact` mean, and warns if the two disagree. The solver's
    /// own warning, `doubt`, takes precedence.
    pub(super) fn beside(utilities: &[f64], exact: f64, doubt: Option<String>) -> Self {
        let summary = Summary::of(utilities);
        let gap = (summary.mean - exact).abs();
        let warning = if utilities.len() == 1 {
            Some("One path has no spread to measure, so std and standard_error are 0.".into())
        } else if gap > 5.0 * summary.standard_error + 1e-6 {
            Some(format!(
                "The simulated mean is {} from the equation's, more than five standard errors. Either rare paths \
             dominate this utility, which needs more paths, or training.steps is too small.",
                rounded(gap, 2)
            ))
        } else {
            None
        };
        Self { summary, exact, warning: doubt.or(warning) }
    }
}
