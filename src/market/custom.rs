//! A market given as formulas, with the factor reflected at the ends of a domain.

use super::model::{RATE, RATES, START, USUAL_RATE};
use super::{Coefficients, Dynamics, FactorFields, Premium};
use crate::error::{Error, Result};
use crate::field::{ANY, Field, FieldVisitor, Names, Slot};
use crate::numerics::formula::{self, Formula, FormulaFault};
use text::{exact, rounded};

pub(super) const EXCESS: Field = Field::new(
    "market.excess",
    "μ − r",
    "Excess return",
    "The stock's mean return above cash, as a formula in y.",
)
.required(r#""0.2*y""#)
.percent_from(2.0);
pub(super) const VOLATILITY: Field = Field::new(
    "market.volatility",
    "σ",
    "Volatility",
    "The stock's volatility, as a formula in y. It must be positive, except at an end of the domain.",
)
.required(r#""0.2""#).aliases("sigma vol").percent_from(3.0);
pub(super) const DRIFT: Field = Field::new(
    "market.drift",
    "ϖ",
    "Factor drift",
    "The factor's mean change a year, as a formula in y.",
)
.required(r#""0.5*(0.3-y)""#);
pub(super) const DIFFUSION: Field = Field::new(
    "market.diffusion",
    "δ",
    "Factor volatility",
    "How strongly the factor is shaken, as a formula in y.",
)
.required(r#""0.3""#);
pub(super) const DOMAIN: Field = Field::new(
    "market.domain",
    "",
    "Domain",
    "The lowest and highest y. The factor is reflected at both.",
)
.required("[-2.1, 2.7]");
pub(super) const CONSTANTS: Field = Field::new(
    "market.constants",
    "",
    "Constants",
    "Names for the formulas, such as kappa = 2; theta = 0.04.",
)
.aliases("parameters params");
pub(super) const SHORT_RATE: Field = Field {
    help: "What cash earns, a year: a number, or a formula in y.",
    advanced: false,
    ..RATE
};

/// A formula as it was typed, and as `read` understood it.
#[derive(Clone, Debug, PartialEq)]
struct Typed {
    text: String,
    formula: Formula,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Custom {
    excess: Typed,
    volatility: Typed,
    drift: Typed,
    diffusion: Typed,
    domain: [f64; 2],
    rate: Typed,
    constants: Vec<(String, f64)>,
}

impl Default for Custom {
    fn default() -> Self {
        let [excess, volatility, drift, diffusion] =
            [(); 4].map(|()| Typed { text: String::new(), formula: Formula::Constant(0.0) });
        let rate = Typed { text: exact(USUAL_RATE), formula: Formula::Constant(USUAL_RATE) };
        Self { excess, volatility, drift, diffusion, domain: [0.0; 2], rate, constants: Vec::new() }
    }
}

impl Typed {
    /// Refuses a formula that fails anywhere on the domain.
    fn read(&mut self, field: &Field, domain: [f64; 2], names: &formula::Names) -> Result<()> {
        self.formula = Formula::parse(field.path, &self.text, names)?;
        let (problem, y) = match self.formula.fault(domain, field.path == VOLATILITY.path) {
            None => return Ok(()),
            Some(FormulaFault::NotFinite(y)) => ("the formula is not finite", y),
            Some(FormulaFault::NotPositive(y)) => ("volatility must be positive, but is not", y),
        };
        let remedy = if domain[0] < domain[1] {
            "Change the formula, or narrow market.domain to leave that point out."
        } else {
            "This market has no factor, so y stays there. Change the formula."
        };
        Err(Error::input(field.path, format!("{problem} at y = {}. {remedy}", rounded(y, 4))))
    }
}

pub(super) fn check_domain([low, high]: [f64; 2]) -> Result<()> {
    if high - low > 1e-9 * low.abs().max(high.abs()) {
        return Ok(());
    }
    Err(Error::input(DOMAIN.path, "the first number must be below the second. Write [low, high]."))
}

impl Custom {
    /// From the formulas for μ − r, σ, ϖ, δ and r.
    pub(super) fn new(
        texts: [&str; 5],
        domain: [f64; 2],
        constants: &[(String, f64)],
    ) -> Result<Self> {
        let [excess, volatility, drift, diffusion, rate] =
            texts.map(|text| Typed { text: text.into(), formula: Formula::Constant(0.0) });
        let mut market = Self {
            excess,
            volatility,
            drift,
            diffusion,
            domain,
            rate,
            constants: constants.into(),
        };
        market.read().map(|()| market)
    }

    fn read(&mut self) -> Result<()> {
        let names = formula::Names { time: false, constants: &self.constants };
        self.rate.read(&SHORT_RATE, self.domain, &names)?;
        self.excess.read(&EXCESS, self.domain, &names)?;
        self.volatility.read(&VOLATILITY, self.domain, &names)?;
        self.drift.read(&DRIFT, self.domain, &names)?;
        self.diffusion.read(&DIFFUSION, self.domain, &names)
    }
}

impl Dynamics for Custom {
    fn names(&self) -> Names {
        ["custom", "Your own formulas"]
    }

    fn declare(&mut self, visitor: &mut dyn FieldVisitor) -> Result<()> {
        visitor.visit(&CONSTANTS, Slot::Constants(&mut self.constants))?;
        visitor.visit(&EXCESS, Slot::Formula(&mut self.excess.text))?;
        visitor.visit(&VOLATILITY, Slot::Formula(&mut self.volatility.text))?;
        visitor.visit(&DRIFT, Slot::Formula(&mut self.drift.text))?;
        visitor.visit(&DIFFUSION, Slot::Formula(&mut self.diffusion.text))?;
        visitor.visit(&DOMAIN, Slot::List(&mut self.domain))?;
        visitor.visit(&SHORT_RATE, Slot::NumberOrFormula(&mut self.rate.text, RATES))?;
        Ok(())
    }

    fn factor_fields(&self) -> Option<FactorFields> {
        Some(FactorFields {
            correlation: 0.0,
            start: self.domain[0].midpoint(self.domain[1]),
            // No fixed slider suits every domain, so the page gives it one that spans this one.
            start_field: &START,
            start_range: ANY,
        })
    }

    fn check(&mut self) -> Result<()> {
        check_domain(self.domain)?;
        self.read()
    }

    fn at(&self, y: f64) -> Coefficients {
        let y = y.clamp(self.domain[0], self.domain[1]);
        Coefficients {
            rate: self.rate.formula.at(y),
            excess: self.excess.formula.at(y),
            volatility: self.volatility.formula.at(y),
            drift: self.drift.formula.at(y),
            diffusion: self.diffusion.formula.at(y),
        }
    }

    fn support(&self) -> [f64; 2] {
        self.domain
    }

    fn premium(&mut self, _: f64, _: f64) -> Option<Premium<'_>> {
        None
    }

    fn constants(&self) -> &[(String, f64)] {
        &self.constants
    }

    fn rate_varies(&self) -> bool {
        !self.rate.formula.is_constant()
    }

    fn riskless_ends(&self) -> [bool; 2] {
        self.domain.map(|end| self.volatility.formula.at(end) == 0.0)
    }
}
