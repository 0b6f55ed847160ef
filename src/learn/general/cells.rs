//! Running moments of the observed transitions, by the state that they start from.

use crate::learn::Observed;
use crate::numerics::vector::{BLOCK, PARTS, Row, Words, at_most, row_extent, vectorised};
use fearless_simd::{Simd, SimdInterleaved, f32x4, f64x4, prelude::*};

/// Cells widen with the distance from the centre: 16 to each doubling, for 16 doublings each way.
const PER_SIDE: usize = 256;

/// Sums of 1, y, Δy, R, and of Δy², R² and Δy·R.
type Sums = [f64; 8];

#[derive(Clone, Debug)]
pub struct Cells {
    centre: f32,
    per_unit: f32,
    sums: Vec<Sums>,
    /// The least and greatest state seen.
    pub seen: [f64; 2],
}

/// Neighbouring cells that together hold enough transitions to have variances.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    pub count: f64,
    /// The expected state halfway through the step, to which the step's moments belong.
    pub state: f64,
    pub mean_move: f64,
    pub mean_return: f64,
    pub move_variance: f64,
    pub return_variance: f64,
    pub covariance: f64,
}

impl Cells {
    /// Empty cells, finest where the first block's states lie.
    pub fn scaled_to(observed: Observed) -> Self {
        let states = || {
            observed.state.iter().flat_map(|row| &row.0[..observed.paths]).map(|&y| f64::from(y))
        };
        let count = (observed.state.len() * observed.paths) as f64;
        let centre = states().sum::<f64>() / count;
        let deviation = (states().map(|y| (y - centre).powi(2)).sum::<f64>() / count).sqrt();
        Self {
            centre: centre as f32,
            per_unit: (4.0 / deviation.max(1e-12)) as f32,
            sums: vec![Sums::default(); 2 * PER_SIDE],
            seen: [centre; 2],
        }
    }

    pub fn add(&mut self, observed: Observed) {
        let [low, high] = if observed.paths == BLOCK {
            row_extent(observed.state)
        } else {
            let counted = observed.state.iter().flat_map(|row| &row.0[..observed.paths]);
            crate::numerics::extent(counted.map(|&y| f64::from(y)))
        };
        self.seen = [self.seen[0].min(low), self.seen[1].max(high)];
        vectorised!(simd => self.add_across(simd, observed));
    }

    #[inline(always)]
    fn add_across<S: Simd>(&mut self, simd: S, observed: Observed) {
        let (mut cells, mut moves) = (Row::default(), Row::default());
        let mut terms = [0.0_f32; 4 * BLOCK];
        let sums = &mut self.sums[..2 * PER_SIDE];
        for (states, returns) in observed.state.windows(2).zip(observed.growth) {
            for part in 0..PARTS {
                let y = states[0].load(simd, part);
                let distance = (y - self.centre) * self.per_unit;
                // A float's exponent and first four bits are a piecewise linear logarithm.
                let size: Words<S> = at_most(distance.abs() + 1.0, 65_535.0).bitcast();
                let outwards = (size - 1.0_f32.to_bits()) >> 19;
                let mirror = (distance.bitcast::<Words<S>>().cast_signed() >> 31).cast_unsigned();
                cells.store::<S>(part, ((outwards ^ mirror) + PER_SIDE as u32).bitcast());
                moves.store(part, states[1].load(simd, part) - y);
            }
            // Transposed, each path's terms lie side by side, as its cell's sums do.
            for (quad, terms) in terms.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                let of = |row: &Row| f32x4::from_slice(simd, &row.0[4 * quad..4 * quad + 4]);
                let columns = [f32x4::splat(simd, 1.0), of(&states[0]), of(&moves), of(returns)];
                SimdInterleaved::store_four_interleaved(columns, terms);
            }
            for path in 0..observed.paths.min(BLOCK) {
                let cell = &mut sums[cells.0[path].to_bits() as usize % (2 * PER_SIDE)];
                let (level, step) = f32x4::from_slice(simd, &terms[4 * path..4 * path + 4]).widen();
                let products = step.combine(step) * step.combine(step.reverse());
                let (first, second) = cell.split_at_mut(4);
                (f64x4::from_slice(simd, first) + level.combine(step)).store_slice(first);
                (f64x4::from_slice(simd, second) + products).store_slice(second);
            }
        }
    }

    pub fn is_finite(&self) -> bool {
        self.sums.as_flattened().iter().chain(&self.seen).all(|sum| sum.is_finite())
    }

    /// The groups in rising order of state. They get finer as the data grow.
    pub fn groups(&self) -> Vec<Group> {
        let total: f64 = self.sums.iter().map(|sums| sums[0]).sum();
        let enough = (2.0 * total.sqrt()).max(30.0);
        let (mut merged, mut left) = (vec![Sums::default()], total);
        for sums in &self.sums {
            if merged[merged.len() - 1][0] >= enough && left >= enough {
                merged.push(Sums::default());
            }
            let last = merged.len() - 1;
            crate::numerics::regression::subtract_multiple(&mut merged[last], -1.0, sums);
            left -= sums[0];
        }
        merged.into_iter().map(Group::new).collect()
    }
}

impl Group {
    fn new(sums: Sums) -> Self {
        let [_, state, mean_move, mean_return, moves, returns, products, _] =
            sums.map(|sum| sum / sums[0]);
        let count = sums[0];
        // One transition has no spread, so its square stands in for it.
        let central = |square: f64, product: f64| {
            if count > 1.0 { (square - product) * count / (count - 1.0) } else { square }
        };
        Self {
            count,
            state: state + 0.5 * mean_move,
            mean_move,
            mean_return,
            move_variance: central(moves, mean_move * mean_move).max(1e-30),
            return_variance: central(returns, mean_return * mean_return).max(1e-30),
            covariance: central(products, mean_move * mean_return),
        }
    }
}
