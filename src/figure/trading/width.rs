//! How the no-trade region widens with the cost, and towards the horizon.

use super::rules::mean_holding;
use super::{settings, with_a_cost};
use crate::error::Result;
use crate::experiment::trading::{TradingReferee, half_widths};
use crate::figure::Request;
use crate::figure::compose::{HOLDING, TIME, cell};
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::policy::Policy;
use crate::progress::Progress;
use crate::scenario::Scenario;

/// Each is twice the last, so the cube root doubles in three.
const COSTS_BP: [f64; 6] = [2.5, 5.0, 10.0, 20.0, 40.0, 80.0];
/// The frictionless holding's slope in y is a central difference over this share of the view.
const NUDGE: f64 = 1e-3;
const MOST_POINTS: usize = 520;

pub fn no_trade_width(request: &Request, progress: Progress) -> Result<Figure> {
    let (scenario, about_cost) = with_a_cost(&request.scenario)?;
    let frictionless = scenario.without_trading()?.problem.optimum()?.greedy();
    let (start, parts) = (scenario.problem.market.start, (COSTS_BP.len() + 1) as f64);
    let mut solve = |scenario: &Scenario, done: usize| {
        let mut watch = |share| progress((done as f64 + share) / parts);
        TradingReferee::new(scenario, settings(scenario), &mut watch)
    };
    let own = solve(&scenario, 0)?;

    let (mut widths, mut warning) = (Vec::new(), own.warning.clone());
    for cost in COSTS_BP {
        let referee = solve(&scenario.with("trading.cost_bp", cost)?, widths.len() + 1)?;
        let [low, high] = referee.no_trade(0.0, start);
        let [law, thumb] = small_cost_widths(&referee, &frictionless);
        widths.push([high - low, law, thumb]);
        warning = warning.or(referee.warning);
    }
    let line = |label: &str, role, which: usize| {
        Series::line(label, role, COSTS_BP.into(), widths.iter().map(|row| row[which]).collect())
    };
    let lines = [
        line("optimal", Role::Optimum, 0).drawn(Mark::Points),
        line("cube root of the cost", Role::First, 1),
        line("rule of thumb", Role::Second, 2).drawn(Mark::Dashed),
    ];
    let axes = (Axis::log("cost (bp of a trade)"), Axis::log("width (fraction of wealth)"));
    let by_cost = Chart::new("Its width at the start", axes.0, axes.1, lines);

    let (cheap, dear) = (COSTS_BP.len() - 4, COSTS_BP.len() - 1);
    let note = format!(
        "From {} to {} bp the region's width goes from {} to {}. The cube-root law would double it.",
        COSTS_BP[cheap],
        COSTS_BP[dear],
        cell(widths[cheap][0], 2),
        cell(widths[dear][0], 2)
    );
    Ok(Figure::of([by_cost, over_time(&own, &frictionless)])
        .note(note)
        .note(
            "Both charts are at the starting y. The cube root is the law for a small cost, a far horizon, trading at \
             any instant and no bound nearby. The rule of thumb allows for the time between dates.",
        )
        .note_if(about_cost)
        .warning_if(warning))
}

/// The whole width at the start by the cube-root law, and by the rule of thumb.
fn small_cost_widths(referee: &TradingReferee, frictionless: &dyn Policy) -> [f64; 2] {
    let (scenario, problem) = (&referee.scenario, referee.problem());
    let (start, [low, high]) = (scenario.problem.market.start, scenario.view());
    let target = |y| mean_holding(frictionless, problem.horizon, y);
    let nudge = NUDGE * (high - low);
    let slope = (target(start + nudge) - target(start - nudge)) / (2.0 * nudge);
    half_widths(problem, &scenario.problem.local(start), target(start), slope)
        .map(|half| 2.0 * half)
}

fn over_time(referee: &TradingReferee, frictionless: &dyn Policy) -> Chart {
    let (problem, start) = (referee.problem(), referee.scenario.problem.market.start);
    // Counting from the last date keeps it, and the region is widest there.
    let dates = (0..problem.dates).rev().step_by(problem.dates.div_ceil(MOST_POINTS));
    let mut times = Vec::from_iter(dates.map(|date| problem.time_of(date)));
    times.reverse();
    let region = times.iter().map(|&t| referee.no_trade(t, start)).collect();
    let label = "best without costs, and the region";
    let holding = |t: f64| mean_holding(frictionless, problem.horizon - t, start);
    let series = Series::graph(label, Role::Optimum, &times, &holding).banded(region);
    let time = Axis::linear(TIME).between([0.0, problem.horizon]);
    Chart::new("The region as the horizon nears", time, Axis::linear(HOLDING), [series])
}
