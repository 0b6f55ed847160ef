//! Steps that may meet a reflecting boundary.
//!
//! How hard a reflecting boundary pushes depends on the whole law of the paths beside it, which neither a mirrored
//! Gaussian nor a step with the right two moments has. So a path that can reach a reflecting boundary within a step
//! takes that step again, from the factor's transition law.

use super::Block;
use super::transition::TransitionLaw;
use crate::market::Market;
use crate::numerics::parabolic::Boundary;
use crate::numerics::random::Seed;
use crate::numerics::vector::{BLOCK, Row};

/// A reflecting boundary is within reach if a shock of this many deviations would carry a path to it.
const WITHIN_REACH: f64 = 4.0;
/// A zone's transition law covers shocks of this many standard deviations from any state in the zone.
const COVERED: f64 = 5.0;
/// The search for a zone's edge shrinks the zone to this share of itself at each try.
const NARROWING: f64 = 0.8;
/// The search ends after this many tries. By then the zone is so thin that mirroring serves for any step
/// from outside it.
const MOST_NARROWINGS: usize = 16;

/// The states from which one reflecting boundary is within reach.
struct Zone {
    states: [f64; 2],
    /// The transition law, built when a path first enters the zone. In most markets none does.
    law: Option<TransitionLaw>,
}

pub struct Reflection {
    market: Market,
    length: f64,
    zones: Vec<Zone>,
}

impl Reflection {
    /// Finds the zone beside each reflecting boundary that lies at an end of `range`, for steps of `length`
    /// years.
    pub fn new(market: &Market, range: [f64; 2], length: f64) -> Self {
        let (support, edges) = (market.dynamics().support(), market.edges());
        let is_wall = |&side: &usize| {
            matches!(edges[side], Boundary::Reflecting { .. }) && range[side] == support[side]
        };
        let zones = (0..2).filter(is_wall).map(|side| Zone::new(market, side, length)).collect();
        Self { market: market.clone(), length, zones }
    }

    /// Redraws `step` from the exact transition law, on the paths that began it near a reflecting boundary.
    #[inline(always)]
    pub fn retake(&mut self, block: &mut Block, step: usize, seed: Seed) {
        let is_visited = |zone: &Zone| {
            block.state[step].0.iter().fold(false, |visited, &y| visited | zone.holds(y))
        };
        if self.zones.iter().any(is_visited) {
            self.draw(block, step, seed);
        }
    }

    /// The slow part of [`Self::retake`], which is kept out of the simulator's inner loop.
    #[inline(never)]
    fn draw(&mut self, block: &mut Block, step: usize, seed: Seed) {
        let mut uniforms = [Row::default(); 3];
        seed.child(step as u64).fill_uniform(&mut uniforms);
        for path in 0..BLOCK {
            let y = block.state[step].0[path];
            let Some(zone) = self.zones.iter_mut().find(|zone| zone.holds(y)) else { continue };
            let law = zone.law.get_or_insert_with(|| {
                let range = self.market.reach(zone.states, self.length, COVERED, &|_| 0.0);
                TransitionLaw::new(&self.market, range, self.length)
            });
            let drawn = law.draw(y, uniforms.each_ref().map(|row| row.0[path]));
            block.state[step + 1].0[path] = drawn.next;
            block.excess[step].0[path] = drawn.excess;
            block.deviation[step].0[path] = drawn.deviation;
            block.spanned[step].0[path] = drawn.noise * self.market.correlation as f32;
        }
    }
}

impl Zone {
    /// The zone beside the low (`side` 0) or the high (1) end of the factor's domain.
    fn new(market: &Market, side: usize, length: f64) -> Self {
        let wall = market.dynamics().support()[side];
        let reach =
            |y: f64, tilt: &dyn Fn(f64) -> f64| market.reach([y; 2], length, WITHIN_REACH, tilt);
        // As if the drift led to the reflecting boundary, whichever way it points.
        let mut edge = reach(wall, &|y| -2.0 * market.at(y).drift)[1 - side];
        for _ in 0..MOST_NARROWINGS {
            let nearer = wall + NARROWING * (edge - wall);
            if reach(nearer, &|_| 0.0)[side] == wall {
                break;
            }
            edge = nearer;
        }
        Self { states: [wall.min(edge), wall.max(edge)], law: None }
    }

    #[inline(always)]
    fn holds(&self, y: f32) -> bool {
        (y >= self.states[0] as f32) & (y <= self.states[1] as f32)
    }
}
