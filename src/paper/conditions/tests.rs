use super::*;
use crate::paper::classical::Riccati;
use crate::solve::{Equation, Settings};
use crate::testing::{assert_close, reference_scenario, scenario};
use serde_json::json;
use statrs::distribution::{ContinuousCDF, Normal};
use std::f64::consts::TAU;

fn covering(problem: &Problem, range: [f64; 2]) -> Solved {
    problem.solve(Equation::Hjb, Settings { cover: Some(range), ..Settings::default() }).unwrap()
}

/// Φ at the upper bound less Φ at the lower. Equation (3.5) has them the other way round.
fn mass(investor: &Investor, [lower, upper]: [f64; 2], excess: f64, q: f64) -> f64 {
    let m = investor.temperature;
    let below =
        |bound: f64| Normal::standard().cdf(bound * (q / m).sqrt() - excess / (m * q).sqrt());
    below(upper) - below(lower)
}

fn printed_f(investor: &Investor, bounds: [f64; 2], excess: f64, q: f64) -> f64 {
    excess * excess / q
        + investor.temperature
            * ((TAU * investor.temperature / q).ln() + 2.0 * mass(investor, bounds, excess, q).ln())
}

#[test]
fn f_and_its_root_are_the_proposition_s_in_each_case() {
    let problem = reference_scenario("table-1").problem;
    let extremes = Extremes::on(&problem, [0.0, 1.0]);
    for (m, lower, upper) in [
        (1.0, 0.0, 1.0),
        (0.2, -1.0, 0.5),
        (1.0, f64::NEG_INFINITY, f64::INFINITY),
        (0.3, 0.0, f64::INFINITY),
    ] {
        let (investor, bounds) = (problem.investor.at_temperature(m), [lower, upper]);
        let existence = Existence::new(&investor, bounds, &extremes);
        assert_close(
            existence.first_value,
            printed_f(&investor, bounds, extremes.excess[1], 0.045),
            1e-7,
        );
        assert_close(
            printed_f(&investor, bounds, extremes.excess[1], existence.root.unwrap()),
            0.0,
            1e-7,
        );
    }
}

#[test]
fn z_must_be_the_mass_between_the_bounds() {
    let investor = reference_scenario("table-1").problem.investor;
    let law = investor.gibbs(0.12, 0.17, [0.0, 1.0]).unwrap();
    assert_close(mass(&investor, [0.0, 1.0], 0.12, 0.17), law.log_mass().exp(), 1e-9);
    assert!(mass(&investor, [1.0, 0.0], 0.12, 0.17) < 0.0);
}

#[test]
fn each_condition_can_hold_and_can_fail() {
    let problem = reference_scenario("table-1").problem;
    let check = |investor: Investor, upper: f64, high: f64| {
        Existence::new(&investor, [0.0, upper], &Extremes::on(&problem, [0.0, high]))
    };
    assert!(check(problem.investor, 1.0, 1.0).volatility_is_low);
    let too_volatile = check(problem.investor, 1.0, 20.0);
    assert!(too_volatile.first_value > 0.0 && !too_volatile.volatility_is_low);
    let too_narrow = check(problem.investor, 0.1, 1.0);
    assert!(too_narrow.first_value < 0.0 && too_narrow.root.is_none());
    assert_eq!(check(problem.investor.at_temperature(0.0), 1.0, 1.0).root, Some(f64::INFINITY));
    let psi = classical_bound(&problem, &Extremes::on(&problem, [0.0, 1.0]));
    assert_close(psi, 0.5 * (0.23_f64 / 0.3).powi(2) * 1.3 * 1.09 + 0.01, 1e-12);
}

#[test]
fn the_slope_bound_is_the_riccati_l_where_u_is_affine() {
    let problem = reference_scenario("table-1-classical").problem;
    let exact = Riccati::new(&problem).unwrap().solve().unwrap();
    assert_close(
        slope_bound(&covering(&problem, [0.0, 1.0]), [0.0, 1.0]),
        *exact.l.last().unwrap(),
        1e-6,
    );
}

#[test]
fn the_interval_for_k2_is_sharp_by_brute_force_and_needs_the_size_of_rho() {
    for rho in [0.5, -0.8] {
        let market = |k2: f64| json!({"k1": 0.3, "k2": k2, "rho": rho, "delta_star": 0.2, "sigma_star": 0.4});
        let locations = |k2: f64| {
            let problem = scenario(json!({"market": market(k2)})).problem;
            extent(linspace(0.0, 5.0, 20_000).into_iter().flat_map(|y| {
                [-0.2, 0.2]
                    .map(|u_y| problem.local(y).earnings(&problem.investor, u_y / 0.5))
                    .map(|(s, q)| s / q)
            }))
        };
        let [low, high] =
            premium_interval(&scenario(json!({"market": market(0.2)})).problem, 0.2).unwrap();
        assert_close(locations(low)[0], 0.0, 1e-12);
        assert_close(locations(high)[1], 1.0, 1e-7);
        let printed_high = 0.5 * (2.0 * (0.2_f64.hypot(0.4) - 0.2)).sqrt() - rho * 0.3 * 0.2;
        assert_eq!(locations(printed_high)[1] <= 1.0 + 1e-12, rho > 0.0);
    }
}

#[test]
fn table_1_is_admissible_on_the_paper_s_range_but_has_no_margin_on_all_of_it() {
    let check = |name: &str, range| {
        Admissibility::new(&covering(&reference_scenario(name).problem, range), range)
    };
    let on_range = check("table-1", [0.0, 1.0]);
    assert_close(on_range.greatest_variance, 1.0 / (0.5 * 0.09), 1e-12);
    // The hedge ρ·k1·u_y is under 1e-4, against k2 = 0.23.
    assert_close(on_range.margin, 1.0 - 0.23 / 0.5 / (2.0 * (0.18_f64.sqrt() - 0.3)).sqrt(), 4e-4);
    assert!(on_range.greatest_entropy < 1e-3);
    assert!(check("table-1", [-0.3, 1.0]).margin <= 0.0);
    assert!(check("binding", [0.0, 1.0]).margin < 0.0);
    assert_eq!(check("heston", [0.0, 1.0]).greatest_variance, f64::INFINITY);
}

#[test]
fn the_growth_bound_is_the_equation_s_only_with_its_factor_on_the_entropy_terms() {
    let problem = reference_scenario("table-1").problem;
    let extremes = Extremes::on(&problem, RANGE);
    let [printed, corrected] = growth_bounds(&problem, &extremes);
    assert_close(printed, -0.975, 5e-4);
    assert_close(corrected, 0.076, 5e-4);
    // Ψ bounds the equation's source at u_y = 0, with the greatest premium and the least variance.
    let extreme = crate::policy::LocalMoments { excess: extremes.excess[1], ..problem.local(0.0) };
    assert_close(
        corrected,
        0.5 * extreme.best_source(&problem.investor, problem.bounds(), 0.0).value,
        1e-12,
    );
}
