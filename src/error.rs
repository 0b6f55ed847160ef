//! The one error type.

use text::options::Declaration;
use text::remedy::{Wording, worded};

/// Why a scenario was refused or a computation failed. Its text names the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Fault>);

/// Boxed, so that each `?` moves one word.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field}{}{message}", if field.is_empty() { "" } else { ": " })]
struct Fault {
    bad_input: bool,
    field: String,
    message: String,
    position: Option<usize>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Whether the input was at fault, rather than a computation on valid input.
    pub fn is_bad_input(&self) -> bool {
        self.0.bad_input
    }

    /// The field at fault, such as `market.k1`, if there is one.
    pub fn field(&self) -> Option<&str> {
        Some(self.0.field.as_str()).filter(|field| !field.is_empty())
    }

    /// The index of the offending character, in a formula.
    #[doc(hidden)]
    pub fn position(&self) -> Option<usize> {
        self.0.position
    }

    /// `field` is empty where no one field is at fault.
    pub(crate) fn input(field: &str, message: impl Into<String>) -> Self {
        Self::new(true, field, message.into())
    }

    pub(crate) fn computation(message: impl Into<String>) -> Self {
        Self::new(false, "", message.into())
    }

    pub(crate) fn stopped() -> Self {
        Self::computation("Stopped before the end.")
    }

    /// The same error, laid at another field if it is bad input.
    pub(crate) fn about(mut self, field: &str) -> Self {
        if self.0.bad_input {
            self.0.field = field.into();
        }
        self
    }

    /// The same error, saying first what it is about.
    pub(crate) fn concerning(mut self, subject: &str) -> Self {
        self.0.message = format!("for {subject}, {}", self.0.message);
        self
    }

    /// The same error, with the options that it names in another front door's words.
    pub(crate) fn worded(mut self, declared: &[&[Declaration]], wording: Wording) -> Self {
        self.0.message = worded(&self.0.message, declared, wording);
        self
    }

    pub(crate) fn at(mut self, position: usize) -> Self {
        self.0.position = Some(position);
        self
    }

    #[cold]
    #[inline(never)]
    fn new(bad_input: bool, field: &str, message: String) -> Self {
        Self(Box::new(Fault { bad_input, field: field.into(), message, position: None }))
    }
}
