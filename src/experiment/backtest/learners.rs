//! The two learners as strategies. Each starts afresh at every refit, and holds its mean.

use super::strategies::{Known, Rule, mean_of};
use crate::experiment::Stream;
use crate::history::fit::PAPER_SHIFT;
use crate::history::{Scale, Step};
use crate::learn::{self, General, Holdings, Learner, Observed, Transition};
use crate::numerics::extent;
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, PARTS, Row, at_least, ln, rows, vectorised};
use crate::policy::Investor;
use crate::policy::forms::Forms;
use crate::simulate::action_seed;
use rand::RngExt;

/// `repaired` trains on about this many steps of each of a block's paths at a refit, which keeps a
/// century of daily rows to seconds. Its start then has 2% of the weight left.
const TRAINING_STEPS: usize = 16_000;
const FEWEST_EPISODES: usize = 64;
const MOST_EPISODES: usize = 256;
/// Longer horizons are cut to this many steps.
const LONGEST_WINDOW: usize = 512;
/// A sampled action that would ruin the investor leaves her this share.
const LEAST_GROWTH: f32 = 1e-3;

/// Learns from each step of the past, once.
pub fn general<'a>(known: &'a Known) -> Option<Rule<'a>> {
    let (investor, past) = (known.contest.investor(), known.past.settled());
    let scale = Scale::natural(known.past);
    let states: Vec<_> = past.factor.iter().map(|&factor| scale.of(factor)).collect();
    let steps = past.steps.iter().zip(states.windows(2)).filter(|(step, _)| !step.is_gap);
    // The premium is what matters to the holding, so cash is taken as steady, as in the fits.
    let (rate, pace) = (past.rate(), past.pace());
    let transitions: Vec<_> = steps
        .map(|(step, ends)| Transition {
            state: ends[0],
            next_state: ends[1],
            growth: step.excess,
            cash: rate * pace,
        })
        .collect();
    let mut learner = General::with_step(investor, rate, pace);
    learner.observe_history(&transitions);
    Some(mean_of(learner.fit()?.policy(investor), move |factor| scale.of(factor)))
}

/// Learns on windows of the past, in which its sampled actions earn the real returns.
///
/// The paper's forms need a variance y² + σ*². So σ* is the least volatility that has been
/// forecast, and y is what makes the sum today's forecast.
pub fn repaired<'a>(known: &'a Known) -> Option<Rule<'a>> {
    let (investor, past) = (known.contest.investor(), known.past.settled());
    let volatilities: Vec<_> = past.factor.iter().map(|&x| known.forecast.volatility(x)).collect();
    let [least_volatility, _] = extent(volatilities.iter().copied());
    let state =
        move |volatility: f64| (volatility.powi(2) - least_volatility.powi(2)).max(0.0).sqrt();

    let pace = past.pace();
    let steps = ((investor.horizon / pace).round() as usize)
        .clamp(1, LONGEST_WINDOW.min(past.steps.len() / 2));
    let horizon = steps as f64 * pace;
    let investor = Investor { horizon, ..investor };
    let forms = Some(Forms { investor, shift: PAPER_SHIFT, least_volatility });
    let told =
        learn::Known { investor, rate: past.rate(), steps, forms, initial: Default::default() };
    let mut learner = Learner::Repaired.start(&Default::default(), &told)?;
    let mut windows = Windows::new(past.steps, volatilities.into_iter().map(state), steps);
    let seed = Stream::Training.of(known.contest.seed()).child(past.steps.len() as u64);
    for episode in 0..(TRAINING_STEPS / steps).clamp(FEWEST_EPISODES, MOST_EPISODES) {
        let seed = seed.child(episode as u64);
        windows.draw(seed.child(0));
        let Holdings::Drawn(holdings) = learner.act(&windows.state, action_seed(seed)) else {
            return None;
        };
        windows.earn(holdings);
        learner.observe(Observed { paths: BLOCK, state: &windows.state, growth: &windows.growth });
        learner.update().ok()?;
    }
    let policy = learner.learned()?.policy(&told);
    let within_window = move |tau: f64, y: f64| policy.at(tau.min(horizon), y);
    Some(mean_of(within_window, move |factor| state(known.forecast.volatility(factor))))
}

/// A block of paths cut from the past.
struct Windows {
    /// The state at each date, with the next step's return above cash and that of cash.
    past: Vec<[f32; 3]>,
    state: Vec<Row>,
    excess: Vec<Row>,
    cash: Vec<Row>,
    growth: Vec<Row>,
}

impl Windows {
    fn new(past: &[Step], states: impl Iterator<Item = f64>, steps: usize) -> Self {
        let returns = past.iter().map(|step| [step.stock - step.cash, step.cash]).chain([[0.0; 2]]);
        let past =
            states.zip(returns).map(|(y, [excess, cash])| [y, excess, cash].map(|x| x as f32));
        let [state, excess, cash] = [steps + 1; 3].map(rows);
        Self { past: past.collect(), state, excess, cash, growth: rows(steps) }
    }

    /// Each path starts at random within its own share of the past, so a block covers all of it.
    fn draw(&mut self, seed: Seed) {
        let (starts, mut random) = ((self.past.len() - self.growth.len()) as f64, seed.generator());
        for path in 0..BLOCK {
            let share = (path as f64 + random.random::<f64>()) / BLOCK as f64;
            let window = &self.past[((share * starts) as usize).min(starts as usize - 1)..];
            let rows = self.state.iter_mut().zip(&mut self.excess).zip(&mut self.cash);
            for (((state, excess), cash), row) in rows.zip(window) {
                [state.0[path], excess.0[path], cash.0[path]] = *row;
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
