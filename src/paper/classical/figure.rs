//! The classical problem: the Riccati equations against the solver and the parametric form.

use super::{Affine, Riccati, peak_loading};
use crate::error::Result;
use crate::figure::Request;
use crate::figure::compose::{NEEDS_FORMS, TIME, cell};
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::market::{Model, Paper};
use crate::numerics::{extent, linspace};
use crate::paper::present::only;
use crate::paper::training::printed::TABLE_2_PSI;
use crate::policy::parametric::{Curve, Parameters, Parametrisation};
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solve::{Equation, Grid, Problem, Solved};

/// Of u = L·y + M.
const FUNCTIONS: [&str; 2] = ["L(t)", "M(t)"];

pub fn classical(request: &Request, _: Progress) -> Result<Figure> {
    let scenario = &request.scenario;
    let problem = scenario.problem.at_temperature(0.0);
    let (Some(riccati), Some(forms)) = (Riccati::new(&problem), scenario.forms()) else {
        return only(NEEDS_FORMS);
    };
    let Some(exact) = riccati.solve() else {
        return only(
            "With these settings L grows too fast to follow to the horizon. Try a lower k1 or k2.",
        );
    };
    let (investor, start) = (problem.investor, problem.market.start);
    let comparison = Comparison {
        problem: &problem,
        optimum: problem.optimum()?,
        closest: riccati.closest_form(&exact),
        printed: (scenario.problem == Scenario::default().problem).then_some(TABLE_2_PSI),
        exact,
    };
    let anywhere = riccati.binding_premium(peak_loading(&riccati.market), problem.bounds()[1]);
    let at_start =
        riccati.binding_premium(forms.loading(start) / forms.variance(start), problem.bounds()[1]);
    let furthest = at_start.or(anywhere).unwrap_or(riccati.market.premium.abs().max(0.1));
    let by_premium = against_premium(&problem, riccati, 2.0 * furthest);
    Ok(Figure::of([comparison.chart(0), comparison.chart(1), by_premium])
        .table(
            "At m = 0: the widest gap from the Riccati equations",
            &["function", "at t = 0", "solver", "closest ψ", "Table 2's ψ"],
            [comparison.row(0), comparison.row(1)],
        )
        .note_if(anywhere.map(|anywhere| binding_note(anywhere, at_start)))
        .note(format!(
            "At the start the Riccati equations give w = {}, and the solver {}.",
            cell(comparison.exact.exponent(start) / investor.power(), 6),
            cell(comparison.optimum.w, 6)
        ))
        .warning_if(comparison.bound_warning(&forms, riccati.market.premium)))
}

/// L and M by every method. `which` is a place in `FUNCTIONS`.
struct Comparison<'a> {
    problem: &'a Problem,
    exact: Affine,
    optimum: Solved,
    closest: Option<Parameters>,
    printed: Option<Parameters>,
}

impl Comparison<'_> {
    fn by_riccati(&self, which: usize) -> &[f64] {
        [&self.exact.l, &self.exact.m][which]
    }

    fn by_solver(&self, which: usize, tau: f64) -> f64 {
        let (surface, start) = (&self.optimum.surface, self.problem.market.start);
        let slope = surface.slope(tau, start);
        self.problem.investor.power() * [slope, surface.value(tau, start) - slope * start][which]
    }

    fn widest_gap(&self, which: usize, other: &dyn Fn(f64) -> f64) -> f64 {
        let gaps = self.exact.taus.iter().zip(self.by_riccati(which));
        extent(gaps.map(|(&tau, value)| (value - other(tau)).abs()))[1]
    }

    fn chart(&self, which: usize) -> Chart {
        let (name, horizon) = (FUNCTIONS[which], self.problem.investor.horizon);
        let times: Vec<_> = self.exact.taus.iter().map(|tau| horizon - tau).collect();
        let (exact, marks) = (self.by_riccati(which).to_vec(), linspace(0.0, horizon, 11));
        let mut series = vec![
            Series::line("Riccati equations", Role::Optimum, times.clone(), exact),
            Series::graph("solver", Role::First, &marks, &|t| self.by_solver(which, horizon - t))
                .drawn(Mark::Points),
        ];
        for (label, role, psi) in
            [("closest ψ", Role::Third, self.closest), ("Table 2's ψ", Role::Printed, self.printed)]
        {
            series.extend(psi.map(|psi| {
                Series::graph(label, role, &times, &|t| by_form(&psi, which, horizon - t))
                    .drawn(Mark::Dashed)
            }));
        }
        let title = format!("Exact and parametric {name}");
        Chart::new(title, Axis::linear(TIME), Axis::linear(name), series)
    }

    fn row(&self, which: usize) -> Vec<String> {
        let [closest, printed] = [self.closest, self.printed]
            .map(|psi| psi.map(|psi| self.widest_gap(which, &|tau| by_form(&psi, which, tau))));
        vec![
            FUNCTIONS[which].into(),
            cell(self.by_riccati(which).last().copied(), 6),
            cell(self.widest_gap(which, &|tau| self.by_solver(which, tau)), 2),
            cell(closest, 2),
            cell(printed, 2),
        ]
    }

    fn bound_warning(&self, forms: &Parametrisation, premium: f64) -> Option<String> {
        let (investor, start) = (self.problem.investor, self.problem.market.start);
        let free = self.exact.exponent(start) / investor.power();
        let cost = free - self.optimum.w;
        let too_low = premium * forms.loading(start)
            < self.problem.bounds()[0] * investor.risk_aversion * forms.variance(start);
        let which = if too_low { "The lower" } else { "A" };
        (cost > 1e-7 * free.abs().max(1.0) + 10.0 * self.optimum.error).then(|| {
            format!(
                "{which} bound binds where paths go, so u is not affine in y: the Riccati equations overstate w by {}, and \
                 the solver's points are its tangent at the start.",
                cell(cost, 3)
            )
        })
    }
}

fn by_form(psi: &Parameters, which: usize, tau: f64) -> f64 {
    let curve = Curve::new(psi, tau);
    [curve.l(), curve.m()][which]
}

/// From the premia at which the upper bound starts to bind.
fn binding_note(anywhere: f64, at_start: Option<f64>) -> String {
    let at_start =
        at_start.map(|premium| format!(", and at the starting y from {}", cell(premium, 3)));
    format!(
        "The upper bound starts to bind at some y from k2 = {}{}.",
        cell(anywhere, 3),
        at_start.unwrap_or_default()
    )
}

/// w at the start by both methods, as k2 rises from 0 to `most`.
fn against_premium(problem: &Problem, riccati: Riccati, most: f64) -> Chart {
    let (power, start) = (problem.investor.power(), problem.market.start);
    let affine =
        Series::graph("Riccati equations", Role::Optimum, &linspace(0.0, most, 37), &|premium| {
            riccati
                .with_premium(premium)
                .solve()
                .map_or(f64::NAN, |exact| exact.exponent(start) / power)
        });
    let solved =
        Series::graph("solver, with bounds", Role::First, &linspace(0.0, most, 13), &|premium| {
            let mut problem = problem.clone();
            problem.market.model = Model::Paper(Paper { premium, ..riccati.market });
            let grid = Grid::new(&problem, 1, None, None);
            grid.solve(Equation::Hjb).map_or(f64::NAN, |surface| grid.at_start(&surface))
        });
    Chart::new(
        "Where the bounds start to bind",
        Axis::linear("premium k2"),
        Axis::linear("w at the start"),
        [affine, solved.drawn(Mark::Points)],
    )
}
