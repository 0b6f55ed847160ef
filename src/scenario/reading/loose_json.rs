//! JSON as people type and paste it: with comments, trailing commas, any quotes or none, Python's
//! words, and a code fence around it.
//!
//! Written here because json5 and jsonc-parser read neither Python nor typographic quotes, and do
//! not name a key that is given twice. It takes the place of serde_json's reader in the module.

use super::literal::literal;
use crate::error::{Error, Result};
use serde_json::{Map, Value};
use text::quoted;

const DEEPEST: usize = 64;
const FENCE: &str = "```";
/// Each opening quote, and those that close it.
const QUOTES: [(&str, &str); 4] = [("\"", "\""), ("'", "'"), ("“”„", "“”\""), ("‘’‚", "‘’'")];

/// Parses the text. A number that JSON cannot hold comes out as the string "Infinity", "-Infinity" or
/// "NaN".
pub fn parse(text: &str) -> Result<Value> {
    let reader = |rest| JsonReader { text, rest, path: Vec::new() };
    let starts_plainly = reader(text).peek() == Some('{');
    // Backticks may also stand in a string or a comment, so they are a fence only as a last resort.
    match (reader(text).document(false), text.split_once(FENCE)) {
        (Err(_), Some((_, inside))) if !starts_plainly => {
            reader(inside.trim_start_matches('`').trim_start_matches(is_in_word)).document(true)
        }
        (whole, _) => whole,
    }
}

struct JsonReader<'a> {
    text: &'a str,
    rest: &'a str,
    /// The keys and indices that lead to the value being read.
    path: Vec<String>,
}

fn closing_quotes(opening: char) -> Option<&'static str> {
    QUOTES.iter().find(|(openings, _)| openings.contains(opening)).map(|pair| pair.1)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_-.$".contains(character)
}

impl<'a> JsonReader<'a> {
    /// Reads the one value that makes up the text. `is_fenced` says that it stands in a Markdown code
    /// fence.
    fn document(mut self, is_fenced: bool) -> Result<Value> {
        self.skip_assignment();
        let value = self.value()?;
        while self.take(";") || self.take(",") {}
        // Prose may follow a fence, but a second block would be lost without a word.
        let is_closed = is_fenced && self.take(FENCE) && !self.rest.contains(FENCE);
        if is_closed || self.peek().is_none() {
            Ok(value)
        } else {
            Err(self.fail("more follows the end"))
        }
    }

    /// Skips a leading assignment, such as `const scenario =`.
    fn skip_assignment(&mut self) {
        self.peek();
        let after_names = self.rest.trim_start_matches(|next| is_in_word(next) || next == ' ');
        if let Some(value) = after_names.strip_prefix('=') {
            self.rest = value;
        }
    }

    fn value(&mut self) -> Result<Value> {
        if self.path.len() > DEEPEST {
            return Err(self.fail("it is nested too deeply"));
        }
        if self.take("{") {
            self.object()
        } else if self.take("[") {
            self.list("]")
        } else if self.take("(") {
            self.list(")")
        } else if let Some(text) = self.string()? {
            Ok(text.into())
        } else {
            self.unquoted()
        }
    }

    fn object(&mut self) -> Result<Value> {
        let mut object = Map::new();
        while !self.take("}") {
            let key = self.string()?.unwrap_or_else(|| self.run(is_in_word).into());
            if !self.take(":") {
                return Err(self.fail(if key.starts_with(|first: char| first.is_ascii_digit()) {
                    "a decimal needs a point, not a comma,"
                } else {
                    "a name and a colon, or a }, should come"
                }));
            }
            self.path.push(key.clone());
            if object.contains_key(&key) {
                return Err(self.given_twice());
            }
            object.insert(key, self.value()?);
            self.path.pop();
            self.separator("}")?;
        }
        Ok(object.into())
    }

    fn list(&mut self, closing: &str) -> Result<Value> {
        let mut items = Vec::new();
        while !self.take(closing) {
            self.path.push(items.len().to_string());
            items.push(self.value()?);
            self.path.pop();
            self.separator(closing)?;
        }
        Ok(items.into())
    }

