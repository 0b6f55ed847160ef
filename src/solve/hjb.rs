//! The Hamilton–Jacobi–Bellman equation and the equation of policy evaluation, both for w, the log of
//! the certainty equivalent: V = U(x·e^w).

use super::greedy::GreedyPortfolio;
use super::grid::GoOn;
use super::{Greedy, Grid, explosion, reflection};
use crate::error::{Error, Result};
use crate::market::Market;
use crate::numerics::parabolic::Surface;
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::{Functional, Hamiltonian, Investor, LocalMoments, NO_BOUNDS, PortfolioPolicy};
use crate::progress::{Progress, unwatched};
use std::sync::Arc;
use text::legible;

/// The error that the solver aims for, relative to w or to 1, whichever is larger.
pub const TOLERANCE: f64 = 1e-7;
/// Beyond this multiple of the tolerance, it warns.
pub(super) const ACCEPTABLE: f64 = 10.0;
/// Beyond this error, relative as the tolerance is, it gives up.
const HOPELESS: f64 = 1e-2;
/// No true refinement divides the error by more.
const FASTEST_CONVERGENCE: f64 = 64.0;
const FINEST_LEVEL: usize = 5;

/// A portfolio problem: the market, the investor's preferences and her constraints.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub market: Market,
    pub investor: Investor,
    pub constraints: Arc<Constraints>,
}

/// Which value is to be solved for.
#[derive(Clone, Copy)]
pub enum Equation<'a> {
    /// The Hamilton–Jacobi–Bellman equation, for the optimal value.
    Hjb,
    /// The equation for a given policy's value.
    PolicyEvaluation(&'a dyn PortfolioPolicy, Functional),
}

/// How accurately, and where, to solve.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The error allowed in w, relative to the larger of |w| and 1.
    pub tolerance: f64,
    /// A range of y on which the solution must be good, besides the start.
    pub cover: Option<[f64; 2]>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { tolerance: TOLERANCE, cover: None }
    }
}

/// A solution, on the finest grid that it needed.
#[derive(Clone, Debug)]
pub struct Solved {
    pub grid: Grid,
    /// w as a function of the time to go and the factor.
    pub surface: Surface,
    /// w at the start.
    pub w: f64,
    /// How far w moved in the last refinement, which overstates its error several times.
    pub error: f64,
    /// Says so if the tolerance was missed, the domain's reflecting boundaries move w by more, or a rate looks mistyped.
    pub warning: Option<String>,
}

impl Problem {
    /// The moments of the factor and the stock at `y`. With several assets, the stock is the first.
    pub fn local(&self, y: f64) -> LocalMoments {
        self.local_of(0, y)
    }

    /// The moments of the factor and one asset at `y`.
    pub fn local_of(&self, asset: usize, y: f64) -> LocalMoments {
        let (at, correlation) = self.market.asset_at(asset, y);
        LocalMoments {
            rate: at.rate,
            excess: at.excess,
            variance: at.volatility * at.volatility,
            covariance: correlation * at.diffusion * at.volatility,
            drift: at.drift,
            factor_variance: at.diffusion * at.diffusion,
        }
    }

    /// The Hamiltonian at one value of the factor.
    pub fn hamiltonian(&self, y: f64) -> Hamiltonian {
        let locals = (0..self.market.asset_count()).map(|asset| self.local_of(asset, y));
        let correlation = self.market.assets().map(|assets| &assets.correlation);
        Hamiltonian::new(locals, self.investor, &self.constraints, correlation)
    }

    /// The bounds a and b on the stock; with several assets, on the first.
    pub fn bounds(&self) -> [f64; 2] {
        self.constraints.bounds(0)
    }

    /// The same problem with no bounds and no budget.
    pub fn unconstrained(&self) -> Self {
        let constraints = Constraints::each_within(NO_BOUNDS, self.constraints.size()).into();
        Self { constraints, ..self.clone() }
    }

    /// The same problem at another temperature m. At 0 it is the classical problem (2.3).
    pub fn at_temperature(&self, temperature: f64) -> Self {
        self.with_investor(self.investor.at_temperature(temperature))
    }

    /// The same market and constraints, for an investor with other preferences.
    pub fn with_investor(&self, investor: Investor) -> Self {
        Self { investor, ..self.clone() }
    }

    /// Solves the HJB equation to the default tolerance.
    pub fn optimum(&self) -> Result<Solved> {
        self.solve(Equation::Hjb, Settings::default())
    }

    /// Solves on finer and wider grids until w at the start is within the tolerance. Fails if the value is
    /// infinite, or the grids do not converge.
    pub fn solve(&self, equation: Equation, settings: Settings) -> Result<Solved> {
        self.solve_watched(equation, settings, &mut unwatched)
    }

    /// Solves on finer and wider grids as [`Self::solve`] does, and reports to `progress`, which may stop it.
    pub fn solve_watched(
        &self,
        equation: Equation,
        settings: Settings,
        progress: Progress,
    ) -> Result<Solved> {
        let start = [[self.investor.horizon, self.market.start]];
        let mut solved = self.solve_for(&start, equation, settings, progress)?;
        solved.warning = solved.warnings_at(&start, equation, settings).swap_remove(0);
        Ok(solved)
    }

