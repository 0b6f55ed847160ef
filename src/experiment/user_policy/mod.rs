//! The exact regret of a reader's own policy.

mod applied;
pub(crate) mod by_name;
mod grid;
mod rounding;
#[cfg(test)]
mod tests;

pub use applied::UserPolicy;
pub use by_name::{formulas, from_formulas};
pub use grid::Points;
pub use grid::grid;

use super::regret::BASIS_POINTS;
use super::trading::TradingReferee;
use crate::error::Result;
use crate::policy::Objective;
use crate::policy::PortfolioPolicy;
use crate::policy::rebalancing::Rebalancing;
use crate::policy::rule::{ByAsset, PortfolioRule};
use crate::progress::{Progress, unwatched};
use crate::scenario::Scenario;
use crate::solve::{Equation, NonsmoothPolicy, NonsmoothValue, Settings, Solved};
use rounding::Rounding;
use serde::Serialize;
use text::{legible, rounded, significant};

/// Paths count as visiting the states within this many standard deviations. A table should cover those.
pub(super) const REACH: f64 = 3.0;
/// Paths hardly visit the states beyond this many standard deviations. A warning says so if those cause
/// this share of the regret, and this many basis points.
const RARE: f64 = 5.0;
const DECISIVE_SHARE: f64 = 0.1;
const DECISIVE_BP: f64 = 0.1;
/// The settings for a function, which may jump anywhere and be slow to call. The solver warns at ten times
/// this tolerance: 0.05 bp.
pub const FOR_FUNCTIONS: Settings = Settings { tolerance: 5e-7, cover: None };
/// A table is too coarse if leaving out every other point moves its regret by this many bp. A smooth
/// policy's own error is then a third of that or less, and a jump's about half.
const COARSE: f64 = 0.1;
const FOR_COMPARING: Settings = Settings { tolerance: 2e-6, cover: None };

/// A policy's value beside the optimum's, at time 0, wealth 1 and the factor's start.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Score {
    /// 10⁴ · (`optimal_w` − `w`): what the policy loses, in basis points of wealth.
    pub regret_bp: f64,
    /// The logarithm of the policy's certainty equivalent.
    pub w: f64,
    /// The same for the optimum: at m = 0, unless the policy has a spread.
    pub optimal_w: f64,
    /// The width of the narrowest feature in y that is sure to have been seen, within three standard
    /// deviations of the factor. A market without a factor has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y_resolution: Option<f64>,
    /// Says so if a table has too little reach or is too coarse, holdings had to be moved inside the
    /// constraints, the solver missed its usual accuracy, or the regret is decided by the domain's
    /// reflecting boundaries or by states that paths hardly visit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<String>,
}

/// The exact regret of a rule against the scenario's optimum. Any `Fn(t, y)` that returns a holding, or a
/// holding and a spread, is a rule for one stock.
pub fn score(scenario: &Scenario, rule: &dyn PortfolioRule) -> Result<Score> {
    score_watched(scenario, rule, Settings::default(), &mut unwatched)
}

pub fn score_watched(
    scenario: &Scenario,
    rule: &dyn PortfolioRule,
    settings: Settings,
    progress: Progress,
) -> Result<Score> {
    score_rebalanced(scenario, rule, Rebalancing::default(), settings, progress)
}

/// With trading costs the rule gives a target, and `rebalancing` says how it is followed.
pub fn score_rebalanced(
    scenario: &Scenario,
    rule: &dyn PortfolioRule,
    rebalancing: Rebalancing,
    settings: Settings,
    progress: Progress,
) -> Result<Score> {
    if scenario.trading.is_some() {
        let referee = TradingReferee::new(scenario, Default::default(), &mut |_| progress(0.0))?;
        let score = referee.score_rule(rule, rebalancing, Default::default(), progress)?;
        return progress(1.0).map(|()| score);
    }
    let policy = UserPolicy::on(rule, scenario);
    policy.raised()?;
    let optimum =
        policy.problem.solve_watched(Equation::Hjb, Settings::default(), &mut |_| progress(0.0))?;
    score_against(&policy, &optimum, settings, progress)
}

pub fn score_table(
    scenario: &Scenario,
    bytes: &[u8],
    rebalancing: Rebalancing,
    progress: Progress,
) -> Result<Score> {
    let tables = by_name::from_table(scenario, bytes)?;
    let mut score =
        score_rebalanced(scenario, &tables, rebalancing, Settings::default(), progress)?;
    let mut shift = 0.0_f64;
    for parity in [0, 1] {
        let thinned = ByAsset(tables.0.iter().map(|table| table.thinned(parity)).collect());
        let finishing = &mut |_| progress(1.0);
        let w = if scenario.trading.is_some() {
            score_rebalanced(scenario, &thinned, rebalancing, FOR_COMPARING, finishing)
                .map(|score| score.w)
        } else {
            UserPolicy::on(&thinned, scenario)
                .evaluate(None, FOR_COMPARING, finishing, |value| value.solved.w)
        };
        progress(1.0)?;
        shift = shift.max(w.map_or(0.0, |w| BASIS_POINTS * (w - score.w).abs()));
    }
    let coarse = (shift > COARSE).then(|| {
        format!(
            "The table is too coarse for what it holds: with every other point left out, its regret \
             moves by {} bp, so a rule that it samples may score that differently. Add points where \
             the rule jumps or bends, or score the rule itself as a formula or a function.",
            rounded(shift, 2)
        )
    });
    score.warning =
        score.warning.into_iter().chain(coarse).reduce(|first, next| first + " " + &next);
    Ok(score)
}

