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
            if let Some(fault) = judge(self.bounds([low, high]), middle) {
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

    /// Bounds on the formula over an interval; not finite if it may have a pole there.
    fn bounds(&self, interval: [f64; 2]) -> [f64; 2] {
        const UNBOUNDED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
        let holds_zero = |[low, high]: [f64; 2]| low <= 0.0 && 0.0 <= high;
        match self {
            Self::Constant(value) => [*value; 2],
            Self::Factor => interval,
            Self::Call(function, argument) => {
                let inner = argument.bounds(interval);
                let at_ends = inner.map(|end| match function {
                    Function::Sqrt | Function::Ln => function.of(end.max(0.0)),
                    _ => function.of(end),
                });
                let at_zero = (*function == Function::Abs && holds_zero(inner)).then_some(0.0);
                extent(at_ends.into_iter().chain(at_zero))
            }
            Self::Binary(operator, sides) => {
                let (left, right) = (sides[0].bounds(interval), sides[1].bounds(interval));
                if *operator == Operator::Divide && holds_zero(right) {
                    return UNBOUNDED;
                }
                let zero = (*operator == Operator::Power && holds_zero(left)).then_some(0.0);
                let lefts = left.into_iter().chain(zero);
                extent(lefts.flat_map(|left| right.map(|right| operator.of(left, right))))
            }
        }
    }
}
