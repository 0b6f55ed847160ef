//! How many years it takes to beat equal weights, as the number of assets grows.

use super::Request;
use super::compose::{cell, named};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use super::options::Structured;
use super::years::{EQUAL_WEIGHTS, PLUG_IN, span};
use crate::error::Result;
use crate::experiment::sample_efficiency::many_assets::{
    BEST_SHARPE, CORRELATION, Contest, EQUAL_SHARPE, RISK_AVERSION, Regrets, SIZES, YEARS, contests,
};
use crate::progress::Progress;
use crate::scenario::Learner;

pub const CONTESTS: Structured<[[Contest; 2]; SIZES.len()]> = Structured::new(
    "contests",
    "these are not results for each number of assets. Leave this option out.",
);
/// The size whose regrets are drawn.
const SHOWN: usize = 3;
const CONSTRAINTS: [&str; 2] = ["no constraints", "long only"];
/// DeMiguel, Garlappi and Uppal (2009) print these numbers of assets and of months, as lower bounds.
const PRINTED: [[f64; 2]; 2] = [[25.0, 50.0], [3000.0, 6000.0]];
/// Of a 95% interval, in standard errors.
const REACH: f64 = 1.96;

/// Of the scenario it takes only the seed. The page hands in `contests` ready-made, because it
/// spreads them over its workers.
pub fn equal_weights(request: &Request, progress: Progress) -> Result<Figure> {
    let mut found = CONTESTS.of(request)?.map_or(Vec::new(), Vec::from);
    for &(assets, seeds) in &SIZES[found.len()..] {
        found.push(contests(assets, request.scenario.training.seed, seeds)?);
        progress(found.len() as f64 / SIZES.len() as f64)?;
    }
    let row = |((assets, seeds), contests): ((usize, u64), &[Contest; 2])| {
        let years = contests.iter().flat_map(|contest| {
            rules(contest).map(|(_, regrets)| in_a_table(regrets, contest.equal))
        });
        [assets.to_string()].into_iter().chain(years).chain([seeds.to_string()]).collect()
    };
    let columns =
        ["assets", "plug-in", "learner", "plug-in, long only", "learner, long only", "seeds"];
    let by_size = [0, 1].map(|which| years_chart(&found, which));
    let by_years = [0, 1].map(|which| regret_chart(&found[SHOWN][which], which));
    let gap = BEST_SHARPE.powi(2) - EQUAL_SHARPE.powi(2);
    Ok(Figure::of(by_size.into_iter().chain(by_years))
        .table("Years to beat equal weights, ± one standard error", &columns, SIZES.into_iter().zip(&found).map(row))
        .note(answer(&found[SHOWN]))
        .note(format!(
            "The markets are made up, by one rule. The stocks are equally risky, and each pair has correlation \
             {CORRELATION}. Their equal mix has a yearly Sharpe ratio of {EQUAL_SHARPE}, and an investor with η = \
             {RISK_AVERSION} would put just her wealth into it. Their premia are evenly spaced, so that the best \
             portfolio's ratio is {BEST_SHARPE}. Long only means no short sales and no borrowing. Returns are \
             monthly, m is 0, and regret is the mean over the seeds, with 95% intervals."
        ))
        .note(format!(
            "DeMiguel, Garlappi and Uppal print over 3,000 months (250 years) for 25 assets and over 6,000 for 50, \
             for a plug-in without constraints, calibrated to US stocks. Our markets are not theirs. That plug-in \
             needs roughly n years divided by the gap between the squared Sharpe ratios, here {}, so other ratios \
             would give other years.",
            cell(gap, 1)
        )))
}

fn rules(contest: &Contest) -> [((&'static str, Role), &Regrets); 2] {
    [(PLUG_IN, &contest.plug_in), (named(Learner::General), &contest.general)]
}

fn answer(contests: &[Contest; 2]) -> String {
    let [[plug_in, general], [long_plug_in, long_general]] = contests.each_ref().map(|contest| {
        rules(contest).map(|(_, regrets)| match regrets.years_to_beat(contest.equal) {
            None => format!("over {}", span(YEARS[YEARS.len() - 1], 2)),
            Some([years, _]) if years == YEARS[0] => format!("at most {}", span(years, 2)),
            Some([years, _]) => format!("about {}", span(years, 2)),
        })
    });
    format!(
        "To beat equal weights on {} assets, the plug-in needs {plug_in} and the any-market learner {general}. \
         Long only, they need {long_plug_in} and {long_general}.",
        SIZES[SHOWN].0
    )
}

fn in_a_table(regrets: &Regrets, equal: f64) -> String {
    match regrets.years_to_beat(equal) {
        None => format!("over {}", regrets.years().last().unwrap_or(&0.0)),
        Some([years, _]) if years == YEARS[0] => format!("at most {years}"),
        Some([years, error]) if error < 1.0 => format!("{years:.1} ± {error:.1}"),
        Some([years, error]) => format!("{years:.0} ± {error:.0}"),
    }
}

/// Each estimate comes with its standard error.
fn with_intervals((name, role): (&str, Role), x: Vec<f64>, estimates: &[[f64; 2]]) -> Series {
    let interval = |[mean, error]: &[f64; 2]| [mean - REACH * error, mean + REACH * error];
    Series::line(name, role, x, estimates.iter().map(|[mean, _]| *mean).collect())
        .banded(estimates.iter().map(interval).collect())
}

fn years_chart(found: &[[Contest; 2]], which: usize) -> Chart {
    let line = |rule: usize| {
        let years = found.iter().map(|contests| {
            let contest = &contests[which];
            rules(contest)[rule].1.years_to_beat(contest.equal).unwrap_or([f64::NAN; 2])
        });
        let sizes = SIZES.iter().map(|&(assets, _)| assets as f64).collect();
        with_intervals(rules(&found[0][which])[rule].0, sizes, &Vec::from_iter(years))
    };
    let printed = (which == 0).then(|| {
        let years = PRINTED[1].map(|months| months / 12.0).to_vec();
        Series::line("DeMiguel et al., as printed", Role::Printed, PRINTED[0].to_vec(), years)
            .drawn(Mark::Points)
    });
    Chart::new(
        format!("Years to beat equal weights: {}", CONSTRAINTS[which]),
        Axis::log("number of assets n"),
        Axis::log("years of data").between([YEARS[0], YEARS[YEARS.len() - 1]]),
        [line(0), line(1)].into_iter().chain(printed),
    )
}

fn regret_chart(contest: &Contest, which: usize) -> Chart {
    let lines = rules(contest)
        .map(|(rule, regrets)| with_intervals(rule, regrets.years().to_vec(), &regrets.means()));
    let level = Series::graph(EQUAL_WEIGHTS, Role::First, &YEARS, &|_| contest.equal);
    Chart::new(
        format!("Regret on {} assets: {}", SIZES[SHOWN].0, CONSTRAINTS[which]),
        Axis::log("years of data"),
        Axis::log("regret (bp a year)"),
        lines.into_iter().chain([level.drawn(Mark::Dashed)]),
    )
}
