//! The `investor` section of a scenario: its fields, and the checks on her bounds and budget.

use super::{Investor, Objective};
use crate::error::{Error, Result};
use crate::field::{Field, FieldVisitor, NOT_NEGATIVE, Names, Range, Slot};
use crate::numerics::quadratic_programme::Constraints;
use text::{counted, exact, quoted, significant};

const ETA: Field = Field::new(
    "investor.eta",
    "η",
    "Risk aversion",
    "How much a loss hurts. At 1, utility is the logarithm of wealth.",
)
.slider(0.1, 20.0)
.aliases("gamma γ rra crra");
const M: Field = Field::new(
    "investor.m",
    "m",
    "Temperature",
    "How much exploring is rewarded. At 0 there is none.",
)
.slider(0.001, 10.0)
.aliases("temp tau entropy exploration");
const LOWER: Field = Field::new(
    "investor.lower",
    "a",
    "Lower bound",
    "The least fraction of wealth in the stock. Empty for none.",
)
.slider(-2.0, 1.0)
.aliases("min lb low");
const UPPER: Field = Field::new(
    "investor.upper",
    "b",
    "Upper bound",
    "The greatest fraction of wealth in the stock. Empty for none.",
)
.slider(0.0, 3.0)
.aliases("max ub high");
const HORIZON: Field =
    Field::new("investor.horizon", "T", "Horizon", "Years until wealth is judged.")
        .slider(0.5, 30.0)
        .aliases("t maturity years");
const OBJECTIVE: Field = Field::new(
    "investor.objective",
    "",
    "Objective",
    "Merton's variant explores but is not rewarded for it.",
)
.advanced();
const OBJECTIVES: [(Objective, Names); 2] = [
    (Objective::Entropy, ["entropy", "Utility and entropy"]),
    (Objective::Merton, ["merton", "Utility alone (Merton)"]),
];

const AMBIGUITY: Field = Field::new(
    "investor.ambiguity",
    "ν",
    "Ambiguity",
    "How much she distrusts the model. She then chooses as if her risk aversion were η + ν.",
)
.slider(0.0, 10.0)
.advanced()
.aliases("θ robustness ambiguity_aversion");
const EACH_LOWER: Field = Field {
    help: "The least fraction of wealth in an asset: one for all, or a list. Empty for none.",
    ..LOWER
};
const EACH_UPPER: Field = Field {
    help: "The greatest fraction of wealth in an asset: one for all, or a list. Empty for none. At the lower bound it fixes the holding, so 0 leaves the asset out.",
    ..UPPER
};
const BUDGET: Field = Field::new(
    "investor.budget",
    "",
    "Budget",
    "The most that the holdings may add up to, the rest being cash. Empty for no limit.",
)
.slider(0.1, 3.0)
.aliases("leverage total");
/// Bounds that add up to within this of the budget add up to it, as 0.1 + 0.2 does to 0.3.
const ROUNDING: f64 = 1e-12;

/// What a scenario says of the investor that her [`Investor`] and [`Constraints`] do not keep.
#[derive(Clone, Debug, PartialEq)]
pub struct Mandate {
    /// Her own risk aversion η, by which her wealth is judged.
    pub risk_aversion: f64,
    /// Her aversion to ambiguity ν (Maenhout, 2004).
    pub ambiguity: f64,
    /// Whether the lower bounds, and the upper ones, are written as a list rather than one for all.
    is_listed: [bool; 2],
}

impl Default for Mandate {
    fn default() -> Self {
        let risk_aversion = Investor::default().risk_aversion;
        Self { risk_aversion, ambiguity: 0.0, is_listed: [false; 2] }
    }
}

impl Mandate {
    /// No short sales and no borrowing. [`Self::complete`] repeats the bounds for each asset.
    pub fn default_constraints() -> Constraints {
        Constraints { budget: 1.0, ..Constraints::each_within([0.0, 1.0], 1) }
    }

