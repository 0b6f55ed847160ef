//! The root of a rising function, by regula falsi with the Illinois rule, and by bisection if that stalls.

/// Regula falsi usually needs a dozen steps. It needs far more where the function is nearly flat.
const MOST_SECANT_STEPS: usize = 50;

/// Searches outwards from `guess`, in strides that double from `stride`, for a change of sign, and
/// narrows that bracket to 11 digits. `None` if there is none, or if `rising` is NaN on the way.
pub fn rising_root(rising: impl Fn(f64) -> f64, guess: f64, stride: f64) -> Option<f64> {
    let (mut old, mut at_old) = (guess, rising(guess));
    let mut step = -stride.copysign(at_old);
    let (mut new, mut at_new) = (old, at_old);
    while at_new * at_old.signum() > 0.0 {
        (old, at_old) = (new, at_new);
        new += step;
        at_new = if new.is_finite() { rising(new) } else { f64::NAN };
        step *= 2.0;
    }
    let mut steps = 0;
    while !at_new.is_nan() {
        if at_new == 0.0 || (new - old).abs() <= 1e-11 * (new.abs() + stride) {
            return Some(new);
        }
        steps += 1;
        let secant = new - at_new * (new - old) / (at_new - at_old);
        let next = if steps <= MOST_SECANT_STEPS { secant } else { old.midpoint(new) };
        let at_next = rising(next);
        if at_next * at_new.signum() < 0.0 {
            (old, at_old) = (new, at_new);
        } else {
            at_old *= 0.5;
        }
        (new, at_new) = (next, at_next);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_distant_root_from_either_side() {
        for guess in [-50.0, 0.0, 300.0] {
            let root = rising_root(|x| x * x * x - 1000.0, guess, 0.01).unwrap();
            assert!((root - 10.0).abs() < 1e-9, "{root}");
        }
    }

    #[test]
    fn finds_the_root_of_a_function_that_is_all_but_flat_on_one_side() {
        let root = rising_root(|x| (x - 0.3).min(1e-200), 0.0, 50.0).unwrap();
        assert!((root - 0.3).abs() < 1e-9, "{root}");
    }

    #[test]
    fn says_when_there_is_no_root() {
        assert_eq!(rising_root(|x| x.atan() + 2.0, 0.0, 1.0), None);
    }
}
