//! A benchmark for learners whose optimum is known: fixed markets, the paths that a budget of years
//! buys on each, and what the baselines make of the same paths.

mod markets;
#[cfg(test)]
mod tests;

pub use markets::{BenchmarkMarket, MARKETS, VERSION};

use super::environment::Environment;
use super::regret::{BASIS_POINTS, Scorer};
use super::training_loop::learn_from_paths;
use super::{Stream, parallel};
use crate::error::{Error, Result};
use crate::learn::{Cash, ConstantMix, Contender};
use crate::policy::PortfolioPolicy;
use crate::progress::Progress;
use crate::scenario::{Learner, Scenario};
use serde::Serialize;
use text::{exact, grouped, quoted, suggestion};

/// Every market's horizon divides this many years.
const YEARS_UNIT: u64 = 10;
const MOST_YEARS: u64 = 100_000;
/// More than there will ever be markets, so that no two runs share their noise.
const SEEDS_APART: u64 = 1000;

/// One run's data: a budget of years, and a seed. A larger budget begins with the same paths.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub years: u64,
    pub seed: u32,
}

/// Regrets in basis points, on one market.
#[derive(Debug, Serialize)]
pub struct Baselines {
    /// Of equal weights in each asset and in cash, which learn nothing.
    pub equal: f64,
    /// These have one for each trial.
    pub general: Vec<f64>,
    pub plug_in: Vec<f64>,
    /// The Cramér-Rao limit on an unbiased learner's mean regret, where it is known.
    pub limit: Option<Vec<f64>>,
}

impl BenchmarkMarket {
    pub fn named(name: &str) -> Result<&'static Self> {
        MARKETS.iter().find(|market| market.name == name).ok_or_else(|| {
            let remedy = suggestion(name, &MARKETS.each_ref().map(|market| market.name));
            Error::input("markets", format!("there is no market {}. {remedy}", quoted(name)))
        })
    }

    pub fn scenario(&self) -> Result<Scenario> {
        Scenario::from_json(self.json)
    }

    /// An environment that has one market on each of the trial's paths, at their start.
    pub fn paths(&self, trial: Trial) -> Result<Environment> {
        let scenario = self.scenario()?;
        let mut environment = Environment::simulated(&scenario, trial.paths(&scenario), 0.0)?;
        environment.reset(Some(self.seed(trial)));
        Ok(environment)
    }

    pub fn baselines(&self, trials: &[Trial], progress: Progress) -> Result<Baselines> {
        let scenario = self.scenario()?;
        let (scorer, investor) = (Scorer::of(&scenario.problem)?, scenario.problem.investor);
        let regret = |policy: &dyn PortfolioPolicy| scorer.regret(policy).ok_or_else(failed);
        let of_both = |&trial: &Trial, progress: Progress| {
            progress(0.0)?;
            let regret_of = |contender| {
                let stream = Stream::Evaluation.of(self.seed(trial));
                let learned =
                    learn_from_paths(contender, &scenario, stream, trial.paths(&scenario));
                regret(&*learned.ok_or_else(failed)?.portfolio_policy(&scenario.known()))
            };
            Ok((regret_of(Contender::Learner(Learner::General))?, regret_of(Contender::PlugIn)?))
        };
        let (general, plug_in) =
            parallel::watched(trials, of_both, progress).into_iter().collect::<Result<_>>()?;
        // An error e in the holding loses ½ησ²e²T, and the mean's variance σ²/years makes e's 1/(η²σ²·years).
        let limit = |trial: &Trial| {
            BASIS_POINTS * investor.horizon / (2.0 * investor.risk_aversion * trial.years as f64)
        };
        Ok(Baselines {
            equal: regret(&ConstantMix::equal(&scenario.problem.feasible_set(), Cash::IsAnAsset))?,
            general,
            plug_in,
            limit: self.is_merton.then(|| trials.iter().map(limit).collect()),
        })
    }

    fn seed(&self, trial: Trial) -> u64 {
        let earlier = MARKETS.iter().take_while(|market| market.name != self.name).count();
        SEEDS_APART * u64::from(trial.seed) + earlier as u64
    }
}

impl Trial {
    pub fn new(years: f64, seed: u32) -> Result<Self> {
        if years % YEARS_UNIT as f64 == 0.0 && (1.0..=MOST_YEARS as f64).contains(&years) {
            return Ok(Self { years: years as u64, seed });
        }
        let remedy = format!("Use a multiple of {YEARS_UNIT}, up to {}.", grouped(MOST_YEARS));
        Err(Error::input("years", format!("{} is not allowed. {remedy}", exact(years))))
    }

    fn paths(self, scenario: &Scenario) -> usize {
        (self.years as f64 / scenario.problem.investor.horizon) as usize
    }
}

fn failed() -> Error {
    Error::computation("A baseline of the benchmark has no finite value. Please report this.")
}
