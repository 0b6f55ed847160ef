//! What a caller gives for a job's options, checked and turned into typed values.

use super::files;
use crate::error::{Error, Result};
use crate::experiment::Subject;
use crate::experiment::sample::SamplePoint;
use crate::scenario::{Scenario, reading, typed};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use std::path::PathBuf;
use text::options::{Declaration, Kind, Source, Supplies};
use text::{exact, grouped, quoted};

const CONTENTS: &str = "the contents of a file, as text or bytes";

pub enum Given {
    /// Text stands for whatever it spells, as on a command line.
    Data(Value),
    /// The contents of a file.
    Bytes(Vec<u8>),
    /// A file's name, or - for standard input. If there is no such file, it may name a preset or a column.
    Path(PathBuf),
    /// Something that no option takes.
    Other,
}

pub struct Argument {
    pub given: Given,
    /// What an error calls it, in the words of the caller's language.
    pub shown: String,
}

/// Arguments by the names of their options.
#[derive(Default)]
pub struct Arguments(Vec<(&'static str, Argument)>);

/// A table's bytes.
pub struct Contents(pub Vec<u8>);

/// Formulas, each perhaps after an asset's name and `=`.
#[derive(Clone, Debug, Default)]
pub struct Formulas(pub Vec<String>);

/// The type of an option.
pub trait FromArgument: Sized {
    fn read(option: &Declaration, argument: Argument) -> Result<Self>;

    fn absent(option: &Declaration) -> Result<Self> {
        Err(Error::input(option.name, "this option is missing. Add it."))
    }
}

impl Argument {
    pub fn text(text: &str) -> Self {
        Self { given: Given::Data(text.into()), shown: quoted(text) }
    }

    pub fn path(path: PathBuf) -> Self {
        Self { shown: quoted(&path.to_string_lossy()), given: Given::Path(path) }
    }

    fn data(&self) -> &Value {
        if let Given::Data(value) = &self.given { value } else { &Value::Null }
    }

    fn refused(&self, option: &Declaration) -> Error {
        let allowed = match option.kind {
            Kind::Switch => "true or false".into(),
            Kind::Number => "a finite number".into(),
            Kind::Count(_) if !option.words.is_empty() => {
                format!(
                    "a whole number from {}, or one of: {}",
                    option.least,
                    option.words.join(", ")
                )
            }
            Kind::Count(most) => {
                format!("a whole number from {} to {}", option.least, grouped(most))
            }
            Kind::Text | Kind::TextOrNumber => "text".into(),
            Kind::Choice([[first, _], [second, _]]) => format!("{first:?} or {second:?}"),
            Kind::Choice(choices) => {
                let names: Vec<_> = choices.iter().map(|[name, _]| quoted(name)).collect();
                format!("one of {}", names.join(", "))
            }
            Kind::Formulas => "a formula, or formulas by the assets' names".into(),
            Kind::Points => {
                "a list of [t, y], such as [[0, 0.5]], or as a flag T,Y with one comma".into()
            }
            Kind::Numbers => "names with numbers, such as step=2".into(),
            Kind::Scenario => "a scenario, a run, a fit or a preset's name".into(),
            Kind::Table => CONTENTS.into(),
            Kind::ColumnOrTable => format!("a column's name, or {CONTENTS}"),
        };
        Error::input(option.name, format!("{} is not allowed. Use {allowed}.", self.shown))
    }

    /// Whether it is a table, and not the name of a column. One line of text is taken for a name.
    pub(super) fn is_table(&self) -> bool {
        match &self.given {
            Given::Bytes(_) => true,
            Given::Path(path) => files::is_meant_as_file(path),
            Given::Data(value) => value.as_str().is_some_and(|text| text.contains(['\r', '\n'])),
            Given::Other => false,
        }
    }
}

impl Arguments {
    pub fn give(&mut self, option: &'static str, argument: Argument) {
        self.0.push((option, argument));
    }

    pub(super) fn get(&self, option: &str) -> Option<&Argument> {
        self.0.iter().find(|(name, _)| *name == option).map(|(_, argument)| argument)
    }

    pub(super) fn remove(&mut self, option: &str) -> Option<Argument> {
        let index = self.0.iter().position(|(name, _)| *name == option)?;
        Some(self.0.remove(index).1)
    }

    pub(super) fn check_standard_input(&self) -> Result<()> {
        let mut readers = self.0.iter().filter(
            |(_, argument)| matches!(&argument.given, Given::Path(path) if files::is_standard_input(path)),
        );
        match (readers.next(), readers.next()) {
            (Some((first, _)), Some((second, _))) => Err(Error::input(
                second,
                format!("standard input already holds the {first}. Give one of them as a file."),
            )),
            _ => Ok(()),
        }
    }
}

impl Source for Arguments {
    type Error = Error;
}

impl<T: FromArgument> Supplies<T> for Arguments {
    fn supply(&mut self, option: &Declaration) -> Result<T> {
        match self.remove(option.name).or_else(|| option.default.map(Argument::text)) {
            Some(argument) => T::read(option, argument),
            None => T::absent(option),
        }
    }
}

impl<T: FromArgument> FromArgument for Option<T> {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        T::read(option, argument).map(Some)
    }

    fn absent(_: &Declaration) -> Result<Self> {
        Ok(None)
    }
}

impl FromArgument for bool {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        let value = argument.data();
        let truth = value.as_bool().or_else(|| value.as_str()?.parse().ok());
        truth.ok_or_else(|| argument.refused(option))
    }

    fn absent(_: &Declaration) -> Result<Self> {
        Ok(false)
    }
}

