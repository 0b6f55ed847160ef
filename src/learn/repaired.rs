//! An actor-critic from the paper's Theorems 4 and 7, in which the sampled action drives wealth.
//!
//! Both updates use the residual d = U((X′/X)·e^(w′−w)) + m·entropy·Δt. Each episode gives a
//! one-step Newton estimate of ψ, from the orthogonality conditions (6.7) E Σ ∇u·d = 0 (least-squares
//! temporal differences), and one of θ, from the natural form of the policy gradient
//! (6.29) E Σ D·g·(∇ln density·d + m·∇entropy·Δt). The parameters are running averages of these iterates.

use super::curvature::Curvatures;
use super::{Acting, Agent, Diverged, Holdings, Known, Learned, Method, Observed, Parametric};
use crate::field::Names;
use crate::numerics::random::Seed;
use crate::numerics::regression::{add_multiple, dot, solve_dense};
use crate::numerics::vector::{Lanes, Row, at_least, exp_m1, parts_for, vectorised};
use crate::policy::parametric::{Curve, Parameters};
use fearless_simd::{Simd, prelude::*};

/// The parameters that shape L in time. They enter nonlinearly and share a scale.
const SHAPE: [usize; 3] = [0, 2, 3];
/// The average weighs episode j by j to this power, which fades the first ones out.
const RECENCY: f64 = 0.5;
/// The starting point counts as this many episodes.
const HEAD_START: f64 = 4.0;
/// The critic's curvatures are raised by this share. That holds still the directions that the
/// data hardly determine, which would otherwise follow the noise.
const DAMPING: f64 = 0.01;
/// How far each θ is expected to lie from its starting value, before any data: anywhere for the
/// gain's level θ4, but near for its change over time. The data outweigh this as they grow.
const PRIOR_DEVIATIONS: Parameters = [0.5, 0.5, 0.2, 0.2, f64::INFINITY, 0.05];
/// The curvatures change slowly, so after the first episodes they are measured only this often.
const REFRESH: u64 = 32;
/// The trust region's radius in episode j is j to minus this power.
const TRUST_DECAY: f64 = 0.6;
/// The running mean of the gradient's noise gives each episode at least this weight.
const LEAST_NOISE_WEIGHT: f64 = 0.02;
/// Beyond this relative gap between the parameters 2 and 3, L is safely far from its pole.
const SAFE_CLEARANCE: f64 = 0.2;

/// The repaired learner has no settings.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Hyperparameters;

impl Method for Hyperparameters {
    const NAMES: Names = ["repaired", "Our variant of it (repaired)"];
    const PARAMETRIC: bool = true;

    fn start(&self, known: &Known) -> Option<Box<dyn Agent>> {
        let (parametric, curvatures) = (Parametric::new(known)?, Curvatures::default());
        Some(Box::new(Repaired { parametric, curvatures, level_error: 0.0, noise: 0.0 }))
    }
}

struct Repaired {
    parametric: Parametric,
    curvatures: Curvatures,
    /// The first block's mean error in the critic's rate of change, in logs.
    level_error: f64,
    /// The mean square of an episode's gradient in θ4.
    noise: f64,
}

impl Acting for Repaired {
    fn act(&mut self, state: &[Row], seed: Seed) -> Holdings<'_> {
        Holdings::Drawn(&self.parametric.act(state, seed).draw)
    }
}

impl Agent for Repaired {
    fn acting(&mut self) -> Option<&mut dyn Acting> {
        Some(self)
    }

    fn observe(&mut self, observed: Observed) {
        let episode = self.parametric.episode;
        if self.parametric.paths == 0 && (episode < REFRESH || episode.is_multiple_of(REFRESH)) {
            self.curvatures.measure(&self.parametric, observed);
        }
        if self.parametric.paths == 0 && episode == 1 {
            self.level_error = level_error(&self.parametric, observed);
        }
        vectorised!(simd => accumulate(simd, &mut self.parametric, observed));
        self.parametric.paths += observed.paths;
    }

    fn update(&mut self) -> Result<(), Diverged> {
        let (mut psi, theta) = (self.parametric.psi, self.parametric.theta);
        let episode = self.parametric.episode as f64;
        if episode == 1.0 {
            // The neutral critic can be far off, where d saturates; logs put its level right at once.
            psi[4] += self.level_error;
            return self.parametric.move_to(psi, theta);
        }
        let (for_psi, for_theta) = self.parametric.directions();
        self.noise +=
            (for_theta[4].powi(2) - self.noise) * (episode - 1.0).recip().max(LEAST_NOISE_WEIGHT);
        let share = (1.0 + RECENCY) / (episode + HEAD_START);
        // Far from the optimum a Newton estimate can be wild, and the policy could be thrown to
        // where it no longer learns. This limit on a step falls more slowly than the steps do.
        let trust = episode.powf(-TRUST_DECAY);
        let failed = Diverged("the residuals are no longer finite");
        let psi = self.critic_step(for_psi, share, trust).ok_or(failed)?;
        let theta = self.actor_step(for_theta, share, trust).ok_or(failed)?;
        self.parametric.move_to(psi, theta)
    }

    fn learned(&self) -> Option<Learned> {
        Some(self.parametric.learned())
    }

