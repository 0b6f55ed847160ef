//! The chosen series as one panel: their returns, cash, the factor and the warnings.

use super::covariates::Request;
use super::date_column::DateColumn;
use super::dividends::{self, Instrument};
use super::layout::Layout;
use super::options::{Report, Unit};
use super::select::{Purpose, Selection};
use super::series::Series;
use super::vocabulary::Role;
use super::{asof_join, cash, checks, returns, splits};
use crate::error::Result;
use crate::history::{Origin, Panel, Stamp};
use text::rounded;

/// One or more series from one table, on the same dates.
pub struct Chosen<'a> {
    pub request: Request<'a>,
    pub selections: &'a [Selection<'a>],
    pub series: &'a [Series],
    /// If they are returns, the same with the dates that others lack.
    pub whole: &'a [Series],
    /// That of their returns, or `None` for prices.
    pub unit: Option<Unit>,
}

impl Chosen<'_> {
    pub fn layout(&self) -> &Layout {
        self.selections[0].layout
    }

    pub fn panel(&self, report: &mut Report) -> Result<Panel> {
        if let Some(unit) = self.unit {
            report.notes.push(format!("The values were read as {} (--unit).", unit.words()));
        }
        let mut panel = returns::panel(self.series, self.whole, self.unit)?;
        if let Some(text) = &self.request.options.split {
            splits::undo_given(text, &mut panel, report)?;
        }
        let cash_note = cash::add(self, &mut panel, report)?;
        if self.request.has(Purpose::Factor) {
            let asset = &self.selections[0];
            self.request.covariate(Purpose::Factor, asset, report, |factor, layout, report| {
                let is_own = layout.is_simulated() && factor.name.eq_ignore_ascii_case("y");
                asof_join::add_factor(&mut panel, &factor, is_own, report)
            })?;
        }
        // Only now are the dates final.
        if let Some((note, cash)) = cash_note.zip(panel.cash.as_ref()) {
            let mean = rounded(100.0 * cash.iter().sum::<f64>() / panel.years(), 3);
            report.notes.push(format!("{note}: {mean}% a year on average."));
        }
        self.check(&mut panel, report);
        Ok(panel)
    }

    /// Where the steps of the panel stood.
    pub fn origin(&self, panel: &Panel) -> Origin {
        let line = |date: &Stamp| self.series[0].known_at(*date).map_or(0, |point| point.line);
        let date_column = match self.layout().date_column_of(self.selections[0].column.index) {
            DateColumn::Column(index, _) => Some(index),
            DateColumn::Parts(..) | DateColumn::Quarters(_) | DateColumn::Counted(_) => None,
        };
        let is_across = self.layout().titles_across.is_some();
        Origin { lines: panel.dates[1..].iter().map(line).collect(), date_column, is_across }
    }

    fn check(&self, panel: &mut Panel, report: &mut Report) {
        let earlier = std::mem::take(&mut report.warnings);
        let each = self.series.iter().enumerate();
        report.gather(each.map(|(at, x)| (x.name.clone(), self.check_asset(at, panel))).collect());
        report.warnings.extend(checks::of_dates(&panel.dates).chain(earlier));
    }

    fn check_asset(&self, asset: usize, panel: &mut Panel) -> Report {
        let (selection, series) = (&self.selections[asset], &self.series[asset]);
        let (returns, mut report) = (&mut panel.returns[asset], Report::default());
        let instrument = dividends::instrument(selection, series);
        let are_prices = self.unit.is_none();
        let may_split =
            are_prices && instrument == Instrument::Unknown && series.role != Role::Adjusted;
        let undo = self.request.options.undo_splits;
        report.warnings = splits::check(returns, &panel.dates, may_split, undo);
        report.warnings.extend(checks::of_returns(returns, &panel.dates));
        if are_prices && !self.layout().is_simulated() {
            // Of other prices it is only a possibility.
            let is_index = instrument == Instrument::Index;
            let remarks = if is_index { &mut report.warnings } else { &mut report.notes };
            remarks.extend(dividends::note(selection, instrument));
        }
        report
    }
}
