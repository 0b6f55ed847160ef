use super::*;
use crate::paper::tests::assert_estimates;
use crate::testing::{reference, reference_scenario};

#[test]
fn the_optimal_policy_earns_the_reference_value_and_others_less() {
    for name in [
        "table-1",
        "table-1-classical",
        "log-utility",
        "unbounded",
        "hedging",
        "heston",
        "mean-reverting",
    ] {
        let scenario = reference_scenario(name);
        let (optimum, effort) =
            (scenario.problem.optimum().unwrap(), Effort::within(4_000_000, 160, &scenario));
        let scores = scores(&scenario, &optimum, effort, &mut |_| {}).unwrap();
        assert_estimates(
            &scores[0].simulated,
            reference()["solutions"][name]["value"].as_f64().unwrap(),
        );
        for score in &scores[1..] {
            assert!(
                score.shortfall.mean > 4.0 * score.shortfall.standard_error,
                "{name}: {score:?}"
            );
            assert_estimates(&score.shortfall, scores[0].exact - score.exact);
        }
    }
}
