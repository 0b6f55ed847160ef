//! The equation w_τ = diffusivity(y)·w_yy + H(τ, y, w_y), from w = 0.
//!
//! Fourth order in space. In time, the L-stable third-order diagonally implicit Runge-Kutta method
//! of Alexander (1977), with Newton's method at each stage. Written here because no crate offers a
//! banded implicit method of lines in a small download.

mod mesh;
mod stencil;
mod surface;

pub use mesh::{Boundary, Domain, graded_times};
pub use stencil::{FivePoints, Stencil, Transport, bands, stencils};
pub use surface::Surface;

use stencil::{apply, solve_banded};

const STAGES: usize = 3;
/// The diagonal of the Butcher tableau: the root of x³ − 3x² + 3x/2 − 1/6 in (1/6, 1/2).
const DIAGONAL: f64 = 0.435_866_521_508_459;
const BELOW_DIAGONAL: [[f64; 2]; STAGES] = [
    [0.0, 0.0],
    [(1.0 - DIAGONAL) / 2.0, 0.0],
    [
        (-6.0 * DIAGONAL * DIAGONAL + 16.0 * DIAGONAL - 1.0) / 4.0,
        (6.0 * DIAGONAL * DIAGONAL - 20.0 * DIAGONAL + 5.0) / 4.0,
    ],
];
const NEWTON_TOLERANCE: f64 = 1e-13;
const NEWTON_ITERATIONS: usize = 16;
/// If diffusion outweighs the time step by this much at every node, rounding swamps the mean level.
const STIFFEST: f64 = 1e12;

/// A node at one implicit stage.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub stage: usize,
    pub tau: f64,
    pub node: usize,
}

/// The term H of the equation at one w_y, with its derivatives in w_y.
#[derive(Clone, Copy, Debug)]
pub struct SourceTerm {
    pub value: f64,
    /// The first derivative.
    pub derivative: f64,
    /// Roughly the size of the second derivative, which tells Newton's method when to stop.
    pub second_derivative: f64,
}

/// The equation's grid and differences, ready for any H.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub nodes: Vec<f64>,
    pub times: Vec<f64>,
    stencils: Vec<Stencil>,
}

impl Scheme {
    pub fn new(
        nodes: Vec<f64>,
        edges: [Boundary; 2],
        transport: &[Transport],
        times: Vec<f64>,
    ) -> Self {
        Self { stencils: stencils(&nodes, edges, transport), nodes, times }
    }

    /// The differences of `values` at `node`: the slope, and the diffusion term.
    #[inline(always)]
    pub fn differences(&self, values: &[f64], node: usize) -> (f64, f64) {
        let stencil = &self.stencils[node];
        (apply(&stencil.slope, values, node), apply(&stencil.diffusion, values, node))
    }

    /// `None` if H is not finite somewhere, or the equation is too stiff or nonlinear to solve.
    pub fn integrate(&self, source: &mut dyn FnMut(Site, f64) -> SourceTerm) -> Option<Surface> {
        self.integrate_while(&mut |_| true, source)
    }

    /// The same. Before each step `go_on` is told the share that is done, and may end the work.
    pub fn integrate_while(
        &self,
        go_on: &mut dyn FnMut(f64) -> bool,
        source: &mut dyn FnMut(Site, f64) -> SourceTerm,
    ) -> Option<Surface> {
        let (count, horizon) = (self.nodes.len(), self.times[self.times.len() - 1]);
        if self.stencils.iter().all(|stencil| stencil.diffusion[2].abs() * horizon > STIFFEST) {
            return None;
        }
        let mut work = Newton::new(count);
        let mut values = vec![vec![0.0; count]];
        let mut stage_slopes = Vec::new();
        let mut rates: [Vec<f64>; STAGES] = std::array::from_fn(|_| vec![0.0; count]);
        let mut known = vec![0.0; count];
        for (step, span) in self.times.windows(2).enumerate() {
            go_on(step as f64 / self.times.len() as f64).then_some(())?;
            let length = span[1] - span[0];
            let implicit = DIAGONAL * length;
            for (stage, [first, second]) in BELOW_DIAGONAL.into_iter().enumerate() {
                let latest = &rates[(stage + STAGES - 1) % STAGES];
                for node in 0..count {
                    let explicit = first * rates[0][node] + second * rates[1][node];
                    known[node] = values[step][node] + length * explicit;
                    work.values[node] = known[node] + implicit * latest[node];
                }
                let tau = span[0] + length * (first + second + DIAGONAL);
                let site = Site { stage: STAGES * step + stage, tau, node: 0 };
                work.solve(self, &known, implicit, site, source)?;
                for node in 0..count {
                    rates[stage][node] = (work.values[node] - known[node]) / implicit;
                }
                stage_slopes.push(work.slopes.clone());
            }
            values.push(work.values.clone());
        }
        let (nodes, times) = (self.nodes.clone(), self.times.clone());
        let effective_drift = work.sources.iter().map(|source| source.derivative).collect();
        Some(Surface {
            nodes,
            times,
            values,
            stage_slopes,
            effective_drift,
            iterations: work.iterations,
        })
    }
}

/// The unknowns of one stage, and space to find them.
struct Newton {
    values: Vec<f64>,
    slopes: Vec<f64>,
    sources: Vec<SourceTerm>,
    matrix: Vec<FivePoints>,
    change: Vec<f64>,
    iterations: usize,
}

impl Newton {
    fn new(count: usize) -> Self {
        Self {
            values: vec![0.0; count],
            slopes: vec![0.0; count],
            sources: vec![
                SourceTerm { value: 0.0, derivative: 0.0, second_derivative: 0.0 };
                count
            ],
            matrix: vec![[0.0; 5]; count],
            change: vec![0.0; count],
            iterations: 0,
        }
    }

    /// Solves values = known + implicit·(diffusion + H), starting from the present values.
    fn solve(
        &mut self,
        scheme: &Scheme,
        known: &[f64],
        implicit: f64,
        site: Site,
        source: &mut dyn FnMut(Site, f64) -> SourceTerm,
    ) -> Option<()> {
        for _ in 0..NEWTON_ITERATIONS {
            self.iterations += 1;
            for (node, stencil) in scheme.stencils.iter().enumerate() {
                let (slope, diffusion) = scheme.differences(&self.values, node);
                let here = source(Site { node, ..site }, slope);
                self.change[node] =
                    known[node] + implicit * (diffusion + here.value) - self.values[node];
                self.matrix[node] = std::array::from_fn(|at| {
                    -implicit * (stencil.diffusion[at] + here.derivative * stencil.slope[at])
                });
                self.matrix[node][2] += 1.0;
                (self.slopes[node], self.sources[node]) = (slope, here);
            }
            solve_banded(&mut self.matrix, &mut self.change);
            let mut converged = true;
            for (node, stencil) in scheme.stencils.iter().enumerate() {
                let turn = apply(&stencil.slope, &self.change, node);
                self.values[node] += self.change[node];
                self.slopes[node] += turn;
                // What the linearisation left out is quadratic in the change of slope.
                let remainder = implicit * self.sources[node].second_derivative * turn * turn;
                if !(remainder + self.values[node]).is_finite() {
                    return None;
                }
                converged &= remainder <= NEWTON_TOLERANCE * (1.0 + self.values[node].abs());
            }
            if converged {
                return Some(());
            }
        }
        None
    }
}
