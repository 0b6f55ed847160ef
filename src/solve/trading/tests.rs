//! Against closed forms, limits, and reference values from an independent solver.

use super::*;
use crate::numerics::linspace;
use crate::policy::rebalancing::{Rebalancing, TradeTo};
use crate::progress::unwatched;
use crate::testing::{assert_close, scenario};
use serde_json::{Value, json};

fn solved(json: Value) -> (TradingProblem, TradingOptimum) {
    let problem = scenario(json).trading_problem().unwrap();
    let settings = TradingSettings { is_detailed: true, ..TradingSettings::default() };
    let optimum = problem.optimum(settings, &mut unwatched).unwrap();
    assert!(optimum.value.is_accurate);
    (problem, optimum)
}

fn steady(horizon: f64, dates: usize, cost_bp: f64, held: f64) -> Value {
    json!({
        "market": {"model": "black-scholes", "mu": 0.08, "sigma": 0.18, "r": 0.02},
        "investor": {"eta": 3, "horizon": horizon},
        "trading": {"cost_bp": cost_bp, "held": held}, "training": {"steps": dates},
    })
}

fn w_of(problem: &TradingProblem, policy: TradingPolicy, optimal_w: f64) -> f64 {
    let value =
        problem.evaluate(policy, optimal_w, TradingSettings::default(), &mut unwatched).unwrap();
    assert!(value.is_accurate);
    value.w
}

/// E f(Z) for a standard normal Z, by the trapezoid rule.
fn expected(f: impl Fn(f64) -> f64, points: usize) -> f64 {
    let (nodes, density) = (linspace(-10.0, 10.0, points), |z: f64| (-0.5 * z * z).exp());
    nodes.iter().map(|&z| f(z) * density(z)).sum::<f64>()
        / nodes.iter().map(|&z| density(z)).sum::<f64>()
}

#[test]
fn a_prohibitive_cost_is_buying_and_holding() {
    let (_, optimum) = solved(steady(2.0, 24, 10_000.0, 0.35));
    let wealth =
        |z: f64| 0.65 + 0.35 * (2.0 * (0.06 - 0.5 * 0.0324) + 0.18 * 2.0_f64.sqrt() * z).exp();
    assert_close(optimum.value.w, 0.04 - 0.5 * expected(|z| wealth(z).powi(-2), 201).ln(), 1e-7);
}

#[test]
fn without_a_cost_many_dates_tend_to_the_continuous_optimum() {
    let heston = |dates: usize| json!({"market": {"model": "heston"}, "investor": {"eta": 3, "m": 0}, "trading": {}, "training": {"steps": dates}});
    let continuous = scenario(heston(1)).without_trading().unwrap().problem.optimum().unwrap().w;
    let [monthly, twice] = [12, 24].map(|dates| solved(heston(dates)).1.value.w);
    assert!(monthly < twice && twice < continuous - 1e-6);
    // The loss is of first order in the time between dates.
    assert_close(2.0 * twice - monthly, continuous, 1e-6);
}

/// Gerhold, Guasoni, Muhle-Karbe and Schachermayer (2014), with the edges moved in for daily dates.
#[test]
fn a_long_horizon_has_the_closed_forms_region_and_growth() {
    let [(problem, long), (_, shorter)] =
        [20, 16].map(|years| solved(steady(years as f64, 252 * years, 50.0, 0.6)));
    let inwards = |h: f64| 0.5826 * 0.18 * h * (1.0 - h) * problem.step().sqrt();
    let [low, high] = long.region.at(0, 0.0);
    assert_close(low, 0.56476 + inwards(0.56476), 2e-4);
    assert_close(high, 0.66969 - inwards(0.66969), 2e-4);
    assert_close((long.value.w - shorter.value.w) / 4.0, 0.02 + 0.018_390_64, 3e-7);
}

/// All in the stock never drifts, and E[S^(1−η)] is then affine in Heston's variance.
#[test]
fn holding_everything_has_hestons_closed_form_with_the_feller_condition_broken() {
    let (problem, optimum) = solved(json!({
        "market": {"model": "heston", "lambda": 1.8, "xi": 0.5, "rho": -0.7},
        "investor": {"eta": 2, "horizon": 2, "lower": 1, "upper": 2}, "trading": {"cost_bp": 20, "held": 1}, "training": {"steps": 8},
    }));
    let power = problem.power();
    let slope = |b: f64| power * (1.8 - 1.0) + (-0.35 * power - 2.0) * b + 0.125 * b * b;
    let (mut level, mut loading, step) = (0.0, 0.0, 1e-4);
    for _ in 0..20_000 {
        let middle = loading + 0.5 * step * slope(loading);
        level += step * 0.08 * middle;
        loading += step * slope(middle);
    }
    assert_close(optimum.value.w, 0.04 + (level + 0.04 * loading) / power, 3e-7);
}

