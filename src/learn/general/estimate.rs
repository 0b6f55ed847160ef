//! The market's drifts and variances as functions of the state, from the groups' moments.

use super::design::Design;
use super::groups::Group;
use super::premia::Premia;
use super::prior::{FREE, Prior, Size};
use super::smoother::Smoother;
use super::spline::{Family, centre_and_spread, families};
use crate::numerics::linspace;
use crate::numerics::matrix::Matrix;
use crate::numerics::regression::dot;
use crate::policy::LocalMoments;
use std::sync::Arc;

const NODES: usize = 48;
/// Half of the hedge is taken after this many years, when the Sharpe ratio is known to ±0.2.
const YEARS_TO_HALF_HEDGE: f64 = 25.0;

/// The prior of a log variance, and of the inverse hyperbolic tangent of the correlation.
const SECOND_MOMENT: Prior =
    Prior { level: FREE, slope: Size { typical: 0.2, geometric_deviation: 8.0 } };
/// The prior of the factor's drift. Shrinking its mean reversion would make a hedge larger, not smaller.
const UNSHRUNK: Prior = Prior { level: FREE, slope: FREE };

const STRONGEST_CORRELATION: f64 = 0.999;
/// Cash has no noise, but its rate is read to no better than this.
const RATE_RESOLUTION: f64 = 1e-4;

/// The market as the learner believes it to be.
pub struct Estimate {
    /// The states at which the market is tabulated, in rising order.
    pub nodes: Vec<f64>,
    pub assets: Vec<AssetEstimate>,
    pub correlation: Matrix,
    /// The first and the last node among the groups. Beyond those the curves are extrapolated.
    pub measured: [usize; 2],
    /// The length of all the paths together.
    pub years: f64,
    /// The mean, the deviation and the range of the states seen.
    pub centre: f64,
    pub spread: f64,
    pub range: f64,
    pub premia: Premia,
}

/// One asset's moments at each node.
pub struct AssetEstimate {
    pub locals: Vec<LocalMoments>,
    /// The posterior variance of ln σ².
    pub log_variance_uncertainty: Vec<f64>,
    /// The effective number of functions in the Sharpe ratio.
    pub size: f64,
}

/// One asset's groups, and the functions that may be drawn through them.
#[derive(Clone, Copy)]
struct Regression<'a> {
    groups: &'a [Group],
    families: &'a [Family],
    step_length: f64,
}

impl Estimate {
    /// Estimates the market's coefficients as smooth functions of the factor, from the grouped transitions.
    /// `groups[asset]` all have the same states. `None` if the correlations are not finite.
    pub fn new(
        mut groups: Vec<Vec<Group>>,
        correlation: Matrix,
        seen: [f64; 2],
        rate: f64,
        step_length: f64,
    ) -> Option<Self> {
        move_halfway(&mut groups, seen, step_length);
        let states: Vec<f64> = groups[0].iter().map(|group| group.state).collect();
        let (centre, spread) = centre_and_spread(&groups[0], &states);
        let (nodes, first_node) = (nodes(&states, seen, centre, spread), states.len());
        let families = &families(&groups[0], &nodes, seen[0] >= 0.0);
        let data: Vec<_> =
            groups.iter().map(|groups| Regression { groups, families, step_length }).collect();

        // Of n draws, a log variance has the variance 2/(n − 1), and Fisher's correlation 1/(n − 3).
        let for_variances = &data[0].plain_design(|group| 0.5 * freedom(group));
        let for_correlations = &data[0].plain_design(|group| (group.count - 3.0).max(f64::EPSILON));

        let (diffusion, _) = data[0].deviation(for_variances, |group| group.factor_variance);
        let (drift, extra_rate) = (data[0].drift(&diffusion), data[0].extra_rate());
        let (volatilities, uncertainties): (Vec<_>, Vec<_>) =
            data.iter().map(|data| data.deviation(for_variances, |group| group.variance)).unzip();
        let premia = premia(&data, &volatilities, &diffusion, &correlation)?;

        // Mean reversion has already undone some of a shock by the end of its step.
        let before_reversion = |node: usize| {
            let reversion = reversion(&nodes, &drift[first_node..], node);
            diffusion[first_node + node] * (0.5 * (reversion * step_length).clamp(0.0, 1.0)).exp()
        };
        let diffusion: Vec<f64> = (0..nodes.len()).map(before_reversion).collect();
        let sharpe = premia.shrunk();
        let (ratios, sizes) = (sharpe.means(), sharpe.sizes());
        let of_asset = |asset: usize| {
            let (volatility, with_factor) =
                (&volatilities[asset], data[asset].correlation(for_correlations));
            let local = |node: usize| {
                let at = first_node + node;
                LocalMoments {
                    rate: rate + extra_rate[at],
                    excess: ratios[asset][at] * volatility[at],
                    variance: volatility[at].powi(2),
                    covariance: with_factor[node] * diffusion[node] * volatility[at],
                    drift: drift[at],
                    factor_variance: diffusion[node].powi(2),
                }
            };
            AssetEstimate {
                locals: (0..nodes.len()).map(local).collect(),
                log_variance_uncertainty: uncertainties[asset][first_node..].into(),
                size: sizes[asset],
            }
        };
        Some(Self {
            assets: (0..data.len()).map(of_asset).collect(),
            measured: [states[0], states[first_node - 1]]
                .map(|state| nodes.partition_point(|&node| node < state).min(nodes.len() - 1)),
            years: groups[0].iter().map(|group| group.count * step_length).sum(),
            nodes,
            correlation,
            centre,
            spread,
            range: seen[1] - seen[0],
            premia,
        })
    }

