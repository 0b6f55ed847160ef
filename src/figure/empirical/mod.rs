//! A fit and a backtest, laid out for reading.

mod backtest;
mod by_date;
mod decision;
mod fit;
mod portfolio_fit;
mod reading;

pub use backtest::{backtest_figure, comparison_figures, numbers_figure, verdict_figure};
pub use by_date::{holdings_csv, wealth_csv};
pub use decision::{schedules_figure, today_figure};
pub use fit::fit_figure;
pub use portfolio_fit::portfolio_fit_figure;
pub use reading::{panel_figure, reading_figure};

/// More points than this are more than a chart can show.
const MOST_POINTS: usize = 600;
const YEAR: &str = "year";

/// How many neighbouring steps share a point.
fn stride(steps: usize) -> usize {
    steps.div_ceil(MOST_POINTS).max(1)
}

/// One number for each run of `stride` values.
fn thinned(values: &[f64], stride: usize, summary: fn(&[f64]) -> f64) -> Vec<f64> {
    values.chunks(stride).map(summary).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
