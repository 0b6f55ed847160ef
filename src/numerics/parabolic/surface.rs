//! A solution on the grid, and between its nodes.

use super::STAGES;
use crate::numerics::interpolate::Window;

#[derive(Clone, Debug)]
pub struct Surface {
    pub nodes: Vec<f64>,
    pub times: Vec<f64>,
    /// `values[time][node]`
    pub values: Vec<Vec<f64>>,
    /// `stage_slopes[stage][node]`: the slope at every implicit stage, so that a later equation on
    /// the same grid can use it without interpolating.
    pub stage_slopes: Vec<Vec<f64>>,
    /// The derivative of H in w_y at each node, at the last time. It acts on w as a drift would.
    pub effective_drift: Vec<f64>,
    /// Of Newton's method, in all. Each evaluates the source at every node.
    #[cfg_attr(not(test), allow(dead_code, reason = "tests pin it, so that lost speed shows"))]
    pub iterations: usize,
}

impl Surface {
    pub fn value(&self, tau: f64, y: f64) -> f64 {
        self.interpolate(tau, y, |time, node| self.values[time][node])
    }

    pub fn slope(&self, tau: f64, y: f64) -> f64 {
        self.interpolate(tau, y, |time, node| self.slope_on_grid(time, node))
    }

    pub fn slope_on_grid(&self, time: usize, node: usize) -> f64 {
        if time == 0 { 0.0 } else { self.stage_slopes[STAGES * time - 1][node] }
    }

    fn interpolate(&self, tau: f64, y: f64, at: impl Fn(usize, usize) -> f64) -> f64 {
        let in_space = Window::<6>::new(&self.nodes, y);
        Window::<4>::new(&self.times, tau).apply(|time| in_space.apply(|node| at(time, node)))
    }
}
