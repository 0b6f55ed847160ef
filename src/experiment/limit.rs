//! The Cramér-Rao limit: the least regret that an unbiased learner can expect.
//!
//! Even told all but the risk premium and the factor's drift, a learner must estimate the premium
//! from returns. One path holds the information E∫(∂ Sharpe ratio/∂ premium)² dt about it.

use super::score::Scorer;
use crate::market::Model;
use crate::solve::{Greedy, Grid, Problem, Wanted};

/// The limit in basis points after one path; it falls as 1/paths. `None` for a custom market,
/// which has no one premium, and for a policy that does not explore.
pub fn regret_after_one_path(problem: &Problem) -> Option<f64> {
    let (market, horizon) = (&problem.market, problem.investor.horizon);
    if problem.investor.temperature == 0.0 {
        return None;
    }
    let information = match market.dynamics().square_root() {
        Some(factor) => horizon * (factor.expected_level(market.start, horizon) - factor.floor),
        None => horizon / market.at(market.start).volatility.powi(2),
    };
    // Regret is quadratic in a small error, so the error after this many paths gives its scale.
    const PATHS: f64 = 1e5;
    let on_coarse_grid = |problem: &Problem| {
        let grid = Grid::new(problem, 1, None, None);
        Some((grid.solve(Wanted::Optimum)?, grid))
    };
    let (optimum, grid) = on_coarse_grid(problem)?;
    let scorer = Scorer::on(grid, &optimum);
    let regret_if_off_by = |error: f64| {
        let mut believed = problem.clone();
        match &mut believed.market.model {
            Model::Paper(model) => model.premium += error,
            Model::Heston(model) => model.premium += error,
            Model::BlackScholes(model) => model.excess += error,
            Model::Custom(_) => return None,
        }
        let (value, _) = on_coarse_grid(&believed)?;
        scorer.regret(&Greedy { problem: believed, value: Some(value) })
    };
    let error = (PATHS * information).sqrt().recip();
    Some(0.5 * PATHS * (regret_if_off_by(error)? + regret_if_off_by(-error)?))
}
