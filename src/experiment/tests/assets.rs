//! Several assets, and ambiguity. The reference values were computed independently of this project.

use crate::experiment::regret::Scorer;
use crate::experiment::training_loop::TrainingLoop;
use crate::experiment::{parallel, sample::bands_at};
use crate::solve::{Equation, Grid};
use crate::testing::{assert_close, assert_mean, scenario};
use crate::{Mode, Scenario, Subject, evaluate, sample_portfolios, solve, train};
use crate::{score_portfolio, score_portfolio_formulas, score_table, simulate_portfolios};
use serde_json::{Value, json};

fn cases() -> Value {
    serde_json::from_str(include_str!("../../../tests/fixtures/assets.json")).unwrap()
}

fn case(name: &str) -> Scenario {
    scenario(cases()[name]["scenario"].clone())
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn means_at_start(subject: impl Into<Subject>) -> Vec<f64> {
    let subject = subject.into();
    let start = subject.scenario.problem.market.start;
    sample_portfolios(subject, &[[0.0, start]], 0, None).unwrap().remove(0).mean
}

#[test]
fn every_reference_optimum_is_found_with_an_honest_error() {
    for (name, given) in
        cases().as_object().unwrap().iter().filter(|case| case.1["mean"].is_array())
    {
        let market = case(name);
        let found = solve(&market).unwrap();
        assert_close(found.w, number(&given["w"]), number(&given["w_uncertainty"]) + found.error);
        assert!(found.error < 1e-6 && found.warning.is_none(), "{name}: {found:?}");
        let at = [[0.0, market.problem.market.start]];
        let policy = sample_portfolios(&market, &at, 0, None).unwrap().remove(0);
        for asset in 0..policy.assets.len() {
            assert_close(policy.mean[asset], number(&given["mean"][asset]), 5e-5);
            assert_close(policy.variance[asset], number(&given["variance"][asset]), 1e-6);
        }
    }
}

#[test]
fn the_error_estimate_holds_at_kinks_wherever_they_lie() {
    for (budget, upper) in [(0.4, 0.3), (0.7, 0.5), (1.0, 0.45), (1.6, 0.9)] {
        let moved = case("rotation").with("budget", budget).unwrap().with("upper", upper).unwrap();
        let optimum = moved.problem.optimum().unwrap();
        let finer = Grid::new(&moved.problem, optimum.grid.level + 2, None, Some(&optimum));
        assert_close(
            optimum.w,
            finer.at_start(&finer.solve(Equation::Hjb).unwrap()),
            optimum.error,
        );
    }
}

#[test]
fn one_asset_is_the_custom_market() {
    let factor = json!({"drift": "0.5*(0.3-y)", "diffusion": "0.3", "domain": [-2.1, 2.7]});
    let stock = json!({"excess": "0.2*y", "volatility": "0.2", "rho": -0.9});
    let merged = |first: Value, second: &Value| -> Value {
        [&first, second].into_iter().flat_map(|part| part.as_object().unwrap().clone()).collect()
    };
    let custom = merged(merged(json!({"model": "custom"}), &factor), &stock);
    let several = merged(
        json!({"model": "multi-asset", "assets": [merged(json!({"name": "a"}), &stock)]}),
        &factor,
    );
    for m in [0.0, 0.01] {
        let [custom, several] = [&custom, &several].map(|market| {
            let investor = json!({"eta": 4, "m": m, "lower": -0.5, "horizon": 3});
            scenario(json!({"market": market, "investor": investor, "training": {"episodes": 20}}))
        });
        assert_close(solve(&several).unwrap().w, solve(&custom).unwrap().w, 1e-10);
        let [one, other] =
            [&custom, &several].map(|market| train(market).unwrap().regret_bp.unwrap());
        assert_close(one, other, 1e-5);
    }
}

#[test]
fn reordering_the_assets_changes_only_the_order() {
    let mut reversed = cases()["storms"]["scenario"].clone();
    let reverse = |list: &mut Value| list.as_array_mut().unwrap().reverse();
    for path in ["/market/assets", "/market/correlation", "/investor/lower", "/investor/upper"] {
        reverse(reversed.pointer_mut(path).unwrap());
    }
    reversed["market"]["correlation"].as_array_mut().unwrap().iter_mut().for_each(reverse);
    for m in [0.0, 0.003] {
        let [one, other] =
            [case("storms"), scenario(reversed.clone())].map(|market| market.with("m", m).unwrap());
        assert_close(solve(&one).unwrap().w, solve(&other).unwrap().w, 1e-10);
        for (held, same) in
            means_at_start(one).into_iter().zip(means_at_start(other).into_iter().rev())
        {
            assert_close(held, same, 1e-8);
        }
    }
}

#[test]
fn what_cannot_be_is_refused_with_its_field_and_a_remedy() {
    let mistakes = [
        ("/investor/lower", json!(0.4), "investor.budget", "add up to 1.2"),
        ("/investor/upper", json!([1, 1]), "investor.upper", "one for each"),
        ("/investor/upper", json!([1, -0.1, 1]), "investor.lower", "\"value\""),
        ("/market/correlation", json!(-0.6), "market.correlation", "\"gold\""),
        ("/market/correlation", json!(1), "market.correlation", "\"value\""),
        ("/market/correlation", json!([[1, 0], [0, 1]]), "market.correlation", "3 rows"),
        ("/market/correlation/0/1", json!(0.5), "market.correlation", "symmetric"),
        ("/market/correlation/1/1", json!(0.04), "market.correlation", "diagonal"),
        ("/market/assets/1/rho", json!(0.9), "market.assets", "rho"),
        ("/market/assets/2/name", json!("growth"), "market.assets[2].name", "duplicate"),
        ("/market/assets/2/name", json!("cash"), "market.assets[2].name", "another column"),
        ("/market/assets/1/volatility", json!("y"), "market.assets[1].volatility", "\"value\""),
        (
            "/market/assets/0",
            json!({"name": "a", "excess": 0}),
            "market.assets[0].volatility",
            "needs",
        ),
        ("/market/assets", json!([]), "market.assets", "1 to 100"),
        ("/market/domain", json!(null), "market.domain", "Add this one"),
    ];
    for (place, value, field, words) in mistakes {
        let mut given = cases()["rotation"]["scenario"].clone();
        *given.pointer_mut(place).unwrap() = value;
        let error = Scenario::from_value(&given).unwrap_err();
        assert!(error.field() == Some(field) && error.to_string().contains(words), "{error}");
    }
    let error = case("rotation").with("learner", "repaired").unwrap_err();
    assert!(error.to_string().contains("for one stock"), "{error}");
}

#[test]
fn a_scenario_and_a_run_survive_saving_with_any_names() {
    let mut given = cases()["storms"]["scenario"].clone();
    given["market"]["assets"][0]["name"] = json!("=A&B \"x\\y\"; <b>é</b>");
    given["investor"]["upper"] = json!([null, 1, null]);
    for market in [scenario(given), case("ten-stocks-free")] {
        assert_eq!(Scenario::from_link(&market.to_link()).unwrap(), market);
        let run = train(&market.with("episodes", 3).unwrap()).unwrap();
        assert_eq!(Subject::read(&serde_json::to_vec(&run).unwrap()).unwrap().run, Some(run));
    }
    assert_eq!(json!(case("ten-stocks"))["market"].get("start"), None);
}

#[test]
fn formulas_and_tables_are_matched_by_name() {
    let (given, market) = (&cases()["rotation-scored"], case("rotation-scored"));
    let named = [("gold", 2), ("growth", 0), ("value", 1)]
        .map(|(name, at)| (name, given["holding"][at].as_str().unwrap()));
    let score = score_portfolio_formulas(&market, &named).unwrap();
    assert_close(score.w, number(&given["w"]), 1e-7);
    assert_eq!(score.warning, None);

    let row = |[t, y]: [f64; 2]| {
        format!("\n{},{y},{},{t},{}", 0.2 - 0.05 * t, 0.4 - 0.3 * y.tanh(), 0.4 + 0.3 * y.tanh())
    };
    let points =
        [0.0, 3.0].into_iter().flat_map(|t| (-700..=700).map(move |y| [t, f64::from(y) / 100.0]));
    let table = format!("gold,y,value,t,growth{}", points.map(row).collect::<String>());
    let tabulated = score_table(&market, &table).unwrap();
    assert_close(tabulated.regret_bp, score.regret_bp, 0.01);
    assert_eq!(tabulated.warning, None);
    let error = score_table(&market, table.replace("gold", "glod")).unwrap_err();
    assert!(error.to_string().contains("no column \"gold\""), "{error}");
}

#[test]
fn holdings_beyond_the_constraints_move_to_the_nearest_point_inside() {
    let market = case("rotation");
    let moved = score_portfolio(&market, |_, _| vec![1.0, 0.6, -0.3]).unwrap();
    assert_close(moved.w, score_portfolio(&market, |_, _| vec![0.7, 0.3, 0.0]).unwrap().w, 1e-9);
    assert!(moved.warning.unwrap().contains("nearest point"));
}

#[test]
fn simulated_utility_agrees_with_the_equation() {
    let markets = ["rotation-exploring", "storms", "ten-stocks-exploring", "stock-and-bond"];
    for (name, mode) in markets.into_iter().zip([Mode::Stochastic, Mode::Mean].into_iter().cycle())
    {
        let utility = evaluate(case(name), mode, 40_000, None).unwrap();
        assert_close(utility.mean, utility.exact, 4.0 * utility.standard_error);
    }
}

#[test]
fn simulated_returns_have_the_stated_correlations() {
    let market = case("rotation").with("steps", 20_000).unwrap();
    let path = simulate_portfolios(&market, None).next().unwrap().unwrap();
    let shocks = |series: &[f64], scale: f64| -> Vec<f64> {
        series.windows(2).map(|step| (step[1] - step[0]) / (scale * path.t[1].sqrt())).collect()
    };
    let logs = |asset: usize| path.prices[asset].iter().map(|price| price.ln()).collect::<Vec<_>>();
    let all = [
        shocks(&logs(0), 0.2),
        shocks(&logs(1), 0.17),
        shocks(&logs(2), 0.15),
        shocks(&path.y, 1.0),
    ];
    let expected = [[1.0, 0.6, -0.1, -0.6], [0.6, 1.0, 0.0, -0.2], [-0.1, 0.0, 1.0, 0.2]];
    for (one, row) in all.iter().zip(expected) {
        for (other, correlation) in all.iter().zip(row) {
            assert_mean(one.iter().zip(other).map(|(a, b)| a * b), correlation, 0.0);
        }
    }
}

#[test]
fn ambiguity_adds_to_risk_aversion_but_wealth_is_judged_by_the_investors_own() {
    let investor = json!({"eta": 2, "ambiguity": 3, "m": 0, "lower": null, "upper": null});
    let market = scenario(json!({"market": {"model": "black-scholes"}, "investor": investor}));
    // Merton's formula, with μ − r = 0.06 and σ = 0.2: she holds 0.3.
    let (found, w) = (solve(&market).unwrap(), 0.02 + 0.09 / 10.0);
    assert_close(found.w, w, 1e-12);
    assert_close(found.value, 1.0 - f64::exp(-w), 1e-12);
    let utility = evaluate(&market, Mode::Mean, 20_000, None).unwrap();
    assert_close(utility.exact, 1.0 - f64::exp(-(0.02 + 0.3 * 0.06 - 0.09 * 0.04)), 1e-9);
    assert_close(utility.mean, utility.exact, 4.0 * utility.standard_error);
    assert_close(crate::score(&market, |_, _| 0.5).unwrap().regret_bp, 1e4 * 0.1 * 0.04, 1e-6);
    assert_eq!(
        crate::sweep(&market, "ambiguity", [0.0, 3.0], 2).unwrap()[1].value,
        Some(found.value)
    );

    for name in ["table-1", "rotation"] {
        let plain = Scenario::preset(name).unwrap().with("episodes", 20).unwrap();
        let wary = plain.with("eta", 1).unwrap().with("ambiguity", 1.5).unwrap();
        let [wary, averse] =
            [wary, plain.with("eta", 2.5).unwrap()].map(|market| train(&market).unwrap());
        assert_eq!((wary.learned, wary.regret_bp), (averse.learned, averse.regret_bp));
    }
}

/// `of` what the general learner has found after each number of years, on each of these seeds.
fn after_years<T: Send>(
    market: &Scenario,
    years: &[u64],
    seeds: u64,
    of: impl Fn(&Scenario, &TrainingLoop) -> T + Sync,
) -> Vec<Vec<T>> {
    let market = market.with("m", 0).unwrap().with("batch", 1).unwrap();
    parallel::map(&Vec::from_iter(1..=seeds), |&seed| {
        let mut training = TrainingLoop::new(&market.with("seed", seed).unwrap()).unwrap();
        let at = |&years: &u64| {
            training.run_to(years / market.problem.investor.horizon as u64).unwrap();
            of(&market, &training)
        };
        years.iter().map(at).collect()
    })
}

#[test]
fn ten_stocks_are_learned_from_few_years_far_better_than_by_plugging_in() {
    for (name, limits) in
        [("ten-stocks", [160.0, 115.0, 50.0]), ("ten-stocks-free", [700.0, 480.0, 180.0])]
    {
        let scorer = Scorer::of(&case(name).with("m", 0).unwrap().problem).unwrap();
        let regrets = after_years(&case(name), &[10, 30, 100], 400, |market, training| {
            scorer.regret(&*training.learned().unwrap().portfolio_policy(&market.known())).unwrap()
        });
        let means = [0, 1, 2].map(|at| regrets.iter().map(|seed| seed[at]).sum::<f64>() / 400.0);
        assert!(means.iter().zip(limits).all(|(mean, limit)| *mean < limit), "{name}: {means:?}");
    }
}

#[test]
fn rotation_is_learned_to_half_a_basis_point() {
    for name in ["rotation", "rotation-exploring"] {
        let regret = train(&case(name)).unwrap().regret_bp.unwrap();
        assert!(regret < 0.5, "{name}: {regret}");
    }
}

#[test]
fn the_bands_cover_the_optimal_holdings() {
    const SEEDS: u64 = 100;
    for (name, years) in
        [("rotation", [30, 600]), ("ten-stocks-free", [10, 100]), ("ten-stocks", [10, 100])]
    {
        let optimal = means_at_start(case(name).with("m", 0).unwrap());
        let shares = after_years(&case(name), &years, SEEDS, |market, training| {
            let learned = training.learned_with_band().unwrap();
            let run = crate::Run::new(
                market.clone(),
                crate::Status::Stopped,
                0,
                learned,
                Default::default(),
            );
            let bands = bands_at(&run, 0.0, 0.0).unwrap();
            let covered = bands
                .iter()
                .zip(&optimal)
                .filter(|([low, high], held)| (*low..=*high).contains(*held));
            covered.count() as f64 / optimal.len() as f64
        });
        for at in 0..years.len() {
            let own = || shares.iter().map(|seed| seed[at]);
            let mean = own().sum::<f64>() / SEEDS as f64;
            // A band that holds a bound covers more than it says.
            assert_mean(own(), mean.max(0.9), 0.0);
            assert!(name == "ten-stocks" || mean < 0.98, "{name}: {mean}");
        }
    }
}

/// Two assets that are free, and between them one with these bounds, if it is there at all.
fn with_a_middle_asset(bounds: Option<[f64; 2]>, m: f64, correlation: f64) -> Scenario {
    let mut assets = vec![
        json!({"name": "a", "excess": "0.09+0.05*y", "volatility": 0.2, "rho": -0.4}),
        json!({"name": "b", "excess": 0.07, "volatility": 0.15}),
    ];
    let (mut lower, mut upper) = (vec![0.0; 2], vec![1.0; 2]);
    if let Some(bounds) = bounds {
        assets.insert(1, json!({"name": "fixed", "excess": 0.1, "volatility": 0.25, "rho": 0.2}));
        lower.insert(1, bounds[0]);
        upper.insert(1, bounds[1]);
    }
    scenario(json!({
        "market": {"model": "multi-asset", "assets": assets, "correlation": correlation,
                   "drift": "-y", "diffusion": "1", "domain": [-7, 7], "start": 0},
        "investor": {"eta": 3, "m": m, "lower": lower, "upper": upper, "horizon": 0.25},
        "training": {"episodes": 3, "steps": 13},
    }))
}

#[test]
fn an_upper_bound_of_0_gives_the_market_without_that_asset_at_any_temperature() {
    for m in [0.0, 0.01] {
        let [with, without] =
            [Some([0.0; 2]), None].map(|bounds| with_a_middle_asset(bounds, m, 0.3));
        assert_close(crate::solve(&with).unwrap().w, crate::solve(&without).unwrap().w, 1e-9);
        let [ours, theirs] = [&with, &without]
            .map(|case| crate::sample_portfolios(case, &[[0.0, 0.5]], 2, None).unwrap().remove(0));
        assert_eq!((ours.mean[1], ours.variance[1], ours.draws[1][1]), (0.0, 0.0, 0.0));
        assert_close(ours.entropy.unwrap_or(0.0), theirs.entropy.unwrap_or(0.0), 1e-6);
        let holdings = ["a=0.6".to_owned(), "b=0.7".into()];
        let spreads = ["a=0.2".to_owned(), "b=0.3".into()];
        let [ours, theirs] = [&with, &without].map(|case| {
            let rule =
                crate::experiment::user_policy::from_formulas(case, &holdings, &spreads).unwrap();
            crate::experiment::user_policy::score(case, &*rule).unwrap().regret_bp
        });
        assert_close(ours, theirs, 1e-4);
    }
}

/// A uniform law on an interval of width ε has entropy ln ε, and is otherwise all but fixed.
#[test]
fn equal_bounds_are_the_limit_of_narrow_ones_and_a_learner_keeps_to_them() {
    for m in [0.0, 0.01] {
        let [fixed, narrow] =
            [0.0, 1e-7].map(|width| with_a_middle_asset(Some([0.3, 0.3 + width]), m, 0.4));
        let entropy = m * 0.25 * 1e-7_f64.ln();
        assert_close(
            crate::solve(&fixed).unwrap().w + entropy,
            crate::solve(&narrow).unwrap().w,
            1e-7,
        );
        let run = crate::train(&fixed).unwrap();
        assert!(run.regret_bp.is_some());
        let learned = crate::sample_portfolios(run, &[[0.1, 0.0]], 1, None).unwrap().remove(0);
        assert_eq!((learned.draws[0][1], learned.band.unwrap()[1]), (0.3, [0.3; 2]));
    }
}

#[test]
fn a_portfolio_whose_every_holding_is_fixed_has_its_own_certainty_equivalent() {
    let assets = ["a", "b"].map(|name| json!({"name": name, "excess": 0.05, "volatility": 0.2}));
    let investor = json!({"eta": 3, "m": 0.1, "lower": 0.5, "upper": 0.5});
    let case = scenario(
        json!({"market": {"model": "multi-asset", "assets": assets, "r": 0}, "investor": investor}),
    );
    assert_close(crate::solve(&case).unwrap().w, 0.05 - 1.5 * 0.02, 1e-12);
}

#[test]
fn a_message_counts_rightly_and_names_only_fields_that_the_scenario_has() {
    let refusal = |asset: Value, correlation: Value| {
        let market = json!({"model": "multi-asset", "assets": [asset], "correlation": correlation});
        Scenario::from_json(&json!({ "market": market }).to_string()).unwrap_err().to_string()
    };
    let without_factor = refusal(json!({"name": "a", "excess": 0.1, "volatility": "y"}), json!(0));
    assert!(without_factor.contains("no factor") && !without_factor.contains("domain"));
    let too_wide = refusal(json!({"name": "a", "excess": 0.1, "volatility": 0.2}), json!([[1, 0]]));
    assert!(too_wide.contains("1 asset, so this must be 1 row of 1 number."), "{too_wide}");
    let cold = Scenario::preset("black-scholes").unwrap().problem.at_temperature(0.0);
    assert_eq!(cold.advice("luck"), "Try a shorter horizon, or luck.");
}
