//! How many years of data a learner needs: its exact regret as the data grow, seed by seed.

pub mod many_assets;
#[cfg(test)]
mod tests;
mod yardsticks;

pub use yardsticks::Yardsticks;

pub use crate::learn::Contender;

use super::parallel;
use super::regret::Scorer;
use super::training_loop::TrainingLoop;
use crate::error::Result;
use crate::numerics::vector::BLOCK;
use crate::progress::Progress;
use crate::scenario::{LARGEST_SEED, Scenario};
use crate::solve::{Equation, Settings, Solved};
use serde::{Deserialize, Serialize};

/// Regret is measured after each of these numbers of paths, as far as the budget goes.
const PATHS: [usize; 10] = [1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000];
/// The steps that one learner may simulate for one seed, which keeps the whole to a few seconds.
const BUDGET: usize = 8_000_000;
/// The optimum only guides the coarse grid on which policies are scored.
const SETTINGS: Settings = Settings { tolerance: 1e-5, cover: None };

/// One contender's regret on one seed, as its data grow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LearningCurve {
    pub learner: String,
    /// The length of all the paths seen, together.
    pub years: Vec<f64>,
    /// `None` where the policy has no finite value.
    pub regret_bp: Vec<Option<f64>>,
}

/// Equal weights do not explore, so on several assets all are scored at m = 0.
fn as_scored(scenario: &Scenario) -> Result<Scenario> {
    scenario.assets().map_or_else(|| Ok(scenario.clone()), |_| scenario.with("investor.m", 0))
}

fn with_later_seed(scenario: &Scenario, offset: u64) -> Scenario {
    let mut later = scenario.clone();
    later.training.seed = scenario.training.seed.wrapping_add(offset) & LARGEST_SEED;
    later
}

/// Each contender that applies, with the scenario that it trains on.
fn contenders(scenario: &Scenario) -> Vec<(Contender, Scenario)> {
    let entry = |entrant| match entrant {
        Contender::Learner(learner) => Some((entrant, contender(scenario, learner.name()).ok()?)),
        Contender::PlugIn if scenario.assets().is_some() => {
            Some((entrant, scenario.with("training.batch", 1).ok()?))
        }
        Contender::PlugIn | Contender::Myopic => None,
    };
    Contender::all().filter_map(entry).collect()
}

/// The scenario for this learner. One that only watches learns the same from any batch, so it takes
/// one path at a time.
pub fn contender(scenario: &Scenario, learner: &str) -> Result<Scenario> {
    let scenario = scenario.with("training.learner", learner)?;
    let training = &scenario.training;
    let agent = training.learner.start(&training.hyperparameters, &scenario.known());
    match agent.and_then(|agent| agent.watcher()) {
        Some(_) => scenario.with("training.batch", 1),
        None => Ok(scenario),
    }
}

/// Every contender's trial on each of the seeds that lie `offsets` after the scenario's own. On
/// several assets the plug-in is one.
pub fn trials(
    scenario: &Scenario,
    offsets: &[u64],
    progress: Progress,
) -> Result<Vec<LearningCurve>> {
    let scenario = &as_scored(scenario)?;
    let (contenders, scorer) = (contenders(scenario), Scorer::quick(&optimum(scenario)?));
    let mut trials = Vec::new();
    for (done, (contender, own)) in contenders.iter().enumerate() {
        let on_seed = |&offset: &u64| trial(*contender, &with_later_seed(own, offset), &scorer);
        trials.extend(parallel::map(offsets, on_seed).into_iter().collect::<Result<Vec<_>>>()?);
        progress((done + 1) as f64 / contenders.len() as f64)?;
    }
    Ok(trials)
}

fn optimum(scenario: &Scenario) -> Result<Solved> {
    scenario.problem.solve(Equation::Hjb, SETTINGS)
}

/// A learner that diverges keeps its last finite policy, as in a run.
fn trial(contender: Contender, scenario: &Scenario, scorer: &Scorer) -> Result<LearningCurve> {
    let mut training_loop = TrainingLoop::of(contender, scenario)?;
    let episodes = milestones(scenario, training_loop.packed);
    let mut sound = true;
    let regret_after = |&episodes: &u64| {
        sound = sound && training_loop.run_to(episodes).is_ok();
        scorer.regret(&*training_loop.learned()?.portfolio_policy(&scenario.known()))
    };
    let years_each = scenario.training.batch as f64 * scenario.problem.investor.horizon;
    Ok(LearningCurve {
        learner: contender.name().into(),
        years: episodes.iter().map(|&episodes| episodes as f64 * years_each).collect(),
        regret_bp: episodes.iter().map(regret_after).collect(),
    })
}

/// The years from which `regrets` stay below `level`, between the points on log scales.
pub fn overtakes(years: &[f64], regrets: &[f64], level: f64) -> Option<f64> {
    let at = regrets.len() - regrets.iter().rev().take_while(|&&regret| regret < level).count();
    let ahead = *years.get(at)?;
    let Some(before) = at.checked_sub(1).filter(|&before| regrets[before].is_finite()) else {
        return Some(ahead);
    };
    let share = (regrets[before] / level).ln() / (regrets[before] / regrets[at]).ln();
    Some(years[before] * (ahead / years[before]).powf(share))
}

/// The whole numbers of episodes nearest to [`PATHS`] that the budget allows.
fn milestones(scenario: &Scenario, packed: bool) -> Vec<u64> {
    let training = &scenario.training;
    let simulated_each =
        if packed { training.batch } else { training.batch.next_multiple_of(BLOCK) };
    let steps = training.steps * scenario.problem.market.asset_count();
    let most = (BUDGET / steps).max(BLOCK) / simulated_each;
    let nearest = PATHS.map(|paths| ((paths + training.batch / 2) / training.batch).max(1));
    let mut episodes: Vec<u64> =
        nearest.into_iter().filter(|&count| count <= most).map(|count| count as u64).collect();
    episodes.dedup();
    episodes
}
