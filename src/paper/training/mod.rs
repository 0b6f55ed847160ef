//! The paper's training experiment afresh, and what a set of parameters implies.

pub mod figure;
pub mod printed;
pub mod rows;
#[cfg(test)]
mod tests;

use crate::error::{Error, Result};
use crate::experiment::Progress;
use crate::experiment::practice::{Learned, Practice};
use crate::experiment::score::Scorer;
use crate::learn::Diverged;
use crate::paper::ledger::half_unit;
use crate::policy::forms::{Curve, Forms, Parameters};
use crate::policy::{Holding, Objective};
use crate::scenario::Scenario;
use crate::solve::Solved;
use printed::Learned as PrintedTable;

/// ψ and θ
pub type Both = [Parameters; 2];

/// Table 1, with Algorithm 1 as the learner.
pub struct Setting {
    pub scenario: Scenario,
    pub forms: Forms,
    pub optimum: Solved,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    L,
    M,
    Value,
    Gain,
    Regret,
}

/// Different parameters can give the same functions, so runs are compared by these.
pub const IMPLIED: [(Quantity, &str, &str); 5] = [
    (Quantity::L, "l", "L at t = 0"),
    (Quantity::M, "m", "M at t = 0"),
    (Quantity::Value, "value", "critic's V at the start"),
    (Quantity::Gain, "gain", "gain at t = 0"),
    (Quantity::Regret, "regret", "regret in bp"),
];

/// A number that printed parameters imply.
#[derive(Clone, Copy, Debug)]
pub struct Implied {
    pub value: f64,
    /// How far their rounding could have moved it.
    pub rounding: f64,
}

impl PrintedTable {
    pub fn implies(&self, function: &dyn Fn(&Both) -> f64) -> Implied {
        let value = function(&self.parameters);
        let moved = |index: usize| {
            let (mut parameters, decimals) = (self.parameters, self.decimals.as_flattened()[index]);
            parameters.as_flattened_mut()[index] += half_unit(decimals);
            (function(&parameters) - value).abs()
        };
        Implied { value, rounding: (0..12).map(moved).sum() }
    }
}

/// A run's parameters at episodes that are about evenly spaced in their logarithm.
#[derive(Clone, Debug)]
pub struct History {
    pub episodes: Vec<f64>,
    pub parameters: Vec<Both>,
    /// The last finite ones.
    pub last: Both,
    pub diverged: Option<Diverged>,
}

impl History {
    /// The scenario's learner must use the paper's forms.
    pub fn train(scenario: &Scenario, progress: Progress) -> Result<Self> {
        let (mut practice, total) = (Practice::new(scenario)?, scenario.training.episodes);
        let last = [scenario.training.psi, scenario.training.theta];
        let mut history =
            Self { episodes: Vec::new(), parameters: Vec::new(), last, diverged: None };
        while practice.episodes < total && history.diverged.is_none() {
            let checkpoint = (practice.episodes + 1 + practice.episodes / 16).min(total);
            while practice.episodes < checkpoint && history.diverged.is_none() {
                history.diverged = practice.run_block().err();
            }
            if let Some(Learned::Forms { psi, theta }) = practice.learned() {
                history.last = [psi, theta];
            }
            history.episodes.push(practice.episodes as f64);
            history.parameters.push(history.last);
            progress(practice.episodes as f64 / total as f64);
        }
        Ok(history)
    }
}

impl Setting {
    pub fn new(objective: Objective, seed: u64) -> Result<Self> {
        let objective = if objective == Objective::Merton { "merton" } else { "entropy" };
        let scenario = Scenario::default()
            .with("investor.objective", objective)?
            .with("training.learner", "printed")?
            .with("training.seed", seed)?;
        let forms = scenario
            .forms()
            .ok_or_else(|| Error::computation("Table 1 has lost the paper's forms."))?;
        Ok(Self { optimum: scenario.problem.optimum()?, scenario, forms })
    }

    pub fn optimal_value(&self) -> f64 {
        self.forms.investor.utility_of_log(self.optimum.w)
    }

    /// V^ψ(0, 1, y0)
    pub fn critic_value(&self, psi: &Parameters) -> f64 {
        let investor = self.forms.investor;
        let exponent =
            self.forms.exponent(psi, investor.horizon, self.scenario.problem.market.start);
        investor.utility_of_log(exponent / investor.power())
    }

    /// The regret of the location s/q, which `se:Mertonconnection` derives as if nothing were cut off.
    pub fn regret_ignoring_truncation(&self) -> Option<f64> {
        let (problem, investor) = (&self.scenario.problem, &self.forms.investor);
        Scorer::new(&self.optimum).regret(&|tau: f64, y: f64| {
            let (slope, curvature) =
                problem.local(y).earnings(investor, self.optimum.surface.slope(tau, y));
            investor.gibbs(slope, curvature).map(Holding::Random)
        })
    }

    /// NaN for a regret that is not finite.
    pub fn implied(&self, which: Quantity, [psi, theta]: &Both) -> f64 {
        let horizon = self.forms.investor.horizon;
        match which {
            Quantity::L => Curve::new(psi, horizon).l(),
            Quantity::M => Curve::new(psi, horizon).m(),
            Quantity::Value => self.critic_value(psi),
            Quantity::Gain => Curve::new(theta, horizon).gain(),
            Quantity::Regret => {
                Scorer::new(&self.optimum).regret(&self.forms.policy(*theta)).unwrap_or(f64::NAN)
            }
        }
    }
}
