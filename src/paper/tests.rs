use crate::Scenario;
use crate::experiment::Subject;
use crate::experiment::evaluate::Summary;
use crate::figure::{Request, figure_among, model::Figure, tests::assert_legible};
use crate::scenario::presets::Preset;
use crate::testing::{assert_close, reference_scenario, scenario};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::sync::LazyLock;

/// The figures that follow the reader's scenario, and those with a market of their own.
const GENERAL: [&str; 11] = [
    "recursion",
    "exploratory-wealth",
    "admissibility",
    "existence",
    "classical",
    "verification",
    "small-temperature",
    "policy-evaluation",
    "policy-iteration",
    "policy-gradient",
    "midpoint",
];
const FIXED: [&str; 5] = ["special-cases", "psi-convergence", "monte-carlo", "tables", "merton"];

pub const WITHIN: &str = "within-assumptions";

/// The market within the paper's assumptions, and then these reference cases, which all lie outside.
pub fn within_and(names: &[&'static str]) -> Vec<(&'static str, Scenario)> {
    let outside = names.iter().map(|&name| (name, reference_scenario(name)));
    [(WITHIN, Preset::named(WITHIN).unwrap().scenario().unwrap())]
        .into_iter()
        .chain(outside)
        .collect()
}

#[track_caller]
pub fn assert_estimates(estimate: &Summary, expected: f64) {
    assert_close(estimate.mean, expected, 4.0 * estimate.standard_error);
}

#[track_caller]
pub fn assert_rules_out(estimate: &Summary, value: f64) {
    assert!(
        (estimate.mean - value).abs() > 5.0 * estimate.standard_error,
        "{estimate:?} allows {value}"
    );
}

fn request(scenario: &Scenario, options: Value) -> Request {
    Request { options, ..Subject::from(scenario.clone()).into() }
}

/// Makes a figure, and checks that the page can show it.
pub fn made(name: &str, scenario: &Scenario, options: Value) -> Figure {
    let mut last = 0.0;
    let made = figure_among(&[super::FIGURES], name, &request(scenario, options), &mut |share| {
        assert!((last - 1e-9..=1.0).contains(&share), "{name}: {share} after {last}");
        last = share;
        Ok(())
    })
    .unwrap();
    for chart in &made.charts {
        assert!(chart.title.chars().count() < 40, "{}", chart.title);
        for series in &chart.series {
            assert!(series.label.chars().count() < 25, "{}", series.label);
            assert_eq!(series.x.len(), series.y.len());
            let numbers = [&series.x, &series.y, series.band.as_flattened()].concat();
            assert!(numbers.iter().all(|number| number.is_finite()), "{name}: {}", series.label);
        }
    }
    assert!(
        made.tables
            .iter()
            .all(|table| table.rows.iter().all(|row| row.len() == table.columns.len()))
    );
    made.notes.iter().for_each(|note| assert_legible(&note.text));
    assert!(!made.notes.is_empty() || !made.tables.is_empty());
    assert!(!serde_json::to_string(&made).unwrap().contains("NaN"), "{name}");
    made
}

fn warnings(figure: &Figure) -> Vec<&str> {
    figure.notes.iter().filter(|note| note.warning).map(|note| note.text.as_str()).collect()
}

/// Each figure on Table 1, made once for all the tests.
pub static ON_TABLE_1: LazyLock<HashMap<&str, Figure>> = LazyLock::new(|| {
    let figure = |name| (name, made(name, &Scenario::default(), Value::Null));
    GENERAL.into_iter().chain(FIXED).map(figure).collect()
});

#[test]
fn on_table_1_every_figure_applies_and_only_the_expansion_warns() {
    for (&name, figure) in &*ON_TABLE_1 {
        assert!(figure.charts.len() + figure.tables.len() > 0, "{name}");
        assert_eq!(warnings(figure).len(), usize::from(name == "small-temperature"), "{name}");
    }
}

#[test]
fn every_figure_survives_hard_scenarios() {
    let (heston, custom) =
        (json!({"model": "heston"}), Preset::named("three-halves").unwrap().scenario().unwrap());
    let hard = [
        json!({"market": {"model": "black-scholes"}, "investor": {"eta": 1, "m": 0}}),
        json!({"market": heston, "investor": {"eta": 3, "m": 0.01, "lower": null, "upper": null}}),
        json!({"market": {"k1": 0, "c": 0, "k2": -0.3}, "investor": {"m": 1e-8}, "training": {"steps": 100_000}}),
        json!({"market": {"start": -0.3, "rho": -1}, "investor": {"eta": 50, "m": 1e4, "horizon": 30}}),
        json!({"investor": {"objective": "merton", "lower": 2, "upper": 3, "horizon": 0.003}}),
    ];
    for scenario in hard.map(scenario).into_iter().chain([custom]) {
        for name in GENERAL {
            let steps = (name == "policy-iteration").then(|| json!({"step": 3}));
            made(name, &scenario, steps.unwrap_or_default());
        }
    }
}

#[test]
fn a_statement_that_does_not_apply_gives_only_a_note() {
    let heston = scenario(json!({"market": {"model": "heston"}, "investor": {"eta": 3, "m": 0}}));
    for name in [
        "exploratory-wealth",
        "admissibility",
        "classical",
        "small-temperature",
        "policy-gradient",
        "midpoint",
    ] {
        let figure = made(name, &heston, Value::Null);
        assert_eq!(
            (figure.charts.len(), figure.tables.len(), figure.notes.len()),
            (0, 0, 1),
            "{name}"
        );
    }
}

#[test]
fn a_failed_condition_warns_and_a_backward_range_names_its_field() {
    let wide = made("existence", &Scenario::default(), json!({"low": -5, "high": 20}));
    assert!(wide.tables[0].title.contains("from -0.300 to 20.0"));
    assert_eq!(wide.tables[0].rows[0][5], "fails");
    assert_eq!(warnings(&wide).len(), 1);
    let backward = request(&Scenario::default(), json!({"low": 1, "high": 0.5}));
    assert_eq!(
        figure_among(&[super::FIGURES], "existence", &backward, &mut crate::progress::unwatched)
            .unwrap_err()
            .field(),
        Some("high")
    );
}

#[test]
fn each_click_improves_the_policy_once_until_it_has_arrived() {
    let hedging = Preset::named("mean-reverting").unwrap().scenario().unwrap();
    for step in 0..3 {
        let figure = made("policy-iteration", &hedging, json!({"step": step}));
        assert_eq!(figure.charts[0].series[0].x.len(), step + 1);
        assert!(!figure.notes[0].text.contains("arrived"));
    }
    for step in [3, 1000] {
        let said = made("policy-iteration", &hedging, json!({"step": step})).notes.remove(0).text;
        assert!(said.starts_with("By step 3 ") && said.ends_with("arrived."), "{said}");
    }
}

#[test]
fn the_reader_sets_the_starting_policy() {
    let options = json!({"kappa": 0.1, "chi": 0.5});
    let [usual, own] = [Value::Null, options]
        .map(|options| made("policy-iteration", &Scenario::default(), options));
    assert!(own.notes[0].text.contains("κ = 0.1 and χ = 0.5"));
    assert!(own.charts[0].series[0].y[0] < usual.charts[0].series[0].y[0]);
    let flat = request(&Scenario::default(), json!({"chi": 0}));
    assert_eq!(
        figure_among(&[super::FIGURES], "policy-iteration", &flat, &mut crate::progress::unwatched)
            .unwrap_err()
            .field(),
        Some("chi")
    );
}

#[test]
fn the_expansion_says_when_the_reader_is_outside_its_range() {
    let at = |json: Value| made("small-temperature", &scenario(json), Value::Null);
    assert!(warnings(&at(json!({"investor": {"m": 0.001}}))).is_empty());
    assert!(
        warnings(&at(json!({"market": {"k2": 0.5}, "investor": {"m": 0.001}})))[0]
            .contains("binds")
    );
}

#[test]
fn the_expansion_measures_its_orders_on_the_readers_own_market() {
    let volatile = json!({"market": {"k1": 0.5, "rho": -0.6}, "investor": {"eta": 4, "lower": null, "upper": null}});
    for row in &made("small-temperature", &scenario(volatile), Value::Null).tables[1].rows {
        assert_close(row[2].parse().unwrap(), row[1].parse().unwrap(), 0.1);
    }
}

#[test]
fn the_psi_figure_keeps_its_curves_when_the_run_from_table_2_diverges() {
    let figure = made(
        "psi-convergence",
        &Preset::named("table-2")
            .unwrap()
            .scenario()
            .unwrap()
            .with("training.critic_rate", 1)
            .unwrap(),
        Value::Null,
    );
    assert!(warnings(&figure)[0].contains("diverged"));
    assert!(!figure.charts[0].series[0].y.is_empty());
}

#[test]
fn a_theorem_s_figure_says_whether_its_settings_meet_the_assumptions() {
    for (case, scenario) in within_and(&["hedging"]) {
        for name in ["existence", "small-temperature", "policy-iteration"] {
            let notes = made(name, &scenario, Value::Null).notes;
            let said =
                notes.iter().find(|note| note.text.contains("standing assumptions")).unwrap();
            assert_eq!(said.text.contains("outside"), case != WITHIN, "{name}");
        }
    }
}

#[test]
fn an_estimate_ends_where_its_error_does() {
    let shown = |values: [f64; 2]| super::present::with_error(&Summary::of(&values));
    assert_eq!(shown([0.002_411, 0.003_331]), "0.00287 ± 0.00046");
    assert_eq!(shown([-1718.2, -1958.2]), "-1,840 ± 120");
}
