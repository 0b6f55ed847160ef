//! The policy at one time and state, and draws from it.

use super::{Run, Stream, Subject};
use crate::error::{Error, Result};
use crate::learn::Learned;
use crate::numerics::random::Generator;
use crate::policy::Holding;
use crate::solve::Problem;
use serde::Serialize;
use text::{exact, grouped, number::shown_within};

/// The limit on draws in one request, over all its points.
pub const MOST_DRAWS: usize = 10_000_000;

/// Each asset's holding at one point, and the solver's warning if it has one.
pub type HoldingsAndWarning = (Vec<Holding>, Option<String>);

/// The policy at one time and state.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Sample {
    /// In years.
    pub t: f64,
    /// The factor.
    pub y: f64,
    /// Of the fraction of wealth in the stock.
    pub mean: f64,
    /// Of that fraction.
    pub variance: f64,
    /// `None` for a holding that is not random.
    pub entropy: Option<f64>,
    /// Fractions drawn from the policy.
    pub draws: Vec<f64>,
    /// From a run of `general`: a 90% interval for the optimal policy's mean.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub band: Option<[f64; 2]>,
    /// With trading costs: the holdings that she leaves alone on the last date that is not after `t`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_trade: Option<[f64; 2]>,
    /// Says so if the solver missed its usual accuracy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<String>,
}

/// The policy for several assets at one time and state. Each list is in the order of `assets`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PortfolioSample {
    /// In years.
    pub t: f64,
    /// The factor.
    pub y: f64,
    /// Their names.
    pub assets: Vec<String>,
    /// Of the fraction of wealth in each.
    pub mean: Vec<f64>,
    /// Of each fraction. They are drawn independently.
    pub variance: Vec<f64>,
    /// The total entropy of the holdings that are random. `None` if none is.
    pub entropy: Option<f64>,
    /// Portfolios drawn from the policy. The budget limits their mean, and not each one.
    pub draws: Vec<Vec<f64>>,
    /// From a run: for each asset, a 90% interval for the optimal policy's mean.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub band: Option<Vec<[f64; 2]>>,
    /// Says so if the solver missed its usual accuracy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<String>,
}

/// A time and a value of the factor, and with trading costs perhaps the holding before the trade.
#[derive(Clone, Copy, Debug)]
pub struct SamplePoint {
    pub t: f64,
    pub y: f64,
    pub held: Option<f64>,
}

/// Each point's (t, y), for a scenario without trading costs.
pub fn without_held(points: &[SamplePoint]) -> Result<Vec<[f64; 2]>> {
    if points.iter().any(|point| point.held.is_some()) {
        let message = "a third number is the holding before a trade, which needs a scenario with trading. \
                       Give only T,Y, with one comma.";
        return Err(Error::input("at", message));
    }
    Ok(points.iter().map(|point| [point.t, point.y]).collect())
}

/// `count` draws at each (t, y) of `points`, for one stock.
pub fn sample(
    subject: &Subject,
    points: &[[f64; 2]],
    count: usize,
    seed: u64,
) -> Result<Vec<Sample>> {
    let points: Vec<_> = points.iter().map(|&[t, y]| SamplePoint { t, y, held: None }).collect();
    sample_with_held(subject, &points, count, seed)
}

pub fn sample_with_held(
    subject: &Subject,
    points: &[SamplePoint],
    count: usize,
    seed: u64,
) -> Result<Vec<Sample>> {
    if subject.scenario.trading.is_none() {
        return sample_without_costs(subject, &without_held(points)?, count, seed);
    }
    check_draws(count.saturating_mul(points.len()))?;
    super::trading::sample(subject, points, count)
}

/// The page's first screen calls this one, and so need not hold the solver for trading costs.
pub fn sample_without_costs(
    subject: &Subject,
    points: &[[f64; 2]],
    count: usize,
    seed: u64,
) -> Result<Vec<Sample>> {
    subject.scenario.needs_one_stock("sample_portfolios")?;
    check_draws(count.saturating_mul(points.len()))?;
    let at = |(index, (holdings, warning)): (usize, HoldingsAndWarning)| {
        let ([t, y], holding) = (points[index], holdings[0]);
        let mut random = generator(seed, index);
        Sample {
            t,
            y,
            mean: holding.mean(),
            variance: holding.variance(),
            entropy: holding.entropy(),
            draws: (0..count).map(|_| holding.sample(&mut random)).collect(),
            band: subject.run.as_ref().and_then(|run| band_at(run, t, y)),
            no_trade: None,
            warning,
        }
    };
    Ok(portfolios_at(subject, points)?.into_iter().enumerate().map(at).collect())
}

