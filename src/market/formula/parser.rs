//! Reads a formula by recursive descent. A power binds tighter than a sign, and to the right.

use super::{Formula, Function, Operator};
use crate::error::{Error, Result};
use crate::text::{quoted, suggestion};

const LONGEST: usize = 1000;
const DEEPEST: usize = 64;
const FUNCTIONS: [(&str, Function); 6] = [
    ("sqrt", Function::Sqrt),
    ("exp", Function::Exp),
    ("ln", Function::Ln),
    ("log", Function::Ln),
    ("abs", Function::Abs),
    ("tanh", Function::Tanh),
];

impl Formula {
    /// Errors name `field` and point at a character.
    pub fn parse(field: &str, text: &str) -> Result<Self> {
        if text.chars().nth(LONGEST).is_some() {
            let message = format!("the formula is longer than {LONGEST} characters. Shorten it.");
            return Err(Error::input(field, message));
        }
        let mut parser = Parser { field, text: text.chars().map(plain).collect(), at: 0, depth: 0 };
        let formula = parser.sum()?;
        match parser.peek() {
            None => Ok(formula),
            Some(')') => Err(parser.fail(parser.at, "this bracket closes nothing", "Remove it.")),
            Some(_) => Err(parser.missing_operator()),
        }
    }
}

/// The ASCII form of signs that word processors and keyboards produce.
fn plain(character: char) -> char {
    match character {
        '−' | '–' => '-',
        '×' | '·' | '⋅' => '*',
        '÷' => '/',
        other => other.to_ascii_lowercase(),
    }
}

fn binary(operator: Operator, left: Formula, right: Formula) -> Formula {
    Formula::Binary(operator, Box::new([left, right]))
}

struct Parser<'a> {
    field: &'a str,
    text: Vec<char>,
    at: usize,
    depth: usize,
}

impl Parser<'_> {
    fn sum(&mut self) -> Result<Formula> {
        self.chain([("+", Operator::Add), ("-", Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Result<Formula> {
        self.chain([("*", Operator::Multiply), ("/", Operator::Divide)], Self::signed)
    }

    fn chain(
        &mut self,
        signs: [(&str, Operator); 2],
        operand: fn(&mut Self) -> Result<Formula>,
    ) -> Result<Formula> {
        let mut formula = operand(self)?;
        while let Some((_, operator)) = signs.into_iter().find(|(sign, _)| self.take(sign)) {
            formula = binary(operator, formula, operand(self)?);
        }
        Ok(formula)
    }

    fn signed(&mut self) -> Result<Formula> {
        if self.depth > DEEPEST {
            let problem = format!("the formula is nested more than {DEEPEST} deep");
            return Err(self.fail(self.at - 1, &problem, "Simplify it."));
        }
        self.depth += 1;
        let formula = if self.take("-") {
            Formula::Call(Function::Negate, Box::new(self.signed()?))
        } else if self.take("√") {
            Formula::Call(Function::Sqrt, Box::new(self.signed()?))
        } else if self.take("+") {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(formula)
    }

    fn power(&mut self) -> Result<Formula> {
        let base = self.atom()?;
        let exponent = if self.take("^") || self.take("**") {
            self.signed()?
        } else if self.take("²") {
            Formula::Constant(2.0)
        } else {
            return Ok(base);
        };
        Ok(binary(Operator::Power, base, exponent))
    }

    fn atom(&mut self) -> Result<Formula> {
        let expected = "Write a number, y, a function or a bracket there.";
        match self.peek() {
            Some('(') => self.bracketed(),
            Some('0'..='9' | '.') => self.number(),
            Some(letter) if letter.is_alphabetic() => self.name(),
            Some(other) => {
                let problem = format!("{} is unexpected", quoted(&other.to_string()));
                Err(self.fail(self.at, &problem, expected))
            }
            None => Err(self.fail(self.at, "the formula ends too early", expected)),
        }
    }

    fn bracketed(&mut self) -> Result<Formula> {
        let opening = self.at;
        self.at += 1;
        let inside = self.sum()?;
        match self.peek() {
            Some(')') => self.at += 1,
            Some(_) => return Err(self.missing_operator()),
            None => return Err(self.fail(opening, "this bracket is never closed", "Add a \")\".")),
        }
        Ok(inside)
    }

    fn number(&mut self) -> Result<Formula> {
        let first = self.at;
        let mut text = self.run(|character| character.is_ascii_digit() || character == '.');
        if let ['e', '0'..='9', ..] | ['e', '+' | '-', '0'..='9', ..] = self.text[self.at..] {
            text.extend(&self.text[self.at..self.at + 2]);
            self.at += 2;
            text += &self.run(|character| character.is_ascii_digit());
        }
        match text.parse() {
            Ok(value) if f64::is_finite(value) => Ok(Formula::Constant(value)),
            _ => Err(self.fail(
                first,
                &format!("{} is not a number", quoted(&text)),
                "Write it like 0.25 or 1e-3.",
            )),
        }
    }

    fn name(&mut self) -> Result<Formula> {
        let first = self.at;
        let name = self.run(|character| character != '²' && character.is_alphanumeric());
        if name == "y" {
            return Ok(Formula::Factor);
        }
        let Some(&(_, function)) = FUNCTIONS.iter().find(|(known, _)| *known == name) else {
            let known = [&["y"][..], &FUNCTIONS.map(|(known, _)| known)].concat();
            return Err(self.fail(
                first,
                &format!("{} is unknown", quoted(&name)),
                &suggestion(&name, &known),
            ));
        };
        if self.peek() != Some('(') {
            return Err(self.fail(self.at, "a bracket is missing", &format!("Write {name}(…).")));
        }
        Ok(Formula::Call(function, Box::new(self.bracketed()?)))
    }

    fn run(&mut self, belongs: fn(char) -> bool) -> String {
        let run: String = self.text[self.at..].iter().take_while(|&&next| belongs(next)).collect();
        self.at += run.chars().count();
        run
    }

    fn peek(&mut self) -> Option<char> {
        self.run(char::is_whitespace);
        self.text.get(self.at).copied()
    }

    fn take(&mut self, sign: &str) -> bool {
        self.peek();
        let length = sign.chars().count();
        let found = self.text[self.at..].iter().copied().take(length).eq(sign.chars());
        self.at += if found { length } else { 0 };
        found
    }

    fn missing_operator(&self) -> Error {
        match self.text[self.at] {
            ',' => self.fail(self.at, "a comma is unexpected", "Write decimals with a point."),
            _ => self.fail(self.at, "an operator is missing", "Write one of + - * / ^ there."),
        }
    }

    fn fail(&self, position: usize, problem: &str, remedy: &str) -> Error {
        let mut error =
            Error::input(self.field, format!("{problem} at character {}. {remedy}", position + 1));
        error.position = Some(position);
        error
    }
}
