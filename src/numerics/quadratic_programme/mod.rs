//! The maximum of s·x − ½xᵀQx within a box and a cap on the sum, by the primal active-set method
//! (Nocedal and Wright, Numerical Optimization, 16.5).
//!
//! Written here because its caller solves thousands of nearly equal problems: this method starts from
//! the last answer, is exact at the bounds, and says how far its answer stays linear in s. The
//! interior-point crates do none of that. One of them checks it in the tests.

#[cfg(test)]
mod tests;

use super::matrix::{Cholesky, Matrix};
use super::regression::dot;

/// A multiplier has the wrong sign only beyond this share of the terms that it is made of.
const ROUNDING: f64 = 1e-13;
/// A variable is hardly ever held or freed more than a few times.
const STEPS_A_VARIABLE: usize = 50;
/// Coordinates are cut to this size before they are compared, so that their sums cannot overflow.
const FURTHEST: f64 = 1e150;

/// lower ≤ x ≤ upper and Σx ≤ budget. Any of these may be infinite, but some x must meet them.
///
/// This is the one type for an investor's constraints, on one stock or on several assets.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraints {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub budget: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum BoundStatus {
    Free,
    AtLower,
    AtUpper,
}

/// A feasible point, and the constraints that are held as equations there.
#[derive(Clone, Debug)]
pub struct ActiveSet {
    pub point: Vec<f64>,
    /// λ, the budget's multiplier.
    pub price: f64,
    statuses: Vec<BoundStatus>,
    is_capped: bool,
    /// Whether the sum must equal the budget.
    stays_capped: bool,
    free: Vec<usize>,
    /// Of Q among the free variables.
    root: Cholesky,
}

/// A constraint that can be held or released.
#[derive(Clone, Copy)]
enum Constraint {
    Bound(usize, BoundStatus),
    Budget,
}

impl Constraints {
    /// The same bounds on each of `size` variables, and no budget.
    pub fn each_within([lower, upper]: [f64; 2], size: usize) -> Self {
        Self { lower: vec![lower; size], upper: vec![upper; size], budget: f64::INFINITY }
    }

    pub fn size(&self) -> usize {
        self.lower.len()
    }

    /// The lower and the upper bound of one variable.
    pub fn bounds(&self, at: usize) -> [f64; 2] {
        [self.lower[at], self.upper[at]]
    }

    /// Whether equal bounds leave this variable only one value.
    pub fn is_fixed(&self, at: usize) -> bool {
        self.lower[at] == self.upper[at]
    }

    /// Whether every bound is finite.
    pub fn is_bounded(&self) -> bool {
        self.lower.iter().chain(&self.upper).all(|bound| bound.is_finite())
    }

    /// The nearest feasible point: all coordinates are lowered by one amount, and clipped to their bounds.
    ///
    /// The amount is exact. Each round finds the one that would meet the budget if no free coordinate
    /// had bounds, and then fixes those that must end at a bound (Bitran and Hax, 1981).
    pub fn project(&self, point: &[f64]) -> Vec<f64> {
        let clip = |at: usize, x: f64| x.clamp(self.lower[at], self.upper[at]);
        let overshoot = |nearest: &[f64]| nearest.iter().sum::<f64>() - self.budget;
        let mut nearest: Vec<f64> = point.iter().enumerate().map(|(at, &x)| clip(at, x)).collect();
        let mut free = if overshoot(&nearest) > 0.0 { (0..point.len()).collect() } else { vec![] };
        let given = |at: usize| point[at].clamp(-FURTHEST, FURTHEST);
        while !free.is_empty() {
            // Measuring from the greatest keeps the digits of coordinates that are huge but close.
            let top = free.iter().map(|&at| given(at)).fold(f64::MIN, f64::max);
            for &at in &free {
                nearest[at] = given(at) - top;
            }
            let cut = overshoot(&nearest) / free.len() as f64;
            let unclipped = |at: usize| given(at) - top - cut;
            for &at in &free {
                nearest[at] = clip(at, unclipped(at));
            }
            // A deeper cut leaves at its bound whatever is too low now; a shallower, whatever is too high.
            let (must_cut_deeper, count) = (overshoot(&nearest) > 0.0, free.len());
            free.retain(|&at| match must_cut_deeper {
                true => unclipped(at) >= self.lower[at],
                false => unclipped(at) <= self.upper[at],
            });
            if free.len() == count {
                break;
            }
        }
        nearest
    }
}

