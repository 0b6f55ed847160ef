//! The command `fit`.

use super::arguments::Input;
use super::commands::output;
use super::prices::PriceFile;
use super::report::describe_figure;
use crate::api;
use crate::error::Result;
use crate::experiment::fit::Family;
use crate::figure::{history::fit_figure, model::Figure};
use crate::scenario::Scenario;
use clap::Args;
use std::path::PathBuf;

/// What `fit` and `backtest` both take.
#[derive(Args)]
pub struct Fitting {
    #[command(flatten)]
    pub file: PriceFile,
    /// The market to fit: log-volatility, heston, paper or black-scholes
    #[arg(long, value_name = "NAME", default_value = "log-volatility")]
    model: String,
    /// A scenario or preset that gives the investor, and r if the data have no rate
    /// [default: eta 3, m 0.01, bounds 0 and 1, r 0.02]
    #[arg(long, value_name = "INPUT")]
    scenario: Option<PathBuf>,
}

impl Fitting {
    pub fn family(&self) -> Result<Family> {
        self.model.parse()
    }

    pub fn scenario(&self) -> Result<Option<Scenario>> {
        let read = |path: &PathBuf| Ok(Input { input: Some(path.clone()) }.read()?.scenario);
        self.scenario.as_ref().map(read).transpose()
    }

    pub fn run(&self, json: bool) -> Result<String> {
        let (family, given) = (self.family()?, self.scenario()?);
        let fitted = api::fit(&self.file.read()?, family, given.as_ref())?;
        output(json, &fitted, || {
            let next = "With --json, the output serves as the INPUT of solve, train and the rest.";
            describe(fit_figure(&fitted), &fitted.notes[..fitted.inherited_notes]) + "\n\n" + next
        })
    }
}

/// A figure's table, then the notes on the data and the figure's own.
pub fn describe(figure: Figure, on_data: &[String]) -> String {
    let table = describe_figure(&Figure { tables: figure.tables, ..Figure::default() });
    let notes = on_data.iter().chain(figure.notes.iter().map(|note| &note.text));
    notes.fold(table + "\n", |text, note| text + "\n- " + note)
}
