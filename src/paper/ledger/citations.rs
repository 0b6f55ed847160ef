//! Tests that "Load the experiment" leads to a figure which shows the numbers that a claim cites.

use super::tests::JUDGED;
use crate::figure::model::Figure;
use crate::paper::tests::{ON_TABLE_1, made};
use crate::scenario::Scenario;
use serde_json::json;

/// A number with decimals, as a sentence or a table gives it.
#[derive(Debug)]
struct Cited {
    words_before: String,
    value: f64,
    /// Half a unit of its last digit.
    rounding: f64,
    standard_error: Option<f64>,
}

impl Cited {
    /// The same to the digits shown. A figure takes more paths than a verdict, so two estimates
    /// need only agree within three standard errors of their difference.
    fn matches(&self, shown: &Self) -> bool {
        let errors = self.standard_error.zip(shown.standard_error);
        let chance = errors.map_or(0.0, |(one, other)| 3.0 * one.hypot(other));
        let is_as_precise = errors.is_some() || shown.rounding <= self.rounding;
        is_as_precise && (self.value - shown.value).abs() <= self.rounding + shown.rounding + chance
    }
}

fn numbers(text: &str) -> Vec<Cited> {
    let words: Vec<_> = text.split(' ').collect();
    let parse = |word: &str| {
        let word = word.trim_end_matches([',', '.', ';', ':']);
        let (digits, raised) = word.split_once("×10").unwrap_or((word, "⁰"));
        let power =
            (-20..20).find(|power: &i32| text::superscript(&power.to_string()) == raised)?;
        let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        let value = digits.parse::<f64>().ok().filter(|_| decimals > 0 || power != 0)?;
        Some((value * 10f64.powi(power), 0.5 * 10f64.powi(power - decimals)))
    };
    let at = |index: usize| {
        let (value, rounding) = parse(words[index])?;
        let error = (words.get(index + 1) == Some(&"±")).then(|| parse(words[index + 2]));
        let words_before = format!("{} ", words[..index].join(" "));
        let standard_error = error.flatten().map(|(error, _)| error);
        (!words_before.ends_with("± ")).then_some(Cited {
            words_before,
            value,
            rounding,
            standard_error,
        })
    };
    (0..words.len()).filter_map(at).collect()
}

fn shown_in(figure: &Figure) -> Vec<Cited> {
    let tables = figure.tables.iter();
    let cells = tables.flat_map(|table| table.rows.iter().flatten().chain([&table.title]));
    cells.chain(figure.notes.iter().map(|note| &note.text)).flat_map(|text| numbers(text)).collect()
}

#[test]
fn each_claim_loads_a_figure_that_shows_its_numbers() {
    let mut missing = Vec::new();
    for claim in &*JUDGED {
        let (name, scenario) = (claim.experiment.figure, &claim.experiment.scenario);
        let shown = match name {
            // The page opens this one after its first improvement.
            "policy-iteration" => shown_in(&made(name, scenario, json!({"step": 1}))),
            _ if *scenario == Scenario::default() => shown_in(&ON_TABLE_1[name]),
            _ => shown_in(&made(name, scenario, json!({}))),
        };
        let mut cited = numbers(&claim.finding);
        cited.retain(|number| !number.words_before.ends_with("Section "));
        assert!(!cited.is_empty(), "{}", claim.id);
        cited.retain(|number| !shown.iter().any(|shown| number.matches(shown)));
        missing.extend(
            cited.iter().map(|number| format!("{name}: {}{}", number.words_before, number.value)),
        );
    }
    assert!(missing.is_empty(), "{missing:#?}");
}
