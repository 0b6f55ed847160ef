//! Formulas in `y`.
//!
//! Written here because the maintained expression crates either bring in a regular-expression
//! engine, too large for the first screen, or do not say where in the text an error is.

mod parser;
mod range;
#[cfg(test)]
mod tests;

pub use range::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Negate,
    Sqrt,
    Exp,
    Ln,
    Abs,
    Tanh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Constant(f64),
    Factor,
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
            Self::Abs => x.abs(),
            Self::Tanh => x.tanh(),
        }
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
        }
    }
}

impl Formula {
    pub fn at(&self, y: f64) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Factor => y,
            Self::Call(function, argument) => function.of(argument.at(y)),
            Self::Binary(operator, sides) => operator.of(sides[0].at(y), sides[1].at(y)),
        }
    }
}
