//! Several assets, read: their panel, and how the file was understood.

use super::assemble::Chosen;
use super::candidates::{Assets, Candidate, choose};
use super::covariates::Request;
use super::options::{Kind, Report, Unit, listed};
use super::reading::{Summary, growth, rate_note, summarise};
use super::select::Selection;
use super::series::Series;
use super::vocabulary::Role;
use super::{align, kind, returns, unused};
use crate::error::{Error, Result};
use crate::history::{Origin, Panel, Stamp};
use serde::Serialize;
use text::{grouped, quoted, rounded};

const MOST_ASSETS: usize = 1000;

/// One of several assets.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AssetSummary {
    /// Its column's name, or its ticker.
    pub name: String,
    /// What 1 became, on the dates that all the assets have.
    pub growth: f64,
}

/// How a file of several assets was read.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PanelSummary {
    /// In the file's order.
    pub assets: Vec<AssetSummary>,
    /// What they measure: prices or returns.
    pub kind: Kind,
    /// The first row that all have.
    pub first: Stamp,
    /// The last row that all have.
    pub last: Stamp,
    /// The rows that all have.
    pub rows: usize,
    /// Rows a year.
    pub per_year: f64,
    /// The warnings come first.
    pub notes: Vec<String>,
}

impl PanelSummary {
    /// Names and values, for people.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let Self { kind, first, last, rows, per_year, .. } = *self;
        let (column, notes) = (String::new(), Vec::new());
        let one = Summary {
            column,
            ticker: None,
            kind,
            first,
            last,
            rows,
            per_year,
            growth: None,
            notes,
        };
        let mut facts = one.facts();
        facts[0] = ("assets", format!("{}, as {}", self.assets.len(), kind.words()));
        let each =
            self.assets.iter().map(|x| format!("{} {}", quoted(&x.name), rounded(x.growth, 5)));
        facts.push(("1 became", each.collect::<Vec<_>>().join(", ")));
        facts
    }
}

/// A file of several assets, read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PanelReading {
    /// How it was read.
    pub summary: PanelSummary,
    /// How many of the notes are warnings.
    pub warnings: usize,
    /// The returns.
    pub panel: Panel,
    #[doc(hidden)]
    pub origin: Origin,
}

impl PanelReading {
    pub(crate) fn with_notes(mut self, report: &Report) -> Self {
        (self.summary.notes, self.panel.notes) = (report.sentences(), report.sentences());
        Self { warnings: report.warnings.len(), ..self }
    }
}

pub fn read(request: Request, assets: &Assets, report: &mut Report) -> Result<PanelReading> {
    let layout = request.open(report)?;
    let found = choose(&layout, request, assets, report)?;
    let (selections, mut series) = read_each(found, request, report)?;
    let given = request.options.given_kind();
    align::check_values_move(&series)?;
    let kind = given.map_or_else(|| common_kind(&series, report), Ok)?;
    let unit = match kind {
        Kind::Prices => None,
        Kind::Returns => {
            Some(request.options.unit.map_or_else(|| common_unit(&series, report), Ok)?)
        }
        Kind::Rate => return Err(Error::input("kind", rate_note(&series[0].name))),
    };
    let whole = if unit.is_some() { series.clone() } else { Vec::new() };
    align::keep_common_dates(&mut series, unit.is_some(), report)?;
    report.warnings.extend(partly_excess(&series).filter(|_| !request.options.excess));
    let chosen = Chosen { request, selections: &selections, series: &series, whole: &whole, unit };
    let panel = chosen.panel(report)?;
    unused::name_columns(&layout, &selections, report);
    align::check_covariance(&panel, report)?;
    let asset =
        |at: usize| Ok(AssetSummary { name: panel.names[at].clone(), growth: growth(&panel, at)? });
    let assets = (0..series.len()).map(asset).collect::<Result<_>>()?;
    let Summary { first, last, rows, per_year, notes, .. } =
        summarise(String::new(), None, kind, &panel.dates, None);
    let summary = PanelSummary { assets, kind, first, last, rows, per_year, notes };
    Ok(PanelReading { summary, warnings: 0, origin: chosen.origin(&panel), panel })
}

