use super::*;
use crate::numerics::random::Seed;
use crate::testing::{assert_close, assert_distributed, assert_mean, reference};
use serde_json::Value;

fn cases() -> Vec<(TruncatedNormal, Value)> {
    let build = |case: &Value| {
        let number = |name: &str, missing: f64| case[name].as_f64().unwrap_or(missing);
        let (lower, upper) = (number("lower", f64::NEG_INFINITY), number("upper", f64::INFINITY));
        let law = TruncatedNormal::from_location(
            number("location", 0.0),
            number("scale", 0.0),
            lower,
            upper,
        );
        (law.unwrap(), case.clone())
    };
    reference()["truncated_normal"].as_array().unwrap().iter().map(build).collect()
}

#[test]
fn it_matches_80_digit_arithmetic() {
    for (law, case) in cases() {
        let check = |found: f64, expected: &Value, least_scale: f64| {
            let expected = expected.as_f64().unwrap();
            assert_close(found, expected, 1e-9 * expected.abs().max(least_scale));
        };
        check(law.mean(), &case["mean"], 0.0);
        check(law.variance(), &case["variance"], 0.0);
        check(law.entropy(), &case["entropy"], 1.0);
        check(law.log_mass(), &case["log_mass"], 1.0);
        for (probability, expected) in case["quantiles"].as_object().unwrap() {
            let probability = probability.parse().unwrap();
            check(law.quantile(probability), expected, 0.0);
            // One rounding of the quantile moves the probability by this much.
            let x = expected.as_f64().unwrap();
            let rounding = 2.0 * f64::EPSILON * x.abs() * law.density(x);
            assert_close(law.probability_below(x), probability, 1e-9 * probability + rounding);
        }
    }
}

#[test]
fn without_curvature_it_is_exponential_or_uniform() {
    for curvature in [0.0, 1e-300, 1e-14] {
        let exponential = TruncatedNormal::new(-2.0, curvature, 1.0, f64::INFINITY).unwrap();
        assert_close(exponential.mean(), 1.5, 1e-13);
        assert_close(exponential.third_moment(), 0.25, 1e-13);
        assert_close(exponential.entropy(), 1.0 - 2.0_f64.ln(), 1e-13);
        assert_close(exponential.density(2.0), 2.0 * (-2.0_f64).exp(), 1e-13);
        let uniform = TruncatedNormal::new(0.0, curvature, -1.0, 3.0).unwrap();
        assert_close(uniform.variance(), 4.0 / 3.0, 1e-13);
        assert_close(uniform.quantile(0.75), 2.0, 1e-13);
    }
}

#[test]
fn what_is_no_density_is_refused() {
    assert!(TruncatedNormal::new(0.0, 0.0, 0.0, f64::INFINITY).is_none());
    assert!(TruncatedNormal::new(1.0, 0.0, 0.0, f64::INFINITY).is_none());
    assert!(TruncatedNormal::new(f64::NAN, 1.0, 0.0, 1.0).is_none());
    assert!(TruncatedNormal::new(0.0, -1.0, 0.0, 1.0).is_none());
    assert!(TruncatedNormal::new(0.0, 1.0, 1.0, 1.0).is_none());
}

#[test]
fn the_derivatives_match_finite_differences() {
    for (linear, curvature) in [(0.12, 0.17), (12.0, 17.0), (26.0, 17.0), (-90.0, 17.0), (3.0, 0.0)]
    {
        let at = |shift: f64| TruncatedNormal::new(linear + shift, curvature, 0.0, 1.0).unwrap();
        let slope = |of: fn(&TruncatedNormal) -> f64| (of(&at(1e-4)) - of(&at(-1e-4))) / 2e-4;
        assert_close(at(0.0).entropy_slope(), slope(TruncatedNormal::entropy), 1e-9);
        assert_close(at(0.0).third_moment(), slope(TruncatedNormal::variance), 1e-9);
        assert_close(at(0.0).score(0.1), slope(|law| law.density(0.1).ln()), 1e-9);
    }
}

#[test]
fn draws_follow_the_distribution() {
    let mut random = Seed::new(1).generator();
    for (law, case) in cases() {
        let draws: Vec<f64> = (0..20_000).map(|_| law.sample(&mut random)).collect();
        assert_distributed(&draws, |x| law.probability_below(x));
        let mean = case["mean"].as_f64().unwrap();
        assert_mean(draws.iter().map(|draw| draw - mean), 0.0, 0.0);
    }
}
