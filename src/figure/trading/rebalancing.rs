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
use text::{counted, exact, legible, significant};

pub const TOLERANCE: Number =
    Number { name: "tolerance", default: |_| 0.05, range: |_| [0.0, 1.0] };
/// Each period's name, and its length in years.
const PERIODS: [(&str, f64); 3] = [("monthly", 1.0 / 12.0), ("quarterly", 0.25), ("yearly", 1.0)];
/// A period is left out if no whole number of dates comes within this share of it.
const PERIOD_LEEWAY: f64 = 0.25;

type NamedRule = (String, SimpleRule);

pub fn rebalancing(request: &Request, progress: Progress) -> Result<Figure> {
    let tolerance = TOLERANCE.of(request)?;
    let (scenario, about_cost) = with_a_cost(&request.scenario)?;
    let rules = rules(&scenario.trading_problem()?, tolerance);
    let parts = (rules.len() + 1) as f64;
    let referee =
        TradingReferee::new(&scenario, settings(&scenario), &mut |share| progress(share / parts))?;
    let (problem, frictionless) =
        (referee.problem(), scenario.without_trading()?.problem.optimum()?);

    let (mut losses, mut warning) = (Vec::new(), referee.warning.clone());
    for (name, rule) in &rules {
        let done = (losses.len() + 1) as f64;
        let score =
            rule.score(&referee, &frictionless, &mut |share| progress((done + share) / parts))?;
        losses.push(score.regret_bp / problem.horizon);
        if score.warning != referee.warning {
            warning = score.warning.map(|text| format!("For the rule “{name}”: {text}"));
        }
    }
    let row = |((name, rule), &loss): (&NamedRule, &f64)| {
        let name = match *rule {
            SimpleRule::Calendar(every) if 1 < every && every < problem.dates => {
                format!("{name} (every {every} dates)")
            }
            _ => name.clone(),
        };
        vec![name, bp(loss)]
    };
    Ok(Figure::of([chart(&rules, &losses)])
        .note(answer(&rules, &losses))
        .table("Loss against the optimum", &["she rebalances", "bp a year"], rules.iter().zip(&losses).map(row))
        .note(format!(
            "Each rule aims at the holding that is best without costs, and pays {} bp of each trade. She has {} in \
             {}, starts with {}% in the stock, and under “never” trades only on the first.",
            exact(problem.terms.cost_bp),
            counted(problem.dates, "trading date"),
            span(problem.horizon, 6),
            exact(significant(100.0 * problem.terms.held, 3))
        ))
        .note_if(about_cost)
        .warning_if(warning))
}

/// The calendar's rules from the most to the least busy, and then the two that watch the holding.
fn rules(problem: &TradingProblem, tolerance: f64) -> Vec<NamedRule> {
    let mut rules = vec![("at every date".into(), SimpleRule::Calendar(1))];
    for (name, years) in PERIODS {
        let dates = years / problem.step();
        if (dates.round() - dates).abs() <= PERIOD_LEEWAY * dates {
            rules.push((name.into(), SimpleRule::Calendar(dates.round() as usize)));
        }
    }
    let percent = exact(significant(100.0 * tolerance, 3));
    rules.extend([
        ("never".into(), SimpleRule::Calendar(problem.dates)),
        (format!("tolerance {percent}%"), SimpleRule::Tolerance(tolerance)),
        ("rule of thumb".into(), SimpleRule::RuleOfThumb),
    ]);
    rules
}

/// Two digits, but none finer than a hundredth, which would be the solver's error.
fn bp(loss: f64) -> String {
    if loss < 1.0 { format!("{loss:.2}") } else { legible(loss, 2) }
}

fn answer(rules: &[NamedRule], losses: &[f64]) -> String {
    let calendar = &losses[..losses.len() - 2];
    let best =
        (0..calendar.len()).min_by(|&a, &b| calendar[a].total_cmp(&calendar[b])).unwrap_or(0);
    format!(
        "Trading at every date loses {} bp a year. The best calendar, {}, loses {}, and the rule of thumb {}.",
        bp(losses[0]),
        rules[best].0,
        bp(losses[best]),
        bp(losses[losses.len() - 1])
    )
}

fn chart(rules: &[NamedRule], losses: &[f64]) -> Chart {
    let bars = |label: &str, role, places: std::ops::Range<usize>| {
        let (x, y) = places.map(|place| ((place + 1) as f64, losses[place])).unzip();
        Series::line(label, role, x, y).drawn(Mark::Bars)
    };
    let (count, names) = (rules.len(), rules.iter().map(|(name, _)| name.clone()).collect());
    let axis =
        Axis { names, ..Axis::linear("when she rebalances").between([0.5, count as f64 + 0.5]) };
    let series = [
        bars("by the calendar", Role::First, 0..count - 2),
        bars("by a band", Role::Second, count - 2..count),
    ];
    Chart::new("What each rule loses to the optimum", axis, Axis::linear("bp a year"), series)
}
