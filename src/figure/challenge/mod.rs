//! "Can you beat it?": the reader's policy, ranked among the learners and the simple rules.
//!
//! A [`Challenge`] keeps what depends on the scenario alone, so an attempt costs one equation.

mod charts;
mod entry;
mod frictionless;
#[cfg(test)]
mod tests;
mod with_costs;

pub use entry::Entry;

use super::compose::NEEDS_ONE_STOCK;
use super::model::Figure;
use crate::error::{Error, Result};
use crate::experiment::Run;
use crate::scenario::Scenario;
use charts::Curve;
use frictionless::Frictionless;
use serde::Serialize;
use text::{legible, lower};
use with_costs::WithCosts;

/// Regrets closer than this, in bp, are a tie.
const TIE: f64 = 0.002;
const YOURS: &str = "Your policy";

pub enum Challenge {
    Frictionless(Box<Frictionless>),
    WithCosts(Box<WithCosts>),
}

#[derive(Serialize)]
pub struct Attempt {
    /// As text, with its unit.
    regret: String,
    verdict: String,
    figure: Figure,
    curve: Curve,
}

impl Challenge {
    /// `runs` were trained on this scenario.
    pub fn new(scenario: Scenario, runs: &[Run]) -> Result<Self> {
        if scenario.assets().is_some() {
            return Err(Error::input("", NEEDS_ONE_STOCK));
        }
        Ok(match scenario.trading {
            Some(_) => Self::WithCosts(WithCosts::new(&scenario, runs)?.into()),
            None => Self::Frictionless(Frictionless::new(scenario, runs)?.into()),
        })
    }

    pub fn attempt(&self, entry: &Entry, table: Option<&[u8]>) -> Result<Attempt> {
        match self {
            Self::Frictionless(game) => game.attempt(entry, table),
            Self::WithCosts(game) => game.attempt(entry, table),
        }
    }
}

impl Attempt {
    /// Adds to `figure` the table that ranks `regret` among the rivals' names and regrets.
    fn ranked(regret: f64, mut rivals: Vec<(&str, f64)>, figure: Figure, curve: Curve) -> Self {
        let verdict = verdict(regret, &rivals);
        rivals.insert(0, (YOURS, regret));
        text::sort_by(&mut rivals, |one, other| one.1.total_cmp(&other.1));
        let rows = rivals.iter().map(|&(name, regret)| vec![name.into(), basis_points(regret)]);
        let figure = figure.table("Exact regret, best first", &["policy", "bp of wealth"], rows);
        Self { regret: format!("{} bp", basis_points(regret)), verdict, figure, curve }
    }
}

fn basis_points(regret: f64) -> String {
    if regret.abs() < 1.0 { format!("{regret:.3}") } else { legible(regret, 3) }
}

fn verdict(regret: f64, rivals: &[(&str, f64)]) -> String {
    if regret.abs() < TIE {
        return "That is the optimum: nothing does better.".into();
    }
    let ahead = rivals.iter().filter(|(_, theirs)| *theirs < regret - TIE);
    let beaten = rivals.iter().filter(|(_, theirs)| *theirs > regret + TIE).count();
    let tally = format!("You beat {beaten} of {}.", rivals.len());
    match ahead.max_by(|one, other| one.1.total_cmp(&other.1)) {
        Some((name, theirs)) => {
            format!("{tally} Next: {}, at {} bp.", lower(name), basis_points(*theirs))
        }
        None => format!("{tally} Only the optimum is ahead."),
    }
}
