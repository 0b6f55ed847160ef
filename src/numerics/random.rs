//! Seeded random numbers, the same on every platform.
//!
//! Each path of a block has a xoshiro128++ generator of its own, run here across lanes because
//! `rand` runs one at a time. A test holds the two to the same output.

use super::vector::{BLOCK, Lanes, PARTS, Row, Words, ln, part_of_row, sin_cos_pi, vectorised};
use fearless_simd::{Simd, prelude::*};
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

pub type Generator = Xoshiro256PlusPlus;

/// A node in a tree of independent streams. What a stream draws depends on its place in the tree
/// alone, not on the order of work or the number of cores.
#[derive(Clone, Copy, Debug)]
pub struct Seed(u64);

impl Seed {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn child(self, index: u64) -> Self {
        Self(self.generator().next_u64().wrapping_add(index))
    }

    pub fn generator(self) -> Generator {
        Generator::seed_from_u64(self.0)
    }

    /// Fills `rows` with uniforms strictly between 0 and 1.
    pub fn fill_uniform(self, rows: &mut [Row]) {
        self.fill_uniform_parts(rows, PARTS);
    }

    /// The same numbers, in the first `parts` vectors of each row alone.
    pub fn fill_uniform_parts(self, rows: &mut [Row], parts: usize) {
        vectorised!(simd => fill_uniform(simd, &self.states(), rows, parts));
    }

    /// Fills both arrays with independent standard normals, by the Box-Muller transform.
    pub fn fill_normal(self, first: &mut [Row], second: &mut [Row]) {
        vectorised!(simd => fill_normal(simd, &self.states(), first, second));
    }

    fn states(self) -> States {
        let mut generator = self.generator();
        [(); 4].map(|()| [(); BLOCK].map(|()| generator.next_u32()))
    }
}

type States = [[u32; BLOCK]; 4];

struct LaneGenerator<S: Simd>([Words<S>; 4]);

impl<S: Simd> LaneGenerator<S> {
    #[inline(always)]
    fn new(simd: S, [a, b, c, d]: &States, part: usize) -> Self {
        Self([
            Words::from_slice(simd, &a[part_of_row(part)]),
            Words::from_slice(simd, &b[part_of_row(part)]),
            Words::from_slice(simd, &c[part_of_row(part)]),
            Words::from_slice(simd, &d[part_of_row(part)]),
        ])
    }

    #[inline(always)]
    fn next(&mut self) -> Words<S> {
        let [a, b, c, d] = self.0;
        let sum = a + d;
        let (c, d) = (c ^ a, d ^ b);
        self.0 = [a ^ d, b ^ c, c ^ (b << 9), (d << 11) | (d >> 21)];
        ((sum << 7) | (sum >> 25)) + a
    }
}

/// The top 23 bits, as a number in [1, 2).
#[inline(always)]
fn from_one_to_two<S: Simd>(bits: Words<S>) -> Lanes<S> {
    ((bits >> 9) | 1.0_f32.to_bits()).bitcast()
}

/// The top 23 bits, as a number strictly between 0 and 1.
#[inline(always)]
pub fn open_uniform<S: Simd>(bits: Words<S>) -> Lanes<S> {
    from_one_to_two(bits) - (1.0 - f32::EPSILON / 2.0)
}

#[inline(always)]
fn fill_uniform<S: Simd>(simd: S, states: &States, rows: &mut [Row], parts: usize) {
    for part in 0..parts {
        let mut generator = LaneGenerator::new(simd, states, part);
        for row in rows.iter_mut() {
            row.store(part, open_uniform(generator.next()));
        }
    }
}

#[inline(always)]
fn fill_normal<S: Simd>(simd: S, states: &States, first: &mut [Row], second: &mut [Row]) {
    // The bits wait in the arrays, so that neither loop needs more registers than there are.
    for part in 0..PARTS {
        let mut generator = LaneGenerator::new(simd, states, part);
        for (first, second) in first.iter_mut().zip(second.iter_mut()) {
            first.store::<S>(part, generator.next().bitcast());
            second.store::<S>(part, generator.next().bitcast());
        }
    }
    for (first, second) in first.iter_mut().zip(second) {
        for part in 0..PARTS {
            // 31 bits for the radius reach 6.6 standard deviations.
            let whole = (first.load(simd, part).bitcast::<Words<S>>() >> 1).cast_signed();
            let uniform = (whole.to_float::<Lanes<S>>() + 0.5) * (1.0 / 2_147_483_648.0);
            let radius = (ln(uniform) * -2.0).sqrt();
            // The top bits choose an angle on a half circle, and the lowest bit the half.
            let bits: Words<S> = second.load(simd, part).bitcast();
            let (sine, cosine) = sin_cos_pi(from_one_to_two(bits) - 1.5);
            let radius: Lanes<S> = (radius.bitcast::<Words<S>>() ^ (bits << 31)).bitcast();
            first.store(part, radius * cosine);
            second.store(part, radius * sine);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::vector::rows;
    use crate::testing::{assert_distributed, assert_mean};
    use rand::rngs::Xoshiro128PlusPlus;
    use statrs::distribution::{ContinuousCDF, Normal};

    fn flat(rows: &[Row]) -> Vec<f64> {
        rows.iter().flat_map(|row| row.0.map(f64::from)).collect()
    }

    #[test]
    fn each_lane_is_the_xoshiro128_generator_of_rand() {
        let (seed, mut drawn) = (Seed::new(7), rows(50));
        seed.fill_uniform(&mut drawn);
        for path in 0..BLOCK {
            let bytes: Vec<u8> =
                seed.states().iter().flat_map(|word| word[path].to_le_bytes()).collect();
            let mut scalar = Xoshiro128PlusPlus::from_seed(bytes.try_into().unwrap());
            for row in &drawn {
                let expected = (f64::from(scalar.next_u32() >> 9) + 0.5) / f64::from(1 << 23);
                assert_eq!(f64::from(row.0[path]), expected);
            }
        }
    }

    #[test]
    fn the_normals_are_normal_and_independent() {
        let (mut first, mut second) = (rows(20_000), rows(20_000));
        Seed::new(1).fill_normal(&mut first, &mut second);
        let (first, second) = (flat(&first), flat(&second));
        for draws in [&first, &second] {
            assert_distributed(draws, |x| Normal::standard().cdf(x));
            assert_mean(draws.iter().map(|x| x.powi(4)), 3.0, 0.0);
        }
        let products = || first.iter().zip(&second).map(|(a, b)| a * b);
        assert_mean(products(), 0.0, 0.0);
        assert_mean(products().map(|product| product * product), 1.0, 0.0);
    }

    #[test]
    fn neighbouring_seeds_share_no_stream() {
        let streams =
            (0..40).flat_map(|seed| (0..40).map(move |index| Seed::new(seed).child(index)));
        let firsts: std::collections::HashSet<_> =
            streams.map(|seed| seed.generator().next_u64()).collect();
        assert_eq!(firsts.len(), 1600);
    }
}
