//! The verdict on the exploratory dynamics.

use super::{Comparison, figure::PATHS};
use crate::error::Result;
use crate::paper::ledger::{Claim, Experiment, Standing, needed};
use crate::paper::monte_carlo::MonteCarlo;
use crate::paper::training::Setting;
use text::legible;

pub fn claim(table_1: &Setting) -> Result<Claim> {
    let compare = |steps| {
        let monte_carlo = MonteCarlo { paths: PATHS, steps };
        needed(Comparison::new(
            &table_1.scenario,
            &table_1.optimum.greedy(),
            monte_carlo,
            &mut crate::progress::unwatched,
        ))
    };
    let (held, redrawn) = (compare(1)?, compare(64)?);
    Ok(Claim {
        id: "exploration",
        place: "Equation (2.5)",
        statement: "Drawing portfolios at random acts on wealth like one more Brownian motion.",
        verdict: Standing::Holds.provided(redrawn.distance() <= redrawn.chance_distance()),
        finding: format!(
            "The two distributions of wealth are {} apart with one draw a year and {} with 64, where chance allows {}.",
            legible(held.distance(), 2),
            legible(redrawn.distance(), 2),
            legible(redrawn.chance_distance(), 2)
        ),
        experiment: Experiment::on_table_1("exploratory-wealth"),
    })
}
