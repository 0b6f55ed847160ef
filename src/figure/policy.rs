//! The policy's density at one point.

use super::Request;
use super::compose::legend;
use super::compose::{HOLDING, cell};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use super::options::{DRAWS, STATE, TIME};
use crate::error::Result;
use crate::experiment::Subject;
use crate::experiment::sample::{band_at, holding_at, sample_without_costs};
use crate::market::Market;
use crate::numerics::truncated_normal::TruncatedNormal;
use crate::numerics::{extent, linspace};
use crate::policy::Holding;
use crate::progress::Progress;
use statrs::statistics::Statistics;
use text::significant;

const BINS: usize = 25;
/// How far the chart reaches past a bound, as a share of the range that it shows.
const BEYOND: f64 = 0.15;

pub fn density(request: &Request, _: Progress) -> Result<Figure> {
    let problem = &request.scenario.problem;
    let (t, y, count) = (TIME.of(request)?, STATE.of(request)?, DRAWS.of(request)?);
    let (optimal, warning) =
        holding_at(&request.scenario.clone().into(), t, y).map_err(|error| error.about("y"))?;
    let mut holdings = vec![("optimal", Role::Optimum, optimal)];
    // A run from before a change of market may not reach this time or state.
    for run in &request.runs {
        let holding = holding_at(&Subject::from(run.clone()), t, y);
        holdings.extend(holding.map(|(holding, _)| (legend(run).0, legend(run).1, holding)));
    }
    let bounds = problem.bounds();
    let range = shown_range(holdings.iter().map(|(.., holding)| holding), bounds);
    let mut series: Vec<_> =
        holdings.iter().map(|&(label, role, holding)| curve(label, role, holding, range)).collect();
    let fractions: Vec<_> = series.iter().flat_map(|series| series.x.iter().copied()).collect();
    let row = |label: &str, mean: f64, variance: f64, below: &dyn Fn(f64) -> f64| {
        let [_, distance] =
            extent(fractions.iter().map(|&x| (below(x) - optimal.probability_below(x)).abs()));
        vec![label.into(), cell(mean, 4), cell(variance.sqrt(), 4), cell(distance, 2)]
    };
    let mut rows: Vec<_> = holdings
        .iter()
        .map(|(label, _, holding)| {
            row(label, holding.mean(), holding.variance(), &|x| holding.probability_below(x))
        })
        .collect();
    if count > 0 {
        let subject = request.subject();
        let samples =
            sample_without_costs(&subject, &[[t, y]], count, subject.scenario.training.seed)
                .map_err(|error| error.about("y"))?;
        let (draws, label) = (&samples[0].draws, text::counted(count, "draw"));
        let deviation = if count > 1 { draws.std_dev() } else { 0.0 };
        let below = |x: f64| draws.iter().filter(|&&draw| draw <= x).count() as f64 / count as f64;
        rows.push(row(&label, draws.mean(), deviation.powi(2), &below));
        let role = request.runs.first().map_or(Role::Reference, |run| legend(run).1);
        series.push(histogram(label, role, draws, range));
    } else {
        series[0].band = series[0].y.iter().map(|&density| [0.0, density]).collect();
    }
    let density = density_axis(&series);
    let view = past_bounds(range, bounds);
    series.extend(optimal.law().filter(|_| view != range).map(|law| cut_off(law, range, view)));
    let bands = || request.runs.iter().filter_map(|run| Some((legend(run).1, band_at(run, t, y)?)));
    series.extend(bands().map(|(role, band)| strip(role, band, density.range.unwrap_or_default())));
    let sureness = bands().next().map(|(_, band)| {
        let [low, high] = band.map(|end| cell(end, 4));
        format!(
            "From its own data, the learner is 90% sure of an optimal mean from {low} to {high}."
        )
    });
    let title = format!("The policy at {}", point(&problem.market, t, y));
    let chart = Chart::new(title, Axis::linear(HOLDING).between(view), density, series);
    let fixed = optimal
        .law()
        .is_none()
        .then_some("The optimal holding is not random here: the upright line marks it.");
    Ok(Figure::of([chart])
        .table(
            "Moments of the holding",
            &["policy", "mean", "standard deviation", "Kolmogorov distance from optimal"],
            rows,
        )
        .note_if(fixed)
        .note_if(sureness)
        .warning_if(warning))
}

