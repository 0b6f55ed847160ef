//! The paper's sufficient conditions on a range of the factor: for a solution to exist (`Prop_4`,
//! `sec: upperbound`, `sec:App-num`), and for a policy to be admissible (`cor1`).

use super::grid::off_the_floor;
use super::riccati::peak_loading;
use super::{Problem, Solved};
use crate::market::Model;
use crate::numerics::{extent, linspace, root::rising_root};
use crate::policy::{Investor, Objective};

/// The values of the factor at which a condition on `range` is checked.
pub fn states(problem: &Problem, [low, high]: [f64; 2]) -> Vec<f64> {
    linspace(low, high, 201).into_iter().map(|y| off_the_floor(&problem.market, y)).collect()
}

/// The least and greatest value of each coefficient on a range.
#[derive(Clone, Copy, Debug)]
pub struct Extremes {
    /// μ − r
    pub excess: [f64; 2],
    /// σ²
    pub variance: [f64; 2],
    /// δ
    pub diffusion: [f64; 2],
}

impl Extremes {
    pub fn on(problem: &Problem, [low, high]: [f64; 2]) -> Self {
        let at: Vec<_> = linspace(low, high, 2001).iter().map(|&y| problem.market.at(y)).collect();
        Self {
            excess: extent(at.iter().map(|at| at.excess)),
            variance: extent(at.iter().map(|at| at.volatility.powi(2))),
            diffusion: extent(at.iter().map(|at| at.diffusion.abs())),
        }
    }
}

/// f(q) of `Prop_4`. Its three terms sum to 2m·ln ∫exp((sπ − ½qπ²)/m)dπ at s = μ − r, which is
/// twice the best that a holding earns. That form does not cancel, and holds at m = 0 too.
pub fn criterion(investor: &Investor, excess: f64, curvature: f64) -> f64 {
    let investor = Investor { objective: Objective::Entropy, ..*investor };
    investor.respond(excess, curvature).map_or(f64::INFINITY, |best| {
        2.0 * (excess * best.mean() + investor.temperature * best.entropy().unwrap_or(0.0))
            - curvature * (best.mean().powi(2) + best.variance())
    })
}

/// The two conditions of `Prop_4`, for a falling function f.
#[derive(Clone, Copy, Debug)]
pub struct Existence {
    /// f(ησ*²). Condition (i) is that it is positive.
    pub first_value: f64,
    /// q0: infinite if f stays positive, and `None` if it never is.
    pub root: Option<f64>,
    /// Condition (ii): sup σ² ≤ q0/η.
    pub volatility_is_low: bool,
}

impl Existence {
    /// With the greatest μ − r of the range, as in `sec:App-num`.
    pub fn new(investor: &Investor, extremes: &Extremes) -> Self {
        Self::of(
            &|curvature| criterion(investor, extremes.excess[1], curvature),
            investor,
            extremes,
        )
    }

    pub fn of(f: &dyn Fn(f64) -> f64, investor: &Investor, extremes: &Extremes) -> Self {
        let [least, most] = extremes.variance.map(|variance| investor.risk_aversion * variance);
        let first_value = f(least);
        let root = (first_value > 0.0).then(|| {
            if f(1e100) >= 0.0 {
                return f64::INFINITY;
            }
            let rising = |log: f64| -f(log.min(231.0).exp()).asinh();
            rising_root(rising, most.ln(), 0.5).map_or(f64::INFINITY, f64::exp)
        });
        Self { first_value, root, volatility_is_low: root.is_some_and(|root| most <= root) }
    }
}

/// Ψ of `Prop_1`, the case of no exploration and no bounds, which asks only that it be positive.
pub fn classical_bound(problem: &Problem, extremes: &Extremes) -> f64 {
    let (investor, excess) = (problem.investor, extremes.excess[1].max(-extremes.excess[0]));
    let earned = 0.5 * excess * excess / (investor.risk_aversion * extremes.variance[0]);
    investor.power() * (earned + problem.market.rate)
}

/// Calls `visit` with y and w_y at each of the solver's times and each state of `range`.
fn each_slope(optimum: &Solved, range: [f64; 2], visit: &mut dyn FnMut(f64, f64)) {
    let times = &optimum.surface.times;
    for y in states(&optimum.grid.problem, range) {
        for &tau in times.iter().step_by(times.len().div_ceil(40)).chain(times.last()) {
            visit(y, optimum.surface.slope(tau, y));
        }
    }
}

/// R, the greatest |u_y|. `optimum` must cover the range.
pub fn slope_bound(optimum: &Solved, range: [f64; 2]) -> f64 {
    let mut steepest: f64 = 0.0;
    each_slope(optimum, range, &mut |_, slope| steepest = steepest.max(slope.abs()));
    steepest * optimum.grid.problem.investor.power().abs()
}

