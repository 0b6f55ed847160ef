//! Markets fitted to a history: one file a model.
//!
//! Each estimate matches conditional moments, so none assumes that shocks are normal. Written here
//! because these are a few weighted sums, and no crate knows the models.

mod black_scholes;
mod digest;
mod heston;
mod interval;
mod jackknife;
mod log_volatility;
pub mod multi_asset;
mod paper;
mod reversion;
mod sample;
mod square_root;

pub use digest::Digest;
pub use jackknife::Estimate;
pub use log_volatility::Forecast;
pub use paper::PAPER_SHIFT;
pub use sample::Sample;

use super::factor::{Scale, Source};
use super::record::Past;
use crate::error::{Error, Result};
use crate::numerics::extent;
use text::{quoted, suggestion};

/// With fewer steps than this, the standard errors themselves are guesses.
const FEWEST_STEPS: usize = 48;
/// A factor that changes by less than this share of itself does so by rounding.
const ROUNDING: f64 = 1e-9;

/// The kind of market to fit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Log volatility reverts to a mean, and the Sharpe ratio is linear in it.
    #[default]
    LogVolatility,
    /// Heston's market, whose factor is the variance.
    Heston,
    /// The market of the paper's numerical example.
    Paper,
    /// Constant drift and volatility.
    BlackScholes,
}

impl Family {
    /// The names that `parse` takes.
    pub const NAMES: [&str; 4] = ["log-volatility", "heston", "paper", "black-scholes"];
    pub(crate) const CHOICES: [text::options::Names; 4] = [
        [Self::NAMES[0], "Log volatility"],
        [Self::NAMES[1], "Heston"],
        [Self::NAMES[2], "The paper’s"],
        [Self::NAMES[3], "Black-Scholes"],
    ];
    const ALL: [Self; 4] = [Self::LogVolatility, Self::Heston, Self::Paper, Self::BlackScholes];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

impl std::str::FromStr for Family {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let is_named = |family: &Self| family.name().eq_ignore_ascii_case(name.trim());
        Self::ALL.into_iter().find(is_named).ok_or_else(|| {
            let remedy = suggestion(name, &Self::NAMES);
            Error::input("model", format!("there is no model {}. {remedy}", quoted(name)))
        })
    }
}

/// The values that a number of a market can have.
#[derive(Clone, Copy, Debug)]
enum Support {
    Any,
    Positive,
    Correlation,
}

/// One number of a market.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub value: f64,
    /// What the data say before the model's limits apply. The standard error is this one's.
    pub free: f64,
    support: Support,
}

impl Parameter {
    fn new(name: &'static str, value: f64) -> Self {
        Self { name, value, free: value, support: Support::Any }
    }

    fn positive(self) -> Self {
        Self { support: Support::Positive, ..self }
    }

    fn rho(value: f64) -> Self {
        Self { support: Support::Correlation, ..Self::new("rho", value) }
    }

    fn within(self, [low, high]: [f64; 2]) -> Self {
        Self { value: self.free.min(high).max(low), ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Fitted {
    pub parameters: Vec<Parameter>,
    pub scale: Scale,
}

/// The fewest steps that a fit takes.
pub fn fewest_steps(source: Source) -> usize {
    FEWEST_STEPS + source.settling()
}

impl Fitted {
    /// The estimates alone, which is quick.
    pub fn new(family: Family, past: Past) -> Result<Self> {
        family.estimate(&family.sample(past)?)
    }

    /// Likewise, from a [`Digest`]'s sample of returns that are known to move.
    pub fn from_digest(family: Family, sample: &Sample) -> Option<Self> {
        family.check_factor(sample).and_then(|()| family.estimate(sample)).ok()
    }

    pub fn with_errors(family: Family, past: Past) -> Result<(Self, Vec<Estimate>)> {
        let sample = family.sample(past)?;
        let fitted = family.estimate(&sample)?;
        let estimates = jackknife::estimates(family, &sample, &fitted)?;
        Ok((fitted, estimates))
    }

    pub fn value(&self, name: &str) -> Option<f64> {
        self.parameters.iter().find(|known| known.name == name).map(|known| known.value)
    }
}

impl Sample {
    /// Whether there are enough steps, from states that differ.
    fn has_moving_factor(&self) -> bool {
        let [low, high] = extent(self.steps.iter().map(|step| step.from));
        let size = if self.scale == Scale::Logarithm { 1.0 } else { high.abs() };
        self.count() >= FEWEST_STEPS as f64 && high - low > ROUNDING * size
    }
}

impl Family {
    /// The transitions to fit, if they are enough and of a kind that the model can have.
    fn sample(self, past: Past) -> Result<Sample> {
        let is_flat = self == Self::BlackScholes;
        let scale =
            if self == Self::LogVolatility { Scale::natural(past) } else { Scale::Linear(1.0) };
        let used = if is_flat { past } else { past.settled() };
        let sample = Sample::new(used, scale);
        if sample.steps.len() < FEWEST_STEPS {
            let unused = if is_flat { 0 } else { past.source.settling() };
            let gaps = past.steps.iter().skip(unused).filter(|step| step.is_gap).count();
            return Err(Error::input(
                "",
                format!(
                    "There is too little data: a fit needs at least {} returns, and there are {}. Use a \
                 longer history; several years are better.",
                    FEWEST_STEPS + unused + gaps,
                    past.steps.len()
                ),
            ));
        }
        used.require_risk("")?;
        self.check_factor(&sample)?;
        Ok(sample)
    }

    fn check_factor(self, sample: &Sample) -> Result<()> {
        if self != Self::BlackScholes && !sample.has_moving_factor() {
            let message = "the factor never moves. Choose another factor, or fit black-scholes.";
            return Err(Error::input("model", message));
        }
        let needs_level =
            self == Self::Heston || (self == Self::Paper && sample.source == Source::Series);
        if needs_level && sample.steps.iter().any(|step| step.from < 0.0) {
            let message = "this model needs a factor that is never below 0. Fit log-volatility.";
            return Err(Error::input("model", message));
        }
        Ok(())
    }

    fn estimate(self, sample: &Sample) -> Result<Fitted> {
        let fitted = match self {
            Self::LogVolatility => log_volatility::fit(sample),
            Self::Heston => Some(heston::fit(sample)),
            Self::Paper => paper::fit(sample, 0.0),
            Self::BlackScholes => Some(black_scholes::fit(sample)),
        };
        let is_finite = |fitted: &Fitted| fitted.parameters.iter().all(|one| one.free.is_finite());
        fitted.filter(is_finite).ok_or_else(|| self.undetermined())
    }

    fn undetermined(self) -> Error {
        Error::input(
            "model",
            format!(
                "these data do not determine a {} market: volatility does not follow the factor as it \
             must, or a few rows decide everything. Use a longer history, or a simpler model.",
                self.name()
            ),
        )
    }
}
