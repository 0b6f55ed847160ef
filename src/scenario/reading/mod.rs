//! Files, numbers and names as people write and save them.

mod literal;
mod loose_json;
#[cfg(test)]
mod tests;

use crate::error::{Error, Result};
use serde_json::Value;
use text::{float, lower, quoted};

/// The size limit in bytes. The largest run is a hundredth of this.
pub const LARGEST_FILE: usize = 10_000_000;

/// Parses JSON as people type it, in UTF-8 or UTF-16, with or without a byte-order mark.
pub fn json(bytes: &[u8]) -> Result<Value> {
    let fail = |message: String| Error::input("", message);
    if bytes.len() > LARGEST_FILE {
        return Err(fail(format!(
            "The input is larger than {} MB, which no scenario or run is. Check that it is the right file.",
            LARGEST_FILE / 1_000_000
        )));
    }
    let text = decode(bytes).ok_or_else(|| {
        fail("The input is not UTF-8 or UTF-16 text, or is cut off. Save it again as UTF-8.".into())
    })?;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.trim().is_empty() {
        return Err(fail("The input is empty. Give a scenario; {} is the default one.".into()));
    }
    loose_json::parse(text)
}

/// Decodes UTF-8 or UTF-16. `None` if the bytes are neither.
fn decode(bytes: &[u8]) -> Option<String> {
    // JSON starts with an ASCII character, so a zero byte gives UTF-16 away without a mark.
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(bytes.to_vec()).ok(),
    };
    char::decode_utf16(bytes.as_chunks().0.iter().map(|&pair| unit(pair)))
        .map(|character| character.ok())
        .collect()
}

/// Puts a name in lower case with hyphens, so that "Black Scholes" becomes "black-scholes".
pub fn standard_name(text: &str) -> String {
    lower(text.trim()).replace([' ', '_', '–'], "-")
}

/// A number, with a decimal point or comma, an exponent, a typographic minus or a percent sign.
/// Where the field's name ends in `_bp` it is in basis points, so 0.1% and 10bp are both 10.
pub fn number(field: &str, text: &str) -> Result<f64> {
    spelled(field, text, &[','])
}

/// The text before any unit, and the power of ten that the unit stands for.
fn without_unit(text: &str, in_basis_points: bool) -> (&str, i64) {
    let units: &[(&str, i64)] = match in_basis_points {
        true => &[("%", 2), ("bp", 0), ("bps", 0), ("basis points", 0)],
        false => &[("%", -2)],
    };
    let found = units.iter().find_map(|&(unit, power)| Some((text.strip_suffix(unit)?, power)));
    found.unwrap_or((text, 0))
}

/// Reads a number as [`number`] does. It refuses text such as "1,500" as ambiguous if its mark is one of
/// the `doubtful`.
pub fn spelled(field: &str, text: &str, doubtful: &[char]) -> Result<f64> {
    let fail = |problem: &str| Error::input(field, format!("{} {problem}", quoted(text.trim())));
    let unreadable = || fail("is not a number. Write it like 0.25, 1e-3 or 5%.");
    let plain = lower(text.trim()).replace(['−', '–'], "-");
    let (plain, shift) = without_unit(&plain, field.ends_with("_bp"));
    let (mantissa, exponent) = plain.split_once('e').unwrap_or((plain, "0"));
    let exponent = i64::from(exponent.trim().parse::<i32>().map_err(|_| unreadable())?) + shift;
    let (sign, digits) = mantissa.split_at(usize::from(mantissa.starts_with(['-', '+'])));
    let digits = digits.trim();

    // The last point or comma is the decimal one, unless the same mark also comes before it.
    let decimal = digits.rfind(['.', ',']).filter(|&at| !digits[..at].contains(&digits[at..=at]));
    let (whole, fraction) =
        decimal.map_or((digits, ""), |at| (digits[..at].trim(), digits[at + 1..].trim()));
    let groups: Vec<_> =
        whole.split(|mark: char| ".,'_".contains(mark) || mark.is_whitespace()).collect();
    let leads_thousands = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
    let well_grouped =
        groups.len() == 1 || (leads_thousands && groups[1..].iter().all(|group| group.len() == 3));
    let whole = groups.concat();
    if !well_grouped || !format!("{whole}{fraction}").bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(unreadable());
    }
    if groups.len() == 1 && leads_thousands && fraction.len() == 3 && digits.contains(doubtful) {
        let small = format!("{whole}.{fraction}");
        let small = small.trim_end_matches('0').trim_end_matches('.');
        return Err(fail(&format!(
            "is ambiguous: do you mean {sign}{whole}{fraction} or {sign}{small}? Write one of those."
        )));
    }
    let value = float(&format!("{sign}{whole}.{fraction}e{exponent}"));
    value.filter(|value| value.is_finite()).ok_or_else(unreadable)
}
