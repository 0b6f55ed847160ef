//! An experiment's description: parsing, validation, presets and links.

mod declarations;
mod editing;
pub(crate) mod fields;
#[cfg(any(test, target_arch = "wasm32"))]
mod link;
pub(crate) mod parameter;
pub(crate) mod presets;
pub(crate) mod reading;
#[cfg(test)]
mod tests;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod typed;

pub(crate) use declarations::{LARGEST_SEED, PARAMETERS};

use crate::error::{Error, Result};
use crate::market::{BlackScholes, Custom, Heston, Market, Model, Paper};
use crate::policy::forms::{Curve, Forms, NEUTRAL_PSI, NEUTRAL_THETA, Parameters};
use crate::policy::{Investor, Objective};
use crate::simulate::StockStep;
use crate::solve::Problem;
use crate::text::exact;
use fields::{get, number_at, text_at};
use serde::{Serialize, Serializer};
use serde_json::Value;

/// A valid description of a market, an investor and a training run.
///
/// It serialises to its JSON form with every default filled in. The default is the paper's Table 1.
#[derive(Clone, Debug)]
pub struct Scenario {
    json: Value,
    pub(crate) problem: Problem,
    pub(crate) training: Training,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Learner {
    Printed,
    Repaired,
    General,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Training {
    pub learner: Learner,
    pub episodes: u64,
    pub batch: usize,
    pub steps: usize,
    pub seed: u64,
    pub stock_step: StockStep,
    pub critic_rate: f64,
    pub actor_rate: f64,
    pub sampled_wealth: bool,
    pub psi: Parameters,
    pub theta: Parameters,
}

impl Scenario {
    /// Reads a scenario from JSON text.
    ///
    /// # Errors
    /// If the text is not a valid scenario. The error names the field at fault.
    pub fn from_json(text: &str) -> std::result::Result<Self, Error> {
        Self::from_value(&reading::json(text.as_bytes())?)
    }

    pub(crate) fn from_value(given: &Value) -> Result<Self> {
        let json = fields::complete(given)?;
        let problem = Problem { market: market(&json)?, investor: investor(&json)? };
        let scenario = Self { training: training(&json), problem, json };
        scenario.check_learner()?;
        Ok(scenario)
    }

    /// The name that a choice such as `training.learner` has.
    pub(crate) fn choice(&self, path: &str) -> &str {
        text_at(&self.json, path)
    }

    /// Whether the market and the investor are the same, whatever the training.
    pub(crate) fn is_same_problem(&self, other: &Self) -> bool {
        ["market", "investor"].into_iter().all(|part| self.json[part] == other.json[part])
    }

    /// The paper's parametric forms, where they apply.
    pub(crate) fn forms(&self) -> Option<Forms> {
        let investor = self.problem.investor;
        match self.problem.market.model {
            Model::Paper(Paper { shift, least_volatility, .. }) if investor.power() != 0.0 => {
                Some(Forms { investor, shift, least_volatility })
            }
            _ => None,
        }
    }

    fn check_learner(&self) -> Result<()> {
        let training = &self.training;
        if training.learner == Learner::General {
            let message = "the general learner has no ψ or θ to start from. Remove this field, or choose another learner.";
            return get(&self.json, "training.initial")
                .map_or(Ok(()), |_| Err(Error::input("training.initial", message)));
        }
        if self.forms().is_none() {
            let learner = self.choice("training.learner");
            let message = format!(
                "{learner} uses the paper's forms, which need the paper market and η ≠ 1. Use the general learner."
            );
            return Err(Error::input("training.learner", message));
        }
        for (field, parameters) in
            [("training.initial.psi", training.psi), ("training.initial.theta", training.theta)]
        {
            if !Curve::is_regular(&parameters, self.problem.investor.horizon) {
                let message = "these numbers make L infinite before the horizon. Keep the third well below the fourth, and the first small.";
                return Err(Error::input(field, message));
            }
        }
        Ok(())
    }
}

impl Default for Scenario {
    fn default() -> Self {
        Self::from_value(&serde_json::json!({})).expect("the defaults are valid")
    }
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.json == other.json
    }
}

impl Serialize for Scenario {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.json.serialize(serializer)
    }
}

