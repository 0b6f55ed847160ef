//! Numbers as tables spell them, in any country.

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mark {
    /// As in 1,234.5.
    Point,
    /// As in 1.234,5.
    Comma,
}

const CURRENCY_SIGNS: &str = "$€£¥₹₩₽₺₪₫฿₿¢￥円元원";
const CURRENCY_WORDS: [&str; 8] = ["kr", "kr.", "zł", "Kč", "Ft", "Rp", "Rs", "GBp"];
const LONGEST_NUMBER: usize = 80;

/// The finite number in a cell, which may have grouped digits, a currency, or brackets for a minus.
/// A per cent sign is dropped, not applied. With an exponent, either mark is the decimal one.
pub fn parse(cell: &str, mark: Mark) -> Option<f64> {
    if cell.len() > LONGEST_NUMBER {
        return None;
    }
    let plain = (mark == Mark::Point || !cell.contains('.')).then(|| cell.parse().ok()).flatten();
    plain.or_else(|| decorated(cell, mark)).filter(|value| value.is_finite())
}

/// Whether a cell is a number with one mark or the other.
pub fn is_number(cell: &str) -> bool {
    parse(cell, Mark::Point).or_else(|| parse(cell, Mark::Comma)).is_some()
}

/// The mark that a cell must have, if only one makes it a number: 1,234 could have either.
pub fn evident_mark(cell: &str) -> Option<Mark> {
    match (parse(cell, Mark::Point), parse(cell, Mark::Comma)) {
        (Some(_), None) => Some(Mark::Point),
        (None, Some(_)) => Some(Mark::Comma),
        _ => None,
    }
}

/// The ASCII form of a full-width character, an Arabic digit or a typeset minus.
pub fn narrow(character: char) -> char {
    let shifted = |by: u32| char::from_u32(character as u32 - by).unwrap_or(character);
    match character {
        '！'..='～' => shifted('！' as u32 - '!' as u32),
        '٠'..='٩' => shifted('٠' as u32 - '0' as u32),
        '−' | '–' | '‐' | '‑' => '-',
        '’' => '\'',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

fn decorated(cell: &str, mark: Mark) -> Option<f64> {
    let is_direction_mark = |c: &char| matches!(c, '\u{200e}' | '\u{200f}');
    let text: String = cell.chars().filter(|c| !is_direction_mark(c)).map(narrow).collect();
    let mut start = text.find(|c: char| c.is_ascii_digit())?;
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let (decimal, group) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    if text[..start].ends_with(decimal) && !text[..start].contains(char::is_alphabetic) {
        start -= 1;
    }
    let (before, digits, after) = (&text[..start], &text[start..end], &text[end..]);
    if !is_decoration(before) || !is_decoration(after) {
        return None;
    }
    let is_negative =
        before.contains('-') || after == "-" || (before.contains('(') && after.contains(')'));
    let size: f64 = if digits.contains(['e', 'E']) {
        digits.replace(',', ".").parse().ok()?
    } else {
        let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
        let groups: Vec<_> = whole.split([group, ' ', '\'']).collect();
        // India groups by twos above the thousands.
        let is_grouped = match groups[..] {
            [first, ref middle @ .., last] => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && middle.iter().all(|digits| (2..=3).contains(&digits.len()))
                    && last.len() == 3
            }
            _ => true,
        };
        is_grouped.then(|| format!("{}.{fraction}", groups.concat()))?.parse().ok()?
    };
    Some(if is_negative { -size } else { size })
}

/// Signs, brackets and a currency, such as `-US$` or ` EUR`.
fn is_decoration(text: &str) -> bool {
    let word = text.trim_matches(|c| " +-()%'\"=".contains(c));
    let is_code = |word: &str| word.bytes().all(|letter| letter.is_ascii_uppercase());
    match word.strip_suffix(|c| CURRENCY_SIGNS.contains(c)) {
        Some(country) => country.len() <= 2 && is_code(country),
        None => {
            word.is_empty() || CURRENCY_WORDS.contains(&word) || (word.len() == 3 && is_code(word))
        }
    }
}

/// The ends of a range for a message, to six digits at most. They are rounded inwards, so that a user
/// who types either one is within the range.
pub fn shown_within([low, high]: [f64; 2]) -> [String; 2] {
    [(low, 1.0), (high, -1.0)].map(|(end, inwards): (f64, f64)| {
        let short = [end, end + inwards * 1e-5 * end.abs()].map(|x| crate::significant(x, 6));
        crate::exact(short.into_iter().find(|x| (low..=high).contains(x)).unwrap_or(end))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ends_of_a_range_are_shown_short_and_allowed() {
        assert_eq!(shown_within([0.0, 10.05952380952381]), ["0", "10.0595"]);
        assert_eq!(shown_within([1.0 / 3.0, 2.0 / 3.0]), ["0.333337", "0.66666"]);
        assert_eq!(shown_within([1.0000001, 1.0000002]), ["1.0000001", "1.0000002"]);
    }

    #[test]
    fn numbers_are_read_as_countries_write_them() {
        for cell in
            ["-1234.5", "-$1,234.50", "(1,234.5)", "−1’234.5 CHF", "-１２３４.５", "-1.2345e3"]
        {
            assert_eq!(parse(cell, Mark::Point), Some(-1234.5), "{cell}");
        }
        for cell in
            ["1234,5", "R$ 1.234,50", "+1\u{202f}234,5 €", "1234,5%", "1,2345E+03", "1234.5e0"]
        {
            assert_eq!(parse(cell, Mark::Comma), Some(1234.5), "{cell}");
        }
        assert_eq!(parse("12,34,567.5", Mark::Point), Some(1_234_567.5));
        assert_eq!(parse("-,5", Mark::Comma), Some(-0.5));
    }

    #[test]
    fn what_is_no_number_is_not_guessed_at() {
        for cell in
            ["", ".", "NaN", "inf", "1e999", "8.7M", "about 5", "1.2.2020", "2020-01", "1 2"]
        {
            assert!(!is_number(cell), "{cell}");
        }
        let marks = ["1,234", "0,234", "1.5", "1,234.5", "12"].map(evident_mark);
        assert_eq!(marks, [None, Some(Mark::Comma), Some(Mark::Point), Some(Mark::Point), None]);
    }
}
