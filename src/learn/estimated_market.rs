//! A market of one stock as a model-based learner believes it to be.

use crate::numerics::interpolate::Window;
use crate::policy::LocalMoments;

pub struct MarketEstimate {
    /// Values of the factor that span those seen, in rising order. Without a factor there is one.
    pub states: Vec<f64>,
    /// The drifts and covariances at each of them.
    pub moments: Vec<LocalMoments>,
    /// The mean of the states seen.
    pub centre: f64,
    /// Their standard deviation.
    pub spread: f64,
}

impl MarketEstimate {
    /// No premium and unit variance, as the untrained policy has.
    pub(super) fn without_data(rate: f64) -> Self {
        let moments = LocalMoments {
            rate,
            excess: 0.0,
            variance: 1.0,
            covariance: 0.0,
            drift: 0.0,
            factor_variance: 0.0,
        };
        Self { states: vec![0.0], moments: vec![moments], centre: 0.0, spread: 0.0 }
    }

    /// Linear between its states, and constant beyond them.
    pub fn at(&self, y: f64) -> LocalMoments {
        let near = Window::<2>::new(&self.states, y);
        let of =
            |moment: fn(&LocalMoments) -> f64| near.apply(|state| moment(&self.moments[state]));
        LocalMoments {
            rate: of(|local| local.rate),
            excess: of(|local| local.excess),
            variance: of(|local| local.variance),
            covariance: of(|local| local.covariance),
            drift: of(|local| local.drift),
            factor_variance: of(|local| local.factor_variance),
        }
    }
}
