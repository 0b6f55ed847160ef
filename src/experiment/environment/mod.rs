//! A reinforcement-learning environment: any number of markets, stepped together under a learner's
//! holdings. An episode is one path, and the portfolio is rebalanced once a step.

mod episodes;
mod rules;
#[cfg(test)]
mod tests;

pub use rules::Rules;

use crate::error::{Error, Result};
use crate::scenario::Scenario;
use episodes::Episodes;
use serde::{Deserialize, Serialize};
use text::{counted, grouped};

/// A step's record is the factor at its end, the return of cash, and from here each asset's return.
pub const FIRST_ASSET: usize = 2;
/// Leverage can lose everything in a step. This share of wealth is then left, so that utility is finite.
const RUIN: f64 = 1e-3;
/// The episodes under way are kept whole, in at most this many numbers.
pub const MOST_NUMBERS: usize = 400_000_000;

pub struct Environment {
    rules: Rules,
    markets: usize,
    episodes: Episodes,
    /// Of the episodes under way, by step and then by market.
    records: Vec<f64>,
    state: Option<State>,
}

/// All that changes as an environment runs. The paths follow from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    seed: u64,
    /// The number of the first market's path. The others have the next ones.
    path: u64,
    step: usize,
    wealth: Vec<f64>,
    utility: Vec<f64>,
    is_ruined: Vec<bool>,
    /// Each market's holdings, as the last step's returns left them.
    drifted: Vec<f64>,
}

impl Environment {
    /// On the paths of `simulate`. `cost_bp` is what a trade costs, in basis points of its size, on a
    /// scenario without `trading`.
    pub fn simulated(scenario: &Scenario, markets: usize, cost_bp: Option<f64>) -> Result<Self> {
        Self::new(Rules::of(scenario, cost_bp)?, markets, Episodes::simulated(scenario))
    }

    /// On the [`Self::records`] of another. It knows no market, and ends when they do.
    pub fn replayed(rules: Rules, records: Vec<f64>, markets: usize) -> Result<Self> {
        let paths = records.len() / (rules.steps * rules.columns());
        if markets > paths {
            let episodes = counted(paths, "episode");
            let message = format!("the budget has {episodes}. Use no more markets than that.");
            return Err(Error::input("num_envs", message));
        }
        Self::new(rules, markets, Episodes::Recorded { records, paths })
    }

    /// How many markets of this scenario can be under way at once.
    pub fn most_markets(scenario: &Scenario) -> usize {
        let columns = FIRST_ASSET + scenario.problem.market.asset_count();
        MOST_NUMBERS / (scenario.training.steps * columns)
    }

    fn new(rules: Rules, markets: usize, episodes: Episodes) -> Result<Self> {
        let most = MOST_NUMBERS / (rules.steps * rules.columns());
        if !(1..=most).contains(&markets) {
            let message = format!("{markets} is not allowed. Use 1 to {}.", grouped(most as u64));
            return Err(Error::input("num_envs", message));
        }
        Ok(Self { rules, markets, episodes, records: Vec::new(), state: None })
    }

    /// With a seed, starts on its first paths; without, on the next ones. Recorded paths have no seed,
    /// and none of them is passed over unplayed.
    pub fn reset(&mut self, seed: Option<u64>) {
        let is_recorded = matches!(self.episodes, Episodes::Recorded { .. });
        let (seed, path) = match (seed.filter(|_| !is_recorded), &self.state) {
            (None, Some(last)) if is_recorded && last.step == 0 => (last.seed, last.path),
            (None, Some(last)) => (last.seed, last.path + self.markets as u64),
            (seed, _) => (seed.unwrap_or_default(), 0),
        };
        self.begin_on(seed, path);
    }

    /// Starts an episode, in which the first market has this one of the seed's paths.
    pub fn begin_on(&mut self, seed: u64, path: u64) {
        self.resume(State {
            seed,
            path,
            step: 0,
            wealth: vec![1.0; self.markets],
            utility: vec![0.0; self.markets],
            is_ruined: vec![false; self.markets],
            drifted: vec![self.rules.held.unwrap_or(0.0); self.markets * self.rules.assets()],
        });
    }