/// Rebalancing to a constant mix makes the steps independent, each one integral.
#[test]
fn a_constant_mix_costs_what_its_steps_do() {
    let (problem, optimum) = solved(steady(1.0, 252, 30.0, 0.45));
    let step = problem.step();
    let moment = |cost: f64| {
        let weighted = |z: f64| {
            let stock = 0.45 * (step * (0.06 - 0.5 * 0.0324) + 0.18 * step.sqrt() * z).exp();
            ((0.55 + stock) * (1.0 - cost * (stock / (0.55 + stock) - 0.45).abs())).powi(-2)
        };
        expected(weighted, 40_001).ln()
    };
    let policy =
        TradingPolicy::Target(&|points| Ok(vec![0.45; points.len()]), Rebalancing::default());
    assert_close(
        w_of(&problem, policy, optimum.value.w),
        0.02 - 0.5 * (251.0 * moment(0.003) + moment(0.0)),
        1e-6,
    );
}

fn moving_premium(cost_bp: f64, dates: usize) -> Value {
    json!({
        "market": {"model": "custom", "r": "0.02+0.01*y", "excess": "0.05+0.04*y", "volatility": "0.18", "drift": "-2*y",
                   "diffusion": "2", "domain": [-7, 7], "start": 0},
        "investor": {"eta": 1}, "trading": {"cost_bp": cost_bp}, "training": {"steps": dates},
    })
}

/// With logarithmic utility, no cost and holdings of 0 or 1, w is a sum of normal integrals over the dates.
#[test]
fn a_rule_that_jumps_in_the_factor_is_valued_wherever_the_jump_lies() {
    let (problem, _) = solved(moving_premium(0.0, 12));
    let step = problem.step();
    for threshold in [0.1, 0.31, 0.777] {
        let earned = |date: usize| {
            let deviation = (1.0 - (-4.0 * problem.time_of(date)).exp()).sqrt();
            let z = threshold / deviation;
            let [chance, density] = [
                0.5 * libm::erfc(z / 2.0_f64.sqrt()),
                (-0.5 * z * z).exp() / std::f64::consts::TAU.sqrt(),
            ];
            chance * (0.05 - 0.0162) * step
                + 0.04 * deviation * density * (1.0 - (-2.0 * step).exp()) / 2.0
        };
        let exact = 0.02 + (1..12).map(earned).sum::<f64>();
        let switch = |points: &[[f64; 2]]| {
            Ok(points.iter().map(|&[_, y]| f64::from(y > threshold)).collect())
        };
        let policy = TradingPolicy::Target(&switch, Rebalancing::default());
        assert_close(w_of(&problem, policy, exact), exact, 3e-6);
    }
}

#[test]
fn a_tolerance_written_as_a_function_of_held_is_found_however_narrow() {
    let (problem, optimum) = solved(steady(5.0, 60, 50.0, 0.0));
    for tolerance in [0.004, 0.0517] {
        let rule = Rebalancing::new(1, tolerance, TradeTo::Target).unwrap();
        let by_rule = TradingPolicy::Target(&|points| Ok(vec![0.58; points.len()]), rule);
        let written =
            |&[_, _, held]: &[f64; 3]| if (held - 0.58).abs() > tolerance { 0.58 } else { held };
        let function = |points: &[[f64; 3]]| Ok(points.iter().map(written).collect());
        let by_function = TradingPolicy::TargetWithHeld(&function, Rebalancing::default());
        let [first, second] =
            [by_rule, by_function].map(|policy| w_of(&problem, policy, optimum.value.w));
        assert_close(first, second, 1e-7);
    }
}

#[test]
fn the_optimal_region_has_no_regret_and_its_value_can_be_read_back() {
    let problem = scenario(moving_premium(20.0, 12)).trading_problem().unwrap();
    let settings =
        TradingSettings { is_detailed: true, keeps_values: true, ..TradingSettings::default() };
    let TradingOptimum { value, region, .. } = problem.optimum(settings, &mut unwatched).unwrap();
    assert_close(w_of(&problem, TradingPolicy::Region(&region), value.w), value.w, 2e-6);
    assert_close(value.values.unwrap().at(0.0, 0.0, 0.0), value.w, 1e-6);
}

/// Lost speed shows here without a clock.
#[test]
fn the_work_grows_in_proportion_to_the_dates() {
    let work = |years: usize| {
        solved(steady(years as f64, 12 * years, 50.0, 0.0)).1.grid.work() / years as f64
    };
    assert!(work(80) < 2.5 * work(10), "{} and {}", work(80), work(10));
}

/// Without a cost the dates are independent, and each is a maximum of one integral.
#[test]
fn without_a_cost_few_dates_are_one_period_problems() {
    let (_, optimum) = solved(steady(10.0, 5, 0.0, 0.0));
    let growth = |z: f64| (2.0 * (0.06 - 0.5 * 0.0324) + 0.18 * 2.0_f64.sqrt() * z).exp_m1();
    let gain = |h: f64| -0.5 * expected(|z| (1.0 + h * growth(z)).powi(-2), 201).ln();
    let best = linspace(0.61, 0.63, 201).into_iter().map(gain).fold(0.0, f64::max);
    assert_close(optimum.value.w, 0.2 + 5.0 * best, 1e-8);
}
