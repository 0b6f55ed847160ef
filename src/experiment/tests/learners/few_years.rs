//! The general learner on as many years as a person has, and how sure it is.

use crate::experiment::evaluate::Summary;
use crate::experiment::regret::Scorer;
use crate::experiment::sample::{holding_at, sample};
use crate::experiment::sample_efficiency::contender;
use crate::experiment::training_loop::TrainingLoop;
use crate::experiment::{Learned, Run, Subject, parallel, train};
use crate::scenario::Scenario;
use crate::scenario::presets::Preset;
use crate::testing::{assert_close, assert_mean, scenario};
use serde_json::json;

fn preset(name: &str) -> Scenario {
    contender(&Preset::named(name).unwrap().scenario().unwrap(), "general").unwrap()
}

/// What `measure` makes of each seed from 1, after `paths` paths.
fn over_seeds<T: Send>(
    case: &Scenario,
    seeds: u64,
    paths: u64,
    measure: impl Fn(&TrainingLoop) -> T + Sync,
) -> Vec<T> {
    parallel::map(&Vec::from_iter(1..=seeds), |&seed| {
        let mut training_loop =
            TrainingLoop::new(&case.with("training.seed", seed).unwrap()).unwrap();
        training_loop.run_to(paths).unwrap();
        measure(&training_loop)
    })
}

#[test]
fn mean_regret_on_ten_and_a_hundred_paths_meets_its_targets_and_no_seed_is_wild() {
    let targets = [
        ("low-temperature", 10, 220.0),
        ("hedging", 10, 85.0),
        ("heston", 100, 38.0),
        ("black-scholes", 10, 62.0),
        ("mean-reverting", 100, 85.0),
        ("precision", 20, 300.0),
    ];
    for (name, paths, target) in targets {
        let case = preset(name);
        let scorer = Scorer::quick(&case.problem.optimum().unwrap());
        let regrets = over_seeds(&case, 160, paths, |training_loop| {
            scorer.regret(&*training_loop.learned().unwrap().policy(&case.known())).unwrap()
        });
        let Summary { mean, standard_error, .. } = Summary::of(&regrets);
        assert!(mean < target + 2.0 * standard_error, "{name}: {mean} ± {standard_error}");
        // Or a learner could widen its own tolerance by being erratic.
        assert!(standard_error < 0.1 * target, "{name}: {mean} ± {standard_error}");
        assert!(regrets.iter().all(|&regret| regret < 2500.0), "{name}: {regrets:?}");
    }
}

#[test]
fn the_band_covers_the_optimal_mean_about_nine_times_in_ten() {
    const SEEDS: u64 = 200;
    let cases = [
        ("precision", 10, [0.0, 35.0]),
        ("precision", 2000, [0.5, 39.0]),
        ("mean-reverting", 100, [0.0, 0.1]),
        ("black-scholes", 30, [0.9, 0.0]),
    ];
    let mut covered = 0;
    for (name, paths, [t, y]) in cases {
        let case = preset(name);
        let investor = case.problem.investor;
        let truth = holding_at(&case.clone().into(), t, y).unwrap().0.mean();
        let hits = over_seeds(&case, SEEDS, paths, |training_loop| {
            let Some(Learned::Tabulated { basis }) = training_loop.learned_with_band() else {
                panic!()
            };
            let [low, high] =
                basis.band_at(&investor, case.problem.bounds(), investor.horizon - t, y).unwrap();
            (low..=high).contains(&truth)
        });
        let count = hits.into_iter().filter(|&hit| hit).count();
        // Three standard errors below 180 in 200.
        assert!(count >= 168, "{name} on {paths} paths: {count}");
        covered += count;
    }
    // Three standard errors below 720 in 800. The band is stretched to hold the learned policy, so
    // it may cover more, but one that was a third too wide would cover 97%.
    assert!((695..=772).contains(&covered), "{covered}");
}

#[test]
fn a_sample_has_a_band_around_its_mean_that_widens_beyond_the_states_seen() {
    let run = train(&preset("low-temperature").with("training.episodes", 1000).unwrap()).unwrap();
    let reopened = Subject::from_value(&serde_json::to_value(&run).unwrap()).unwrap();
    let rows = sample(&reopened, &[[0.0, 0.5], [0.0, 0.6], [1.0, 1e6]], 0, 1).unwrap();
    let widths = Vec::from_iter(rows.iter().map(|row| {
        let [low, high] = row.band.unwrap();
        assert!(low <= row.mean && row.mean <= high, "{row:?}");
        high - low
    }));
    assert!(widths[0] < 0.5 && widths[1] > 2.0 * widths[0], "{widths:?}");
}

#[test]
fn a_released_run_keeps_its_policy_within_and_beyond_its_states_and_has_no_band() {
    let saved = include_bytes!("../../../../tests/fixtures/format-1/run-general.json");
    // As the first release's `sample` printed them.
    let means = [
        ([0.0, 0.3], 0.6391077753265579),
        ([0.5, -1.5], -0.8289657677252598),
        ([0.2, 2.5], 1.8956568789254693),
        ([2.9, 0.0], -0.0020868483268282148),
    ];
    let rows = sample(&Subject::read(saved).unwrap(), &means.map(|(at, _)| at), 0, 1).unwrap();
    for (row, (_, mean)) in rows.iter().zip(means) {
        assert_close(row.mean, mean, 1e-12);
        assert_eq!(row.band, None);
    }
}

