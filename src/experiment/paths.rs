//! Paths of the market for a reader's own learner, one at a time and in constant memory.

use super::Stream;
use crate::error::{Error, Result};
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, Row, rows};
use crate::scenario::Scenario;
use crate::simulate::MarketSimulator;
use serde::Serialize;

/// One path, with a value at each of `steps` + 1 times.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Path {
    /// Its number, from 0.
    pub path: u64,
    /// In years.
    pub t: Vec<f64>,
    /// The factor.
    pub y: Vec<f64>,
    /// The stock, from 1.
    pub price: Vec<f64>,
    /// The bank account, from 1.
    pub cash: Vec<f64>,
}

/// One path of several assets.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PortfolioPath {
    /// Its number, from 0.
    pub path: u64,
    /// In years.
    pub t: Vec<f64>,
    /// The factor.
    pub y: Vec<f64>,
    /// Their names.
    pub assets: Vec<String>,
    /// `prices[asset][time]`, each from 1.
    pub prices: Vec<Vec<f64>>,
    /// The bank account, from 1.
    pub cash: Vec<f64>,
}

impl PortfolioPath {
    /// The path of the first asset alone.
    pub(crate) fn of_first_asset(mut self) -> Path {
        Path {
            price: self.prices.swap_remove(0),
            path: self.path,
            t: self.t,
            y: self.y,
            cash: self.cash,
        }
    }
}

/// An endless stream: take as many as are wanted. They are the paths of `evaluate` for the same seed.
pub struct Paths {
    simulator: MarketSimulator,
    seed: Seed,
    assets: Vec<String>,
    /// Each asset's log returns above cash, on the simulator's present block.
    returns: Vec<Row>,
    times: Vec<f64>,
    start: f64,
    support: [f64; 2],
    next: u64,
}

/// Endless paths of a market of one stock. With several assets each item is an error.
pub fn simulate(scenario: &Scenario, seed: u64) -> impl Iterator<Item = Result<Path>> + use<> {
    let allowed = scenario.needs_one_stock("simulate_portfolios");
    simulate_portfolios(scenario, seed)
        .map(move |path| allowed.clone().and(path).map(PortfolioPath::of_first_asset))
}

/// Endless paths of a market with any number of assets.
pub fn simulate_portfolios(scenario: &Scenario, seed: u64) -> Paths {
    let (problem, steps) = (&scenario.problem, scenario.training.steps);
    Paths {
        simulator: scenario.market_simulator(),
        seed: Stream::Evaluation.of(seed),
        assets: scenario.asset_names(),
        returns: rows(problem.market.asset_count() * steps),
        times: (0..=steps)
            .map(|step| problem.investor.horizon * (step as f64 / steps as f64))
            .collect(),
        start: problem.market.start,
        support: problem.market.dynamics().support(),
        next: 0,
    }
}

impl Iterator for Paths {
    /// An error if a price leaves the range of numbers.
    type Item = Result<PortfolioPath>;

    fn next(&mut self) -> Option<Self::Item> {
        let (path, lane) = (self.next, (self.next % BLOCK as u64) as usize);
        self.next += 1;
        if lane == 0 {
            self.simulator.run(self.seed.child(path / BLOCK as u64));
            self.simulator.returns(&mut self.returns);
        }
        let block = self.simulator.first();
        // Single precision can round a state at an end to just outside it.
        let later = block.state[1..]
            .iter()
            .map(|row| f64::from(row.0[lane]).clamp(self.support[0], self.support[1]));
        let log_cash = running_sums(&block.cash, lane);
        let price = |returns: &[Row]| {
            running_sums(returns, lane)
                .iter()
                .zip(&log_cash)
                .map(|(excess, cash)| (cash + excess).exp())
                .collect()
        };
        let prices: Vec<Vec<f64>> = self.returns.chunks(block.cash.len()).map(price).collect();
        let cash: Vec<f64> = log_cash.iter().map(|log| log.exp()).collect();
        if !prices.iter().flatten().chain(&cash).all(|value| value.is_normal()) {
            return Some(Err(Error::computation(format!(
                "On path {path} the price is too large or too small to write as a number. Try a \
                 shorter horizon or a calmer market."
            ))));
        }
        let y = [self.start].into_iter().chain(later).collect();
        Some(Ok(PortfolioPath {
            path,
            t: self.times.clone(),
            y,
            assets: self.assets.clone(),
            prices,
            cash,
        }))
    }
}

/// The cumulative sums of the rows along the path `lane`, beginning with 0.
fn running_sums(rows: &[Row], lane: usize) -> Vec<f64> {
    let mut sums = vec![0.0];
    for row in rows {
        sums.push(sums[sums.len() - 1] + f64::from(row.0[lane]));
    }
    sums
}
