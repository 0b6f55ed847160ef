//! Where the learners on the paper's forms begin.

use crate::error::{Error, Result};
use crate::field::{Field, FieldVisitor, Slot};
use crate::policy::parametric::{Curve, NEUTRAL_PSI, NEUTRAL_THETA, Parameters};

const PSI: Field = Field::new(
    "training.initial.psi",
    "ψ",
    "Initial critic",
    "Six numbers. Empty for the neutral 1; 0; 0; 1; 0; 0.",
)
.advanced();
const THETA: Field = Field::new(
    "training.initial.theta",
    "θ",
    "Initial actor",
    "Six numbers. Empty for the neutral 1; 1; 0; 1; 0; 0.",
)
.advanced();

/// The starting parameters. Any that are not given take their neutral values.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Initial {
    pub psi: Option<Parameters>,
    pub theta: Option<Parameters>,
}

impl Initial {
    /// The critic's ψ and the actor's θ.
    pub fn parameters(&self) -> [Parameters; 2] {
        [self.psi.unwrap_or(NEUTRAL_PSI), self.theta.unwrap_or(NEUTRAL_THETA)]
    }

    pub fn declare(&mut self, visitor: &mut dyn FieldVisitor) -> Result<()> {
        visitor.visit(&PSI, Slot::Parameters(&mut self.psi))?;
        visitor.visit(&THETA, Slot::Parameters(&mut self.theta))?;
        Ok(())
    }

    pub fn check(&self, horizon: f64) -> Result<()> {
        for (field, parameters) in [PSI, THETA].iter().zip(self.parameters()) {
            if !Curve::is_regular(&parameters, horizon) {
                let message = "these numbers make L infinite before the horizon. Keep the third well below the fourth, and the first small.";
                return Err(Error::input(field.path, message));
            }
        }
        Ok(())
    }
}
