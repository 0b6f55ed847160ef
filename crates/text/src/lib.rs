//! Numbers and names in messages, and tables as people save them.

mod float;
pub mod number;
pub mod options;
mod order;
pub mod remedy;
pub mod table;

pub use float::float;
pub use order::{sort_by, sort_by_key};

/// `value` to this many significant digits, in scientific notation if it is very small or large.
pub fn rounded(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits.saturating_sub(1));
    match scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<i32>().ok()) {
        _ if value == 0.0 => "0".into(),
        Some(exponent @ -4..=6) => {
            format!("{value:.*}", (digits as i32 - 1 - exponent).max(0) as usize)
        }
        _ => scientific,
    }
}

/// `value` for a sentence: no more than `digits` significant digits, as in 1,820 or 3.2×10⁻⁹.
pub fn legible(value: f64, digits: usize) -> String {
    let shown = significant(value, digits);
    let plain = rounded(shown, digits);
    if let Some((mantissa, exponent)) = plain.split_once('e') {
        return format!("{mantissa}×10{}", superscript(exponent));
    }
    if !(1e3..f64::INFINITY).contains(&shown.abs()) {
        return plain;
    }
    let fraction = plain.find('.').map_or("", |point| &plain[point..]);
    format!("{}{}{fraction}", if shown < 0.0 { "-" } else { "" }, grouped(shown.abs() as u64))
}

/// A whole number, which may be negative, raised as an exponent.
pub fn superscript(number: &str) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.chars().map(|sign| sign.to_digit(10).map_or('⁻', |at| DIGITS[at as usize])).collect()
}

/// The shortest text that reads back as `value`.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// A count with its thousands separated: 5,000.
pub fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

/// A count with its noun, which takes an s unless there is just one: "1 asset", "5,000 episodes".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or_default();
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Latin and Greek capitals made small, which is all that our names need. `str::to_lowercase`
/// would add 8 kB of tables to the first screen.
pub fn lower(text: &str) -> String {
    let small = |letter: char| match letter {
        'A'..='Z' | 'Α'..='Ω' => char::from_u32(u32::from(letter) + 32).unwrap_or(letter),
        _ => letter,
    };
    text.chars().map(small).collect()
}

/// `value` rounded to this many significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    float(&format!("{value:.*e}", digits.saturating_sub(1))).unwrap_or(value)
}

/// A user's text as a message quotes it: short, and with no control characters.
pub fn quoted(text: &str) -> String {
    let visible = |character: char| if character.is_control() { '\u{fffd}' } else { character };
    let shown: String = text.chars().take(40).map(visible).collect();
    format!("\"{shown}{}\"", if text.chars().nth(40).is_some() { "…" } else { "" })
}

/// Quoted, and behind an apostrophe if a spreadsheet could take it for a formula.
pub fn csv_field(text: &str) -> String {
    let formula = (text.trim_start()).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let guard = if formula || text.starts_with(['\t', '\r', '\n']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// "Did you mean …?" if one of `known` is close to `given`, and otherwise the list of them.
pub fn suggestion(given: &str, known: &[&str]) -> String {
    let given: String = lower(given).chars().take(40).collect();
    let distance = |name: &&&str| strsim::osa_distance(&given, name);
    // One slip in three letters. A short name with another first letter is another word: beta is not eta.
    let is_close = |name: &&&str| {
        let length = given.chars().count().max(name.chars().count());
        distance(name) <= length / 3 && (length > 5 || name.chars().next() == given.chars().next())
    };
    match known.iter().filter(is_close).min_by_key(distance) {
        Some(name) => format!("Did you mean \"{name}\"?"),
        None => format!("Use one of: {}.", known.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_for_people() {
        let written = [0.27614, 14.8962, 0.99999, -3.21e-7, 123_456.0, 0.0].map(|x| rounded(x, 3));
        assert_eq!(written, ["0.276", "14.9", "1.00", "-3.21e-7", "123456", "0"]);
        let spoken = [1818.2, -999.96, 0.27614, -3.214e-7, 1.5e9, 0.0].map(|x| legible(x, 3));
        assert_eq!(spoken, ["1,820", "-1,000", "0.276", "-3.21×10⁻⁷", "1.50×10⁹", "0"]);
        assert_eq!(legible(1818.24, 5), "1,818.2");
        assert_eq!([0.015, 1e-8, 5000.0].map(exact), ["0.015", "1e-8", "5000"]);
        assert_eq!([7, 5000, 40_320_001].map(grouped), ["7", "5,000", "40,320,001"]);
        assert_eq!([0.27614, 123_456.0].map(|x| significant(x, 2)), [0.28, 120_000.0]);
        assert_eq!([0, 1, 5000].map(|n| counted(n, "path")), ["0 paths", "1 path", "5,000 paths"]);
        assert_eq!(lower("Rho, Θ and Ω_2"), "rho, θ and ω_2");
    }
}
