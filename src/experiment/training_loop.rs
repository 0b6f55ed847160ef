//! The bare training loop: simulated paths go to a learner, and nothing is scored.

use super::Stream;
use crate::error::{Error, Result};
use crate::learn::{Agent, Contender, Diverged, Holdings, Learned, Observed};
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, Row, parts_for, rows};
use crate::scenario::Scenario;
use crate::simulate::{Block, MarketSimulator, Simulator, action_seed, blocks, wealth};

pub struct TrainingLoop {
    pub agent: Box<dyn Agent>,
    simulator: MarketSimulator,
    growth: Vec<Row>,
    seed: Seed,
    batch: usize,
    rate_varies: bool,
    /// Whether several episodes share a block. They then see the paths that batches of 32 would.
    pub packed: bool,
    /// How many whole episodes are done.
    pub episodes: u64,
    /// How many paths of the next episode are done.
    pub paths: usize,
}

impl TrainingLoop {
    /// Trains the scenario's own learner.
    pub fn new(scenario: &Scenario) -> Result<Self> {
        Self::of(Contender::Learner(scenario.training.learner), scenario)
    }

    /// Trains any learner or baseline on the scenario's paths.
    pub fn of(contender: Contender, scenario: &Scenario) -> Result<Self> {
        let agent = contender.start(&scenario.training.hyperparameters, &scenario.known());
        Self::with(agent, scenario.market_simulator(), scenario)
    }

    /// Takes only the paper's learners on the paper's market, so that the other learners and
    /// simulators stay out of the site's first download.
    pub fn for_paper_learners(scenario: &Scenario) -> Result<Self> {
        let training = &scenario.training;
        let agent = training.learner.start_parametric(&training.hyperparameters, &scenario.known());
        Self::with(agent, paper_simulator(scenario)?, scenario)
    }

    pub(crate) fn with(
        agent: Option<Box<dyn Agent>>,
        simulator: MarketSimulator,
        scenario: &Scenario,
    ) -> Result<Self> {
        let (problem, training) = (&scenario.problem, &scenario.training);
        let refusal = |reason| {
            Error::input("training.learner", format!("{reason}. Use the general learner."))
        };
        let mut agent = agent.ok_or_else(|| refusal("it does not apply to this market"))?;
        if agent.acting().is_some() && simulator.assets.len() > 1 {
            return Err(refusal("it trades only one stock"));
        }
        if agent.parametric().is_some() && problem.investor.temperature == 0.0 {
            return Err(Error::input(
                "investor.m",
                "the paper's learners need a policy that explores. Use a temperature above 0, or the general learner.",
            ));
        }
        let (growth, seed) = (
            rows(problem.market.asset_count() * training.steps),
            Stream::Training.of(training.seed),
        );
        let batch = training.batch;
        let packed = batch < BLOCK && agent.watcher().is_some();
        let rate_varies = problem.market.dynamics().rate_varies();
        Ok(Self {
            agent,
            simulator,
            growth,
            seed,
            batch,
            rate_varies,
            packed,
            episodes: 0,
            paths: 0,
        })
    }

    /// Trains until this many episodes are done.
    pub fn run_to(&mut self, episodes: u64) -> std::result::Result<(), Diverged> {
        while self.episodes < episodes {
            self.run_towards(episodes)?;
        }
        Ok(())
    }

    /// Does about one block's work, and stops at `episodes` if it gets that far.
    pub fn run_towards(&mut self, episodes: u64) -> std::result::Result<(), Diverged> {
        if !self.packed {
            return self.run_block();
        }
        let (block, waiting) = self.packed_position();
        if waiting == 0 {
            self.simulate_packed(block);
        }
        let to_fill_it = (BLOCK - waiting).div_ceil(self.batch) as u64;
        self.episodes = episodes.min(self.episodes + to_fill_it);
        let (next_block, waiting) = self.packed_position();
        if next_block > block {
            show(&mut *self.agent, self.simulator.first(), &self.growth, BLOCK, self.rate_varies);
            if waiting > 0 {
                self.simulate_packed(next_block);
            }
        }
        Ok(())
    }

    /// The learner's present policy. `None` if its data are not finite.
    pub fn learned(&self) -> Option<Learned> {
        self.ask(|agent| agent.learned())
    }

    #[cfg(test)]
    pub fn learned_with_band(&self) -> Option<Learned> {
        self.ask(|agent| agent.learned_with_band())
    }

    /// Puts a question to the learner, once it has seen all the episodes that are done.
    pub fn ask<T>(&self, question: impl FnOnce(&dyn Agent) -> T) -> T {
        question(self.caught_up().as_deref().unwrap_or(&*self.agent))
    }

