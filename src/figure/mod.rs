//! Results laid out for reading: charts, tables and notes, as plain data.

mod band;
pub mod challenge;
#[doc(hidden)]
pub mod compose;
mod confidence;
mod costs;
#[cfg(feature = "history")]
pub mod empirical;
mod equal_weights;
mod holdings;
mod introduction;
mod learning;
mod learning_policy;
mod listing;
mod maps;
mod market;
#[doc(hidden)]
pub mod model;
mod no_trade;
pub mod options;
pub mod out_of_sample;
mod policy;
mod portfolio;
mod regret;
mod request;
mod rotation;
mod split;
mod summary;
#[cfg(test)]
pub mod tests;
mod trading;
mod years;

pub use listing::{Listing, figure_among};
pub use no_trade::LastRegion;
pub use portfolio::LastOptimum;
pub use request::CHART_TOLERANCE;
pub use request::Request;
pub use summary::summary;

use options::{DRAWS, STATE, TIME};

const AT_A_POINT: &[&str] = &[TIME.name, STATE.name, DRAWS.name];

/// The figures of the site's first screen, which are all that its smaller module holds.
pub const LAB: &[Listing] = &[
    Listing::new("regret", regret::regret).with_assets().with_trading(),
    Listing::new("policy", policy::density).options(AT_A_POINT),
    Listing::new("learning-policy", learning_policy::learning_policy).options(AT_A_POINT),
];

pub const ARTICLE: &[Listing] = &[
    Listing::new("band", band::band).with_assets().with_trading(),
    Listing::new("parameters", learning::parameters),
    Listing::new("curves", learning::curves),
    Listing::new("split", split::split).options(&[TIME.name]),
    Listing::new("years", years::years).options(years::OPTIONS).with_assets(),
    Listing::new("confidence", confidence::confidence).options(&[confidence::YEARS.name]),
    Listing::new("spells", introduction::spells).with_trading().without_ambiguity_note(),
    Listing::new("bell", introduction::bell),
    Listing::new("market", market::market).with_trading().without_ambiguity_note(),
    Listing::new("equation", market::equation),
    Listing::new("costs", costs::costs),
    Listing::new("sweep", costs::sweep)
        .options(&[costs::SWEPT.name, costs::POINTS.name])
        .with_assets()
        .with_trading()
        .without_ambiguity_note(),
    Listing::new("baselines", costs::baselines),
    Listing::new("maps", maps::maps),
    Listing::new("out-of-sample", out_of_sample::out_of_sample)
        .options(&[out_of_sample::PATHS.name])
        .without_ambiguity_note(),
    Listing::new("portfolio", portfolio::portfolio).options(AT_A_POINT).with_assets(),
    Listing::new("no-trade", no_trade::no_trade).options(AT_A_POINT).with_trading(),
    Listing::new("rotation", rotation::rotation).with_assets(),
    Listing::new("rebalancing", trading::rebalancing::rebalancing)
        .options(&[trading::rebalancing::TOLERANCE.name])
        .with_trading(),
    Listing::new("no-trade-width", trading::width::no_trade_width).with_trading(),
    Listing::new("equal-weights", equal_weights::equal_weights)
        .options(&[equal_weights::CONTESTS.name])
        .on_its_own_market(),
];