    /// Goes on from the state of an environment that was made alike.
    pub fn resume(&mut self, state: State) {
        self.records.resize(self.rules.steps * self.markets * self.rules.columns(), 0.0);
        let paths = state.path..state.path + self.markets as u64;
        self.episodes.fill(state.seed, paths, &self.rules, &mut self.records);
        self.state = Some(state);
    }

    /// Holds `actions`, each market's in turn, for one step. Returns each market's gain in utility.
    pub fn step(&mut self, actions: &[f64]) -> Result<Vec<f64>> {
        let (rules, assets) = (&self.rules, self.rules.assets());
        let Some(state) = self.state.as_mut().filter(|state| state.step < rules.steps) else {
            return Err(Error::input("", "No episode is under way. Call reset first."));
        };
        self.episodes.check_budget(state.path + self.markets as u64, rules)?;
        rules.check(actions, self.markets)?;
        let (columns, mut holdings) = (rules.columns(), vec![0.0; assets]);
        let records = &self.records[state.step * self.markets * columns..];
        for market in 0..self.markets {
            if state.is_ruined[market] {
                continue;
            }
            let own = market * assets..(market + 1) * assets;
            rules.constrain(&actions[own.clone()], &mut holdings);
            let growth =
                rules.growth(&holdings, &records[market * columns..], &mut state.drifted[own]);
            let wealth = &mut state.wealth[market];
            state.is_ruined[market] = growth <= 0.0;
            *wealth = if growth <= 0.0 { RUIN * wealth.min(1.0) } else { *wealth * growth };
        }
        // In a loop of their own, the powers overlap in the processor.
        let mut rewards = state.wealth.clone();
        for (reward, last) in rewards.iter_mut().zip(&mut state.utility) {
            let utility = rules.utility(*reward);
            *reward = utility - std::mem::replace(last, utility);
        }
        state.step += 1;
        if rewards.iter().fold(true, |all, reward| all & reward.is_finite()) {
            return Ok(rewards);
        }
        self.state = None;
        Err(Error::computation(
            "Wealth or its utility has left the range of numbers. Try narrower bounds, a shorter \
             horizon, or investor.eta nearer to 1.",
        ))
    }

    /// Each market's t and y, and with `trading` what is held.
    pub fn observations(&self) -> Vec<f32> {
        if self.rules.held.is_some() { self.observe::<3>() } else { self.observe::<2>() }
    }

    /// A width that is known when compiling keeps these loops fast.
    fn observe<const WIDTH: usize>(&self) -> Vec<f32> {
        let Rules { horizon, steps, start, factor_range: [low, high], .. } = self.rules;
        let mut first = [start as f32; WIDTH];
        first[0] = (horizon * (self.steps_done() as f64 / steps as f64)) as f32;
        let mut observations = vec![first; self.markets];
        for (seen, record) in observations.iter_mut().zip(self.last_step()) {
            seen[1] = record[0].max(low).min(high) as f32;
        }
        if WIDTH > 2 {
            for (seen, &held) in observations.iter_mut().zip(self.held()) {
                seen[WIDTH - 1] = held as f32;
            }
        }
        observations.into_flattened()
    }

    /// Each market's record of the step just taken; none at the start.
    pub fn last_step(&self) -> std::slice::ChunksExact<'_, f64> {
        let (size, done) = (self.markets * self.rules.columns(), self.steps_done());
        self.records[done.saturating_sub(1) * size..done * size].chunks_exact(self.rules.columns())
    }

    /// The whole of the episodes under way, by step and then by market.
    pub fn records(&self) -> &[f64] {
        &self.records
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The environment's present state. `None` before the first reset.
    pub fn state(&self) -> Option<&State> {
        self.state.as_ref()
    }

    pub fn steps_done(&self) -> usize {
        self.state.as_ref().map_or(0, |state| state.step)
    }

    pub fn wealth(&self) -> &[f64] {
        self.state.as_ref().map_or(&[], |state| &state.wealth)
    }

    /// Each market's holdings before its next trade.
    pub fn held(&self) -> &[f64] {
        self.state.as_ref().map_or(&[], |state| &state.drifted)
    }

    /// A ruined market earns nothing more, and ends with the others.
    pub fn ruined(&self) -> &[bool] {
        self.state.as_ref().map_or(&[], |state| &state.is_ruined)
    }
}
