//! How many years does it take? Regret against years of data, beside its baselines.

use super::Request;
use super::compose::{in_a_sentence, named};
use super::model::{Axis, Chart, Figure, Mark, Role, Series};
use super::options::{Count, Structured};
use crate::error::Result;
use crate::experiment::sample_efficiency::{
    Contender, LearningCurve, Yardsticks, overtakes, trials,
};
use crate::numerics::extent;
use crate::progress::Progress;
use crate::scenario::Learner;
use statrs::statistics::{Data, OrderStatistics};
use text::{grouped, legible, significant};

pub const EQUAL_WEIGHTS: &str = "equal weights";
pub const PLUG_IN: (&str, Role) = (Contender::PlugIn.name(), Role::Second);

pub const OPTIONS: &[&str] = &[SEEDS.name, TRIALS.name];
const SEEDS: Count = Count { name: "seeds", default: 16, range: [1, 256] };
const TRIALS: Structured<Vec<LearningCurve>> =
    Structured::new("trials", "these are not trials of the learners. Leave this option out.");
/// A regret below this many basis points is within the solver's error of 0.
const NEGLIGIBLE: f64 = 1e-4;
/// Stands for a regret that is not finite, so that such a seed counts as the worst.
const RUINOUS: f64 = 1e100;

/// One learner over all the seeds.
struct Record {
    name: &'static str,
    role: Role,
    seeds: usize,
    years: Vec<f64>,
    medians: Vec<f64>,
    quartiles: Vec<[f64; 2]>,
}

/// The page hands in `trials` ready-made, because it spreads them over its workers.
pub fn years(request: &Request, progress: Progress) -> Result<Figure> {
    let scenario = &request.scenario;
    let (seeds, given) = (SEEDS.of(request)? as u64, TRIALS.of(request)?);
    let baselines = Yardsticks::of(scenario)?;
    let trials = given.map_or_else(|| trials(scenario, &Vec::from_iter(0..seeds), progress), Ok)?;
    let record = |contender| {
        let legend = match contender {
            Contender::Learner(learner) => named(learner),
            Contender::PlugIn | Contender::Myopic => (contender.name(), PLUG_IN.1),
        };
        Record::of(contender.name(), legend, &trials)
    };
    let records: Vec<_> = Contender::all().filter_map(record).collect();
    let has_assets = scenario.assets().is_some();

    let mix = baselines.mix.map(|mix| mix.regret);
    let about_mix = baselines.mix.filter(|mix| mix.regret >= NEGLIGIBLE).map(|mix| {
        let (share, regret) = (legible(100.0 * mix.mean, 2), legible(mix.regret, 2));
        if has_assets {
            format!(
                "Equal weights hold {share}% in the assets, and give up {regret} bp. The plug-in takes sample means and \
                 covariances for the truth. Neither looks at a factor, and all are scored at m = 0."
            )
        } else {
            format!("The constant mix holds {share}% in the stock on average, and gives up {regret} bp.")
        }
    });
    let about_seeds = records.first().map(|record| match record.seeds {
        1 => "Each learner's line is one seed.".into(),
        seeds => format!(
            "Each learner's line is the median of {}; its band holds the middle half.",
            text::counted(seeds, "seed")
        ),
    });
    let (rival, answer) = match has_assets {
        true => (EQUAL_WEIGHTS, answer_for_assets(&records, mix)),
        false => ("best constant mix", answer(&records, mix)),
    };
    Ok(Figure::of([chart(&records, &baselines, scenario.training.learner, rival)])
        .note(answer)
        .note_if(about_mix)
        .note_if(about_seeds))
}

