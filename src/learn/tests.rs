//! What holds for every contender; and a learner that exists only here, and in its line of the register.

use super::*;
use crate::experiment::{Run, train, training_loop::TrainingLoop};
use crate::field::Field;
use crate::figure::summary;
use crate::numerics::{random::Seed, vector::Row};
use crate::policy::TabulatedPolicy;
use crate::scenario::Scenario;
use crate::testing::{assert_close, scenario};
use serde_json::json;

const TRUST: Field = Field::new("training.guest_trust", "", "Trust", "Scales the mean return.");

/// It takes the stock's mean return and variance to be constants.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Guest {
    /// Left out of files unless it is set, so that other tests' scenarios do not change.
    trust: Option<[f64; 6]>,
}

struct Moments {
    trust: f64,
    per_year: f64,
    /// Of 1, the log return and its square.
    sums: [f64; 3],
}

impl Method for Guest {
    const NAMES: Names = ["guest", "A guest"];
    const PARAMETRIC: bool = false;

    fn declare(&mut self, visitor: &mut dyn FieldVisitor) -> Result<()> {
        visitor.visit(&TRUST, crate::field::Slot::Parameters(&mut self.trust)).map(drop)
    }

    fn start(&self, known: &Known) -> Option<Box<dyn Agent>> {
        let (trust, per_year) =
            (self.trust.map_or(1.0, |trust| trust[0]), known.steps as f64 / known.investor.horizon);
        Some(Box::new(Moments { trust, per_year, sums: [0.0; 3] }))
    }
}

impl Agent for Moments {
    fn observe(&mut self, observed: Observed) {
        for &growth in observed.growth.iter().flat_map(|row| &row.0[..observed.paths]) {
            self.sums =
                [0, 1, 2].map(|power| self.sums[power] + f64::from(growth).powi(power as i32));
        }
    }

    fn learned(&self) -> Option<Learned> {
        let mut basis = TabulatedPolicy::neutral();
        if self.sums[0] > 0.0 {
            let [_, mean, square] = self.sums.map(|sum| self.per_year * sum / self.sums[0]);
            (basis.excess[0], basis.variance[0]) = (self.trust * (mean + 0.5 * square), square);
        }
        Some(Learned::Tabulated { basis })
    }
}

#[test]
fn one_file_adds_a_learner() {
    let guest = scenario(json!({
        "market": {"model": "black-scholes"}, "investor": {"eta": 3, "m": 0.01},
        "training": {"learner": "guest", "episodes": 100},
    }));
    let run = train(&guest).unwrap();
    // Regret is the limit times a χ² of one degree, which stays under 16 to four deviations.
    let limit =
        crate::experiment::cramer_rao::regret_after_one_path(&guest.problem).unwrap() / 3200.0;
    assert!(run.regret_bp.unwrap() < 16.0 * limit && summary(&run).contains("guest"));
    assert_eq!(Run::from_value(&serde_json::to_value(&run).unwrap()), Ok(run));

    let wary = guest.with("guest_trust", "0 0 0 0 0 0").unwrap();
    assert_eq!(Scenario::from_link(&wary.to_link()).unwrap(), wary);
    assert!(train(&wary).unwrap().regret_bp.unwrap() > 100.0 * limit);
}

#[test]
fn an_action_does_not_depend_on_later_states() {
    const PRESENT: usize = 10;
    let known = scenario(json!({"investor": {"m": 0.01}, "training": {
        "steps": 20, "initial": {"theta": [1, 1, 0, 1, 0.2, 0.1]}}}))
    .known();
    let draws = |contender: Contender, later: f64| {
        let state: Vec<_> =
            (0..20).map(|step| Row::splat(if step <= PRESENT { 0.5 } else { later })).collect();
        let mut agent = contender.start(&Default::default(), &known)?;
        let (Holdings::Drawn(rows) | Holdings::Exploratory { mean: rows, .. }) =
            agent.acting()?.act(&state, Seed::new(1));
        Some(rows.to_vec())
    };
    let pairs: Vec<_> =
        Contender::all().filter_map(|own| draws(own, 0.5).zip(draws(own, 1.5))).collect();
    assert_eq!(pairs.len(), 2);
    for (calm, wild) in pairs {
        let gap = |step: usize| {
            calm[step].0.iter().zip(wild[step].0).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
        };
        // The actor tabulates its moments over all the states, to 10⁻⁴ of a deviation of 0.24.
        assert!((0..=PRESENT).all(|step| gap(step) < 1e-4) && gap(PRESENT + 1) > 0.1);
    }
}

#[test]
fn a_learner_that_acts_is_refused_on_several_assets() {
    let agent = Learner::Repaired.start(&Default::default(), &Scenario::default().known());
    let several = Scenario::preset("rotation").unwrap();
    let refusal = TrainingLoop::with(agent, several.market_simulator(), &several).err().unwrap();
    assert!(refusal.to_string().contains("only one stock"), "{refusal}");
}

#[test]
fn the_myopic_rule_is_the_ridge_regression_of_returns_on_the_standardised_factor() {
    let (states, returns) = ([1.0, 2.0, 4.0, 9.0], [0.25, -0.25, 0.125, 0.375]);
    let known =
        scenario(json!({"market": {"model": "black-scholes", "r": 0}, "training": {"steps": 4},
        "investor": {"eta": 2, "m": 0, "lower": null, "upper": null, "horizon": 4}}))
        .known();
    let (state, growth) = (states.map(Row::splat), returns.map(|own: f64| Row::splat(own.ln_1p())));
    let holding = |contender: Contender, y: f64| {
        let mut agent = contender.start(&Default::default(), &known).unwrap();
        agent.observe(Observed { paths: 1, state: &state, growth: &growth, cash: None });
        agent.learned().unwrap().policy(&known).at(1.0, y).unwrap().mean()
    };
    // By hand: the means are 4 and 1/8, and the sums of squares and products 38, 7/32 and 13/8.
    let (variance, slope, kept) = (7.0 / 32.0 / 3.0, 13.0 / 8.0 / 38.0, 4.0 / 14.0);
    for y in [-20.0, 4.0, 7.0] {
        assert_close(holding(Contender::PlugIn, y), 0.125 / (2.0 * variance), 1e-6);
        let excess = kept * (0.125 + slope * (y - 4.0));
        assert_close(holding(Contender::Myopic, y), excess / (2.0 * variance), 1e-6);
    }
}
