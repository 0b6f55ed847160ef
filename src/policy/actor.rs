//! The paper's actor over a block of paths.
//!
//! Its moments depend only on the gain and the factor, smoothly, so they are tabulated as a
//! Chebyshev series over the values in use. Where no short series fits, each is computed exactly.

use super::draw::Normals;
use super::forms::Forms;
use crate::numerics::chebyshev::{Section, Series};
use crate::numerics::vector::{BLOCK, PARTS, Row, at_least, row_extent, rows, vectorised};
use crate::numerics::{extent, random::Seed, truncated_normal::TruncatedNormal};
use fearless_simd::{Simd, prelude::*};

/// What the actor does at each step of each path.
#[derive(Clone, Debug)]
pub struct Actions {
    pub mean: Vec<Row>,
    pub variance: Vec<Row>,
    /// The sampled holding.
    pub draw: Vec<Row>,
    /// m·entropy, or 0 in Merton's variant.
    pub reward: Vec<Row>,
    /// The derivative of the reward in the gain.
    pub reward_slope: Vec<Row>,
    /// m times the derivative of ln density(draw) in the gain.
    pub score: Vec<Row>,
}

/// Mean, variance, reward, its slope, and the normal's mass below and within the bounds.
const TABULATED: usize = 6;

#[derive(Clone, Debug)]
pub struct Actor {
    forms: Forms,
    /// The ranges of the gain and of √(y + δ*) that `series` is for.
    covered: Option<[[f64; 2]; 2]>,
    series: Option<Series<TABULATED>>,
    pub actions: Actions,
}

impl Actor {
    pub fn new(forms: Forms, steps: usize) -> Self {
        let [mean, variance, draw, reward, reward_slope, score] = [steps; 6].map(rows);
        let actions = Actions { mean, variance, draw, reward, reward_slope, score };
        Self { forms, covered: None, series: None, actions }
    }

    /// Drops the table, which only ever widens, so that the next one fits the values now in use.
    pub fn forget(&mut self) {
        self.covered = None;
    }

    /// Acts with `gains[step]` in `states[step]`. The draws take their uniforms from `seed`.
    pub fn act(&mut self, gains: &[f64], states: &[Row], seed: Seed) {
        seed.fill_uniform(&mut self.actions.draw);
        let roots = row_extent(states).map(|y| (y + self.forms.shift).max(0.0).sqrt());
        self.cover([extent(gains.iter().copied()), roots]);
        match &self.series {
            Some(series) => {
                vectorised!(simd => act_from_series(simd, &self.forms, series, gains, states, &mut self.actions));
            }
            None => act_exactly(&self.forms, gains, states, &mut self.actions),
        }
    }

    fn cover(&mut self, needed: [[f64; 2]; 2]) {
        let covered = self.covered.unwrap_or([[f64::INFINITY, f64::NEG_INFINITY]; 2]);
        if (0..2)
            .all(|axis| covered[axis][0] <= needed[axis][0] && needed[axis][1] <= covered[axis][1])
        {
            return;
        }
        let forms = self.forms;
        let state = |root: f64| root * root - forms.shift;
        let corners = needed[0].map(|gain| needed[1].map(|root| forms.law(gain, state(root))));
        let [least_variance, _] =
            extent(corners.as_flattened().iter().flatten().map(TruncatedNormal::variance));
        // This much gain moves the normal by a tenth of its scale.
        let (investor, top) = (forms.investor, state(needed[1][1]));
        let gain_room = 0.1
            * (investor.temperature * investor.risk_aversion * forms.variance(top)).sqrt()
            / forms.loading(top);
        let room = [gain_room.min(1e3), 0.15 * (needed[1][1] - needed[1][0]) + 1e-4];
        let mut ranges = [0, 1].map(|axis| {
            let [low, high] = needed[axis];
            [covered[axis][0].min(low - room[axis]), covered[axis][1].max(high + room[axis])]
        });
        ranges[1][0] = ranges[1][0].max(0.0);
        let tolerances =
            [1e-4 * least_variance.sqrt(), 1e-4 * least_variance, 1e-6, 1e-6, 1e-5, 1e-5];
        self.series = Series::fit(ranges, tolerances, |gain, root| {
            forms.law(gain, state(root)).map(|law| moments(&forms, &law, state(root)))
        });
        if self.series.is_none() && self.covered.take().is_some() {
            // The values now in use may fit where their union with the earlier ones did not.
            return self.cover(needed);
        }
        // A failed fit is costly, so it is not tried again until the table is forgotten.
        self.covered = Some(if self.series.is_some() { ranges } else { [[f64::MIN, f64::MAX]; 2] });
    }
}

