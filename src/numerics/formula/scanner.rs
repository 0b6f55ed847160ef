//! A place in a formula's text, and errors that point at one.

use crate::error::Error;

/// How much of each reading of an ambiguous formula is shown, before and after the doubt.
const CONTEXT: usize = 30;

pub(super) struct Scanner<'a> {
    field: &'a str,
    text: Vec<char>,
    pub at: usize,
}

/// The ASCII form of signs that word processors and keyboards produce.
fn plain(character: char) -> char {
    match character {
        '−' | '–' | '‐' | '‑' => '-',
        '×' | '·' | '⋅' | '∗' | '∙' => '*',
        '÷' | '⁄' | '∕' => '/',
        'ˆ' => '^',
        '∣' => '|',
        '𝑦' => 'y',
        '𝑡' => 't',
        '\u{200b}' | '\u{feff}' => ' ',
        other => other,
    }
}

impl<'a> Scanner<'a> {
    pub fn new(field: &'a str, text: &str) -> Self {
        Self { field, text: text.chars().map(plain).collect(), at: 0 }
    }

    pub fn rest(&self) -> &[char] {
        &self.text[self.at..]
    }

    pub fn before(&self) -> &[char] {
        &self.text[..self.at]
    }

    pub fn between(&self, from: usize, to: usize) -> String {
        self.text[from..to].iter().collect::<String>().trim().into()
    }

    pub fn run(&mut self, belongs: fn(char) -> bool) -> String {
        let run: String = self.rest().iter().take_while(|&&next| belongs(next)).collect();
        self.at += run.chars().count();
        run
    }

    /// The next character that is not a space.
    pub fn peek(&mut self) -> Option<char> {
        self.run(char::is_whitespace);
        self.rest().first().copied()
    }

    pub fn take(&mut self, sign: &str) -> bool {
        self.peek();
        let length = sign.chars().count();
        let found = self.rest().iter().copied().take(length).eq(sign.chars());
        self.at += if found { length } else { 0 };
        found
    }

    pub fn fail(&self, position: usize, problem: &str, remedy: &str) -> Error {
        let message = format!("{problem} at character {}. {remedy}", position + 1);
        Error::input(self.field, message).at(position)
    }

    pub fn ambiguous(&self, position: usize, [one, other]: [String; 2]) -> Error {
        let remedy = format!("Write {one} or {other}.").replace(char::is_control, " ");
        self.fail(position, "the formula is ambiguous", &remedy)
    }

    /// Whether a comma at `position` has a digit on either side, as a decimal comma would.
    pub fn is_comma_in_number(&self, position: usize) -> bool {
        matches!(self.text[position.saturating_sub(1)..], ['0'..='9', ',', '0'..='9', ..])
    }

    pub fn ambiguous_comma(&self, position: usize) -> Error {
        let head = self.between(position.saturating_sub(CONTEXT), position);
        let tail = self.between(position + 1, self.text.len().min(position + CONTEXT));
        let other = if tail.chars().take_while(char::is_ascii_digit).count() == 3 {
            format!("{head}{tail} for thousands")
        } else {
            format!("{head}, {tail} for separate values, as in max")
        };
        self.ambiguous(position, [format!("{head}.{tail} for a decimal,"), other])
    }
}
