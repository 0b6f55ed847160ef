//! A learner's result: the paper's parameters ψ and θ, or tables in the time and the factor.

use super::Known;
use crate::numerics::interpolate::linear;
use crate::policy::parametric::Parameters;
use crate::policy::{
    Policy, PortfolioPolicy, TabulatedPolicy, TabulatedPortfolio, TabulatedRegion,
};

#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
#[allow(clippy::large_enum_variant, reason = "a run holds only one")]
pub enum Learned {
    Parametric { psi: Parameters, theta: Parameters },
    Tabulated { basis: TabulatedPolicy },
    Portfolio { portfolio: TabulatedPortfolio },
}

impl Learned {
    /// Where a learner without the paper's forms begins.
    pub fn untrained() -> Self {
        Self::Tabulated { basis: TabulatedPolicy::neutral() }
    }

    /// One stock has a table, and a market of several assets a portfolio of them.
    pub fn from_tables(mut portfolio: TabulatedPortfolio, is_multi_asset: bool) -> Self {
        if is_multi_asset {
            Self::Portfolio { portfolio }
        } else {
            Self::Tabulated { basis: portfolio.assets.swap_remove(0) }
        }
    }

    /// Its policy, for any number of assets.
    pub fn portfolio_policy(&self, known: &Known) -> Box<dyn PortfolioPolicy> {
        match self {
            Self::Portfolio { portfolio } => {
                Box::new(portfolio.clone().policy(known.investor, known.constraints.clone()))
            }
            _ => self.policy(known),
        }
    }

    /// The table of each asset. A learner on the paper's forms has none.
    pub fn tables(&self) -> &[TabulatedPolicy] {
        match self {
            Self::Parametric { .. } => &[],
            Self::Tabulated { basis } => std::slice::from_ref(basis),
            Self::Portfolio { portfolio } => &portfolio.assets,
        }
    }

    /// The region that it plans, if it learned with trading costs.
    pub fn no_trade(&self) -> Option<&TabulatedRegion> {
        self.tables().first()?.no_trade.as_ref()
    }

    /// Its policy, for one stock.
    pub fn policy(&self, known: &Known) -> Box<dyn Policy> {
        match (self, known.forms) {
            (Self::Parametric { theta, .. }, Some(forms)) => Box::new(forms.policy(*theta)),
            (Self::Parametric { .. }, None) | (Self::Portfolio { .. }, _) => Box::new(|_, _| None),
            (Self::Tabulated { basis }, _) => {
                Box::new(basis.clone().policy(known.investor, known.constraints.bounds(0)))
            }
        }
    }

    /// The critic's own estimate of V at time 0 and the state `start`, if that is finite.
    pub fn critic_value(&self, known: &Known, start: f64) -> Option<f64> {
        let value = match self {
            Self::Parametric { psi, .. } => known.forms?.critic_value(psi, start),
            Self::Tabulated { .. } | Self::Portfolio { .. } => {
                let basis = self.tables().first()?;
                known.investor.utility_of_log(match &basis.no_trade {
                    Some(region) => region.w?,
                    None => linear(&basis.states, basis.w.last()?, start),
                })
            }
        };
        Some(value).filter(|value| value.is_finite())
    }
}
