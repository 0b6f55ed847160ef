//! The study of a reader's own prices: read once, then fitted and tested as often as wanted.

mod remedies;

use super::lab::unstoppable;
use crate::api::argument::{Argument, Arguments, Given};
use crate::api::prices::{Read, Several, backtest_options, options_for};
use crate::empirical::Dataset;
use crate::empirical::backtest::{
    Backtest, BacktestOptions, NOT_ADVICE, Supplied, YOURS, backtest,
};
use crate::empirical::fit::{FitOptions, fit, fit_portfolio, fit_with_cost};
use crate::error::{Error, Result};
use crate::figure::empirical::{comparison_figures, fit_figure, holdings_csv, numbers_figure};
use crate::figure::empirical::{panel_figure, portfolio_fit_figure, reading_figure};
use crate::figure::empirical::{schedules_figure, today_figure, verdict_figure, wealth_csv};
use crate::figure::model::Figure;
use crate::scenario::{Learner, Scenario};
use price_files::{Choices, Examination, Files, Question, ReadOptions, Weights};
use price_files::{examine_assets_with, examine_with, read_weights_with};
use serde::Serialize;
use serde_json::{Value, json};
use text::options::{Declaration, FromSource, Kind, Options};

pub use crate::empirical::example::simulated_prices;
pub use price_files::{Decoder, LARGEST_FILE, needs_decoder};
pub use remedies::in_page_words;

pub struct Study {
    examination: Examination<Read>,
    /// A fault in these stops only the test.
    weights: Result<Option<Weights>>,
    /// The last test and its settings, from which the reader may yet ask for a table.
    tested: Option<(Value, Backtest)>,
}

#[derive(Serialize)]
pub struct Findings<'a> {
    choices: &'a Choices,
    question: &'a Option<Question>,
    /// `{message, field}`
    problem: Option<Value>,
    figure: Option<Figure>,
    can_be_held: bool,
    /// Of several assets, those that were read.
    assets: &'a [String],
    /// The options that have controls, for each step.
    options: Value,
}

#[derive(Serialize)]
pub struct Fitted {
    scenario: Scenario,
    figure: Figure,
}

#[derive(Serialize)]
pub struct Tested {
    verdict: Figure,
    numbers: Figure,
    today: Figure,
    /// There is one whenever trades have a cost.
    schedules: Option<Figure>,
    /// The strategy that is drawn, and whose rules for rebalancing are compared, until the reader picks one.
    foremost: &'static str,
    /// Each strategy's name, and its charts.
    comparisons: Vec<(&'static str, Figure)>,
}

impl Study {
    pub fn new(
        files: Files,
        weights: Option<&[u8]>,
        settings: &Value,
        decoder: Decoder,
    ) -> Result<Self> {
        let options = ReadOptions::from_source(&mut arguments::<ReadOptions>(settings))?;
        let examination = match Several::from_source(&mut arguments::<Several>(settings))?.assets {
            None => examine_with(files, &options, decoder).map(Read::One),
            Some(assets) => {
                examine_assets_with(files, &options, &assets, decoder).map(Read::Several)
            }
        };
        let weights = weights.map(|bytes| read_weights_with(bytes, &options, decoder));
        Ok(Self { examination, weights: weights.transpose().map_err(Into::into), tested: None })
    }

    /// What was understood, or what stands in the way.
    pub fn findings(&self) -> Findings<'_> {
        let Examination { reading, choices, question } = &self.examination;
        let problem = reading.as_ref().err();
        Findings {
            choices,
            question,
            problem: problem
                .map(|error| json!({"message": error.to_string(), "field": error.field})),
            figure: reading.as_ref().ok().map(|read| match read {
                Read::One(reading) => reading_figure(reading),
                Read::Several(reading) => panel_figure(reading),
            }),
            can_be_held: self.dataset().is_ok(),
            assets: match reading {
                Ok(Read::Several(reading)) => &reading.panel.names,
                Ok(Read::One(_)) | Err(_) => &[],
            },
            options: json!({
                "read": controls(ReadOptions::DECLARED),
                "fit": controls(FitOptions::DECLARED),
                "test": controls(BacktestOptions::DECLARED),
            }),
        }
    }

