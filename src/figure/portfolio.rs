//! The policy for several assets at one point: what it holds of each, and draws from it.

use super::Request;
use super::compose::{cell, legend};
use super::holdings::{INDEPENDENT_DRAWS, SHARE, cash};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use super::options::{Count, DRAWS, STATE, TIME};
use super::policy::point;
use crate::error::{Error, Result};
use crate::experiment::sample::{bands_at, portfolio_at};
use crate::experiment::{Stream, Subject};
use crate::policy::Holding;
use crate::progress::Progress;
use crate::solve::{Equation, Problem, Settings, Solved};
use rand::RngExt;
use statrs::statistics::Statistics;
use std::cell::RefCell;
use std::rc::Rc;

const PORTFOLIOS: Count = Count { range: [0, 100_000], ..DRAWS };
/// The chart shows this many of the holdings drawn, and the table counts them all.
const MOST_DOTS: usize = 3000;
/// Dots are scattered across this share of the space between two assets.
const SCATTER: f64 = 0.6;

/// The last optimum, and the state that it was solved for. A run redraws this figure many times a
/// second, and thirty assets take seconds to solve. Its clones share it.
#[derive(Clone, Debug, Default)]
pub struct LastOptimum(Rc<RefCell<Option<(f64, Solved)>>>);

impl LastOptimum {
    fn covering(&self, problem: &Problem, y: f64, progress: Progress) -> Result<Solved> {
        let mut last = self.0.borrow_mut();
        let known = last.take().filter(|(at, solved)| *at == y && solved.grid.problem == *problem);
        let settings = Settings { cover: Some([y, y]), ..Settings::default() };
        let solved = match known {
            Some((_, solved)) => solved,
            None => problem.solve_watched(Equation::Hjb, settings, progress)?,
        };
        Ok(last.insert((y, solved)).1.clone())
    }
}

pub fn portfolio(request: &Request, progress: Progress) -> Result<Figure> {
    let (scenario, problem) = (&request.scenario, &request.scenario.problem);
    let (t, y, count) = (TIME.of(request)?, STATE.of(request)?, PORTFOLIOS.of(request)?);
    let [floor, ceiling] = problem.market.dynamics().support();
    let y = if floor == ceiling { floor } else { y };
    problem.market.check_state("y", y)?;

    let optimum = request.last_optimum.covering(problem, y, progress)?;
    let mut optimal = Vec::new();
    let found = optimum.greedy_portfolio().portfolio(problem.investor.horizon - t, y, &mut optimal);
    found.ok_or_else(|| {
        Error::input("y", "the policy has no density here. Use another y, or set both bounds.")
    })?;
    // A run from before a change of market may hold other assets, or not reach this time or state.
    let run = request.runs.first().filter(|run| run.scenario.assets() == scenario.assets());
    let learned =
        run.and_then(|run| Some((run, portfolio_at(&Subject::from(run.clone()), t, y).ok()?.0)));

    let names = [scenario.asset_names(), vec!["cash".into()]].concat();
    let places = Vec::from_iter((1..=names.len()).map(|place| place as f64));
    let mut table = Columns::new(&names);
    let mut series = vec![
        Series::line("optimal", Role::Optimum, places.clone(), table.add("optimal", &optimal))
            .drawn(Mark::Bars),
    ];
    if let Some((run, held)) = &learned {
        let (name, role) = legend(run);
        let means = table.add("learned", held);
        // Cash has no band of its own.
        let bands = bands_at(run, t, y).map(|bands| [bands, vec![[f64::NAN; 2]]].concat());
        let label = if bands.is_some() { format!("{name}, 90% band") } else { name.into() };
        series.push(
            Series::line(label, role, places, means)
                .drawn(Mark::Points)
                .banded(bands.unwrap_or_default()),
        );
    }
    if count > 0 {
        let (role, held) = learned
            .as_ref()
            .map_or((Role::Reference, &optimal), |(run, held)| (legend(run).1, held));
        let seed = scenario.training.seed;
        let draws = draws(held, count, seed);
        table.add_draws(&draws);
        let alike = if problem.investor.temperature > 0.0 { "" } else { ", all alike at m = 0" };
        series.push(dots(text::counted(count, "draw") + alike, role, &draws, seed));
    }

    let title = format!("The policy at {}", point(&problem.market, t, y));
    let chart =
        Chart::new(title, Axis { names, ..Axis::linear("asset") }, Axis::linear(SHARE), series);
    let columns = Vec::from_iter(table.heads.iter().map(String::as_str));
    Ok(Figure::of([chart])
        .table(
            "Mean holdings, ± their standard deviations where they are random",
            &columns,
            table.rows,
        )
        .note(if problem.investor.temperature > 0.0 {
            INDEPENDENT_DRAWS
        } else {
            "At m = 0 the holdings are not random. Raise the temperature to see draws spread."
        })
        .warning_if(optimum.warning))
}

/// A row for each asset and for cash, and a column for each policy.
struct Columns {
    heads: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Columns {
    fn new(names: &[String]) -> Self {
        Self {
            heads: vec!["asset".into()],
            rows: names.iter().map(|name| vec![name.clone()]).collect(),
        }
    }

    /// Returns the means, with that of cash last.
    fn add(&mut self, head: &str, held: &[Holding]) -> Vec<f64> {
        let mut means = Vec::from_iter(held.iter().map(Holding::mean));
        let mut variances = Vec::from_iter(held.iter().map(Holding::variance));
        means.push(cash(&means));
        variances.push(variances.iter().sum());
        self.push(head, means.iter().copied().zip(variances).collect());
        means
    }

    fn add_draws(&mut self, draws: &[Vec<f64>]) {
        let moments = |at: usize| {
            let own = || draws.iter().map(move |draw| draw[at]);
            (own().mean(), own().variance())
        };
        self.push("drawn", (0..self.rows.len()).map(moments).collect());
    }

    fn push(&mut self, head: &str, moments: Vec<(f64, f64)>) {
        self.heads.push(head.into());
        for (row, (mean, variance)) in self.rows.iter_mut().zip(moments) {
            // Equal draws have a variance of rounding errors.
            let spread = if variance > 1e-20 {
                format!(" ± {}", cell(variance.sqrt(), 2))
            } else {
                String::new()
            };
            row.push(format!("{mean:.3}{spread}"));
        }
    }
}

/// The portfolios that `sample` draws with this seed, each with its cash.
fn draws(held: &[Holding], count: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut random = Stream::Sampling.of(seed).child(0).generator();
    let draw = |_| {
        let mut drawn = Vec::from_iter(held.iter().map(|holding| holding.sample(&mut random)));
        drawn.push(cash(&drawn));
        drawn
    };
    (0..count).map(draw).collect()
}

fn dots(label: String, role: Role, draws: &[Vec<f64>], seed: u64) -> Series {
    let mut random = Stream::Sampling.of(seed).generator();
    let dot = |(at, &share): (usize, &f64)| {
        (at as f64 + 1.0 + SCATTER * (random.random::<f64>() - 0.5), share)
    };
    let shown = draws.iter().take(MOST_DOTS / draws[0].len());
    let (x, y) = shown.flat_map(|draw| draw.iter().enumerate()).map(dot).unzip();
    Series::line(label, role, x, y).drawn(Mark::Specks)
}
