//! What training returns, and its saved form.

use crate::error::{Error, Result};
use crate::learn::Learned;
use crate::policy::parametric::{Curve, Parameters};
use crate::policy::{NoTradeRegion, Policy, PortfolioPolicy, TabulatedPolicy, TabulatedPortfolio};
use crate::scenario::Scenario;
use crate::scenario::reading::standard_name;
use crate::scenario::version::{VERSION, check_version};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use text::{quoted, suggestion};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// All episodes were done.
    Finished,
    /// It was paused or interrupted.
    Stopped,
    /// The learner broke down. The run holds its last finite parameters.
    Diverged,
}

/// The result of training. It serialises to the saved form, with the learned parameters and curves.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Run {
    version: u64,
    /// What was trained.
    pub scenario: Scenario,
    /// How it ended.
    pub status: Status,
    /// How many episodes were done.
    pub episodes: u64,
    /// What the learned policy loses against the optimum, in basis points of wealth; `None` if its
    /// value is not finite.
    pub regret_bp: Option<f64>,
    /// The critic's own estimate of V at the start.
    pub(crate) critic_value: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) note: Option<String>,
    #[serde(flatten)]
    pub(crate) learned: Learned,
    pub(crate) curves: Curves,
}

/// The state of a run at its checkpoints. `psi` and `theta` are empty for the general learner.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Curves {
    pub episodes: Vec<u64>,
    pub regret_bp: Vec<Option<f64>>,
    pub psi: Vec<Parameters>,
    pub theta: Vec<Parameters>,
}

impl Curves {
    /// Adds a checkpoint, in place of any at the same episode or a later one.
    pub fn push(&mut self, episodes: u64, regret: Option<f64>, learned: &Learned) {
        let kept = self.episodes.partition_point(|&earlier| earlier < episodes);
        self.episodes.splice(kept.., [episodes]);
        self.regret_bp.splice(kept.., [regret]);
        if let Learned::Parametric { psi, theta } = learned {
            self.psi.splice(kept.., [*psi]);
            self.theta.splice(kept.., [*theta]);
        }
    }
}

const FIELDS: [&str; 12] = [
    "version",
    "scenario",
    "status",
    "episodes",
    "regret_bp",
    "critic_value",
    "note",
    "psi",
    "theta",
    "basis",
    "portfolio",
    "curves",
];

impl Run {
    /// Assembles a run. Its regret is the last on its curve.
    pub(super) fn new(
        scenario: Scenario,
        status: Status,
        episodes: u64,
        learned: Learned,
        curves: Curves,
    ) -> Self {
        let regret_bp = curves.regret_bp.last().copied().flatten();
        let critic_value = learned.critic_value(&scenario.known(), scenario.problem.market.start);
        let critic_value = critic_value.and_then(|value| scenario.at_own_risk_aversion(value));
        Self {
            version: VERSION,
            scenario,
            status,
            episodes,
            regret_bp,
            critic_value,
            note: None,
            learned,
            curves,
        }
    }

    /// The learned policy, for one stock.
    pub(crate) fn policy(&self) -> Box<dyn Policy> {
        self.learned.policy(&self.scenario.known())
    }

    /// The learned policy, for any number of assets.
    pub(crate) fn portfolio_policy(&self) -> Box<dyn PortfolioPolicy> {
        self.learned.portfolio_policy(&self.scenario.known())
    }

    /// Its no-trade region on the dates and within the bounds of `scenario`, if it learned with trading costs.
    pub(crate) fn no_trade_region(&self, scenario: &Scenario) -> Option<NoTradeRegion> {
        let (horizon, dates) = (scenario.problem.investor.horizon, scenario.training.steps);
        Some(self.learned.no_trade()?.on_dates(horizon, dates, scenario.trading_bounds()))
    }

    /// Reads a saved run.
    pub(crate) fn from_value(json: &Value) -> Result<Self> {
        check_version(json.get("version"), "run")?;
        if let Some(key) = json
            .as_object()
            .into_iter()
            .flat_map(|run| run.keys())
            .find(|key| !FIELDS.contains(&key.as_str()))
        {
            return Err(Error::input(
                "",
                format!(
                    "{} is an unknown field of a run. {}",
                    quoted(key),
                    suggestion(key, &FIELDS)
                ),
            ));
        }
        let scenario = Scenario::from_value(&json["scenario"])?;
        let status = match standard_name(&part::<String>(json, "status")?).as_str() {
            "finished" => Status::Finished,
            "stopped" => Status::Stopped,
            "diverged" => Status::Diverged,
            _ => return Err(damaged("status")),
        };
        let learned = if let Some(assets) = scenario.assets() {
            let fits = |portfolio: &TabulatedPortfolio| portfolio.is_consistent(assets.len());
            Learned::Portfolio {
                portfolio: Some(part(json, "portfolio")?)
                    .filter(fits)
                    .ok_or_else(|| damaged("portfolio"))?,
            }
        } else if !scenario.training.learner.is_parametric() {
            Learned::Tabulated {
                basis: Some(part(json, "basis")?)
                    .filter(TabulatedPolicy::is_consistent)
                    .filter(|basis| basis.no_trade.is_some() == scenario.trading.is_some())
                    .ok_or_else(|| damaged("basis"))?,
            }
        } else {
            let regular = |p: &Parameters| Curve::is_regular(p, scenario.problem.investor.horizon);
            let parameters =
                |field| Some(part(json, field)?).filter(regular).ok_or_else(|| damaged(field));
            Learned::Parametric { psi: parameters("psi")?, theta: parameters("theta")? }
        };
        let curves: Curves = part::<Option<_>>(json, "curves")?.unwrap_or_default();
        let points = curves.episodes.len();
        let with_forms = if matches!(learned, Learned::Parametric { .. }) { points } else { 0 };
        if !curves.episodes.is_sorted()
            || [curves.regret_bp.len(), curves.psi.len(), curves.theta.len()]
                != [points, with_forms, with_forms]
        {
            return Err(damaged("curves"));
        }
        let run = Self::new(scenario, status, part(json, "episodes")?, learned, curves);
        Ok(Self { regret_bp: part(json, "regret_bp")?, note: part(json, "note")?, ..run })
    }
}

/// Reads one field of a saved run, or says that it is damaged.
fn part<T: DeserializeOwned>(json: &Value, field: &str) -> Result<T> {
    T::deserialize(&with_whole_numbers(&json[field])).map_err(|_| damaged(field))
}

/// Turns numbers such as 12.0 into integers, since some tools save counts that way.
fn with_whole_numbers(json: &Value) -> Value {
    match json {
        Value::Array(items) => items.iter().map(with_whole_numbers).collect(),
        Value::Object(fields) => {
            fields.iter().map(|(key, value)| (key.clone(), with_whole_numbers(value))).collect()
        }
        _ => json
            .as_f64()
            .filter(|&x| x == x as u64 as f64)
            .map_or_else(|| json.clone(), |x| (x as u64).into()),
    }
}

fn damaged(field: &str) -> Error {
    Error::input(
        field,
        "this part of the run is missing or damaged. Save the run again, or train its scenario anew.",
    )
}
