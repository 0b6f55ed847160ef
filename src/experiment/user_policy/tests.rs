use super::*;
use crate::experiment::paths::simulate;
use crate::numerics::linspace;
use crate::scenario::presets::{PRESETS, Preset};
use crate::testing::{assert_close, assert_mean, scenario};
use serde_json::json;
use statrs::distribution::{Continuous, ContinuousCDF, Normal};

/// The accuracy that is promised, in bp and in w.
const BP: f64 = 0.01;
const IN_W: f64 = BP / BASIS_POINTS;

fn preset(name: &str) -> Scenario {
    Preset::named(name).unwrap().scenario().unwrap()
}

fn typed(scenario: &Scenario, holding: &str, spread: Option<&str>) -> Result<Score> {
    score(scenario, &formulas(scenario, holding, spread)?)
}

#[test]
fn formulas_meet_regrets_that_were_computed_independently() {
    for (name, holding, regret) in [
        ("heston", "0.6", 8.958906324388268),
        ("mean-reverting", "0.5+0.5*tanh(2*y)-0.05*t", 160.6040654809246),
    ] {
        let found = typed(&preset(name), holding, None).unwrap();
        assert_close(found.regret_bp, regret, BP);
        assert_eq!(found.warning, None);
    }
}

/// With log utility w is the integral of the expected gain, and this factor is Gaussian.
#[test]
fn kinks_and_jumps_in_the_factor_cost_no_accuracy() {
    let logarithmic = preset("mean-reverting").with("investor.eta", 1).unwrap();
    let normal = Normal::standard();
    for slope in [5.0, 1e9] {
        // The holding is slope·(y − 0.1), clipped to −1 and 2.
        let knots = [-1e3, 0.1 - 1.0 / slope, 0.1 + 2.0 / slope, 1e3];
        let gain = |deviation: f64| -> f64 {
            let piece = |index: usize, [level, rise]: [f64; 2]| {
                let [from, to] = [index, index + 1].map(|at| (knots[at] - 0.3) / deviation);
                let mass = normal.cdf(to) - normal.cdf(from);
                let first = normal.pdf(from) - normal.pdf(to);
                let second = mass + from * normal.pdf(from) - to * normal.pdf(to);
                let rise = rise * deviation;
                let with_y = 0.3 * (level * mass + rise * first)
                    + deviation * (level * first + rise * second);
                0.2 * with_y
                    - 0.02
                        * (level * level * mass + 2.0 * level * rise * first + rise * rise * second)
            };
            let middle = if slope < 1e3 { piece(1, [0.2 * slope, slope]) } else { 0.0 };
            piece(0, [-1.0, 0.0]) + middle + piece(2, [2.0, 0.0])
        };
        let times = (0..6000).map(|step| (f64::from(step) + 0.5) / 2000.0);
        let gains: f64 = times.map(|t| gain(0.3 * (1.0 - (-t).exp()).sqrt()) / 2000.0).sum();
        let found = score(&logarithmic, &|_, y: f64| slope * (y - 0.1)).unwrap();
        assert_close(found.w, 0.02 * 3.0 + gains, IN_W);
        assert_eq!(found.warning, None);
    }
}

#[test]
fn a_jump_in_time_and_a_spread_meet_their_closed_forms() {
    let market = json!({"model": "black-scholes", "mu": 0.08, "sigma": 0.2, "r": 0.02});
    let free = scenario(
        json!({"market": market, "investor": {"eta": 3, "m": 0.01, "lower": null, "upper": null}}),
    );
    let (curvature, best) = (0.12, 0.5);
    let loss = |holding: f64| BASIS_POINTS * 0.5 * curvature * (holding - best).powi(2);
    let switching = score(&free, &|t, _| if t < 0.37 { 2.0 } else { 0.4 }).unwrap();
    assert_close(switching.regret_bp, 0.37 * loss(2.0) + 0.63 * loss(0.4), BP);

    let ratio: f64 = 0.1 * 0.1 * curvature / 0.01;
    let by_spread = BASIS_POINTS * 0.5 * 0.01 * (ratio - 1.0 - ratio.ln());
    assert_close(typed(&free, "70%", Some("0.1")).unwrap().regret_bp, loss(0.7) + by_spread, BP);
    // The mean of 1 − t is ½, of its square ⅓, and of its logarithm −1.
    let fading = BASIS_POINTS * 0.5 * 0.01 * (ratio / 3.0 - 1.0 - ratio.ln() + 2.0);
    assert_close(typed(&free, "0.5", Some("0.1(T-t)")).unwrap().regret_bp, fading, BP);
}

