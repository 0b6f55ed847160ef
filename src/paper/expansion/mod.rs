//! The expansion for a small temperature (Lemma 3 and Theorem 3).
//!
//! Each term solves a linear equation of its own, at the implicit stages of the classical solution.
//! The full equation is solved on that same grid, so a remainder holds no error of the grid.

pub mod claim;
pub mod figure;
#[cfg(test)]
mod tests;

use crate::numerics::parabolic::{Site, SourceTerm, Surface};
use crate::paper::present::rough_optimum;
use crate::policy::{Functional, LocalMoments};
use crate::solve::{Equation, Grid, Problem, Solved};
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
    /// Of the value of holding that mean.
    pub value_of_mean: f64,
}

impl Expansion {
    /// `classical` must be the optimum at m = 0 with no bounds.
    pub fn new(classical: &Solved) -> Option<Self> {
        let (grid, w0) = (&classical.grid, &classical.surface);
        let investor = grid.problem.investor;
        let curvature = |local: &LocalMoments| investor.risk_aversion * local.variance;
        let hedge = |local: &LocalMoments| investor.power() * local.covariance;
        let w1 = linearised(classical, &|local, _| 0.5 * (TAU / curvature(local)).ln())?;
        let half_square = |site: Site| 0.5 * w1.stage_slopes[site.stage][site.node].powi(2);
        let by_hedging = |local: &LocalMoments| hedge(local).powi(2) / curvature(local);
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
            holding: local
                .best_holding(&investor, grid.problem.bounds(), w0.slope(horizon, start))?
                .mean(),
            holding_slope: hedge(&local) * w1.slope(horizon, start) / curvature(&local),
            grid: grid.clone(),
        })
    }

    /// Against the full equation for the investor of `problem`, who may have bounds and must have a temperature.
    pub fn remainders(&self, problem: Problem) -> Option<Remainders> {
        let (investor, grid) = (problem.investor, self.grid.for_investor_of(problem));
        let (m, start) = (investor.temperature, grid.problem.market.start);
        let optimum = grid.solve(Equation::Hjb)?;
        let of_mean = grid.evaluate_response(&optimum, Functional::UtilityOfMean)?;
        let slope = optimum.slope(investor.horizon, start);
        let mean =
            grid.problem.local(start).best_holding(&investor, grid.problem.bounds(), slope)?.mean();
        let correction = grid.at_start(&optimum) - self.w0;
        let first_order = correction - m * (0.5 * investor.horizon * m.ln() + self.w1);
        Some(Remainders {
            correction,
            first_order,
            second_order: first_order - m * m * self.w2,
            mean: mean - self.holding - m * self.holding_slope,
            value_of_mean: grid.at_start(&of_mean) - self.w0 - m * m * self.phi,
        })
    }
}

/// The expansion around the problem's classical value with no bounds.
fn expand(problem: &Problem) -> Option<Expansion> {
    let classical = problem.unconstrained().at_temperature(0.0);
    Expansion::new(&rough_optimum(&classical, None).ok()?)
}

/// Solves f_τ = 𝓛f + `source`, where 𝓛 is the classical equation linearised at its solution.
fn linearised(classical: &Solved, source: &dyn Fn(&LocalMoments, Site) -> f64) -> Option<Surface> {
    let grid = &classical.grid;
    grid.scheme.integrate(&mut |site, slope| {
        let local = &grid.locals[site.node];
        let classical_slope = classical.surface.stage_slopes[site.stage][site.node];
        let derivative = local
            .best_source(&grid.problem.investor, grid.problem.bounds(), classical_slope)
            .derivative;
        SourceTerm {
            value: derivative * slope + source(local, site),
            derivative,
            second_derivative: 0.0,
        }
    })
}
