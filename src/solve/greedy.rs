//! The greedy policy: the one that maximises the Hamiltonian under a given value function, as in the policy
//! improvement step (6.9).

use super::Problem;
use crate::numerics::parabolic::Surface;
use crate::policy::{Hamiltonian, Holding, Policy, PortfolioPolicy};
use std::cell::RefCell;

/// The greedy policy for one stock.
#[derive(Clone, Debug)]
pub struct Greedy {
    pub problem: Problem,
    /// The value w whose derivative w_y gives the hedging demand. Without one the policy is myopic.
    pub value: Option<Surface>,
}

impl Policy for Greedy {
    fn at(&self, tau: f64, y: f64) -> Option<Holding> {
        let y = self.problem.market.where_risky(y);
        let slope = self.value.as_ref().map_or(0.0, |value| value.slope(tau, y));
        self.problem.local(y).best_holding(&self.problem.investor, self.problem.bounds(), slope)
    }

    fn follows_variance(&self) -> bool {
        true
    }
}

/// The greedy policy for several assets. Each search for the best portfolio starts from the last one found.
pub struct GreedyPortfolio {
    against: Greedy,
    last: RefCell<Option<Hamiltonian>>,
}

impl GreedyPortfolio {
    pub fn new(against: Greedy) -> Self {
        Self { against, last: RefCell::new(None) }
    }
}

impl PortfolioPolicy for GreedyPortfolio {
    fn portfolio(&self, tau: f64, y: f64, holdings: &mut Vec<Holding>) -> Option<()> {
        let (Greedy { problem, value }, mut last) = (&self.against, self.last.borrow_mut());
        let y = problem.market.where_risky(y);
        let mut hamiltonian = problem.hamiltonian(y);
        if let Some(last) = last.as_ref() {
            hamiltonian.resume(last);
        }
        let slope = value.as_ref().map_or(0.0, |value| value.slope(tau, y));
        last.insert(hamiltonian).maximiser(slope, holdings)
    }

    /// Always true: a greedy holding's variance, before truncation, is inversely proportional to its asset's.
    fn has_singular_entropy(&self) -> bool {
        true
    }
}
