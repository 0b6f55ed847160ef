//! The paper's theory, with the sampled action driving wealth.
//!
//! Both updates use the residual d = U((X′/X)·e^(w′−w)) + m·entropy·Δt. The critic takes damped
//! Newton steps on the orthogonality conditions E Σ ∇u·d = 0 (least-squares temporal differences).
//! The actor takes natural steps along E Σ D·g·(∇ln density·d + m·∇entropy·Δt). What is reported
//! is the average of the iterates.

use super::{Diverged, Observed, Parametric};
use crate::numerics::regression::{dot, solve_dense, subtract_multiple};
use crate::numerics::vector::{Lanes, PARTS, Row, at_least, exp_m1, vectorised};
use crate::policy::Objective;
use crate::policy::forms::{Curve, Parameters};
use fearless_simd::{Simd, prelude::*};

type Matrix = [Parameters; 6];

/// The parameters that shape L in time. They enter nonlinearly and share a scale.
const SHAPE: [usize; 3] = [0, 2, 3];
/// Each parameter's own curvature is raised by this share. It holds still the directions that the
/// data hardly determine, which would otherwise follow the noise.
const DAMPING: f64 = 0.01;
/// A step moves the policy's mean by at most this many of its standard deviations, and the
/// critic's u by at most this much.
const TRUST: f64 = 0.5;
/// The curvatures change slowly, so after the first episodes they are measured only this often.
const REFRESH: u64 = 32;
/// The average weighs episode j by j to this power, which fades the first ones out.
const RECENCY: f64 = 0.3;

#[derive(Clone, Debug)]
pub struct Repaired {
    pub parametric: Parametric,
    pub mean_psi: Parameters,
    pub mean_theta: Parameters,
    /// How fast each update's direction falls as its parameters move along it.
    critic_curvature: Matrix,
    actor_curvature: Matrix,
    /// The actor's Fisher information, as a mean over time.
    information: Matrix,
    /// The first block's mean error in the critic's rate of change, in logs.
    level_error: f64,
}

impl Repaired {
    pub fn new(parametric: Parametric) -> Self {
        let zero = Matrix::default();
        Self {
            mean_psi: parametric.psi,
            mean_theta: parametric.theta,
            parametric,
            critic_curvature: zero,
            actor_curvature: zero,
            information: zero,
            level_error: 0.0,
        }
    }

    pub fn observe(&mut self, observed: Observed) {
        let episode = self.parametric.episode;
        if self.parametric.paths == 0 && (episode < REFRESH || episode.is_multiple_of(REFRESH)) {
            self.measure_curvatures(observed);
        }
        if self.parametric.paths == 0 && episode == 1 {
            self.level_error = level_error(&self.parametric, observed);
        }
        vectorised!(simd => accumulate(simd, &mut self.parametric, observed));
        self.parametric.paths += observed.paths;
    }

    pub fn update(&mut self) -> Result<(), Diverged> {
        let learner = &self.parametric;
        let (episode, horizon) = (learner.episode as f64, learner.forms.investor.horizon);
        let (mut psi, mut theta) = (learner.psi, learner.theta);
        if learner.episode == 1 {
            // The neutral critic can be far off, where d saturates; logs put its level right at once.
            psi[4] += self.level_error;
        } else {
            let step_size = (episode + 4.0).powf(-0.7);
            let (for_psi, for_theta) = learner.directions();
            let failed = Diverged("the residuals are no longer finite");
            let for_psi = damped_solve(&self.critic_curvature, for_psi, 1).ok_or(failed)?;
            let for_theta = damped_solve(&self.actor_curvature, for_theta, 4).ok_or(failed)?;
            let moved = |[l, m, _]: &[Parameters; 3]| {
                (learner.start * dot(l, &for_psi) + dot(m, &for_psi)).abs()
            };
            let critic_reach =
                moved(&learner.gradients[0]).max(moved(&learner.gradients[learner.sums.len() / 2]));
            let actor_reach =
                dot(&self.information.map(|row| dot(&row, &for_theta)), &for_theta).abs().sqrt();
            psi = stepped(psi, step_size.min(TRUST / critic_reach), for_psi, horizon);
            theta = stepped(theta, step_size.min(TRUST / actor_reach), for_theta, horizon);
        }
        self.parametric.move_to(psi, theta)?;
        let share = (1.0 + RECENCY) / (episode + RECENCY);
        for (mean, latest) in [(&mut self.mean_psi, psi), (&mut self.mean_theta, theta)] {
            *mean = stepped(
                *mean,
                share,
                std::array::from_fn(|index| latest[index] - mean[index]),
                horizon,
            );
        }
        Ok(())
    }

