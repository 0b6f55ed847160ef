//! The policy that a value function implies.

use super::Problem;
use crate::numerics::parabolic::Surface;
use crate::policy::{Holding, Policy};

/// The best response to a value's slope w_y.
#[derive(Clone, Debug)]
pub struct Greedy {
    pub problem: Problem,
    /// Without a value the policy is myopic.
    pub value: Option<Surface>,
}

impl Policy for Greedy {
    fn at(&self, tau: f64, y: f64) -> Option<Holding> {
        let y = self.problem.market.where_risky(y);
        let slope = self.value.as_ref().map_or(0.0, |value| value.slope(tau, y));
        self.problem.local(y).best_holding(&self.problem.investor, slope)
    }

    fn follows_variance(&self) -> bool {
        true
    }
}
