//! The Cramér-Rao limit: the least regret that an unbiased learner can expect.
//!
//! Even told all but the risk premium and the factor's drift, a learner must estimate the premium
//! from returns. One path holds the information E∫(∂ Sharpe ratio/∂ premium)² dt about it.

use super::regret::Scorer;
use crate::solve::{Equation, Greedy, Grid, Problem};
use std::cell::RefCell;
use std::rc::Rc;

/// A cache of the last limit computed, for a chart that is redrawn many times a second. Its clones share
/// it.
#[derive(Clone, Debug, Default)]
pub struct LastLimit(Rc<RefCell<Option<Remembered>>>);

type Remembered = (Problem, Option<f64>);

impl LastLimit {
    /// The Cramér–Rao limit of [`regret_after_one_path`], computed anew only if the problem has changed since
    /// the last call.
    pub fn of(&self, problem: &Problem) -> Option<f64> {
        let mut last = self.0.borrow_mut();
        last.take_if(|(known, _)| known != problem);
        last.get_or_insert_with(|| (problem.clone(), regret_after_one_path(problem))).1
    }
}

/// The limit in basis points after one path; it falls as 1/paths. `None` for a custom market,
/// which has no one premium, and for a policy that does not explore.
pub fn regret_after_one_path(problem: &Problem) -> Option<f64> {
    let horizon = problem.investor.horizon;
    if problem.investor.temperature == 0.0 {
        return None;
    }
    let information = problem.market.clone().premium(horizon)?.information;
    // Regret is quadratic in a small error, so the error after this many paths gives its scale.
    const PATHS: f64 = 1e5;
    let on_coarse_grid = |problem: &Problem| {
        let grid = Grid::new(problem, 1, None, None);
        Some((grid.solve(Equation::Hjb)?, grid))
    };
    let (optimum, grid) = on_coarse_grid(problem)?;
    let scorer = Scorer::on(grid, &optimum);
    let regret_if_off_by = |error: f64| {
        let mut believed = problem.clone();
        *believed.market.premium(horizon)?.value += error;
        let (value, _) = on_coarse_grid(&believed)?;
        scorer.regret(&Greedy { problem: believed, value: Some(value) })
    };
    let error = (PATHS * information).sqrt().recip();
    Some(0.5 * PATHS * (regret_if_off_by(error)? + regret_if_off_by(-error)?))
}
