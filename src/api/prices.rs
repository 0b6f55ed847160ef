//! A user's own prices: reading them, calibrating a market to them, and backtesting on them.

use super::argument::{Argument, Arguments, Choice, Contents, Formulas, FromArgument, Given};
use super::job::{Call, Job, PastReturns, stoppable};
use super::output::{Layout, Output};
use crate::empirical::Dataset;
use crate::empirical::backtest::{self, Backtest, BacktestOptions, Period, Supplied, WEIGHTS};
use crate::empirical::fit::{self, Family, Fit, FitOptions};
use crate::error::Error;
use crate::figure::empirical::{backtest_figure, fit_figure, portfolio_fit_figure};
use crate::figure::model::{Figure, Note};
use crate::policy::rebalancing::TradeTo;
use crate::progress::unwatched;
use crate::scenario::Scenario;
use crate::scenario::reading::standard_name;
use price_files::{
    Assets, DateOrder, Files, Origin, PanelReading, RateUnit, ReadOptions, Reading, Unit, Weights,
};
use serde_json::{Value, json};
use std::ops::{ControlFlow, Range};
use text::number::Mark;
use text::options;
use text::options::{Declaration, FromSource, Kind, Options};

/// What [`prices`](crate::prices) and [`portfolio_prices`](crate::portfolio_prices) take and give.
pub mod reading {
    pub use price_files::{AssetSummary, Assets, PanelReading, PanelSummary};
    pub use price_files::{DateOrder, Files, Kind, RateUnit, ReadOptions};
    pub use price_files::{Reading, Stamp, Summary, Unit, WeightsUnit};
    pub use text::number::Mark;
}

/// Those of `backtest`, which has every option that `prices` and `fit` have.
pub(super) const BACKTEST_OPTIONS: &[&[Declaration]] = &[
    PriceFile::DECLARED,
    Several::DECLARED,
    ReadOptions::DECLARED,
    OwnFiles::DECLARED,
    BacktestOptions::DECLARED,
];

pub const JOBS: &[Job] = &[
    Job {
        name: "prices",
        summary: "Show how a file of prices is read",
        declared: &[
            PriceFile::DECLARED,
            Several::DECLARED,
            ReadOptions::DECLARED,
            OwnFiles::DECLARED,
        ],
        work: show_reading,
    },
    Job {
        name: "fit",
        summary: "Calibrate a market to a file of prices",
        declared: &[
            PriceFile::DECLARED,
            Several::DECLARED,
            ReadOptions::DECLARED,
            OwnFiles::DECLARED,
            FitOptions::DECLARED,
        ],
        work: run_fit,
    },
    Job {
        name: "backtest",
        summary: "Test strategies on a file of prices, walking forward with the past alone",
        declared: BACKTEST_OPTIONS,
        work: run_backtest,
    },
];

options! {
    struct PriceFile {
        /// A table of prices or returns (CSV, TSV, a workbook or a zip of one), or - for standard input
        file: Contents = Declaration::new(Kind::Table, "FILE").positional().required(),
    }
}

options! {
    pub(super) struct Several {
        /// Several assets: all, or columns or tickers with commas between them
        pub assets: Option<Assets> = Declaration::new(Kind::Text, "all|NAME,…"),
    }
}

options! {
    struct OwnFiles {
        /// The series or sheet in the factor's own file
        factor_column: Option<String> = Declaration::new(Kind::Text, "NAME").correction(),
        /// The series or sheet in the rate's own file
        rate_column: Option<String> = Declaration::new(Kind::Text, "NAME").correction(),
    }
}

impl Choice for DateOrder {}
impl Choice for Mark {}
impl Choice for price_files::Kind {}
impl Choice for RateUnit {}
impl Choice for Unit {}
impl Choice for price_files::WeightsUnit {}

impl FromArgument for Family {
    fn read(option: &Declaration, argument: Argument) -> Result<Self, Error> {
        String::read(option, argument)?.parse()
    }
}

impl FromArgument for TradeTo {
    fn read(option: &Declaration, argument: Argument) -> Result<Self, Error> {
        Self::named(&standard_name(&String::read(option, argument)?))
    }
}

