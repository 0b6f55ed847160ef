//! The policy on fresh paths: wealth, and terminal utility with its confidence interval.

use super::Request;
use super::compose::legend;
use super::compose::{TIME, cell};
use super::market::{compounded, path_lines};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use super::options::Count;
use crate::error::Result;
use crate::experiment::Stream;
use crate::experiment::evaluate::{Evaluation, Summary, utilities};
use crate::numerics::{extent, linspace, vector::rows};
use crate::progress::Progress;
use crate::simulate::{DeployedPolicy, Mode};
use text::{grouped, lower};

/// The page keeps every path's utility in memory.
pub const PATHS: Count = Count { name: "paths", default: 20_000, range: [2, 2_000_000] };

pub fn out_of_sample(request: &Request, progress: Progress) -> Result<Figure> {
    let paths = PATHS.of(request)?;
    let subject = request.subject();
    let (scenario, policy) = (&subject.scenario, subject.policy()?);
    let (horizon, training) = (scenario.problem.investor.horizon, scenario.training);
    let whose = request.runs.first().map_or("optimum", |run| legend(run).0);
    let (mut wealth, mut utility, mut table, mut warning) =
        (Vec::new(), Vec::new(), Vec::new(), None);
    for (half, mode, name, role) in [
        (0.0, Mode::Mean, "Holding the mean", Role::First),
        (0.5, Mode::Stochastic, "Still exploring", Role::Second),
    ] {
        let (mut growth, market) = (rows(training.steps), &scenario.problem.market);
        let deployment = DeployedPolicy::new(&*policy, mode, market, horizon, training.steps);
        deployment.run(
            scenario.simulator().run(Stream::Evaluation.of(training.seed).child(0)),
            &mut growth,
        );
        let lines = path_lines(&compounded(&growth), horizon, "one path", role);
        wealth.push(Chart::new(
            format!("{name}: wealth"),
            Axis::linear(TIME),
            Axis::linear("wealth"),
            lines,
        ));

        let values = utilities(scenario, &*policy, mode, paths, training.seed, &mut |share| {
            progress(half + 0.5 * share)
        })?;
        let result = Evaluation::new(scenario, &*policy, mode, &values)?;
        let [simulated, exact] = convergence(&values, result.exact, role);
        utility.push(Series { label: lower(name), ..simulated });
        let label = if mode == Mode::Mean { String::new() } else { exact.label.clone() };
        utility.push(Series { label, ..exact });
        let Summary { mean, std, median, .. } = result.summary;
        let interval = result.summary.interval().map(|end| cell(end, 3)).join(" to ");
        table.push(vec![
            name.into(),
            cell(mean, 3),
            interval,
            cell(result.exact, 4),
            cell(std, 3),
            cell(median, 3),
        ]);
        warning = warning.or(result.warning);
    }
    share_y_axis(&mut wealth);
    let title = format!("Terminal utility on {} fresh paths: {whose}", grouped(paths as u64));
    let [mean, exploring] = [0, 1].map(|row| &table[row][3]);
    let note = if scenario.problem.investor.temperature == 0.0 {
        format!(
            "At m = 0 nothing is drawn, so by the equation both have an expected utility of {mean}."
        )
    } else {
        format!(
            "By the equation, holding the mean has an expected utility of {mean}, and exploring one of {exploring}."
        )
    };
    let ambiguity = (scenario.ambiguity() > 0.0)
        .then_some("With ambiguity ν she chooses as if her risk aversion were η + ν. Her wealth is judged here by her own η.");
    let means = Chart::new(
        "Mean utility, with 95% intervals",
        Axis::log("paths"),
        Axis::linear("terminal utility"),
        utility,
    );
    Ok(Figure::of([means].into_iter().chain(wealth))
        .note(note)
        .table(
            &title,
            &["policy", "mean", "95% interval", "by the equation", "deviation", "median"],
            table,
        )
        .note_if(ambiguity)
        .warning_if(warning))
}

/// The running mean of `values` in its confidence band, and the mean that it should approach.
pub fn convergence(values: &[f64], exact: f64, role: Role) -> [Series; 2] {
    let total = values.len() as f64;
    let logs = linspace((total / 100.0).max(2.0).ln(), total.ln(), 40);
    let counts: Vec<_> = logs.iter().map(|log| log.exp().round().min(total)).collect();
    let summaries: Vec<_> =
        counts.iter().map(|&count| Summary::of(&values[..count as usize])).collect();
    let simulated = Series::line(
        "simulated, 95%",
        role,
        counts.clone(),
        summaries.iter().map(|summary| summary.mean).collect(),
    );
    [
        simulated.banded(summaries.iter().map(Summary::interval).collect()),
        Series::graph("by the equation", Role::Optimum, &counts, &|_| exact).drawn(Mark::Dashed),
    ]
}

fn share_y_axis(charts: &mut [Chart]) {
    let [low, high] = extent(
        charts.iter().flat_map(|chart| &chart.series).flat_map(|series| series.y.iter().copied()),
    );
    let padding = 0.05 * (high - low);
    charts.iter_mut().for_each(|chart| chart.y.range = Some([low - padding, high + padding]));
}
