//! What every job has in common, and the list of them.

use super::argument::{Argument, Arguments};
use super::output::Output;
use super::train::Progress;
use super::{PRICE_JOBS, catalogue, evaluate, figure, reproduce, sample, score, simulate};
use super::{solve, sweep, train, workload};
use crate::error::{Error, Result};
use crate::experiment::Subject;
use crate::scenario::LARGEST_SEED;
use serde::Serialize;
use serde_json::Value;
use std::ops::ControlFlow;
use text::options::{Declaration, FromSource, Kind};
use text::remedy::{Wording, worded};
use text::{options, quoted, suggestion};

/// In the order of the command's help.
const JOBS: [&[Job]; 3] = [
    &[
        solve::SOLVE,
        train::TRAIN,
        sample::SAMPLE,
        evaluate::EVALUATE,
        score::SCORE,
        score::GRID,
        simulate::SIMULATE,
        sweep::SWEEP,
        figure::FIGURE,
        reproduce::REPRODUCE,
    ],
    PRICE_JOBS,
    &[
        catalogue::SCENARIO,
        catalogue::PRESETS,
        catalogue::PARAMETERS,
        catalogue::LOAD,
        workload::WORKLOAD,
    ],
];

pub struct Job {
    pub name: &'static str,
    /// One line for the command's help, which leaves out a job that has none.
    pub summary: &'static str,
    pub(super) declared: &'static [&'static [Declaration]],
    pub(super) work: fn(&mut Call) -> Result<Output>,
}

/// How far a job has come.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
pub enum Update {
    Training(Progress),
    Other { share: f64 },
}

/// Told of a job's progress, many times a second. If it breaks, training returns the run so far, and
/// any other job fails.
pub type Watcher<'a> = &'a mut dyn FnMut(Update) -> ControlFlow<()>;

/// What a strategy is shown at a refit: all of the past, or the window's.
#[derive(Clone, Debug)]
pub struct PastReturns<'a> {
    /// When each step ended, oldest first, as the JSON has it: ISO text, or a time in years.
    pub dates: &'a [Value],
    /// The assets' names, or the one series' name.
    pub assets: &'a [String],
    /// For each asset, its simple return in each step, cash included.
    pub returns: Vec<&'a [f64]>,
    /// Whether the option `assets` was given, so that even one holding is reported as a list.
    pub is_portfolio: bool,
    /// `{lines, date_column, is_across}`: where in the table these steps stood.
    pub origin: Value,
}

/// It gives a holding for each asset, in their order.
pub type Strategy<'a> = &'a mut dyn FnMut(PastReturns) -> std::result::Result<Vec<f64>, Error>;

/// One request for a job.
pub struct Call<'a> {
    pub arguments: Arguments,
    pub watcher: Watcher<'a>,
    /// Whether the result is to be read as text, which for the ledger is other work than its JSON.
    pub is_for_people: bool,
    /// For `backtest`, the caller's function that is the strategy `yours`.
    pub strategy: Option<Strategy<'a>>,
}

options! {
    pub struct Input {
        /// A scenario or run file, - for standard input, or a preset's name; by default table-1
        pub input: Subject = Declaration::new(Kind::Scenario, "INPUT").positional(),
    }
}

options! {
    pub struct Seed {
        /// The seed of the random numbers; by default the scenario's
        pub seed: Option<u64> = Declaration::new(Kind::Count(LARGEST_SEED), "S"),
    }
}

/// An option that counts things in memory.
pub const SIZE: Kind = Kind::Count(if usize::BITS < 64 { usize::MAX as u64 } else { LARGEST_SEED });

impl Job {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        JOBS.into_iter().flatten()
    }

    pub fn named(name: &str) -> Result<&'static Self> {
        let unknown = || Error::input("", format!("There is no job {}.", quoted(name)));
        Self::all().find(|job| job.name == name).ok_or_else(unknown)
    }

    pub fn options(&self) -> impl Iterator<Item = &'static Declaration> + use<> {
        self.declared.iter().copied().flatten()
    }

    /// The option with this name. `others` are names that the binding takes itself.
    pub fn option(&self, name: &str, others: &[&str]) -> Result<&'static Declaration> {
        let named = || self.options().filter(|option| !option.is_positional);
        named().find(|option| option.name == name).ok_or_else(|| {
            let known: Vec<_> =
                named().map(|option| option.name).chain(others.iter().copied()).collect();
            let remedy =
                if known.is_empty() { "There are none.".into() } else { suggestion(name, &known) };
            Error::input("", format!("{} is an unknown option. {remedy}", quoted(name)))
        })
    }

    pub fn run(&self, mut call: Call) -> Result<Output> {
        call.arguments.check_standard_input()?;
        (self.work)(&mut call)
    }

    /// [`Self::run`] for a package, whose errors, notes and warnings name options in its own words.
    pub fn run_worded(&self, call: Call, wording: Wording) -> Result<Output> {
        let mut output = self.run(call).map_err(|error| error.worded(self.declared, wording))?;
        for message in output.messages() {
            *message = worded(message, self.declared, wording);
        }
        Ok(output)
    }
}

impl Update {
    /// From 0 to 1.
    pub fn share(self) -> f64 {
        match self {
            Self::Training(Progress { share, .. }) | Self::Other { share } => share,
        }
    }
}

impl Call<'_> {
    pub(super) fn take<T: FromSource<Arguments>>(&mut self) -> Result<T> {
        T::from_source(&mut self.arguments)
    }

    pub(super) fn subject(&mut self) -> Result<Subject> {
        Ok(self.take::<Input>()?.input)
    }

    pub(super) fn seed(&mut self) -> Result<Option<u64>> {
        Ok(self.take::<Seed>()?.seed)
    }

    /// The watcher, as the experiments take it.
    pub(super) fn progress(&mut self) -> impl FnMut(f64) -> Result<()> {
        stoppable(|share| (self.watcher)(Update::Other { share }))
    }
}

/// Turns a listener's wish to stop into the error that ends the work.
pub(super) fn stoppable(
    mut listener: impl FnMut(f64) -> ControlFlow<()>,
) -> impl FnMut(f64) -> Result<()> {
    move |share| listener(share).continue_value().ok_or_else(Error::stopped)
}

/// What a job's `input` stands for.
pub fn subject(input: Argument) -> Result<Subject> {
    let mut arguments = Arguments::default();
    arguments.give("input", input);
    Ok(Input::from_source(&mut arguments)?.input)
}
