//! Reads a file of prices as it was downloaded or saved, by rules that name no provider.
//!
//! Bytes become cells (`source`, `decode`, `sniff`), in which a table is found (`date_column`,
//! `blocks`, `headers`, `layout`), turned if need be (`across`). Its columns get their roles from
//! their contents (`profile`, `roles`, `long_table`). One is chosen (`select`) and becomes a series
//! (`values`, `calendar`, `series`), whose kind decides its returns (`kind`, `returns`). Then come
//! cash and the factor (`cash`, `covariates`, `asof_join`), the warnings (`checks`, `splits`,
//! `dividends`) and what was left out (`unused`). One asset (`reading`), several (`several`,
//! `candidates`, `align`) and `weights` share all of these.

mod across;
mod align;
mod asof_join;
mod assemble;
mod blocks;
mod calendar;
mod candidates;
mod cash;
mod checks;
mod covariates;
mod date;
mod date_column;
mod decode;
mod dividends;
mod error;
mod excess;
mod headers;
mod history;
mod interest;
mod kind;
mod layout;
mod limits;
mod long_table;
mod ohlc;
mod options;
mod profile;
mod reading;
mod returns;
mod roles;
mod select;
mod series;
mod several;
mod sniff;
mod source;
mod splits;
#[cfg(test)]
mod tests;
mod unused;
mod values;
mod vocabulary;
mod weights;

pub use candidates::Assets;
pub use error::Error;
pub use history::{History, Origin, Panel, SecondSeries, Stamp};
pub use limits::LARGEST_FILE;
pub use options::WeightsUnit;
pub use options::{Choices, DateOrder, Files, Kind, Question, RateUnit, ReadOptions, Unit, listed};
pub use several::{AssetSummary, PanelReading, PanelSummary};
pub use weights::{Weights, read_weights_with};

pub use reading::{Reading, Summary};
pub use source::{Decoder, needs_decoder};

use covariates::Request;
use error::Result;
use options::Report;

const FEWEST_ROWS: usize = 3;

/// A reading or its refusal, with what a page needs to offer corrections.
pub struct Examination<R = Reading> {
    pub reading: Result<R>,
    pub choices: Choices,
    pub question: Option<Question>,
}

impl<R> Examination<R> {
    pub fn map<S>(self, change: impl FnOnce(R) -> S) -> Examination<S> {
        Examination {
            reading: self.reading.map(change),
            choices: self.choices,
            question: self.question,
        }
    }
}

pub fn read(files: Files, options: &ReadOptions) -> Result<Reading> {
    examine(files, options).reading
}

pub fn examine(files: Files, options: &ReadOptions) -> Examination {
    examine_with(files, options, Decoder::FULL)
}

pub fn examine_with(files: Files, options: &ReadOptions, decoder: Decoder) -> Examination {
    let request = Request { files, options, decoder };
    examination(|report| reading::read(request, report), Reading::with_notes)
}

/// Several assets, on the dates that all of them have. `options.column` names their field.
pub fn read_assets(files: Files, options: &ReadOptions, assets: &Assets) -> Result<PanelReading> {
    examine_assets_with(files, options, assets, Decoder::FULL).reading
}

pub fn examine_assets_with(
    files: Files,
    options: &ReadOptions,
    assets: &Assets,
    decoder: Decoder,
) -> Examination<PanelReading> {
    let request = Request { files, options, decoder };
    examination(|report| several::read(request, assets, report), PanelReading::with_notes)
}

/// A file of dated holdings.
pub fn read_weights(bytes: &[u8], options: &ReadOptions) -> Result<Weights> {
    read_weights_with(bytes, options, Decoder::FULL)
}

fn examination<R>(
    read: impl FnOnce(&mut Report) -> Result<R>,
    with_notes: fn(R, &Report) -> R,
) -> Examination<R> {
    let mut report = Report::default();
    let outcome = read(&mut report);
    let reading = report.conclude(outcome).map(|reading| with_notes(reading, &report));
    Examination { reading, choices: report.choices, question: report.question }
}
