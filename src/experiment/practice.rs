//! The bare training loop: simulated paths go to a learner, and nothing is scored.

use super::Stream;
use crate::error::{Error, Result};
use crate::learn::{Diverged, General, Observed, Parametric, Printed, Rates, Repaired};
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, Row, rows};
use crate::policy::forms::Parameters;
use crate::policy::{Basis, Policy};
use crate::scenario::{Learner, Scenario};
use crate::simulate::{Simulator, action_seed, wealth};

/// What a learner has found.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
pub enum Learned {
    Forms { psi: Parameters, theta: Parameters },
    Basis { basis: Basis },
}

impl Learned {
    pub fn policy(&self, scenario: &Scenario) -> Box<dyn Policy> {
        match (self, scenario.forms()) {
            (Self::Forms { theta, .. }, Some(forms)) => Box::new(forms.policy(*theta)),
            (Self::Basis { basis }, _) => Box::new(basis.clone().policy(scenario.problem.investor)),
            (Self::Forms { .. }, None) => Box::new(|_, _| None),
        }
    }
}

#[allow(clippy::large_enum_variant, reason = "a run has just one")]
pub enum Agent {
    Printed(Printed),
    Repaired(Repaired),
    General(General),
}

pub struct Practice {
    pub agent: Agent,
    simulator: Simulator,
    growth: Vec<Row>,
    seed: Seed,
    batch: usize,
    sampled_wealth: bool,
    /// Whole episodes done, and the paths done of the next.
    pub episodes: u64,
    pub paths: usize,
}

impl Scenario {
    /// A simulator with the scenario's market, horizon and steps.
    pub(crate) fn simulator(&self) -> Simulator {
        let (problem, training) = (&self.problem, &self.training);
        Simulator::new(
            &problem.market,
            problem.investor.horizon,
            training.steps,
            training.stock_step,
        )
    }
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
        let parametric =
            |forms| Parametric::new(forms, training.steps, training.psi, training.theta);
        let rates = Rates { critic: training.critic_rate, actor: training.actor_rate };
        let agent = match (training.learner, scenario.forms()) {
            (Learner::Printed, Some(forms)) => {
                Agent::Printed(Printed::new(parametric(forms), rates))
            }
            (Learner::Repaired, Some(forms)) => Agent::Repaired(Repaired::new(parametric(forms))),
            _ => {
                Agent::General(General::new(problem.investor, problem.market.rate, training.steps))
            }
        };
        let (simulator, growth, seed) =
            (scenario.simulator(), rows(training.steps), Stream::Training.of(training.seed));
        Ok(Self {
            agent,
            simulator,
            growth,
            seed,
            batch: training.batch,
            sampled_wealth: training.sampled_wealth,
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
        match &mut self.agent {
            Agent::Printed(learner) => learner.update()?,
            Agent::Repaired(learner) => learner.update()?,
            Agent::General(_) => {}
        }
        (self.episodes, self.paths) = (self.episodes + 1, 0);
        Ok(())
    }

    /// Shows the learner the episode's next block, without an update.
    pub fn observe_block(&mut self) {
        let (seed, paths) = (self.block_seed(), BLOCK.min(self.batch - self.paths));
        let block = self.simulator.run(seed);
        let (state, growth) = (&block.state[..], &mut self.growth[..]);
        match &mut self.agent {
            Agent::Printed(learner) => {
                let actions = learner.parametric.act(state, action_seed(seed));
                if self.sampled_wealth {
                    wealth::earned(block, &actions.draw, growth);
                } else {
                    wealth::exploratory(block, &actions.mean, &actions.variance, growth);
                }
                learner.observe(Observed { paths, state, growth });
            }
            Agent::Repaired(learner) => {
                wealth::earned(
                    block,
                    &learner.parametric.act(state, action_seed(seed)).draw,
                    growth,
                );
                learner.observe(Observed { paths, state, growth });
            }
            Agent::General(learner) => {
                wealth::stock_returns(block, growth);
                learner.observe(Observed { paths, state, growth });
            }
        }
        self.paths += paths;
    }

    pub fn block_seed(&self) -> Seed {
        self.seed.child(self.episodes).child((self.paths / BLOCK) as u64)
    }

    /// `None` if the general learner's data are not finite.
    pub fn learned(&self) -> Option<Learned> {
        Some(match &self.agent {
            Agent::Printed(Printed { parametric, .. })
            | Agent::Repaired(Repaired { parametric, .. }) => {
                Learned::Forms { psi: parametric.psi, theta: parametric.theta }
            }
            Agent::General(learner) => Learned::Basis { basis: learner.fit()? },
        })
    }
}
