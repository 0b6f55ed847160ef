//! The learner on histories that are made here, with no market behind them.

use super::prior::{Chain, FREE, Prior};
use super::*;
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, Row, rows};
use crate::policy::NO_BOUNDS;
use crate::policy::Objective;
use crate::testing::assert_close;
use rand_distr::{Distribution, StandardNormal};

const DAY: f64 = 1.0 / 252.0;
const INVESTOR: Investor =
    Investor { risk_aversion: 4.0, temperature: 0.01, horizon: 5.0, objective: Objective::Entropy };

/// dy = −y·dt + dU with ρ = −0.6. `market` gives μ − r, σ and r at a state.
fn history(steps: usize, length: f64, market: impl Fn(f64) -> [f64; 3]) -> Vec<Transition> {
    let (mut random, mut y) = (Seed::new(1).generator(), 0.0);
    let step = |_| {
        let [shared, own]: [f64; 2] = [(); 2].map(|()| StandardNormal.sample(&mut random));
        let ([excess, volatility, rate], state) = (market(y), y);
        y += -y * length + shared * length.sqrt();
        let noise = volatility * length.sqrt() * (0.8 * own - 0.6 * shared);
        let growth = (excess - 0.5 * volatility * volatility) * length + noise;
        Transition { state, next_state: y, growth, cash: rate * length }
    };
    (0..steps).map(step).collect()
}

fn fitted(history: &[Transition], length: f64) -> TabulatedPolicy {
    let mut learner =
        General::new(INVESTOR, Constraints::each_within(NO_BOUNDS, 1).into(), false, 0.0, length);
    history.chunks(252).for_each(|year| learner.observe_history(year));
    learner.fit_with_band().unwrap().tables()[0].clone()
}

#[test]
fn a_free_term_keeps_its_score_and_bends_of_pure_noise_are_dropped() {
    let chain = Chain::new(Prior { level: FREE, slope: FREE }, 1e4);
    let scores = [3.0, -1.0, 40.0, 0.5, -1.0, 0.3, 1.0, -0.8];
    let (terms, _) = chain.posterior(&scores.map(|score| score * score), 1);
    for (term, score) in terms.iter().zip([3.0, -1.0, 40.0]) {
        assert_close(term.kept * score, score, 0.05);
        assert_close(term.kept + term.variance * score * score, 1.0, 0.01);
    }
    assert!(terms[4..].iter().all(|term| term.kept < 0.2), "{terms:?}");
}

#[test]
fn the_vector_exponential_is_the_standard_one() {
    let arguments = crate::numerics::linspace(-100.0, 0.0, 8000);
    let mut powers = arguments.clone();
    crate::numerics::vector::vectorised!(simd => kernels::exponentiate(simd, &mut powers));
    for (power, argument) in powers.into_iter().zip(arguments) {
        assert_close(power / argument.exp(), 1.0, 1e-12);
    }
}

#[test]
fn the_curves_grow_richer_only_as_the_data_demand() {
    let wavy = |y: f64| [0.3 * (3.0 * y).sin(), 0.2, 0.0];
    let [few, many] = [500, 500_000].map(|steps| fitted(&history(steps, DAY, wavy), DAY));
    assert!(few.size <= 2 && many.size >= 5, "{} and {}", few.size, many.size);
    for y in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        // Four standard errors of a mean over a tenth of the 2,000 years.
        assert_close(many.parts(0.0, y)[0], wavy(y)[0], 4.0 * 0.2 / 200_f64.sqrt());
    }
}

#[test]
fn the_factors_units_change_nothing() {
    let plain = history(2520, DAY, |y| [0.06, 0.2 * (0.5 * y).exp(), 0.0]);
    let scaled = |step: &Transition| Transition {
        state: step.state / 1024.0,
        next_state: step.next_state / 1024.0,
        ..*step
    };
    let (first, second) =
        (fitted(&plain, DAY), fitted(&Vec::from_iter(plain.iter().map(scaled)), DAY));
    for y in [-9.0, -0.5, 0.0, 1.0] {
        for (a, b) in first.parts(3.0, y).into_iter().zip(second.parts(3.0, y / 1024.0)) {
            assert_close(a, b, 1e-6);
        }
    }
}

#[test]
fn a_rate_that_moves_with_the_factor_is_hedged() {
    // With r = 0.05·y, w_y = 0.05·(1 − e^−τ), and the hedge is (1−η)·ρδσ·w_y.
    let basis = fitted(&history(1_000_000, 0.02, |y| [0.0, 0.2, 0.05 * y]), 0.02);
    let exact = -3.0 * -0.6 * 0.2 * 0.05 * (1.0 - (-5.0_f64).exp());
    // The mean reversion, and so the hedge, has a standard error of √(2/20,000 years) = 1%.
    assert_close(basis.parts(5.0, 0.0)[1] / exact, 1.0, 0.04);
}

#[test]
fn a_block_teaches_what_its_transitions_do() {
    let steps = history(1000, DAY, |y| [0.06, 0.2 * (0.5 * y).exp(), 0.05 * y]);
    let column = |of: fn(&Transition) -> f64| Vec::from_iter(steps.iter().map(of).map(Row::splat));
    let mut state = column(|step| step.state);
    state.push(Row::splat(steps[999].next_state));
    let (growth, cash) = (column(|step| step.growth), column(|step| step.cash));
    let mut in_lanes =
        General::new(INVESTOR, Constraints::each_within(NO_BOUNDS, 1).into(), false, 0.0, DAY);
    let mut one_by_one = in_lanes.clone();
    in_lanes.observe(Observed { paths: 1, state: &state, growth: &growth, cash: Some(&cash) });
    one_by_one.observe_history(&steps);
    let [first, second] =
        [in_lanes, one_by_one].map(|learner| learner.fit().unwrap().tables()[0].clone());
    for (a, b) in first.parts(3.0, 0.2).into_iter().zip(second.parts(3.0, 0.2)) {
        assert_close(a / b, 1.0, 0.02);
    }
}

#[test]
fn tiny_and_frozen_histories_give_a_sound_policy() {
    let moving = history(40, DAY, |_| [0.06, 0.2, 0.0]);
    let frozen = |step: &Transition| Transition { growth: 0.0, ..*step };
    let still = |step: &Transition| Transition { state: 0.0, next_state: 0.0, ..*step };
    for steps in [moving.iter().map(frozen).collect(), moving.iter().map(still).collect(), moving] {
        for count in [1, 2, 3, 25, 40] {
            let basis = fitted(&steps[..count], DAY);
            let [excess, hedging, variance] = basis.parts(5.0, 0.0);
            let holding = (excess + hedging) / (INVESTOR.risk_aversion * variance);
            let [low, high] = basis.band_at(&INVESTOR, NO_BOUNDS, 5.0, 0.0).unwrap();
            assert!(holding.abs() < 1.0 && low < holding && holding < high, "{count}: {holding}");
        }
    }
}

#[test]
fn returns_that_are_not_finite_give_no_policy() {
    let mut learner =
        General::new(INVESTOR, Constraints::each_within(NO_BOUNDS, 1).into(), false, 0.0, DAY);
    learner.observe(Observed {
        paths: BLOCK,
        state: &rows(2),
        growth: &[Row::splat(f64::NAN)],
        cash: None,
    });
    assert_eq!(learner.fit(), None);
}