impl ActiveSet {
    /// Starts from the feasible point nearest to 0.
    pub fn new(constraints: &Constraints) -> Self {
        let point = constraints.project(&vec![0.0; constraints.size()]);
        let status = |(index, &x): (usize, &f64)| match x {
            _ if x == constraints.lower[index] => BoundStatus::AtLower,
            _ if x == constraints.upper[index] => BoundStatus::AtUpper,
            _ => BoundStatus::Free,
        };
        let statuses = point.iter().enumerate().map(status).collect();
        let (free, root) = Default::default();
        Self { point, price: 0.0, statuses, is_capped: false, stays_capped: false, free, root }
    }

    /// For a problem whose sum must equal the budget, as that of this feasible point does.
    pub fn fully_invested(point: Vec<f64>) -> Self {
        let (statuses, (free, root)) = (vec![BoundStatus::Free; point.len()], Default::default());
        Self { point, price: 0.0, statuses, is_capped: true, stays_capped: true, free, root }
    }

    /// Moves to the maximum. `None` if Q is not positive definite, or a number is not finite.
    pub fn maximise(&mut self, s: &[f64], q: &Matrix, constraints: &Constraints) -> Option<()> {
        for _ in 0..STEPS_A_VARIABLE * (s.len() + 1) {
            self.free = (0..s.len()).filter(|&at| self.statuses[at] == BoundStatus::Free).collect();
            let free = &self.free;
            self.root = Matrix::from_fn(free.len(), |i, j| q[free[i]][free[j]]).cholesky()?;
            let slack = constraints.budget - self.point.iter().sum::<f64>();
            let (step, price) = self.newton_step(&self.gradient(s, q, 0.0), slack);
            if !step.iter().all(|change| change.is_finite()) {
                return None;
            }
            self.price = price;
            if let Some(blocking) = self.advance(&step, constraints) {
                self.set(blocking, true, constraints);
            } else if let Some(needless) = self.worst_multiplier(s, q) {
                self.set(needless, false, constraints);
            } else {
                return Some(());
            }
        }
        None
    }

    /// At the maximum: how it moves as t·`direction` is added to s, and for which t that is exact.
    pub fn response(
        &self,
        direction: &[f64],
        s: &[f64],
        q: &Matrix,
        constraints: &Constraints,
    ) -> (Vec<f64>, [f64; 2]) {
        let (motion, price_rise) = self.newton_step(direction, 0.0);
        let mut range = [f64::NEG_INFINITY, f64::INFINITY];
        let mut keep_positive = |margin: f64, rise: f64| match -margin.max(0.0) / rise {
            limit if rise > 0.0 => range[0] = range[0].max(limit),
            limit if rise < 0.0 => range[1] = range[1].min(limit),
            _ => {}
        };
        for (at, gradient) in self.gradient(s, q, self.price).into_iter().enumerate() {
            let rise = direction[at] - dot(&q[at], &motion) - price_rise;
            match self.statuses[at] {
                BoundStatus::Free => {
                    keep_positive(self.point[at] - constraints.lower[at], motion[at]);
                    keep_positive(constraints.upper[at] - self.point[at], -motion[at]);
                }
                BoundStatus::AtLower => keep_positive(-gradient, -rise),
                BoundStatus::AtUpper => keep_positive(gradient, rise),
            }
        }
        if self.is_capped {
            keep_positive(self.price, price_rise);
        } else {
            let slack = constraints.budget - self.point.iter().sum::<f64>();
            keep_positive(slack, -motion.iter().sum::<f64>());
        }
        (motion, range)
    }

