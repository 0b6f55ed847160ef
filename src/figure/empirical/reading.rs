//! What was understood of a file of prices.

use crate::empirical::{History, Stamp};
use crate::figure::model::{Axis, Chart, Figure, Mark, Note, Role, Series};
use price_files::{PanelReading, Reading};

/// About as many points as a chart is wide. Each stretch gives its highest and its lowest.
const STRETCHES: usize = 800;

pub fn reading_figure(reading: &Reading) -> Figure {
    let charts = reading.history().map(charts).unwrap_or_default();
    understood(charts, reading.summary.facts(), &reading.summary.notes, reading.warnings)
}

pub fn panel_figure(PanelReading { summary, warnings, panel, .. }: &PanelReading) -> Figure {
    let line = |(name, returns): (&String, &Vec<f64>)| {
        outline(name, Role::Asset, &panel.dates, &compounded(returns))
    };
    let lines = panel.names.iter().zip(&panel.returns).map(line).collect();
    let wealth = chart("What 1 became", &panel.dates, Axis::log("worth"), lines);
    understood(vec![wealth], summary.facts(), &summary.notes, *warnings)
}

/// The first notes are the warnings.
fn understood(
    charts: Vec<Chart>,
    facts: Vec<(&str, String)>,
    notes: &[String],
    warnings: usize,
) -> Figure {
    let rows = facts.into_iter().map(|(name, value)| vec![name.into(), value]);
    let note =
        |(index, text): (usize, &String)| Note { text: text.clone(), warning: index < warnings };
    let figure = Figure::of(charts).table("What was understood", &["", "As read"], rows);
    Figure { notes: notes.iter().enumerate().map(note).collect(), ..figure }
}

fn chart(title: &str, dates: &[Stamp], axis: Axis, series: Vec<Series>) -> Chart {
    let time = if matches!(dates[0], Stamp::Day(_)) { "year" } else { "time in years" };
    Chart::new(title, Axis::linear(time), axis, series)
}

fn charts(history: &History) -> Vec<Chart> {
    let dates = &history.dates;
    let line = |label: &str, role, values: &[f64]| outline(label, role, dates, values);
    let mut wealth = vec![line(&history.name, Role::First, &compounded(&history.returns))];
    wealth
        .extend(history.cash.as_ref().map(|cash| line("cash", Role::Reference, &compounded(cash))));
    let moves: Vec<_> = history.returns.iter().map(|gain| 100.0 * gain).collect();
    let moves = outline(&history.name, Role::First, &dates[1..], &moves);
    let mut charts = vec![
        chart("What 1 became", dates, Axis::log("worth"), wealth),
        chart("Each step's return", dates, Axis::linear("return (%)"), vec![moves]),
    ];
    charts.extend(history.factor.as_ref().map(|factor| {
        let series = vec![line(&factor.name, Role::Second, &factor.values)];
        chart("The factor", dates, Axis::linear("on its own scale"), series)
    }));
    charts
}

fn compounded(returns: &[f64]) -> Vec<f64> {
    let later = returns.iter().scan(1.0, |wealth, gain| {
        *wealth *= 1.0 + gain;
        Some(*wealth)
    });
    [1.0].into_iter().chain(later).collect()
}

/// A line that keeps its ends and every spike, since a wrong cell is what the reader looks for.
fn outline(label: &str, role: Role, dates: &[Stamp], values: &[f64]) -> Series {
    let stretch = values.len().div_ceil(STRETCHES);
    let mut kept = vec![0, values.len() - 1];
    for start in (0..values.len()).step_by(stretch) {
        let within = start..values.len().min(start + stretch);
        let by_value = |one: &usize, other: &usize| values[*one].total_cmp(&values[*other]);
        kept.extend(within.clone().min_by(by_value).into_iter().chain(within.max_by(by_value)));
    }
    text::sort_by(&mut kept, Ord::cmp);
    kept.dedup();
    let (x, y) = kept.iter().map(|&at| (dates[at].year(), values[at])).unzip();
    Series { label: label.into(), role, mark: Mark::Line, x, y, band: Vec::new() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_is_thinned_without_losing_a_spike() {
        let dates: Vec<_> = (0..50_000).map(|row| Stamp::Time(row.into())).collect();
        let mut values = vec![1.0; dates.len()];
        values[12_345] = 100.0;
        let line = outline("", Role::First, &dates, &values);
        assert!(line.x.len() <= 2 * STRETCHES + 2);
        assert!(line.x.iter().zip(&line.y).any(|point| point == (&12_345.0, &100.0)));
    }
}
