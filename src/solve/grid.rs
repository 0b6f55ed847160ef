//! One finite-difference grid in the time to go and the factor, and the equations solved on it. Its domain
//! reaches as far as the factor's paths do.

use super::{Equation, Problem, Solved};
use crate::market::{INWARDS, Market};
use crate::numerics::interpolate::linear;
use crate::numerics::parabolic::{
    Boundary, Domain, Scheme, Site, SourceTerm, Surface, Transport, graded_times,
};
use crate::policy::{Exposure, Functional, Hamiltonian, Holding, LocalMoments};

const COARSEST_NODES: usize = 32;
const COARSEST_STEPS: usize = 8;
/// The domain reaches as far as paths that stray this many standard deviations.
const DEVIATIONS: f64 = 7.0;
/// Each level of refinement reaches this many standard deviations further.
const DEVIATIONS_A_LEVEL: f64 = 0.5;

/// A callback that is told the share of the time steps that are done, and returns whether to take the next.
pub(super) type GoOn<'a> = &'a mut dyn FnMut(f64) -> bool;

/// A problem, discretised at one level of refinement.
#[derive(Clone, Debug)]
pub struct Grid {
    pub problem: Problem,
    /// Each level doubles the nodes and the steps, and widens the domain.
    pub level: usize,
    pub scheme: Scheme,
    /// The moments of the factor and the first asset at each node.
    pub locals: Vec<LocalMoments>,
    pub(super) hamiltonians: Vec<Hamiltonian>,
    edges: [Boundary; 2],
    transport: Vec<Transport>,
    /// The term that is added to the equation at each node, if the entropy is infinite at an end. Otherwise
    /// it is empty.
    singular_correction: Vec<f64>,
}

impl Grid {
    /// Lays out the grid of this level, wide enough for paths from the start and from `cover`. `guide` is a
    /// solution on a coarser grid. It shows how the investor's preferences tilt the factor's drift, and so
    /// which states the value depends on.
    pub fn new(
        problem: &Problem,
        level: usize,
        cover: Option<[f64; 2]>,
        guide: Option<&Solved>,
    ) -> Self {
        let (market, horizon) = (&problem.market, problem.investor.horizon);
        let (guide_nodes, tilts) = guide.map_or((&[0.0][..], vec![0.0]), |guide| {
            let drifts = guide.surface.effective_drift.iter().zip(&guide.grid.locals);
            (
                &guide.surface.nodes,
                drifts.map(|(effective, local)| effective - local.drift).collect(),
            )
        });
        let tilt = |y: f64| linear(guide_nodes, &tilts, y);
        let domain =
            domain(market, horizon, cover, DEVIATIONS + DEVIATIONS_A_LEVEL * level as f64, &tilt);
        let mut nodes = domain.nodes(COARSEST_NODES << level);
        for end in [0, nodes.len() - 1] {
            nodes[end] = market.where_risky(nodes[end]);
        }
        let locals: Vec<_> = nodes.iter().map(|&y| problem.local(y)).collect();
        let hamiltonians = nodes.iter().map(|&y| problem.hamiltonian(y)).collect();
        let transport: Vec<_> = locals
            .iter()
            .zip(&nodes)
            .map(|(local, &y)| local.factor().transport(tilt(y)))
            .collect();

        let [below, above] =
            [-0.5, 0.5].map(|side| market.at(domain.centre + side * domain.width).drift);
        let relaxation = ((below - above) / domain.width).max(0.0);
        let times = graded_times(horizon, relaxation, COARSEST_STEPS << level);
        let scheme = Scheme::new(nodes, domain.edges, &transport, times);
        let (edges, problem) = (domain.edges, problem.clone());
        let singular_correction = singular_correction(&problem, edges, &scheme, &locals);
        Self { problem, level, scheme, locals, hamiltonians, edges, transport, singular_correction }
    }

