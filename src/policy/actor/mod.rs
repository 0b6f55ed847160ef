//! The paper's actor over a block of paths.
//!
//! Its moments depend only on the gain and the factor, smoothly, so they are tabulated as a
//! Chebyshev series over the values in use. Where no short series fits, they come from the
//! textbook formulas if those are accurate, or else from a long series, or else exactly one by one.

mod direct;
mod draw;
#[cfg(test)]
mod tests;

use super::parametric::Parametrisation;
use crate::numerics::chebyshev::ChebyshevSeries;
use crate::numerics::vector::{BLOCK, PARTS, Row, at_least, row_extent, rows, vectorised};
use crate::numerics::{extent, random::Seed, truncated_normal::TruncatedNormal};
use draw::{Shape, rank};
use fearless_simd::{Simd, prelude::*};

/// What the actor does at each step of each path: a row a step, with a number for each path.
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

/// The number of functions in the series: the mean, the variance, the reward, its derivative, and the
/// untruncated normal's mass below and within the bounds.
const TABULATED: usize = 6;
/// The most terms in √(y + δ*) for which a series is cheaper than the textbook formulas.
const SHORT: usize = 12;
/// The most terms of any series.
const LONG: usize = 192;

/// Draws the paper's actions (7.3) for 32 paths at a time, with the moments and scores that learning needs.
#[derive(Clone, Debug)]
pub struct Actor {
    forms: Parametrisation,
    /// The ranges of the gain and of √(y + δ*) that `series` is for.
    covered: Option<[[f64; 2]; 2]>,
    series: Option<ChebyshevSeries<TABULATED>>,
    /// Whether the textbook formulas have been accurate so far.
    direct: bool,
    /// How many of a row's SIMD vectors hold paths that are in use.
    pub parts: usize,
    pub actions: Actions,
}

impl Actor {
    pub fn new(forms: Parametrisation, steps: usize) -> Self {
        let [mean, variance, draw, reward, reward_slope, score] = [steps; 6].map(rows);
        let actions = Actions { mean, variance, draw, reward, reward_slope, score };
        Self { forms, covered: None, series: None, direct: true, parts: PARTS, actions }
    }

    /// Discards the series. Its range only ever widens, so this lets the next one fit just the values now
    /// in use.
    pub fn forget(&mut self) {
        (self.covered, self.direct) = (None, true);
    }

    /// Fills `actions` with a draw at each step of each path, for the gain `gains[step]` and the factor
    /// `states[step]`.
    pub fn act(&mut self, gains: &[f64], states: &[Row], seed: Seed) {
        seed.fill_uniform_parts(&mut self.actions.draw, self.parts);
        let roots = row_extent(states).map(|y| (y + self.forms.shift).max(0.0).sqrt());
        let (needed, forms, parts) =
            ([extent(gains.iter().copied()), roots], self.forms, self.parts);
        self.cover(needed);
        if self.series.is_none() && self.direct {
            self.direct = vectorised!(simd => direct::moments(simd, &forms, gains, states, parts, &mut self.actions));
            if !self.direct {
                self.covered = None;
                self.cover(needed);
            }
        }
        if let Some(series) = &self.series {
            vectorised!(simd => read_moments(simd, &forms, series, gains, states, parts, &mut self.actions));
        } else if !self.direct {
            return act_exactly(&forms, gains, states, &mut self.actions);
        }
        vectorised!(simd => draw(simd, &forms, gains, states, parts, &mut self.actions));
    }

    /// Refits the series, unless it already covers the `needed` ranges of the gain and of √(y + δ*).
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
        let gain_padding = 0.1
            * (investor.temperature * investor.risk_aversion * forms.variance(top)).sqrt()
            / forms.loading(top);
        let padding = [gain_padding.min(1e3), 0.15 * (needed[1][1] - needed[1][0]) + 1e-4];
        let mut ranges = [0, 1].map(|axis| {
            let [low, high] = needed[axis];
            [covered[axis][0].min(low - padding[axis]), covered[axis][1].max(high + padding[axis])]
        });
        ranges[1][0] = ranges[1][0].max(0.0);
        let tolerances =
            [1e-4 * least_variance.sqrt(), 1e-4 * least_variance, 1e-6, 1e-6, 1e-5, 1e-5];
        let most_terms = if self.direct { SHORT } else { LONG };
        self.series = ChebyshevSeries::fit(ranges, tolerances, most_terms, |gain, root| {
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

/// The exact values of the [`TABULATED`] functions, for one density.
fn moments(forms: &Parametrisation, law: &TruncatedNormal, y: f64) -> [f64; TABULATED] {
    let weight = forms.investor.entropy_weight();
    let reward_slope = weight / forms.investor.temperature * forms.loading(y) * law.entropy_slope();
    let reward = weight * law.entropy();
    [law.mean(), law.variance(), reward, reward_slope, law.mass_cut_below(), law.log_mass().exp()]
}

/// Reads each action's moments from the series. For now `score` gets the draw's [`rank`], which [`draw`]
/// then uses: two short loops run faster than one long one.
#[inline(always)]
fn read_moments<S: Simd>(
    simd: S,
    forms: &Parametrisation,
    series: &ChebyshevSeries<TABULATED>,
    gains: &[f64],
    states: &[Row],
    parts: usize,
    actions: &mut Actions,
) {
    let mut section = series.section();
    for (step, &gain) in gains.iter().enumerate() {
        series.cut(simd, gain, &mut section);
        for part in 0..parts {
            let root = at_least(states[step].load(simd, part) + forms.shift as f32, 0.0).sqrt();
            let position = section.position(root);
            actions.mean[step].store(part, section.at(0, position));
            actions.variance[step].store(part, at_least(section.at(1, position), 0.0));
            actions.reward[step].store(part, section.at(2, position));
            actions.reward_slope[step].store(part, section.at(3, position));
            let (mass_below, mass) = (section.at(4, position), section.at(5, position));
            actions.score[step]
                .store(part, rank(actions.draw[step].load(simd, part), mass_below, mass));
        }
    }
}

/// Turns each uniform into a holding, and replaces its rank by the score, m·∂ln density/∂gain.
#[inline(always)]
fn draw<S: Simd>(
    simd: S,
    forms: &Parametrisation,
    gains: &[f64],
    states: &[Row],
    parts: usize,
    actions: &mut Actions,
) {
    let shape = Shape::new(forms);
    let outputs = actions.draw.iter_mut().zip(&mut actions.score);
    for (((gain, state), mean), (draws, scores)) in
        gains.iter().zip(states).zip(&actions.mean).zip(outputs)
    {
        for part in 0..parts {
            let (normals, root, volatility) = shape.normals(*gain, state.load(simd, part));
            let draw = normals.draw(shape.bounds, draws.load(simd, part), scores.load(simd, part));
            draws.store(part, draw);
            scores.store(part, root * volatility * (draw - mean.load(simd, part)));
        }
    }
}

/// The slow road: each action's density is integrated and sampled by itself, in double precision.
fn act_exactly(forms: &Parametrisation, gains: &[f64], states: &[Row], actions: &mut Actions) {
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
