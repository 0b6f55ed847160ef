//! What exploring, the bounds and simpler policies cost.

use super::Request;
use super::compose::cell;
use super::compose::legend;
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use super::options::Structured;
use super::request::CHART_TOLERANCE;
use crate::error::Result;
use crate::experiment::baselines;
use crate::experiment::sweep::{self, Point};
use crate::numerics::extent;
use crate::numerics::quadratic_programme::Constraints;
use crate::policy::Holding;
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solve::Settings;
use text::{exact, legible};

pub const SWEPT: Structured<String> =
    Structured::new("parameter", "this is not a parameter's name. Use one such as m.");
pub const POINTS: Structured<Vec<Point>> =
    Structured::new("points", "these are not points of a sweep. Run the sweep again.");
const COST: &str = "cost (bp of wealth)";
/// How many of each the costs are computed at.
const TEMPERATURES: usize = 11;
const WIDTHS: usize = 10;
/// Between two widths, as a share of the present bounds.
const WIDTH_STEP: f64 = 0.2;

pub fn costs(request: &Request, progress: Progress) -> Result<Figure> {
    let (scenario, settings) =
        (&request.scenario, Settings { tolerance: CHART_TOLERANCE, cover: None });
    scenario.problem.solve(crate::solve::Equation::Hjb, settings)?;
    let investor = scenario.problem.investor;
    let temperatures = sweep::values(scenario, "m", [1e-4, 10.0], TEMPERATURES)?;
    let by_temperature =
        sweep::over_temperature(scenario, &temperatures, settings, &mut |share| {
            progress(0.5 * share)
        })?;
    let by_bound = (1..=WIDTHS).map(|index| {
        progress(0.5 + 0.5 * index as f64 / WIDTHS as f64)?;
        let (at, mut scaled) = (index as f64 * WIDTH_STEP, scenario.clone());
        let bounds = scenario.problem.bounds().map(|bound| bound * at);
        scaled.problem.constraints = Constraints::each_within(bounds, 1).into();
        Ok(Point { at, ..sweep::point(&scaled, "m", investor.temperature, settings) })
    });
    let by_bound: Vec<_> = by_bound.collect::<Result<_>>()?;
    let own = sweep::point(scenario, "m", investor.temperature, Settings::default());
    let chart = |title, x, points: &[Point], at: f64| {
        let costs = [own.exploration_cost_bp, own.bounds_cost_bp].map(|bp| bp.unwrap_or(f64::NAN));
        let marker = Series::line("these settings", Role::Optimum, vec![at; 2], costs.to_vec());
        Chart::new(
            title,
            x,
            Axis::linear(COST),
            cost_lines(points).into_iter().chain([marker.drawn(Mark::Points)]),
        )
    };
    let mut warmer =
        chart("As the temperature rises", Axis::log("temperature m"), &by_temperature, own.at);
    warmer.y.log = !scenario.problem.constraints.is_bounded();
    let wider = chart(
        "As the bounds widen",
        Axis::linear("multiple of the present bounds"),
        &by_bound,
        1.0,
    );
    let cost = |bp: Option<f64>| {
        bp.map_or("an amount that is not finite".into(), |bp| {
            // A cost below a tenth of a basis point is no more than the chart's grid can tell.
            format!("{} bp", if bp < 10.0 { format!("{bp:.1}") } else { legible(bp, 3) })
        })
    };
    let note = format!(
        "At m = {}, exploring costs {} of wealth in expected utility. With no exploring, the bounds cost {}.",
        exact(own.at),
        cost(own.exploration_cost_bp),
        cost(own.bounds_cost_bp)
    );
    Ok(Figure::of([wider, warmer]).note(note).warning_if(own.note))
}

/// The points come ready-made, because the page spreads them over its workers.
pub fn sweep(request: &Request, _: Progress) -> Result<Figure> {
    let usual = if request.scenario.trading.is_some() { "cost_bp" } else { "m" };
    let parameter = request.scenario.swept(SWEPT.of(request)?.as_deref().unwrap_or(usual))?;
    let points = POINTS.of(request)?.unwrap_or_default();
    let log = points
        .first()
        .zip(points.last())
        .is_some_and(|(first, last)| sweep::is_geometric(first.at, last.at));
    let x = || Axis { log, ..Axis::linear(&parameter.label) };
    let troubled = || points.iter().filter_map(|point| Some((point.at, point.note.as_ref()?)));
    let warning = troubled().next().map(|(at, note)| {
        format!(
            "Missing or uncertain points: {} of {}. At {}: {note}",
            troubled().count(),
            points.len(),
            legible(at, 3)
        )
    });
    let [least, most] = extent(points.iter().filter_map(|point| point.w));
    let note = (least <= most).then(|| {
        format!(
            "Over this range the optimal w lies between {} and {}.",
            cell(least, 3),
            cell(most, 3)
        )
    });
    let ambiguity = (request.scenario.ambiguity() > 0.0)
        .then_some("With ambiguity ν, w and both costs are at the risk aversion η + ν.");
    // V is exponential in (1 − η)·w, so at a high η one point would flatten all the others.
    Ok(Figure::of([
        Chart::new(
            "The optimal value",
            x(),
            Axis::linear("log certainty equivalent w"),
            [line("optimal", Role::Optimum, &points, |point| point.w)],
        ),
        Chart::new("The two costs", x(), Axis::linear(COST), cost_lines(&points)),
    ])
    .note_if(note)
    .note_if(ambiguity)
    .warning_if(warning))
}

fn line(label: &str, role: Role, points: &[Point], of: fn(&Point) -> Option<f64>) -> Series {
    let (x, y) = points.iter().map(|point| (point.at, of(point).unwrap_or(f64::NAN))).unzip();
    Series::line(label, role, x, y)
}

fn cost_lines(points: &[Point]) -> [Series; 2] {
    [
        line("exploring", Role::First, points, |point| point.exploration_cost_bp),
        line("the bounds", Role::Second, points, |point| point.bounds_cost_bp),
    ]
}

pub fn baselines(request: &Request, _: Progress) -> Result<Figure> {
    let found = baselines::baselines(&request.scenario.problem)?;
    // The grids agree to about 1e-7 in w, so digits below 0.001 bp would be noise.
    let bp = |regret: Option<f64>| {
        regret.map_or("–".into(), |bp| if bp < 1.0 { format!("{bp:.3}") } else { cell(bp, 3) })
    };
    let rows = found
        .rows
        .iter()
        .map(|row| vec![row.name.into(), bp(row.exploring_regret), bp(row.classical_regret)]);
    let same_problem = |other: &Scenario| other.problem == request.scenario.problem;
    let learned = request.runs.iter().filter(|run| same_problem(&run.scenario)).map(|run| {
        let policy = run.policy();
        let mean =
            |tau: f64, y: f64| policy.at(tau, y).map(|holding| Holding::Fixed(holding.mean()));
        vec![
            format!("Learned: {}", legend(run).0),
            bp(run.regret_bp),
            bp(found.classical.regret(&mean)),
        ]
    });
    let mix = found.best_mix.map(|mix| {
        format!("The best constant mix holds {}% of wealth in the stock.", legible(100.0 * mix, 3))
    });
    Ok(Figure::default()
        .table("Exact regret, in bp of wealth", &["policy", "while exploring", "without exploring"], rows.chain(learned))
        .note_if(mix)
        .note(
            "A holding that is not random has no entropy, so the last column scores utility alone, against the optimum at m = 0; \
             there a learned policy holds its mean. A dash marks a policy that is not allowed or has no finite value.",
        ))
}