    /// Consumes the comma after an item, unless the bracket `closing` comes next.
    fn separator(&mut self, closing: &str) -> Result<()> {
        if self.take(",") || self.rest.starts_with(closing) {
            return Ok(());
        }
        Err(self.fail(&format!("a comma or a {closing} is missing")))
    }

    /// Reads a quoted string, or returns `None` if no quote comes next.
    fn string(&mut self) -> Result<Option<String>> {
        let Some(closing) = self.peek().and_then(closing_quotes) else { return Ok(None) };
        self.advance();
        let mut units = Vec::new();
        loop {
            let character = match self.rest.chars().next() {
                None | Some('\n' | '\r') => return Err(self.fail("a closing quote is missing")),
                Some(character) => character,
            };
            self.advance();
            if closing.contains(character) {
                let text = String::from_utf16(&units);
                return text.map(Some).map_err(|_| self.fail("a \\u escape is incomplete"));
            } else if character == '\\' {
                units.push(self.escaped().ok_or_else(|| self.fail("a \\ escapes nothing"))?);
            } else {
                units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
            }
        }
    }

    /// The UTF-16 unit that follows a backslash.
    fn escaped(&mut self) -> Option<u16> {
        let letter = self.advance()?;
        if letter == 'u' {
            let digits;
            (digits, self.rest) = self.rest.split_at_checked(4)?;
            return u16::from_str_radix(digits, 16).ok();
        }
        "\"'\\/bfnrt".find(letter).map(|index| b"\"'\\/\x08\x0c\n\r\t"[index].into())
    }

    /// A number, a word, or text such as `2%` or `max(y, 0)` that its field will judge.
    fn unquoted(&mut self) -> Result<Value> {
        let (mut depth, mut length) = (0_usize, self.rest.len());
        for (at, character) in self.rest.char_indices() {
            let is_comment = ["//", "/*", "#"].iter().any(|sign| self.rest[at..].starts_with(sign));
            let ends_item = ",)]".contains(character) || closing_quotes(character).is_some();
            if is_comment || "{}:`\r\n".contains(character) || (depth == 0 && ends_item) {
                length = at;
                break;
            }
            depth = depth + usize::from(character == '(') - usize::from(character == ')');
        }
        let word = self.rest[..length].trim_end();
        let value = literal(word);
        if word.is_empty() || (self.path.is_empty() && value.is_string()) {
            return Err(self.fail(if self.path.is_empty() {
                "a { should come"
            } else {
                "a value is missing"
            }));
        }
        self.rest = &self.rest[length..];
        Ok(value)
    }

    /// Consumes one character.
    fn advance(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }

    /// Consumes characters for as long as `belongs` accepts them, and returns them.
    fn run(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let (before, after) = (self.rest, self.rest.trim_start_matches(belongs));
        self.rest = after;
        &before[..before.len() - after.len()]
    }

    /// The next character that is neither a space nor in a comment.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.run(|next| next.is_whitespace() || matches!(next, '\u{200b}' | '\u{feff}'));
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.run(|next| !matches!(next, '\n' | '\r'));
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                self.rest = comment.split_once("*/").map_or("", |(_, after)| after);
            } else {
                return self.rest.chars().next();
            }
        }
    }

    /// Consumes `sign` if it comes next, and says whether it did.
    fn take(&mut self, sign: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(sign).map(|after| self.rest = after).is_some()
    }

    fn line_and_column(&self) -> (usize, usize) {
        let read = &self.text[..self.text.len() - self.rest.len()];
        let column = read.chars().rev().take_while(|&before| before != '\n').count();
        (read.matches('\n').count() + 1, column + 1)
    }

    fn fail(&self, problem: &str) -> Error {
        let (line, column) = self.line_and_column();
        let message = if self.rest.is_empty() {
            format!("The input is cut off at line {line}. Save or download it again.")
        } else {
            let place = format!("at line {line} column {column}");
            format!("The input is not valid JSON: {problem} {place}. Correct it there.")
        };
        Error::input("", message)
    }

    fn given_twice(&self) -> Error {
        let keys: Vec<_> = self.path.iter().map(|key| quoted(key).replace('"', "")).collect();
        let (line, _) = self.line_and_column();
        let message = format!("this is given twice, the second time on line {line}. Give it once.");
        Error::input(&keys.join("."), message)
    }
}
