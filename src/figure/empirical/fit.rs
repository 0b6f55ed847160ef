//! How well a market fits: its volatility against the factor and over time, and its residuals.

use super::{YEAR, mean, stride, thinned};
use crate::empirical::fit::Fit;
use crate::empirical::fit::residuals::{Residuals, autocorrelations};
use crate::figure::compose::{FACTOR, cell};
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::numerics::{extent, linspace};
use std::f64::consts::SQRT_2;

const VOLATILITY: &str = "volatility (% a year)";
/// The factor's range is cut into at most this many groups, each of at least so many steps.
const MOST_GROUPS: usize = 20;
const SMALLEST_GROUP: usize = 12;
const MOST_LAGS: usize = 60;
/// Ranks on each side of the chart of tails.
const TAIL_POINTS: usize = 40;

/// The charts, the estimates and the fit's own notes.
pub fn fit_figure(fit: &Fit) -> Figure {
    let residuals = &fit.residuals;
    let charts = [
        against_factor(residuals),
        Some(over_time(residuals)),
        Some(tails(residuals)),
        Some(clustering(residuals)),
    ];
    let rows = fit.estimates.iter().map(|estimate| {
        let (value, error) = (cell(estimate.value, 4), cell(estimate.standard_error, 2));
        let [low, high] = estimate.interval.map(|end| cell(end, 4));
        vec![
            estimate.name.into(),
            value,
            error,
            format!("{low} to {high}"),
            meaning(estimate.name, fit).into(),
        ]
    });
    let columns = ["name", "estimate", "standard error", "95% interval", "meaning"];
    let figure =
        Figure::of(charts.into_iter().flatten()).table("The fitted market", &columns, rows);
    fit.notes[fit.inherited_notes..].iter().fold(figure, Figure::note)
}

fn meaning(name: &str, fit: &Fit) -> &'static str {
    let has_beta = fit.estimates.iter().any(|estimate| estimate.name == "beta");
    match name {
        "kappa" | "c" => "how fast y reverts, a year",
        "theta" | "y0" => "the long-run mean of y",
        "xi" | "k1" => "the size of y's shocks",
        "sigma" if has_beta => "volatility at y = theta",
        "sigma" => "volatility",
        "beta" => "the slope of log volatility in y",
        "sharpe" => "the Sharpe ratio at y = theta",
        "sharpe_slope" => "its slope in y",
        "rho" => "correlation of the stock and y",
        "lambda" => "the premium for each unit of variance",
        "k2" => "the Sharpe ratio is k2·√(y + δ*)",
        "delta_star" => "y stays above −δ*",
        "sigma_star" => "the least volatility",
        "mu" => "the mean return, a year",
        _ => "",
    }
}

/// The model's and the returns' own yearly variance at each step.
fn variances(residuals: &Residuals) -> [Vec<f64>; 2] {
    let modelled: Vec<_> =
        residuals.volatilities.iter().map(|volatility| volatility.powi(2)).collect();
    let realised = modelled
        .iter()
        .zip(&residuals.shocks)
        .map(|(variance, shock)| variance * shock * shock)
        .collect();
    [modelled, realised]
}

fn per_cent(variance: f64) -> f64 {
    100.0 * variance.max(0.0).sqrt()
}

