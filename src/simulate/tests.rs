use super::*;
use crate::testing::{
    assert_close, assert_distributed, assert_mean, reference, reference_scenario, scenario,
};
use rand_distr::{Distribution, InverseGaussian};
use serde_json::json;

/// `of(block, path)` for each of `paths` paths.
fn sample<T>(mut simulator: Simulator, paths: usize, of: impl Fn(&Block, usize) -> T) -> Vec<T> {
    let mut sample = Vec::new();
    for (seed, count) in blocks(Seed::new(1), paths) {
        let block = simulator.run(seed);
        sample.extend((0..count).map(|path| of(block, path)));
    }
    sample
}

fn integral(block: &Block, path: usize) -> f64 {
    block.deviation.iter().map(|row| f64::from(row.0[path]).powi(2)).sum()
}

fn log_return(block: &Block, path: usize) -> f64 {
    let total = |rows: &[Row]| rows.iter().map(|row| f64::from(row.0[path])).sum::<f64>();
    let own: f64 = block
        .deviation
        .iter()
        .zip(&block.free)
        .map(|(deviation, free)| f64::from(deviation.0[path] * free.0[path]))
        .sum();
    total(&block.excess) + total(&block.spanned) - 0.5 * integral(block, path)
        + f64::from(block.unspanned).sqrt() * own
}

#[test]
fn ivi_reaches_the_moments_and_option_prices_with_the_feller_condition_broken() {
    for case in reference()["square_root"].as_array().unwrap() {
        let number = |key: &str| case[key].as_f64().unwrap();
        let market = scenario(json!({"market": {
            "model": "heston", "lambda": 0, "kappa": -number("B"), "theta": -number("A") / number("B"),
            "xi": number("C"), "r": 0, "rho": number("rho"), "start": number("V0"),
        }}))
        .problem
        .market;
        // The bias falls with the step; at this many it is well inside the sampling error.
        let over = |years: f64| Simulator::new(&market, years, 400, StockStep::Unbiased);
        let integrals = sample(over(1.0), 100_000, integral);
        assert_mean(integrals.iter().copied(), number("mean_of_I"), 0.0);
        assert_mean(
            integrals.iter().map(|integral| (-integral).exp()),
            number("mean_of_exp_minus_I"),
            0.0,
        );
        let prices = sample(over(number("maturity")), 200_000, |block, path| {
            100.0 * log_return(block, path).exp()
        });
        for (strike, call) in case["calls"].as_object().unwrap() {
            let strike: f64 = strike.parse().unwrap();
            assert_mean(
                prices.iter().map(|price| (price - strike).max(0.0)),
                call.as_f64().unwrap(),
                0.0,
            );
        }
    }
}

#[test]
fn one_steps_integral_is_the_inverse_gaussian_of_rand_distr() {
    let scenario = scenario(json!({"market": {"model": "heston"}, "training": {"steps": 1}}));
    let spread = 0.5 * (1.0 - (-2.0_f64).exp()) / 2.0;
    let law = InverseGaussian::new(0.04, (0.04 / spread).powi(2)).unwrap();
    let mut others: Vec<f64> = law.sample_iter(Seed::new(2).generator()).take(1_000_000).collect();
    others.sort_by(f64::total_cmp);
    let below = |x: f64| others.partition_point(|&other| other < x) as f64 / 1e6;
    assert_distributed(&sample(scenario.simulator(), 20_000, integral), below);
}

#[test]
fn the_vector_steps_follow_the_scalar_ones() {
    for (name, stock_step) in
        [("table-1", "unbiased"), ("hedging", "unbiased"), ("hedging", "midpoint"), ("heston", "")]
    {
        let scenario = reference_scenario(name);
        let scenario = if name == "heston" {
            scenario.with("market.xi", 0.2)
        } else {
            scenario.with("training.stock_step", stock_step)
        }
        .unwrap();
        let (correlation, mut simulator) =
            (scenario.problem.market.correlation, scenario.simulator());
        let block = simulator.run(Seed::new(3));
        let [mut held, mut explored, mut returns] = [252; 3].map(rows);
        let (mean, variance) = (vec![Row::splat(0.7); 252], vec![Row::splat(0.08); 252]);
        wealth::earned(block, &mean, &mut held);
        wealth::exploratory(block, &mean, &variance, &mut explored);
        wealth::stock_returns(block, &mut returns);
        for (path, steps) in scalar::paths(&scenario, Seed::new(3), BLOCK).iter().enumerate() {
            for (index, step) in steps.iter().enumerate() {
                let of = |rows: &[Row]| f64::from(rows[index].0[path]);
                assert_close(of(&block.state[1..]), step.next_y, 3e-6);
                assert_close(of(&held), 0.02 / 252.0 + step.growth(correlation, 0.7, 0.0), 1e-6);
                assert_close(
                    of(&explored),
                    0.02 / 252.0 + step.growth(correlation, 0.7, 0.08),
                    1e-6,
                );
                assert_close(of(&returns), step.growth(correlation, 1.0, 0.0), 1e-6);
            }
        }
    }
}

#[test]
fn black_scholes_returns_are_normal() {
    use statrs::distribution::{ContinuousCDF, Normal};
    let returns = sample(reference_scenario("black-scholes").simulator(), 20_000, log_return);
    assert_distributed(&returns, |x| Normal::new(0.06 - 0.02, 0.2).unwrap().cdf(x));
}

#[test]
fn a_linear_drift_is_stepped_exactly_however_stiff() {
    let market = json!({"model": "custom", "excess": "0", "volatility": "1", "drift": "200*(1-y)", "diffusion": "2", "domain": [-1, 3], "start": 0});
    let simulator = scenario(json!({"market": market, "training": {"steps": 10}})).simulator();
    let ends = sample(simulator, 50_000, |block, path| f64::from(block.state[10].0[path]));
    assert_mean(ends.iter().copied(), 1.0, 0.0);
    assert_mean(ends.iter().map(|y| (y - 1.0).powi(2)), 4.0 / 400.0, 0.0);
}

#[test]
fn a_reflected_brownian_motion_becomes_uniform() {
    let market = json!({"model": "custom", "excess": "0", "volatility": "1", "drift": "0", "diffusion": "2", "domain": [1, 2], "start": 1});
    let ends = sample(scenario(json!({"market": market})).simulator(), 20_000, |block, path| {
        f64::from(block.state[252].0[path])
    });
    assert_distributed(&ends, |y| y - 1.0);
}
