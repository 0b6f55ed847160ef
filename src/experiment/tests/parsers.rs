//! Valid input with a piece replaced is read or refused, and what is read can be written again.

use crate::Scenario;
use crate::experiment::Subject;
use crate::numerics::formula::{Formula, Names};
use crate::testing::property_config;
use proptest::prelude::*;
use proptest::sample::{Index, select};

const PIECES: &[&str] = &[
    "",
    "-",
    "0",
    "9999999999",
    "e308",
    "e-320",
    ".",
    ",",
    "%",
    "null",
    "[]",
    "{}",
    "\"",
    "(",
    ")",
    "^",
    "√",
    "²",
    "&",
    "=",
    "%FF",
    "\u{feff}",
    "\0",
    "𝑦",
];

fn edits() -> impl Strategy<Value = Vec<(Index, usize, &'static str)>> {
    prop::collection::vec((any::<Index>(), 0..4_usize, select(PIECES)), 1..4)
}

fn edited(text: &str, edits: &[(Index, usize, &str)]) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for (at, removed, piece) in edits {
        let from = at.index(characters.len());
        characters.splice(from..(from + removed).min(characters.len()), piece.chars());
    }
    characters.into_iter().collect()
}

proptest! {
    #![proptest_config(property_config(1500))]

    #[test]
    fn a_formula_without_a_fault_is_finite(edits in edits()) {
        let text = edited("sqrt(y^2+0.09)*exp(-y)/ln(y+2)-tanh(3e-1*abs(y)**1.5)", &edits);
        match Formula::parse("", &text, &Names::default()) {
            Ok(formula) => prop_assert!(formula.fault([-0.5, 2.0], false).is_some() || [0.0, 0.1, 1.0].iter().all(|&y| formula.at(y).is_finite())),
            Err(error) => prop_assert!(error.position().is_some_and(|position| position <= text.chars().count())),
        }
    }

    #[test]
    fn a_link_is_refused_or_holds_a_scenario(edits in edits()) {
        match Scenario::from_link(&edited(include_str!("../../../tests/fixtures/format-1/link.txt"), &edits)) {
            Ok(scenario) => prop_assert_eq!(Scenario::from_link(&scenario.to_link()), Ok(scenario)),
            Err(error) => prop_assert!(error.is_bad_input()),
        }
    }

    #[test]
    fn a_file_is_refused_or_holds_a_scenario_or_run(edits in edits(), is_run: bool) {
        let files = [include_str!("../../../tests/fixtures/format-1/scenario.json"), include_str!("../../../tests/fixtures/format-1/run-repaired.json")];
        match Subject::read(edited(files[usize::from(is_run)], &edits).as_bytes()) {
            Ok(Subject { run: Some(run), .. }) => prop_assert_eq!(Subject::read(&serde_json::to_vec(&run).unwrap()).unwrap().run, Some(run)),
            Ok(Subject { scenario, .. }) => prop_assert_eq!(Scenario::from_link(&scenario.to_link()), Ok(scenario)),
            Err(error) => prop_assert!(error.is_bad_input()),
        }
    }
}
