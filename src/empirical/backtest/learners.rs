//! The two learners as strategies. Each holds its mean.

use super::strategies::{KnownAtRefit, Rule, mean_of};
use crate::empirical::calibration::PAPER_SHIFT;
use crate::empirical::{Past, Step};
use crate::experiment::Stream;
use crate::learn::{Holdings, Known, Learned, Learner, Observed};
use crate::numerics::extent;
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, PARTS, Row, at_least, ln, rows, vectorised};
use crate::policy::Investor;
use crate::policy::parametric::Parametrisation;
use crate::simulate::action_seed;
use rand::RngExt;

/// With fewer steps than this, a learner is not asked.
const FEWEST_TRANSITIONS: usize = 12;
/// After this many episodes, `repaired`'s start has 2% of the weight left.
const EPISODES: u64 = 60;
/// It keeps each draw for about this many years. What an episode teaches depends on the years in it
/// and not on the steps, and daily draws would take five times as long.
const WEEK: f64 = 1.0 / 52.0;
/// Longer horizons are cut to this many draws.
const LONGEST_WINDOW: usize = 104;
/// A sampled action that would ruin the investor leaves her this share.
const LEAST_GROWTH: f32 = 1e-3;

/// Learns from each step of the past, once.
pub fn general<'a>(known: &'a KnownAtRefit) -> Option<Rule<'a>> {
    let (config, evidence) = (known.config, known.evidence);
    (evidence.transitions >= FEWEST_TRANSITIONS).then_some(())?;
    let state = |factor| evidence.scale.of(factor);
    match evidence.learner.fit()? {
        Learned::Tabulated { basis } => {
            Some(mean_of(basis.policy(config.investor(), config.constraints.bounds(0)), state))
        }
        Learned::Portfolio { portfolio } => {
            Some(mean_of(portfolio.policy(config.investor(), config.constraints.clone()), state))
        }
        Learned::Parametric { .. } => None,
    }
}

/// Learns on windows of the past, in which its sampled actions earn the real returns.
///
/// The paper's forms need a variance y² + σ*². So σ* is the least volatility that has been
/// forecast, and y is what makes the sum today's forecast.
pub fn repaired<'a>(known: &'a KnownAtRefit) -> Option<Rule<'a>> {
    let (investor, evidence) = (known.config.given.problem.investor, known.evidence);
    (evidence.transitions >= FEWEST_TRANSITIONS && known.degenerate_asset().is_none())
        .then_some(())?;
    // The forecast only rises with the factor, or only falls.
    let [least_volatility, _] =
        extent(evidence.seen.map(|factor| known.forecast.volatility(factor)));
    let state = move |factor: f64| {
        (known.forecast.volatility(factor).powi(2) - least_volatility.powi(2)).max(0.0).sqrt()
    };

    let past = known.past.settled();
    let half = past.steps.len() / 2;
    let stride = ((WEEK.min(investor.horizon) / evidence.pace()).round() as usize).clamp(1, half);
    let pace = stride as f64 * evidence.pace();
    let steps =
        ((investor.horizon / pace).round() as usize).clamp(1, LONGEST_WINDOW.min(half / stride));
    let horizon = steps as f64 * pace;
    let investor = Investor { horizon, ..investor };
    let bounds = known.config.constraints.bounds(0);
    let forms = Some(Parametrisation { investor, bounds, shift: PAPER_SHIFT, least_volatility });
    let told = Known {
        constraints: known.config.constraints.clone(),
        is_multi_asset: false,
        investor,
        rate: evidence.rate(known.past),
        steps,
        batch: BLOCK,
        forms,
        initial: Default::default(),
    };
    let mut learner = Learner::Repaired.start(&Default::default(), &told)?;
    let mut windows = Windows::new(past, steps, stride);
    let seed = Stream::Training.of(known.config.seed()).child(past.steps.len() as u64);
    for episode in 0..EPISODES {
        let seed = seed.child(episode);
        windows.draw(seed.child(0), state);
        let Holdings::Drawn(holdings) =
            learner.acting()?.act(&windows.state[..steps], action_seed(seed))
        else {
            return None;
        };
        windows.earn(holdings);
        learner.observe(Observed {
            paths: BLOCK,
            state: &windows.state,
            growth: &windows.growth,
            cash: None,
        });
        learner.update().ok()?;
    }
    let policy = learner.learned()?.policy(&told);
    let within_window = move |tau: f64, y: f64| policy.at(tau.min(horizon), y);
    Some(mean_of(within_window, state))
}

/// A block of paths cut from the past.
struct Windows<'a> {
    past: Past<'a>,
    /// What [`Self::row`] gave at each date, as the windows of a short past overlap many times.
    rows: Vec<Option<[f32; 3]>>,
    /// How many steps of the past make one of a path.
    stride: usize,
    state: Vec<Row>,
    excess: Vec<Row>,
    cash: Vec<Row>,
    growth: Vec<Row>,
}

impl<'a> Windows<'a> {
    fn new(past: Past<'a>, steps: usize, stride: usize) -> Self {
        let [state, excess, cash] = [steps + 1; 3].map(rows);
        let is_short = past.factor.len() < EPISODES as usize * BLOCK * steps;
        let known = vec![None; if is_short { past.factor.len() } else { 0 }];
        Self { past, rows: known, stride, state, excess, cash, growth: rows(steps) }
    }

    /// The state at a date, with the return above cash and that of cash over the next stride.
    fn row(&mut self, date: usize, state: impl Fn(f64) -> f64) -> [f32; 3] {
        let find = || {
            let grown = |[stock, cash]: [f64; 2], step: &Step| {
                [stock * (1.0 + step.stock), cash * (1.0 + step.cash)]
            };
            let run = self.past.steps.get(date..date + self.stride).unwrap_or_default();
            let [stock, cash] = run.iter().fold([1.0; 2], grown);
            [state(self.past.factor[date]), stock - cash, cash - 1.0].map(|x| x as f32)
        };
        self.rows.get_mut(date).map_or_else(&find, |row| *row.get_or_insert_with(&find))
    }

    /// Each path starts at random within its own share of the past, so a block covers all of it.
    fn draw(&mut self, seed: Seed, state: impl Fn(f64) -> f64) {
        let starts = self.past.factor.len() - self.growth.len() * self.stride;
        let mut random = seed.generator();
        for path in 0..BLOCK {
            let share = (path as f64 + random.random::<f64>()) / BLOCK as f64;
            let start = ((share * starts as f64) as usize).min(starts - 1);
            for step in 0..self.state.len() {
                [self.state[step].0[path], self.excess[step].0[path], self.cash[step].0[path]] =
                    self.row(start + step * self.stride, &state);
            }
        }
    }

    fn earn(&mut self, holdings: &[Row]) {
        vectorised!(simd => for (step, growth) in self.growth.iter_mut().enumerate() {
            for part in 0..PARTS {
                let earned = holdings[step].load(simd, part) * self.excess[step].load(simd, part);
                growth.store(part, ln(at_least(earned + self.cash[step].load(simd, part) + 1.0, LEAST_GROWTH)));
            }
        });
    }
}
