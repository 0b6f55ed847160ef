//! Certainty equivalents, and their leads over the benchmark with standard errors.

use super::bootstrap::{Resamples, deviation_between};
use super::{BASIS_POINTS, Outcome, PeriodLead, verdict};
use crate::policy::Investor;
use std::ops::Range;

pub struct Judge<'a> {
    /// In years: when each tested step began, and when the last ended.
    pub times: &'a [f64],
    /// With her own η, whatever her ambiguity.
    pub investor: Investor,
    pub seed: u64,
}

/// Each strategy's certainty equivalent over some steps, if it has one, and that of each resample.
pub struct Equivalents(Vec<Option<(f64, Vec<f64>)>>);

impl Judge<'_> {
    /// The outcomes completed, the ruined last, and the pairs that the data tell apart, the better
    /// one first.
    pub fn compare(
        &self,
        mut outcomes: Vec<Outcome>,
        benchmark: &str,
    ) -> (Vec<Outcome>, Vec<[&'static str; 2]>) {
        let utilities: Vec<_> = outcomes.iter().map(|one| self.utilities(one)).collect();
        let whole = self.equivalents(&utilities, 0..self.times.len() - 1);
        let thirds = self.thirds().map(|steps| self.equivalents(&utilities, steps));
        let names: Vec<_> = outcomes.iter().map(|one| one.name).collect();
        let base = names.iter().position(|name| *name == benchmark).unwrap_or_default();
        let distinct = whole.distinct().iter().map(|pair| pair.map(|at| names[at])).collect();
        for (one, outcome) in outcomes.iter_mut().enumerate() {
            let lead = whole.lead(one, base);
            outcome.certainty_equivalent_bp = whole.value(one);
            (outcome.lead_bp, outcome.lead_error_bp) = lead.unzip();
            outcome.verdict = verdict::in_brief(outcome, benchmark, lead);
            if let (Some(_), Some(own), Some(other)) = (lead, &utilities[one], &utilities[base]) {
                outcome.thirds = thirds.each_ref().map(|third| {
                    let (lead_bp, lead_error_bp) = third.lead(one, base).unzip();
                    PeriodLead { lead_bp, lead_error_bp }
                });
                let totals = self.accumulated(own).zip(self.accumulated(other));
                outcome.cumulative_lead_bp = totals.map(|(own, other)| own - other).collect();
            }
        }
        outcomes.sort_by_key(|one| one.ruin.is_some());
        (outcomes, distinct)
    }

    /// The utility of each step's growth. There is none after ruin: below η = 1 that step's utility
    /// would be finite, and the other steps would hide it.
    pub fn utilities(&self, outcome: &Outcome) -> Option<Vec<f64>> {
        let utility = |gain: &f64| self.investor.utility_of_log(gain.ln_1p());
        outcome.ruin.is_none().then(|| outcome.returns.iter().map(utility).collect())
    }

    pub fn thirds(&self) -> [Range<usize>; 3] {
        let steps = self.times.len() - 1;
        [0, 1, 2].map(|third| third * steps / 3..(third + 1) * steps / 3)
    }

    pub fn equivalents(&self, utilities: &[Option<Vec<f64>>], steps: Range<usize>) -> Equivalents {
        let per_year = steps.len() as f64 / (self.times[steps.end] - self.times[steps.start]);
        let resamples = Resamples::new(steps.len(), per_year, self.seed);
        let yearly = |utility: f64| self.equivalent(utility) * per_year;
        let of_strategy = |own: &Option<Vec<f64>>| {
            let own = &own.as_ref()?[steps.clone()];
            let value = yearly(own.iter().sum::<f64>() / own.len() as f64);
            value.is_finite().then(|| (value, resamples.means(own).map(yearly).collect()))
        };
        Equivalents(utilities.iter().map(of_strategy).collect())
    }

    /// After each step, the certainty equivalent of all the steps so far together.
    fn accumulated(&self, utilities: &[f64]) -> impl Iterator<Item = f64> {
        utilities.iter().scan((0.0, 0.0), |(total, count), utility| {
            (*total, *count) = (*total + utility, *count + 1.0);
            Some(self.equivalent(*total / *count) * *count)
        })
    }

    /// The sure log growth, in basis points, that has this utility.
    fn equivalent(&self, utility: f64) -> f64 {
        let power = self.investor.power();
        BASIS_POINTS * if power == 0.0 { utility } else { (power * utility).ln_1p() / power }
    }
}

impl Equivalents {
    pub fn value(&self, one: usize) -> Option<f64> {
        self.0[one].as_ref().map(|(value, _)| *value)
    }

    /// The pairs that the data tell apart, the better one first.
    pub fn distinct(&self) -> Vec<[usize; 2]> {
        let all = 0..self.0.len();
        let pairs = all.clone().flat_map(|one| all.clone().map(move |other| [one, other]));
        pairs.filter(|&[one, other]| self.lead(one, other).is_some_and(verdict::is_ahead)).collect()
    }

    /// The lead of one over the other, with its standard error.
    pub fn lead(&self, one: usize, other: usize) -> Option<(f64, f64)> {
        let ((own, own_resamples), (base, resamples)) =
            self.0[one].as_ref().zip(self.0[other].as_ref())?;
        let error = deviation_between(own_resamples, resamples);
        let real = |size: f64| if size.abs() < verdict::ROUNDING_BP { 0.0 } else { size };
        error.is_finite().then(|| (real(own - base), real(error)))
    }
}
