//! What a value without quotes stands for.

use serde_json::Value;
use text::float;

/// Turns an unquoted word of JSON, JavaScript or Python into a value. Any other word stays text.
pub fn literal(word: &str) -> Value {
    if let Ok(whole) = word.parse::<u64>() {
        return whole.into();
    }
    if let Ok(whole @ ..0) = word.parse::<i64>() {
        return whole.into();
    }
    let lowercase = word.to_ascii_lowercase();
    match (lowercase.as_str(), number(&lowercase)) {
        ("null" | "none", _) => Value::Null,
        ("true", _) => true.into(),
        ("false", _) => false.into(),
        (_, Some(f64::INFINITY)) => "Infinity".into(),
        (_, Some(f64::NEG_INFINITY)) => "-Infinity".into(),
        (_, Some(number)) if number.is_nan() => "NaN".into(),
        (_, Some(number)) => number.into(),
        (_, None) => word.into(),
    }
}

/// Reads a number, also as Python writes one: `-np.inf`, `float('inf')`, `np.float64(0.5)`.
fn number(word: &str) -> Option<f64> {
    let (sign, size) = word.strip_prefix(['-', '−']).map_or((1.0, word), |size| (-1.0, size));
    let libraries = ["np.", "numpy.", "math."];
    let size = libraries.iter().find_map(|library| size.strip_prefix(library)).unwrap_or(size);
    let size = match size.split_once('(') {
        Some(("float" | "float64" | "int64", inside)) => inside.strip_suffix(')')?,
        _ => size,
    };
    float(size.trim_matches(['"', '\''])).map(|size| sign * size)
}