/// Text as the flag has it, or a list of names, which may then hold commas.
impl FromArgument for Assets {
    fn read(option: &Declaration, argument: Argument) -> Result<Self, Error> {
        let name = |value: &Value| value.as_str().map(String::from);
        if let Given::Data(Value::Array(list)) = &argument.given
            && let Some(names) = list.iter().map(name).collect()
        {
            return Ok(Self::Named(names));
        }
        Ok(Self::parse(&String::read(option, argument)?))
    }
}

impl FromArgument for Vec<u8> {
    fn read(option: &Declaration, argument: Argument) -> Result<Self, Error> {
        Ok(Contents::read(option, argument)?.0)
    }
}

/// A file, read for one asset or for several.
pub(super) enum Read {
    One(Reading),
    Several(PanelReading),
}

impl Read {
    fn origin(&self) -> &Origin {
        match self {
            Self::One(Reading { origin, .. }) | Self::Several(PanelReading { origin, .. }) => {
                origin
            }
        }
    }

    pub(super) fn dataset(&self) -> Result<Dataset, Error> {
        Ok(match self {
            Self::One(reading) => reading.history()?.into(),
            Self::Several(reading) => (&reading.panel).into(),
        })
    }
}

/// The options of a fit or a test, two of which mean more for several assets.
pub(super) fn options_for<T: Options + FromSource<Arguments>>(
    data: &Dataset,
    arguments: &mut Arguments,
) -> Result<T, Error> {
    for option in T::DECLARED {
        let is_wider =
            option.kind == Kind::Formulas || (option.kind == Kind::Scenario && data.is_portfolio);
        let Some(argument) = is_wider.then(|| arguments.remove(option.name)).flatten() else {
            continue;
        };
        let shown = argument.shown.clone();
        let value = match option.kind {
            Kind::Scenario => data.investor_of(&argument.input(option)?)?.to_value(),
            _ => match Formulas::read(option, argument)?.0 {
                texts if texts.len() == 1 || data.is_portfolio => texts.join(";").into(),
                _ => {
                    return Err(Error::input(
                        option.name,
                        "one asset was read. Give one formula, or choose several with --assets.",
                    ));
                }
            },
        };
        arguments.give(option.name, Argument { given: Given::Data(value), shown });
    }
    T::from_source(arguments)
}

/// The options of a test. A word in place of a number of rows goes to a field of its own.
pub(super) fn backtest_options(
    data: &Dataset,
    arguments: &mut Arguments,
) -> Result<BacktestOptions, Error> {
    let [refits, trades] = ["refit_every", "rebalance_every"].map(|name| {
        let words = BacktestOptions::DECLARED.iter().find(|option| option.name == name)?.words;
        let Given::Data(Value::String(text)) = &arguments.get(name)?.given else { return None };
        // People say "monthly" as readily as "month".
        let given = standard_name(text);
        let word =
            words.iter().find(|word| **word == given.strip_suffix("ly").unwrap_or(&given))?;
        arguments.remove(name);
        Some(*word)
    });
    let period = |word| Period::ALL.into_iter().find(|period| Some(period.name()) == word);
    Ok(BacktestOptions {
        refit_period: period(refits),
        rebalance_period: period(trades),
        rebalance_on_weights: trades == Some(WEIGHTS),
        ..options_for(data, arguments)?
    })
}

fn read(call: &mut Call) -> Result<(Read, ReadOptions), Error> {
    let (PriceFile { file }, OwnFiles { factor_column, rate_column }) =
        (call.take()?, call.take()?);
    let factor = own_file(call, "factor", factor_column.is_some())?;
    let rate = own_file(call, "rate", rate_column.is_some())?;
    let mut options: ReadOptions = call.take()?;
    options.factor = options.factor.or(factor_column);
    options.rate = options.rate.or(rate_column);
    let mut files = Files::new(&file.0);
    (files.factor, files.rate) = (factor.as_deref(), rate.as_deref());
    let read = match call.take::<Several>()?.assets {
        None => Read::One(prices(files, &options)?),
        Some(assets) => Read::Several(portfolio_prices(files, &options, &assets)?),
    };
    Ok((read, options))
}

