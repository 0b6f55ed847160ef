//! In words: what was fitted, what the data cannot determine, and what the model misses.

use super::residuals::{Residuals, autocorrelations};
use crate::empirical::calibration::{Estimate, Family, Fitted, PAPER_SHIFT};
use crate::empirical::{Dataset, History, Past, Scale, Source};
use crate::scenario::Scenario;
use std::borrow::Borrow;
use text::{exact, grouped, quoted, rounded};

/// A misfit is reported when it is this many standard errors from none.
const NOTABLE: f64 = 3.0;
/// A shock beyond this many deviations is extreme, and a normal one is so with this chance.
const EXTREME: f64 = 4.0;
const EXTREME_CHANCE: f64 = 6.334e-5;
/// Clustering is averaged over this many lags.
const LAGS: usize = 10;
/// A volatility that is wrong by more than this factor is worth a warning.
const WRONG_SCALE: f64 = 1.2;
/// The standard errors assume that the history spans at least this many times 1/κ.
const FEWEST_REVERSIONS: f64 = 10.0;
/// Levels of the factor, for which 0 means nothing.
const LEVELS: [&str; 3] = ["theta", "y0", "delta_star"];

pub struct Facts<'a> {
    pub data: &'a Dataset,
    pub past: Past<'a>,
    pub family: Family,
    pub fitted: &'a Fitted,
    pub estimates: &'a [Estimate],
    pub residuals: &'a Residuals,
}

/// What y is, for a market on this scale.
pub fn describe_factor(data: &Dataset, source: Source, scale: Scale) -> String {
    let name = data.history.factor.as_ref().map(|series| quoted(&series.name));
    let whose = if data.is_portfolio { "the equal mix's" } else { "a" };
    let name =
        name.unwrap_or(format!("{whose} yearly volatility estimated from past returns alone"));
    match scale {
        Scale::Logarithm => format!("y is the logarithm of {name}."),
        Scale::Linear(multiple) if source == Source::Simulated || multiple == 1.0 => {
            format!("y is {name} as it stands.")
        }
        Scale::Linear(multiple) => format!("y is {} times {name}.", rounded(multiple, 3)),
        Scale::Square(multiple) => {
            format!("y is {} times the square of {name}.", rounded(multiple, 3))
        }
    }
}

pub fn cash_note(history: &History, past: Past) -> String {
    let why =
        if history.cash.is_some() { "its mean in the data" } else { "as the data give no rate" };
    format!("Cash earns a constant {}% a year, {why}.", rounded(100.0 * past.rate(), 3))
}

/// Why `fit`, `train` and `sample` do not say what to hold, and what does.
pub fn training_note(fitted: &Scenario, past: Past) -> String {
    let (training, investor) = (&fitted.training, fitted.problem.investor);
    let simulated = training.episodes as f64 * training.batch as f64 * investor.horizon;
    let exploring = match investor.temperature {
        0.0 => String::new(),
        m => format!(", and explores at m = {}", exact(m)),
    };
    format!(
        "A learner that trains on this market takes these estimates as exact. It sees {} simulated years, where the data have {}{exploring}. So its band is far narrower than the data allow. For what to hold now, with a band from the data alone, see the backtest's target.",
        grouped(simulated.round() as u64),
        rounded(past.years(), 3),
    )
}

