//! Any job by its name, and the command.

use crate::errors::{malformed, raised};
use crate::values::{to_python, with_arrays};
use crate::worker::wait_for;
use crate::{strategy, svg};
use entrofolio::Scenario;
use entrofolio::unstable::argument::{Argument, Arguments, Given};
use entrofolio::unstable::job::{Call, Job, PastReturns};
use entrofolio::unstable::options::Kind;
use entrofolio::unstable::output::Output;
use entrofolio::unstable::remedy::Wording;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};
use serde_json::Value;
use std::ffi::OsString;
use std::sync::Arc;

/// An option's name; its value as JSON, bytes, a path or `None`; and what an error calls that.
pub type Passed<'py> = (String, Bound<'py, PyAny>, String);

#[pyfunction]
pub fn run<'py>(
    py: Python<'py>,
    job: &str,
    passed: Vec<Passed<'py>>,
    progress: Option<Bound<'py, PyAny>>,
    strategy: Option<Py<PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let job = Job::named(job).map_err(raised)?;
    let arguments = arguments(job, passed)?;
    let output = wait_for(py, progress.as_ref(), move |caller| {
        let watcher = &mut |update| caller.report(update);
        let mut ask = strategy
            .map(Arc::new)
            .map(|function| move |past: PastReturns<'_>| strategy::ask(caller, &function, past));
        let strategy = ask.as_mut().map(|ask| ask as _);
        let call = Call { arguments, watcher, is_for_people: false, strategy };
        job.run_worded(call, Wording::Python)?.in_memory()
    })?;
    result(py, &output)
}

pub fn arguments(job: &Job, passed: Vec<Passed<'_>>) -> PyResult<Arguments> {
    let mut arguments = Arguments::default();
    for (name, value, shown) in passed {
        let positional = job.options().find(|option| option.name == name);
        let option = positional.map_or_else(|| job.option(&name, &[]), Ok).map_err(raised)?;
        arguments.give(option.name, Argument { given: given(option.kind, &value)?, shown });
    }
    Ok(arguments)
}

fn given(kind: Kind, value: &Bound<'_, PyAny>) -> PyResult<Given> {
    if value.is_none() {
        return Ok(Given::Other);
    }
    if let Ok(bytes) = value.cast::<PyBytes>() {
        return Ok(Given::Bytes(bytes.as_bytes().into()));
    }
    let Ok(json) = value.cast::<PyString>() else { return Ok(Given::Path(value.extract()?)) };
    // As on the command line, a word may name a file.
    let names_a_file = |text: &str| match kind {
        Kind::Scenario => !text.contains('{'),
        Kind::Table | Kind::ColumnOrTable => !text.contains(['\r', '\n']),
        _ => false,
    };
    Ok(match serde_json::from_str(json.to_str()?).map_err(malformed)? {
        Value::String(text) if names_a_file(&text) => Given::Path(text.into()),
        data => Given::Data(data),
    })
}

fn result<'py>(py: Python<'py>, output: &Output) -> PyResult<Bound<'py, PyAny>> {
    match output {
        Output::Paths(paths) => {
            let paths =
                paths.iter().map(|path| py.check_signals().and_then(|()| with_arrays(py, path)));
            Ok(PyList::new(py, paths.collect::<PyResult<Vec<_>>>()?)?.into_any())
        }
        // The data have lost their NaNs on the way to Python, so the charts are drawn here.
        Output::Figure(figure) => {
            let data = to_python(py, figure)?;
            data.set_item("svg", py.detach(|| svg::of_charts(&figure.charts)))?;
            Ok(data)
        }
        _ => to_python(py, output),
    }
}

/// From the JSON of a complete scenario.
pub fn scenario(json: &str) -> PyResult<Scenario> {
    Scenario::from_json(json).map_err(raised)
}

/// The names of a job's options.
#[pyfunction]
pub fn options(job: &str) -> PyResult<Vec<&'static str>> {
    Ok(Job::named(job).map_err(raised)?.options().map(|option| option.name).collect())
}

/// Refuses a name that is none of the job's options, and suggests one of those or of `others`.
#[pyfunction]
pub fn check_option(job: &str, name: &str, others: Vec<String>) -> PyResult<()> {
    let others: Vec<_> = others.iter().map(String::as_str).collect();
    Job::named(job).and_then(|job| job.option(name, &others)).map(drop).map_err(raised)
}

#[pyfunction]
pub fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| entrofolio::run_command(words))
}
