//! "Can you beat it?": the reader's policy, ranked among the learners and the simple rules.
//!
//! A [`Challenge`] keeps what depends on the scenario alone, so an attempt costs one equation.

mod charts;
mod entry;
#[cfg(test)]
mod tests;

pub use entry::Entry;

use super::compose::{NEEDS_ONE_STOCK, NO_FACTOR, legend};
use super::listing::about_ambiguity;
use super::maps::visited_band;
use super::model::{Figure, Series};
use crate::error::{Error, Result};
use crate::experiment::Run;
use crate::experiment::baselines::baselines;
use crate::experiment::user_policy::{UserPolicy, score_against};
use crate::policy::Holding;
use crate::scenario::Scenario;
use crate::solve::{Settings, Solved};
use charts::Curve;
use serde::Serialize;
use text::{legible, lower};

/// Quick enough to follow a pointer. The error is several times smaller: about 0.001 bp.
const TOLERANCE: f64 = 1e-6;
/// Regrets closer than this, in bp, are a tie.
const TIE: f64 = 0.002;
const YOURS: &str = "Your policy";

pub struct Challenge {
    scenario: Scenario,
    /// For a policy that is not random, and for one that is. The second may be infinite.
    classical: Solved,
    exploring: Result<Solved>,
    /// Each name, with its regret on those two measures.
    rivals: Vec<(String, [Option<f64>; 2])>,
    band: [Series; 2],
}

#[derive(Serialize)]
pub struct Attempt {
    /// As text, with its unit.
    regret: String,
    verdict: String,
    figure: Figure,
    curve: Curve,
}

impl Challenge {
    /// `runs` were trained on this scenario.
    pub fn new(scenario: Scenario, runs: &[Run]) -> Result<Self> {
        if scenario.assets().is_some() {
            return Err(Error::input("", NEEDS_ONE_STOCK));
        }
        let problem = &scenario.problem;
        let cold = problem.with_investor(problem.investor.at_temperature(0.0));
        let (classical, exploring) = (cold.optimum()?, problem.optimum());
        let simple = baselines(if exploring.is_ok() { problem } else { &cold })?;
        let learned = runs.iter().map(|run| {
            let policy = run.policy();
            let mean = |tau, y| policy.at(tau, y).map(|holding| Holding::Fixed(holding.mean()));
            (format!("Learned: {}", legend(run).0), [simple.classical.regret(&mean), run.regret_bp])
        });
        let rules = simple
            .rows
            .iter()
            .map(|row| (row.name.into(), [row.classical_regret, row.exploring_regret]));
        let (rivals, band) = (learned.chain(rules).collect(), visited_band(&scenario));
        Ok(Self { scenario, classical, exploring, rivals, band })
    }

    pub fn attempt(&self, entry: &Entry, table: Option<&[u8]>) -> Result<Attempt> {
        let rule = entry.rule(&self.scenario, table)?;
        let policy = UserPolicy::new(&*rule, &self.scenario.problem);
        let explores = policy.problem.investor.temperature > 0.0;
        let optimum =
            if explores { self.exploring.as_ref().map_err(Clone::clone)? } else { &self.classical };
        let score = score_against(
            &policy,
            optimum,
            Settings { tolerance: TOLERANCE, cover: None },
            &mut crate::progress::unwatched,
        )?;

        let mut ranking: Vec<_> = (self.rivals.iter())
            .filter_map(|(name, regrets)| Some((name.as_str(), regrets[usize::from(explores)]?)))
            .collect();
        let verdict = verdict(score.regret_bp, &ranking);
        ranking.insert(0, (YOURS, score.regret_bp));
        ranking.sort_by(|one, other| one.1.total_cmp(&other.1));
        let rows = ranking.iter().map(|&(name, regret)| vec![name.into(), basis_points(regret)]);

        let curve = Curve::new(&policy, &self.classical);
        let charts = [
            curve.chart(&policy, entry.reveal.then_some(optimum)),
            charts::losses(&policy, optimum, curve.states, &self.band),
        ];
        let measure = if explores {
            "With a spread, the measure is the investor's own objective, at her temperature m."
        } else {
            "Utility alone is the measure, against the optimum at m = 0; a learner holds its mean."
        };
        let figure = Figure::of(charts)
            .table("Exact regret, best first", &["policy", "bp of wealth"], rows)
            .note(measure)
            .note_if(about_ambiguity(&self.scenario))
            .note_if((optimum.surface.nodes.len() == 1).then_some(NO_FACTOR))
            .warning_if(score.warning);
        Ok(Attempt {
            regret: format!("{} bp", basis_points(score.regret_bp)),
            verdict,
            figure,
            curve,
        })
    }
}

fn basis_points(regret: f64) -> String {
    if regret.abs() < 1.0 { format!("{regret:.3}") } else { legible(regret, 3) }
}

fn verdict(regret: f64, rivals: &[(&str, f64)]) -> String {
    if regret.abs() < TIE {
        return "That is the optimum: nothing does better.".into();
    }
    let ahead = rivals.iter().filter(|(_, theirs)| *theirs < regret - TIE);
    let beaten = rivals.iter().filter(|(_, theirs)| *theirs > regret + TIE).count();
    let tally = format!("You beat {beaten} of {}.", rivals.len());
    match ahead.max_by(|one, other| one.1.total_cmp(&other.1)) {
        Some((name, theirs)) => {
            format!("{tally} Next: {}, at {} bp.", lower(name), basis_points(*theirs))
        }
        None => format!("{tally} Only the optimum is ahead."),
    }
}
