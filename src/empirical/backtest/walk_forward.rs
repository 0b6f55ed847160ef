//! The walk itself: the one place that decides what a strategy is shown.

use super::config::{BacktestConfig, constrain};
use super::evidence::{Evidence, Excesses};
use super::report::Aim;
use super::schedule::{ROUNDING, Schedule};
use super::strategies::{self, KnownAtRefit, Now, Strategy, YOURS};
use super::today;
use super::yours::{self, Callback};
use crate::empirical::fit::describe_factor;
use crate::empirical::{BETWEEN_REPORTS, Dataset, Record, Scale};
use crate::error::{Error, Result};
use crate::experiment::parallel;
use crate::learn::Learner;
use crate::progress::Progress;
use std::ops::Range;
use text::quoted;

/// What one strategy wanted.
#[derive(Clone, Debug, Default)]
pub struct Walk {
    pub name: &'static str,
    /// Each asset's holding, at one close after another.
    pub targets: Vec<f64>,
    /// Whether those are all the closes, or only the ones at which a strategy may trade.
    pub is_at_every_close: bool,
    /// How far each close's target had to be moved to be within the constraints.
    pub moves: Vec<f64>,
    /// The refits at which it had no rule of its own.
    pub lapses: usize,
}

pub struct WalkForward<'a> {
    pub data: &'a Dataset,
    pub record: &'a Record,
    pub config: &'a BacktestConfig,
    pub schedule: &'a Schedule<'a>,
    /// The warm-up decides what a formula's y is, so that it means one thing all through the test.
    pub formula_scale: Scale,
    simple_excesses: Vec<f64>,
    log_excesses: Vec<f64>,
}

/// The steps from one refit to the next, and what had to be found in order for them.
struct Refit {
    steps: Range<usize>,
    /// Of all the past. A window's is made afresh.
    evidence: Option<Evidence>,
    answer: Option<Vec<f64>>,
}

impl<'a> WalkForward<'a> {
    pub fn new(
        data: &'a Dataset,
        record: &'a Record,
        config: &'a BacktestConfig,
        schedule: &'a Schedule,
    ) -> Self {
        let (mut simple_excesses, mut log_excesses) = (Vec::new(), Vec::new());
        for (index, step) in record.whole().steps.iter().enumerate() {
            let (returns, log_cash) =
                (data.returns.iter().map(|own| own[index]), step.cash.ln_1p());
            simple_excesses.extend(returns.clone().map(|own| own - step.cash));
            log_excesses.extend(returns.map(|own| own.ln_1p() - log_cash));
        }
        let formula_scale = Scale::natural(record.before(schedule.first()));
        Self { data, record, config, schedule, formula_scale, simple_excesses, log_excesses }
    }

    /// Each strategy's walk, and what it aims for at the last close. A strategy that fails only
    /// there gives the reason, as that is no cause to lose the test.
    pub fn run(
        &self,
        mut callback: Option<Callback>,
        progress: Progress,
    ) -> Result<(Vec<Walk>, Vec<Result<Aim>>)> {
        let empty = |strategy: &Strategy| Walk {
            name: strategy.name,
            is_at_every_close: self.config.scheduled == Some(strategy.name),
            ..Walk::default()
        };
        let mut walks: Vec<_> = self.config.strategies.iter().map(empty).collect();
        let (mut running, mut done) = (None, 0);
        for some in self.schedule.periods.chunks(BETWEEN_REPORTS) {
            let mut periods = Vec::new();
            for steps in some {
                let ask = |own: &mut Callback| {
                    yours::ask(*own, self.data, self.schedule.past(steps.start))
                };
                let answer = callback.as_mut().map(ask).transpose()?;
                let evidence =
                    self.schedule.window.is_none().then(|| self.read_to(steps.start, &mut running));
                periods.push(Refit { steps: steps.clone(), evidence, answer });
            }
            for parts in parallel::map(&periods, |period| self.follow(period)) {
                for (walk, part) in walks.iter_mut().zip(parts?) {
                    walk.targets.extend(part.targets);
                    walk.moves.extend(part.moves);
                    walk.lapses += part.lapses;
                }
            }
            done += some.len();
            progress(done as f64 / (self.schedule.periods.len() + 1) as f64)?;
        }
        let aims = self.aims(callback, &mut running);
        progress(1.0)?;
        Ok((walks, aims))
    }

    /// One more refit, at the last close.
    fn aims(&self, callback: Option<Callback>, running: &mut Option<Evidence>) -> Vec<Result<Aim>> {
        let last = self.data.history.steps();
        let asked = callback.map(|own| yours::ask(own, self.data, self.schedule.past(last)));
        let refit = Refit {
            steps: last..last,
            evidence: self.schedule.window.is_none().then(|| self.read_to(last, running)),
            answer: asked.clone().and_then(Result::ok),
        };
        self.with_known(&refit, |known, now| {
            let aim = |strategy: &Strategy| {
                if let (YOURS, Some(Err(error))) = (strategy.name, &asked) {
                    return Err(error.clone());
                }
                let Walk { targets, lapses, .. } = self.targets(strategy, known, &[now(last)])?;
                let has_band = strategy.name == Learner::General.name() && lapses == 0;
                let band = has_band.then(|| today::band(known, now(last))).flatten();
                Ok(Aim { holdings: targets, band })
            };
            self.config.strategies.iter().map(aim).collect()
        })
    }

