//! How long, and how, a scenario's learner is trained.

use crate::error::{Error, Result};
use crate::field::{Field, Form, Names, Slot};
use crate::learn::{Initial, Learner, Tunings};
use crate::policy::forms::Forms;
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
    pub tunings: Tunings,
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
            tunings: Tunings::default(),
            initial: Initial::default(),
        }
    }
}

impl Training {
    /// Some fields exist only `on_paper`, in the paper's market.
    pub(super) fn declare(
        &mut self,
        form: &mut dyn Form,
        horizon: f64,
        on_paper: bool,
        has_forms: bool,
    ) -> Result<()> {
        let best_informed = if has_forms { Learner::Repaired } else { Learner::General };
        form.derived(&mut self.learner, best_informed, |form, learner| {
            form.choice(&LEARNER, learner, Learner::ALL)
        })?;
        form.visit(&EPISODES, Slot::Count(&mut self.episodes, [0, 100_000_000]))?;
        form.size(&BATCH, &mut self.batch, [1, 1_000_000])?;
        let daily_or_weekly = DAYS.max((WEEKS * horizon).ceil() as usize);
        form.derived(&mut self.steps, daily_or_weekly, |form, steps| {
            form.size(&STEPS, steps, [1, 100_000])
        })?;
        form.visit(&SEED, Slot::Count(&mut self.seed, [0, LARGEST_SEED]))?;
        if on_paper {
            form.choice(&STOCK_STEP, &mut self.stock_step, &STOCK_STEPS)?;
        }
        self.tunings.declare(form, on_paper)?;
        if on_paper { self.initial.declare(form) } else { Ok(()) }
    }

    pub(super) fn check(&self, forms: Option<Forms>) -> Result<()> {
        let learner = self.learner.name();
        match (self.learner.needs_forms(), forms) {
            (true, Some(forms)) => self.initial.check(forms.investor.horizon),
            (true, None) => Err(Error::input(
                LEARNER.path,
                format!(
                    "{learner} uses the paper's forms, which need the paper market and η ≠ 1. Use the general learner."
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
