//! The lab's policy with trading costs: the no-trade region, and one path that follows it.

use super::compose::{FACTOR, HOLDING, TIME as TIME_AXIS, cell, in_a_sentence, legend};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use super::options::{Count, DRAWS, STATE, TIME};
use super::policy::point;
use super::{CHART_TOLERANCE, Request};
use crate::error::{Error, Result};
use crate::experiment::paths::simulate;
use crate::experiment::trading::{TradedPath, TradingReferee};
use crate::numerics::{extent, linspace};
use crate::policy::{NoTradeRegion, Policy};
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solve::trading::{TradingProblem, TradingSettings};
use crate::solve::{Equation, Settings, Solved};
use std::cell::RefCell;
use std::rc::Rc;
use text::{counted, significant};

/// Which path to draw, from 1. At 0 the figure shows the region itself.
const PATH: Count = Count { range: [0, 10_000], ..DRAWS };
/// A tenth of the solver's own limit, to which a fitted market's region would be refined while the reader waits.
const CHART_WORK: f64 = 3e8;
const STATES: usize = 161;
/// The chart against y shows the states within this many standard deviations of the paths.
const DEVIATIONS: f64 = 3.0;
/// An axis of holdings reaches at least this far past what it must show.
const LEAST_MARGIN: f64 = 0.02;

/// What the figure needs of the solver.
#[derive(Debug)]
struct Optimum {
    scenario: Scenario,
    /// The values of the factor at which it is good.
    cover: [f64; 2],
    region: NoTradeRegion,
    frictionless: Solved,
    warning: Option<String>,
}

/// The last optimum with costs, as a run or a slider redraws the figure many times a second. Its clones share it.
#[derive(Clone, Debug, Default)]
pub struct LastRegion(Rc<RefCell<Option<Rc<Optimum>>>>);

impl LastRegion {
    fn covering(&self, scenario: &Scenario, y: f64, progress: Progress) -> Result<Rc<Optimum>> {
        let serves = |last: &Rc<Optimum>| {
            let (old, [low, high]) = (&last.scenario, last.cover);
            (old.trading, old.training.steps) == (scenario.trading, scenario.training.steps)
                && old.problem == scenario.problem
                && (low..=high).contains(&y)
        };
        if let Some(last) = self.0.borrow().clone().filter(serves) {
            return Ok(last);
        }
        let cover = extent(scenario.view().into_iter().chain([y]));
        let for_chart = TradingSettings {
            cover: Some(cover),
            is_detailed: true,
            ample_work: CHART_WORK,
            ..TradingSettings::default()
        };
        let TradingReferee { optimum, warning, .. } =
            TradingReferee::new(scenario, for_chart, progress)?;
        let settings = Settings { tolerance: CHART_TOLERANCE, cover: Some(cover) };
        let frictionless = scenario.without_trading()?.problem.solve(Equation::Hjb, settings)?;
        let (scenario, region) = (scenario.clone(), optimum.region);
        let optimum = Rc::new(Optimum { scenario, cover, region, frictionless, warning });
        Ok(self.0.borrow_mut().insert(optimum).clone())
    }
}

/// A region, with its owner's name and colour.
type Named<'a> = (&'static str, Role, &'a NoTradeRegion);

pub fn no_trade(request: &Request, progress: Progress) -> Result<Figure> {
    let (scenario, market) = (&request.scenario, &request.scenario.problem.market);
    if scenario.trading.is_none() {
        return Ok(Figure::default().note("This figure needs a trading cost."));
    }
    let (t, y, path) = (TIME.of(request)?, STATE.of(request)?, PATH.of(request)?);
    let y = if market.has_factor() { y } else { market.start };
    market.check_state("y", y)?;
    let problem = scenario.trading_problem()?;
    let optimum = request.last_region.covering(scenario, y, progress)?;
    let learned =
        request.runs.first().and_then(|run| Some((legend(run), run.no_trade_region(scenario)?)));
    let mut regions = vec![("optimal", Role::Optimum, &optimum.region)];
    regions.extend(learned.iter().map(|((name, role), region)| (*name, *role, region)));

    let greedy = optimum.frictionless.greedy();
    let frictionless = |date: usize, y: f64| {
        let holding = greedy.at(problem.horizon - problem.time_of(date), y);
        holding.map_or(f64::NAN, |holding| holding.mean())
    };
    let date = problem.date_at(t);
    let figure = match path {
        0 => Figure::of([region_chart(scenario, &problem, &regions, &frictionless, (date, y))]),
        _ => one_path(scenario, &problem, regions[regions.len() - 1], path)?,
    };
    let row = |name: &str, [low, high]: [f64; 2]| vec![name.into(), cell(low, 3), cell(high, 3)];
    let rows = regions.iter().map(|(name, _, region)| row(name, region.at(date, y)));
    let title = format!("The no-trade region at {}", point(market, problem.time_of(date), y));
    Ok(figure
        .table(&title, &["policy", "buys up to", "sells down to"], rows)
        .note(format!(
            "Between the two she does not trade. If trading were free she would hold {}.",
            cell(frictionless(date, y), 3)
        ))
        .warning_if(optimum.warning.clone()))
}

