//! The regrets of equal weights and of the baselines, on any scenario.

use super::episodes;
use crate::error::{Error, Result};
use crate::experiment::regret::Scorer;
use crate::experiment::trading::TradingReferee;
use crate::experiment::training_loop::learn_from_paths;
use crate::experiment::{Stream, parallel};
use crate::learn::{Cash, ConstantMix, Contender, Learner};
use crate::policy::PortfolioPolicy;
use crate::policy::rebalancing::Rebalancing;
use crate::progress::{Progress, unwatched};
use crate::scenario::Scenario;
use crate::solve::trading::{TradingPolicy, TradingSettings};
use serde::Serialize;
use text::{quoted, suggestion};

/// The contenders that learn by watching, and so can be shown a learner's own paths.
pub const BASELINES: [Contender; 3] =
    [Contender::Learner(Learner::General), Contender::PlugIn, Contender::Myopic];

/// Baselines to run on the paths of one seed.
pub struct BaselineRequest {
    pub scenario: Scenario,
    pub seed: u64,
    /// Each a baseline's name, and a budget of years.
    pub trials: Vec<(String, u64)>,
}

/// In basis points.
#[derive(Debug, Serialize)]
pub struct BaselineRegrets {
    /// Of equal weights in each asset and in cash, which learn nothing.
    pub equal: f64,
    /// Of each trial, or why it has none.
    pub regrets: Vec<std::result::Result<f64, String>>,
}

/// On all cores. A scenario that several requests share is solved once.
pub fn baselines(requests: &[BaselineRequest], progress: Progress) -> Result<Vec<BaselineRegrets>> {
    let mut scenarios: Vec<&Scenario> = Vec::new();
    let mut trials = Vec::new();
    let mut places = Vec::new();
    for request in requests {
        let known = scenarios.iter().position(|&known| *known == request.scenario);
        let place = known.unwrap_or(scenarios.len());
        scenarios.extend(known.is_none().then_some(&request.scenario));
        places.push(place);
        for (name, years) in &request.trials {
            trials.push((place, named(name)?, request.seed, *years));
        }
    }

    let solve =
        |scenario: &&Scenario, progress: Progress| progress(0.0).and_then(|()| Judge::of(scenario));
    let judges = parallel::watched(&scenarios, solve, &mut |_| progress(0.0));
    let judges = judges.into_iter().collect::<Result<Vec<_>>>()?;
    let run = |&(place, baseline, seed, years): &(usize, _, _, _), progress: Progress| {
        progress(0.0).map(|()| judges[place].trial(baseline, seed, years))
    };
    let regrets =
        parallel::watched(&trials, run, progress).into_iter().collect::<Result<Vec<_>>>()?;

    let mut regrets = regrets.into_iter().map(|regret| regret.map_err(|error| error.to_string()));
    let answer = |(request, place): (&BaselineRequest, usize)| BaselineRegrets {
        equal: judges[place].equal,
        regrets: regrets.by_ref().take(request.trials.len()).collect(),
    };
    Ok(requests.iter().zip(places).map(answer).collect())
}

fn named(name: &str) -> Result<Contender> {
    BASELINES.into_iter().find(|baseline| baseline.name() == name).ok_or_else(|| {
        let remedy = suggestion(name, &BASELINES.map(Contender::name));
        Error::input("baselines", format!("there is no baseline {}. {remedy}", quoted(name)))
    })
}

/// Scores policies on one scenario at m = 0, where holdings that are not random are measured.
struct Judge {
    scenario: Scenario,
    referee: Referee,
    /// The regret of equal weights.
    equal: f64,
}

enum Referee {
    Frictionless(Box<Scorer>),
    WithCosts(Box<TradingReferee>),
}

impl Judge {
    fn of(given: &Scenario) -> Result<Self> {
        let mut scenario = given.clone();
        scenario.problem.investor.temperature = 0.0;
        let referee = match scenario.trading {
            None => Referee::Frictionless(Scorer::of(&scenario.problem)?.into()),
            Some(_) => Referee::WithCosts(
                TradingReferee::new(&scenario, TradingSettings::default(), &mut unwatched)?.into(),
            ),
        };
        let mix = ConstantMix::equal(&scenario.problem.constraints, Cash::IsAnAsset);
        Ok(Self { equal: referee.regret(&mix)?, scenario, referee })
    }

    fn trial(&self, baseline: Contender, seed: u64, years: u64) -> Result<f64> {
        let (scenario, stream) = (&self.scenario, Stream::Evaluation.of(seed));
        let paths = episodes(scenario, years);
        if let Referee::WithCosts(referee) = &self.referee {
            return Ok(referee.score_contender(baseline, stream, paths, &mut unwatched)?.regret_bp);
        }
        let learned = learn_from_paths(baseline, scenario, stream, paths);
        let learned = learned.ok_or_else(|| {
            Error::computation(
                "These paths do not determine the baseline's policy. Try more years.",
            )
        })?;
        self.referee.regret(&*learned.portfolio_policy(&scenario.known()))
    }
}

impl Referee {
    /// With costs, the policy is a target, to which she trades at every date.
    fn regret(&self, policy: &dyn PortfolioPolicy) -> Result<f64> {
        match self {
            Self::Frictionless(scorer) => scorer.regret(policy).ok_or_else(no_value),
            Self::WithCosts(referee) => target_regret(referee, policy, TradingSettings::default()),
        }
    }
}

pub(super) fn target_regret(
    referee: &TradingReferee,
    policy: &dyn PortfolioPolicy,
    settings: TradingSettings,
) -> Result<f64> {
    let target = |&[t, y]: &[f64; 2]| {
        let mut holdings = Vec::new();
        policy.portfolio(referee.problem().horizon - t, y, &mut holdings).ok_or_else(no_value)?;
        Ok(holdings[0].mean())
    };
    let targets = |points: &[[f64; 2]]| -> Result<Vec<f64>> { points.iter().map(target).collect() };
    let policy = TradingPolicy::Target(&targets, Rebalancing::default());
    Ok(referee.score(policy, settings, &mut unwatched)?.regret_bp)
}

fn no_value() -> Error {
    Error::computation("A baseline has no finite value on this market. Try narrower bounds.")
}