    fn parametric(&self) -> Option<&Parametric> {
        Some(&self.parametric)
    }
}

impl Repaired {
    /// The next ψ: `share` of a damped Newton step, cut so that u moves by no more than `trust`.
    fn critic_step(&self, direction: Parameters, share: f64, trust: f64) -> Option<Parameters> {
        let (learner, mut curvature) = (&self.parametric, self.curvatures.critic);
        // The shape has no curvature of its own while ψ1 and ψ5 are 0.
        let unit = curvature[1][1] + 1e-6 * curvature[4][4];
        for (index, row) in curvature.iter_mut().enumerate() {
            row[index] += DAMPING
                * (row[index] + if SHAPE.contains(&index) { 10.0 * unit } else { 0.1 * unit });
        }
        let step = solve_dense(curvature, direction)?;
        let moved = |at: usize| {
            let [l, m, _] = &learner.gradients[at];
            (learner.start * dot(l, &step) + dot(m, &step)).abs()
        };
        let reach = moved(0).max(moved(learner.sums.len() / 2));
        Some(stepped(learner.psi, share.min(trust / reach), step, learner.forms.investor.horizon))
    }

    /// The next θ: `share` of a Newton step, cut so that the policy's mean moves by no more than
    /// `trust` standard deviations.
    fn actor_step(&self, direction: Parameters, share: f64, trust: f64) -> Option<Parameters> {
        let (learner, mut curvature) = (&self.parametric, self.curvatures.actor);
        let level = curvature[4][4];
        if level == 0.0 {
            return Some(learner.theta);
        }
        for (index, row) in curvature.iter_mut().enumerate() {
            row[index] +=
                share * self.noise / (level * PRIOR_DEVIATIONS[index].powi(2)) + 1e-6 * level;
        }
        let step = solve_dense(curvature, direction)?;
        let reach =
            dot(&self.curvatures.information.map(|row| dot(&row, &step)), &step).abs().sqrt();
        Some(stepped(learner.theta, share.min(trust / reach), step, learner.forms.investor.horizon))
    }
}

/// `from + size·direction`; the shape stays as it is if moving it would come near a pole.
fn stepped(from: Parameters, size: f64, direction: Parameters, horizon: f64) -> Parameters {
    let mut to = from;
    add_multiple(&mut to, size, &direction);
    let clearance =
        |p: &Parameters| ((p[3] - p[2]) / (p[3].abs() + p[2].abs())).abs().min(SAFE_CLEARANCE);
    if !Curve::is_regular(&to, horizon)
        || clearance(&to) < clearance(&from)
        || to[0] < from[0].min(0.0)
    {
        SHAPE.into_iter().for_each(|index| to[index] = from[index]);
    }
    to
}

/// The change in ψ4 that makes ln((1−η)V + 1), plus the reward for entropy, driftless on these paths.
fn level_error(learner: &Parametric, observed: Observed) -> f64 {
    let investor = learner.forms.investor;
    let total = |rows: &[Row]| {
        rows.iter().flat_map(|row| &row.0[..observed.paths]).map(|&x| f64::from(x)).sum::<f64>()
    };
    let earned =
        total(observed.growth) + total(&learner.actor.actions.reward) * learner.step_length();
    (investor.power() * earned / observed.paths as f64 - learner.start_exponent(&learner.psi))
        / investor.horizon
}

/// Adds a block's residuals d to each step's sums, for the critic and for the actor.
#[inline(always)]
fn accumulate<S: Simd>(simd: S, learner: &mut Parametric, observed: Observed) {
    let investor = learner.forms.investor;
    let (power, length) = (investor.power() as f32, learner.step_length() as f32);
    let (per_power, per_temperature) = (power.recip(), investor.temperature.recip() as f32);
    let actions = &learner.actor.actions;
    let used = Row::used(observed.paths);
    // D·g, rescaled at each step to a mean of 1 over the block. That leaves the optimum where it
    // is, and keeps one path from swamping a run at high risk aversion.
    let (mut weights, mut rescale) = (used, 1.0);
    for (step, (sums, critic)) in learner.sums.iter_mut().zip(&learner.critic).enumerate() {
        let [mut by_l, mut by_m, mut by_gain, mut total] = [Lanes::splat(simd, 0.0); 4];
        for part in 0..parts_for(observed.paths) {
            let (y, next_y) =
                (observed.state[step].load(simd, part), observed.state[step + 1].load(simd, part));
            let rise =
                exp_m1(critic.change(power, observed.growth[step].load(simd, part), y, next_y));
            let residual = rise * per_power + actions.reward[step].load(simd, part) * length;
            let counted = residual * used.load(simd, part);
            by_l += y * counted;
            by_m += counted;
            let weight = weights.load(simd, part) * rescale;
            by_gain += weight
                * (actions.score[step].load(simd, part) * per_temperature * residual
                    + actions.reward_slope[step].load(simd, part) * length);
            let next_weight = weight * at_least(residual * power + 1.0, 1e-3);
            weights.store(part, next_weight);
            total += next_weight;
        }
        rescale = observed.paths as f32 / total.reduce_sum();
        sums.by_l += f64::from(by_l.reduce_sum());
        sums.by_m += f64::from(by_m.reduce_sum());
        sums.by_gain += f64::from(by_gain.reduce_sum());
    }
}
