//! Warns when the reflection at the ends of a market's domain, rather than its dynamics, decides the
//! answer.

use super::Solved;
use crate::numerics::parabolic::Surface;
use text::legible;

/// Compares w at one (τ, y) with `open`: the solution on the same grid without its reflecting boundaries,
/// or `None` if that is not finite. There w runs on past the ends in a straight line, which needs no
/// formula outside the domain. `subject` is what the message calls w.
pub fn warning(
    solved: &Solved,
    open: Option<&Surface>,
    [tau, y]: [f64; 2],
    tolerance: f64,
    subject: &str,
) -> Option<String> {
    let w = solved.surface.value(tau, y);
    let gap = open.map_or(f64::INFINITY, |open| (open.value(tau, y) - w).abs());
    let is_negligible = gap <= solved.error.max(tolerance * w.abs().max(1.0));
    (!is_negligible).then(|| wording(gap, w, subject))
}

/// Says that reflection moves `w` by `gap`.
pub fn wording(gap: f64, w: f64, subject: &str) -> String {
    let effect = if gap < w.abs().max(1.0) {
        format!("moves {subject} by about {}", legible(gap, 1))
    } else {
        format!("decides {subject}, which may be infinite without it")
    };
    format!(
        "Paths reach the walls of market.domain, and their reflection there {effect}. \
         Widen the domain, unless the walls are part of the market that you mean."
    )
}