/// `None` for a market without a factor.
fn against_factor(residuals: &Residuals) -> Option<Chart> {
    let ([low, high], count) = (extent(residuals.states.iter().copied()), residuals.states.len());
    let mut order: Vec<_> = (0..count).collect();
    text::sort_by(&mut order, |&a, &b| residuals.states[a].total_cmp(&residuals.states[b]));
    let groups = (count / SMALLEST_GROUP).clamp(1, MOST_GROUPS);
    let grouped = |values: &[f64]| -> Vec<Vec<f64>> {
        let members = |group: usize| &order[group * count / groups..(group + 1) * count / groups];
        (0..groups).map(|group| members(group).iter().map(|&step| values[step]).collect()).collect()
    };
    let states: Vec<_> = grouped(&residuals.states).iter().map(|group| mean(group)).collect();
    let [modelled, realised] = variances(residuals).map(|variances| grouped(&variances));
    let levels = |groups: &[Vec<f64>]| groups.iter().map(|group| per_cent(mean(group))).collect();
    let band = realised.iter().map(|group| {
        let centre = mean(group);
        let error = group.iter().map(|value| (value - centre).powi(2)).sum::<f64>().sqrt()
            / group.len() as f64;
        [centre - 2.0 * error, centre + 2.0 * error].map(per_cent)
    });
    let series = [
        Series::line("model", Role::Optimum, states.clone(), levels(&modelled)),
        Series::line("next returns, ± 2 errors", Role::First, states, levels(&realised))
            .drawn(Mark::Points)
            .banded(band.collect()),
    ];
    (low < high).then(|| {
        Chart::new(
            "Volatility against the factor",
            Axis::linear(FACTOR),
            Axis::linear(VOLATILITY),
            series,
        )
    })
}

fn over_time(residuals: &Residuals) -> Chart {
    let stride = stride(residuals.dates.len()).max(SMALLEST_GROUP);
    let years: Vec<_> = residuals.dates.iter().map(|date| date.year()).collect();
    let [modelled, realised] = variances(residuals)
        .map(|variances| thinned(&variances, stride, |run| per_cent(mean(run))));
    let years = thinned(&years, stride, mean);
    let series = [
        Series::line("returns", Role::First, years.clone(), realised),
        Series::line("model", Role::Optimum, years, modelled),
    ];
    Chart::new(
        format!("Volatility over each {stride} steps"),
        Axis::linear(YEAR),
        Axis::linear(VOLATILITY),
        series,
    )
}

fn tails(residuals: &Residuals) -> Chart {
    let mut sorted = residuals.shocks.clone();
    text::sort_by(&mut sorted, f64::total_cmp);
    let count = sorted.len();
    let logs = linspace(0.0, (0.5 * count as f64).ln(), TAIL_POINTS);
    let mut ranks: Vec<_> = logs.iter().map(|log| log.exp().round() as usize).collect();
    ranks.dedup();
    let side = |label, role, size: &dyn Fn(usize) -> f64| {
        let points = ranks.iter().map(|&rank| (size(rank), rank as f64 / count as f64));
        let (sizes, shares) = points.filter(|(size, _)| *size >= 0.0).unzip();
        Series::line(label, role, sizes, shares).drawn(Mark::Points)
    };
    let beyond = |size: f64| 0.5 * libm::erfc(size / SQRT_2);
    // The normal's curve ends a little below the rarest share that the data can show.
    let sizes: Vec<_> = linspace(0.0, 6.0, 121)
        .into_iter()
        .filter(|&size| beyond(size) * count as f64 > 0.5)
        .collect();
    let series = [
        Series::graph("model (normal)", Role::Optimum, &sizes, &beyond),
        side("falls", Role::First, &|rank| -sorted[rank - 1]),
        side("rises", Role::Second, &|rank| sorted[count - rank]),
    ];
    Chart::new(
        "Tails of the residuals",
        Axis::linear("size (the model's deviations)"),
        Axis::log("share of steps beyond it"),
        series,
    )
}

fn clustering(residuals: &Residuals) -> Chart {
    let count = (residuals.shocks.len() / 4).clamp(1, MOST_LAGS);
    let lags = linspace(1.0, count as f64, count);
    let [_, realised] = variances(residuals);
    let moves: Vec<_> = realised.into_iter().map(f64::sqrt).collect();
    let chance = 2.0 * residuals.chance();
    let series = [
        Series::graph("chance", Role::Reference, &lags, &|_| 0.0)
            .drawn(Mark::Dashed)
            .banded(vec![[-chance, chance]; count]),
        Series::line("returns", Role::First, lags.clone(), autocorrelations(&moves, count)),
        Series::line("residuals", Role::Optimum, lags, autocorrelations(&residuals.sizes(), count)),
    ];
    Chart::new(
        "Clustering of large moves",
        Axis::linear("steps apart"),
        Axis::linear("correlation of sizes"),
        series,
    )
}
