use super::*;
use crate::numerics::regression::log_log_slope;
use crate::policy::Holding;
use crate::policy::{Functional, Investor, Policy};
use crate::testing::{TABLE_2_THETA, assert_close, reference, reference_scenario, scenario};
use serde_json::{Value, json};
use std::f64::consts::TAU;

fn problem(market: Value, investor: Value) -> Problem {
    scenario(json!({"market": market, "investor": investor})).problem
}

#[track_caller]
fn w(problem: &Problem) -> f64 {
    let solved = problem.optimum().unwrap();
    assert_eq!(solved.warning, None);
    solved.w
}

/// The classical Runge-Kutta method from 0, in 20,000 steps.
fn integrate<const N: usize>(time: f64, rate: impl Fn(f64, [f64; N]) -> [f64; N]) -> [f64; N] {
    let h = time / 20_000.0;
    (0..20_000).fold([0.0; N], |x, step| {
        let t = f64::from(step) * h;
        let from = |k: [f64; N], by: f64| rate(t + by, std::array::from_fn(|i| x[i] + by * k[i]));
        let k1 = rate(t, x);
        let k2 = from(k1, h / 2.0);
        let k3 = from(k2, h / 2.0);
        let k4 = from(k3, h);
        std::array::from_fn(|i| x[i] + h / 6.0 * (k1[i] + 2.0 * k2[i] + 2.0 * k3[i] + k4[i]))
    })
}

/// At m = 0, w = ℓ·V + c for a square-root factor V, if the exposure πσ/√V has fixed bounds.
fn affine(problem: &Problem) -> f64 {
    let (market, investor) = (&problem.market, &problem.investor);
    let factor = market.dynamics().square_root().unwrap();
    let [slope, level] = integrate(investor.horizon, |_, [slope, _]| {
        let pull = investor.power() * factor.volatility * slope;
        let premium = factor.premium + market.correlation * pull;
        let exposure =
            (premium / investor.risk_aversion).clamp(problem.bounds()[0], problem.bounds()[1]);
        let earned = exposure * (premium - 0.5 * investor.risk_aversion * exposure);
        [
            (0.5 * pull * factor.volatility - factor.reversion) * slope + earned,
            market.at(market.start).rate + factor.inflow * slope,
        ]
    });
    slope * (market.start - factor.floor) + level
}

/// Where the factor has no noise, w is the integral along its path of r + G, with G by Simpson's rule.
fn along_the_path(problem: &Problem, path: impl Fn(f64) -> f64) -> f64 {
    let simpson = |count: usize, [low, high]: [f64; 2], f: &dyn Fn(f64) -> f64| {
        let h = (high - low) / count as f64;
        let weight = |i: usize| if i == 0 || i == count { 1.0 } else { 2.0 + 2.0 * (i % 2) as f64 };
        (0..=count).map(|i| weight(i) * f(low + h * i as f64)).sum::<f64>() * h / 3.0
    };
    let Investor { risk_aversion, temperature, horizon, .. } = problem.investor;
    let [lower, upper] = problem.bounds();
    simpson(200, [0.0, horizon], &|t| {
        let at = problem.market.at(path(t));
        let earned = |x: f64| x * (at.excess - 0.5 * risk_aversion * at.volatility.powi(2) * x);
        let peak =
            earned((at.excess / (risk_aversion * at.volatility.powi(2))).clamp(lower, upper));
        let mass = simpson(40_000, [lower, upper], &|x| ((earned(x) - peak) / temperature).exp());
        problem.market.at(problem.market.start).rate + peak + temperature * mass.ln()
    })
}

#[test]
fn the_reference_solutions_are_met_and_the_error_estimate_covers_the_error() {
    for (name, case) in reference()["solutions"].as_object().unwrap() {
        let problem = reference_scenario(name).problem;
        let solved = problem.optimum().unwrap();
        let number = |value: &Value| value.as_f64().unwrap();
        assert_close(solved.w, number(&case["w"]), 1e-7);
        assert_close(solved.w, number(&case["w"]), solved.error + number(&case["w_uncertainty"]));
        assert_close(problem.investor.utility_of_log(solved.w), number(&case["value"]), 1e-7);
        let holding = solved.greedy().at(problem.investor.horizon, problem.market.start).unwrap();
        for (key, found) in [
            ("mean", Some(holding.mean())),
            ("variance", Some(holding.variance())),
            ("entropy", holding.entropy()),
        ] {
            if let Some(expected) = case["policy_at_start"][key].as_f64() {
                assert_close(found.unwrap(), expected, 1e-6);
            }
        }
    }
}

