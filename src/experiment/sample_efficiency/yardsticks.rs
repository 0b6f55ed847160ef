//! What a learner's regret is held against, all on the investor's own objective.

use crate::error::Result;
use crate::experiment::cramer_rao;
use crate::experiment::regret::Scorer;
use crate::experiment::training_loop::TrainingLoop;
use crate::learn::{Cash, ConstantMix};
use crate::numerics::root::rising_root;
use crate::policy::{Functional, Holding, Policy};
use crate::scenario::Scenario;
use crate::solve::{Equation, Grid, Solved};

/// The mix's location and its curvature are each improved this many times.
const ROUNDS: usize = 2;
/// The step of the difference in the mix's location, and the first stride of the search for it.
const NUDGE: f64 = 1e-3;
const STRIDE: f64 = 0.05;
/// The search ends where regret changes by less than this many basis points a unit of location.
const LEVEL: f64 = 1e-4;
/// Regret is quadratic in an error of the Sharpe ratio that is this small.
const SMALL_ERROR: f64 = 0.01;

/// Regrets in basis points; `None` where there is no finite one.
#[derive(Clone, Copy, Debug)]
pub struct Yardsticks {
    /// The Cramér-Rao limit after one year of data. It falls as 1/years.
    pub limit: Option<f64>,
    /// The regret of the scenario's learner before any data.
    pub untrained: Option<f64>,
    pub mix: Option<Mix>,
}

/// The best policy that ignores the time and the factor. It explores like the rest, as a holding
/// that is not random has an entropy of −∞. On several assets it is equal weights instead, and
/// `mean` is their sum.
#[derive(Clone, Copy, Debug)]
pub struct Mix {
    pub mean: f64,
    pub regret: f64,
}

impl Yardsticks {
    pub fn of(scenario: &Scenario) -> Result<Self> {
        let scenario = &super::as_scored(scenario)?;
        let untrained = TrainingLoop::new(scenario)?.learned();
        let optimum = super::optimum(scenario)?;
        let scorer = Scorer::quick(&optimum);
        let untrained = untrained
            .and_then(|learned| scorer.regret(&*learned.portfolio_policy(&scenario.known())));
        if scenario.assets().is_some() {
            let equal = ConstantMix::equal(&scenario.problem.constraints, Cash::IsLeftOut);
            let mean = equal.0.iter().map(Holding::mean).sum();
            let mix = scorer.regret(&equal).map(|regret| Mix { mean, regret });
            return Ok(Self { limit: None, untrained, mix });
        }
        let horizon = scenario.problem.investor.horizon;
        let limit =
            cramer_rao::regret_after_one_path(&scenario.problem).map(|regret| regret * horizon);
        Ok(Self {
            limit: limit.or_else(|| limit_of_the_sharpe_ratio(&optimum, &scorer)),
            untrained,
            mix: best_mix(&optimum, &scorer),
        })
    }
}

/// The Cramér-Rao limit for a market whose premium has no single parameter. Even if only the level of
/// its Sharpe ratio were unknown, a year would measure that with a standard error of 1.
fn limit_of_the_sharpe_ratio(optimum: &Solved, scorer: &Scorer) -> Option<f64> {
    let problem = &optimum.grid.problem;
    let regret_if_off_by = |error: f64| {
        scorer.regret(&|tau, y| {
            let mut local = problem.local(y);
            local.excess += error * local.variance.sqrt();
            local.best_holding(&problem.investor, problem.bounds(), optimum.surface.slope(tau, y))
        })
    };
    let [above, exact, below] = [SMALL_ERROR, 0.0, -SMALL_ERROR].map(regret_if_off_by);
    Some((above?.midpoint(below?) - exact?) / SMALL_ERROR.powi(2))
}

fn best_mix(optimum: &Solved, scorer: &Scorer) -> Option<Mix> {
    let (problem, investor) = (&optimum.grid.problem, &optimum.grid.problem.investor);
    let regret_of = |holding: Option<Holding>| scorer.regret(&|_, _| holding);
    let mix = |location: f64, curvature: f64| {
        investor.respond(location * curvature, curvature, problem.bounds())
    };
    let start = optimum.greedy().at(investor.horizon, problem.market.start);
    let mut location = start.map_or(0.0, |holding| holding.mean());
    let mut curvature = investor.risk_aversion * typical_variance(&optimum.grid);
    for _ in 0..ROUNDS {
        curvature =
            price_of_variance(&optimum.grid, mix(location, curvature)?).unwrap_or(curvature);
        let rise = |location: f64| {
            let [below, above] = [-NUDGE, NUDGE].map(|by| regret_of(mix(location + by, curvature)));
            // A mix with no finite value is too far from cash.
            let slope = above.zip(below).map_or(location, |(a, b)| (a - b) / (2.0 * NUDGE));
            if slope.abs() < LEVEL { 0.0 } else { slope }
        };
        location = rising_root(rise, location, STRIDE)?;
    }
    let best = mix(location, curvature);
    Some(Mix { mean: best?.mean(), regret: regret_of(best)? })
}

/// The stock's variance at the middle node. At the start it may be 0.
fn typical_variance(grid: &Grid) -> f64 {
    grid.locals[grid.locals.len() / 2].variance
}

/// The average of q = ησ² along the paths: a holding's own variance costs ½q a year.
fn price_of_variance(grid: &Grid, holding: Holding) -> Option<f64> {
    let policy_value = |functional| {
        grid.solve(Equation::PolicyEvaluation(&|_, _| Some(holding), functional))
            .map(|found| grid.at_start(&found))
    };
    let cost = policy_value(Functional::UtilityOfMean)? - policy_value(Functional::Utility)?;
    let price = 2.0 * cost / (holding.variance() * grid.problem.investor.horizon);
    (price.is_finite() && price > 0.0).then_some(price)
}
