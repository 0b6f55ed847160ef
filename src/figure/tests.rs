use super::model::Mark;
use super::*;
use crate::experiment::{Subject, in_parallel, train};
use crate::scenario::presets::{PRESETS, Preset};
use crate::testing::assert_close;
use serde_json::json;

fn figure(name: &str, request: &Request, progress: Progress) -> Result<Figure> {
    figure_among(&[], name, request, progress)
}

fn trained(preset: &Preset) -> Request {
    Subject::from(
        train(&preset.scenario().unwrap().with("training.episodes", 20).unwrap()).unwrap(),
    )
    .into()
}

#[test]
fn the_labs_figures_are_well_formed_on_every_preset() {
    let names = [
        "regret",
        "band",
        "parameters",
        "curves",
        "policy",
        "learning-policy",
        "split",
        "spells",
        "bell",
        "market",
        "equation",
        "baselines",
        "maps",
        "out-of-sample",
    ];
    in_parallel(PRESETS, |preset| {
        let request = Request { options: json!({"draws": 100, "paths": 100}), ..trained(preset) };
        for name in names {
            let made = figure(name, &request, &mut |_| {}).unwrap();
            assert!(
                made.charts.len() + made.tables.len() + made.notes.len() > 0,
                "{name} on {}",
                preset.name
            );
            for series in made.charts.iter().flat_map(|chart| &chart.series) {
                assert!(
                    series.x.len() == series.y.len()
                        && [0, series.x.len()].contains(&series.band.len())
                );
                assert!(
                    series.x.iter().zip(&series.y).all(|(x, y)| x.is_nan() || y.is_finite()),
                    "{name} on {}: {}",
                    preset.name,
                    series.label
                );
            }
            let text = serde_json::to_string(&(made.tables, made.notes)).unwrap();
            assert!(!text.contains("NaN"), "{text}");
        }
    });
}

#[test]
fn the_histogram_and_the_densities_each_hold_unit_mass() {
    let request =
        Request { options: json!({"draws": 5000}), ..trained(Preset::named("binding").unwrap()) };
    let mut chart = figure("policy", &request, &mut |_| {}).unwrap().charts.remove(0);
    chart.series.retain(|series| series.label != "cut off");
    assert_eq!(chart.series.len(), 3);
    for series in chart.series {
        let ends = if series.mark == Mark::Bars {
            0.0
        } else {
            0.5 * (series.y[0] + series.y[series.y.len() - 1])
        };
        assert_close(
            (series.y.iter().sum::<f64>() - ends) * (series.x[1] - series.x[0]),
            1.0,
            1e-3,
        );
    }
}

#[test]
fn an_option_out_of_range_is_named() {
    let request =
        Request { options: json!({"t": 2}), ..Subject::from(crate::Scenario::default()).into() };
    assert_eq!(figure("policy", &request, &mut |_| {}).unwrap_err().field(), Some("t"));
}

#[test]
fn the_limits_scatter_holds_eight_runs_in_ten() {
    use statrs::distribution::{ChiSquared, ContinuousCDF};
    let [low, high] = regret::SCATTER.map(|factor| ChiSquared::new(1.0).unwrap().cdf(factor));
    assert_close(low, 0.1, 1e-7);
    assert_close(high, 0.9, 1e-7);
}

#[test]
fn the_first_screen_shows_the_starting_policy_and_then_draws_from_the_learned_one() {
    let last = |request: &Request| {
        figure("learning-policy", request, &mut |_| {})
            .unwrap()
            .charts
            .remove(0)
            .series
            .pop()
            .unwrap()
    };
    let preset = Preset::named("low-temperature").unwrap();
    let start = last(&Subject::from(preset.scenario().unwrap()).into());
    // With no gain, a normal centred on 0 with variance m/(ησ²), cut at 0 and, 4.1 deviations out, at 1.
    let variance = 0.01 / (0.5 * (0.25 + 0.09));
    assert_close(start.y[0], (2.0 / (std::f64::consts::PI * variance)).sqrt(), 1e-3);

    let request = trained(preset);
    let (draws, holding) = (last(&request).x, request.runs[0].policy().at(1.0, 0.5).unwrap());
    let count = draws.len() as f64;
    let error = draws.iter().sum::<f64>() / count - holding.mean();
    assert!(count > 50.0 && error.abs() < 4.0 * (holding.variance() / count).sqrt());
}

#[test]
fn a_summary_names_the_learner_and_counts_years() {
    let said = summary(&trained(Preset::named("mean-reverting").unwrap()).runs[0]);
    let expected =
        "After 20 episodes (1,920 years of returns), the policy of the any-market learner";
    assert!(said.starts_with(expected), "{said}");
}
