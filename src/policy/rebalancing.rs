//! Rebalancing: when an investor trades towards her target, how far, and how her holdings drift in
//! between. The referee, the environment and the backtest all follow this one rule.

use crate::error::{Error, Result};
use crate::field::Names;

/// A gap within this share of the tolerance equals it, as 0.4 − 0.3 equals 0.1.
const ROUNDING: f64 = 1e-12;

/// How far she trades once a holding is beyond the tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TradeTo {
    /// Each holding goes to the nearest point within the tolerance of its target.
    #[default]
    Edge,
    /// All holdings go to their targets.
    Target,
}

impl TradeTo {
    /// The choices of the option `trade_to`.
    pub const NAMES: &[Names] = &[["edge", "The tolerance's edge"], ["target", "The target"]];

    /// Reads the option `trade_to`.
    pub fn named(name: &str) -> Result<Self> {
        match name {
            "edge" => Ok(Self::Edge),
            "target" => Ok(Self::Target),
            other => {
                let message =
                    format!("{} is not a choice. Use edge or target.", text::quoted(other));
                Err(Error::input("trade_to", message))
            }
        }
    }
}

/// A rule for following a target. The default trades all the way to it at every date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rebalancing {
    /// She may trade on the first date, and on every date this many after it.
    pub every: usize,
    /// She trades only if a holding is more than this fraction of wealth from its target.
    pub tolerance: f64,
    pub trade_to: TradeTo,
}

impl Default for Rebalancing {
    fn default() -> Self {
        Self { every: 1, tolerance: 0.0, trade_to: TradeTo::Edge }
    }
}

impl Rebalancing {
    /// Refuses values out of range, in the names of the options that gave them.
    pub fn new(every: usize, tolerance: f64, trade_to: TradeTo) -> Result<Self> {
        if every == 0 {
            return Err(Error::input("rebalance_every", "0 is not allowed. Use 1 or more."));
        }
        if !(0.0..=1.0).contains(&tolerance) {
            let message =
                "this is out of range. Use a fraction of wealth from 0 to 1, such as 0.05 for 5%.";
            return Err(Error::input("tolerance", message));
        }
        Ok(Self { every, tolerance, trade_to })
    }

    /// Whether the schedule lets her trade on this date, counting from 0.
    pub fn is_due(&self, date: usize) -> bool {
        date.is_multiple_of(self.every)
    }

    /// Moves `holdings` towards `targets` on a date that is due, and says whether she traded.
    /// The caller then brings them within her constraints.
    pub fn trade(&self, holdings: &mut [f64], targets: &[f64]) -> bool {
        let furthest = self.tolerance * (1.0 + ROUNDING);
        let has_strayed = |(held, target): (&f64, &f64)| (held - target).abs() > furthest;
        if !holdings.iter().zip(targets).any(has_strayed) {
            return false;
        }
        let leeway = match self.trade_to {
            TradeTo::Edge => self.tolerance,
            TradeTo::Target => 0.0,
        };
        for (holding, target) in holdings.iter_mut().zip(targets) {
            *holding = holding.max(target - leeway).min(target + leeway);
        }
        true
    }

    /// The holding of one stock after the trade, if any, on this date.
    pub fn holding(&self, date: usize, held: f64, target: f64) -> f64 {
        let mut holding = [held];
        if self.is_due(date) {
            self.trade(&mut holding, &[target]);
        }
        holding[0]
    }
}

/// The fraction of wealth that is bought or sold in going from `held` to `holdings`. Its cost is
/// the proportional cost times this.
#[inline(always)]
pub fn trade_size(held: &[f64], holdings: &[f64]) -> f64 {
    held.iter().zip(holdings).map(|(held, holding)| (holding - held).abs()).sum()
}

/// What a holding has become once its asset has returned `own_return` and, before costs, wealth has
/// been multiplied by `growth`. Costs come out of all holdings alike, so they do not move it.
#[inline(always)]
pub fn drifted(holding: f64, own_return: f64, growth: f64) -> f64 {
    holding * (1.0 + own_return) / growth
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(trade_to: TradeTo, mut holdings: [f64; 2]) -> [f64; 2] {
        Rebalancing::new(1, 0.125, trade_to).unwrap().trade(&mut holdings, &[0.5, 0.25]);
        holdings
    }

    #[test]
    fn one_stray_holding_goes_to_its_edge_or_takes_all_to_their_targets() {
        assert_eq!(after(TradeTo::Edge, [0.75, 0.2]), [0.625, 0.2]);
        assert_eq!(after(TradeTo::Target, [0.75, 0.2]), [0.5, 0.25]);
        assert_eq!(after(TradeTo::Target, [0.625, 0.2]), [0.625, 0.2]);
    }

    #[test]
    fn a_holding_exactly_at_the_tolerance_is_left_alone() {
        let rule = Rebalancing::new(1, 0.1, TradeTo::Target).unwrap();
        assert_eq!([0.3, 0.5].map(|held| rule.holding(0, held, 0.4)), [0.3, 0.5]);
    }

    #[test]
    fn a_schedule_trades_on_the_first_date_and_every_nth() {
        let rule = Rebalancing { every: 3, ..Rebalancing::default() };
        let holdings = [0, 1, 2, 3].map(|date| rule.holding(date, 0.9, 0.6));
        assert_eq!(holdings, [0.6, 0.9, 0.9, 0.6]);
    }
}
