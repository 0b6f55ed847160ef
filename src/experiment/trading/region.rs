//! The no-trade region of a scenario's optimum or of a run's learner, and samples from it.

use super::TradingReferee;
use crate::error::{Error, Result};
use crate::experiment::Subject;
use crate::experiment::sample::{Sample, SamplePoint, band_at, time_to_go_and_state};
use crate::numerics::extent;
use crate::policy::NoTradeRegion;
use crate::progress::{Progress, unwatched};
use text::exact;

impl Subject {
    /// The region, good within `cover` as well as on the paths from the start, and any warning about it.
    pub(crate) fn no_trade_region(
        &self,
        cover: Option<[f64; 2]>,
        progress: Progress,
    ) -> Result<(NoTradeRegion, Option<String>)> {
        if let Some(region) = self.run.as_ref().and_then(|run| run.no_trade_region(&self.scenario))
        {
            return Ok((region, self.scenario.narrowing_warning()));
        }
        let referee = TradingReferee::detailed(&self.scenario, cover, progress)?;
        Ok((referee.optimum.region, referee.warning))
    }
}

/// The holding after trading at each point, which is not random, `count` times over.
pub fn sample(subject: &Subject, points: &[SamplePoint], count: usize) -> Result<Vec<Sample>> {
    let problem = subject.scenario.trading_problem()?;
    let mut states = Vec::new();
    for &SamplePoint { t, y, held } in points {
        states.push(time_to_go_and_state(&subject.scenario.problem, t, y)?[1]);
        if let Some(held) = held.filter(|held| !(0.0..=1.0).contains(held)) {
            let message =
                format!("{} cannot be held. Use a fraction of wealth from 0 to 1.", exact(held));
            return Err(Error::input("at", message));
        }
    }
    let cover = (!states.is_empty()).then(|| extent(states.iter().copied()));
    let (region, warning) = subject.no_trade_region(cover, &mut unwatched)?;
    let at = |(&SamplePoint { t, y, held }, state): (&SamplePoint, f64)| {
        let date = problem.date_at(t);
        let mean = region.holding(date, state, held.unwrap_or(problem.terms.held));
        Sample {
            t,
            y,
            mean,
            variance: 0.0,
            entropy: None,
            draws: vec![mean; count],
            band: subject.run.as_ref().and_then(|run| band_at(run, t, y)),
            no_trade: Some(region.at(date, state)),
            warning: warning.clone(),
        }
    };
    Ok(points.iter().zip(states).map(at).collect())
}