/// Takes the factor or the rate out of the arguments, if it is a table and not a column's name.
fn own_file(call: &mut Call, name: &'static str, is_due: bool) -> Result<Option<Vec<u8>>, Error> {
    if !is_due && !call.arguments.get(name).is_some_and(|argument| argument.is_table()) {
        return Ok(None);
    }
    let missing = || Error::input(name, format!("{name}_column needs a file here. Add one."));
    let table = call.arguments.remove(name).ok_or_else(missing)?;
    Ok(Some(Contents::read(&Declaration::new(Kind::Table, "").named(name, ""), table)?.0))
}

fn show_reading(call: &mut Call) -> Result<Output, Error> {
    let (data, facts, notes, warnings) = match read(call)?.0 {
        Read::One(Reading { summary, warnings, .. }) => {
            (json!(summary), summary.facts(), summary.notes, warnings)
        }
        Read::Several(PanelReading { summary, warnings, .. }) => {
            (json!(summary), summary.facts(), summary.notes, warnings)
        }
    };
    let rows = facts.into_iter().map(|(name, value)| vec![name.into(), value]);
    let notes = notes.iter().enumerate().map(|(index, note)| {
        format!("{}: {note}", if index < warnings { "Warning" } else { "Note" })
    });
    Ok(Output::report(data, Layout::Rows(rows.collect(), notes.collect())))
}

fn run_fit(call: &mut Call) -> Result<Output, Error> {
    let data = read(call)?.0.dataset()?;
    let FitOptions { model, scenario } = options_for(&data, &mut call.arguments)?;
    let next = "With --json, the output serves as the INPUT of solve, train and the rest.";
    let layout = |figure| Layout::Findings(after_notes(&data.history.notes, figure), next);
    if data.is_portfolio {
        let fitted = fit::fit_portfolio(&data, model, scenario.as_ref(), &mut call.progress())?;
        return Ok(Output::report(&fitted, layout(portfolio_fit_figure(&fitted))));
    }
    let fitted = fit::fit(&data.history, model, scenario.as_ref())?;
    Ok(Output::report(&fitted, layout(fit_figure(&fitted))))
}

/// The strategy callback, [`Call::strategy`], gives the holdings of `yours`. It is called at each
/// refit, in order and on the caller's thread, with the [`PastReturns`] that estimates may use. It
/// returns one finite holding for each asset, the target until the next refit, which is moved within
/// the constraints if it must be. Its error ends the job, and is the job's. It is called once more
/// with all the rows, for `target`; an error then only leaves that out.
fn run_backtest(call: &mut Call) -> Result<Output, Error> {
    let (read, reading) = read(call)?;
    let data = read.dataset()?;
    let options = backtest_options(&data, &mut call.arguments)?;
    let mut callback = call.strategy.take().map(|strategy| {
        let (data, ends) =
            (&data, Vec::from_iter(data.history.dates[1..].iter().map(|date| json!(date))));
        let origin = read.origin();
        move |steps: Range<usize>| {
            let lines = origin.lines[steps.clone()].to_vec();
            strategy(PastReturns {
                origin: json!(Origin { lines, ..*origin }),
                dates: &ends[steps.clone()],
                assets: &data.names,
                returns: data.returns.iter().map(|own| &own[steps.clone()]).collect(),
                is_portfolio: data.is_portfolio,
            })
        }
    });
    let supplied = Supplied {
        weights: weights(&options, &reading)?,
        callback: callback.as_mut().map(|own| own as _),
    };
    let test = backtest::backtest(&data, &options, supplied, &mut call.progress())?;
    let layout = Layout::Findings(after_notes(&data.history.notes, backtest_figure(&test)), "");
    Ok(if data.is_portfolio {
        Output::report(test.by_step(), layout)
    } else {
        Output::report(test, layout)
    })
}

fn weights(options: &BacktestOptions, reading: &ReadOptions) -> Result<Option<Weights>, Error> {
    let read = |bytes| price_files::read_weights(bytes, reading);
    Ok(options.weights.as_deref().map(read).transpose()?)
}

/// The page shows the notes on the data beside the reading, so a figure leaves them out.
fn after_notes(on_data: &[String], mut figure: Figure) -> Figure {
    figure
        .notes
        .splice(..0, on_data.iter().map(|text| Note { text: text.clone(), warning: false }));
    figure
}

