//! The two known problems that the paper's contains (Remark 2), on a market where both have a
//! closed form.

#[cfg(test)]
mod tests;

use super::ledger::{Claim, Experiment, Standing, needed};
use super::training::Setting;
use crate::error::Result;
use crate::figure::{Request, model::Figure};
use crate::numerics::truncated_normal::TruncatedNormal;
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solve::{Problem, TOLERANCE};
use std::f64::consts::TAU;
use text::legible;

const LOGARITHMIC: &str =
    r#"{"market": {"model": "black-scholes"}, "investor": {"eta": 1, "m": 0.1}}"#;
/// Merton's fraction is within the bounds.
const CLASSICAL: &str = r#"{"market": {"model": "black-scholes"}, "investor": {"eta": 3, "m": 0}}"#;

/// The best of E[ln X] + m·∫entropy dt, a plain reward, with constant coefficients.
fn with_plain_entropy(problem: &Problem) -> Option<f64> {
    let (investor, at) = (problem.investor, problem.market.at(problem.market.start));
    let (m, variance) = (investor.temperature, at.volatility.powi(2));
    let (location, scale) = (at.excess / variance, (m / variance).sqrt());
    let [lower, upper] = problem.bounds();
    let law = TruncatedNormal::from_location(location, scale, lower, upper)?;
    let of_exploring = m * (0.5 * (TAU * m / variance).ln() + law.log_mass());
    Some(by_merton(problem) + investor.horizon * of_exploring)
}

/// w in Merton's problem, with constant coefficients and no bound that binds.
fn by_merton(problem: &Problem) -> f64 {
    let (investor, at) = (problem.investor, problem.market.at(problem.market.start));
    let sharpe = at.excess / at.volatility;
    investor.horizon * (at.rate + 0.5 * sharpe * sharpe / investor.risk_aversion)
}

/// For η = 1 and for m = 0: w by the equation, and by the closed form.
fn both_ways() -> Result<[[f64; 2]; 2]> {
    let logarithmic = Scenario::from_json(LOGARITHMIC)?.problem;
    let classical = Scenario::from_json(CLASSICAL)?.problem;
    Ok([
        [logarithmic.optimum()?.w, needed(with_plain_entropy(&logarithmic))?],
        [classical.optimum()?.w, by_merton(&classical)],
    ])
}

pub fn figure(_: &Request, _: Progress) -> Result<Figure> {
    let pairs = both_ways()?;
    let names = ["η = 1, m = 0.1: plain entropy", "η = 3, m = 0: Merton"];
    let rows = (names.into_iter().zip(pairs))
        .map(|(name, [solved, exact])| vec![name.into(), legible(solved, 7), legible(exact, 7)]);
    let [logarithmic, cold] = pairs.map(|[solved, _]| legible(solved, 4));
    Ok(Figure::default()
        .note(format!("The equation gives w = {logarithmic} at η = 1, and {cold} at m = 0."))
        .table("w with constant coefficients", &["case", "equation", "closed form"], rows))
}

pub fn claim(_: &Setting) -> Result<Claim> {
    let (scenario, pairs) = (Scenario::from_json(LOGARITHMIC)?, both_ways()?);
    let agree = pairs.iter().all(|[solved, exact]| (solved - exact).abs() < TOLERANCE);
    let [[logarithmic, plain], [cold, merton]] = pairs.map(|pair| pair.map(|w| legible(w, 4)));
    Ok(Claim {
        id: "special-cases",
        place: "Remark 2",
        statement: "At η = 1 the reward is the plain entropy, and at m = 0 the problem is Merton's.",
        verdict: Standing::Holds.provided(agree),
        finding: format!(
            "With constant coefficients the equation gives w = {logarithmic} at η = 1, against {plain} by the plain \
             reward's closed form, and {cold} at m = 0, against Merton's {merton}."
        ),
        experiment: Experiment { figure: "special-cases", scenario },
    })
}
