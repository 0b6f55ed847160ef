//! Small dense least squares. A linear algebra crate would outweigh the rest of the download.

/// Solves `matrix · x = right` by elimination with row pivoting; `None` if it is singular.
pub fn solve_dense<const N: usize>(
    mut matrix: [[f64; N]; N],
    mut right: [f64; N],
) -> Option<[f64; N]> {
    for column in 0..N {
        let size = |row: &usize| matrix[*row][column].abs();
        let pivot = (column..N).max_by(|a, b| size(a).total_cmp(&size(b)))?;
        matrix.swap(column, pivot);
        right.swap(column, pivot);
        let pivot_row = matrix[column];
        for row in (0..N).filter(|&row| row != column) {
            let factor = matrix[row][column] / pivot_row[column];
            subtract_multiple(&mut matrix[row], factor, &pivot_row);
            right[row] -= factor * right[column];
        }
    }
    let solution: [f64; N] = std::array::from_fn(|row| right[row] / matrix[row][row]);
    solution.iter().all(|x| x.is_finite()).then_some(solution)
}

/// target −= factor · other
pub fn subtract_multiple(target: &mut [f64], factor: f64, other: &[f64]) {
    for (value, other) in target.iter_mut().zip(other) {
        *value -= factor * other;
    }
}

/// target += factor · other
pub fn add_multiple(target: &mut [f64], factor: f64, other: &[f64]) {
    subtract_multiple(target, -factor, other);
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The least-squares slope of ln y on ln x, over the points where both are positive and finite.
pub fn log_log_slope(x: &[f64], y: &[f64]) -> Option<f64> {
    let logs = x.iter().zip(y).map(|(x, y)| (x.ln(), y.ln()));
    let points: Vec<_> = logs.filter(|(x, y)| (x + y).is_finite()).collect();
    let centre = points.iter().map(|point| point.0).sum::<f64>() / points.len() as f64;
    let rise: f64 = points.iter().map(|(x, y)| (x - centre) * y).sum();
    let run: f64 = points.iter().map(|(x, _)| (x - centre).powi(2)).sum();
    (run > 0.0).then(|| rise / run)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_that_needs_pivoting_is_solved_and_a_singular_one_refused() {
        assert_eq!(solve_dense([[0.0, 2.0], [4.0, 1.0]], [6.0, 11.0]), Some([2.0, 3.0]));
        assert_eq!(solve_dense([[1.0, 2.0], [2.0, 4.0]], [1.0, 1.0]), None);
    }

    #[test]
    fn a_power_law_gives_its_exponent() {
        let slope = log_log_slope(&[0.0, 1.0, 2.0, 4.0], &[9.0, 3.0, 0.75, 0.1875]).unwrap();
        assert!((slope + 2.0).abs() < 1e-14);
    }
}
