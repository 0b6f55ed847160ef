use super::*;
use crate::testing::{assert_close, scenario};
use serde_json::json;

fn typed(holding: &str) -> Entry {
    Entry { holding: holding.into(), ..Entry::default() }
}

/// A holding π loses ½ησ²(π − 0.5)² a year here, at any time.
#[test]
fn the_map_and_the_ranking_meet_the_closed_form() {
    let market = json!({"model": "black-scholes", "mu": 0.08, "sigma": 0.2, "r": 0.02});
    let challenge =
        Challenge::new(scenario(json!({"market": market, "investor": {"eta": 3}})), &[]).unwrap();
    let attempt = challenge.attempt(&typed("0.7"), None).unwrap();
    assert_eq!(attempt.regret, "24.0 bp");
    assert!(attempt.verdict.starts_with("You beat 1 of 4."), "{}", attempt.verdict);
    assert_eq!(attempt.figure.tables[0].rows[3..], [[YOURS, "24.0"], ["All cash", "150"]]);
    for &loss in &attempt.figure.charts[1].heat.as_ref().unwrap().values {
        assert_close(loss, 24.0, 1e-9);
    }
    assert!(challenge.attempt(&typed("50%"), None).unwrap().verdict.contains("the optimum"));
}

#[test]
fn points_a_table_and_a_formula_of_one_policy_agree() {
    let heston = scenario(json!({"market": {"model": "heston"}, "investor": {"eta": 3}}));
    let challenge = Challenge::new(heston, &[]).unwrap();
    let regret =
        |entry: &Entry, table| challenge.attempt(entry, table).map(|attempt| attempt.regret);
    let dragged = |points: &str| Entry { points: points.into(), ..typed("0") };
    let expected = regret(&typed("min(0.2 + 4y, 0.6)"), None).unwrap();
    assert_eq!(regret(&dragged("0_0.2*0.1_0.6"), None).unwrap(), expected);
    assert_eq!(regret(&typed("0"), Some(b"t,y,holding\n0,0,0.2\n0,0.1,0.6")).unwrap(), expected);
    for damaged in ["0_0.2*0_0.6", "0_NaN", "0"] {
        assert!(regret(&dragged(damaged), None).is_err());
    }
}
