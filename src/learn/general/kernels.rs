//! The regressions' inner loops, in vector registers. They work on [`padded`] slices, inside `vectorised!`.

use fearless_simd::{Simd, f64x8, prelude::*};

const LANES: usize = 8;

/// `values`, followed by as many zeros as fill the last vector.
pub fn padded(values: &[f64]) -> Vec<f64> {
    let mut padded = Vec::with_capacity(values.len().next_multiple_of(LANES));
    padded.extend(values);
    padded.resize(values.len().next_multiple_of(LANES), 0.0);
    padded
}

/// The inner product, over the length of the shorter slice.
#[inline(always)]
pub fn dot<S: Simd>(simd: S, first: &[f64], second: &[f64]) -> f64 {
    let mut sums = f64x8::splat(simd, 0.0);
    for (a, b) in first.as_chunks::<LANES>().0.iter().zip(second.as_chunks::<LANES>().0) {
        sums += f64x8::from_slice(simd, a) * f64x8::from_slice(simd, b);
    }
    sums.reduce_sum()
}

/// target += factor · other, over the length of the shorter slice.
#[inline(always)]
pub fn add_multiple<S: Simd>(simd: S, target: &mut [f64], factor: f64, other: &[f64]) {
    for (sum, term) in
        target.as_chunks_mut::<LANES>().0.iter_mut().zip(other.as_chunks::<LANES>().0)
    {
        (f64x8::from_slice(simd, sum) + f64x8::from_slice(simd, term) * factor).store_slice(sum);
    }
}

/// Replaces each x from −100 to 0 by eˣ, to a relative 10⁻¹², as the 1,024th power of a Taylor series.
#[inline(always)]
pub fn exponentiate<S: Simd>(simd: S, values: &mut [f64]) {
    const SQUARINGS: i32 = 10;
    const FACTORIALS: [f64; 9] = [40_320.0, 5_040.0, 720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0];
    for chunk in values.as_chunks_mut::<LANES>().0 {
        let small = f64x8::from_slice(simd, chunk) * 0.5_f64.powi(SQUARINGS);
        let mut power = f64x8::splat(simd, 1.0 / 362_880.0);
        for factorial in FACTORIALS {
            power = power * small + 1.0 / factorial;
        }
        for _ in 0..SQUARINGS {
            power *= power;
        }
        power.store_slice(chunk);
    }
}
