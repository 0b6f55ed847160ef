//! The options that an error or a note names as its remedy, and how each front door words them.
//!
//! A message names an option as the command does: `--excess`, or with a value, `--assets all`.
//! [`remedies`] resolves each to its declaration, and [`worded`] rewrites it for a caller who has
//! no flags. Text in double quotes is the user's own, and is left as it is.

use crate::options::{Declaration, Kind};
use std::ops::Range;

/// How a front door words an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wording {
    /// `assets="all"`, or `column=` without a value.
    Python,
    /// The label of the page's control.
    Control,
}

/// An option that a message names.
#[derive(Clone, Debug, PartialEq)]
pub struct Remedy<'a> {
    pub option: &'a Declaration,
    /// The value that the message proposes: a number, a word that the option declares, or quoted text.
    pub value: Option<&'a str>,
    /// Where the option and its value stand in the message, in bytes.
    pub place: Range<usize>,
}

/// The declared options that `message` names, in order.
pub fn remedies<'a>(message: &'a str, declared: &[&'a [Declaration]]) -> Vec<Remedy<'a>> {
    let (mut found, mut next) = (Vec::new(), 0);
    for (at, _) in message.match_indices(['"', '-']) {
        let starts_word = at == 0 || message[..at].ends_with([' ', '(', '\n']);
        if at < next || !starts_word {
            continue;
        }
        if let Some(text) = in_quotes(&message[at..]) {
            next = at + text.len() + 2;
        } else if let Some(remedy) = Remedy::starting_at(at, message, declared) {
            next = remedy.place.end;
            found.push(remedy);
        }
    }
    found
}

/// `message` with each of its [`remedies`] in the words of another front door than the command.
pub fn worded(message: &str, declared: &[&[Declaration]], wording: Wording) -> String {
    let mut text = message.to_owned();
    for remedy in remedies(message, declared).iter().rev() {
        text.replace_range(remedy.place.clone(), &remedy.worded(wording));
    }
    text
}

/// How a message names the option of this name.
pub fn flag(name: &str) -> String {
    format!("--{}", name.replace('_', "-"))
}

fn in_quotes(text: &str) -> Option<&str> {
    Some(text.strip_prefix('"')?.split_once('"')?.0)
}

/// Up to a space or a mark of punctuation. A point within a number is none.
fn first_word(text: &str) -> &str {
    let is_within = |letter: char| letter.is_ascii_alphanumeric() || "-.".contains(letter);
    text[..text.find(|letter| !is_within(letter)).unwrap_or(text.len())].trim_end_matches('.')
}

impl<'a> Remedy<'a> {
    fn starting_at(at: usize, message: &'a str, declared: &[&'a [Declaration]]) -> Option<Self> {
        let word = first_word(&message[at..]);
        let option = declared.iter().copied().flatten().find(|option| flag(option.name) == word)?;
        let end = at + word.len();
        let after = message[end..].strip_prefix(' ').filter(|_| option.kind != Kind::Switch);
        let after = after.unwrap_or_default();
        let (value, length) = match (in_quotes(after), first_word(after)) {
            (Some(text), _) => (Some(text), text.len() + " \"\"".len()),
            (None, word) if is_number(word) || declares(option, word) => {
                (Some(word), word.len() + 1)
            }
            _ => (None, 0),
        };
        Some(Self { option, value, place: at..end + length })
    }

    /// The option, and its value if it has one.
    pub fn worded(&self, wording: Wording) -> String {
        let Declaration { name, kind, .. } = *self.option;
        let literal = |truth: &str| match self.value {
            _ if kind == Kind::Switch => Some(truth.to_owned()),
            Some(value) if is_number(value) && kind != Kind::Text => Some(value.to_owned()),
            value => value.map(|text| format!("\"{text}\"")),
        };
        match wording {
            // `from` is a word of the language.
            Wording::Python => format!(
                "{}={}",
                if name == "from" { "from_" } else { name },
                literal("True").unwrap_or_default()
            ),
            Wording::Control => match self.value_label() {
                Some(value) => format!("“{}: {value}”", self.label()),
                None => format!("“{}”", self.label()),
            },
        }
    }

    fn label(&self) -> String {
        match self.option.label {
            "" => {
                let (initial, rest) = self.option.name.split_at(1);
                initial.to_ascii_uppercase() + &rest.replace('_', " ")
            }
            label => label.into(),
        }
    }

    fn value_label(&self) -> Option<&'a str> {
        let Kind::Choice(choices) = self.option.kind else { return self.value };
        let choice = choices.iter().find(|[name, _]| Some(*name) == self.value);
        choice.map(|[_, label]| *label).or(self.value)
    }
}

fn is_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit()) && crate::float(word).is_some()
}

/// Whether the word is one of the option's choices, or stands in its placeholder as `all` in `all|NAME`.
fn declares(option: &Declaration, word: &str) -> bool {
    match option.kind {
        Kind::Choice(choices) => choices.iter().any(|[name, _]| *name == word),
        _ => {
            word.starts_with(|first: char| first.is_ascii_lowercase())
                && option.placeholder.split('|').any(|own| own == word)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DECLARED: &[Declaration] = &[
        Declaration::new(Kind::Switch, "").named("excess", "").label("In excess of cash"),
        Declaration::new(Kind::Text, "all|NAME,…").named("assets", ""),
        Declaration::new(Kind::Number, "N").named("per_year", "").label("Rows a year"),
        Declaration::new(Kind::TextOrNumber, "DATE").named("from", "").label("From"),
        Declaration::new(Kind::Choice(&[["prices", "Prices"]]), "")
            .named("kind", "")
            .label("Holds"),
    ];

    #[test]
    fn each_front_door_has_its_own_words() {
        let message = "Give --excess, --assets all or --kind prices; --per-year 36.5. (--from)";
        let [python, page] = [Wording::Python, Wording::Control]
            .map(|wording| worded(message, &[DECLARED], wording));
        assert_eq!(
            python,
            r#"Give excess=True, assets="all" or kind="prices"; per_year=36.5. (from_=)"#
        );
        assert_eq!(
            page,
            "Give “In excess of cash”, “Assets: all” or “Holds: Prices”; “Rows a year: 36.5”. (“From”)"
        );
    }

    #[test]
    fn a_users_text_and_unknown_flags_name_no_remedy() {
        let message =
            r#"In "a --excess" and "5" é", --json and --assets to keep, --assets "A --kind"."#;
        let found = remedies(message, &[DECLARED]);
        let found: Vec<_> = found.iter().map(|one| (one.option.name, one.value)).collect();
        assert_eq!(found, [("assets", None), ("assets", Some("A --kind"))]);
    }
}
