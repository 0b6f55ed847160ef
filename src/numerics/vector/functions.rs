//! Elementary functions across lanes, which the SIMD library does not have.
//!
//! The polynomials are minimax fits on the stated ranges; the tests bound their errors.

use super::{Integers, Lanes, Words};
use fearless_simd::{Simd, prelude::*};
use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// A comparison and a select, which WebAssembly runs far faster than its NaN-aware `max`.
#[inline(always)]
pub fn at_least<S: Simd>(x: Lanes<S>, floor: f32) -> Lanes<S> {
    let floor = Lanes::splat(x.simd, floor);
    x.simd_lt(floor).select(floor, x)
}

#[inline(always)]
pub fn at_most<S: Simd>(x: Lanes<S>, ceiling: f32) -> Lanes<S> {
    let ceiling = Lanes::splat(x.simd, ceiling);
    ceiling.simd_lt(x).select(ceiling, x)
}

/// Horner's rule in x², on pairs of terms, which halves the chain of dependent operations.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: Lanes<S>, coefficients: [f32; N]) -> Lanes<S> {
    let (square, top) = (x * x, (N - 1) / 2);
    let mut sum = Lanes::splat(x.simd, coefficients[2 * top]);
    if N.is_multiple_of(2) {
        sum += x * coefficients[N - 1];
    }
    for pair in (0..top).rev() {
        sum = sum * square + (x * coefficients[2 * pair + 1] + coefficients[2 * pair]);
    }
    sum
}

/// eˣ − 1, with x held within ±87.
#[inline(always)]
pub fn exp_m1<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    // Adding 1.5·2²³ rounds to an integer and leaves it, with the exponent's bias, in the low bits.
    const ROUNDER: f32 = 12_582_912.0 + 127.0;
    let x = at_most(at_least(x, -87.0), 87.0);
    let shifted = x * LOG2_E + ROUNDER;
    let scale: Lanes<S> = (shifted.bitcast::<Words<S>>() << 23).bitcast();
    let rest = x - (shifted - ROUNDER) * LN_2;
    let fit = [0.5, 0.166_665_43, 0.041_666_284, 0.008_366_565, 0.001_394_640_4];
    (rest + rest * rest * polynomial(rest, fit)) * scale + (scale - 1.0)
}

/// The natural logarithm of positive, normal numbers.
#[inline(always)]
pub fn ln<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    let bits: Integers<S> = x.bitcast();
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa: Lanes<S> = (bits - (exponent << 23)).bitcast();
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let series = polynomial(ratio * ratio, [2.000_000_2, 0.666_521_85, 0.412_978_86]);
    exponent.to_float::<Lanes<S>>() * LN_2 + ratio * series
}

/// sin πx and cos πx, for x within ±½.
#[inline(always)]
pub fn sin_cos_pi<S: Simd>(x: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let square = x * x;
    let sine = x * polynomial(square, [3.141_582, -5.167_143, 2.541_899, -0.554_636_1]);
    let fit = [0.999_999_94, -4.934_793, 4.058_412, -1.331_880_2, 0.219_696_79];
    (sine, polynomial(square, fit))
}

/// The standard normal density at x, and the probability above x, each to an absolute 2·10⁻⁷.
#[inline(always)]
pub fn normal_density_and_tail<S: Simd>(x: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let bell = exp_m1(x * x * -0.5) + 1.0;
    let shrunk = 1.0 / (x.abs() * 0.28 + 1.0);
    // Expanded about x = 0, where the tail is largest, so that no terms cancel there.
    let fit = [0.5, 0.924_791_5, 0.839_091_4, 0.264_420_4, -0.139_166_49, -0.105_807_54];
    let tail = bell * shrunk * polynomial(shrunk - 1.0, fit);
    (bell * 0.398_942_3, x.simd_lt(0.0).select(-tail + 1.0, tail))
}

/// The standard normal quantile at probability (1 + x)/2, as x times a function of −ln(1 − x²),
/// the form of Giles (2011). It stops at 5.3, where single precision does.
#[inline(always)]
pub fn normal_quantile<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    let depth = -ln(at_least((1.0 - x) * (1.0 + x), 2.4e-7));
    let fit = [
        1.253_318_8,
        0.328_035,
        1.656_356_5e-2,
        -3.528_018e-3,
        -9.775_106e-5,
        6.565_585e-5,
        -4.439_428e-6,
    ];
    let central = polynomial(depth, fit);
    let in_tail = depth.simd_gt(5.0);
    if !in_tail.any_true() {
        return x * central;
    }
    let fit =
        [4.006_450_7, 1.416_713_2, 1.295_669_4e-2, -1.172_911_6e-2, 9.718_976e-3, -3.826_958_4e-3];
    x * in_tail.select(polynomial(at_least(depth, 5.0).sqrt() - 3.0, fit), central)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::{linspace, vector::vectorised};
    use statrs::distribution::{ContinuousCDF, Normal};

    /// The largest `error(x, function(x))` over the range.
    macro_rules! worst {
        ($low:expr, $high:expr, $function:expr, $error:expr) => {{
            let at = |x: f32| vectorised!(simd => $function(Lanes::splat(simd, x))[3]);
            let points = linspace($low, $high, 20_000).into_iter().map(|x| x as f32);
            let errors = points.map(|x| $error(f64::from(x), f64::from(at(x))));
            errors.map(f64::abs).max_by(f64::total_cmp).unwrap()
        }};
    }

    #[test]
    fn the_exponential_is_accurate_relative_to_its_result() {
        let relative = |x: f64, found: f64| found / x.exp_m1() - 1.0;
        assert!(worst!(-1e-6, 1e-6, exp_m1, relative) < 2e-7);
        assert!(worst!(-3.0, 3.0, exp_m1, relative) < 5e-7);
        assert!(worst!(-80.0, 80.0, exp_m1, relative) < 6e-6);
    }

    #[test]
    fn the_logarithm_is_accurate_relative_to_its_result() {
        let relative = |x: f64, found: f64| found / x.ln() - 1.0;
        assert!(worst!(1e-10, 1e-4, ln, relative) < 5e-7);
        assert!(worst!(1e-4, 3.0, ln, relative) < 5e-7);
    }

    #[test]
    fn sine_and_cosine_are_accurate() {
        let turn = std::f64::consts::PI;
        assert!(worst!(-0.5, 0.5, |x| sin_cos_pi(x).0, |x: f64, y| (turn * x).sin() - y) < 1e-6);
        assert!(worst!(-0.5, 0.5, |x| sin_cos_pi(x).1, |x: f64, y| (turn * x).cos() - y) < 1e-6);
    }

    #[test]
    fn the_normal_tail_is_accurate() {
        let error = |x: f64, found: f64| 0.5 * libm::erfc(x / 2.0_f64.sqrt()) - found;
        assert!(worst!(-8.0, 8.0, |x| normal_density_and_tail(x).1, error) < 2e-7);
    }

    #[test]
    fn the_quantile_is_accurate_into_the_tails() {
        let error = |x: f64, found: f64| Normal::standard().inverse_cdf(0.5 + 0.5 * x) - found;
        assert!(worst!(-0.99, 0.99, normal_quantile, error) < 1e-5);
        assert!(worst!(0.99, 0.999_999_8, normal_quantile, error) < 5e-5);
    }
}
