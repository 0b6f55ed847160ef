//! A running mean and covariance, by Welford's method.

use super::matrix::Matrix;
use super::regression::{add_multiple, subtract_multiple};

/// A series of which the others leave less than this share of its variance is a mix of them.
const LEAST_OWN_SHARE: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Moments {
    pub count: f64,
    pub means: Vec<f64>,
    /// The lower triangle of the sums of products about the means.
    scatter: Matrix,
}

impl Moments {
    pub fn new(size: usize) -> Self {
        Self { count: 0.0, means: vec![0.0; size], scatter: Matrix::from_fn(size, |_, _| 0.0) }
    }

    /// It leaves in `values` their distances from the earlier means.
    pub fn add(&mut self, values: &mut [f64]) {
        self.count += 1.0;
        subtract_multiple(values, 1.0, &self.means);
        add_multiple(&mut self.means, self.count.recip(), values);
        let share = 1.0 - self.count.recip();
        for (row, distance) in values.iter().enumerate() {
            add_multiple(&mut self.scatter[row], share * distance, &values[..=row]);
        }
    }

    /// The sum of products about the means.
    pub fn scatter(&self, i: usize, j: usize) -> f64 {
        self.scatter[i.max(j)][i.min(j)]
    }

    /// The sample covariance of two series.
    pub fn covariance(&self, i: usize, j: usize) -> f64 {
        self.scatter(i, j) / (self.count - 1.0)
    }

    /// 0 for a series that does not vary.
    pub fn correlation(&self, i: usize, j: usize) -> f64 {
        let scale = self.scatter(i, i).sqrt() * self.scatter(j, j).sqrt();
        if scale > 0.0 { self.scatter(i, j) / scale } else { 0.0 }
    }

    /// The first series that never moves or is a mix of those before it, if there is one.
    pub fn first_dependent(&self) -> Option<usize> {
        let entry = |i, j| self.correlation(i, j) - if i == j { LEAST_OWN_SHARE } else { 0.0 };
        let is_singular = |last: &usize| Matrix::from_fn(last + 1, entry).cholesky().is_none();
        let size = self.means.len();
        is_singular(&(size - 1)).then(|| (0..size).find(is_singular)).flatten()
    }
}
