//! Running sums of the observed transitions, by the state that they start from.

use crate::learn::Observed;
use crate::numerics::extent;
use crate::numerics::vector::{BLOCK, PARTS, Row, Words, at_most, row_extent, vectorised};
use fearless_simd::{Simd, SimdInterleaved, f32x4, f64x4, prelude::*};
use std::iter::repeat_n;

/// Cells widen with the distance from the centre: 16 to each doubling, for 16 doublings each way.
const PER_SIDE: usize = 256;
pub const CELLS: usize = 2 * PER_SIDE;
/// States further than this from the centre, after scaling, share the outermost cell.
const FURTHEST: f32 = 65_535.0;
/// Dropping these bits of a float leaves its exponent and four more: a piecewise linear logarithm.
const FINE_BITS: u32 = 19;
/// Cells start to widen at this share of the first states' deviation.
const CORE: f64 = 0.25;
/// If the factor has not yet moved, its deviation is taken to be this share of its level.
const NOMINAL_SPREAD: f64 = 0.01;

/// Sums of 1, y, Δy, R, Δy², R² and Δy·R. The last is kept twice, to fill a vector register.
pub type Sums = [f64; 8];

/// One step of one path. Returns are in logs.
#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub state: f64,
    pub next_state: f64,
    /// R, the stock's return above cash.
    pub growth: f64,
    /// The return of cash.
    pub cash: f64,
}

#[derive(Clone, Debug)]
pub struct Cells {
    centre: f32,
    /// Scales a distance from the centre so that cells start to widen at 1.
    per_unit: f32,
    /// The log return of cash over a step, at the rate that the learner was told.
    usual_cash: f64,
    /// Only the cells that span the states seen are kept, from this one on.
    first: usize,
    /// Each cell's sums, in rising order of state.
    pub sums: Vec<Sums>,
    /// Each cell's sum of what cash earned above its usual return.
    pub extra_cash: Vec<f64>,
    /// The least and greatest state seen.
    pub seen: [f64; 2],
}

/// Every state of the paths that count.
pub fn states(observed: Observed<'_>) -> impl Iterator<Item = f64> + Clone {
    observed.state.iter().flat_map(move |row| &row.0[..observed.paths]).map(|&y| f64::from(y))
}

impl Cells {
    /// Empty cells, finest where `states` lie.
    pub fn around(states: impl Iterator<Item = f64> + Clone, usual_cash: f64) -> Self {
        let count = states.clone().count() as f64;
        let centre = states.clone().sum::<f64>() / count;
        let [low, high] = extent(states.clone());
        let deviation = if low < high {
            (states.map(|y| (y - centre).powi(2)).sum::<f64>() / count).sqrt()
        } else {
            NOMINAL_SPREAD * centre.abs().max(NOMINAL_SPREAD)
        };
        let mut cells = Self {
            centre: centre as f32,
            per_unit: ((CORE * deviation).recip() as f32).min(f32::MAX),
            usual_cash,
            first: PER_SIDE,
            sums: vec![Sums::default()],
            extra_cash: vec![0.0],
            seen: [low, high],
        };
        cells.cover([low, high]);
        cells
    }

    pub fn add(&mut self, &Transition { state, next_state, growth, cash }: &Transition) {
        if state.min(next_state) < self.seen[0] || state.max(next_state) > self.seen[1] {
            self.cover(extent([state, next_state]));
        }
        let (cell, change) = (self.index_of(state as f32), next_state - state);
        let product = change * growth;
        let terms =
            [1.0, state, change, growth, change * change, growth * growth, product, product];
        self.sums[cell].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        self.extra_cash[cell] += cash - self.usual_cash;
    }

    pub fn add_block(&mut self, observed: Observed) {
        let [low, high] = if observed.paths == BLOCK {
            row_extent(observed.state)
        } else {
            extent(states(observed))
        };
        self.cover([low, high]);
        vectorised!(simd => self.add_across(simd, observed));
        for (states, cash) in observed.state.iter().zip(observed.cash.unwrap_or_default()) {
            for (&state, &cash) in states.0.iter().zip(&cash.0).take(observed.paths) {
                let cell = self.index_of(state);
                self.extra_cash[cell] += f64::from(cash) - self.usual_cash;
            }
        }
    }

    /// Widens the states seen, and adds the cells that they need.
    fn cover(&mut self, [low, high]: [f64; 2]) {
        self.seen = [self.seen[0].min(low), self.seen[1].max(high)];
        let [first, last] = self.seen.map(|state| self.cell_of(state as f32));
        let below = self.first.saturating_sub(first);
        self.sums.splice(..0, repeat_n(Sums::default(), below));
        self.extra_cash.splice(..0, repeat_n(0.0, below));
        self.first -= below;
        let count = self.sums.len().max((last + 1).saturating_sub(self.first));
        self.sums.resize(count, Sums::default());
        self.extra_cash.resize(count, 0.0);
    }

    /// Where a state's cell is kept. A state that is not a number spoils the last one.
    fn index_of(&self, state: f32) -> usize {
        self.cell_of(state).wrapping_sub(self.first).min(self.sums.len() - 1)
    }

    pub fn cell_of(&self, state: f32) -> usize {
        let distance = (state - self.centre) * self.per_unit;
        let size = (distance.abs() + 1.0).min(FURTHEST);
        let outwards = ((size.to_bits() - 1.0_f32.to_bits()) >> FINE_BITS) as usize;
        if distance.is_sign_negative() { PER_SIDE - 1 - outwards } else { PER_SIDE + outwards }
    }

    /// Adds every path's transitions to the sums of their states' cells. It is the vectorised form of
    /// [`Self::index_of`] and [`Self::add`].
    #[inline(always)]
    fn add_across<S: Simd>(&mut self, simd: S, observed: Observed) {
        let (mut cells, mut moves) = (Row::default(), Row::default());
        let mut terms = [0.0_f32; 4 * BLOCK];
        let (last, sums) = (self.sums.len() - 1, &mut self.sums[..]);
        let middle = (PER_SIDE - self.first) as u32;
        for (states, returns) in observed.state.windows(2).zip(observed.growth) {
            for part in 0..PARTS {
                let y = states[0].load(simd, part);
                let distance = (y - self.centre) * self.per_unit;
                let size: Words<S> = at_most(distance.abs() + 1.0, FURTHEST).bitcast();
                let outwards = (size - 1.0_f32.to_bits()) >> FINE_BITS;
                let mirror = (distance.bitcast::<Words<S>>().cast_signed() >> 31).cast_unsigned();
                cells.store::<S>(part, ((outwards ^ mirror) + middle).bitcast());
                moves.store(part, states[1].load(simd, part) - y);
            }
            // Transposed, each path's terms lie side by side, as its cell's sums do.
            for (quad, terms) in terms.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                let of = |row: &Row| f32x4::from_slice(simd, &row.0[4 * quad..4 * quad + 4]);
                let columns = [f32x4::splat(simd, 1.0), of(&states[0]), of(&moves), of(returns)];
                SimdInterleaved::store_four_interleaved(columns, terms);
            }
            for path in 0..observed.paths.min(BLOCK) {
                let cell = &mut sums[(cells.0[path].to_bits() as usize).min(last)];
                let (level, step) = f32x4::from_slice(simd, &terms[4 * path..4 * path + 4]).widen();
                let products = step.combine(step) * step.combine(step.reverse());
                let (first, second) = cell.split_at_mut(4);
                (f64x4::from_slice(simd, first) + level.combine(step)).store_slice(first);
                (f64x4::from_slice(simd, second) + products).store_slice(second);
            }
        }
    }
}
