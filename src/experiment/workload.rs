//! The pieces of work that the timing runs in `benches/` measure, the same natively and in the browser.

use super::training_loop::TrainingLoop;
use super::{Status, Stream};
use crate::error::{Error, Result};
use crate::numerics::vector::rows;
use crate::scenario::{Learner, Scenario};
use crate::simulate::{action_seed, blocks};
use std::hint::black_box;

/// Does one kind of work on the scenario, and discards the result. Fails if a learner diverges, since a
/// short run would give a false timing.
pub fn workload(kind: &str, scenario: &Scenario) -> Result<()> {
    let training = &scenario.training;
    let paths = (training.episodes as usize).saturating_mul(training.batch);
    let diverged = || Error::computation("The learner diverged before its last episode.");
    match kind {
        "bare" => {
            let mut training_loop = TrainingLoop::new(scenario)?;
            training_loop.run_to(training.episodes).map_err(|_| diverged())?;
            black_box(training_loop.learned());
        }
        "floor" => {
            let (mut simulator, mut uniforms) = (scenario.simulator(), rows(training.steps));
            for (seed, _) in blocks(Stream::Training.of(training.seed), paths) {
                simulator.draw_noise(seed);
                if training.learner != Learner::General {
                    action_seed(seed).fill_uniform(&mut uniforms);
                }
                black_box((&simulator.block, &uniforms));
            }
        }
        "train" if super::train(scenario)?.status == Status::Diverged => return Err(diverged()),
        "train" => {}
        "solve" => drop(black_box(super::solve(scenario)?)),
        "evaluate" => {
            let policy = scenario.problem.optimum()?.greedy_portfolio();
            black_box(super::evaluate::evaluate(
                scenario,
                &*policy,
                crate::simulate::Mode::Stochastic,
                paths,
                training.seed,
                &mut crate::progress::unwatched,
            )?);
        }
        _ => {
            return Err(Error::input(
                "kind",
                "unknown. Use one of: bare, floor, train, solve, evaluate.",
            ));
        }
    }
    Ok(())
}
