//! The strategies. Each is a function from what was known at a refit to a rule until the next.
//! It is handed nothing else and keeps nothing, so it cannot see the future.

use super::config::BacktestConfig;
use super::evidence::Evidence;
use super::{learners, yours};
use crate::empirical::calibration::{Forecast, Sample};
use crate::empirical::fit::fitted_scenario;
use crate::empirical::{LEAST_VOLATILITY, Past, Stamp};
use crate::learn::{self, Cash, ConstantMix, Contender, Learner, equal_weights};
use crate::numerics::matrix::Matrix;
use crate::numerics::quadratic_programme::{ActiveSet, Constraints};
use crate::policy::{Holding, Investor, PortfolioPolicy};
use crate::solve::{Equation, Greedy, Grid};

/// The reader's own strategy.
pub const YOURS: &str = "yours";
pub const REPAIRED: &str = Contender::Learner(Learner::Repaired).name();
/// The customary 60/40.
const FIXED_MIX: f64 = 0.6;
/// 64 nodes and 16 steps give the holding far more closely than any history does.
const GRID_LEVEL: usize = 1;

/// What was known at one refit.
pub struct KnownAtRefit<'a> {
    pub config: &'a BacktestConfig,
    pub past: Past<'a>,
    pub evidence: &'a Evidence,
    /// The holdings that the reader's own function gave at this refit.
    pub answer: Option<&'a [f64]>,
    pub forecast: Forecast,
    sample: Sample,
}

/// What is known as a step begins.
#[derive(Clone, Copy)]
pub struct Now {
    pub date: Stamp,
    /// The time to go.
    pub tau: f64,
    /// The factor as the data give it, before any logarithm is taken.
    pub factor: f64,
    /// The y of the reader's formula.
    pub formula_state: f64,
}

/// A rule appends each asset's target holding to the list that it is given.
pub type Rule<'a> = Box<dyn FnMut(Now, &mut Vec<f64>) + 'a>;
/// `None` if the past does not determine a rule.
type Refit = for<'a> fn(&'a KnownAtRefit) -> Option<Rule<'a>>;

#[derive(Clone, Copy)]
pub struct Strategy {
    pub name: &'static str,
    pub refit: Refit,
}

/// The usual benchmark, which a strategy follows while it has no rule of its own.
pub fn usual(is_portfolio: bool) -> Strategy {
    match is_portfolio {
        true => Strategy { name: "equal", refit: equal },
        false => Strategy { name: "constant", refit: constant },
    }
}

pub fn all(is_portfolio: bool, investor: &Investor, has_yours: bool) -> Vec<Strategy> {
    let has_forms = investor.power() != 0.0 && investor.temperature > 0.0;
    let Strategy { name, refit } = usual(is_portfolio);
    let offered: [(bool, &str, Refit); 10] = [
        (!is_portfolio, "all-in", |_| always(vec![1.0])),
        (true, name, refit),
        (!is_portfolio, "volatility-managed", volatility_managed),
        (!is_portfolio, "fitted", fitted),
        (is_portfolio, Contender::PlugIn.name(), plug_in),
        (is_portfolio, "min-variance", min_variance),
        (true, Contender::Learner(Learner::General).name(), learners::general),
        (!is_portfolio && has_forms, REPAIRED, learners::repaired),
        (!is_portfolio, "fixed-mix", |_| always(vec![FIXED_MIX])),
        (has_yours, YOURS, yours::rule),
    ];
    offered
        .into_iter()
        .filter(|each| each.0)
        .map(|(_, name, refit)| Strategy { name, refit })
        .collect()
}

impl<'a> KnownAtRefit<'a> {
    pub fn new(
        config: &'a BacktestConfig,
        past: Past<'a>,
        evidence: &'a Evidence,
        answer: Option<&'a [f64]>,
    ) -> Self {
        let sample = evidence.digest.sample(evidence.pace());
        let mut known =
            Self { config, past, evidence, answer, forecast: Forecast::constant(0.0), sample };
        let constant = Forecast::constant(known.covariance(0, 0).sqrt());
        known.forecast = Forecast::new(&known.sample).unwrap_or(constant);
        known
    }

    /// The sample mean of an asset's simple return above cash, a year.
    fn mean(&self, asset: usize) -> f64 {
        self.evidence.moments.means[asset] * self.evidence.moments.count / self.past.years()
    }

