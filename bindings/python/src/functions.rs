//! A policy or a value that has been solved, and is called with arrays.

use crate::errors::{raised, surviving_panic};
use crate::jobs::{self, Passed};
use crate::policy::with_function;
use crate::worker::wait_for;
use entrofolio::unstable::functions::{self, Answers};
use entrofolio::unstable::job::{Job, Update};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

#[pyclass(frozen, module = "entrofolio._native")]
pub struct StateFunction(functions::StateFunction);

#[pymethods]
impl StateFunction {
    /// The input's policy; or its value, for the policy that the options of `score` give.
    #[staticmethod]
    fn solve(
        py: Python<'_>,
        is_value: bool,
        passed: Vec<Passed<'_>>,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Self> {
        let arguments = jobs::arguments(Job::named("score").map_err(raised)?, passed)?;
        let solved = wait_for(py, progress.as_ref(), move |caller| {
            let report = |share| caller.report(Update::Other { share });
            if is_value {
                functions::value(arguments, report)
            } else {
                functions::policy(arguments, report)
            }
        });
        solved.map(Self)
    }

    /// The value of a Python function.
    #[staticmethod]
    fn of_function(
        py: Python<'_>,
        scenario: &str,
        function: Py<PyAny>,
        uses_held: bool,
        passed: Vec<Passed<'_>>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let scenario = jobs::scenario(scenario)?;
        let options = jobs::arguments(Job::named("score").map_err(raised)?, passed)?;
        let solved = with_function(py, function, progress, |choose_at, on_progress| {
            functions::value_batched(&scenario, choose_at, uses_held, options, on_progress)
        });
        solved.map(Self)
    }

    /// `points` has t, y and held for each point in turn. A warning may come with the values.
    fn at<'py>(
        &self,
        py: Python<'py>,
        points: PyReadonlyArray1<f64>,
    ) -> PyResult<(Bound<'py, PyArray1<f64>>, Option<String>)> {
        let points = points.as_slice()?.as_chunks().0.to_vec();
        let Answers { values, warning } = py.detach(|| surviving_panic(|| self.0.at(&points)))?;
        Ok((PyArray1::from_vec(py, values), warning))
    }

    fn start(&self) -> (f64, Option<f64>) {
        self.0.start()
    }

    fn domain(&self) -> (f64, f64) {
        self.0.domain.into()
    }

    fn assets(&self) -> Option<Vec<String>> {
        self.0.assets().map(Into::into)
    }

    fn warning(&self) -> Option<&str> {
        self.0.warning.as_deref()
    }
}
