//! A run's learned policy on any scenario, which need not be the one that it learned on.

use super::Run;
use crate::error::{Error, Result};
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::rule::{Choice, PortfolioRule};
use crate::policy::{Holding, NoTradeRegion, PortfolioPolicy};
use crate::scenario::Scenario;
use crate::solve::trading::TradingProblem;
use text::{legible, quoted};

/// It keeps its time to go, so that both horizons end together, and its assets go by name.
pub struct LearnedRule<'a> {
    run: &'a Run,
    scenario: &'a Scenario,
    policy: Box<dyn PortfolioPolicy>,
    /// For each of the scenario's assets, its place among the run's. One that the run lacks holds 0.
    places: Vec<Option<usize>>,
    /// Whether the run and the scenario both explore, in every asset. Otherwise the rule is the policy's mean.
    is_random: bool,
    /// If both have trading costs.
    trading: Option<(NoTradeRegion, TradingProblem)>,
}

impl<'a> LearnedRule<'a> {
    pub fn new(run: &'a Run, scenario: &'a Scenario) -> Result<Self> {
        let explores = |one: &Scenario| one.problem.investor.temperature > 0.0;
        let dates = scenario.trading.map(|_| scenario.trading_problem()).transpose()?;
        let places = places(&run.scenario, scenario)?;
        Ok(Self {
            run,
            scenario,
            policy: run.portfolio_policy(),
            is_random: explores(&run.scenario) && explores(scenario) && !places.contains(&None),
            places,
            trading: dates.and_then(|dates| Some((run.no_trade_region(scenario)?, dates))),
        })
    }

    fn choice(&self, holding: Holding) -> Choice {
        match holding.law().filter(|_| self.is_random) {
            Some(law) => (law.location(), law.scale()).into(),
            None => holding.mean().into(),
        }
    }
}

fn places(learned_on: &Scenario, scenario: &Scenario) -> Result<Vec<Option<usize>>> {
    let (own, wanted) = (learned_on.asset_names(), scenario.asset_names());
    if own.len() == 1 && wanted.len() == 1 {
        return Ok(vec![Some(0)]);
    }
    if let Some(stranger) = own.iter().find(|name| !wanted.contains(name)) {
        let message = format!(
            "it holds {}, and this market has {}. Use a market with the run's assets, under the same names.",
            quoted(stranger),
            wanted.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
        );
        return Err(Error::input("run", message));
    }
    Ok(wanted.iter().map(|name| own.iter().position(|own| own == name)).collect())
}

impl PortfolioRule for LearnedRule<'_> {
    fn choose_at(&self, points: &[[f64; 2]]) -> Result<Vec<Choice>> {
        let (learned_on, horizon) =
            (&self.run.scenario.problem, self.scenario.problem.investor.horizon);
        let [floor, ceiling] = learned_on.market.dynamics().support();
        let (mut choices, mut holdings) = (Vec::new(), Vec::new());
        for &[t, y] in points {
            let tau = (horizon - t).clamp(0.0, learned_on.investor.horizon);
            holdings.clear();
            let found = self.policy.portfolio(tau, y.clamp(floor, ceiling), &mut holdings);
            choices.extend(self.places.iter().map(|place| match (place, found) {
                (None, _) => 0.0.into(),
                (Some(own), Some(())) => self.choice(holdings[*own]),
                (Some(_), None) => f64::NAN.into(),
            }));
        }
        Ok(choices)
    }

    fn uses_held(&self) -> bool {
        self.trading.is_some()
    }

    fn choose_given_held(&self, points: &[[f64; 3]]) -> Result<Vec<Choice>> {
        let Some((region, dates)) = &self.trading else {
            return self.choose_at(&Vec::from_iter(points.iter().map(|&[t, y, _]| [t, y])));
        };
        Ok(points
            .iter()
            .map(|&[t, y, held]| region.holding(dates.date_at(t), y, held).into())
            .collect())
    }

    /// Says how the policy was carried over, where that is not plain.
    fn check_all(&self, horizon: f64, _: &Constraints, _: [f64; 2]) -> Result<Option<String>> {
        let (learned_on, mut warnings) = (&self.run.scenario, Vec::new());
        if learned_on.problem.investor.horizon < horizon {
            let years = legible(learned_on.problem.investor.horizon, 3);
            warnings.push(format!(
                "The run's horizon is {years}, which is shorter: with more time to go, it holds what it does at its own start."
            ));
        }
        match (learned_on.trading, self.scenario.trading) {
            (None, Some(_)) => warnings
                .push("The run knew no trading costs, so its mean holding is a target.".into()),
            (Some(_), None) => warnings.push(
                "Without trading costs, the run holds its estimate of the optimum without them."
                    .into(),
            ),
            (None, None) | (Some(_), Some(_)) => {}
        }
        Ok((!warnings.is_empty()).then(|| warnings.join(" ")))
    }
}
