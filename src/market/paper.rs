//! The market of the paper's numerical example (section 7.1).

use super::{Coefficients, Dynamics, SquareRoot};

#[derive(Clone, Copy, Debug)]
pub struct Paper {
    /// k1
    pub factor_volatility: f64,
    /// k2
    pub premium: f64,
    /// δ*
    pub shift: f64,
    /// σ*
    pub least_volatility: f64,
    /// c
    pub reversion: f64,
    /// y0
    pub long_run_mean: f64,
}

impl Paper {
    pub fn factor(&self) -> SquareRoot {
        SquareRoot {
            floor: -self.shift,
            inflow: self.reversion * (self.long_run_mean + self.shift),
            reversion: self.reversion,
            volatility: self.factor_volatility,
            premium: self.premium,
        }
    }
}

impl Dynamics for Paper {
    fn at(&self, y: f64) -> Coefficients {
        let root = (y + self.shift).max(0.0).sqrt();
        let volatility = (y * y + self.least_volatility.powi(2)).sqrt();
        Coefficients {
            excess: self.premium * root * volatility,
            volatility,
            drift: self.reversion * (self.long_run_mean - y),
            diffusion: self.factor_volatility * root,
        }
    }

    fn support(&self) -> [f64; 2] {
        [-self.shift, f64::INFINITY]
    }

    fn square_root(&self) -> Option<SquareRoot> {
        Some(self.factor())
    }
}
