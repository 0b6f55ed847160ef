//! The paper's Algorithm 1, line by line.
//!
//! As printed, wealth follows the exploratory dynamics (2.5), and the action in the score is drawn apart
//! from it.

use super::{Acting, Agent, Diverged, Holdings, Known, Learned, Method, Observed, Parametric};
use crate::field::{Field, FieldVisitor, NOT_NEGATIVE, Names};
use crate::numerics::random::Seed;
use crate::numerics::regression::add_multiple;
use crate::numerics::vector::{Lanes, Row, exp_m1, parts_for, vectorised};
use fearless_simd::{Simd, prelude::*};

const CRITIC_RATE: Field = Field::new(
    "training.critic_rate",
    "",
    "Critic's step scale",
    "Multiplies the step for ψ in the paper's algorithm; 1 is as printed.",
)
.slider(0.001, 1.0)
.advanced();
const ACTOR_RATE: Field = Field::new(
    "training.actor_rate",
    "",
    "Actor's step scale",
    "Multiplies the step for θ in the paper's algorithm; 1 is as printed.",
)
.slider(0.01, 10.0)
.advanced();
const WEALTH: Field = Field::new(
    "training.wealth",
    "",
    "Wealth in Algorithm 1",
    "Whether the action that the paper's algorithm draws is the one that drives its wealth.",
)
.advanced();
const WEALTHS: [(Wealth, Names); 2] = [
    (Wealth::Exploratory, ["exploratory", "Exploratory, as printed"]),
    (Wealth::Sampled, ["sampled", "Earned by the drawn action"]),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wealth {
    Exploratory,
    Sampled,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hyperparameters {
    /// Multiplies the printed step size for ψ.
    pub critic_rate: f64,
    /// Multiplies the printed step size for θ.
    pub actor_rate: f64,
    pub wealth: Wealth,
}

impl Default for Hyperparameters {
    fn default() -> Self {
        Self { critic_rate: 1.0, actor_rate: 1.0, wealth: Wealth::Exploratory }
    }
}

impl Method for Hyperparameters {
    const NAMES: Names = ["printed", "The paper's algorithm (printed)"];
    const PARAMETRIC: bool = true;

    fn declare(&mut self, visitor: &mut dyn FieldVisitor) -> crate::error::Result<()> {
        visitor.number(&CRITIC_RATE, &mut self.critic_rate, NOT_NEGATIVE)?;
        visitor.number(&ACTOR_RATE, &mut self.actor_rate, NOT_NEGATIVE)?;
        visitor.choice(&WEALTH, &mut self.wealth, &WEALTHS)?;
        Ok(())
    }

    fn start(&self, known: &Known) -> Option<Box<dyn Agent>> {
        Some(Box::new(Printed { parametric: Parametric::new(known)?, hyperparameters: *self }))
    }
}

/// The printed step size in episode j is j to minus this power.
const STEP_DECAY: f64 = 0.51;
/// The critic's gradient scales with e^2u. An update that moves u this far either overflows the
/// next one or freezes the critic for good.
const RUNAWAY: f64 = 5.0;

struct Printed {
    parametric: Parametric,
    hyperparameters: Hyperparameters,
}

impl Acting for Printed {
    fn act(&mut self, state: &[Row], seed: Seed) -> Holdings<'_> {
        let actions = self.parametric.act(state, seed);
        match self.hyperparameters.wealth {
            Wealth::Exploratory => {
                Holdings::Exploratory { mean: &actions.mean, variance: &actions.variance }
            }
            Wealth::Sampled => Holdings::Drawn(&actions.draw),
        }
    }
}

impl Agent for Printed {
    fn acting(&mut self) -> Option<&mut dyn Acting> {
        Some(self)
    }

    /// Lines 7 to 10: adds a block's terms to H_ψ and H_θ.
    fn observe(&mut self, observed: Observed) {
        vectorised!(simd => accumulate(simd, &mut self.parametric, observed));
        self.parametric.paths += observed.paths;
    }

    /// Lines 11 and 12. Episodes count from 1, as the printed step size is infinite at 0.
    fn update(&mut self) -> Result<(), Diverged> {
        let learner = &mut self.parametric;
        let step_size = (learner.episode as f64).powf(-STEP_DECAY);
        let (for_psi, for_theta) = learner.directions();
        let (mut psi, mut theta) = (learner.psi, learner.theta);
        add_multiple(&mut psi, self.hyperparameters.critic_rate * step_size, &for_psi);
        add_multiple(&mut theta, self.hyperparameters.actor_rate * step_size, &for_theta);
        let jump = learner.start_exponent(&psi) - learner.start_exponent(&learner.psi);
        if jump.abs() > RUNAWAY {
            return Err(Diverged(if jump > 0.0 {
                "the critic's value exploded"
            } else {
                "the critic's value collapsed"
            }));
        }
        learner.move_to(psi, theta)
    }

    fn learned(&self) -> Option<Learned> {
        Some(self.parametric.learned())
    }

    fn parametric(&self) -> Option<&Parametric> {
        Some(&self.parametric)
    }
}

/// Adds a block's temporal differences to each step's sums, for the critic and for the actor.
#[inline(always)]
fn accumulate<S: Simd>(simd: S, learner: &mut Parametric, observed: Observed) {
    let investor = learner.forms.investor;
    let (power, length) = (investor.power() as f32, learner.step_length() as f32);
    let (per_power, per_temperature) = (power.recip(), investor.temperature.recip() as f32);
    let first_scale = learner.start_exponent(&learner.psi).exp();
    let critic_scale = first_scale * first_scale / investor.power();
    let actions = &learner.actor.actions;
    // g = (1−η)V + 1, as a multiple of its first value.
    let mut scales = Row::used(observed.paths);
    for (step, (sums, critic)) in learner.sums.iter_mut().zip(&learner.critic).enumerate() {
        let [mut by_l, mut by_m, mut by_gain] = [Lanes::splat(simd, 0.0); 3];
        for part in 0..parts_for(observed.paths) {
            let (y, next_y) =
                (observed.state[step].load(simd, part), observed.state[step + 1].load(simd, part));
            let scale = scales.load(simd, part);
            let rise = scale
                * exp_m1(critic.change(power, observed.growth[step].load(simd, part), y, next_y));
            scales.store(part, scale + rise);
            let (value_change, elapsed) = (rise * per_power, scale * length);
            let residual = scale * (value_change + elapsed * actions.reward[step].load(simd, part));
            by_l += y * residual;
            by_m += residual;
            by_gain += actions.score[step].load(simd, part) * per_temperature * value_change
                + elapsed * actions.reward_slope[step].load(simd, part);
        }
        sums.by_l += critic_scale * f64::from(by_l.reduce_sum());
        sums.by_m += critic_scale * f64::from(by_m.reduce_sum());
        sums.by_gain += first_scale * f64::from(by_gain.reduce_sum());
    }
}
