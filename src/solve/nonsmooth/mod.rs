//! Policy evaluation for a policy that may have kinks and jumps, as a clipped formula, a table or a
//! step rule has.
//!
//! Sampling such a policy at the grid's points alone would lose the scheme's order, or miss a feature
//! altogether. So `breaks` gives each jump or kink in time a step of its own, and `cells` integrates
//! across those in y. Both ask for many points at a time, which suits a vectorised function.

mod breaks;
mod cells;

use super::grid::GoOn;
use super::hjb::ACCEPTABLE;
use super::{Grid, Problem, Settings, Solved, reflection};
use crate::error::{Error, Result};
use crate::numerics::parabolic::Surface;
use crate::policy::{Exposure, Hamiltonian};
use crate::progress::Progress;
use breaks::Breaks;
use cells::CellQuadrature;
use std::array::from_fn;
use std::ops::Range;

/// The four numbers of an [`Exposure`]. The equation is linear in each.
type ExposureParts = [f64; 4];

/// A reckless policy's value can come close to exploding, where the error lies in the time steps. So
/// on grids beyond this level they shrink twice as fast.
const LAST_PLAIN_LEVEL: usize = 3;
/// Errors of rounding mostly cancel over a grid. About this share of one of them is left in w, a year.
const UNCANCELLED: f64 = 0.05;
/// At most this many exposures, which take 32 MB, are kept for solving again on the last grid.
const MOST_KEPT: usize = 1 << 20;
/// The solver's differences and interpolation reach this many nodes to either side.
const NODES_REACHED: usize = 4;

/// A policy that is known only by asking it.
pub struct NonsmoothPolicy<'a> {
    /// Its exposure at each of some points (τ, y).
    pub exposures: &'a dyn Fn(&[[f64; 2]]) -> Vec<Exposure>,
    /// How far the rounding of its answers can move an exposure, at a value of the factor.
    pub noise: &'a dyn Fn(f64) -> f64,
    /// It is asked at least once within each of this many equal steps of the horizon.
    pub steps: usize,
    /// As [`Policy::follows_variance`](crate::policy::Policy::follows_variance).
    pub has_singular_entropy: bool,
}

/// Such a policy's value, and the means to find out what decides it.
pub struct NonsmoothValue<'a> {
    pub solved: Solved,
    /// Whether the policy has more breaks in time than could be followed.
    pub has_too_many_breaks: bool,
    policy: &'a NonsmoothPolicy<'a>,
    tolerance: f64,
    /// `kept[stage][node]`: the policy's exposures on the last grid, as far as they fit.
    kept: Vec<Vec<ExposureParts>>,
}

impl Problem {
    pub fn evaluate_nonsmooth<'a>(
        &self,
        policy: &'a NonsmoothPolicy<'a>,
        settings: Settings,
        progress: Progress,
    ) -> Result<NonsmoothValue<'a>> {
        let (horizon, start) = (self.investor.horizon, self.market.start);
        let breaks = Breaks::find(self, policy).ok_or_else(infinite_loss)?;
        // No finer grid removes these errors. Two grids can share them, agree, and both be wrong.
        let least_error = breaks.error.max(UNCANCELLED * horizon * (policy.noise)(start));
        let attainable = Settings { tolerance: settings.tolerance.max(least_error), ..settings };
        let mut kept = Vec::new();
        let mut on_grid = |grid: &mut Grid, go_on: GoOn| {
            for _ in LAST_PLAIN_LEVEL..grid.level {
                halve_all_steps(&mut grid.scheme.times);
            }
            breaks.add_to(&mut grid.scheme.times);
            kept.clear();
            policy.integrate(grid, &mut kept, 0..usize::MAX, go_on)
        };
        let refined = self.refine(&[[horizon, start]], attainable, progress, &mut on_grid);
        let has_too_many_breaks = breaks.are_too_many;
        let solved = refined
            .and_then(|solved| {
                Solved { error: solved.error.max(least_error), ..solved }.judged(settings.tolerance)
            })
            .map_err(|_| if has_too_many_breaks { too_many_breaks() } else { infinite_loss() })?;
        let tolerance = ACCEPTABLE * settings.tolerance;
        Ok(NonsmoothValue { solved, has_too_many_breaks, policy, tolerance, kept })
    }
}

