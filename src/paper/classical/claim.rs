//! The verdict on the classical solution and its parametric form.

use super::{Riccati, peak_loading};
use crate::error::Result;
use crate::numerics::extent;
use crate::paper::ledger::{Claim, Experiment, Standing, needed};
use crate::paper::training::Setting;
use crate::policy::parametric::Curve;
use crate::solve::TOLERANCE;
use text::legible;

/// No figure could show a smaller gap between two curves.
const INVISIBLE: f64 = 1e-5;

pub fn claim(table_1: &Setting) -> Result<Claim> {
    let investor = table_1.scenario.problem.investor.at_temperature(0.0);
    let problem = table_1.scenario.problem.with_investor(investor);
    let riccati = needed(Riccati::new(&problem))?;
    let exact = needed(riccati.solve())?;
    let (affine, solved) =
        (exact.exponent(problem.market.start) / investor.power(), problem.optimum()?.w);
    let psi = needed(riccati.closest_form(&exact))?;
    let form_gap = extent(exact.taus.iter().enumerate().map(|(index, &tau)| {
        let form = Curve::new(&psi, tau);
        (form.l() - exact.l[index]).abs().max((form.m() - exact.m[index]).abs())
    }))[1];
    let binding =
        needed(riccati.binding_premium(peak_loading(&riccati.market), problem.bounds()[1]))?;
    Ok(Claim {
        id: "classical",
        place: "Equations (7.1) and (7.2), Figure 1",
        statement: "Without exploring the value is affine in the factor, and six parameters describe it.",
        verdict: Standing::Holds
            .provided((affine - solved).abs() < TOLERANCE && form_gap < INVISIBLE),
        finding: format!(
            "The Riccati equations give w = {} and the solver {}, and the closest parameters miss L and M by {}; \
             this needs bounds that do not bind, so k2 below {}.",
            legible(affine, 6),
            legible(solved, 6),
            legible(form_gap, 1),
            legible(binding, 3)
        ),
        experiment: Experiment::on_table_1("classical"),
    })
}
