//! How a trainer gets a policy from its learner, and finds that policy's regret.

use crate::error::Result;
use crate::experiment::regret::Scorer;
use crate::learn::{Agent, Known, Learned};
use crate::scenario::Scenario;

/// What a policy is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    /// One of the many points of a learning curve, for which speed counts.
    Checkpoint,
    /// A run's result, which is scored on the full grid and has a band.
    Result,
}

pub trait Judge: Send {
    /// The learner's present policy; `None` if its data are not finite.
    fn policy_of(&self, agent: &dyn Agent, occasion: Occasion) -> Option<Learned> {
        occasion.ask(agent)
    }

    /// The policy's regret in basis points. `None` if its value is not finite.
    fn regret(&self, learned: &Learned, occasion: Occasion) -> Option<f64>;

    /// The solver's warning about the optimum.
    fn warning(&self) -> Option<String>;

    /// Whether a policy takes so long to find that it should be asked for only at a few checkpoints.
    fn is_slow(&self) -> bool {
        false
    }
}

impl Occasion {
    /// Asks the learner for its policy, with any confidence band if it is the run's result. `None` if the
    /// learner's data are not finite.
    pub fn ask(self, agent: &dyn Agent) -> Option<Learned> {
        match self {
            Self::Checkpoint => agent.learned(),
            Self::Result => agent.learned_with_band(),
        }
    }
}

/// The judge of a scenario without trading costs.
pub struct Frictionless {
    known: Known,
    full: Scorer,
    quick: Scorer,
    warning: Option<String>,
}

impl Frictionless {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        let optimum = scenario.problem.optimum()?;
        let (full, quick) = (Scorer::new(&optimum), Scorer::quick(&optimum));
        Ok(Self { known: scenario.known(), full, quick, warning: optimum.warning })
    }
}

impl Judge for Frictionless {
    fn regret(&self, learned: &Learned, occasion: Occasion) -> Option<f64> {
        let scorer = if occasion == Occasion::Result { &self.full } else { &self.quick };
        scorer.regret(&*learned.portfolio_policy(&self.known))
    }

    fn warning(&self) -> Option<String> {
        self.warning.clone()
    }
}
