//! A policy that is given on a full grid: bilinear within it, and its edge values beyond.

use super::{Choice, Rule};
use crate::error::Result;
use crate::numerics::interpolate::Window;
use text::rounded;

/// A table may fall short at either end by this share of the horizon, or of the factor's range, without a
/// warning.
const SLACK: f64 = 0.02;

#[derive(Clone, Debug, PartialEq)]
pub struct PolicyTable {
    times: Vec<f64>,
    states: Vec<f64>,
    /// `choices[time * states.len() + state]`
    choices: Vec<Choice>,
}

impl PolicyTable {
    /// `times` and `states` rise, and `choices` runs through the states of each time in turn.
    pub fn new(times: Vec<f64>, states: Vec<f64>, choices: Vec<Choice>) -> Self {
        debug_assert_eq!(choices.len(), times.len() * states.len());
        Self { times, states, choices }
    }

    /// The table with every other row and column left out: it keeps those whose index has this parity, and
    /// the outermost. Comparing the two shows whether the table is fine enough.
    pub fn thinned(&self, parity: usize) -> Self {
        let kept = |count: usize| {
            (0..count).filter(move |&at| at % 2 == parity || at == 0 || at + 1 == count)
        };
        let (times, states) = (kept(self.times.len()), kept(self.states.len()));
        let row = |time: usize| {
            states.clone().map(move |state| self.choices[time * self.states.len() + state])
        };
        Self {
            choices: times.clone().flat_map(row).collect(),
            times: times.map(|at| self.times[at]).collect(),
            states: states.clone().map(|at| self.states[at]).collect(),
        }
    }
}

impl Rule for PolicyTable {
    fn choose(&self, t: f64, y: f64) -> Choice {
        let (when, place) = (Window::<2>::new(&self.times, t), Window::<2>::new(&self.states, y));
        let between = |of: fn(&Choice) -> f64| {
            when.apply(|time| {
                place.apply(|state| of(&self.choices[time * self.states.len() + state]))
            })
        };
        Choice {
            holding: between(|choice| choice.holding),
            spread: self.choices[0].spread.map(|_| between(|choice| choice.spread.unwrap_or(0.0))),
        }
    }

    /// Warns if the table does not cover the horizon, or the states that paths visit.
    fn check(&self, horizon: f64, _: [f64; 2], visited: [f64; 2]) -> Result<Option<String>> {
        let shortfalls =
            [shortfall("t", &self.times, [0.0, horizon]), shortfall("y", &self.states, visited)];
        let shortfalls: Vec<_> = shortfalls.into_iter().flatten().collect();
        Ok((!shortfalls.is_empty()).then(|| {
            format!(
                "The table has too little reach: it covers {}. Its edge values hold beyond it. \
                 `entrofolio grid` lists points that cover all.",
                shortfalls.join(", and ")
            )
        }))
    }
}

/// Describes how the table's coordinates `covered` fall short of the range that is needed, if they do.
fn shortfall(name: &str, covered: &[f64], [low, high]: [f64; 2]) -> Option<String> {
    let (first, last, slack) = (covered[0], covered[covered.len() - 1], SLACK * (high - low));
    (low < high && (first > low + slack || last < high - slack)).then(|| {
        let [first, last, low, high] = [first, last, low, high].map(|end| rounded(end, 3));
        format!("{name} from {first} to {last}, where paths go from {low} to {high}")
    })
}