/// The regions against the factor on one date, or against time in a market without a factor.
fn region_chart(
    scenario: &Scenario,
    problem: &TradingProblem,
    regions: &[Named],
    frictionless: &dyn Fn(usize, f64) -> f64,
    (date, y): (usize, f64),
) -> Chart {
    let (market, t) = (&scenario.problem.market, problem.time_of(date));
    let (title, axis, marked, places): (_, _, _, Vec<(f64, usize, f64)>) = if market.has_factor() {
        let [low, high] = market.visited(problem.horizon, DEVIATIONS);
        let shown =
            if high - low > 0.1 * span(scenario.view()) { [low, high] } else { scenario.view() };
        let [low, high] = extent(shown.into_iter().chain([y]));
        let places = linspace(low, high, STATES).into_iter().map(|y| (y, date, y));
        (format!("The no-trade region at t = {}", significant(t, 3)), FACTOR, y, places.collect())
    } else {
        let places = (0..problem.dates).map(|date| (problem.time_of(date), date, y));
        ("The no-trade region".into(), TIME_AXIS, t, places.collect())
    };
    let x = Vec::from_iter(places.iter().map(|&(x, ..)| x));
    let mut series = Vec::new();
    for &(name, role, region) in regions {
        let edges = places.iter().map(|&(_, date, y)| region.at(date, y));
        series.extend(shaded(name, role, &x, edges.collect()));
    }
    let free = places.iter().map(|&(_, date, y)| frictionless(date, y));
    series.push(
        Series::line("without costs", Role::Reference, x, free.collect()).drawn(Mark::Dashed),
    );

    // Towards the horizon a region opens to the bounds, which would dwarf its usual width.
    let range = match market.has_factor() {
        true => around(series.iter().flat_map(|series| series.y.iter().copied())),
        false => around(
            regions
                .iter()
                .flat_map(|(.., region)| [0, date].map(|date| region.at(date, y)))
                .flatten(),
        ),
    };
    series.push(
        Series::line("", Role::Reference, vec![marked; 2], range.to_vec()).drawn(Mark::Faint),
    );
    Chart::new(title, Axis::linear(axis), Axis::linear(HOLDING).between(range), series)
}

/// The holding along the path of this `number`, which `entrofolio simulate` calls `number` − 1.
fn one_path(
    scenario: &Scenario,
    problem: &TradingProblem,
    (name, role, region): Named,
    number: usize,
) -> Result<Figure> {
    let path = simulate(scenario, scenario.training.seed).nth(number - 1);
    let path = path.unwrap_or_else(|| Err(Error::computation("There is no such path.")))?;
    let TradedPath { held, holdings, .. } = TradedPath::new(region, problem.terms, &path);
    let dates = 0..problem.dates;
    let edges = Vec::from_iter(dates.clone().map(|date| region.at(date, path.y[date])));
    // A first purchase from nothing would dwarf the rest.
    let range = around(held[1..].iter().chain(&holdings).chain(&edges[0]).copied());

    let before_and_after = dates
        .clone()
        .flat_map(|date| [held[date], holdings[date]].map(|holding| (path.t[date], holding)));
    let (t, holding) = before_and_after.chain([(problem.horizon, held[problem.dates])]).unzip();
    let trades = |label: &str, role, sign: f64| {
        let made = dates.clone().filter(|&date| sign * (holdings[date] - held[date]) > 0.0);
        let (t, holding) = made.map(|date| (path.t[date], holdings[date])).unzip();
        Series::line(label, role, t, holding).drawn(Mark::Points)
    };
    let (buys, sells) = (trades("buys", Role::Repaired, 1.0), trades("sells", Role::Printed, -1.0));
    let turnover: f64 = dates.clone().map(|date| (holdings[date] - held[date]).abs()).sum();
    let title = format!(
        "Path {number}: she trades on {} of {}",
        buys.x.len() + sells.x.len(),
        counted(problem.dates, "date")
    );
    let note = format!(
        "On this path, following {} region, her trades add up to {}% of wealth and cost {} bp.",
        if role == Role::Optimum {
            "the optimal".into()
        } else {
            format!("{}'s", in_a_sentence(name))
        },
        cell(100.0 * turnover, 3),
        cell(problem.terms.cost_bp * turnover, 3)
    );
    let [low, high] = shaded(name, role, &path.t[..problem.dates], edges);
    let series = [
        low.drawn(Mark::Faint),
        high.drawn(Mark::Faint),
        Series::line("holding", Role::Optimum, t, holding),
        buys,
        sells,
    ];
    let chart =
        Chart::new(title, Axis::linear(TIME_AXIS), Axis::linear(HOLDING).between(range), series);
    Ok(Figure::of([chart]).note(note))
}

