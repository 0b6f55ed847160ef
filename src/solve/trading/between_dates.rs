//! The value between two trading dates, while the holding h drifts with the price.
//!
//! With p = 1 − η, excess return μ and τ the time to go, the utility u = U(e^w) obeys
//!
//! ```text
//! u_τ = (r + hμ − ½ησ²h²)(1 + pu) + ϖu_y + ½δ²u_yy + h(1−h)(μ − ησ²h)u_h + ½σ²h²(1−h)²u_hh
//!       + ρδσ·(p·h·u_y + h(1−h)u_yh)
//! ```
//!
//! Differences are of fourth order, and the whole step is one exponential of this linear operator.

use super::TradingProblem;
use super::mesh::node_length;
use crate::numerics::exponential_series::{ExponentialSeries, Spectrum};
use crate::numerics::interpolate::Window;
use crate::numerics::parabolic::{Boundary, FivePoints, Stencil, Transport, bands, stencils};
use crate::numerics::vector::vectorised;
use crate::policy::LocalMoments;
use fearless_simd::{Simd, f64x4, prelude::*};

/// Holdings are worked on this many at a time.
const LANES: usize = 4;
/// A difference reaches this many nodes to each side.
const REACH: usize = 2;
/// The largest size of a fourth-order first difference of a wave, times the cell.
const FASTEST_WAVE: f64 = 1.4;

type Quad = [f64; LANES];

/// A number for each factor node (a row) and holding node, with a margin of zeros all round.
#[derive(Clone, Debug)]
pub struct Sheet {
    cells: Vec<f64>,
    holdings: usize,
    stride: usize,
}

impl Sheet {
    pub fn zeros(states: usize, holdings: usize) -> Self {
        let stride = holdings.next_multiple_of(LANES) + 2 * REACH;
        Self { cells: vec![0.0; (states + 2 * REACH) * stride], holdings, stride }
    }

    fn first_of(&self, row: usize) -> usize {
        (row + REACH) * self.stride + REACH
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.cells[self.first_of(row)..][..self.holdings]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        let first = self.first_of(row);
        &mut self.cells[first..][..self.holdings]
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.cells.copy_from_slice(&other.cells);
    }

    /// Writes the row that this window interpolates.
    pub fn between_rows(&self, window: &Window<6>, line: &mut [f64]) {
        line.fill(0.0);
        for (row, weight) in window.terms() {
            line.iter_mut().zip(self.row(row)).for_each(|(sum, value)| *sum += weight * value);
        }
    }
}

/// One step from a date back to the one before.
#[derive(Clone, Debug)]
pub struct BetweenDates {
    series: ExponentialSeries,
    /// For each row, its weights on the rows from two below to two above, but for its own.
    across: Vec<FivePoints>,
    /// For each row, the weights of ρδσ·u_y. Empty if the stock and the factor are uncorrelated.
    hedging: Vec<FivePoints>,
    /// For each group of holdings, the weights that turn ρδσ·u_y into the equation's last term.
    mixed: Vec<[Quad; 5]>,
    /// For each row and group of holdings, five weights along the row and then the constant term.
    along: Vec<[Quad; 6]>,
}

/// The differences in h at one node: the first and the second.
type HoldingBands = [FivePoints; 2];

/// The equation at one node, a year.
struct Node {
    along: FivePoints,
    constant: f64,
    spectrum: Spectrum,
}

impl BetweenDates {
    /// Discretises the equation on the nodes `states` and `holdings`. `None` if it is too stiff for any step to
    /// be taken.
    pub fn new(
        problem: &TradingProblem,
        states: &[f64],
        edges: [Boundary; 2],
        holdings: &[f64],
    ) -> Option<Self> {
        let power = problem.power();
        let mut moments: Vec<_> = states.iter().map(|&y| problem.market.moments(y)).collect();
        // An end row has no second difference in y, and without one the mixed term would be unstable.
        for end in [0, states.len() - 1] {
            moments[end].covariance = 0.0;
        }
        let transport: Vec<Transport> = moments
            .iter()
            .map(|local| local.factor().transport(power * local.covariance))
            .collect();
        let in_y = stencils(states, edges, &transport);
        let in_h: Vec<HoldingBands> =
            (0..holdings.len()).map(|node| holding_bands(holdings, node)).collect();

        let groups = holdings.len().div_ceil(LANES);
        let mut step = Self {
            series: ExponentialSeries::new(Spectrum::default())?,
            across: Vec::new(),
            hedging: Vec::new(),
            mixed: vec![[[0.0; LANES]; 5]; groups],
            along: vec![[[0.0; LANES]; 6]; groups * states.len()],
        };
        for (column, (&h, [slope, _])) in holdings.iter().zip(&in_h).enumerate() {
            let mut weights = slope.map(|weight| h * (1.0 - h) * weight);
            weights[REACH] += power * h;
            place(&mut step.mixed[column / LANES], column, &weights);
        }
        let mut spectrum = Spectrum::default();
        for (row, (local, stencil)) in moments.iter().zip(&in_y).enumerate() {
            let factor = FactorRow::new(local, stencil, transport[row], node_length(states, row));
            for (column, &h) in holdings.iter().enumerate() {
                let cell = node_length(holdings, column);
                let node = factor.node(problem.risk_aversion, h, &in_h[column], cell);
                let group = &mut step.along[row * groups + column / LANES];
                place(group, column, &node.along);
                group[5][column % LANES] = node.constant;
                spectrum = spectrum.covering(node.spectrum);
            }
            step.across.push(factor.across);
            step.hedging.push(factor.hedging);
        }
        if moments.iter().all(|local| local.covariance == 0.0) {
            step.hedging.clear();
        }
        step.series = ExponentialSeries::new(spectrum.times(problem.step()))?;
        step.rescale(2.0 * step.series.scale * problem.step());
        Some(step)
    }

