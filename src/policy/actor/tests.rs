use super::*;
use crate::numerics::linspace;
use crate::policy::{Investor, Objective};
use crate::testing::{assert_close, assert_distributed};

/// Returns whether it went across lanes, by a series or by the formulas.
fn check(temperature: f64, bounds: [f64; 2], gains: [f64; 2], states: [f64; 2]) -> bool {
    let objective = Objective::Entropy;
    let investor = Investor { risk_aversion: 0.5, temperature, horizon: 1.0, objective };
    let forms = Parametrisation { investor, bounds, shift: 0.3, least_volatility: 0.3 };
    let (gains, states) =
        (linspace(gains[0], gains[1], 400), linspace(states[0], states[1], BLOCK));
    let rows = vec![Row(std::array::from_fn(|path| states[path] as f32)); 400];
    let mut actor = Actor::new(forms, 400);
    actor.act(&gains, &rows, Seed::new(1));
    let mut probabilities = Vec::new();
    for (step, path) in (0..400).flat_map(|step| (0..BLOCK).map(move |path| (step, path))) {
        let y = f64::from(rows[step].0[path]);
        let law_at = |shift: f64| forms.law(gains[step] + shift, y).unwrap();
        let (law, nudge) = (law_at(0.0), 1e-4 * temperature);
        let of = |rows: &[Row]| f64::from(rows[step].0[path]);
        let (actions, rounding) = (&actor.actions, 5e-7 * (1.0 + law.mean().abs()));
        let mean_error = 1e-4 * law.variance().sqrt() + rounding;
        assert_close(of(&actions.mean), law.mean(), mean_error);
        assert_close(of(&actions.variance) / law.variance(), 1.0, 1e-4);
        assert_close(
            of(&actions.reward),
            temperature * law.entropy(),
            1e-6 + 3e-7 * of(&actions.reward).abs(),
        );
        let slope =
            temperature * (law_at(nudge).entropy() - law_at(-nudge).entropy()) / (2.0 * nudge);
        assert_close(of(&actions.reward_slope), slope, 2e-6);
        let draw = of(&actions.draw);
        assert_close(
            of(&actions.score),
            forms.loading(y) * law.score(draw),
            2.0 * forms.loading(y) * mean_error,
        );
        assert!(bounds[0] as f32 <= draw as f32 && draw as f32 <= bounds[1] as f32);
        probabilities.push(law.probability_below(draw));
    }
    assert_distributed(&probabilities, |probability| probability);
    actor.series.is_some() || actor.direct
}

#[test]
fn tabulated_moments_are_within_their_bounds_and_draws_follow_the_policy() {
    assert!(check(1.0, [0.0, 1.0], [0.0, 0.3], [0.47, 0.53]));
    assert!(check(0.01, [0.0, 1.0], [0.45, 0.65], [0.47, 0.53]));
    assert!(check(0.05, [0.0, 1.0], [0.2, 0.25], [-0.3, 1.5]));
    assert!(check(0.1, [f64::NEG_INFINITY, f64::INFINITY], [0.2, 0.25], [0.4, 0.6]));
    assert!(check(1.0, [0.499, 0.501], [0.2, 0.25], [0.4, 0.6]));
    assert!(check(0.01, [2.0, 3.0], [0.2, 0.25], [0.4, 0.6]));
    assert!(check(0.01, [f64::NEG_INFINITY, 0.0], [0.2, 0.25], [0.4, 0.6]));
    assert!(check(0.01, [0.0, 1.0], [0.0, 0.25], [-0.3, 4.0]));
    assert!(check(0.3, [0.0, f64::INFINITY], [0.1, 0.5], [-0.3, 4.0]));
    assert!(check(1.0, [0.0, 1.0], [0.2, 0.25], [-0.3, 3.0]));
    assert!(check(1.0, [0.0, 1.0], [-1.0, 4.0], [0.47, 0.53]));
}

#[test]
fn a_policy_too_sharp_to_tabulate_is_computed_exactly() {
    assert!(!check(1e-4, [0.0, 1.0], [0.1, 0.5], [0.0, 1.0]));
}
