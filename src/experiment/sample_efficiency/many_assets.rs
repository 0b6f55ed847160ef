//! How many years it takes to beat equal weights, on made-up markets of more and more stocks.
//!
//! One rule makes them all. The stocks are equally risky and equally correlated. Their equal mix has
//! one Sharpe ratio, and the volatility at which the investor would put just her wealth into it.
//! Their premia are evenly spaced, so widely that the best portfolio has another, higher ratio.

use super::{overtakes, with_later_seed};
use crate::error::{Error, Result};
use crate::experiment::parallel;
use crate::experiment::regret::Scorer;
use crate::experiment::training_loop::TrainingLoop;
use crate::learn::{Cash, ConstantMix, Contender, Learner};
use crate::numerics::{linspace, regression::dot};
use crate::scenario::Scenario;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use statrs::statistics::Statistics;

/// Yearly Sharpe ratios.
pub const EQUAL_SHARPE: f64 = 0.4;
pub const BEST_SHARPE: f64 = 0.5;
pub const CORRELATION: f64 = 0.5;
pub const RISK_AVERSION: f64 = 3.0;
/// Regret is measured after each of these numbers of years of monthly returns.
pub const YEARS: [f64; 8] = [5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0];
/// Measuring ends at this many years an asset, several times what the plug-in needs.
const YEARS_AN_ASSET: f64 = 50.0;
/// Numbers of assets, and their seeds. Regret among few assets is noisier, and cheaper to find.
pub const SIZES: [(usize, u64); 5] = [(2, 192), (5, 96), (10, 48), (25, 24), (50, 12)];

/// One market, with or without constraints. Regrets are in basis points, over one year.
#[derive(Serialize, Deserialize)]
pub struct Contest {
    pub equal: f64,
    pub plug_in: Regrets,
    pub general: Regrets,
}

/// For each seed, after each of the first of [`YEARS`].
#[derive(Serialize, Deserialize)]
pub struct Regrets(Vec<Vec<f64>>);

/// The contests without constraints, and with no short sales and no borrowing. Both see the same returns.
pub fn contests(assets: usize, first_seed: u64, seeds: u64) -> Result<[Contest; 2]> {
    let markets = [market(assets, false, first_seed)?, market(assets, true, first_seed)?];
    let scorers = [Scorer::of(&markets[0].problem)?, Scorer::of(&markets[1].problem)?];
    let regret = |which: usize, mix: Option<ConstantMix>| {
        let failure = || Error::computation("A portfolio has no finite value. Try another seed.");
        mix.and_then(|mix| scorers[which].regret(&mix)).ok_or_else(failure)
    };
    let on_seed = |&offset: &u64| {
        let scenario = with_later_seed(&markets[0], offset);
        let mut regrets: [[Vec<f64>; 2]; 2] = Default::default();
        for (rule, contender) in
            [Contender::PlugIn, Contender::Learner(Learner::General)].into_iter().enumerate()
        {
            let mut training = TrainingLoop::of(contender, &scenario)?;
            for years in YEARS.into_iter().filter(|&years| years <= YEARS_AN_ASSET * assets as f64)
            {
                let learned = training.run_to(years as u64).ok().and_then(|()| training.learned());
                for (which, market) in markets.iter().enumerate() {
                    // This market has no factor, so a policy is a constant mix.
                    let policy = learned.as_ref().map(|own| own.portfolio_policy(&market.known()));
                    let mix = policy.and_then(|policy| ConstantMix::of(&*policy));
                    regrets[which][rule].push(regret(which, mix)?);
                }
            }
        }
        Ok(regrets)
    };
    let found = parallel::map(&Vec::from_iter(0..seeds), on_seed);
    let found = found.into_iter().collect::<Result<Vec<_>>>()?;
    let contest = |which: usize| -> Result<Contest> {
        let [plug_in, general] = [0, 1]
            .map(|rule| Regrets(found.iter().map(|seed| seed[which][rule].clone()).collect()));
        let equal = ConstantMix::equal(&markets[which].problem.constraints, Cash::IsLeftOut);
        Ok(Contest { equal: regret(which, Some(equal))?, plug_in, general })
    };
    Ok([contest(0)?, contest(1)?])
}

fn market(assets: usize, constrained: bool, seed: u64) -> Result<Scenario> {
    let mix_volatility = EQUAL_SHARPE / RISK_AVERSION;
    let volatility = mix_volatility / (CORRELATION + (1.0 - CORRELATION) / assets as f64).sqrt();
    // Departures from the mix's premium add up to 0, so they are earned at the stocks' own risk alone.
    let places = linspace(-1.0, 1.0, assets);
    let gap = BEST_SHARPE.powi(2) - EQUAL_SHARPE.powi(2);
    let widest = volatility * ((1.0 - CORRELATION) * gap / dot(&places, &places)).sqrt();
    let stock = |(index, place): (usize, &f64)| {
        let excess = EQUAL_SHARPE * mix_volatility + place * widest;
        json!({"name": format!("s{index}"), "excess": excess, "volatility": volatility})
    };
    let stocks: Value = places.iter().enumerate().map(stock).collect();
    let [lower, budget] = [0.0, 1.0].map(|limit| constrained.then_some(limit));
    Scenario::from_value(&json!({
        "market": {"model": "multi-asset", "assets": stocks, "correlation": CORRELATION},
        "investor": {"eta": RISK_AVERSION, "m": 0, "lower": lower, "upper": null, "budget": budget},
        "training": {"batch": 1, "steps": 12, "seed": seed},
    }))
}

impl Regrets {
    pub fn years(&self) -> &'static [f64] {
        &YEARS[..self.0.iter().map(Vec::len).fold(YEARS.len(), usize::min)]
    }

    /// After each of those years: the mean over the seeds, and its standard error.
    pub fn means(&self) -> Vec<[f64; 2]> {
        let at = |at: usize| {
            let own = || self.0.iter().map(move |seed| seed[at]);
            [own().mean(), own().std_dev() / (self.0.len() as f64).sqrt()]
        };
        (0..self.years().len()).map(at).collect()
    }

    /// The years from which the mean stays below `level`, and their standard error by the jackknife.
    pub fn years_to_beat(&self, level: f64) -> Option<[f64; 2]> {
        let means = Vec::from_iter(self.means().iter().map(|[mean, _]| *mean));
        let (years, seeds) = (self.years(), self.0.len() as f64);
        let found = overtakes(years, &means, level)?;
        let without = |seed: &Vec<f64>| {
            let others =
                means.iter().zip(seed).map(|(mean, own)| (seeds * mean - own) / (seeds - 1.0));
            overtakes(years, &Vec::from_iter(others), level).unwrap_or(years[years.len() - 1])
        };
        let error = self.0.iter().map(without).population_std_dev() * (seeds - 1.0).sqrt();
        Some([found, error])
    }
}
