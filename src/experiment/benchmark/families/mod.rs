//! Version 2 of the benchmark: families of markets, from each of which a seed draws one. Published
//! results depend on every number here, and on the order of the families and of their draws, so a
//! change makes a new version.
//!
//! Premia are drawn as Sharpe ratios, which fix how many years it takes to learn them. They fall on
//! either side of the one for which equal weights are optimal, so no fixed rule does much better.
//! Premia and volatilities are bounded in the factor, so states that no path visits decide nothing.

mod draw;
#[cfg(test)]
mod tests;

use crate::error::Result;
use crate::numerics::random::Seed;
use crate::scenario::Scenario;
use draw::{Dice, Factor, Stock, merged, scenario};
use serde_json::{Value, json};

pub struct Family {
    pub name: &'static str,
    /// What a learner must do to score well on it.
    pub tests: &'static str,
    draw: fn(&mut Dice) -> Value,
}

pub static FAMILIES: [Family; 12] = [
    Family { name: "constant", tests: "Find Merton's constant fraction", draw: constant },
    Family { name: "noise", tests: "Ignore a factor that means nothing", draw: noise },
    Family { name: "timing", tests: "Follow a premium that moves with the factor", draw: timing },
    Family { name: "volatility", tests: "Hold less when volatility is high", draw: volatility },
    Family { name: "hedging", tests: "Add the hedging demand to the myopic one", draw: hedging },
    Family { name: "bound", tests: "Stay at a bound that binds most of the time", draw: bound },
    Family {
        name: "rotation",
        tests: "Move among three assets with the factor, within a budget",
        draw: rotation,
    },
    Family {
        name: "selection",
        tests: "Pick the better of ten correlated stocks, within a budget",
        draw: selection,
    },
    Family {
        name: "curve",
        tests: "Follow a premium that is not linear in the factor",
        draw: curve,
    },
    Family { name: "regimes", tests: "Act on a belief about two hidden regimes", draw: regimes },
    Family {
        name: "rebalancing",
        tests: "Let a steady mix drift, when trades cost",
        draw: rebalancing,
    },
    Family {
        name: "patience",
        tests: "Follow a moving premium only where that repays the cost",
        draw: patience,
    },
];

impl Family {
    pub(super) fn scenario(&self, seed: Seed) -> Result<Scenario> {
        Scenario::from_value(&(self.draw)(&mut Dice::new(seed)))
    }
}

fn usual_stock(dice: &mut Dice) -> Stock {
    Stock::draw(dice, [2.0, 4.0], [0.16, 0.26])
}

/// A Sharpe ratio well above or below that at which equal weights are optimal.
fn far_sharpe(stock: Stock, dice: &mut Dice) -> f64 {
    stock.sharpe_for(0.5) + dice.sign() * dice.between(0.3, 0.5)
}

/// A Sharpe ratio close to that at which equal weights are optimal, so that its level teaches little.
fn near_sharpe(stock: Stock, dice: &mut Dice) -> f64 {
    stock.sharpe_for(0.5) + dice.between(-0.1, 0.1)
}

/// The fields of a factor that reverts within months.
fn fast(factor: &Factor, dice: &mut Dice) -> Value {
    factor.mean_reverting(dice.between(1.5, 3.0))
}

fn constant(dice: &mut Dice) -> Value {
    let stock = usual_stock(dice);
    let market = stock.black_scholes(far_sharpe(stock, dice));
    scenario(market, stock.risk_aversion, stock.wide_bounds(dice), 1)
}

fn noise(dice: &mut Dice) -> Value {
    let (stock, factor) = (usual_stock(dice), Factor::draw(dice));
    let excess = stock.excess(far_sharpe(stock, dice)).to_string();
    let market = stock.market(&excess, 0.0, fast(&factor, dice));
    scenario(market, stock.risk_aversion, stock.wide_bounds(dice), 1)
}

fn timing(dice: &mut Dice) -> Value {
    let (stock, factor) = (usual_stock(dice), Factor::draw(dice));
    let (level, slope) = (near_sharpe(stock, dice), dice.between(0.45, 0.65));
    let excess = stock.moving_excess(level, slope, &factor.bounded());
    let market = stock.market(&excess, 0.0, fast(&factor, dice));
    scenario(market, stock.risk_aversion, stock.wide_bounds(dice), 2)
}

fn volatility(dice: &mut Dice) -> Value {
    let (stock, factor) = (usual_stock(dice), Factor::draw(dice));
    let excess = stock.excess(dice.between(0.45, 0.65)).to_string();
    let swing = dice.between(0.6, 0.8);
    let moving = format!("{}*exp({swing}*tanh({}))", stock.volatility, factor.z());
    let market = stock.market(&excess, factor.correlation(-0.3), fast(&factor, dice));
    let market = merged(market, json!({"volatility": moving}));
    scenario(market, stock.risk_aversion, stock.wide_bounds(dice), 1)
}

/// A slow premium that rises as the price falls, and a cautious investor with a long horizon.
fn hedging(dice: &mut Dice) -> Value {
    let (stock, factor) = (Stock::draw(dice, [5.0, 7.0], [0.24, 0.3]), Factor::draw(dice));
    let (level, slope) = (stock.sharpe_for(dice.between(0.25, 0.37)), dice.between(0.38, 0.46));
    let excess = stock.moving_excess(level, slope, &factor.bounded());
    let correlation = factor.correlation(dice.between(-0.95, -0.9));
    let market = stock.market(&excess, correlation, factor.mean_reverting(dice.between(0.4, 0.5)));
    scenario(market, stock.risk_aversion, stock.wide_bounds(dice), 5)
}