#[test]
fn the_error_falls_at_third_order() {
    for name in ["heston", "mean-reverting"] {
        let problem = reference_scenario(name).problem;
        let exact = reference()["solutions"][name]["w"].as_f64().unwrap();
        let error = |level| {
            let grid = Grid::new(&problem, level, None, None);
            (grid.at_start(&grid.solve(Equation::Hjb).unwrap()) - exact).abs()
        };
        let order = -log_log_slope(&[1.0, 2.0, 4.0], &[0, 1, 2].map(error)).unwrap();
        assert!((2.7..4.3).contains(&order), "{name}: {order}");
    }
}

#[test]
fn table_1_takes_little_work() {
    let surface = reference_scenario("table-1").problem.optimum().unwrap().surface;
    assert!(surface.nodes.len() * surface.stage_slopes.len() <= 128 * 96);
}

#[test]
fn the_value_of_table_2s_actor_matches_the_reference() {
    for case in reference()["table_2"].as_array().unwrap() {
        let scenario = scenario(json!({"investor": {"m": case["m"]}}));
        let (problem, policy) =
            (&scenario.problem, scenario.forms().unwrap().policy(TABLE_2_THETA));
        let policy_value = |functional| {
            problem
                .solve(Equation::PolicyEvaluation(&policy, functional), Settings::default())
                .unwrap()
                .w
        };
        let expected = |key: &str| case[key].as_f64().unwrap();
        assert_close(
            1e4 * (w(problem) - policy_value(Functional::Objective)),
            expected("regret_bp"),
            1e-4,
        );
        for (functional, key) in [
            (Functional::UtilityOfMean, "utility_of_mean"),
            (Functional::Utility, "utility_of_stochastic"),
        ] {
            assert_close(
                problem.investor.utility_of_log(policy_value(functional)),
                expected(key),
                2e-8,
            );
        }
    }
}

#[test]
fn hard_inputs_without_bounds_or_exploring_match_the_riccati_equations() {
    let cases = [
        (json!({}), json!({"eta": 0.05})),
        (json!({"k1": 0.6}), json!({"eta": 1})),
        (json!({"k1": 0.6}), json!({"eta": 50})),
        (json!({"k1": 0.6, "rho": -1}), json!({"eta": 3})),
        (json!({"k1": 0.6, "rho": 1}), json!({})),
        (json!({"k1": 0.6, "c": 0}), json!({"eta": 3})),
        (json!({"k1": 0.6, "k2": -0.4, "r": -0.03}), json!({})),
        (json!({"k1": 0.6}), json!({"horizon": 1.0 / 365.0})),
        (json!({"k1": 0.6}), json!({"horizon": 30})),
        (json!({"start": 8}), json!({})),
        (json!({"k1": 0.6, "start": -0.3}), json!({})),
        (json!({"start": -0.3, "c": 0}), json!({})),
        (json!({"model": "heston", "xi": 0, "start": 0.3}), json!({})),
        (json!({"model": "heston", "start": 0}), json!({"eta": 3, "horizon": 30})),
        (
            json!({"model": "heston", "kappa": 0.5, "xi": 1, "rho": -0.9}),
            json!({"eta": 5, "horizon": 10}),
        ),
    ];
    for (market, mut investor) in cases {
        (investor["m"], investor["lower"], investor["upper"]) =
            (json!(0), Value::Null, Value::Null);
        let problem = problem(market, investor);
        let exact = affine(&problem);
        assert_close(w(&problem), exact, 1e-7 * exact.abs().max(1.0));
    }
}

#[test]
fn hestons_classical_value_is_affine_within_any_bounds() {
    for (lower, upper) in [(0.4999, 0.5001), (-5.0, 5.0), (2.0, 3.0), (-1.0, 0.0)] {
        let problem = problem(
            json!({"model": "heston"}),
            json!({"eta": 3, "m": 0, "lower": lower, "upper": upper}),
        );
        assert_close(w(&problem), affine(&problem), 1e-7);
    }
}

