//! The kinds of policy that the solver can value.

use super::TradingProblem;
use super::trade_map::TradeMap;
use crate::error::Result;
use crate::policy::NoTradeRegion;
use crate::policy::rebalancing::Rebalancing;

/// A function that is asked at many points at a time, and gives a number that is not NaN for each.
pub type Batched<'a, const N: usize> = &'a dyn Fn(&[[f64; N]]) -> Result<Vec<f64>>;

/// Whatever a policy asks for, the bounds hold after every date's trade.
#[derive(Clone, Copy)]
pub enum TradingPolicy<'a> {
    Region(&'a NoTradeRegion),
    /// A target in t and y, which is clipped to the bounds and followed by this rule.
    Target(Batched<'a, 2>, Rebalancing),
    /// The same for a target in t, y and the holding before the trade.
    TargetWithHeld(Batched<'a, 3>, Rebalancing),
}

impl TradingPolicy<'_> {
    /// The holding after the trade on `date`, from `held`.
    pub fn holding(&self, problem: &TradingProblem, date: usize, y: f64, held: f64) -> Result<f64> {
        let t = problem.time_of(date);
        Ok(match *self {
            Self::Region(region) => within(problem, region.holding(date, y, held)),
            Self::Target(target, rule) => follow(problem, rule, date, held, target(&[[t, y]])?[0]),
            Self::TargetWithHeld(target, rule) => {
                follow(problem, rule, date, held, target(&[[t, y, held]])?[0])
            }
        })
    }

    /// Its trades on `date` at each of `states`.
    pub(super) fn trades(
        &self,
        problem: &TradingProblem,
        date: usize,
        states: &[f64],
    ) -> Result<Vec<TradeMap>> {
        let (t, [lower, upper]) = (problem.time_of(date), problem.bounds);
        match *self {
            Self::Region(region) => {
                let edges = |&y: &f64| region.at(date, y).map(|edge| within(problem, edge));
                Ok(states.iter().map(edges).map(TradeMap::clipping).collect())
            }
            Self::Target(_, rule) | Self::TargetWithHeld(_, rule) if !rule.is_due(date) => {
                Ok(vec![TradeMap::clipping(problem.bounds); states.len()])
            }
            Self::Target(target, rule) => {
                let towards = |target: f64| {
                    let target = within(problem, target);
                    let breaks =
                        &mut [lower, upper, target - rule.tolerance, target + rule.tolerance];
                    TradeMap::with_breaks(breaks, |held| follow(problem, rule, date, held, target))
                };
                let points: Vec<_> = states.iter().map(|&y| [t, y]).collect();
                Ok(target(&points)?.into_iter().map(towards).collect())
            }
            Self::TargetWithHeld(target, rule) => TradeMap::sampled(states.len(), |asked| {
                let points: Vec<_> =
                    asked.iter().map(|&(line, held)| [t, states[line], held]).collect();
                let followed = |(target, &(_, held))| follow(problem, rule, date, held, target);
                Ok(target(&points)?.into_iter().zip(asked).map(followed).collect())
            }),
        }
    }
}

fn follow(problem: &TradingProblem, rule: Rebalancing, date: usize, held: f64, target: f64) -> f64 {
    within(problem, rule.holding(date, held, within(problem, target)))
}

fn within(problem: &TradingProblem, holding: f64) -> f64 {
    holding.clamp(problem.bounds[0], problem.bounds[1])
}
