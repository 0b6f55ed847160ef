//! Where the nodes lie, in the factor y and in the holding h.

use super::FactorModel;
use crate::numerics::interpolate::linear;
use crate::numerics::linspace;
use crate::numerics::parabolic::Domain;

/// The factor's nodes are about evenly spaced within this many of the domain's widths of its centre.
const EVEN_WIDTHS: f64 = 1.5;
/// Where the factor's noise vanishes, cells shrink to the square root of this share of their usual size.
const QUIETEST: f64 = 0.02;
/// Near h = 0 and h = 1 cells shrink with the distance plus this, since a holding there moves in
/// proportion to that distance.
const END_LAYER: f64 = 0.03;
/// How strongly the ends draw nodes, beside the trades' 1.
const END_WEIGHT: f64 = 0.12;

/// The holdings about which a policy starts and stops trading, where the value bends sharply.
#[derive(Clone, Copy, Debug)]
pub struct Focus {
    pub centre: f64,
    pub width: f64,
}

impl Focus {
    pub const EVERYWHERE: Self = Self { centre: 0.5, width: 1.0 };

    /// Nodes from 0 to 1 that crowd here.
    pub fn nodes(&self, count: usize) -> Vec<f64> {
        let density = |h: f64| {
            let at_ends = 1.0 / (h + END_LAYER) + 1.0 / (1.0 - h + END_LAYER);
            1.0 / self.width.hypot(h - self.centre) + END_WEIGHT * at_ends
        };
        spread([0.0, 1.0], *self, &density, count)
    }
}

/// The weighted mean and variance of the holdings at which trading starts or stops.
#[derive(Clone, Copy, Debug, Default)]
pub struct FocusFinder {
    weight: f64,
    sum: f64,
    squares: f64,
}

impl FocusFinder {
    pub fn add(&mut self, holding: f64, weight: f64) {
        self.weight += weight;
        self.sum += weight * holding;
        self.squares += weight * holding * holding;
    }

    /// The centre and width of the holdings about which nodes should crowd. `shock` is the standard deviation
    /// of the stock's return between two dates, which sets how far a holding drifts, and so the least width.
    pub fn focus(&self, shock: f64) -> Focus {
        if self.weight == 0.0 {
            return Focus::EVERYWHERE;
        }
        let centre = self.sum / self.weight;
        let variance = (self.squares / self.weight - centre * centre).max(0.0);
        let drift = shock * centre * (1.0 - centre);
        Focus { centre, width: (1.5 * variance + 4.0 * drift * drift).sqrt().max(1e-4) }
    }
}

/// Cells follow the size of the factor's noise, so that none makes the equation needlessly stiff, and
/// widen far from the centre.
pub fn factor_nodes(market: &dyn FactorModel, domain: &Domain, count: usize) -> Vec<f64> {
    let [low, high] = domain.ends;
    if high <= low {
        return vec![low];
    }
    let noise = |y: f64| market.moments(y.clamp(low, high)).factor_variance;
    let usual = [-0.5, 0.0, 0.5].map(|side| noise(domain.centre + side * domain.width));
    let usual = usual.iter().sum::<f64>() / 3.0;
    let focus = Focus { centre: domain.centre, width: EVEN_WIDTHS * domain.width };
    let density = |y: f64| {
        let remoteness = ((y - focus.centre) / focus.width).powi(2);
        let relative_noise = if usual > 0.0 { noise(y) / usual } else { 1.0 };
        // Noise that grows faster than the distance would leave the tail with hardly any nodes.
        let capped = QUIETEST + relative_noise / (1.0 + relative_noise / (8.0 + 4.0 * remoteness));
        1.0 / (capped + 2.0 * remoteness * capped / (1.0 + capped)).sqrt()
    };
    spread(domain.ends, focus, &density, count)
}

/// `count` nodes with equal shares of `density` between them. It varies fastest about `focus`.
fn spread(ends: [f64; 2], focus: Focus, density: &dyn Fn(f64) -> f64, count: usize) -> Vec<f64> {
    let [from, to] = ends.map(|end| ((end - focus.centre) / focus.width).asinh());
    let stretched = linspace(from, to, 4 * count);
    let fine: Vec<f64> =
        stretched.iter().map(|at| focus.centre + focus.width * at.sinh()).collect();
    let mut totals = vec![0.0];
    for cell in fine.windows(2) {
        let share = density(cell[0].midpoint(cell[1])) * (cell[1] - cell[0]);
        totals.push(totals[totals.len() - 1] + share);
    }
    let shares = linspace(0.0, totals[totals.len() - 1], count);
    let mut nodes: Vec<f64> = shares.iter().map(|&share| linear(&totals, &fine, share)).collect();
    (nodes[0], nodes[count - 1]) = (ends[0], ends[1]);
    nodes
}

/// The length that a node stands for: half of each cell beside it.
pub fn node_length(nodes: &[f64], node: usize) -> f64 {
    0.5 * (nodes[(node + 1).min(nodes.len() - 1)] - nodes[node.saturating_sub(1)])
}