impl Facts<'_> {
    pub fn notes(&self) -> Vec<String> {
        let notes = [
            Some(self.data()),
            self.factor(),
            Some(self.premium()),
            self.undetermined(),
            self.shift(),
            self.limits(),
            self.slow_reversion(),
            self.scale(),
            self.tails(),
            self.clustering(),
            self.momentum(),
        ];
        notes.into_iter().flatten().collect()
    }

    fn estimate(&self, name: &str) -> Option<&Estimate> {
        self.estimates.iter().find(|estimate| estimate.name == name)
    }

    fn data(&self) -> String {
        let gaps = self.past.steps.iter().filter(|step| step.is_gap).count();
        format!(
            "The {} market is fitted to {} returns over {} years{}. {}",
            self.family.name(),
            grouped(self.residuals.shocks.len() as u64),
            rounded(self.past.years(), 3),
            if gaps > 0 { format!(", leaving out {gaps} across long gaps") } else { String::new() },
            cash_note(&self.data.history, self.past),
        )
    }

    fn factor(&self) -> Option<String> {
        let caveat = match self.past.source {
            Source::Returns => {
                " The estimate lags behind true volatility and is noisy. The reversion, the shocks \
                 and ρ are its own, and ρ understates how volatility rises as prices fall."
            }
            Source::Series | Source::Simulated => "",
        };
        let what = describe_factor(self.data, self.past.source, self.fitted.scale);
        (self.family != Family::BlackScholes).then(|| format!("The factor {what}{caveat}"))
    }

    fn premium(&self) -> String {
        format!(
            "No method finds a mean return quickly: these years give the Sharpe ratio to about ±{}, \
             and the best holding is proportional to it.",
            rounded(self.past.years().sqrt().recip(), 2)
        )
    }

    fn undetermined(&self) -> Option<String> {
        let is_vague = |estimate: &&Estimate| {
            let [low, high] = estimate.interval;
            !LEVELS.contains(&estimate.name) && (low..=high).contains(&0.0)
        };
        let names = listed(self.estimates.iter().filter(is_vague).map(|estimate| estimate.name))?;
        Some(format!("The 95% interval holds 0, so the data cannot tell these from it: {names}."))
    }

    fn shift(&self) -> Option<String> {
        let [shift, mean, k1, k2] =
            ["delta_star", "y0", "k1", "k2"].map(|name| self.estimate(name));
        let depth = shift?.value + mean?.value;
        let [k1, k2] = [k1?, k2?].map(|estimate| rounded(estimate.value * depth.sqrt(), 3));
        (shift?.standard_error > 0.25 * depth).then(|| {
            format!(
                "The data hardly determine delta_star, which leans on the paper's {PAPER_SHIFT}. The \
                 errors of k1 and k2 allow for that. Better known are k1·√(y0 + δ*) = {k1} and \
                 k2·√(y0 + δ*) = {k2}."
            )
        })
    }

    fn limits(&self) -> Option<String> {
        let held = self.fitted.parameters.iter().filter(|one| one.value != one.free);
        let names = listed(held.map(|one| one.name))?;
        Some(format!(
            "Held at the limit of what the model allows or the data can show, and so not a true \
             estimate: {names}."
        ))
    }

    fn slow_reversion(&self) -> Option<String> {
        let speed = self.estimate("kappa").or(self.estimate("c"))?.value;
        (speed * self.past.years() < FEWEST_REVERSIONS).then(|| {
            "The factor has had too little time to revert. Its speed and long-run mean, and all \
             that is measured from that mean, are less certain than their errors say."
                .into()
        })
    }

    fn scale(&self) -> Option<String> {
        let ratio = self.residuals.moment(2).sqrt();
        (ratio.ln().abs() > WRONG_SCALE.ln()).then(|| {
            format!(
                "Returns are {} times as volatile as the model says: its volatility does not \
                 follow this factor.",
                rounded(ratio, 2)
            )
        })
    }

    fn tails(&self) -> Option<String> {
        let (sizes, kurtosis) = (self.residuals.sizes(), self.residuals.kurtosis());
        let largest = (0..sizes.len()).max_by(|&a, &b| sizes[a].total_cmp(&sizes[b]))?;
        // A normal sample's kurtosis has variance 24/n.
        (kurtosis - 3.0 > NOTABLE * 24.0_f64.sqrt() * self.residuals.chance()).then(|| {
            format!(
                "The model misses fat tails. Its residuals have kurtosis {}, not 3. Moves beyond \
                 {EXTREME} deviations number {}, where it expects {}, and the largest, at {}, is {}.",
                rounded(kurtosis, 3),
                sizes.iter().filter(|&&size| size > EXTREME).count(),
                rounded(EXTREME_CHANCE * sizes.len() as f64, 2),
                self.residuals.dates[largest],
                rounded(self.residuals.shocks[largest], 3),
            )
        })
    }

    fn clustering(&self) -> Option<String> {
        let mean =
            autocorrelations(&self.residuals.sizes(), LAGS).iter().sum::<f64>() / LAGS as f64;
        (mean * (LAGS as f64).sqrt() > NOTABLE * self.residuals.chance()).then(|| {
            format!(
                "The model misses some clustering: a residual's size has a mean correlation of {} \
                 with each of the next {LAGS}.",
                rounded(mean, 2)
            )
        })
    }

    fn momentum(&self) -> Option<String> {
        let correlation = autocorrelations(&self.residuals.shocks, 1)[0];
        (correlation.abs() > NOTABLE * self.residuals.chance()).then(|| {
            format!(
                "Each residual has a correlation of {} with the next, where the model has none. \
                 Stale, averaged or noisy prices do that. A year's risk is then {} than it says.",
                rounded(correlation, 2),
                if correlation > 0.0 { "greater" } else { "less" }
            )
        })
    }
}

/// `None` if there is nothing to list.
pub fn listed<T: Borrow<str>>(items: impl Iterator<Item = T>) -> Option<String> {
    Some(items.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty())
}
