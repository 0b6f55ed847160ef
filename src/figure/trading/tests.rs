use super::rebalancing::rebalancing;
use super::width::no_trade_width;
use crate::experiment::Subject;
use crate::figure::Request;
use crate::figure::challenge::{Challenge, Entry};
use crate::progress::unwatched;
use crate::scenario::Scenario;
use crate::testing::{assert_close, scenario};
use serde_json::{Value, json};

/// Merton's fraction is 0.6 here.
fn steady(cost_bp: f64, steps: usize) -> Scenario {
    scenario(json!({
        "market": {"model": "black-scholes", "mu": 0.07832, "sigma": 0.18, "r": 0.02},
        "investor": {"eta": 3, "horizon": 10},
        "trading": {"cost_bp": cost_bp},
        "training": {"steps": steps},
    }))
}

fn request(scenario: Scenario) -> Request {
    Subject::from(scenario).into()
}

/// The case `steady` of the reference file, and its rules' regrets in bp.
fn reference() -> (Scenario, Vec<f64>) {
    let cases: Value =
        serde_json::from_str(include_str!("../../../tests/fixtures/trading.json")).unwrap();
    let rules = cases["steady"]["rules"].as_array().unwrap();
    let regrets = rules.iter().map(|rule| rule["regret_bp"].as_f64().unwrap()).collect();
    (scenario(cases["steady"]["scenario"].clone()), regrets)
}

#[test]
fn each_bar_is_a_year_s_share_of_the_score_of_its_rule() {
    let figure = rebalancing(&request(steady(50.0, 120)), &mut unwatched).unwrap();
    let chart = &figure.charts[0];
    assert_eq!(
        chart.x.names,
        [
            "at every date",
            "monthly",
            "quarterly",
            "yearly",
            "never",
            "tolerance 5%",
            "rule of thumb"
        ]
    );
    let bars = [&chart.series[0].y[..], &chart.series[1].y].concat();
    assert_eq!(bars[0], bars[1]);
    // Trading at every date pays for the holding's mean absolute drift, σ·π(1−π)·√(2Δ/π), twelve times a year.
    let paid = 50.0 * 12.0 * 0.18 * 0.24 * (2.0 / (12.0 * std::f64::consts::PI)).sqrt();
    assert!(0.7 * paid < bars[0] && bars[0] < paid, "{} of {paid}", bars[0]);
    let challenge = Challenge::new(steady(50.0, 120), &[]).unwrap();
    let typed = Entry { holding: "min(max(held, 0.55), 0.65)".into(), ..Entry::default() };
    let regret = json!(challenge.attempt(&typed, None).unwrap())["regret"].take();
    let regret: f64 = regret.as_str().unwrap().trim_end_matches(" bp").parse().unwrap();
    assert_close(10.0 * bars[5], regret, 0.1);
    assert!(bars[6].max(bars[5]) < bars[3] && bars[3] < bars[2] && bars[3] < bars[4], "{bars:?}");
    assert!(figure.notes[0].text.contains("The best calendar, yearly,"));
}

#[test]
fn a_period_that_the_dates_cannot_keep_is_left_out() {
    let figure = rebalancing(&request(steady(50.0, 10)), &mut unwatched).unwrap();
    assert_eq!(
        figure.charts[0].x.names,
        ["at every date", "yearly", "never", "tolerance 5%", "rule of thumb"]
    );
}

#[test]
fn settings_without_a_cost_are_told_which_one_is_taken() {
    let free = scenario(json!({"market": {"model": "black-scholes"}, "training": {"steps": 4}}));
    let figure = rebalancing(&request(free), &mut unwatched).unwrap();
    assert!(figure.notes.iter().any(|note| note.text.contains("this takes 20 bp, m = 0")));
}

#[test]
fn the_region_follows_the_cube_root_and_opens_at_the_horizon() {
    let figure = no_trade_width(&request(steady(50.0, 520)), &mut unwatched).unwrap();
    let [optimal, law, thumb] = [0, 1, 2].map(|which| &figure.charts[0].series[which]);
    for (at, cost_bp) in optimal.x.iter().enumerate() {
        // Gerhold, Guasoni, Muhle-Karbe and Schachermayer's leading term, for a spread of twice the cost.
        let leading = 2.0 * (3.0 / (4.0 * 3.0) * 0.24_f64.powi(2) * 2e-4 * cost_bp).cbrt();
        assert_close(law.y[at], leading, 1e-6);
        // Each of the two edges is promised to 0.002.
        assert_close(optimal.y[at], thumb.y[at], 0.004);
    }
    let region = &figure.charts[1].series[0].band;
    assert_eq!(region[region.len() - 1], [0.0, 1.0]);
    assert!(region[0][0] > 0.5 && region[0][1] < 0.7);
}

#[test]
fn the_game_scores_a_formula_in_held_as_the_reference_does() {
    let (scenario, regrets) = reference();
    let challenge = Challenge::new(scenario, &[]).unwrap();
    for (holding, expected) in [("0.6", regrets[0]), ("held+0.1*(0.6-held)", regrets[5])] {
        let entry = Entry { holding: holding.into(), reveal: true, ..Entry::default() };
        let attempt = json!(challenge.attempt(&entry, None).unwrap());
        assert_eq!(attempt["regret"], format!("{expected:.1} bp"));
    }
    let random = Entry { holding: "0.6".into(), spread: "0.1".into(), ..Entry::default() };
    assert_eq!(challenge.attempt(&random, None).err().unwrap().field(), Some("spread"));
}
