//! A Python function as the backtest's strategy `yours`.

use crate::values::to_python;
use crate::worker::Caller;
use entrofolio::Error;
use entrofolio::unstable::job::PastReturns;
use entrofolio::unstable::refusal;
use numpy::PyArray1;
use pyo3::prelude::*;
use std::sync::Arc;

pub fn ask<T>(
    caller: &Caller<T>,
    function: &Arc<Py<PyAny>>,
    past: PastReturns,
) -> Result<Vec<f64>, Error> {
    let (function, is_portfolio) = (Arc::clone(function), past.is_portfolio);
    let (dates, assets, returns) =
        (past.dates.to_vec(), past.assets.to_vec(), past.returns.concat());
    let origin = past.origin;
    let answer = caller.ask(move |py| {
        let (dates, returns) = (to_python(py, &dates)?, PyArray1::from_vec(py, returns));
        let shown = (dates, assets, returns, is_portfolio, to_python(py, &origin)?);
        let answer = function.call1(py, shown)?;
        // Text says why the function failed.
        answer.extract::<String>(py).map(Err).or_else(|_| answer.extract(py).map(Ok))
    });
    answer?.map_err(|why| refusal("strategy", &why))
}
