//! What a strategy's targets earned: trades, drift between them, costs, and ruin.

use super::Outcome;
use super::config::constrain;
use super::walk_forward::Walk;
use crate::empirical::Past;
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::rebalancing::{Rebalancing, drifted, trade_size};

/// Differences below this share of a number are rounding.
const ROUNDING: f64 = 1e-12;
/// A target that the constraints move by less than this was at one, but for rounding.
const AT_BOUND: f64 = 1e-9;

/// What a strategy's trading gave. Ruin ends it.
#[derive(Default)]
struct Trading {
    holdings: Vec<f64>,
    /// Each step's G − 1, and that less cash's return.
    gains: Vec<f64>,
    excesses: Vec<f64>,
    traded: f64,
    clipped: Clipping,
    ruin: Option<usize>,
}

/// How the constraints moved a strategy's targets, at the closes at which it could trade.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clipping {
    pub moved: usize,
    pub targets: usize,
    /// The largest move of one holding, as a fraction of wealth.
    pub largest: f64,
}

/// The tested steps, and the terms of trade.
#[derive(Clone)]
pub struct Account<'a> {
    pub tested: Past<'a>,
    /// Each asset's, over those steps.
    pub returns: Vec<&'a [f64]>,
    /// For each step, whether a strategy may trade as it begins.
    pub due: &'a [bool],
    pub rule: Rebalancing,
    pub constraints: &'a Constraints,
    /// As a share of a trade.
    pub cost: f64,
    /// A year, as a share of what is borrowed.
    pub fee: f64,
}

impl Clipping {
    fn add(&mut self, largest_move: f64) {
        self.moved += usize::from(largest_move > AT_BOUND);
        self.targets += 1;
        self.largest = self.largest.max(largest_move);
    }
}

impl Account<'_> {
    /// The outcome, but for what depends on the investor.
    pub fn settle(&self, walk: &Walk) -> Outcome {
        let Trading { mut holdings, mut gains, excesses, traded, clipped, ruin } = self.trade(walk);
        let (lived, steps) = (gains.len(), self.tested.steps.len());
        holdings.resize(steps * self.returns.len(), 0.0);
        gains.resize(steps, 0.0);
        let mut wealth = vec![1.0];
        gains.iter().for_each(|gain| wealth.push(wealth[wealth.len() - 1] * (1.0 + gain)));
        Outcome {
            name: walk.name,
            holdings,
            growth: wealth[steps],
            sharpe: self.sharpe(&excesses),
            drawdown: drawdowns(&wealth).into_iter().fold(0.0, f64::max),
            turnover: traded * self.per_year() / lived as f64,
            wealth,
            ruin,
            clipped,
            returns: gains,
            ..Outcome::default()
        }
    }

    pub fn per_year(&self) -> f64 {
        self.tested.steps.len() as f64 / self.tested.years()
    }

    /// A trade is the change from where the last step's returns left the holdings. The first
    /// target is the starting position, and costs nothing. Costs come out of all holdings alike.
    fn trade(&self, walk: &Walk) -> Trading {
        let assets = self.returns.len();
        let (mut trading, mut held) = (Trading::default(), walk.targets[..assets].to_vec());
        let mut before = held.clone();
        for (index, step) in self.tested.steps.iter().enumerate() {
            let mut trade = 0.0;
            if self.due[index] {
                let at = if walk.is_at_every_close { index } else { trading.clipped.targets };
                trading.clipped.add(walk.moves[at]);
                before.copy_from_slice(&held);
                if self.rule.trade(&mut held, &walk.targets[at * assets..][..assets]) {
                    // A target is within the constraints, but the edge of its tolerance may not be.
                    if self.rule.tolerance > 0.0 {
                        constrain(&mut held, self.constraints);
                    }
                    trade = trade_size(&before, &held);
                }
            }
            trading.holdings.extend(&held);
            trading.traded += trade;
            let returns = || self.returns.iter().map(|own| own[index]);
            let earned: f64 =
                held.iter().zip(returns()).map(|(held, own)| held * (own - step.cash)).sum();
            let years = self.tested.times[index + 1] - self.tested.times[index];
            // Kept apart from cash, whose rounding would swamp what a tiny holding earns.
            let excess = earned - self.cost * trade - self.fee * years * borrowed(&held);
            if 1.0 + step.cash + excess < ROUNDING {
                // Ruin takes all, and no more.
                trading.gains.push(-1.0);
                trading.excesses.push(-1.0 - step.cash);
                return Trading { ruin: Some(index), ..trading };
            }
            trading.gains.push(step.cash + excess);
            trading.excesses.push(excess);
            for (held, own) in held.iter_mut().zip(returns()) {
                *held = drifted(*held, own, 1.0 + (step.cash + earned));
            }
        }
        trading
    }

    fn sharpe(&self, excesses: &[f64]) -> f64 {
        let mean = excesses.iter().sum::<f64>() / excesses.len() as f64;
        let scatter: f64 = excesses.iter().map(|excess| (excess - mean).powi(2)).sum();
        let deviation = (scatter / (excesses.len() - 1).max(1) as f64).sqrt();
        let varies = deviation > ROUNDING * mean.abs();
        if varies { mean / deviation * self.per_year().sqrt() } else { 0.0 }
    }
}

/// Cash that is owed, and assets that are sold short, as shares of wealth.
fn borrowed(holdings: &[f64]) -> f64 {
    let short: f64 = holdings.iter().map(|held| (-held).max(0.0)).sum();
    (holdings.iter().sum::<f64>() - 1.0).max(0.0) + short
}

/// How far wealth is below its peak so far, as a share of that peak.
pub fn drawdowns(wealth: &[f64]) -> Vec<f64> {
    let mut peak = 0.0_f64;
    let fall = |&level: &f64| {
        peak = peak.max(level);
        1.0 - level / peak
    };
    wealth.iter().map(fall).collect()
}
