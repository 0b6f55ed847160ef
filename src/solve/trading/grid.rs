//! Backward induction through the trading dates, on one grid in y and h.

use super::between_dates::{BetweenDates, Sheet};
use super::lines::Lines;
use super::mesh::{Focus, FocusFinder, factor_nodes, node_length};
use super::trade::HoldingAxis;
use super::trade_map::TradeMap;
use super::{TradingPolicy, TradingProblem, TradingValues};
use crate::error::Result;
use crate::numerics::interpolate::Window;
use crate::numerics::parabolic::{Boundary, Domain};
use crate::policy::NoTradeRegion;
use crate::progress::Progress;

/// The domain reaches as far as paths that stray this many standard deviations, and a little further
/// at each level, so that refining shows its effect too.
const DEVIATIONS: f64 = 5.0;
const DEVIATIONS_A_LEVEL: f64 = 0.4;
/// The nodes in y and in h at level 0. Each level has half as many again.
const COARSEST_NODES: f64 = 24.0;
const GROWTH: f64 = 1.5;
/// Without a factor, nodes in h are cheap, and its levels start this much higher.
const HEAD_START: usize = 3;
/// A user's rule is asked on this many lines for each of the factor's cells.
pub const PARTS_FOR_RULES: usize = 4;
/// The utility is rescaled to about 0 when the wealth that it stands for, to the power 1 − η, is this far from 1.
const RESCALE_BEYOND: f64 = 0.2;

/// How fine a grid is, and where.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// In y and in h.
    pub levels: [usize; 2],
    pub focus: Focus,
    /// A range of y on which the solution must be good, besides the start.
    pub cover: Option<[f64; 2]>,
    /// Whether w runs on in a straight line past any reflecting boundary.
    pub ignores_walls: bool,
}

/// A problem on one grid. Policies that are valued on the same grid share most of its error.
#[derive(Clone)]
pub struct TradingGrid {
    pub problem: TradingProblem,
    pub(super) layout: Layout,
    domain: Domain,
    states: Vec<f64>,
    axis: HoldingAxis,
    between_dates: BetweenDates,
}

/// What one induction gives.
pub struct Induction {
    /// w at the start: NaN if the grid is too coarse for it, or it is infinite.
    pub w: f64,
    /// Where the policy was seen to start and stop trading.
    pub focus: Focus,
    /// The optimum's.
    pub region: Option<NoTradeRegion>,
    /// If they were asked for.
    pub values: Option<TradingValues>,
}

/// Writes the utility before a date's trade, from that after it.
type TradeOnDate<'a> = &'a mut dyn FnMut(usize, &Sheet, &mut Sheet) -> Result<()>;

/// The utility just after the first date's trade, at the factor's start.
struct FirstDate {
    after: Vec<f64>,
    /// What rescaling has taken out of w.
    offset: f64,
    values: Option<TradingValues>,
}

impl TradingGrid {
    /// Places the nodes in y and h as `layout` says, and discretises the equation on them. `None` if it is too
    /// stiff there.
    pub(super) fn new(problem: &TradingProblem, layout: Layout) -> Option<Self> {
        let count = |level: usize| (COARSEST_NODES * GROWTH.powi(level as i32)).round() as usize;
        let deviations = DEVIATIONS + DEVIATIONS_A_LEVEL * layout.levels[0] as f64;
        let mut domain = problem.market.domain(deviations, layout.cover);
        if layout.ignores_walls {
            domain.edges =
                domain.edges.map(|edge| if is_wall(edge) { Boundary::Artificial } else { edge });
        }
        let states = factor_nodes(&*problem.market, &domain, count(layout.levels[0]));
        let head_start = if states.len() == 1 { HEAD_START } else { 0 };
        let holdings = layout.focus.nodes(count(layout.levels[1] + head_start).next_multiple_of(4));
        let between_dates = BetweenDates::new(problem, &states, domain.edges, &holdings)?;
        let axis = HoldingAxis::new(problem, holdings);
        Some(Self { problem: problem.clone(), layout, domain, states, axis, between_dates })
    }

    pub(super) fn has_factor(&self) -> bool {
        self.states.len() > 1
    }

    /// Whether paths reach a reflecting boundary.
    pub(super) fn has_walls(&self) -> bool {
        self.domain.edges.into_iter().any(is_wall)
    }

    /// The work of an induction, as a count of the nodes' updates.
    pub fn work(&self) -> f64 {
        let updates = self.between_dates.applications() + 2 * PARTS_FOR_RULES;
        (self.states.len() * self.axis.nodes.len()) as f64
            * updates as f64
            * self.problem.dates as f64
    }

    /// The optimum, with its region recorded on `parts` lines for each of the factor's cells.
    pub(super) fn optimum(
        &self,
        parts: usize,
        keeps_values: bool,
        progress: Progress,
    ) -> Result<Induction> {
        let (lines, mut finder) = (Lines::new(&self.states, parts), FocusFinder::default());
        let (count, likelihoods) = (lines.states.len(), self.likelihoods());
        let mut edges = vec![[0.0; 2]; count * self.problem.dates];
        let mut line = vec![0.0; self.axis.nodes.len()];
        let trade: TradeOnDate = &mut |date, after, before| {
            let edges = &mut edges[date * count..][..count];
            for (at, (edges, window)) in edges.iter_mut().zip(&lines.windows).enumerate() {
                *edges = if at % parts == 0 {
                    self.axis.region(after.row(at / parts))
                } else {
                    after.between_rows(window, &mut line);
                    self.axis.region(&line)
                };
            }
            for (row, &edges) in lines.on_rows(edges).enumerate() {
                let map = TradeMap::clipping(edges);
                map.turns().for_each(|holding| finder.add(holding, likelihoods[row]));
                self.axis.trade(after.row(row), &map, before.row_mut(row));
            }
            Ok(())
        };
        let first = self.induct(trade, keeps_values, progress)?;
        let holding = self.axis.best_holding(&first.after, self.problem.terms.held);
        let region = Some(NoTradeRegion::new(lines.states, edges));
        Ok(Induction { region, ..self.conclude(first, holding, finder) })
    }

