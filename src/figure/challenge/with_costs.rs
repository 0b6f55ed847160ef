//! The game with trading costs, where a formula may use `held` and a policy is a way to trade.

use super::charts::Curve;
use super::{Attempt, Entry};
use crate::error::Result;
use crate::experiment::Run;
use crate::experiment::trading::TradingReferee;
use crate::experiment::user_policy::UserPolicy;
use crate::figure::compose::legend;
use crate::figure::listing::about_ambiguity;
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::trading::rules::SimpleRule;
use crate::numerics::linspace;
use crate::policy::rebalancing::Rebalancing;
use crate::progress::unwatched;
use crate::scenario::Scenario;
use crate::solve::Solved;
use crate::solve::trading::TradingSettings;
use text::significant;

pub struct WithCosts {
    referee: TradingReferee,
    /// The optimum without costs, which frames the curve.
    frictionless: Solved,
    rivals: Vec<(String, f64)>,
}

impl WithCosts {
    pub fn new(scenario: &Scenario, runs: &[Run]) -> Result<Self> {
        let referee = TradingReferee::detailed(scenario, None, &mut unwatched)?;
        let frictionless = scenario.without_trading()?.problem.optimum()?;
        let learned = |run: &Run| Some((format!("Learned: {}", legend(run).0), run.regret_bp?));
        let mut rivals = Vec::from_iter(runs.iter().filter_map(learned));
        for (name, rule) in [
            ("Rebalancing at every date", SimpleRule::Calendar(1)),
            ("Buying and holding", SimpleRule::Calendar(referee.problem().dates)),
            ("A tolerance of 10%", SimpleRule::Tolerance(0.1)),
            ("The rule of thumb", SimpleRule::RuleOfThumb),
        ] {
            rivals.push((
                name.into(),
                rule.score(&referee, &frictionless, &mut unwatched)?.regret_bp,
            ));
        }
        Ok(Self { referee, frictionless, rivals })
    }

    pub fn attempt(&self, entry: &Entry, table: Option<&[u8]>) -> Result<Attempt> {
        let (referee, scenario) = (&self.referee, &self.referee.scenario);
        let rule = entry.rule(scenario, table)?;
        let score = referee.score_rule(
            &*rule,
            Rebalancing::default(),
            TradingSettings::default(),
            &mut unwatched,
        )?;

        let [lower, upper] = referee.problem().bounds;
        let after_trade =
            |y: f64, held: f64| rule.choose_from(0.0, y, held).holding.clamp(lower, upper);
        let from_cash = UserPolicy::new(&*rule, &self.frictionless.grid.problem);
        let curve = Curve::new(&from_cash, &self.frictionless);
        let mut by_factor = curve.chart(&from_cash, None);
        let states = by_factor.series[0].x.clone();
        if rule.reads_held() {
            by_factor.series[0].label = "yours, from cash".into();
            let from_stock =
                Series::graph("from the stock", Role::First, &states, &|y| after_trade(y, 1.0));
            by_factor.series.push(from_stock.drawn(Mark::Dashed));
        }
        let (start, holdings) = (scenario.problem.market.start, linspace(0.0, 1.0, 201));
        let mut trades =
            vec![Series::graph("yours", Role::First, &holdings, &|held| after_trade(start, held))];
        if entry.reveal {
            for (side, label) in [(0, "optimal region"), (1, "")] {
                let edge = Series::graph(label, Role::Optimum, &states, &|y| {
                    referee.no_trade(0.0, y)[side]
                });
                by_factor.series.push(edge.drawn(Mark::Dashed));
            }
            let best = |held: f64| referee.optimum.region.holding(0, start, held);
            trades.push(
                Series::graph("optimal", Role::Optimum, &holdings, &best).drawn(Mark::Dashed),
            );
        }
        trades.push(
            Series::graph("no trade", Role::Reference, &holdings, &|held| held).drawn(Mark::Faint),
        );
        let title = format!("Your first trade, at y = {}", significant(start, 3));
        let axes = (Axis::linear("held, before the trade"), Axis::linear("holding after it"));

        let figure = Figure::of([by_factor, Chart::new(title, axes.0, axes.1, trades)])
            .note("She trades to your holding at every date and pays for it. To make no trade, the formula gives held.")
            .note_if(about_ambiguity(scenario))
            .warning_if(score.warning);
        let rivals = self.rivals.iter().map(|(name, regret)| (name.as_str(), *regret)).collect();
        Ok(Attempt::ranked(score.regret_bp, rivals, figure, curve))
    }
}
