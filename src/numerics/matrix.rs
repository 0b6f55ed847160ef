//! Small square matrices, and Cholesky's factorisation. This is all of linear algebra that the first
//! screen needs, and a crate would cost it several times as much to download.

use super::regression::dot;
use std::ops::{Index, IndexMut};

/// `matrix[row][column]`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix {
    size: usize,
    entries: Vec<f64>,
}

/// The lower triangle L of a symmetric matrix LLᵀ.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cholesky(pub Matrix);

impl Matrix {
    pub fn from_fn(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut entries = Vec::with_capacity(size * size);
        for row in 0..size {
            entries.extend((0..size).map(|column| entry(row, column)));
        }
        Self { size, entries }
    }

    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, |row, column| f64::from(row == column))
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.entries.chunks(self.size.max(1))
    }

    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        self.rows().map(|row| dot(row, vector)).collect()
    }

    /// `None` unless the matrix is positive definite.
    pub fn cholesky(self) -> Option<Cholesky> {
        self.factorise(|pivot| (pivot > 0.0).then_some(pivot))
    }

    /// For a matrix that may be singular: a pivot within `rounding` of 0 gives a column of zeros.
    /// `None` unless it is positive semidefinite to that accuracy.
    pub fn semidefinite_cholesky(self, rounding: f64) -> Option<Cholesky> {
        let original = self.clone();
        let Cholesky(root) =
            self.factorise(|pivot| Some(if pivot > rounding { pivot } else { 0.0 }))?;
        let miss = |row, column| (dot(&root[row], &root[column]) - original[row][column]).abs();
        let misses = Matrix::from_fn(root.size, miss);
        // What a dropped pivot leaves out of its column is as large as its root.
        let is_close = |(index, miss): (usize, &f64)| {
            *miss <= if index % (root.size + 1) == 0 { rounding } else { rounding.sqrt() }
        };
        misses.entries.iter().enumerate().all(is_close).then_some(Cholesky(root))
    }

    fn factorise(mut self, accept: impl Fn(f64) -> Option<f64>) -> Option<Cholesky> {
        for row in 0..self.size {
            for column in 0..=row {
                let rest = self[row][column] - dot(&self[row][..column], &self[column][..column]);
                self[row][column] = match self[column][column] {
                    _ if column == row => accept(rest)?.sqrt(),
                    0.0 => 0.0,
                    pivot => rest / pivot,
                };
            }
            self[row][row + 1..].fill(0.0);
        }
        Some(Cholesky(self))
    }
}

impl Index<usize> for Matrix {
    type Output = [f64];

    fn index(&self, row: usize) -> &[f64] {
        &self.entries[row * self.size..][..self.size]
    }
}

impl IndexMut<usize> for Matrix {
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.size..][..self.size]
    }
}

impl Cholesky {
    /// L⁻¹·vector, whose parts are uncorrelated if the vector's covariance is LLᵀ.
    pub fn whiten(&self, mut vector: Vec<f64>) -> Vec<f64> {
        for (index, row) in self.0.rows().enumerate() {
            vector[index] = (vector[index] - dot(&row[..index], &vector)) / row[index];
        }
        vector
    }

    /// The x for which LLᵀ·x is `right`.
    pub fn solve(&self, right: Vec<f64>) -> Vec<f64> {
        let mut solution = self.whiten(right);
        for index in (0..solution.len()).rev() {
            let row = &self.0[index];
            solution[index] /= row[index];
            let (earlier, own) = solution.split_at_mut(index);
            super::regression::subtract_multiple(earlier, own[0], row);
        }
        solution
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix<const N: usize>(rows: [[f64; N]; N]) -> Matrix {
        Matrix::from_fn(N, |row, column| rows[row][column])
    }

    #[test]
    fn a_system_is_solved_and_an_indefinite_matrix_refused() {
        let root = matrix([[4.0, 2.0], [2.0, 10.0]]).cholesky().unwrap();
        assert_eq!(root.0, matrix([[2.0, 0.0], [1.0, 3.0]]));
        assert_eq!(root.solve(vec![8.0, 22.0]), [1.0, 2.0]);
        assert_eq!(matrix([[1.0, 2.0], [2.0, 1.0]]).cholesky(), None);
    }

    #[test]
    fn a_singular_matrix_has_a_root_unless_it_is_indefinite() {
        let root = |rows| matrix::<2>(rows).semidefinite_cholesky(1e-12).map(|root| root.0);
        assert_eq!(root([[1.0, 1.0], [1.0, 1.0]]), Some(matrix([[1.0, 0.0], [1.0, 0.0]])));
        assert_eq!(root([[0.0, 0.0], [0.0, 4.0]]), Some(matrix([[0.0, 0.0], [0.0, 2.0]])));
        assert_eq!(root([[0.0, 0.1], [0.1, 1.0]]), None);
        assert_eq!(root([[1.0, 1.001], [1.001, 1.0]]), None);
    }
}
