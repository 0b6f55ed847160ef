//! The interface of a learner: what it is told, what it observes, and what it must provide.

use super::{Initial, Learned, MarketEstimate};
use crate::error::Result;
use crate::field::{FieldVisitor, Names};
use crate::numerics::quadratic_programme::Constraints;
use crate::numerics::random::Seed;
use crate::numerics::vector::Row;
use crate::policy::Investor;
use crate::policy::parametric::Parametrisation;
use std::sync::Arc;

/// All that a learner may be told before it starts.
#[derive(Clone, Debug)]
pub struct Known {
    pub investor: Investor,
    pub constraints: Arc<Constraints>,
    /// Whether the market lists its assets, be it only one. What is learned is then a portfolio.
    pub is_multi_asset: bool,
    /// The interest rate r at the start.
    pub rate: f64,
    /// The number of steps in a path.
    pub steps: usize,
    /// The number of paths in an episode.
    pub batch: usize,
    /// The paper's parametric forms, where the market has them.
    pub forms: Option<Parametrisation>,
    pub initial: Initial,
}

impl Known {
    pub fn assets(&self) -> usize {
        self.constraints.size()
    }

    /// Δt, in years.
    pub fn step_length(&self) -> f64 {
        self.investor.horizon / self.steps as f64
    }
}

/// What a learner holds in one stock along a block of paths, which decides the growth that it then sees.
pub enum Holdings<'a> {
    /// Wealth earns what these fractions in the stock do.
    Drawn(&'a [Row]),
    /// Wealth follows the paper's exploratory dynamics (2.5).
    Exploratory { mean: &'a [Row], variance: &'a [Row] },
}

/// What a learner sees of a block of paths.
#[derive(Clone, Copy)]
pub struct Observed<'a> {
    /// How many of the block's paths count.
    pub paths: usize,
    /// The factor, at the start of each step and at the horizon.
    pub state: &'a [Row],
    /// For a learner that acts, the log growth of its wealth over each step. For one that only
    /// watches, the log returns above cash: all the steps of the first asset, then of the next.
    pub growth: &'a [Row],
    /// The log return of cash over each step, if the rate varies.
    pub cash: Option<&'a [Row]>,
}

/// Why learning cannot go on. The learner keeps its last sound parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Diverged(pub &'static str);

/// A learner that trades one stock, and sees only what its own holdings earn.
pub trait Acting {
    /// Its holdings at each step, where the factor is `state[step]`. Its draws come from `seed`.
    ///
    /// It is given all the steps at once, for speed. A step's holding must depend on that step's
    /// state alone, which `an_action_does_not_depend_on_later_states` tests of every learner.
    fn act(&mut self, state: &[Row], seed: Seed) -> Holdings<'_>;
}

/// A learner at work. For each block it may act, and then observes; after each episode it updates.
pub trait Agent: Send {
    /// The learner as one that chooses holdings while it trains. `None` if it only watches the assets' returns.
    fn acting(&mut self) -> Option<&mut dyn Acting> {
        None
    }

    fn observe(&mut self, observed: Observed);

    fn update(&mut self) -> std::result::Result<(), Diverged> {
        Ok(())
    }

    /// Its present policy. `None` if its data are not finite, or too few to determine one.
    fn learned(&self) -> Option<Learned>;

    /// Its present policy with a confidence band, if it has one.
    fn learned_with_band(&self) -> Option<Learned> {
        self.learned()
    }

    /// A model-based learner's estimate of the market, on which a policy with trading costs is planned.
    fn market(&self) -> Option<MarketEstimate> {
        None
    }

    /// A copy of a learner that only watches and has no update, so that its episodes can share a block.
    fn watcher(&self) -> Option<Box<dyn Agent>> {
        None
    }

    /// The inner state of a learner on the paper's forms.
    fn parametric(&self) -> Option<&super::Parametric> {
        None
    }
}

/// A learner's own settings, whose `Default` holds their defaults.
pub trait Method {
    const NAMES: Names;
    /// Whether it needs the paper's forms. It then learns ψ and θ, and otherwise a table.
    const PARAMETRIC: bool;

    fn declare(&mut self, _: &mut dyn FieldVisitor) -> Result<()> {
        Ok(())
    }

    /// Makes the untrained agent. `None` if it needs more of the market than is `known`.
    fn start(&self, known: &Known) -> Option<Box<dyn Agent>>;
}

/// Makes the enum `Learner`, and `AllHyperparameters`, which holds each one's settings, from a line for each.
macro_rules! register {
    ($($(#[$gate:meta])* $variant:ident($place:ident: $method:ty),)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Learner {
            $($(#[$gate])* $variant,)+
        }

        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct AllHyperparameters {
            $($(#[$gate])* pub $place: $method,)+
        }

        impl Learner {
            pub const ALL: &[(Self, Names)] = &[$($(#[$gate])* (Self::$variant, <$method>::NAMES),)+];

            /// Its name in files and flags.
            pub const fn name(self) -> &'static str {
                Self::ALL[self as usize].1[0]
            }

            pub fn is_parametric(self) -> bool {
                match self {
                    $($(#[$gate])* Self::$variant => <$method>::PARAMETRIC,)+
                }
            }

            /// `None` if it needs more than is `known`.
            pub fn start(self, hyperparameters: &AllHyperparameters, known: &Known) -> Option<Box<dyn Agent>> {
                match self {
                    $($(#[$gate])* Self::$variant => hyperparameters.$place.start(known),)+
                }
            }

            /// Starts it only if it is parametric, so that the linker can drop the other learners.
            pub fn start_parametric(self, hyperparameters: &AllHyperparameters, known: &Known) -> Option<Box<dyn Agent>> {
                match self {
                    $($(#[$gate])* Self::$variant if <$method>::PARAMETRIC => hyperparameters.$place.start(known),)+
                    _ => None,
                }
            }
        }

        impl AllHyperparameters {
            /// Only the paper's market has the settings of learners that need its forms.
            pub fn declare(&mut self, visitor: &mut dyn FieldVisitor, on_paper: bool) -> Result<()> {
                $($(#[$gate])* if on_paper || !<$method>::PARAMETRIC {
                    self.$place.declare(visitor)?;
                })+
                Ok(())
            }
        }
    };
}
pub(super) use register;
