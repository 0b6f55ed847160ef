//! A backtest's leads and tables, and one strategy against the benchmark over time.

use super::{YEAR, mean, schedules_figure, stride, thinned, today_figure};
use crate::empirical::backtest::{Backtest, NOT_ADVICE, Outcome, drawdowns};
use crate::figure::compose::{HOLDING, cell, named};
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::numerics::extent;
use crate::scenario::Learner;

const COLUMNS: [&str; 8] = [
    "strategy",
    "certainty equivalent",
    "lead",
    "verdict",
    "Sharpe",
    "drawdown",
    "turnover",
    "1 became",
];

/// All of a test's tables and its own notes, of which the first is the verdict.
pub fn backtest_figure(test: &Backtest) -> Figure {
    let (mut whole, numbers) = (verdict_figure(test), numbers_figure(test));
    whole.tables = numbers.tables;
    for part in [today_figure(test)].into_iter().chain(schedules_figure(test)) {
        whole.charts.extend(part.charts);
        whole.tables.extend(part.tables);
        whole.notes.extend(part.notes);
    }
    whole.notes.extend(numbers.notes);
    whole.note(NOT_ADVICE)
}

/// The chart of the leads, the greatest first, with the verdict and any warnings.
pub fn verdict_figure(test: &Backtest) -> Figure {
    let mut leads: Vec<_> = rivals(test)
        .filter_map(|one| Some((one.name.to_owned(), one.lead_bp?, one.lead_error_bp?)))
        .collect();
    leads.sort_by(|a, b| b.1.total_cmp(&a.1));
    let figure = Figure::of(lead_chart(test.benchmark, "strategy", &leads));
    let figure = test.commentary.verdict.iter().fold(figure, Figure::note);
    test.commentary.warnings.iter().map(Some).fold(figure, Figure::warning_if)
}

/// The tables behind the verdict, and how the test was run.
pub fn numbers_figure(test: &Backtest) -> Figure {
    let title = format!(
        "Certainty equivalents and leads over {} are in basis points a year, ± one standard error",
        test.benchmark
    );
    let spans = test.thirds.map(|[start, end]| format!("{start} to {end}"));
    let by_third = |one: &Outcome| {
        let leads = one.thirds.map(|third| lead(third.lead_bp, third.lead_error_bp));
        [&[label(one.name)][..], &leads].concat()
    };
    let figure = Figure::default().table(&title, &COLUMNS, test.strategies.iter().map(row)).table(
        "The lead in each third of the test",
        &["strategy", &spans[0], &spans[1], &spans[2]],
        rivals(test).map(by_third),
    );
    test.commentary.details.iter().fold(figure, Figure::note)
}

fn rivals(test: &Backtest) -> impl Iterator<Item = &Outcome> {
    test.strategies.iter().filter(|one| one.name != test.benchmark)
}

/// Each lead has a name and a standard error. The bars are of two errors, so one that clears 0 is a verdict.
pub(super) fn lead_chart(over: &str, along: &str, leads: &[(String, f64, f64)]) -> Option<Chart> {
    let places = (1..=leads.len()).map(|place| place as f64).collect();
    let bars = leads.iter().map(|(_, lead, error)| [lead - 2.0 * error, lead + 2.0 * error]);
    let points = Series::line("lead", Role::First, places, leads.iter().map(|one| one.1).collect());
    let ends = [0.5, leads.len() as f64 + 0.5];
    let zero = Series::graph("", Role::Reference, &ends, &|_| 0.0).drawn(Mark::Dashed);
    let names = leads.iter().map(|one| one.0.clone()).collect();
    (!leads.is_empty()).then(|| {
        Chart::new(
            format!("Lead over {over}, ± two standard errors"),
            Axis { names, ..Axis::linear(along).between(ends) },
            Axis::linear("bp a year"),
            [zero, points.drawn(Mark::Points).banded(bars.collect())],
        )
    })
}

/// For each strategy, the charts that set it against the benchmark.
pub fn comparison_figures(test: &Backtest) -> Vec<(&'static str, Figure)> {
    let stride = stride(test.dates.len());
    let years: Vec<_> = test.dates.iter().map(|date| date.year()).collect();
    let ends = [vec![test.start.year()], thinned(&years, stride, last)].concat();
    let timeline = Timeline { test, stride, ends, middles: thinned(&years, stride, mean) };
    test.strategies.iter().map(|one| (one.name, timeline.against_benchmark(one))).collect()
}

/// The tested steps, in runs of `stride`.
struct Timeline<'a> {
    test: &'a Backtest,
    stride: usize,
    /// The start, and then the end of each run.
    ends: Vec<f64>,
    middles: Vec<f64>,
}

