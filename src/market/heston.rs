//! Heston's market, where the factor is the stock's variance.

use super::{Coefficients, Dynamics, SquareRoot};

#[derive(Clone, Copy, Debug)]
pub struct Heston {
    /// λ
    pub premium: f64,
    /// κ
    pub reversion: f64,
    /// θ
    pub long_run_mean: f64,
    /// ξ
    pub factor_volatility: f64,
}

impl Heston {
    pub fn factor(&self) -> SquareRoot {
        SquareRoot {
            floor: 0.0,
            inflow: self.reversion * self.long_run_mean,
            reversion: self.reversion,
            volatility: self.factor_volatility,
            premium: self.premium,
        }
    }
}

impl Dynamics for Heston {
    fn at(&self, y: f64) -> Coefficients {
        let variance = y.max(0.0);
        Coefficients {
            excess: self.premium * variance,
            volatility: variance.sqrt(),
            drift: self.reversion * (self.long_run_mean - y),
            diffusion: self.factor_volatility * variance.sqrt(),
        }
    }

    fn support(&self) -> [f64; 2] {
        [0.0, f64::INFINITY]
    }

    fn square_root(&self) -> Option<SquareRoot> {
        Some(self.factor())
    }

    fn riskless_ends(&self) -> [bool; 2] {
        [true, false]
    }
}