    /// Lists the investor's fields to `visitor`, which may fill them in.
    pub fn declare(
        &mut self,
        investor: &mut Investor,
        Constraints { lower, upper, budget }: &mut Constraints,
        has_assets: bool,
        visitor: &mut dyn FieldVisitor,
    ) -> Result<()> {
        visitor.number(&ETA, &mut self.risk_aversion, Range::Positive)?;
        visitor.number(&M, &mut investor.temperature, Range::Between(0.0, 1e12))?;
        if has_assets {
            visitor.bounds(&EACH_LOWER, lower, &mut self.is_listed[0], f64::NEG_INFINITY)?;
            visitor.bounds(&EACH_UPPER, upper, &mut self.is_listed[1], f64::INFINITY)?;
            visitor.visit(&BUDGET, Slot::Bound(budget, f64::INFINITY))?;
        } else {
            visitor.visit(&LOWER, Slot::Bound(&mut lower[0], f64::NEG_INFINITY))?;
            visitor.visit(&UPPER, Slot::Bound(&mut upper[0], f64::INFINITY))?;
            *budget = f64::INFINITY;
        }
        visitor.number(&HORIZON, &mut investor.horizon, Range::Between(1e-6, 200.0))?;
        visitor.choice(&OBJECTIVE, &mut investor.objective, &OBJECTIVES)?;
        visitor.number(&AMBIGUITY, &mut self.ambiguity, NOT_NEGATIVE)?;
        investor.risk_aversion = self.risk_aversion + self.ambiguity;
        Ok(())
    }

    /// Gives each asset its bounds, and checks that some holdings meet the constraints. `names` are
    /// the assets', or `None` for one stock.
    pub fn complete(
        &mut self,
        investor: &Investor,
        constraints: &mut Constraints,
        names: Option<&[String]>,
    ) -> Result<()> {
        let Some(names) = names else {
            // Equal bounds on the only stock would leave nothing to choose.
            let [lower, upper] = constraints.bounds(0);
            return if lower < upper { Ok(()) } else { Err(crossed([lower, upper], "")) };
        };
        one_for_each(&LOWER, &mut constraints.lower, &mut self.is_listed[0], names.len())?;
        one_for_each(&UPPER, &mut constraints.upper, &mut self.is_listed[1], names.len())?;
        for (asset, name) in names.iter().enumerate() {
            if constraints.lower[asset] > constraints.upper[asset] {
                return Err(crossed(constraints.bounds(asset), &format!(" for {}", quoted(name))));
            }
        }
        if investor.objective == Objective::Merton && investor.temperature > 0.0 {
            let message = "Merton's variant is for one stock. Use entropy, or set investor.m to 0.";
            return Err(Error::input(OBJECTIVE.path, message));
        }
        check_budget(constraints, investor.temperature)
    }
}

/// Repeats a bound that was given once for all assets, or checks the length of a list.
fn one_for_each(
    field: &Field,
    bounds: &mut Vec<f64>,
    is_listed: &mut bool,
    assets: usize,
) -> Result<()> {
    if *is_listed && bounds.len() != assets {
        let message = format!(
            "this list has {}, but market.assets has {assets}. Give one for each asset in that order, or \
             one value for all.",
            counted(bounds.len(), "value")
        );
        return Err(Error::input(field.path, message));
    }
    bounds.resize(assets, bounds[0]);
    // A link cannot tell a list of one from its value.
    *is_listed &= assets > 1;
    Ok(())
}

/// Checks that the lower bounds fit within the budget, with room to spare if holdings are drawn at random.
fn check_budget(constraints: &Constraints, temperature: f64) -> Result<()> {
    let least: f64 = constraints.lower.iter().sum();
    let explores = temperature > 0.0 && !(0..constraints.size()).all(|at| constraints.is_fixed(at));
    let (fault, other_remedy) = match constraints.budget - least {
        slack if slack < -ROUNDING => ("more than", "."),
        slack if slack <= ROUNDING && explores => {
            ("which leaves nothing to explore within", ", or set investor.m to 0.")
        }
        _ => return Ok(()),
    };
    let [least, budget] = [significant(least, 12), constraints.budget].map(exact);
    Err(Error::input(
        BUDGET.path,
        format!(
            "the bounds in investor.lower add up to {least}, {fault} the budget of {budget}. \
             Lower them, or raise the budget{other_remedy}"
        ),
    ))
}

/// The error for a lower bound that is too high. `whose` names the asset, if there are several.
fn crossed(bounds: [f64; 2], whose: &str) -> Error {
    let [lower, upper] = bounds.map(exact);
    let message = format!(
        "{lower} is not below investor.upper{whose}, which is {upper}. Move the bounds apart."
    );
    Error::input(LOWER.path, message)
}
