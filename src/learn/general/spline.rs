//! Nested functions of the state: 1, a line, then a natural cubic spline with ever more knots.
//!
//! A curve may be simple in the state itself, in its logarithm or in its rank, so there is one
//! family of functions for each. They are tabulated at the *points*: the groups' states, followed
//! by the nodes where a fit is wanted.

use super::groups::Group;
use crate::numerics::interpolate::linear;

const MOST_KNOTS: usize = 15;
const GROUPS_PER_KNOT: usize = 3;
/// The logarithm is held below this share of the lowest group's state, or it would run away at 0.
const LOWEST_SHARE: f64 = 0.1;

/// `family[function][point]`
pub type Family = Vec<Vec<f64>>;

/// The families of functions of the state, of its rank and, if it is positive, of its logarithm.
/// `groups` are in rising order of state.
pub fn families(groups: &[Group], nodes: &[f64], never_negative: bool) -> Vec<Family> {
    let states: Vec<f64> = groups.iter().map(|group| group.state).collect();
    let points = || states.iter().chain(nodes).copied();
    if groups.len() == 1 {
        return vec![vec![points().map(|_| 1.0).collect()]];
    }
    let ranks = ranks(groups);
    let mut coordinates: Vec<Vec<f64>> =
        vec![points().collect(), points().map(|y| linear(&states, &ranks, y)).collect()];
    if never_negative && states[0] > 0.0 {
        coordinates.push(points().map(|y| y.max(LOWEST_SHARE * states[0]).ln()).collect());
    }
    coordinates.iter().map(|coordinate| nested(groups, coordinate)).collect()
}

/// The mean and the standard deviation of `values`, one for each group, weighted by the groups' counts.
pub fn centre_and_spread(groups: &[Group], values: &[f64]) -> (f64, f64) {
    let total: f64 = groups.iter().map(|group| group.count).sum();
    let shares = || groups.iter().map(|group| group.count / total).zip(values);
    let centre: f64 = shares().map(|(share, value)| share * value).sum();
    (centre, shares().map(|(share, value)| share * (value - centre).powi(2)).sum::<f64>().sqrt())
}

/// How many transitions lie below the middle of each group.
fn ranks(groups: &[Group]) -> Vec<f64> {
    let middle = |below: &mut f64, group: &Group| {
        *below += group.count;
        Some(*below - 0.5 * group.count)
    };
    groups.iter().scan(0.0, middle).collect()
}

/// The family of functions of one coordinate. Knots lie on groups, with other groups between them,
/// so the data determine every function.
fn nested(groups: &[Group], coordinate: &[f64]) -> Family {
    let (centre, spread) = centre_and_spread(groups, coordinate);
    let scaled: Vec<f64> = coordinate.iter().map(|x| (x - centre) / spread).collect();
    let (first, last) = (scaled[0], scaled[groups.len() - 1]);
    let cubic_from = |knot: f64, x: f64| {
        ((x - knot).max(0.0).powi(3) - (x - last).max(0.0).powi(3)) / (last - knot)
    };
    let mut family = vec![vec![1.0; scaled.len()], scaled.clone()];
    for index in 1..=MOST_KNOTS.min(groups.len() / GROUPS_PER_KNOT) as u8 {
        // Reversing the bits gives ½, ¼, ¾, ⅛, …
        let share = f64::from(index.reverse_bits()) / 256.0;
        let knot = scaled[(share * groups.len() as f64) as usize];
        // The difference of two cubics is straight beyond the groups.
        family.push(scaled.iter().map(|&x| cubic_from(knot, x) - cubic_from(first, x)).collect());
    }
    family
}
