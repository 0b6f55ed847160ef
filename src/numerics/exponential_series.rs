//! The exponential of a linear operator as a series of Chebyshev polynomials (Tal-Ezer, 1989).
//!
//! If the eigenvalues of A lie in [−2a, 0], then e^A = e^(−a)·(I₀(a) + 2 Σ Iₖ(a)·Tₖ(1 + A/a)), where the
//! Iₖ are modified Bessel functions. About 5√a terms suffice, so a stiff diffusion is stepped with no
//! linear solve and no error in time.

/// The most that the terms left out may add up to.
pub const TRUNCATION: f64 = 2e-8;
/// Eigenvalues further than this from the negative real axis would make the terms cancel.
const FURTHEST: f64 = 8.0;
/// A series longer than about the square root of this is never worth its time.
const STIFFEST: f64 = 1e10;

/// Bounds on an operator's eigenvalues.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spectrum {
    /// No real part is below minus this.
    pub decay: f64,
    /// No real part is above this.
    pub growth: f64,
    /// No imaginary part that matters is larger in size.
    pub oscillation: f64,
}

impl Spectrum {
    /// Bounds that hold for both.
    pub fn covering(self, other: Self) -> Self {
        Self {
            decay: self.decay.max(other.decay),
            growth: self.growth.max(other.growth),
            oscillation: self.oscillation.max(other.oscillation),
        }
    }

    /// The bounds for a multiple of the operator.
    pub fn times(self, factor: f64) -> Self {
        let Self { decay, growth, oscillation } = self;
        Self { decay: factor * decay, growth: factor * growth, oscillation: factor * oscillation }
    }
}

/// e^A as `substeps` equal factors, each Σ `coefficients[k]`·Tₖ(1 + `scale`·A).
#[derive(Clone, Debug)]
pub struct ExponentialSeries {
    pub substeps: usize,
    pub scale: f64,
    pub coefficients: Vec<f64>,
}

impl ExponentialSeries {
    /// `None` if the bounds are not finite, or absurdly large.
    pub fn new(Spectrum { decay, growth, oscillation }: Spectrum) -> Option<Self> {
        let substeps = ((oscillation + 2.0 * growth) / FURTHEST).ceil().max(1.0);
        let total = substeps * (decay + oscillation + growth);
        if total.is_nan() || total > STIFFEST {
            return None;
        }
        let [decay, growth, oscillation] = [decay, growth, oscillation].map(|all| all / substeps);
        let radius = (0.5 * decay).max(2.0 * (oscillation + growth)).max(1e-9);
        // Off the real interval Tₖ grows as e^(k·rate), by the ellipse through the furthest eigenvalue.
        let height = oscillation / radius;
        let rate = (0.5 * (height + (4.0 + height * height).sqrt()) + growth / radius).acosh();
        let coefficients = truncated(bessel_weights(radius), rate);
        Some(Self { substeps: substeps as usize, scale: 1.0 / (radius * substeps), coefficients })
    }

    /// How many times the operator is applied.
    pub fn applications(&self) -> usize {
        self.substeps * (self.coefficients.len() - 1)
    }
}

/// e^(−a)·I₀(a), then 2e^(−a)·Iₖ(a), which add up to 1. Their ratios are stable from the last backwards.
fn bessel_weights(radius: f64) -> Vec<f64> {
    let count = 60 + (14.0 * radius.sqrt()) as usize;
    let mut weights = vec![0.0; count + 1];
    for order in (1..count).rev() {
        weights[order] = 1.0 / (2.0 * order as f64 / radius + weights[order + 1]);
    }
    weights[0] = 1.0;
    weights[1] *= 2.0;
    for order in 1..count {
        weights[order] *= weights[order - 1];
    }
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// The last term that stays takes the weight of those that go, so that a constant stays constant.
fn truncated(mut weights: Vec<f64>, rate: f64) -> Vec<f64> {
    let mut left_out = 0.0;
    while weights.len() > 4 {
        let last = weights.len() - 1;
        left_out += weights[last] * (rate * last as f64).exp();
        if left_out > TRUNCATION {
            break;
        }
        weights[last - 1] += weights[last];
        weights.pop();
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_the_exponential_of_any_number_within_the_bounds() {
        for (decay, growth) in [(1e-4, 0.0), (3.0, 0.1), (5000.0, 0.0), (40.0, 30.0)] {
            let series =
                ExponentialSeries::new(Spectrum { decay, growth, oscillation: 0.0 }).unwrap();
            for exponent in [-decay, -decay.min(1.0), 0.0, growth] {
                let x = 1.0 + series.scale * exponent;
                let (mut previous, mut current, mut sum) = (x, 1.0, 0.0);
                for coefficient in &series.coefficients {
                    sum += coefficient * current;
                    (previous, current) = (current, 2.0 * x * current - previous);
                }
                let error = sum.powi(series.substeps as i32) - exponent.exp();
                assert!(
                    error.abs() < 3.0 * TRUNCATION * exponent.exp().max(1.0),
                    "{exponent}: {error}"
                );
            }
        }
    }
}
