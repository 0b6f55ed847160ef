//! Training in slices, with the policy scored at checkpoints.

mod judge;
mod planning;
#[cfg(test)]
mod tests;

use super::diagnosis;
use super::run::{Curves, Run, Status};
use super::training_loop::TrainingLoop;
use crate::error::Result;
use crate::learn::{Diverged, Learned};
use crate::numerics::vector::BLOCK;
use crate::scenario::Scenario;
use judge::{Frictionless, Judge, Occasion};
use planning::TradingJudge;

/// A slice simulates about this many steps, so that a pause is heard within a few hundredths of a second.
const SLICE: usize = 2_000_000;
/// Each checkpoint is this much later than the one before, whatever the length of the run.
const CHECKPOINT_RATIO: f64 = 1.2;
/// The same with trading costs, where each checkpoint plans a no-trade region.
const SLOW_CHECKPOINT_RATIO: f64 = 2.0;

pub struct Trainer {
    scenario: Scenario,
    training_loop: TrainingLoop,
    judge: Box<dyn Judge>,
    curves: Curves,
    /// The policy at the last checkpoint.
    learned: Learned,
    next_checkpoint: u64,
    /// The untrained policy's regret on the full grid.
    at_first: Option<f64>,
    diverged: Option<Diverged>,
}

impl Trainer {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        let training_loop = TrainingLoop::new(scenario)?;
        let judge: Box<dyn Judge> = match scenario.trading {
            Some(_) => Box::new(TradingJudge::new(scenario)?),
            None => Box::new(Frictionless::new(scenario)?),
        };
        Ok(Self::around(training_loop, judge, scenario))
    }

    /// See [`TrainingLoop::for_paper_learners`]. They have no trading costs.
    pub fn for_paper_learners(scenario: &Scenario) -> Result<Self> {
        let training_loop = TrainingLoop::for_paper_learners(scenario)?;
        Ok(Self::around(training_loop, Box::new(Frictionless::new(scenario)?), scenario))
    }

    fn around(training_loop: TrainingLoop, judge: Box<dyn Judge>, scenario: &Scenario) -> Self {
        let mut trainer = Self {
            scenario: scenario.clone(),
            training_loop,
            judge,
            curves: Curves::default(),
            learned: Learned::untrained(),
            next_checkpoint: 0,
            at_first: None,
            diverged: None,
        };
        trainer.checkpoint();
        trainer.at_first = trainer.judge.regret(&trainer.learned, Occasion::Result);
        trainer
    }

    /// Trains up to `episodes` more, for one slice at most. Returns whether the run has ended.
    pub fn advance(&mut self, episodes: u64) -> bool {
        let target = self.episodes().saturating_add(episodes).min(self.scenario.training.episodes);
        let assets = self.scenario.problem.market.asset_count();
        // An update costs about as much as a few steps of a block.
        for _ in 0..SLICE.div_ceil(BLOCK * assets * (self.scenario.training.steps + 8)) {
            if self.episodes() >= target || self.diverged.is_some() {
                break;
            }
            self.diverged = self.training_loop.run_towards(target.min(self.next_checkpoint)).err();
            if self.episodes() == self.next_checkpoint {
                self.checkpoint();
                // A plan takes as long as a whole slice.
                if self.judge.is_slow() {
                    break;
                }
            }
        }
        self.status() != Status::Stopped
    }

    /// Lets the run go on to this many episodes, exactly as if it had been asked for them at first.
    pub fn extend(&mut self, episodes: u64) -> Result<()> {
        self.scenario = self.scenario.with("training.episodes", episodes.max(self.episodes()))?;
        Ok(())
    }

    pub fn episodes(&self) -> u64 {
        self.training_loop.episodes
    }

    /// The regret at the last checkpoint, on the quick grid.
    pub fn last_regret(&self) -> Option<f64> {
        *self.curves.regret_bp.last()?
    }

    /// The share of the run that is done.
    pub fn progress(&self) -> f64 {
        let training = &self.scenario.training;
        let done = self.episodes() as f64 + self.training_loop.paths as f64 / training.batch as f64;
        (done / training.episodes as f64).min(1.0)
    }

    /// The run up to now, with no band, its last point scored on the quick grid. With trading costs it
    /// is the run up to the last checkpoint, so that looking costs no plan.
    pub fn snapshot(&self) -> Run {
        let at_first = self.curves.regret_bp[0];
        if self.judge.is_slow() {
            let episodes = self.curves.episodes[self.curves.episodes.len() - 1];
            return self.noted(episodes, self.learned.clone(), self.curves.clone(), at_first);
        }
        self.scored(Occasion::Checkpoint, at_first)
    }

    /// The run up to now, its last point scored on the full grid.
    pub fn run(&self) -> Run {
        self.scored(Occasion::Result, self.at_first)
    }

    /// The learner's present policy, with any confidence band if it is the run's result. `None` if the
    /// learner's data are not finite.
    fn policy(&self, occasion: Occasion) -> Option<Learned> {
        self.training_loop.ask(|agent| self.judge.policy_of(agent, occasion))
    }

    fn scored(&self, occasion: Occasion, at_first: Option<f64>) -> Run {
        let learned = self.policy(occasion).unwrap_or_else(|| self.learned.clone());
        let mut curves = self.curves.clone();
        curves.push(self.episodes(), self.judge.regret(&learned, occasion), &learned);
        self.noted(self.episodes(), learned, curves, at_first)
    }

    /// A run, with a note on whatever its numbers do not say.
    fn noted(&self, episodes: u64, learned: Learned, curves: Curves, at_first: Option<f64>) -> Run {
        let mut run = Run::new(self.scenario.clone(), self.status(), episodes, learned, curves);
        let notes = [diagnosis::on(&run, at_first, self.diverged), self.judge.warning()];
        run.note = notes.into_iter().flatten().reduce(|first, second| format!("{first} {second}"));
        run
    }

    fn status(&self) -> Status {
        match self.diverged {
            Some(_) => Status::Diverged,
            None if self.episodes() >= self.scenario.training.episodes => Status::Finished,
            None => Status::Stopped,
        }
    }

    fn checkpoint(&mut self) {
        let episodes = self.episodes();
        let ratio = if self.judge.is_slow() { SLOW_CHECKPOINT_RATIO } else { CHECKPOINT_RATIO };
        self.next_checkpoint = ((episodes as f64 * ratio) as u64).max(episodes + 1);
        match self.policy(Occasion::Checkpoint) {
            Some(learned) => {
                let regret = self.judge.regret(&learned, Occasion::Checkpoint);
                self.curves.push(episodes, regret, &learned);
                self.learned = learned;
            }
            None => self.diverged = Some(Diverged("the simulated returns are not finite")),
        }
    }
}
