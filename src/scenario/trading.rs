//! What a scenario with trading costs needs of its other fields.

use super::Scenario;
use crate::error::{Error, Result};
use crate::policy::Trading;
use crate::solve::trading::TradingProblem;
use std::sync::Arc;
use text::{exact, grouped};

/// Daily dates for 79 years. The solver's time grows in proportion to them.
const MOST_DATES: usize = 20_000;

impl Scenario {
    /// Sets the defaults that come with `trading`, before the fields are filled in.
    pub(super) fn default_to_trading(&mut self) {
        self.trading = Some(Trading::default());
        self.problem.investor.temperature = 0.0;
    }

    /// Unstable: for this repository's own bindings.
    #[doc(hidden)]
    pub fn has_trading(&self) -> bool {
        self.trading.is_some()
    }

    pub(super) fn check_trading(&self) -> Result<()> {
        if self.trading.is_none() {
            return Ok(());
        }
        let temperature = self.problem.investor.temperature;
        let (field, message) = if self.assets().is_some() {
            let message = "trading costs need a market of one stock, and this one lists several assets. \
                           Remove trading, or choose another market.model.";
            ("trading", message.into())
        } else if temperature > 0.0 {
            let message = format!(
                "{} is not allowed with trading costs: a holding that is drawn at random would pay for a \
                 trade at every date. Set it to 0, or remove trading.",
                exact(temperature)
            );
            ("investor.m", message)
        } else if self.training.learner.is_parametric() {
            let message = "the paper's forms have no trading costs. Use the general learner, or remove trading.";
            ("training.learner", message.into())
        } else if self.training.steps > MOST_DATES {
            let most = grouped(MOST_DATES as u64);
            (
                "training.steps",
                format!(
                    "each step begins with a trading date, and this is too many. Use at most {most}."
                ),
            )
        } else if self.problem.bounds()[0] > 1.0 {
            ("investor.lower", "with trading costs nothing can be borrowed. Use 1 or less.".into())
        } else if self.problem.bounds()[1] < 0.0 {
            (
                "investor.upper",
                "with trading costs nothing can be sold short. Use 0 or more.".into(),
            )
        } else {
            return Ok(());
        };
        Err(Error::input(field, message))
    }

    /// The problem of the solver with costs.
    pub(crate) fn trading_problem(&self) -> Result<TradingProblem> {
        let missing = || {
            Error::input(
                "trading",
                "this needs a scenario with trading costs. Set trading.cost_bp.",
            )
        };
        Ok(TradingProblem {
            market: Arc::new(self.problem.clone()),
            risk_aversion: self.problem.investor.risk_aversion,
            horizon: self.problem.investor.horizon,
            dates: self.training.steps,
            bounds: self.trading_bounds(),
            terms: self.trading.ok_or_else(missing)?,
        })
    }

    /// The same investor, within the same narrowed bounds, if she could trade at all times and for nothing.
    pub(crate) fn without_trading(&self) -> Result<Self> {
        let [lower, upper] = self.trading_bounds();
        let mut json = Self { trading: None, ..self.clone() }.to_value();
        (json["investor"]["lower"], json["investor"]["upper"]) = (lower.into(), upper.into());
        Self::from_value(&json)
    }

    /// The bounds that hold after every date's trade: the investor's, narrowed to 0 and 1.
    pub(crate) fn trading_bounds(&self) -> [f64; 2] {
        self.problem.bounds().map(|bound| bound.clamp(0.0, 1.0))
    }

    /// Says so if trading costs have narrowed the bounds.
    pub(crate) fn narrowing_warning(&self) -> Option<String> {
        let [lower, upper] = self.trading_bounds();
        (self.trading.is_some() && [lower, upper] != self.problem.bounds()).then(|| {
            format!(
                "With trading costs the bounds are narrowed to {} and {}: between dates a short or \
                 borrowed position could lose everything.",
                exact(lower),
                exact(upper)
            )
        })
    }
}
