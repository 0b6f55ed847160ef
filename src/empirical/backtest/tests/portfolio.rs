//! Several assets, and the options that one asset and several share.

use super::*;
use crate::empirical::Panel;
use crate::empirical::fit::fit_portfolio;
use crate::numerics::random::Seed;
use crate::progress::unwatched;
use price_files::Weights;
use rand::RngExt;
use rand_distr::StandardNormal;
use std::ops::Range;

const NAMES: [&str; 3] = ["stocks", "gold", "bonds"];
/// A year: each asset's mean log return above cash, and its volatility.
const ASSETS: [[f64; 2]; 3] = [[0.05, 0.2], [0.02, 0.15], [0.01, 0.07]];
/// The correlation of each pair.
const COMMON: f64 = 0.3;
const CASH: f64 = 0.002;

pub fn monthly(months: usize) -> Panel {
    let (mut random, mut returns) = (Seed::new(7).generator(), vec![Vec::new(); 3]);
    for _ in 0..months {
        let shared = COMMON.sqrt() * random.sample::<f64, _>(StandardNormal);
        for (own, [mean, risk]) in returns.iter_mut().zip(ASSETS) {
            let shock = shared + (1.0 - COMMON).sqrt() * random.sample::<f64, _>(StandardNormal);
            own.push((1.0 + CASH) * (mean / 12.0 + risk * shock / 12.0_f64.sqrt()).exp() - 1.0);
        }
    }
    Panel {
        names: NAMES.map(String::from).into(),
        dates: (0..=months).map(|month| Stamp::Time(month as f64 / 12.0)).collect(),
        returns,
        cash: Some(vec![CASH; months]),
        factor: None,
        notes: Vec::new(),
    }
}

pub fn investor_on(panel: &Panel, investor: Value) -> Option<Scenario> {
    Some(Dataset::from(panel).investor_of(&json!({"investor": investor})).unwrap())
}

pub fn unbounded(panel: &Panel) -> Option<Scenario> {
    investor_on(panel, json!({"eta": 3, "m": 0, "lower": null, "upper": null, "budget": null}))
}

fn weights(names: &[&str], rows: &[(f64, &[f64])]) -> Supplied<'static> {
    let weights = Weights::new(
        names.iter().map(|&name| name.into()).collect(),
        rows.iter().map(|row| Stamp::Time(row.0)).collect(),
        rows.iter().map(|row| row.1.into()).collect(),
    );
    Supplied { weights: Some(weights), callback: None }
}

#[test]
fn no_combination_of_options_looks_ahead() {
    const CUT: usize = 101;
    let panel = monthly(144);
    let mut other = panel.clone();
    for (asset, own) in other.returns.iter_mut().enumerate() {
        let changed = with_another_future(&panel.history(asset), CUT);
        (*own, other.dates, other.cash) = (changed.returns, changed.dates, changed.cash);
    }
    // Rows, rows and a tolerance, the dates of the weights, and the calendar, whose dates are known in advance.
    let ways_to_trade = [(None, 0.0), (Some(5), 0.0), (Some(2), 0.02), (None, 0.0), (None, 0.02)];
    for (way, flags) in (0..5).flat_map(|way| (0..8).map(move |flags| (way, flags))) {
        let [has_window, has_refits, is_portfolio] = [1, 2, 4].map(|bit| flags & bit > 0);
        let ((rebalance_every, tolerance), by_calendar) = (ways_to_trade[way], way == 4);
        let dates = if by_calendar { &panel.dates } else { &other.dates };
        let other = Panel { dates: dates.clone(), ..other.clone() };
        let options = BacktestOptions {
            scenario: if is_portfolio {
                unbounded(&panel)
            } else {
                investor(json!({"eta": 3, "m": 0.01, "lower": -3, "upper": 3}))
            },
            warm_up: Some(6.0),
            window: has_window.then_some(64),
            refit_every: (has_refits && !by_calendar).then_some(29),
            refit_period: (has_refits && by_calendar).then_some(Period::Year),
            rebalance_every,
            rebalance_period: by_calendar.then_some(Period::Quarter),
            rebalance_on_weights: way == 3,
            tolerance,
            cost_bp: 10.0,
            borrow_bp: 50.0,
            ..Default::default()
        };
        let test = |panel: &Panel, later: f64| {
            let data = if is_portfolio { Dataset::from(panel) } else { (&panel.history(0)).into() };
            let width = data.names.len();
            let (now, next) = ([0.3; 3], [later; 3]);
            let rows = [(1.0, &now[..width]), (CUT as f64 / 12.0 + 0.01, &next[..width])];
            let test =
                backtest(&data, &options, weights(&NAMES[..width], &rows), &mut unwatched).unwrap();
            let split = |one: Outcome| {
                let bits: Vec<_> = one.holdings.iter().map(|held| held.to_bits()).collect();
                let (before, after) = bits.split_at((CUT - 72 + 1) * width);
                (one.name, (before.to_vec(), after.to_vec()))
            };
            std::collections::BTreeMap::from_iter(test.strategies.into_iter().map(split))
        };
        let (whole, altered) = (test(&panel, 0.1), test(&other, 0.2));
        for (name, (before, after)) in &whole {
            assert_eq!(*before, altered[name].0, "{name}, {way}, {flags}");
            assert!(*after != altered[name].1 || ["all-in", "fixed-mix", "equal"].contains(name));
        }
    }
}

