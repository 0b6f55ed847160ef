//! A policy's mean holding, or a value w, as a function of the state: solved once, then read anywhere.

use super::trading::TradingReferee;
use super::user_policy::{FOR_FUNCTIONS, UserPolicy};
use super::{Run, Subject};
use crate::error::{Error, Result};
use crate::numerics::parabolic::Surface;
use crate::policy::rebalancing::Rebalancing;
use crate::policy::rule::PortfolioRule;
use crate::policy::{Hamiltonian, Holding, NoTradeRegion, Policy};
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solve::trading::{TradingSettings, TradingValue, TradingValues};
use crate::solve::{Equation, Greedy, Grid, Settings, Solved};
use text::{exact, legible, significant};

/// A function of t, y and, with trading costs, the holding before the trade.
pub struct StateFunction {
    scenario: Scenario,
    source: Source,
    /// The least and the greatest y for which it was solved.
    pub domain: [f64; 2],
    /// What the solver had to say.
    pub warning: Option<String>,
}

enum Source {
    OptimalPolicy(Box<Greedy>),
    LearnedPolicy(Box<Run>),
    Region(NoTradeRegion),
    Value(Surface),
    ValueWithCosts(TradingValues),
}

/// The values at some points, and whether any point lay beyond the domain.
pub struct Answers {
    /// For each point in turn: w, or each asset's holding.
    pub values: Vec<f64>,
    pub warning: Option<String>,
}

impl StateFunction {
    /// The mean holding of a run's learned policy, or of a scenario's optimal one.
    pub fn policy(subject: &Subject, progress: Progress) -> Result<Self> {
        let (scenario, cover) = (subject.scenario.clone(), Some(subject.scenario.view()));
        if subject.run.is_none() && scenario.trading.is_none() {
            let solved = optimum(&scenario, progress)?;
            let source = Source::OptimalPolicy(solved.greedy().into());
            let (domain, warning) = (ends(&solved.surface.nodes), solved.warning);
            return Ok(Self { scenario, source, domain, warning });
        }
        // A learned policy is defined everywhere, but is scored only on the solver's domain.
        let scored = ends(&Grid::new(&scenario.problem, 0, cover, None).scheme.nodes);
        let (source, domain, warning) = match &subject.run {
            Some(run) if scenario.trading.is_none() => {
                (Source::LearnedPolicy(run.clone().into()), scored, None)
            }
            run => {
                let (region, warning) = subject.no_trade_region(cover, progress)?;
                let domain = if run.is_some() { scored } else { region.domain() };
                (Source::Region(region), domain, warning)
            }
        };
        Ok(Self { scenario, source, domain, warning })
    }

    /// The optimum's w.
    pub fn optimal_value(scenario: &Scenario, progress: Progress) -> Result<Self> {
        if scenario.trading.is_none() {
            return Ok(Self::of_solved(scenario, optimum(scenario, progress)?));
        }
        let referee = TradingReferee::new(scenario, keeping_values(scenario), progress)?;
        Self::of_trading(scenario, referee.optimum.value, referee.warning)
    }

    /// The w of a user's rule, as `score` values it.
    pub fn value_of(
        scenario: &Scenario,
        rule: &dyn PortfolioRule,
        rebalancing: Rebalancing,
        progress: Progress,
    ) -> Result<Self> {
        if scenario.trading.is_none() {
            let settings = Settings { cover: Some(scenario.view()), ..FOR_FUNCTIONS };
            let solved = UserPolicy::on(rule, scenario).value(settings, progress)?;
            return Ok(Self::of_solved(scenario, solved));
        }
        let referee = TradingReferee::new(scenario, Default::default(), &mut |_| progress(0.0))?;
        let value = referee.value_of_rule(rule, rebalancing, keeping_values(scenario), progress)?;
        let warning = referee.score_of(&value, None).warning;
        Self::of_trading(scenario, value, warning)
    }

    fn of_solved(scenario: &Scenario, Solved { surface, warning, .. }: Solved) -> Self {
        let domain = ends(&surface.nodes);
        Self { scenario: scenario.clone(), source: Source::Value(surface), domain, warning }
    }

    fn of_trading(
        scenario: &Scenario,
        value: TradingValue,
        warning: Option<String>,
    ) -> Result<Self> {
        let values =
            value.values.ok_or_else(|| Error::computation("The solver kept no values."))?;
        let (domain, source) = (values.domain(), Source::ValueWithCosts(values));
        Ok(Self { scenario: scenario.clone(), source, domain, warning })
    }

