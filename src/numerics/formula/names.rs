//! What a word in a formula means. Letter case matters in constants and in `t`, and nowhere else.

use super::{Formula, Function, Operator};
use crate::error::{Error, Result};
use std::f64::consts::{E, PI};
use text::{lower, quoted, suggestion};

const LONGEST_NAME: usize = 32;

/// What a formula may name, beside `y`, the functions, `pi` and `e`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Names<'a> {
    /// Whether `t` is a variable.
    pub time: bool,
    /// One that is called `pi` or `e` takes the place of that number.
    pub constants: &'a [(String, f64)],
}

#[derive(Clone, Copy)]
pub(super) enum Callable {
    Single(Function),
    /// Of two or more values.
    Extreme(Operator),
    Power,
    Clip,
}

const FUNCTIONS: [(&str, Callable); 18] = [
    ("sqrt", Callable::Single(Function::Sqrt)),
    ("exp", Callable::Single(Function::Exp)),
    ("ln", Callable::Single(Function::Ln)),
    ("log", Callable::Single(Function::Ln)),
    ("log2", Callable::Single(Function::Log2)),
    ("log10", Callable::Single(Function::Log10)),
    ("abs", Callable::Single(Function::Abs)),
    ("sin", Callable::Single(Function::Sin)),
    ("cos", Callable::Single(Function::Cos)),
    ("tan", Callable::Single(Function::Tan)),
    ("atan", Callable::Single(Function::Atan)),
    ("sinh", Callable::Single(Function::Sinh)),
    ("cosh", Callable::Single(Function::Cosh)),
    ("tanh", Callable::Single(Function::Tanh)),
    ("min", Callable::Extreme(Operator::Min)),
    ("max", Callable::Extreme(Operator::Max)),
    ("pow", Callable::Power),
    ("clip", Callable::Clip),
];

/// What NumPy, R and C call them.
const SYNONYMS: [(&str, &str); 10] = [
    ("minimum", "min"),
    ("maximum", "max"),
    ("pmin", "min"),
    ("pmax", "max"),
    ("fmin", "min"),
    ("fmax", "max"),
    ("power", "pow"),
    ("fabs", "abs"),
    ("arctan", "atan"),
    ("clamp", "clip"),
];

/// From α to ω, in the order of Unicode, which has two sigmas.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho sigma sigma tau upsilon phi chi psi omega";

pub(super) fn function(word: &str) -> Option<Callable> {
    let word = word.to_ascii_lowercase();
    let name = SYNONYMS.iter().find(|(other, _)| *other == word).map_or(&word[..], |pair| pair.1);
    FUNCTIONS.iter().find(|(known, _)| *known == name).map(|pair| pair.1)
}

pub(super) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub(super) fn continues_name(character: char) -> bool {
    starts_name(character) || matches!(character, '0'..='9' | '₀'..='₉')
}

/// "κ₁" as "kappa1", so that either spelling finds a constant that was given in the other.
fn spelled_out(word: &str) -> String {
    let mut spelled = String::new();
    for character in word.chars() {
        let after = |first: char| character as usize - first as usize;
        match character {
            'α'..='ω' => spelled.extend(GREEK.split(' ').nth(after('α'))),
            'µ' => spelled.push_str("mu"),
            '₀'..='₉' => spelled.push(char::from(b'0' + after('₀') as u8)),
            other => spelled.push(other),
        }
    }
    spelled
}

impl Names<'_> {
    pub(super) fn value(&self, word: &str) -> Option<Formula> {
        let spelled = spelled_out(word);
        let as_given = self.constants.iter().find(|(name, _)| name == word);
        let respelled = || self.constants.iter().find(|(name, _)| spelled_out(name) == spelled);
        if let Some(&(_, value)) = as_given.or_else(respelled) {
            return Some(Formula::Constant(value));
        }
        match spelled.to_ascii_lowercase().as_str() {
            "y" => Some(Formula::Factor),
            "t" if self.time && word == "t" => Some(Formula::Time),
            "held" if self.time => Some(Formula::Held),
            "pi" => Some(Formula::Constant(PI)),
            "e" => Some(Formula::Constant(E)),
            _ => None,
        }
    }

    /// The two known names that `word` runs together, as in "ky".
    pub(super) fn halves<'w>(&self, word: &'w str) -> Option<(&'w str, &'w str)> {
        word.char_indices().map(|(at, _)| word.split_at(at)).find(|(first, rest)| {
            self.value(first).is_some() && (self.value(rest).is_some() || function(rest).is_some())
        })
    }

    /// What to write in place of an unknown `word`, which a bracket follows if it `is_called`.
    pub(super) fn remedy(&self, word: &str, is_called: bool) -> String {
        if let Some((first, rest)) = self.halves(word) {
            return format!("For a product, write {first}*{rest}.");
        }
        if word == "t" {
            return "This formula cannot depend on time: write it in y.".into();
        }
        let variables = ["y", "t"].into_iter().take(1 + usize::from(self.time));
        let mut known: Vec<_> =
            variables.chain(self.constants.iter().map(|(name, _)| name.as_str())).collect();
        if let Some(name) = known.iter().find(|name| lower(name) == lower(word)) {
            return format!("Did you mean \"{name}\"?");
        }
        if is_called {
            known.extend(FUNCTIONS.map(|(name, _)| name));
        } else if word.chars().count() < 4 {
            // Every short name is close to every other, so a guess would be far-fetched.
            return format!("Use a number, or one of: {}.", known.join(", "));
        }
        suggestion(word, &known)
    }
}

/// Refuses, in the name of `field`, a name that a formula could not use for a constant.
pub fn check_constant_name(field: &str, name: &str) -> Result<()> {
    let problem = if !name.starts_with(starts_name) || !name.chars().all(continues_name) {
        "is not a name. Start with a letter, and go on with letters, digits or _.".into()
    } else if name.chars().count() > LONGEST_NAME {
        format!("is longer than {LONGEST_NAME} characters. Shorten it.")
    } else if matches!(name, "y" | "Y" | "t" | "T") {
        "is taken: y is the factor, t the time and T the horizon. Choose another name.".into()
    } else if function(name).is_some() {
        "is the name of a function. Choose another.".into()
    } else {
        return Ok(());
    };
    Err(Error::input(field, format!("{} {problem}", quoted(name))))
}
