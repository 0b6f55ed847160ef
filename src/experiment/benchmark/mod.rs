//! A benchmark for learners whose optimum is known: its markets, the paths that a budget of years
//! buys on each, and what the baselines make of the same paths.

mod baselines;
mod families;
mod markets;
#[cfg(test)]
mod tests;

pub use baselines::{BASELINES, BaselineRegrets, BaselineRequest, baselines};

use super::environment::{Environment, MOST_NUMBERS};
use super::regret::BASIS_POINTS;
use crate::error::{Error, Result};
use crate::numerics::random::Seed;
use crate::scenario::Scenario;
use families::FAMILIES;
use markets::MARKETS;
use serde::Serialize;
use text::{grouped, quoted, suggestion};

/// The horizon of every market and family divides this many years.
const YEARS_UNIT: u64 = 10;
/// More than there will ever be markets, so that no two runs share their noise.
const SEEDS_APART: u64 = 1000;
/// Version 2's seeds begin here, beyond all of version 1's.
const SEEDS_OF_FAMILIES: u64 = 1 << 48;
/// The stream under a seed that draws the market. No [`super::Stream`] has this number.
const MARKET_STREAM: u64 = 100;

/// A version of the benchmark. Once published, it never changes.
#[derive(Clone, Copy, Debug)]
pub enum Suite {
    /// Version 1: eight fixed markets.
    Markets,
    /// Version 2: a seed draws a market from each family.
    Families,
}

/// A market or a family, as a result describes it.
#[derive(Debug, Serialize)]
pub struct SuiteEntry {
    pub name: &'static str,
    /// What a learner must do to score well on it.
    pub tests: &'static str,
    /// A family has none.
    pub scenario: Option<Scenario>,
    /// For each budget, the Cramér-Rao limit on an unbiased learner's mean regret, where it is known.
    pub limit_bp: Option<Vec<f64>>,
}

impl Suite {
    pub fn of_version(version: u32) -> Result<Self> {
        match version {
            1 => Ok(Self::Markets),
            2 => Ok(Self::Families),
            _ => {
                Err(Error::input("version", format!("there is no version {version}. Use 1 or 2.")))
            }
        }
    }

    pub fn names(self) -> Vec<&'static str> {
        match self {
            Self::Markets => MARKETS.iter().map(|market| market.name).collect(),
            Self::Families => FAMILIES.iter().map(|family| family.name).collect(),
        }
    }

    /// Refuses budgets of years that would not buy whole episodes of every market.
    pub fn entry(self, name: &str, budgets: &[u64]) -> Result<SuiteEntry> {
        if let Some(years) = budgets.iter().find(|years| !years.is_multiple_of(YEARS_UNIT)) {
            let message = format!("{years} is not allowed. Use a multiple of {YEARS_UNIT}.");
            return Err(Error::input("years", message));
        }
        let place = self.place(name)?;
        Ok(match self {
            Self::Markets => {
                let (market, scenario) = (&MARKETS[place], self.draw(name, 0)?.0);
                let limits = budgets.iter().map(|&years| merton_limit(&scenario, years));
                let limit_bp = market.is_merton.then(|| limits.collect());
                SuiteEntry {
                    name: market.name,
                    tests: market.tests,
                    scenario: Some(scenario),
                    limit_bp,
                }
            }
            Self::Families => {
                let family = &FAMILIES[place];
                SuiteEntry {
                    name: family.name,
                    tests: family.tests,
                    scenario: None,
                    limit_bp: None,
                }
            }
        })
    }

    /// The scenario of a run, and the seed of its paths. A family's market is drawn at random from `seed`,
    /// while a fixed market is the same for every seed.
    pub fn draw(self, name: &str, seed: u32) -> Result<(Scenario, u64)> {
        let place = self.place(name)?;
        let own = SEEDS_APART * u64::from(seed) + place as u64;
        match self {
            Self::Markets => Ok((Scenario::from_json(MARKETS[place].json)?, own)),
            Self::Families => {
                let own = SEEDS_OF_FAMILIES + own;
                Ok((FAMILIES[place].scenario(Seed::new(own).child(MARKET_STREAM))?, own))
            }
        }
    }

    fn place(self, name: &str) -> Result<usize> {
        let names = self.names();
        names.iter().position(|known| *known == name).ok_or_else(|| {
            let is_newer = Self::Families.names().contains(&name);
            let remedy =
                if is_newer { "It is in version 2.".into() } else { suggestion(name, &names) };
            Error::input("markets", format!("there is no market {}. {remedy}", quoted(name)))
        })
    }
}

/// An environment that has one market on each of the paths that `years` buy, at their start. A larger
/// budget begins with the same paths.
pub fn budget_paths(scenario: &Scenario, years: u64, seed: u64) -> Result<Environment> {
    let most = Environment::most_markets(scenario);
    let episodes =
        Some(episodes(scenario, years)).filter(|&episodes| episodes <= most).ok_or_else(|| {
            let most_years = (most as f64 * scenario.problem.investor.horizon) as u64;
            let [size, years, most_years] = [MOST_NUMBERS as u64, years, most_years].map(grouped);
            let fault = format!("{years} years of this market are more than {size} numbers");
            Error::input("years", format!("{fault}. Use at most {most_years}, or fewer steps."))
        })?;
    let mut environment = Environment::simulated(scenario, episodes, None)?;
    environment.reset(Some(seed));
    Ok(environment)
}

/// How many whole episodes fit in a budget, allowing for a horizon such as 0.1 that was rounded.
fn episodes(scenario: &Scenario, years: u64) -> usize {
    (years as f64 / scenario.problem.investor.horizon * (1.0 + 1e-12)) as usize
}

/// An error e in the holding loses ½ησ²e²T, and the mean's variance σ²/years makes e's 1/(η²σ²·years).
fn merton_limit(scenario: &Scenario, years: u64) -> f64 {
    let investor = scenario.problem.investor;
    BASIS_POINTS * investor.horizon / (2.0 * investor.risk_aversion * years as f64)
}
