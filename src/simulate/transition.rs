//! The joint distribution of the factor and the stock's return over one step, from the factor's forward
//! (Fokker-Planck) equation.
//!
//! The factor is taken as a birth-and-death chain on a fine mesh, with its drift and variance at each node,
//! and reflected at both ends. Implicit Euler steps keep every probability positive.

use crate::market::Market;
use crate::numerics::parabolic::{Boundary, Domain};

const NODES: usize = 256;
const SUBSTEPS: usize = 32;
/// The search for a step's end begins from one of this many quantiles.
const GUIDES: usize = 512;

/// The chain at one node, over one substep.
struct ChainNode {
    /// The expected number of jumps to the node below.
    down: f64,
    /// The expected number of jumps to the node above.
    up: f64,
    /// σδ over the span of the two neighbours: how the stock's noise goes with a jump.
    coupling: f64,
    /// The stock's ∫(μ − r) dt.
    excess: f64,
    /// The stock's ∫σ² dt.
    variance: f64,
    /// The reciprocal of the pivot of the implicit step's matrix.
    scale: f64,
}

/// One step of one path.
pub struct Drawn {
    pub next: f32,
    /// The stock's ∫(μ − r) dt.
    pub excess: f32,
    /// The square root of its ∫σ² dt.
    pub deviation: f32,
    /// The part of its noise that is driven by the factor's, ∫σ dU.
    pub noise: f32,
}

/// A step that ends at one node.
struct Arrival {
    /// The chance of ending there or lower.
    chance: f32,
    /// The stock's excess, deviation and noise, as expected on such a step.
    stock: [f32; 3],
}

/// The distribution of a step that begins at one node.
struct Departures {
    arrivals: Vec<Arrival>,
    /// The node at each quantile.
    guides: Vec<u16>,
    /// The width of a uniform noise that stands for what the step's end does not explain of ∫σ dU, in the
    /// stock's standard deviations.
    open: f32,
}

pub struct TransitionLaw {
    states: Vec<f32>,
    chain: Vec<ChainNode>,
    /// The distribution of a step from each node, built when a path first starts there.
    departures: Vec<Option<Departures>>,
}

impl TransitionLaw {
    /// The law of a step of `length` years, for states between `ends`.
    pub fn new(market: &Market, ends: [f64; 2], length: f64) -> Self {
        let (support, own) = (market.dynamics().support(), market.edges());
        let edges = [0, 1]
            .map(|side| if ends[side] == support[side] { own[side] } else { Boundary::Artificial });
        let (centre, width) = (ends[0].midpoint(ends[1]), ends[1] - ends[0]);
        let nodes = Domain { ends, edges, centre, width }.nodes(NODES);
        // Paths are in single precision, so only such states are told apart.
        let mut states: Vec<_> = nodes.iter().map(|&y| y as f32).collect();
        states.dedup();
        let chain = chain(market, &states, edges, length / SUBSTEPS as f64);
        Self { departures: states.iter().map(|_| None).collect(), states, chain }
    }

    /// Draws a step from `y`. The three independent uniforms choose the starting node, the end, and the
    /// stock's remaining noise.
    #[inline(always)]
    pub fn draw(&mut self, y: f32, [rounding, chance, spare]: [f32; 3]) -> Drawn {
        // Rounding to a node at random keeps the mean.
        let lower = self.states[1..].partition_point(|&state| state <= y);
        let [_, below, above] = around(&self.states, lower);
        let start = lower + usize::from((above > below) & (y - below > rounding * (above - below)));
        let from =
            self.departures[start].get_or_insert_with(|| Departures::new(&self.chain, start));

        let mut end = usize::from(from.guides[(chance * GUIDES as f32) as usize]);
        while from.arrivals[end].chance <= chance {
            end += 1;
        }
        // So does spreading a node's paths evenly about it, and the factor then takes any value.
        let passed = if end > 0 { from.arrivals[end - 1].chance } else { 0.0 };
        let share = (chance - passed) / (from.arrivals[end].chance - passed);
        let [before, state, after] = around(&self.states, end);
        let cell = if before < state && state < after { 0.5 * (after - before) } else { 0.0 };
        let next = (state + (share - 0.5) * cell).max(before).min(after);

        let [excess, deviation, noise] = from.arrivals[end].stock;
        Drawn { next, excess, deviation, noise: noise + from.open * deviation * (spare - 0.5) }
    }
}