    fn gradient(&self, s: &[f64], q: &Matrix, price: f64) -> Vec<f64> {
        q.rows().zip(s).map(|(row, s)| s - dot(row, &self.point) - price).collect()
    }

    /// The move of the free variables that cancels `gradient`, and takes up `slack` if the budget is
    /// held; and the budget's price.
    fn newton_step(&self, gradient: &[f64], slack: f64) -> (Vec<f64>, f64) {
        let uncapped = self.root.solve(self.free.iter().map(|&at| gradient[at]).collect());
        let mut step = vec![0.0; gradient.len()];
        self.free.iter().zip(&uncapped).for_each(|(&at, &change)| step[at] = change);
        if !self.is_capped {
            return (step, 0.0);
        }
        let per_price = self.root.solve(vec![1.0; self.free.len()]);
        let price = (uncapped.iter().sum::<f64>() - slack) / per_price.iter().sum::<f64>();
        self.free.iter().zip(per_price).for_each(|(&at, fall)| step[at] -= price * fall);
        // The budget alone fixes a last free variable, so only rounding could move it.
        if let [last] = self.free[..] {
            step[last] = 0.0;
        }
        (step, price)
    }

    /// Takes as much of the step as is feasible, and returns the constraint that stopped it.
    fn advance(&mut self, step: &[f64], constraints: &Constraints) -> Option<Constraint> {
        let (mut share, mut blocking) = (1.0, None);
        let mut meet = |margin: f64, approach: f64, constraint| {
            if approach > 0.0 && margin.max(0.0) < share * approach {
                (share, blocking) = (margin.max(0.0) / approach, Some(constraint));
            }
        };
        for &at in &self.free {
            let (x, change) = (self.point[at], step[at]);
            meet(x - constraints.lower[at], -change, Constraint::Bound(at, BoundStatus::AtLower));
            meet(constraints.upper[at] - x, change, Constraint::Bound(at, BoundStatus::AtUpper));
        }
        if !self.is_capped {
            let slack = constraints.budget - self.point.iter().sum::<f64>();
            meet(slack, step.iter().sum(), Constraint::Budget);
        }
        for &at in &self.free {
            let moved = self.point[at] + share * step[at];
            self.point[at] = moved.clamp(constraints.lower[at], constraints.upper[at]);
        }
        blocking
    }

    /// The held constraint that costs the most, if releasing any would gain.
    fn worst_multiplier(&self, s: &[f64], q: &Matrix) -> Option<Constraint> {
        let noise = |at: usize| {
            let terms = q[at].iter().zip(&self.point).map(|(q, x)| (q * x).abs());
            ROUNDING * (s[at].abs() + self.price.abs() + terms.sum::<f64>())
        };
        if !self.stays_capped && self.free.iter().any(|&at| self.price < -noise(at)) {
            return Some(Constraint::Budget);
        }
        let (mut most, mut worst) = (0.0, None);
        for (at, gradient) in self.gradient(s, q, self.price).into_iter().enumerate() {
            let inwards = match self.statuses[at] {
                BoundStatus::Free => continue,
                BoundStatus::AtLower => gradient,
                BoundStatus::AtUpper => -gradient,
            };
            let gain = inwards / q[at][at].sqrt();
            if gain > most && inwards > noise(at) {
                (most, worst) = (gain, Some(Constraint::Bound(at, self.statuses[at])));
            }
        }
        worst
    }

    fn set(&mut self, constraint: Constraint, is_held: bool, constraints: &Constraints) {
        match constraint {
            Constraint::Budget => self.is_capped = is_held,
            Constraint::Bound(at, _) if !is_held => self.statuses[at] = BoundStatus::Free,
            Constraint::Bound(at, side) => {
                let bounds = if side == BoundStatus::AtLower {
                    &constraints.lower
                } else {
                    &constraints.upper
                };
                (self.point[at], self.statuses[at]) = (bounds[at], side);
            }
        }
    }
}