fn read_each<'a>(
    found: Vec<Candidate<'a>>,
    request: Request,
    report: &mut Report,
) -> Result<(Vec<Selection<'a>>, Vec<Series>)> {
    if found.len() > MOST_ASSETS {
        let [count, most] = [found.len(), MOST_ASSETS].map(|count| grouped(count as u64));
        return Err(Error::input(
            "assets",
            format!("There are {count} assets. Name at most {most}."),
        ));
    }
    let (mut selections, mut all, mut said) = (vec![], vec![], vec![]);
    for Candidate { name, selection, .. } in found {
        let mut own = Report::default();
        let series = request.series(&selection, &mut own);
        report.question = own.question.take();
        let mut series = Series { name: name.clone(), ..series? };
        returns::cut(&mut series, request.options, &mut own)?;
        selections.push(selection);
        all.push(series);
        said.push((name, own));
    }
    report.gather(said);
    Ok((selections, all))
}

/// A series that leaves its kind open has that of the others, and a bill's small gains are returns
/// among returns.
fn common_kind(all: &[Series], report: &mut Report) -> Result<Kind> {
    let mut kinds: Vec<_> =
        all.iter().map(|x| kind::kind(x, &mut Report::default()).ok()).collect();
    let returns = all.iter().zip(&kinds).filter(|(_, kind)| **kind == Some(Kind::Returns));
    let widest = returns.map(|(series, _)| kind::centre(series).1).fold(0.0, f64::max);
    for (series, own) in all.iter().zip(&mut kinds) {
        if kind::is_calm_return(kind::centre(series).0, widest) {
            *own = Some(Kind::Returns);
        }
    }
    let names = |kind| -> Vec<_> {
        all.iter()
            .zip(&kinds)
            .filter(|(_, own)| **own == Some(kind))
            .map(|(x, _)| &x.name)
            .collect()
    };
    match [Kind::Prices, Kind::Returns, Kind::Rate].map(names).each_ref().map(Vec::as_slice) {
        [_, _, [rate, ..]] => Err(Error::input("kind", rate_note(rate))),
        [[], [], _] => kind::kind(&all[0], report),
        [_, [], _] => Ok(Kind::Prices),
        [[], _, _] => Ok(Kind::Returns),
        [prices, returns, _] => {
            let text = format!(
                "Prices seem to be in {}, and returns in {}. Name those of one kind in --assets, or say what all are.",
                listed(prices),
                listed(returns)
            );
            Err(report.ask("kind", text, &["prices", "returns"]))
        }
    }
}

/// The wildest series decides, since a calm one in per cent would pass for fractions.
fn common_unit(all: &[Series], report: &mut Report) -> Result<Unit> {
    /// In yearly volatility, shares are seldom this many times as wild as bonds.
    const WIDEST_RANGE: f64 = 50.0;
    let unsigned = all.iter().filter(|series| !series.has_percent_signs);
    let wildest =
        unsigned.clone().max_by(|a, b| kind::volatility(a).total_cmp(&kind::volatility(b)));
    let wildest = wildest.unwrap_or(&all[0]);
    let least = kind::volatility(wildest) / WIDEST_RANGE;
    let calm: Vec<_> = unsigned.filter(|x| kind::volatility(x) < least).map(|x| &x.name).collect();
    if !calm.is_empty() {
        report.warnings.push(format!(
            "{} moves over {WIDEST_RANGE} times as much as {}. Check that they have the same unit.",
            quoted(&wildest.name),
            listed(&calm)
        ));
    }
    let logs: Vec<_> = all.iter().filter(|x| kind::says_log(x)).map(|x| &x.name).collect();
    if logs.is_empty() || logs.len() == all.len() {
        return kind::unit(wildest, report);
    }
    report.warnings.push(format!(
        "Only the name of {} speaks of logarithms, so all were read as simple returns (--unit).",
        listed(&logs)
    ));
    kind::unit(&Series { description: String::new(), ..wildest.clone() }, report)
}

fn partly_excess(all: &[Series]) -> Option<String> {
    let (excess, others): (Vec<_>, Vec<_>) = all.iter().partition(|x| x.role == Role::Excess);
    let [excess, others] =
        [excess, others].map(|all| all.iter().map(|x| &x.name).collect::<Vec<_>>());
    (!excess.is_empty() && !others.is_empty()).then(|| {
        format!(
            "By its name {} is in excess of cash, and {} not. If all are, as long-short factors are, give --excess.",
            listed(&excess),
            listed(&others)
        )
    })
}
