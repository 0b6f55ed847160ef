//! Constant drift and volatility. The factor stays at 0 and means nothing.

use super::{Coefficients, Dynamics};

#[derive(Clone, Copy, Debug)]
pub struct BlackScholes {
    /// μ − r
    pub excess: f64,
    /// σ
    pub volatility: f64,
}

impl Dynamics for BlackScholes {
    fn at(&self, _: f64) -> Coefficients {
        Coefficients {
            excess: self.excess,
            volatility: self.volatility,
            drift: 0.0,
            diffusion: 0.0,
        }
    }

    fn support(&self) -> [f64; 2] {
        [0.0, 0.0]
    }
}
