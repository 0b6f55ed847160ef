//! How a setting is declared, once, beside the thing that it configures.
//!
//! A type lists its fields to a [`FieldVisitor`], each with the place that holds its value. The visitors in
//! `scenario` fill those places from JSON, write them out, and describe them to the page.

use crate::error::Result;

/// No coefficient, bound or parameter may be larger in size.
pub const LARGEST: f64 = 1e6;

pub const ANY: Range = Range::Between(-LARGEST, LARGEST);
pub const NOT_NEGATIVE: Range = Range::Between(0.0, LARGEST);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Range {
    Between(f64, f64),
    /// Above 0, up to [`LARGEST`].
    Positive,
}

/// What a reader is told of a setting. Its default is the value that its place starts with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field {
    pub path: &'static str,
    pub symbol: &'static str,
    pub name: &'static str,
    pub help: &'static str,
    /// The range of its slider, which is logarithmic if it spans a factor of 100 or more.
    pub slider: Option<[f64; 2]>,
    /// Whether the page folds it away.
    pub advanced: bool,
    /// For a field with no default: the JSON that the page starts from.
    pub example: Option<&'static str>,
    /// What else people call it, apart by spaces. They lead to it, as its symbol and its name do.
    pub aliases: &'static str,
    /// From this size on, a value looks like a percentage.
    pub percent_from: f64,
}

impl Field {
    pub const fn new(
        path: &'static str,
        symbol: &'static str,
        name: &'static str,
        help: &'static str,
    ) -> Self {
        let (aliases, percent_from) = ("", f64::INFINITY);
        Self {
            path,
            symbol,
            name,
            help,
            slider: None,
            advanced: false,
            example: None,
            aliases,
            percent_from,
        }
    }

    pub const fn slider(self, low: f64, high: f64) -> Self {
        Self { slider: Some([low, high]), ..self }
    }

    pub const fn advanced(self) -> Self {
        Self { advanced: true, ..self }
    }

    pub const fn aliases(self, aliases: &'static str) -> Self {
        Self { aliases, ..self }
    }

    pub const fn percent_from(self, percent_from: f64) -> Self {
        Self { percent_from, ..self }
    }

    pub const fn required(self, example: &'static str) -> Self {
        Self { example: Some(example), ..self }
    }
}

/// A choice's name in files, and its label on the page.
pub type Names = [&'static str; 2];

/// The place that holds a field's value, and what may go there.
pub enum Slot<'a> {
    Number(&'a mut f64, Range),
    Count(&'a mut u64, [u64; 2]),
    /// With the infinity that stands for no bound.
    Bound(&'a mut f64, f64),
    /// An index into the names.
    Choice(&'a mut usize, &'a [Names]),
    Formula(&'a mut String),
    /// The text of a formula, or of a number in this range.
    NumberOrFormula(&'a mut String, Range),
    /// Names for formulas.
    Constants(&'a mut Vec<(String, f64)>),
    List(&'a mut [f64]),
    /// The six parameters of the paper's forms, which may be left out.
    Parameters(&'a mut Option<[f64; 6]>),
    /// A low and a high end, which may be left out.
    Interval(&'a mut Option<[f64; 2]>),
    /// A bound on each asset, with the infinity that stands for none.
    Bounds(&'a mut PerAsset, f64),
    Assets(&'a mut Vec<AssetFields>),
    Correlation(&'a mut Correlation),
}

/// One value for all assets, or one for each.
#[derive(Clone, Debug, PartialEq)]
pub enum PerAsset {
    Common(f64),
    Listed(Vec<f64>),
}

/// One number for every pair of assets, or the rows of a matrix.
#[derive(Clone, Debug, PartialEq)]
pub enum Correlation {
    Common(f64),
    Rows(Vec<Vec<f64>>),
}

/// One asset of several. Its two formulas may be the text of numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AssetFields {
    pub name: String,
    pub excess: String,
    pub volatility: String,
    /// With the factor.
    pub rho: f64,
}

pub trait FieldVisitor {
    /// Returns whether the slot now holds a value of its own, rather than waiting for a default.
    fn visit(&mut self, field: &Field, slot: Slot) -> Result<bool>;

    /// Told that the field just visited stands at a default that depends on other fields.
    fn follows_others(&mut self) {}

    /// Told that the field just visited means nothing in this scenario.
    fn is_unused(&mut self) {}
}

impl dyn FieldVisitor + '_ {
    pub fn number(&mut self, field: &Field, value: &mut f64, range: Range) -> Result<bool> {
        self.visit(field, Slot::Number(value, range))
    }

    pub fn size(&mut self, field: &Field, value: &mut usize, range: [u64; 2]) -> Result<bool> {
        let mut count = *value as u64;
        let given = self.visit(field, Slot::Count(&mut count, range))?;
        *value = count as usize;
        Ok(given)
    }

    /// Visits a bound on each asset. Unless `is_listed`, it is written as one value for all. `none` is
    /// the infinity that stands for no bound.
    pub fn bounds(
        &mut self,
        field: &Field,
        values: &mut Vec<f64>,
        is_listed: &mut bool,
        none: f64,
    ) -> Result<()> {
        let before =
            if *is_listed { PerAsset::Listed(values.clone()) } else { PerAsset::Common(values[0]) };
        let mut after = before.clone();
        self.visit(field, Slot::Bounds(&mut after, none))?;
        if after != before {
            (*values, *is_listed) = match after {
                PerAsset::Common(value) => (vec![value], false),
                PerAsset::Listed(listed) => (listed, true),
            };
        }
        Ok(())
    }

    pub fn choice<T: Copy + PartialEq>(
        &mut self,
        field: &Field,
        value: &mut T,
        options: &[(T, Names)],
    ) -> Result<bool> {
        let names: Vec<_> = options.iter().map(|(_, names)| *names).collect();
        let mut index = options.iter().take_while(|(option, _)| option != value).count();
        let given = self.visit(field, Slot::Choice(&mut index, &names))?;
        *value = options[index].0;
        Ok(given)
    }

    /// Visits a field whose default depends on earlier fields.
    pub fn derived<T: PartialEq>(
        &mut self,
        value: &mut T,
        default: T,
        visit: impl FnOnce(&mut dyn FieldVisitor, &mut T) -> Result<bool>,
    ) -> Result<()> {
        if !visit(self, value)? {
            *value = default;
        } else if *value == default {
            self.follows_others();
        }
        Ok(())
    }
}
