//! Finer grids until the answer settles. The factor and the holding are refined apart, as one of them
//! often needs several times the nodes of the other.

use super::grid::{Induction, Layout, PARTS_FOR_RULES};
use super::mesh::Focus;
use super::{TradingGrid, TradingPolicy, TradingProblem, TradingValues};
use crate::error::{Error, Result};
use crate::numerics::exponential_series::TRUNCATION;
use crate::policy::NoTradeRegion;
use crate::progress::{Progress, unwatched};

/// The error in w that the optimum aims for, relative to w or to 1, whichever is larger.
const TOLERANCE: f64 = 1e-6;
/// The region's edges may move by this many times the tolerance in the last refinement.
const EDGE_LEEWAY: f64 = 1000.0;
/// A rule's w aims for this many times the tolerance, or for this many times it as a share of its regret.
const RULE_LEEWAY: [f64; 2] = [3.0, 1000.0];
/// Beyond this multiple of what it aimed for, an answer is called inaccurate.
const ACCEPTABLE: f64 = 3.0;
/// Beyond this error, relative as the tolerance is, there is no answer.
const HOPELESS: f64 = 1e-2;
/// Within this error, w is roughly right.
const ROUGHLY_RIGHT: f64 = 1e-4;
/// No true refinement divides the error by more. Two grids that agree better have done so by chance.
const FASTEST_CONVERGENCE: f64 = 16.0;
/// The most work on one grid, which takes a few seconds.
const MOST_WORK: f64 = 3e9;
const FINEST_LEVEL: usize = 8;
/// After this many grids without a finite value, it is taken to have none.
const MOST_FAILURES: usize = 7;
/// A detailed region has this many lines for each of the factor's cells, or fewer to keep within
/// this many cells' worth over all dates.
const DETAILED_PARTS: usize = 8;
const MOST_DATED_PARTS: usize = 30_000;
/// A rough optimum's levels in y and in h, and its region's lines for each of the factor's cells.
const ROUGH_LEVELS: [usize; 2] = [1, 0];
const ROUGH_PARTS: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct TradingSettings {
    pub tolerance: f64,
    /// A range of y on which the solution must be good, besides the start.
    pub cover: Option<[f64; 2]>,
    /// Whether the region will be read between the grid's nodes, as a sample or a chart reads it.
    pub is_detailed: bool,
    pub keeps_values: bool,
    /// Once w is roughly right, no grid of more work than this is tried. The answer says if that was too little.
    pub ample_work: f64,
}

impl Default for TradingSettings {
    fn default() -> Self {
        Self {
            tolerance: TOLERANCE,
            cover: None,
            is_detailed: false,
            keeps_values: false,
            ample_work: MOST_WORK,
        }
    }
}

/// A policy's value, or the optimum's, on the last grid.
#[derive(Clone)]
pub struct TradingValue {
    /// w at the start.
    pub w: f64,
    /// An estimate of the error in w, from how far it moved in the last refinements of y and of h.
    pub error: f64,
    /// Whether that is near what the solver aimed for.
    pub is_accurate: bool,
    /// How far the reflection at the domain's walls moves w, if by more than the error. It may be infinite.
    pub reflection: Option<f64>,
    /// If the settings asked for them.
    pub values: Option<TradingValues>,
}

#[derive(Clone)]
pub struct TradingOptimum {
    pub value: TradingValue,
    pub region: NoTradeRegion,
    pub grid: TradingGrid,
}

/// One induction on a grid. The flag says whether its details are wanted, or only its w.
type Solve<'a> = &'a dyn Fn(&TradingGrid, bool, Progress) -> Result<Induction>;

impl TradingProblem {
    pub fn optimum(&self, settings: TradingSettings, progress: Progress) -> Result<TradingOptimum> {
        let detailed_parts = (MOST_DATED_PARTS / self.dates).clamp(1, DETAILED_PARTS);
        let solve: Solve = &|grid, is_wanted, progress| {
            let parts = if is_wanted && settings.is_detailed { detailed_parts } else { 1 };
            grid.optimum(parts, is_wanted && settings.keeps_values, progress)
        };
        let aim = |w: f64| settings.tolerance * w.abs().max(1.0);
        let (value, region, grid) = self.refine(settings, solve, &aim, progress)?;
        Ok(TradingOptimum { value, region: region.ok_or_else(unsolved)?, grid })
    }