    /// A policy, which is asked on `parts` lines for each of the factor's cells.
    pub(super) fn evaluate(
        &self,
        policy: TradingPolicy,
        parts: usize,
        keeps_values: bool,
        progress: Progress,
    ) -> Result<Induction> {
        let (lines, mut finder) = (Lines::new(&self.states, parts), FocusFinder::default());
        let (likelihoods, mut uncorrected) = (self.likelihoods(), self.sheet());
        let trade: TradeOnDate = &mut |date, after, before| {
            let trades = |states: &[f64]| policy.trades(&self.problem, date, states);
            let maps = trades(&lines.states)?;
            for (row, map) in lines.on_rows(&maps).enumerate() {
                map.turns().for_each(|holding| finder.add(holding, likelihoods[row]));
                self.axis.trade(after.row(row), map, before.row_mut(row));
            }
            if parts == 1 || maps.iter().all(|map| *map == maps[0]) {
                return Ok(());
            }
            uncorrected.copy_from(before);
            lines.correct(&self.axis, [after, &uncorrected], &maps, &trades, before)
        };
        let first = self.induct(trade, keeps_values, progress)?;
        let holding = policy.holding(
            &self.problem,
            0,
            self.problem.market.start(),
            self.problem.terms.held,
        )?;
        Ok(self.conclude(first, holding, finder))
    }

    /// Runs backward induction from the horizon to the first trading date, applying `trade` on each date. The
    /// value on every date is stored only if `keeps_values`.
    fn induct(
        &self,
        trade: TradeOnDate,
        keeps_values: bool,
        progress: Progress,
    ) -> Result<FirstDate> {
        let dates = self.problem.dates;
        let [mut sheet, mut before, mut spare] = [(); 3].map(|()| self.sheet());
        let mut values = keeps_values
            .then(|| TradingValues::new(&self.problem, &self.states, &self.axis.nodes))
            .transpose()?;
        let mut offset = 0.0;
        for date in (0..dates).rev() {
            progress((dates - 1 - date) as f64 / dates as f64)?;
            self.between_dates.step_back(&mut sheet, [&mut before, &mut spare]);
            trade(date, &sheet, &mut before)?;
            if let Some(values) = &mut values {
                values.record(date, &before, offset);
            }
            if date > 0 {
                std::mem::swap(&mut sheet, &mut before);
                offset += self.rescale(&mut sheet);
            }
        }
        let mut after = vec![0.0; self.axis.nodes.len()];
        sheet.between_rows(&Window::new(&self.states, self.problem.market.start()), &mut after);
        Ok(FirstDate { after, offset, values })
    }

    /// Takes a constant out of w, and returns it. Over a long horizon u would otherwise crowd against
    /// its limit of 1/(η − 1), and lose its digits.
    fn rescale(&self, sheet: &mut Sheet) -> f64 {
        let nearest =
            |nodes: &[f64], at: f64| nodes.partition_point(|&node| node < at).min(nodes.len() - 1);
        let row = nearest(&self.states, self.problem.market.start());
        let utility = sheet.row(row)[nearest(&self.axis.nodes, self.problem.terms.held)];
        let scale = 1.0 + self.problem.power() * utility;
        if (scale - 1.0).abs() < RESCALE_BEYOND || scale <= 0.0 {
            return 0.0;
        }
        for row in 0..self.states.len() {
            sheet.row_mut(row).iter_mut().for_each(|value| *value = (*value - utility) / scale);
        }
        self.problem.w_of(utility)
    }

    fn conclude(&self, first: FirstDate, holding: f64, finder: FocusFinder) -> Induction {
        let utility = self.axis.value_before(&first.after, self.problem.terms.held, holding);
        let variance = self.problem.market.moments(self.domain.centre).variance;
        Induction {
            w: first.offset + self.problem.w_of(utility),
            focus: finder.focus((variance * self.problem.step()).sqrt()),
            region: None,
            values: first.values,
        }
    }

    /// Roughly how much of their time paths spend at each of the factor's nodes.
    fn likelihoods(&self) -> Vec<f64> {
        if !self.has_factor() {
            return vec![1.0];
        }
        let density =
            |y: f64| (-((y - self.domain.centre) / self.domain.width).powi(2) * 2.0).exp();
        let weight = |(row, &y): (usize, &f64)| density(y) * node_length(&self.states, row);
        self.states.iter().enumerate().map(weight).collect()
    }

    fn sheet(&self) -> Sheet {
        Sheet::zeros(self.states.len(), self.axis.nodes.len())
    }
}

fn is_wall(edge: Boundary) -> bool {
    matches!(edge, Boundary::Reflecting { .. })
}
