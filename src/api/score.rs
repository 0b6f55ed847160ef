//! The exact regret of a user's own policy, and the points at which to tabulate one.

use super::argument::{Arguments, Contents, Formulas};
use super::job::{Call, Input, Job, SIZE, stoppable};
use super::output::Output;
use crate::error::Error;
use crate::experiment::learned_rule::LearnedRule;
use crate::experiment::user_policy::{self, Score};
use crate::experiment::{Run, Subject};
use crate::policy::rebalancing::{Rebalancing, TradeTo};
use crate::policy::rule::{Choice, PortfolioRule};
use crate::progress::unwatched;
use crate::scenario::Scenario;
use crate::scenario::reading::standard_name;
use crate::solve::Settings;
use std::ops::ControlFlow;
use text::options::{Declaration, FromSource, Kind, Options};
use text::{exact, options, significant};

pub const SCORE: Job = Job {
    name: "score",
    summary: "Give the exact regret of your own policy: formulas in t and y, a table, or a run",
    declared: &[Input::DECLARED, ScoreOptions::DECLARED, RebalancingOptions::DECLARED],
    work,
};

pub const GRID: Job = Job {
    name: "grid",
    summary: "Write as CSV the points at which to tabulate a policy for score",
    declared: &[Input::DECLARED],
    work: |call| user_policy::grid(&call.subject()?.scenario).map(Output::Grid),
};

options! {
    struct ScoreOptions {
        /// The fraction of wealth in the stock, in t, y and with trading costs held, which is clipped to the
        /// bounds. With several assets, one NAME=FORMULA for each; one that is not named holds 0
        holding: Formulas = Declaration::new(Kind::Formulas, "FORMULA"),
        /// Draw from a normal around the holding with this standard deviation, truncated at the bounds
        spread: Formulas = Declaration::new(Kind::Formulas, "FORMULA"),
        /// A CSV table with the columns t,y,holding and perhaps spread; or t, y and the assets' names
        policy: Option<Contents> = Declaration::new(Kind::Table, "FILE"),
        /// A run, whose learned policy is scored on this scenario, though it learned on another
        run: Option<Subject> = Declaration::new(Kind::Scenario, "FILE"),
    }
}

options! {
    struct RebalancingOptions {
        /// With trading costs, trade only on the first date and on every Nth after it; by default 1
        rebalance_every: Option<usize> = Declaration::new(SIZE, "N").at_least(1),
        /// With trading costs, trade only if the holding is more than this fraction of wealth from its target
        tolerance: Option<f64> = Declaration::new(Kind::Number, "X"),
        /// How far to trade then: by default to the nearest point within the tolerance, or all the way
        trade_to: Option<String> = Declaration::new(Kind::Choice(TradeTo::NAMES), "WHERE"),
    }
}

impl RebalancingOptions {
    /// How the policy's holding is followed as a target.
    fn rule(self, scenario: &Scenario) -> Result<Rebalancing, Error> {
        let Self { rebalance_every, tolerance, trade_to } = self;
        let given = [
            ("rebalance_every", rebalance_every.is_some()),
            ("tolerance", tolerance.is_some()),
            ("trade_to", trade_to.is_some()),
        ];
        if let (None, Some((name, _))) =
            (scenario.trading, given.iter().find(|(_, is_given)| *is_given))
        {
            return Err(needs_trading(name, "this"));
        }
        let trade_to = TradeTo::named(&standard_name(trade_to.as_deref().unwrap_or("edge")))?;
        Rebalancing::new(rebalance_every.unwrap_or(1), tolerance.unwrap_or(0.0), trade_to)
    }
}

fn needs_trading(field: &str, what: &str) -> Error {
    let message = format!(
        r#"{what} needs a scenario with trading dates. Add "trading": {{"cost_bp": 10}} to it, or a cost of 0."#
    );
    Error::input(field, message)
}

/// The rule of rebalancing that these arguments give.
pub(super) fn rebalancing(
    arguments: &mut Arguments,
    scenario: &Scenario,
) -> Result<Rebalancing, Error> {
    RebalancingOptions::from_source(arguments)?.rule(scenario)
}

/// A policy that options can give.
pub(super) enum GivenPolicy {
    Formulas { holdings: Vec<String>, spreads: Vec<String> },
    Table(Vec<u8>),
    Run(Box<Run>),
}