    /// The sample covariance of two assets' returns, a year.
    fn covariance(&self, i: usize, j: usize) -> f64 {
        let moments = &self.evidence.moments;
        moments.covariance(i, j) * moments.count / self.past.years()
    }

    /// The first asset that has not moved, or is a mix of those before it.
    pub fn degenerate_asset(&self) -> Option<usize> {
        let is_still = |&asset: &usize| self.covariance(asset, asset).sqrt() < LEAST_VOLATILITY;
        let still = (0..self.config.constraints.size()).find(is_still);
        still.or_else(|| self.evidence.moments.first_dependent())
    }

    /// η times the covariance, if that has an inverse.
    fn curvature(&self) -> Option<Matrix> {
        let aversion = self.config.investor().risk_aversion;
        let entry = |i, j| aversion * self.covariance(i, j);
        self.degenerate_asset()
            .is_none()
            .then(|| Matrix::from_fn(self.config.constraints.size(), entry))
    }
}

pub fn always<'a>(holdings: Vec<f64>) -> Option<Rule<'a>> {
    Some(Box::new(move |_, targets| targets.extend(&holdings)))
}

/// The rule that holds a policy's mean, where y is `state` of the factor.
pub fn mean_of<'a>(policy: impl PortfolioPolicy + 'a, state: impl Fn(f64) -> f64 + 'a) -> Rule<'a> {
    let mut holdings = Vec::new();
    Box::new(move |now, targets| {
        holdings.clear();
        match policy.portfolio(now.tau, state(now.factor), &mut holdings) {
            Some(()) => targets.extend(holdings.iter().map(Holding::mean)),
            None => targets.push(f64::NAN),
        }
    })
}

/// Merton's fraction for the past's mean and variance. It is constant only between refits.
fn constant<'a>(known: &'a KnownAtRefit) -> Option<Rule<'a>> {
    always(vec![known.mean(0) / known.curvature()?[0][0]])
}

fn volatility_managed<'a>(known: &'a KnownAtRefit) -> Option<Rule<'a>> {
    known.curvature()?;
    let (excess, aversion) = (known.mean(0), known.config.investor().risk_aversion);
    Some(Box::new(move |now, targets| {
        targets.push(excess / (aversion * known.forecast.volatility(now.factor).powi(2)));
    }))
}

/// The optimal policy of the market that `fit` gives on the past.
fn fitted<'a>(known: &'a KnownAtRefit) -> Option<Rule<'a>> {
    known.curvature()?;
    let (config, past, seen) = (known.config, known.past, known.evidence.seen);
    let (fitted, rate) = known.evidence.fitted(config.model, past, &known.sample)?;
    let scenario = fitted_scenario(config.model, &fitted, rate, seen, &config.given).ok()?;
    let problem = scenario.problem.with_investor(config.investor());
    let seen = seen[0].is_finite().then(|| seen.map(|factor| fitted.scale.of(factor)));
    let value = Grid::new(&problem, GRID_LEVEL, seen, None).solve(Equation::Hjb)?;
    Some(mean_of(Greedy { problem, value: Some(value) }, move |factor| fitted.scale.of(factor)))
}

/// Markowitz's portfolio for the sample means and covariance.
fn plug_in<'a>(known: &'a KnownAtRefit) -> Option<Rule<'a>> {
    let (constraints, moments) = (&known.config.constraints, &known.evidence.moments);
    known.degenerate_asset().is_none().then_some(())?;
    let tables = learn::plug_in(moments, constraints.size(), moments.count / known.past.years())?;
    let policy = tables.policy(known.config.investor().at_temperature(0.0), constraints.clone());
    always(ConstantMix::of(&policy)?.0.iter().map(Holding::mean).collect())
}

fn equal<'a>(known: &'a KnownAtRefit) -> Option<Rule<'a>> {
    always(equal_weights(&known.config.constraints, Cash::IsLeftOut))
}

/// The least sample variance, among holdings that add up to what `equal`'s do.
fn min_variance<'a>(known: &'a KnownAtRefit) -> Option<Rule<'a>> {
    let given = &*known.config.constraints;
    let start = given.project(&equal_weights(given, Cash::IsLeftOut));
    let constraints = Constraints { budget: start.iter().sum(), ..given.clone() };
    let mut best = ActiveSet::fully_invested(start);
    best.maximise(&vec![0.0; given.size()], &known.curvature()?, &constraints)?;
    always(best.point)
}