    /// The share of the hedging demand that these years of data warrant.
    pub fn hedge_share(&self) -> f64 {
        self.years / (self.years + YEARS_TO_HALF_HEDGE)
    }

    /// `[asset][node]`: the Sharpe ratio's mean and variance, under another prior.
    pub fn sharpe_ratios(&self, prior: Prior) -> Vec<Vec<(f64, f64)>> {
        let at_nodes = |(means, variances): (Vec<f64>, Vec<f64>)| {
            let first_node = means.len() - self.nodes.len();
            means.into_iter().zip(variances).skip(first_node).collect()
        };
        let sharpe = self.premia.under(prior, prior);
        sharpe.means().into_iter().zip(sharpe.variances()).map(at_nodes).collect()
    }
}

/// Regresses the Sharpe ratios on the state. Their curves are multiples of four usual shapes: a constant
/// ratio, a constant premium, a constant holding and an affine model.
fn premia(
    data: &[Regression],
    volatilities: &[Vec<f64>],
    diffusion: &[f64],
    correlation: &Matrix,
) -> Option<Premia> {
    let mean_at = |at| volatilities.iter().map(|asset| asset[at]).sum::<f64>() / data.len() as f64;
    let constant_holding: Vec<f64> = (0..diffusion.len()).map(mean_at).collect();
    let constant_premium = constant_holding.iter().map(|value| value.recip()).collect();
    let (constant_ratio, affine) = (vec![1.0; diffusion.len()], diffusion.to_vec());
    let shapes = [constant_ratio, constant_premium, constant_holding, affine];
    let (readings, usual): (Vec<_>, Vec<_>) = (data.iter().zip(volatilities))
        .map(|(data, risk)| {
            (
                data.per_unit_of_noise(|group| group.excess, risk),
                centre_and_spread(data.groups, risk).0,
            )
        })
        .unzip();
    Some(Premia::new(
        &readings,
        &correlation.clone().cholesky()?,
        &usual,
        &data[0].design_for_drifts(&shapes),
    ))
}

/// Moves each group's state to where the factor is expected halfway through a step, which removes the
/// bias of first order in Δt. The drift is smoothed first, as a group's own mean move is correlated
/// with its mean return.
fn move_halfway(assets: &mut [Vec<Group>], seen: [f64; 2], step_length: f64) {
    let (groups, families) = (&assets[0], &families(&assets[0], &[], seen[0] >= 0.0));
    let diffusion: Vec<f64> = groups.iter().map(|group| group.factor_variance.sqrt()).collect();
    let drift = Regression { groups, families, step_length }.drift(&diffusion);
    for groups in assets {
        for (group, drift) in groups.iter_mut().zip(&drift) {
            group.state += 0.5 * drift * step_length;
        }
        text::sort_by(groups, |a, b| a.state.total_cmp(&b.state));
    }
}

/// The nodes span the states seen, but at most twice the outer groups' distance from the centre.
fn nodes(states: &[f64], seen: [f64; 2], centre: f64, spread: f64) -> Vec<f64> {
    let [first, last] = [states[0], states[states.len() - 1]];
    if first == last || spread <= f64::from(f32::EPSILON) * centre.abs() {
        return vec![centre];
    }
    let ends =
        [seen[0].max(2.0 * first - centre).min(first), seen[1].min(2.0 * last - centre).max(last)];
    // They crowd within two standard deviations of the centre.
    let width = 2.0 * spread;
    let [from, to] = ends.map(|end| ((end - centre) / width).asinh());
    let mut nodes =
        Vec::from_iter(linspace(from, to, NODES).iter().map(|at| centre + width * at.sinh()));
    [nodes[0], nodes[NODES - 1]] = ends;
    nodes
}

