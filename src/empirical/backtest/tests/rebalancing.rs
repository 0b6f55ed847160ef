//! Rebalancing by calendar, by tolerance and on the dates of the reader's weights.

use super::portfolio::{investor_on, monthly};
use super::*;
use crate::policy::rebalancing::TradeTo;
use crate::progress::unwatched;
use chrono::{Datelike, NaiveDate, Weekday};
use price_files::Weights;
use std::ops::Range;

fn day(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

fn weekdays(years: Range<i32>) -> Vec<NaiveDate> {
    let all =
        day(&format!("{}-01-01", years.start)).iter_days().take_while(|day| day.year() < years.end);
    all.filter(|day| !matches!(day.weekday(), Weekday::Sat | Weekday::Sun)).collect()
}

fn on(days: &[NaiveDate]) -> History {
    let history = first_steps(&without_factor(&weekly(16.0)), days.len() - 1);
    History { dates: days.iter().copied().map(Stamp::Day).collect(), ..history }
}

fn unexploring() -> Option<Scenario> {
    investor(json!({"eta": 3, "m": 0}))
}

/// The closes at which `yours` was set to exactly one of these holdings, but for the first.
fn trades(test: &Backtest, targets: &[f64]) -> Vec<String> {
    let held = named(test, "yours").holdings[1..].iter().zip(&test.dates);
    held.filter(|(held, _)| targets.contains(held)).map(|(_, close)| close.to_string()).collect()
}

#[test]
fn a_calendar_trades_and_refits_at_the_last_close_of_each_period() {
    let mut days = weekdays(2016..2019);
    // Good Friday ended a week, a month and a quarter.
    days.retain(|own| *own != day("2018-03-30"));
    let history = on(&days);
    let at_each = |period| {
        let (rebalance_period, warm_up) = (Some(period), Some(1.9));
        let options = BacktestOptions {
            rebalance_period,
            warm_up,
            scenario: unexploring(),
            ..holding("0.5")
        };
        trades(&run(&history, &options), &[0.5])
    };
    assert_eq!(at_each(Period::Year), ["2017-12-29"]);
    assert_eq!(at_each(Period::Quarter), ["2017-12-29", "2018-03-29", "2018-06-29", "2018-09-28"]);
    assert_eq!(
        at_each(Period::Month)[..4],
        ["2017-11-30", "2017-12-29", "2018-01-31", "2018-02-28"]
    );
    let weeks = at_each(Period::Week);
    let not_fridays = weeks.iter().filter(|close| day(close).weekday() != Weekday::Fri);
    assert_eq!((weeks.len(), Vec::from_iter(not_fridays)), (57, vec![&"2018-03-29".to_owned()]));

    let mut refits = Vec::new();
    let callback = &mut |steps: Range<usize>| {
        refits.push(days[steps.end].to_string());
        Ok(vec![0.5])
    };
    let (refit_period, warm_up) = (Some(Period::Quarter), Some(1.9));
    let options =
        BacktestOptions { refit_period, warm_up, scenario: unexploring(), ..Default::default() };
    let supplied = Supplied { weights: None, callback: Some(callback) };
    backtest(&(&history).into(), &options, supplied, &mut unwatched).unwrap();
    assert_eq!(refits[1..], ["2017-12-29", "2018-03-29", "2018-06-29", "2018-09-28", "2018-12-31"]);
}

#[test]
fn a_tolerance_trades_as_an_account_of_shares_would() {
    let history = weekly(8.0);
    for (trade_to, every) in [(TradeTo::Edge, 1), (TradeTo::Target, 1), (TradeTo::Edge, 3)] {
        let (rebalance_every, scenario) = (Some(every), unexploring());
        let options = BacktestOptions {
            tolerance: 0.02,
            trade_to,
            rebalance_every,
            cost_bp: 50.0,
            scenario,
            ..holding("0.5")
        };
        let test = run(&history, &options);
        let (yours, mut stock, mut cash, mut count) = (named(&test, "yours"), 0.5, 0.5, 0);
        for (index, step) in (4 * 52..8 * 52).enumerate() {
            let (wealth, held): (f64, f64) = (stock + cash, stock / (stock + cash));
            let wanted = match trade_to {
                _ if index % every != 0 || (held - 0.5).abs() <= 0.02 => held,
                TradeTo::Edge => held.clamp(0.48, 0.52),
                TradeTo::Target => 0.5,
            };
            count += usize::from(wanted != held);
            assert_close(yours.holdings[index], wanted, 1e-12);
            stock = wanted * wealth * (1.0 + history.returns[step]);
            cash = (1.0 - wanted) * wealth * (1.0 + history.cash.as_ref().unwrap()[step]);
            let kept = 1.0 - 0.005 * (wanted - held).abs() * wealth / (stock + cash);
            (stock, cash) = (kept * stock, kept * cash);
            assert_close(yours.returns[index], (stock + cash) / wealth - 1.0, 1e-12);
        }
        assert!((3..100).contains(&count), "{count}");
    }
}

#[test]
fn a_trade_ends_within_the_constraints_but_holdings_may_drift_past_them() {
    let panel = monthly(200);
    let scenario = investor_on(&panel, json!({"eta": 3, "m": 0, "upper": 0.4, "budget": 0.8}));
    let test = run(
        &panel,
        &BacktestOptions { tolerance: 0.03, scenario, ..holding("stocks=0.4; gold=0.4") },
    );
    let (yours, first) = (named(&test, "yours"), panel.steps() - test.dates.len());
    let (mut traded, mut strayed) = (0, 0);
    for (index, held) in yours.holdings.chunks(3).enumerate().skip(1) {
        let before = yours.holdings[3 * index - 3] * (1.0 + panel.returns[0][first + index - 1]);
        let has_traded = (before / (1.0 + yours.returns[index - 1]) - held[0]).abs() > 1e-12;
        let is_within =
            held.iter().all(|&own| own <= 0.4) && held.iter().sum::<f64>() <= 0.8 + 1e-12;
        assert!(is_within || !has_traded, "{held:?}");
        (traded, strayed) = (traded + usize::from(has_traded), strayed + usize::from(!is_within));
    }
    assert!(traded > 0 && strayed > 0);
}

fn with_weights(history: &History, rows: &[(&str, f64)], options: BacktestOptions) -> Backtest {
    let weights = Weights::new(
        vec!["holding".into()],
        rows.iter().map(|row| Stamp::Day(day(row.0))).collect(),
        rows.iter().map(|row| vec![row.1]).collect(),
    );
    let options =
        BacktestOptions { rebalance_on_weights: true, scenario: unexploring(), ..options };
    let supplied = Supplied { weights: Some(weights), callback: None };
    backtest(&history.into(), &options, supplied, &mut unwatched).unwrap()
}

#[test]
fn every_strategy_trades_when_a_row_of_weights_takes_effect() {
    // The second row repeats the first, and the third is dated on a Saturday.
    let rows = [("2016-05-02", 0.3), ("2018-02-14", 0.3), ("2018-06-30", 0.7), ("2018-12-31", 0.1)];
    let test = with_weights(&on(&weekdays(2016..2019)), &rows, BacktestOptions::default());
    assert_eq!(trades(&test, &[0.3, 0.7]), ["2018-02-14", "2018-07-02"]);
    assert_eq!(named(&test, "fixed-mix").holdings.iter().filter(|&&held| held == 0.6).count(), 3);
    assert_eq!(named(&test, "yours").target, Some(0.1));
    assert!(test.commentary.warnings.is_empty());
}

#[test]
fn weights_between_monthly_closes_count_from_friday_or_are_warned_of() {
    let days = weekdays(2010..2019);
    let month_ends =
        days.chunk_by(|a, b| a.month() == b.month()).map(|month| month[month.len() - 1]);
    let history = on(&Vec::from_iter(month_ends));
    let rows = [("2018-06-30", 0.3), ("2018-08-01", 0.9), ("2018-08-15", 0.7)];
    let test = with_weights(&history, &rows, BacktestOptions::default());
    assert_eq!(trades(&test, &[0.3, 0.7, 0.9]), ["2018-06-29", "2018-08-31"]);
    assert!(test.commentary.warnings[0].contains("1 came late, and 1 never held"));
}

#[test]
fn each_schedule_is_the_test_with_that_rule() {
    let panel = monthly(144);
    let usual =
        || BacktestOptions { cost_bp: 30.0, trade_to: TradeTo::Target, ..Default::default() };
    let yearly = || BacktestOptions { rebalance_every: Some(12), tolerance: 0.3, ..usual() };
    let test = run(&panel, &BacktestOptions { schedules: Some("plug-in".into()), ..yearly() });
    assert_eq!(json!(test.strategies), json!(run(&panel, &yearly()).strategies));
    let rules = [
        ("row", None, 0.0),
        ("quarter", Some(Period::Quarter), 0.0),
        ("year", Some(Period::Year), 0.0),
        ("tolerance 0.01", None, 0.01),
        ("tolerance 0.025", None, 0.025),
        ("tolerance 0.05", None, 0.05),
        ("tolerance 0.1", None, 0.1),
        ("tolerance 0.2", None, 0.2),
    ];
    assert_eq!(test.schedules.len(), rules.len());
    let of_row = test.schedules[0].certainty_equivalent_bp.unwrap();
    for (found, (rule, rebalance_period, tolerance)) in test.schedules.iter().zip(rules) {
        let alone = run(&panel, &BacktestOptions { rebalance_period, tolerance, ..usual() });
        let alone = named(&alone, "plug-in");
        assert_eq!((found.rule.as_str(), found.turnover), (rule, alone.turnover));
        assert_eq!(found.certainty_equivalent_bp, alone.certainty_equivalent_bp);
        assert_close(found.lead_bp.unwrap(), alone.certainty_equivalent_bp.unwrap() - of_row, 1e-6);
    }
}

/// A tolerance of 0.2 never trades here, so it holds what weights of one row do.
#[test]
fn a_schedules_error_is_paired_as_a_strategys_is() {
    let history = on(&weekdays(2016..2019));
    let options = BacktestOptions {
        cost_bp: 30.0,
        schedules: Some("fixed-mix".into()),
        ..Default::default()
    };
    let never = with_weights(&history, &[("2016-01-04", 0.6)], options.clone());
    let held =
        named(&never, "yours").holdings.iter().zip([&never.start].into_iter().chain(&never.dates));
    let (rows, dates) = held.map(|(&held, &date)| (vec![held], date)).unzip();
    let weights = Weights::new(vec!["holding".into()], dates, rows);
    let options =
        BacktestOptions { benchmark: Some("fixed-mix".into()), scenario: unexploring(), ..options };
    let supplied = Supplied { weights: Some(weights), callback: None };
    let test = backtest(&(&history).into(), &options, supplied, &mut unwatched).unwrap();
    let widest = test.schedules.last().unwrap();
    assert_eq!((test.schedules.len(), widest.turnover), (10, 0.0));
    assert_close(widest.lead_error_bp.unwrap(), named(&test, "yours").lead_error_bp.unwrap(), 1e-6);
}
