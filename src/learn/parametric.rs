//! What the two actor-critics on the paper's forms (7.2) share.
//!
//! The critic is u = L(t)·y + M(t), with parameters ψ. The actor's mean is proportional to its *gain*
//! θ4 + θ5·L(t). Both learners add up an episode's residuals by step, and then weigh each sum by
//! that step's gradients.

use super::{Diverged, Known, Learned};
use crate::numerics::random::Seed;
use crate::numerics::regression::add_multiple;
use crate::numerics::vector::{Lanes, Row, parts_for};
use crate::policy::parametric::{Curve, Parameters, Parametrisation};
use crate::policy::{Actions, Actor};
use fearless_simd::Simd;

/// How the critic's u = L·y + M changes over one step.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CriticStep {
    next_l: f32,
    l_change: f32,
    m_change: f32,
}

impl CriticStep {
    /// The change in ln((1−η)V + 1), written so that nothing large cancels.
    #[inline(always)]
    pub fn change<S: Simd>(
        self,
        power: f32,
        growth: Lanes<S>,
        y: Lanes<S>,
        next_y: Lanes<S>,
    ) -> Lanes<S> {
        growth * power + (next_y - y) * self.next_l + (y * self.l_change + self.m_change)
    }
}

/// An episode's sums over paths at one step: the weights on the gradients of L, M and the gain.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct StepSums {
    pub by_l: f64,
    pub by_m: f64,
    pub by_gain: f64,
}

#[derive(Clone, Debug)]
pub struct Parametric {
    pub(super) forms: Parametrisation,
    pub psi: Parameters,
    pub theta: Parameters,
    pub(super) actor: Actor,
    pub(super) critic: Vec<CriticStep>,
    pub(super) sums: Vec<StepSums>,
    /// How many paths of this episode it has seen.
    pub(super) paths: usize,
    /// The factor's first value.
    pub(super) start: f64,
    /// The number of the episode under way, counted from 1.
    pub(super) episode: u64,
    /// The actor's gain at each step.
    gains: Vec<f64>,
    /// The gradients of L, M and the gain at each step and at the horizon.
    pub(super) gradients: Vec<[Parameters; 3]>,
}

impl Parametric {
    /// Starts the actor and the critic at their initial parameters. `None` where the paper's forms do not
    /// apply.
    pub fn new(known: &Known) -> Option<Self> {
        let (forms, steps, [psi, theta]) = (known.forms?, known.steps, known.initial.parameters());
        let mut learner = Self {
            forms,
            psi,
            theta,
            actor: Actor::new(forms, steps),
            critic: vec![CriticStep::default(); steps],
            sums: vec![StepSums::default(); steps],
            paths: 0,
            start: 0.0,
            episode: 0,
            gains: vec![0.0; steps],
            gradients: vec![Default::default(); steps + 1],
        };
        learner.actor.parts = parts_for(known.batch);
        learner.begin_episode();
        Some(learner)
    }

    pub(super) fn learned(&self) -> Learned {
        Learned::Parametric { psi: self.psi, theta: self.theta }
    }

    /// The present policy's actions along the paths `state`.
    pub fn act(&mut self, state: &[Row], seed: Seed) -> &Actions {
        self.start = state[0].0[0].into();
        self.actor.act(&self.gains, state, seed);
        &self.actor.actions
    }

    /// Δt, in years.
    pub(super) fn step_length(&self) -> f64 {
        self.forms.investor.horizon / self.sums.len() as f64
    }

    /// The critic's u at the start, with these parameters.
    pub(super) fn start_exponent(&self, psi: &Parameters) -> f64 {
        self.forms.exponent(psi, self.forms.investor.horizon, self.start)
    }

    /// The update directions for ψ and θ (H_ψ and H_θ in Algorithm 1), as means over the episode's paths.
    pub fn directions(&self) -> (Parameters, Parameters) {
        let (mut for_psi, mut for_theta) = ([0.0; 6], [0.0; 6]);
        for (sums, [l, m, gain]) in self.sums.iter().zip(&self.gradients) {
            add_multiple(&mut for_psi, sums.by_l, l);
            add_multiple(&mut for_psi, sums.by_m, m);
            add_multiple(&mut for_theta, sums.by_gain, gain);
        }
        let mean = |sum: f64| sum / self.paths as f64;
        (for_psi.map(mean), for_theta.map(mean))
    }

    /// Takes new parameters and starts the next episode, unless their curves are not finite.
    pub(super) fn move_to(&mut self, psi: Parameters, theta: Parameters) -> Result<(), Diverged> {
        let horizon = self.forms.investor.horizon;
        if !Curve::is_regular(&psi, horizon) {
            return Err(Diverged("the critic's L and M are no longer finite"));
        }
        if !Curve::is_regular(&theta, horizon) {
            return Err(Diverged("the actor's gain is no longer finite"));
        }
        (self.psi, self.theta) = (psi, theta);
        self.begin_episode();
        Ok(())
    }

    /// Tabulates the critic, the gain and their gradients at each step, and clears the sums.
    fn begin_episode(&mut self) {
        let (horizon, steps) = (self.forms.investor.horizon, self.sums.len());
        let singular_change = -self.forms.singular_rate() * self.step_length();
        let curves =
            Curve::along(&self.psi, horizon, steps).zip(Curve::along(&self.theta, horizon, steps));
        let (mut last_l, mut last_m) = (0.0, 0.0);
        for (step, (critic, actor)) in curves.enumerate() {
            let m_gradient = critic.m_gradient();
            // M is linear in ψ4 and ψ5, so its gradient already holds the logarithm.
            let (l, m) = (critic.l(), self.psi[4] * m_gradient[4] + self.psi[5] * m_gradient[5]);
            self.gradients[step] = [critic.l_gradient(), m_gradient, actor.gain_gradient()];
            if step < steps {
                self.gains[step] = actor.gain();
            }
            if step > 0 {
                let (l_change, m_change) =
                    ((l - last_l) as f32, (m - last_m + singular_change) as f32);
                self.critic[step - 1] = CriticStep { next_l: l as f32, l_change, m_change };
            }
            (last_l, last_m) = (l, m);
        }
        self.sums.fill(StepSums::default());
        self.paths = 0;
        self.episode += 1;
        if self.episode.is_power_of_two() {
            self.actor.forget();
        }
    }
}