/// The states of the node before this one, of this one, and of the next. At an end the node stands in for
/// its missing neighbour.
#[inline(always)]
fn around(states: &[f32], node: usize) -> [f32; 3] {
    [states[node.saturating_sub(1)], states[node], states[(node + 1).min(states.len() - 1)]]
}

/// The jump rates at each state, which match the factor's drift and variance, with the pivots of the
/// implicit step.
fn chain(market: &Market, states: &[f32], edges: [Boundary; 2], substep: f64) -> Vec<ChainNode> {
    let last = states.len() - 1;
    // The share of the last pivot that is not its jumps up. Carrying it, nothing cancels.
    let mut staying = 0.0;
    let node = |index: usize| {
        let [before, y, after] = around(states, index).map(f64::from);
        let (below, above, at) = (y - before, after - y, market.at(y));
        let is_floor = (index == 0 && edges[0] == Boundary::Degenerate)
            || (index == last && edges[1] == Boundary::Degenerate);
        // Where the drift outweighs the noise, all jumps go its way.
        let noise = if is_floor { 0.0 } else { at.diffusion.powi(2) };
        let noise = noise.max(at.drift * above).max(-at.drift * below);
        let per_span = substep / (below + above);
        let jumps = |push: f64, gap: f64| if gap > 0.0 { push * per_span / gap } else { 0.0 };
        let down = jumps(noise - at.drift * above, below);
        let up = jumps(noise + at.drift * below, above);
        let kept = 1.0 + down * staying;
        staying = kept / (kept + up);
        let is_inner = index != 0 && index != last;
        ChainNode {
            down,
            up,
            coupling: if is_inner { at.volatility * at.diffusion * per_span } else { 0.0 },
            excess: at.excess * substep,
            variance: at.volatility.powi(2) * substep,
            scale: (kept + up).recip(),
        }
    };
    (0..=last).map(node).collect()
}

impl Departures {
    /// Solves the forward equation over one step, from the node `start`.
    fn new(chain: &[ChainNode], start: usize) -> Self {
        // The chance of being at each node, and that times the stock's excess, variance and noise.
        let mut masses = vec![[0.0; 4]; chain.len()];
        masses[start][0] = 1.0;
        for _ in 0..SUBSTEPS {
            accrue(chain, &mut masses);
            spread(chain, &mut masses);
        }
        let (mut total, mut whole, mut explained) = (0.0, 0.0, 0.0);
        let mut arrivals = Vec::new();
        for [chance, excess, variance, noise] in masses {
            let per_chance = chance.max(f64::MIN_POSITIVE).recip();
            total += chance;
            whole += variance;
            explained += noise * noise * per_chance;
            let stock = [excess * per_chance, (variance * per_chance).sqrt(), noise * per_chance];
            arrivals.push(Arrival { chance: total as f32, stock: stock.map(|term| term as f32) });
        }
        // Whatever rounding did, every search ends.
        arrivals[chain.len() - 1].chance = 1.0;
        let guide = |quantile: usize| {
            arrivals.partition_point(|one| one.chance <= quantile as f32 / GUIDES as f32) as u16
        };
        let guides = (0..GUIDES).map(guide).collect();
        // A uniform of width √12 has variance 1.
        let open = (12.0 * (1.0 - explained / whole)).max(0.0).sqrt() as f32;
        Self { arrivals, guides, open }
    }
}

/// Adds the stock's excess return, variance and noise over one substep to each node's running totals.
fn accrue(chain: &[ChainNode], masses: &mut [[f64; 4]]) {
    for (index, node) in chain.iter().enumerate() {
        let chance = masses[index][0];
        masses[index][1] += chance * node.excess;
        masses[index][2] += chance * node.variance;
        if node.coupling != 0.0 {
            masses[index - 1][3] -= chance * node.coupling;
            masses[index + 1][3] += chance * node.coupling;
        }
    }
}

/// One implicit substep, by the Thomas algorithm.
fn spread(chain: &[ChainNode], masses: &mut [[f64; 4]]) {
    let mut arriving = [0.0; 4];
    for (node, mass) in chain.iter().zip(masses.iter_mut()) {
        *mass = std::array::from_fn(|which| (mass[which] + arriving[which]) * node.scale);
        arriving = mass.map(|mass| mass * node.up);
    }
    arriving = [0.0; 4];
    for (node, mass) in chain.iter().zip(masses).rev() {
        *mass = std::array::from_fn(|which| mass[which] + arriving[which] * node.scale);
        arriving = mass.map(|mass| mass * node.down);
    }
}
