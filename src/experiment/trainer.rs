//! Training in slices, with the policy scored at checkpoints.

use super::diagnosis;
use super::regret::Scorer;
use super::run::{Curves, Run, Status};
use super::training_loop::TrainingLoop;
use crate::error::Result;
use crate::learn::{Diverged, Learned};
use crate::numerics::vector::BLOCK;
use crate::scenario::Scenario;

/// A slice simulates about this many steps, so that a pause is heard within a few hundredths of a second.
const SLICE: usize = 2_000_000;
/// Each checkpoint is this much later than the one before, whatever the length of the run.
const CHECKPOINT_RATIO: f64 = 1.2;

pub struct Trainer {
    scenario: Scenario,
    training_loop: TrainingLoop,
    full: Scorer,
    quick: Scorer,
    /// The solver's warning about the optimum.
    warning: Option<String>,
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
        Self::around(TrainingLoop::new(scenario)?, scenario)
    }

    /// See [`TrainingLoop::for_paper_learners`].
    pub fn for_paper_learners(scenario: &Scenario) -> Result<Self> {
        Self::around(TrainingLoop::for_paper_learners(scenario)?, scenario)
    }

    fn around(training_loop: TrainingLoop, scenario: &Scenario) -> Result<Self> {
        let optimum = scenario.problem.optimum()?;
        let mut trainer = Self {
            scenario: scenario.clone(),
            training_loop,
            full: Scorer::new(&optimum),
            quick: Scorer::quick(&optimum),
            warning: optimum.warning,
            curves: Curves::default(),
            learned: Learned::untrained(),
            next_checkpoint: 0,
            at_first: None,
            diverged: None,
        };
        trainer.checkpoint();
        trainer.at_first =
            trainer.full.regret(&*trainer.learned.portfolio_policy(&scenario.known()));
        Ok(trainer)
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

    /// The run up to now, with no band, its last point scored on the quick grid.
    pub fn snapshot(&self) -> Run {
        self.scored(self.training_loop.learned(), &self.quick, self.curves.regret_bp[0])
    }

    /// The run up to now, its last point scored on the full grid.
    pub fn run(&self) -> Run {
        self.scored(self.training_loop.learned_with_band(), &self.full, self.at_first)
    }

    fn scored(&self, learned: Option<Learned>, scorer: &Scorer, at_first: Option<f64>) -> Run {
        let learned = learned.unwrap_or_else(|| self.learned.clone());
        let regret = scorer.regret(&*learned.portfolio_policy(&self.scenario.known()));
        let mut curves = self.curves.clone();
        curves.push(self.episodes(), regret, &learned);
        let mut run =
            Run::new(self.scenario.clone(), self.status(), self.episodes(), learned, curves);
        let notes = [diagnosis::on(&run, at_first, self.diverged), self.warning.clone()];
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
        self.next_checkpoint = ((episodes as f64 * CHECKPOINT_RATIO) as u64).max(episodes + 1);
        match self.training_loop.learned() {
            Some(learned) => {
                self.curves.push(
                    episodes,
                    self.quick.regret(&*learned.portfolio_policy(&self.scenario.known())),
                    &learned,
                );
                self.learned = learned;
            }
            None => self.diverged = Some(Diverged("the simulated returns are not finite")),
        }
    }
}
