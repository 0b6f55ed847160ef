//! Returns in excess of cash: how they are known, and cash added back.

use super::assemble::Chosen;
use super::layout::Layout;
use super::options::{RateUnit, Report, Unit, listed};
use super::returns::{compounded, within};
use super::series::Series;
use super::vocabulary::{Role, fold, mentions};
use crate::error::{Error, Result};
use crate::history::Panel;
use text::quoted;

const SAYS_EXCESS: &str = "excess uberrendite* minus_the_risk* less_the_risk* net_of_the_risk* \
    over_the_risk* minus_risk_free minus_rf";
const DENIES: &str = "not_excess not_in_excess non_excess no_excess excess_of_1* kurtosis";

/// For each series, whether it lacks the return of cash.
pub fn lacking_cash(chosen: &Chosen, report: &mut Report) -> Vec<bool> {
    let (all, is_declared) = (chosen.series, chosen.request.options.excess);
    if is_declared || chosen.unit.is_none() {
        return vec![is_declared; all.len()];
    }
    if let Some(caption) = caption(chosen.layout()) {
        report.warnings.push(format!(
            "The returns were taken to be in excess of cash, as with --excess, since the file says {}. \
             If they are not, remove those words.",
            quoted(&caption)
        ));
        return vec![true; all.len()];
    }
    all.iter().map(|series| series.role == Role::Excess).collect()
}

/// A title that calls the returns excess. If a column is named so, the title speaks of that.
fn caption(layout: &Layout) -> Option<String> {
    if layout.columns.iter().any(|column| column.role == Role::Excess) {
        return None;
    }
    // A long line is searched a sentence at a time.
    let captions = layout.captions();
    let mut sentences = captions.iter().flat_map(|line| line.split_inclusive(". "));
    let says_so =
        |text: &&str| mentions(&fold(text), SAYS_EXCESS) && !mentions(&fold(text), DENIES);
    sentences.find(says_so).map(|text| text.trim().into())
}

/// Adds each row's own return of cash, as the table's author would, to the series that lack it.
pub fn add_own_cash(
    chosen: &Chosen,
    panel: &mut Panel,
    (cash, cash_unit): (&Series, RateUnit),
    lacks_cash: &mut [bool],
    report: &mut Report,
) -> Result<()> {
    let Some(unit) = chosen.unit else { return Ok(()) };
    let mut names = Vec::new();
    for (asset, series) in chosen.whole.iter().enumerate() {
        if std::mem::take(&mut lacks_cash[asset]) {
            let total = with_own_cash(within(series, &panel.dates), unit, cash, cash_unit)?;
            panel.returns[asset] = compounded(&total, unit, &panel.dates)?;
            names.push(&series.name);
        }
    }
    if !names.is_empty() {
        let (own, added) = (listed(&names), quoted(&cash.name));
        report.notes.push(format!("The asset's return is {own} plus {added}."));
        if let [name] = &mut panel.names[..] {
            *name = format!("{name} + {}", cash.name);
        }
    }
    Ok(())
}

fn with_own_cash(excess: Series, unit: Unit, cash: &Series, cash_unit: RateUnit) -> Result<Series> {
    let whole = if unit.is_percent() || excess.has_percent_signs { 100.0 } else { 1.0 };
    let (mut total, scale) = (excess, whole / cash_unit.whole(cash));
    for point in &mut total.points {
        let Some(same) = cash.known_at(point.stamp).filter(|same| same.stamp == point.stamp) else {
            let message = format!(
                "Row {} has an excess return but no {}. Fill it in or remove the row.",
                point.line,
                quoted(&cash.name)
            );
            return Err(Error::input("", message));
        };
        point.value += scale * same.value;
    }
    Ok(total)
}

/// Without a rate, cash earns nothing, so that the returns stay in excess of it.
pub fn add_cash(panel: &mut Panel, lacks_cash: &[bool], report: &mut Report) {
    if !lacks_cash.contains(&true) {
        return;
    }
    let Some(cash) = &panel.cash else {
        panel.cash = Some(vec![0.0; panel.steps()]);
        return report.warnings.push(
            "The returns are in excess of cash, and there is no rate to add to them: cash earns \
             nothing, and growth is that of the excess. Give --rate for the whole return."
                .into(),
        );
    };
    for (returns, _) in panel.returns.iter_mut().zip(lacks_cash).filter(|(_, lacks)| **lacks) {
        for (gain, cash) in returns.iter_mut().zip(cash) {
            *gain = (*gain + cash).max(f64::EPSILON - 1.0);
        }
    }
    report.notes.push("The returns are in excess of cash, so its return was added.".into());
}