#[test]
fn hard_inputs_with_exploring_match_quadrature_along_a_noiseless_path() {
    let investors = [
        json!({"m": 1e-8}),
        json!({"m": 1e4}),
        json!({"eta": 0.05}),
        json!({"eta": 1}),
        json!({"eta": 50}),
        json!({"lower": 0.4999, "upper": 0.5001}),
        json!({"lower": -5, "upper": 5}),
        json!({"lower": 2, "upper": 3, "m": 0.01}),
    ];
    for investor in investors {
        let problem = problem(json!({"k1": 0, "start": 1.5}), investor);
        let exact = along_the_path(&problem, |t| 0.5 + (-2.0 * t).exp());
        assert_close(w(&problem), exact, 1e-7 * exact.abs().max(1.0));
    }
    let still = problem(json!({"k1": 0, "c": 0}), json!({}));
    assert_close(w(&still), along_the_path(&still, |_| 0.5), 1e-9);
}

#[test]
fn extreme_temperatures_reach_their_limits() {
    let at = |m: f64| problem(json!({}), json!({"m": m}));
    // Cold: the classical value, and the Gaussian's ½m·ln(2πm/q) with q = 0.17 at the start.
    let classical = reference()["solutions"]["table-1-classical"]["w"].as_f64().unwrap();
    assert_close(w(&at(1e-8)), classical + 0.5e-8 * (TAU * 1e-8 / 0.17).ln(), 2e-9);
    // Hot: the uniform policy, which the optimum beats by its Var(sπ − ½qπ²)/2m, about 7e-9.
    let uniform = |_, _| {
        crate::numerics::truncated_normal::TruncatedNormal::new(0.0, 0.0, 0.0, 1.0)
            .map(Holding::Random)
    };
    let policy_value = at(1e4)
        .solve(Equation::PolicyEvaluation(&uniform, Functional::Objective), Settings::default())
        .unwrap()
        .w;
    assert_close(w(&at(1e4)), policy_value + 7e-9, 2e-9);
}

/// At η = 1, w = ∫E[r + ½λ²y + ½m·ln(2πm/y)]dt, and y is a Poisson mixture of gammas.
#[test]
fn the_singular_entropy_at_zero_variance_is_integrated() {
    use statrs::function::gamma::digamma;
    for (kappa, xi) in [(2.0, 0.5), (0.5, 1.0)] {
        let market = json!({"model": "heston", "kappa": kappa, "xi": xi, "start": 0});
        let problem = problem(market, json!({"eta": 1, "m": 0.1, "lower": null, "upper": null}));
        // From 0 the mixture has one term. The substitution t = s⁴ tames ln t.
        let [exact] = integrate(1.0, |s, _| {
            let t = s.powi(4).max(1e-300);
            let (scale, shape) =
                (-0.5 * xi * xi * (-kappa * t).exp_m1() / kappa, 2.0 * kappa * 0.04 / (xi * xi));
            let mean_log = scale.ln() + digamma(shape);
            [4.0 * s.powi(3) * (0.02 + 2.0 * scale * shape + 0.05 * ((0.1 * TAU).ln() - mean_log))]
        });
        let solved = problem.optimum().unwrap();
        assert_close(solved.w, exact, 2.0 * solved.error);
        assert_close(solved.w, exact, 1e-4);
    }
}

#[test]
fn the_papers_market_typed_as_formulas_gives_the_same_value() {
    for (name, k1, k2, rho, domain) in [
        ("table-1", 0.015, 0.23, 0.5, [0.0, 1.0]),
        ("table-1", 0.015, 0.23, 0.5, [-0.3, 100.0]),
        ("hedging", 0.6, 0.5, -0.7, [-0.3, 8.0]),
    ] {
        let case = &reference()["solutions"][name];
        let market = json!({
            "model": "custom", "excess": format!("{k2}*sqrt(y+0.3)*sqrt(y^2+0.09)"), "volatility": "sqrt(y^2+0.09)",
            "drift": "2*(0.5-y)", "diffusion": format!("{k1}*sqrt(y+0.3)"), "domain": domain, "start": 0.5, "rho": rho,
        });
        assert_close(
            w(&problem(market, case["scenario"]["investor"].clone())),
            case["w"].as_f64().unwrap(),
            1e-7,
        );
    }
}

