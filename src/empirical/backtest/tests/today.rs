//! The targets at the last close, and the band about `general`'s.

use super::*;
use crate::empirical::Panel;
use crate::experiment::parallel;
use crate::experiment::paths::{PortfolioPath, simulate_portfolios};
use crate::progress::unwatched;
use price_files::SecondSeries;
use statrs::statistics::Statistics;

#[test]
fn a_target_is_what_a_refit_at_that_close_would_have_held() {
    let history = without_factor(&weekly(6.0));
    let scenario = investor(json!({"eta": 3, "m": 0.01, "lower": -20, "upper": 20}));
    for window in [None, Some(100)] {
        let (warm_up, refit_every, scenario) = (Some(3.0), Some(110), scenario.clone());
        let options = BacktestOptions { warm_up, refit_every, window, scenario, ..holding("y") };
        let (shorter, longer) =
            (run(&first_steps(&history, 266), &options), run(&history, &options));
        for one in &shorter.strategies {
            assert_close(one.target.unwrap(), named(&longer, one.name).holdings[110], 1e-9);
            assert_eq!(one.target_band.is_some(), one.name == "general");
            assert_close(one.returns.iter().map(|gain| 1.0 + gain).product(), one.growth, 1e-12);
        }
        assert_eq!(shorter.now.date, history.dates[266]);
        assert_eq!(Some(shorter.now.y), named(&shorter, "yours").target);
    }
}

#[test]
fn there_is_no_target_after_ruin_or_where_the_readers_function_fails() {
    let mut history = weekly(4.0);
    history.returns[150] = -0.45;
    let scenario = investor(json!({"eta": 3, "m": 0, "upper": 3}));
    let test = run(&history, &BacktestOptions { scenario, ..holding("3") });
    assert_eq!((named(&test, "yours").target, named(&test, "all-in").target), (None, Some(1.0)));
    assert_eq!(named(&test, "yours").returns[46..48], [-1.0, 0.0]);

    let callback = &mut |steps: std::ops::Range<usize>| Ok(vec![0.5; usize::from(steps.end < 208)]);
    let supplied = Supplied { weights: None, callback: Some(callback) };
    let test = backtest(&(&history).into(), &Default::default(), supplied, &mut unwatched).unwrap();
    assert_eq!((named(&test, "yours").target, named(&test, "yours").holdings[0]), (None, 0.5));
    assert!(test.commentary.warnings[0].contains("no target for yours"));
}

fn as_panel(path: PortfolioPath, gives_factor: bool) -> Panel {
    let returns =
        |prices: &Vec<f64>| prices.windows(2).map(|pair| pair[1] / pair[0] - 1.0).collect();
    let factor = SecondSeries { name: "y".into(), values: path.y, is_simulated: true };
    Panel {
        names: path.assets,
        dates: path.t.into_iter().map(Stamp::Time).collect(),
        returns: path.prices.iter().map(returns).collect(),
        cash: Some(returns(&path.cash)),
        factor: gives_factor.then_some(factor),
        notes: Vec::new(),
    }
}

/// On ten-year histories of weekly rows: the share of the bands that held the true optimum, and its
/// standard error. `COVERAGE_PATHS` overrides the count of histories, and `--nocapture` shows the shares.
fn coverage(
    name: &str,
    market: &Value,
    investor: &Value,
    gives_factor: bool,
    paths: usize,
) -> [f64; 2] {
    let paths = std::env::var("COVERAGE_PATHS").map_or(paths, |count| count.parse().unwrap());
    let truth = scenario(json!({"market": market, "investor": investor}));
    let optimum = truth.problem.optimum().unwrap();
    let decade = scenario(
        json!({"market": market, "investor": {"horizon": 10}, "training": {"steps": 520}}),
    );
    let histories: Vec<_> =
        simulate_portfolios(&decade, 1).take(paths).map(Result::unwrap).collect();
    let bands = parallel::map(&histories, |path| {
        let panel = as_panel(path.clone(), gives_factor);
        let options = BacktestOptions {
            warm_up: Some(9.0),
            scenario: Some(truth.clone()),
            ..Default::default()
        };
        let test = if truth.assets().is_some() {
            run(&panel, &options)
        } else {
            run(&panel.history(0), &options)
        };
        named(&test, "general").aim.clone().unwrap().band.unwrap()
    });
    let policy = optimum.greedy_portfolio();
    let share = |(path, bands): (&PortfolioPath, &Vec<[f64; 2]>)| {
        let mut best = Vec::new();
        // The tenth horizon has just ended, so the whole of the next is to go.
        policy.portfolio(1.0, path.y[520], &mut best).unwrap();
        let held = best
            .iter()
            .zip(bands)
            .filter(|(best, [low, high])| (low - 1e-9..=high + 1e-9).contains(&best.mean()));
        held.count() as f64 / bands.len() as f64
    };
    let shares: Vec<_> = histories.iter().zip(&bands).map(share).collect();
    let [mean, error] = [(&shares).mean(), ((&shares).variance() / paths as f64).sqrt()];
    eprintln!("{name}, factor given: {gives_factor}. Covered {mean:.3} ± {error:.3}");
    [mean, error]
}

/// Ten made-up stocks that share a factor of volatility, and whose Sharpe ratios run from 0.1 to 0.55.
fn ten_stocks() -> Value {
    let stock = |at: u32| {
        let volatility = format!("{}*exp(y)", 0.15 + 0.015 * f64::from(at * 3 % 10));
        let excess = format!("{}*{volatility}", 0.1 + 0.05 * f64::from(at));
        json!({"name": format!("s{at}"), "excess": excess, "volatility": volatility, "rho": -0.3})
    };
    json!({"model": "multi-asset", "assets": Value::from_iter((0..10).map(stock)), "correlation": 0.4,
        "drift": "-2*y", "diffusion": "0.6", "domain": [-2.5, 2.5], "start": 0})
}

#[test]
fn the_bands_coverage_is_about_nine_in_ten() {
    let free = json!({"eta": 3, "m": 0, "lower": null, "upper": null});
    let free_of_budget = json!({"eta": 3, "m": 0, "lower": null, "upper": null, "budget": null});
    let usual = json!({"eta": 3, "m": 0});
    let mut cases = vec![
        ("one stock, no bounds", log_volatility(), &free, true, 256),
        ("ten stocks, no bounds", ten_stocks(), &free_of_budget, true, 32),
    ];
    let is_measuring = std::env::var_os("COVERAGE_PATHS").is_some();
    if is_measuring {
        cases.extend([
            ("one stock, no bounds", log_volatility(), &free, false, 0),
            ("one stock, long only", log_volatility(), &usual, false, 0),
            ("Black-Scholes, no bounds", json!({"model": "black-scholes"}), &free, false, 0),
            ("ten stocks, no bounds", ten_stocks(), &free_of_budget, false, 0),
            ("ten stocks, long only", ten_stocks(), &usual, false, 0),
        ]);
    }
    let measured = cases.iter().map(|(name, market, investor, given, paths)| {
        coverage(name, market, investor, *given, *paths)
    });
    for [share, error] in Vec::from_iter(measured) {
        // "About" is from 85 to 95 in a hundred. A band that ends at a bound may hold more.
        assert!(share >= 0.85 - 2.0 * error, "{share}");
        assert!(is_measuring || share <= 0.95 + 2.0 * error, "{share}");
    }
}
