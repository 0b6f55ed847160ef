//! One date's trade at one value of the factor: w(before, h) = ln(1 − c·|a − h|) + w(after, a).

use super::TradingProblem;
use super::mesh::node_length;
use super::trade_map::{NARROWEST, Piece, TradeMap};
use crate::numerics::growth_integral;
use crate::numerics::interpolate::derivative_weights;

/// The terms kept of the binomial series for a trade's loss of utility.
const TERMS: usize = 6;
/// The series serves only if the first term that it leaves out is below this.
const NEGLIGIBLE: f64 = 1e-13;
/// w is concave in h, so the search for its peak ends once utility has fallen by this share. Further on,
/// losses can be too steep for the nodes, and come out with any sign.
const PAST_THE_PEAK: f64 = 0.01;
/// An edge is bracketed to this much of a holding, within which a chord finds it to rounding.
const EDGE_PRECISION: f64 = 2e-5;

/// The nodes in the holding h, and what trading along them costs.
#[derive(Clone, Debug)]
pub struct HoldingAxis {
    pub nodes: Vec<f64>,
    /// For each node, the weights of five neighbours in the Taylor coefficients there.
    taylor: Vec<[[f64; 5]; 5]>,
    cost: f64,
    /// 1 − η
    power: f64,
    bounds: [f64; 2],
    /// U(1 − c·size) in powers of the size, from the first.
    series: Option<[f64; TERMS]>,
}

/// The polynomial through five neighbouring nodes.
struct Quartic {
    centre: f64,
    coefficients: [f64; 5],
}

impl Quartic {
    /// Its value and its slope.
    fn at(&self, h: f64) -> [f64; 2] {
        let (x, [a, b, c, d, e]) = (h - self.centre, self.coefficients);
        [a + x * (b + x * (c + x * (d + x * e))), b + x * (2.0 * c + x * (3.0 * d + x * 4.0 * e))]
    }
}

impl HoldingAxis {
    pub fn new(problem: &TradingProblem, nodes: Vec<f64>) -> Self {
        let weights_at = |node: usize| {
            let mut weights =
                derivative_weights(&nodes[first_neighbour(&nodes, node)..][..5], nodes[node]);
            [(); 5].map(|()| {
                let [value, first, second, third, fourth] = weights.next().unwrap_or_default();
                [value, first, second / 2.0, third / 6.0, fourth / 24.0]
            })
        };
        let (cost, power) = (problem.terms.cost(), problem.power());
        let (mut series, mut term) = ([0.0; TERMS], -cost);
        for (order, coefficient) in (1..).map(f64::from).zip(&mut series) {
            *coefficient = term;
            term *= -cost * (power - order) / (order + 1.0);
        }
        let series = (term.abs() < NEGLIGIBLE).then_some(series);
        let taylor = (0..nodes.len()).map(weights_at).collect();
        Self { nodes, taylor, cost, power, bounds: problem.bounds, series }
    }

    /// U(1 − c·size)
    #[inline(always)]
    fn loss(&self, size: f64) -> f64 {
        match self.series {
            Some([a, b, c, d, e, f]) => {
                let square = size * size;
                size * (a + b * size + square * (c + d * size + square * (e + f * size)))
            }
            None => growth_integral(self.power, (-self.cost * size).ln_1p()),
        }
    }

    /// The utility before a trade of this size, from that after it.
    #[inline(always)]
    fn charged(&self, after: f64, size: f64) -> f64 {
        after + self.loss(size) * (1.0 + self.power * after)
    }

    /// The last node that is not above `h`, but never the very last.
    fn cell_of(&self, h: f64) -> usize {
        self.nodes.partition_point(|&node| node <= h).clamp(1, self.nodes.len() - 1) - 1
    }

    fn about_node(&self, values: &[f64], node: usize) -> Quartic {
        let mut coefficients = [0.0; 5];
        for (weights, value) in
            self.taylor[node].iter().zip(&values[first_neighbour(&self.nodes, node)..])
        {
            for order in 0..5 {
                coefficients[order] += weights[order] * value;
            }
        }
        Quartic { centre: self.nodes[node], coefficients }
    }

    /// The value and the slope at `h` of the smooth function through `values`.
    fn interpolate(&self, values: &[f64], h: f64) -> [f64; 2] {
        let cell = self.cell_of(h);
        let is_upper_nearer = h - self.nodes[cell] > self.nodes[cell + 1] - h;
        self.about_node(values, cell + usize::from(is_upper_nearer)).at(h)
    }

    /// The utility before trading from `held` to `holding`.
    pub fn value_before(&self, after: &[f64], held: f64, holding: f64) -> f64 {
        self.charged(self.interpolate(after, holding)[0], (holding - held).abs())
    }

    /// The no-trade region: she buys up to where w_h falls to c, and sells down to where it is −c.
    pub fn region(&self, after: &[f64]) -> [f64; 2] {
        let first = self.best_node(after, self.cost, 0);
        let last = self.best_node(after, -self.cost, first);
        let [low, high] =
            [self.edge_near(after, self.cost, first), self.edge_near(after, -self.cost, last)];
        [low.min(high), high.max(low)]
    }

    /// The very best holding from `held`. The last unit of a large trade costs a little more than c,
    /// as less wealth is left to pay for it, so she stops just short of the region's edge.
    pub fn best_holding(&self, after: &[f64], held: f64) -> f64 {
        let [low, high] = self.region(after);
        let bought = held.clamp(low, high) - held;
        let marginal_cost = self.cost / (1.0 - self.cost * bought.abs());
        let slope = marginal_cost.copysign(bought);
        let edge = self.edge_near(after, slope, self.best_node(after, slope, 0));
        let holding = edge.clamp(held.min(held + bought), held.max(held + bought));
        holding.clamp(self.bounds[0], self.bounds[1])
    }

