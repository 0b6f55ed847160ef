//! The matrices that turn the repaired learner's directions into Newton steps.

use super::{Observed, Parametric};
use crate::numerics::regression::{add_multiple, subtract_multiple};
use crate::policy::Objective;
use crate::policy::parametric::Parameters;

/// The weight that the earlier estimates keep when a new one is added.
const MEMORY: f64 = 0.7;

type ParameterMatrix = [Parameters; 6];

#[derive(Clone, Debug, Default)]
pub struct Curvatures {
    /// Minus the Jacobian of the critic's update direction in ψ.
    pub critic: ParameterMatrix,
    /// Minus the Hessian of the objective in θ, by the Gauss-Newton approximation.
    pub actor: ParameterMatrix,
    /// The actor's Fisher information, as a mean over time.
    pub information: ParameterMatrix,
}

impl Curvatures {
    /// Estimates the matrices on one block of paths, and adds them to an exponential moving average.
    pub fn measure(&mut self, learner: &Parametric, observed: Observed) {
        let (forms, length) = (learner.forms, learner.step_length());
        let investor = forms.investor;
        let [mut critic, mut actor, mut information] = [ParameterMatrix::default(); 3];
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
                add_multiple(&mut means, (observed.paths as f64).recip(), &terms);
            }
            let [y, next_y, square, product, fisher, stiffness] = means;
            for row in 0..6 {
                // E[∇u·(∇u − ∇u′)ᵀ]/(1−η), where ∇u = y·∇L + ∇M.
                let (on_l, on_m) = (l[row] / investor.power(), m[row] / investor.power());
                add_multiple(&mut critic[row], on_l * square + on_m * y, l);
                add_multiple(&mut critic[row], on_l * y + on_m, m);
                subtract_multiple(&mut critic[row], on_l * product + on_m * next_y, next_l);
                subtract_multiple(&mut critic[row], on_l * y + on_m, next_m);
                add_multiple(&mut actor[row], gain[row] * stiffness * length, gain);
                add_multiple(
                    &mut information[row],
                    gain[row] * fisher * length / investor.horizon,
                    gain,
                );
            }
        }
        let memory = if learner.episode == 1 { 0.0 } else { MEMORY };
        let kept = [&mut self.critic, &mut self.actor, &mut self.information];
        for (kept, measured) in kept.into_iter().zip([critic, actor, information]) {
            for (old, new) in kept.as_flattened_mut().iter_mut().zip(measured.as_flattened()) {
                *old = memory * *old + (1.0 - memory) * new;
            }
        }
    }
}
