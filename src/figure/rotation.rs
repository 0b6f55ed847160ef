//! How the best mix of several assets rotates as the factor moves.

use super::Request;
use super::compose::{FACTOR, cell};
use super::holdings::{INDEPENDENT_DRAWS, cash, means};
use super::model::{Axis, Chart, Figure};
use super::request::CHART_TOLERANCE;
use crate::error::Result;
use crate::numerics::linspace;
use crate::policy::Investor;
use crate::progress::Progress;
use crate::solve::{Equation, Problem, Settings};
use text::{exact, significant};

const POINTS: usize = 121;
/// The chart shows the states within this many deviations of the paths.
const DEVIATIONS: f64 = 3.0;
/// Without a factor, it shows risk aversions within this ratio of the investor's.
const AVERSIONS: f64 = 10.0;
/// A sentence names this many of the largest holdings.
const MOST_NAMED: usize = 4;

pub fn rotation(request: &Request, progress: Progress) -> Result<Figure> {
    let (scenario, problem) = (&request.scenario, &request.scenario.problem);
    let (market, investor, names) = (&problem.market, problem.investor, scenario.asset_names());
    let [low, high] = market.visited(investor.horizon, DEVIATIONS);
    let [low, high] = if low < high { [low, high] } else { scenario.view() };
    let settings = Settings { tolerance: CHART_TOLERANCE, cover: Some([low, high]) };
    let optimum = problem.solve_watched(Equation::Hjb, settings, progress)?;
    let policy = optimum.greedy_portfolio();
    let at = |y: f64| means(&*policy, investor.horizon, y, names.len());
    let (chart, place) = if optimum.surface.nodes.len() > 1 {
        let states = linspace(low, high, POINTS);
        let held = Vec::from_iter(states.iter().map(|&y| at(y)));
        let title = "The best mix at t = 0, as the factor moves";
        let chart = Chart::of_holdings(title, Axis::linear(FACTOR), &states, &names, &held);
        (chart, format!("At y = {}", significant(market.start, 3)))
    } else {
        (by_aversion(problem, &names), format!("At {}", aversion(request)))
    };
    Ok(Figure::of([chart])
        .note(format!("{place} she holds {}.", in_words(&names, &at(market.start))))
        .note_if((investor.temperature > 0.0 && names.len() > 1).then_some(INDEPENDENT_DRAWS))
        .warning_if(optimum.warning))
}

fn aversion(request: &Request) -> String {
    let symbol = if request.scenario.ambiguity() > 0.0 { "η + ν" } else { "η" };
    format!(
        "{symbol} = {}",
        exact(significant(request.scenario.problem.investor.risk_aversion, 12))
    )
}

/// Without a factor there is nothing to hedge, so w has no slope.
fn by_aversion(problem: &Problem, names: &[String]) -> Chart {
    let own = problem.investor.risk_aversion;
    let aversions = Vec::from_iter(
        linspace(-1.0, 1.0, POINTS).iter().map(|&power| own * AVERSIONS.powf(power)),
    );
    let best = |&risk_aversion: &f64| {
        let problem = problem.with_investor(Investor { risk_aversion, ..problem.investor });
        let mut held = Vec::new();
        match problem.hamiltonian(problem.market.start).maximiser(0.0, &mut held) {
            Some(()) => held.iter().map(|holding| holding.mean()).collect(),
            None => vec![f64::NAN; names.len()],
        }
    };
    let held = Vec::from_iter(aversions.iter().map(best));
    let title = "With no factor, the best mix by risk aversion";
    Chart::of_holdings(title, Axis::log("risk aversion"), &aversions, names, &held)
}

/// Such as "40% in gold and 60% in cash".
fn in_words(names: &[String], held: &[f64]) -> String {
    let percent = |share: f64| if share.abs() < 5e-4 { "0".into() } else { cell(100.0 * share, 3) };
    let mut order = Vec::from_iter(0..names.len());
    if names.len() > MOST_NAMED {
        text::sort_by(&mut order, |&a, &b| held[b].abs().total_cmp(&held[a].abs()));
    }
    let (named, others) =
        order.split_at(if names.len() > MOST_NAMED { MOST_NAMED - 1 } else { names.len() });
    let mut parts =
        Vec::from_iter(named.iter().map(|&at| format!("{}% in {}", percent(held[at]), names[at])));
    if !others.is_empty() {
        let rest = others.iter().map(|&at| held[at]).sum();
        parts.push(format!("{}% in the other {}", percent(rest), others.len()));
    }
    format!("{} and {}% in cash", parts.join(", "), percent(cash(held)))
}
