//! A no-trade region followed along one path of the market.

use crate::experiment::paths::Path;
use crate::policy::rebalancing::drifted;
use crate::policy::{NoTradeRegion, Trading};

#[derive(Clone, Debug)]
pub struct TradedPath {
    /// The holding just before each date's trade, and at the horizon.
    pub held: Vec<f64>,
    /// The holding just after each date's trade.
    pub holdings: Vec<f64>,
    /// At the horizon, from 1.
    pub wealth: f64,
}

impl TradedPath {
    pub fn new(region: &NoTradeRegion, terms: Trading, path: &Path) -> Self {
        let mut traded = Self { held: vec![terms.held], holdings: Vec::new(), wealth: 1.0 };
        for date in 0..path.t.len() - 1 {
            let held = traded.held[date];
            let holding = region.holding(date, path.y[date], held);
            let [stock, cash] =
                [&path.price, &path.cash].map(|level| level[date + 1] / level[date]);
            let growth = cash + holding * (stock - cash);
            traded.wealth *= growth * (1.0 - terms.cost() * (holding - held).abs());
            traded.holdings.push(holding);
            traded.held.push(drifted(holding, stock - 1.0, growth));
        }
        traded
    }
}
