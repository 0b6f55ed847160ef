//! How a job's options are declared: once, as the fields of a struct.
//!
//! The command's flags, the packages' checks and types, and the page's controls all come from these
//! declarations. A field's doc comment is its help.

/// A choice's name, and its label on the page.
pub type Names = [&'static str; 2];

/// What an option takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Switch,
    Number,
    /// A whole number, from the declaration's `least` up to this.
    Count(u64),
    Text,
    /// Text, for which a number may stand, as in a formula or a year.
    TextOrNumber,
    /// A formula, or one for each of several assets by name.
    Formulas,
    Choice(&'static [Names]),
    /// Pairs of a time and a value of the factor.
    Points,
    /// Numbers by name.
    Numbers,
    /// A scenario, a run or a fit; or a preset's name.
    Scenario,
    /// A table, in a file.
    Table,
    /// A column's name, or a table in a file of its own.
    ColumnOrTable,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Declaration {
    /// As JSON and Python spell it. A flag has `-` for `_`.
    pub name: &'static str,
    doc: &'static str,
    pub kind: Kind,
    /// What stands for its value in the command's help.
    pub placeholder: &'static str,
    /// The name of its control, if the page has one.
    pub label: &'static str,
    pub default: Option<&'static str>,
    pub is_required: bool,
    /// Whether it is given by its place, and not by its name.
    pub is_positional: bool,
    /// Whether it only corrects what is otherwise found from a file. Help and the page set these apart.
    pub is_correction: bool,
    /// Another spelling of its flag.
    pub alias: Option<&'static str>,
    /// The words that may stand in place of a count, such as `month` for a number of rows.
    pub words: &'static [&'static str],
    /// The least count that is allowed.
    pub least: u64,
}

impl Declaration {
    pub const fn new(kind: Kind, placeholder: &'static str) -> Self {
        Self {
            name: "",
            doc: "",
            kind,
            placeholder,
            label: "",
            default: None,
            is_required: false,
            is_positional: false,
            is_correction: false,
            alias: None,
            words: &[],
            least: 0,
        }
    }

    /// For [`options!`](crate::options!), which takes both from the field.
    pub const fn named(self, name: &'static str, doc: &'static str) -> Self {
        Self { name, doc, ..self }
    }

    pub const fn label(self, label: &'static str) -> Self {
        Self { label, ..self }
    }

    pub const fn default(self, text: &'static str) -> Self {
        Self { default: Some(text), ..self }
    }

    pub const fn at_least(self, least: u64) -> Self {
        Self { least, ..self }
    }

    pub const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub const fn positional(self) -> Self {
        Self { is_positional: true, ..self }
    }

    pub const fn correction(self) -> Self {
        Self { is_correction: true, ..self }
    }

    pub const fn alias(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    pub const fn or_words(self, words: &'static [&'static str]) -> Self {
        Self { words, ..self }
    }

    pub fn help(&self) -> String {
        self.doc.trim().replace('`', "")
    }
}

/// A struct that [`options!`](crate::options!) declared.
pub trait Options {
    const DECLARED: &'static [Declaration];
}

/// What a caller gave.
pub trait Source {
    type Error;
}

/// A source that can fill a field of this type.
pub trait Supplies<T>: Source {
    fn supply(&mut self, option: &Declaration) -> Result<T, Self::Error>;
}

/// Options that this source can fill.
pub trait FromSource<S: Source>: Sized {
    fn from_source(source: &mut S) -> Result<Self, S::Error>;
}

/// Declares a struct whose fields are options. Each field is followed by `=` and its [`Declaration`].
/// Fields after `..` have none, and start at their defaults.
#[macro_export]
macro_rules! options {
    ($(#[$attribute:meta])* $visible:vis struct $name:ident {
        $($(#[doc = $doc:literal])+ $shown:vis $field:ident: $type:ty = $declaration:expr,)+
        $(.. $($(#[doc = $plain_doc:literal])+ pub $plain:ident: $plain_type:ty,)+)?
    }) => {
        $(#[$attribute])*
        $visible struct $name {
            $($(#[doc = $doc])+ $shown $field: $type,)+
            $($($(#[doc = $plain_doc])+ pub $plain: $plain_type,)+)?
        }

        #[doc(hidden)]
        impl $crate::options::Options for $name {
            const DECLARED: &'static [$crate::options::Declaration] =
                &[$($declaration.named(stringify!($field), concat!($($doc),+)),)+];
        }

        #[doc(hidden)]
        impl<S> $crate::options::FromSource<S> for $name
        where
            S: $crate::options::Source $(+ $crate::options::Supplies<$type>)+,
        {
            fn from_source(source: &mut S) -> ::core::result::Result<Self, S::Error> {
                let [$($field,)+] = <Self as $crate::options::Options>::DECLARED else {
                    unreachable!("there is a declaration for each field")
                };
                Ok(Self { $($field: source.supply($field)?,)+ $($($plain: Default::default(),)+)? })
            }
        }
    };
}
