//! The rows for Table 2 and the Merton table: each parameter, and then what they imply together.

use super::printed::{Learned, MERTON_TABLE, TABLE_2};
use super::{Both, History, IMPLIED, Implied, Setting};
use crate::error::Result;
use crate::experiment::{evaluate::Summary, in_parallel};
use crate::paper::ledger::{Experiment, Pair, Row, half_unit};
use crate::policy::Objective;
use crate::policy::forms::SUBSCRIPTS;
use crate::text::rounded;

/// Ours is the mean of these runs. The print is one run, so its error is their whole spread.
const SEEDS: [u64; 4] = [1, 2, 3, 4];

const NOT_IDENTIFIABLE: &str = "Different parameters give the same functions, and the paper gives no starting \
    values; ours are four runs of Algorithm 1 from neutral ones. Compare the functions that they imply, below.";
const ONLY_THE_SUM: &str = "The factor hardly moves, so paths fix only L·y + M, and each part stays near where it \
    started. That the printed run started elsewhere than ours is an inference.";

pub fn table_2() -> Result<Vec<Row>> {
    let of_actor = "Algorithm 1 draws its action apart from wealth, so only entropy moves the actor: its gain heads \
        for about 0.16, not k2 = 0.23. That the printed run started higher and had not arrived is an inference.";
    rows("table-2", &TABLE_2, Objective::Entropy, "psi-convergence", of_actor)
}

pub fn merton_table() -> Result<Vec<Row>> {
    let of_actor = "With no reward for entropy, Algorithm 1's step for θ has mean 0, so the gain wanders around its \
        starting value. That the printed θ is close to its own starting value is an inference.";
    rows("merton", &MERTON_TABLE, Objective::Merton, "merton", of_actor)
}

fn rows(
    id: &str,
    table: &Learned,
    objective: Objective,
    figure: &'static str,
    of_actor: &str,
) -> Result<Vec<Row>> {
    let setting = Setting::new(objective, SEEDS[0])?;
    let train = |&seed: &u64| {
        Ok(History::train(&setting.scenario.with("training.seed", seed)?, &mut |_| {})?.last)
    };
    let runs = in_parallel(&SEEDS, train).into_iter().collect::<Result<Vec<_>>>()?;
    let pair = |printed: Implied, of: &dyn Fn(&Both) -> f64| {
        let ours = Summary::of(&runs.iter().map(of).collect::<Vec<_>>());
        Pair {
            standard_error: Some(ours.standard_error),
            printed_standard_error: Some(ours.std),
            ..Pair::exact(printed.value, printed.rounding, ours.mean)
        }
    };
    let experiment = Experiment { figure, scenario: setting.scenario.clone() };
    let mut rows = Vec::new();
    for (set, (name, symbol)) in [("psi", 'ψ'), ("theta", 'θ')].into_iter().enumerate() {
        for (index, subscript) in SUBSCRIPTS.chars().enumerate() {
            let printed = Implied {
                value: table.parameters[set][index],
                rounding: half_unit(table.decimals[set][index]),
            };
            rows.push(experiment.row(
                format!("{id}-{name}-{index}"),
                format!("{}: {symbol}{subscript}", table.name),
                pair(printed, &|run| run[set][index]),
                NOT_IDENTIFIABLE,
            ));
        }
    }
    let of_value = format!(
        "A critic estimates its own policy's value, and by the equation no policy is worth more than {}.",
        rounded(setting.optimal_value(), 4)
    );
    let reasons = [ONLY_THE_SUM, ONLY_THE_SUM, &of_value, of_actor, of_actor];
    for ((which, name, label), why) in IMPLIED.into_iter().zip(reasons) {
        let of = |parameters: &Both| setting.implied(which, parameters);
        let label = format!("{} implies: {label}", table.name);
        rows.push(experiment.row(
            format!("{id}-{name}"),
            label,
            pair(table.implies(&of), &of),
            why,
        ));
    }
    Ok(rows)
}
