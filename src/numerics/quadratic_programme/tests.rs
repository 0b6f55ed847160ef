use super::*;
use crate::numerics::random::{Generator, Seed};
use crate::testing::assert_close;
use rand::RngExt;

pub struct Case {
    pub s: Vec<f64>,
    pub q: Matrix,
    pub constraints: Constraints,
}

/// Round numbers make ties, vertices at which the budget binds too, and optima just at a bound.
fn case(random: &mut Generator, is_degenerate: bool) -> Case {
    let size = random.random_range(1..=12);
    let mut number = |scale: f64| {
        let x: f64 = random.random_range(-1.0..1.0);
        scale * if is_degenerate { (2.0 * x).round() / 2.0 } else { x }
    };
    let loadings: Vec<Vec<f64>> =
        (0..size).map(|_| (0..3).map(|_| number(1.0)).collect()).collect();
    let own = if number(1.0) > 0.4 { 1e-4 } else { 0.5 };
    let q = Matrix::from_fn(size, |i, j| dot(&loadings[i], &loadings[j]) + own * f64::from(i == j));
    let s = (0..size).map(|_| number(2.0)).collect();
    let base: Vec<f64> = (0..size).map(|_| number(0.5)).collect();
    let upper = base
        .iter()
        .map(|low| if number(1.0) > 0.6 { f64::INFINITY } else { low + 0.25 + number(1.0).abs() })
        .collect();
    let lower =
        base.iter().map(|&low| if number(1.0) > 0.6 { f64::NEG_INFINITY } else { low }).collect();
    let budget = if number(1.0) > 0.7 {
        f64::INFINITY
    } else {
        base.iter().sum::<f64>() + number(1.5).abs()
    };
    Case { s, q, constraints: Constraints { lower, upper, budget } }
}

fn solved(Case { s, q, constraints }: &Case) -> ActiveSet {
    let mut set = ActiveSet::new(constraints);
    set.maximise(s, q, constraints).unwrap();
    set
}

/// Karush, Kuhn and Tucker's conditions, which suffice as the problem is concave.
#[track_caller]
fn assert_optimal(Case { s, q, constraints }: &Case, ActiveSet { point, price, .. }: &ActiveSet) {
    let tolerance = 1e-9 * point.iter().fold(1.0, |most, x| x.abs().max(most));
    let slack = constraints.budget - point.iter().sum::<f64>();
    assert!(slack > -tolerance && *price > -tolerance && (*price < tolerance || slack < tolerance));
    for (at, &x) in point.iter().enumerate() {
        let gradient = s[at] - dot(&q[at], point) - price;
        assert!((constraints.lower[at]..=constraints.upper[at]).contains(&x));
        assert!(gradient < tolerance || x == constraints.upper[at], "{gradient} at {x}");
        assert!(gradient > -tolerance || x == constraints.lower[at], "{gradient} at {x}");
    }
}

#[test]
fn the_conditions_of_optimality_hold_from_a_cold_start_and_a_warm_one() {
    let mut random = Seed::new(1).generator();
    for index in 0..6000 {
        let mut case = case(&mut random, index % 2 == 0);
        let mut set = solved(&case);
        assert_optimal(&case, &set);
        case.s.reverse();
        set.maximise(&case.s, &case.q, &case.constraints).unwrap();
        assert_optimal(&case, &set);
    }
}

#[test]
fn the_response_is_exact_within_its_range() {
    let (mut random, mut moved) = (Seed::new(2).generator(), 0);
    for index in 0..1000 {
        let case = case(&mut random, index % 2 == 0);
        let direction: Vec<f64> = case.s.iter().map(|_| random.random_range(-1.0..1.0)).collect();
        let set = solved(&case);
        let (motion, range) = set.response(&direction, &case.s, &case.q, &case.constraints);
        for t in range.map(|end| end.clamp(-5.0, 5.0)) {
            let s = case.s.iter().zip(&direction).map(|(s, change)| s + t * change).collect();
            let there =
                solved(&Case { s, q: case.q.clone(), constraints: case.constraints.clone() });
            for ((x, start), motion) in there.point.iter().zip(&set.point).zip(&motion) {
                assert_close(start + t * motion, *x, 1e-7 * (1.0 + x.abs()));
                moved += usize::from((t * motion).abs() > 0.01);
            }
        }
    }
    assert!(moved > 2000, "{moved}");
}

