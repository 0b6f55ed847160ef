//! Markets: dS/S = μ(y)dt + σ(y)dW and dy = ϖ(y)dt + δ(y)dU, with corr(W, U) = ρ.

mod black_scholes;
mod boundary;
mod custom;
mod heston;
mod model;
mod multi_asset;
mod paper;
mod percentages;
mod reach;
pub mod square_root;
#[cfg(test)]
mod tests;

pub use boundary::INWARDS;
pub use model::{Coefficients, Dynamics, FactorFields, Premium};
pub use multi_asset::Assets;
pub use paper::Paper;
pub use square_root::SquareRoot;

use crate::error::{Error, Result};
use crate::field::{Field, FieldVisitor, Names, Range, Slot};
use text::{exact, number::shown_within};

model::register! {
    Paper(paper::Paper),
    Heston(heston::Heston),
    BlackScholes(black_scholes::BlackScholes),
    Custom(custom::Custom),
    MultiAsset(multi_asset::MultiAsset),
    #[cfg(test)]
    Guest(tests::Guest),
}

const MODEL: Field =
    Field::new("market.model", "", "Market", "Which model the stock and its factor follow.");
const CORRELATION: Field = Field::new(
    "market.rho",
    "ρ",
    "Correlation",
    "How closely shocks to the factor follow shocks to the stock.",
)
.slider(-1.0, 1.0)
.aliases("corr");

#[derive(Clone, Debug, PartialEq)]
pub struct Market {
    pub model: Model,
    /// ρ
    pub correlation: f64,
    /// The factor's first value.
    pub start: f64,
}

impl Market {
    /// It is not valid until its fields have been declared to a visitor, and checked.
    pub fn blank(model: Model) -> Self {
        let correlation = model.dynamics().factor_fields().map_or(0.0, |factor| factor.correlation);
        Self { model, correlation, start: 0.0 }
    }

    pub fn declare(&mut self, visitor: &mut dyn FieldVisitor) -> Result<()> {
        let mut models = Model::all();
        let names: Vec<Names> = models.iter().map(Model::names).collect();
        let own = names.iter().take_while(|names| **names != self.model.names()).count();
        let mut chosen = own;
        visitor.visit(&MODEL, Slot::Choice(&mut chosen, &names))?;
        if chosen != own {
            *self = Self::blank(models.swap_remove(chosen));
        }
        self.model.dynamics_mut().declare(visitor)?;
        let Some(factor) = self.dynamics().factor_fields() else { return Ok(()) };
        if self.assets().is_none() {
            visitor.number(&CORRELATION, &mut self.correlation, Range::Between(-1.0, 1.0))?;
        }
        visitor.derived(&mut self.start, factor.start, |visitor, start| {
            visitor.number(factor.start_field, start, factor.start_range)
        })?;
        if self.assets().is_some() && !self.has_factor() {
            visitor.is_unused();
        }
        Ok(())
    }

    pub fn check(&mut self) -> Result<()> {
        self.model.dynamics_mut().check()?;
        self.check_state("market.start", self.start)
    }

    pub fn dynamics(&self) -> &dyn Dynamics {
        self.model.dynamics()
    }

    /// The factor and the stock: of several assets, the first.
    pub fn at(&self, y: f64) -> Coefficients {
        self.dynamics().at(y)
    }

    /// `None` for a market of one stock.
    pub fn assets(&self) -> Option<&Assets> {
        self.dynamics().assets()
    }

    pub fn asset_count(&self) -> usize {
        self.assets().map_or(1, |assets| assets.names.len())
    }

    /// The factor and one asset, and their correlation.
    pub fn asset_at(&self, asset: usize, y: f64) -> (Coefficients, f64) {
        match self.assets().map(|assets| &assets.alone[asset]) {
            Some((alone, correlation)) => (alone.at(y), *correlation),
            None => (self.at(y), self.correlation),
        }
    }

    /// The market of one of its assets alone.
    pub fn of_asset(&self, asset: usize) -> Self {
        match self.assets().map(|assets| assets.alone[asset].clone()) {
            Some((alone, correlation)) => {
                Self { model: Model::Custom(alone), correlation, start: self.start }
            }
            None => self.clone(),
        }
    }

    pub fn has_factor(&self) -> bool {
        let [floor, ceiling] = self.dynamics().support();
        floor < ceiling
    }

    /// The model's one risk premium, if it has one, for paths of this length.
    pub fn premium(&mut self, horizon: f64) -> Option<Premium<'_>> {
        self.model.dynamics_mut().premium(self.start, horizon)
    }

    /// Refuses, in the name of `field`, a value that the factor cannot take.
    pub fn check_state(&self, field: &str, y: f64) -> Result<()> {
        let [low, high] = self.dynamics().support();
        let high = high.min(1e6);
        if (low..=high).contains(&y) {
            return Ok(());
        }
        let (y, [low, high]) = (exact(y), shown_within([low + 0.0, high]));
        Err(Error::input(
            field,
            format!("the factor cannot be {y} in this market. Use a value from {low} to {high}."),
        ))
    }

    /// The factor, if the stock's variance vanishes with it.
    pub fn vanishing_variance(&self) -> Option<SquareRoot> {
        self.dynamics().square_root().filter(|factor| factor.least_volatility.is_none())
    }
}
