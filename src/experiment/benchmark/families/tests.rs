//! What makes the families a fair test. `BENCHMARK_SEEDS=100 cargo test families` tries more draws,
//! and `-- --nocapture` prints the margins.

use super::super::Suite;
use super::*;
use crate::experiment::benchmark::baselines::target_regret;
use crate::experiment::regret::Scorer;
use crate::experiment::trading::TradingReferee;
use crate::learn::{Cash, ConstantMix};
use crate::policy::{Holding, PortfolioPolicy};
use crate::progress::unwatched;
use crate::solve::trading::TradingSettings;
use crate::solve::{Equation, Greedy, Problem, Settings};
use std::sync::LazyLock;

/// Regrets then keep two or three digits, which is enough for their ratios.
const ROUGH: Settings = Settings { tolerance: 1e-4, cover: None };

type Regret = dyn Fn(&dyn PortfolioPolicy) -> f64 + Send + Sync;

/// One draw of a family, solved.
struct Drawn {
    family: &'static str,
    scenario: Scenario,
    regret: Box<Regret>,
    equal: f64,
}

static DRAWS: LazyLock<Vec<Drawn>> = LazyLock::new(|| {
    let seeds = std::env::var("BENCHMARK_SEEDS").map_or(8, |seeds| seeds.parse().unwrap());
    let draws = FAMILIES.iter().flat_map(|family| (1..=seeds).map(|seed| (family.name, seed)));
    draws
        .map(|(family, seed)| Drawn::new(family, Suite::Families.draw(family, seed).unwrap().0))
        .collect()
});

/// Holdings as a function of y, moved to the nearest that are allowed.
struct Rule<'a>(&'a Problem, &'a (dyn Fn(f64, f64) -> Vec<f64> + Sync));

impl PortfolioPolicy for Rule<'_> {
    fn portfolio(&self, t: f64, y: f64, holdings: &mut Vec<Holding>) -> Option<()> {
        holdings.extend(self.0.constraints.project(&self.1(t, y)).into_iter().map(Holding::Fixed));
        Some(())
    }

    fn has_singular_entropy(&self) -> bool {
        false
    }
}

impl Drawn {
    fn new(family: &'static str, scenario: Scenario) -> Self {
        let regret: Box<Regret> = if scenario.trading.is_some() {
            let rough = TradingSettings { tolerance: ROUGH.tolerance, ..Default::default() };
            let referee = TradingReferee::new(&scenario, rough, &mut unwatched).unwrap();
            Box::new(move |policy| target_regret(&referee, policy, rough).unwrap())
        } else {
            let scorer = Scorer::quick(&scenario.problem.solve(Equation::Hjb, ROUGH).unwrap());
            Box::new(move |policy| scorer.regret(policy).unwrap())
        };
        let equal = regret(&ConstantMix::equal(&scenario.problem.constraints, Cash::IsAnAsset));
        Self { family, scenario, regret, equal }
    }

    /// The regret of a rule, relative to that of equal weights.
    fn relative(&self, rule: &(dyn Fn(f64, f64) -> Vec<f64> + Sync)) -> f64 {
        (self.regret)(&Rule(&self.scenario.problem, rule)) / self.equal
    }

    /// This share of the way from each lower bound to its upper.
    fn share_of_bounds(&self, share: f64) -> Vec<f64> {
        let bounds = &self.scenario.problem.constraints;
        bounds
            .lower
            .iter()
            .zip(&bounds.upper)
            .map(|(low, high)| low + share * (high - low))
            .collect()
    }

    /// y with the factor's centre and scale taken out, but not its sign. Without a factor it is 0.
    fn standardised(&self, y: f64) -> f64 {
        let constant = |name| self.scenario.constants().iter().find(|(own, _)| own == name);
        constant("centre")
            .zip(constant("scale"))
            .map_or(0.0, |(centre, scale)| (y - centre.1) / scale.1)
    }