fn list_at<const N: usize>(json: &Value, path: &str) -> Option<[f64; N]> {
    let list = get(json, path)?;
    Some(std::array::from_fn(|index| list[index].as_f64().unwrap_or_default()))
}

fn market(json: &Value) -> Result<Market> {
    let number = |key: &str| json["market"][key].as_f64().unwrap_or_default();
    let model = match text_at(json, "market.model") {
        "paper" if number("y0") < -number("delta_star") => {
            let floor = exact(-number("delta_star"));
            return Err(Error::input(
                "market.y0",
                format!("the long-run mean is below the factor's floor −δ*. Use at least {floor}."),
            ));
        }
        "paper" => Model::Paper(Paper {
            factor_volatility: number("k1"),
            premium: number("k2"),
            shift: number("delta_star"),
            least_volatility: number("sigma_star"),
            reversion: number("c"),
            long_run_mean: number("y0"),
        }),
        "heston" => Model::Heston(Heston {
            premium: number("lambda"),
            reversion: number("kappa"),
            long_run_mean: number("theta"),
            factor_volatility: number("xi"),
        }),
        "black-scholes" => Model::BlackScholes(BlackScholes {
            excess: number("mu") - number("r"),
            volatility: number("sigma"),
        }),
        _ => {
            let [low, high] = list_at(json, "market.domain").unwrap_or_default();
            if high - low <= 1e-9 * low.abs().max(high.abs()) {
                return Err(Error::input(
                    "market.domain",
                    "the first number must be below the second. Write [low, high].",
                ));
            }
            Model::Custom(Custom::new(|field| text_at(json, field), [low, high])?)
        }
    };
    let market =
        Market { model, rate: number("r"), correlation: number("rho"), start: number("start") };
    market.check_state("market.start", market.start)?;
    Ok(market)
}

fn investor(json: &Value) -> Result<Investor> {
    let bound = |path: &str, none: f64| get(json, path).and_then(Value::as_f64).unwrap_or(none);
    let (lower, upper) =
        (bound("investor.lower", f64::NEG_INFINITY), bound("investor.upper", f64::INFINITY));
    if lower >= upper {
        let message = format!(
            "{} is not below investor.upper, which is {}. Move the bounds apart.",
            exact(lower),
            exact(upper)
        );
        return Err(Error::input("investor.lower", message));
    }
    Ok(Investor {
        risk_aversion: number_at(json, "investor.eta"),
        temperature: number_at(json, "investor.m"),
        lower,
        upper,
        horizon: number_at(json, "investor.horizon"),
        objective: if text_at(json, "investor.objective") == "merton" {
            Objective::Merton
        } else {
            Objective::Entropy
        },
    })
}

fn training(json: &Value) -> Training {
    Training {
        learner: match text_at(json, "training.learner") {
            "printed" => Learner::Printed,
            "repaired" => Learner::Repaired,
            _ => Learner::General,
        },
        episodes: number_at(json, "training.episodes") as u64,
        batch: number_at(json, "training.batch") as usize,
        steps: number_at(json, "training.steps") as usize,
        seed: number_at(json, "training.seed") as u64,
        stock_step: if text_at(json, "training.stock_step") == "midpoint" {
            StockStep::Midpoint
        } else {
            StockStep::Unbiased
        },
        critic_rate: number_at(json, "training.critic_rate"),
        actor_rate: number_at(json, "training.actor_rate"),
        sampled_wealth: text_at(json, "training.wealth") == "sampled",
        psi: list_at(json, "training.initial.psi").unwrap_or(NEUTRAL_PSI),
        theta: list_at(json, "training.initial.theta").unwrap_or(NEUTRAL_THETA),
    }
}