/// A holding's density, or an upright line if it is not random.
fn curve(label: &str, role: Role, holding: Holding, range: [f64; 2]) -> Series {
    match holding {
        Holding::Random(law) => {
            Series::graph(label, role, &resolving(&law, range), &|fraction| law.density(fraction))
        }
        Holding::Fixed(fraction) => Series::line(label, role, vec![fraction; 2], vec![0.0, 1.0]),
    }
}

/// `range`, widened at each end that is a bound.
fn past_bounds([low, high]: [f64; 2], bounds: [f64; 2]) -> [f64; 2] {
    let padding = BEYOND * (high - low);
    [
        if low == bounds[0] { low - padding } else { low },
        if high == bounds[1] { high + padding } else { high },
    ]
}

/// An upright strip over the fractions in `band`.
fn strip(role: Role, band: [f64; 2], height: [f64; 2]) -> Series {
    Series::line("90% band for the mean", role, band.to_vec(), vec![height[0]; 2])
        .banded(vec![height; 2])
}

/// Points across the range, or only where `law` lies if they would otherwise miss its peak.
fn resolving(law: &TruncatedNormal, [low, high]: [f64; 2]) -> Vec<f64> {
    let [from, to] = [1e-6, 1.0 - 1e-6].map(|share| law.quantile(share).clamp(low, high));
    let (from, to) = if to - from > 0.5 * (high - low) { (low, high) } else { (from, to) };
    linspace(from, to, 241)
}

fn density_axis(series: &[Series]) -> Axis {
    let [_, tallest] = extent(series.iter().flat_map(|series| series.y.iter().copied()));
    // A learner pressed against a bound can be so tall that the optimum, which is first, would vanish.
    let tallest = tallest.min(4.0 * extent(series[0].y.iter().copied())[1]);
    Axis::linear("density").between([0.0, 1.15 * tallest])
}

/// How the bell would go on outside `range`, as far as `view`.
fn cut_off(law: &TruncatedNormal, range: [f64; 2], view: [f64; 2]) -> Series {
    // Its logarithm is a parabola, which three points fix.
    let [a, b, c] = [0.1, 0.5, 0.9].map(|probability| law.quantile(probability));
    let chord = |from: f64, to: f64| (law.density(to) / law.density(from)).ln() / (to - from);
    let bend = (chord(b, c) - chord(a, b)) / (c - a);
    let bell = |x: f64| law.density(a) * ((x - a) * (chord(a, b) + bend * (x - b))).exp();
    let sides = [[view[0], range[0]], [range[1], view[1]]].map(|[from, to]| {
        linspace(from, to, 25).into_iter().filter(|_| from < to).collect::<Vec<_>>()
    });
    let fractions = sides.join(&f64::NAN);
    Series::graph("cut off", Role::Reference, &fractions, &bell).drawn(Mark::Dashed)
}

/// A time and a state for a title, without the state if the market has no factor.
pub(super) fn point(market: &Market, t: f64, y: f64) -> String {
    let [t, y] = [t, y].map(|value| significant(value, 3));
    if market.has_factor() { format!("t = {t}, y = {y}") } else { format!("t = {t}") }
}

/// The bounds, unless the holdings fill too little of them to be seen.
fn shown_range<'a>(
    holdings: impl Iterator<Item = &'a Holding>,
    [lower, upper]: [f64; 2],
) -> [f64; 2] {
    let ends = |holding: &Holding| match holding {
        Holding::Random(law) => [law.quantile(2e-4), law.quantile(1.0 - 2e-4)],
        Holding::Fixed(fraction) => [fraction - 0.5, fraction + 0.5],
    };
    let [low, high] = extent(holdings.flat_map(ends));
    let padding = (high - low).max(1e-9);
    [
        if low - padding <= lower { lower } else { low - 0.1 * padding },
        if high + padding >= upper { upper } else { high + 0.1 * padding },
    ]
}

fn histogram(label: String, role: Role, draws: &[f64], [low, high]: [f64; 2]) -> Series {
    let width = (high - low) / BINS as f64;
    let mut heights = vec![0.0; BINS];
    for draw in draws.iter().filter(|draw| (low..=high).contains(draw)) {
        heights[(((draw - low) / width) as usize).min(BINS - 1)] +=
            1.0 / (width * draws.len() as f64);
    }
    Series::line(label, role, linspace(low + 0.5 * width, high - 0.5 * width, BINS), heights)
        .drawn(Mark::Bars)
}
