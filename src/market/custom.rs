//! A market given as four formulas, with the factor reflected at the ends of a domain.

use super::{Coefficients, Dynamics};
use crate::error::{Error, Result};
use crate::numerics::formula::{Fault, Formula, Names};
use crate::text::rounded;

#[derive(Clone, Debug)]
pub struct Custom {
    excess: Formula,
    volatility: Formula,
    drift: Formula,
    diffusion: Formula,
    domain: [f64; 2],
}

impl Custom {
    /// `text_of` gives the formula in a field such as `market.drift`.
    pub fn new<'a>(text_of: impl Fn(&str) -> &'a str, domain: [f64; 2]) -> Result<Self> {
        let checked = |field: &str, must_be_positive: bool| {
            let formula = Formula::parse(field, text_of(field), &Names::default())?;
            let (problem, y) = match formula.fault(domain, must_be_positive) {
                None => return Ok(formula),
                Some(Fault::NotFinite(y)) => ("the formula is not finite", y),
                Some(Fault::NotPositive(y)) => ("volatility must be positive, but is not", y),
            };
            let remedy = "Change the formula, or narrow market.domain to leave that point out.";
            Err(Error::input(field, format!("{problem} at y = {}. {remedy}", rounded(y, 4))))
        };
        Ok(Self {
            excess: checked("market.excess", false)?,
            volatility: checked("market.volatility", true)?,
            drift: checked("market.drift", false)?,
            diffusion: checked("market.diffusion", false)?,
            domain,
        })
    }
}

impl Dynamics for Custom {
    fn at(&self, y: f64) -> Coefficients {
        let y = y.clamp(self.domain[0], self.domain[1]);
        Coefficients {
            excess: self.excess.at(y),
            volatility: self.volatility.at(y),
            drift: self.drift.at(y),
            diffusion: self.diffusion.at(y),
        }
    }

    fn support(&self) -> [f64; 2] {
        self.domain
    }

    fn riskless_ends(&self) -> [bool; 2] {
        self.domain.map(|end| self.volatility.at(end) == 0.0)
    }
}
