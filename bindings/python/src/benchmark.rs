//! The benchmark's markets, paths and baselines.

use crate::errors::raised;
use crate::jobs;
use crate::values::to_python;
use crate::worker::wait_for;
use entrofolio::unstable::job::Update;
use entrofolio::unstable::learning::{self, BaselineRequest, Suite, budget_paths};
use numpy::PyArray1;
use pyo3::prelude::*;

/// A scenario, the seed of its paths, and for each trial a baseline's name and its years.
type Request = (String, u64, Vec<(String, u64)>);

/// Those that are named, or all.
#[pyfunction]
pub fn benchmark_markets(
    py: Python<'_>,
    version: u32,
    names: Option<Vec<String>>,
    years: Vec<u64>,
) -> PyResult<Bound<'_, PyAny>> {
    let suite = Suite::of_version(version).map_err(raised)?;
    let names = names.unwrap_or_else(|| suite.names().into_iter().map(Into::into).collect());
    let entries = names.iter().map(|name| suite.entry(name, &years));
    to_python(py, &entries.collect::<Result<Vec<_>, _>>().map_err(raised)?)
}

/// The scenario of a run, and the seed of its paths.
#[pyfunction]
pub fn benchmark_draw<'py>(
    py: Python<'py>,
    version: u32,
    market: &str,
    seed: u32,
) -> PyResult<(Bound<'py, PyAny>, u64)> {
    let drawn = Suite::of_version(version).and_then(|suite| suite.draw(market, seed));
    let (scenario, path_seed) = drawn.map_err(raised)?;
    Ok((to_python(py, &scenario)?, path_seed))
}

/// The environment's rules, and its records.
#[pyfunction]
pub fn benchmark_paths<'py>(
    py: Python<'py>,
    scenario: &str,
    years: u64,
    seed: u64,
) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyArray1<f64>>)> {
    let scenario = jobs::scenario(scenario)?;
    let paths = wait_for(py, None, move |_| budget_paths(&scenario, years, seed))?;
    Ok((to_python(py, paths.rules())?, PyArray1::from_slice(py, paths.records())))
}

#[pyfunction]
pub fn baselines(py: Python<'_>, requests: Vec<Request>) -> PyResult<Bound<'_, PyAny>> {
    let read = |(scenario, seed, trials): Request| {
        Ok(BaselineRequest { scenario: jobs::scenario(&scenario)?, seed, trials })
    };
    let requests = requests.into_iter().map(read).collect::<PyResult<Vec<_>>>()?;
    let regrets = wait_for(py, None, move |caller| {
        learning::baselines(&requests, |share| caller.report(Update::Other { share }))
    })?;
    to_python(py, &regrets)
}