/// A number, or text that spells one.
fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| reading::number("", value.as_str()?).ok())
}

impl FromArgument for f64 {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        match argument.data() {
            // The reader of numbers knows better why a text such as 1,234 will not do.
            Value::String(text) if argument.shown == quoted(text) => {
                reading::number(option.name, text)
            }
            value => value.as_f64().ok_or_else(|| argument.refused(option)),
        }
    }
}

impl FromArgument for u64 {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        let (value, most) = match option.kind {
            Kind::Count(most) => (argument.data(), most as f64),
            _ => (argument.data(), 0.0),
        };
        let number = value.as_f64().or_else(|| typed::count("", value.as_str()?).ok());
        let whole = number.filter(|number| {
            number.fract() == 0.0 && (option.least as f64..=most).contains(number)
        });
        // A number that was typed is refused in the same words as one that a program gave.
        let shown = number.filter(|_| value.is_string()).map_or(argument.shown, exact);
        let argument = Argument { given: Given::Other, shown };
        whole.map(|whole| whole as u64).ok_or_else(|| argument.refused(option))
    }
}

impl FromArgument for usize {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        Ok(u64::read(option, argument)? as usize)
    }
}

impl FromArgument for String {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        match &argument.given {
            Given::Data(Value::String(text)) => Ok(text.clone()),
            Given::Path(path) => Ok(path.to_string_lossy().into()),
            _ => argument.data().as_f64().map(exact).ok_or_else(|| argument.refused(option)),
        }
    }
}

/// An enum whose variants serde calls by the names that the option declares.
pub trait Choice: DeserializeOwned {}

impl<T: Choice> FromArgument for T {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        let name = reading::standard_name(argument.data().as_str().unwrap_or_default());
        serde_json::from_value(name.into()).map_err(|_| argument.refused(option))
    }
}

/// Each is a list of two or three numbers, or text like `0,0.5`.
impl FromArgument for Vec<SamplePoint> {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        let point = |value: &Value| {
            let parts = match value {
                Value::String(text) => text.split(',').map(Value::from).collect(),
                _ => value.as_array()?.clone(),
            };
            match parts.iter().map(number).collect::<Option<Vec<_>>>()?[..] {
                [t, y] => Some(SamplePoint { t, y, held: None }),
                [t, y, held] => Some(SamplePoint { t, y, held: Some(held) }),
                _ => None,
            }
        };
        let points = argument.data().as_array().and_then(|all| all.iter().map(point).collect());
        points.ok_or_else(|| argument.refused(option))
    }
}

/// An object of numbers, or a list of texts like `step=2`.
impl FromArgument for Map<String, Value> {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        let entry = |name: &str, value: &Value| Some((name.to_owned(), number(value)?.into()));
        let spelt = |text: &Value| {
            let (name, value) = text.as_str()?.split_once('=')?;
            entry(name, &value.into())
        };
        let numbers = match argument.data() {
            Value::Object(named) => named.iter().map(|(name, value)| entry(name, value)).collect(),
            Value::Array(texts) => texts.iter().map(spelt).collect(),
            _ => None,
        };
        numbers.ok_or_else(|| argument.refused(option))
    }

    fn absent(_: &Declaration) -> Result<Self> {
        Ok(Self::new())
    }
}

/// One formula, a list of texts, or an object of formulas by name.
impl FromArgument for Formulas {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        let text = |value: &Value| value.as_str().map(String::from).or(value.as_f64().map(exact));
        let texts = match argument.data() {
            Value::Array(texts) => texts.iter().map(|one| one.as_str().map(String::from)).collect(),
            Value::Object(named) => {
                named.iter().map(|(name, value)| Some(format!("{name}={}", text(value)?))).collect()
            }
            value => text(value).map(|only| vec![only]),
        };
        texts.map(Self).ok_or_else(|| argument.refused(option))
    }

    fn absent(_: &Declaration) -> Result<Self> {
        Ok(Self::default())
    }
}

impl FromArgument for Contents {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        match argument.given {
            Given::Path(path) => files::table(option, &path).map(Self),
            _ if !argument.is_table() => Err(argument.refused(option)),
            Given::Bytes(bytes) => Ok(Self(bytes)),
            _ => Ok(Self(String::read(option, argument)?.into())),
        }
    }
}

impl Argument {
    /// The JSON of a scenario, run or fit, not yet checked.
    pub(super) fn input(self, option: &Declaration) -> Result<Value> {
        match self.given {
            Given::Path(path) => files::input(&path),
            Given::Bytes(bytes) => reading::json(&bytes),
            Given::Data(Value::String(text)) if text.contains('{') => {
                reading::json(text.as_bytes())
            }
            Given::Data(Value::String(name)) => Ok(Scenario::preset(&name)?.to_value()),
            Given::Data(value) => Ok(value),
            Given::Other => Err(self.refused(option)),
        }
    }
}

impl FromArgument for Subject {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        Self::from_value(&argument.input(option)?)
    }

    fn absent(_: &Declaration) -> Result<Self> {
        Ok(Scenario::default().into())
    }
}

impl FromArgument for Scenario {
    fn read(option: &Declaration, argument: Argument) -> Result<Self> {
        Ok(<Subject as FromArgument>::read(option, argument)?.scenario)
    }
}
