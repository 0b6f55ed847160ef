//! The terms of trade: what a trade costs, and what the investor starts with.

use crate::error::Result;
use crate::field::{Field, FieldVisitor, Range};

const COST: Field = Field::new(
    "trading.cost_bp",
    "",
    "Trading cost",
    "In basis points of a trade, which is then made only as a step begins. Empty for none.",
)
.slider(0.0, 200.0)
.aliases("cost costs fee transaction_cost");
const HELD: Field = Field::new(
    "trading.held",
    "",
    "Starting holding",
    "The fraction of wealth in the stock before the first trade.",
)
.slider(0.0, 1.0)
.aliases("holding position");

const BASIS_POINTS: f64 = 1e4;

/// A scenario's `trading`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Trading {
    pub cost_bp: f64,
    /// The fraction of wealth in the stock before the first trade.
    pub held: f64,
}

impl Trading {
    /// c: going from `held` to a holding multiplies wealth by 1 − c·|holding − held|.
    pub fn cost(&self) -> f64 {
        self.cost_bp / BASIS_POINTS
    }

    /// Lists the fields, which are unused if there are no `terms`.
    pub fn declare(terms: &mut Option<Self>, visitor: &mut dyn FieldVisitor) -> Result<()> {
        let mut own = terms.unwrap_or_default();
        for (field, value, most) in
            [(&COST, &mut own.cost_bp, BASIS_POINTS), (&HELD, &mut own.held, 1.0)]
        {
            visitor.number(field, value, Range::Between(0.0, most))?;
            if terms.is_none() {
                visitor.is_unused();
            }
        }
        *terms = terms.and(Some(own));
        Ok(())
    }
}
