//! How a column's numbers move, judged from a sample of them. Its name plays no part.

use super::calendar::{ORDERS, mean, median};
use super::kind::{NEAR_ONE, SCATTERING, changes_sign_often};
use super::layout::Layout;
use super::values::MISSING_CODES;
use std::cmp::Ordering;
use text::number::{Mark, evident_mark, parse};

/// About a year of daily rows.
const SAMPLED_ROWS: usize = 260;
/// Fewer values than this say nothing about correlation.
pub const TELLING_VALUES: usize = 12;
/// Usual moves, as logarithms. No price moves by the first, and few by the second.
const WILD_MOVE: f64 = 0.3;
const LARGE_MOVE: f64 = 0.08;
/// Correlations of successive moves. A price's is near 0, and that of independent values −0.5.
const REVERSING: f64 = -0.25;
const PERSISTING: f64 = 0.4;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Movement {
    /// As a price does.
    #[default]
    Wanders,
    /// Above 0, with each move like the last, as earnings and consumer prices are.
    Smooth,
    /// Around 0 or 1, as returns are.
    Scatters,
    /// As volumes, counters, dividends paid and many rates do.
    Other,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Profile {
    pub movement: Movement,
    /// The median value, and the median distance from it.
    pub middle: f64,
    pub spread: f64,
    /// Whether all are whole numbers from 1,000 up.
    pub are_counts: bool,
}

/// The last of the rows, in the order of their dates.
pub fn window(layout: &Layout, rows: &[usize]) -> Vec<usize> {
    let (rows, dates) = (&rows[rows.len().saturating_sub(SAMPLED_ROWS)..], layout.date_columns[0]);
    let written = rows.iter().map(|row| dates.format().read(&dates.text(layout.table.row(*row))));
    let written: Vec<_> = written.collect();
    let stamps = |order| written.iter().map(|date| date.and_then(|x| x.stamp(order))).collect();
    let Some::<Vec<_>>(stamps) = ORDERS.into_iter().find_map(stamps) else { return rows.to_vec() };
    let mut dated: Vec<_> = stamps.into_iter().zip(rows).collect();
    text::sort_by(&mut dated, |one, other| one.partial_cmp(other).unwrap_or(Ordering::Equal));
    dated.into_iter().map(|(_, row)| *row).collect()
}

/// A column's values on these rows, with NaN for a gap.
pub fn values(layout: &Layout, rows: &[usize], column: usize) -> Vec<f64> {
    let cells = || rows.iter().map(|row| layout.table.row(*row).cell(column));
    let votes = |mark| cells().filter(|cell| evident_mark(cell) == Some(mark)).count();
    let mark = if votes(Mark::Comma) > votes(Mark::Point) { Mark::Comma } else { Mark::Point };
    let value = |cell| parse(cell, mark).filter(|value| !MISSING_CODES.contains(value));
    cells().map(|cell| value(cell).unwrap_or(f64::NAN)).collect()
}

/// Of the pairs without a NaN. It is 0 if either side does not vary.
pub fn correlation(one: &[f64], other: &[f64]) -> f64 {
    let pairs = one.iter().zip(other).filter(|(a, b)| (*a + *b).is_finite());
    let means = [mean(pairs.clone().map(|pair| *pair.0)), mean(pairs.clone().map(|pair| *pair.1))];
    let [both, first, second] = pairs.fold([0.0; 3], |[both, first, second], (a, b)| {
        let (a, b) = (a - means[0], b - means[1]);
        [both + a * b, first + a * a, second + b * b]
    });
    both / (first * second).sqrt().max(f64::MIN_POSITIVE)
}

pub fn log_moves(values: &[f64]) -> Vec<f64> {
    values.windows(2).map(|pair| libm::log(pair[1] / pair[0])).collect()
}

impl Profile {
    /// From the last of the rows on which the column has a number.
    pub fn of_column(layout: &Layout, rows: &[usize], column: usize) -> Self {
        let has_number = |row: &&usize| values(layout, &[**row], column)[0].is_finite();
        let mut rows: Vec<_> =
            rows.iter().rev().filter(has_number).take(SAMPLED_ROWS).copied().collect();
        rows.reverse();
        Self::of(&values(layout, &window(layout, &rows), column))
    }

    /// From values in the order of their dates.
    pub fn of(values: &[f64]) -> Self {
        let values: Vec<_> = values.iter().copied().filter(|value| value.is_finite()).collect();
        let middle = median(values.iter().copied());
        let spread = median(values.iter().map(|value| (value - middle).abs()));
        let are_counts = values.iter().all(|value| value.fract() == 0.0 && *value >= 1e3);
        Self { movement: movement(&values, middle, spread), middle, spread, are_counts }
    }
}

fn movement(values: &[f64], middle: f64, spread: f64) -> Movement {
    let steps = || values.windows(2).map(|pair| pair[1] - pair[0]);
    let is_telling = values.len() >= TELLING_VALUES;
    if values.iter().any(|value| *value <= 0.0) || values.is_empty() {
        let scatters = !is_telling
            || changes_sign_often(values.iter().copied())
            || median(steps().map(f64::abs)) > SCATTERING * spread;
        let has_losses = values.iter().any(|value| *value < 0.0);
        return if has_losses && scatters { Movement::Scatters } else { Movement::Other };
    }
    let (moves, usual_step) = (log_moves(values), median(steps()));
    let usual_move = median(moves.iter().map(|size| size.abs()));
    let persistence = if is_telling { correlation(&moves, &moves[1..]) } else { 0.0 };
    let is_whole = values.iter().all(|value| value.fract() == 0.0);
    let repeats = steps().filter(|step| *step == usual_step).count();
    let is_counter = values.len() > 4 && 2 * repeats > values.len();
    let only_rises = is_telling && 20 * steps().filter(|step| *step < 0.0).count() < values.len();
    let is_jumpy = usual_move > WILD_MOVE
        || (usual_move > LARGE_MOVE && (is_whole || persistence < REVERSING));
    if is_counter || only_rises || is_jumpy {
        Movement::Other
    } else if NEAR_ONE.contains(&middle) && persistence < REVERSING {
        Movement::Scatters
    } else if persistence > PERSISTING {
        Movement::Smooth
    } else {
        Movement::Wanders
    }
}
