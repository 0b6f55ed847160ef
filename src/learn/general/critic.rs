//! From the moments of the transitions to the value and the policy.

use super::cells::{Cells, Group};
use super::spline::Splines;
use crate::numerics::extent;
use crate::numerics::parabolic::{Domain, Edge, Scheme, graded_times};
use crate::policy::{Basis, Investor, Local};

const STATES: usize = 48;
const TIMES: usize = 16;

pub fn fit(cells: &Cells, investor: &Investor, rate: f64, step_length: f64) -> Basis {
    let groups = cells.groups();
    let total: f64 = groups.iter().map(|group| group.count).sum();
    let mean = |of: &dyn Fn(&Group) -> f64| {
        groups.iter().map(|group| group.count * of(group)).sum::<f64>() / total
    };
    let centre = mean(&|group| group.state);
    let spread = mean(&|group| (group.state - centre).powi(2)).sqrt();
    let (ends, width) =
        if spread > 1e-6 * centre.abs() { (cells.seen, 2.0 * spread) } else { ([centre; 2], 1.0) };
    let states = Domain { ends, edges: [Edge::Far; 2], centre, width }.nodes(STATES);

    let splines = Splines::new(
        &groups.iter().map(|group| group.state).collect::<Vec<_>>(),
        &states,
        centre,
        width,
    );
    let (locals, size) = estimate(&groups, &splines, &states, rate, step_length);
    let relaxation =
        ((locals[0].drift - locals[locals.len() - 1].drift) / (ends[1] - ends[0])).max(0.0);
    let times = graded_times(investor.horizon, relaxation, TIMES);

    // Averaged over the actions, the residual at a state has mean (H + ½δ²w_yy − w_τ)·Δt.
    let tilt = |local: &Local| local.best_source(investor, 0.0).velocity - local.drift;
    let transport: Vec<_> = locals.iter().map(|local| local.transport(tilt(local))).collect();
    let scheme = Scheme::new(states.clone(), [Edge::Far; 2], &transport, times.clone());
    let value = scheme.integrate(&mut |site, slope| locals[site.node].best_source(investor, slope));
    // Estimates too rough to have a finite value leave the policy myopic until more data come.
    let slope = |time, state| value.as_ref().map_or(0.0, |value| value.slope_on_grid(time, state));
    let hedging_at = |time| {
        let hedge = |(state, local): (usize, &Local)| {
            investor.power() * local.covariance * slope(time, state)
        };
        locals.iter().enumerate().map(hedge).collect()
    };
    Basis {
        hedging: (0..=TIMES).map(hedging_at).collect(),
        w: value.map_or(vec![vec![0.0; states.len()]; TIMES + 1], |value| value.values),
        excess: locals.iter().map(|local| local.excess).collect(),
        variance: locals.iter().map(|local| local.variance).collect(),
        states,
        times,
        size,
    }
}

/// The yearly drifts and covariances at `states`, and the size of the excess return's basis.
fn estimate(
    groups: &[Group],
    splines: &Splines,
    states: &[f64],
    rate: f64,
    length: f64,
) -> (Vec<Local>, usize) {
    // Each closure gives a group's estimate and the variance of one transition's share in it.
    let fit = |of: &dyn Fn(&Group) -> (f64, f64)| {
        splines.fit(groups.iter().map(|group| {
            let (value, variance) = of(group);
            (value / length, variance / (group.count * length * length))
        }))
    };
    // The mean of a log return is μ − r − ½σ².
    let excess =
        fit(&|group| (group.mean_return + 0.5 * group.return_variance, group.return_variance));
    let variance =
        fit(&|group| (group.return_variance, 2.0 * group.return_variance.powi(2))).values;
    let drift = fit(&|group| (group.mean_move, group.move_variance)).values;
    let factor_variance =
        fit(&|group| (group.move_variance, 2.0 * group.move_variance.powi(2))).values;
    let covariance = fit(&|group| {
        (group.covariance, group.move_variance * group.return_variance + group.covariance.powi(2))
    })
    .values;

    let [least_variance, _] = extent(groups.iter().map(|group| group.return_variance / length));
    let local = |state: usize| {
        let (below, above) = (state.saturating_sub(1), (state + 1).min(states.len() - 1));
        let reversion =
            (drift[below] - drift[above]) / (states[above] - states[below]).max(f64::MIN_POSITIVE);
        // Mean reversion has already undone this much of a shock by the end of its step.
        let faded = (0.5 * (reversion * length).clamp(0.0, 1.0)).exp();
        let variance = variance[state].max(0.05 * least_variance);
        let factor_variance = factor_variance[state].max(0.0) * faded * faded;
        let most = (variance * factor_variance).sqrt();
        let covariance = (covariance[state] * faded).max(-most).min(most);
        Local {
            rate,
            excess: excess.values[state],
            variance,
            covariance,
            drift: drift[state],
            factor_variance,
        }
    };
    ((0..states.len()).map(local).collect(), excess.size)
}