    /// The same grid with open ends in place of its reflecting boundaries, if it has any.
    pub(super) fn without_reflection(&self) -> Option<Self> {
        let edges = self.edges.map(|edge| {
            if matches!(edge, Boundary::Reflecting { .. }) { Boundary::Artificial } else { edge }
        });
        (edges != self.edges).then(|| {
            let Scheme { nodes, times, .. } = self.scheme.clone();
            Self {
                scheme: Scheme::new(nodes, edges, &self.transport, times),
                edges,
                ..self.clone()
            }
        })
    }

    /// The same nodes and steps, for the investor of `other` and her constraints.
    pub fn for_investor_of(&self, other: Problem) -> Self {
        let problem = Problem { market: self.problem.market.clone(), ..other };
        let hamiltonians = self.scheme.nodes.iter().map(|&y| problem.hamiltonian(y)).collect();
        Self { problem, hamiltonians, ..self.clone() }
    }

    /// Reads w at time 0 and the factor's start from a solution.
    pub fn at_start(&self, surface: &Surface) -> f64 {
        surface.value(self.problem.investor.horizon, self.problem.market.start)
    }

    /// Solves on this grid alone, with no refinement. `None` if the value is not finite, or Newton's method
    /// fails.
    pub fn solve(&self, equation: Equation) -> Option<Surface> {
        self.solve_while(equation, &mut |_| true)
    }

    /// Solves on this grid alone, for as long as `go_on` allows. `None` if it is stopped, or where
    /// [`Self::solve`] would fail.
    pub(super) fn solve_while(&self, equation: Equation, go_on: GoOn) -> Option<Surface> {
        match equation {
            Equation::Hjb => {
                let mut hamiltonians = self.hamiltonians.clone();
                self.integrate(true, go_on, |site, slope| {
                    Hamiltonian::maximum_at(&mut hamiltonians, site.node, slope)
                })
            }
            Equation::PolicyEvaluation(policy, functional) => {
                let portfolio = |site: Site, holdings: &mut Vec<Holding>| {
                    policy.portfolio(site.tau, self.scheme.nodes[site.node], holdings)
                };
                self.evaluate(&portfolio, functional, policy.has_singular_entropy(), go_on)
            }
        }
    }

    /// One step of policy iteration (Theorem 6): solves for the value of the greedy policy under `value`,
    /// which must have been solved on this grid.
    pub fn evaluate_response(&self, value: &Surface, functional: Functional) -> Option<Surface> {
        let response = |site: Site, holdings: &mut Vec<Holding>| {
            let slope = value.stage_slopes[site.stage][site.node];
            self.hamiltonians[site.node].clone().maximiser(slope, holdings)
        };
        self.evaluate(&response, functional, true, &mut |_| true)
    }

    /// Policy evaluation (6.2) for the policy whose holdings `portfolio` gives at each node and time.
    fn evaluate(
        &self,
        portfolio: &dyn Fn(Site, &mut Vec<Holding>) -> Option<()>,
        functional: Functional,
        has_singular_entropy: bool,
        go_on: GoOn,
    ) -> Option<Surface> {
        // Newton's method comes back to a site, where the policy is the same.
        let mut known = vec![(usize::MAX, Exposure::default()); self.locals.len()];
        let mut holdings = Vec::new();
        let is_singular = has_singular_entropy && functional == Functional::Objective;
        self.integrate(is_singular, go_on, |site, slope| {
            let (hamiltonian, (stage, exposure)) =
                (&self.hamiltonians[site.node], &mut known[site.node]);
            if *stage != site.stage {
                holdings.clear();
                *stage = site.stage;
                *exposure = portfolio(site, &mut holdings)
                    .map_or(Exposure::UNDEFINED, |()| hamiltonian.exposure(&holdings, functional));
            }
            hamiltonian.under(*exposure, slope)
        })
    }

