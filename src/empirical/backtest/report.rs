//! What a backtest gives back.

use super::account::Clipping;
use crate::empirical::Stamp;
use serde::Serialize;

/// How each strategy would have done. `H` is a step's holding: a number, or one for each asset.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Backtest<H = f64> {
    /// The names of several assets, in the order of each holding. Empty for one stock.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assets: Vec<String>,
    /// When each tested step ended.
    pub dates: Vec<Stamp>,
    /// The length of the tested steps together.
    pub years: f64,
    /// The strategy that leads are measured from.
    pub benchmark: &'static str,
    /// When each third of the tested steps began and ended.
    pub thirds: [[Stamp; 2]; 3],
    /// One outcome for each strategy. Any that lost everything come last.
    pub strategies: Vec<Outcome<H>>,
    /// The last close, at which each strategy's `target` is taken.
    pub now: LastClose,
    /// With the option `schedules`: how that strategy did under each rule for rebalancing.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub schedules: Vec<ScheduleOutcome>,
    /// What to know about the data and the test, and the verdicts.
    pub notes: Vec<String>,
    /// The notes on the test, by their subject.
    #[serde(skip)]
    pub(crate) commentary: Commentary,
    /// When the first tested step began.
    #[serde(skip)]
    pub(crate) start: Stamp,
}

/// The end of the history.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct LastClose {
    /// The last row's date.
    pub date: Stamp,
    /// The factor then, as the formula of `holding` would see it.
    pub y: f64,
}

/// How one strategy did under one rule for rebalancing.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ScheduleOutcome {
    /// `row`, a period such as `month`, or a tolerance such as `tolerance 0.05`.
    pub rule: String,
    /// In basis points a year, after costs. `None` after ruin.
    pub certainty_equivalent_bp: Option<f64>,
    /// That less the one of `row`.
    pub lead_bp: Option<f64>,
    /// The lead's standard error, on the same resamples for all rules.
    pub lead_error_bp: Option<f64>,
    /// The multiples of wealth traded in a year.
    pub turnover: f64,
}

/// A 90% interval for the optimal holding: its low end, and its high end.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum TargetBand {
    /// For one stock.
    One([f64; 2]),
    /// For each of several assets, in their order.
    Several(Vec<[f64; 2]>),
}

/// What a strategy aims for at the last close: a holding for each asset, and perhaps its 90% band.
#[derive(Clone, Debug, Default)]
pub struct Aim {
    pub holdings: Vec<f64>,
    pub band: Option<Vec<[f64; 2]>>,
}

#[derive(Clone, Debug, Default)]
pub struct Commentary {
    /// The answer, and then what luck could do.
    pub verdict: Vec<String>,
    /// Where the test may not be the one that the reader meant.
    pub warnings: Vec<String>,
    pub today: Vec<String>,
    pub schedules: Vec<String>,
    pub details: Vec<String>,
}

/// How one strategy did. G is the factor by which wealth grew in a step, after costs.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Outcome<H = f64> {
    /// Such as `constant` or `fitted`.
    pub name: &'static str,
    /// The fraction of wealth held over each step, known before it began. It is 0 after ruin.
    pub holdings: Vec<H>,
    /// G − 1 for each step. It is −1 in the step of ruin, and 0 afterwards.
    pub returns: Vec<f64>,
    /// What it would aim for at the last close, fitted afresh. `None` after ruin.
    pub target: Option<H>,
    /// From `general`: a 90% interval for the optimal holding at the last close.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_band: Option<TargetBand>,
    /// What 1 became.
    pub growth: f64,
    /// 10⁴·ln(mean G^(1−η))/(1−η) a year. `None` after ruin, or if it is not finite.
    pub certainty_equivalent_bp: Option<f64>,
    /// That less the benchmark's.
    pub lead_bp: Option<f64>,
    /// The lead's standard error, from a block bootstrap.
    pub lead_error_bp: Option<f64>,
    /// The same two within each third of the test.
    pub thirds: [PeriodLead; 3],
    /// After each step, the lead so far times the years so far. Empty if there is no lead.
    pub cumulative_lead_bp: Vec<f64>,
    /// The mean return above cash over its deviation, a year, until any ruin. It is 0 if
    /// that return does not vary, as for cash alone.
    pub sharpe: f64,
    /// The largest fall from a peak, as a share of that peak.
    pub drawdown: f64,
    /// The multiples of wealth traded in a year, until any ruin.
    pub turnover: f64,
    /// What the lead shows, in a few words.
    pub verdict: &'static str,
    /// Wealth at the start and after each step.
    #[serde(skip)]
    pub(crate) wealth: Vec<f64>,
    /// The step in which it lost everything.
    #[serde(skip)]
    pub(crate) ruin: Option<usize>,
    /// How its targets until any ruin were moved within the constraints.
    #[serde(skip)]
    pub(crate) clipped: Clipping,
    /// `target` and `target_band` for any number of assets.
    #[serde(skip)]
    pub(crate) aim: Option<Aim>,
}

/// A lead within a part of the test. Both are `None` where the whole test's are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PeriodLead {
    /// In basis points a year.
    pub lead_bp: Option<f64>,
    /// Its standard error.
    pub lead_error_bp: Option<f64>,
}

impl Outcome {
    /// A ruined strategy aims for nothing.
    pub(super) fn aiming_for(self, aim: Option<Aim>) -> Self {
        let aim = aim.filter(|_| self.ruin.is_none());
        let target = aim.as_ref().map(|aim| aim.holdings[0]);
        let band = aim.as_ref().and_then(|aim| aim.band.as_ref());
        Self { target, target_band: band.map(|band| TargetBand::One(band[0])), aim, ..self }
    }
}

impl Backtest {
    /// The same test, with a list of holdings for each step.
    pub(crate) fn by_step(self) -> Backtest<Vec<f64>> {
        let width = self.assets.len().max(1);
        let divided = |one: Outcome| Outcome {
            name: one.name,
            holdings: one.holdings.chunks(width).map(Vec::from).collect(),
            returns: one.returns,
            target: one.aim.as_ref().map(|aim| aim.holdings.clone()),
            target_band: one.aim.as_ref().and_then(|aim| aim.band.clone()).map(TargetBand::Several),
            growth: one.growth,
            certainty_equivalent_bp: one.certainty_equivalent_bp,
            lead_bp: one.lead_bp,
            lead_error_bp: one.lead_error_bp,
            thirds: one.thirds,
            cumulative_lead_bp: one.cumulative_lead_bp,
            sharpe: one.sharpe,
            drawdown: one.drawdown,
            turnover: one.turnover,
            verdict: one.verdict,
            wealth: one.wealth,
            ruin: one.ruin,
            clipped: one.clipped,
            aim: one.aim,
        };
        Backtest {
            assets: self.assets,
            dates: self.dates,
            years: self.years,
            benchmark: self.benchmark,
            thirds: self.thirds,
            strategies: self.strategies.into_iter().map(divided).collect(),
            now: self.now,
            schedules: self.schedules,
            notes: self.notes,
            commentary: self.commentary,
            start: self.start,
        }
    }
}
