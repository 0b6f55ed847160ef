//! A user's policy that is given as formulas in the time t and the factor y.

use super::{Choice, Rule};
use crate::error::{Error, Result};
use crate::numerics::formula::{Formula, FormulaFault, Names};
use text::rounded;

#[derive(Clone, Debug)]
pub struct FormulaPolicy {
    holding: Formula,
    spread: Option<Formula>,
}

impl FormulaPolicy {
    /// Parses the formulas, which may use the names of `constants`.
    pub fn parse(holding: &str, spread: Option<&str>, constants: &[(String, f64)]) -> Result<Self> {
        let names = Names { time: true, constants };
        Ok(Self {
            holding: Formula::parse("holding", holding, &names)?,
            spread: spread.map(|text| Formula::parse("spread", text, &names)).transpose()?,
        })
    }

    /// For a scenario with trading costs, where the holding may name `held`.
    pub fn parse_with_held(
        holding: &str,
        spread: Option<&str>,
        constants: &[(String, f64)],
    ) -> Result<Self> {
        let holding =
            Formula::parse_with_held("holding", holding, &Names { time: true, constants })?;
        Ok(Self { holding, ..Self::parse("0", spread, constants)? })
    }
}

impl Rule for FormulaPolicy {
    fn reads_held(&self) -> bool {
        self.holding.names(&Formula::Held)
    }

    fn choose_from(&self, t: f64, y: f64, held: f64) -> Choice {
        let spread = self.spread.as_ref().map(|spread| spread.at_time(t, y));
        Choice { holding: self.holding.given_held(t, y, held), spread }
    }

    fn choose(&self, t: f64, y: f64) -> Choice {
        self.choose_from(t, y, 0.0)
    }

    /// Refuses a holding with a pole that no bound limits. A grid's nodes could miss the pole, although it
    /// ruins the investor.
    fn check(
        &self,
        horizon: f64,
        bounds: [f64; 2],
        [low, high]: [f64; 2],
    ) -> Result<Option<String>> {
        // A pole at an end may be harmless: the optimum itself can have one at zero variance.
        let margin = 1e-6 * (high - low);
        let (t, inside) = (0.5 * horizon, [low + margin, high - margin]);
        match self.holding.fault_at_time(t, inside, false) {
            Some(FormulaFault::NotFinite(y)) if self.has_pole(t, y, margin, bounds) => {
                let message = format!(
                    "the formula has no limit at y = {}, where the factor goes, and no bound holds \
                     it back. Use clip(…, low, high), or set both bounds.",
                    rounded(y, 4)
                );
                Err(Error::input("holding", message))
            }
            _ => Ok(None),
        }
    }
}

impl FormulaPolicy {
    /// Whether the clipped holding grows more than tenfold, and beyond 10, from `distance` away from `y` to
    /// very near it, on either side. It is never so when both bounds are finite.
    fn has_pole(&self, t: f64, y: f64, distance: f64, [lower, upper]: [f64; 2]) -> bool {
        let size = |y| self.holding.at_time(t, y).clamp(lower, upper).abs();
        let grows = |step: f64| size(y + 1e-4 * step) > 10.0 * size(y + step).max(1.0);
        (upper - lower).is_infinite() && (grows(distance) || grows(-distance))
    }
}
