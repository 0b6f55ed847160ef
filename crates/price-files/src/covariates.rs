//! Finds the factor and the rate of interest: beside the prices, or in files of their own.

use super::layout::Layout;
use super::options::{Choices, Files, Question, ReadOptions, Report};
use super::select::{Purpose, Selection, select};
use super::series::Series;
use super::sniff::open;
use super::source::Decoder;
use crate::error::{Error, Result};
use text::quoted;
use text::remedy::flag;

/// The reader's files, and what was said of them.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub files: Files<'a>,
    pub options: &'a ReadOptions,
    pub decoder: Decoder,
}

/// What the reader said of one covariate, and how messages speak of it.
struct Covariate<'a> {
    option: &'static str,
    title: &'static str,
    file: Option<&'a [u8]>,
    name: Option<&'a str>,
    sheet: Option<&'a str>,
    sheet_option: &'static str,
}

impl<'a> Request<'a> {
    /// The table in the file of prices.
    pub fn open(self, report: &mut Report) -> Result<Layout> {
        if self.options.per_year.is_some_and(|rows| !(0.1..=1e6).contains(&rows)) {
            let message = "Give from 0.1 to 1,000,000 rows a year, such as 252.";
            return Err(Error::input("per_year", message));
        }
        open(self.files.prices, self.options, self.decoder, report)
    }

    fn given(self, purpose: Purpose) -> Covariate<'a> {
        let (files, options) = (self.files, self.options);
        let ([option, title, sheet_option], file, name, sheet) = match purpose {
            Purpose::Rate => {
                (["rate", "Rate", "rate_sheet"], files.rate, &options.rate, &options.rate_sheet)
            }
            Purpose::Factor | Purpose::Asset => (
                ["factor", "Factor", "factor_sheet"],
                files.factor,
                &options.factor,
                &options.factor_sheet,
            ),
        };
        Covariate {
            option,
            title,
            file,
            name: name.as_deref(),
            sheet: sheet.as_deref(),
            sheet_option,
        }
    }

    pub fn has(self, purpose: Purpose) -> bool {
        let given = self.given(purpose);
        given.file.is_some() || given.name.is_some()
    }

    /// Reads a covariate and hands it on, laying all that is said of it at its own option.
    pub fn covariate<T>(
        self,
        purpose: Purpose,
        asset: &Selection,
        report: &mut Report,
        apply: impl FnOnce(Series, &Layout, &mut Report) -> Result<T>,
    ) -> Result<T> {
        let (given, mut own) = (self.given(purpose), Report::default());
        let result = match given.file {
            Some(bytes) => self
                .in_own_file(bytes, &given, purpose, &mut own)
                .and_then(|(series, layout)| apply(series, &layout, &mut own)),
            None => select(asset.layout, given.name, asset.ticker.as_deref(), purpose, &mut own)
                .and_then(|found| self.series(&found, &mut own))
                .and_then(|series| apply(series, asset.layout, &mut own)),
        };
        let result = own.conclude(result);
        let Choices { sheets, tickers, columns, .. } = own.choices;
        let offered = (sheets, [tickers, columns].concat());
        let choices = &mut report.choices;
        match (given.file, purpose) {
            (None, _) => report.explained.extend(own.explained),
            (Some(_), Purpose::Rate) => (choices.rate_sheets, choices.rate_columns) = offered,
            (Some(_), _) => (choices.factor_sheets, choices.factor_columns) = offered,
        }
        report.notes.extend(own.notes.iter().map(|note| given.retold(note)));
        report.warnings.extend(own.warnings.iter().map(|note| given.retold(note)));
        result.map_err(|error| match own.question {
            Some(question) => given.ask(question, report),
            None => error.about(given.option),
        })
    }

    /// A series of the file of prices.
    pub fn series(self, selection: &Selection, report: &mut Report) -> Result<Series> {
        Series::read(selection, self.options.dates, self.options.decimal, report)
    }

    fn in_own_file(
        self,
        bytes: &[u8],
        given: &Covariate,
        purpose: Purpose,
        report: &mut Report,
    ) -> Result<(Series, Layout)> {
        let open = |sheet: Option<&str>, report: &mut Report| {
            let sheet = sheet.map(Into::into);
            let own = ReadOptions { sheet, per_year: self.options.per_year, ..Default::default() };
            open(bytes, &own, self.decoder, report)
        };
        let (mut name, mut layout) = (given.name, open(given.sheet, report));
        // Without a sheet, the name may be a sheet's.
        let is_name =
            |sheet: &String| name.is_some_and(|x| x.trim().eq_ignore_ascii_case(sheet.trim()));
        let names_sheet = given.sheet.is_none() && report.choices.sheets.iter().any(is_name);
        if names_sheet && report.question.take_if(|asked| asked.option == "sheet").is_some() {
            layout = open(name.take(), report);
        }
        let layout = layout?;
        let name = name.or((purpose == Purpose::Factor && layout.is_simulated()).then_some("y"));
        let selection = select(&layout, name, None, purpose, report).inspect_err(|_| {
            if let Some(question) = report.question.as_mut().filter(|_| names_sheet) {
                let (flag, sheet) = (flag(given.sheet_option), quoted(&layout.sheet_name));
                question.text += &format!(" Keep the sheet with {flag} {sheet}.");
            }
        })?;
        Ok((Series::read_apart(&selection, self.options, report)?, layout))
    }
}

impl Covariate<'_> {
    /// The option that chooses its series.
    fn series_option(&self) -> String {
        format!("{}{}", self.option, if self.file.is_some() { "_column" } else { "" })
    }

    /// A note with its own options, in place of those that choose the asset.
    fn retold(&self, note: &str) -> String {
        let note = note
            .replace("(--column)", &format!("({})", flag(&self.series_option())))
            .replace("(--sheet)", &format!("({})", flag(self.sheet_option)));
        let others = [" (--ticker)", " Choose another with --table."];
        format!("{}: {}", self.title, others.iter().fold(note, |note, x| note.replace(x, "")))
    }

    fn ask(&self, mut question: Question, report: &mut Report) -> Error {
        let answer = match question.option {
            "column" | "ticker" => {
                question.option = self.option;
                self.series_option()
            }
            "sheet" => {
                question.option = self.sheet_option;
                self.sheet_option.into()
            }
            "per_year" => return Error::input(self.option, "No column of its file holds dates."),
            other => other.into(),
        };
        let error = question.error(self.option, &answer);
        question.text = format!("{}: {}", self.title, question.text);
        report.question = Some(question);
        error
    }
}
