//! The rows for the appendix that checks the conditions for existence (Appendix H).

use super::{Existence, Extremes, RANGE, criterion};
use crate::error::Result;
use crate::numerics::truncated_normal::TruncatedNormal;
use crate::paper::ledger::{Cells, Experiment, Pair, half_unit};
use crate::policy::Investor;
use crate::scenario::Scenario;
use std::f64::consts::{E, TAU};
use text::legible;

/// f(ησ*²), q0 and q0/η, as printed.
pub const PRINTED_CONDITIONS: [f64; 3] = [7.40, 1.62, 3.24];

/// The conditions under two other readings: with the appendix's 2πe for the proposition's 2π, and
/// also with the mass of [a, b] taken under N(μ − r, q) where the proposition has N((μ − r)/q, m/q).
fn other_readings(investor: &Investor, bounds: [f64; 2], extremes: &Extremes) -> [Existence; 2] {
    let (excess, m) = (extremes.excess[1], investor.temperature);
    let with_e = |q: f64| criterion(investor, bounds, excess, q) + m;
    let rescaled = |q: f64| {
        let law = TruncatedNormal::from_location(excess, q.sqrt(), bounds[0], bounds[1]);
        excess * excess / q
            + m * ((TAU * E * m / q).ln() + 2.0 * law.map_or(f64::NAN, |law| law.log_mass()))
    };
    [Existence::of(&with_e, investor, extremes), Existence::of(&rescaled, investor, extremes)]
}

pub fn rows() -> Result<Cells> {
    let experiment = Experiment { figure: "existence", scenario: Scenario::default() };
    let problem = &experiment.scenario.problem;
    let (investor, extremes) = (&problem.investor, Extremes::on(problem, RANGE));
    let numbers = |existence: Existence| {
        let root = existence.root.unwrap_or(0.0);
        [existence.first_value, root, root / investor.risk_aversion]
    };
    let ours = numbers(Existence::new(investor, problem.bounds(), &extremes));
    let [with_e, rescaled] = other_readings(investor, problem.bounds(), &extremes).map(numbers);
    let row = |id: &str, label: &str, pair: Pair, why: &str| {
        experiment.row(
            super::claim::ID,
            format!("appendix-{id}"),
            format!("Appendix H: {label}"),
            pair,
            why,
        )
    };
    let mut rows = vec![
        row(
            "variance",
            "greatest σ² on [0, 1]",
            Pair::exact(1.09, half_unit(2), extremes.variance[1]),
            "",
        ),
        row(
            "excess",
            "greatest μ − r on [0, 1]",
            Pair::exact(0.27379, half_unit(5), extremes.excess[1]),
            "",
        ),
    ];
    let conditions = [
        ("condition-i", "f(ησ*²), condition (i)"),
        ("root", "the root q₀"),
        ("variance-limit", "q₀/η, condition (ii)"),
    ];
    for (index, (id, label)) in conditions.into_iter().enumerate() {
        let why = format!(
            "With the appendix's 2πe in place of Proposition 2's 2π it is {}, and both conditions hold either \
             way. Taking the mass of [0, 1] under N(μ − r, q) as well gives {}; that the print did so is an inference.",
            legible(with_e[index], 4),
            legible(rescaled[index], 3)
        );
        rows.push(row(
            id,
            label,
            Pair::exact(PRINTED_CONDITIONS[index], half_unit(2), ours[index]),
            &why,
        ));
    }
    Ok(rows.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn only_the_rescaled_reading_gives_the_printed_numbers_and_the_conditions_hold_in_all() {
        let problem = Scenario::default().problem;
        let (investor, extremes) = (&problem.investor, Extremes::on(&problem, RANGE));
        let [with_e, rescaled] = other_readings(investor, problem.bounds(), &extremes);
        for (existence, first_value, root, rounding) in [
            (Existence::new(investor, problem.bounds(), &extremes), 0.264, 0.829, half_unit(3)),
            (with_e, 1.264, 4.887, half_unit(3)),
            (rescaled, 7.40, 1.62, half_unit(2)),
        ] {
            assert_close(existence.first_value, first_value, rounding);
            assert_close(existence.root.unwrap(), root, rounding);
            assert!(existence.volatility_is_low);
        }
    }
}
