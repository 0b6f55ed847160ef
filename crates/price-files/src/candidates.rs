//! Which columns or tickers of a table are assets.

use super::covariates::Request;
use super::headers::Column;
use super::kind::{USUAL_RATES, is_calm_return, kind};
use super::layout::Layout;
use super::long_table::Tickers;
use super::options::{Kind, ReadOptions, Report, listed};
use super::profile::{Movement, Profile};
use super::roles::{NoAsset, against_name};
use super::select::{Purpose, Selection, leaders_by_ticker, named, select, with_words};
use super::values::is_gap;
use super::vocabulary::{Role, fold};
use crate::error::{Error, Result};
use std::collections::BTreeMap;
use text::quoted;

/// Which of a table's assets to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assets {
    /// All but what is plainly no asset.
    All,
    /// These columns of a wide table, or tickers of a long one, in any order.
    Named(Vec<String>),
}

impl Assets {
    /// From `all` or `NAME,NAME,…`.
    pub fn parse(text: &str) -> Self {
        // ALL is a ticker.
        if text.trim() == "all" {
            return Self::All;
        }
        let names = text.split(',').map(str::trim).filter(|name| !name.is_empty());
        Self::Named(names.map(Into::into).collect())
    }
}

pub struct Candidate<'a> {
    pub name: String,
    pub selection: Selection<'a>,
    /// Why it is read only by name, as volumes and rates are.
    no_asset: Option<NoAsset>,
}

/// The names that `all` stands for, without a word on those that it leaves out.
pub fn asset_names(layout: &Layout, request: Request) -> Vec<String> {
    // For one asset, `--column` names that asset.
    let options = ReadOptions { column: None, ..request.options.clone() };
    let request = Request { options: &options, ..request };
    taken(&candidates(layout, request, &mut Report::default()).unwrap_or_default())
}

fn taken(found: &[Candidate]) -> Vec<String> {
    found.iter().filter(|x| x.no_asset.is_none()).map(|x| x.name.clone()).collect()
}

/// At least one, in the file's order. A note names the others.
pub fn choose<'a>(
    layout: &'a Layout,
    request: Request,
    assets: &Assets,
    report: &mut Report,
) -> Result<Vec<Candidate<'a>>> {
    let found = candidates(layout, request, report)?;
    report.choices.assets = taken(&found);
    report.explained.extend(found.iter().map(|found| found.selection.column.index));
    let is_wanted = match assets {
        Assets::Named(names) => by_name(&found, names, report)?,
        Assets::All => found.iter().map(|found| found.no_asset.is_none()).collect(),
    };
    let (mut chosen, mut others) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for (found, is_wanted) in found.into_iter().zip(is_wanted) {
        if is_wanted {
            chosen.push(found);
        } else {
            others.entry(found.no_asset).or_default().push(found.name);
        }
    }
    let reason = |(why, names): (&Option<NoAsset>, &Vec<String>)| {
        format!("{}, as {}", listed(names), why.map_or("not asked for", NoAsset::words))
    };
    let reasons = others.iter().map(reason).collect::<Vec<_>>().join("; ");
    if chosen.is_empty() {
        let names: Vec<_> = others.into_values().flatten().collect();
        let text = format!("No asset was found or named. Not taken: {reasons}.");
        return Err(report.ask("assets", text, &names));
    } else if !others.is_empty() {
        let is_loss = *assets == Assets::All && others.contains_key(&Some(NoAsset::Empty));
        let remarks = if is_loss { &mut report.warnings } else { &mut report.notes };
        remarks.push(format!(
            "Not taken for assets: {reasons}. To take one, name it with the others in --assets."
        ));
    }
    Ok(chosen)
}

/// For each candidate, whether it is named.
fn by_name(found: &[Candidate], names: &[String], report: &mut Report) -> Result<Vec<bool>> {
    let mut is_wanted = vec![false; found.len()];
    for name in names {
        let Some(index) = position(found, name) else {
            let known: Vec<_> = found.iter().map(|found| &found.name).collect();
            let text = format!("No single column or ticker is named {}.", quoted(name));
            return Err(report.ask("assets", text, &known));
        };
        if std::mem::replace(&mut is_wanted[index], true) {
            let name = quoted(&found[index].name);
            return Err(Error::input("assets", format!("{name} is named twice. Name it once.")));
        }
    }
    Ok(is_wanted)
}

