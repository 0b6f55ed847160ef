//! Functions of the factor, tabulated for a row of paths at a time.

use super::linspace;
use super::vector::{BLOCK, PARTS, Row, at_least, at_most};
use fearless_simd::{Simd, prelude::*};

/// `N` piecewise linear functions, constant outside their range. The nodes are even in the square
/// root of the distance from the low end, where square-root factors change fastest.
#[derive(Clone, Debug)]
pub struct Lookup<const N: usize> {
    low: f32,
    /// The high end, if the nodes crowd there too.
    crowded_high: Option<f32>,
    /// Takes the distance from the low end to the square of the position in the table.
    scale: f32,
    /// The values at a node, and their rise to the next.
    cells: Vec<[[f32; N]; 2]>,
}

impl<const N: usize> Lookup<N> {
    pub fn new(range: [f64; 2], cells: usize, at: impl Fn(f64) -> [f64; N]) -> Self {
        Self::crowded(range, cells, false, at)
    }

    /// With `at_both_ends`, as many cells again crowd at the high end.
    pub fn crowded(
        [low, high]: [f64; 2],
        per_end: usize,
        at_both_ends: bool,
        at: impl Fn(f64) -> [f64; N],
    ) -> Self {
        let (per_end, at_both_ends) = if high > low { (per_end, at_both_ends) } else { (1, false) };
        let roots = if at_both_ends {
            // Even in √x − √(1 − x).
            let root = |gap: f64| 0.5 * (gap + (2.0 - gap * gap).sqrt());
            linspace(-1.0, 1.0, 2 * per_end + 1).into_iter().map(root).collect()
        } else {
            linspace(0.0, 1.0, per_end + 1)
        };
        let values: Vec<_> =
            roots.iter().map(|root| at(low + (high - low) * root * root)).collect();
        let cell = |pair: &[[f64; N]]| {
            let rise = std::array::from_fn(|which| (pair[1][which] - pair[0][which]) as f32);
            [pair[0].map(|value| value as f32), rise]
        };
        let scale = ((per_end * per_end) as f64 / (high - low)).min(1e30) as f32;
        let crowded_high = at_both_ends.then_some(high as f32);
        Self { low: low as f32, crowded_high, scale, cells: values.windows(2).map(cell).collect() }
    }

    /// Each function at each of `states`.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, states: &Row, results: &mut [Row; N]) {
        let last = self.cells.len() - 1;
        let (mut cells, mut shares) = (Row::default(), Row::default());
        for part in 0..PARTS {
            let distance = at_least(states.load(simd, part) - self.low, 0.0);
            let mut position = (distance * self.scale).sqrt();
            if let Some(high) = self.crowded_high {
                let per_end = (self.cells.len() / 2) as f32;
                let left = at_least(-states.load(simd, part) + high, 0.0);
                position += -at_most((left * self.scale).sqrt(), per_end) + per_end;
            }
            let position = at_most(position, (last + 1) as f32);
            let cell = at_most(position.floor(), last as f32);
            // Adding 2²³ leaves the integer in the low bits.
            cells.store(part, cell + 8_388_608.0);
            shares.store(part, position - cell);
        }
        for path in 0..BLOCK {
            let [values, rises] =
                &self.cells[((cells.0[path].to_bits() & 0xffff) as usize).min(last)];
            for which in 0..N {
                results[which].0[path] = values[which] + shares.0[path] * rises[which];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::vector::vectorised;

    #[test]
    fn it_interpolates_inside_and_holds_the_end_values_outside() {
        let table = Lookup::new([1.0, 5.0], 512, |y| [y.ln(), (y - 1.0).sqrt()]);
        let states = Row(std::array::from_fn(|path| 0.2 * path as f32));
        let mut results = [Row::default(); 2];
        vectorised!(simd => table.read(simd, &states, &mut results));
        for path in 0..BLOCK {
            let y = states.0[path].clamp(1.0, 5.0);
            assert!((results[0].0[path] - y.ln()).abs() < 5e-6);
            assert!((results[1].0[path] - (y - 1.0).sqrt()).abs() < 1e-6);
        }
    }
}
