use super::model::Figure;
use super::model::Mark;
use super::*;
use crate::error::Result;
use crate::experiment::{Subject, parallel, train};
use crate::progress::Progress;
use crate::scenario::presets::{PRESETS, Preset};
use crate::testing::assert_close;
use serde_json::json;

fn figure(name: &str, request: &Request, progress: Progress) -> Result<Figure> {
    figure_among(&[super::LAB, super::ARTICLE], name, request, progress)
}

/// A sentence has no number such as 1.0e-14 or 1818.2.
#[track_caller]
pub fn assert_legible(sentence: &str) {
    for word in sentence.split([' ', '(', ')']) {
        let number = word.trim_start_matches('-').trim_end_matches([',', '.', ';', ':', '%']);
        if number.starts_with(|first: char| first.is_ascii_digit())
            && let Ok(value) = number.parse::<f64>()
        {
            assert!(!number.contains('e') && value < 1e3, "{number} in: {sentence}");
        }
    }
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
        "rotation",
    ];
    parallel::map(PRESETS, |preset| {
        let mut request = trained(preset);
        for name in names {
            request.options = match name {
                "policy" | "learning-policy" => json!({"draws": 100}),
                "out-of-sample" => json!({"paths": 100}),
                _ => json!({}),
            };
            let made = figure(name, &request, &mut crate::progress::unwatched).unwrap();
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
            made.notes.iter().for_each(|note| assert_legible(&note.text));
            let text = serde_json::to_string(&(made.tables, made.notes)).unwrap();
            assert!(!text.contains("NaN"), "{text}");
        }
    });
}

