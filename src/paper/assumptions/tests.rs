use super::*;
use crate::paper::conditions::{Admissibility, Existence};
use crate::paper::present::rough_optimum;
use crate::testing::{reference_scenario, scenario};
use serde_json::json;

const OF_THE_PAPER_S_MARKET: [&str; 3] =
    ["μ − r depends on y", "δ reaches 0, against (SB)", "δ is unbounded, against (SB)"];

#[test]
fn the_paper_s_own_market_lies_outside_sb_whatever_its_parameters() {
    let in_range = scenario(json!({"market": {"k1": 0.6, "k2": 0.5, "rho": 0.8}}));
    for case in [Scenario::default(), in_range] {
        assert_eq!(broken(&case.problem), OF_THE_PAPER_S_MARKET);
    }
    let volatile = broken(&reference_scenario("hedging").problem);
    assert_eq!(volatile[..2], ["η is not below 1", "ρ is not strictly between 0 and 1"]);
    assert_eq!(volatile[2..], OF_THE_PAPER_S_MARKET);
}

#[test]
fn the_market_within_meets_every_assumption_and_condition_on_its_whole_domain() {
    for m in [0.005, 0.01, 0.02, 0.04] {
        let problem = market_within().unwrap().with("m", m).unwrap().problem;
        let domain = problem.market.dynamics().support();
        assert_eq!(broken(&problem), [""; 0]);
        let existence =
            Existence::new(&problem.investor, problem.bounds(), &Extremes::on(&problem, domain));
        assert!(existence.first_value > 0.0 && existence.volatility_is_low, "{existence:?}");
        let policy = Admissibility::new(&rough_optimum(&problem, Some(domain)).unwrap(), domain);
        assert!(policy.margin > 0.0 && policy.greatest_variance.is_finite(), "{policy:?}");
    }
}

#[test]
fn each_assumption_can_be_the_only_one_broken() {
    for (field, value, fault) in [
        ("eta", "1", "η is"),
        ("rho", "0", "ρ is"),
        ("excess", "0.1+0.01*y", "μ − r"),
        ("excess", "-0.1", "μ is"),
        ("r", "0.02+0.001*y", "r depends"),
        ("volatility", "sqrt(y+8)", "σ"),
        ("diffusion", "y-0.1234", "δ reaches"),
    ] {
        let faults = broken(&market_within().unwrap().with(field, value).unwrap().problem);
        assert!(faults.len() == 1 && faults[0].starts_with(fault), "{field}: {faults:?}");
    }
}