#[test]
fn the_projection_is_the_programme_with_unit_curvature() {
    let mut random = Seed::new(3).generator();
    for index in 0..1000 {
        let case = case(&mut random, index % 2 == 0);
        let case = Case { q: Matrix::identity(case.s.len()), ..case };
        for (projected, x) in case.constraints.project(&case.s).into_iter().zip(solved(&case).point)
        {
            assert_close(projected, x, 1e-9);
        }
    }
}

/// The nearest point lowers every free coordinate by one amount, which those at a bound must allow.
#[test]
fn the_projection_meets_its_conditions_where_bounds_and_budget_meet_at_a_corner() {
    let mut random = Seed::new(5).generator();
    for index in 0..20_000 {
        let size = random.random_range(1..=6);
        let mut tenths = |low: i32, high: i32| f64::from(random.random_range(low..=high)) / 10.0;
        let lower: Vec<f64> = (0..size).map(|_| tenths(-3, 4)).collect();
        let upper = lower.iter().map(|low| low + tenths(0, 7)).collect();
        let budget = lower.iter().sum::<f64>() + tenths(0, [0, 9][index % 2]);
        let s = (0..size).map(|_| tenths(-20, 90)).collect();
        let constraints = Constraints { lower, upper, budget };
        let case = Case { s, q: Matrix::identity(size), constraints };
        let (projected, best) = (case.constraints.project(&case.s), solved(&case));
        assert_optimal(&case, &best);
        assert!(projected.iter().sum::<f64>() <= budget + 1e-13, "{projected:?}");
        projected.iter().zip(&best.point).for_each(|(&x, &best)| assert_close(x, best, 1e-12));
    }
}

#[test]
fn the_projection_of_a_distant_point_keeps_its_digits() {
    let constraints = Constraints { lower: vec![0.1; 4], upper: vec![0.7; 4], budget: 1.0 };
    for (point, nearest) in [
        ([4.0, 8.0, 3.0, 0.0], [0.1, 0.7, 0.1, 0.1]),
        ([1e18, 1e18, 0.0, -1e300], [0.4, 0.4, 0.1, 0.1]),
        ([f64::INFINITY, 1e308, 1e9, f64::NEG_INFINITY], [0.4, 0.4, 0.1, 0.1]),
    ] {
        let projected = constraints.project(&point);
        projected.into_iter().zip(nearest).for_each(|(x, nearest)| assert_close(x, nearest, 1e-15));
    }
}

#[test]
fn a_sum_that_is_fixed_gives_the_least_variance_of_the_textbook() {
    let q = Matrix::from_fn(2, |i, j| [[4.0, 1.0], [1.0, 2.0]][i][j]);
    let constraints = Constraints { lower: vec![0.0; 2], upper: vec![1.0; 2], budget: 1.0 };
    let mut set = ActiveSet::fully_invested(vec![0.5; 2]);
    set.maximise(&[0.0; 2], &q, &constraints).unwrap();
    assert_close(set.point[0], 0.25, 1e-15);
    assert_close(set.point[1], 0.75, 1e-15);
}

#[test]
fn an_interior_point_solver_finds_the_same_maximum() {
    use clarabel::algebra::CscMatrix;
    use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT};
    let mut random = Seed::new(4).generator();
    for index in 0..200 {
        let case @ Case { s, q, constraints } = &case(&mut random, index % 2 == 0);
        let unit = |at: usize, sign: f64| (0..s.len()).map(|i| sign * f64::from(i == at)).collect();
        let bounds = (0..s.len()).flat_map(|at| {
            [(unit(at, 1.0), constraints.upper[at]), (unit(at, -1.0), -constraints.lower[at])]
        });
        let all =
            bounds.chain([(vec![1.0; s.len()], constraints.budget), (vec![0.0; s.len()], 1.0)]);
        let (rows, limits): (Vec<Vec<f64>>, Vec<f64>) =
            all.filter(|(_, limit)| limit.is_finite()).unzip();
        let cost: Vec<f64> = s.iter().map(|s| -s).collect();
        let settings = DefaultSettings { verbose: false, ..DefaultSettings::default() };
        let (p, a) = (CscMatrix::from(q.rows()).to_triu(), CscMatrix::from(&rows));
        let cones = [NonnegativeConeT(limits.len())];
        let mut outside = DefaultSolver::new(&p, &cost, &a, &limits, &cones, settings).unwrap();
        outside.solve();
        let x = solved(case).point;
        let ours = dot(s, &x) - 0.5 * dot(&x, &q.times(&x));
        assert_close(ours, -outside.solution.obj_val, 1e-6 * (1.0 + ours.abs()));
    }
}
