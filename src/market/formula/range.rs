//! Finds where a formula fails on a domain. Sampling alone would step over a pole such as that of
//! 1/(y − 0.3), so interval arithmetic says where to look closer.

use super::{Formula, Function, Operator};
use crate::numerics::{extent, linspace};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    NotFinite(f64),
    NotPositive(f64),
}

const SAMPLES: usize = 257;
/// Interval bounds can be loose on a sound formula, so the search gives up after this many.
const MOST_INTERVALS: usize = 4000;

impl Formula {
    pub fn fault(&self, domain: [f64; 2], must_be_positive: bool) -> Option<Fault> {
        let judge = |[least, most]: [f64; 2], y: f64| {
            if !(least + most).is_finite() {
                Some(Fault::NotFinite(y))
            } else {
                (must_be_positive && least <= 0.0).then_some(Fault::NotPositive(y))
            }
        };
        let at_point = |y: f64| judge([self.at(y); 2], y);
        if let Some(fault) = linspace(domain[0], domain[1], SAMPLES).into_iter().find_map(at_point)
        {
            return Some(fault);
        }
        let mut doubtful = vec![domain];
        for _ in 0..MOST_INTERVALS {
            let [low, high] = doubtful.pop()?;
            let middle = low.midpoint(high);
            if let Some(fault) = judge(self.bounds([low, high]).unwrap_or([f64::NAN; 2]), middle) {
                if high - low <= 1e-14 * middle.abs().max(1e-30) {
                    return Some(fault);
                }
                doubtful.extend([[middle, high], [low, middle]]);
            }
            if let Some(fault) = at_point(middle) {
                return Some(fault);
            }
        }
        None
    }

    /// Bounds on the formula over an interval; `None` if some part of it may be undefined there,
    /// even if an outer function such as tanh would bound that part.
    fn bounds(&self, interval: [f64; 2]) -> Option<[f64; 2]> {
        let holds_zero = |[low, high]: [f64; 2]| low <= 0.0 && 0.0 <= high;
        let with_zero = |ends: [f64; 2]| ends.into_iter().chain(holds_zero(ends).then_some(0.0));
        match self {
            Self::Constant(value) => Some([*value; 2]),
            Self::Factor => Some(interval),
            Self::Call(function, argument) => {
                let inner = argument.bounds(interval)?;
                // Loose bounds often dip below 0 under a root, so there the samples decide.
                let inner =
                    if *function == Function::Sqrt { inner.map(|end| end.max(0.0)) } else { inner };
                (*function != Function::Ln || inner[0] > 0.0)
                    .then(|| extent(with_zero(inner).map(|x| function.of(x))))
            }
            Self::Binary(operator, sides) => {
                let (left, right) = (sides[0].bounds(interval)?, sides[1].bounds(interval)?);
                let corners = || {
                    with_zero(left).flat_map(|left| {
                        with_zero(right).map(move |right| operator.of(left, right))
                    })
                };
                let undefined = match operator {
                    Operator::Power => holds_zero(left) && right[0] < 0.0,
                    Operator::Divide if holds_zero(right) => true,
                    _ => corners().any(f64::is_nan),
                };
                (!undefined).then(|| extent(corners()))
            }
        }
    }
}
