//! Turns a user's rule into a policy that the solver can value: it applies the constraints, and remembers
//! where the rule failed or broke them.

use crate::error::{Error, Result};
use crate::numerics::root::rising_root;
use crate::policy::rule::{Choice, PortfolioRule};
use crate::policy::{Exposure, Functional, Holding, PortfolioPolicy};
use crate::scenario::Scenario;
use crate::solve::Problem;
use std::cell::{Cell, OnceCell};
use text::{quoted, rounded};

/// A holding that the constraints move by less than this was inside them, but for rounding.
const ROUNDING: f64 = 1e-6;
/// Random holdings may exceed the budget by this much, as their means never quite reach a bound.
const OVER_BUDGET: f64 = 1e-12;
/// The rule is never asked within this share of the horizon of its start or end. A single instant is worth
/// nothing, and a spread such as 1 − t/T vanishes at the last.
const INSTANT: f64 = 5e-10;

pub struct UserPolicy<'a> {
    pub rule: &'a dyn PortfolioRule,
    /// The problem on which it is scored. Its temperature is 0, unless the rule has a spread.
    pub problem: Problem,
    /// Whether the rule gives a spread as well as a holding.
    pub is_random: bool,
    /// Scoring asks the rule at least once in each of this many equal steps of the horizon.
    pub(super) steps: usize,
    /// The first error that the rule itself returned. After one, it is not asked again.
    raised: OnceCell<Error>,
    /// Of the points where the rule gave no usable holding, the one whose y is nearest to the start.
    failure: Cell<Option<Incident>>,
    /// Of the points where its holdings had to be moved inside the constraints, the one whose y is nearest
    /// to the start.
    overstep: Cell<Option<Incident>>,
}

/// A point (t, y) at which the rule's choice for an asset was unusable, or outside the constraints.
#[derive(Clone, Copy)]
struct Incident {
    at: [f64; 2],
    asset: usize,
    choice: Choice,
}

impl<'a> UserPolicy<'a> {
    /// Asks the rule once, at the start, to learn whether it has a spread.
    pub fn new(rule: &'a dyn PortfolioRule, problem: &Problem) -> Self {
        let first = rule.choose_at(&[[0.0, problem.market.start]]);
        let is_random = first.as_ref().is_ok_and(|choices| choices[0].spread.is_some());
        let temperature = if is_random { problem.investor.temperature } else { 0.0 };
        Self {
            rule,
            is_random,
            steps: 1,
            problem: problem.at_temperature(temperature),
            raised: first.err().map_or_else(OnceCell::new, OnceCell::from),
            failure: Cell::new(None),
            overstep: Cell::new(None),
        }
    }

    /// The rule on a scenario's problem, to be asked at least once in each of the scenario's steps.
    pub fn on(rule: &'a dyn PortfolioRule, scenario: &Scenario) -> Self {
        Self { steps: scenario.training.steps, ..Self::new(rule, &scenario.problem) }
    }

    /// What the rule chooses for one stock, before the bounds are applied.
    pub fn choice(&self, t: f64, y: f64) -> Choice {
        self.choices(&[[t, y]])[0]
    }

    /// The holding of one stock within its bounds, at the time to go `tau`.
    pub fn at(&self, tau: f64, y: f64) -> Option<Holding> {
        let mut holdings = Vec::new();
        self.portfolio(tau, y, &mut holdings).map(|()| holdings[0])
    }

    /// The portfolio's exposure at each of these (τ, y), from one call of the rule.
    pub fn exposures(&self, points: &[[f64; 2]]) -> Vec<Exposure> {
        let dated: Vec<_> = points.iter().map(|&[tau, y]| [self.time(tau), y]).collect();
        let (choices, mut holdings) = (self.choices(&dated), Vec::new());
        let exposure =
            |(&at, choices): (&[f64; 2], &[Choice])| match self.place(at, choices, &mut holdings) {
                Some(()) => {
                    self.problem.hamiltonian(at[1]).exposure(&holdings, Functional::Objective)
                }
                None => Exposure::UNDEFINED,
            };
        dated.iter().zip(choices.chunks(self.problem.constraints.size())).map(exposure).collect()
    }

    /// Converts the solver's time to go τ into the rule's time t, kept just inside the horizon.
    pub(super) fn time(&self, tau: f64) -> f64 {
        let horizon = self.problem.investor.horizon;
        (horizon - tau).clamp(INSTANT * horizon, (1.0 - INSTANT) * horizon)
    }

    /// What the rule chooses for each asset at each (t, y) in turn. All are NaN once it has raised an error.
    pub(super) fn choices(&self, points: &[[f64; 2]]) -> Vec<Choice> {
        let ask = || self.rule.choose_at(points).map_err(|error| self.raised.set(error)).ok();
        let answer = if self.raised.get().is_none() { ask() } else { None };
        answer.unwrap_or_else(|| {
            vec![f64::NAN.into(); points.len() * self.problem.constraints.size()]
        })
    }

