//! The one error type.

/// Why a scenario was refused or a computation failed. Its text names the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field}{}{message}", if field.is_empty() { "" } else { ": " })]
pub struct Error {
    bad_input: bool,
    field: String,
    message: String,
    /// The index of the offending character, in a formula.
    pub(crate) position: Option<usize>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Whether the input was at fault, rather than a computation on valid input.
    pub fn is_bad_input(&self) -> bool {
        self.bad_input
    }

    /// The field at fault, such as `market.k1`, if there is one.
    pub fn field(&self) -> Option<&str> {
        Some(self.field.as_str()).filter(|field| !field.is_empty())
    }

    /// `field` is empty where no one field is at fault.
    pub(crate) fn input(field: &str, message: impl Into<String>) -> Self {
        Self { bad_input: true, field: field.into(), message: message.into(), position: None }
    }

    /// The same error, laid at another field if it is bad input.
    pub(crate) fn about(self, field: &str) -> Self {
        if self.bad_input { Self { field: field.into(), ..self } } else { self }
    }

    pub(crate) fn computation(message: impl Into<String>) -> Self {
        Self { bad_input: false, ..Self::input("", message) }
    }
}