/// A region's two edges, with the space between them shaded.
fn shaded(name: &str, role: Role, x: &[f64], edges: Vec<[f64; 2]>) -> [Series; 2] {
    let [low, high] = [0, 1].map(|side| {
        let edge = edges.iter().map(|edges| edges[side]).collect();
        Series::line(format!("{name} region"), role, x.to_vec(), edge)
    });
    [low.banded(edges), high]
}

/// An axis's range for these holdings.
fn around(holdings: impl Iterator<Item = f64>) -> [f64; 2] {
    let [low, high] = extent(holdings);
    let margin = LEAST_MARGIN.max(0.3 * (high - low));
    [(low - margin).max(-LEAST_MARGIN), (high + margin).min(1.0 + LEAST_MARGIN)]
}

fn span([low, high]: [f64; 2]) -> f64 {
    high - low
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::Subject;
    use crate::progress::unwatched;
    use crate::testing::assert_close;
    use serde_json::json;

    fn labelled<'a>(chart: &'a Chart, label: &str) -> Vec<&'a Series> {
        chart.series.iter().filter(|series| series.label == label).collect()
    }

    fn chart(request: &Request, options: serde_json::Value) -> Chart {
        no_trade(&Request { options, ..request.clone() }, &mut unwatched).unwrap().charts.remove(0)
    }

    #[test]
    fn the_region_is_the_reference_one_and_holds_the_frictionless_holding() {
        // The edges at the start are those of `steady` and `timing` in tests/fixtures/trading.json.
        for (preset, at, edges, merton) in [
            ("sixty-forty", 0, [0.5722, 0.663], 0.06 / (3.0 * 0.18 * 0.18)),
            ("moving-premium", STATES / 2, [0.3266, 0.6972], 0.05 / (3.0 * 0.18 * 0.18)),
        ] {
            let chart = chart(&Subject::from(Scenario::preset(preset).unwrap()).into(), json!({}));
            let (region, free) =
                (labelled(&chart, "optimal region"), labelled(&chart, "without costs")[0]);
            assert_close(free.x[at], 0.0, 1e-3);
            assert_close(free.y[at], merton, 1e-3);
            for (side, edge) in region.iter().zip(edges) {
                assert_close(side.y[at], edge, 0.003);
            }
            let mut inside = region[0].band.iter().zip(&free.y);
            assert!(inside.all(|([low, high], free)| (low - 1e-3..high + 1e-3).contains(free)));
        }
    }

    #[test]
    fn a_path_drifts_within_the_region_and_is_traded_back_to_its_edges() {
        let request = Subject::from(Scenario::preset("sixty-forty").unwrap()).into();
        let [first, second] = [1, 2].map(|draws| chart(&request, json!({"draws": draws})));
        let (region, holding) =
            (labelled(&first, "optimal region"), labelled(&first, "holding")[0]);
        assert_ne!(holding.y, labelled(&second, "holding")[0].y);
        let mut trades = [Vec::new(), Vec::new()];
        for ((pair, &[low, high]), &t) in holding.y.chunks(2).zip(&region[0].band).zip(&region[0].x)
        {
            assert_eq!(pair[1], pair[0].clamp(low, high));
            if pair[0] != pair[1] {
                trades[usize::from(pair[1] < pair[0])].push(t);
            }
        }
        assert!((1..60).contains(&trades.concat().len()));
        assert_eq!(trades, ["buys", "sells"].map(|label| labelled(&first, label)[0].x.clone()));
    }
}
