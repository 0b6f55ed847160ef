//! Results as text.

use super::layout::{columns, facts};
use crate::api::evaluate::Evaluation;
use crate::api::output::{Layout, Output, Report};
use crate::api::sweep::Sweep;
use crate::experiment::{Learned, Run, sample::PortfolioSample, sample::Sample, sweep};
use crate::figure::{model::Figure, summary};
use text::{exact, rounded};

pub fn describe(output: &Output) -> String {
    match output {
        Output::Solution(solution) => facts(&[
            ("value V", rounded(solution.value, 9)),
            ("log certainty equivalent w", rounded(solution.w, 9)),
            ("estimated error of w", rounded(solution.error, 1)),
        ]),
        Output::Run(run) => describe_run(run),
        Output::Runs(runs) => {
            let line = |run: &Run| [format!("seed {}", run.scenario.training.seed), summary(run)];
            columns(&runs.iter().map(line).collect::<Vec<_>>())
        }
        Output::Samples(samples) => {
            samples.iter().map(describe_sample).collect::<Vec<_>>().join("\n\n")
        }
        Output::PortfolioSamples(samples) => {
            samples.iter().map(describe_portfolio).collect::<Vec<_>>().join("\n\n")
        }
        Output::Evaluation(evaluation) => describe_evaluation(evaluation),
        Output::Score(score) => {
            let mut rows = vec![
                ("regret", format!("{:.3} bp of wealth", score.regret_bp)),
                ("w of this policy", rounded(score.w, 7)),
                ("w of the optimum", rounded(score.optimal_w, 7)),
            ];
            let width = score.y_resolution.map(|width| format!("{} wide in y", rounded(width, 2)));
            rows.extend(width.map(|width| ("narrowest feature seen", width)));
            facts(&rows)
        }
        Output::Grid(points) => points.csv(),
        Output::Sweep(Sweep { points, path }) => sweep_csv(path, points),
        Output::Figure(figure) => describe_figure(figure),
        Output::Ledger(ledger) => super::ledger::describe(ledger),
        Output::Report(report) => describe_report(report),
        // Paths are streamed, and the ledger's rows are its JSON.
        Output::Stream(_) | Output::Paths(_) | Output::Rows(_) => String::new(),
    }
}

fn describe_report(Report { data, layout }: &Report) -> String {
    let text = match layout {
        Layout::Json => format!("{data:#}"),
        Layout::Rows(rows, lines) => format!("{}\n\n{}", columns(rows), lines.join("\n")),
        Layout::Findings(Figure { tables, notes, .. }, closing) => {
            let tables = describe_figure(&Figure { tables: tables.clone(), ..Figure::default() });
            let notes: String = notes.iter().map(|note| format!("\n- {}", note.text)).collect();
            format!("{tables}\n{notes}\n\n{closing}")
        }
    };
    text.trim_end().into()
}

fn describe_evaluation(evaluation: &Evaluation) -> String {
    facts(&[
        ("mean terminal utility", rounded(evaluation.mean, 5)),
        ("standard error", rounded(evaluation.standard_error, 2)),
        ("95% interval", evaluation.interval().map(|end| rounded(end, 5)).join(" to ")),
        ("mean by the equation", rounded(evaluation.exact, 5)),
        ("standard deviation", rounded(evaluation.std, 5)),
        ("median", rounded(evaluation.median, 5)),
    ])
}

fn list(values: &[f64]) -> String {
    values.iter().map(|&value| rounded(value, 4)).collect::<Vec<_>>().join("  ")
}

fn describe_run(run: &Run) -> String {
    let mut lines = vec![("training.learner", run.scenario.training.learner.name().to_owned())];
    lines.extend(run.critic_value.map(|value| ("critic's V at the start", rounded(value, 4))));
    match &run.learned {
        Learned::Parametric { psi, theta } => lines.extend([("ψ", list(psi)), ("θ", list(theta))]),
        Learned::Tabulated { basis } => {
            lines.push(("functions in the return's basis", basis.size.to_string()))
        }
        Learned::Portfolio { portfolio } => {
            lines.push(("assets", portfolio.assets.len().to_string()))
        }
    }
    format!("{}\n\n{}", summary(run), facts(&lines))
}

fn describe_sample(sample: &Sample) -> String {
    let band = sample.band.map(|band| band.map(|end| rounded(end, 4)).join(" to "));
    let entropy = sample.entropy.map(|entropy| rounded(entropy, 6));
    let mut lines = vec![
        ("at", format!("t = {}, y = {}", exact(sample.t), exact(sample.y))),
        ("mean", rounded(sample.mean, 6)),
        ("variance", rounded(sample.variance, 6)),
        ("entropy", entropy.unwrap_or("none: the holding is not random".into())),
        ("draws", list(&sample.draws)),
    ];
    let region = sample.no_trade.map(|region| region.map(|edge| rounded(edge, 4)).join(" to "));
    lines.extend(region.map(|region| ("no-trade region", region)));
    lines.extend(band.map(|band| ("90% band for the optimal mean", band)));
    facts(&lines)
}

fn describe_portfolio(sample: &PortfolioSample) -> String {
    let mut rows = vec![
        ["asset", "mean", "variance", "90% band for the optimal mean", "draws"].map(String::from),
    ];
    for (asset, name) in sample.assets.iter().enumerate() {
        let band =
            sample.band.as_ref().map(|bands| bands[asset].map(|end| rounded(end, 4)).join(" to "));
        let draws: Vec<f64> = sample.draws.iter().map(|draw| draw[asset]).collect();
        let [mean, variance] =
            [sample.mean[asset], sample.variance[asset]].map(|value| rounded(value, 6));
        rows.push([name.clone(), mean, variance, band.unwrap_or_default(), list(&draws)]);
    }
    if sample.band.is_none() {
        rows[0][3].clear();
    }
    let entropy = sample.entropy.map(|entropy| format!(", entropy {}", rounded(entropy, 6)));
    format!(
        "at t = {}, y = {}{}\n{}",
        exact(sample.t),
        exact(sample.y),
        entropy.unwrap_or_default(),
        columns(&rows)
    )
}

/// Notes are the program's own sentences, so no cell can start a spreadsheet formula.
fn sweep_csv(parameter: &str, points: &[sweep::Point]) -> String {
    let row = |point: &sweep::Point| {
        let numbers =
            [Some(point.at), point.value, point.w, point.exploration_cost_bp, point.bounds_cost_bp];
        let note = point
            .note
            .as_ref()
            .map(|note| format!("\"{}\"", note.replace('"', "\"\"")))
            .unwrap_or_default();
        format!(
            "\n{},{note}",
            numbers.map(|number| number.map(exact).unwrap_or_default()).join(",")
        )
    };
    format!(
        "{parameter},value,w,exploration_cost_bp,bounds_cost_bp,note{}",
        points.iter().map(row).collect::<String>()
    )
}

fn describe_figure(figure: &Figure) -> String {
    let tables = figure.tables.iter().map(|table| {
        format!(
            "{}\n{}",
            table.title,
            columns(&[std::slice::from_ref(&table.columns), &table.rows].concat())
        )
    });
    let titles: Vec<_> = figure.charts.iter().map(|chart| chart.title.as_str()).collect();
    let charts = (!titles.is_empty())
        .then(|| format!("Charts, whose data --json prints: {}.", titles.join("; ")));
    tables
        .chain(figure.notes.iter().map(|note| note.text.clone()))
        .chain(charts)
        .collect::<Vec<_>>()
        .join("\n\n")
}
