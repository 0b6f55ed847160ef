//! A market fitted to a history, as a scenario.

mod market;
mod notes;
mod portfolio;
pub(crate) mod residuals;
#[cfg(test)]
pub(super) mod tests;

pub use crate::empirical::calibration::{Estimate, Family};
pub(super) use market::fitted_scenario;
pub(super) use notes::{describe_factor, listed};
pub use portfolio::fit_portfolio;

use crate::empirical::calibration::Fitted;
use crate::empirical::{Dataset, History};
use crate::error::Error;
use crate::numerics::extent;
use crate::scenario::Scenario;
use residuals::Residuals;
use serde::Serialize;
use serde_json::json;
use text::options;
use text::options::{Declaration, Kind};

pub(super) const SCENARIO: Declaration = Declaration::new(Kind::Scenario, "INPUT");
pub(super) const MODEL: Declaration = Declaration::new(Kind::Choice(&Family::CHOICES), "NAME")
    .default("log-volatility")
    .label("Model to fit");

options! {
    pub struct FitOptions {
        /// The market to fit.
        pub model: Family = MODEL,
        /// Gives the investor, and r if the data have no rate. Without it η = 3, m = 0.01, the bounds
        /// are 0 and 1, and r = 0.02.
        pub scenario: Option<Scenario> = SCENARIO,
    }
}

/// A fitted market, and how far to trust it. Its JSON form reads as its scenario.
///
/// `N` is an estimate's name, which for several assets is a `String`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fit<N = &'static str> {
    /// The fitted market with the given investor. It holds none of the data.
    pub scenario: Scenario,
    /// The market's numbers, with their standard errors and 95% intervals.
    pub estimates: Vec<Estimate<N>>,
    /// What to know about the data, what the model misses, and what the data cannot determine.
    pub notes: Vec<String>,
    /// How many of the first notes are the history's own.
    #[serde(skip)]
    pub(crate) inherited_notes: usize,
    #[serde(skip)]
    pub(crate) residuals: Residuals,
}

/// Fits a market of this family to the history.
///
/// `given` supplies the investor, and r if the history has no cash. Without it η = 3, m = 0.01,
/// the bounds are 0 and 1, and r = 0.02.
///
/// # Errors
/// If the history is too short, never moves, or does not determine such a market.
pub fn fit(history: &History, family: Family, given: Option<&Scenario>) -> Result<Fit, Error> {
    let data = Dataset::from(history);
    let (record, given) = data.record_for(given)?;
    let past = record.whole();
    let (fitted, mut estimates) = Fitted::with_errors(family, past)?;
    let seen = extent(past.settled().factor.iter().copied());
    let scenario = fitted_scenario(family, &fitted, past.rate(), seen, &given)?;
    estimates.iter_mut().for_each(Estimate::tidy);
    let residuals = Residuals::new(history, past, &scenario.problem.market, fitted.scale);
    let own = notes::Facts {
        data: &data,
        past,
        family,
        fitted: &fitted,
        estimates: &estimates,
        residuals: &residuals,
    };
    let notes =
        [history.notes.clone(), own.notes(), vec![notes::training_note(&scenario, past)]].concat();
    Ok(Fit { scenario, estimates, notes, inherited_notes: history.notes.len(), residuals })
}

/// [`fit`], for an investor who pays this cost and may trade as often as the history has rows.
/// With a cost she does not explore.
pub fn fit_with_cost(
    data: &Dataset,
    family: Family,
    given: Option<&Scenario>,
    cost_bp: f64,
) -> Result<Fit, Error> {
    let mut investor = data.record_for(given)?.1.to_value();
    investor["investor"]["m"] = 0.into();
    investor["training"] = json!({});
    let mut fitted = fit(&data.history, family, Some(&Scenario::from_value(&investor)?))?;
    let rows_a_year = data.history.steps() as f64 / data.history.years();
    let dates = (rows_a_year * fitted.scenario.problem.investor.horizon).round().max(1.0);
    let mut scenario = fitted.scenario.to_value();
    scenario["trading"] = json!({"cost_bp": cost_bp});
    scenario["training"] = json!({"steps": dates});
    fitted.scenario = Scenario::from_value(&scenario)?;
    Ok(fitted)
}