#[test]
fn a_window_forgets_all_before_it() {
    let panel = monthly(144);
    let mut other = panel.clone();
    other.returns.iter_mut().flat_map(|own| &mut own[..20]).for_each(|value| *value *= -2.0);
    let options = BacktestOptions { warm_up: Some(7.0), window: Some(64), ..Default::default() };
    assert_eq!(json!(run(&panel, &options)), json!(run(&other, &options)));
    assert_eq!(json!(run(&panel.history(0), &options)), json!(run(&other.history(0), &options)));
    let longer = BacktestOptions { window: Some(65), ..options };
    assert_ne!(json!(run(&panel, &longer)), json!(run(&other, &longer)));
}

#[test]
fn the_rules_meet_their_first_order_conditions_on_each_window() {
    let panel = monthly(100);
    let (window, scenario) = (Some(60), unbounded(&panel));
    let test = run(
        &panel,
        &BacktestOptions { window, refit_every: Some(7), scenario, ..Default::default() },
    );
    assert_eq!((test.benchmark, test.dates[0]), ("equal", panel.dates[61]));
    assert_eq!(named(&test, "equal").holdings, [1.0 / 3.0; 120]);
    for step in 0..40 {
        let past = |asset: usize| &panel.returns[asset][step / 7 * 7..][..60];
        let mean = |asset| past(asset).iter().sum::<f64>() / 60.0;
        let covariance = |i, j| {
            past(i).iter().zip(past(j)).map(|(x, y)| (x - mean(i)) * (y - mean(j))).sum::<f64>()
                / 59.0
        };
        let held = |name| &named(&test, name).holdings[3 * step..][..3];
        let risk = |name, i| (0..3).map(|j| covariance(i, j) * held(name)[j]).sum::<f64>();
        assert_close(held("min-variance").iter().sum(), 1.0, 1e-12);
        for asset in 0..3 {
            assert_close(3.0 * risk("plug-in", asset), mean(asset) - CASH, 1e-14);
            assert_close(risk("min-variance", asset), risk("min-variance", 0), 1e-14);
        }
    }
}

#[test]
fn every_strategy_keeps_to_lists_of_bounds_and_the_budget() {
    let panel = monthly(100);
    let upper = [0.1, 0.5, 0.6];
    let scenario = investor_on(&panel, json!({"eta": 1, "m": 0.01, "upper": upper, "budget": 0.9}));
    let test = run(&panel, &BacktestOptions { scenario, ..holding("bonds=2; gold=0.5") }).by_step();
    for held in test.strategies.iter().flat_map(|one| &one.holdings) {
        assert!(held.iter().zip(upper).all(|(held, upper)| (0.0..=upper).contains(held)));
        assert!(held.iter().sum::<f64>() <= 0.9 + 1e-12);
    }
    let first = |at: usize| &test.strategies[at].holdings[0];
    assert_eq!(*first(0), [0.1, 0.3, 0.3]);
    assert_close(first(2).iter().sum(), 0.7, 1e-12);
    first(4)
        .iter()
        .zip([0.0, 0.3, 0.6])
        .for_each(|(&held, nearest)| assert_close(held, nearest, 1e-9));

    // The scenario's own assets say whose each bound is.
    let assets =
        ["bonds", "stocks", "gold"].map(|name| json!({"name": name, "excess": 0, "volatility": 1}));
    let given = json!({"market": {"model": "multi-asset", "assets": assets}, "investor": {"upper": [0.6, 0.1, 0.5]}});
    assert_eq!(
        json!(Dataset::from(&panel).investor_of(&given).unwrap())["investor"]["upper"],
        json!(upper)
    );
}