impl Timeline<'_> {
    fn against_benchmark(&self, one: &Outcome) -> Figure {
        let is_other =
            |other: &&Outcome| other.name == self.test.benchmark && other.name != one.name;
        let benchmark = self.test.strategies.iter().find(is_other);
        let both = |x: &[f64], y: &dyn Fn(&Outcome) -> Vec<f64>| -> Vec<Series> {
            let roles = benchmark
                .map(|own| (own, Role::Reference))
                .into_iter()
                .chain([(one, role(one.name))]);
            roles.map(|(own, role)| Series::line(own.name, role, x.to_vec(), y(own))).collect()
        };
        let lead = benchmark.filter(|_| one.lead_bp.is_some()).map(|benchmark| {
            let totals = self.levels(&[&[0.0], &one.cumulative_lead_bp[..]].concat(), last);
            let line = Series::line(one.name, role(one.name), self.ends.clone(), totals);
            over_time(
                &format!("Lead over {}, added up", benchmark.name),
                Axis::linear("bp"),
                vec![line],
            )
        });
        let averaged = if self.stride > 1 {
            format!(" (means of {} steps)", self.stride)
        } else {
            String::new()
        };
        let holdings = match self.test.assets.is_empty() {
            true => {
                let lines = both(&self.middles, &|own| thinned(&own.holdings, self.stride, mean));
                over_time(&format!("Holding{averaged}"), Axis::linear(HOLDING), lines)
            }
            false => over_time(
                &format!("Weights of {}{averaged}", one.name),
                Axis::linear("fraction of wealth"),
                self.stacked(one),
            ),
        };
        let wealth = both(&self.ends, &|own| self.levels(&own.wealth, last));
        let falls = both(&self.ends, &|own| {
            let falls: Vec<_> =
                drawdowns(&own.wealth).iter().map(|fall| 0.0 - 100.0 * fall).collect();
            self.levels(&falls, |run| extent(run.iter().copied())[0])
        });
        Figure::of(
            lead.into_iter()
                .chain([
                    over_time("Wealth", Axis::log("what 1 became"), wealth),
                    over_time("Drawdown", Axis::linear("below the peak (%)"), falls),
                ])
                .chain([holdings]),
        )
    }

    /// A level at the start, and then one for each run.
    fn levels(&self, all: &[f64], summary: fn(&[f64]) -> f64) -> Vec<f64> {
        [&all[..1], &thinned(&all[1..], self.stride, summary)].concat()
    }

    fn stacked(&self, one: &Outcome) -> Vec<Series> {
        let assets = &self.test.assets;
        let area = |(asset, name): (usize, &String)| {
            let held: Vec<_> =
                one.holdings[asset..].iter().step_by(assets.len()).copied().collect();
            let means = thinned(&held, self.stride, mean);
            Series::line(name, Role::Asset, self.middles.clone(), means).drawn(Mark::Stacked)
        };
        assets.iter().enumerate().map(area).collect()
    }
}

fn over_time(title: &str, axis: Axis, series: Vec<Series>) -> Chart {
    Chart::new(title, Axis::linear(YEAR), axis, series)
}

fn last(run: &[f64]) -> f64 {
    run[run.len() - 1]
}

fn learner(strategy: &str) -> Option<(&'static str, Role)> {
    [Learner::General, Learner::Repaired].into_iter().find(|one| one.name() == strategy).map(named)
}

pub(super) fn role(strategy: &str) -> Role {
    learner(strategy).map_or(Role::First, |(_, role)| role)
}

pub(super) fn label(strategy: &str) -> String {
    learner(strategy).map_or(strategy.into(), |(label, _)| format!("{label} ({strategy})"))
}

pub(super) fn lead(lead: Option<f64>, error: Option<f64>) -> String {
    lead.zip(error).filter(|&lead| lead != (0.0, 0.0)).map_or("–".into(), |(lead, error)| {
        let decimals = usize::from(error < 10.0) + usize::from(error < 0.5);
        format!("{lead:+.decimals$} ± {error:.decimals$}")
    })
}

fn row(outcome: &Outcome) -> Vec<String> {
    vec![
        label(outcome.name),
        outcome.certainty_equivalent_bp.map_or("–".into(), |value| format!("{value:.0}")),
        lead(outcome.lead_bp, outcome.lead_error_bp),
        outcome.verdict.into(),
        format!("{:.2}", outcome.sharpe),
        format!("{:.0}%", 100.0 * outcome.drawdown),
        format!("{:.2}", outcome.turnover),
        cell(outcome.growth, 3),
    ]
}
