//! Neighbouring cells, merged until they hold enough transitions to have variances.

use super::cells::{Cells, Sums};
use crate::numerics::regression::add_multiple;

const FEWEST_TRANSITIONS: f64 = 12.0;
/// Moves below this share of the states' range are rounding, not noise.
const RESOLUTION: f64 = 1e-6;
const LEAST_MOVE_VARIANCE: f64 = 1e-60;

/// The moments of a group's transitions, each per year.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    pub count: f64,
    pub state: f64,
    /// The factor's drift ϖ.
    pub drift: f64,
    /// The factor's variance δ².
    pub factor_variance: f64,
    /// The stock's premium μ − r.
    pub excess: f64,
    /// The stock's variance σ².
    pub variance: f64,
    /// The correlation ρ of the stock with the factor.
    pub correlation: f64,
    /// What cash earned above the usual rate.
    pub extra_rate: f64,
}

/// The groups in rising order of state. Both their number and their size grow with the data. `None` if
/// the data are not finite.
pub fn of(cells: &Cells, step_length: f64) -> Option<Vec<Group>> {
    let total: f64 = cells.sums.iter().map(|sums| sums[0]).sum();
    let enough = total.sqrt().max(FEWEST_TRANSITIONS);
    let (mut merged, mut left) = (vec![(Sums::default(), 0.0)], total);
    for (sums, extra_cash) in
        cells.sums.iter().zip(&cells.extra_cash).filter(|cell| cell.0[0] > 0.0)
    {
        if merged[merged.len() - 1].0[0] >= enough && left >= enough {
            merged.push(Default::default());
        }
        let last = merged.len() - 1;
        add_multiple(&mut merged[last].0, 1.0, sums);
        merged[last].1 += extra_cash;
        left -= sums[0];
    }
    let sums = merged.iter().flat_map(|(sums, extra_cash)| sums.iter().chain([extra_cash]));
    sums.chain(&cells.seen).all(|sum| sum.is_finite()).then_some(())?;
    // A handful of returns can be alike by chance. So the untrained policy's variance of 1 is kept
    // in every group, with a weight that is soon too small to matter at any volatility.
    let least_variance = total.powi(-3);
    let rounding = (RESOLUTION * (cells.seen[1] - cells.seen[0])).powi(2).max(LEAST_MOVE_VARIANCE);
    let group = |(sums, extra_cash): (Sums, f64)| {
        let count = sums[0];
        let [_, state, change, growth, changes, growths, products, _] = sums.map(|sum| sum / count);
        // One transition has no spread, so its square stands in for it.
        let central = |square: f64, product: f64| {
            if count > 1.0 { (square - product) * count / (count - 1.0) } else { square }
        };
        let move_variance = central(changes, change * change).max(rounding);
        let sample_variance = central(growths, growth * growth).max(0.0);
        let return_variance = sample_variance + least_variance * step_length;
        Group {
            count,
            state,
            drift: change / step_length,
            factor_variance: move_variance / step_length,
            // The mean of a log return is μ − r − ½σ².
            excess: (growth + 0.5 * sample_variance) / step_length,
            variance: return_variance / step_length,
            correlation: central(products, change * growth)
                / (move_variance * return_variance).sqrt(),
            extra_rate: extra_cash / (count * step_length),
        }
    };
    Some(merged.into_iter().map(group).collect())
}