impl UserPolicy<'_> {
    /// The policy's w at every time and state, with all that its own equation has to warn of.
    pub fn value(&self, settings: Settings, progress: Progress) -> Result<Solved> {
        self.raised()?;
        let (market, investor) = (&self.problem.market, &self.problem.investor);
        let visited = market.visited(investor.horizon, REACH);
        let unfit = self.rule.check_all(investor.horizon, &self.problem.constraints, visited)?;
        let rounding = Rounding::of(self, visited);
        let evaluated = self.evaluate(rounding, settings, progress, |mut value| {
            let (walls, accuracy) =
                (value.reflection_warning(), accuracy_warning(&value, rounding));
            let warnings = [unfit, self.moved(visited), walls, accuracy].into_iter().flatten();
            Solved { warning: warnings.reduce(|first, next| first + " " + &next), ..value.solved }
        });
        self.raised().and(progress(1.0))?;
        evaluated.map_err(|error| self.fault().unwrap_or(error))
    }

    /// Solves the policy's own equation, and returns what `read` makes of its value.
    fn evaluate<T>(
        &self,
        rounding: Option<Rounding>,
        settings: Settings,
        progress: Progress,
        read: impl FnOnce(NonsmoothValue) -> T,
    ) -> Result<T> {
        let policy = NonsmoothPolicy {
            exposures: &|points| self.exposures(points),
            noise: &|y| rounding.map_or(0.0, |rounding| rounding.noise(&self.problem, y)),
            steps: self.steps,
            has_singular_entropy: self.has_singular_entropy(),
        };
        self.problem.evaluate_nonsmooth(&policy, settings, progress).map(read)
    }
}

/// Scores a policy against an optimum that is already known, which must be that of the policy's own problem.
pub fn score_against(
    policy: &UserPolicy,
    optimum: &Solved,
    settings: Settings,
    progress: Progress,
) -> Result<Score> {
    let problem = &policy.problem;
    let visited = problem.market.visited(problem.investor.horizon, REACH);
    let unfit = policy.rule.check_all(problem.investor.horizon, &problem.constraints, visited)?;
    let mut warnings = Vec::from_iter(unfit);
    let rounding = Rounding::of(policy, visited);
    let evaluated = policy.evaluate(rounding, settings, progress, |mut value| {
        warnings.extend(policy.moved(visited));
        warnings.extend(optimum.warning.clone());
        warnings.extend(value.reflection_warning());
        warnings.extend(rare_states_warning(&mut value, optimum));
        warnings.extend(accuracy_warning(&value, rounding));
        (value.resolution(visited), value.solved)
    });
    policy.raised().and(progress(1.0))?;
    let (resolution, value) = evaluated.map_err(|error| policy.fault().unwrap_or(error))?;

    let is_merton =
        problem.investor.objective == Objective::Merton && problem.investor.temperature > 0.0;
    let beats_it = is_merton && value.w - optimum.w > value.error + optimum.error;
    if beats_it {
        warnings.push(
            "The regret is negative because this objective's optimum must explore with the \
             variance m/(ησ²), and this policy need not."
                .into(),
        );
    }
    // Otherwise only the solver's error can put a policy above the optimum.
    let w = if beats_it { value.w } else { value.w.min(optimum.w) };
    Ok(Score {
        regret_bp: BASIS_POINTS * (optimum.w - w),
        w,
        optimal_w: optimum.w,
        y_resolution: resolution.map(|width| significant(width, 2)),
        warning: (!warnings.is_empty()).then(|| warnings.join(" ")),
    })
}

/// Says so if much of the regret would go, were the policy optimal in the states that paths hardly visit.
fn rare_states_warning(value: &mut NonsmoothValue, optimum: &Solved) -> Option<String> {
    let (problem, regret) = (&optimum.grid.problem, BASIS_POINTS * (optimum.w - value.solved.w));
    (regret > DECISIVE_BP).then_some(())?;
    let usual = problem.market.visited(problem.investor.horizon, RARE);
    let loss = (BASIS_POINTS * value.loss_outside(usual)?).min(regret);
    (loss > DECISIVE_BP.max(DECISIVE_SHARE * regret)).then(|| {
        let [low, high] = usual.map(|end| rounded(end, 2));
        format!(
            "About {} bp of the regret comes from states that paths hardly visit, with y outside {low} \
             to {high}, so a simulation would seldom show it. Hold less there, if that is not meant.",
            legible(loss, 2)
        )
    })
}

/// Says how uncertain the regret is and why, if the solver fell short of its usual accuracy.
fn accuracy_warning(value: &NonsmoothValue, rounding: Option<Rounding>) -> Option<String> {
    let cause = match rounding {
        _ if value.has_too_many_breaks && value.solved.warning.is_some() => {
            "the policy changes too often in time to be followed. Raise training.steps to the number \
             of its changes"
                .into()
        }
        Some(Rounding { step, .. }) => format!(
            "the policy's answers are rounded to about {}, as a float16 network's are, and the solver \
             stopped at that rounding. For more digits, compute them in float32",
            rounded(step, 1)
        ),
        None if value.solved.warning.is_some() => {
            "the policy is too rough, or too steep, for the solver's usual accuracy".into()
        }
        None => return None,
    };
    let error = rounded(BASIS_POINTS * value.solved.error, 1);
    Some(format!("The regret is uncertain by about {error} bp: {cause}."))
}