/// The k2 for which the location stays in [0, 1] at every y if |u_y| ≤ `slope_bound`. The print has
/// ρ where |ρ| is needed. `None` outside the paper's market.
pub fn premium_interval(problem: &Problem, slope_bound: f64) -> Option<[f64; 2]> {
    let Model::Paper(paper) = &problem.market.model else { return None };
    let hedge = problem.market.correlation.abs() * paper.factor_volatility * slope_bound;
    Some([hedge, problem.investor.risk_aversion / peak_loading(paper) - hedge])
}

/// What `cor1` asks of the optimal policy, over all times and a range of the factor.
#[derive(Clone, Copy, Debug)]
pub struct Admissibility {
    /// The greatest β² = m/(ησ²). Condition (a) is that it is finite.
    pub greatest_variance: f64,
    /// ι, the least distance from the location α to a bound. Condition (b) is that it is positive.
    pub margin: f64,
    /// The greatest |entropy|, which the corollary concludes to be finite.
    pub greatest_entropy: f64,
}

impl Admissibility {
    /// `optimum` must cover the range.
    pub fn new(optimum: &Solved, range: [f64; 2]) -> Self {
        let problem = &optimum.grid.problem;
        let investor = &problem.investor;
        let (mut margin, mut greatest_entropy) = (f64::INFINITY, 0.0_f64);
        each_slope(optimum, range, &mut |y, value_slope| {
            let (slope, curvature) = problem.local(y).earnings(investor, value_slope);
            let location = slope / curvature;
            margin = margin.min(location - investor.lower).min(investor.upper - location);
            let entropy =
                investor.gibbs(slope, curvature).map_or(f64::INFINITY, |law| law.entropy());
            greatest_entropy = greatest_entropy.max(entropy.abs());
        });
        let least_curvature = investor.risk_aversion * Extremes::on(problem, range).variance[0];
        Self { greatest_variance: investor.temperature / least_curvature, margin, greatest_entropy }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::{Settings, Wanted, riccati::Riccati};
    use crate::testing::{assert_close, reference_scenario, scenario};
    use serde_json::json;
    use statrs::distribution::{ContinuousCDF, Normal};
    use std::f64::consts::TAU;

    fn covering(problem: &Problem, range: [f64; 2]) -> Solved {
        problem
            .solve(Wanted::Optimum, Settings { cover: Some(range), ..Settings::default() })
            .unwrap()
    }

    /// Φ at the upper bound less Φ at the lower. `sol_u` has them the other way round.
    fn mass(investor: &Investor, excess: f64, q: f64) -> f64 {
        let m = investor.temperature;
        let below =
            |bound: f64| Normal::standard().cdf(bound * (q / m).sqrt() - excess / (m * q).sqrt());
        below(investor.upper) - below(investor.lower)
    }

    fn printed_f(investor: &Investor, excess: f64, q: f64) -> f64 {
        excess * excess / q
            + investor.temperature
                * ((TAU * investor.temperature / q).ln() + 2.0 * mass(investor, excess, q).ln())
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
            let investor = Investor { temperature: m, lower, upper, ..problem.investor };
            let existence = Existence::new(&investor, &extremes);
            assert_close(
                existence.first_value,
                printed_f(&investor, extremes.excess[1], 0.045),
                1e-7,
            );
            assert_close(
                printed_f(&investor, extremes.excess[1], existence.root.unwrap()),
                0.0,
                1e-7,
            );
        }
    }

    #[test]
    fn z_must_be_the_mass_between_the_bounds() {
        let investor = reference_scenario("table-1").problem.investor;
        let law = investor.gibbs(0.12, 0.17).unwrap();
        assert_close(mass(&investor, 0.12, 0.17), law.log_mass().exp(), 1e-9);
        assert!(mass(&Investor { lower: 1.0, upper: 0.0, ..investor }, 0.12, 0.17) < 0.0);
    }

    #[test]
    fn each_condition_can_hold_and_can_fail() {
        let problem = reference_scenario("table-1").problem;
        let check = |investor: Investor, high: f64| {
            Existence::new(&investor, &Extremes::on(&problem, [0.0, high]))
        };
        assert!(check(problem.investor, 1.0).volatility_is_low);
        let too_volatile = check(problem.investor, 20.0);
        assert!(too_volatile.first_value > 0.0 && !too_volatile.volatility_is_low);
        let too_narrow = check(Investor { upper: 0.1, ..problem.investor }, 1.0);
        assert!(too_narrow.first_value < 0.0 && too_narrow.root.is_none());
        assert_eq!(check(problem.investor.at_temperature(0.0), 1.0).root, Some(f64::INFINITY));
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
        assert_close(
            on_range.margin,
            1.0 - 0.23 / 0.5 / (2.0 * (0.18_f64.sqrt() - 0.3)).sqrt(),
            4e-4,
        );
        assert!(on_range.greatest_entropy < 1e-3);
        assert!(check("table-1", [-0.3, 1.0]).margin <= 0.0);
        assert!(check("binding", [0.0, 1.0]).margin < 0.0);
        assert_eq!(check("heston", [0.0, 1.0]).greatest_variance, f64::INFINITY);
    }
}
