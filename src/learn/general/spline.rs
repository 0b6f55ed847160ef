//! Weighted least squares on a natural cubic spline whose richness the data choose.
//!
//! The functions are nested: 1, y, then one more for each knot, at ever finer divisions of the
//! states seen. Each is made orthogonal to those before, so its coefficient is a z-score, and each
//! size of basis is weighed by its likelihood less a penalty for every function.

use crate::numerics::regression::{dot, subtract_multiple};

/// What a function must add to χ² to be more likely in than out. Akaike's criterion has 2.
const PENALTY: f64 = 3.0;
const MOST_KNOTS: usize = 15;

/// The nested functions at the data's states, followed by the states where the fit is wanted.
pub struct Splines {
    columns: Vec<Vec<f64>>,
    data: usize,
}

pub struct Fit {
    /// At the wanted states.
    pub values: Vec<f64>,
    /// The most likely number of functions.
    pub size: usize,
}

impl Splines {
    /// Knots crowd within `width` of `centre`.
    pub fn new(states: &[f64], wanted: &[f64], centre: f64, width: f64) -> Self {
        let scaled = |y: &f64| (y - centre) / width;
        let points: Vec<f64> = states.iter().chain(wanted).map(scaled).collect();
        let [first, last] = crate::numerics::extent(points[..states.len()].iter().copied());
        let beyond = |knot: f64, x: f64| {
            ((x - knot).max(0.0).powi(3) - (x - last).max(0.0).powi(3)) / (last - knot)
        };
        let mut columns = vec![vec![1.0; points.len()], points.clone()];
        for index in 1..=MOST_KNOTS.min(states.len() / 3) as u8 {
            // Reversing the bits gives ½, ¼, ¾, ⅛, …
            let share = f64::from(index.reverse_bits()) / 256.0;
            let knot = (first.asinh() + share * (last.asinh() - first.asinh())).sinh();
            columns.push(points.iter().map(|&x| beyond(knot, x) - beyond(first, x)).collect());
        }
        Self { columns, data: states.len() }
    }

    /// `observations` are a value and its variance at each of the data's states.
    pub fn fit(&self, observations: impl Iterator<Item = (f64, f64)>) -> Fit {
        let (mut residuals, precisions): (Vec<f64>, Vec<f64>) = observations
            .map(|(value, variance)| (value / variance.sqrt(), variance.sqrt().recip()))
            .unzip();
        let (mut functions, mut scores): (Vec<Vec<f64>>, Vec<f64>) = Default::default();
        for column in &self.columns {
            let mut function = column.clone();
            function.iter_mut().zip(&precisions).for_each(|(value, precision)| *value *= precision);
            let norm = |function: &[f64]| dot(&function[..self.data], function).sqrt();
            let whole = norm(&function);
            for earlier in &functions {
                let overlap = dot(&earlier[..self.data], &function);
                subtract_multiple(&mut function, overlap, earlier);
            }
            let new = norm(&function);
            if new > 1e-9 * whole {
                function.iter_mut().for_each(|value| *value /= new);
                let score = dot(&residuals, &function);
                subtract_multiple(&mut residuals, score, &function);
                scores.push(score);
                functions.push(function);
            }
        }
        let weights = size_weights(&scores);
        let mut values = vec![0.0; self.columns[0].len() - self.data];
        for (index, (function, score)) in functions.iter().zip(&scores).enumerate() {
            let included: f64 = weights[index..].iter().sum();
            subtract_multiple(&mut values, -included * score, &function[self.data..]);
        }
        let likeliest = (0..weights.len()).max_by(|&a, &b| weights[a].total_cmp(&weights[b]));
        Fit { values, size: likeliest.map_or(0, |index| index + 1) }
    }
}

/// The probability that the basis ends with each function.
fn size_weights(scores: &[f64]) -> Vec<f64> {
    // Summing from the end keeps the small scores there from being lost beside the first.
    let mut log_weights = vec![0.0; scores.len()];
    for index in (1..scores.len()).rev() {
        log_weights[index - 1] = log_weights[index] - 0.5 * (scores[index].powi(2) - PENALTY);
    }
    let [_, most] = crate::numerics::extent(log_weights.iter().copied());
    let total: f64 = log_weights.iter().map(|log| (log - most).exp()).sum();
    log_weights.iter().map(|log| (log - most).exp() / total).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::{linspace, random::Seed};
    use rand_distr::{Distribution, StandardNormal};

    fn fitted(truth: fn(f64) -> f64, noise: f64) -> (usize, f64) {
        let (states, mut random) = (linspace(-2.0, 2.0, 200), Seed::new(1).generator());
        let mut observe =
            |y: f64| truth(y) + noise * Distribution::<f64>::sample(&StandardNormal, &mut random);
        let fit = Splines::new(&states, &states, 0.0, 2.0)
            .fit(states.iter().map(|&y| (observe(y), noise * noise)));
        let square_error: f64 =
            fit.values.iter().zip(&states).map(|(value, &y)| (value - truth(y)).powi(2)).sum();
        (fit.size, square_error / (noise * noise))
    }

    #[test]
    fn the_basis_grows_only_as_the_data_demand() {
        let wavy = |y: f64| (2.0 * y).sin();
        let [(line, _), (noisy, _), (clear, error)] =
            [fitted(|y| 3.0 * y, 0.01), fitted(wavy, 3.0), fitted(wavy, 0.01)];
        assert!(line <= 3 && noisy < clear && clear >= 7, "{line}, {noisy}, {clear}");
        // In units of the noise the error is χ² with at most 17 degrees of freedom: mean 17, deviation 6.
        assert!(error < 17.0 + 4.0 * 6.0, "{error}");
    }
}
