//! One seed's regret at each stage of the repair, and at both temperatures.

use super::{STAGES, TEMPERATURES, late_regret, stages};
use crate::error::Result;
use crate::experiment::{Run, Status};
use crate::figure::Request;
use crate::figure::compose::{NEEDS_FORMS, cell};
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::paper::present::only;
use crate::paper::training::train;
use crate::progress::Progress;
use text::counted;

const LOOKS: [(Role, Mark); 3] =
    [(Role::Printed, Mark::Line), (Role::Printed, Mark::Dashed), (Role::Repaired, Mark::Line)];

/// The page hands in the runs ready-made, because it spreads them over its workers.
pub fn repairs(request: &Request, progress: Progress) -> Result<Figure> {
    if request.scenario.forms().is_none() {
        return only(NEEDS_FORMS);
    }
    let (mut charts, mut regrets, mut diverged) = (Vec::new(), Vec::new(), false);
    for m in TEMPERATURES {
        let mut lines = Vec::new();
        for (stage, scenario) in stages(&request.scenario, m)?.iter().enumerate() {
            let (done, all) = (regrets.len() as f64, (TEMPERATURES.len() * STAGES.len()) as f64);
            let run = match request.runs.iter().find(|run| run.scenario == *scenario) {
                Some(run) => run.clone(),
                None => train(scenario, &mut |share| progress((done + share) / all))?,
            };
            lines.push(line(stage, &run));
            regrets.push(cell(late_regret(&run), 2));
            diverged |= run.status == Status::Diverged;
        }
        let axes = (Axis::log("episodes"), Axis::log("regret (bp of wealth)"));
        charts.push(Chart::new(format!("At m = {m}"), axes.0, axes.1, lines));
    }
    let sentences = TEMPERATURES.iter().zip(regrets.chunks(STAGES.len())).map(|(m, bp)| {
        format!(
            "At m = {m} the first change takes regret from {} to {} bp, and all four to {}.",
            bp[0], bp[1], bp[2]
        )
    });
    let training = request.scenario.training;
    Ok(Figure::of(charts)
        .note(sentences.collect::<Vec<_>>().join(" "))
        .note(format!(
            "Each line is one run of {}, and the numbers are its mean over the second half. The ledger gives \
             them for several seeds, with standard errors.",
            counted(training.episodes, "episode")
        ))
        .warning_if(diverged.then_some("A run diverged, and counts only up to that point.")))
}

fn line(stage: usize, run: &Run) -> Series {
    let (role, mark) = LOOKS[stage];
    let episodes = run.curves.episodes.iter().map(|&done| done as f64).collect();
    let regrets = run.curves.regret_bp.iter().map(|regret| regret.unwrap_or(f64::NAN)).collect();
    Series::line(STAGES[stage][0], role, episodes, regrets).drawn(mark)
}
