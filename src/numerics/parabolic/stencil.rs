//! Fourth-order differences on five uneven nodes.

use super::Boundary;
use crate::numerics::interpolate::derivative_weights;
use std::ops::Range;

/// Weights on the nodes from two below to two above.
pub type FivePoints = [f64; 5];

/// The part of the equation that the differences must know about, at one node.
#[derive(Clone, Copy, Debug)]
pub struct Transport {
    /// The coefficient of the second derivative.
    pub diffusivity: f64,
    /// Roughly the coefficient of the first derivative.
    pub drift: f64,
    /// A bound on that coefficient's size.
    pub speed: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Stencil {
    pub slope: FivePoints,
    /// Diffusivity times the second derivative, and the damping that transport needs.
    pub diffusion: FivePoints,
}

/// The cell Péclet number from which transport dominates diffusion.
const TRANSPORT_DOMINATES: f64 = 4.0;

pub fn stencils(nodes: &[f64], edges: [Boundary; 2], transport: &[Transport]) -> Vec<Stencil> {
    let count = nodes.len();
    if count < 5 {
        return vec![Stencil::default(); count];
    }
    let mut rows: Vec<_> = (0..count).map(|node| centred(nodes, node, transport[node])).collect();
    for (edge, end, next) in [(edges[0], 0, 1), (edges[1], count - 1, count - 2)] {
        let gap = nodes[next] - nodes[end];
        let Transport { diffusivity, drift, .. } = transport[end];
        let inwards = drift * gap;
        match edge {
            Boundary::Degenerate => {}
            Boundary::Reflecting { .. } if inwards <= TRANSPORT_DOMINATES * diffusivity => {
                rows[end] = reflecting(nodes, end, next, diffusivity);
            }
            // Where the drift sweeps paths off a reflecting boundary, its layer is too thin to matter.
            _ if inwards >= 0.0 => rows[end].diffusion = [0.0; 5],
            // Information enters here. One slope for the last two nodes keeps that stable.
            _ => {
                let last_cell = end.min(next)..end.max(next) + 1;
                rows[end].diffusion = [0.0; 5];
                rows[end].slope = bands(nodes, end, last_cell.clone())[1];
                rows[next].slope = bands(nodes, next, last_cell)[1];
                let curvature = bands(nodes, next, next - 1..next + 2)[2];
                rows[next].diffusion = curvature.map(|weight| weight * transport[next].diffusivity);
            }
        }
    }
    rows
}

/// The weights of derivatives 0 to 4 at `node`.
pub fn bands(nodes: &[f64], node: usize, used: Range<usize>) -> [FivePoints; 5] {
    let mut bands = [[0.0; 5]; 5];
    for (index, weights) in used.clone().zip(derivative_weights(&nodes[used], nodes[node])) {
        for (band, weight) in bands.iter_mut().zip(weights) {
            band[index + 2 - node] = weight;
        }
    }
    bands
}

/// Centred differences do not damp wiggles. Where transport dominates, a fourth derivative turns
/// them into third-order upwind differences; it fades as the cells shrink.
fn centred(nodes: &[f64], node: usize, transport: Transport) -> Stencil {
    let used = node.saturating_sub(2)..(node + 3).min(nodes.len());
    let cell = (nodes[used.end - 1] - nodes[used.start]) / (used.len() - 1) as f64;
    let swept = transport.speed * cell;
    let diffused = TRANSPORT_DOMINATES * transport.diffusivity;
    let upwinding = if swept > 0.0 { (1.0 + (diffused / swept).powi(2)).recip() } else { 0.0 };
    let damping = upwinding * swept * cell * cell / 12.0;
    let [_, slope, second, _, fourth] = bands(nodes, node, used);
    let diffusion =
        std::array::from_fn(|at| transport.diffusivity * second[at] - damping * fourth[at]);
    Stencil { slope, diffusion }
}

/// The second derivative at a reflecting boundary, of the cubic through three nodes that is flat there.
fn reflecting(nodes: &[f64], end: usize, next: usize, diffusivity: f64) -> Stencil {
    let after = 2 * next - end;
    let (near, far) = (nodes[next] - nodes[end], nodes[after] - nodes[end]);
    let on_next = 2.0 * diffusivity * far / (near * near * (far - near));
    let on_after = -2.0 * diffusivity * near / (far * far * (far - near));
    let mut diffusion = [0.0, 0.0, -on_next - on_after, 0.0, 0.0];
    diffusion[next + 2 - end] = on_next;
    diffusion[after + 2 - end] = on_after;
    Stencil { slope: [0.0; 5], diffusion }
}

/// A band applied at `node`. Differences from the node's own value keep tiny cells accurate.
#[inline(always)]
pub fn apply(band: &FivePoints, values: &[f64], node: usize) -> f64 {
    let (own, last) = (values[node], values.len() - 1);
    let term = |at: usize| band[at] * (values[(node + at).saturating_sub(2).min(last)] - own);
    term(0) + term(1) + term(3) + term(4)
}

/// Solves a five-diagonal system in place. An implicit step's matrix needs no pivoting.
pub fn solve_banded(rows: &mut [FivePoints], right: &mut [f64]) {
    let count = right.len();
    for pivot in 0..count {
        let scale = rows[pivot][2].recip();
        let (first, second) = (rows[pivot][3] * scale, rows[pivot][4] * scale);
        (rows[pivot][3], rows[pivot][4]) = (first, second);
        right[pivot] *= scale;
        for below in 1..3.min(count - pivot) {
            let row = &mut rows[pivot + below];
            let factor = row[2 - below];
            row[3 - below] -= factor * first;
            row[4 - below] -= factor * second;
            right[pivot + below] -= factor * right[pivot];
        }
    }
    let (mut next, mut after) = (0.0, 0.0);
    for (row, value) in rows.iter().zip(right).rev() {
        *value -= row[3] * next + row[4] * after;
        (next, after) = (*value, next);
    }
}
