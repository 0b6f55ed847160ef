//! Policy iteration, one improvement a click.

use super::{ARRIVED, StartingPolicy, iterates};
use crate::error::Result;
use crate::figure::Request;
use crate::figure::compose::{FACTOR, HOLDING, cell};
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::options::{Count, Number};
use crate::numerics::linspace;
use crate::paper::assumptions;
use crate::paper::present::{level, only};
use crate::policy::{Investor, Policy};
use crate::progress::Progress;
use crate::solve::{Greedy, Problem};
use text::exact;

pub const OPTIONS: &[&str] = &[STEP.name, CENTRE.name, SPREAD.name];
const STEP: Count = Count { name: "step", default: 0, range: [0, 1_000_000_000] };
const CENTRE: Number = Number {
    name: "kappa",
    default: |on| StartingPolicy::usual(&on.problem).centre,
    range: |_| [-100.0, 100.0],
};
const SPREAD: Number = Number {
    name: "chi",
    default: |on| StartingPolicy::usual(&on.problem).spread,
    range: |_| [1e-3, 100.0],
};
const MOST_STEPS: usize = 12;
/// A smaller gap is rounding, and is drawn at this level.
const NOISE: f64 = 1e-14;

pub fn policy_iteration(request: &Request, progress: Progress) -> Result<Figure> {
    let problem = &request.scenario.problem;
    let clicks = STEP.of(request)?;
    let starting =
        StartingPolicy { problem, centre: CENTRE.of(request)?, spread: SPREAD.of(request)? };
    let optimum = problem.optimum()?;
    let mut ascent = Ascent { values: Vec::new(), optimal: optimum.w, step: 0 };
    let mut surfaces = Vec::new();
    for value in iterates(&optimum.grid, starting).take(MOST_STEPS + 1) {
        ascent.values.push(optimum.grid.at_start(&value));
        surfaces.push(value);
        progress(surfaces.len() as f64 / (MOST_STEPS + 1) as f64)?;
        if ascent.has_arrived(surfaces.len() - 1) {
            break;
        }
    }
    if ascent.values.is_empty() {
        return only(
            "The starting policy's value is not finite here. Try a κ nearer to 0, a smaller χ, or narrower bounds.",
        );
    }
    ascent.step = clicks.min(surfaces.len() - 1);
    let improved_on = ascent.step.checked_sub(1).map(|before| surfaces.swap_remove(before));
    let improved = Greedy { problem: problem.clone(), value: improved_on };
    let present: &dyn Policy = if ascent.step == 0 { &starting } else { &improved };
    let means = mean_chart(problem, [&starting, &optimum.greedy(), present]);
    let rows = ascent.rows(&problem.investor);
    Ok(Figure::of([ascent.gap_chart(), means])
        .table("The value at the start", &["policy", "V", "w", "gap in w"], rows)
        .note(ascent.note(&starting))
        .note(assumptions::note(problem))
        .warning_if(ascent.warning()))
}

fn mean_chart(problem: &Problem, [starting, optimal, improved]: [&dyn Policy; 3]) -> Chart {
    let horizon = problem.investor.horizon;
    let [low, high] = problem.market.visited(horizon, 4.0);
    let states = if low < high { linspace(low, high, 61) } else { vec![low - 1.0, low + 1.0] };
    let mean = |label: &str, role: Role, policy: &dyn Policy| {
        Series::graph(label, role, &states, &|y| {
            policy.at(horizon, y).map_or(f64::NAN, |holding| holding.mean())
        })
    };
    let means = [
        mean("starting", Role::Reference, starting),
        mean("optimal", Role::Optimum, optimal),
        mean("improved", Role::First, improved).drawn(Mark::Dashed),
    ];
    Chart::new("The mean holding at t = 0", Axis::linear(FACTOR), Axis::linear(HOLDING), means)
}

/// w at the start after each improvement until iteration arrives, and the solver's.
struct Ascent {
    values: Vec<f64>,
    optimal: f64,
    /// How many of the improvements the reader has taken.
    step: usize,
}

impl Ascent {
    fn gap(&self, step: usize) -> f64 {
        self.optimal - self.values[step]
    }

    fn scale(&self) -> f64 {
        self.optimal.abs().max(1.0)
    }

    fn has_arrived(&self, step: usize) -> bool {
        self.gap(step).abs() <= ARRIVED * self.scale()
    }

    /// The first series holds the steps taken, and the second all the steps that there are.
    fn gap_chart(&self) -> Chart {
        let up_to = |label: &str, last: usize| {
            let steps = linspace(0.0, last as f64, last + 1);
            Series::graph(label, Role::First, &steps, &|step| {
                self.gap(step as usize).abs().max(NOISE)
            })
        };
        let last = self.values.len() - 1;
        let ends = [-0.25, last.max(6) as f64 + 0.25];
        let (taken, all) = (up_to("gap in w", self.step), up_to("", last));
        Chart::new(
            "The gap to the solver's value",
            Axis::linear("improvements").between(ends),
            Axis::log("gap in w").between([0.3 * NOISE, 10.0 * all.y[0].max(ARRIVED)]),
            [
                taken.drawn(Mark::Points),
                all.drawn(Mark::Dashed),
                level("one in a billion", Role::Reference, &ends, ARRIVED),
            ],
        )
    }

    fn rows(&self, investor: &Investor) -> [Vec<String>; 3] {
        let step = self.step;
        [
            ("the step before".into(), step.checked_sub(1).map(|before| self.values[before])),
            (format!("step {step}"), Some(self.values[step])),
            ("the solver".into(), Some(self.optimal)),
        ]
        .map(|(name, w)| {
            let gap = w.map(|w| self.optimal - w);
            let gap = gap.map(|gap| if gap.abs() <= NOISE * self.scale() { 0.0 } else { gap });
            vec![name, cell(w.map(|w| investor.utility_of_log(w)), 10), cell(w, 10), cell(gap, 2)]
        })
    }

    fn note(&self, starting: &StartingPolicy) -> String {
        let step = self.step;
        if step == 0 {
            return format!(
                "Theorem 6 starts from N(κ/σ², χ²/σ²) within the bounds. Here κ = {} and χ = {}.",
                exact(starting.centre),
                exact(starting.spread)
            );
        }
        let left = if self.has_arrived(step) {
            "less than one part in a billion. Iteration has arrived".into()
        } else {
            cell(self.gap(step).abs(), 2)
        };
        format!("By step {step} the gap has fallen from {} to {left}.", cell(self.gap(0), 2))
    }

    fn warning(&self) -> Option<&'static str> {
        let fell = self.values.windows(2).any(|pair| pair[1] < pair[0] - ARRIVED * self.scale());
        fell.then_some("The value fell in one step, which only the grid's error can cause.")
    }
}