    /// When packed: the block under way, and how many of its paths are done but not yet shown.
    fn packed_position(&self) -> (u64, usize) {
        let paths = self.episodes * self.batch as u64;
        (paths / BLOCK as u64, (paths % BLOCK as u64) as usize)
    }

    fn simulate_packed(&mut self, block: u64) {
        self.simulator.run(self.seed.child(block).child(0));
        self.simulator.returns(&mut self.growth);
    }

    /// A copy of the learner that has seen the waiting paths too. The learner itself gets only
    /// whole blocks, so that stopping to look changes nothing.
    fn caught_up(&self) -> Option<Box<dyn Agent>> {
        let paths = Some(self.packed_position().1).filter(|&waiting| self.packed && waiting > 0)?;
        let mut copy = self.agent.watcher()?;
        show(&mut *copy, self.simulator.first(), &self.growth, paths, self.rate_varies);
        Some(copy)
    }

    /// Shows the learner one block of paths, and lets it update if that ends an episode.
    pub fn run_block(&mut self) -> std::result::Result<(), Diverged> {
        self.observe_block();
        if self.paths < self.batch {
            return Ok(());
        }
        self.agent.update()?;
        (self.episodes, self.paths) = (self.episodes + 1, 0);
        Ok(())
    }

    /// Shows the learner the episode's next block, without an update.
    pub fn observe_block(&mut self) {
        let (seed, paths) = (self.block_seed(), BLOCK.min(self.batch - self.paths));
        // Small episodes take turns on one block, as the market does not depend on what is held.
        let turn = (self.episodes % (BLOCK / self.batch).max(1) as u64) as usize;
        if turn == 0 {
            self.simulator.run(seed);
        } else {
            for asset in &mut self.simulator.assets {
                asset.block.bring_forward(turn * self.batch, self.batch);
            }
        }
        self.simulator.assets[0].block.parts = parts_for(paths);
        let (block, growth) = (self.simulator.first(), &mut self.growth[..]);
        let before_horizon = &block.state[..block.state.len() - 1];
        match self.agent.acting().map(|agent| agent.act(before_horizon, action_seed(seed))) {
            None => self.simulator.returns(growth),
            Some(Holdings::Drawn(holdings)) => wealth::earned(block, holdings, growth),
            Some(Holdings::Exploratory { mean, variance }) => {
                wealth::exploratory(block, mean, variance, growth)
            }
        }
        show(&mut *self.agent, block, growth, paths, self.rate_varies);
        self.paths += paths;
    }

    pub fn block_seed(&self) -> Seed {
        self.seed.child(self.episodes).child((self.paths / BLOCK) as u64)
    }
}

/// A contender that has watched the first `paths` paths of `stream`. `None` for one that acts.
pub fn watch_paths(
    contender: Contender,
    scenario: &Scenario,
    stream: Seed,
    paths: usize,
) -> Option<Box<dyn Agent>> {
    let TrainingLoop { agent, mut simulator, mut growth, rate_varies, .. } =
        TrainingLoop::of(contender, scenario).ok()?;
    let mut agent = agent.watcher()?;
    for (seed, paths) in blocks(stream, paths) {
        simulator.run(seed);
        simulator.returns(&mut growth);
        show(&mut *agent, simulator.first(), &growth, paths, rate_varies);
    }
    Some(agent)
}

/// The policy that [`watch_paths`] leads to; `None` also if the data determine none.
pub fn learn_from_paths(
    contender: Contender,
    scenario: &Scenario,
    stream: Seed,
    paths: usize,
) -> Option<Learned> {
    watch_paths(contender, scenario, stream, paths)?.learned()
}

fn paper_simulator(scenario: &Scenario) -> Result<MarketSimulator> {
    let (problem, training) = (&scenario.problem, &scenario.training);
    let horizon = problem.investor.horizon;
    Simulator::of_square_root(&problem.market, horizon, training.steps, training.stock_step)
        .map(MarketSimulator::from)
        .ok_or_else(|| Error::input("market", "the paper's learners need the paper's market."))
}

/// Lets the learner observe the block's first `paths` paths. `growth` is the log growth of wealth for a learner
/// that acts, and the log returns above cash for one that watches. Cash's returns are shown only if
/// `rate_varies`.
fn show(agent: &mut dyn Agent, block: &Block, growth: &[Row], paths: usize, rate_varies: bool) {
    let cash = rate_varies.then_some(&block.cash[..]);
    agent.observe(Observed { paths, state: &block.state, growth, cash });
}
