//! A walk forward through a history of one asset or several: at each refit every strategy is fitted
//! to the past alone, and then trades until the next.

mod account;
mod bootstrap;
mod calendar;
mod config;
mod evidence;
mod leads;
mod learners;
mod options;
mod remarks;
mod report;
mod schedule;
mod schedules;
mod strategies;
#[cfg(test)]
mod tests;
mod today;
mod verdict;
mod walk_forward;
mod weights;
mod yours;

pub(crate) use account::drawdowns;
pub use calendar::Period;
pub use options::{BacktestOptions, WEIGHTS};
pub use report::{Backtest, LastClose, Outcome, PeriodLead, ScheduleOutcome, TargetBand};
pub use strategies::YOURS;
pub use verdict::NOT_ADVICE;
pub use yours::Supplied;

use super::Dataset;
use crate::error::Result;
use crate::progress::Progress;
use account::Account;
use config::BacktestConfig;
use leads::Judge;
use report::Commentary;
use schedule::Schedule;
use walk_forward::WalkForward;

const BASIS_POINTS: f64 = 1e4;

/// Tests the strategies on the data. Each step's holdings follow one another in one list, which
/// [`Backtest::by_step`] divides. `progress` is told the share that is done, from 0 to 1.
///
/// # Errors
/// If an option is not valid, the history is too short for the warm-up and a year's test, or a
/// series never moves.
pub fn backtest(
    data: &Dataset,
    options: &BacktestOptions,
    supplied: Supplied,
    progress: Progress,
) -> Result<Backtest> {
    options.check()?;
    let rule = options.rule()?;
    let (record, given) = data.record_for(options.scenario.as_ref())?;
    let config = BacktestConfig::new(data, given, options, &supplied)?;
    let schedule = Schedule::new(data, &record, options, config.yours.as_ref())?;
    let (history, first) = (&data.history, schedule.first());
    record.whole().require_risk("")?;
    record.whole().since(first).require_risk(&format!(" after {}", history.dates[first]))?;
    let walk = WalkForward::new(data, &record, &config, &schedule);
    let (walks, aims) = walk.run(supplied.callback, progress)?;

    let tested = record.whole().since(first);
    let account = Account {
        tested,
        returns: data.returns.iter().map(|own| &own[first..]).collect(),
        due: &schedule.due,
        rule,
        constraints: &config.constraints,
        cost: options.cost_bp / BASIS_POINTS,
        fee: options.borrow_bp / BASIS_POINTS,
    };
    let judge = Judge {
        times: tested.times,
        investor: config.given.as_judged().investor,
        seed: config.seed(),
    };
    let settle = |(walk, aim): (_, &Result<_>)| account.settle(walk).aiming_for(aim.clone().ok());
    let (strategies, distinct) =
        judge.compare(walks.iter().zip(&aims).map(settle).collect(), config.benchmark);
    let closes = &history.dates[first..];
    let scheduled = walks.iter().find(|walk| walk.is_at_every_close);
    let (schedules, on_schedules) = scheduled
        .map(|walk| schedules::compare(walk, closes, &account, &judge))
        .unwrap_or_default();
    let last = history.steps();
    let mut test = Backtest {
        assets: if data.is_portfolio { data.names.clone() } else { Vec::new() },
        dates: closes[1..].to_vec(),
        years: tested.years(),
        benchmark: config.benchmark,
        thirds: judge.thirds().map(|steps| [closes[steps.start], closes[steps.end]]),
        strategies,
        now: LastClose { date: history.dates[last], y: walk.formula_state(last) },
        schedules,
        notes: Vec::new(),
        commentary: Commentary::default(),
        start: closes[0],
    };
    test.commentary = Commentary {
        verdict: verdict::verdict(&test, &remarks::terms(&walk, options)),
        warnings: remarks::warnings(&walk, &test, options, &aims),
        today: today::notes(&test, &walk),
        schedules: on_schedules,
        details: [
            verdict::details(&test, &distinct, options),
            remarks::remarks(&walk, options, &walks),
        ]
        .concat(),
    };
    let Commentary { verdict, warnings, today, schedules, details } = test.commentary.clone();
    let closing = vec![NOT_ADVICE.into()];
    test.notes =
        [history.notes.clone(), verdict, warnings, details, today, schedules, closing].concat();
    Ok(test)
}