/// Reads the contents of a file of prices or returns, for [`fit`] and [`backtest`].
///
/// ```
/// use entrofolio::reading::{Files, ReadOptions};
/// use entrofolio::{BacktestOptions, Family, Scenario};
///
/// let market = Scenario::from_json("{market: {model: 'heston'}, investor: {horizon: 6}}")?;
/// let path = entrofolio::simulate(&market, None).next().unwrap()?;
/// let row = |step: usize| format!("0,{},{},{},{}\n", path.t[step], path.y[step], path.price[step], path.cash[step]);
/// let file = "path,t,y,price,cash\n".to_owned() + &(0..path.t.len()).map(row).collect::<String>();
///
/// let prices = entrofolio::prices(Files::new(file.as_bytes()), &ReadOptions::default())?;
/// assert_eq!(prices.summary.rows, path.t.len());
/// let fitted = entrofolio::fit(&prices, Family::BlackScholes, None)?;
/// assert!(fitted.estimates.iter().any(|estimate| estimate.name == "sigma"));
///
/// let mut options = BacktestOptions::default();
/// options.cost_bp = 5.0;
/// let test = entrofolio::backtest(&prices, &options)?;
/// assert!(test.strategies.iter().all(|one| one.holdings.len() == test.dates.len()));
/// # Ok::<(), entrofolio::Error>(())
/// ```
///
/// # Errors
/// If the file cannot be read, or leaves a choice open. The error's field is then the option to set.
pub fn prices(files: Files, options: &ReadOptions) -> Result<Reading, Error> {
    Ok(price_files::read(files, options)?)
}

/// Fits a market to the prices. `given` supplies the investor, and r if the prices have no rate.
/// Without it η = 3, m = 0.01, the bounds are 0 and 1, and r = 0.02.
///
/// # Errors
/// If the history is too short, or does not determine such a market.
pub fn fit(prices: &Reading, model: Family, given: Option<&Scenario>) -> Result<Fit, Error> {
    fit::fit(prices.history()?, model, given)
}

/// Tests strategies on the prices, fitting each anew at every refit on the past alone.
///
/// # Errors
/// If an option is not valid, or the history is too short for the warm-up and a year's test.
pub fn backtest(prices: &Reading, options: &BacktestOptions) -> Result<Backtest, Error> {
    backtest_with(prices, options, |_| ControlFlow::Continue(()))
}

/// [`backtest`](crate::backtest), which tells `on_progress` the share that is done, from 0 to 1.
///
/// # Errors
/// As for `backtest`, or if `on_progress` breaks.
pub fn backtest_with(
    prices: &Reading,
    options: &BacktestOptions,
    on_progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<Backtest, Error> {
    test(&prices.history()?.into(), options, on_progress)
}

/// [`prices`](crate::prices) for several assets, on the dates that all of them have.
///
/// # Errors
/// As for `prices`, or if an asset never moves or is another one again.
pub fn portfolio_prices(
    files: Files,
    options: &ReadOptions,
    assets: &Assets,
) -> Result<PanelReading, Error> {
    Ok(price_files::read_assets(files, options, assets)?)
}

/// [`fit`](crate::fit) for several assets. It gives a `multi-asset` market, which has no factor if
/// `model` is Black-Scholes. The investor of `given` is read as for such a market.
///
/// # Errors
/// As for `fit`, or if the model is one of a single stock.
pub fn fit_portfolio(
    prices: &PanelReading,
    model: Family,
    given: Option<&Scenario>,
) -> Result<Fit<String>, Error> {
    fit::fit_portfolio(&(&prices.panel).into(), model, given, &mut unwatched)
}

/// [`backtest_with`](crate::backtest_with) for several assets: each holding is a list, in their order.
///
/// # Errors
/// As for `backtest_with`, or if an estimate would have no more rows than assets.
pub fn backtest_portfolio(
    prices: &PanelReading,
    options: &BacktestOptions,
    on_progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<Backtest<Vec<f64>>, Error> {
    test(&(&prices.panel).into(), options, on_progress).map(Backtest::by_step)
}

fn test(
    data: &Dataset,
    options: &BacktestOptions,
    on_progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<Backtest, Error> {
    let supplied = Supplied { weights: weights(options, &ReadOptions::default())?, callback: None };
    backtest::backtest(data, options, supplied, &mut stoppable(on_progress))
}
