//! The game when trading is free.

use super::charts::{self, Curve};
use super::{Attempt, Entry};
use crate::error::Result;
use crate::experiment::Run;
use crate::experiment::baselines::baselines;
use crate::experiment::user_policy::{UserPolicy, score_against};
use crate::figure::compose::{NO_FACTOR, legend};
use crate::figure::listing::about_ambiguity;
use crate::figure::maps::visited_band;
use crate::figure::model::{Figure, Series};
use crate::policy::Holding;
use crate::scenario::Scenario;
use crate::solve::{Settings, Solved};

/// Quick enough to follow a pointer. The error is several times smaller: about 0.001 bp.
const TOLERANCE: f64 = 1e-6;

pub struct Frictionless {
    scenario: Scenario,
    /// For a policy that is not random, and for one that is. The second may be infinite.
    classical: Solved,
    exploring: Result<Solved>,
    /// Each name, with its regret on those two measures.
    rivals: Vec<(String, [Option<f64>; 2])>,
    band: [Series; 2],
}

impl Frictionless {
    pub fn new(scenario: Scenario, runs: &[Run]) -> Result<Self> {
        let problem = &scenario.problem;
        let cold = problem.at_temperature(0.0);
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
        let policy = UserPolicy::on(&*rule, &self.scenario);
        let explores = policy.problem.investor.temperature > 0.0;
        let optimum =
            if explores { self.exploring.as_ref().map_err(Clone::clone)? } else { &self.classical };
        let score = score_against(
            &policy,
            optimum,
            Settings { tolerance: TOLERANCE, cover: None },
            &mut crate::progress::unwatched,
        )?;

        let rivals = (self.rivals.iter())
            .filter_map(|(name, regrets)| Some((name.as_str(), regrets[usize::from(explores)]?)))
            .collect();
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
            .note(measure)
            .note_if(about_ambiguity(&self.scenario))
            .note_if((optimum.surface.nodes.len() == 1).then_some(NO_FACTOR))
            .warning_if(score.warning);
        Ok(Attempt::ranked(score.regret_bp, rivals, figure, curve))
    }
}
