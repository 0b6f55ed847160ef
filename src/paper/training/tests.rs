use super::*;
use crate::testing::assert_close;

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
