//! A 90% confidence band for s, the premium plus the hedging term, from the learner's own data. The
//! optimal holding is s/(ησ²).
//!
//! The policy leans on its prior, as it should. A band that did so would be too sure of itself in
//! an unusual market, so it starts from an estimate whose level and slope are hardly shrunk. Its
//! width adds up the errors of the Sharpe ratio, of the variance and, by the delta method, of the
//! hedge.

use super::critic::{Critic, Tabulation};
use super::prior::{FREE, Prior, Size};
use crate::numerics::matrix::Matrix;
use crate::numerics::parabolic::Surface;
use crate::numerics::regression::dot;
use crate::policy::{BAND_DEVIATIONS, Band, LocalMoments, TabulatedPolicy};

/// A prior that hardly shrinks the Sharpe ratio's level or slope.
const WEAK_PRIOR: Prior =
    Prior { level: FREE, slope: Size { typical: 0.4, geometric_deviation: 2.0 } };
/// The hedge's response to an error is measured at this share of a standard error.
const NUDGE: f64 = 0.1;
/// An error in the slope is taken to level off this many deviations from the states' mean.
const STRAIGHT_WITHIN: f64 = 3.0;
/// With no data, s/σ² may be as large as a Sharpe ratio of 1 makes it at a volatility of 5%.
const WIDEST: f64 = 20.0;

/// `[asset][node]`
type Locals = Vec<Vec<LocalMoments>>;

/// The band of the untrained policy, whose variance is 1.
pub fn without_data() -> Band {
    Band { low: vec![vec![-WIDEST]], high: vec![vec![WIDEST]] }
}

/// A band for each asset's part of the policy.
pub fn around(policy: &[TabulatedPolicy], critic: &Critic) -> Vec<Band> {
    let (estimate, investor) = (critic.estimate, critic.investor);
    let sharpe = estimate.sharpe_ratios(WEAK_PRIOR);
    let unshrunk = |(local, (ratio, _)): (&LocalMoments, &(f64, f64))| LocalMoments {
        excess: ratio * local.variance.sqrt(),
        ..*local
    };
    let locals: Locals = (estimate.assets.iter().zip(&sharpe))
        .map(|(asset, sharpe)| asset.locals.iter().zip(sharpe).map(unshrunk).collect())
        .collect();
    let errors = SamplingErrors::new(critic, &locals);

    let of_asset = |(asset, own): (usize, &TabulatedPolicy)| {
        let hedge = errors.hedge(critic, &locals, asset, own);
        let edge = |side: f64, time: usize, node: usize| {
            let local = &locals[asset][node];
            let centre = local.excess + hedge.central[time][node];
            let myopic_error = (sharpe[asset][node].1 * local.variance).sqrt();
            // An error in q moves the mean holding as one in s does that is this much larger.
            let curvature = investor.risk_aversion * local.variance;
            let bounds = critic.constraints.bounds(asset);
            let holding =
                investor.respond(centre, curvature, bounds).map_or(0.0, |holding| holding.mean());
            let variance = hedge.variance_with(myopic_error, time, node)
                + (curvature * holding).powi(2)
                    * estimate.assets[asset].log_variance_uncertainty[node];
            let learned = own.excess[node] + own.hedging[time][node];
            // The band always holds the learned policy.
            side * (side * centre + BAND_DEVIATIONS * variance.sqrt()).max(side * learned)
        };
        let [low, high] = [-1.0, 1.0].map(|side| {
            let row = |time| (0..own.states.len()).map(|node| edge(side, time, node)).collect();
            (0..own.times.len()).map(row).collect()
        });
        Band { low, high }
    };
    policy.iter().enumerate().map(of_asset).collect()
}

/// The unshrunk market's value, and its value after a nudge in each independent noise.
struct SamplingErrors {
    central: Option<Surface>,
    /// The shapes of an error in the drifts' level and in their slope, at each node. Each has a mean
    /// square of 1 over the states seen.
    shapes: [Vec<f64>; 2],
    /// `[shape][noise]`. The assets' noises, which the factor shares in part, come before its own.
    nudged: [Vec<Option<Surface>>; 2],
}

