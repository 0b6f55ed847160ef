use super::*;
use crate::progress::unwatched;
use crate::testing::{assert_close, assert_mean};

fn request(suite: Suite, name: &str, seed: u32, baseline: &str, years: u64) -> BaselineRequest {
    let (scenario, seed) = suite.draw(name, seed).unwrap();
    BaselineRequest { scenario, seed, trials: vec![(baseline.into(), years)] }
}

#[test]
fn the_plug_in_meets_the_statistical_limit_where_that_is_known() {
    // Equal weights lose ½ησ²(π* − ½)².
    for (name, curvature, best) in [("constant", 0.0768, 0.08 / 0.0768), ("noise", 0.12, 0.0)] {
        let requests = (0..200).map(|seed| request(Suite::Markets, name, seed, "plug-in", 100));
        let found = baselines(&Vec::from_iter(requests), &mut unwatched).unwrap();
        assert_close(
            found[0].equal,
            0.5 * BASIS_POINTS * curvature * (best - 0.5_f64).powi(2),
            1e-3,
        );
        let limit = Suite::Markets.entry(name, &[100]).unwrap().limit_bp.unwrap()[0];
        assert_mean(found.iter().map(|found| found.regrets[0].clone().unwrap()), limit, 0.0);
    }
}

#[test]
fn every_market_and_family_has_much_to_learn_and_can_be_learned() {
    for suite in [Suite::Markets, Suite::Families] {
        for name in suite.names() {
            let request = request(suite, name, 1, "general", 10_000);
            assert_eq!(YEARS_UNIT as f64 % request.scenario.problem.investor.horizon, 0.0);
            assert_eq!(crate::solve(&request.scenario).unwrap().warning, None, "{name}");
            let found = &baselines(&[request], &mut unwatched).unwrap()[0];
            assert!(found.equal > 50.0, "{name}: {found:?}");
            assert!(found.regrets[0].clone().unwrap() < 0.1 * found.equal, "{name}: {found:?}");
        }
    }
}
