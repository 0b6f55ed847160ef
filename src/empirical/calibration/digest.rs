//! A sample that does not grow with the history, so that a refit takes the same time after any past.
//!
//! Transitions are pooled by the state that they start from, in narrow cells. Each cell stands as
//! eight weighted transitions with its means and covariances (the unscented transform). The
//! log-volatility fit needs only second moments times smooth functions of the state, so it hardly changes.
//! The square-root models also need the fourth moments of the moves, so theirs are pooled by the move too.

use super::sample::{Sample, Transition};
use crate::empirical::{Moments, Past, Scale, Source};
use crate::numerics::extent;
use crate::numerics::matrix::Matrix;

/// Near the first states' mean, and in their deviations. Cells widen with the distance from there.
const CELLS_A_DEVIATION: f64 = 48.0;
/// The same where moves have cells too, and the cells of those. They widen in the same way, from 0.
const COARSE_CELLS_A_DEVIATION: [f64; 2] = [16.0, 2.0];
/// The state, its move, the return over √Δt, and ln Δt.
const COORDINATES: usize = 4;
/// Added to the correlations' diagonal, as a cell of few transitions has a singular matrix.
const RIDGE: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Digest {
    scale: Scale,
    source: Source,
    centre: f64,
    deviation: f64,
    /// The deviation of the first moves, if transitions are pooled by their moves too.
    move_deviation: Option<f64>,
    /// In rising order of their numbers, by state and by move.
    cells: Vec<([i32; 2], Moments)>,
    seen: [f64; 2],
}

impl Digest {
    /// Empty, with its finest cells where the factor was in `past`.
    pub fn around(past: Past, scale: Scale) -> Self {
        let mut states = Moments::new(1);
        past.factor.iter().for_each(|&factor| states.add(&mut [scale.of(factor)]));
        let (centre, deviation) = (states.means[0], (states.scatter(0, 0) / states.count).sqrt());
        let deviation = deviation.max(f64::EPSILON * centre.abs()).max(f64::MIN_POSITIVE.sqrt());
        let (source, seen) = (past.source, extent([]));
        Self { scale, source, centre, deviation, move_deviation: None, cells: Vec::new(), seen }
    }

    /// Empty, for a model that takes the factor as it stands and needs the law of its moves.
    pub fn of_moves(past: Past) -> Self {
        let moves = past.factor.windows(2).map(|ends| (ends[1] - ends[0]).powi(2));
        let deviation = (moves.sum::<f64>() / past.steps.len() as f64).sqrt();
        let move_deviation = Some(deviation.max(f64::MIN_POSITIVE.sqrt()));
        Self { move_deviation, ..Self::around(past, Scale::Linear(1.0)) }
    }

    fn cell_of(&self, from: f64, to: f64) -> [i32; 2] {
        let number = |cells: f64, distance: f64| (cells * distance.asinh()).floor() as i32;
        let distance = (from - self.centre) / self.deviation;
        let [of_states, of_moves] = COARSE_CELLS_A_DEVIATION;
        match self.move_deviation {
            None => [number(CELLS_A_DEVIATION, distance), 0],
            Some(usual) => [number(of_states, distance), number(of_moves, (to - from) / usual)],
        }
    }

    pub fn add(&mut self, past: Past) {
        let sample = Sample::new(past, self.scale);
        self.seen = [self.seen[0].min(sample.seen[0]), self.seen[1].max(sample.seen[1])];
        for Transition { from, to, excess, length, .. } in sample.steps {
            let number = self.cell_of(from, to);
            let at = self.cells.partition_point(|(own, _)| *own < number);
            if self.cells.get(at).is_none_or(|(own, _)| *own != number) {
                self.cells.insert(at, (number, Moments::new(COORDINATES)));
            }
            self.cells[at].1.add(&mut [from, to - from, excess / length.sqrt(), length.ln()]);
        }
    }

    /// `pace` is the mean Δt.
    pub fn sample(&self, pace: f64) -> Sample {
        let mut steps: Vec<_> =
            self.cells.iter().filter_map(|(_, cell)| sigma_points(cell)).flatten().collect();
        if self.move_deviation.is_some() {
            // A square-root model has no state below its floor, which may be the least one seen.
            steps.iter_mut().for_each(|step| step.from = step.from.max(self.seen[0]));
        }
        Sample { steps, scale: self.scale, source: self.source, pace, rate: 0.0, seen: self.seen }
    }
}

fn sigma_points(cell: &Moments) -> Option<[Transition; 2 * COORDINATES]> {
    let entry = |i, j| if i == j { 1.0 + RIDGE } else { cell.correlation(i, j) };
    let root = Matrix::from_fn(COORDINATES, entry).cholesky()?.0;
    let reach =
        [0, 1, 2, 3].map(|at| (COORDINATES as f64 * cell.scatter(at, at) / cell.count).sqrt());
    Some(std::array::from_fn(|point| {
        let (column, sign) = (point / 2, if point % 2 == 0 { 1.0 } else { -1.0 });
        let [from, change, shock, log_length] =
            [0, 1, 2, 3].map(|at| cell.means[at] + sign * reach[at] * root[at][column]);
        let (length, weight) = (log_length.exp(), cell.count / (2 * COORDINATES) as f64);
        Transition { from, to: from + change, excess: shock * length.sqrt(), length, weight }
    }))
}
