//! What holdings earned, and the statistics of it.

use super::bootstrap::{Resamples, deviation_between};
use super::strategies::BENCHMARK;
use super::walk::Walk;
use super::{BASIS_POINTS, verdict};
use crate::history::Step;
use crate::policy::Investor;
use serde::Serialize;

/// How one strategy did. G is the factor by which wealth grew in a step, after costs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// Such as `constant` or `fitted`.
    pub name: &'static str,
    /// The fraction in the stock over each step, chosen before it began.
    pub holdings: Vec<f64>,
    /// What 1 became.
    pub growth: f64,
    /// 10⁴·ln(mean G^(1−η))/(1−η) a year. `None` if it is not finite, as after ruin.
    pub certainty_equivalent_bp: Option<f64>,
    /// That less the certainty equivalent of `constant`.
    pub lead_bp: Option<f64>,
    /// The lead's standard error, from a block bootstrap.
    pub lead_error_bp: Option<f64>,
    /// The mean return above cash over its deviation, a year. It is 0 for cash alone.
    pub sharpe: f64,
    /// The largest fall from a peak, as a share of that peak.
    pub drawdown: f64,
    /// The multiples of wealth traded in a year.
    pub turnover: f64,
    /// What the lead shows, in a few words.
    pub verdict: &'static str,
    /// Wealth at the start and after each step.
    #[serde(skip)]
    pub(crate) wealth: Vec<f64>,
}

/// The tested steps, and the terms of trade.
pub struct Account<'a> {
    pub steps: &'a [Step],
    pub years: f64,
    pub investor: Investor,
    /// As a share of a trade.
    pub cost: f64,
}

impl Account<'_> {
    /// Each walk's outcome, and the pairs that the data tell apart, the better one first.
    pub fn settle(&self, walks: Vec<Walk>, seed: u64) -> (Vec<Outcome>, Vec<[&'static str; 2]>) {
        let resamples = Resamples::new(self.steps.len(), self.per_year(), seed);
        let (mut outcomes, replicates): (Vec<_>, Vec<_>) =
            walks.into_iter().map(|walk| self.outcome(walk, &resamples)).unzip();
        let equivalents: Vec<_> = outcomes.iter().map(|one| one.certainty_equivalent_bp).collect();
        let lead = |one: usize, other: usize| {
            let error = deviation_between(&replicates[one], &replicates[other]);
            Some((equivalents[one]? - equivalents[other]?, error)).filter(|_| error.is_finite())
        };
        let benchmark = outcomes.iter().position(|one| one.name == BENCHMARK).unwrap_or_default();
        let mut distinct = Vec::new();
        for one in 0..outcomes.len() {
            let is_beaten = |other: &usize| lead(one, *other).is_some_and(verdict::is_ahead);
            let beaten = (0..outcomes.len()).filter(is_beaten);
            distinct.extend(beaten.map(|other| [outcomes[one].name, outcomes[other].name]));
            let (outcome, lead) = (&mut outcomes[one], lead(one, benchmark));
            (outcome.lead_bp, outcome.lead_error_bp) = lead.unzip();
            outcome.verdict = verdict::in_brief(outcome, lead);
        }
        (outcomes, distinct)
    }

    fn per_year(&self) -> f64 {
        self.steps.len() as f64 / self.years
    }

    /// The outcome but for its lead, and its certainty equivalent on each resample.
    fn outcome(&self, walk: Walk, resamples: &Resamples) -> (Outcome, Vec<f64>) {
        let (gains, traded) = self.trade(&walk.holdings);
        let mut wealth = vec![1.0];
        gains.iter().for_each(|gain| wealth.push(wealth[wealth.len() - 1] * (1.0 + gain)));
        let utilities: Vec<_> =
            gains.iter().map(|gain| self.investor.utility_of_log(gain.ln_1p())).collect();
        let equivalent = self.equivalent(utilities.iter().sum::<f64>() / utilities.len() as f64);
        let outcome = Outcome {
            name: walk.name,
            holdings: walk.holdings,
            growth: wealth[wealth.len() - 1],
            certainty_equivalent_bp: Some(equivalent).filter(|value| value.is_finite()),
            lead_bp: None,
            lead_error_bp: None,
            sharpe: self.sharpe(&gains),
            drawdown: drawdowns(&wealth).into_iter().fold(0.0, f64::max),
            turnover: traded / self.years,
            verdict: "",
            wealth,
        };
        (outcome, resamples.means(&utilities).map(|mean| self.equivalent(mean)).collect())
    }

    /// Each step's G − 1, and all that was traded. A trade is the change from where the last step's
    /// returns left the holding. The first holding is the starting position, and costs nothing.
    fn trade(&self, holdings: &[f64]) -> (Vec<f64>, f64) {
        let (mut drifted, mut traded) = (holdings[0], 0.0);
        let gains = self.steps.iter().zip(holdings).map(|(step, &holding)| {
            let (trade, gain) =
                ((holding - drifted).abs(), step.cash + holding * (step.stock - step.cash));
            traded += trade;
            drifted = if gain > -1.0 { holding * (1.0 + step.stock) / (1.0 + gain) } else { 0.0 };
            // Ruin takes all, and no more.
            (gain - self.cost * trade).max(-1.0)
        });
        (gains.collect(), traded)
    }

    /// The yearly rate, in basis points, at which sure growth would give this mean utility a step.
    fn equivalent(&self, utility: f64) -> f64 {
        let power = self.investor.power();
        let log = if power == 0.0 { utility } else { (power * utility).ln_1p() / power };
        BASIS_POINTS * log * self.per_year()
    }

    fn sharpe(&self, gains: &[f64]) -> f64 {
        let excesses = || gains.iter().zip(self.steps).map(|(gain, step)| gain - step.cash);
        let mean = excesses().sum::<f64>() / gains.len() as f64;
        let variance = excesses().map(|excess| (excess - mean).powi(2)).sum::<f64>()
            / (gains.len() - 1) as f64;
        if variance > 0.0 { mean * (self.per_year() / variance).sqrt() } else { 0.0 }
    }
}

/// How far wealth is below its peak so far, as a share of that peak.
pub fn drawdowns(wealth: &[f64]) -> Vec<f64> {
    let mut peak = 0.0_f64;
    let fall = |&level: &f64| {
        peak = peak.max(level);
        1.0 - level / peak
    };
    wealth.iter().map(fall).collect()
}