/// By the whole name, or else by words that one asset's name has.
fn position(found: &[Candidate], name: &str) -> Option<usize> {
    let words = fold(name);
    let only = |fits: &dyn Fn(&Candidate) -> bool| {
        let mut fitting = (0..found.len()).filter(|at| fits(&found[*at]));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    only(&|found| found.name == name)
        .or_else(|| only(&|found| fold(&found.name) == words))
        .or_else(|| only(&|found| found.no_asset.is_none() && fold(&found.name).contains(&words)))
}

fn candidates<'a>(
    layout: &'a Layout,
    request: Request,
    report: &mut Report,
) -> Result<Vec<Candidate<'a>>> {
    let field = request.options.column.as_deref();
    let mut found = match &layout.tickers {
        Some(tickers) => of_long_table(layout, tickers, field, report)?,
        None => of_wide_table(layout, &columns(layout, field, report)?, report),
    };
    let profiles: Vec<_> = found.iter().map(|found| found.selection.profile()).collect();
    let of_returns = profiles.iter().filter(|profile| profile.movement == Movement::Scatters);
    let widest = of_returns.map(|profile| profile.spread).fold(0.0, f64::max);
    for (found, profile) in found.iter_mut().zip(profiles) {
        found.no_asset = found.against(profile, widest, request);
    }
    let (files, options) = (request.files, request.options);
    for (file, name) in [(files.factor, &options.factor), (files.rate, &options.rate)] {
        let Some(name) = name.as_ref().filter(|_| file.is_none()) else { continue };
        let is_own_column =
            |x: &Candidate| x.selection.ticker.is_none() && x.selection.column.name == *name;
        if let Some(index) = position(&found, name).or(found.iter().position(is_own_column)) {
            found[index].no_asset = Some(NoAsset::Covariate);
        }
    }
    Ok(found)
}

impl Candidate<'_> {
    /// Why it is no asset, if it is none. `widest` is the spread of the table's wildest returns.
    fn against(&self, profile: Profile, widest: f64, request: Request) -> Option<NoAsset> {
        let Selection { layout, column, .. } = self.selection;
        let may_be_rate = request.options.given_kind().is_none()
            && profile.movement != Movement::Scatters
            && USUAL_RATES.contains(&profile.middle)
            && !is_calm_return(profile.middle, widest);
        let moves_like_rate = || {
            let quiet = &mut Report::default();
            request.series(&self.selection, quiet).and_then(|x| kind(&x, quiet)) == Ok(Kind::Rate)
        };
        // A ticker such as RF or BILL has closing prices.
        let is_traded = |why: &NoAsset| *why == NoAsset::Rate && column.role <= Role::Close;
        if self.selection.cells().all(is_gap) {
            Some(NoAsset::Empty)
        } else if layout.is_simulated() {
            ["path", "y", "cash"].contains(&&*self.name).then_some(NoAsset::Covariate)
        } else {
            self.no_asset
                .or(against_name(&self.name, profile).filter(|why| !is_traded(why)))
                .or_else(|| (may_be_rate && moves_like_rate()).then_some(NoAsset::Rate))
        }
    }
}

/// Those of numbers, or those of them that `--column` names.
fn columns<'a>(
    layout: &'a Layout,
    field: Option<&str>,
    report: &mut Report,
) -> Result<Vec<&'a Column>> {
    let all: Vec<_> = layout.columns.iter().filter(|column| column.is_numeric).collect();
    report.choices.columns = all.iter().map(|column| column.name.clone()).collect();
    let Some(field) = field else { return Ok(all) };
    named(&all, field).or_else(|| with_words(&all, field)).ok_or_else(|| {
        let text = format!("No column of numbers is named {}.", quoted(field));
        report.ask("column", text, &report.choices.columns.clone())
    })
}

fn of_long_table<'a>(
    layout: &'a Layout,
    tickers: &Tickers,
    field: Option<&str>,
    report: &mut Report,
) -> Result<Vec<Candidate<'a>>> {
    let column = select(layout, field, Some(&tickers.names[0]), Purpose::Asset, report)?.column;
    let candidate = |(name, rows): (&String, Vec<usize>)| {
        let selection = Selection { layout, column, ticker: Some(name.clone()), rows: rows.into() };
        Candidate { name: name.clone(), selection, no_asset: None }
    };
    Ok(tickers.names.iter().zip(tickers.rows(layout, report)).map(candidate).collect())
}

/// Each column; or under stacked headers, the best of each ticker's fields.
fn of_wide_table<'a>(
    layout: &'a Layout,
    columns: &[&'a Column],
    report: &mut Report,
) -> Vec<Candidate<'a>> {
    let candidate = |column, name: &String, no_asset| Candidate {
        name: name.clone(),
        selection: Selection::whole(layout, column),
        no_asset,
    };
    let Some(tickers) = leaders_by_ticker(columns, Purpose::Asset) else {
        return columns.iter().map(|x| candidate(*x, &x.name, x.no_asset)).collect();
    };
    let mut found = Vec::new();
    for best in &tickers {
        let name = |column: &'a Column| if best.len() == 1 { &column.group } else { &column.name };
        found.extend(best.iter().map(|column| candidate(*column, name(column), None)));
    }
    let [read, all] = [&tickers.concat()[..], columns].map(|columns| {
        let mut seen = std::collections::HashSet::new();
        columns.iter().map(|x| x.header.as_str()).filter(|x| seen.insert(*x)).collect::<Vec<_>>()
    });
    let others: Vec<_> = all.into_iter().filter(|field| !read.contains(field)).collect();
    if found.len() < columns.len() {
        let rest = if others.is_empty() {
            String::new()
        } else {
            format!(", and not {}", listed(&others))
        };
        let read = listed(&read);
        report
            .notes
            .push(format!("Of each ticker's columns, read the best of {read}{rest} (--column)."));
        report.explained.extend(columns.iter().map(|column| column.index));
    }
    found
}