    /// The optimal w and region on one coarse grid, with no estimate of their error. `None` if that
    /// grid gives no finite value.
    pub fn rough_optimum(&self) -> Option<(f64, NoTradeRegion)> {
        let layout = Layout {
            levels: ROUGH_LEVELS,
            focus: Focus::EVERYWHERE,
            cover: None,
            ignores_walls: false,
        };
        let grid = TradingGrid::new(self, layout).filter(|grid| grid.work() <= MOST_WORK)?;
        let found = grid.optimum(ROUGH_PARTS, false, &mut unwatched).ok()?;
        Some(found.w).filter(|w| w.is_finite()).zip(found.region)
    }

    /// The value of a policy, to about a thousandth of what it loses against `optimal_w`.
    pub fn evaluate(
        &self,
        policy: TradingPolicy,
        optimal_w: f64,
        settings: TradingSettings,
        progress: Progress,
    ) -> Result<TradingValue> {
        let solve: Solve = &|grid, is_wanted, progress| {
            grid.evaluate(policy, PARTS_FOR_RULES, is_wanted && settings.keeps_values, progress)
        };
        let aim =
            |w: f64| settings.tolerance * RULE_LEEWAY[0].max(RULE_LEEWAY[1] * (optimal_w - w));
        Ok(self.refine(settings, solve, &aim, progress)?.0)
    }

    /// Runs `solve` on finer grids until w settles to within `aim(w)` and the no-trade region's edges settle
    /// too, or the work runs out. Then checks how far reflection at the domain's walls moves w. Returns the
    /// value, the no-trade region if `solve` finds one, and the last grid.
    fn refine(
        &self,
        settings: TradingSettings,
        solve: Solve,
        aim: &dyn Fn(f64) -> f64,
        progress: Progress,
    ) -> Result<(TradingValue, Option<NoTradeRegion>, TradingGrid)> {
        let affordable =
            |layout| TradingGrid::new(self, layout).filter(|grid| grid.work() <= MOST_WORK);
        // The number of grids is not known in advance, so each is given a share of what is left.
        let mut left = 1.0;
        let mut solve_watched = |grid: &TradingGrid, is_wanted: bool| {
            let from = left;
            left *= 0.75;
            solve(grid, is_wanted, &mut |share| progress(1.0 - from + share * (from - left)))
        };

        let mut layout = Layout {
            levels: [0; 2],
            focus: Focus::EVERYWHERE,
            cover: settings.cover,
            ignores_walls: false,
        };
        layout.focus = solve_watched(&affordable(layout).ok_or_else(unsolved)?, false)?.focus;
        let mut grid = affordable(layout).ok_or_else(unsolved)?;
        let mut found = solve_watched(&grid, true)?;
        let coarsest = (layout, found.w);

        let mut convergence = [Convergence::UNKNOWN; 2];
        if !grid.has_factor() {
            convergence[0] = Convergence::EXACT;
        }
        let mut failures = 0;
        while !Convergence::are_within(convergence, aim(found.w), settings.tolerance)
            && failures < MOST_FAILURES
        {
            let axis =
                Convergence::worse(convergence, layout.levels, settings.tolerance / aim(found.w));
            layout.levels[axis] += 1;
            let Some(finer) = affordable(layout).filter(|_| layout.levels[axis] <= FINEST_LEVEL)
            else {
                break;
            };
            let is_roughly_right = convergence[0].w + convergence[1].w <= ROUGHLY_RIGHT;
            if is_roughly_right && finer.work() > settings.ample_work {
                break;
            }
            let next = solve_watched(&finer, true)?;
            failures += usize::from(!next.w.is_finite());
            convergence[axis]
                .record((next.w - found.w).abs(), self.edge_change([&found, &next], settings));
            (grid, found) = (finer, next);
        }

        let error = convergence[0].w + convergence[1].w + 2.0 * TRUNCATION * found.w.abs();
        if !found.w.is_finite() || error > HOPELESS * found.w.abs().max(1.0) {
            return Err(unsolved());
        }
        let mut reflection = None;
        if grid.has_walls() {
            // The coarsest grid clears most markets, at little cost.
            for (layout, w) in [coarsest, (grid.layout, found.w)] {
                let open =
                    affordable(Layout { ignores_walls: true, ..layout }).ok_or_else(unsolved)?;
                let gap = unknown_as_infinite((solve_watched(&open, false)?.w - w).abs());
                reflection = Some(gap).filter(|&gap| gap > error.max(aim(found.w)));
                if reflection.is_none() {
                    break;
                }
            }
        }
        let is_accurate = Convergence::are_within(
            convergence,
            ACCEPTABLE * aim(found.w),
            ACCEPTABLE * settings.tolerance,
        );
        let value =
            TradingValue { w: found.w, error, is_accurate, reflection, values: found.values };
        Ok((value, found.region, grid))
    }

