//! Training, whole or in slices, on one seed or several.

use super::job::{Call, Input, Job, Update};
use super::output::Output;
use crate::error::Error;
use crate::experiment::{Run, Trainer, parallel};
use crate::progress::Progress as Listener;
use crate::scenario::{LARGEST_SEED, Scenario};
use serde::Serialize;
use std::ops::ControlFlow::{self, Break, Continue};
use text::options;
use text::options::{Declaration, Kind, Options};

const MOST_SEEDS: u64 = 1000;

pub const TRAIN: Job = Job {
    name: "train",
    summary: "Train a learner and report its regret; Ctrl-C prints the run so far",
    declared: &[Input::DECLARED, TrainOptions::DECLARED],
    work,
};

options! {
    struct TrainOptions {
        /// Train this many seeds, counting up from the scenario's, on all cores
        seeds: Option<u64> = Declaration::new(Kind::Count(MOST_SEEDS), "N").at_least(1),
    }
}

fn work(call: &mut Call) -> Result<Output, Error> {
    let (TrainOptions { seeds }, scenario) = (call.take()?, call.subject()?.scenario);
    match seeds {
        None => {
            let run = train_with(&scenario, |now| (call.watcher)(Update::Training(now)))?;
            Ok(Output::Run(run.into()))
        }
        Some(seeds) => train_seeds(&scenario, seeds, &mut call.progress()).map(Output::Runs),
    }
}

/// Once it is stopped, seeds that have not begun are left out, but for the first.
fn train_seeds(scenario: &Scenario, seeds: u64, progress: Listener) -> Result<Vec<Run>, Error> {
    let on_seed = |&offset: &u64, progress: Listener| {
        if offset > 0 && progress(0.0).is_err() {
            return Ok(None);
        }
        let seed = (scenario.training.seed + offset) & LARGEST_SEED;
        let go_on = |now: Progress| progress(now.share).map_or(Break(()), Continue);
        train_with(&scenario.with("training.seed", seed)?, go_on).map(Some)
    };
    let runs = parallel::watched(&Vec::from_iter(0..seeds), on_seed, progress);
    runs.into_iter().filter_map(Result::transpose).collect()
}

/// How far training has come.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Progress {
    /// How many are done.
    pub episodes: u64,
    /// The share of the run that is done, from 0 to 1.
    pub share: f64,
    /// The regret at the last checkpoint, from a coarser grid than a run's. `None` if not finite.
    pub regret_bp: Option<f64>,
}

/// Trains the scenario's learner and scores it against the optimum. A diverged run is a result.
///
/// # Errors
/// If the temperature is 0, or the optimum cannot be found.
pub fn train(scenario: &Scenario) -> Result<Run, Error> {
    train_with(scenario, |_| Continue(()))
}

/// [`train`](crate::train), which calls `on_progress` at the start and then many times a second.
/// If that breaks, the result is the run so far.
///
/// ```
/// use entrofolio::{Scenario, Status};
/// use std::ops::ControlFlow::{Break, Continue};
///
/// let stop_early = |now: entrofolio::Progress| if now.episodes > 0 { Break(()) } else { Continue(()) };
/// let run = entrofolio::train_with(&Scenario::default(), stop_early)?;
/// assert_eq!(run.status, Status::Stopped);
/// assert!(run.episodes > 0);
/// # Ok::<(), entrofolio::Error>(())
/// ```
///
/// # Errors
/// As for `train`.
pub fn train_with(
    scenario: &Scenario,
    mut on_progress: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Run, Error> {
    let (mut training, mut has_ended) = (Training::new(scenario)?, false);
    while on_progress(training.progress()).is_continue() && !has_ended {
        has_ended = training.advance(u64::MAX);
    }
    Ok(training.run())
}

/// Training in slices, for a caller that has other work to do between them.
pub struct Training(Trainer);

#[allow(missing_docs)]
impl Training {
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        Trainer::new(scenario).map(Self)
    }

    /// For the paper's learners alone, which need much less code.
    pub fn of_paper(scenario: &Scenario) -> Result<Self, Error> {
        Trainer::for_paper_learners(scenario).map(Self)
    }

    /// Trains up to `episodes` more, for one slice at most. Returns whether the run has ended.
    pub fn advance(&mut self, episodes: u64) -> bool {
        self.0.advance(episodes)
    }

    /// Lets the run go on to this many episodes.
    pub fn extend(&mut self, episodes: u64) -> Result<(), Error> {
        self.0.extend(episodes)
    }

    pub fn progress(&self) -> Progress {
        let trainer = &self.0;
        let (episodes, share) = (trainer.episodes(), trainer.progress());
        Progress { episodes, share, regret_bp: trainer.last_regret() }
    }

    /// The run so far, sooner but more coarsely scored than by `run`.
    pub fn snapshot(&self) -> Run {
        self.0.snapshot()
    }

    pub fn run(&self) -> Run {
        self.0.run()
    }
}
