//! The mean holding over time and the factor, as heat maps.

use super::Request;
use super::compose::{FACTOR, NO_FACTOR, TIME, cell};
use super::learning::regrets;
use super::model::{Axis, Chart, Figure, Heat, Mark, Role, Series};
use crate::error::Result;
use crate::experiment::Stream;
use crate::numerics::{extent, linspace};
use crate::policy::Policy;
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::simulate::{Simulator, StockStep, blocks};
use crate::solve::{Problem, Solved};
use statrs::statistics::{Data, OrderStatistics};

const COLUMNS: usize = 32;
const ROWS: usize = 48;
/// A dot that marks a binding bound stands for this many cells each way.
const DOT_STRIDE: usize = 4;
/// The colours of the difference span at least this.
const LEAST_DIFFERENCE: f64 = 1e-4;
/// The band of paths opens like √t, so its corners are evenly spaced in that.
const BAND_PIECES: usize = 14;
/// With fewer, the sampling error of its edges shows as a zigzag.
const BAND_PATHS: usize = 32_768;

pub fn maps(request: &Request, _: Progress) -> Result<Figure> {
    let (scenario, optimum) = (&request.scenario, request.optimum_in_view()?);
    let (horizon, view) = (scenario.problem.investor.horizon, scenario.view());
    let cells = Cells { times: centres([0.0, horizon], COLUMNS), states: centres(view, ROWS) };
    let optimal = cells.means(&optimum.greedy(), horizon);
    let learned = request.runs.first().map_or(vec![f64::NAN; optimal.len()], |run| {
        cells.means(&*run.policy(), run.scenario.problem.investor.horizon)
    });
    let difference: Vec<f64> =
        learned.iter().zip(&optimal).map(|(learned, optimal)| learned - optimal).collect();

    let (bound_t, bound_y): (Vec<_>, _) =
        cells.lattice().filter(|&(t, y)| bound_binds(&scenario.problem, &optimum, t, y)).unzip();
    let binding = if bound_t.is_empty() {
        "No bound binds here: the best single holding, s/q, lies between them everywhere."
    } else {
        "Dots mark where a bound binds: the best single holding, s/q, lies beyond it."
    };
    let mut overlay = visited_band(scenario).to_vec();
    overlay.extend((!bound_t.is_empty()).then(|| {
        Series::line("a bound binds", Role::Optimum, bound_t, bound_y).drawn(Mark::Points)
    }));

    let shared = extent(optimal.iter().chain(&learned).copied());
    let [_, largest] = extent(difference.iter().map(|gap| gap.abs()).chain([LEAST_DIFFERENCE]));
    let map = |title: &str, label: &str, values: Vec<f64>, range: [f64; 2], diverging: bool| {
        let heat = Heat {
            label: label.into(),
            x: cells.times.clone(),
            y: cells.states.clone(),
            values,
            range,
            diverging,
        };
        let axes = (Axis::linear(TIME).between([0.0, horizon]), Axis::linear(FACTOR).between(view));
        Chart { heat: Some(heat), ..Chart::new(title, axes.0, axes.1, overlay.clone()) }
    };
    let charts = [
        map("Optimal mean holding", "mean holding", optimal.clone(), shared, false),
        map("Learned mean holding", "mean holding", learned, shared, false),
        map("Learned minus optimal", "difference", difference, [-largest, largest], true),
    ];
    let note = regrets(&request.runs[..request.runs.len().min(1)]).map(|regret| {
        format!("The learned holding is off by {} at worst. {regret}", cell(largest, 2))
    });
    Ok(Figure::of(charts)
        .note_if(note)
        .note(format!("{binding} Errors outside the dashed band cost almost nothing, as paths seldom go there."))
        .note_if((optimum.surface.nodes.len() == 1).then_some(NO_FACTOR))
        .warning_if(optimum.warning))
}

/// The centres of a map's cells.
struct Cells {
    times: Vec<f64>,
    states: Vec<f64>,
}

impl Cells {
    /// Row by row, and NaN where a policy with this horizon has no holding.
    fn means(&self, policy: &dyn Policy, horizon: f64) -> Vec<f64> {
        let mean = |t: f64, y: f64| {
            let holding = policy.at(horizon - t, y).filter(|_| t <= horizon);
            holding.map_or(f64::NAN, |holding| holding.mean())
        };
        self.states.iter().flat_map(|&y| self.times.iter().map(move |&t| mean(t, y))).collect()
    }

    /// The (t, y) of the dots.
    fn lattice(&self) -> impl Iterator<Item = (f64, f64)> {
        sparse(&self.states).flat_map(|y| sparse(&self.times).map(move |t| (t, y)))
    }
}

fn centres([low, high]: [f64; 2], count: usize) -> Vec<f64> {
    let half = 0.5 * (high - low) / count as f64;
    linspace(low + half, high - half, count)
}

fn sparse(values: &[f64]) -> impl Iterator<Item = f64> {
    values.iter().copied().skip(DOT_STRIDE / 2).step_by(DOT_STRIDE)
}

fn bound_binds(problem: &Problem, optimum: &Solved, t: f64, y: f64) -> bool {
    let investor = &problem.investor;
    let value_slope = optimum.surface.slope(investor.horizon - t, y);
    let (slope, curvature) = problem.local(y).earnings(investor, value_slope);
    let [lower, upper] = problem.bounds();
    !(lower..=upper).contains(&(slope / curvature))
}

/// The 2.5% and 97.5% quantiles of simulated paths of the factor.
pub fn visited_band(scenario: &Scenario) -> [Series; 2] {
    let (problem, steps) = (&scenario.problem, BAND_PIECES * BAND_PIECES);
    let horizon = problem.investor.horizon;
    let shown: Vec<_> = (0..=BAND_PIECES).map(|piece| piece * piece).collect();
    let mut simulator = Simulator::new(&problem.market, horizon, steps, StockStep::Unbiased);
    let mut states = vec![Vec::new(); shown.len()];
    for (seed, _) in blocks(Stream::Evaluation.of(scenario.training.seed), BAND_PATHS) {
        let block = simulator.run(seed);
        states
            .iter_mut()
            .zip(&shown)
            .for_each(|(states, &step)| states.extend(block.state[step].0.map(f64::from)));
    }
    let times: Vec<_> = shown.iter().map(|&step| horizon * step as f64 / steps as f64).collect();
    [("95% of paths", 0.975), ("", 0.025)].map(|(label, probability)| {
        let edge =
            states.iter().map(|states| Data::new(states.clone()).quantile(probability)).collect();
        Series::line(label, Role::Optimum, times.clone(), edge).drawn(Mark::Dashed)
    })
}
