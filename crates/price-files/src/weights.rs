//! A reader's own holdings, by date: a wide, long or turned table, found as one of prices is.

use super::blocks::{has_number, is_dated};
use super::calendar::median;
use super::headers::Column;
use super::layout::Layout;
use super::long_table::Tickers;
use super::options::{ReadOptions, Report, WeightsUnit, listed, rows};
use super::select::Selection;
use super::series::Series;
use super::sniff::open;
use super::source::Decoder;
use super::unused;
use super::values::is_missing;
use super::vocabulary::{Role, fold, mentions, role};
use crate::error::{Error, Result};
use crate::history::Stamp;
use std::collections::{HashMap, HashSet};
use text::number::is_number;
use text::quoted;
use text::table::Row;

const WEIGHT: &str = "holding* weight* wt w alloc* target* fraction gewicht* poids peso *权重*";
/// As a share of wealth: rounded weights may miss their sum by this much.
const ROUNDING: f64 = 0.011;
/// Holdings that usually add up to more times wealth than this may be in per cent.
const MOST_LEVERAGE: f64 = 10.0;

/// Holdings as shares of wealth, each row known at the close of its date.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    /// The columns' names or the tickers, in the file's order: `holding`, or the assets'.
    pub names: Vec<String>,
    /// At least one, increasing.
    pub dates: Vec<Stamp>,
    /// For each date, a finite weight for each name. Per cent have been converted.
    pub rows: Vec<Vec<f64>>,
    /// How the file was read, in sentences.
    pub notes: Vec<String>,
    /// In a long table, an asset without a row holds 0.
    is_long: bool,
    /// Columns without a number, each with the refusal that is due if it is an asset's.
    unread: Vec<(String, Error)>,
}

/// Of `options`, the weights' own are used; and `per_year`, `dates` and `decimal` where the file
/// leaves them open.
pub fn read_weights_with(bytes: &[u8], options: &ReadOptions, decoder: Decoder) -> Result<Weights> {
    let mut report = Report::default();
    let outcome = read(bytes, options, decoder, &mut report);
    let weights = report.conclude(outcome).map_err(|error| error.about("weights"))?;
    let retold =
        |note: &String| format!("Weights: {}", note.replace("(--sheet)", "(--weights-sheet)"));
    Ok(Weights { notes: report.sentences().iter().map(retold).collect(), ..weights })
}

fn read(
    bytes: &[u8],
    options: &ReadOptions,
    decoder: Decoder,
    report: &mut Report,
) -> Result<Weights> {
    let layout = open_weights(bytes, options, decoder, report)?;
    check_dates(&layout)?;
    let long = long_table(&layout, report)?;
    let is_long = long.is_some();
    let mut named = long.unwrap_or_else(|| wide_table(&layout));
    let unread = if is_long { Vec::new() } else { unread_columns(&layout) };
    drop_blank_dates(&layout, &mut named, report);
    let (mut all, mut said) = (Vec::new(), Vec::new());
    for (name, selection) in named.iter().filter(|(_, selection)| !selection.rows.is_empty()) {
        let mut own = Report::default();
        all.push(Series { name: name.clone(), ..read_series(selection, options, &mut own)? });
        said.push((name.clone(), own));
    }
    if all.is_empty() {
        let none = Error::input("", "No column beside the dates holds weights.");
        return Err(unread.into_iter().next().map_or(none, |(_, refusal)| refusal));
    }
    report.gather(said);
    unused::name_columns(&layout, &Vec::from_iter(named.into_iter().map(|pair| pair.1)), report);
    let mut dates: Vec<_> = all.iter().flat_map(|x| &x.points).map(|point| point.stamp).collect();
    text::sort_by(&mut dates, |one, other| one.year().total_cmp(&other.year()));
    dates.dedup();
    let row = |date: &Stamp| all.iter().map(|series| weight(series, *date, is_long)).collect();
    let mut rows: Vec<Vec<f64>> = dates.iter().map(row).collect::<Result<_>>()?;
    let is_percent = unit(&all, &rows, options, report)? == WeightsUnit::Percent;
    for (weight, series) in rows.iter_mut().flat_map(|row| row.iter_mut().zip(&all)) {
        *weight /= if is_percent || series.has_percent_signs { 100.0 } else { 1.0 };
    }
    let names = all.into_iter().map(|series| series.name).collect();
    Ok(Weights { names, dates, rows, notes: Vec::new(), is_long, unread })
}

