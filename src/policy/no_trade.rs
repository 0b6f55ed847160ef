//! The no-trade region: the holdings that are not worth the cost of changing (Magill and
//! Constantinides, 1976). From outside it the investor trades to its nearer edge.

use crate::numerics::interpolate::Window;

/// A region's low and high edge on each trading date, as functions of the factor.
#[derive(Clone, Debug, PartialEq)]
pub struct NoTradeRegion {
    states: Vec<f64>,
    /// The states of each date in turn. A region that never changes has one date.
    edges: Vec<[f64; 2]>,
}

impl NoTradeRegion {
    /// Makes the region from its lower and upper edges on a grid. `states` rise, and `edges` runs through them
    /// for each date in turn. The last date's edges hold from then on.
    pub fn new(states: Vec<f64>, edges: Vec<[f64; 2]>) -> Self {
        Self { states, edges }
    }

    /// Linear between its states, and constant beyond them.
    pub fn at(&self, date: usize, y: f64) -> [f64; 2] {
        let count = self.states.len();
        let edges = &self.edges[(date * count).min(self.edges.len() - count)..];
        let window = Window::<2>::new(&self.states, y);
        [0, 1].map(|side| window.apply(|state| edges[state][side]))
    }

    /// The holding after trading from `held`.
    pub fn holding(&self, date: usize, y: f64, held: f64) -> f64 {
        let [low, high] = self.at(date, y);
        held.max(low).min(high)
    }

    /// The least and the greatest state for which it was computed.
    pub fn domain(&self) -> [f64; 2] {
        [self.states[0], self.states[self.states.len() - 1]]
    }
}