impl NonsmoothValue<'_> {
    /// Says so if the domain's reflecting boundaries move this policy's w.
    pub fn reflection_warning(&mut self) -> Option<String> {
        let (grid, problem) = (self.solved.grid.without_reflection()?, &self.solved.grid.problem);
        let open = self.policy.integrate(&grid, &mut self.kept, 0..usize::MAX, &mut |_| true);
        let start = [problem.investor.horizon, problem.market.start];
        reflection::warning(&self.solved, open.as_ref(), start, self.tolerance, "this policy's w")
    }

    /// What w would gain if the policy were the best one wherever y is outside this range.
    pub fn loss_outside(&mut self, [low, high]: [f64; 2]) -> Option<f64> {
        let (grid, nodes) = (&self.solved.grid, &self.solved.grid.scheme.nodes);
        let first = nodes.partition_point(|&y| y < low).saturating_sub(NODES_REACHED);
        let end = nodes.partition_point(|&y| y <= high) + NODES_REACHED;
        if first == 0 && end >= nodes.len() {
            return Some(0.0);
        }
        let mended = self.policy.integrate(grid, &mut self.kept, first..end, &mut |_| true)?;
        Some(grid.at_start(&mended) - self.solved.w)
    }

    /// The width of the narrowest feature in y that is sure to be seen within this range. `None`
    /// without a factor.
    pub fn resolution(&self, range: [f64; 2]) -> Option<f64> {
        CellQuadrature::new(&self.solved.grid.scheme.nodes, self.policy.noise).widest_gap(range)
    }
}

impl NonsmoothPolicy<'_> {
    /// Solves for the value of following this policy at the nodes `followed`, and the best one at
    /// any others. The policy is asked only for the stages that `kept` lacks.
    fn integrate(
        &self,
        grid: &Grid,
        kept: &mut Vec<Vec<ExposureParts>>,
        followed: Range<usize>,
        go_on: GoOn,
    ) -> Option<Surface> {
        let (mut stage, mut row) = (usize::MAX, Vec::new());
        let cells = CellQuadrature::new(&grid.scheme.nodes, self.noise);
        let mut hamiltonians = grid.hamiltonians.clone();
        grid.integrate(self.has_singular_entropy, go_on, |site, slope| {
            if stage != site.stage {
                stage = site.stage;
                let at = |states: &[f64]| self.parts(states.iter().map(|&y| [site.tau, y]));
                row = kept.get(stage).cloned().unwrap_or_else(|| cells.project(&at));
                if stage == kept.len() && stage * row.len() < MOST_KEPT {
                    kept.push(row.clone());
                }
            }
            if !followed.contains(&site.node) {
                return Hamiltonian::maximum_at(&mut hamiltonians, site.node, slope);
            }
            let [excess, covariance, variance, reward] = row[site.node];
            hamiltonians[site.node].under(Exposure { excess, covariance, variance, reward }, slope)
        })
    }

    /// Its exposure at each of these (τ, y).
    fn parts(&self, points: impl Iterator<Item = [f64; 2]>) -> Vec<ExposureParts> {
        let exposures = (self.exposures)(&points.collect::<Vec<_>>());
        exposures.iter().map(|one| [one.excess, one.covariance, one.variance, one.reward]).collect()
    }
}

fn halve_all_steps(times: &mut Vec<f64>) {
    let later = times.windows(2).flat_map(|step| [step[0].midpoint(step[1]), step[1]]);
    *times = [times[0]].into_iter().chain(later).collect();
}

/// How far the mean by Simpson's rule moves, from three of these evenly spaced values to all five.
fn roughness([a, b, c, d, e]: [ExposureParts; 5]) -> f64 {
    largest(from_fn(|at| (a[at] + e[at] - 4.0 * (b[at] + d[at]) + 6.0 * c[at]) / 12.0))
}

fn largest(parts: ExposureParts) -> f64 {
    parts.into_iter().map(f64::abs).fold(0.0, f64::max)
}

fn infinite_loss() -> Error {
    Error::computation(
        "This policy's value cannot be computed: its loss is infinite, or too steep to resolve. \
         Try holdings nearer to 0, or bounds.",
    )
}

fn too_many_breaks() -> Error {
    Error::computation(
        "This policy's value cannot be computed: it changes too often in time to be followed. \
         Raise training.steps to the number of its changes, or make it smoother.",
    )
}