    /// The least relative regret of a policy that lacks the skill which the family tests.
    fn without_the_skill(&self) -> f64 {
        let (problem, z) = (&self.scenario.problem, |y| self.standardised(y));
        let assets = problem.market.asset_count();
        match self.family {
            // Without reading the data, nothing beats the average of the optimum over all draws.
            "constant" => {
                let optima: Vec<_> = DRAWS
                    .iter()
                    .filter(|other| other.family == self.family)
                    .map(Self::merton)
                    .collect();
                let average = optima.iter().sum::<f64>() / optima.len() as f64;
                self.relative(&|_, _| vec![average])
            }
            // Ten years of noise suggest a slope of about one standard error.
            "noise" => {
                let (investor, volatility) = (problem.investor, problem.market.at(0.0).volatility);
                let slope = 1.0 / (investor.risk_aversion * volatility * 10.0_f64.sqrt());
                self.relative(&|_, y| vec![self.merton() + slope * z(y)])
            }
            // With costs, these rules have no patience: they trade to their target at every date.
            "timing" | "volatility" | "regimes" | "rotation" | "rebalancing" => {
                least(vec![1.0 / (assets + 1) as f64; assets], &|mix| {
                    self.relative(&|_, _| mix.to_vec())
                })
            }
            "hedging" => {
                (self.regret)(&Greedy { problem: problem.clone(), value: None }) / self.equal
            }
            // The optimum of an investor who keeps a fifth of the range away from each bound.
            "bound" => {
                let bounds = [0.2, 0.8].map(|share| self.share_of_bounds(share)[0]);
                let constraints =
                    crate::numerics::quadratic_programme::Constraints::each_within(bounds, 1)
                        .into();
                let inner = Problem { constraints, ..problem.clone() };
                (self.regret)(&inner.solve(Equation::Hjb, ROUGH).unwrap().greedy()) / self.equal
            }
            "selection" => least(vec![0.5], &|total| {
                self.relative(&|_, _| vec![total[0] / assets as f64; assets])
            }),
            "curve" | "patience" => {
                least(vec![0.5, 0.0], &|line| self.relative(&|_, y| vec![line[0] + line[1] * z(y)]))
            }
            other => panic!("no skill is named for {other}"),
        }
    }

    fn merton(&self) -> f64 {
        let problem = &self.scenario.problem;
        let at = problem.market.at(problem.market.start);
        at.excess / (problem.investor.risk_aversion * at.volatility.powi(2))
    }
}

/// The minimum of a convex function of a few holdings, by compass search.
fn least(mut point: Vec<f64>, function: &dyn Fn(&[f64]) -> f64) -> f64 {
    let mut best = function(&point);
    for stride in [0.2, 0.05] {
        for axis in 0..point.len() {
            for step in [stride, -stride] {
                loop {
                    point[axis] += step;
                    let value = function(&point);
                    if value >= best {
                        point[axis] -= step;
                        break;
                    }
                    best = value;
                }
            }
        }
    }
    best
}

fn interquartile_mean(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    let middle = &values[values.len() / 4..values.len() - values.len() / 4];
    middle.iter().sum::<f64>() / middle.len() as f64
}

/// The least of a measure over each family's draws.
fn least_by_family(measure: impl Fn(&Drawn) -> f64) -> Vec<(&'static str, f64)> {
    let families = DRAWS.chunk_by(|one, next| one.family == next.family);
    families
        .map(|draws| (draws[0].family, draws.iter().map(&measure).fold(f64::INFINITY, f64::min)))
        .collect()
}

#[test]
fn no_rule_that_reads_no_data_does_well() {
    // A slope is in y as it is observed, or in y standardised, which the observations' bounds allow.
    for share in [0.35, 0.5, 0.65] {
        for [raw, standard] in [[0.0, 0.0], [0.4, 0.0], [-0.4, 0.0], [0.0, 0.2], [0.0, -0.2]] {
            let relative = |drawn: &Drawn| {
                let level = drawn.share_of_bounds(share);
                let tilt = |y| raw * y + standard * drawn.standardised(y);
                drawn.relative(&|_, y| level.iter().map(|level| level + tilt(y)).collect())
            };
            let score = interquartile_mean(DRAWS.iter().map(relative).collect());
            println!("share {share}, slopes {raw} and {standard}: {score:.2}");
            assert!(score >= 0.8, "share {share}, slopes {raw} and {standard}: {score}");
        }
    }
}

#[test]
fn equal_weights_lose_much_on_every_draw() {
    let losses = least_by_family(|drawn| drawn.equal);
    println!("least regret of equal weights: {losses:.0?}");
    assert!(losses.iter().all(|(_, regret)| *regret >= 50.0), "{losses:?}");
}

#[test]
fn a_wider_domain_moves_no_constant_policy() {
    for drawn in DRAWS.iter().step_by(2) {
        let [low, high] = drawn.scenario.problem.market.dynamics().support();
        if drawn.scenario.constants().is_empty() {
            continue;
        }
        let domain = json!([low - (high - low) / 2.0, high + (high - low) / 2.0]);
        let mut wider = serde_json::to_value(&drawn.scenario).unwrap();
        wider["market"]["domain"] = domain;
        let wider = Drawn::new(drawn.family, Scenario::from_value(&wider).unwrap());
        for share in [0.0, 0.5, 1.0] {
            let regret = |on: &Drawn| on.equal * on.relative(&|_, _| on.share_of_bounds(share));
            let ratio = regret(&wider) / regret(drawn);
            assert!(
                (ratio - 1.0).abs() < 0.01,
                "{}, at {share} of the bounds: {ratio}",
                drawn.family
            );
        }
    }
}

#[test]
fn the_tested_skill_is_worth_a_fifth_of_what_equal_weights_lose() {
    let worths = least_by_family(Drawn::without_the_skill);
    println!("least relative regret without the skill: {worths:.2?}");
    assert!(worths.iter().all(|(_, worth)| *worth >= 0.2), "{worths:?}");
}