/// Merton's fraction is mostly above the upper bound, or mostly below the lower.
fn bound(dice: &mut Dice) -> Value {
    let (stock, factor) = (usual_stock(dice), Factor::draw(dice));
    let (bounds, side) = ([dice.between(-0.2, 0.0), dice.between(1.0, 1.2)], dice.sign());
    let binding = bounds[usize::from(side > 0.0)];
    let level = stock.sharpe_for(binding) + side * dice.between(0.3, 0.45);
    let excess = stock.moving_excess(level, dice.between(0.25, 0.35), &factor.bounded());
    let market = stock.market(&excess, 0.0, fast(&factor, dice));
    scenario(market, stock.risk_aversion, bounds, 1)
}

/// One premium rises with the factor, one falls, and one stays.
fn rotation(dice: &mut Dice) -> Value {
    let (risk_aversion, factor) = (dice.between(2.0, 4.0), Factor::draw(dice));
    let mut directions = [1.0, -1.0, 0.0];
    dice.shuffle(&mut directions);
    let assets = directions.map(|direction| {
        let stock = Stock { risk_aversion, volatility: dice.between(0.16, 0.26) };
        let (level, slope) = (dice.between(0.15, 0.3), direction * dice.between(0.35, 0.5));
        let excess = if direction == 0.0 {
            stock.excess(level).to_string()
        } else {
            stock.moving_excess(level, slope, &factor.bounded())
        };
        (excess, stock.volatility)
    });
    let market = merged(several(&assets, dice.between(0.1, 0.4)), fast(&factor, dice));
    scenario(market, risk_aversion, [0.0, dice.between(0.7, 1.0)], 2)
}

/// The Sharpe ratios are dealt from a ladder, so that every draw has good stocks and bad.
fn selection(dice: &mut Dice) -> Value {
    let (risk_aversion, rung) = (dice.between(2.0, 4.0), dice.between(0.06, 0.08));
    let middle = dice.between(0.2, 0.35);
    let mut ranks: [f64; 10] = std::array::from_fn(|rank| rank as f64 - 4.5);
    dice.shuffle(&mut ranks);
    let assets = ranks.map(|rank| {
        let stock = Stock { risk_aversion, volatility: dice.between(0.18, 0.3) };
        (stock.excess(middle + rung * rank).to_string(), stock.volatility)
    });
    let market = several(&assets, dice.between(0.3, 0.6));
    scenario(market, risk_aversion, [0.0, dice.between(0.4, 1.0)], 1)
}

/// A market of assets with these excess returns and volatilities. Its budget is 1.
fn several(assets: &[(String, f64)], correlation: f64) -> Value {
    let fields = |((excess, volatility), number): (&(String, f64), u32)| json!({"name": format!("a{number}"), "excess": excess, "volatility": volatility});
    let assets: Vec<Value> = assets.iter().zip(1..).map(fields).collect();
    json!({"model": "multi-asset", "assets": assets, "correlation": correlation})
}

/// The premium is a hill or a valley, whose middle is near the factor's.
fn curve(dice: &mut Dice) -> Value {
    /// About the mean of exp(−z²) over the paths.
    const MEAN_HEIGHT: f64 = 0.6;
    let (stock, factor) = (usual_stock(dice), Factor::draw(dice));
    let height = dice.sign() * dice.between(1.3, 1.7);
    let hill = format!("exp(-(({}{:+})^2))", factor.z(), dice.between(-0.3, 0.3));
    let excess =
        stock.moving_excess(near_sharpe(stock, dice) - MEAN_HEIGHT * height, height, &hill);
    let market = stock.market(&excess, 0.0, fast(&factor, dice));
    scenario(market, stock.risk_aversion, stock.wide_bounds(dice), 2)
}

/// The premium switches unseen between two values. The factor is the belief that past returns
/// justify, so it moves with the price alone.
fn regimes(dice: &mut Dice) -> Value {
    let (stock, factor) = (usual_stock(dice), Factor::draw(dice));
    let (switching, half_gap) = (dice.between(0.25, 0.5), dice.between(0.9, 1.2));
    let excess = stock.moving_excess(near_sharpe(stock, dice), half_gap, factor.z());
    let market = stock.market(&excess, factor.correlation(1.0), factor.belief(switching, half_gap));
    scenario(market, stock.risk_aversion, stock.wide_bounds(dice), 2)
}

/// A volatile stock, whose share of wealth drifts quickly, with a constant premium.
fn rebalancing(dice: &mut Dice) -> Value {
    let stock = Stock::draw(dice, [2.5, 3.5], [0.3, 0.4]);
    let target = 0.5 + dice.sign() * dice.between(0.15, 0.2);
    with_costs(stock.black_scholes(stock.sharpe_for(target)), stock, dice, 104)
}

/// Trading is monthly.
fn patience(dice: &mut Dice) -> Value {
    let (stock, factor) = (Stock::draw(dice, [3.0, 5.0], [0.2, 0.3]), Factor::draw(dice));
    let (level, slope) = (near_sharpe(stock, dice), dice.between(0.55, 0.7));
    let excess = stock.moving_excess(level, slope, &factor.bounded());
    let market = stock.market(&excess, 0.0, factor.mean_reverting(dice.between(1.8, 2.6)));
    with_costs(market, stock, dice, 24)
}

/// A scenario of two years, in which trades cost.
fn with_costs(market: Value, stock: Stock, dice: &mut Dice, dates: u32) -> Value {
    let bounds = [dice.between(0.0, 0.1), dice.between(0.9, 1.0)];
    let trading = json!({"cost_bp": dice.between(110.0, 140.0), "held": dice.between(0.3, 0.7)});
    let own = json!({"trading": trading, "training": {"steps": dates}});
    merged(scenario(market, stock.risk_aversion, bounds, 2), own)
}
