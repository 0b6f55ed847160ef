//! A policy or a value as an object that is solved once and then called, for Python.

use super::argument::Arguments;
use super::job::{Input, stoppable};
use super::score::{Batched, GivenPolicy, rebalancing};
use crate::error::Error;
use crate::policy::rule::Choice;
use crate::scenario::Scenario;
use std::ops::ControlFlow;
use text::options::FromSource;

pub use crate::experiment::state_function::{Answers, StateFunction};

/// The mean holding of the `input`: a run's learned policy, or a scenario's optimal one.
pub fn policy(
    mut arguments: Arguments,
    on_progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<StateFunction, Error> {
    StateFunction::policy(&Input::from_source(&mut arguments)?.input, &mut stoppable(on_progress))
}

/// w on the `input`'s scenario: of the policy that `score`'s options give, or else of the optimum.
pub fn value(
    mut arguments: Arguments,
    on_progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<StateFunction, Error> {
    let scenario = Input::from_source(&mut arguments)?.input.scenario;
    let progress = &mut stoppable(on_progress);
    let (policy, rebalancing) =
        (GivenPolicy::read(&mut arguments)?, rebalancing(&mut arguments, &scenario)?);
    match policy {
        Some(policy) => {
            StateFunction::value_of(&scenario, &*policy.rule(&scenario)?, rebalancing, progress)
        }
        None if rebalancing == Default::default() => {
            StateFunction::optimal_value(&scenario, progress)
        }
        None => Err(Error::input(
            "policy",
            "the optimum follows no rule of rebalancing. Give a policy with it.",
        )),
    }
}

/// [`value`] for a function, as `score_batched` takes one.
pub fn value_batched(
    scenario: &Scenario,
    function: impl Fn(&[[f64; 3]]) -> Result<Vec<Choice>, Error>,
    uses_held: bool,
    mut options: Arguments,
    on_progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<StateFunction, Error> {
    let rebalancing = rebalancing(&mut options, scenario)?;
    let rule = Batched::new(scenario, function, uses_held)?;
    StateFunction::value_of(scenario, &rule, rebalancing, &mut stoppable(on_progress))
}
