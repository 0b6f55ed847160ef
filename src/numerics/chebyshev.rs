//! Smooth functions of two variables as Chebyshev series, to a stated tolerance.

use super::vector::Lanes;
use fearless_simd::{Simd, f32x8, prelude::*};
use std::f64::consts::PI;

const MOST_OUTER_TERMS: usize = 24;

/// One coefficient of each function, padded to fill a vector.
type Terms = [f32; 8];

/// `N` functions on a box, at most eight. The outer variable is fixed for a row of paths; the inner one differs
/// from path to path.
#[derive(Clone, Debug)]
pub struct ChebyshevSeries<const N: usize> {
    centre: [f64; 2],
    /// Takes the distance from the centre to [−1, 1].
    scale: [f64; 2],
    /// `coefficients[outer][inner][function]`
    coefficients: Vec<Vec<Terms>>,
    /// How many inner terms each function needs.
    lengths: [usize; N],
}

/// The series at one value of the outer variable.
#[derive(Clone, Debug)]
pub struct Section<const N: usize> {
    centre: f32,
    scale: f32,
    coefficients: Vec<Terms>,
    lengths: [usize; N],
}

impl<const N: usize> ChebyshevSeries<N> {
    /// Doubles the number of terms until the last ones are within each function's tolerance, then
    /// drops what is not needed. `None` if the functions are too rough for that.
    pub fn fit(
        ranges: [[f64; 2]; 2],
        tolerances: [f64; N],
        most_inner_terms: usize,
        at: impl Fn(f64, f64) -> Option<[f64; N]>,
    ) -> Option<Self> {
        let centre = ranges.map(|[low, high]| 0.5 * (low + high));
        let radius = ranges.map(|[low, high]| 0.5 * (high - low));
        let mut terms = [6, 6];
        loop {
            let point =
                |axis: usize, index| centre[axis] + radius[axis] * cosine(1, index, terms[axis]);
            let line =
                |outer| (0..terms[1]).map(|inner| at(point(0, outer), point(1, inner))).collect();
            let values: Option<Vec<Vec<_>>> = (0..terms[0]).map(line).collect();
            let coefficients = transposed_transform(&transposed_transform(&values?));
            let needed = [0, 1].map(|axis| terms_needed(&coefficients, axis, tolerances));
            let short = [0, 1].map(|axis| needed[axis] + 2 > terms[axis]);
            if short == [false; 2] {
                let single = |terms: &[f64; N]| {
                    std::array::from_fn(|which| terms.get(which).map_or(0.0, |&term| term as f32))
                };
                let lengths = std::array::from_fn(|which| {
                    let mut alone = [f64::INFINITY; N];
                    alone[which] = tolerances[which];
                    terms_needed(&coefficients, 1, alone)
                });
                let kept = |line: &Vec<_>| line[..needed[1]].iter().map(single).collect();
                let coefficients = coefficients[..needed[0]].iter().map(kept).collect();
                return Some(Self { centre, scale: radius.map(f64::recip), coefficients, lengths });
            }
            for axis in (0..2).filter(|&axis| short[axis]) {
                terms[axis] *= 2;
                if terms[axis] > [MOST_OUTER_TERMS, most_inner_terms][axis] {
                    return None;
                }
            }
        }
    }

    /// Space for `cut` to write in.
    pub fn section(&self) -> Section<N> {
        let (centre, scale) = (self.centre[1] as f32, self.scale[1] as f32);
        Section { centre, scale, coefficients: self.coefficients[0].clone(), lengths: self.lengths }
    }

    /// Writes the series at `outer` into `section`.
    #[inline(always)]
    pub fn cut<S: Simd>(&self, simd: S, outer: f64, section: &mut Section<N>) {
        let x = ((outer - self.centre[0]) * self.scale[0]) as f32;
        for (inner, terms) in section.coefficients.iter_mut().enumerate() {
            let mut sum = f32x8::load_array(simd, self.coefficients[0][inner]);
            let (mut before, mut basis) = (1.0, x);
            for line in &self.coefficients[1..] {
                sum += f32x8::load_array(simd, line[inner]) * basis;
                (before, basis) = (basis, 2.0 * x * basis - before);
            }
            sum.store_array(terms);
        }
    }
}

impl<const N: usize> Section<N> {
    /// Where `inner` lies in the series' range, from −1 to 1.
    #[inline(always)]
    pub fn position<S: Simd>(&self, inner: Lanes<S>) -> Lanes<S> {
        (inner - self.centre) * self.scale
    }

    /// One function at a `position`, by Clenshaw's recurrence. One at a time fits the registers.
    #[inline(always)]
    pub fn at<S: Simd>(&self, which: usize, position: Lanes<S>) -> Lanes<S> {
        match &self.coefficients[..self.lengths[which]] {
            [] => Lanes::splat(position.simd, 0.0),
            [level] => Lanes::splat(position.simd, level[which]),
            [level, slope] => position * slope[which] + level[which],
            [level, middle @ .., next, last] => {
                let (twice, mut after) =
                    (position + position, Lanes::splat(position.simd, last[which]));
                let mut sum = twice * last[which] + next[which];
                for terms in middle.iter().rev() {
                    (after, sum) = (sum, twice * sum - after + terms[which]);
                }
                position * sum - after + level[which]
            }
        }
    }
}

/// The Chebyshev polynomial of this degree, at a node of the `count`-point Gauss rule.
fn cosine(degree: usize, node: usize, count: usize) -> f64 {
    (PI * degree as f64 * (node as f64 + 0.5) / count as f64).cos()
}

/// Turns the last index from nodes into degrees, and makes it the first.
fn transposed_transform<const N: usize>(values: &[Vec<[f64; N]>]) -> Vec<Vec<[f64; N]>> {
    let count = values[0].len();
    let of_degree = |degree: usize| {
        let share = if degree == 0 { 1.0 } else { 2.0 } / count as f64;
        let weights: Vec<_> = (0..count).map(|node| share * cosine(degree, node, count)).collect();
        let project = |line: &Vec<[f64; N]>| {
            std::array::from_fn(|which| {
                line.iter().zip(&weights).map(|(at, weight)| at[which] * weight).sum()
            })
        };
        values.iter().map(project).collect()
    };
    (0..count).map(of_degree).collect()
}

/// The fewest terms along `axis` that leave out less than half of every tolerance.
fn terms_needed<const N: usize>(
    coefficients: &[Vec<[f64; N]>],
    axis: usize,
    tolerances: [f64; N],
) -> usize {
    let counts = [coefficients.len(), coefficients[0].len()];
    let mut left_out = [0.0; N];
    for degree in (1..counts[axis]).rev() {
        for other in 0..counts[1 - axis] {
            let (outer, inner) = if axis == 0 { (degree, other) } else { (other, degree) };
            for (sum, term) in left_out.iter_mut().zip(coefficients[outer][inner]) {
                *sum += term.abs();
            }
        }
        if !left_out.iter().zip(tolerances).all(|(&sum, tolerance)| sum <= 0.5 * tolerance) {
            return degree + 1;
        }
    }
    1
}