    pub fn fit(&self, settings: &Value, on_progress: &mut dyn FnMut(f64)) -> Result<Fitted> {
        let data = self.dataset()?;
        let FitOptions { model, scenario } =
            options_for(&data, &mut arguments::<FitOptions>(settings))?;
        if data.is_portfolio {
            let fit =
                fit_portfolio(&data, model, scenario.as_ref(), &mut unstoppable(on_progress))?;
            return Ok(Fitted { figure: portfolio_fit_figure(&fit), scenario: fit.scenario });
        }
        // A cost that is refused stops only the test.
        let options = backtest_options(&data, &mut arguments::<BacktestOptions>(settings));
        let cost_bp = options.ok().filter(|own| own.check().is_ok()).map_or(0.0, |own| own.cost_bp);
        let fit = match cost_bp {
            0.0 => fit(&data.history, model, scenario.as_ref())?,
            _ => fit_with_cost(&data, model, scenario.as_ref(), cost_bp)?,
        };
        Ok(Fitted { figure: fit_figure(&fit), scenario: fit.scenario })
    }

    pub fn test(&mut self, settings: &Value, on_progress: &mut dyn FnMut(f64)) -> Result<Tested> {
        let (test, foremost) = self.backtest(settings, on_progress)?;
        let tested = Tested {
            verdict: verdict_figure(&test),
            numbers: numbers_figure(&test),
            today: today_figure(&test).note(NOT_ADVICE),
            schedules: schedules_figure(&test),
            foremost,
            comparisons: comparison_figures(&test),
        };
        self.tested = Some((settings.clone(), test));
        Ok(tested)
    }

    /// A strategy's holdings, or else its wealth, as CSV with a row for each date.
    pub fn by_date(
        &mut self,
        settings: &Value,
        strategy: &str,
        of_holdings: bool,
    ) -> Result<String> {
        let test = match self.tested.take() {
            Some((own, test)) if own == *settings => test,
            _ => self.backtest(settings, &mut |_| {})?.0,
        };
        let write = if of_holdings { holdings_csv } else { wealth_csv };
        let csv =
            test.strategies.iter().find(|one| one.name == strategy).map(|one| write(&test, one));
        self.tested = Some((settings.clone(), test));
        csv.ok_or_else(|| Error::input("", "This test has no such strategy."))
    }

    /// The test, and the strategy that matters most: the reader's own if she has one.
    fn backtest(
        &self,
        settings: &Value,
        on_progress: &mut dyn FnMut(f64),
    ) -> Result<(Backtest, &'static str)> {
        let data = self.dataset()?;
        let mut options = backtest_options(&data, &mut arguments::<BacktestOptions>(settings))?;
        let supplied = Supplied { weights: self.weights.clone()?, callback: None };
        let has_yours = options.holding.is_some() || supplied.weights.is_some();
        let foremost = if has_yours { YOURS } else { Learner::General.name() };
        options.schedules =
            options.schedules.or(Some(foremost.into())).filter(|_| options.cost_bp > 0.0);
        if data.is_portfolio {
            // There the page's one control for the model is the fit's alone.
            options.model = Default::default();
        }
        Ok((backtest(&data, &options, supplied, &mut unstoppable(on_progress))?, foremost))
    }

    fn dataset(&self) -> Result<Dataset> {
        self.examination.reading.as_ref().map_err(Clone::clone)?.dataset()
    }
}

/// The page keeps the settings of all steps in one object, from which each takes its own.
fn arguments<T: Options>(settings: &Value) -> Arguments {
    let mut arguments = Arguments::default();
    for Declaration { name, .. } in T::DECLARED {
        match &settings[name] {
            Value::Null => {}
            Value::String(text) => arguments.give(name, Argument::text(text)),
            value => {
                let given = Given::Data(value.clone());
                arguments.give(name, Argument { given, shown: "this".into() });
            }
        }
    }
    arguments
}

/// What the page needs for a control of each option that has a label.
fn controls(declared: &[Declaration]) -> Value {
    let control = |option: &Declaration| {
        let (kind, choices) = match option.kind {
            Kind::Switch => ("switch", &[][..]),
            Kind::Choice(choices) => ("choice", choices),
            _ => ("text", &[][..]),
        };
        json!({
            "key": option.name, "name": option.label, "help": option.help(), "kind": kind,
            "choices": choices, "words": option.words, "default": option.default, "is_correction": option.is_correction,
        })
    };
    declared.iter().filter(|option| !option.label.is_empty()).map(control).collect()
}
