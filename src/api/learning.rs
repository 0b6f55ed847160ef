//! For a user's own learner: the environment, and the benchmark.

use super::job::stoppable;
use crate::error::Error;
use crate::experiment::benchmark;
use std::ops::ControlFlow;

pub use crate::experiment::benchmark::{
    BaselineRegrets, BaselineRequest, Suite, SuiteEntry, budget_paths,
};
pub use crate::experiment::environment::{Environment, FIRST_ASSET, Rules, State};

pub fn baseline_names() -> Vec<&'static str> {
    benchmark::BASELINES.iter().map(|baseline| baseline.name()).collect()
}

/// The regrets of equal weights and of the baselines, on all cores.
pub fn baselines(
    requests: &[BaselineRequest],
    on_progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<Vec<BaselineRegrets>, Error> {
    benchmark::baselines(requests, &mut stoppable(on_progress))
}