#[test]
fn weights_are_matched_by_name_earn_the_next_step_and_drift_as_shares_do() {
    let panel = monthly(96);
    let (scenario, rebalance_every) = (unbounded(&panel), Some(12));
    let options = BacktestOptions { scenario, rebalance_every, ..Default::default() };
    let rows: [(f64, &[f64]); 2] = [(6.0, &[-0.2, 0.9, 0.6]), (7.01, &[1.0, 0.0, 0.0])];
    let given = || weights(&["bonds", "stocks", "gold"], &rows);
    let test = backtest(&(&panel).into(), &options, given(), &mut unwatched).unwrap();
    let (yours, mut wealth) = (named(&test, "yours"), (1.0 + CASH).powi(12));
    assert_eq!(yours.holdings[..36], [0.0; 36]);
    // What is in each asset, and in cash.
    let mut accounts = [0.0; 4];
    for step in 72..96 {
        if step % 12 == 0 {
            accounts = [0.9, 0.6, -0.2, -0.3].map(|share| share * wealth);
        }
        for (asset, &held) in yours.holdings[3 * (step - 60)..][..3].iter().enumerate() {
            assert_close(held, accounts[asset] / wealth, 1e-12);
            accounts[asset] *= 1.0 + panel.returns[asset][step];
        }
        accounts[3] *= 1.0 + CASH;
        wealth = accounts.iter().sum();
    }
    assert_close(yours.growth, wealth, 1e-12);

    // It owes 0.3 in cash and 0.2 in bonds, at 1% a month.
    let options =
        BacktestOptions { borrow_bp: 1200.0, ..holding("stocks=0.9;gold=0.6;bonds=-0.2") };
    let test = run(&panel, &BacktestOptions { scenario: unbounded(&panel), ..options });
    let earned =
        |step: usize| (0..3).map(|at| [0.9, 0.6, -0.2][at] * panel.returns[at][step]).sum::<f64>();
    let growth = (60..96).map(|step| 1.0 + earned(step) - 0.3 * CASH - 0.005).product();
    assert_close(named(&test, "yours").growth, growth, 1e-12);
}

#[test]
fn holdings_in_per_cent_are_understood_or_warned_of() {
    let panel = monthly(100);
    let test = run(&panel, &holding("stocks=60; bonds=40"));
    assert_eq!(named(&test, "yours").holdings[..3], [0.6, 0.0, 0.4]);
    assert!(test.commentary.warnings[0].contains("read as per cent"));
    let warnings = |formula| run(&panel, &holding(formula)).commentary.warnings.concat();
    assert!(warnings("stocks=60; bonds=30").contains("write 0.6 or 60%"));
    assert!(warnings("stocks=0.8; bonds=0.4").contains("40 of its 40 targets broke"));
    assert_eq!(warnings("stocks=60%; bonds=0.40002"), "");

    let model = Family::BlackScholes;
    let test = run(&panel, &BacktestOptions { model, ..Default::default() });
    assert!(test.notes.iter().any(|note| note.starts_with("--model changes nothing")));
}

#[test]
fn a_function_is_shown_each_window_in_order_and_its_error_ends_the_test() {
    let (data, mut shown) = (Dataset::from(&monthly(100)), Vec::new());
    let options = BacktestOptions { window: Some(60), refit_every: Some(25), ..Default::default() };
    let mut with = |answer: Result<Vec<f64>>| {
        let callback = &mut |steps: Range<usize>| {
            shown.push(steps);
            answer.clone()
        };
        backtest(
            &data,
            &options,
            Supplied { weights: None, callback: Some(callback) },
            &mut unwatched,
        )
    };
    assert_eq!(
        named(&with(Ok(vec![0.5, 0.0, 0.25])).unwrap(), "yours").holdings,
        [0.5, 0.0, 0.25].repeat(40)
    );
    for wrong in [vec![0.5], vec![0.0, f64::NAN, 0.0]] {
        assert_eq!(with(Ok(wrong)).unwrap_err().field(), Some("strategy"));
    }
    assert_eq!(with(Err(crate::Error::stopped())).unwrap_err(), crate::Error::stopped());
    assert_eq!(shown, [0..60, 25..85, 40..100, 0..60, 0..60, 0..60]);
}

