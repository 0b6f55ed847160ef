//! The paper's sufficient conditions on a range of the factor: for a solution to exist (Proposition 2,
//! Appendix E, Appendix H), and for a policy to be admissible (Corollary 1).

pub mod claim;
pub mod figure;
pub mod rows;
#[cfg(test)]
mod tests;

use crate::market::Model;
use crate::numerics::{extent, linspace, root::rising_root};
use crate::paper::classical::peak_loading;
use crate::policy::{Investor, Objective};
use crate::solve::{Problem, Solved};

/// The range of the factor in Appendix H.
pub const RANGE: [f64; 2] = [0.0, 1.0];

/// The values of the factor at which a condition on `range` is checked.
pub fn states(problem: &Problem, [low, high]: [f64; 2]) -> Vec<f64> {
    linspace(low, high, 201).into_iter().map(|y| problem.market.where_risky(y)).collect()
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

/// f(q) of Proposition 2. Its three terms sum to 2m·ln ∫exp((sπ − ½qπ²)/m)dπ at s = μ − r, which is
/// twice the best that a holding earns. That form does not cancel, and holds at m = 0 too.
pub fn criterion(investor: &Investor, bounds: [f64; 2], excess: f64, curvature: f64) -> f64 {
    let investor = Investor { objective: Objective::Entropy, ..*investor };
    investor.respond(excess, curvature, bounds).map_or(f64::INFINITY, |best| {
        2.0 * (excess * best.mean() + investor.temperature * best.entropy().unwrap_or(0.0))
            - curvature * (best.mean().powi(2) + best.variance())
    })
}

/// The two conditions of Proposition 2, for a falling function f.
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
    /// With the greatest μ − r of the range, as in Appendix H.
    pub fn new(investor: &Investor, bounds: [f64; 2], extremes: &Extremes) -> Self {
        Self::of(
            &|curvature| criterion(investor, bounds, extremes.excess[1], curvature),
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

/// Ψ of Proposition 2, which must be positive: as printed, and with (1−η)/2 on all of f, as the
/// equation has it.
pub fn growth_bounds(problem: &Problem, extremes: &Extremes) -> [f64; 2] {
    let (investor, excess) = (&problem.investor, extremes.excess[1]);
    let curvature = investor.risk_aversion * extremes.variance[0];
    let classical = excess * excess / curvature;
    let entropy_terms = criterion(investor, problem.bounds(), excess, curvature) - classical;
    let shared =
        investor.power() * (0.5 * classical + problem.market.at(problem.market.start).rate);
    [shared + entropy_terms, shared + 0.5 * investor.power() * entropy_terms]
}

/// Ψ of Proposition 3, the case of no exploration and no bounds, which asks only that it be positive.
pub fn classical_bound(problem: &Problem, extremes: &Extremes) -> f64 {
    let (investor, excess) = (problem.investor, extremes.excess[1].max(-extremes.excess[0]));
    let earned = 0.5 * excess * excess / (investor.risk_aversion * extremes.variance[0]);
    investor.power() * (earned + problem.market.at(problem.market.start).rate)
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

/// What Corollary 1 asks of the optimal policy, over all times and a range of the factor.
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
        let (investor, [lower, upper]) = (&problem.investor, problem.bounds());
        let (mut margin, mut greatest_entropy) = (f64::INFINITY, 0.0_f64);
        each_slope(optimum, range, &mut |y, value_slope| {
            let (slope, curvature) = problem.local(y).earnings(investor, value_slope);
            let location = slope / curvature;
            margin = margin.min(location - lower).min(upper - location);
            let entropy = investor
                .gibbs(slope, curvature, [lower, upper])
                .map_or(f64::INFINITY, |law| law.entropy());
            greatest_entropy = greatest_entropy.max(entropy.abs());
        });
        let least_curvature = investor.risk_aversion * Extremes::on(problem, range).variance[0];
        Self { greatest_variance: investor.temperature / least_curvature, margin, greatest_entropy }
    }
}
