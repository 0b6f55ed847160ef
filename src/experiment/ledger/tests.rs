use super::out_of_sample::{Test, Wealth, standard_errors};
use super::printed::{BENCHMARK, TABLE_2, TABLE_3, TABLE_4};
use super::training::{History, Setting};
use super::{Pair, Verdict, ledger};
use crate::experiment::evaluate::Summary;
use crate::experiment::score::Scorer;
use crate::numerics::random::Seed;
use crate::policy::Objective;
use crate::testing::{assert_close, reference};
use rand::RngExt;
use rand_distr::StandardNormal;
use std::collections::HashSet;

#[test]
fn a_verdict_allows_for_rounding_and_for_both_sampling_errors() {
    let verdict = |computed, standard_error, printed_standard_error| {
        Pair { standard_error, printed_standard_error, ..Pair::exact(1.0, 0.005, computed) }
            .verdict()
    };
    assert_eq!(verdict(1.004, None, None), Verdict::Agrees);
    assert_eq!(verdict(0.994, None, None), Verdict::Differs);
    assert_eq!(verdict(1.094, Some(0.03), None), Verdict::WithinSamplingError);
    assert_eq!(verdict(1.154, Some(0.03), None), Verdict::Differs);
    assert_eq!(verdict(1.154, Some(0.03), Some(0.04)), Verdict::WithinSamplingError);
    assert_eq!(verdict(1.156, Some(0.03), Some(0.04)), Verdict::Differs);
    assert_eq!(verdict(f64::NAN, Some(0.03), None), Verdict::Differs);
}

#[test]
fn the_standard_errors_of_a_normal_sample_are_the_textbook_s() {
    let mut random = Seed::new(1).generator();
    let sample: Vec<f64> =
        (0..160_000).map(|_| 2.0 * random.sample::<f64, _>(StandardNormal)).collect();
    let [of_deviation, of_median] = standard_errors(&sample, &Summary::of(&sample));
    assert_close(of_deviation / (2.0 * 0.5_f64.sqrt() / 400.0), 1.0, 0.03);
    assert_close(of_median / (2.0 * std::f64::consts::FRAC_PI_2.sqrt() / 400.0), 1.0, 0.03);
}

#[test]
fn every_printed_gap_implies_one_benchmark_that_table_2_does_not_give() {
    for row in TABLE_3.iter().chain(&TABLE_4) {
        assert_close(row[0] - row[3], BENCHMARK, 1.1e-5);
    }
    let setting = Setting::new(Objective::Entropy, 1).unwrap();
    let implied = TABLE_2.implies(&|parameters| setting.critic_value(&parameters[0]));
    assert_close(implied.value, 0.0690, 5e-5);
    // The sizes of the partial derivatives in `sec:NumVeri`, as multiples of 2e^u = V + 2.
    let slopes = 4.01 + 0.45 + 3.67 + 0.06 + 1.0 + 2.01;
    assert_close(implied.rounding, 5e-5 * slopes * 2.069, 5e-6);
}

#[test]
fn table_3_reproduces_and_table_4_only_without_sigma_in_the_noise() {
    let setting = Setting::new(Objective::Entropy, 1).unwrap();
    let [mean, exploring, unscaled] = [Wealth::Mean, Wealth::Exploring, Wealth::UnscaledNoise]
        .map(|wealth| Test::run(&setting, wealth, &mut |_| {}).unwrap());
    let expected = |key: &str| reference()["table_2"][0][key].as_f64().unwrap();
    assert_close(mean.exact, expected("utility_of_mean"), 1e-7);
    assert_close(exploring.exact, expected("utility_of_stochastic"), 1e-7);
    assert_close(unscaled.exact, 0.03842, 1e-5);
    for (test, table) in [(&mean, &TABLE_3), (&unscaled, &TABLE_4)] {
        for pair in test.against(table).iter().flat_map(|row| &row[..3]) {
            assert_ne!(pair.verdict(), Verdict::Differs, "{pair:?}");
        }
    }
    for pair in &exploring.against(&TABLE_4)[2][..3] {
        assert_eq!(pair.verdict(), Verdict::Differs, "{pair:?}");
    }
}

#[test]
fn merton_s_variant_trains_past_the_location_that_ignores_truncation() {
    let setting = Setting::new(Objective::Merton, 1).unwrap();
    let ignoring = setting.regret_ignoring_truncation().unwrap();
    assert_close(ignoring, 69.6, 0.05);
    let scenario = setting.scenario.with("training.learner", "repaired").unwrap();
    let history =
        History::train(&scenario.with("training.episodes", 2000).unwrap(), &mut |_| {}).unwrap();
    let learned =
        Scorer::new(&setting.optimum).regret(&setting.forms.policy(history.last[1])).unwrap();
    assert!(history.diverged.is_none() && learned < 0.5 * ignoring, "{learned}");
}

#[test]
fn the_ledger_holds_every_printed_number_and_explains_each_difference() {
    let mut told = Vec::new();
    let rows = ledger(&mut |_, done, total| told.push((done, total))).unwrap();
    assert_eq!(told, (1..=rows.len()).map(|done| (done, rows.len())).collect::<Vec<_>>());
    assert_eq!(rows.iter().map(|row| &row.id).collect::<HashSet<_>>().len(), rows.len());
    for (prefix, count) in
        [("appendix-", 5), ("table-2-", 17), ("table-3-", 12), ("table-4-", 12), ("merton-", 17)]
    {
        assert_eq!(rows.iter().filter(|row| row.id.starts_with(prefix)).count(), count);
    }
    for row in &rows {
        let (json, differs) = (serde_json::to_value(row).unwrap(), row.verdict == Verdict::Differs);
        assert!(json["printed"].is_f64() && json["computed"].is_f64(), "{json}");
        assert!(
            ["agrees", "agrees within sampling error", "differs"]
                .contains(&json["verdict"].as_str().unwrap())
        );
        assert_eq!([!row.note.is_empty(), row.experiment.is_some()], [differs; 2], "{json}");
    }
    let row = |id: &str| rows.iter().find(|row| row.id == id).unwrap();
    for id in ["appendix-variance", "appendix-excess"] {
        assert_eq!(row(id).verdict, Verdict::Agrees);
    }
    for id in ["appendix-condition-i", "benchmark", "table-2-psi-4", "table-2-gain", "merton-gain"]
    {
        assert_eq!(row(id).verdict, Verdict::Differs);
    }
    for id in ["table-2-gain", "merton-gain"] {
        assert!(row(id).pair.computed < row(id).pair.printed);
    }
    assert_close(
        row("table-2-regret").pair.printed,
        reference()["table_2"][0]["regret_bp"].as_f64().unwrap(),
        1e-4,
    );
}
