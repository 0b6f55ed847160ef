//! Where an environment's paths come from. The market does not depend on the action, so an episode
//! is drawn whole when it begins.

use super::{FIRST_ASSET, Rules};
use crate::error::{Error, Result};
use crate::experiment::Stream;
use crate::numerics::vector::{BLOCK, Row, rows};
use crate::scenario::Scenario;
use crate::simulate::MarketSimulator;
use std::ops::Range;
use text::{counted, exact, significant};

pub enum Episodes {
    Simulated(Simulated),
    /// By step and then by path.
    Recorded {
        records: Vec<f64>,
        paths: usize,
    },
}

pub struct Simulated {
    simulator: MarketSimulator,
    /// Of the simulator's block: its seed and number, and each asset's log returns above cash.
    block: Option<[u64; 2]>,
    returns: Vec<Row>,
}

impl Episodes {
    pub fn simulated(scenario: &Scenario) -> Self {
        let returns = rows(scenario.problem.market.asset_count() * scenario.training.steps);
        Self::Simulated(Simulated { simulator: scenario.market_simulator(), block: None, returns })
    }

    /// Writes the records of these paths, by step and then by path.
    pub fn fill(&mut self, seed: u64, wanted: Range<u64>, rules: &Rules, target: &mut [f64]) {
        let (columns, width) = (rules.columns(), target.len() / rules.steps);
        match self {
            Self::Simulated(simulated) => {
                let size = BLOCK as u64;
                for block in wanted.start / size..wanted.end.div_ceil(size) {
                    let first = wanted.start.max(block * size);
                    let count = (wanted.end.min((block + 1) * size) - first) as usize;
                    let offset = (first - wanted.start) as usize * columns;
                    simulated.draw(seed, block);
                    for (step, row) in target.chunks_exact_mut(width).enumerate() {
                        let records = row[offset..][..count * columns].chunks_exact_mut(columns);
                        simulated.write(step, ((first % size) as usize..).zip(records));
                    }
                }
            }
            Self::Recorded { records, paths } if wanted.end <= *paths as u64 => {
                let all = records.chunks_exact(*paths * columns);
                for (row, all) in target.chunks_exact_mut(width).zip(all) {
                    row.copy_from_slice(&all[wanted.start as usize * columns..][..width]);
                }
            }
            // Wrappers reset after the last episode too, so only a step is refused.
            Self::Recorded { .. } => {}
        }
    }

    /// Refuses to play more paths than were recorded.
    pub fn check_budget(&self, played: u64, rules: &Rules) -> Result<()> {
        match *self {
            Self::Recorded { paths, .. } if played > paths as u64 => Err(Error::input(
                "learner",
                format!(
                    "this step would overrun the budget of {} years, which is {} of {}. Stop there, \
                     and return a policy. Stable-Baselines3 rounds total_timesteps up to a multiple \
                     of n_steps for each environment: give it n_steps={}.",
                    exact(significant(paths as f64 * rules.horizon, 8)),
                    counted(paths, "episode"),
                    counted(rules.steps, "step"),
                    rules.steps
                ),
            )),
            Self::Recorded { .. } | Self::Simulated(_) => Ok(()),
        }
    }
}

impl Simulated {
    fn draw(&mut self, seed: u64, block: u64) {
        if self.block.replace([seed, block]) != Some([seed, block]) {
            self.simulator.run(Stream::Evaluation.of(seed).child(block));
            self.simulator.returns(&mut self.returns);
        }
    }

    /// One step of some of the block's paths.
    fn write<'a>(&self, step: usize, records: impl Iterator<Item = (usize, &'a mut [f64])>) {
        let block = self.simulator.first();
        let (states, rates, steps) =
            (&block.state[step + 1].0, &block.cash[step].0, block.cash.len());
        // Most markets have one rate, whose exponential is then taken once.
        let (mut rate, mut cash) = (0.0, 1.0);
        for (path, record) in records {
            if rates[path] != rate {
                (rate, cash) = (rates[path], f64::from(rates[path]).exp());
            }
            (record[0], record[1]) = (states[path].into(), cash - 1.0);
            for (asset, earned) in record[FIRST_ASSET..].iter_mut().enumerate() {
                *earned = cash * f64::from(self.returns[asset * steps + step].0[path]).exp() - 1.0;
            }
        }
    }
}
