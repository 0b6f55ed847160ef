//! Reads a formula by recursive descent. A power binds tighter than a sign, and to the right.
//! A product needs no `*`, except where people disagree on what it then means, as in `1/2y`.

use super::names::{Names, starts_name};
use super::scanner::Scanner;
use super::{Formula, Function, Operator};
use crate::error::{Error, Result};
use text::quoted;

const LONGEST: usize = 1000;
const DEEPEST: usize = 64;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

impl Formula {
    /// Errors name `field` and point at a character.
    pub fn parse(field: &str, text: &str, names: &Names) -> Result<Self> {
        let formula = Self::parse_with_held(field, text, names)?;
        if formula.names(&Self::Held) {
            let message = "held, the holding before a trade, can be scored only on a scenario with \
                           trading. Set trading.cost_bp there, or write the formula in t and y.";
            return Err(Error::input(field, message));
        }
        Ok(formula)
    }

    /// The same for a policy with trading costs, which may also name `held`.
    pub fn parse_with_held(field: &str, text: &str, names: &Names) -> Result<Self> {
        if text.chars().nth(LONGEST).is_some() {
            let message = format!("the formula is longer than {LONGEST} characters. Shorten it.");
            return Err(Error::input(field, message));
        }
        let text = Scanner::new(field, text);
        let mut parser = Parser { text, names, depth: 0, in_bars: false, open_operand: None };
        // As a spreadsheet's formulas begin.
        parser.text.take("=");
        let formula = parser.sum()?;
        match parser.text.peek() {
            None => Ok(formula),
            Some(next) => Err(parser.stray(next)),
        }
    }
}

pub(super) struct Parser<'a> {
    pub text: Scanner<'a>,
    pub names: &'a Names<'a>,
    depth: usize,
    /// Whether a `|` after a value closes an absolute value, rather than opening one.
    pub in_bars: bool,
    /// Where the exponent or radicand that was just read began, if it has no brackets to end it.
    pub open_operand: Option<usize>,
}

impl Parser<'_> {
    pub fn sum(&mut self) -> Result<Formula> {
        let mut formula = self.product()?;
        loop {
            let operator = match self.text.peek() {
                Some('+') => Operator::Add,
                Some('-') => Operator::Subtract,
                _ => return Ok(formula),
            };
            self.text.at += 1;
            formula = operator.applied(formula, self.product()?);
        }
    }

    fn product(&mut self) -> Result<Formula> {
        let first = self.text.at;
        let mut formula = self.signed()?;
        let mut divisor = None;
        loop {
            let operator = if self.text.take("*") || self.text.take(".*") {
                Operator::Multiply
            } else if self.text.take("/") || self.text.take("./") {
                Operator::Divide
            } else if !self.factor_follows() {
                return Ok(formula);
            } else if let Some(operand) = self.open_operand.or(divisor) {
                return Err(self.ambiguous_product(first, operand));
            } else {
                Operator::Multiply
            };
            divisor = (operator == Operator::Divide).then_some(self.text.at);
            formula = operator.applied(formula, self.signed()?);
        }
    }

    /// A number is no such factor: `(y+1)2` has as likely lost a `^` as a `*`.
    pub fn factor_follows(&mut self) -> bool {
        match self.text.peek() {
            Some('(' | '[' | '{' | '√') => true,
            Some('|') => !self.in_bars,
            next => next.is_some_and(starts_name),
        }
    }

    /// The next factor may multiply all from `first`, or only the `operand` that began later.
    fn ambiguous_product(&mut self, first: usize, operand: usize) -> Error {
        let joint = self.text.at;
        if let Err(error) = self.signed() {
            return error;
        }
        let [head, operand, factor] = [(first, operand), (operand, joint), (joint, self.text.at)]
            .map(|(from, to)| self.text.between(from, to));
        let readings =
            [format!("({head}{operand})*{factor}"), format!("{head}({operand}*{factor})")];
        self.text.ambiguous(joint, readings)
    }

    fn signed(&mut self) -> Result<Formula> {
        if self.depth > DEEPEST {
            let problem = format!("the formula is nested more than {DEEPEST} deep");
            return Err(self.text.fail(self.text.at - 1, &problem, "Simplify it."));
        }
        self.depth += 1;
        let formula = if self.text.take("-") {
            Function::Negate.applied(self.signed()?)
        } else if self.text.take("√") {
            Function::Sqrt.applied(self.operand()?)
        } else if self.text.take("+") {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(formula)
    }

    /// An exponent, or what stands under a root.
    fn operand(&mut self) -> Result<Formula> {
        let is_bracketed = matches!(self.text.peek(), Some('(' | '[' | '{' | '|'));
        let first = self.text.at;
        let operand = self.signed()?;
        if !is_bracketed {
            self.open_operand = Some(first);
        }
        Ok(operand)
    }

    fn power(&mut self) -> Result<Formula> {
        let base = self.atom()?;
        self.open_operand = None;
        if !["^", "**", ".^"].iter().any(|sign| self.text.take(sign)) {
            return Ok(match self.superscript() {
                Some(exponent) => Operator::Power.applied(base, Formula::Constant(exponent)),
                None => base,
            });
        }
        let exponent = self.operand()?;
        // Nobody means y^(2·(1 − y)) by `y^2(1-y)`, though many mean e^(2y) by `e^2y`.
        if !base.is_constant() && exponent.is_constant() {
            let is_apart = self.text.before().last().is_some_and(|last| last.is_whitespace());
            if is_apart || self.text.peek() == Some('(') {
                self.open_operand = None;
            }
        }
        Ok(Operator::Power.applied(base, exponent))
    }

    fn superscript(&mut self) -> Option<f64> {
        let first = self.text.at;
        let sign = if self.text.take("⁻") { -1.0 } else { 1.0 };
        let digits = self.text.run(|next| SUPERSCRIPTS.contains(next));
        let values =
            digits.chars().filter_map(|digit| SUPERSCRIPTS.chars().position(|d| d == digit));
        let size = values.map(|value| value as f64).reduce(|size, digit| 10.0 * size + digit);
        if size.is_none() {
            self.text.at = first;
        }
        Some(sign * size?)
    }

    /// The error for a character that cannot follow a value.
    pub fn stray(&self, next: char) -> Error {
        let unexpected = format!("{} is unexpected", quoted(&next.to_string()));
        let (problem, remedy) = match next {
            ',' if self.text.is_comma_in_number(self.text.at) => {
                return self.text.ambiguous_comma(self.text.at);
            }
            ',' => ("a comma is unexpected", "Write decimals with a point."),
            ')' | ']' | '}' => ("this bracket closes nothing", "Remove it, or open one like it."),
            '%' => (&unexpected[..], "Write it after a number, as in 5%."),
            '=' => (&unexpected[..], "Write only the right-hand side."),
            '<' | '>' | '≤' | '≥' | '?' => {
                ("a formula has no conditions, but one begins", "Use min, max, clip or tanh.")
            }
            _ => ("an operator is missing", "Write one of + - * / ^ there."),
        };
        self.text.fail(self.text.at, problem, remedy)
    }
}
