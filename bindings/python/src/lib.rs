//! `entrofolio._native`, the extension under the Python package. `_native.pyi` describes it.

mod benchmark;
mod environment;
mod errors;
mod functions;
mod jobs;
mod policy;
mod strategy;
mod svg;
mod values;
mod worker;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("BASELINES", entrofolio::unstable::learning::baseline_names())?;
    module.add("COLOURS", svg::COLOURS)?;
    module.add_class::<environment::Environment>()?;
    module.add_class::<functions::StateFunction>()?;
    module.add_function(wrap_pyfunction!(benchmark::baselines, module)?)?;
    module.add_function(wrap_pyfunction!(benchmark::benchmark_draw, module)?)?;
    module.add_function(wrap_pyfunction!(benchmark::benchmark_markets, module)?)?;
    module.add_function(wrap_pyfunction!(benchmark::benchmark_paths, module)?)?;
    module.add_function(wrap_pyfunction!(jobs::check_option, module)?)?;
    module.add_function(wrap_pyfunction!(jobs::command, module)?)?;
    module.add_function(wrap_pyfunction!(jobs::options, module)?)?;
    module.add_function(wrap_pyfunction!(jobs::run, module)?)?;
    module.add_function(wrap_pyfunction!(policy::score_function, module)?)?;
    module.add_function(wrap_pyfunction!(svg::draw, module)?)?;
    module.add_function(wrap_pyfunction!(worker::panic, module)?)
}