    /// Steps the equation back from the horizon, with the Hamiltonian that `source` gives for a node, a
    /// time and a w_y. `singular` says whether the policy's entropy is infinite where the variance
    /// vanishes.
    pub(super) fn integrate(
        &self,
        singular: bool,
        go_on: GoOn,
        mut source: impl FnMut(Site, f64) -> SourceTerm,
    ) -> Option<Surface> {
        let correction = if singular { &self.singular_correction[..] } else { &[] };
        self.scheme.integrate_while(go_on, &mut |site, slope| {
            let mut here = source(site, slope);
            here.value += correction.get(site.node).unwrap_or(&0.0);
            here
        })
    }
}

/// The interval of the factor that paths cover to this many standard deviations, and the kind of boundary
/// at each end. `tilt` is a drift that may be added to the factor's own.
pub(super) fn domain(
    market: &Market,
    horizon: f64,
    cover: Option<[f64; 2]>,
    deviations: f64,
    tilt: &dyn Fn(f64) -> f64,
) -> Domain {
    let [floor, ceiling] = market.dynamics().support();
    let [from, to] = cover.unwrap_or([market.start; 2]).map(|y| y.clamp(floor, ceiling));
    let starts = [from.min(market.start), to.max(market.start)];
    let core = market.reach(starts, horizon, 1.0, &|_| 0.0);
    let [low, high] = market.reach(starts, horizon, deviations, tilt);
    let least_padding =
        1e-3 * (market.start - floor + 1e-3).min(ceiling - floor).min(1.0 + market.start.abs());
    let width = 0.5 * (core[1] - core[0]) + least_padding;
    let padding = width.max(0.02 * (high - low));
    let (own, reached) =
        (market.edges(), [low - 2.0 * padding <= floor, high + 2.0 * padding >= ceiling]);
    let ends = [
        if reached[0] { floor } else { low - padding },
        if reached[1] { ceiling } else { high + padding },
    ];
    let edges = [0, 1].map(|side| if reached[side] { own[side] } else { Boundary::Artificial });
    Domain { ends, edges, centre: core[0].midpoint(core[1]), width: 2.0 * width }
}

/// Corrects the finite differences beside an end where the stock's variance vanishes. With an infinite
/// bound the entropy has a term −½m·ln x at a distance x from that end, so w has a term (m/2A)·x·ln x,
/// where A is the drift there. This returns, for each node, what the differences miss of that term.
fn singular_correction(
    problem: &Problem,
    edges: [Boundary; 2],
    scheme: &Scheme,
    locals: &[LocalMoments],
) -> Vec<f64> {
    let (investor, dynamics, nodes) = (&problem.investor, problem.market.dynamics(), &scheme.nodes);
    if problem.constraints.is_bounded() || investor.entropy_weight() == 0.0 || nodes.len() == 1 {
        return Vec::new();
    }
    let (mut correction, half) = (vec![0.0; nodes.len()], nodes.len() / 2);
    for (side, near) in [0..half, half..nodes.len()].into_iter().enumerate() {
        let (end, inwards) = (dynamics.support()[side], INWARDS[side]);
        if edges[side] != Boundary::Degenerate || !dynamics.riskless_ends()[side] {
            continue;
        }
        let inflow = inwards * dynamics.at(end).drift;
        let weight =
            0.5 * investor.entropy_weight() * problem.unbounded_riskless_assets(end) as f64;
        let size = if inflow > 0.0 { weight / inflow } else { 0.0 };
        let distance = |y: f64| inwards * (y - end);
        let term: Vec<_> = nodes.iter().map(|&y| distance(y) * distance(y).ln()).collect();
        for node in near {
            let (x, local) = (distance(nodes[node]), &locals[node]);
            let (slope, diffusion) = scheme.differences(&term, node);
            let by_drift = local.drift * (inwards * (x.ln() + 1.0) - slope);
            correction[node] = size * (by_drift + 0.5 * local.factor_variance / x - diffusion);
        }
    }
    correction
}
