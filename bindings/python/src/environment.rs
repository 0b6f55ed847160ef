//! The environment, with NumPy's arrays for its slices.

use crate::errors::{malformed, raised};
use crate::jobs;
use crate::values::to_python;
use entrofolio::unstable::learning::{self, FIRST_ASSET};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::sync::{Mutex, PoisonError};

type Array<'py, T> = Bound<'py, PyArray1<T>>;
/// Each market's return of cash, and its returns of the assets.
type Returns<'py> = (Array<'py, f64>, Array<'py, f64>);
/// The observation, the reward, whether it terminated or was truncated, and `info`.
type Transition<'py> = (Array<'py, f32>, f64, bool, bool, Bound<'py, PyDict>);

/// A class must be `Sync`. PyO3 already lends it to one call at a time, so the mutex is never locked.
#[pyclass(module = "entrofolio._native")]
pub struct Environment(Mutex<learning::Environment>);

impl Environment {
    fn new(inner: learning::Environment) -> Self {
        Self(Mutex::new(inner))
    }

    fn inner(&mut self) -> &mut learning::Environment {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Environment {
    #[staticmethod]
    fn simulated(scenario: &str, markets: usize, cost_bp: Option<f64>) -> PyResult<Self> {
        learning::Environment::simulated(&jobs::scenario(scenario)?, markets, cost_bp)
            .map(Self::new)
            .map_err(raised)
    }

    #[staticmethod]
    fn replayed(rules: &str, records: PyReadonlyArray1<'_, f64>, markets: usize) -> PyResult<Self> {
        let rules = serde_json::from_str(rules).map_err(malformed)?;
        learning::Environment::replayed(rules, records.as_slice()?.to_vec(), markets)
            .map(Self::new)
            .map_err(raised)
    }

    fn rules<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, self.inner().rules())
    }

    fn reset<'py>(&mut self, py: Python<'py>, seed: Option<u64>) -> Array<'py, f32> {
        py.detach(|| self.inner().reset(seed));
        self.observations(py)
    }

    fn begin_on(&mut self, path: u64) {
        self.inner().begin_on(0, path);
    }

    /// One market's step, as Gymnasium's `step` returns it. It is too short to release the lock for.
    fn step_one<'py>(
        &mut self,
        py: Python<'py>,
        action: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Transition<'py>> {
        let reward = self.inner().step(action.as_slice()?).map_err(raised)?[0];
        let info = PyDict::new(py);
        info.set_item(pyo3::intern!(py, "wealth"), self.inner().wealth()[0])?;
        info.set_item(pyo3::intern!(py, "ruined"), self.inner().ruined()[0])?;
        info.set_item(pyo3::intern!(py, "held"), self.held(py))?;
        if let Some(record) = self.inner().last_step().next() {
            info.set_item(pyo3::intern!(py, "cash"), record[1])?;
            info.set_item(
                pyo3::intern!(py, "returns"),
                PyArray1::from_slice(py, &record[FIRST_ASSET..]),
            )?;
        }
        let observation = PyArray1::from_slice(py, &self.inner().observations());
        Ok((observation, reward, self.has_ended(), false, info))
    }

    fn step<'py>(
        &mut self,
        py: Python<'py>,
        actions: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Array<'py, f64>> {
        // Another thread could write to the array while the lock is released.
        let actions = actions.as_slice()?.to_vec();
        Ok(PyArray1::from_vec(py, py.detach(|| self.inner().step(&actions)).map_err(raised)?))
    }

    fn observations<'py>(&mut self, py: Python<'py>) -> Array<'py, f32> {
        PyArray1::from_vec(py, self.inner().observations())
    }

    fn returns<'py>(&mut self, py: Python<'py>) -> Returns<'py> {
        let cash: Vec<f64> = self.inner().last_step().map(|record| record[1]).collect();
        let mut returns = Vec::with_capacity(cash.len() * self.inner().rules().assets());
        for record in self.inner().last_step() {
            record[FIRST_ASSET..].iter().for_each(|&earned| returns.push(earned));
        }
        (PyArray1::from_vec(py, cash), PyArray1::from_vec(py, returns))
    }

    fn wealth<'py>(&mut self, py: Python<'py>) -> Array<'py, f64> {
        PyArray1::from_slice(py, self.inner().wealth())
    }

    fn held<'py>(&mut self, py: Python<'py>) -> Array<'py, f64> {
        PyArray1::from_slice(py, self.inner().held())
    }

    fn observes_held(&mut self) -> bool {
        self.inner().rules().held.is_some()
    }

    fn ruined<'py>(&mut self, py: Python<'py>) -> Array<'py, bool> {
        PyArray1::from_slice(py, self.inner().ruined())
    }

    fn has_begun(&mut self) -> bool {
        self.inner().state().is_some()
    }

    fn has_ended(&mut self) -> bool {
        self.inner().steps_done() == self.inner().rules().steps
    }

    fn save(&mut self) -> PyResult<Option<String>> {
        self.inner().state().map(serde_json::to_string).transpose().map_err(malformed)
    }

    fn resume(&mut self, state: &str) -> PyResult<()> {
        self.inner().resume(serde_json::from_str(state).map_err(malformed)?);
        Ok(())
    }
}
