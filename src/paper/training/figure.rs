//! The paper's two training experiments, afresh on Table 1.

use super::printed::{Learned, TABLE_2, TABLE_5};
use super::{Both, IMPLIED, Quantity, Setting, conserved, last_parameters, parameters, train};
use crate::error::Result;
use crate::experiment::{Run, Status};
use crate::figure::model::{Axis, Chart, Figure, Role, Series};
use crate::figure::{Request, compose::cell};
use crate::paper::critic::theory_note;
use crate::paper::merton::regret_ignoring_truncation;
use crate::paper::present::level;
use crate::policy::Objective;
use crate::policy::parametric::{NEUTRAL_PSI, NEUTRAL_THETA, SUBSCRIPTS};
use crate::progress::Progress;
use crate::simulate::StockStep;
use text::grouped;

/// The repaired learner needs far fewer than the paper's 5,000.
const REPAIRED_EPISODES: u64 = 2000;

/// Table 1 with the reader's seed. If that is the reader's own problem, then also with their
/// starting values, step scales, stock step and wealth.
pub fn setting(request: &Request, objective: Objective) -> Result<Setting> {
    let asked = request.scenario.training;
    let setting = Setting::new(objective, asked.seed)?;
    let mut problem = request.scenario.problem.clone();
    problem.investor.objective = objective;
    Ok(if problem == setting.scenario.problem {
        setting.trained_as(&request.scenario)
    } else {
        setting
    })
}

pub fn midpoint_note(setting: &Setting) -> Option<&'static str> {
    (setting.scenario.training.stock_step == StockStep::Midpoint).then_some(
        "Paths take the midpoint step, as you chose. The equation leaves out its extra drift.",
    )
}

/// Which experiment this is, and how it ended if it diverged.
pub fn described(figure: Figure, setting: &Setting, run: &Run) -> Figure {
    let training = setting.scenario.training;
    let own = training.initial.parameters() != [NEUTRAL_PSI, NEUTRAL_THETA];
    let divergence = run.note.as_ref().filter(|_| run.status == Status::Diverged);
    let divergence = divergence.map(|note| format!("{note} Its last finite parameters are shown."));
    figure
        .note(format!("Algorithm 1 ends with a regret of {} bp.", cell(run.regret_bp, 2)))
        .note(format!(
            "This is always Table 1's market: Algorithm 1 for {} episodes, with seed {}, from {} starting values, as \
             the paper gives none. ψ and θ are not identifiable, so compare what they imply.",
            grouped(training.episodes),
            training.seed,
            if own { "your" } else { "neutral" }
        ))
        .note_if(midpoint_note(setting))
        .warning_if(divergence)
}

/// A printed table beside our runs, and what each implies.
pub fn compared(
    figure: Figure,
    setting: &Setting,
    table: &Learned,
    runs: &[(&str, Both)],
) -> Figure {
    let sets = [&[("printed in the paper", table.parameters)], runs].concat();
    let mut parameters = Vec::new();
    for (set, symbol) in ['ψ', 'θ'].into_iter().enumerate() {
        for (name, both) in &sets {
            let cells = both[set].map(|value| {
                if value.abs() < 1e4 { format!("{value:.4}") } else { cell(value, 4) }
            });
            parameters.push([vec![format!("{symbol}, {name}")], cells.to_vec()].concat());
        }
    }
    let implied = sets.iter().map(|(name, both)| {
        let cells = IMPLIED.iter().map(|&(which, ..)| cell(setting.implied(which, both), 3));
        [name.to_string()].into_iter().chain(cells).collect()
    });
    figure
        .table(
            &format!("{}: learned parameters", table.name),
            &["parameters", "0", "1", "2", "3", "4", "5"],
            parameters,
        )
        .table(
            &format!(
                "What they imply, where the optimum has V = {}",
                cell(setting.optimal_value(), 3)
            ),
            &[&["parameters"], &IMPLIED.map(|(.., label)| label)[..]].concat(),
            implied,
        )
}

/// The six ψ, the critic's value and the gain, against episodes.
fn convergence(setting: &Setting, table: &Learned, runs: &[(&str, Role, &Run)]) -> Figure {
    let ends = [1.0, setting.scenario.training.episodes as f64];
    let chart = |title: &str, label: &str, of: &dyn Fn(&Both) -> f64| {
        let line = |&(name, role, run): &(&str, Role, &Run)| {
            let episodes = run.curves.episodes.iter().map(|&done| done as f64).collect();
            Series::line(name, role, episodes, parameters(run).map(|both| of(&both)).collect())
        };
        Chart::new(
            title,
            Axis::log("episodes").between(ends),
            Axis::linear(label),
            runs.iter().map(line),
        )
    };
    let mut charts = Vec::new();
    for (index, subscript) in SUBSCRIPTS.chars().enumerate() {
        let name = format!("ψ{subscript}");
        charts.push(chart(&name, &name, &|both| both[0][index]));
    }
    for (title, label, which) in [
        ("The critic's value", "V at the start", Quantity::Value),
        ("The actor's gain", "gain at t = 0", Quantity::Gain),
    ] {
        let mut chart = chart(title, label, &|both| setting.implied(which, both));
        chart.series.push(level(
            table.name,
            Role::Reference,
            &ends,
            setting.implied(which, &table.parameters),
        ));
        chart.series.extend(
            (which == Quantity::Value)
                .then(|| level("optimum", Role::Optimum, &ends, setting.optimal_value())),
        );
        charts.push(chart);
    }
    Figure::of(charts)
}

pub fn psi_convergence(request: &Request, progress: Progress) -> Result<Figure> {
    let setting = setting(request, Objective::Entropy)?;
    let run = train(&setting.scenario, progress)?;
    let figure = convergence(&setting, &TABLE_2, &[("Algorithm 1", Role::Printed, &run)]);
    let figure = compared(figure, &setting, &TABLE_2, &[("Algorithm 1", last_parameters(&run))]);
    let start = setting.scenario.training.initial.parameters();
    let [start, end, table_2, table_5] =
        [start, last_parameters(&run), TABLE_2.parameters, TABLE_5.parameters]
            .map(|[_, theta]| cell(conserved(&theta), 3));
    Ok(described(figure, &setting, &run).note(theory_note(&setting)?).note(format!(
        "The end remembers the start: θ₁² − θ₅² goes from {start} to {end} in this run. It is {table_2} in Table 2, \
         and {table_5} in Table 5."
    )))
}

pub fn merton(request: &Request, progress: Progress) -> Result<Figure> {
    let setting = setting(request, Objective::Merton)?;
    let printed = train(&setting.scenario, &mut |share| progress(0.6 * share))?;
    let scenario = setting
        .scenario
        .with("training.learner", "repaired")?
        .with("training.episodes", REPAIRED_EPISODES)?;
    let repaired = train(&scenario, &mut |share| progress(0.6 + 0.4 * share))?;
    let runs =
        [("Algorithm 1", Role::Printed, &printed), ("our variant", Role::Repaired, &repaired)];
    let figure = convergence(&setting, &TABLE_5, &runs);
    let figure = compared(
        figure,
        &setting,
        &TABLE_5,
        &runs.map(|(name, _, run)| (name, last_parameters(run))),
    );

    Ok(described(figure, &setting, &printed).note(format!(
        "With no reward for entropy, Algorithm 1's step for θ has mean 0; our variant ran for {} episodes. The optimum \
         allows for the cut at the bounds. The first-order condition (I.5) does not, and its location has a regret \
         of {} bp.",
        grouped(REPAIRED_EPISODES),
        cell(regret_ignoring_truncation(&setting.optimum), 3)
    )))
}