    /// At each (t, y, held). Without trading costs, held means nothing.
    pub fn at(&self, points: &[[f64; 3]]) -> Result<Answers> {
        let (market, horizon) =
            (&self.scenario.problem.market, self.scenario.problem.investor.horizon);
        // The message gives the horizon to six digits, so that much beyond it counts as the horizon.
        let latest = horizon.max(significant(horizon, 6));
        points.iter().try_for_each(|point| check(*point, latest))?;
        let [floor, ceiling] = market.dynamics().support();
        let states =
            points.iter().map(|&[t, y, held]| [t.min(horizon), y.clamp(floor, ceiling), held]);
        let values = match &self.source {
            Source::OptimalPolicy(greedy) if self.scenario.assets().is_none() => {
                let mean = |[t, y, _]: [f64; 3]| greedy.at(horizon - t, y).map(|own| own.mean());
                states.map(mean).collect()
            }
            Source::OptimalPolicy(greedy) => {
                optimal_portfolios(greedy, &states.collect::<Vec<_>>())
            }
            Source::LearnedPolicy(run) => {
                let (policy, states) = (run.portfolio_policy(), states.collect::<Vec<_>>());
                means_in_order_of_y(&states, market.asset_count(), |t, y, holdings| {
                    policy.portfolio(horizon - t, y, holdings)
                })
            }
            Source::Region(region) => {
                let dates = self.scenario.trading_problem()?;
                Some(states.map(|[t, y, held]| region.holding(dates.date_at(t), y, held)).collect())
            }
            Source::Value(w) => Some(states.map(|[t, y, _]| w.value(horizon - t, y)).collect()),
            Source::ValueWithCosts(w) => {
                Some(states.map(|[t, y, held]| w.at(t, y, held)).collect())
            }
        };
        let message = "the policy has no mean at one of these: the variance vanishes there, and a bound is missing. Use another y, or set both bounds.";
        let values = values.ok_or_else(|| Error::input("y", message))?;
        Ok(Answers { values, warning: self.beyond(points) })
    }

    /// A warning if any point's y lies beyond the solver's domain.
    fn beyond(&self, points: &[[f64; 3]]) -> Option<String> {
        /// A grid's end is moved this little off a state in which the stock has no risk.
        const HAIR: f64 = 1e-12;
        let [low, high] = self.domain;
        let is_beyond = |[_, y, _]: &[f64; 3]| !(low - HAIR..=high + HAIR).contains(y);
        (self.scenario.problem.market.has_factor() && points.iter().any(is_beyond)).then(|| {
            let [low, high] = self.domain.map(|end| legible(if end.abs() < HAIR { 0.0 } else { end }, 3));
            format!(
                "Some y lie beyond the solver's domain, {low} to {high}. There the answer is carried on from its edge, and is not to be relied on."
            )
        })
    }

    /// The y and the holding that the scenario starts with.
    pub fn start(&self) -> (f64, Option<f64>) {
        (self.scenario.problem.market.start, self.scenario.trading.map(|terms| terms.held))
    }

    /// The assets' names, if it gives a holding for each of several.
    pub fn assets(&self) -> Option<&[String]> {
        let is_value = matches!(self.source, Source::Value(_) | Source::ValueWithCosts(_));
        self.scenario.assets().filter(|_| !is_value)
    }
}

fn optimum(scenario: &Scenario, progress: Progress) -> Result<Solved> {
    let settings = Settings { cover: Some(scenario.view()), ..Settings::default() };
    scenario.problem.solve_watched(Equation::Hjb, settings, progress)
}

fn keeping_values(scenario: &Scenario) -> TradingSettings {
    TradingSettings { cover: Some(scenario.view()), keeps_values: true, ..Default::default() }
}

fn ends(nodes: &[f64]) -> [f64; 2] {
    [nodes[0], nodes[nodes.len() - 1]]
}

fn check([t, y, held]: [f64; 3], horizon: f64) -> Result<()> {
    let (field, message) = if !(0.0..=horizon).contains(&t) {
        let horizon = exact(significant(horizon, 6));
        ("t", format!("the time {} is outside the horizon. Use 0 to {horizon}.", exact(t)))
    } else if !y.is_finite() {
        ("y", format!("{y} is not allowed. Use a finite number."))
    } else if !(0.0..=1.0).contains(&held) {
        ("held", format!("{} cannot be held. Use a fraction of wealth from 0 to 1.", exact(held)))
    } else {
        return Ok(());
    };
    Err(Error::input(field, message))
}

/// The optimal mean holding of each asset at each of the `states`. `None` if the Hamiltonian has no maximiser
/// at one of them.
fn optimal_portfolios(Greedy { problem, value }: &Greedy, states: &[[f64; 3]]) -> Option<Vec<f64>> {
    let mut last: Option<Hamiltonian> = None;
    means_in_order_of_y(states, problem.market.asset_count(), |t, y, holdings| {
        let (tau, y) = (problem.investor.horizon - t, problem.market.where_risky(y));
        let mut hamiltonian = problem.hamiltonian(y);
        last.iter().for_each(|last| hamiltonian.resume(last));
        let slope = value.as_ref().map_or(0.0, |value| value.slope(tau, y));
        last.insert(hamiltonian).maximiser(slope, holdings)
    })
}

/// Each search for the best portfolio starts from the last one's, so neighbours are asked in turn.
fn means_in_order_of_y(
    states: &[[f64; 3]],
    assets: usize,
    mut holdings_at: impl FnMut(f64, f64, &mut Vec<Holding>) -> Option<()>,
) -> Option<Vec<f64>> {
    let mut order: Vec<_> = states.iter().map(|&[t, y, _]| (y, t)).zip(0..).collect();
    if assets > 1 {
        order.sort_unstable_by(|((one, _), _), ((other, _), _)| one.total_cmp(other));
    }
    let (mut means, mut holdings) = (vec![0.0; states.len() * assets], Vec::new());
    for ((y, t), point) in order {
        holdings.clear();
        holdings_at(t, y, &mut holdings)?;
        let row = &mut means[point * assets..][..assets];
        row.iter_mut().zip(&holdings).for_each(|(mean, holding)| *mean = holding.mean());
    }
    Some(means)
}
