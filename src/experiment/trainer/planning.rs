//! Learning with trading costs. A model-based learner estimates the market as it does without them, is
//! told the cost, and holds the no-trade region that is optimal in its own estimate.

use super::judge::{Judge, Occasion};
use crate::error::{Error, Result};
use crate::experiment::regret::cost;
use crate::experiment::trading::TradingReferee;
use crate::experiment::training_loop::watch_paths;
use crate::experiment::user_policy::Score;
use crate::learn::{Agent, Contender, Learned, MarketEstimate};
use crate::numerics::parabolic::{Boundary, Domain};
use crate::numerics::random::Seed;
use crate::policy::rebalancing::Rebalancing;
use crate::policy::{LocalMoments, NoTradeRegion, TabulatedRegion};
use crate::progress::{Progress, unwatched};
use crate::scenario::Scenario;
use crate::solve::trading::{FactorModel, TradingPolicy, TradingProblem, TradingSettings};
use std::sync::Arc;

/// The error in w that a result's plan aims for. What its region loses is of second order in that error.
const PLAN_TOLERANCE: f64 = 1e-4;

/// What the solver is given in place of the true market.
struct Belief {
    market: MarketEstimate,
    start: f64,
}

impl FactorModel for Belief {
    fn start(&self) -> f64 {
        self.start
    }

    fn moments(&self, y: f64) -> LocalMoments {
        self.market.at(y)
    }

    /// The learner plans for the states that it has seen. Beyond them the nearest edges hold.
    fn domain(&self, _: f64, _: Option<[f64; 2]>) -> Domain {
        let MarketEstimate { states, centre, spread, .. } = &self.market;
        let ends = [states[0], states[states.len() - 1]];
        Domain { ends, edges: [Boundary::Artificial; 2], centre: *centre, width: 2.0 * spread }
    }
}

/// The optimal region in `market`. Of the true market `problem` tells it only the factor's first value,
/// which the learner has seen.
fn plan(market: MarketEstimate, problem: &TradingProblem, occasion: Occasion) -> TabulatedRegion {
    // Edges bend sharply where they meet a bound, so they are kept halfway between the states too.
    let halved = market.states.windows(2).flat_map(|cell| [cell[0].midpoint(cell[1]), cell[1]]);
    let states: Vec<f64> = [market.states[0]].into_iter().chain(halved).collect();
    let start = problem.market.start().clamp(states[0], states[states.len() - 1]);
    let believed = TradingProblem { market: Arc::new(Belief { market, start }), ..problem.clone() };
    let tabulated = |edges: &dyn Fn(usize, f64) -> [f64; 2]| {
        TabulatedRegion::new(states.clone(), problem.horizon, problem.dates, edges)
    };
    let settings =
        TradingSettings { tolerance: PLAN_TOLERANCE, is_detailed: true, ..Default::default() };
    let refined = || {
        let best = believed.optimum(settings, &mut unwatched).ok()?;
        Some((best.value.w, best.region))
    };
    let planned = match occasion {
        Occasion::Checkpoint => believed.rough_optimum().or_else(refined),
        Occasion::Result => refined(),
    };
    match planned {
        Some((w, region)) => {
            TabulatedRegion { w: Some(w), ..tabulated(&|date, y| region.at(date, y)) }
        }
        // Until more data come it trades to Merton's fraction, and the run's note says so.
        None => tabulated(&|_, y| {
            let local = believed.market.moments(y);
            let fraction = local.excess / (problem.risk_aversion * local.variance);
            [fraction.clamp(problem.bounds[0], problem.bounds[1]); 2]
        }),
    }
}

fn on_dates(region: &TabulatedRegion, problem: &TradingProblem) -> NoTradeRegion {
    region.on_dates(problem.horizon, problem.dates, problem.bounds)
}

/// Plans for a trainer's learner, and values its regions on the optimum's grid.
pub struct TradingJudge {
    referee: TradingReferee,
}

impl TradingJudge {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        Ok(Self { referee: TradingReferee::new(scenario, Default::default(), &mut unwatched)? })
    }
}

impl Judge for TradingJudge {
    fn policy_of(&self, agent: &dyn Agent, occasion: Occasion) -> Option<Learned> {
        let Learned::Tabulated { mut basis } = occasion.ask(agent)? else { return None };
        basis.no_trade = Some(plan(agent.market()?, self.referee.problem(), occasion));
        Some(Learned::Tabulated { basis })
    }

    fn regret(&self, learned: &Learned, _: Occasion) -> Option<f64> {
        let (optimum, region) = (&self.referee.optimum, learned.no_trade()?);
        let w = optimum.grid.value_of(&on_dates(region, self.referee.problem()))?;
        Some(cost(optimum.value.w, w))
    }

    fn warning(&self) -> Option<String> {
        self.referee.warning.clone()
    }

    fn is_slow(&self) -> bool {
        true
    }
}

impl TradingReferee {
    /// Scores a contender that has watched the first `paths` paths of `stream`. One with a model of the
    /// market plans its region. Any other trades to its target at every date.
    pub fn score_contender(
        &self,
        contender: Contender,
        stream: Seed,
        paths: usize,
        progress: Progress,
    ) -> Result<Score> {
        let no_policy =
            || Error::computation(format!("These paths give {} no policy.", contender.name()));
        let agent = watch_paths(contender, &self.scenario, stream, paths).ok_or_else(no_policy)?;
        if let Some(market) = agent.market() {
            let region = on_dates(&plan(market, self.problem(), Occasion::Result), self.problem());
            return self.score(TradingPolicy::Region(&region), Default::default(), progress);
        }
        let policy = agent.learned().ok_or_else(no_policy)?.policy(&self.scenario.known());
        let target = |&[t, y]: &[f64; 2]| {
            policy
                .at(self.problem().horizon - t, y)
                .map(|holding| holding.mean())
                .ok_or_else(no_policy)
        };
        let targets = |points: &[[f64; 2]]| points.iter().map(target).collect();
        self.score(
            TradingPolicy::Target(&targets, Rebalancing::default()),
            Default::default(),
            progress,
        )
    }
}