fn open_weights(
    bytes: &[u8],
    options: &ReadOptions,
    decoder: Decoder,
    report: &mut Report,
) -> Result<Layout> {
    let sheet = options.weights_sheet.clone();
    let own = ReadOptions { sheet, per_year: options.per_year, ..ReadOptions::default() };
    // Rows without dates count as those of the prices do, but a column of times may date them too.
    let dated = open(bytes, &ReadOptions { per_year: None, ..own.clone() }, decoder, report);
    let outcome = match dated {
        Err(_) if report.lacks_table && own.per_year.is_some() => {
            open(bytes, &own, decoder, report)
        }
        outcome => outcome,
    };
    outcome.map_err(|error| match &report.question {
        Some(question) if question.option == "sheet" => question.error("weights", "weights_sheet"),
        _ if report.lacks_table => Error::input(
            "",
            "Found no dated weights. Give a column of dates, and then `holding` or a column for each asset.",
        ),
        _ => error,
    })
}

type Named<'a> = Vec<(String, Selection<'a>)>;

fn wide_table(layout: &Layout) -> Named<'_> {
    let columns = layout.columns.iter().filter(|column| has_weights(layout, column));
    let columns: Vec<_> = columns.collect();
    // Stacked headers such as "Weight" over each ticker.
    let is_stacked = columns.iter().all(|x| !x.group.is_empty() && x.header == columns[0].header);
    let name = |column: &Column| if is_stacked { &column.group } else { &column.name }.clone();
    columns.iter().map(|column| (name(column), Selection::whole(layout, column))).collect()
}

fn is_filler(layout: &Layout, column: &Column) -> bool {
    layout.holds_dates(column.index) || layout.clock == Some(column.index) || column.counts_rows
}

fn has_weights(layout: &Layout, column: &Column) -> bool {
    !is_filler(layout, column) && Selection::whole(layout, column).cells().any(is_number)
}

fn unread_columns(layout: &Layout) -> Vec<(String, Error)> {
    let first = layout.table.row(layout.rows[0]);
    let within = layout.columns.iter().filter(|x| !is_filler(layout, x) && !has_weights(layout, x));
    let within = within.map(|column| (column.name.as_str(), column.index));
    let beyond = layout.headers_over_nothing().map(|name| (name, layout.columns.len()));
    within.chain(beyond).map(|(name, at)| (name.into(), no_weight(first, at, name))).collect()
}

/// Each ticker's rows of the column of weights, if the table has a row for each date and ticker.
fn long_table<'a>(layout: &'a Layout, report: &mut Report) -> Result<Option<Named<'a>>> {
    let Some(tickers) = Tickers::of_weights(layout) else { return Ok(None) };
    let is_value = |column: &&Column| column.index != tickers.column && has_weights(layout, column);
    let values: Vec<_> = layout.columns.iter().filter(is_value).collect();
    let is_weight = |column: &&&Column| mentions(&fold(&column.name), WEIGHT);
    let column = match (&values[..], &values.iter().filter(is_weight).collect::<Vec<_>>()[..]) {
        ([only], _) if tickers.names.len() == 1 && fold(&only.name) == " holding " => {
            return Ok(None);
        }
        ([only], _) | (_, &[only]) => *only,
        _ if tickers.sharing == 0 => return Ok(None),
        _ => {
            let names = listed(&values.iter().map(|column| &column.name).collect::<Vec<_>>());
            let message = format!("Any of {names} may hold the weights. Name that one \"weight\".");
            return Err(Error::input("", message));
        }
    };
    if let Some(row) = rows_in(layout).find(|row| row.cell(tickers.column).is_empty()) {
        let message = format!("Line {} has no ticker. Add it, or remove the line.", row.line);
        return Err(Error::input("", message));
    }
    report.explained.push(tickers.column);
    report
        .notes
        .push("There is a row for each date and ticker. A ticker without one holds 0.".into());
    let own = |(name, rows): (&String, Vec<usize>)| {
        (name.clone(), Selection { layout, column, ticker: Some(name.clone()), rows: rows.into() })
    };
    Ok(Some(tickers.names.iter().zip(tickers.rows(layout, report)).map(own).collect()))
}

fn rows_in(layout: &Layout) -> impl Iterator<Item = Row<'_>> {
    layout.rows.iter().map(|at| layout.table.row(*at))
}

