//! The policy gradient: the theorem's estimate and Algorithm 1's, beside the equation's.

use super::{Estimates, Gradient, LEVEL};
use crate::error::Result;
use crate::experiment::regret::Scorer;
use crate::figure::compose::NEEDS_FORMS;
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::{Request, compose::cell};
use crate::market::Model;
use crate::numerics::linspace;
use crate::paper::assumptions;
use crate::paper::monte_carlo::MonteCarlo;
use crate::paper::present::{
    NEEDS_EXPLORING, NOT_FINITE, disagreement, estimates, level, on_paths, only, rough_optimum,
    with_error,
};
use crate::paper::training::printed::TABLE_2_THETA;
use crate::policy::parametric::{NEUTRAL_THETA, Parametrisation, SUBSCRIPTS};
use crate::progress::Progress;
use crate::solve::Problem;

const POINTS: usize = 5;

/// The gradient at one θ₄, by every method.
struct Slopes {
    /// In θ₄ alone.
    exact: f64,
    theorem: Estimates,
    entropy_term: Estimates,
    algorithm: Estimates,
}

pub fn policy_gradient(request: &Request, progress: Progress) -> Result<Figure> {
    let (scenario, problem) = (&request.scenario, &request.scenario.problem);
    let (Some(forms), Model::Paper(paper)) = (scenario.forms(), &problem.market.model) else {
        return only(NEEDS_FORMS);
    };
    if problem.investor.temperature == 0.0 {
        return only(NEEDS_EXPLORING);
    }
    let optimum = rough_optimum(problem, None)?;
    let paths = if is_slow(problem, &forms, paper.premium) { 307_200 } else { 2_048_000 };
    let monte_carlo = MonteCarlo::within(paths, 32, scenario);
    let constants = constants(paper.premium);
    let (mut slopes, mut rows) = (Vec::new(), Vec::new());
    for (index, &constant) in constants.iter().enumerate() {
        let mut theta = TABLE_2_THETA;
        theta[LEVEL] = constant;
        let gradient = Gradient { scenario, grid: &optimum.grid, forms, theta };
        let mut share_of_all = |share: f64| progress((index as f64 + 0.7 * share) / POINTS as f64);
        let (Some(exact), Some([theorem, entropy_term]), Some(algorithm)) = (
            gradient.exact(LEVEL),
            gradient.by_theorem(monte_carlo, &mut share_of_all),
            gradient.by_algorithm_1(monte_carlo),
        ) else {
            return only(NOT_FINITE);
        };
        slopes.push(Slopes { exact, theorem, entropy_term, algorithm });
        if theta == TABLE_2_THETA {
            rows = by_parameter(&gradient, &slopes[index]);
        }
    }
    let warning = slopes.iter().find_map(|at| disagreement(&at.theorem[LEVEL], at.exact));
    let [printed, untrained] = [TABLE_2_THETA, NEUTRAL_THETA]
        .map(|theta| cell(Scorer::new(&optimum).regret(&forms.policy(theta)), 3));
    Ok(Figure::of([chart(&constants, &slopes)])
        .note(format!(
            "At Table 2's θ the true slope is {}. Theorem 7 estimates {}, and Algorithm 1 gives {}.",
            rows[LEVEL][1], rows[LEVEL][2], rows[LEVEL][3]
        ))
        .table(
            &format!("∂V/∂θ at Table 2's θ, from {}, ± standard error", on_paths(monte_carlo)),
            &["parameter", "finite differences", "Theorem 7", "Algorithm 1", "entropy term alone"],
            rows,
        )
        .note(
            "The other five θ are Table 2's. Theorem 7's estimate lets the sampled action drive wealth. Algorithm 1 \
             draws it apart from wealth, so its score term has mean 0 and it follows the entropy term, scaled by its \
             critic (here the neutral one). A learner stops where its line crosses 0. Merton's variant has no entropy term, \
             so there Algorithm 1 follows nothing. It also drops the third term of (6.29), which is small while m·entropy is.",
        )
        .note(format!("Table 2's policy has a regret of {printed} bp here, and one with no gain {untrained} bp."))
        .note(assumptions::note(&scenario.problem))
        .warning_if(warning))
}

/// Values of θ₄ from 0 to beyond the optimal one, the premium. Table 2's takes the place of the nearest.
fn constants(premium: f64) -> Vec<f64> {
    let mut constants = linspace(0.0, (1.6 * premium.abs()).max(0.2).copysign(premium), POINTS);
    let distance = |constant: &f64| (constant - TABLE_2_THETA[LEVEL]).abs();
    if let Some(nearest) = constants.iter_mut().min_by(|a, b| distance(a).total_cmp(&distance(b))) {
        *nearest = TABLE_2_THETA[LEVEL];
    }
    constants
}

/// The actor is slow on a sharp bell, a thin slice of one, or a factor too wide to tabulate.
fn is_slow(problem: &Problem, forms: &Parametrisation, premium: f64) -> bool {
    let mass = forms.law(premium, problem.market.start).map_or(0.0, |law| law.log_mass().exp());
    let [low, high] = problem.market.visited(problem.investor.horizon, 4.0);
    problem.investor.temperature < 0.1 || mass < 0.02 || high - low > 4.0
}

fn by_parameter(gradient: &Gradient, slopes: &Slopes) -> Vec<Vec<String>> {
    let row = |(component, subscript): (usize, char)| {
        let exact = if component == LEVEL { Some(slopes.exact) } else { gradient.exact(component) };
        vec![
            format!("θ{subscript}"),
            cell(exact, 4),
            with_error(&slopes.theorem[component]),
            with_error(&slopes.algorithm[component]),
            with_error(&slopes.entropy_term[component]),
        ]
    };
    SUBSCRIPTS.chars().enumerate().map(row).collect()
}

fn chart(constants: &[f64], slopes: &[Slopes]) -> Chart {
    let exact = slopes.iter().map(|at| at.exact).collect();
    let theorem: Vec<_> = slopes.iter().map(|at| at.theorem[LEVEL]).collect();
    let algorithm: Vec<_> = slopes.iter().map(|at| at.algorithm[LEVEL]).collect();
    let entropy = slopes.iter().map(|at| at.entropy_term[LEVEL].mean).collect();
    let series = [
        Series::line("finite differences", Role::Optimum, constants.to_vec(), exact),
        estimates("Theorem 7, 95%", Role::Repaired, constants, &theorem),
        estimates("Algorithm 1, 95%", Role::Printed, constants, &algorithm),
        Series::line("entropy term alone", Role::Printed, constants.to_vec(), entropy)
            .drawn(Mark::Dashed),
        level("", Role::Reference, constants, 0.0).drawn(Mark::Faint),
    ];
    Chart::new("The value's slope in the gain", Axis::linear("θ₄"), Axis::linear("∂V/∂θ₄"), series)
}
