//! The expansion for a small temperature (`Lemma_2_representation_sol_u` and `Theo:3`).
//!
//! Each term solves a linear equation of its own, at the implicit stages of the classical solution.
//! The full equation is solved on that same grid, so a remainder holds no error of the grid.

use super::{Grid, Solved, Wanted};
use crate::numerics::parabolic::{Site, Source, Surface};
use crate::policy::{Investor, Local, Measure};
use std::f64::consts::TAU;

/// The terms at time 0 and the factor's start:
/// w = w0 + ½T·m·ln m + m·w1 + m²·w2, and the mean alone is worth w0 + m²·φ.
#[derive(Clone, Debug)]
pub struct Expansion {
    grid: Grid,
    pub w0: f64,
    pub w1: f64,
    pub w2: f64,
    pub phi: f64,
    /// α0, the classical holding.
    pub holding: f64,
    /// The coefficient of m in the policy's mean.
    pub holding_slope: f64,
}

/// What the expansion leaves out at one temperature.
#[derive(Clone, Copy, Debug)]
pub struct Remainders {
    /// w − w0
    pub correction: f64,
    /// Of w, after the term in m.
    pub first_order: f64,
    /// Of w, after the term in m².
    pub second_order: f64,
    /// Of the policy's mean.
    pub mean: f64,
    /// Of the worth of holding that mean.
    pub worth_of_mean: f64,
}

impl Expansion {
    /// `classical` must be the optimum at m = 0 with no bounds.
    pub fn new(classical: &Solved) -> Option<Self> {
        let (grid, w0) = (&classical.grid, &classical.surface);
        let investor = grid.problem.investor;
        let curvature = |local: &Local| investor.risk_aversion * local.variance;
        let hedge = |local: &Local| investor.power() * local.covariance;
        let w1 = linearised(classical, &|local, _| 0.5 * (TAU / curvature(local)).ln())?;
        let half_square = |site: Site| 0.5 * w1.stage_slopes[site.stage][site.node].powi(2);
        let by_hedging = |local: &Local| hedge(local).powi(2) / curvature(local);
        let w2 = linearised(classical, &|local, site| {
            (investor.power() * local.factor_variance + by_hedging(local)) * half_square(site)
        })?;
        let phi = linearised(classical, &|local, site| -by_hedging(local) * half_square(site))?;

        let (horizon, start) = (investor.horizon, grid.problem.market.start);
        let local = grid.problem.local(start);
        Some(Self {
            w0: classical.w,
            w1: grid.at_start(&w1),
            w2: grid.at_start(&w2),
            phi: grid.at_start(&phi),
            holding: local.best_holding(&investor, w0.slope(horizon, start))?.mean(),
            holding_slope: hedge(&local) * w1.slope(horizon, start) / curvature(&local),
            grid: grid.clone(),
        })
    }

    /// Against the full equation for `investor`, who may have bounds and must have a temperature.
    pub fn remainders(&self, investor: Investor) -> Option<Remainders> {
        let mut grid = self.grid.clone();
        grid.problem.investor = investor;
        let (m, start) = (investor.temperature, grid.problem.market.start);
        let optimum = grid.solve(Wanted::Optimum)?;
        let of_mean = grid.evaluate_response(&optimum, Measure::UtilityOfMean)?;
        let slope = optimum.slope(investor.horizon, start);
        let mean = grid.problem.local(start).best_holding(&investor, slope)?.mean();
        let correction = grid.at_start(&optimum) - self.w0;
        let first_order = correction - m * (0.5 * investor.horizon * m.ln() + self.w1);
        Some(Remainders {
            correction,
            first_order,
            second_order: first_order - m * m * self.w2,
            mean: mean - self.holding - m * self.holding_slope,
            worth_of_mean: grid.at_start(&of_mean) - self.w0 - m * m * self.phi,
        })
    }
}

