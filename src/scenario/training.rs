//! The `training` section of a scenario: which learner is trained, for how long, and on what paths.

use crate::error::{Error, Result};
use crate::field::{Field, FieldVisitor, Names, Slot};
use crate::learn::{AllHyperparameters, Initial, Learner};
use crate::policy::parametric::Parametrisation;
use crate::simulate::StockStep;

/// JavaScript's largest exact integer.
pub const LARGEST_SEED: u64 = (1 << 53) - 1;

const LEARNER: Field = Field::new(
    "training.learner",
    "",
    "Learner",
    "The any-market learner is told nothing of the market; the others know the form of the answer.",
)
.aliases("algorithm agent method");
const EPISODES: Field =
    Field::new("training.episodes", "J", "Episodes", "How many batches of paths the learner sees.")
        .slider(100.0, 100_000.0)
        .aliases("epochs iterations");
const BATCH: Field = Field::new(
    "training.batch",
    "N",
    "Paths an episode",
    "How many paths each update averages over.",
)
.slider(1.0, 1024.0)
.advanced()
.aliases("batch_size paths");
const STEPS: Field =
    Field::new("training.steps", "K", "Steps a path", "How many steps span the whole horizon.")
        .slider(4.0, 2520.0)
        .advanced();
const SEED: Field = Field::new("training.seed", "", "Seed", "The same seed replays the same run.")
    .slider(0.0, 100.0)
    .advanced();
const STOCK_STEP: Field = Field::new(
    "training.stock_step",
    "",
    "Stock step",
    "The printed midpoint step adds a small drift to the stock.",
)
.advanced();
const STOCK_STEPS: [(StockStep, Names); 2] = [
    (StockStep::Unbiased, ["unbiased", "Unbiased"]),
    (StockStep::Midpoint, ["midpoint", "Midpoint, as printed"]),
];

/// A block of paths takes about a kilobyte for each step of each asset.
const MOST_ASSET_STEPS: usize = 1_100_000;
const DAYS: usize = 252;
const WEEKS: f64 = 52.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Training {
    pub learner: Learner,
    pub episodes: u64,
    pub batch: usize,
    pub steps: usize,
    pub seed: u64,
    pub stock_step: StockStep,
    /// Each learner's own settings. All are kept, so that changing the learner loses none.
    pub hyperparameters: AllHyperparameters,
    pub initial: Initial,
}

impl Default for Training {
    fn default() -> Self {
        Self {
            learner: Learner::Repaired,
            episodes: 5000,
            batch: 32,
            steps: DAYS,
            seed: 1,
            stock_step: StockStep::Unbiased,
            hyperparameters: AllHyperparameters::default(),
            initial: Initial::default(),
        }
    }
}

impl Training {
    /// Lists the fields to `visitor`. Some exist only in the paper's market (`on_paper`), and the default
    /// learner depends on whether the paper's parametric forms apply (`has_forms`).
    pub(super) fn declare(
        &mut self,
        visitor: &mut dyn FieldVisitor,
        horizon: f64,
        on_paper: bool,
        has_forms: bool,
    ) -> Result<()> {
        let best_informed = if has_forms { Learner::Repaired } else { Learner::General };
        visitor.derived(&mut self.learner, best_informed, |visitor, learner| {
            visitor.choice(&LEARNER, learner, Learner::ALL)
        })?;
        visitor.visit(&EPISODES, Slot::Count(&mut self.episodes, [0, 100_000_000]))?;
        visitor.size(&BATCH, &mut self.batch, [1, 1_000_000])?;
        let daily_or_weekly = DAYS.max((WEEKS * horizon).ceil() as usize);
        visitor.derived(&mut self.steps, daily_or_weekly, |visitor, steps| {
            visitor.size(&STEPS, steps, [1, 100_000])
        })?;
        visitor.visit(&SEED, Slot::Count(&mut self.seed, [0, LARGEST_SEED]))?;
        if on_paper {
            visitor.choice(&STOCK_STEP, &mut self.stock_step, &STOCK_STEPS)?;
        }
        self.hyperparameters.declare(visitor, on_paper)?;
        if on_paper { self.initial.declare(visitor) } else { Ok(()) }
    }

    /// Refuses more steps than fit in memory with this many assets.
    pub(super) fn check_size(&self, assets: usize) -> Result<()> {
        match MOST_ASSET_STEPS / assets {
            most if self.steps > most => Err(Error::input(
                STEPS.path,
                format!(
                    "this is too many for {assets} assets. Use at most {}.",
                    text::grouped(most as u64)
                ),
            )),
            _ => Ok(()),
        }
    }

    /// Checks that the learner suits the market, and that starting parameters are given only to a learner
    /// that has them.
    pub(super) fn check(&self, forms: Option<Parametrisation>) -> Result<()> {
        let learner = self.learner.name();
        match (self.learner.is_parametric(), forms) {
            (true, Some(forms)) => self.initial.check(forms.investor.horizon),
            (true, None) => Err(Error::input(
                LEARNER.path,
                format!(
                    "{learner} uses the paper's forms, which are for one stock and need the paper market and η ≠ 1. Use the general learner."
                ),
            )),
            (false, _) if self.initial == Initial::default() => Ok(()),
            (false, _) => Err(Error::input(
                "training.initial",
                format!(
                    "the {learner} learner has no ψ or θ to start from. Remove this field, or choose another learner."
                ),
            )),
        }
    }
}
