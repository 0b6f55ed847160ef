//! The paper's Tables 2, 3 and 4 and its Monte Carlo figure, afresh on Table 1.

use super::printed::{BENCHMARK, STATISTICS, TABLE_3, TABLE_4, TEST_PATHS, Tested};
use super::{Test, Wealth, exact_mean};
use crate::error::Result;
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::{Request, compose::cell, out_of_sample::convergence};
use crate::paper::ledger::Pair;
use crate::paper::present::level;
use crate::paper::training::figure::{compared, described, midpoint_note, setting};
use crate::paper::training::{last_parameters, printed::TABLE_2, train};
use crate::policy::Objective;
use crate::progress::Progress;
use text::grouped;

pub fn tables(request: &Request, progress: Progress) -> Result<Figure> {
    let setting = setting(request, Objective::Entropy)?;
    let run = train(&setting.scenario, &mut |share| progress(0.4 * share))?;
    let mut figure =
        compared(Figure::default(), &setting, &TABLE_2, &[("Algorithm 1", last_parameters(&run))]);
    for (done, title, wealth, table) in [
        (0.4, "Table 3: holding the mean", Wealth::Mean, &TABLE_3),
        (0.6, "Table 4: still exploring", Wealth::Exploring, &TABLE_4),
        (
            0.8,
            "Table 4, with σ(y) left out of the exploration's noise",
            Wealth::UnscaledNoise,
            &TABLE_4,
        ),
    ] {
        let test = Test::run(&setting, wealth, &mut |share| progress(done + 0.2 * share))?;
        let title = format!("{title}. The equation's mean is {}", cell(test.exact, 4));
        figure = figure.table(&title, &[&["paths"], &STATISTICS[..]].concat(), rows(&test, table));
    }
    Ok(described(figure, &setting, &run).note(format!(
        "Tables 3 and 4 use the printed θ, and show standard errors. Our gap is from the V that the printed ψ gives, \
         {}; the printed gaps imply {}. The last table tests one possible cause of Table 4's difference.",
        cell(setting.critic_value(&TABLE_2.parameters[0]), 3),
        cell(BENCHMARK, 4)
    )))
}

/// Each printed row, with ours under it.
fn rows(test: &Test, table: &Tested) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for (paths, pairs) in TEST_PATHS.into_iter().zip(test.against(table)) {
        let row = |source: &str, text: &dyn Fn(&Pair) -> String| {
            [vec![format!("{}, {source}", grouped(paths as u64))], pairs.iter().map(text).collect()]
                .concat()
        };
        rows.push(row("printed", &|pair| format!("{:.5}", pair.printed)));
        rows.push(row("computed", &|pair| {
            format!("{:.4} ± {:.4}", pair.computed, pair.standard_error.unwrap_or(0.0))
        }));
    }
    rows
}

pub fn monte_carlo(request: &Request, progress: Progress) -> Result<Figure> {
    let setting = setting(request, Objective::Entropy)?;
    let test = Test::run(&setting, Wealth::Mean, progress)?;
    let mut series = convergence(&test.utilities, test.exact, Role::First).to_vec();
    let (paths, means) = (TEST_PATHS.map(|paths| paths as f64), TABLE_3.map(|row| row[0]));
    series.extend([
        level("V, converged", Role::Repaired, &series[0].x, setting.optimal_value()),
        level("V by Table 2's ψ", Role::Reference, &series[0].x, test.benchmark.value),
        Series::line("Table 3, as printed", Role::Printed, paths.to_vec(), means.to_vec())
            .drawn(Mark::Points),
    ]);
    let chart = Chart::new(
        "Mean utility as paths are added",
        Axis::log("paths"),
        Axis::linear("terminal utility"),
        series,
    );
    Ok(Figure::of([chart]).note(format!(
        "The estimate tends to the policy's own worth, {}, and not to the critic's V, which is {} by Table 2's ψ \
         and {} by the printed gaps. A converged critic gives {}.",
        cell(test.exact, 4),
        cell(test.benchmark.value, 3),
        cell(BENCHMARK, 4), cell(setting.optimal_value(), 4)
    ))
    .note(
        "This is always Table 1's market, holding the mean of Table 2's policy. A converged critic values the \
         exploring policy, so holding the mean earns more.",
    )
    .note(format!(
        "By the equation, the gap to a converged critic is {:+.4} for the mean, and {:.4} in size for exploring.",
        test.exact - setting.optimal_value(),
        (exact_mean(&setting, Wealth::Exploring)? - setting.optimal_value()).abs()
    ))
    .note_if(midpoint_note(&setting)))
}
