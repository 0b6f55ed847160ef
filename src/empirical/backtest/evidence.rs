//! What the strategies need of the past, as running sums: a refit reads only the rows since the last.

use super::config::BacktestConfig;
use crate::empirical::calibration::{Digest, Fitted, Sample};
use crate::empirical::fit::Family;
use crate::empirical::{Moments, Past, Scale};
use crate::learn::{General, Transition};
use crate::numerics::extent;

/// A past of up to so many steps is as quick to fit whole as its digest is.
const LONGEST_READ_WHOLE: usize = 2000;

/// The assets' returns above cash, one step's after another.
#[derive(Clone, Copy)]
pub struct Excesses<'a> {
    pub simple: &'a [f64],
    pub log: &'a [f64],
}

#[derive(Clone)]
pub struct Evidence {
    /// How y is made of the factor.
    pub scale: Scale,
    /// Of the simple returns above cash.
    pub moments: Moments,
    /// The rest leave out the steps in which the factor has not settled, and gaps.
    pub learner: General,
    pub digest: Digest,
    /// The digest for `fitted`, if its model is not log-volatility.
    of_model: Option<Digest>,
    pub transitions: usize,
    /// The least and greatest factor.
    pub seen: [f64; 2],
    trading_years: f64,
    /// What cash earned in all, in logs.
    interest: f64,
    /// The same over all the steps, settled or not.
    all_interest: f64,
}

impl Evidence {
    /// `excesses` begin where `past` does.
    pub fn new(config: &BacktestConfig, past: Past, excesses: Excesses) -> Self {
        let scale = Scale::natural(past);
        // The premium is what matters to the holding, so cash is taken to earn nothing.
        let learner = General::new(
            config.investor(),
            config.constraints.clone(),
            config.is_portfolio(),
            0.0,
            0.0,
        );
        let mut evidence = Self {
            scale,
            moments: Moments::new(config.constraints.size()),
            learner,
            digest: Digest::around(past.settled(), scale),
            of_model: (config.model != Family::LogVolatility && !config.is_portfolio())
                .then(|| Digest::of_moves(past.settled())),
            transitions: 0,
            seen: extent([]),
            trading_years: 0.0,
            interest: 0.0,
            all_interest: 0.0,
        };
        evidence.extend(config, past, excesses);
        evidence
    }

    /// Reads what is new in a longer past.
    pub fn extend(&mut self, config: &BacktestConfig, past: Past, excesses: Excesses) {
        let (read, assets) = (self.moments.count as usize, self.moments.means.len());
        if self.scale == Scale::Logarithm && Scale::natural(past.since(read)) != self.scale {
            *self = Self::new(config, past, excesses);
            return;
        }
        let mut returns = vec![0.0; assets];
        for row in excesses.simple[read * assets..past.steps.len() * assets].chunks(assets) {
            returns.copy_from_slice(row);
            self.moments.add(&mut returns);
        }
        let first = read.max(past.source.settling());
        self.all_interest += past.steps[read..].iter().map(|step| step.cash.ln_1p()).sum::<f64>();
        if let Some(digest) = &mut self.of_model {
            // A market without a factor need not wait for that to settle.
            let first = if config.model == Family::BlackScholes { read } else { first };
            digest.add(past.since(first.min(past.steps.len())));
        }
        if first < past.steps.len() {
            self.learn(past.since(first), &excesses.log[first * assets..]);
            if !config.is_portfolio() {
                self.digest.add(past.since(first));
            }
        }
    }

    fn learn(&mut self, past: Past, growths: &[f64]) {
        let states: Vec<_> = past.factor.iter().map(|&factor| self.scale.of(factor)).collect();
        let steps = past.steps.iter().zip(states.windows(2));
        let mut transitions = Vec::new();
        for ((step, ends), growths) in steps.zip(growths.chunks(self.moments.means.len())) {
            self.interest += step.cash.ln_1p();
            if !step.is_gap {
                self.transitions += 1;
                self.trading_years += step.length;
                let (state, next_state) = (ends[0], ends[1]);
                let of_asset = |&growth: &f64| Transition { state, next_state, growth, cash: 0.0 };
                transitions.extend(growths.iter().map(of_asset));
            }
        }
        let [low, high] = extent(past.factor.iter().copied());
        self.seen = [self.seen[0].min(low), self.seen[1].max(high)];
        self.learner.observe_history(&transitions);
        self.learner.set_step(self.pace());
    }

    /// The estimates that `fit` would give on `past`, and its r. `sample` is that of `digest`.
    pub fn fitted(&self, family: Family, past: Past, sample: &Sample) -> Option<(Fitted, f64)> {
        let Some(digest) = &self.of_model else {
            return Some((Fitted::from_digest(family, sample)?, self.rate(past)));
        };
        if past.steps.len() <= LONGEST_READ_WHOLE {
            return Some((Fitted::new(family, past).ok()?, past.rate()));
        }
        let rate = self.all_interest / past.years();
        Some((Fitted::from_digest(family, &Sample { rate, ..digest.sample(self.pace()) })?, rate))
    }

    /// The mean length of a step.
    pub fn pace(&self) -> f64 {
        self.trading_years / self.transitions as f64
    }

    /// What cash earned a year in `past`, once the factor had settled.
    pub fn rate(&self, past: Past) -> f64 {
        self.interest / past.settled().years()
    }
}