/// A date without any weight sets no new target.
fn drop_blank_dates(layout: &Layout, named: &mut Named, report: &mut Report) {
    let date = |at: &usize| layout.date_columns[0].text(layout.table.row(*at));
    let mut is_blank = HashMap::new();
    for (_, selection) in named.iter() {
        for (at, cell) in selection.rows.iter().zip(selection.cells()) {
            *is_blank.entry(date(at)).or_insert(true) &= is_missing(cell);
        }
    }
    let blank = layout.rows.iter().filter(|at| is_blank.get(&date(at)) == Some(&true));
    let blank: HashSet<_> = blank.collect();
    let Some(first) = blank.iter().min().map(|at| layout.table.row(**at).line) else { return };
    let count = rows(blank.len());
    report.notes.push(format!(
        "Left out {count} without any weight, first row {first}: the target before stays."
    ));
    for (_, selection) in named {
        selection.rows.to_mut().retain(|at| !blank.contains(at));
    }
}

/// Every cell must be a number, with the decimal mark and the per cent sign of the others.
fn read_series(
    selection: &Selection,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Series> {
    let Selection { layout, column, rows, .. } = selection;
    let refuse = |is_wrong: &dyn Fn(&Row) -> bool| {
        let wrong = rows.iter().map(|at| layout.table.row(*at)).find(is_wrong);
        wrong.map_or(Ok(()), |row| Err(no_weight(row, column.index, &column.name)))
    };
    refuse(&|row| !is_number(row.cell(column.index)))?;
    let series = Series::read_apart(selection, options, report)?;
    let is_bare =
        |cell: &str| !cell.contains(['%', '％']) && cell.contains(|c| ('1'..='9').contains(&c));
    refuse(&|row| {
        series.first_gap == Some(row.line)
            || (series.has_percent_signs && !layout.is_sheet() && is_bare(row.cell(column.index)))
    })?;
    Ok(series)
}

fn weight(series: &Series, date: Stamp, is_long: bool) -> Result<f64> {
    let point = series.known_at(date).filter(|point| point.stamp == date);
    let message =
        || format!("{} has no weight on {date}. Give one column of dates.", quoted(&series.name));
    let weight = point.map(|point| point.value).or(is_long.then_some(0.0));
    weight.ok_or_else(|| Error::input("", message()))
}

/// That of the weights which have no per cent sign.
fn unit(
    all: &[Series],
    rows: &[Vec<f64>],
    options: &ReadOptions,
    report: &mut Report,
) -> Result<WeightsUnit> {
    let unsigned = |row: &Vec<f64>| -> f64 {
        row.iter().zip(all).filter(|(_, x)| !x.has_percent_signs).map(|(x, _)| x.abs()).sum()
    };
    let held = || rows.iter().filter(|row| unsigned(row) > 0.0);
    let usual = median(held().map(unsigned));
    if let Some(unit) = options.weights_unit {
        return Ok(unit);
    } else if usual <= MOST_LEVERAGE {
        return Ok(WeightsUnit::Fraction);
    } else if held().all(|row| (row.iter().sum::<f64>() / 100.0 - 1.0).abs() < ROUNDING) {
        let note = "The rows add up to 100, and were read as per cent (--weights-unit).";
        report.notes.push(note.into());
        return Ok(WeightsUnit::Percent);
    }
    let size = text::legible(usual, 3);
    let text = format!("A usual row adds up to {size}. Is that per cent, or so many times wealth?");
    Err(report.ask("weights_unit", text, &["percent", "fraction"]))
}

/// A row of weights that was passed over would change the test.
fn check_dates(layout: &Layout) -> Result<()> {
    let date_column = layout.date_columns[0];
    let is_other = |at: &usize| layout.rows.binary_search(at).is_err();
    let later = (layout.rows[0]..layout.table.height()).filter(is_other);
    let rows = layout.strays.iter().copied().chain(later).map(|at| layout.table.row(at));
    let earlier = (0..layout.rows[0]).filter(|at| Some(*at) != layout.header);
    let earlier = earlier.map(|at| layout.table.row(at)).filter(|row| is_dated(*row, date_column));
    let Some(row) = earlier.chain(rows).find(|row| has_number(*row, date_column)) else {
        return Ok(());
    };
    let message = format!(
        "Line {} has weights, but {} is no date of this table. Correct or remove the line.",
        row.line,
        quoted(&date_column.text(row))
    );
    Err(Error::input("", message))
}

fn no_weight(row: Row, column: usize, name: &str) -> Error {
    let fault = match row.cell(column) {
        "" => "is blank. Write 0 for none, or leave the whole row blank to keep the target".into(),
        cell if is_number(cell) => {
            format!("is {}. Write it as the column's others are", quoted(cell))
        }
        cell => format!("is {}, which is no number. Correct it", quoted(cell)),
    };
    let message = format!("On line {}, the weight in column {} {fault}.", row.line, quoted(name));
    Error::input("weights", message)
}

impl Weights {
    /// As a wide table of these rows would be read.
    pub fn new(names: Vec<String>, dates: Vec<Stamp>, rows: Vec<Vec<f64>>) -> Self {
        Self { names, dates, rows, notes: Vec::new(), is_long: false, unread: Vec::new() }
    }

    /// With a column for each of these assets, in their order: by name, and never by position.
    /// A column of the remainder in cash, or of the sum, is checked and left out.
    pub fn for_assets(&self, assets: &[String]) -> Result<Self> {
        let columns: Vec<_> =
            assets.iter().map(|x| self.column_of(x, assets)).collect::<Result<_>>()?;
        let in_order =
            |row: &Vec<f64>| columns.iter().map(|at| at.map_or(0.0, |at| row[at])).collect();
        let (rows, mut notes): (Vec<Vec<_>>, _) =
            (self.rows.iter().map(in_order).collect(), self.notes.clone());
        for spare in (0..self.names.len()).filter(|at| !columns.contains(&Some(*at))) {
            let (name, meaning) = (quoted(&self.names[spare]), self.meaning(spare, &rows, assets)?);
            notes.push(format!("Weights: Left out {name}, which is {meaning}."));
        }
        let absent = assets.iter().zip(&columns).filter(|(_, column)| column.is_none());
        let absent: Vec<_> = absent.map(|(name, _)| name).collect();
        if !absent.is_empty() {
            notes.push(format!("Weights: No row has {}, so none is held.", listed(&absent)));
        }
        Ok(Self { names: assets.to_vec(), rows, notes, unread: Vec::new(), ..self.clone() })
    }

    /// `None` for an asset that a long table never holds.
    fn column_of(&self, asset: &str, assets: &[String]) -> Result<Option<usize>> {
        let is_only = assets.len() == 1;
        let tests: [&dyn Fn(&String) -> bool; 4] = [
            &|own| is_only && own.eq_ignore_ascii_case("holding"),
            &|own| own == asset,
            &|own| own.eq_ignore_ascii_case(asset) && !assets.contains(own),
            &|own| is_only && own.eq_ignore_ascii_case("weight"),
        ];
        let found = tests.iter().find_map(|test| self.names.iter().position(test));
        if found.is_some() || (self.is_long && !is_only) {
            return Ok(found);
        }
        let unread = self.unread.iter().find(|(name, _)| tests.iter().any(|test| test(name)));
        let (asset, names) = (quoted(asset), listed(&self.names));
        let message = if is_only {
            format!(
                "no column is named \"holding\" or {asset}, among {names}. Name one so, or choose several assets with --assets."
            )
        } else {
            format!("no column is named {asset}, among {names}. Add one, with 0 for none.")
        };
        Err(unread.map_or_else(|| Error::input("weights", message), |(_, refusal)| refusal.clone()))
    }

    /// What a column that is no asset's stands for, given the assets' own rows.
    fn meaning(&self, spare: usize, rows: &[Vec<f64>], assets: &[String]) -> Result<&'static str> {
        let name = &self.names[spare];
        let first_unlike = |due: fn(f64) -> f64| {
            let mut both = self.rows.iter().zip(rows);
            both.position(|(all, own)| (all[spare] - due(own.iter().sum())).abs() > ROUNDING)
        };
        let is_sum = mentions(&fold(name), "total sum summe");
        let message = match (role(name) == Role::Interest, first_unlike(|sum| 1.0 - sum)) {
            (true, None) => return Ok("the remainder in cash"),
            _ if is_sum && [first_unlike(|sum| sum), first_unlike(|_| 1.0)].contains(&None) => {
                return Ok("their sum");
            }
            (true, Some(row)) => format!(
                "on {}, {} and the assets do not add up to 1. Correct the row, or remove that column: cash holds what is left.",
                self.dates[row],
                quoted(name)
            ),
            (false, _) => format!(
                "the column {} is none of the assets, which are {}. Remove it, or name it in --assets.",
                quoted(name),
                listed(assets)
            ),
        };
        Err(Error::input("weights", message))
    }
}
