//! Detects problems whose optimal value is infinite, which no finite grid can show.

use super::Problem;
use crate::error::{Error, Result};
use crate::market::{INWARDS, SquareRoot};
use std::f64::consts::FRAC_PI_2;
use text::rounded;

/// Fails, with the cause, if the optimal value is infinite before the horizon.
pub fn check(problem: &Problem) -> Result<()> {
    let (market, investor) = (&problem.market, &problem.investor);
    if !problem.constraints.is_bounded()
        && investor.entropy_weight() > 0.0
        && variance_can_die(problem)
    {
        let has_formulas = market.dynamics().square_root().is_none();
        let fields =
            if has_formulas { "market.drift" } else { "a positive market.kappa and market.theta" };
        return Err(Error::computation(format!(
            "The value is infinite: the variance can stay at 0, where exploring without bounds is \
             free. Set both bounds, or give the factor a drift away from there, with {fields}."
        )));
    }
    let Some(factor) = market.dynamics().square_root() else { return Ok(()) };
    match explosion_time(problem, &factor).filter(|&time| time <= investor.horizon) {
        None => Ok(()),
        Some(time) => Err(Error::computation(format!(
            "The value becomes infinite {} years before the horizon: extreme states of the factor \
             dominate expected utility. Make investor.horizon shorter than that, bring investor.eta \
             nearer to 1, or calm the factor.",
            rounded(time, 3)
        ))),
    }
}

impl Problem {
    /// Counts the assets that have zero volatility at `y` and an infinite bound. Exploring in such an asset
    /// earns entropy without limit.
    pub fn unbounded_riskless_assets(&self, y: f64) -> usize {
        let feasible = &self.constraints;
        let is_free = |&asset: &usize| {
            (feasible.upper[asset] - feasible.lower[asset]).is_infinite()
                && self.market.asset_at(asset, y).0.volatility == 0.0
        };
        (0..feasible.size()).filter(is_free).count()
    }
}

/// Whether the factor can be absorbed at an end of its range where an unbounded asset has zero volatility.
fn variance_can_die(problem: &Problem) -> bool {
    /// The distance x from the end at which the factor's noise is measured. Noise that fades like √x or
    /// slower is far above x there, and lets paths reach the end; noise that fades like x does not.
    const NEAR: f64 = 1e-10;
    let (market, dynamics) = (&problem.market, problem.market.dynamics());
    let reach = market.visited(problem.investor.horizon, 7.0);
    let is_free = |side: usize| problem.unbounded_riskless_assets(dynamics.support()[side]) > 0;
    (0..2).filter(|&side| dynamics.riskless_ends()[side] && is_free(side)).any(|side| {
        let (end, inwards) = (dynamics.support()[side], INWARDS[side]);
        let (at, near) = (market.at(end), market.at(end + inwards * NEAR));
        let arrives = near.diffusion.abs() > 1e2 * NEAR || inwards * at.drift < 0.0;
        let in_reach = reach[side] == end || dynamics.square_root().is_some();
        let stays = at.diffusion == 0.0 && inwards * at.drift <= 0.0;
        stays && (market.start == end || (arrives && in_reach))
    })
}

/// The time to go at which the value becomes infinite, for a square-root factor; `None` if it never does.
/// For large y, w ≈ ℓ(τ)·y, where ℓ′ = f(ℓ) is a Riccati equation. If f has no zero on the way, ℓ is
/// infinite after the time ∫dℓ/f.
fn explosion_time(problem: &Problem, factor: &SquareRoot) -> Option<f64> {
    const POINTS: usize = 400;
    let investor = &problem.investor;
    // Bounds on the exposure πσ/√y. In the paper's market σ outgrows √y, so only their signs last.
    let [lower, upper] = if problem.market.vanishing_variance().is_some() {
        problem.bounds()
    } else if problem.bounds()[0] <= 0.0 && 0.0 <= problem.bounds()[1] {
        problem.bounds().map(|bound| if bound == 0.0 { 0.0 } else { bound * f64::INFINITY })
    } else {
        return None;
    };
    let quadratic = 0.5 * investor.power() * factor.volatility.powi(2);
    let rate = |slope: f64| {
        let premium = factor.premium
            + investor.power() * problem.market.correlation * factor.volatility * slope;
        let exposure = (premium / investor.risk_aversion).clamp(lower, upper);
        (quadratic * slope - factor.reversion) * slope
            + exposure * (premium - 0.5 * investor.risk_aversion * exposure)
    };
    if rate(0.0) * quadratic <= 0.0 {
        return None;
    }
    let scale = (rate(0.0) / quadratic).sqrt().copysign(quadratic);
    let piece = |point: usize| {
        let tangent = (FRAC_PI_2 * (point as f64 + 0.5) / POINTS as f64).tan();
        let time =
            scale * (1.0 + tangent * tangent) * FRAC_PI_2 / POINTS as f64 / rate(scale * tangent);
        (time > 0.0).then_some(time)
    };
    (0..POINTS).map(piece).sum()
}