impl GivenPolicy {
    /// `None` if no option gives one.
    pub(super) fn read(arguments: &mut Arguments) -> Result<Option<Self>, Error> {
        let ScoreOptions { holding: Formulas(holdings), spread: Formulas(spreads), policy, run } =
            ScoreOptions::from_source(arguments)?;
        let no_run = "this is no run. Give what train returned, or printed as JSON.";
        Ok(match (&holdings[..], &spreads[..], policy, run) {
            ([], [], None, None) => None,
            ([_, ..], _, None, None) => Some(Self::Formulas { holdings, spreads }),
            ([], [], Some(Contents(table)), None) => Some(Self::Table(table)),
            ([], [], None, Some(subject)) => {
                Some(Self::Run(subject.run.ok_or_else(|| Error::input("run", no_run))?.into()))
            }
            _ => return Err(not_one_policy()),
        })
    }

    pub(super) fn rule<'a>(
        &'a self,
        scenario: &'a Scenario,
    ) -> Result<Box<dyn PortfolioRule + 'a>, Error> {
        Ok(match self {
            Self::Formulas { holdings, spreads } => {
                user_policy::from_formulas(scenario, holdings, spreads)?
            }
            Self::Table(table) => Box::new(user_policy::by_name::from_table(scenario, table)?),
            Self::Run(run) => Box::new(LearnedRule::new(run, scenario)?),
        })
    }
}

fn not_one_policy() -> Error {
    let message = "There must be exactly one policy. Give --holding with perhaps --spread, a table as \
                   --policy, or a run as --run.";
    Error::input("", message)
}

fn work(call: &mut Call) -> Result<Output, Error> {
    let (policy, scenario) = (GivenPolicy::read(&mut call.arguments)?, call.subject()?.scenario);
    let rebalancing = rebalancing(&mut call.arguments, &scenario)?;
    let (policy, progress) = (policy.ok_or_else(not_one_policy)?, &mut call.progress());
    let settings = match &policy {
        GivenPolicy::Table(table) => {
            return user_policy::score_table(&scenario, table, rebalancing, progress)
                .map(Output::Score);
        }
        GivenPolicy::Formulas { .. } => Settings::default(),
        GivenPolicy::Run(_) => user_policy::FOR_FUNCTIONS,
    };
    let rule = policy.rule(&scenario)?;
    user_policy::score_rebalanced(&scenario, &*rule, rebalancing, settings, progress)
        .map(Output::Score)
}

/// A function that is given many (t, y, held) at a time, and returns each one's choice for each asset in turn.
pub(super) struct Batched<F> {
    function: F,
    assets: usize,
    uses_held: bool,
}

impl<F> Batched<F> {
    pub(super) fn new(scenario: &Scenario, function: F, uses_held: bool) -> Result<Self, Error> {
        if uses_held && scenario.trading.is_none() {
            return Err(needs_trading("policy", "a function of t, y and held"));
        }
        Ok(Self { function, assets: scenario.asset_names().len(), uses_held })
    }
}

impl<F: Fn(&[[f64; 3]]) -> Result<Vec<Choice>, Error>> PortfolioRule for Batched<F> {
    fn choose_at(&self, points: &[[f64; 2]]) -> Result<Vec<Choice>, Error> {
        self.choose_given_held(&Vec::from_iter(points.iter().map(|&[t, y]| [t, y, 0.0])))
    }

    fn uses_held(&self) -> bool {
        self.uses_held
    }

    fn choose_given_held(&self, points: &[[f64; 3]]) -> Result<Vec<Choice>, Error> {
        let choices = (self.function)(points)?;
        if choices.len() == points.len() * self.assets {
            return Ok(choices);
        }
        let (given, assets) = (choices.len() as f64 / points.len() as f64, self.assets);
        let message = format!(
            "the function returned {} holding{} for a point. Return {assets}: one for each asset, in their order.",
            exact(significant(given, 3)),
            if given == 1.0 { "" } else { "s" }
        );
        Err(Error::input("policy", message))
    }
}

