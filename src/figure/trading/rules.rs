//! Simple ways to follow the holding that is best without costs, and their exact regrets.

use crate::error::Result;
use crate::experiment::trading::{TradingReferee, rule_of_thumb};
use crate::experiment::user_policy::Score;
use crate::policy::Policy;
use crate::policy::rebalancing::{Rebalancing, TradeTo};
use crate::progress::Progress;
use crate::solve::Solved;
use crate::solve::trading::TradingPolicy;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SimpleRule {
    /// Trades all the way to the target on the first date, and on every date this many after it.
    Calendar(usize),
    /// Trades only when further than this from the target, and only back to that distance.
    Tolerance(f64),
    RuleOfThumb,
}

impl SimpleRule {
    /// `frictionless` is the optimum of the referee's scenario without its costs.
    pub fn score(
        self,
        referee: &TradingReferee,
        frictionless: &Solved,
        progress: Progress,
    ) -> Result<Score> {
        let settings = super::settings(&referee.scenario);
        let rebalancing = match self {
            Self::Calendar(every) => Rebalancing::new(every, 0.0, TradeTo::Target)?,
            Self::Tolerance(tolerance) => Rebalancing::new(1, tolerance, TradeTo::Edge)?,
            Self::RuleOfThumb => {
                let region = rule_of_thumb(&referee.scenario)?;
                return referee.score(TradingPolicy::Region(&region), settings, progress);
            }
        };
        let (best, horizon) = (frictionless.greedy(), referee.problem().horizon);
        let target = |&[t, y]: &[f64; 2]| mean_holding(&best, horizon - t, y);
        let targets = |points: &[[f64; 2]]| Ok(points.iter().map(target).collect());
        referee.score(TradingPolicy::Target(&targets, rebalancing), settings, progress)
    }
}

/// A policy has no holding only where the stock has neither risk nor premium, and there cash does as well.
pub fn mean_holding(policy: &dyn Policy, tau: f64, y: f64) -> f64 {
    policy.at(tau, y).map_or(0.0, |holding| holding.mean())
}