/// How fast the drift falls as the state rises.
fn reversion(nodes: &[f64], drift: &[f64], node: usize) -> f64 {
    let (below, above) = (node.saturating_sub(1), (node + 1).min(nodes.len() - 1));
    (drift[below] - drift[above]) / (nodes[above] - nodes[below]).max(f64::MIN_POSITIVE)
}

impl Regression<'_> {
    /// A standard deviation at each point, and the posterior variance of its log square. It is fitted in
    /// logs, so it cannot reach 0. The variance is the posterior mean, so uncertainty makes for caution.
    fn deviation(&self, design: &Arc<Design>, variance: fn(&Group) -> f64) -> (Vec<f64>, Vec<f64>) {
        let variances = self.each(variance);
        let total: f64 = self.groups.iter().map(freedom).sum();
        let shares = Vec::from_iter(self.groups.iter().map(|group| freedom(group) / total));
        let mut logs: Vec<f64> = variances.iter().map(|variance| variance.ln()).collect();
        let typical = dot(&shares, &logs);
        logs.iter_mut().for_each(|log| *log -= typical);
        let smoother = Smoother::new(design, &[logs]);
        let posterior = smoother.posterior(SECOND_MOMENT);
        let log = posterior.mean(0);
        let uncertainty = posterior.variance(0, &log);
        // The mean of a log is below the log of the mean, by more if the tails are fat.
        let ratios = variances.iter().zip(&log).map(|(variance, log)| variance / log.exp());
        let scale = dot(&shares, &Vec::from_iter(ratios));
        let root =
            |(log, uncertainty): (&f64, &f64)| (scale * (log + 0.5 * uncertainty).exp()).sqrt();
        (log.iter().zip(&uncertainty).map(root).collect(), uncertainty)
    }

    /// The factor's drift at each point.
    fn drift(&self, diffusion: &[f64]) -> Vec<f64> {
        let readings = self.per_unit_of_noise(|group| group.drift, diffusion);
        let shape = diffusion.iter().map(|value| value.recip()).collect();
        let ratio = smoothed(&self.design_for_drifts(&[shape]), readings, UNSHRUNK);
        ratio.iter().zip(diffusion).map(|(ratio, diffusion)| ratio * diffusion).collect()
    }

    /// The asset's correlation with the factor at each node, smoothed after Fisher's transformation.
    fn correlation(&self, design: &Arc<Design>) -> Vec<f64> {
        let readings = self.each(|group| {
            group.correlation.clamp(-STRONGEST_CORRELATION, STRONGEST_CORRELATION).atanh()
        });
        let transformed = smoothed(design, readings, SECOND_MOMENT);
        transformed.into_iter().skip(self.groups.len()).map(f64::tanh).collect()
    }

    /// How far the interest rate lies above the one that the learner was told, at each point.
    fn extra_rate(&self) -> Vec<f64> {
        if self.groups.iter().all(|group| group.extra_rate == 0.0) {
            return vec![0.0; self.points()];
        }
        let design = self.plain_design(|group| group.count / RATE_RESOLUTION.powi(2));
        smoothed(&design, self.each(|group| group.extra_rate), UNSHRUNK)
    }

    /// Each group's drift divided by the standard deviation of its noise.
    fn per_unit_of_noise(&self, drift: fn(&Group) -> f64, noise: &[f64]) -> Vec<f64> {
        self.groups.iter().zip(noise).map(|(group, noise)| drift(group) / noise).collect()
    }

    /// A year of data measures a drift per unit of noise with variance 1.
    fn design_for_drifts(&self, shapes: &[Vec<f64>]) -> Arc<Design> {
        let years = self.groups.iter().map(|group| group.count * self.step_length).collect();
        Design::new(years, self.families, shapes).into()
    }

    fn plain_design(&self, precision: fn(&Group) -> f64) -> Arc<Design> {
        Design::new(self.each(precision), self.families, &[vec![1.0; self.points()]]).into()
    }

    fn each(&self, value: fn(&Group) -> f64) -> Vec<f64> {
        self.groups.iter().map(value).collect()
    }

    fn points(&self) -> usize {
        self.families[0][0].len()
    }
}

/// The posterior mean of one curve, at each point.
fn smoothed(design: &Arc<Design>, readings: Vec<f64>, prior: Prior) -> Vec<f64> {
    Smoother::new(design, &[readings]).posterior(prior).mean(0)
}

/// The degrees of freedom of a group's variances.
fn freedom(group: &Group) -> f64 {
    (group.count - 1.0).max(1.0)
}
