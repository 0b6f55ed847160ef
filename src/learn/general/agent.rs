//! The general learner as one of the scenario's choices.

use super::General;
use crate::field::Names;
use crate::learn::{Agent, Known, Learned, MarketEstimate, Method, Observed};

/// The general learner has no settings: the same defaults serve every market.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Hyperparameters;

impl Method for Hyperparameters {
    const NAMES: Names = ["general", "Any-market learner (general)"];
    const PARAMETRIC: bool = false;

    fn start(&self, known: &Known) -> Option<Box<dyn Agent>> {
        let constraints = known.constraints.clone();
        Some(Box::new(General::new(
            known.investor,
            constraints,
            known.is_multi_asset,
            known.rate,
            known.step_length(),
        )))
    }
}

impl Agent for General {
    fn observe(&mut self, observed: Observed) {
        General::observe(self, observed);
    }

    fn learned(&self) -> Option<Learned> {
        self.fit()
    }

    fn learned_with_band(&self) -> Option<Learned> {
        self.fit_with_band()
    }

    fn market(&self) -> Option<MarketEstimate> {
        General::market(self)
    }

    fn watcher(&self) -> Option<Box<dyn Agent>> {
        Some(Box::new(self.clone()))
    }
}
