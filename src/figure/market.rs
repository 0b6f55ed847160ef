//! The market's coefficients and paths, and the solution of the equation.

use super::Request;
use super::compose::{FACTOR, NO_FACTOR, TIME, cell};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::error::Result;
use crate::experiment::Stream;
use crate::market::Coefficients;
use crate::numerics::linspace;
use crate::numerics::vector::{Row, rows};
use crate::progress::Progress;
use crate::simulate::wealth::earned;
use text::legible;

const PATHS: usize = 12;
const MOST_POINTS: usize = 300;

/// A dozen of a block's paths, thinned to what a chart can show. `levels` has a row for each time.
pub fn path_lines(levels: &[Row], horizon: f64, label: &str, role: Role) -> Vec<Series> {
    let steps = levels.len() - 1;
    let shown: Vec<_> = linspace(0.0, steps as f64, MOST_POINTS.min(steps) + 1)
        .iter()
        .map(|at| at.round() as usize)
        .collect();
    let times: Vec<_> = shown.iter().map(|&step| horizon * step as f64 / steps as f64).collect();
    let line = |path: usize| {
        let values = shown.iter().map(|&step| levels[step].0[path].into()).collect();
        let (label, mark) = if path == 0 { (label, Mark::Line) } else { ("", Mark::Faint) };
        Series::line(label, role, times.clone(), values).drawn(mark)
    };
    (0..PATHS).rev().map(line).collect()
}

/// Levels that start at 1 and grow in logs by `growth`.
pub fn compounded(growth: &[Row]) -> Vec<Row> {
    let mut logs = Row::default().0.map(f64::from);
    let grown = growth.iter().map(|row| {
        logs.iter_mut().zip(row.0).for_each(|(log, growth)| *log += f64::from(growth));
        Row(logs.map(|log| log.exp() as f32))
    });
    [Row::splat(1.0)].into_iter().chain(grown).collect()
}

pub fn market(request: &Request, _: Progress) -> Result<Figure> {
    let scenario = &request.scenario;
    let (market, horizon) = (&scenario.problem.market, scenario.problem.investor.horizon);
    let [floor, ceiling] = market.dynamics().support();
    // A reader's own formulas are shown on their whole domain.
    let [low, high] =
        if floor < ceiling && ceiling.is_finite() { [floor, ceiling] } else { scenario.view() };
    let states = linspace(low, high, 161);
    let coefficient = |title, symbol, of: fn(Coefficients) -> f64| {
        let line = Series::graph("", Role::First, &states, &|y| of(market.at(y)));
        Chart::new(title, Axis::linear(FACTOR), Axis::linear(symbol), [line])
    };
    let (mut simulator, mut returns) = (scenario.simulator(), rows(scenario.training.steps));
    let block = simulator.run(Stream::Evaluation.of(scenario.training.seed));
    earned(block, &vec![Row::splat(1.0); returns.len()], &mut returns);
    let paths = |title, label, levels: &[Row]| {
        Chart::new(
            title,
            Axis::linear(TIME),
            Axis::linear(label),
            path_lines(levels, horizon, "one path", Role::First),
        )
    };
    let figure = Figure::of([
        paths("Paths of the stock", "price", &compounded(&returns)),
        paths("Paths of the factor", FACTOR, &block.state),
        coefficient("Excess return", "μ − r", |at| at.excess),
        coefficient("Volatility", "σ", |at| at.volatility),
        coefficient("Factor drift", "ϖ", |at| at.drift),
        coefficient("Factor volatility", "δ", |at| at.diffusion),
    ]);
    let at = market.at(market.start);
    let [excess, volatility] = [at.excess, at.volatility].map(|rate| legible(100.0 * rate, 3));
    Ok(figure
        .note(format!("At the start the stock earns {excess}% a year above cash, with a volatility of {volatility}%."))
        .note_if((floor == ceiling).then_some(NO_FACTOR)))
}

pub fn equation(request: &Request, _: Progress) -> Result<Figure> {
    let problem = &request.scenario.problem;
    let (in_view, optimum) = (request.optimum_in_view()?, problem.optimum()?);
    let ([low, high], horizon) = (request.scenario.view(), problem.investor.horizon);
    let states = linspace(low, high, 81);
    let lines =
        [(0.0, Role::Optimum), (0.25, Role::First), (0.5, Role::Second), (0.75, Role::Third)].map(
            |(share, role)| {
                let label = format!("t = {}", text::exact(text::significant(horizon * share, 4)));
                Series::graph(label, role, &states, &|y| {
                    in_view.surface.value(horizon * (1.0 - share), y)
                })
            },
        );
    let grid = format!("{} × {}", optimum.surface.nodes.len(), optimum.surface.times.len() - 1);
    let row = vec![
        cell(problem.investor.utility_of_log(optimum.w), 7),
        cell(optimum.w, 7),
        cell(optimum.error, 1),
        grid,
    ];
    Ok(Figure::of([Chart::new(
        "The optimal value",
        Axis::linear(FACTOR),
        Axis::linear("log certainty equivalent w"),
        lines,
    )])
    .note(format!(
        "At the start w is {}: {}her prospects are worth a sure {}% a year.",
        cell(optimum.w, 3),
        if problem.investor.entropy_weight() > 0.0 { "with the reward for entropy, " } else { "" },
        cell(100.0 * optimum.w / horizon, 3)
    ))
    .table("At the start", &["value V", "w", "error of w", "nodes × steps"], [row])
    .warning_if(optimum.warning.or(in_view.warning)))
}
