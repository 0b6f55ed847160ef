//! The design of a weighted regression: the functions that may be drawn through the groups. They
//! are made orthonormal once, for all the curves that are read with the same precisions.

use super::kernels::{add_multiple, dot, padded};
use super::spline::Family;
use crate::numerics::vector::vectorised;
use fearless_simd::Simd;
use std::slice::ChunksExact;

/// A function with less than this share of its norm left is a repeat of earlier ones.
const NEGLIGIBLE: f64 = 1e-9;

pub struct Design {
    /// 1 over the variance of each group's reading, padded.
    precisions: Vec<f64>,
    /// The number of points at which the functions are tabulated.
    pub points: usize,
    /// One for each shape and family.
    pub bases: Vec<Basis>,
}

/// Orthonormal functions, each as a padded row.
pub struct Basis {
    functions: Vec<f64>,
    duals: Vec<f64>,
    pub size: usize,
}

impl Basis {
    /// Each function at the points.
    pub fn functions(&self) -> ChunksExact<'_, f64> {
        self.functions.chunks_exact(self.functions.len() / self.size)
    }

    /// Each function times the precisions, at the groups.
    pub fn duals(&self) -> ChunksExact<'_, f64> {
        self.duals.chunks_exact(self.duals.len() / self.size)
    }
}

impl Design {
    /// A curve is one of `shapes`, given at the points, times a sum of one family's functions.
    pub fn new(precisions: Vec<f64>, families: &[Family], shapes: &[Vec<f64>]) -> Self {
        let mut design =
            Self { precisions: padded(&precisions), points: shapes[0].len(), bases: Vec::new() };
        for shape in shapes {
            for family in families {
                let basis = vectorised!(simd => design.orthonormal(simd, family, shape));
                design.bases.push(basis);
            }
        }
        design
    }

    /// The Fisher information about a constant.
    pub fn information(&self) -> f64 {
        self.precisions.iter().sum()
    }

    /// The weighted sum of squares at the groups. It leaves `function` times the precisions in `dual`.
    #[inline(always)]
    pub fn square_norm<S: Simd>(&self, simd: S, function: &[f64], dual: &mut [f64]) -> f64 {
        multiply(dual, &self.precisions, function);
        dot(simd, dual, function)
    }

    /// The modified Gram-Schmidt method.
    #[inline(always)]
    fn orthonormal<S: Simd>(&self, simd: S, family: &Family, shape: &[f64]) -> Basis {
        let (width, groups) = (padded(shape).len(), self.precisions.len());
        let mut functions = vec![0.0; family.len() * width];
        let mut duals = vec![0.0; family.len() * groups];
        let mut first_squares = Vec::with_capacity(family.len());
        for (function, plain) in functions.chunks_exact_mut(width).zip(family) {
            multiply(function, plain, shape);
            first_squares.push(self.square_norm(simd, function, &mut duals[..groups]));
        }
        let mut size = 0;
        for (index, first_square) in first_squares.into_iter().enumerate() {
            let (function, later) = functions[index * width..].split_at_mut(width);
            let dual = &mut duals[size * groups..][..groups];
            let norm = self.square_norm(simd, function, dual).sqrt();
            if size == 0 || norm > NEGLIGIBLE * first_square.sqrt() {
                scale(function, norm.recip());
                scale(dual, norm.recip());
                for other in later.chunks_exact_mut(width) {
                    add_multiple(simd, other, -dot(simd, dual, other), function);
                }
                if size < index {
                    functions.copy_within(index * width..(index + 1) * width, size * width);
                }
                size += 1;
            }
        }
        functions.truncate(size * width);
        duals.truncate(size * groups);
        Basis { functions, duals, size }
    }
}

#[inline(always)]
fn multiply(products: &mut [f64], first: &[f64], second: &[f64]) {
    for (product, (a, b)) in products.iter_mut().zip(first.iter().zip(second)) {
        *product = a * b;
    }
}

#[inline(always)]
fn scale(values: &mut [f64], factor: f64) {
    for value in values {
        *value *= factor;
    }
}
