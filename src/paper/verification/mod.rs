//! The verification theorem (Theorem 2): on simulated paths the optimal policy earns the
//! equation's value, and others earn less.

pub mod claim;
pub mod figure;
#[cfg(test)]
mod tests;

use crate::experiment::evaluate::Summary;
use crate::numerics::regression::{dot, subtract_multiple};
use crate::paper::monte_carlo::MonteCarlo;
use crate::paper::tabulated::{Rewarded, totals};
use crate::policy::{Functional, Holding, Policy};
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solve::{Equation, Solved};

/// The optimal policy, pushed and reheated.
struct Perturbed<'a> {
    optimum: &'a Solved,
    /// At ±1, the location moves by 0.3 and then the mean by about half a standard deviation.
    push: f64,
    /// What multiplies the temperature.
    heat: f64,
}

impl Policy for Perturbed<'_> {
    fn at(&self, tau: f64, y: f64) -> Option<Holding> {
        let problem = &self.optimum.grid.problem;
        let (investor, y) = (problem.investor, problem.market.where_risky(y));
        let value_slope = self.optimum.surface.slope(tau, y);
        let (slope, curvature) = problem.local(y).earnings(&investor, value_slope);
        let mut shove = 0.3 * curvature;
        if self.push != 0.0 && investor.entropy_weight() > 0.0 {
            shove += 0.5 * investor.temperature
                / investor.gibbs(slope, curvature, problem.bounds())?.variance().sqrt();
        }
        let reheated = investor.at_temperature(self.heat * investor.temperature);
        reheated.respond(slope + self.push * shove, curvature, problem.bounds())
    }

    fn follows_variance(&self) -> bool {
        true
    }
}

/// The optimum first. The last two change the variance, which only the entropy objective may choose.
const POLICIES: [(&str, f64, f64); 5] = [
    ("optimal", 0.0, 1.0),
    ("less stock", -1.0, 1.0),
    ("more stock", 1.0, 1.0),
    ("explores less", 0.0, 0.1),
    ("explores more", 0.0, 4.0),
];

/// One policy's objective at the start.
#[derive(Clone, Debug)]
pub struct Score {
    pub name: &'static str,
    pub exact: f64,
    pub simulated: Summary,
    /// How far it falls short of the optimal policy, on the same paths.
    pub shortfall: Summary,
}

/// `None` if a policy's value is not finite.
pub fn scores(
    scenario: &Scenario,
    optimum: &Solved,
    monte_carlo: MonteCarlo,
    progress: Progress,
) -> Option<Vec<Score>> {
    let investor = scenario.problem.investor;
    let policies = &POLICIES[..if investor.entropy_weight() > 0.0 { 5 } else { 3 }];
    let (mut best, mut scores) = (Vec::new(), Vec::new());
    for (index, &(name, push, heat)) in policies.iter().enumerate() {
        let policy = Perturbed { optimum, push, heat };
        let policy_value =
            optimum.grid.solve(Equation::PolicyEvaluation(&policy, Functional::Objective))?;
        let exact = investor.utility_of_log(optimum.grid.at_start(&policy_value));
        let values = objectives(scenario, &policy, monte_carlo, &mut |share| {
            progress((index as f64 + share) / policies.len() as f64)
        });
        if index == 0 {
            best.clone_from(&values);
        }
        let simulated = Some(&values).filter(|values| (dot(values, values) + exact).is_finite())?;
        let mut shortfalls = best.clone();
        subtract_multiple(&mut shortfalls, 1.0, simulated);
        scores.push(Score {
            name,
            exact,
            simulated: Summary::of(simulated),
            shortfall: Summary::of(&shortfalls),
        });
    }
    Some(scores)
}

/// The recursive objective on each path, less the part that the path's own noise explains. That
/// noise has mean 0, so the mean stays and most of the spread goes.
fn objectives(
    scenario: &Scenario,
    policy: &dyn Policy,
    monte_carlo: MonteCarlo,
    progress: Progress,
) -> Vec<f64> {
    let mut rewarded = Rewarded::new(scenario, policy, monte_carlo);
    let (mut values, mut noise) = (Vec::new(), Vec::new());
    monte_carlo.each_block(scenario, progress, &mut |block, _| {
        noise.extend(rewarded.run(block).0.map(f64::from));
        values.extend(
            totals(&rewarded.growth).map(|log| scenario.problem.investor.utility_of_log(log)),
        );
    });
    let count = values.len() as f64;
    let covariation =
        dot(&values, &noise) - values.iter().sum::<f64>() * noise.iter().sum::<f64>() / count;
    // With no stock the noise is only rounding, whose mean is not 0.
    subtract_multiple(&mut values, covariation / (dot(&noise, &noise) + 1e-12 * count), &noise);
    values
}
