//! The reader's own strategy: formulas, dated weights, or a function of the past.

use super::schedule::ROUNDING;
use super::strategies::{KnownAtRefit, Rule, always};
use crate::empirical::{Dataset, Stamp};
use crate::error::{Error, Result};
use crate::experiment::user_policy::by_name::by_name;
use crate::numerics::formula::{Formula, Names};
use price_files::{Weights, listed};
use std::mem::discriminant;
use std::ops::Range;
use text::quoted;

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
    /// With its columns in the order of the assets.
    Weights(Weights),
    Function,
}

impl Yours {
    pub fn new(data: &Dataset, holding: Option<&str>, supplied: &Supplied) -> Result<Option<Self>> {
        match (holding, &supplied.weights, &supplied.callback) {
            (None, None, None) => Ok(None),
            (Some(text), None, None) => formulas(data, text).map(Self::Formulas).map(Some),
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
        Yours::Weights(weights) => {
            Some(Box::new(move |now, targets| match rows_known(weights, now.date).checked_sub(1) {
                Some(last) => targets.extend(&weights.rows[last]),
                None => targets.resize(assets, 0.0),
            }))
        }
        Yours::Function => always(known.answer?.to_vec()),
    }
}

/// How many rows are known at the close of this date.
pub fn rows_known(weights: &Weights, date: Stamp) -> usize {
    weights.dates.partition_point(|own| own.since(date) <= ROUNDING)
}

/// Asks the reader's function, and checks its answer.
pub fn ask(callback: Callback, data: &Dataset, steps: Range<usize>) -> Result<Vec<f64>> {
    let answer = callback(steps.clone())?;
    let fault = if answer.len() != data.names.len() {
        format!("{} holdings", answer.len())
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
fn formulas(data: &Dataset, text: &str) -> Result<Vec<Formula>> {
    let parse = |text: &str| Formula::parse("holding", text, &Names { time: true, constants: &[] });
    if !data.is_portfolio {
        return Ok(vec![parse(text)?]);
    }
    let texts: Vec<_> = text.trim_end_matches([';', ' ']).split(';').map(String::from).collect();
    let own = |(text, name): (Option<&str>, &String)| {
        parse(text.unwrap_or("0")).map_err(|error| error.concerning(&quoted(name)))
    };
    by_name("holding", &texts, &data.names)?.into_iter().zip(&data.names).map(own).collect()
}

/// By name, never by position.
fn matched(data: &Dataset, weights: &Weights) -> Result<Weights> {
    let refuse = |message: String| Error::input("weights", message);
    let (first, dates) = (weights.dates[0], &data.history.dates);
    let last_start = dates[dates.len() - 2];
    if discriminant(&first) != discriminant(&last_start) || rows_known(weights, last_start) == 0 {
        return Err(refuse(format!(
            "the first row is dated {first}, and the last step of the prices begins at {last_start}. Date the weights within the prices, and in the same way."
        )));
    }
    let column = |name: &str| {
        let exact = weights.names.iter().position(|own| own == name);
        exact.or_else(|| weights.names.iter().position(|own| own.eq_ignore_ascii_case(name)))
    };
    let of_asset = |name: &String| {
        let only = (data.names.len() == 1).then(|| column("holding")).flatten();
        only.or_else(|| column(name)).ok_or_else(|| {
            let found = listed(&weights.names);
            refuse(match data.is_portfolio {
                true => format!("no column is named {}, among {found}. Add one, with 0 for none.", quoted(name)),
                false => format!("no column is named \"holding\", among {found}. Name one so, or choose several assets with --assets."),
            })
        })
    };
    let columns: Vec<_> = data.names.iter().map(of_asset).collect::<Result<_>>()?;
    if let Some(spare) = (0..weights.names.len()).find(|at| !columns.contains(at)) {
        return Err(refuse(format!(
            "the column {} is none of the assets, which are {}. Remove it, or name it in --assets.",
            quoted(&weights.names[spare]),
            listed(&data.names)
        )));
    }
    let rows = weights.rows.iter().map(|row| columns.iter().map(|&at| row[at]).collect()).collect();
    Ok(Weights {
        names: data.names.clone(),
        rows,
        dates: weights.dates.clone(),
        notes: weights.notes.clone(),
    })
}
