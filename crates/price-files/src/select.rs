//! Which ticker and which column to read.

use super::headers::Column;
use super::layout::Layout;
use super::long_table::rows_of;
use super::ohlc::close_by_shape;
use super::options::{Report, listed};
use super::profile::{Movement, Profile};
use super::roles::NoAsset;
use super::vocabulary::{Role, fold, mentions, names_no_asset};
use crate::error::{Error, Result};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use text::quoted;

/// What a series is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Asset,
    Factor,
    Rate,
}

/// One column, on the rows of one ticker.
pub struct Selection<'a> {
    pub layout: &'a Layout,
    pub column: &'a Column,
    pub ticker: Option<String>,
    pub rows: Cow<'a, [usize]>,
}

impl<'a> Selection<'a> {
    pub fn whole(layout: &'a Layout, column: &'a Column) -> Self {
        Self { layout, column, ticker: None, rows: layout.rows.as_slice().into() }
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|row| self.layout.table.row(*row).cell(self.column.index))
    }

    /// How its values move.
    pub fn profile(&self) -> Profile {
        match self.layout.tickers {
            None => self.column.profile,
            Some(_) => Profile::of_column(self.layout, &self.rows, self.column.index),
        }
    }

    /// Whether it has losses as an asset's returns do, and a rate of interest does not.
    pub fn is_risky(&self) -> bool {
        self.profile().movement == Movement::Scatters
    }

    /// Another column, on the same rows.
    pub fn beside(&self, column: &'a Column) -> Self {
        Self { layout: self.layout, column, ticker: None, rows: self.rows.clone() }
    }
}

/// `name` is a column's, a ticker's, or a word of some columns' names.
pub fn select<'a>(
    layout: &'a Layout,
    name: Option<&str>,
    ticker: Option<&str>,
    purpose: Purpose,
    report: &mut Report,
) -> Result<Selection<'a>> {
    let is_series = |column: &&Column| column.is_numeric && !layout.holds_tickers(column.index);
    let mut columns: Vec<_> = layout.columns.iter().filter(is_series).collect();
    let tickers = layout.tickers.as_ref();
    report.choices.columns = names(&columns);
    report.choices.tickers = tickers.map(|found| found.names.clone()).unwrap_or_default();
    let (mut ticker, mut rows) = (ticker, None);
    if let Some(name) = name {
        // The ticker LOW is not the column "Low".
        let is_ticker = |own: &String| ticker.is_none() && own == name;
        let is_ticker = report.choices.tickers.iter().any(is_ticker);
        if let Some(found) = named(&columns, name).filter(|_| !is_ticker) {
            columns = found;
        } else if let Some(found) = rows_of(layout, name) {
            (ticker, rows) = (Some(name), Some(found));
        } else if let Some(found) = with_words(&columns, name) {
            columns = found;
        } else {
            let known = [&report.choices.tickers[..], &report.choices.columns].concat();
            let text = format!("No column of numbers and no ticker is named {}.", quoted(name));
            return Err(report.ask("column", text, &known));
        }
    }
    if let Some(ticker) = ticker.filter(|_| rows.is_none()) {
        rows = rows_of(layout, ticker);
        if rows.is_none() {
            let message = format!("No row or column has the ticker {}.", quoted(ticker));
            columns = with_words(&columns, ticker).ok_or(Error::input("ticker", message))?;
        }
    }
    if let Some(tickers) = tickers.filter(|_| rows.is_none()) {
        tickers.read_as_one(if name.is_some() { "ticker" } else { "column" }, report)?;
    }
    let rows = rows.map_or(layout.rows.as_slice().into(), Cow::Owned);
    let column = best(layout, &rows, columns, purpose, report)?;
    report.explained.push(column.index);
    Ok(Selection { layout, column, ticker: ticker.map(Into::into), rows })
}

fn names(columns: &[&Column]) -> Vec<String> {
    columns.iter().map(|column| column.name.clone()).collect()
}

fn matching<'a>(columns: &[&'a Column], test: impl Fn(&Column) -> bool) -> Option<Vec<&'a Column>> {
    let found: Vec<_> = columns.iter().copied().filter(|column| test(column)).collect();
    (!found.is_empty()).then_some(found)
}

/// By its whole name if there is one such, or else by its cell in the main header.
pub fn named<'a>(columns: &[&'a Column], name: &str) -> Option<Vec<&'a Column>> {
    let folded = fold(name);
    matching(columns, |column| column.name == name)
        .or_else(|| matching(columns, |column| !name.is_empty() && column.group == name))
        .or_else(|| matching(columns, |column| fold(&column.name) == folded))
        .or_else(|| matching(columns, |column| !name.is_empty() && column.header == name))
        .or_else(|| of_group(columns, name))
}

fn of_group<'a>(columns: &[&'a Column], ticker: &str) -> Option<Vec<&'a Column>> {
    matching(columns, |column| !ticker.is_empty() && column.group.eq_ignore_ascii_case(ticker))
}

/// The words may come in any order, as stacked headers are read upwards or downwards.
pub fn with_words<'a>(columns: &[&'a Column], words: &str) -> Option<Vec<&'a Column>> {
    let phrase = fold(words);
    let has_all = |column: &Column| {
        let name = fold(&column.name);
        phrase.split_whitespace().all(|word| name.split(' ').any(|own| own == word))
    };
    of_group(columns, words)
        .or_else(|| matching(columns, |column| fold(&column.name).contains(&phrase)))
        .or_else(|| matching(columns, has_all))
        .filter(|_| phrase != " ")
}

