//! The optimal holdings at given times and states, from one solution of the HJB equation.

use super::{Equation, Problem, Settings};
use crate::error::Result;
use crate::policy::{Holding, Investor};
use crate::progress::unwatched;

/// The tolerance for several points. It must hold at the worst of them, which is usually close to the
/// horizon and between the grid's times, and there the error estimate is at its most cautious.
const SHARED_TOLERANCE: f64 = 1e-6;
/// Points are too far apart to share a grid only if paths from the middle one miss some of them, even
/// at this many standard deviations.
const SHARED_REACH: f64 = 3.0;
/// The solver needs some time to go, however little.
const SHORTEST_HORIZON: f64 = 1e-12;

/// Each asset's optimal holding at one point, if they have a distribution there; and the solver's warning.
pub type OptimalHoldings = (Option<Vec<Holding>>, Option<String>);

impl Problem {
    /// The optimum at each of these (τ, y), in their order.
    pub fn optimal_holdings(&self, points: &[[f64; 2]]) -> Result<Vec<OptimalHoldings>> {
        let mut states: Vec<f64> = points.iter().map(|&[_, y]| y).collect();
        text::sort_by(&mut states, f64::total_cmp);
        states.dedup();
        let (Some(&low), Some(&high)) = (states.first(), states.last()) else { return Ok(vec![]) };

        // The market does not depend on time, so the problem may begin at the earliest point.
        let horizon = points.iter().map(|&[tau, _]| tau).fold(SHORTEST_HORIZON, f64::max);
        let mut problem = self.with_investor(Investor { horizon, ..self.investor });
        let middle = states[states.len() / 2];
        problem.market.start = middle;
        let settings = match points {
            [_] => Settings::default(),
            _ => Settings { tolerance: SHARED_TOLERANCE, cover: Some([low, high]) },
        };
        let solved = problem.solve_for(points, Equation::Hjb, settings, &mut unwatched);

        let is_accurate = solved.as_ref().is_ok_and(|solved| solved.warning.is_none());
        let [lowest, highest] = problem.market.visited(horizon, SHARED_REACH);
        if !is_accurate && (low < lowest || highest < high) {
            return self.optimal_holdings_apart(points, middle);
        }
        let solved = solved?;
        let policy = solved.greedy_portfolio();
        let holdings = points.iter().map(|&[tau, y]| {
            let mut holdings = Vec::new();
            policy.portfolio(tau, y, &mut holdings).map(|()| holdings)
        });
        Ok(holdings.zip(solved.warnings_at(points, Equation::Hjb, settings)).collect())
    }

    /// Solves once for the points below `split`, and once for the rest.
    fn optimal_holdings_apart(
        &self,
        points: &[[f64; 2]],
        split: f64,
    ) -> Result<Vec<OptimalHoldings>> {
        let (below, above): (Vec<_>, Vec<_>) = points.iter().partition(|&&[_, y]| y < split);
        let mut below = self.optimal_holdings(&below)?.into_iter();
        let mut above = self.optimal_holdings(&above)?.into_iter();
        let next = |&[_, y]: &[f64; 2]| if y < split { below.next() } else { above.next() };
        Ok(points.iter().filter_map(next).collect())
    }
}
