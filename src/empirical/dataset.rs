//! One asset or several, in the one form that the calibration and the backtest take.

use super::{History, Panel, Record};
use crate::error::{Error, Result};
use crate::scenario::Scenario;
use price_files::listed;
use serde_json::{Value, json};
use text::{counted, quoted};

/// As many as a market may have.
const MOST_ASSETS: usize = 100;

pub struct Dataset {
    /// The one asset, or the equal mix of several, whose volatility is the usual factor.
    pub history: History,
    pub names: Vec<String>,
    /// For each asset, its simple returns.
    pub returns: Vec<Vec<f64>>,
    /// Whether the assets were asked for by name. Even one of them is then a portfolio.
    pub is_portfolio: bool,
}

impl From<&History> for Dataset {
    fn from(history: &History) -> Self {
        let (names, returns) = (vec![history.name.clone()], vec![history.returns.clone()]);
        Self { history: history.clone(), names, returns, is_portfolio: false }
    }
}

impl From<&Panel> for Dataset {
    fn from(panel: &Panel) -> Self {
        let count = panel.names.len() as f64;
        let mix = |step: usize| panel.returns.iter().map(|own| own[step]).sum::<f64>() / count;
        let returns = (0..panel.steps()).map(mix).collect();
        Self {
            history: History { name: "the equal mix".into(), returns, ..panel.history(0) },
            names: panel.names.clone(),
            returns: panel.returns.clone(),
            is_portfolio: true,
        }
    }
}

impl Dataset {
    /// The history as a record, and the scenario that gives the investor.
    pub fn record_for(&self, given: Option<&Scenario>) -> Result<(Record, Scenario)> {
        let usual = json!({"investor": {"eta": 3, "m": 0.01}});
        let given = match given {
            _ if self.is_portfolio => self.investor_of(&given.map_or(usual, |own| json!(own)))?,
            None => Scenario::from_value(&usual)?,
            Some(given) if given.assets().is_none() => given.clone(),
            Some(_) => {
                let message = "this has several assets, and one was read. Choose them with --assets, or give a scenario of one stock.";
                return Err(Error::input("scenario", message));
            }
        };
        let record = Record::new(&self.history, rate_of(&given));
        if self.is_portfolio {
            self.require_rows(self.history.steps(), "assets", "Name fewer, or give more dates.")?;
            self.require_risk(&record)?;
        }
        Ok((record, given))
    }

    /// The investor, seed and r of a scenario, run or fit, on these assets, whatever its own market.
    pub fn investor_of(&self, given: &Value) -> Result<Scenario> {
        if self.names.len() > MOST_ASSETS {
            let message = format!("there are {}. Name at most {MOST_ASSETS}.", self.names.len());
            return Err(Error::input("assets", message));
        }
        let mut given = given.get("scenario").unwrap_or(given).clone();
        let Some(sections) = given.as_object_mut() else { return Scenario::from_value(&given) };
        // A market of several assets has no `trading`. The m of 0 that came with it stays.
        if sections.remove("trading").is_some_and(|trading| !trading.is_null())
            && let Some(investor) = sections.entry("investor").or_insert(json!({})).as_object_mut()
        {
            investor.entry("m").or_insert(0.into());
        }
        let own = Scenario::from_value(&json!({"market": given["market"]})).ok();
        if let Some(order) = own.as_ref().and_then(Scenario::assets) {
            self.match_bounds(&mut given["investor"], order);
        }
        let rate = own.as_ref().map(rate_of).or(given["market"]["r"].as_f64());
        let asset = |name| json!({"name": name, "excess": 0, "volatility": 1});
        let assets: Vec<_> = self.names.iter().map(asset).collect();
        given["market"] = json!({"model": "multi-asset", "assets": assets});
        if let Some(rate) = rate {
            given["market"]["r"] = rate.into();
        }
        given["training"] = given["training"].get("seed").map(|seed| json!({"seed": seed})).into();
        Scenario::from_value(&given).map_err(|error| {
            let is_of_a_name = error.field().is_some_and(|path| path.starts_with("market.assets"));
            if is_of_a_name { error.about("assets") } else { error }
        })
    }

    /// Lists of bounds follow the names, if the scenario's market has all of these assets.
    fn match_bounds(&self, investor: &mut Value, order: &[String]) {
        let place = |name| order.iter().position(|own| own == name);
        let Some(places) = self.names.iter().map(place).collect::<Option<Vec<_>>>() else { return };
        for side in ["lower", "upper"] {
            if let Some(list) = investor[side].as_array().filter(|list| list.len() == order.len()) {
                investor[side] = places.iter().map(|&at| list[at].clone()).collect();
            }
        }
    }

    /// Refuses too few returns for a covariance of the assets.
    pub fn require_rows(&self, rows: usize, field: &str, remedy: &str) -> Result<()> {
        if rows > self.names.len() {
            return Ok(());
        }
        let message = format!(
            "a covariance needs more rows than assets, and this has {} for {}: {}. {remedy}",
            counted(rows, "row"),
            counted(self.names.len(), "asset"),
            listed(&self.names)
        );
        Err(Error::input(field, message))
    }

    fn require_risk(&self, record: &Record) -> Result<()> {
        for (name, returns) in self.names.iter().zip(&self.returns) {
            if record.of_asset(returns).whole().never_moves() {
                let message = format!(
                    "{} never moves, but for rounding and interest. Name only the others; cash is given by --rate.",
                    quoted(name)
                );
                return Err(Error::input("assets", message));
            }
        }
        Ok(())
    }
}

fn rate_of(scenario: &Scenario) -> f64 {
    let market = &scenario.problem.market;
    market.at(market.start).rate
}
