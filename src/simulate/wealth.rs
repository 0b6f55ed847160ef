//! What holdings earn on a block of paths: the growth of log wealth over each step. Stepping in
//! logs keeps wealth positive at any leverage.

use super::Block;
use crate::numerics::vector::{Lanes, PARTS, Row, vectorised};
use fearless_simd::{Simd, prelude::*};

/// Writes each step's growth of log wealth when the fraction `holding` is in the stock, by (2.2).
pub fn earned(block: &Block, holding: &[Row], growth: &mut [Row]) {
    vectorised!(simd => for (step, (holding, growth)) in holding.iter().zip(growth).enumerate() {
        for part in 0..block.parts {
            growth.store(part, above_cash(block, step, part, holding.load(simd, part)) + block.cash[step].load(simd, part));
        }
    });
}

/// Writes the stock's log return above cash for each step.
pub fn stock_returns(block: &Block, returns: &mut [Row]) {
    vectorised!(simd => for (step, returns) in returns.iter_mut().enumerate() {
        for part in 0..PARTS {
            returns.store(part, above_cash(block, step, part, Lanes::splat(simd, 1.0)));
        }
    });
}

/// Writes each step's growth of log wealth under the exploratory dynamics (2.5), for random holdings with
/// this mean and variance.
pub fn exploratory(block: &Block, mean: &[Row], variance: &[Row], growth: &mut [Row]) {
    vectorised!(simd => for (step, growth) in growth.iter_mut().enumerate() {
        for part in 0..block.parts {
            let (mean, variance) = (mean[step].load(simd, part), variance[step].load(simd, part));
            growth.store(part, exploratory_step(block, step, part, mean, variance));
        }
    });
}

/// One step of (2.5) in logs. The stock's independent noise and that of exploration appear only as a sum,
/// so one normal serves for both.
#[inline(always)]
pub(super) fn exploratory_step<S: Simd>(
    block: &Block,
    step: usize,
    part: usize,
    mean: Lanes<S>,
    variance: Lanes<S>,
) -> Lanes<S> {
    let simd = mean.simd;
    let deviation = block.deviation[step].load(simd, part);
    let shared = block.excess[step].load(simd, part) + block.spanned[step].load(simd, part);
    let own = (mean * mean * block.unspanned + variance).sqrt() * block.free[step].load(simd, part);
    mean * shared
        + deviation * (own - (mean * mean + variance) * deviation * 0.5)
        + block.cash[step].load(simd, part)
}

/// One step's growth of log wealth above cash, for this holding.
#[inline(always)]
fn above_cash<S: Simd>(block: &Block, step: usize, part: usize, holding: Lanes<S>) -> Lanes<S> {
    let simd = holding.simd;
    let deviation = block.deviation[step].load(simd, part);
    let shared = block.excess[step].load(simd, part) + block.spanned[step].load(simd, part);
    let own = block.free[step].load(simd, part) * block.unspanned.sqrt();
    holding * (shared + deviation * (own - holding * deviation * 0.5))
}
