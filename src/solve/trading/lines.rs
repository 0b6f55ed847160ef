//! Trades between the factor's nodes.
//!
//! A rule that follows a moving target bends the value along a curve that crosses the rows of nodes, and
//! the rows alone would misjudge what it trades. So the trade is also made on lines between the rows. What
//! interpolation from the rows misses there is then shared out to the two beside it.

use super::between_dates::Sheet;
use super::mesh::node_length;
use super::trade::HoldingAxis;
use super::trade_map::TradeMap;
use crate::error::Result;
use crate::numerics::interpolate::Window;

/// A rule may jump between two lines if what it trades to changes by this much,
const LEAST_JUMP: f64 = 0.01;
/// and by this many times what it does between the lines beside them.
const SUDDEN: f64 = 2.0;
const BISECTIONS: usize = 12;

/// The trades at each of some values of the factor.
pub type Trades<'a> = &'a dyn Fn(&[f64]) -> Result<Vec<TradeMap>>;

/// Values of the factor that divide each cell between its nodes into equal parts.
#[derive(Clone, Debug)]
pub struct Lines {
    nodes: Vec<f64>,
    /// The nodes are every `parts`-th of these.
    pub states: Vec<f64>,
    pub windows: Vec<Window<6>>,
    parts: usize,
}

/// A line between two rows, and the length of y that it stands for.
struct Line<'a> {
    y: f64,
    cell: usize,
    length: f64,
    window: &'a Window<6>,
    map: &'a TradeMap,
}

impl Lines {
    pub fn new(nodes: &[f64], parts: usize) -> Self {
        let within = |cell: &[f64]| {
            let (from, length) = (cell[0], cell[1] - cell[0]);
            (0..parts).map(move |part| from + length * part as f64 / parts as f64)
        };
        let states: Vec<f64> =
            nodes.windows(2).flat_map(within).chain(nodes.last().copied()).collect();
        let windows = states.iter().map(|&y| Window::new(nodes, y)).collect();
        Self { nodes: nodes.into(), states, windows, parts }
    }

    /// Picks from `each`, which has an item for every line, the items of the lines that lie on rows of nodes.
    pub fn on_rows<'a, T>(&self, each: &'a [T]) -> impl Iterator<Item = &'a T> + use<'a, T> {
        each.iter().step_by(self.parts)
    }

    /// Adds to `corrected` what the rows of `before` miss of the trades `maps`, one for each line.
    pub fn correct(
        &self,
        axis: &HoldingAxis,
        [after, before]: [&Sheet; 2],
        maps: &[TradeMap],
        trades: Trades,
        corrected: &mut Sheet,
    ) -> Result<()> {
        let [mut traded, mut interpolated] = [(); 2].map(|()| vec![0.0; axis.nodes.len()]);
        let mut add = |Line { y, cell, length, window, map }: Line| {
            after.between_rows(window, &mut interpolated);
            axis.trade(&interpolated, map, &mut traded);
            before.between_rows(window, &mut interpolated);
            let share = (y - self.nodes[cell]) / (self.nodes[cell + 1] - self.nodes[cell]);
            for (row, share) in [(cell, 1.0 - share), (cell + 1, share)] {
                let weight = share * length / node_length(&self.nodes, row);
                for ((value, traded), expected) in
                    corrected.row_mut(row).iter_mut().zip(&traded).zip(&interpolated)
                {
                    *value += weight * (traded - expected);
                }
            }
        };
        for line in (0..self.states.len()).filter(|line| line % self.parts != 0) {
            let (y, length) = (self.states[line], self.states[line + 1] - self.states[line]);
            add(Line {
                y,
                cell: line / self.parts,
                length,
                window: &self.windows[line],
                map: &maps[line],
            });
        }
        // The lines put a jump half way between two of them, so the stretch from there to its true place
        // changes sides.
        for Jump { line, ends, maps } in self.jumps(maps, trades)? {
            let misplaced = self.states[line].midpoint(self.states[line + 1]) - ends[0];
            for ((y, map), length) in ends.into_iter().zip(&maps).zip([-misplaced, misplaced]) {
                add(Line {
                    y,
                    cell: line / self.parts,
                    length,
                    window: &Window::new(&self.nodes, y),
                    map,
                });
            }
        }
        Ok(())
    }

    /// Finds where the rule jumps in y, by bisecting each sudden change between two lines.
    fn jumps(&self, maps: &[TradeMap], trades: Trades) -> Result<Vec<Jump>> {
        let changes: Vec<f64> = maps.windows(2).map(|pair| change(&pair[0], &pair[1])).collect();
        let is_sudden = |&line: &usize| {
            let beside = [line.wrapping_sub(1), line + 1]
                .map(|other| changes.get(other).copied().unwrap_or(0.0));
            changes[line] > LEAST_JUMP.max(SUDDEN * beside[0].max(beside[1]))
        };
        let bracket = |line: usize| Jump {
            line,
            ends: [self.states[line], self.states[line + 1]],
            maps: [maps[line].clone(), maps[line + 1].clone()],
        };
        let mut jumps: Vec<Jump> = (0..changes.len()).filter(is_sudden).map(bracket).collect();
        for _ in 0..BISECTIONS {
            if jumps.is_empty() {
                break;
            }
            let middles: Vec<f64> =
                jumps.iter().map(|jump| jump.ends[0].midpoint(jump.ends[1])).collect();
            for ((jump, map), y) in jumps.iter_mut().zip(trades(&middles)?).zip(middles) {
                let end = usize::from(change(&jump.maps[0], &map) > change(&map, &jump.maps[1]));
                (jump.ends[end], jump.maps[end]) = (y, map);
            }
            jumps.retain(|jump| change(&jump.maps[0], &jump.maps[1]) > LEAST_JUMP);
        }
        Ok(jumps)
    }
}

/// Two values of the factor, beyond this line, with a jump of the rule between them.
struct Jump {
    line: usize,
    ends: [f64; 2],
    maps: [TradeMap; 2],
}

fn change(one: &TradeMap, other: &TradeMap) -> f64 {
    let ([low, high], [other_low, other_high]) = (one.extremes(), other.extremes());
    (low - other_low).abs().max((high - other_high).abs())
}
