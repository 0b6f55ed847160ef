//! Paths of the market for a reader's own learner, one at a time and in constant memory.

use super::Stream;
use crate::error::{Error, Result};
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, Row, rows};
use crate::scenario::Scenario;
use crate::simulate::{Simulator, wealth::stock_returns};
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

/// An endless stream: take as many as are wanted. They are the paths of `evaluate` for the same seed.
pub struct Paths {
    simulator: Simulator,
    seed: Seed,
    /// Of the simulator's block: the stock's log return above cash.
    returns: Vec<Row>,
    times: Vec<f64>,
    start: f64,
    support: [f64; 2],
    next: u64,
}

pub fn simulate(scenario: &Scenario, seed: u64) -> Paths {
    let (problem, steps) = (&scenario.problem, scenario.training.steps);
    Paths {
        simulator: scenario.simulator(),
        seed: Stream::Evaluation.of(seed),
        returns: rows(steps),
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
    type Item = Result<Path>;

    fn next(&mut self) -> Option<Self::Item> {
        let (path, lane) = (self.next, (self.next % BLOCK as u64) as usize);
        self.next += 1;
        if lane == 0 {
            let block = self.simulator.run(self.seed.child(path / BLOCK as u64));
            stock_returns(block, &mut self.returns);
        }
        let block = &self.simulator.block;
        let (mut y, mut price, mut cash) = (vec![self.start], vec![1.0], vec![1.0]);
        let (mut log_cash, mut log_excess) = (0.0, 0.0);
        for (step, returns) in self.returns.iter().enumerate() {
            log_cash += f64::from(block.cash[step].0[lane]);
            log_excess += f64::from(returns.0[lane]);
            // Single precision can round a state at an end to just outside it.
            y.push(
                f64::from(block.state[step + 1].0[lane]).clamp(self.support[0], self.support[1]),
            );
            price.push(f64::exp(log_cash + log_excess));
            cash.push(f64::exp(log_cash));
        }
        if !price.iter().chain(&cash).all(|value| value.is_normal()) {
            return Some(Err(Error::computation(format!(
                "On path {path} the price is too large or too small to write as a number. Try a \
                 shorter horizon or a calmer market."
            ))));
        }
        Some(Ok(Path { path, t: self.times.clone(), y, price, cash }))
    }
}