impl Record {
    /// `None` if it does not apply, or not even one of its episodes fitted into the time allowed.
    fn of(key: &str, (name, role): (&'static str, Role), trials: &[LearningCurve]) -> Option<Self> {
        let own: Vec<_> = trials.iter().filter(|trial| trial.learner == key).collect();
        let years =
            own.first().map(|trial| trial.years.clone()).filter(|years| !years.is_empty())?;
        let spread_at = |at: usize| {
            let regret = |trial: &&LearningCurve| {
                trial.regret_bp.get(at).copied().flatten().unwrap_or(RUINOUS)
            };
            let mut regrets = Data::new(Vec::from_iter(own.iter().map(regret)));
            let [low, median, high] = [0.25, 0.5, 0.75]
                .map(|share| regrets.quantile(share))
                .map(|regret| if regret < RUINOUS.sqrt() { regret } else { f64::NAN });
            (median, [low, high])
        };
        let (medians, quartiles) = (0..years.len()).map(spread_at).unzip();
        Some(Self { name, role, seeds: own.len(), years, medians, quartiles })
    }

    fn overtakes(&self, level: f64) -> Option<f64> {
        overtakes(&self.years, &self.medians, level)
    }
}

/// For each of the learner and the plug-in, when its median falls below equal weights for good.
fn answer_for_assets(records: &[Record], equal: Option<f64>) -> String {
    let Some(equal) = equal else {
        return "Equal weights have no finite value here, so there is nothing to beat.".into();
    };
    if equal < NEGLIGIBLE {
        return format!(
            "Equal weights are within {NEGLIGIBLE} bp of the optimum, so learning can never beat them by more."
        );
    }
    let outcome = |record: &Record| match record.overtakes(equal) {
        Some(years) if years == record.years[0] => format!("after at most {}", span(years, 2)),
        Some(years) => format!("after about {}", span(years, 2)),
        None => format!("not within {}", span(record.years[record.years.len() - 1], 2)),
    };
    let each = records
        .iter()
        .map(|record| format!("by {} {}", in_a_sentence(record.name), outcome(record)));
    format!("Equal weights are beaten {} of data.", Vec::from_iter(each).join(" of data, and "))
}

fn answer(records: &[Record], mix: Option<f64>) -> String {
    let Some(mix) = mix else {
        return "No constant mix has a finite value, so there is none to beat.".into();
    };
    if mix < NEGLIGIBLE {
        return format!(
            "The best constant mix is within {NEGLIGIBLE} bp of the optimum, so \
             learning can approach it but never beat it by more."
        );
    }
    let winners = records.iter().filter_map(|record| Some((record, record.overtakes(mix)?)));
    if let Some((record, years)) = winners.min_by(|a, b| a.1.total_cmp(&b.1)) {
        return format!(
            "With {}, learning beats the best constant mix after about {} of data.",
            in_a_sentence(record.name),
            span(years, 2)
        );
    }
    let [_, tried] = extent(records.iter().flat_map(|record| record.years.iter().copied()));
    let projected = |record: &Record| Some(record.years.last()? * record.medians.last()? / mix);
    let [soonest, _] = extent(records.iter().filter_map(projected));
    let outlook = soonest.is_finite().then(|| {
        format!(" If regret goes on falling as 1/years, that takes about {}.", span(soonest, 1))
    });
    format!(
        "Learning has not beaten the best constant mix after {} of data.{}",
        span(tried, 2),
        outlook.unwrap_or_default()
    )
}

/// A length of time in words, to this many significant digits.
pub fn span(years: f64, digits: usize) -> String {
    let years = significant(years, digits);
    let number = if years >= 1e3 { grouped(years as u64) } else { years.to_string() };
    format!("{number} year{}", if years == 1.0 { "" } else { "s" })
}

fn chart(records: &[Record], baselines: &Yardsticks, chosen: Learner, rival: &str) -> Chart {
    let mut years: Vec<f64> = records.iter().flat_map(|record| record.years.clone()).collect();
    text::sort_by(&mut years, f64::total_cmp);
    years.dedup();
    let learners = records.iter().map(|record| {
        Series::line(record.name, record.role, record.years.clone(), record.medians.clone())
            .banded(record.quartiles.clone())
    });
    let untrained = format!("{}, untrained", named(chosen).0);
    let level = |label: &str, role, regret: Option<f64>| {
        regret.filter(|&bp| bp >= NEGLIGIBLE).map(|bp| Series::graph(label, role, &years, &|_| bp))
    };
    let limit = baselines.limit.map(|limit| {
        Series::graph("statistical limit, on average", Role::Optimum, &years, &|years| {
            limit / years
        })
    });
    let guides = [
        limit.map(|line| line.drawn(Mark::Dashed)),
        level(&untrained, Role::Reference, baselines.untrained),
        level(rival, Role::First, baselines.mix.map(|mix| mix.regret))
            .map(|line| line.drawn(Mark::Dashed)),
    ];
    Chart::new(
        "Regret against years of data",
        Axis::log("years of data"),
        Axis::log("regret (bp of wealth)"),
        learners.chain(guides.into_iter().flatten()),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn falling(medians: [f64; 4]) -> [Record; 1] {
        let (years, medians) = (vec![1.0, 10.0, 100.0, 1000.0], medians.to_vec());
        [Record {
            name: "general",
            role: Role::General,
            seeds: 1,
            years,
            medians,
            quartiles: vec![],
        }]
    }

    #[test]
    fn the_answer_is_where_the_median_falls_below_the_mix_for_good() {
        let steady = falling([f64::NAN, 100.0, 10.0, 1.0]);
        assert!(answer(&steady, Some(4.0)).contains("after about 250 years"));
        assert!(answer(&steady, Some(500.0)).contains("after about 10 years"));
        assert!(answer(&falling([1.0, 100.0, 10.0, 1.0]), Some(4.0)).contains("about 250 years"));
        let never = answer(&steady, Some(0.05));
        assert!(never.contains("not beaten") && never.contains("about 20,000 years"), "{never}");
        assert!(answer(&steady, Some(0.0)).contains("never beat it"));
        let beaten = answer_for_assets(&steady, Some(4.0));
        assert_eq!(
            beaten,
            "Equal weights are beaten by the general after about 250 years of data."
        );
        assert!(answer_for_assets(&steady, Some(0.05)).contains("not within 1,000 years"));
    }
}