    /// Turns the operator A into 2 + `factor`·A, which the Chebyshev recurrence applies.
    fn rescale(&mut self, factor: f64) {
        let bands = self.across.iter_mut().chain(&mut self.hedging).flatten();
        bands.chain(self.along.iter_mut().flatten().flatten()).for_each(|weight| *weight *= factor);
        self.along.iter_mut().flat_map(|group| &mut group[REACH]).for_each(|own| *own += 2.0);
    }

    /// How many times a step applies the operator.
    pub fn applications(&self) -> usize {
        self.series.applications()
    }

    /// Takes `values` from just before one date's trade to just after the trade of the date before.
    pub fn step_back(&self, values: &mut Sheet, [mut current, mut previous]: [&mut Sheet; 2]) {
        let coefficients = &self.series.coefficients;
        let mut slopes = vec![0.0; values.stride];
        for _ in 0..self.series.substeps {
            current.copy_from(values);
            previous.cells.fill(0.0);
            values.cells.iter_mut().for_each(|value| *value *= coefficients[0]);
            for (order, &coefficient) in coefficients.iter().enumerate().skip(1) {
                // T₁ = X·T₀, and from then on Tₖ₊₁ = 2X·Tₖ − Tₖ₋₁.
                let share = if order == 1 { 0.5 } else { 1.0 };
                let term = Term { current, previous, sum: values, share, coefficient };
                vectorised!(simd => self.add_term(simd, term, &mut slopes));
                std::mem::swap(&mut current, &mut previous);
            }
        }
    }

    #[inline(always)]
    fn add_term<S: Simd>(&self, simd: S, term: Term, slopes: &mut [f64]) {
        let Term { current, previous, sum, share, coefficient } = term;
        let (groups, stride) = (self.mixed.len(), current.stride);
        for (row, across) in self.across.iter().enumerate() {
            let first = current.first_of(row);
            let rows = neighbours(&current.cells, first, stride, groups);
            let columns = neighbours(&current.cells, first, 1, groups);
            let hedging = self.hedging.get(row);
            if let Some(weights) = hedging {
                let slopes = quads_mut(slopes, REACH, groups);
                for group in 0..groups {
                    let slope = load(simd, &rows[0][group]) * weights[0]
                        + load(simd, &rows[1][group]) * weights[1]
                        + load(simd, &rows[2][group]) * weights[2]
                        + (load(simd, &rows[3][group]) * weights[3]
                            + load(simd, &rows[4][group]) * weights[4]);
                    slope.store_slice(&mut slopes[group]);
                }
            }
            let slopes = neighbours(slopes, REACH, 1, groups);
            let along = &self.along[row * groups..][..groups];
            let next = quads_mut(&mut previous.cells, first, groups);
            let sum = quads_mut(&mut sum.cells, first, groups);
            for group in 0..groups {
                let mut applied = load(simd, &rows[0][group]) * across[0]
                    + load(simd, &rows[1][group]) * across[1]
                    + (load(simd, &rows[3][group]) * across[3]
                        + load(simd, &rows[4][group]) * across[4])
                    + (weighted(simd, &along[group], &columns, group)
                        + load(simd, &along[group][5]));
                if hedging.is_some() {
                    applied += weighted(simd, &self.mixed[group], &slopes, group);
                }
                let polynomial = applied * share - load(simd, &next[group]);
                polynomial.store_slice(&mut next[group]);
                (load(simd, &sum[group]) + polynomial * coefficient).store_slice(&mut sum[group]);
            }
        }
    }
}

/// One turn of the recurrence: `previous` becomes the next polynomial, which is added to `sum`.
struct Term<'a> {
    current: &'a Sheet,
    previous: &'a mut Sheet,
    sum: &'a mut Sheet,
    share: f64,
    coefficient: f64,
}

