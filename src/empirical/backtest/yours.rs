//! The reader's own strategy: formulas, dated weights, or a function of the past.

use super::strategies::{KnownAtRefit, Rule, always};
use super::weights::{matched, rows_known};
use crate::empirical::Dataset;
use crate::error::{Error, Result};
use crate::experiment::user_policy::by_name::by_name;
use crate::numerics::formula::{Formula, Names};
use price_files::{Weights, listed};
use std::ops::Range;
use text::{counted, quoted};

/// Whole per cents, such as three of 33, may miss 100 by this much.
const ROUNDED_PER_CENT: f64 = 1.0;

/// From the steps that it may use, it gives a holding for each asset, in their order.
pub type Callback<'a> = &'a mut dyn FnMut(Range<usize>) -> Result<Vec<f64>>;

/// What the options cannot hold.
#[derive(Default)]
pub struct Supplied<'a> {
    /// The table of the option `weights`, read.
    pub weights: Option<Weights>,
    pub callback: Option<Callback<'a>>,
}

pub enum Yours {
    /// One for each asset.
    Formulas(Vec<Formula>),
    /// Numbers that added up to 100, each divided by that.
    PerCent(Vec<f64>),
    /// With its columns in the order of the assets.
    Weights(Weights),
    Function,
}

impl Yours {
    pub fn new(data: &Dataset, holding: Option<&str>, supplied: &Supplied) -> Result<Option<Self>> {
        match (holding, &supplied.weights, &supplied.callback) {
            (None, None, None) => Ok(None),
            (Some(text), None, None) => formulas(data, text).map(Some),
            (None, Some(weights), None) => matched(data, weights).map(Self::Weights).map(Some),
            (None, None, Some(_)) => Ok(Some(Self::Function)),
            (_, _, callback) => Err(Error::input(
                if callback.is_some() { "strategy" } else { "weights" },
                "the strategy yours is given twice. Give only one: a holding, weights or a function.",
            )),
        }
    }
}

pub fn rule<'a>(known: &'a KnownAtRefit) -> Option<Rule<'a>> {
    let (horizon, assets) = (known.config.investor().horizon, known.config.constraints.size());
    match known.config.yours.as_ref()? {
        Yours::Formulas(formulas) => Some(Box::new(move |now, targets| {
            targets.extend(
                formulas.iter().map(|own| own.at_time(horizon - now.tau, now.formula_state)),
            );
        })),
        Yours::PerCent(fractions) => always(fractions.clone()),
        Yours::Weights(weights) => {
            Some(Box::new(move |now, targets| match rows_known(weights, now.date).checked_sub(1) {
                Some(last) => targets.extend(&weights.rows[last]),
                None => targets.resize(assets, 0.0),
            }))
        }
        Yours::Function => always(known.answer?.to_vec()),
    }
}

/// Asks the reader's function, and checks its answer.
pub fn ask(callback: Callback, data: &Dataset, steps: Range<usize>) -> Result<Vec<f64>> {
    let answer = callback(steps.clone())?;
    let fault = if answer.len() != data.names.len() {
        counted(answer.len(), "holding")
    } else if answer.iter().any(|holding| !holding.is_finite()) {
        "a holding that is not finite".into()
    } else {
        return Ok(answer);
    };
    let (date, names) = (data.history.dates[steps.end], listed(&data.names));
    let message =
        format!("it gave {fault} at {date}. Return one finite number for each of {names}.");
    Err(Error::input("strategy", message))
}

/// An asset that is not named holds 0.
fn formulas(data: &Dataset, text: &str) -> Result<Yours> {
    let parse = |text: &str| Formula::parse("holding", text, &Names { time: true, constants: &[] });
    if !data.is_portfolio {
        return Ok(Yours::Formulas(vec![parse(text)?]));
    }
    let texts: Vec<_> = text.trim_end_matches([';', ' ']).split(';').map(String::from).collect();
    let own = |(text, name): (Option<&str>, &String)| {
        parse(text.unwrap_or("0")).map_err(|error| error.concerning(&quoted(name)))
    };
    let named = by_name("holding", &texts, &data.names)?.into_iter().zip(&data.names);
    let formulas: Vec<_> = named.map(own).collect::<Result<_>>()?;
    let numbers = || formulas.iter().map(|formula| formula.at(0.0));
    let is_per_cent = formulas.iter().all(Formula::is_constant)
        && (numbers().sum::<f64>() - 100.0).abs() <= ROUNDED_PER_CENT;
    Ok(match is_per_cent {
        true => Yours::PerCent(numbers().map(|number| number / 100.0).collect()),
        false => Yours::Formulas(formulas),
    })
}
