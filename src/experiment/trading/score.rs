//! The exact regret of a way to trade.

use super::{TradingReferee, joined, wall_warning};
use crate::error::{Error, Result};
use crate::experiment::regret::BASIS_POINTS;
use crate::experiment::user_policy::{REACH, Score};
use crate::policy::rebalancing::Rebalancing;
use crate::policy::rule::{Choice, PortfolioRule};
use crate::progress::Progress;
use crate::solve::trading::{TradingPolicy, TradingSettings, TradingValue};
use text::rounded;

impl TradingReferee {
    pub fn score(
        &self,
        policy: TradingPolicy,
        settings: TradingSettings,
        progress: Progress,
    ) -> Result<Score> {
        let value = self.problem().evaluate(policy, self.optimum.value.w, settings, progress)?;
        Ok(self.score_of(&value, None))
    }

    /// Scores a user's rule, which gives the target that `rebalancing` follows.
    pub fn score_rule(
        &self,
        rule: &dyn PortfolioRule,
        rebalancing: Rebalancing,
        settings: TradingSettings,
        progress: Progress,
    ) -> Result<Score> {
        let problem = &self.scenario.problem;
        let visited = problem.market.visited(problem.investor.horizon, REACH);
        let narrowed = self.scenario.without_trading()?.problem.constraints;
        let unfit = rule.check_all(problem.investor.horizon, &narrowed, visited)?;
        Ok(self.score_of(&self.value_of_rule(rule, rebalancing, settings, progress)?, unfit))
    }

    pub fn value_of_rule(
        &self,
        rule: &dyn PortfolioRule,
        rebalancing: Rebalancing,
        settings: TradingSettings,
        progress: Progress,
    ) -> Result<TradingValue> {
        let target = |points: &[[f64; 2]]| holdings(rule.choose_at(points)?, points);
        let target_with_held =
            |points: &[[f64; 3]]| holdings(rule.choose_given_held(points)?, points);
        let policy = if rule.uses_held() {
            TradingPolicy::TargetWithHeld(&target_with_held, rebalancing)
        } else {
            TradingPolicy::Target(&target, rebalancing)
        };
        self.problem().evaluate(policy, self.optimum.value.w, settings, progress)
    }

    pub fn score_of(&self, value: &TradingValue, unfit: Option<String>) -> Score {
        let uncertain = (!value.is_accurate).then(|| {
            format!(
                "The regret is uncertain by about {} bp: the policy is too rough, or too steep, for the \
                 solver's usual accuracy.",
                rounded(BASIS_POINTS * value.error, 1)
            )
        });
        let optimal_w = self.optimum.value.w;
        // Only the solver's error can put a policy above the optimum.
        let w = value.w.min(optimal_w);
        Score {
            regret_bp: BASIS_POINTS * (optimal_w - w),
            w,
            optimal_w,
            y_resolution: None,
            warning: joined([
                unfit,
                self.warning.clone(),
                wall_warning(value, "this policy's w"),
                uncertain,
            ]),
        }
    }
}

/// Refuses an answer that is no holding, and says where it was given.
fn holdings<const N: usize>(choices: Vec<Choice>, points: &[[f64; N]]) -> Result<Vec<f64>> {
    let holding = |(Choice { holding, spread }, point): (Choice, &[f64; N])| {
        if spread.is_some_and(|spread| spread != 0.0) {
            let message = "with trading costs a holding cannot be random, as it would pay for a trade at \
                           every date. Leave the spread out.";
            return Err(Error::input("spread", message));
        } else if holding.is_nan() {
            let named = ["t", "y", "held"].iter().zip(point);
            let place: Vec<_> =
                named.map(|(name, &value)| format!("{name} = {}", rounded(value, 4))).collect();
            let remedy = "Make it a number wherever the factor can go, as with sqrt(max(y, 0)).";
            return Err(Error::input(
                "holding",
                format!("this is not a number at {}. {remedy}", place.join(", ")),
            ));
        }
        Ok(holding)
    };
    choices.into_iter().zip(points).map(holding).collect()
}