#[test]
fn the_histogram_and_the_densities_each_hold_unit_mass() {
    let request =
        Request { options: json!({"draws": 5000}), ..trained(Preset::named("binding").unwrap()) };
    let mut chart =
        figure("policy", &request, &mut crate::progress::unwatched).unwrap().charts.remove(0);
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
    assert_eq!(
        figure("policy", &request, &mut crate::progress::unwatched).unwrap_err().field(),
        Some("t")
    );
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
        figure("learning-policy", request, &mut crate::progress::unwatched)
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

#[test]
fn every_figure_refuses_an_unknown_option_and_reads_those_that_it_lists() {
    let further = crate::paper::FIGURES;
    for Listing { name, option_names: known, .. } in LAB.iter().chain(ARTICLE).chain(further) {
        let needs =
            if *name == "no-trade" { json!({"trading": {"cost_bp": 20}}) } else { json!({}) };
        let scenario = crate::testing::scenario(needs);
        let refusal = |options| {
            let request = Request { options, ..Subject::from(&scenario).into() };
            figure_among(
                &[super::LAB, super::ARTICLE, further],
                name,
                &request,
                &mut crate::progress::unwatched,
            )
            .unwrap_err()
        };
        let error = refusal(json!({"nonsense": 3}));
        let message = error.to_string();
        assert!(error.is_bad_input() && message.contains("no option \"nonsense\""), "{message}");
        assert_eq!(message.ends_with("It takes none."), known.is_empty());
        for &option in *known {
            assert!(message.contains(&format!(" {option}")), "{message}");
            assert_eq!(refusal(json!({option: true})).field(), Some(option), "{name}");
        }
    }
}

#[test]
fn a_large_cost_is_given_to_three_digits() {
    let wide =
        crate::testing::scenario(json!({"investor": {"m": 0.36364, "lower": null, "upper": null}}));
    let note = figure("costs", &Subject::from(wide).into(), &mut crate::progress::unwatched)
        .unwrap()
        .notes
        .remove(0);
    // With no bounds, exploring costs m/2 a year in w, which is 1818.2 bp.
    assert!(note.text.contains("costs 1,820 bp of wealth"), "{}", note.text);
    assert_legible(&note.text);
}

/// The factor is an Ornstein-Uhlenbeck process, whose variance is 0.09·(1 − e^(−t)).
#[test]
fn the_band_of_paths_follows_the_true_quantiles_too_closely_to_look_jagged() {
    let band = maps::visited_band(&Preset::named("mean-reverting").unwrap().scenario().unwrap());
    for (edge, quantile) in band.iter().zip([1.96, -1.96]) {
        for (&t, &y) in edge.x.iter().zip(&edge.y).skip(1) {
            // Four standard errors of a quantile of this sample.
            assert_close((y - 0.3) / (0.3 * (-(-t).exp_m1()).sqrt()), quantile, 0.06);
        }
    }
}

fn on(name: &str, request: impl Into<Subject>, options: serde_json::Value) -> Figure {
    let (request, all) =
        (Request { options, ..request.into().into() }, [LAB, ARTICLE, crate::paper::FIGURES]);
    figure_among(&all, name, &request, &mut crate::progress::unwatched).unwrap()
}

#[test]
fn the_stacked_mix_is_the_sampled_optimum_and_adds_up_to_wealth() {
    let market = crate::Scenario::preset("rotation").unwrap().with("budget", 1.5).unwrap();
    let series = on("rotation", &market, json!({})).charts.remove(0).series;
    assert_eq!(
        Vec::from_iter(series.iter().map(|own| &own.label)),
        ["growth", "value", "gold", "cash"]
    );
    for at in [10, 60, 110] {
        let optimal =
            crate::sample_portfolios(&market, &[[0.0, series[0].x[at]]], 0, None).unwrap();
        series
            .iter()
            .zip(&optimal[0].mean)
            .for_each(|(own, &mean)| assert_close(own.y[at], mean, 1e-3));
        assert_close(series.iter().map(|own| own.y[at]).sum(), 1.0, 1e-9);
    }
}

#[test]
fn the_policy_of_several_assets_shows_the_draws_of_sample() {
    let market = crate::Scenario::preset("rotation").unwrap().with("m", 0.01).unwrap();
    let sampled = crate::sample_portfolios(&market, &[[1.0, 0.5]], 5, None).unwrap().remove(0);
    let chart = on("policy", &market, json!({"t": 1, "y": 0.5, "draws": 5})).charts.remove(0);
    assert_eq!(chart.x.names, ["growth", "value", "gold", "cash"]);
    for asset in 0..3 {
        assert_close(chart.series[0].y[asset], sampled.mean[asset], 1e-4);
        assert_close(chart.series[1].y[16 + asset], sampled.draws[4][asset], 1e-4);
    }
}

#[test]
fn a_figure_says_if_it_needs_one_stock_or_shows_another_investor() {
    let several = crate::Scenario::preset("rotation").unwrap();
    for name in ["bell", "baselines", "classical", "repairs"] {
        let made = on(name, &several, json!({}));
        assert!(made.charts.is_empty() && made.notes[0].text == compose::NEEDS_ONE_STOCK);
    }
    let refusal = challenge::Challenge::new(several, &[]).err().unwrap();
    assert_eq!(refusal.to_string(), compose::NEEDS_ONE_STOCK);
    let wary = crate::Scenario::default().with("ambiguity", 2).unwrap();
    let attempt = challenge::Challenge::new(wary.clone(), &[])
        .unwrap()
        .attempt(&challenge::Entry { holding: "0.5".into(), ..Default::default() }, None);
    let figures = ["classical", "years", "rotation"].map(|name| {
        let options = if name == "years" { json!({"trials": []}) } else { json!({}) };
        json!(on(name, &wary, options))
    });
    for figure in figures.into_iter().chain([json!(attempt.unwrap())]) {
        assert_eq!(figure.to_string().matches("η + ν = 2.5.").count(), 1, "{figure}");
    }
}

#[test]
fn with_trading_costs_a_figure_about_free_trading_is_one_line() {
    let costly = crate::testing::scenario(json!({"trading": {"cost_bp": 20}}));
    for name in ["bell", "equation", "years", "maps", "rotation", "out-of-sample", "repairs"] {
        let made = on(name, &costly, json!({}));
        assert!(made.charts.is_empty() && made.notes.len() == 1, "{name}");
        assert_eq!(made.notes[0].text, compose::NEEDS_FREE_TRADING);
    }
    assert_eq!(on("spells", &costly, json!({})).charts.len(), 2);
}

#[test]
fn a_count_must_be_whole() {
    let request = Request {
        options: json!({"paths": 100.5}),
        ..Subject::from(crate::Scenario::default()).into()
    };
    let error = figure("out-of-sample", &request, &mut crate::progress::unwatched).unwrap_err();
    assert!(error.to_string().ends_with("Use a whole number from 2 to 2000000."), "{error}");
}

#[test]
fn a_sweep_plots_w() {
    let points = json!([{"at": 1, "w": 0.2, "value": -6.6e112}, {"at": 2, "w": 0.1, "value": -1}]);
    let made = on("sweep", crate::Scenario::default(), json!({"points": points}));
    assert_eq!(made.charts[0].series[0].y, [0.2, 0.1]);
    assert!(made.notes[0].text.ends_with("w lies between 0.100 and 0.200."));
}

#[test]
fn only_an_investor_who_is_rewarded_for_entropy_is_told_so() {
    let speaks = |investor: serde_json::Value| {
        let scenario = crate::testing::scenario(json!({"investor": investor}));
        on("equation", &scenario, json!({})).notes[0].text.contains("entropy")
    };
    let investors = [json!({}), json!({"m": 0}), json!({"objective": "merton"})];
    assert_eq!(investors.map(speaks), [true, false, false]);
}
