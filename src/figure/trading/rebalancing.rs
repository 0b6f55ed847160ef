//! What it costs to rebalance by the calendar, by a tolerance or by the rule of thumb.

use super::rules::SimpleRule;
use super::{settings, with_a_cost};
use crate::error::Result;
use crate::experiment::trading::TradingReferee;
use crate::figure::Request;
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::options::Number;
use crate::figure::years::span;
use crate::progress::Progress;
use crate::solve::trading::TradingProblem;
use text::{counted, exact, legible, lower, significant};

pub const TOLERANCE: Number =
    Number { name: "tolerance", default: |_| 0.05, range: |_| [0.0, 1.0] };
/// Each period's name on the chart and in the table, and its length in years.
const PERIODS: [(&str, &str, f64); 3] =
    [("month", "Monthly", 1.0 / 12.0), ("quarter", "Quarterly", 0.25), ("year", "Yearly", 1.0)];
/// A period is left out if no whole number of dates comes within this share of it.
const PERIOD_LEEWAY: f64 = 0.25;

struct Entry {
    rule: SimpleRule,
    /// Short enough to stand under a bar on a phone.
    label: String,
    name: String,
}

pub fn rebalancing(request: &Request, progress: Progress) -> Result<Figure> {
    let tolerance = TOLERANCE.of(request)?;
    let (scenario, about_cost) = with_a_cost(&request.scenario)?;
    let entries = entries(&scenario.trading_problem()?, tolerance);
    let parts = (entries.len() + 1) as f64;
    let referee =
        TradingReferee::new(&scenario, settings(&scenario), &mut |share| progress(share / parts))?;
    let (problem, frictionless) =
        (referee.problem(), scenario.without_trading()?.problem.optimum()?);

    let (mut losses, mut warning) = (Vec::new(), referee.warning.clone());
    for entry in &entries {
        let done = (losses.len() + 1) as f64;
        let score = entry
            .rule
            .score(&referee, &frictionless, &mut |share| progress((done + share) / parts))?;
        losses.push(score.regret_bp / problem.horizon);
        if score.warning != referee.warning {
            warning = score.warning.map(|text| format!("{}: {text}", entry.name));
        }
    }
    let rows = entries.iter().zip(&losses).map(|(entry, &loss)| vec![entry.name.clone(), bp(loss)]);
    Ok(Figure::of([chart(&entries, &losses)])
        .note(answer(&entries, &losses))
        .table("Exact loss against the optimum", &["she rebalances", "bp a year"], rows)
        .note(format!(
            "Each rule aims at the holding that is best without costs, and pays {} bp of each trade. She has {} in \
             {}, and starts with {}% in the stock.",
            exact(problem.terms.cost_bp),
            counted(problem.dates, "trading date"),
            span(problem.horizon, 6),
            exact(significant(100.0 * problem.terms.held, 3))
        ))
        .note_if(about_cost)
        .warning_if(warning))
}

/// The calendar's rules from the most to the least busy, and then the two that watch the holding.
fn entries(problem: &TradingProblem, tolerance: f64) -> Vec<Entry> {
    let entry =
        |rule, label: &str, name: &str| Entry { rule, label: label.into(), name: name.into() };
    let mut entries = vec![entry(SimpleRule::Calendar(1), "always", "At every date")];
    for (label, name, years) in PERIODS {
        let dates = years / problem.step();
        if (dates.round() - dates).abs() <= PERIOD_LEEWAY * dates {
            let every = dates.round() as usize;
            let name = format!("{name} ({} apart)", counted(every, "date"));
            entries.push(entry(SimpleRule::Calendar(every), label, &name));
        }
    }
    let points = exact(significant(100.0 * tolerance, 3));
    entries.extend([
        entry(SimpleRule::Calendar(problem.dates), "never", "Never after the first date"),
        entry(
            SimpleRule::Tolerance(tolerance),
            &format!("±{points}%"),
            &format!("By a tolerance of {points}%"),
        ),
        entry(SimpleRule::RuleOfThumb, "thumb", "By the rule of thumb"),
    ]);
    entries
}

/// The solver cannot tell apart what is finer than a hundredth.
fn bp(loss: f64) -> String {
    if loss < 1.0 { format!("{loss:.2}") } else { legible(loss, 2) }
}

fn answer(entries: &[Entry], losses: &[f64]) -> String {
    let calendar = &losses[..losses.len() - 2];
    let best =
        (0..calendar.len()).min_by(|&a, &b| calendar[a].total_cmp(&calendar[b])).unwrap_or(0);
    format!(
        "Trading at every date loses {} bp a year. The best calendar, {}, loses {}, and the rule of thumb {}.",
        bp(losses[0]),
        lower(entries[best].name.split(" (").next().unwrap_or_default()),
        bp(losses[best]),
        bp(losses[losses.len() - 1])
    )
}

fn chart(entries: &[Entry], losses: &[f64]) -> Chart {
    let bars = |label: &str, role, places: std::ops::Range<usize>| {
        let (x, y) = places.map(|place| ((place + 1) as f64, losses[place])).unzip();
        Series::line(label, role, x, y).drawn(Mark::Bars)
    };
    let (count, names) = (entries.len(), entries.iter().map(|entry| entry.label.clone()).collect());
    let rules =
        Axis { names, ..Axis::linear("when she rebalances").between([0.5, count as f64 + 0.5]) };
    let series = [
        bars("by the calendar", Role::First, 0..count - 2),
        bars("by a band", Role::Second, count - 2..count),
    ];
    Chart::new("What each rule loses to the optimum", rules, Axis::linear("bp a year"), series)
}