/// Draws `count` portfolios at each (t, y) of `points`, for any number of assets.
pub fn sample_portfolios(
    subject: &Subject,
    points: &[[f64; 2]],
    count: usize,
    seed: u64,
) -> Result<Vec<PortfolioSample>> {
    if subject.scenario.trading.is_some() {
        return Err(Error::input(
            "trading",
            "this function knows no holding before a trade. Use sample.",
        ));
    }
    let assets = subject.scenario.asset_names();
    check_draws(count.saturating_mul(points.len()).saturating_mul(assets.len()))?;
    let at = |(index, (holdings, warning)): (usize, HoldingsAndWarning)| {
        let ([t, y], mut random) = (points[index], generator(seed, index));
        PortfolioSample {
            t,
            y,
            assets: assets.clone(),
            mean: holdings.iter().map(Holding::mean).collect(),
            variance: holdings.iter().map(Holding::variance).collect(),
            entropy: holdings.iter().filter_map(Holding::entropy).reduce(|total, own| total + own),
            draws: (0..count)
                .map(|_| holdings.iter().map(|own| own.sample(&mut random)).collect())
                .collect(),
            band: subject.run.as_ref().and_then(|run| bands_at(run, t, y)),
            warning,
        }
    };
    Ok(portfolios_at(subject, points)?.into_iter().enumerate().map(at).collect())
}

/// The random numbers for one point of a request, which do not depend on the other points.
fn generator(seed: u64, point: usize) -> Generator {
    Stream::Sampling.of(seed).child(point as u64).generator()
}

fn check_draws(draws: usize) -> Result<()> {
    if draws <= MOST_DRAWS {
        return Ok(());
    }
    let most = grouped(MOST_DRAWS as u64);
    Err(Error::input("count", format!("that is more than {most} draws in all. Ask for fewer.")))
}

/// For each asset, the run's 90% interval for the optimal mean holding, if its learner gives one.
pub fn bands_at(run: &Run, t: f64, y: f64) -> Option<Vec<[f64; 2]>> {
    let Learned::Portfolio { portfolio } = &run.learned else {
        return Some(vec![band_at(run, t, y)?]);
    };
    let Problem { investor, constraints, .. } = &run.scenario.problem;
    portfolio.band_at(investor, constraints.clone(), investor.horizon - t, y)
}

/// The run's 90% interval for the optimal mean holding of its one stock, if its learner gives one.
pub fn band_at(run: &Run, t: f64, y: f64) -> Option<[f64; 2]> {
    let Learned::Tabulated { basis } = &run.learned else { return None };
    let Problem { investor, constraints, .. } = &run.scenario.problem;
    basis.band_at(investor, constraints.bounds(0), investor.horizon - t, y)
}

/// The holding of one stock at one time and state, and the solver's warning if it has one.
pub fn holding_at(subject: &Subject, t: f64, y: f64) -> Result<(Holding, Option<String>)> {
    portfolio_at(subject, t, y).map(|(holdings, warning)| (holdings[0], warning))
}

/// Each asset's holding at one time and state.
pub fn portfolio_at(subject: &Subject, t: f64, y: f64) -> Result<HoldingsAndWarning> {
    Ok(portfolios_at(subject, &[[t, y]])?.swap_remove(0))
}

/// Each asset's holding at each (t, y). A scenario's optimum is solved once for all of them.
pub fn portfolios_at(subject: &Subject, points: &[[f64; 2]]) -> Result<Vec<HoldingsAndWarning>> {
    let problem = &subject.scenario.problem;
    let points: Vec<_> =
        points.iter().map(|&[t, y]| time_to_go_and_state(problem, t, y)).collect::<Result<_>>()?;
    let found = if let Some(run) = &subject.run {
        let policy = run.portfolio_policy();
        let at = |&[tau, y]: &[f64; 2]| {
            let mut holdings = Vec::new();
            (policy.portfolio(tau, y, &mut holdings).map(|()| holdings), None)
        };
        points.iter().map(at).collect()
    } else {
        for &[_, y] in &points {
            if problem.investor.temperature > 0.0 && problem.unbounded_riskless_assets(y) > 0 {
                return Err(no_density(y));
            }
        }
        problem.optimal_holdings(&points)?
    };
    let or_error = |((holdings, warning), [_, y]): ((Option<_>, _), [f64; 2])| {
        Ok((holdings.ok_or_else(|| no_density(y))?, warning))
    };
    found.into_iter().zip(points).map(or_error).collect()
}

/// Checks a point (t, y), and turns it into the solver's (τ, y).
pub(super) fn time_to_go_and_state(problem: &Problem, t: f64, y: f64) -> Result<[f64; 2]> {
    let (market, horizon) = (&problem.market, problem.investor.horizon);
    if !(0.0..=horizon).contains(&t) {
        let (t, [_, last]) = (exact(t), shown_within([0.0, horizon]));
        let message = format!("the time {t} is outside the horizon. Use 0 to {last}.");
        return Err(Error::input("at", message));
    }
    // A market without a factor has the same policy at every y.
    let [floor, ceiling] = market.dynamics().support();
    let y = if floor == ceiling && y.is_finite() { floor } else { y };
    market.check_state("at", y)?;
    Ok([horizon - t, y])
}

fn no_density(y: f64) -> Error {
    let message = format!(
        "the policy has no density at y = {}: the stock's variance is zero there, so with an \
         infinite bound nothing limits exploring. Use a y further from there, or set both bounds.",
        exact(y)
    );
    Error::input("at", message)
}