#[test]
fn leads_are_from_the_chosen_benchmark_by_thirds_and_added_up() {
    let panel = monthly(150);
    let options = BacktestOptions {
        benchmark: Some("yours".into()),
        warm_up: Some(5.0),
        ..holding("gold=1")
    };
    let test = run(&panel, &options);
    // In basis points a step, at η = 3.
    let lead = |steps: Range<usize>| {
        let equivalent = |gain: &dyn Fn(usize) -> f64| {
            let total: f64 = steps.clone().map(|step| (1.0 + gain(step)).powi(-2)).sum();
            -0.5e4 * (total / steps.len() as f64).ln()
        };
        equivalent(&|step| panel.returns.iter().map(|own| own[step] / 3.0).sum())
            - equivalent(&|step| panel.returns[1][step])
    };
    let equal = named(&test, "equal");
    assert_close(equal.lead_bp.unwrap(), 12.0 * lead(60..150), 1e-7);
    assert_close(equal.thirds[1].lead_bp.unwrap(), 12.0 * lead(90..120), 1e-7);
    assert_close(equal.cumulative_lead_bp[40], 41.0 * lead(60..101), 1e-7);
    assert_eq!(test.thirds[1], [panel.dates[90], panel.dates[120]]);
    assert_eq!(named(&test, "yours").verdict, "the benchmark");
    assert!(test.notes[1].contains("may well be luck"));
}

#[test]
fn ambiguity_guides_the_choice_but_not_the_judgement_and_a_fit_keeps_it() {
    let panel = monthly(100);
    let [doubting, averse, plain] = [[2, 3], [5, 0], [2, 0]].map(|[eta, theta]| {
        let scenario =
            investor(json!({"eta": eta, "m": 0, "ambiguity": theta, "lower": -9, "upper": 9}));
        let options = BacktestOptions { scenario, ..Default::default() };
        [run(&panel.history(0), &options), run(&panel, &options)]
    });
    for (at, fixed) in ["all-in", "equal"].into_iter().enumerate() {
        for one in &doubting[at].strategies {
            assert_eq!(one.holdings, named(&averse[at], one.name).holdings, "{}", one.name);
        }
        let judged = |tests: &[Backtest; 2]| named(&tests[at], fixed).certainty_equivalent_bp;
        assert!(judged(&doubting) == judged(&plain) && judged(&plain) != judged(&averse));
    }
    let given = investor(json!({"eta": 2, "ambiguity": 3}));
    let one = fit(&panel.history(0), Family::BlackScholes, given.as_ref()).unwrap().scenario;
    let several =
        fit_portfolio(&(&panel).into(), Family::BlackScholes, given.as_ref(), &mut unwatched);
    for scenario in [one, several.unwrap().scenario] {
        assert_eq!((scenario.ambiguity(), scenario.as_judged().investor.risk_aversion), (3.0, 2.0));
    }
}

#[test]
fn only_repaired_explores_unless_a_scenario_says_so() {
    let history = weekly(4.0);
    let [cold, warm] = [0.0, 0.01].map(|m| {
        run(
            &history,
            &BacktestOptions {
                scenario: investor(json!({"eta": 3, "m": m})),
                ..Default::default()
            },
        )
    });
    let usual = run(&history, &BacktestOptions::default());
    for name in ["fitted", "general"] {
        assert_eq!(named(&usual, name).holdings, named(&cold, name).holdings);
        assert_ne!(named(&usual, name).holdings, named(&warm, name).holdings);
    }
    assert_eq!(named(&usual, "repaired").holdings, named(&warm, "repaired").holdings);
    assert_eq!(named(&usual, "fixed-mix").holdings, [0.6; 104]);
}

