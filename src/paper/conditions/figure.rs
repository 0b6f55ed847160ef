//! The paper's sufficient conditions, for the reader's parameters. A failed one only warns.

use super::{
    Admissibility, Existence, Extremes, RANGE, classical_bound, criterion, growth_bounds,
    premium_interval, slope_bound, states,
};
use crate::error::{Error, Result};
use crate::figure::Request;
use crate::figure::compose::{FACTOR, HOLDING, cell};
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::figure::options::Number;
use crate::market::Model;
use crate::numerics::{extent, linspace};
use crate::paper::assumptions;
use crate::paper::present::{NEEDS_ENTROPY, NEEDS_EXPLORING, level, only, rough_optimum};
use crate::policy::{Investor, NO_BOUNDS, Objective};
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::solve::Problem;
use text::exact;

pub const OPTIONS: &[&str] = &[LOW.name, HIGH.name];
const LOW: Number = Number { name: "low", default: |_| RANGE[0], range: |_| [-1e3, 1e3] };
const HIGH: Number = Number { name: "high", default: |_| RANGE[1], ..LOW };
const CONDITION_COLUMNS: [&str; 3] = ["condition", "value", "verdict"];

/// The part of the asked range that the factor can reach, or all of its view if there is none.
fn range(request: &Request) -> Result<[f64; 2]> {
    let (low, high) = (LOW.of(request)?, HIGH.of(request)?);
    if low >= high {
        return Err(Error::input(
            "high",
            format!("this is not above the low end. Use more than {}.", exact(low)),
        ));
    }
    let [floor, ceiling] = request.scenario.problem.market.dynamics().support();
    let within = |range: [f64; 2]| range.map(|y| y.clamp(floor, ceiling) + 0.0);
    let [low, high] = within([low, high]);
    Ok(if low < high { [low, high] } else { within(request.scenario.view()) })
}

fn on_range([low, high]: [f64; 2]) -> String {
    if low < high {
        format!("for y from {} to {}", cell(low, 3), cell(high, 3))
    } else {
        "with no factor".into()
    }
}

fn verdict(holds: bool) -> String {
    if holds { "holds" } else { "fails" }.into()
}

fn number(value: f64) -> String {
    if value == f64::INFINITY { "∞".into() } else { cell(value, 4) }
}

fn condition(name: &str, value: f64, holds: bool) -> Vec<String> {
    vec![name.into(), number(value), verdict(holds)]
}

fn power_condition(investor: &Investor) -> Vec<String> {
    condition("η is below 1", investor.risk_aversion, investor.power() > 0.0)
}

/// Warns if any of the rows holds a failed verdict.
fn failure(rows: &[Vec<String>]) -> Option<&'static str> {
    rows.iter().flatten().any(|cell| *cell == verdict(false)).then_some(
        "A condition fails here. They are sufficient, not necessary: the paper's proof does not cover these \
         settings, but nothing on this page relies on it.",
    )
}

pub fn existence(request: &Request, _: Progress) -> Result<Figure> {
    let (problem, range) = (&request.scenario.problem, range(request)?);
    let (investor, extremes) = (problem.investor, Extremes::on(problem, range));
    let cases = [
        ("your bounds", Role::Optimum, problem.bounds()),
        ("no bounds", Role::First, NO_BOUNDS),
        ("no short sales only", Role::Second, [0.0, f64::INFINITY]),
    ]
    .map(|(name, role, bounds)| Case {
        name,
        role,
        investor,
        bounds,
        existence: Existence::new(&investor, bounds, &extremes),
    });
    let rows = cases.each_ref().map(|Case { name, existence, .. }| {
        vec![
            name.to_string(),
            number(existence.first_value),
            verdict(existence.first_value > 0.0),
            number(existence.root.unwrap_or(f64::NAN)),
            number(existence.root.unwrap_or(f64::NAN) / investor.risk_aversion),
            verdict(existence.volatility_is_low),
        ]
    });
    let mut others = surrounding_assumptions(problem, range, &extremes);
    let warning = failure(&rows[..1]).or(failure(&others));
    let bound = classical_bound(problem, &extremes);
    others.push(condition(
        "Ψ > 0, for m = 0 and no bounds",
        bound,
        bound > 0.0 && bound.is_finite(),
    ));
    let title = format!(
        "Proposition 2 {}, where sup σ² = {} and sup(μ − r) = {}",
        on_range(range),
        number(extremes.variance[1]),
        cell(extremes.excess[1], 5)
    );
    let as_printed = (*problem == Scenario::default().problem && range == RANGE).then(|| {
        let [first, root, limit] = super::rows::PRINTED_CONDITIONS;
        format!("Appendix H prints {first:.2}, {root:.2} and {limit:.2} for f(ησ*²), q₀ and q₀/η.")
    });
    Ok(Figure::of(criterion_charts(&cases, &extremes))
        .note(format!(
            "With these bounds f starts at {}, so (i) {}. Its root gives q₀/η = {}, so (ii) {}.",
            rows[0][1], rows[0][2], rows[0][4], rows[0][5]
        ))
        .table(
            &title,
            &["case", "f(ησ*²)", "(i) above 0", "root q₀", "q₀/η", "(ii) at least sup σ²"],
            rows,
        )
        .table("The assumptions around them", &CONDITION_COLUMNS, others)
        .note(premium_note(problem, range))
        .note_if(growth_note(problem, &extremes))
        .note_if(as_printed)
        .note(assumptions::note(problem))
        .warning_if(warning))
}

