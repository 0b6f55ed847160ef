//! The reinforcement learners, and the baselines that they are held against.
//!
//! `printed` is the paper's actor-critic (Algorithm 1), `repaired` is our variant of it, and `general`
//! is model-based. They import neither the markets nor the solver, so they cannot look up the answer.

mod baselines;
mod contender;
mod curvature;
mod estimated_market;
mod general;
mod initial;
mod learned;
mod method;
mod parametric;
mod printed;
mod repaired;
#[cfg(test)]
mod tests;

pub use baselines::{Cash, ConstantMix};
pub use contender::Contender;
pub use estimated_market::MarketEstimate;
pub use initial::Initial;
pub use learned::Learned;
pub use method::{Acting, Agent, Diverged, Holdings, Known, Method, Observed};
pub use parametric::Parametric;
#[cfg(feature = "history")]
pub use {
    baselines::{equal_weights, plug_in},
    general::{General, Transition},
};

use crate::error::Result;
use crate::field::{FieldVisitor, Names};

method::register! {
    Repaired(repaired: repaired::Hyperparameters),
    Printed(printed: printed::Hyperparameters),
    General(general: general::agent::Hyperparameters),
    #[cfg(test)]
    Guest(guest: tests::Guest),
}
