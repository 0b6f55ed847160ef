//! A scenario: the description of a market, an investor and a training run. This module reads, checks and
//! writes it. Beyond it there is no JSON or text, only structs and enums.

mod assets;
mod constants;
mod editing;
mod filling;
mod link;
mod names;
pub(crate) mod parameter;
pub(crate) mod presets;
pub(crate) mod reading;
mod sweeping;
#[cfg(test)]
mod tests;
mod trading;
mod training;
pub(crate) mod typed;
#[cfg(test)]
mod typescript;
pub(crate) mod version;
mod writing;

pub(crate) use crate::learn::Initial;
pub(crate) use crate::learn::Learner;
pub(crate) use parameter::PARAMETERS;
pub(crate) use training::{LARGEST_SEED, Training};

use crate::error::{Error, Result};
use crate::field::FieldVisitor;
use crate::learn::Known;
use crate::market::{Market, Model, Paper};
use crate::policy::parametric::Parametrisation;
use crate::policy::{Investor, Mandate, Trading};
use crate::simulate::{MarketSimulator, Simulator};
use crate::solve::Problem;
use serde::{Serialize, Serializer};
use serde_json::Value;
use std::sync::Arc;

/// A valid description of a market, an investor and a training run.
///
/// It serialises to its JSON form with every default filled in. The default is the paper's Table 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) problem: Problem,
    pub(crate) training: Training,
    /// With it the investor trades only as each step begins, and pays for it.
    pub(crate) trading: Option<Trading>,
    mandate: Mandate,
}

impl Scenario {
    /// Reads a scenario from JSON text.
    ///
    /// # Errors
    /// If the text is not a valid scenario. The error names the field at fault.
    pub fn from_json(text: &str) -> std::result::Result<Self, Error> {
        Self::from_value(&reading::json(text.as_bytes())?)
    }

    /// Reads a scenario from parsed JSON.
    pub(crate) fn from_value(given: &Value) -> Result<Self> {
        Self::from_given(names::gather(given)?)
    }

    /// Fills in the given fields and the defaults, and checks the fields against one another.
    fn from_given(given: names::GivenFields) -> Result<Self> {
        let mut scenario = filling::fill(given)?;
        scenario.check_trading()?;
        let Problem { market, investor, constraints } = &mut scenario.problem;
        market.check()?;
        let names = market.assets().map(|assets| &assets.names[..]);
        scenario.mandate.complete(investor, Arc::make_mut(constraints), names)?;
        scenario.training.check_size(market.asset_count())?;
        scenario.training.check(scenario.forms())?;
        Ok(scenario)
    }

    /// A scenario with this market model and default values, for a visitor to fill in. It is not valid
    /// until it has been checked.
    fn blank(model: Model) -> Self {
        let problem = Problem {
            market: Market::blank(model),
            investor: Investor::default(),
            constraints: Mandate::default_constraints().into(),
        };
        Self { problem, training: Training::default(), trading: None, mandate: Mandate::default() }
    }

    /// Lists every field, in the order in which a scenario is written.
    fn declare(&mut self, visitor: &mut dyn FieldVisitor) -> Result<()> {
        self.problem.market.declare(visitor)?;
        let has_assets = self.problem.market.assets().is_some();
        let Problem { investor, constraints, .. } = &mut self.problem;
        self.mandate.declare(investor, Arc::make_mut(constraints), has_assets, visitor)?;
        Trading::declare(&mut self.trading, visitor)?;
        let (on_paper, has_forms) = (self.paper().is_some(), self.forms().is_some());
        self.training.declare(visitor, self.problem.investor.horizon, on_paper, has_forms)
    }

    /// The market's parameters, if it is the paper's market.
    fn paper(&self) -> Option<&Paper> {
        let Model::Paper(paper) = &self.problem.market.model else { return None };
        Some(paper)
    }

    /// The paper's parametric forms (7.2) and (7.3), or `None` where they do not apply, as in another
    /// market or at η = 1.
    pub(crate) fn forms(&self) -> Option<Parametrisation> {
        let (investor, &Paper { shift, least_volatility, .. }) =
            (self.problem.investor, self.paper()?);
        let apply = investor.power() != 0.0 && self.trading.is_none();
        apply.then_some(Parametrisation {
            investor,
            bounds: self.problem.bounds(),
            shift,
            least_volatility,
        })
    }

    /// The problem with the investor's own risk aversion η in place of η + ν. Ambiguity changes what she
    /// chooses, but her final wealth is judged by this utility.
    pub(crate) fn as_judged(&self) -> Problem {
        let risk_aversion = self.mandate.risk_aversion;
        self.problem.with_investor(Investor { risk_aversion, ..self.problem.investor })
    }

    /// Converts a value at risk aversion η + ν to the investor's own η, keeping w. `None` if the result is
    /// not finite.
    pub(crate) fn at_own_risk_aversion(&self, value: f64) -> Option<f64> {
        if self.ambiguity() == 0.0 {
            return Some(value);
        }
        let power = self.problem.investor.power();
        let w = if power == 0.0 { value } else { (power * value).ln_1p() / power };
        Some(self.as_judged().investor.utility_of_log(w)).filter(|value| value.is_finite())
    }

    /// The investor's aversion to ambiguity, ν.
    pub(crate) fn ambiguity(&self) -> f64 {
        self.mandate.ambiguity
    }

    /// The names of its assets, in their order; `None` for a market of one stock.
    pub fn assets(&self) -> Option<&[String]> {
        self.problem.market.assets().map(|assets| &assets.names[..])
    }

    /// The names of its assets, in their order. A market of one stock calls it "stock".
    pub(crate) fn asset_names(&self) -> Vec<String> {
        self.assets().map_or_else(|| vec!["stock".into()], Vec::from)
    }

    /// Fails if the market lists several assets, and tells the caller to use the function `instead`.
    pub(crate) fn needs_one_stock(&self, instead: &str) -> Result<()> {
        let message = format!("this function is for one stock. For several assets use {instead}.");
        self.assets().map_or(Ok(()), |_| Err(Error::input("market.model", message)))
    }

    /// All that a learner may be told.
    pub(crate) fn known(&self) -> Known {
        let (Problem { market, investor, .. }, training) = (&self.problem, &self.training);
        Known {
            investor: *investor,
            constraints: self.problem.constraints.clone(),
            is_multi_asset: self.assets().is_some(),
            rate: market.at(market.start).rate,
            steps: training.steps,
            batch: training.batch,
            forms: self.forms(),
            initial: training.initial,
        }
    }

    /// The range of the factor that figures show.
    pub(crate) fn view(&self) -> [f64; 2] {
        self.problem.market.view(self.problem.investor.horizon)
    }

    /// A simulator of the factor and the stock, for a market of one stock.
    pub(crate) fn simulator(&self) -> Simulator {
        self.market_simulator().assets.swap_remove(0)
    }

    /// A simulator with the scenario's market, horizon and steps.
    pub(crate) fn market_simulator(&self) -> MarketSimulator {
        let (Problem { market, investor, .. }, training) = (&self.problem, &self.training);
        MarketSimulator::new(market, investor.horizon, training.steps, training.stock_step)
    }
}

impl Default for Scenario {
    fn default() -> Self {
        Self::from_value(&serde_json::json!({})).expect("the defaults are valid")
    }
}

impl Serialize for Scenario {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.to_value().serialize(serializer)
    }
}