/// With a Sharpe ratio of y and η = 1, w = ½∫E[y²]dt, by the cosine series of y² on [0, 1].
#[test]
fn a_reflected_factor_matches_its_cosine_series() {
    for start in [0.0, 0.3, 1.0] {
        let market = json!({"model": "custom", "excess": "y", "volatility": "1", "drift": "0", "diffusion": "0.5", "domain": [0, 1], "start": start, "r": 0});
        let problem = problem(market, json!({"eta": 1, "m": 0, "lower": null, "upper": null}));
        let term = |n: i32| {
            let wave = f64::from(n) * TAU / 2.0;
            let decay = 0.125 * wave * wave;
            4.0 * (-1.0_f64).powi(n) / (wave * wave) * (wave * start).cos() * -(-decay).exp_m1()
                / decay
        };
        let solved = problem.optimum().unwrap();
        assert!(solved.warning.unwrap().starts_with("Paths reach the walls"));
        assert_close(solved.w, 0.5 * (1.0 / 3.0 + (1..5000).map(term).sum::<f64>()), 1e-7);
    }
}

#[test]
fn a_value_that_becomes_infinite_is_named_with_its_time() {
    // With c = 0, ρ = 0 and η = ½, ℓ′ = k2² + ¼k1²ℓ², whose tangent has its pole at π/(k1·k2).
    let until = |horizon: f64| {
        problem(
            json!({"k1": 1, "k2": 1, "c": 0, "rho": 0}),
            json!({"m": 0, "lower": null, "upper": null, "horizon": horizon}),
        )
    };
    let error = until(3.2).optimum().unwrap_err();
    assert!(!error.is_bad_input() && error.to_string().contains("infinite 3.14 years"), "{error}");
    assert_close(w(&until(2.0)), affine(&until(2.0)), 1e-6);
    let absorbed = problem(json!({"model": "heston", "kappa": 0}), json!({"upper": null}));
    assert!(absorbed.optimum().unwrap_err().to_string().contains("variance can stay at 0"));
}

#[test]
fn a_missed_tolerance_is_reported() {
    let market = json!({"model": "custom", "excess": "0.5*tanh(1e5*(y-0.37))+0.5", "volatility": "0.2", "drift": "1-y", "diffusion": "0", "domain": [0, 1], "start": 0});
    let solved = problem(market, json!({"m": 0})).optimum().unwrap();
    assert!(solved.warning.unwrap().contains("did not reach"));
}

#[test]
fn a_domain_far_wider_than_the_paths_changes_nothing() {
    let case = reference_scenario("mean-reverting");
    let exact = reference()["solutions"]["mean-reverting"]["w"].as_f64().unwrap();
    assert_close(w(&case.with("market.domain", json!([-1e6, 1e6])).unwrap().problem), exact, 1e-7);
}

#[test]
fn what_rounding_swamps_is_not_passed_off_as_an_answer() {
    let hot = problem(json!({"k1": 0}), json!({"m": 1e12})).optimum().unwrap();
    assert!(hot.warning.is_some());
    // The uniform policy earns r + s/2 − q/6.
    assert_close(hot.w, 0.02 + 0.23 * (0.8_f64 * 0.34).sqrt() / 2.0 - 0.17 / 6.0, hot.error);
    let shaken = reference_scenario("mean-reverting").with("market.diffusion", "1e100").unwrap();
    assert!(shaken.with("investor.eta", 1).unwrap().problem.optimum().is_err());
}

/// Lost speed shows here without a clock. If a change is meant to move these, say why in its commit.
#[test]
fn the_solvers_counts_of_nodes_steps_and_evaluations_are_pinned() {
    let counts = ["table-1", "binding", "heston", "mean-reverting", "black-scholes"].map(|name| {
        let surface = crate::Scenario::preset(name).unwrap().problem.optimum().unwrap().surface;
        let nodes = surface.nodes.len();
        [nodes, surface.times.len() - 1, nodes * surface.iterations]
    });
    assert_eq!(
        counts,
        [[128, 32, 12_288], [128, 32, 12_416], [128, 32, 24_576], [256, 64, 98_304], [1, 32, 96]]
    );
}