/// Proposition 2's criterion, under some bounds.
struct Case {
    name: &'static str,
    role: Role,
    investor: Investor,
    bounds: [f64; 2],
    existence: Existence,
}

fn criterion_charts(cases: &[Case; 3], extremes: &Extremes) -> [Chart; 2] {
    let used = extremes.variance.map(|variance| cases[0].investor.risk_aversion * variance);
    let roots =
        cases.iter().filter_map(|case| case.existence.root).filter(|root| *root < 100.0 * used[1]);
    let [from, to] = [used[0].max(1e-3 * used[1]), 1.5 * extent(roots.chain(used))[1]];
    let curvatures: Vec<_> = linspace(from.ln(), to.ln(), 80).into_iter().map(f64::exp).collect();
    let curve = |index: usize| {
        let Case { name, role, investor, bounds, .. } = &cases[index];
        Series::graph(*name, *role, &curvatures, &|q| {
            criterion(investor, *bounds, extremes.excess[1], q)
        })
    };
    let in_use = || {
        Series::graph("range of ησ²", Role::Reference, &[from, used[1]], &|_| 0.0)
            .drawn(Mark::Points)
    };
    [
        ("f(q) with your bounds", vec![curve(0)]),
        ("f(q) in the special cases", vec![curve(1), curve(2)]),
    ]
    .map(|(title, mut series)| {
        series.extend([in_use(), level("", Role::Reference, &curvatures, 0.0)]);
        Chart::new(title, Axis::log("q"), Axis::linear("f(q)"), series)
    })
}

fn surrounding_assumptions(
    problem: &Problem,
    range: [f64; 2],
    extremes: &Extremes,
) -> Vec<Vec<String>> {
    let investor = problem.investor;
    let own_premium = |y: f64| {
        let (excess, curvature) = problem.local(y).earnings(&investor, 0.0);
        criterion(&investor, problem.bounds(), excess, curvature)
    };
    let least = extent(states(problem, range).into_iter().map(own_premium))[0];
    vec![
        power_condition(&investor),
        condition("σ* = inf σ is above 0", extremes.variance[0].sqrt(), extremes.variance[0] > 0.0),
        condition("inf δ is above 0", extremes.diffusion[0], extremes.diffusion[0] > 0.0),
        condition("f(ησ²) ≥ 0 with each y's own μ − r", least, least >= 0.0),
    ]
}

/// Proposition 2's bound Ψ under both readings of its entropy terms, if it has such terms.
fn growth_note(problem: &Problem, extremes: &Extremes) -> Option<String> {
    let [printed, corrected] = growth_bounds(problem, extremes);
    (problem.investor.entropy_weight() > 0.0 && printed.is_finite()).then(|| {
        let [printed, corrected] = [printed, corrected].map(|bound| cell(bound, 3));
        format!("The bound Ψ is {printed} as printed, and {corrected} with the factor (1−η)/2 on its entropy terms.")
    })
}

