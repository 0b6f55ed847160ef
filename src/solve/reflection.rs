//! Whether a domain's reflecting boundaries, rather than the market, decide the answer.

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
    let scale = w.abs().max(1.0);
    let effect = match open.map(|open| (open.value(tau, y) - w).abs()) {
        Some(gap) if gap <= solved.error.max(tolerance * scale) => return None,
        Some(gap) if gap < scale => format!("moves {subject} by about {}", legible(gap, 1)),
        _ => format!("decides {subject}, which may be infinite without it"),
    };
    Some(format!(
        "Paths reach the walls of market.domain, and their reflection there {effect}. \
         Widen the domain, unless the walls are part of the market that you mean."
    ))
}
