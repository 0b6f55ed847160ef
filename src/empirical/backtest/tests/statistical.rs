//! The strategies and the errors, on simulated markets whose truth is known.

use super::*;
use crate::empirical::Record;
use crate::empirical::backtest::walk_forward::Walk;
use crate::experiment::parallel;
use crate::testing::assert_mean;

/// Holdings are judged by their distance from the optimum, which the luck of the test's own
/// returns does not blur.
#[test]
fn on_a_long_history_the_policies_come_as_near_the_optimum_as_the_years_allow() {
    const PAST: f64 = 190.0;
    let mut market = log_volatility();
    market["excess"] = "(1 - 3*(y + 1.9)) * 0.15*exp(y + 1.9)".into();
    let history = simulated(&market, PAST + 10.0, 52.0, 1).swap_remove(0);
    let scenario = investor(json!({"eta": 1, "m": 0, "lower": null, "upper": null}));
    let test =
        run(&history, &BacktestOptions { warm_up: Some(PAST), scenario, ..Default::default() });
    let first = history.steps() - test.dates.len();
    let distances = || history.factor.as_ref().unwrap().values[first..].iter().map(|y| y + 1.9);
    // With log utility a holding π loses ½(σπ − Sharpe ratio)² a year.
    let loss = |name: &str| {
        let squares = distances()
            .zip(&named(&test, name).holdings)
            .map(|(d, held)| (0.15 * d.exp() * held - (1.0 - 3.0 * d)).powi(2));
        0.5 * squares.sum::<f64>() / test.dates.len() as f64
    };
    // Estimating four numbers loses χ²/(2·years), and that χ² passes 23.5 once in 10,000 times.
    let most = 23.5 / (2.0 * PAST);
    for name in ["fitted", "general"] {
        assert!(loss(name) < most, "{name}: {}", loss(name));
    }
    assert!(loss("constant") > 4.0 * most, "{}", loss("constant"));

    // Over its first year, the managed holding falls as 1/σ². The past gives the slope of log
    // variance to √(2/steps) over the factor's deviation, 0.4, and a week takes 2% off it.
    let managed = named(&test, "volatility-managed").holdings[..52].iter().map(|held| held.ln());
    let (logs, distances) = (Vec::from_iter(managed), Vec::from_iter(distances()));
    let slope = (logs[51] - logs[0]) / (distances[51] - distances[0]);
    assert_close(slope, -2.0 * (-1.0_f64 / 52.0).exp(), 4.0 * (2.0 / first as f64).sqrt() / 0.4);

    let fitted = named(&test, "fitted");
    assert_close(fitted.certainty_equivalent_bp.unwrap(), 1e4 * fitted.growth.ln() / 10.0, 1e-6);
}

#[test]
fn with_a_long_past_every_strategy_finds_mertons_fraction() {
    let market = json!({"model": "black-scholes", "mu": 0.22, "sigma": 0.2});
    let scenario = investor(json!({"eta": 4, "m": 0.05, "lower": -5, "upper": 7}));
    let options = BacktestOptions { warm_up: Some(199.0), scenario, ..Default::default() };
    let history = simulated(&market, 200.0, 52.0, 1).swap_remove(0);
    let test = run(&history, &options);
    // Merton's fraction is 1.25, and 199 years give it to 1/(ησ√199).
    let error = 1.0 / (4.0 * 0.2 * 199.0_f64.sqrt());
    let held = |name: &str| named(&test, name).holdings[0];
    for outcome in test.strategies.iter().filter(|one| !["all-in", "fixed-mix"].contains(&one.name))
    {
        assert_close(outcome.holdings[0], 1.25, 4.0 * error);
    }
    // All saw the same returns, so all but the one that draws its actions share that error.
    let cash = history.cash.as_ref().unwrap()[0];
    let excesses = || history.returns[..199 * 52].iter().map(|stock| stock - cash);
    let mean = excesses().sum::<f64>() / (199.0 * 52.0);
    let variance =
        excesses().map(|excess| (excess - mean).powi(2)).sum::<f64>() / (199.0 * 52.0 - 1.0);
    assert_close(held("constant"), mean / (4.0 * variance), 1e-12);
    for name in ["volatility-managed", "general"] {
        assert_close(held(name), held("constant"), error);
    }
    assert!(test.notes.iter().any(|note| note.contains("the past gave fitted no policy")));
}

#[test]
fn a_lead_is_the_true_one_and_its_error_is_its_scatter_over_histories() {
    const YEARS: f64 = 40.0;
    let problem = investor(json!({"eta": 3})).unwrap().problem;
    let (investor, constraints) = (problem.investor, &*problem.constraints);
    let lead_on = |history: &History| {
        let (record, steps) = (Record::new(history, 0.0), history.steps());
        let walks = [("constant", 1.0), ("yours", 0.5)].map(|(name, held)| Walk {
            name,
            targets: vec![held; steps],
            moves: vec![0.0; steps],
            ..Walk::default()
        });
        let (tested, returns) = (record.whole(), vec![&history.returns[..]]);
        let (due, rule) = (&vec![true; steps], Default::default());
        let account = Account { tested, returns, due, rule, constraints, cost: 0.0, fee: 0.0 };
        let judge = Judge { times: tested.times, investor, seed: 1 };
        let settled = walks.map(|walk| account.settle(&walk));
        let yours = judge.compare(settled.into(), "constant").0.swap_remove(1);
        (yours.lead_bp.unwrap(), yours.lead_error_bp.unwrap(), yours.verdict)
    };
    let market = json!({"model": "black-scholes", "mu": 0.15, "sigma": 0.2, "r": 0.02});
    let block =
        |&seed: &u64| Vec::from_iter(simulated(&market, YEARS, 12.0, seed).iter().map(lead_on));
    let leads = parallel::map(&Vec::from_iter(1..=32), block).concat();
    // A fraction π is worth π(μ − r) − ½ηπ²σ² above cash.
    let truth = 1e4 * (-0.5 * 0.13 + 0.5 * 3.0 * 0.75 * 0.04);
    assert_mean(leads.iter().map(|one| one.0), truth, 0.0);
    // So many histories show an error that is wrong by a tenth.
    assert_mean(leads.iter().map(|one| (one.0 - truth).powi(2) - one.1.powi(2)), 0.0, 0.0);
    assert!(
        leads.iter().all(|&(lead, error, verdict)| (verdict == "behind") == (lead < -2.0 * error))
    );
}
