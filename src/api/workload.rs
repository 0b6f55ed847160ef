//! Times one piece of the timing runs. A browser has its own clock, and calls `page::article`.

use super::job::{Call, Input, Job};
use super::output::{Layout, Output};
use crate::error::Result;
use crate::experiment::workload::workload;
use text::options;
use text::options::{Declaration, Kind, Options};

pub const WORKLOAD: Job = Job {
    name: "workload",
    summary: "",
    declared: &[WorkloadOptions::DECLARED, Input::DECLARED],
    work,
};

options! {
    struct WorkloadOptions {
        /// Which piece
        kind: String = Declaration::new(Kind::Text, "KIND").positional().required(),
    }
}

fn work(call: &mut Call) -> Result<Output> {
    let WorkloadOptions { kind } = call.take()?;
    let (scenario, started) = (call.subject()?.scenario, std::time::Instant::now());
    workload(&kind, &scenario)?;
    let timing = serde_json::json!({ "seconds": started.elapsed().as_secs_f64() });
    Ok(Output::report(timing, Layout::Json))
}
