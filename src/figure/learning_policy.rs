//! The first screen's policy: where the learner starts, and then the portfolios that it tries.

use super::Request;
use super::compose::{legend, named};
use super::model::{Chart, Figure, Mark, Series};
use super::options::{DRAWS, STATE, TIME};
use super::policy::density;
use crate::error::Result;
use crate::experiment::{Learned, Run, Stream};
use crate::numerics::extent;
use crate::progress::Progress;
use rand::RngExt;

/// So many more draws land each time that the episodes grow by a factor e.
const DRAWS_A_FOLD: f64 = 18.0;
/// The starting policy may stretch the chart to this many times its height.
const MOST_STRETCH: f64 = 2.0;

pub fn learning_policy(request: &Request, progress: Progress) -> Result<Figure> {
    let mut figure = density(request, progress)?;
    let (chart, problem) = (&mut figure.charts[0], &request.scenario.problem);
    let point = (problem.investor.horizon - TIME.of(request)?, STATE.of(request)?);
    // A histogram of the reader's own draws takes the place of both.
    if DRAWS.of(request)? == 0 && problem.investor.temperature > 0.0 {
        let added = match request.runs.first() {
            Some(run) => draws(run, point),
            None => start(request, chart, point),
        };
        chart.series.extend(added);
    }
    Ok(figure)
}

/// The learner's policy before it has seen anything, for which `chart` makes space.
fn start(request: &Request, chart: &mut Chart, (tau, y): (f64, f64)) -> Option<Series> {
    let (training, known) = (&request.scenario.training, request.scenario.known());
    let learned = match training.learner.start_parametric(&training.hyperparameters, &known) {
        Some(agent) => agent.learned()?,
        None => Learned::untrained(),
    };
    let holding = learned.policy(&known).at(tau, y)?;
    let (law, role) = (holding.law()?, named(training.learner).1);
    let series = Series::graph("before training", role, &chart.series[0].x, &|x| law.density(x));
    let top = &mut chart.y.range.as_mut()?[1];
    *top = top.max((1.05 * extent(series.y.iter().copied())[1]).min(MOST_STRETCH * *top));
    Some(series.drawn(Mark::Dashed))
}

/// Draws from the run's policy, scattered evenly under its curve. Each is a quantile at a share
/// that the seed fixes, so those that have landed move with the curve.
fn draws(run: &Run, (tau, y): (f64, f64)) -> Option<Series> {
    let holding = run.policy().at(tau, y)?;
    let law = holding.law()?;
    let mut random = Stream::Sampling.of(run.scenario.training.seed).generator();
    let mut series = Series::line("draws", legend(run).1, Vec::new(), Vec::new());
    for _ in 0..(DRAWS_A_FOLD * (run.episodes as f64).ln_1p()) as usize {
        let fraction = law.quantile(random.random());
        series.x.push(fraction);
        series.y.push(law.density(fraction) * random.random::<f64>());
    }
    Some(series.drawn(Mark::Specks))
}
