mod degenerate;
mod portfolio;
mod rebalancing;
mod statistical;
mod today;

use super::*;
use crate::empirical::fit::tests::{log_volatility, simulated, without_factor};
use crate::empirical::fit::{Family, fit};
use crate::empirical::{History, Stamp};
use crate::figure::empirical::{backtest_figure, comparison_figures, fit_figure};
use crate::policy::Policy;
use crate::scenario::Scenario;
use crate::testing::{assert_close, scenario};
use serde_json::{Value, json};

fn attempt(data: impl Into<Dataset>, options: &BacktestOptions) -> Result<Backtest> {
    backtest(&data.into(), options, Supplied::default(), &mut crate::progress::unwatched)
}

fn run(history: impl Into<Dataset>, options: &BacktestOptions) -> Backtest {
    attempt(history, options).unwrap()
}

fn named<'a>(test: &'a Backtest, name: &str) -> &'a Outcome {
    test.strategies.iter().find(|outcome| outcome.name == name).unwrap()
}

fn holding(formula: &str) -> BacktestOptions {
    BacktestOptions { holding: Some(formula.into()), ..BacktestOptions::default() }
}

fn investor(investor: Value) -> Option<Scenario> {
    Some(scenario(json!({"investor": investor})))
}

fn weekly(years: f64) -> History {
    simulated(&log_volatility(), years, 52.0, 3).swap_remove(0)
}

fn first_steps(history: &History, steps: usize) -> History {
    let mut short = history.clone();
    short.dates.truncate(steps + 1);
    short.returns.truncate(steps);
    short.cash.iter_mut().for_each(|cash| cash.truncate(steps));
    short.factor.iter_mut().for_each(|series| series.values.truncate(steps + 1));
    short
}

/// Every step from `cut` on has another return, rate, factor and length.
fn with_another_future(history: &History, cut: usize) -> History {
    let mut other = history.clone();
    other.returns[cut..].iter_mut().for_each(|value| *value = 0.01 - 3.0 * *value);
    other.cash.iter_mut().for_each(|cash| cash[cut..].fill(0.003));
    if let Some(series) = &mut other.factor {
        series.values[cut + 1..].iter_mut().for_each(|value| *value = 0.1 - 2.0 * *value);
    }
    let now = history.dates[cut].year();
    for date in &mut other.dates[cut + 1..] {
        *date = Stamp::Time(now + 1.5 * (date.year() - now));
    }
    other
}

#[test]
fn no_holding_depends_on_anything_that_came_later() {
    let given = weekly(7.0);
    let mut index = given.clone();
    if let Some(series) = &mut index.factor {
        series.values.iter_mut().for_each(|y| *y = 100.0 * y.exp());
        series.is_simulated = false;
    }
    let alone = History { cash: None, ..without_factor(&given) };
    // Wide bounds, so that none hides a change.
    let scenario = investor(json!({"eta": 3, "m": 0.01, "lower": -20, "upper": 20}));
    let options = BacktestOptions { warm_up: Some(3.0), scenario, ..holding("t + y/10") };
    for history in [alone, index, given] {
        let whole = run(&history, &options);
        // Just at a refit, and within a year.
        for cut in [4 * 52, 5 * 52 + 17] {
            let (altered, kept) =
                (run(&with_another_future(&history, cut), &options), cut - 3 * 52);
            let shortened = run(&first_steps(&history, cut + 1), &options);
            for one in &whole.strategies {
                let bits = |test: &Backtest| -> Vec<u64> {
                    named(test, one.name).holdings[..=kept]
                        .iter()
                        .map(|held| held.to_bits())
                        .collect()
                };
                assert_eq!(bits(&altered), bits(&whole), "{}", one.name);
                assert_eq!(bits(&shortened), bits(&whole), "{}", one.name);
                let later = &named(&altered, one.name).holdings;
                assert_eq!(
                    *later == one.holdings,
                    ["all-in", "fixed-mix"].contains(&one.name),
                    "{}",
                    one.name
                );
            }
        }
    }
}

#[test]
fn the_statistics_are_those_of_the_definitions() {
    // Half in a stock that gains 10% and loses 5% in turn, month by month, with cash at 1%.
    let history = History {
        name: "price".into(),
        dates: (0..=120).map(|month| Stamp::Time(f64::from(month) / 12.0)).collect(),
        returns: [0.1, -0.05].repeat(60),
        cash: Some(vec![0.01; 120]),
        factor: None,
        notes: vec!["Its own note.".into()],
    };
    let free = run(&history, &holding("0.5"));
    assert_eq!((free.dates.len(), free.dates[0], free.years), (60, history.dates[61], 5.0));
    assert_eq!(free.notes[0], "Its own note.");
    let (up, down, half) = (1.055_f64, 0.98_f64, named(&free, "yours"));
    let equivalent = -1e4 * 12.0 * (0.5 * (up.powi(-2) + down.powi(-2))).ln() / 2.0;
    assert_close(half.growth, (up * down).powi(30), 1e-12);
    assert_close(half.certainty_equivalent_bp.unwrap(), equivalent, 1e-8);
    let benchmark = named(&free, "constant").certainty_equivalent_bp.unwrap();
    assert_close(half.lead_bp.unwrap(), equivalent - benchmark, 1e-8);
    assert_close(half.sharpe, 0.0075 / 0.0375 * (12.0 * 59.0 / 60.0_f64).sqrt(), 1e-12);
    assert_close(half.drawdown, 0.02, 1e-12);
    let (sold, bought) = (0.55 / up - 0.5, 0.5 - 0.475 / down);
    assert_close(half.turnover, (30.0 * sold + 29.0 * bought) / 5.0, 1e-12);

    let costly = run(&history, &BacktestOptions { cost_bp: 100.0, ..holding("0.5") });
    let growth = up * (down - 0.01 * sold).powi(30) * (up - 0.01 * bought).powi(29);
    assert_close(named(&costly, "yours").growth, growth, 1e-12);
    assert_close(named(&costly, "all-in").growth, (1.1 * 0.95_f64).powi(30), 1e-12);
}