/// [`score_portfolio`] for a function that is given many (t, y, held) at a time, where held means nothing
/// unless it `uses_held`. Its own error ends the work. `options` may hold those for rebalancing.
#[doc(hidden)]
pub fn score_batched(
    scenario: &Scenario,
    function: impl Fn(&[[f64; 3]]) -> Result<Vec<Choice>, Error>,
    uses_held: bool,
    mut options: Arguments,
    on_progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<Score, Error> {
    let rebalancing = rebalancing(&mut options, scenario)?;
    let rule = Batched::new(scenario, function, uses_held)?;
    let progress = &mut stoppable(on_progress);
    user_policy::score_rebalanced(
        scenario,
        &rule,
        rebalancing,
        user_policy::FOR_FUNCTIONS,
        progress,
    )
}

/// The exact regret of a function of t and y that returns a holding for each asset, in their order.
/// Holdings outside the constraints move to the nearest point inside, with a warning.
///
/// ```
/// let scenario = entrofolio::Scenario::preset("rotation")?;
/// let by_function = entrofolio::score_portfolio(&scenario, |_t, y| vec![0.5 + 0.1 * y.tanh(), 0.0, 0.2])?;
/// let by_name = entrofolio::score_portfolio_formulas(&scenario, &[("gold", "0.2"), ("growth", "0.5 + 0.1*tanh(y)")])?;
/// assert!((by_function.regret_bp - by_name.regret_bp).abs() < 0.01);
/// # Ok::<(), entrofolio::Error>(())
/// ```
///
/// # Errors
/// As for [`score`](crate::score), or if the function returns too few holdings or too many.
pub fn score_portfolio<C: Into<Choice>>(
    scenario: &Scenario,
    policy: impl Fn(f64, f64) -> Vec<C>,
) -> Result<Score, Error> {
    let at_each = |points: &[[f64; 3]]| {
        Ok(points.iter().flat_map(|&[t, y, _]| policy(t, y)).map(C::into).collect())
    };
    score_batched(scenario, at_each, false, Arguments::default(), |_| ControlFlow::Continue(()))
}

/// [`score_portfolio`] for pairs of an asset's name and its formula. An asset that is not named holds 0.
///
/// # Errors
/// As for `score_formula`, or if a name is no asset's.
pub fn score_portfolio_formulas(
    scenario: &Scenario,
    holdings: &[(&str, &str)],
) -> Result<Score, Error> {
    let texts: Vec<_> =
        holdings.iter().map(|(name, formula)| format!("{name}={formula}")).collect();
    user_policy::score(scenario, &*user_policy::from_formulas(scenario, &texts, &[])?)
}

/// The exact regret of a function of t and y that returns a holding, or `(holding, spread)`.
///
/// ```
/// use entrofolio::{Scenario, grid, score, score_formula, score_table};
///
/// let scenario = Scenario::preset("black-scholes")?;
/// let rows = grid(&scenario)?.pairs().map(|[t, y]| format!("{t},{y},{}\n", 1.0 - t)).collect::<String>();
/// let by_function = score(&scenario, |t, _y| 1.0 - t)?;
/// let by_formula = score_formula(&scenario, "1 - t", None)?;
/// let by_table = score_table(&scenario, format!("t,y,holding\n{rows}"))?;
/// assert!(by_function.regret_bp > 1.0);
/// assert!([by_formula, by_table].iter().all(|one| (one.regret_bp - by_function.regret_bp).abs() < 0.01));
/// # Ok::<(), entrofolio::Error>(())
/// ```
///
/// # Errors
/// If the policy is not a number somewhere, or its value or the optimum's is not finite.
pub fn score<C: Into<Choice>>(
    scenario: &Scenario,
    policy: impl Fn(f64, f64) -> C,
) -> Result<Score, Error> {
    scenario.needs_one_stock("score_portfolio")?;
    user_policy::score(scenario, &policy)
}

/// [`score`] for formulas in `t` and `y`, and on a scenario with trading costs `held`.
///
/// # Errors
/// As for `score`, or if a formula cannot be read.
pub fn score_formula(
    scenario: &Scenario,
    holding: &str,
    spread: Option<&str>,
) -> Result<Score, Error> {
    scenario.needs_one_stock("score_portfolio_formulas")?;
    user_policy::score(scenario, &user_policy::formulas(scenario, holding, spread)?)
}

/// [`score`] for the contents of a CSV file with the columns `t,y,holding` and perhaps `spread`;
/// with several assets, `t`, `y` and their names.
///
/// # Errors
/// As for `score`, or if the table is not a full grid.
pub fn score_table(scenario: &Scenario, table: impl AsRef<[u8]>) -> Result<Score, Error> {
    user_policy::score_table(scenario, table.as_ref(), Rebalancing::default(), &mut unwatched)
}
