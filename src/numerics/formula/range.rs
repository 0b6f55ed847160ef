//! Finds where a formula fails on a domain. Sampling alone would step over a pole such as that of
//! 1/(y − 0.3), so interval arithmetic says where to look closer.

use super::{Formula, Function, Operator};
use crate::numerics::{extent, linspace};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FormulaFault {
    NotFinite(f64),
    NotPositive(f64),
}

const SAMPLES: usize = 257;
/// Interval bounds can be loose on a sound formula, so the search gives up after this many.
const MOST_INTERVALS: usize = 4000;
/// Beside an end where a formula is 0, rounding can make it 0 too, as in 1 − cos(y). Its sign is not
/// judged on this share of the domain.
const END_MARGIN: f64 = 1e-7;

fn judge([least, most]: [f64; 2], y: f64, must_be_positive: bool) -> Option<FormulaFault> {
    if !(least + most).is_finite() {
        Some(FormulaFault::NotFinite(y))
    } else {
        (must_be_positive && least <= 0.0).then_some(FormulaFault::NotPositive(y))
    }
}

impl Formula {
    /// A formula in `y` that `must_be_positive` may still be 0 at an end of the domain.
    pub fn fault(&self, domain: [f64; 2], must_be_positive: bool) -> Option<FormulaFault> {
        self.fault_at_time(0.0, domain, must_be_positive)
    }

    pub fn fault_at_time(
        &self,
        t: f64,
        domain: [f64; 2],
        must_be_positive: bool,
    ) -> Option<FormulaFault> {
        let [low, high] = domain;
        let is_zero_end = |y: f64| domain.contains(&y) && self.at_time(t, y) == 0.0;
        let sampled = |y| judge([self.at_time(t, y); 2], y, must_be_positive && !is_zero_end(y));
        let margin = |end| if is_zero_end(end) { END_MARGIN * (high - low) } else { 0.0 };
        let inside = [low + margin(low), high - margin(high)];
        (linspace(low, high, SAMPLES).into_iter().find_map(sampled))
            .or_else(|| self.search(t, domain, false))
            .or_else(|| must_be_positive.then(|| self.search(t, inside, true))?)
    }

    /// Halves each interval on which the bounds allow a fault.
    fn search(&self, t: f64, domain: [f64; 2], must_be_positive: bool) -> Option<FormulaFault> {
        let mut doubtful = vec![domain];
        for _ in 0..MOST_INTERVALS {
            let [low, high] = doubtful.pop()?;
            let middle = low.midpoint(high);
            let bounds = self.bounds(t, [low, high]).unwrap_or([f64::NAN; 2]);
            if let Some(fault) = judge(bounds, middle, must_be_positive) {
                if high - low <= 1e-14 * middle.abs().max(1e-30) {
                    return Some(fault);
                }
                doubtful.extend([[middle, high], [low, middle]]);
            }
            if let Some(fault) = judge([self.at_time(t, middle); 2], middle, must_be_positive) {
                return Some(fault);
            }
        }
        None
    }

    /// Bounds on the formula over an interval; `None` if some part of it may be undefined there,
    /// even if an outer function such as tanh would bound that part.
    fn bounds(&self, t: f64, interval: [f64; 2]) -> Option<[f64; 2]> {
        match self {
            Self::Constant(value) => Some([*value; 2]),
            Self::Factor => Some(interval),
            Self::Time => Some([t; 2]),
            Self::Held => Some([0.0, 1.0]),
            Self::Call(function, argument) => function.bounds(argument.bounds(t, interval)?),
            Self::Binary(operator, sides) => {
                let (left, right) = (sides[0].bounds(t, interval)?, sides[1].bounds(t, interval)?);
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

impl Function {
    fn bounds(self, [low, high]: [f64; 2]) -> Option<[f64; 2]> {
        // Whether the interval holds `phase`, give or take whole periods.
        let meets =
            |phase: f64, period: f64| ((low - phase) / period).ceil() <= (high - phase) / period;
        let at_ends = extent(with_zero([low, high]).map(|x| self.of(x)));
        match self {
            // Loose bounds often dip below 0 under a root, so there the samples decide.
            Self::Sqrt => Some([low, high].map(|end| end.max(0.0).sqrt())),
            Self::Ln | Self::Log2 | Self::Log10 => (low > 0.0).then_some(at_ends),
            Self::Sin | Self::Cos | Self::Tan if !(low + high).is_finite() => None,
            Self::Sin | Self::Cos => {
                let crest = if self == Self::Sin { FRAC_PI_2 } else { 0.0 };
                let least = if meets(crest + PI, TAU) { -1.0 } else { at_ends[0] };
                Some([least, if meets(crest, TAU) { 1.0 } else { at_ends[1] }])
            }
            Self::Tan => (!meets(FRAC_PI_2, PI)).then_some(at_ends),
            // Each of these is monotone on either side of 0.
            Self::Negate | Self::Exp | Self::Abs | Self::Atan => Some(at_ends),
            Self::Sinh | Self::Cosh | Self::Tanh => Some(at_ends),
        }
    }
}

fn holds_zero([low, high]: [f64; 2]) -> bool {
    low <= 0.0 && 0.0 <= high
}

fn with_zero(ends: [f64; 2]) -> impl Iterator<Item = f64> {
    ends.into_iter().chain(holds_zero(ends).then_some(0.0))
}
