//! Out-of-sample wealth for one stock, as in Section 7.4: a given policy, followed on simulated paths.

use super::{Block, wealth::exploratory_step};
use crate::market::Market;
use crate::numerics::lookup::Lookup;
use crate::numerics::vector::{BLOCK, PARTS, Row, at_least, vectorised};
use crate::policy::{Functional, Policy};
use fearless_simd::Simd;

/// How a random policy is carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mode {
    /// Hold its mean.
    Mean,
    /// Keep exploring, by the exploratory dynamics.
    Stochastic,
}

impl Mode {
    /// The measure of value whose equation gives this mode's expected utility.
    pub(crate) fn functional(self) -> Functional {
        match self {
            Self::Mean => Functional::UtilityOfMean,
            Self::Stochastic => Functional::Utility,
        }
    }
}

const MOST_SLICES: usize = 64;
const CELLS: usize = 256;

/// A policy's mean and variance, tabulated over the factor in slices of time.
pub struct DeployedPolicy {
    slices: Vec<Lookup<2>>,
}

impl DeployedPolicy {
    /// Tabulates the policy over the times and states that paths reach.
    pub fn new(
        policy: &dyn Policy,
        mode: Mode,
        market: &Market,
        horizon: f64,
        steps: usize,
    ) -> Self {
        let moments =
            |tau, y| policy.at(tau, y).map(|holding| [holding.mean(), holding.variance()]);
        Self::from_moments(&moments, mode, market, horizon, steps)
    }

    pub(super) fn from_moments(
        moments: &dyn Fn(f64, f64) -> Option<[f64; 2]>,
        mode: Mode,
        market: &Market,
        horizon: f64,
        steps: usize,
    ) -> Self {
        let (range, count) = (market.visited(horizon, 8.0), steps.min(MOST_SLICES));
        // At zero variance an unbounded policy has no density, so it sees the step's expected one.
        let [below, above] = market.dynamics().riskless_ends();
        let seen =
            |y: f64| if below || above { market.level_over(y, horizon / steps as f64) } else { y };
        let slice = |index: usize| {
            let tau = horizon * (1.0 - (index as f64 + 0.5) / count as f64);
            Lookup::crowded(range, CELLS, above, |y| {
                moments(tau, seen(y)).map_or([f64::NAN; 2], |[mean, variance]| {
                    [mean, if mode == Mode::Mean { 0.0 } else { variance }]
                })
            })
        };
        Self { slices: (0..count).map(slice).collect() }
    }

    /// The table for the slice of time that holds the middle of this step.
    #[inline(always)]
    pub(super) fn slice(&self, step: usize, steps: usize) -> &Lookup<2> {
        &self.slices[(2 * step + 1) * self.slices.len() / (2 * steps)]
    }

    /// Writes each step's growth of log wealth, and returns each path's total.
    pub fn run(&self, block: &Block, growth: &mut [Row]) -> [f64; BLOCK] {
        vectorised!(simd => self.run_across(simd, block, growth))
    }

    #[inline(always)]
    fn run_across<S: Simd>(&self, simd: S, block: &Block, growth: &mut [Row]) -> [f64; BLOCK] {
        let (steps, mut moments, mut totals) = (growth.len(), [Row::default(); 2], [0.0; BLOCK]);
        for (step, growth) in growth.iter_mut().enumerate() {
            self.slice(step, steps).read(simd, &block.state[step], &mut moments);
            for part in 0..PARTS {
                let (mean, variance) =
                    (moments[0].load(simd, part), at_least(moments[1].load(simd, part), 0.0));
                growth.store(part, exploratory_step(block, step, part, mean, variance));
            }
            for (total, &growth) in totals.iter_mut().zip(&growth.0) {
                *total += f64::from(growth);
            }
        }
        totals
    }
}
