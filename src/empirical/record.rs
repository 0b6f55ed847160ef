//! A history as the fits and strategies use it. Every entry depends on earlier rows alone.

use super::History;
use super::factor::{self, Scale, Source};
use std::ops::Range;

/// A spacing this many times the usual one is a gap in the data. Holidays are shorter.
const GAP: f64 = 10.0;
/// The usual spacing is a mean over about this many steps: enough to smooth out weekends, and few
/// enough to follow an exchange that stops trading on Saturdays.
const PACE_MEMORY: usize = 250;

/// What happened from one row to the next.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The simple returns of the stock and of cash.
    pub stock: f64,
    pub cash: f64,
    /// The stock's log return above cash.
    pub excess: f64,
    /// Years of trading: the usual spacing, as a weekend is no riskier than a day, or a gap's own.
    pub length: f64,
    pub is_gap: bool,
}

#[derive(Clone, Debug)]
pub struct Record {
    steps: Vec<Step>,
    times: Vec<f64>,
    factor: Vec<f64>,
    /// The factor where it is above 0, and elsewhere the least such value before.
    positive: Vec<f64>,
    source: Source,
}

/// The record up to one date, with nothing of what came later.
#[derive(Clone, Copy, Debug)]
pub struct Past<'a> {
    pub steps: &'a [Step],
    /// Calendar years since the first date: at the start of each step, and now.
    pub times: &'a [f64],
    /// The factor on its own scale, at the same times.
    pub factor: &'a [f64],
    pub source: Source,
}

impl Record {
    /// Cash earns `rate` a year where the history does not say.
    pub fn new(history: &History, rate: f64) -> Self {
        let times: Vec<_> = (0..=history.steps()).map(|index| history.time(index)).collect();
        let spacings: Vec<_> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let mut pace = first_pace(&spacings);
        let step = |(index, &spacing): (usize, &f64)| {
            let is_gap = spacing > GAP * pace;
            pace += (spacing.min(GAP * pace) - pace) / (index + 2).min(PACE_MEMORY) as f64;
            let stock = history.returns[index];
            let cash = history.cash.as_ref().map_or((rate * spacing).exp_m1(), |cash| cash[index]);
            let length = if is_gap { spacing } else { pace };
            Step { stock, cash, excess: stock.ln_1p() - cash.ln_1p(), length, is_gap }
        };
        let steps: Vec<_> = spacings.iter().enumerate().map(step).collect();
        let (source, factor) = match &history.factor {
            None => (Source::Returns, factor::volatility(&steps)),
            Some(series) if series.is_simulated => (Source::Simulated, series.values.clone()),
            Some(series) => (Source::Series, series.values.clone()),
        };
        Self::of(steps, times, factor, source)
    }

    fn of(steps: Vec<Step>, times: Vec<f64>, factor: Vec<f64>, source: Source) -> Self {
        let mut least = f64::INFINITY;
        let positive = factor.iter().map(|&value| {
            let value = if value > 0.0 { value } else { least };
            least = least.min(value);
            value
        });
        Self { steps, times, positive: positive.collect(), factor, source }
    }

    /// These steps alone. A factor that is estimated starts afresh, so that no earlier return counts.
    pub fn between(&self, Range { start, end }: Range<usize>) -> Self {
        let steps = self.steps[start..end].to_vec();
        let factor = match self.source {
            Source::Returns => factor::volatility(&steps),
            Source::Series | Source::Simulated => self.factor[start..=end].to_vec(),
        };
        Self::of(steps, self.times[start..=end].to_vec(), factor, self.source)
    }

    /// Another asset's returns, with the same dates, cash and factor.
    pub fn of_asset(&self, returns: &[f64]) -> Self {
        let mut record = self.clone();
        for (step, &stock) in record.steps.iter_mut().zip(returns) {
            (step.stock, step.excess) = (stock, stock.ln_1p() - step.cash.ln_1p());
        }
        record
    }

    /// The factor when step `step` began, for a rule that takes it on a scale chosen earlier.
    /// A value that has no logarithm counts as the least one that had.
    pub fn factor_on(&self, scale: Scale, step: usize) -> f64 {
        if scale == Scale::Logarithm { self.positive[step] } else { self.factor[step] }
    }

    /// What was known when step `step` began.
    pub fn before(&self, step: usize) -> Past<'_> {
        Past {
            steps: &self.steps[..step],
            times: &self.times[..=step],
            factor: &self.factor[..=step],
            source: self.source,
        }
    }

    pub fn whole(&self) -> Past<'_> {
        self.before(self.steps.len())
    }
}

/// The median of the first few spacings, all of which precede any decision.
fn first_pace(spacings: &[f64]) -> f64 {
    let mut first = spacings[..spacings.len().min(factor::SETTLING)].to_vec();
    text::sort_by(&mut first, f64::total_cmp);
    first.get(first.len() / 2).copied().unwrap_or_default()
}

impl Past<'_> {
    pub fn years(&self) -> f64 {
        self.times[self.steps.len()] - self.times[0]
    }

    /// The same, without the first steps, in which an estimated factor has not settled.
    pub fn settled(&self) -> Self {
        self.since(self.source.settling().min(self.steps.len()))
    }

    /// The same, from the step `first` on.
    pub fn since(&self, first: usize) -> Self {
        Self {
            steps: &self.steps[first..],
            times: &self.times[first..],
            factor: &self.factor[first..],
            source: self.source,
        }
    }

    /// The mean length of a step that is not a gap.
    pub fn pace(&self) -> f64 {
        let ordinary = || self.steps.iter().filter(|step| !step.is_gap);
        ordinary().map(|step| step.length).sum::<f64>() / ordinary().count() as f64
    }

    /// What cash earned a year, in logs.
    pub fn rate(&self) -> f64 {
        self.steps.iter().map(|step| step.cash.ln_1p()).sum::<f64>() / self.years()
    }
}