/// One asset's hedging part of s, and how sampling errors move it.
struct Hedge<'a> {
    central: Tabulation,
    shapes: &'a [Vec<f64>; 2],
    /// The asset's correlation with each of the assets' independent noises.
    loadings: &'a [f64],
    /// `[shape][noise]`: how far one standard error moves the hedge.
    responses: [Vec<Tabulation>; 2],
}

impl SamplingErrors {
    fn new(critic: &Critic, locals: &Locals) -> Self {
        let estimate = critic.estimate;
        let standardised = |y: &f64| {
            let distance = (y - estimate.centre) / estimate.spread.max(f64::MIN_POSITIVE);
            distance.clamp(-STRAIGHT_WITHIN, STRAIGHT_WITHIN)
        };
        let shapes =
            [vec![1.0; estimate.nodes.len()], estimate.nodes.iter().map(standardised).collect()];
        let (loadings, step) = (&estimate.premia.loadings, NUDGE / estimate.years.sqrt());
        let shared = factor_loadings(locals, loadings, &estimate.correlation);
        let nudged = shapes.each_ref().map(|shape| {
            let with_drift_in = |noise: usize| {
                let seeming = |asset: usize, node: usize| {
                    let (local, drift) = (locals[asset][node], step * shape[node]);
                    let exposure =
                        loadings[asset].get(noise).unwrap_or(&0.0) * local.variance.sqrt();
                    let (excess, drift) = (
                        local.excess + drift * exposure,
                        local.drift + drift * shared[node][noise],
                    );
                    LocalMoments { excess, drift, ..local }
                };
                let of_asset = |asset| (0..shape.len()).map(|node| seeming(asset, node)).collect();
                critic.value(&(0..locals.len()).map(of_asset).collect::<Locals>())
            };
            (0..=locals.len()).map(with_drift_in).collect()
        });
        Self { central: critic.value(locals), shapes, nudged }
    }

    fn hedge<'a>(
        &'a self,
        critic: &Critic<'a>,
        locals: &Locals,
        asset: usize,
        learned: &TabulatedPolicy,
    ) -> Hedge<'a> {
        let hedging =
            |value: &Option<Surface>| Some(critic.hedging(value.as_ref()?, &locals[asset]));
        let central = hedging(&self.central).unwrap_or_else(|| learned.hedging.clone());
        let response = |nudged: &Option<Surface>| -> Tabulation {
            // Where the value is not finite, the hedge is as doubtful as it is large.
            let Some(after) = self.central.as_ref().and(hedging(nudged)) else {
                return central.clone();
            };
            let change = |(before, after): (&Vec<f64>, Vec<f64>)| {
                before.iter().zip(after).map(|(before, after)| (after - before) / NUDGE).collect()
            };
            central.iter().zip(after).map(change).collect()
        };
        let responses = self.nudged.each_ref().map(|values| values.iter().map(response).collect());
        Hedge {
            central,
            shapes: &self.shapes,
            loadings: &critic.estimate.premia.loadings[asset],
            responses,
        }
    }
}

impl Hedge<'_> {
    /// The variance of the whole of s, whose myopic part errs through the same noises as the hedge.
    fn variance_with(&self, myopic_error: f64, time: usize, node: usize) -> f64 {
        let (norm, mut variance) = (self.shapes[0][node].hypot(self.shapes[1][node]), 0.0);
        for (shape, responses) in self.shapes.iter().zip(&self.responses) {
            for (response, loading) in responses.iter().zip(self.loadings.iter().chain(&[0.0])) {
                variance +=
                    (loading * myopic_error * shape[node] / norm + response[time][node]).powi(2);
            }
        }
        variance
    }
}

/// `[node][noise]`: how far a unit of each independent noise moves the factor.
fn factor_loadings(locals: &Locals, loadings: &Matrix, correlation: &Matrix) -> Vec<Vec<f64>> {
    let root = correlation.clone().cholesky().unwrap_or_default();
    let transposed = Matrix::from_fn(locals.len(), |noise, asset| loadings[asset][noise]);
    let at_node = |node: usize| {
        let per_risk =
            locals.iter().map(|asset| asset[node].covariance / asset[node].variance.sqrt());
        let mut shared = transposed.times(&root.solve(per_risk.collect()));
        shared.push((locals[0][node].factor_variance - dot(&shared, &shared)).max(0.0).sqrt());
        shared
    };
    (0..locals[0].len()).map(at_node).collect()
}
