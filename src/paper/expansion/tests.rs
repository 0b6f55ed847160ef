use super::*;
use crate::numerics::regression::log_log_slope;
use crate::paper::assumptions::market_within;
use crate::solve::Problem;
use crate::testing::{assert_close, reference, reference_scenario, scenario};
use serde_json::json;

const TEMPERATURES: [f64; 4] = [0.005, 0.01, 0.02, 0.04];

fn classical(problem: &Problem) -> Solved {
    problem.unconstrained().at_temperature(0.0).optimum().unwrap()
}

/// The order in m of `remainder`, for this investor at other temperatures.
fn order_for(
    problem: &Problem,
    expansion: &Expansion,
    temperatures: [f64; 4],
    remainder: &dyn Fn(f64, Remainders) -> f64,
) -> f64 {
    let sizes = temperatures
        .map(|m| remainder(m, expansion.remainders(problem.at_temperature(m)).unwrap()).abs());
    log_log_slope(&temperatures, &sizes).unwrap()
}

/// A market within the paper's assumptions, with its bounds. Then, with no bounds, two that lie
/// outside them: the paper's own with η and ρ in range, and the volatile one.
fn markets() -> [Problem; 3] {
    let in_range = scenario(json!({"market": {"k1": 0.6, "k2": 0.5, "rho": 0.8}}));
    let [in_range, volatile] =
        [in_range, reference_scenario("hedging")].map(|case| case.problem.unconstrained());
    [market_within().unwrap().problem, in_range, volatile]
}

#[test]
fn the_remainders_have_slopes_2_and_3() {
    for problem in markets() {
        let expansion = Expansion::new(&classical(&problem)).unwrap();
        let order = |of: fn(Remainders) -> f64| {
            order_for(&problem, &expansion, TEMPERATURES, &|_, left| of(left))
        };
        assert_close(order(|left| left.first_order), 2.0, 0.02);
        assert_close(order(|left| left.second_order), 3.0, 0.02);
        assert_close(order(|left| left.mean), 2.0, 0.02);
        assert_close(order(|left| left.value_of_mean), 3.0, 0.02);
    }
}

#[test]
fn the_expansion_gives_the_reference_value_with_no_bounds() {
    let terms = Expansion::new(&classical(&reference_scenario("unbounded").problem)).unwrap();
    let w = terms.w0 + 0.05 * 0.1_f64.ln() + 0.1 * terms.w1 + 0.01 * terms.w2;
    assert_close(w, reference()["solutions"]["unbounded"]["w"].as_f64().unwrap(), 2e-8);
}

#[test]
fn the_printed_equations_each_lose_an_order() {
    markets().iter().for_each(assert_each_misprint_loses_an_order);
}

fn assert_each_misprint_loses_an_order(problem: &Problem) {
    let classical = classical(problem);
    let expansion = Expansion::new(&classical).unwrap();
    let order =
        |of: &dyn Fn(f64, Remainders) -> f64| order_for(problem, &expansion, TEMPERATURES, of);
    let (grid, eta, rho) =
        (&classical.grid, problem.investor.risk_aversion, problem.market.correlation);
    let first_source = |local: &LocalMoments, _| 0.5 * (TAU / (eta * local.variance)).ln();
    let w1 = linearised(&classical, &first_source).unwrap();
    // f_τ = 𝓛f + δ²·u0_y·(gain·f_y + shift) + source
    let misprinted = |gain: f64,
                      shift: &dyn Fn(Site) -> f64,
                      source: &dyn Fn(&LocalMoments, Site) -> f64| {
        let solved = grid.scheme.integrate(&mut |site, slope| {
            let (local, w0_y) =
                (&grid.locals[site.node], classical.surface.stage_slopes[site.stage][site.node]);
            let cross = local.factor_variance * (1.0 - eta) * w0_y;
            let derivative =
                local.best_source(&grid.problem.investor, grid.problem.bounds(), w0_y).derivative
                    + gain * cross;
            SourceTerm {
                value: derivative * slope + cross * shift(site) + source(local, site),
                derivative,
                second_derivative: 0.0,
            }
        });
        grid.at_start(&solved.unwrap())
    };

    let with_eta_for_rho =
        misprinted((1.0 - eta) / eta * (eta * eta - rho * rho), &|_| 0.0, &first_source);
    // The misprint's term in m can be small, and leads only where m² is smaller still.
    let colder = TEMPERATURES.map(|m| 0.01 * m);
    let found = order_for(problem, &expansion, colder, &|m, left| {
        left.first_order + m * (expansion.w1 - with_eta_for_rho)
    });
    assert_close(found, 1.0, 0.1);

    let w1_y = |site: Site| w1.stage_slopes[site.stage][site.node];
    let second_source = |local: &LocalMoments, site| {
        0.5 * (1.0 - eta)
            * local.factor_variance
            * (1.0 + (1.0 - eta) * rho * rho / eta)
            * w1_y(site).powi(2)
    };
    assert_close(misprinted(0.0, &|_| 0.0, &second_source), expansion.w2, 1e-13);
    let with_u1_for_u2 = misprinted(-1.0, &w1_y, &second_source);
    assert_close(order(&|m, left| left.first_order - m * m * with_u1_for_u2), 2.0, 0.1);

    let without_source = misprinted(0.0, &|_| 0.0, &|_, _| 0.0);
    assert_eq!(without_source, 0.0);
    assert_close(order(&|m, left| left.value_of_mean + m * m * expansion.phi), 2.0, 0.1);
}

#[test]
fn table_1_is_in_range_only_at_a_tiny_temperature() {
    let problem = reference_scenario("table-1").problem;
    let expansion = Expansion::new(&classical(&problem)).unwrap();
    let missed =
        |m: f64| expansion.remainders(problem.at_temperature(m)).unwrap().second_order.abs();
    let last_term = |m: f64| m * m * expansion.w2;
    assert!(missed(0.0004) < last_term(0.0004));
    assert!(missed(0.001) > 100.0 * last_term(0.001));
    assert!(missed(1.0) > 1.0);
}

#[test]
fn a_binding_bound_doubles_the_coefficient_of_m_ln_m() {
    for (name, coefficient) in [("table-1", 0.5), ("binding", 1.0)] {
        let grid = reference_scenario(name).problem.optimum().unwrap().grid;
        let [classical, cold, colder] = [0.0, 1e-5, 1e-6].map(|m| {
            let grid = grid.for_investor_of(grid.problem.at_temperature(m));
            grid.at_start(&grid.solve(Equation::Hjb).unwrap())
        });
        let per_degree = (cold - classical) / 1e-5 - (colder - classical) / 1e-6;
        assert_close(per_degree / 10.0_f64.ln(), coefficient, 1e-3);
    }
}

#[test]
fn the_limit_of_m_ln_z_is_the_appendix_s() {
    let (investor, curvature, ideal) = (reference_scenario("table-1").problem.investor, 0.17, 1.5);
    let limit = 1e-9
        * investor
            .at_temperature(1e-9)
            .gibbs(ideal * curvature, curvature, [0.0, 1.0])
            .unwrap()
            .log_mass();
    assert_close(limit, -0.5 * curvature * 0.25, 1e-7);
    assert!((limit + 0.25 / (2.0 * curvature)).abs() > 0.5);
}