#[test]
fn small_batches_see_the_paths_of_batches_of_32_wherever_they_pause() {
    let learned = |batch: u64, paths: u64, stride: u64| {
        let case = preset("hedging").with("training.batch", batch).unwrap();
        let mut training_loop = TrainingLoop::new(&case).unwrap();
        while training_loop.episodes < paths / batch {
            training_loop.run_to((training_loop.episodes + stride).min(paths / batch)).unwrap();
        }
        training_loop.learned().unwrap()
    };
    let whole = learned(32, 160, 5);
    assert!([(1, 7), (5, 3), (8, 100)].iter().all(|&(b, stride)| learned(b, 160, stride) == whole));
    assert!(learned(1, 45, 45) == learned(15, 45, 1) && learned(1, 45, 45) != learned(1, 44, 44));
}

#[test]
fn a_run_says_that_it_ended_worse_than_it_began_exactly_when_it_did() {
    let note = |run: &Run| run.note.clone().unwrap_or_default();
    for learner in ["printed", "repaired", "general"] {
        // With no premium there is little to gain, and four paths are mostly noise.
        let case = scenario(json!({
            "market": {"k2": 0}, "investor": {"m": 0.01, "lower": -1},
            "training": {"learner": learner, "episodes": 4, "batch": 1, "steps": 50}
        }));
        let untrained = train(&case.with("training.episodes", 0).unwrap()).unwrap();
        assert_eq!(untrained.note, None);
        let runs = super::seeds(&case, 12);
        for run in &runs {
            let worse = run.regret_bp.is_none() || run.regret_bp > untrained.regret_bp;
            assert_eq!(
                note(run).contains("worse than it began"),
                worse,
                "{learner}: {}",
                note(run)
            );
        }
        assert!(runs.iter().any(|run| note(run).contains("worse than it began")), "{learner}");
    }
}

#[test]
fn the_solver_gives_chacko_and_viceiras_table_2() {
    // Their investor lives for ever, and does not explore.
    let case = preset("chacko-viceira").with("investor.horizon", 150).unwrap();
    let case = case.with("investor.m", 0).unwrap();
    let table = [
        (0.75, 3.0566),
        (1.0, 2.2655),
        (1.5, 1.4932),
        (2.0, 1.1137),
        (4.0, 0.5524),
        (10.0, 0.2199),
        (20.0, 0.1098),
        (40.0, 0.0548),
    ];
    parallel::map(&table, |&(risk_aversion, printed)| {
        let subject = case.with("investor.eta", risk_aversion).unwrap().into();
        let (holding, _) = holding_at(&subject, 0.0, case.problem.market.start).unwrap();
        // One unit of the table's last digit.
        assert_close(holding.mean(), printed, 1e-4);
    });
}

/// The regret after one year of a learner that is told all but the level and the slope in y of the
/// Sharpe ratio and of the factor's drift: for the level and then the slope, what the stock's noise
/// costs and what the factor's own does. A year measures each with a standard error of 1.
pub fn limits_with_four_unknowns(case: &Scenario) -> [f64; 4] {
    const ERROR: f64 = 0.01;
    let (problem, optimum) = (&case.problem, case.problem.optimum().unwrap());
    let (scorer, scheme) = (Scorer::new(&optimum), &optimum.grid.scheme);
    let paths = crate::simulate(case, None).take(2000);
    let states = Summary::of(&paths.flat_map(|path| path.unwrap().y).collect::<Vec<_>>());
    let rho = problem.market.correlation;
    let noises = [[1.0, rho], [0.0, (1.0 - rho * rho).sqrt()]];
    std::array::from_fn(|unknown| {
        let believed = |y: f64, error: f64| {
            let shape = if unknown < 2 { 1.0 } else { (y - states.mean) / states.std };
            let [of_stock, of_factor] = noises[unknown % 2].map(|noise| noise * error * shape);
            let mut local = problem.local(problem.market.where_risky(y));
            local.excess += of_stock * local.variance.sqrt();
            local.drift += of_factor * local.factor_variance.sqrt();
            local
        };
        let [above, exact, below] = [ERROR, 0.0, -ERROR].map(|error| {
            let source = |y, slope| {
                believed(y, error).best_source(&problem.investor, problem.bounds(), slope)
            };
            let value = scheme
                .integrate(&mut |site, slope| source(scheme.nodes[site.node], slope))
                .unwrap();
            scorer
                .regret(&|tau, y| {
                    believed(y, error).best_holding(
                        &problem.investor,
                        problem.bounds(),
                        value.slope(tau, y),
                    )
                })
                .unwrap()
        });
        (above.midpoint(below) - exact) / (ERROR * ERROR)
    })
}

#[test]
fn with_much_data_regret_is_near_the_limit_of_a_learner_that_is_not_told_the_form() {
    const PATHS: u64 = 3000;
    for name in ["mean-reverting", "hedging", "heston"] {
        let case = preset(name);
        let (scorer, limits) =
            (Scorer::quick(&case.problem.optimum().unwrap()), limits_with_four_unknowns(&case));
        let years = PATHS as f64 * case.problem.investor.horizon;
        let regrets = over_seeds(&case, 200, PATHS, |training_loop| {
            years * scorer.regret(&*training_loop.learned().unwrap().policy(&case.known())).unwrap()
        });
        let ([level, _, slope, _], total) = (limits, limits.iter().sum());
        assert_mean(regrets.into_iter(), total, 0.0);
        assert!(slope > level && level + slope > 0.99 * total, "{name}: {limits:?}");
    }
}
