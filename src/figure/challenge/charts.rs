//! The reader's policy as a curve with points to drag, and the map of where it loses.

use crate::experiment::regret::BASIS_POINTS;
use crate::experiment::user_policy::UserPolicy;
use crate::figure::compose::{FACTOR, HOLDING, TIME};
use crate::figure::model::{Axis, Chart, Heat, Mark, Role, Series};
use crate::numerics::interpolate::linear;
use crate::numerics::{extent, linspace};
use crate::policy::{Exposure, Functional, Policy};
use crate::solve::Solved;
use serde::Serialize;

/// Both charts show where paths go, to this many standard deviations.
const DEVIATIONS: f64 = 2.5;
/// The map goes further by this share on either side, so that the band of paths fits in it.
const MAP_PADDING: f64 = 0.15;
const POINTS: usize = 5;
const SAMPLES: usize = 201;
const COLUMNS: usize = 32;
const ROWS: usize = 48;
/// In bp a year. A narrower colour scale would show the solver's noise.
const LEAST_SCALE: f64 = 0.01;

/// The policy at t = 0. Its frame does not depend on the policy, so it holds still under a pointer.
#[derive(Serialize)]
pub struct Curve {
    #[serde(skip)]
    pub states: [f64; 2],
    /// How far a point can be moved.
    limits: [f64; 2],
    /// The factor, and the holding there.
    points: Vec<[f64; 2]>,
}

/// `value` to a decimal place that resolves a thirtieth of `span`.
fn tidy(value: f64, span: f64) -> f64 {
    let places = (30.0 / span).log10().ceil().clamp(0.0, 15.0) as usize;
    format!("{value:.places$}").parse().unwrap_or(value) + 0.0
}

fn padded([low, high]: [f64; 2], share: f64) -> [f64; 2] {
    [low - share * (high - low), high + share * (high - low)]
}

impl Curve {
    pub fn new(policy: &UserPolicy, classical: &Solved) -> Self {
        let (market, investor) = (&policy.problem.market, &policy.problem.investor);
        let [lower, upper] = policy.problem.bounds();
        let [low, high] = market.visited(investor.horizon, DEVIATIONS);
        let moves = high - low > 1e-9 * market.start.abs().max(1e-3);
        let states = if moves { [low, high] } else { [market.start - 1.0, market.start + 1.0] };
        let places = if moves { linspace(low, high, POINTS) } else { vec![market.start] };

        let best = classical.greedy();
        let inner = linspace(low, high, POINTS + 2).into_iter().skip(1).take(POINTS);
        let holdings = inner.filter_map(|y| Some(best.at(investor.horizon, y)?.mean()));
        let [least, most] = extent(holdings.chain([0.0, 1.0]));
        let limits = [least.floor() - 1.0, most.ceil() + 1.0].map(|end| end.clamp(lower, upper));
        let limits = if limits[0] < limits[1] {
            limits
        } else {
            policy.problem.bounds().map(|end| end.clamp(limits[0] - 1.0, limits[1] + 1.0))
        };
        let point = |y: f64| {
            let holding = policy.choice(0.0, y).holding.max(limits[0]).min(limits[1]);
            [
                if moves { tidy(y, high - low) } else { y },
                tidy(holding, 0.05 * (limits[1] - limits[0])),
            ]
        };
        let points = places.into_iter().map(|y| point(point(y)[0])).collect();
        Self { states, limits, points }
    }

    pub fn chart(&self, policy: &UserPolicy, optimum: Option<&Solved>) -> Chart {
        let (market, investor) = (&policy.problem.market, &policy.problem.investor);
        let [lower, upper] = policy.problem.bounds();
        let ([floor, ceiling], shown) = (market.dynamics().support(), padded(self.states, 0.06));
        let states = linspace(shown[0], shown[1], SAMPLES);
        let graph = |label: &str, role, holding: &dyn Fn(f64) -> Option<f64>| {
            let at = |y: f64| holding(y.clamp(floor, ceiling)).unwrap_or(f64::NAN);
            Series::graph(label, role, &states, &at)
        };
        let mean = |policy: &dyn Policy, y| Some(policy.at(investor.horizon, y)?.mean());
        let chosen = |y| Some(policy.choice(0.0, y).holding.clamp(lower, upper));
        let mut series = vec![graph("yours", Role::First, &chosen)];
        if policy.is_random {
            series.push(
                graph("your draws' mean", Role::First, &|y| mean(&|tau, y| policy.at(tau, y), y))
                    .drawn(Mark::Dashed),
            );
        }
        if let Some(best) = optimum.map(Solved::greedy) {
            let label = if policy.is_random { "optimal mean" } else { "optimal" };
            series.push(graph(label, Role::Optimum, &|y| mean(&best, y)).drawn(Mark::Dashed));
        }
        let holding = Axis::linear(HOLDING).between(padded(self.limits, 0.06));
        Chart::new(
            "Your holding at the start",
            Axis::linear(FACTOR).between(shown),
            holding,
            series,
        )
    }
}

/// How much less the policy earns than the best holding would, against the optimal value's slope.
pub(super) fn loss_rate(policy: &UserPolicy, optimum: &Solved, tau: f64, y: f64) -> f64 {
    let (mut hamiltonian, slope) = (policy.problem.hamiltonian(y), optimum.surface.slope(tau, y));
    let exposure = |holding| hamiltonian.exposure(&[holding], Functional::Objective);
    let earned = hamiltonian.under(policy.at(tau, y).map_or(Exposure::UNDEFINED, exposure), slope);
    BASIS_POINTS * (hamiltonian.maximum(slope).value - earned.value)
}

pub fn losses(policy: &UserPolicy, optimum: &Solved, view: [f64; 2], band: &[Series; 2]) -> Chart {
    let (horizon, [floor, ceiling]) =
        (policy.problem.investor.horizon, policy.problem.market.dynamics().support());
    let [low, high] = padded(view, MAP_PADDING);
    let view = if floor < ceiling { [low.max(floor), high.min(ceiling)] } else { view };
    let centres = |range, count: usize| {
        let [first, last] = padded(range, -0.5 / count as f64);
        linspace(first, last, count)
    };
    let (times, states) = (centres([0.0, horizon], COLUMNS), centres(view, ROWS));
    let cells: Vec<_> = states.iter().flat_map(|&y| times.iter().map(move |&t| (t, y))).collect();
    let values: Vec<_> = cells
        .iter()
        .map(|&(t, y)| loss_rate(policy, optimum, horizon - t, y.clamp(floor, ceiling)))
        .collect();
    // The colours are spent on where paths go.
    let padding = (view[1] - view[0]) / ROWS as f64;
    let is_visited = |(t, y): (f64, f64)| {
        let [above, below] = band.each_ref().map(|edge| linear(&edge.x, &edge.y, t));
        (below - padding..=above + padding).contains(&y)
    };
    let visited = cells.iter().zip(&values).filter(|(cell, _)| is_visited(**cell));
    let [_, most] = extent(visited.map(|(_, loss)| *loss).chain([LEAST_SCALE]));
    let label = "loss (bp a year)".into();
    let heat = Heat { label, x: times, y: states, values, range: [0.0, most], diverging: false };
    let axes = (Axis::linear(TIME).between([0.0, horizon]), Axis::linear(FACTOR).between(view));
    Chart { heat: Some(heat), ..Chart::new("Where it loses", axes.0, axes.1, band.clone()) }
}
