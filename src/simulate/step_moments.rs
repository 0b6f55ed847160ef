//! The moments of one step of any market, from the factor's backward equation. They hold at an end
//! of the domain too, where no expansion in the step's length does.

use crate::market::{Coefficients, Market};
use crate::numerics::interpolate::Window;
use crate::numerics::parabolic::{
    Boundary, Domain, Scheme, Site, SourceTerm, Surface, Transport, graded_times,
};

const NODES: usize = 192;
const TIMES: usize = 6;

/// Expectations over one step, from one state. "With change" is a covariance with the factor's change.
pub struct StepMoments {
    /// The mean change of the factor.
    pub change: f64,
    /// The variance of that change.
    pub change_variance: f64,
    /// The mean of ∫(μ − r) dt.
    pub excess: f64,
    pub excess_with_change: f64,
    /// The mean of ∫σ² dt.
    pub variance: f64,
    pub variance_with_change: f64,
    /// The covariance of ∫σ dU with the factor's change.
    pub noise_with_change: f64,
}

/// Returns the moments of a step of `length` years, as a function of the state within `range`. `None` if
/// they are not finite.
pub fn step_moments(
    market: &Market,
    range: [f64; 2],
    length: f64,
) -> Option<impl Fn(f64) -> StepMoments> {
    let (scheme, at) = discretise(market, range, length);
    let integral = |of: &dyn Fn(Coefficients, Site) -> f64| {
        scheme.integrate(&mut |site, slope| {
            let derivative = at[site.node].drift;
            SourceTerm {
                value: derivative * slope + of(at[site.node], site),
                derivative,
                second_derivative: 0.0,
            }
        })
    };
    // The differences of y itself are 1 and 0, except at a reflecting boundary, where they give its push.
    let of_state = |site: Site| scheme.differences(&scheme.nodes, site.node);
    let slope = |surface: &Surface, site: Site| surface.stage_slopes[site.stage][site.node];

    let change = integral(&|at, site| at.drift * of_state(site).0 + of_state(site).1)?;
    // How much a shock now moves the state at the step's end.
    let impact = |at: Coefficients, site| at.diffusion * (of_state(site).0 + slope(&change, site));
    let with_change = |other: &Surface| {
        integral(&|at, site| impact(at, site) * at.diffusion * slope(other, site))
    };
    let excess = integral(&|at, _| at.excess)?;
    let variance = integral(&|at, _| at.volatility.powi(2))?;
    let tables = [
        &change,
        &integral(&|at, site| impact(at, site).powi(2))?,
        &excess,
        &with_change(&excess)?,
        &variance,
        &with_change(&variance)?,
        &integral(&|at, site| impact(at, site) * at.volatility)?,
    ]
    .map(|surface| surface.values[TIMES].clone());

    let nodes = scheme.nodes.clone();
    Some(move |y: f64| {
        let near = Window::<4>::new(&nodes, y);
        let read = |table: usize| near.apply(|node| tables[table][node]);
        StepMoments {
            change: read(0),
            change_variance: read(1),
            excess: read(2),
            excess_with_change: read(3),
            variance: read(4),
            variance_with_change: read(5),
            noise_with_change: read(6),
        }
    })
}

/// A finite-difference scheme for one step on the interval `ends`, and the market's coefficients at its
/// nodes.
fn discretise(market: &Market, ends: [f64; 2], length: f64) -> (Scheme, Vec<Coefficients>) {
    let (support, own) = (market.dynamics().support(), market.edges());
    let edges = [0, 1]
        .map(|side| if ends[side] == support[side] { own[side] } else { Boundary::Artificial });
    let [low, high] = market.visited(length, 4.0);
    let width = (high - low).max(1e-3 * (ends[1] - ends[0]));
    let nodes = Domain { ends, edges, centre: market.start, width }.nodes(NODES);
    let at: Vec<_> = nodes.iter().map(|&y| market.at(y)).collect();
    let transport = |at: &Coefficients| Transport {
        diffusivity: 0.5 * at.diffusion.powi(2),
        drift: at.drift,
        speed: at.drift.abs(),
    };
    let transport: Vec<_> = at.iter().map(transport).collect();
    (Scheme::new(nodes, edges, &transport, graded_times(length, length.recip(), TIMES)), at)
}