#[test]
fn a_fit_finds_the_market_with_the_errors_of_normal_samples() {
    const YEARS: f64 = 200.0;
    let data = Dataset::from(&monthly(12 * YEARS as usize));
    let fitted = |family| fit_portfolio(&data, family, None, &mut unwatched).unwrap();
    let (flat, varying) = (fitted(Family::BlackScholes), fitted(Family::LogVolatility));
    let check = |fit: &crate::Fit<String>, name: &str, truth: f64, error: f64| {
        let found = fit.estimates.iter().find(|one| one.name == name).unwrap();
        assert_close(found.value, truth, 4.0 * error);
        // 48 blocks give an error to a tenth of itself.
        assert_close(found.standard_error / error, 1.0, 0.4);
    };
    for (name, [mean, risk]) in NAMES.into_iter().zip(ASSETS) {
        check(&flat, &format!("{name}.excess"), mean + 0.5 * risk * risk, risk / YEARS.sqrt());
        check(&flat, &format!("{name}.volatility"), risk, risk / (24.0 * YEARS).sqrt());
        check(&varying, &format!("{name}.sharpe"), mean / risk + 0.5 * risk, YEARS.sqrt().recip());
    }
    for fit in [&flat, &varying] {
        check(
            fit,
            "correlation(gold, bonds)",
            COMMON,
            (1.0 - COMMON * COMMON) / (12.0 * YEARS).sqrt(),
        );
        assert_eq!(fit.scenario.assets().unwrap(), NAMES);
        assert!(fit.scenario.problem.optimum().is_ok());
    }
    assert!(json!(flat.scenario)["market"]["drift"].is_null());
}

#[test]
fn what_cannot_be_tested_is_refused_by_name() {
    let panel = monthly(100);
    let (mut mixed, mut steady) = (panel.clone(), panel.clone());
    mixed.returns[2] =
        (0..100).map(|at| panel.returns[0][at].midpoint(panel.returns[1][at])).collect();
    steady.returns[1] = (0..100).map(|at| 0.003 + 1e-8 * f64::from(at % 2)).collect();
    let usual = BacktestOptions::default;
    let cases = [
        (&mixed, usual(), "\"bonds\" never moves, or is a mix"),
        (&steady, usual(), "assets: \"gold\" never moves"),
        (&panel, BacktestOptions { window: Some(3), ..usual() }, "3 rows for 3 assets: \"stocks\""),
        (&panel, BacktestOptions { window: Some(90), ..usual() }, "window: there is too little"),
        (&panel, BacktestOptions { refit_every: Some(0), ..usual() }, "refit_every: "),
        (&panel, BacktestOptions { borrow_bp: -1.0, ..usual() }, "borrow_bp: "),
        (&panel, BacktestOptions { benchmark: Some("equl".into()), ..usual() }, "\"equal\""),
        (&panel, holding("silver=1"), "holding: there is no asset \"silver\""),
    ];
    for (panel, options, words) in cases {
        let error = attempt(panel, &options).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(words), "{error}");
    }
    for (names, time, words) in [
        (&["stocks", "gold"][..], 1.0, "no column is named \"bonds\""),
        (&["stocks", "gold", "bonds", "oil"], 1.0, "\"oil\" is none of the assets"),
        (&NAMES, 9.0, "the first row is dated 9"),
    ] {
        let given = weights(names, &[(time, &[0.1; 4][..names.len()])]);
        let error = backtest(&(&panel).into(), &usual(), given, &mut unwatched).unwrap_err();
        assert!(error.field() == Some("weights") && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn every_strategy_keeps_to_holdings_that_equal_bounds_fix() {
    let panel = monthly(120);
    for (m, lower, upper) in [
        (0.0, [0.0, 0.0, 0.0], [1.0, 0.0, 1.0]),
        (0.01, [0.0, 0.0, 0.2], [1.0, 0.0, 0.2]),
        (0.0, [0.3, 0.5, 0.2], [0.3, 0.5, 0.2]),
    ] {
        let scenario =
            investor_on(&panel, json!({"eta": 3, "m": m, "lower": lower, "upper": upper}));
        let options = BacktestOptions { warm_up: Some(6.0), scenario, ..Default::default() };
        let test = run(&panel, &options);
        assert!(test.strategies.len() >= 4);
        for strategy in test.strategies {
            assert_eq!(strategy.holdings.len(), 3 * 48);
            for (held, asset) in strategy.holdings.iter().zip((0..3).cycle()) {
                assert!((lower[asset]..=upper[asset]).contains(held), "{}: {held}", strategy.name);
            }
        }
    }
}
