use super::*;
use crate::numerics::extent;
use crate::paper::training::printed::TABLE_2_PSI;
use crate::solve::{Equation, Settings};
use crate::testing::{assert_close, reference, reference_scenario, scenario};
use serde_json::json;

fn unbounded(market: serde_json::Value, eta: f64) -> Problem {
    let investor = json!({"eta": eta, "m": 0, "lower": null, "upper": null});
    scenario(json!({"market": market, "investor": investor})).problem
}

fn volatile() -> Problem {
    unbounded(json!({"k1": 0.6, "k2": 0.5, "rho": -0.7}), 3.0)
}

#[test]
fn the_riccati_equations_give_the_solver_s_value_at_every_time_and_state() {
    for problem in [volatile(), unbounded(json!({"k1": 0.5, "c": 0.1}), 0.4)] {
        let exact = Riccati::new(&problem).unwrap().solve().unwrap();
        let solved = problem.optimum().unwrap().surface;
        for (index, &tau) in exact.taus.iter().enumerate() {
            for y in [0.1, 0.5, 1.0] {
                let w = (exact.l[index] * y + exact.m[index]) / problem.investor.power();
                assert_close(solved.value(tau, y), w, 1e-6);
            }
        }
    }
}

#[test]
fn the_affine_value_holds_only_while_no_bound_binds() {
    let excess = |name: &str| {
        let exact = Riccati::new(&reference_scenario(name).problem).unwrap().solve().unwrap();
        exact.exponent(0.5) / 0.5 - reference()["solutions"][name]["w"].as_f64().unwrap()
    };
    assert_close(excess("table-1-classical"), 0.0, 2e-9);
    assert!(excess("binding-classical") > 0.02);
}

#[test]
fn the_solver_s_holding_first_reaches_the_bound_at_the_binding_premium() {
    let riccati = Riccati::new(&reference_scenario("table-1-classical").problem).unwrap();
    let premium = riccati.binding_premium(peak_loading(&riccati.market), 1.0).unwrap();
    assert_close(premium, 0.249, 5e-4);
    let problem = unbounded(json!({"k2": premium}), 0.5);
    let settings = Settings { cover: Some([-0.3, 2.0]), ..Settings::default() };
    let solved = problem.solve(Equation::Hjb, settings).unwrap().surface;
    let holding = |y: f64| {
        problem.local(y).best_holding(&problem.investor, problem.bounds(), solved.slope(1.0, y))
    };
    let holdings = linspace(-0.3, 2.0, 5000).into_iter().map(|y| holding(y).unwrap().mean());
    assert_close(extent(holdings)[1], 1.0, 1e-6);
}

#[test]
fn the_parametric_family_holds_l_exactly_and_m_nearly() {
    let riccati = Riccati::new(&volatile()).unwrap();
    let exact = riccati.solve().unwrap();
    let psi = riccati.closest_form(&exact).unwrap();
    let mut widest: f64 = 0.0;
    for (index, &tau) in exact.taus.iter().enumerate() {
        assert_close(Curve::new(&psi, tau).l(), exact.l[index], 1e-11);
        widest = widest.max((Curve::new(&psi, tau).m() - exact.m[index]).abs());
    }
    assert!((1e-7..1e-4).contains(&widest), "{widest}");
}

#[test]
fn quite_different_parameters_give_the_same_functions() {
    let [speed, top, offset, bottom, by_time, by_log] = TABLE_2_PSI;
    let rescaled = [speed, 7.0 * top, 7.0 * offset, 7.0 * bottom, by_time, by_log];
    let traded = [speed, top, offset, bottom, by_time - 0.2 * (speed + 0.0125), by_log + 0.2];
    for tau in linspace(0.0, 1.0, 11) {
        let printed = Curve::new(&TABLE_2_PSI, tau);
        assert_close(Curve::new(&rescaled, tau).l(), printed.l(), 1e-14);
        assert_close(Curve::new(&rescaled, tau).m(), printed.m(), 1e-13);
        assert_close(Curve::new(&traded, tau).m(), printed.m(), 1e-3);
    }
}

#[test]
fn an_l_that_is_infinite_before_the_horizon_is_refused() {
    let problem = unbounded(json!({"k1": 2, "k2": 2, "c": 0}), 0.2);
    assert!(Riccati::new(&problem).unwrap().solve().is_none());
}
