//! What `general` makes of so many years of data, and how sure it is.

use super::Request;
use super::compose::{FACTOR, NO_FACTOR, cell};
use super::model::{Axis, Chart, Figure, Role, Series};
use super::options::Number;
use super::split::{axis_around, learned_mean};
use super::years::span;
use crate::error::{Error, Result};
use crate::experiment::Learned;
use crate::experiment::sample_efficiency::contender;
use crate::experiment::training_loop::TrainingLoop;
use crate::numerics::linspace;
use crate::policy::Policy;
use crate::progress::Progress;

pub const YEARS: Number = Number { name: "years", default: |_| 100.0, range: |_| [0.0, 1e5] };
/// More steps than this would not follow a slider.
const MOST_STEPS: f64 = 1e8;
/// The chart shows the states within this many deviations of the paths.
const DEVIATIONS: f64 = 3.0;

pub fn confidence(request: &Request, _: Progress) -> Result<Figure> {
    let scenario = contender(&request.scenario, "general")?;
    let (market, investor) = (&scenario.problem.market, &scenario.problem.investor);
    let years = YEARS.of(request)?;
    let most_paths = MOST_STEPS / scenario.training.steps as f64;
    let paths = (years / investor.horizon).min(most_paths).round().max(1.0);
    let mut training_loop = TrainingLoop::new(&scenario)?;
    let learned = training_loop
        .run_to(paths as u64)
        .ok()
        .and_then(|()| training_loop.ask(|agent| agent.learned_with_band()));
    let Some(Learned::Tabulated { basis }) = learned else {
        return Err(Error::computation(
            "The simulated returns are not finite. Try a calmer market.",
        ));
    };

    let optimal = request.optimum_in_view()?.greedy();
    let truth = |y: f64| optimal.at(investor.horizon, y).map_or(f64::NAN, |holding| holding.mean());
    let [low, high] = market.visited(investor.horizon, DEVIATIONS);
    let [floor, ceiling] = market.dynamics().support();
    let [low, high] = if low < high { [low, high] } else { scenario.view() };
    let states = linspace(low, high, 81);
    let series = [
        Series::graph("optimal", Role::Optimum, &states, &truth),
        learned_mean(&basis, &scenario.problem, investor.horizon, &states),
    ];
    let band = basis
        .band_at(investor, scenario.problem.bounds(), investor.horizon, market.start)
        .unwrap_or([f64::NAN; 2]);
    let title =
        format!("The mean holding at t = 0, learned from {}", span(paths * investor.horizon, 6));
    let note = format!(
        "At the starting y, the learner puts the optimal mean holding between {} and {}. It is {}.",
        cell(band[0], 3),
        cell(band[1], 3),
        cell(truth(market.start), 3)
    );
    let chart = Chart::new(
        title,
        Axis::linear(FACTOR),
        axis_around(&series, scenario.problem.bounds()),
        series,
    );
    Ok(Figure::of([chart]).note(note).note_if((floor == ceiling).then_some(NO_FACTOR)))
}
