//! Out-of-sample wealth for any number of assets: a given policy, followed on simulated paths.

use super::MarketSimulator;
use super::out_of_sample::{DeployedPolicy, Mode};
use crate::market::Market;
use crate::numerics::matrix::Matrix;
use crate::numerics::vector::{BLOCK, Row, rows, vectorised};
use crate::policy::{Holding, PortfolioPolicy};
use std::cell::{Cell, RefCell};

pub struct DeployedPortfolio {
    /// Tables of the mean and variance of each asset's holding.
    assets: Vec<DeployedPolicy>,
    correlation: Matrix,
    /// Space for each asset's returns.
    returns: Vec<Row>,
}

impl DeployedPortfolio {
    /// Tabulates the policy over the times and states that paths reach.
    pub fn new(
        policy: &dyn PortfolioPolicy,
        mode: Mode,
        market: &Market,
        horizon: f64,
        steps: usize,
    ) -> Self {
        let count = market.asset_count();
        // Every asset's table asks for the same points in the same order, so each is solved for once.
        let answers = RefCell::new(Vec::<Option<Vec<[f64; 2]>>>::new());
        let of_asset = |asset: usize| {
            let asked = Cell::new(0);
            let moments = |tau: f64, y: f64| {
                let (point, mut answers) = (asked.replace(asked.get() + 1), answers.borrow_mut());
                if point == answers.len() {
                    let mut holdings = Vec::new();
                    let moments = |holding: &Holding| [holding.mean(), holding.variance()];
                    let found = policy.portfolio(tau, y, &mut holdings);
                    answers.push(found.map(|()| holdings.iter().map(moments).collect()));
                }
                Some(answers[point].as_ref()?[asset])
            };
            DeployedPolicy::from_moments(&moments, mode, market, horizon, steps)
        };
        Self {
            assets: (0..count).map(of_asset).collect(),
            correlation: market
                .assets()
                .map_or(Matrix::identity(1), |assets| (*assets.correlation).clone()),
            returns: rows(count * steps),
        }
    }

    /// Each path's growth of log wealth over the horizon, on the simulator's present block. The portfolio
    /// is rebalanced continuously.
    pub fn run(&mut self, simulator: &MarketSimulator) -> [f64; BLOCK] {
        if let [only] = &self.assets[..] {
            return only.run(simulator.first(), &mut self.returns);
        }
        simulator.returns(&mut self.returns);
        let (mut totals, mut risks) = ([0.0; BLOCK], rows(self.assets.len()));
        for step in 0..simulator.first().cash.len() {
            let growth = self.step(simulator, step, &mut risks);
            totals.iter_mut().zip(growth.0).for_each(|(total, growth)| *total += f64::from(growth));
        }
        totals
    }

    /// Each path's growth of log wealth over one step, by the exploratory dynamics (2.5). `risks` is
    /// scratch space for each asset's holding times its standard deviation.
    fn step(&self, simulator: &MarketSimulator, step: usize, risks: &mut [Row]) -> Row {
        let (first, steps) = (simulator.first(), simulator.first().cash.len());
        let (mut growth, mut explored, mut moments) =
            (first.cash[step], Row::default(), [Row::default(); 2]);
        for (asset, policy) in self.assets.iter().enumerate() {
            vectorised!(simd => policy.slice(step, steps).read(simd, &first.state[step], &mut moments));
            let deviations = &simulator.assets[asset].block.deviation[step].0;
            risks[asset].0 = std::array::from_fn(|path| moments[0].0[path] * deviations[path]);
            let mut shared = risks[asset].0.map(|risk| 0.5 * risk);
            for (earlier, &correlation) in risks[..asset].iter().zip(&self.correlation[asset]) {
                shared
                    .iter_mut()
                    .zip(earlier.0)
                    .for_each(|(sum, risk)| *sum += correlation as f32 * risk);
            }
            for path in 0..BLOCK {
                let variance = deviations[path] * deviations[path];
                let gain = self.returns[asset * steps + step].0[path] + 0.5 * variance;
                growth.0[path] += moments[0].0[path] * gain - risks[asset].0[path] * shared[path];
                explored.0[path] += moments[1].0[path].max(0.0) * variance;
            }
        }
        let normals = &simulator.spare_normals()[step].0;
        Row(std::array::from_fn(|path| {
            growth.0[path] + explored.0[path].sqrt() * normals[path] - 0.5 * explored.0[path]
        }))
    }
}