    fn measure_curvatures(&mut self, observed: Observed) {
        let learner = &self.parametric;
        let (forms, length) = (learner.forms, learner.step_length());
        let investor = forms.investor;
        let [mut critic, mut actor, mut information] = [Matrix::default(); 3];
        for (step, pair) in learner.gradients.windows(2).enumerate() {
            let ([l, m, gain], [next_l, next_m, _]) = (&pair[0], &pair[1]);
            let mut means = [0.0; 6];
            for path in 0..observed.paths {
                let [y, next_y] = [step, step + 1].map(|at| f64::from(observed.state[at].0[path]));
                let variance = f64::from(learner.actor.actions.variance[step].0[path]);
                let fisher = variance * (forms.loading(y) / investor.temperature).powi(2);
                // With entropy the objective's curvature is m times the Fisher information.
                let stiffness = match investor.objective {
                    Objective::Entropy => investor.temperature,
                    Objective::Merton => investor.risk_aversion * forms.variance(y) * variance,
                };
                let terms = [y, next_y, y * y, y * next_y, fisher, fisher * stiffness];
                subtract_multiple(&mut means, -(observed.paths as f64).recip(), &terms);
            }
            let [y, next_y, square, product, fisher, stiffness] = means;
            for row in 0..6 {
                // E[∇u·(∇u − ∇u′)ᵀ]/(1−η), where ∇u = y·∇L + ∇M.
                let (on_l, on_m) = (l[row] / investor.power(), m[row] / investor.power());
                subtract_multiple(&mut critic[row], -(on_l * square + on_m * y), l);
                subtract_multiple(&mut critic[row], -(on_l * y + on_m), m);
                subtract_multiple(&mut critic[row], on_l * product + on_m * next_y, next_l);
                subtract_multiple(&mut critic[row], on_l * y + on_m, next_m);
                subtract_multiple(&mut actor[row], -gain[row] * stiffness * length, gain);
                subtract_multiple(
                    &mut information[row],
                    -gain[row] * fisher * length / investor.horizon,
                    gain,
                );
            }
        }
        let memory = if learner.episode == 1 { 0.0 } else { 0.7 };
        let kept = [&mut self.critic_curvature, &mut self.actor_curvature, &mut self.information];
        for (kept, measured) in kept.into_iter().zip([critic, actor, information]) {
            for (old, new) in kept.as_flattened_mut().iter_mut().zip(measured.as_flattened()) {
                *old = memory * *old + (1.0 - memory) * new;
            }
        }
    }
}

/// Solves for a step. The curvature of parameter `level` sets the least damping of the others,
/// which have none of their own while a factor in front of them is 0.
fn damped_solve(curvature: &Matrix, direction: Parameters, level: usize) -> Option<Parameters> {
    let mut damped = *curvature;
    let unit = curvature[level][level] + 1e-6 * curvature[4][4];
    if unit == 0.0 {
        return Some([0.0; 6]);
    }
    for (index, row) in damped.iter_mut().enumerate() {
        let nonlinear = SHAPE.contains(&index) || (index == 1 && level != 1);
        row[index] += DAMPING * row[index] + if nonlinear { unit } else { 0.1 * DAMPING * unit };
    }
    solve_dense(damped, direction)
}

/// `from + size·direction`; the shape stays as it is if moving it would come near a pole.
fn stepped(from: Parameters, size: f64, direction: Parameters, horizon: f64) -> Parameters {
    let mut to = from;
    subtract_multiple(&mut to, -size, &direction);
    let clearance = |p: &Parameters| ((p[3] - p[2]) / (p[3].abs() + p[2].abs())).abs().min(0.2);
    if !Curve::is_regular(&to, horizon)
        || clearance(&to) < clearance(&from)
        || to[0] < from[0].min(0.0)
    {
        SHAPE.into_iter().for_each(|index| to[index] = from[index]);
    }
    to
}

/// What ψ4 lacks for ln((1−η)V + 1), with the entropy's reward, to have no drift on these paths.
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
        for part in 0..PARTS {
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
