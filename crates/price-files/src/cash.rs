//! Where the return of cash comes from: the reader's rate, or a column beside the asset's.

use super::assemble::Chosen;
use super::headers::Column;
use super::layout::Layout;
use super::long_table::rows_of;
use super::options::{RateUnit, Report, Unit};
use super::select::{Purpose, Selection};
use super::series::Series;
use super::vocabulary::{Role, fold};
use super::{excess, interest, kind};
use crate::error::Result;
use crate::history::Panel;

/// Sets cash, and adds it to excess returns. Gives the beginning of a note on how it was read.
pub fn add(chosen: &Chosen, panel: &mut Panel, report: &mut Report) -> Result<Option<String>> {
    let (has_rate, mut note) = (chosen.request.has(Purpose::Rate), None);
    let mut lacks_cash = excess::lacking_cash(chosen, report);
    let is_needed = !has_rate || lacks_cash.contains(&true);
    if let Some((cash, unit)) = if is_needed { own_cash(chosen, report)? } else { None } {
        if unit.is_per_step() {
            excess::add_own_cash(chosen, panel, (&cash, unit), &mut lacks_cash, report)?;
        }
        if !has_rate {
            note = Some(interest::add_cash(panel, cash, unit, report)?);
        }
    }
    if has_rate {
        note = Some(format!("Rate: {}", add_rate(chosen, panel, report)?));
    }
    excess::add_cash(panel, &lacks_cash, report);
    Ok(note)
}

fn add_rate(chosen: &Chosen, panel: &mut Panel, report: &mut Report) -> Result<String> {
    let request = chosen.request;
    request.covariate(Purpose::Rate, &chosen.selections[0], report, |rate, layout, report| {
        let beside = if request.files.rate.is_some() { returns_unit(layout) } else { chosen.unit };
        let unit = match request.options.rate_unit {
            Some(unit) => unit,
            None => interest::check_is_rate(&rate)
                .and_then(|()| interest::unit(&rate, beside, report))?,
        };
        interest::add_cash(panel, rate, unit, report)
    })
}

/// The return of cash beside returns, or the account that `simulate` writes.
fn own_cash(chosen: &Chosen, report: &mut Report) -> Result<Option<(Series, RateUnit)>> {
    let (options, quiet) = (chosen.request.options, &mut Report::default());
    let Some(selection) = own_column(chosen) else { return Ok(None) };
    report.explained.push(selection.column.index);
    let mut cash = chosen.request.series(&selection, quiet)?;
    cash.name = selection.ticker.unwrap_or(cash.name);
    let unit = match (options.rate_unit, chosen.unit) {
        // A unit that was given, and any question, is then about the reader's rate.
        _ if chosen.request.has(Purpose::Rate) => interest::unit(&cash, chosen.unit, quiet).ok(),
        (Some(given), _) => Some(given),
        (None, None) => Some(RateUnit::Account),
        (None, Some(_)) => Some(interest::unit(&cash, chosen.unit, report)?),
    };
    Ok(unit.map(|unit| (cash, unit)))
}

fn own_column<'a>(chosen: &Chosen<'a>) -> Option<Selection<'a>> {
    let first = &chosen.selections[0];
    let names: &[_] = match chosen.unit {
        Some(_) => &interest::RISK_FREE,
        None if first.layout.is_simulated() => &["cash"],
        None => return None,
    };
    let is_cash = |name: &str| names.contains(&fold(name).trim());
    let is_named = |column: &&Column| column.is_numeric && is_cash(&column.name);
    let cash = match (first.layout.columns.iter().find(is_named), &first.layout.tickers) {
        (Some(column), _) => first.beside(column),
        (None, tickers) => {
            let name = tickers.as_ref()?.names.iter().find(|name| is_cash(name))?;
            let rows = rows_of(first.layout, name)?.into();
            Selection { ticker: Some(name.clone()), rows, ..*first }
        }
    };
    let is_same =
        |asset: &Selection| asset.column.index == cash.column.index && asset.rows == cash.rows;
    // Among tickers, RF is one more.
    let is_ticker = first.column.role != Role::Excess && cash.is_risky();
    (!chosen.selections.iter().any(is_same) && !is_ticker).then_some(cash)
}

/// The unit of a table's returns, if that is what it holds.
fn returns_unit(layout: &Layout) -> Option<Unit> {
    let is_return = |x: &&Column| x.is_numeric && matches!(x.role, Role::Excess | Role::Return);
    let selection = Selection::whole(layout, layout.columns.iter().find(is_return)?);
    let quiet = &mut Report::default();
    let series = Series::read(&selection, None, None, quiet).ok()?;
    // The rate itself may be headed as a return.
    kind::unit(&series, quiet).ok().filter(|_| series.role == Role::Excess || selection.is_risky())
}