    /// Solves until w is accurate at each of these (τ, y). The result warns only of a missed tolerance.
    pub(super) fn solve_for(
        &self,
        points: &[[f64; 2]],
        equation: Equation,
        settings: Settings,
        progress: Progress,
    ) -> Result<Solved> {
        let checked =
            if matches!(equation, Equation::Hjb) { explosion::check(self) } else { Ok(()) };
        let mut on_grid = |grid: &mut Grid, go_on: GoOn| grid.solve_while(equation, go_on);
        let refined = checked.and_then(|()| self.refine(points, settings, progress, &mut on_grid));
        refined.map_err(|error| match self.market.percentage_warning() {
            Some(mistyped) => Error::computation(format!("{mistyped} {error}")),
            None => error,
        })
    }

    /// Solves on finer and wider grids until two agree on w at each of these (τ, y). `solve` may add
    /// time steps to the grid that it is given.
    pub(super) fn refine(
        &self,
        points: &[[f64; 2]],
        settings: Settings,
        progress: Progress,
        solve: &mut dyn FnMut(&mut Grid, GoOn) -> Option<Surface>,
    ) -> Result<Solved> {
        // The entropy's own rounding error, which a huge temperature multiplies.
        let rounding = f64::EPSILON * self.investor.entropy_weight() * self.investor.horizon;
        let mut best: Option<Solved> = None;
        for level in 0..=FINEST_LEVEL {
            let mut grid = Grid::new(self, level, settings.cover, best.as_ref());
            let mut verdict = Ok(());
            let surface = solve(&mut grid, &mut |share| {
                verdict = progress((level as f64 + share) / (FINEST_LEVEL + 1) as f64);
                verdict.is_ok()
            });
            let Some(surface) = verdict.map(|()| surface)? else { continue };
            let w = grid.at_start(&surface);
            let (error, earlier_error) = best.map_or((f64::INFINITY, f64::INFINITY), |coarse| {
                let change = |&[tau, y]: &[f64; 2]| {
                    (surface.value(tau, y) - coarse.surface.value(tau, y)).abs()
                };
                (points.iter().map(change).fold(rounding, f64::max), coarse.error)
            });
            let solved = Solved { grid, surface, w, error, warning: None };
            // Two grids can agree by chance, so the two before must have been close too.
            if error.max(earlier_error / FASTEST_CONVERGENCE)
                <= settings.tolerance * w.abs().max(1.0)
            {
                return Ok(solved);
            }
            best = Some(solved);
        }
        match best {
            Some(solved) if solved.grid.level == FINEST_LEVEL => solved.judged(settings.tolerance),
            _ => Err(self.unsolved()),
        }
    }
}

impl Solved {
    /// The policy for one stock that maximises the Hamiltonian under this value: the policy improvement
    /// step (6.9). If this value is the optimum, so is the policy.
    pub fn greedy(&self) -> Greedy {
        Greedy { problem: self.grid.problem.clone(), value: Some(self.surface.clone()) }
    }

    /// The policy that maximises the Hamiltonian under this value, for any number of assets.
    pub fn greedy_portfolio(&self) -> Box<dyn PortfolioPolicy> {
        match self.grid.problem.market.assets() {
            Some(_) => Box::new(GreedyPortfolio::new(self.greedy())),
            None => Box::new(self.greedy()),
        }
    }

    /// All that a user should be told of the solution at each of these (τ, y).
    pub(super) fn warnings_at(
        &self,
        points: &[[f64; 2]],
        equation: Equation,
        settings: Settings,
    ) -> Vec<Option<String>> {
        let mistyped = self.grid.problem.market.percentage_warning();
        let without_walls = self.grid.without_reflection().map(|open| open.solve(equation));
        let warn = |&point: &[f64; 2]| {
            let of_walls = without_walls.as_ref().and_then(|open| {
                reflection::warning(self, open.as_ref(), point, settings.tolerance, "w")
            });
            let all = [mistyped.clone(), of_walls, self.warning.clone()];
            all.into_iter().flatten().reduce(|first, next| first + " " + &next)
        };
        points.iter().map(warn).collect()
    }

    /// Adds a warning if the error is well beyond the tolerance, and fails if it is too large for the
    /// result to mean anything.
    pub(super) fn judged(mut self, tolerance: f64) -> Result<Self> {
        let relative = self.error / self.w.abs().max(1.0);
        if relative > HOPELESS {
            return Err(self.grid.problem.unsolved());
        }
        if relative > ACCEPTABLE * tolerance {
            let error = legible(self.error, 1);
            self.warning = Some(format!(
                "The solver did not reach its usual accuracy: w is uncertain by about {error}. \
                 {}",
                self.grid.problem.advice("smoother coefficients")
            ));
        }
        Ok(self)
    }
}

impl Problem {
    /// A sentence that lists what would make this problem milder, ending with `last`. It names only
    /// settings that the problem has, and that can still be lowered.
    pub fn advice(&self, last: &str) -> String {
        let mut ways = vec!["a shorter horizon"];
        ways.extend((self.investor.temperature > 0.0).then_some("a lower investor.m"));
        ways.extend(self.market.has_factor().then_some("a calmer factor"));
        format!("Try {}, or {last}.", ways.join(", "))
    }

    fn unsolved(&self) -> Error {
        Error::computation(format!(
            "The solver did not converge: the value is infinite before the horizon, or too steep to \
             resolve. {}",
            self.advice("bounds nearer to 0")
        ))
    }
}
