//! Markets: dS/S = μ(y)dt + σ(y)dW and dy = ϖ(y)dt + δ(y)dU, with corr(W, U) = ρ.

mod black_scholes;
mod custom;
mod ends;
mod heston;
mod paper;
mod reach;
pub mod square_root;

pub use black_scholes::BlackScholes;
pub use custom::Custom;
pub use ends::INWARDS;
pub use heston::Heston;
pub use paper::Paper;
pub use square_root::SquareRoot;

use crate::error::{Error, Result};
use crate::text::exact;

/// A market's four functions at one value of the factor.
#[derive(Clone, Copy, Debug)]
pub struct Coefficients {
    /// μ − r
    pub excess: f64,
    /// σ
    pub volatility: f64,
    /// ϖ
    pub drift: f64,
    /// δ
    pub diffusion: f64,
}

/// What the solver and the simulator need from a model.
pub trait Dynamics {
    fn at(&self, y: f64) -> Coefficients;

    /// Where the factor can be. It is reflected at a finite end, unless it is a square-root one.
    fn support(&self) -> [f64; 2];

    fn square_root(&self) -> Option<SquareRoot> {
        None
    }

    /// Whether the stock's variance vanishes at each end of the support.
    fn riskless_ends(&self) -> [bool; 2] {
        [false; 2]
    }
}

#[derive(Clone, Debug)]
pub enum Model {
    Paper(Paper),
    Heston(Heston),
    BlackScholes(BlackScholes),
    Custom(Custom),
}

#[derive(Clone, Debug)]
pub struct Market {
    pub model: Model,
    /// r
    pub rate: f64,
    /// ρ
    pub correlation: f64,
    /// The factor's first value.
    pub start: f64,
}

impl Market {
    pub fn dynamics(&self) -> &dyn Dynamics {
        match &self.model {
            Model::Paper(model) => model,
            Model::Heston(model) => model,
            Model::BlackScholes(model) => model,
            Model::Custom(model) => model,
        }
    }

    pub fn at(&self, y: f64) -> Coefficients {
        self.dynamics().at(y)
    }

    /// Refuses, in the name of `field`, a value that the factor cannot take.
    pub fn check_state(&self, field: &str, y: f64) -> Result<()> {
        let [low, high] = self.dynamics().support();
        let high = high.min(1e6);
        if (low..=high).contains(&y) {
            return Ok(());
        }
        let (y, low, high) = (exact(y), exact(low + 0.0), exact(high));
        Err(Error::input(
            field,
            format!("the factor cannot be {y} in this market. Use a value from {low} to {high}."),
        ))
    }

    /// The factor, if the stock's variance vanishes with it.
    pub fn vanishing_variance(&self) -> Option<SquareRoot> {
        self.dynamics().square_root().filter(|factor| self.at(factor.floor).volatility == 0.0)
    }
}
