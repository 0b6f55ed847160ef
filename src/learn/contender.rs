//! The one list of learners and baselines, which the lab, the backtest and the benchmark read.

use super::baselines::{MomentWatcher, myopic, plug_in};
use super::{Agent, AllHyperparameters, Known, Learner};

/// Anything that makes a policy from data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contender {
    Learner(Learner),
    /// See [`plug_in`].
    PlugIn,
    /// See [`myopic`].
    Myopic,
}

impl Contender {
    /// The learners, and then the baselines.
    pub fn all() -> impl Iterator<Item = Self> {
        let learners = Learner::ALL.iter().map(|&(learner, _)| Self::Learner(learner));
        learners.chain([Self::PlugIn, Self::Myopic])
    }

    /// Its name in files, flags and results.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Learner(learner) => learner.name(),
            Self::PlugIn => "plug-in",
            Self::Myopic => "myopic",
        }
    }

    /// Makes the untrained agent. `None` if it needs more of the market than is `known`.
    pub fn start(self, settings: &AllHyperparameters, known: &Known) -> Option<Box<dyn Agent>> {
        match self {
            Self::Learner(learner) => learner.start(settings, known),
            Self::PlugIn => Some(Box::new(MomentWatcher::new(known, plug_in))),
            Self::Myopic => Some(Box::new(MomentWatcher::new(known, myopic))),
        }
    }
}
