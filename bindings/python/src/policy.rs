//! A Python function as a policy. It is called often, so the solver runs on the caller's thread.

use crate::errors::{raised, surviving_panic};
use crate::jobs;
use crate::values::to_python;
use crate::worker::BETWEEN_REPORTS;
use entrofolio::unstable::job::{Job, Update};
use entrofolio::unstable::{refusal, score_batched};
use entrofolio::{Choice, Error};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::OnceLock;
use std::time::Instant;

/// A policy as the solver asks it, and the solver's line to `progress`.
type ChooseAt<'a> = &'a dyn Fn(&[[f64; 3]]) -> Result<Vec<Choice>, Error>;
type OnProgress<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

#[pyfunction]
pub fn score_function<'py>(
    py: Python<'py>,
    scenario: &str,
    function: Py<PyAny>,
    uses_held: bool,
    passed: Vec<jobs::Passed<'py>>,
    progress: Option<Py<PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let scenario = jobs::scenario(scenario)?;
    let options = jobs::arguments(Job::named("score").map_err(raised)?, passed)?;
    let score = with_function(py, function, progress, |choose_at, on_progress| {
        score_batched(&scenario, choose_at, uses_held, options, on_progress)
    });
    to_python(py, &score?)
}

/// What Python raises is raised again, and it is not called after that.
pub fn with_function<T: Send>(
    py: Python<'_>,
    function: Py<PyAny>,
    progress: Option<Py<PyAny>>,
    work: impl FnOnce(ChooseAt, OnProgress) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let first_error = OnceLock::new();
    let keep = |error: PyErr| {
        first_error.get_or_init(|| error);
        refusal("policy", "the function failed.")
    };
    let choose_at = |points: &[[f64; 3]]| match first_error.get() {
        None => Python::attach(|py| ask(function.bind(py), points)).map_err(keep),
        Some(_) => Err(refusal("policy", "it was stopped.")),
    };
    let mut due = Instant::now();
    let mut on_progress = |share: f64| {
        if first_error.get().is_none() && (Instant::now() >= due || share == 1.0) {
            due = Instant::now() + BETWEEN_REPORTS;
            Python::attach(|py| report(py, progress.as_ref(), share)).map_err(keep).ok();
        }
        if first_error.get().is_some() { Break(()) } else { Continue(()) }
    };
    let outcome = py.detach(|| surviving_panic(|| work(&choose_at, &mut on_progress)));
    first_error.into_inner().map_or(outcome, Err)
}

fn ask(function: &Bound<'_, PyAny>, points: &[[f64; 3]]) -> PyResult<Vec<Choice>> {
    let [times, states, held] = [0, 1, 2]
        .map(|axis| PyArray1::from_iter(function.py(), points.iter().map(|point| point[axis])));
    let (holdings, spreads): (PyReadonlyArray1<f64>, Option<PyReadonlyArray1<f64>>) =
        function.call1((times, states, held))?.extract()?;
    let holdings = holdings.as_array();
    Ok(match spreads {
        Some(spreads) => {
            holdings.iter().zip(spreads.as_array()).map(|(&at, &by)| (at, by).into()).collect()
        }
        None => holdings.iter().map(|&holding| holding.into()).collect(),
    })
}

fn report(py: Python<'_>, progress: Option<&Py<PyAny>>, share: f64) -> PyResult<()> {
    py.check_signals()?;
    let Some(progress) = progress else { return Ok(()) };
    progress.call1(py, (to_python(py, &Update::Other { share })?,)).map(drop)
}