    /// How far the first date's edges differ, at the start and at the ends of the cover, if they will be read.
    fn edge_change(&self, [coarse, fine]: [&Induction; 2], settings: TradingSettings) -> f64 {
        let (Some(coarse), Some(fine)) = (&coarse.region, &fine.region) else { return 0.0 };
        let states = settings.cover.into_iter().flatten().chain([self.market.start()]);
        let states = states.filter(|_| settings.is_detailed);
        let change =
            |y: f64| [0, 1].map(|side| (coarse.at(0, y)[side] - fine.at(0, y)[side]).abs());
        states.flat_map(change).fold(0.0, f64::max)
    }
}

impl TradingGrid {
    /// w at the start for a region, on this grid alone.
    pub fn value_of(&self, region: &NoTradeRegion) -> Option<f64> {
        let found = self.evaluate(TradingPolicy::Region(region), 1, false, &mut unwatched).ok()?;
        Some(found.w).filter(|w| w.is_finite())
    }
}

/// What refining one axis has shown of the error that it leaves.
#[derive(Clone, Copy, Debug)]
struct Convergence {
    w: f64,
    edges: f64,
    last_change: f64,
}

impl Convergence {
    const UNKNOWN: Self =
        Self { w: f64::INFINITY, edges: f64::INFINITY, last_change: f64::INFINITY };
    const EXACT: Self = Self { w: 0.0, edges: 0.0, last_change: 0.0 };

    fn record(&mut self, w_change: f64, edge_change: f64) {
        let w_change = unknown_as_infinite(w_change);
        // If the changes shrink at least threefold, all that are still to come add up to half of this one.
        let left = if self.last_change >= 3.0 * w_change { 0.5 * w_change } else { w_change };
        self.w = left.max(self.last_change / FASTEST_CONVERGENCE);
        (self.edges, self.last_change) = (edge_change, w_change);
    }

    fn are_within([in_y, in_h]: [Self; 2], aim: f64, tolerance: f64) -> bool {
        in_y.w + in_h.w <= aim && in_y.edges.max(in_h.edges) <= EDGE_LEEWAY * tolerance
    }

    /// The axis to refine next: that with more error, or else the coarser.
    fn worse(both: [Self; 2], levels: [usize; 2], weight_of_w: f64) -> usize {
        let [in_y, in_h] =
            both.map(|axis| (2.0 * weight_of_w * axis.w).max(axis.edges / EDGE_LEEWAY));
        usize::from(in_h > in_y || (in_h == in_y && levels[1] < levels[0]))
    }
}

fn unknown_as_infinite(gap: f64) -> f64 {
    if gap.is_nan() { f64::INFINITY } else { gap }
}

fn unsolved() -> Error {
    Error::computation(
        "The solver did not converge: with trading costs the value is infinite, or too steep to resolve. \
         Try a lower investor.eta, a calmer market, or trading dates that are closer together.",
    )
}
