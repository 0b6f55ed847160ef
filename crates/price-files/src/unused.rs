//! Names the columns that a reading has neither used nor spoken of, each with the reason.

use super::headers::Column;
use super::layout::Layout;
use super::options::{Report, listed};
use super::select::Selection;
use super::values::is_missing;
use std::collections::HashSet;

pub fn name_columns(layout: &Layout, selections: &[Selection], report: &mut Report) {
    let mut known: HashSet<_> = report.explained.iter().copied().chain(layout.clock).collect();
    for Selection { column, .. } in selections {
        let dates = layout.date_column_of(column.index);
        known.extend((0..layout.columns.len()).filter(|index| dates.uses(*index)));
        known.insert(column.index);
    }
    let (mut empty, mut others) = (Vec::new(), [const { Vec::new() }; 4]);
    for column in &layout.columns {
        if known.contains(&column.index) || layout.holds_tickers(column.index) {
            continue;
        } else if !is_empty(layout, column) {
            let has = [column.is_numeric, layout.holds_dates(column.index), column.counts_rows];
            others[has.iter().position(|is| *is).unwrap_or(3)].push(column.name.as_str());
        } else if !column.header.is_empty() {
            empty.push(column.name.as_str());
        }
    }
    // A download that failed for one ticker leaves its header over nothing.
    empty.extend(layout.headers_over_nothing());
    if !empty.is_empty() {
        report.warnings.push(format!("Left out {}, with no values at all.", listed(&empty)));
    }
    let reasons = ["not asked for", "other dates", "the rows' numbers", "text"];
    let said = others.iter().zip(reasons).filter(|(names, _)| !names.is_empty());
    let said: Vec<_> = said.map(|(names, why)| format!("{}, as {why}", listed(names))).collect();
    if !said.is_empty() {
        report.notes.push(format!("Columns left out: {}.", said.join("; ")));
    }
}

fn is_empty(layout: &Layout, column: &Column) -> bool {
    Selection::whole(layout, column).cells().all(is_missing)
}