fn moments(forms: &Forms, law: &TruncatedNormal, y: f64) -> [f64; TABULATED] {
    let weight = forms.investor.entropy_weight();
    let reward_slope = weight / forms.investor.temperature * forms.loading(y) * law.entropy_slope();
    let reward = weight * law.entropy();
    [law.mean(), law.variance(), reward, reward_slope, law.mass_cut_below(), law.log_mass().exp()]
}

#[inline(always)]
fn act_from_series<S: Simd>(
    simd: S,
    forms: &Forms,
    series: &Series<TABULATED>,
    gains: &[f64],
    states: &[Row],
    actions: &mut Actions,
) {
    let investor = forms.investor;
    let (shift, least_variance) = (forms.shift as f32, forms.variance(0.0) as f32);
    let spread = (investor.temperature / investor.risk_aversion).sqrt() as f32;
    let bounds = [investor.lower as f32, investor.upper as f32];
    let mut section = Section::default();
    for (step, &gain) in gains.iter().enumerate() {
        series.cut(gain, &mut section);
        let lean = (gain / investor.risk_aversion) as f32;
        for part in 0..PARTS {
            let y = states[step].load(simd, part);
            let root = at_least(y + shift, 0.0).sqrt();
            let volatility = (y * y + least_variance).sqrt();
            let [mean, variance, reward, reward_slope, mass_below, mass] = section.at(root);
            actions.mean[step].store(part, mean);
            actions.variance[step].store(part, at_least(variance, 0.0));
            actions.reward[step].store(part, reward);
            actions.reward_slope[step].store(part, reward_slope);

            let per_volatility = 1.0 / volatility;
            let (location, scale) = (root * lean * per_volatility, per_volatility * spread);
            let normals = Normals { location, scale, mass_below, mass };
            let draw = normals.draw(bounds, actions.draw[step].load(simd, part));
            actions.draw[step].store(part, draw);
            actions.score[step].store(part, root * volatility * (draw - mean));
        }
    }
}

fn act_exactly(forms: &Forms, gains: &[f64], states: &[Row], actions: &mut Actions) {
    for (step, &gain) in gains.iter().enumerate() {
        for path in 0..BLOCK {
            let y = f64::from(states[step].0[path]);
            let values = forms.law(gain, y).map_or([f64::NAN; 6], |law| {
                let [mean, variance, reward, reward_slope, ..] = moments(forms, &law, y);
                // The draw depends on its own uniform alone, so no other path's moves with it.
                let key = actions.draw[step].0[path].to_bits();
                let draw = law.sample(&mut Seed::new(key.into()).generator());
                [mean, variance, draw, reward, reward_slope, forms.loading(y) * law.score(draw)]
            });
            let Actions { mean, variance, draw, reward, reward_slope, score } = actions;
            for (rows, value) in
                [mean, variance, draw, reward, reward_slope, score].into_iter().zip(values)
            {
                rows[step].0[path] = value as f32;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::linspace;
    use crate::policy::{Investor, Objective};
    use crate::testing::{assert_close, assert_distributed};

    /// Returns whether a table was used.
    fn check(
        temperature: f64,
        [lower, upper]: [f64; 2],
        gains: [f64; 2],
        states: [f64; 2],
    ) -> bool {
        let objective = Objective::Entropy;
        let investor =
            Investor { risk_aversion: 0.5, temperature, lower, upper, horizon: 1.0, objective };
        let forms = Forms { investor, shift: 0.3, least_volatility: 0.3 };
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
            assert!(lower as f32 <= draw as f32 && draw as f32 <= upper as f32);
            probabilities.push(law.probability_below(draw));
        }
        assert_distributed(&probabilities, |probability| probability);
        actor.series.is_some()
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
        assert!(check(1.0, [0.0, 1.0], [-3.0, 12.0], [0.47, 0.53]));
    }

    #[test]
    fn a_policy_too_sharp_to_tabulate_is_computed_exactly() {
        assert!(!check(1e-4, [0.0, 1.0], [0.1, 0.5], [0.0, 1.0]));
    }
}
