//! Mathematics that knows nothing of finance.

pub mod chebyshev;
pub mod exponential_series;
pub mod formula;
pub mod interpolate;
pub mod lookup;
pub mod matrix;
pub mod moments;
pub mod parabolic;
pub mod quadratic_programme;
pub mod random;
pub mod regression;
pub mod root;
pub mod truncated_normal;
pub mod vector;

/// `count` evenly spaced values from `low` to `high`, both included.
pub fn linspace(low: f64, high: f64, count: usize) -> Vec<f64> {
    let last = count.saturating_sub(1).max(1) as f64;
    let at = |index: usize| {
        let share = index as f64 / last;
        low * (1.0 - share) + high * share
    };
    (0..count).map(at).collect()
}

/// The integral of e^(rate·s) over [0, time], which stays accurate as the rate goes to 0.
pub fn growth_integral(rate: f64, time: f64) -> f64 {
    if (rate * time).abs() < 1e-200 { time } else { (rate * time).exp_m1() / rate }
}

/// The least and greatest of `values`, leaving out NaN.
pub fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}
