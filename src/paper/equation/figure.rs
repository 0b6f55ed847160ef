//! How widely the best policy explores at each wealth, under the plain and the recursive reward.

use super::{RICH, Reward, last_policy};
use crate::error::Result;
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::{Request, compose::cell};
use crate::numerics::linspace;
use crate::paper::present::{NEEDS_ENTROPY, NEEDS_EXPLORING, only};
use crate::policy::Objective;
use crate::progress::Progress;

pub fn recursion(request: &Request, _: Progress) -> Result<Figure> {
    let problem = &request.scenario.problem;
    if problem.investor.objective == Objective::Merton {
        return only(NEEDS_ENTROPY);
    }
    if problem.investor.temperature == 0.0 {
        return only(NEEDS_EXPLORING);
    }
    let deviation =
        |reward, wealth| last_policy(problem, reward, wealth).map(|law| law.variance().sqrt());
    let line = |label: &str, role, reward| {
        let wealths = linspace(0.0, 1.0, 61).into_iter().map(|power| RICH.powf(power));
        let (x, y) =
            wealths.filter_map(|wealth| Some((wealth, deviation(reward, wealth)?))).unzip();
        Series::line(label, role, x, y)
    };
    let lines = [
        line("recursive reward", Role::Optimum, Reward::Recursive),
        line("plain reward", Role::First, Reward::Plain).drawn(Mark::Dashed),
    ];
    let axes = (Axis::log("wealth x"), Axis::linear("standard deviation"));
    Ok(Figure::of([Chart::new("The policy's spread at the horizon", axes.0, axes.1, lines)]).note(format!(
        "The deviation is {} with a wealth of 1 and {} with a million, where a plain reward gives {}.",
        cell(deviation(Reward::Recursive, 1.0), 3),
        cell(deviation(Reward::Recursive, RICH), 3),
        cell(deviation(Reward::Plain, RICH), 2)
    )))
}