/// High leverage makes expected utility depend on variances that the optimum's value never sees.
#[test]
fn a_reckless_mix_meets_its_riccati_equation_or_is_refused() {
    let free = preset("heston").with("investor.upper", 100).unwrap();
    let (mix, steps) = (3.0, 200_000);
    let rate = |slope: f64| {
        let hedged = 2.0 + 2.0 * 0.7 * 0.5 * slope;
        -2.0 * slope - 0.25 * slope * slope + mix * hedged - 1.5 * mix * mix
    };
    let (mut slope, mut level, length) = (0.0, 0.0, 1.0 / f64::from(steps));
    for _ in 0..steps {
        let halfway = slope + 0.5 * length * rate(slope);
        (slope, level) = (slope + length * rate(halfway), level + length * (0.02 + 0.08 * halfway));
    }
    assert_close(typed(&free, "3", None).unwrap().w, level + 0.04 * slope, IN_W);
    assert!(!typed(&free, "10", None).unwrap_err().is_bad_input());
}

#[test]
fn the_optimal_spread_may_be_singular_at_zero_variance() {
    let investor = json!({"eta": 1, "m": 0.01, "lower": null, "upper": null});
    let free = scenario(json!({"market": {"model": "heston"}, "investor": investor}));
    // Twice the best spread costs ½m(4 − 1 − ln 4) a year, at any variance.
    let regret = BASIS_POINTS * 0.005 * (3.0 - 4.0_f64.ln());
    assert_close(typed(&free, "2", Some("2sqrt(m/y)")).unwrap().regret_bp, regret, BP);
}

#[test]
fn the_optimal_policy_on_the_grid_loses_nothing() {
    let mut seen = Vec::new();
    for preset in PRESETS {
        let scenario = preset.scenario().unwrap();
        if scenario.trading.is_some() || seen.contains(&scenario.problem) {
            continue;
        }
        let (points, problem) = (grid(&scenario).unwrap(), &scenario.problem);
        for temperature in [0.0, problem.investor.temperature] {
            let optimum = problem
                .with_investor(problem.investor.at_temperature(temperature))
                .optimum()
                .unwrap();
            let found = score(&scenario, &grid::tabulated(&points, &optimum)).unwrap();
            assert!(found.regret_bp < BP && found.warning.is_none(), "{}: {found:?}", preset.name);
        }
        seen.push(scenario.problem);
    }
}