/// Solves f_τ = 𝓛f + `source`, where 𝓛 is the classical equation linearised at its solution.
fn linearised(classical: &Solved, source: &dyn Fn(&Local, Site) -> f64) -> Option<Surface> {
    let grid = &classical.grid;
    grid.scheme.integrate(&mut |site, slope| {
        let local = &grid.locals[site.node];
        let classical_slope = classical.surface.stage_slopes[site.stage][site.node];
        let velocity = local.best_source(&grid.problem.investor, classical_slope).velocity;
        Source { value: velocity * slope + source(local, site), velocity, bend: 0.0 }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::regression::log_log_slope;
    use crate::solve::Problem;
    use crate::testing::{assert_close, reference, reference_scenario};

    const TEMPERATURES: [f64; 4] = [0.005, 0.01, 0.02, 0.04];

    fn classical(problem: &Problem) -> Solved {
        problem
            .with_investor(problem.investor.without_bounds().at_temperature(0.0))
            .optimum()
            .unwrap()
    }

    /// The order in m of `remainder`, in the volatile market with no bounds.
    fn order(expansion: &Expansion, remainder: impl Fn(f64, Remainders) -> f64) -> f64 {
        let sizes = TEMPERATURES.map(|m| {
            let investor = expansion.grid.problem.investor.at_temperature(m);
            remainder(m, expansion.remainders(investor).unwrap()).abs()
        });
        log_log_slope(&TEMPERATURES, &sizes).unwrap()
    }

    fn volatile() -> (Solved, Expansion) {
        let classical = classical(&reference_scenario("hedging").problem);
        let expansion = Expansion::new(&classical).unwrap();
        (classical, expansion)
    }

    #[test]
    fn the_remainders_have_slopes_2_and_3() {
        let (_, expansion) = volatile();
        assert_close(order(&expansion, |_, left| left.first_order), 2.0, 0.02);
        assert_close(order(&expansion, |_, left| left.second_order), 3.0, 0.02);
        assert_close(order(&expansion, |_, left| left.mean), 2.0, 0.02);
        assert_close(order(&expansion, |_, left| left.worth_of_mean), 3.0, 0.02);
    }

    #[test]
    fn the_expansion_gives_the_reference_value_with_no_bounds() {
        let terms = Expansion::new(&classical(&reference_scenario("unbounded").problem)).unwrap();
        let w = terms.w0 + 0.05 * 0.1_f64.ln() + 0.1 * terms.w1 + 0.01 * terms.w2;
        assert_close(w, reference()["solutions"]["unbounded"]["w"].as_f64().unwrap(), 2e-8);
    }

    #[test]
    fn the_printed_equations_each_lose_an_order() {
        let (classical, expansion) = volatile();
        let (grid, eta, rho) = (&classical.grid, 3.0_f64, -0.7_f64);
        let first_source = |local: &Local, _| 0.5 * (TAU / (eta * local.variance)).ln();
        let w1 = linearised(&classical, &first_source).unwrap();
        // f_τ = 𝓛f + δ²·u0_y·(gain·f_y + shift) + source
        let misprinted =
            |gain: f64, shift: &dyn Fn(Site) -> f64, source: &dyn Fn(&Local, Site) -> f64| {
                let solved = grid.scheme.integrate(&mut |site, slope| {
                    let (local, w0_y) = (
                        &grid.locals[site.node],
                        classical.surface.stage_slopes[site.stage][site.node],
                    );
                    let cross = local.factor_variance * (1.0 - eta) * w0_y;
                    let velocity =
                        local.best_source(&grid.problem.investor, w0_y).velocity + gain * cross;
                    Source {
                        value: velocity * slope + cross * shift(site) + source(local, site),
                        velocity,
                        bend: 0.0,
                    }
                });
                grid.at_start(&solved.unwrap())
            };

        let with_eta_for_rho =
            misprinted((1.0 - eta) / eta * (eta * eta - rho * rho), &|_| 0.0, &first_source);
        let found =
            order(&expansion, |m, left| left.first_order + m * (expansion.w1 - with_eta_for_rho));
        assert_close(found, 1.0, 0.1);

        let w1_y = |site: Site| w1.stage_slopes[site.stage][site.node];
        let second_source = |local: &Local, site| {
            0.5 * (1.0 - eta)
                * local.factor_variance
                * (1.0 + (1.0 - eta) * rho * rho / eta)
                * w1_y(site).powi(2)
        };
        assert_close(misprinted(0.0, &|_| 0.0, &second_source), expansion.w2, 1e-13);
        let with_u1_for_u2 = misprinted(-1.0, &w1_y, &second_source);
        assert_close(
            order(&expansion, |m, left| left.first_order - m * m * with_u1_for_u2),
            2.0,
            0.1,
        );

        let without_source = misprinted(0.0, &|_| 0.0, &|_, _| 0.0);
        assert_eq!(without_source, 0.0);
        assert_close(
            order(&expansion, |m, left| left.worth_of_mean + m * m * expansion.phi),
            2.0,
            0.1,
        );
    }

    #[test]
    fn table_1_is_in_range_only_at_a_tiny_temperature() {
        let problem = reference_scenario("table-1").problem;
        let expansion = Expansion::new(&classical(&problem)).unwrap();
        let missed = |m: f64| {
            expansion.remainders(problem.investor.at_temperature(m)).unwrap().second_order.abs()
        };
        let last_term = |m: f64| m * m * expansion.w2;
        assert!(missed(0.0004) < last_term(0.0004));
        assert!(missed(0.001) > 100.0 * last_term(0.001));
        assert!(missed(1.0) > 1.0);
    }

    #[test]
    fn a_binding_bound_doubles_the_coefficient_of_m_ln_m() {
        for (name, coefficient) in [("table-1", 0.5), ("binding", 1.0)] {
            let mut grid = reference_scenario(name).problem.optimum().unwrap().grid;
            let [classical, cold, colder] = [0.0, 1e-5, 1e-6].map(|m| {
                grid.problem.investor.temperature = m;
                grid.at_start(&grid.solve(Wanted::Optimum).unwrap())
            });
            let per_degree = (cold - classical) / 1e-5 - (colder - classical) / 1e-6;
            assert_close(per_degree / 10.0_f64.ln(), coefficient, 1e-3);
        }
    }

    #[test]
    fn the_limit_of_m_ln_z_is_the_appendix_s() {
        let (investor, curvature, ideal) =
            (reference_scenario("table-1").problem.investor, 0.17, 1.5);
        let limit = 1e-9
            * investor.at_temperature(1e-9).gibbs(ideal * curvature, curvature).unwrap().log_mass();
        assert_close(limit, -0.5 * curvature * 0.25, 1e-7);
        assert!((limit + 0.25 / (2.0 * curvature)).abs() > 0.5);
    }
}
