//! The best portfolio of several assets when holdings π earn s·π − ½πᵀQπ, within bounds and a budget.
//!
//! At m = 0 that is Markowitz's quadratic programme. At m > 0 each holding is drawn by itself, and
//! this is the best such policy: the joint Gibbs density has no closed form, and is not what is solved.

mod fixed;
mod mean_field;
#[cfg(test)]
mod tests;

use super::{Holding, Investor};
use crate::numerics::matrix::Matrix;
use crate::numerics::quadratic_programme::{ActiveSet, Constraints};
use crate::numerics::regression::dot;
use fixed::Remainder;
use mean_field::MeanField;
use std::sync::Arc;

/// Solves a sequence of similar portfolio problems, and starts each search from the last solution.
#[derive(Clone, Debug)]
pub struct Allocator {
    investor: Investor,
    constraints: Arc<Constraints>,
    last: Option<Allocation>,
}

/// A solution: of the quadratic programme at m = 0, or a density for each asset at m > 0.
#[derive(Clone, Debug)]
enum Allocation {
    Fixed(ActiveSet),
    Random(MeanField),
}

/// How the maximum changes as t times a direction is added to s.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sensitivity {
    /// The second derivative of the maximum in t.
    pub second: f64,
    /// The third derivative.
    pub third: f64,
    /// The interval of t on which the cubic Taylor polynomial is exact to rounding.
    pub range: [f64; 2],
}

/// One portfolio problem: maximise s·π − ½πᵀQπ + m·entropy within the constraints.
#[derive(Clone, Copy)]
struct PortfolioProblem<'a> {
    slope: &'a [f64],
    curvature: &'a Matrix,
    investor: &'a Investor,
    constraints: &'a Constraints,
}

impl Allocator {
    /// Only the investor's temperature is used, since Q already includes her risk aversion.
    pub fn new(investor: Investor, constraints: Arc<Constraints>) -> Self {
        Self { investor, constraints, last: None }
    }

    /// Takes the last solution of `other` as the start of the next search, unless this allocator has one of
    /// its own.
    pub fn resume(&mut self, other: &Self) {
        if self.last.is_none() {
            self.last.clone_from(&other.last);
        }
    }

    /// Each asset's optimal holding, for the slopes s and the curvature matrix Q. `None` if a number is not
    /// finite, Q is not positive definite, or the search does not converge.
    pub fn best(&mut self, slope: &[f64], curvature: &Matrix) -> Option<Vec<Holding>> {
        let problem = PortfolioProblem {
            slope,
            curvature,
            investor: &self.investor,
            constraints: &self.constraints,
        };
        let Some(remainder) = Remainder::of(problem) else {
            return best_from(&mut self.last, problem);
        };
        let chosen = best_from(&mut self.last, remainder.problem(&self.investor))?;
        Some(remainder.with_fixed(chosen, &self.constraints))
    }

    /// The investor's bounds and budget.
    pub fn constraints(&self) -> &Constraints {
        &self.constraints
    }

    /// How the maximum changes as s moves along `direction`. `slope` and `curvature` must be those of the
    /// last call of [`Self::best`].
    pub fn sensitivity(
        &self,
        direction: &[f64],
        slope: &[f64],
        curvature: &Matrix,
    ) -> Option<Sensitivity> {
        let problem = PortfolioProblem {
            slope,
            curvature,
            investor: &self.investor,
            constraints: &self.constraints,
        };
        let last = self.last.as_ref()?;
        match Remainder::of(problem) {
            Some(rest) => {
                last.sensitivity(&rest.among_free(direction), rest.problem(&self.investor))
            }
            None => last.sensitivity(direction, problem),
        }
    }
}

/// The best holdings, searched for from `last` if there is one. They then take its place.
fn best_from(last: &mut Option<Allocation>, problem: PortfolioProblem) -> Option<Vec<Holding>> {
    let resumed = last.take().and_then(|last| last.improved(problem));
    Some(match last.insert(resumed.or_else(|| Allocation::afresh(problem))?) {
        Allocation::Fixed(set) => set.point.iter().copied().map(Holding::Fixed).collect(),
        Allocation::Random(field) => field.laws.iter().copied().map(Holding::Random).collect(),
    })
}

impl Allocation {
    /// Solves with no earlier solution to start from. The solution at m = 0 is the start for any m > 0.
    fn afresh(problem: PortfolioProblem) -> Option<Self> {
        let mut set = ActiveSet::new(problem.constraints);
        set.maximise(problem.slope, problem.curvature, problem.constraints)?;
        if problem.investor.temperature == 0.0 || problem.slope.is_empty() {
            return Some(Self::Fixed(set));
        }
        Self::Random(MeanField::around(&set, problem)).improved(problem)
    }

    /// The derivatives of this maximum as s moves along `direction`.
    fn sensitivity(&self, direction: &[f64], problem: PortfolioProblem) -> Option<Sensitivity> {
        let PortfolioProblem { slope, curvature, constraints, .. } = problem;
        match self {
            Self::Fixed(set) => {
                let (motion, range) = set.response(direction, slope, curvature, constraints);
                Some(Sensitivity { second: dot(direction, &motion), third: 0.0, range })
            }
            Self::Random(field) => field.sensitivity(direction, problem),
        }
    }

    /// Solves `problem`, starting from this solution.
    fn improved(mut self, problem: PortfolioProblem) -> Option<Self> {
        match &mut self {
            Self::Fixed(set) => {
                set.maximise(problem.slope, problem.curvature, problem.constraints)?
            }
            Self::Random(field) => field.maximise(problem)?,
        }
        Some(self)
    }
}
