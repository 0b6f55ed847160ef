//! Formulas in `y`, and perhaps `t` and `held`, as people type them.
//!
//! Written here because the maintained expression crates either bring in a regular-expression
//! engine, too large for the first screen, or do not say where in the text an error is.

mod atoms;
mod names;
mod parser;
mod range;
mod scanner;
#[cfg(test)]
mod tests;

pub use names::Names;
pub use names::check_constant_name;
pub use range::FormulaFault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Negate,
    Sqrt,
    Exp,
    Ln,
    Log2,
    Log10,
    Abs,
    Sin,
    Cos,
    Tan,
    Atan,
    Sinh,
    Cosh,
    Tanh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Constant(f64),
    Time,
    Factor,
    /// The holding before a trade.
    Held,
    Call(Function, Box<Formula>),
    Binary(Operator, Box<[Formula; 2]>),
}

impl Function {
    fn of(self, x: f64) -> f64 {
        match self {
            Self::Negate => -x,
            Self::Sqrt => x.sqrt(),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Log2 => x.log2(),
            Self::Log10 => x.log10(),
            Self::Abs => x.abs(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.sin() / x.cos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
        }
    }

    fn applied(self, argument: Formula) -> Formula {
        Formula::Call(self, Box::new(argument))
    }
}

impl Operator {
    fn of(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Power => left.powf(right),
            // The standard min and max would hide an undefined side.
            Self::Min | Self::Max if left.is_nan() || right.is_nan() => f64::NAN,
            Self::Min => left.min(right),
            Self::Max => left.max(right),
        }
    }

    fn applied(self, left: Formula, right: Formula) -> Formula {
        Formula::Binary(self, Box::new([left, right]))
    }
}

impl Formula {
    /// The value of a formula in `y` alone.
    pub fn at(&self, y: f64) -> f64 {
        self.at_time(0.0, y)
    }

    pub fn at_time(&self, t: f64, y: f64) -> f64 {
        self.given_held(t, y, 0.0)
    }

    pub fn given_held(&self, t: f64, y: f64, held: f64) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Time => t,
            Self::Factor => y,
            Self::Held => held,
            Self::Call(function, argument) => function.of(argument.given_held(t, y, held)),
            Self::Binary(operator, sides) => {
                operator.of(sides[0].given_held(t, y, held), sides[1].given_held(t, y, held))
            }
        }
    }

    /// Whether it names no variable.
    pub fn is_constant(&self) -> bool {
        ![Self::Time, Self::Factor, Self::Held].iter().any(|variable| self.names(variable))
    }

    pub fn names(&self, variable: &Self) -> bool {
        match self {
            Self::Constant(_) | Self::Time | Self::Factor | Self::Held => self == variable,
            Self::Call(_, argument) => argument.names(variable),
            Self::Binary(_, sides) => sides.iter().any(|side| side.names(variable)),
        }
    }
}