    /// Fills `holdings` with the nearest to `choices` that the bounds and the budget allow. `None` if a
    /// choice is unusable. `at` is the (t, y) for messages.
    fn place(&self, at: [f64; 2], choices: &[Choice], holdings: &mut Vec<Holding>) -> Option<()> {
        let lowered = |asset: usize, by: f64| {
            let choice = Choice { holding: choices[asset].holding - by, ..choices[asset] };
            let holding =
                choice.within(&self.problem.investor, self.problem.constraints.bounds(asset));
            holding.filter(|_| choice.spread.is_some() == self.is_random)
        };
        let incident = |asset: usize| Incident { at, asset, choice: choices[asset] };
        holdings.clear();
        for asset in 0..choices.len() {
            let Some(holding) = lowered(asset, 0.0) else {
                self.record(&self.failure, incident(asset));
                return None;
            };
            holdings.push(holding);
        }
        let overshoot =
            holdings.iter().map(Holding::mean).sum::<f64>() - self.problem.constraints.budget;
        if overshoot > 0.0 && holdings.iter().all(|holding| holding.law().is_none()) {
            let wanted: Vec<f64> = choices.iter().map(|choice| choice.holding).collect();
            *holdings =
                self.problem.constraints.project(&wanted).into_iter().map(Holding::Fixed).collect();
        } else if overshoot > 0.0 {
            // All the locations are lowered by one amount, until the means meet the budget.
            let mean = |asset, by| lowered(asset, by).map_or(f64::NAN, |holding| holding.mean());
            let slack = |by: f64| {
                let total: f64 = (0..choices.len()).map(|asset| mean(asset, by)).sum();
                self.problem.constraints.budget + OVER_BUDGET - total
            };
            let by = rising_root(slack, 0.0, overshoot)?;
            *holdings =
                (0..choices.len()).map(|asset| lowered(asset, by)).collect::<Option<_>>()?;
        }
        let is_clipped = |&asset: &usize| {
            !self.is_random && (holdings[asset].mean() - choices[asset].holding).abs() > ROUNDING
        };
        if let Some(asset) =
            (0..choices.len()).find(is_clipped).or((overshoot > ROUNDING).then_some(0))
        {
            self.record(&self.overstep, incident(asset));
        }
        Some(())
    }

    /// Keeps `incident` in `nearest` if its y is nearer to the factor's start than the one there.
    fn record(&self, nearest: &Cell<Option<Incident>>, incident: Incident) {
        let distance = |incident: Incident| (incident.at[1] - self.problem.market.start).abs();
        if nearest.get().is_none_or(|known| distance(incident) < distance(known)) {
            nearest.set(Some(incident));
        }
    }

    /// Fails with the rule's own error, if it has returned one.
    pub(super) fn raised(&self) -> Result<()> {
        match self.raised.get() {
            Some(error) => Err(error.clone()),
            None => Ok(()),
        }
    }

    /// Why the rule gave no holding, if it ever failed to.
    pub(super) fn fault(&self) -> Option<Error> {
        let Incident { at, asset, choice: Choice { holding, spread } } = self.failure.get()?;
        let keep_in_range = "Make it a number wherever the factor can go, as with sqrt(max(y, 0)).";
        let (field, problem, remedy) = match spread {
            _ if holding.is_nan() => ("holding", "not a number".into(), keep_in_range),
            _ if spread.is_some() != self.is_random => {
                let problem = if self.is_random { "missing" } else { "given" };
                ("spread", problem.into(), "Give a spread everywhere or nowhere.")
            }
            Some(spread) if spread.is_nan() => ("spread", "not a number".into(), keep_in_range),
            Some(spread) if holding.is_finite() => {
                let remedy = "Make it positive and finite, or leave it out for a holding that is not random.";
                ("spread", rounded(spread, 4), remedy)
            }
            _ => ("holding", "infinite".into(), "Keep it finite, as with clip(…, low, high)."),
        };
        let error =
            Error::input(field, format!("this is {problem} at {}. {remedy}", self.point(at)));
        Some(match self.problem.market.assets() {
            Some(assets) => error.concerning(&quoted(&assets.names[asset])),
            None => error,
        })
    }

    /// A warning if the holdings of several assets were moved inside the constraints, at a y within this
    /// range.
    pub(super) fn moved(&self, [low, high]: [f64; 2]) -> Option<String> {
        let Incident { at, .. } = self.problem.market.assets().and(self.overstep.get())?;
        (low..=high).contains(&at[1]).then(|| {
            format!(
                "The holdings lie outside the bounds or the budget, as at {}. There they were moved \
                 to the nearest point inside.",
                self.point(at)
            )
        })
    }

    /// A point as a message gives it.
    fn point(&self, [t, y]: [f64; 2]) -> String {
        let t = if t <= INSTANT * self.problem.investor.horizon { 0.0 } else { t };
        format!("t = {}, y = {}", rounded(t, 4), rounded(y, 4))
    }
}

impl PortfolioPolicy for UserPolicy<'_> {
    fn portfolio(&self, tau: f64, y: f64, holdings: &mut Vec<Holding>) -> Option<()> {
        let at = [self.time(tau), y];
        self.place(at, &self.choices(&[at]), holdings)
    }

    fn has_singular_entropy(&self) -> bool {
        let market = &self.problem.market;
        let [floor, ceiling] = market.dynamics().support();
        let follows = |end: f64, inwards: f64| {
            let exposure = |distance: f64| {
                let y = end + inwards * distance;
                Some(self.choice(0.0, y).spread? * market.at(y).volatility)
            };
            exposure(1e-12)
                .zip(exposure(1e-10))
                .is_some_and(|(near, far)| (near / far - 1.0).abs() < 0.01)
        };
        [(floor, 1.0), (ceiling, -1.0)].into_iter().any(|(end, inwards)| {
            end.is_finite() && market.at(end).volatility == 0.0 && follows(end, inwards)
        })
    }
}