    fn excesses(&self, steps: Range<usize>) -> Excesses<'_> {
        let entries = steps.start * self.data.names.len()..steps.end * self.data.names.len();
        Excesses {
            simple: &self.simple_excesses[entries.clone()],
            log: &self.log_excesses[entries],
        }
    }

    fn read_to(&self, step: usize, running: &mut Option<Evidence>) -> Evidence {
        let (past, excesses) = (self.record.before(step), self.excesses(0..step));
        let evidence = running.get_or_insert_with(|| Evidence::new(self.config, past, excesses));
        evidence.extend(self.config, past, excesses);
        evidence.clone()
    }

    /// Each strategy's part of the walk.
    fn follow(&self, refit: &Refit) -> Result<Vec<Walk>> {
        self.with_known(refit, |known, now| {
            if refit.steps.start == self.schedule.first() {
                self.check_warm_up(known)?;
            }
            let rebalancings = refit.steps.clone().filter(|&step| self.schedule.rebalances(step));
            let moments: Vec<_> = rebalancings.map(now).collect();
            let walk = |strategy: &Strategy| match self.config.scheduled == Some(strategy.name) {
                true => {
                    self.targets(strategy, known, &Vec::from_iter(refit.steps.clone().map(now)))
                }
                false => self.targets(strategy, known, &moments),
            };
            self.config.strategies.iter().map(walk).collect()
        })
    }

    /// Gives `work` what is known at a refit, and what is known as each of its steps begins.
    fn with_known<T>(
        &self,
        Refit { steps, evidence, answer }: &Refit,
        work: impl FnOnce(&KnownAtRefit, &dyn Fn(usize) -> Now) -> T,
    ) -> T {
        let used = self.schedule.past(steps.start);
        let (window, own);
        let (record, evidence) = match evidence {
            Some(evidence) => (self.record, evidence),
            None => {
                window = self.record.between(used.start..steps.end);
                own = Evidence::new(
                    self.config,
                    window.before(used.len()),
                    self.excesses(used.clone()),
                );
                (&window, &own)
            }
        };
        let known =
            KnownAtRefit::new(self.config, record.before(used.len()), evidence, answer.as_deref());
        work(&known, &|step| self.now(step, record.factor_on(evidence.scale, step - used.start)))
    }

    /// The y of the reader's formula, as this step begins.
    pub fn formula_state(&self, step: usize) -> f64 {
        self.formula_scale.of(self.record.factor_on(self.formula_scale, step))
    }

    fn now(&self, step: usize, factor: f64) -> Now {
        // Horizons follow one another from the first date.
        let (years, horizon) = (self.record.before(step).years(), self.config.investor().horizon);
        let time = ((years + ROUNDING) % horizon - ROUNDING).max(0.0);
        let formula_state = self.formula_state(step);
        Now { date: self.data.history.dates[step], tau: horizon - time, factor, formula_state }
    }

    fn targets(&self, strategy: &Strategy, known: &KnownAtRefit, moments: &[Now]) -> Result<Walk> {
        let own = (strategy.refit)(known);
        let mut walk = Walk { lapses: usize::from(own.is_none()), ..Walk::default() };
        let mut rule = own.or_else(|| (strategies::usual(self.data.is_portfolio).refit)(known));
        let mut wanted = Vec::new();
        for &now in moments {
            wanted.clear();
            match &mut rule {
                Some(rule) => rule(now, &mut wanted),
                None => wanted.resize(self.data.names.len(), 0.0),
            }
            let moved = self.constrain(&mut wanted);
            walk.moves.push(moved.ok_or_else(|| self.no_holding(strategy.name, now))?);
            walk.targets.extend(&wanted);
        }
        Ok(walk)
    }

    /// [`constrain`], or `None` unless the holdings are then finite.
    fn constrain(&self, holdings: &mut [f64]) -> Option<f64> {
        let is_finite = |holdings: &[f64]| holdings.iter().all(|holding| holding.is_finite());
        // Which of several infinite holdings is the greatest, nobody can say.
        (is_finite(holdings) || !self.data.is_portfolio).then_some(())?;
        let moved = constrain(holdings, &self.config.constraints);
        is_finite(holdings).then_some(moved)
    }

    /// Later on, a past without risk is only noted.
    fn check_warm_up(&self, known: &KnownAtRefit) -> Result<()> {
        let date = self.data.history.dates[self.schedule.first()];
        let (field, span) = if self.schedule.window.is_some() {
            ("window", "window")
        } else {
            ("warm_up", "warm-up")
        };
        let fault = match known.degenerate_asset() {
            Some(asset) if self.data.is_portfolio => format!(
                "In them {} never moves, or is a mix of the assets before it. Leave it out.",
                quoted(&self.data.names[asset])
            ),
            _ if self.schedule.window.is_some() => return Ok(()),
            _ => match known.past.require_risk("") {
                Ok(()) => return Ok(()),
                Err(error) => error.to_string(),
            },
        };
        let message =
            format!("the rows up to {date} cannot be fitted. {fault} Or lengthen the {span}.");
        Err(Error::input(field, message))
    }

    fn no_holding(&self, strategy: &str, Now { date, .. }: Now) -> Error {
        if strategy == YOURS {
            let factor = describe_factor(self.data, self.record.whole().source, self.formula_scale);
            let message = format!(
                "the formula is not a number at {date}. Make it finite for every y, which may be below 0: {factor}"
            );
            return Error::input("holding", message);
        }
        Error::computation(format!(
            "The strategy {strategy} has no finite holding at {date}. Set both bounds."
        ))
    }
}