    /// The node, from `first` on, that maximises w(h) − `slope`·h. In utility, w_h = u_h/(1 + (1−η)u).
    fn best_node(&self, after: &[f64], slope: f64, first: usize) -> usize {
        let (mut gain, mut most, mut best) = (0.0, 0.0, first);
        let nodes = &self.nodes[..after.len()];
        for node in first + 1..after.len() {
            let scale = 1.0 + 0.5 * self.power * (after[node - 1] + after[node]);
            gain += after[node] - after[node - 1] - slope * (nodes[node] - nodes[node - 1]) * scale;
            if gain > most {
                (most, best) = (gain, node);
            } else if (most - gain) * self.power.abs() > PAST_THE_PEAK * scale {
                break;
            }
        }
        best
    }

    /// The holding within the bounds that maximises the same, in the two cells beside the `best` node.
    fn edge_near(&self, after: &[f64], slope: f64, best: usize) -> f64 {
        let beside = [best.saturating_sub(1), (best + 1).min(after.len() - 1)];
        let bracket = beside.map(|node| self.nodes[node].clamp(self.bounds[0], self.bounds[1]));
        let quartic = self.about_node(after, best);
        peak(bracket, |h| {
            let [value, own_slope] = quartic.at(h);
            own_slope - slope * (1.0 + self.power * value)
        })
    }

    /// Writes the utility before these trades at each node, from that after them.
    pub fn trade(&self, after: &[f64], map: &TradeMap, before: &mut [f64]) {
        let mut first = 0;
        for piece in &map.0 {
            let end = first + self.nodes[first..].partition_point(|&node| node <= piece.held[1]);
            let nodes = before[first..end].iter_mut().zip(&self.nodes[first..end]);
            if piece.is_idle() {
                before[first..end].copy_from_slice(&after[first..end]);
            } else if piece.to[0] == piece.to[1] {
                let [landed, _] = self.interpolate(after, piece.to[0]);
                nodes.for_each(|(value, held)| {
                    *value = self.charged(landed, (piece.to[0] - held).abs())
                });
            } else {
                let to = |held: f64| piece.to[0] + piece.slope() * (held - piece.held[0]);
                nodes.for_each(|(value, &held)| *value = self.value_before(after, held, to(held)));
            }
            first = end;
        }
        // A piece that is too narrow to resolve is a jump between its neighbours.
        let mut wide = map.0.iter().filter(|piece| piece.width() > 1.5 * NARROWEST).peekable();
        while let (Some(left), Some(right)) = (wide.next(), wide.peek()) {
            let [below, above] = [self.limit(after, left, 1), self.limit(after, right, 0)];
            self.correct(before, right.held[0], above[0] - below[0], above[1] - below[1]);
        }
    }

    /// The utility before the trade and its slope in h, at one end of a piece.
    fn limit(&self, after: &[f64], piece: &Piece, end: usize) -> [f64; 2] {
        let [value, slope] = self.interpolate(after, piece.to[end]);
        let size = (piece.to[end] - piece.held[end]).abs();
        let kept = 1.0 + self.power * self.loss(size);
        let marginal_cost = self.cost / (1.0 - self.cost * size) * (1.0 + self.power * value);
        let growth_of_size = piece.side() * (piece.slope() - 1.0);
        [self.charged(value, size), kept * (slope * piece.slope() - marginal_cost * growth_of_size)]
    }

    /// Values at the nodes misplace a jump or a kink that lies between them. The Euler–Maclaurin terms
    /// put back what their sum against any smooth density would miss.
    fn correct(&self, values: &mut [f64], at: f64, jump: f64, kink: f64) {
        let cell = self.cell_of(at);
        let length = self.nodes[cell + 1] - self.nodes[cell];
        let share = (at - self.nodes[cell]) / length;
        let bernoulli = 0.5 * (share * share - share + 1.0 / 6.0);
        let mass = length * (jump * (0.5 - share) + kink * length * bernoulli);
        let dipole = length * jump * bernoulli;
        for (node, added) in
            [(cell, mass * (1.0 - share) - dipole), (cell + 1, mass * share + dipole)]
        {
            // A holding of 0 or 1 stays where it is, so it has no density, and needs its own value.
            if 0 < node && node + 1 < values.len() {
                values[node] += added / node_length(&self.nodes, node);
            }
        }
    }
}

/// The first of the five nodes about `node`.
fn first_neighbour(nodes: &[f64], node: usize) -> usize {
    node.saturating_sub(2).min(nodes.len() - 5)
}

/// Where a function with this falling `slope` is greatest within the bracket. Each turn probes on both
/// sides of the chord's root, which is usually enough, and at least halves the bracket, so it always ends.
fn peak([mut low, mut high]: [f64; 2], slope: impl Fn(f64) -> f64) -> f64 {
    let (mut rise, mut fall) = (slope(low), slope(high));
    if rise <= 0.0 || fall >= 0.0 || (rise - fall).is_nan() {
        return if rise > 0.0 { high } else { low };
    }
    loop {
        let (width, root) = (high - low, low + (high - low) * rise / (rise - fall));
        if width <= EDGE_PRECISION || root.is_nan() {
            return root.max(low).min(high);
        }
        for probe in [root - width / 128.0, root + width / 128.0, low + 0.5 * width] {
            if low < probe && probe < high {
                match slope(probe) {
                    found if found > 0.0 => (low, rise) = (probe, found),
                    found => (high, fall) = (probe, found),
                }
            }
        }
    }
}