#[test]
fn a_rule_that_fails_is_told_where() {
    let market = preset("mean-reverting");
    for (holding, spread, words) in [
        ("sqrt(y)", None, "holding: this is not a number at t = "),
        ("0.5", Some("y"), "spread: this is -"),
        ("0.5", Some("0"), "spread: this is 0 at"),
        ("0.5", Some("1/2y"), "spread: the formula is ambiguous"),
    ] {
        let error = typed(&market, holding, spread).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_formula_may_name_the_scenarios_numbers() {
    let merton = typed(&preset("black-scholes"), "(μ - r)/(η σ²) + T - horizon", None).unwrap();
    assert_close(merton.regret_bp, 0.0, 1e-9);
}

#[test]
fn only_mertons_variant_can_be_beaten() {
    let found = typed(&preset("merton"), "0.7", Some("0.01")).unwrap();
    assert!(found.regret_bp < 0.0 && found.warning.unwrap().contains("negative"));
}

#[test]
fn simulated_paths_earn_what_the_equation_says() {
    let market = preset("heston");
    let paths: Vec<_> = simulate(&market, 1).take(8000).map(Result::unwrap).collect();
    assert_eq!((paths[33].path, paths[33].y[0], paths[33].price[0]), (33, 0.04, 1.0));
    for (found, expected) in paths[0].t.iter().zip(linspace(0.0, 1.0, 253)) {
        assert_close(*found, expected, 1e-15);
    }
    assert_close(paths[0].cash[252], 0.02_f64.exp(), 1e-8);
    let investor = market.problem.investor;
    let utilities = paths.iter().map(|path| investor.utility_of_log(path.price[252].ln()));
    assert_mean(utilities, investor.utility_of_log(typed(&market, "1", None).unwrap().w), 0.0);
}

#[test]
fn step_rules_are_scored_to_a_twentieth_of_a_basis_point() {
    let by_function = |market: &Scenario, rule: &dyn Fn(f64, f64) -> bool| {
        let score = crate::score_portfolio(market, |t, y| vec![f64::from(rule(t, y))]).unwrap();
        assert_eq!(score.warning, None);
        score.regret_bp
    };
    let reverting = Scenario::preset("mean-reverting").unwrap();
    crate::testing::assert_close(by_function(&reverting, &|_, y| y > 0.3), 225.826, 0.02);
    // Merton's fraction is 1/2, so all or nothing loses ησ²/8 a year whenever it switches. A half in
    // every other month loses that only in the others.
    let constant = Scenario::preset("black-scholes").unwrap();
    let monthly =
        crate::score(
            &constant,
            |t: f64, _| if ((12.0 * t) as u32).is_multiple_of(2) { 0.5 } else { 1.0 },
        );
    crate::testing::assert_close(monthly.unwrap().regret_bp, 75.0, 0.01);
    // At η = 1, w adds up what is earned, so regrets add up too.
    let log = reverting.with("eta", 1).unwrap();
    let late = |t: f64| t > 1.234;
    let [above, below, both] = [
        &(|t, y| late(t) && y > 0.9) as &dyn Fn(f64, f64) -> bool,
        &|t, y| late(t) && y <= 0.9,
        &|t, _| late(t),
    ]
    .map(|rule| by_function(&log, rule));
    crate::testing::assert_close(above + below - by_function(&log, &|_, _| false), both, 0.05);
}

/// Merton's fraction is 1/2, and a whole 1 loses 150 bp a year. The rule holds each half of the time.
#[test]
fn a_rule_with_too_many_jumps_is_right_or_gives_an_error_that_covers() {
    let constant = preset("black-scholes");
    for jumps in [252.0, 2520.0, 4096.0, 10_000.0, 100_000.0] {
        let rule = |t: f64, _| if ((jumps * t) as u32).is_multiple_of(2) { 0.5 } else { 1.0 };
        let found = score_watched(&constant, &rule, FOR_FUNCTIONS, &mut unwatched).unwrap();
        let stated = found
            .warning
            .as_ref()
            .map_or(0.05, |warning| warning.split(' ').find_map(|word| word.parse().ok()).unwrap());
        assert_close(found.regret_bp, 75.0, stated);
        assert!(stated < 25.0, "{found:?}");
    }
}

#[test]
fn a_table_that_samples_a_jump_too_coarsely_says_so() {
    let market = Scenario::preset("mean-reverting").unwrap();
    let rows = grid(&market)
        .unwrap()
        .pairs()
        .map(|[t, y]| format!("\n{t},{y},{}", u8::from(y > 0.3)))
        .collect::<String>();
    let score = crate::score_table(&market, format!("t,y,holding{rows}")).unwrap();
    assert!(
        (score.regret_bp - 225.826).abs() > 0.05 && score.warning.unwrap().contains("too coarse")
    );
}

fn thirty_years() -> Scenario {
    scenario(
        json!({"market": {"model": "black-scholes"}, "investor": {"eta": 3, "m": 0, "horizon": 30}}),
    )
}

/// Merton's fraction is 1/2, and holding nothing loses 150 bp a year.
#[test]
fn a_rule_is_seen_in_every_step_of_a_long_horizon() {
    let long = thirty_years();
    let regret = |market: &Scenario, is_out: &dyn Fn(f64) -> bool| {
        let found = score(market, &|t, _| if is_out(t) { 0.0 } else { 0.5 }).unwrap();
        assert_eq!((found.warning, found.y_resolution), (None, None));
        found.regret_bp
    };
    for month in [0, 7, 100, 211, 359] {
        assert_close(regret(&long, &|t| (12.0 * t) as u32 == month), 12.5, 1e-3);
    }
    for week in (0..1560).step_by(97) {
        assert_close(regret(&long, &|t| (52.0 * t) as u32 == week), 150.0 / 52.0, 1e-3);
    }
    assert_close(regret(&long, &|t| (52.0 * t) as u32 % 2 == 1), 2250.0, 1e-3);
    assert_close(regret(&long, &|t| (252.0 * t) as u32 % 5 == 1), 900.0, 1e-3);
    // A smooth dip loses 150 bp times the integral of its squared depth.
    let dip = typed(&long, "0.5 - 0.5 exp(-((t - 17.3)/0.02)^2)", None).unwrap();
    assert_close(dip.regret_bp, 150.0 * 0.02 * (0.5 * std::f64::consts::PI).sqrt(), BP);
}

#[test]
fn a_rule_that_changes_far_more_often_than_the_steps_is_told_to_raise_them() {
    let rule = |t: f64, _| if (1e5 * t) as u32 % 2 == 1 { 0.0 } else { 0.5 };
    let words = score(&thirty_years(), &rule)
        .map_or_else(|error| error.to_string(), |found| found.warning.unwrap());
    assert!(words.contains("Raise training.steps"), "{words}");
}

#[test]
fn a_rule_that_fails_for_one_week_is_refused() {
    let rule = |t: f64, _| if (52.0 * t) as u32 == 700 { f64::NAN } else { 0.5 };
    assert!(score(&thirty_years(), &rule).unwrap_err().to_string().contains("t = 13.4"));
}

/// At η = 1 regrets add up, so a notch costs what the two steps that make it differ by.
#[test]
fn a_feature_as_wide_as_the_stated_resolution_is_seen() {
    let market = preset("mean-reverting").with("investor.eta", 1).unwrap();
    let within = |low: f64, high: f64| {
        score_watched(
            &market,
            &|_, y: f64| f64::from(low < y && y < high),
            FOR_FUNCTIONS,
            &mut unwatched,
        )
        .unwrap()
    };
    let never = within(0.0, 0.0);
    let width = never.y_resolution.unwrap();
    assert!(width < 0.03, "{width}");
    let by_steps = within(0.41, 9.0).w - within(0.41 + width, 9.0).w;
    assert_close(within(0.41, 0.41 + width).w - never.w, by_steps, 0.05 / BASIS_POINTS);
    assert!(by_steps > 1.0 / BASIS_POINTS);
}

#[test]
fn a_network_in_half_precision_is_asked_few_points_and_its_error_is_stated() {
    let market = preset("mean-reverting");
    let network = |t: f64, y: f64, round: &dyn Fn(f64) -> f64| {
        let hidden =
            [1.7 * round(y) - 0.1 * round(t), 0.4 - round(y)].map(|x| round(round(x).tanh()));
        1.5 * round(0.4 + 0.5 * hidden[0] - 0.2 * hidden[1])
    };
    let exact = score(&market, &|t, y| network(t, y, &|x| x)).unwrap();
    for (bits, is_coarse) in [(7, true), (10, true), (23, false)] {
        let dropped = 52 - bits;
        let round =
            |x: f64| f64::from_bits((x.to_bits() + (1 << (dropped - 1))) >> dropped << dropped);
        let calls = std::cell::Cell::new(0);
        let rule = |t, y| {
            calls.set(calls.get() + 1);
            network(t, y, &round)
        };
        let found = score_watched(&market, &rule, FOR_FUNCTIONS, &mut unwatched).unwrap();
        assert!(calls.get() < 1_000_000, "{bits} bits: {} calls", calls.get());
        let warning = found.warning.unwrap_or_default();
        assert_eq!(warning.contains("rounded to about"), is_coarse, "{warning}");
        let stated = warning.split(' ').find_map(|word| word.parse().ok()).unwrap_or(BP);
        assert_close(found.regret_bp, exact.regret_bp, stated);
    }
}

#[test]
fn a_regret_that_the_walls_or_rare_states_decide_says_so() {
    let warning = |reach: f64, holding: &str| {
        let market = json!({"model": "custom", "excess": "0.06", "volatility": "0.16*exp(0.4*y)",
            "drift": "-2*y", "diffusion": "2", "domain": [-reach, reach], "start": 0, "rho": -0.5});
        let case = scenario(json!({"market": market, "investor": {"eta": 3, "m": 0, "upper": 3}}));
        // A value that is about to explode would take the finest grid at the usual tolerance.
        let settings =
            Settings { tolerance: if holding == "2" { 1e-4 } else { 1e-7 }, cover: None };
        let rule = formulas(&case, holding, None).unwrap();
        let found = score_watched(&case, &rule, settings, &mut unwatched).unwrap();
        found.warning.unwrap_or_default()
    };
    for reach in [5.0, 6.0, 7.0] {
        let words = warning(reach, "2");
        assert!(words.contains("this policy's w"), "{words}");
        // The narrowest domain has little room beyond the states that paths visit.
        assert!(reach == 5.0 || words.contains("hardly visit"), "{words}");
    }
    assert_eq!(warning(7.0, "0.8 exp(-0.8y)"), "");
    assert_eq!(warning(7.0, "0.3"), "");
}

/// The nearest point is 0.1, 0.7, 0.1, 0.1. The optimum holds 0.25 of each, and ½ησ² is 0.06.
#[test]
fn holdings_far_beyond_the_budget_are_moved_to_the_nearest_point_exactly() {
    let assets =
        ["a", "b", "c", "d"].map(|name| json!({"name": name, "excess": 0.05, "volatility": 0.2}));
    let market = scenario(json!({"market": {"model": "multi-asset", "assets": assets},
        "investor": {"eta": 3, "m": 0, "lower": 0.1, "upper": 0.7}}));
    let found = crate::score_portfolio(&market, |_, _| vec![4.0, 8.0, 3.0, 0.0]).unwrap();
    assert_close(found.regret_bp, 162.0, 1e-6);
}