/// The solver's bound on u_y, and the interval for k2 that follows from it.
fn premium_note(problem: &Problem, range: [f64; 2]) -> String {
    let (bound, margin) = match rough_optimum(problem, Some(range)) {
        Ok(optimum) => (slope_bound(&optimum, range), Admissibility::new(&optimum, range).margin),
        Err(error) => return format!("There is no bound on u_y for this range. {error}"),
    };
    let interval = match (premium_interval(problem, bound), &problem.market.model) {
        (Some([low, high]), Model::Paper(paper)) if low <= high => format!(
            " With that R, the policy's location stays in [0, 1] for k2 from {} to {}. Yours, {}, is {}.",
            cell(low, 3),
            cell(high, 4),
            exact(paper.premium),
            if (low..=high).contains(&paper.premium) { "inside" } else { "outside" }
        ),
        (Some(_), _) => {
            " With that R, the interval of k2 that keeps the policy's location in [0, 1] is empty."
                .into()
        }
        (None, _) => String::new(),
    };
    let other_bounds = !interval.is_empty() && problem.bounds() != [0.0, 1.0];
    let caveat =
        if other_bounds { " That is about the paper's bounds, [0, 1], and not yours." } else { "" };
    let margin = (margin > 0.0 && margin.is_finite())
        .then(|| format!(" The policy's centre stays {} from your bounds.", cell(margin, 3)));
    let (bound, margin) = (cell(bound, 3), margin.unwrap_or_default());
    format!("On this range the solver gives |u_y| ≤ R = {bound}.{interval}{caveat}{margin}")
}

pub fn admissibility(request: &Request, _: Progress) -> Result<Figure> {
    let (problem, range) = (&request.scenario.problem, range(request)?);
    let (investor, [lower, upper]) = (problem.investor, problem.bounds());
    if investor.entropy_weight() == 0.0 {
        return only(if investor.objective == Objective::Merton {
            NEEDS_ENTROPY
        } else {
            NEEDS_EXPLORING
        });
    }
    let optimum = rough_optimum(problem, Some(range))?;
    let Admissibility { greatest_variance, margin, greatest_entropy } =
        Admissibility::new(&optimum, range);
    let rows = [
        power_condition(&investor),
        condition("the width b − a is finite", upper - lower, problem.constraints.is_bounded()),
        condition("(a) sup β² is finite", greatest_variance, greatest_variance.is_finite()),
        condition("(b) the margin ι from α to a bound is above 0", margin, margin > 0.0),
        condition("so sup |entropy| is finite", greatest_entropy, greatest_entropy.is_finite()),
    ];
    // Where the variance vanishes α and β do not exist, so the charts start one state further in.
    let skipped = usize::from(!greatest_variance.is_finite());
    let states = &states(problem, range)[skipped..];
    let earnings =
        |y: f64| problem.local(y).earnings(&investor, optimum.surface.slope(investor.horizon, y));
    let location = Series::graph("location α at t = 0", Role::Optimum, states, &|y| {
        earnings(y).0 / earnings(y).1
    });
    let bounds = [("lower bound", lower), ("upper bound", upper)]
        .into_iter()
        .filter(|(_, bound)| bound.is_finite())
        .map(|(label, bound)| level(label, Role::Reference, states, bound));
    let scale = Series::graph("scale β", Role::Optimum, states, &|y| {
        (investor.temperature / earnings(y).1).sqrt()
    });
    let charts = [
        Chart::new(
            "The bell's centre",
            Axis::linear(FACTOR),
            Axis::linear(HOLDING),
            [location].into_iter().chain(bounds),
        ),
        Chart::new(
            "The bell's width, before the cut",
            Axis::linear(FACTOR),
            Axis::linear(HOLDING),
            [scale],
        ),
    ];
    let warning = failure(&rows);
    let beyond = (matches!(problem.market.model, Model::Paper(_)) && lower >= 0.0).then_some(
        "Corollary 1 asks for (b) at every y. In the paper's market α goes to 0 at y = −δ* and for large y, so \
         with no short sales (b) can hold only on a range such as this one.",
    );
    Ok(Figure::of(charts.into_iter().filter(|_| range[0] < range[1]))
        .note(format!(
            "The centre's least margin to a bound is {}, so (b) {}.",
            rows[3][1], rows[3][2]
        ))
        .table(&format!("The optimal policy {}", on_range(range)), &CONDITION_COLUMNS, rows)
        .note_if(beyond)
        .warning_if(warning))
}