/// The least is the likeliest.
fn rank(column: &Column, purpose: Purpose) -> (bool, bool, Role, bool) {
    let name = fold(&column.name);
    let is_rate = column.role == Role::Interest || mentions(&name, "rate");
    // The last trade yields to the official close.
    let is_last = column.role == Role::Close && mentions(&name, "last settle*");
    (!(is_rate && purpose == Purpose::Rate), column.is_constant, column.role, is_last)
}

/// Among assets, NAV, LOW or T. Rowe Price is one more, and its name gives it no precedence.
fn is_one_of_several(column: &Column, all: &[&Column]) -> bool {
    let is_capitals =
        column.name.len() <= 4 && column.name.bytes().all(|byte| byte.is_ascii_uppercase());
    let assets = all.iter().filter(|other| other.no_asset.is_none() && !other.is_constant);
    let peers = assets.filter(|other| other.index != column.index && other.role >= Role::Unknown);
    (is_capitals || (column.role == Role::Price && column.name.contains(' ')))
        && 2 * peers.count() >= all.len().max(3)
}

/// The columns that share the best rank, or all of them if that rank is an accident of a name.
pub fn leaders<'a>(columns: &[&'a Column], purpose: Purpose) -> Vec<&'a Column> {
    let top = columns.iter().map(|column| rank(column, purpose)).min();
    let leaders =
        matching(columns, |column| Some(rank(column, purpose)) == top).unwrap_or_default();
    let is_wanted_rate = top.is_some_and(|(is_other, ..)| !is_other);
    match leaders.first() {
        Some(first) if !is_wanted_rate && is_one_of_several(first, columns) => columns.to_vec(),
        _ => leaders,
    }
}

/// Under stacked headers, the leaders among each ticker's fields, in the file's order of tickers.
pub fn leaders_by_ticker<'a>(
    columns: &[&'a Column],
    purpose: Purpose,
) -> Option<Vec<Vec<&'a Column>>> {
    let mut groups: HashMap<_, Vec<_>> = HashMap::new();
    columns.iter().for_each(|column| groups.entry(&column.group).or_default().push(*column));
    let is_stacked = !groups.contains_key(&String::new());
    let groups = columns.iter().filter_map(|column| groups.remove(&column.group));
    is_stacked.then(|| groups.map(|group| leaders(&group, purpose)).collect())
}

/// What a question offers: the leaders, and then all that could be meant.
fn plausible<'a>(
    columns: &[&'a Column],
    leaders: &[&'a Column],
    purpose: Purpose,
) -> Vec<&'a Column> {
    let may_be_meant = |column: &Column| {
        let is_asset = column.group.is_empty()
            && !matches!(column.no_asset, Some(NoAsset::Field | NoAsset::Unlike));
        purpose != Purpose::Asset
            || is_asset
            || column.role <= Role::Interest
            || mentions(&fold(&column.name), "price return* index")
    };
    let leading: HashSet<_> = leaders.iter().map(|column| column.index).collect();
    let others =
        matching(columns, |column| !leading.contains(&column.index) && may_be_meant(column));
    [leaders, &others.unwrap_or_default()].concat()
}

fn best<'a>(
    layout: &Layout,
    rows: &[usize],
    columns: Vec<&'a Column>,
    purpose: Purpose,
    report: &mut Report,
) -> Result<&'a Column> {
    let by_ticker = leaders_by_ticker(&columns, purpose).filter(|_| purpose == Purpose::Asset);
    let leaders = by_ticker.map_or_else(|| leaders(&columns, purpose), |each| each.concat());
    let Some(role) = leaders.iter().map(|column| column.role).min() else {
        return Err(Error::input("", "No column beside the dates holds numbers."));
    };
    let is_unchosen = columns.len() == report.choices.columns.len();
    // A long name may hold a field's word by chance, as "Mid Cap" does.
    let is_field = !leaders[0].name.contains(' ') || names_no_asset(&leaders[0].name);
    if purpose == Purpose::Asset && role == Role::Auxiliary && is_unchosen && is_field {
        report.warnings.push("No column is named as a closing price (--column).".into());
    }
    let shaped = (role == Role::Unknown).then(|| close_by_shape(layout, rows, &leaders)).flatten();
    let column = match (&leaders[..], shaped) {
        (&[only], _) => only,
        (_, Some(close)) => {
            let name = quoted(&close.name);
            report
                .notes
                .push(format!("{name} moves as the close among an open, a high and a low."));
            close
        }
        _ => {
            let offered = names(&plausible(&columns, &leaders, purpose));
            let text = format!("The table holds {} series. Which is to be read?", offered.len());
            return Err(report.ask("column", text, &offered));
        }
    };
    if let Some(others) = matching(&columns, |other| other.index != column.index) {
        report.explained.extend(others.iter().map(|other| other.index));
        let (name, others) = (quoted(&column.name), listed(&names(&others)));
        report.notes.push(format!("Read {name} rather than {others} (--column)."));
    }
    Ok(column)
}
