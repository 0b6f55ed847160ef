//! The bare training loop: simulated paths go to a learner, and nothing is scored.

use super::Stream;
use crate::error::{Error, Result};
use crate::learn::{Agent, Diverged, Holdings, Observed};
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, Row, rows};
use crate::scenario::Scenario;
use crate::simulate::{Simulator, action_seed, wealth};

pub struct Practice {
    pub agent: Box<dyn Agent>,
    simulator: Simulator,
    growth: Vec<Row>,
    seed: Seed,
    batch: usize,
    rate_varies: bool,
    /// Whole episodes done, and the paths done of the next.
    pub episodes: u64,
    pub paths: usize,
}

impl Practice {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        let (problem, training) = (&scenario.problem, &scenario.training);
        if problem.investor.temperature == 0.0 {
            return Err(Error::input(
                "investor.m",
                "training needs a policy that explores. Use a temperature above 0.",
            ));
        }
        let agent =
            training.learner.start(&training.tunings, &scenario.known()).ok_or_else(|| {
                Error::input(
                    "training.learner",
                    "it does not apply to this market. Use the general learner.",
                )
            })?;
        let (simulator, growth, seed) =
            (scenario.simulator(), rows(training.steps), Stream::Training.of(training.seed));
        Ok(Self {
            agent,
            simulator,
            growth,
            seed,
            batch: training.batch,
            rate_varies: problem.market.dynamics().rate_varies(),
            episodes: 0,
            paths: 0,
        })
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
        let block = self.simulator.run(seed);
        let (state, growth) = (&block.state[..], &mut self.growth[..]);
        match self.agent.act(state, action_seed(seed)) {
            Holdings::Watching => wealth::stock_returns(block, growth),
            Holdings::Drawn(holdings) => wealth::earned(block, holdings, growth),
            Holdings::Exploratory { mean, variance } => {
                wealth::exploratory(block, mean, variance, growth)
            }
        }
        let observed = Observed { paths, state, growth };
        if self.rate_varies {
            self.agent.observe_with_cash(observed, &block.cash);
        } else {
            self.agent.observe(observed);
        }
        self.paths += paths;
    }

    pub fn block_seed(&self) -> Seed {
        self.seed.child(self.episodes).child((self.paths / BLOCK) as u64)
    }
}