#[test]
fn fitted_holds_the_optimum_of_the_market_that_fit_gives() {
    let (history, refit) = (weekly(12.0), 11 * 52);
    let given = investor(json!({"eta": 5, "m": 0.01, "lower": -3, "upper": 3}));
    let options =
        BacktestOptions { warm_up: Some(11.0), scenario: given.clone(), ..Default::default() };
    let fitted = fit(&first_steps(&history, refit), Family::default(), given.as_ref()).unwrap();
    let optimum = fitted.scenario.problem.optimum().unwrap().greedy();
    for (step, &held) in named(&run(&history, &options), "fitted").holdings.iter().enumerate() {
        let y = history.factor.as_ref().unwrap().values[refit + step];
        assert_close(held, optimum.at(1.0 - step as f64 / 52.0, y).unwrap().mean(), 1e-3);
    }
}

/// The digest stands in for a long past, so that a refit's time does not grow with it.
#[test]
fn every_model_is_fitted_from_its_digest_as_from_the_whole_past() {
    let long = simulated(&json!({"model": "heston"}), 21.0, 252.0, 3).swap_remove(0);
    let (given, refit) = (investor(json!({"eta": 5, "m": 0, "lower": -9, "upper": 9})), 20 * 252);
    for history in [without_factor(&long), long] {
        for model in [Family::Heston, Family::Paper, Family::BlackScholes] {
            let scenario = given.clone();
            let options =
                BacktestOptions { warm_up: Some(20.0), scenario, model, ..Default::default() };
            let record = crate::empirical::Record::new(&history, 0.0);
            let scale = crate::empirical::calibration::Fitted::new(model, record.before(refit))
                .unwrap()
                .scale;
            let whole = fit(&first_steps(&history, refit), model, given.as_ref()).unwrap();
            let optimum = whole.scenario.problem.optimum().unwrap().greedy();
            for (step, &held) in
                named(&run(&history, &options), "fitted").holdings.iter().enumerate()
            {
                let y = scale.of(record.whole().factor[refit + step]);
                let best = optimum.at(1.0 - step as f64 / 252.0, y).unwrap().mean();
                // Twenty years give such a holding to about half of itself.
                assert_close(held / best, 1.0, 0.005);
            }
        }
    }
}

#[test]
fn bad_options_and_short_histories_are_refused_with_the_remedy() {
    let history = without_factor(&weekly(4.0));
    let daily = simulated(&log_volatility(), 2.0, 252.0, 1).swap_remove(0);
    let nearly_two_years = first_steps(&daily, 503);
    let warm_up = |years| BacktestOptions { warm_up: Some(years), ..Default::default() };
    let cases = [
        (
            &history,
            warm_up(1.0),
            "warm_up: the first fit needs 60 returns. Use at least 1.16 years",
        ),
        (&history, warm_up(f64::NAN), "warm_up: the first fit"),
        (&history, warm_up(3.5), "needs 4.50 years in all, and there are 4.00"),
        (&history, warm_up(3.001), "needs 4.001 years in all, and there are 4.000"),
        (&history, warm_up(3.000_002), "needs 4.000002 years in all, and there are 4.000000"),
        (
            &nearly_two_years,
            BacktestOptions::default(),
            "needs 2.000 years in all, and there are 1.996",
        ),
        (&history, BacktestOptions { cost_bp: -1.0, ..Default::default() }, "cost_bp: "),
        (&history, holding("1 +"), "holding: "),
        (&history, holding("sqrt(y)"), "holding: the formula is not a number at 2."),
        (&first_steps(&history, 30), warm_up(0.1), "at least 84 returns and 2.15 years"),
        (
            &first_steps(&daily, 250),
            warm_up(0.1),
            "1.19 years of such rows, and this history has 250",
        ),
        (&first_steps(&daily, 400), BacktestOptions::default(), "a warm-up of at most 0.58 years"),
    ];
    for (history, options, words) in cases {
        let error = attempt(history, &options).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn the_figures_are_thin_and_finite_and_keep_the_deepest_fall() {
    let (history, mut shares) = (without_factor(&weekly(16.0)), Vec::new());
    let options = BacktestOptions { warm_up: Some(2.0), ..Default::default() };
    let test = backtest(&(&history).into(), &options, Supplied::default(), &mut |share| {
        shares.push(share);
        Ok(())
    })
    .unwrap();
    assert_eq!(shares.last(), Some(&1.0));
    let (figure, comparisons) = (backtest_figure(&test), comparison_figures(&test));
    let fits =
        Family::NAMES.map(|name| fit_figure(&fit(&history, name.parse().unwrap(), None).unwrap()));
    for series in fits
        .iter()
        .chain([&figure])
        .chain(comparisons.iter().map(|(_, figure)| figure))
        .flat_map(|figure| &figure.charts)
        .flat_map(|chart| &chart.series)
    {
        assert!(series.x.len() == series.y.len() && (2..=601).contains(&series.x.len()));
        assert!(series.x.iter().chain(&series.y).all(|value| value.is_finite()));
    }
    assert!(fits.iter().flat_map(|figure| &figure.tables[0].rows).all(|row| !row[4].is_empty()));
    let deepest = comparisons[0].1.charts[2].series[1].y.iter().copied().fold(0.0, f64::min);
    assert_close(deepest, -100.0 * test.strategies[0].drawdown, 1e-12);
    assert_eq!(figure.notes.iter().filter(|note| note.text.contains("advice")).count(), 1);
}
