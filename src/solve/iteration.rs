//! Policy improvement and iteration (`Theo:5` and `convergence`).

use super::grid::off_the_floor;
use super::{Grid, Problem, Wanted};
use crate::numerics::parabolic::{Site, Surface};
use crate::numerics::truncated_normal::TruncatedNormal;
use crate::policy::{Holding, Measure, Policy};

/// χ. The paper allows any κ and χ; κ = 0 knows nothing of the premium.
pub const STARTING_SPREAD: f64 = 0.3;

/// The paper's first policy, N(κ/σ², χ²/σ²) within the bounds, with κ = 0.
pub struct StartingPolicy<'a>(pub &'a Problem);

impl Policy for StartingPolicy<'_> {
    fn at(&self, _: f64, y: f64) -> Option<Holding> {
        let Problem { market, investor } = self.0;
        let curvature = (market.at(off_the_floor(market, y)).volatility / STARTING_SPREAD).powi(2);
        TruncatedNormal::new(0.0, curvature, investor.lower, investor.upper).map(Holding::Random)
    }

    fn follows_variance(&self) -> bool {
        true
    }
}

impl Grid {
    /// The worth of the best response to `value`, which must have been solved on this grid.
    pub fn evaluate_response(&self, value: &Surface, measure: Measure) -> Option<Surface> {
        let response = |site: Site| {
            let slope = value.stage_slopes[site.stage][site.node];
            self.locals[site.node].best_holding(&self.problem.investor, slope)
        };
        self.evaluate(&response, measure, true)
    }

    /// The value of the starting policy and of each improvement. It ends at one that is not finite.
    pub fn policy_iteration(&self) -> impl Iterator<Item = Surface> {
        let mut last: Option<Surface> = None;
        std::iter::from_fn(move || {
            let value = match &last {
                None => {
                    self.solve(Wanted::Worth(&StartingPolicy(&self.problem), Measure::Objective))
                }
                Some(value) => self.evaluate_response(value, Measure::Objective),
            }?;
            last = Some(value.clone());
            Some(value)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::parabolic::Source;
    use crate::testing::{assert_close, reference_scenario};
    use std::f64::consts::TAU;

    #[test]
    fn the_value_never_falls_and_reaches_the_solver_s() {
        for name in
            ["table-1", "binding-classical", "hedging", "heston", "black-scholes", "mean-reverting"]
        {
            let problem = reference_scenario(name).problem;
            let optimum = problem.optimum().unwrap();
            let values: Vec<_> = optimum.grid.policy_iteration().take(7).collect();
            assert!(optimum.grid.at_start(&values[0]) < optimum.w - 1e-5, "{name}");
            assert_close(optimum.grid.at_start(&values[6]), optimum.w, 1e-9);
            let [low, high] = problem.market.visited(problem.investor.horizon, 3.0);
            for pair in values.windows(2) {
                for (before, after) in pair[0].values.iter().zip(&pair[1].values) {
                    for ((y, before), after) in pair[0].nodes.iter().zip(before).zip(after) {
                        assert!(
                            !(low..=high).contains(y) || *after >= before - 1e-9,
                            "{name} at {y}"
                        );
                    }
                }
            }
        }
    }

    #[test]
    fn improving_on_the_optimal_u_as_printed_leaves_nothing_to_iterate() {
        let optimum = reference_scenario("mean-reverting").problem.optimum().unwrap();
        let grid = &optimum.grid;
        let as_printed = grid.evaluate_response(&optimum.surface, Measure::Objective).unwrap();
        assert_close(grid.at_start(&as_printed), optimum.w, 1e-11);
        assert!(grid.at_start(&grid.policy_iteration().nth(1).unwrap()) < optimum.w - 1e-4);
    }

    #[test]
    fn the_printed_equation_of_an_iterate_holds_without_its_second_eta() {
        let problem = reference_scenario("hedging").problem;
        let grid = problem.with_investor(problem.investor.without_bounds()).optimum().unwrap().grid;
        let values: Vec<_> = grid.policy_iteration().take(2).collect();
        let (eta, m, rho) = (3.0, 0.05, -0.7);
        // `related_PDE` with no bounds, divided by 1 − η.
        let by_print = |stray: f64| {
            let solved = grid.scheme.integrate(&mut |site, w_y| {
                let at = problem.market.at(grid.scheme.nodes[site.node]);
                let (sharpe, hedge) = (at.excess / at.volatility, rho * at.diffusion * (1.0 - eta));
                let (old, bend) = (
                    hedge * values[0].stage_slopes[site.stage][site.node],
                    (1.0 - eta) * at.diffusion.powi(2),
                );
                let drift = at.drift + hedge * (sharpe / stray + old) / eta;
                let constant = 0.02
                    + 0.5 * m * (TAU * m / (eta * at.volatility.powi(2))).ln()
                    + (sharpe * sharpe / stray - old * old) / (2.0 * eta);
                Source {
                    value: constant + (drift + 0.5 * bend * w_y) * w_y,
                    velocity: drift + bend * w_y,
                    bend: bend.abs(),
                }
            });
            grid.at_start(&solved.unwrap())
        };
        assert_close(by_print(1.0), grid.at_start(&values[1]), 1e-11);
        assert!((by_print(eta) - grid.at_start(&values[1])).abs() > 0.01);
    }
}
