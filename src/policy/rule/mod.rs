//! A reader's own policy: formulas, a table or a function of the time t and the factor y.

mod formulas;
mod table;
mod table_file;
#[cfg(test)]
mod tests;

pub use formulas::FormulaPolicy;
pub use table::PolicyTable;

use super::{Holding, Investor};
use crate::error::Result;
use crate::numerics::quadratic_programme::Constraints;
use crate::numerics::truncated_normal::TruncatedNormal;

/// What a policy chooses at one time and state, before the bounds are applied.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// The fraction of wealth in the stock. It is clipped to the bounds, unless there is a spread.
    pub holding: f64,
    /// With one, `holding` and this are the location and the standard deviation of a normal that is
    /// truncated at the bounds.
    pub spread: Option<f64>,
}

impl From<f64> for Choice {
    fn from(holding: f64) -> Self {
        Self { holding, spread: None }
    }
}

impl From<(f64, f64)> for Choice {
    fn from((holding, spread): (f64, f64)) -> Self {
        Self { holding, spread: Some(spread) }
    }
}

impl Choice {
    /// Applies the bounds: a number is clipped, and a normal is truncated. `None` if the result is not
    /// finite, or has no spread although entropy is rewarded.
    pub(crate) fn within(self, investor: &Investor, [lower, upper]: [f64; 2]) -> Option<Holding> {
        match self.spread {
            _ if lower == upper && !self.holding.is_nan() => Some(Holding::Fixed(lower)),
            Some(spread) if spread > 0.0 => {
                TruncatedNormal::from_location(self.holding, spread, lower, upper)
                    .map(Holding::Random)
            }
            None | Some(0.0) if investor.entropy_weight() == 0.0 => {
                let clipped = self.holding.clamp(lower, upper);
                clipped.is_finite().then_some(Holding::Fixed(clipped))
            }
            _ => None,
        }
    }
}

/// A rule for any number of assets, which is asked for many points at a time.
pub trait PortfolioRule {
    /// Returns a choice for each asset at the first (t, y), then for each asset at the second, and so on.
    fn choose_at(&self, points: &[[f64; 2]]) -> Result<Vec<Choice>>;

    /// Whether its choice depends on the holding before a trade, which needs trading costs.
    fn uses_held(&self) -> bool {
        false
    }

    /// For each (t, y, held) in turn, the choice for one stock.
    fn choose_given_held(&self, points: &[[f64; 3]]) -> Result<Vec<Choice>> {
        self.choose_at(&Vec::from_iter(points.iter().map(|&[t, y, _]| [t, y])))
    }

    /// Runs [`Rule::check`] for each asset, and returns the first error or warning.
    fn check_all(
        &self,
        _horizon: f64,
        _constraints: &Constraints,
        _visited: [f64; 2],
    ) -> Result<Option<String>> {
        Ok(None)
    }
}

/// A rule for each asset, in their order.
pub struct ByAsset<R>(pub Vec<R>);

/// A rule for one asset.
pub trait Rule: PortfolioRule {
    /// The choice at the time t and the factor y.
    fn choose(&self, t: f64, y: f64) -> Choice;

    /// Whether [`Self::choose_from`] depends on `held`.
    fn reads_held(&self) -> bool {
        false
    }

    /// The choice when `held` is the holding before the trade.
    fn choose_from(&self, t: f64, y: f64, _held: f64) -> Choice {
        self.choose(t, y)
    }

    /// An error or a warning, if it is unfit for paths that cover these values of the factor.
    fn check(
        &self,
        _horizon: f64,
        _bounds: [f64; 2],
        _visited: [f64; 2],
    ) -> Result<Option<String>> {
        Ok(None)
    }
}

impl<F: Fn(f64, f64) -> C, C: Into<Choice>> Rule for F {
    fn choose(&self, t: f64, y: f64) -> Choice {
        self(t, y).into()
    }
}

impl<R: Rule> PortfolioRule for R {
    fn choose_at(&self, points: &[[f64; 2]]) -> Result<Vec<Choice>> {
        Ok(points.iter().map(|&[t, y]| self.choose(t, y)).collect())
    }

    fn uses_held(&self) -> bool {
        self.reads_held()
    }

    fn choose_given_held(&self, points: &[[f64; 3]]) -> Result<Vec<Choice>> {
        Ok(points.iter().map(|&[t, y, held]| self.choose_from(t, y, held)).collect())
    }

    fn check_all(
        &self,
        horizon: f64,
        constraints: &Constraints,
        visited: [f64; 2],
    ) -> Result<Option<String>> {
        self.check(horizon, constraints.bounds(0), visited)
    }
}

impl<R: Rule> PortfolioRule for ByAsset<R> {
    fn choose_at(&self, points: &[[f64; 2]]) -> Result<Vec<Choice>> {
        Ok(points
            .iter()
            .flat_map(|&[t, y]| self.0.iter().map(move |rule| rule.choose(t, y)))
            .collect())
    }

    fn check_all(
        &self,
        horizon: f64,
        constraints: &Constraints,
        visited: [f64; 2],
    ) -> Result<Option<String>> {
        let mut first_warning = None;
        for (asset, rule) in self.0.iter().enumerate() {
            first_warning =
                first_warning.or(rule.check(horizon, constraints.bounds(asset), visited)?);
        }
        Ok(first_warning)
    }
}
