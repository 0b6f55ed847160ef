//! Kinks and jumps in the factor y. Each node gets its share of what the nodes alone fail to see.

use super::{ExposureParts, largest, roughness};
use crate::numerics::interpolate::Window;
use std::array::from_fn;

/// The error allowed in the mean of an exposure over a cell.
const TOLERANCE: f64 = 1e-6;
/// Enough to place a jump within a ten-thousandth of its cell, and a limit on what noise can cost.
/// A cell that needs more is split on the next grid, so what it misses shows in the solver's error.
const MOST_HALVINGS: usize = 28;
/// One cell in this many, at either end, is left alone. Those cells are tiny or far from any path,
/// and a policy may rightly be singular at zero variance.
const END_CELLS: usize = 16;

/// The cells between a grid's nodes.
pub struct CellQuadrature<'a> {
    nodes: &'a [f64],
    /// The first cell that is searched.
    first: usize,
    /// The nodes, and then the middle of each cell.
    points: Vec<f64>,
    middles: Vec<Window<4>>,
    /// The error allowed in each searched cell.
    tolerances: Vec<f64>,
}

/// A stretch of a cell, in shares of it, with what the cubic misses at its ends and its middle.
#[derive(Clone, Copy)]
struct SimpsonPanel {
    cell: usize,
    from: f64,
    length: f64,
    missed: [ExposureParts; 3],
}

impl<'a> CellQuadrature<'a> {
    /// Prepares to ask the policy at the nodes and at the middles of the inner cells. `noise` is how far
    /// rounding alone can move an exposure at a value of the factor.
    pub fn new(nodes: &'a [f64], noise: &dyn Fn(f64) -> f64) -> Self {
        let first = (nodes.len() / END_CELLS).max(1);
        let cells = first..(nodes.len() - 1).saturating_sub(first);
        let middles: Vec<f64> = cells.map(|cell| nodes[cell].midpoint(nodes[cell + 1])).collect();
        let windows = middles.iter().map(|&y| Window::new(nodes, y)).collect();
        let tolerances = middles.iter().map(|&y| TOLERANCE + noise(y)).collect();
        Self { nodes, first, points: [nodes, &middles].concat(), middles: windows, tolerances }
    }

    /// The widest gap within this range between points at which the policy is always asked.
    pub fn widest_gap(&self, [low, high]: [f64; 2]) -> Option<f64> {
        let mut points = self.points.clone();
        text::sort_by(&mut points, f64::total_cmp);
        let within = points.windows(2).filter(|pair| low <= pair[1] && pair[0] <= high);
        within.map(|pair| pair[1] - pair[0]).reduce(f64::max)
    }

    /// Values at the nodes whose sum against any smooth weight is the integral of `function` against
    /// it. What the cubic through the nodes misses is integrated by the adaptive Simpson's rule.
    pub fn project(&self, function: &dyn Fn(&[f64]) -> Vec<ExposureParts>) -> Vec<ExposureParts> {
        let sampled = function(&self.points);
        let missed = |value: &ExposureParts, cubic: &Window<4>| -> ExposureParts {
            from_fn(|part| value[part] - cubic.apply(|node| sampled[node][part]))
        };
        let (mut corrected, mut open) = (sampled[..self.nodes.len()].to_vec(), Vec::new());
        for (index, (middle, cubic)) in
            sampled[self.nodes.len()..].iter().zip(&self.middles).enumerate()
        {
            let missed = [[0.0; 4], missed(middle, cubic), [0.0; 4]];
            let whole = SimpsonPanel { cell: self.first + index, from: 0.0, length: 1.0, missed };
            if largest(missed[1]) > self.tolerances[index] {
                open.push(whole)
            } else {
                self.share_out(&whole, &mut corrected)
            }
        }
        let mut halvings = vec![0; self.nodes.len()];
        while !open.is_empty() {
            let quarters =
                |panel: &SimpsonPanel| [0.25, 0.75].map(|share| self.place(panel, share));
            let states: Vec<f64> = open.iter().flat_map(quarters).collect();
            let values = function(&states);
            let found = |at: usize| missed(&values[at], &Window::new(self.nodes, states[at]));
            for (index, panel) in std::mem::take(&mut open).into_iter().enumerate() {
                let (halves, error) = panel.halved(found(2 * index), found(2 * index + 1));
                let tolerance = self.tolerances[panel.cell - self.first];
                if error > tolerance && halvings[panel.cell] < MOST_HALVINGS {
                    halvings[panel.cell] += 1;
                    open.extend(halves);
                } else {
                    halves.iter().for_each(|half| self.share_out(half, &mut corrected));
                }
            }
        }
        corrected
    }

    fn place(&self, panel: &SimpsonPanel, share: f64) -> f64 {
        let [left, right] = [self.nodes[panel.cell], self.nodes[panel.cell + 1]];
        left + (panel.from + share * panel.length) * (right - left)
    }

    /// Gives the panel's integral to its cell's two ends, by the lever rule.
    fn share_out(
        &self,
        SimpsonPanel { cell, from, length, missed }: &SimpsonPanel,
        corrected: &mut [ExposureParts],
    ) {
        let width = length * (self.nodes[cell + 1] - self.nodes[*cell]);
        for (index, weight) in [1.0 / 6.0, 4.0 / 6.0, 1.0 / 6.0].into_iter().enumerate() {
            let share = from + 0.5 * length * index as f64;
            for (node, lever) in [(*cell, 1.0 - share), (cell + 1, share)] {
                let portion =
                    lever * weight * width / (0.5 * (self.nodes[node + 1] - self.nodes[node - 1]));
                corrected[node] =
                    from_fn(|part| corrected[node][part] + portion * missed[index][part]);
            }
        }
    }
}

impl SimpsonPanel {
    /// Its halves, and how far they move the cell's mean.
    fn halved(&self, early: ExposureParts, late: ExposureParts) -> ([Self; 2], f64) {
        let (Self { cell, from, missed: [left, centre, right], .. }, length) =
            (*self, 0.5 * self.length);
        let first = Self { cell, from, length, missed: [left, early, centre] };
        let second = Self { cell, from: from + length, length, missed: [centre, late, right] };
        ([first, second], self.length * roughness([left, early, centre, late, right]))
    }
}
