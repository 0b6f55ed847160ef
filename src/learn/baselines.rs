//! The simple rules that learners are held against: equal weights, the plug-in and the myopic rule.

use super::{Agent, Known, Learned, Observed};
use crate::numerics::moments::Moments;
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::{Holding, PortfolioPolicy, TabulatedPolicy, TabulatedPortfolio};

/// The myopic rule's ridge penalty, in years of data. It amounts to a prior deviation of 1/√10 on
/// the level and on the slope of each Sharpe ratio.
const RIDGE_YEARS: f64 = 10.0;
/// Its line is tabulated this many standard deviations each side of the factor's mean.
const LINE_REACH: f64 = 1e3;

/// The same holdings at every time and state.
pub struct ConstantMix(pub Vec<Holding>);

/// Whether equal weights give cash a share. The benchmark's do, and the backtest's do not.
#[derive(Clone, Copy)]
pub enum Cash {
    IsAnAsset,
    IsLeftOut,
}

/// Equal shares of the budget, or of 1 without a budget. They may lie outside the bounds.
pub fn equal_weights(constraints: &Constraints, cash: Cash) -> Vec<f64> {
    let total = if constraints.budget.is_finite() { constraints.budget } else { 1.0 };
    let shares = constraints.size() + usize::from(matches!(cash, Cash::IsAnAsset));
    vec![total / shares as f64; constraints.size()]
}

impl ConstantMix {
    /// The allowed holdings that are nearest to [`equal_weights`].
    pub fn equal(constraints: &Constraints, cash: Cash) -> Self {
        let nearest = constraints.project(&equal_weights(constraints, cash));
        Self(nearest.into_iter().map(Holding::Fixed).collect())
    }

    /// The holdings of a policy that depends on neither the time nor the state.
    pub fn of(policy: &dyn PortfolioPolicy) -> Option<Self> {
        let mut holdings = Vec::new();
        policy.portfolio(0.0, 0.0, &mut holdings)?;
        Some(Self(holdings))
    }
}

impl PortfolioPolicy for ConstantMix {
    fn portfolio(&self, _: f64, _: f64, holdings: &mut Vec<Holding>) -> Option<()> {
        holdings.extend(&self.0);
        Some(())
    }

    fn has_singular_entropy(&self) -> bool {
        false
    }
}

/// The plug-in rule takes sample means and covariances for the truth, and so holds Markowitz's portfolio.
///
/// The first `assets` series of `moments` are simple returns above cash. `None` if their covariance
/// has no inverse.
pub fn plug_in(moments: &Moments, assets: usize, steps_a_year: f64) -> Option<TabulatedPortfolio> {
    if moments.first_dependent().is_some_and(|series| series < assets) {
        return None;
    }
    let table = |asset: usize| TabulatedPolicy {
        excess: vec![moments.means[asset] * steps_a_year],
        variance: vec![moments.covariance(asset, asset) * steps_a_year],
        ..TabulatedPolicy::neutral()
    };
    let correlations = |i| (0..assets).map(|j| moments.correlation(i, j)).collect();
    Some(TabulatedPortfolio {
        assets: (0..assets).map(table).collect(),
        correlation: (0..assets).map(correlations).collect(),
    })
}

/// The myopic rule replaces the plug-in's means by a ridge regression of each return on the
/// standardised factor, which is the last series of `moments`. It holds the one-step optimum, with no hedge.
pub fn myopic(moments: &Moments, assets: usize, steps_a_year: f64) -> Option<TabulatedPortfolio> {
    let mut portfolio = plug_in(moments, assets, steps_a_year)?;
    let years = moments.count / steps_a_year;
    let kept = years / (years + RIDGE_YEARS);
    let (centre, deviation) = (moments.means[assets], moments.covariance(assets, assets).sqrt());
    let ends: &[f64] = if deviation > 0.0 { &[-LINE_REACH, LINE_REACH] } else { &[0.0] };
    for (asset, table) in portfolio.assets.iter_mut().enumerate() {
        let (level, variance) = (table.excess[0], table.variance[0]);
        let slope = moments.correlation(asset, assets) * (variance * steps_a_year).sqrt();
        table.states = ends.iter().map(|end| centre + end * deviation).collect();
        table.excess = ends.iter().map(|end| kept * (level + end * slope)).collect();
        table.variance = vec![variance; ends.len()];
        table.hedging = vec![vec![0.0; ends.len()]];
        table.w = table.hedging.clone();
    }
    Some(portfolio)
}

/// [`plug_in`] or [`myopic`].
type MomentRule = fn(&Moments, usize, f64) -> Option<TabulatedPortfolio>;

/// Watches paths, and applies a rule to the sample moments of their returns and of the factor.
#[derive(Clone)]
pub(super) struct MomentWatcher {
    known: Known,
    moments: Moments,
    rule: MomentRule,
}

impl MomentWatcher {
    pub fn new(known: &Known, rule: MomentRule) -> Self {
        Self { known: known.clone(), moments: Moments::new(known.assets() + 1), rule }
    }
}

impl Agent for MomentWatcher {
    fn observe(&mut self, Observed { paths, state, growth, cash }: Observed) {
        let (steps, mut values) = (self.known.steps, Vec::new());
        let usual_cash = (self.known.rate * self.known.step_length()).exp();
        for step in 0..steps {
            for path in 0..paths {
                let cash = cash.map_or(usual_cash, |cash| f64::from(cash[step].0[path]).exp());
                let logs = growth.chunks(steps).map(|asset| f64::from(asset[step].0[path]));
                values.clear();
                values.extend(logs.map(|log| cash * log.exp_m1()));
                values.push(state[step].0[path].into());
                self.moments.add(&mut values);
            }
        }
    }

    fn learned(&self) -> Option<Learned> {
        let (assets, steps_a_year) = (self.known.assets(), self.known.step_length().recip());
        let portfolio = (self.rule)(&self.moments, assets, steps_a_year)?;
        Some(Learned::from_tables(portfolio, self.known.is_multi_asset))
    }

    fn watcher(&self) -> Option<Box<dyn Agent>> {
        Some(Box::new(self.clone()))
    }
}