/// The groups that start at `first`, shifted by −2 to 2 times `spacing`.
#[inline(always)]
fn neighbours(cells: &[f64], first: usize, spacing: usize, groups: usize) -> [&[Quad]; 5] {
    [
        quads(cells, first - 2 * spacing, groups),
        quads(cells, first - spacing, groups),
        quads(cells, first, groups),
        quads(cells, first + spacing, groups),
        quads(cells, first + 2 * spacing, groups),
    ]
}

#[inline(always)]
fn quads(cells: &[f64], first: usize, groups: usize) -> &[Quad] {
    &cells[first..].as_chunks().0[..groups]
}

#[inline(always)]
fn quads_mut(cells: &mut [f64], first: usize, groups: usize) -> &mut [Quad] {
    &mut cells[first..].as_chunks_mut().0[..groups]
}

#[inline(always)]
fn weighted<S: Simd>(simd: S, weights: &[Quad], values: &[&[Quad]; 5], group: usize) -> f64x4<S> {
    load(simd, &weights[0]) * load(simd, &values[0][group])
        + load(simd, &weights[1]) * load(simd, &values[1][group])
        + load(simd, &weights[2]) * load(simd, &values[2][group])
        + (load(simd, &weights[3]) * load(simd, &values[3][group])
            + load(simd, &weights[4]) * load(simd, &values[4][group]))
}

#[inline(always)]
fn load<S: Simd>(simd: S, quad: &Quad) -> f64x4<S> {
    f64x4::from_slice(simd, quad)
}

/// Writes one holding's weights into its lane of a group.
fn place(group: &mut [Quad], column: usize, weights: &FivePoints) {
    for (quad, &weight) in group.iter_mut().zip(weights) {
        quad[column % LANES] = weight;
    }
}

/// At h = 0 and h = 1 the holding cannot move, so the differences there are multiplied by 0.
fn holding_bands(holdings: &[f64], node: usize) -> HoldingBands {
    let used = node.saturating_sub(REACH)..(node + REACH + 1).min(holdings.len());
    let [_, slope, curvature, ..] = bands(holdings, node, used);
    [slope, curvature]
}

/// The part of the equation that is the same along a row.
struct FactorRow<'a> {
    local: &'a LocalMoments,
    across: FivePoints,
    /// The row's weight on itself.
    own: f64,
    hedging: FivePoints,
    /// 1 − ρ²: the share of each diffusion that the other cannot cancel.
    independent: f64,
    oscillation: f64,
}

impl<'a> FactorRow<'a> {
    fn new(local: &'a LocalMoments, stencil: &Stencil, transport: Transport, cell: f64) -> Self {
        let mut across: FivePoints =
            std::array::from_fn(|at| stencil.diffusion[at] + local.drift * stencil.slope[at]);
        let own = std::mem::take(&mut across[REACH]);
        let hedging = stencil.slope.map(|weight| local.covariance * weight);
        let variances = local.variance * local.factor_variance;
        let shared = if variances > 0.0 { local.covariance.powi(2) / variances } else { 0.0 };
        let independent = (1.0 - shared).max(0.0);
        let oscillation = oscillation(transport.speed, independent * transport.diffusivity, cell);
        Self { local, across, own, hedging, independent, oscillation }
    }

    fn node(
        &self,
        risk_aversion: f64,
        h: f64,
        [slope, curvature]: &HoldingBands,
        cell: f64,
    ) -> Node {
        let LocalMoments { rate, excess, variance, .. } = *self.local;
        let (mobility, risk) = (h * (1.0 - h), risk_aversion * variance * h);
        let (drift, diffusivity) =
            (mobility * (excess - risk), 0.5 * variance * mobility * mobility);
        let constant = rate + h * (excess - 0.5 * risk);
        let growth = (1.0 - risk_aversion) * constant;
        let mut along: FivePoints =
            std::array::from_fn(|at| drift * slope[at] + diffusivity * curvature[at]);
        along[REACH] += self.own + growth;

        // Gershgorin's bound. The mixed term vanishes on the shortest waves, so half of its bound will do.
        let size = |band: &FivePoints| band.iter().map(|weight| weight.abs()).sum::<f64>();
        let mixed = 0.5 * size(&self.hedging) * mobility * size(slope);
        let spectrum = Spectrum {
            decay: size(&along) + size(&self.across) + mixed,
            growth: growth.max(0.0),
            oscillation: self.oscillation
                + oscillation(drift.abs(), self.independent * diffusivity, cell),
        };
        Node { along, constant, spectrum }
    }
}

/// How fast drift turns the waves that diffusion does not damp sooner.
fn oscillation(speed: f64, diffusivity: f64, cell: f64) -> f64 {
    if speed == 0.0 {
        return 0.0;
    }
    (0.5 * speed * speed / diffusivity).min(FASTEST_WAVE * speed / cell)
}
