//! A figure's own options. Each is a constant with a type, a default and a range.

use super::Request;
use crate::error::{Error, Result};
use crate::scenario::Scenario;
use serde::de::DeserializeOwned;
use std::marker::PhantomData;
use text::number::shown_within;

/// The time and the factor at which a figure shows a policy, and how many holdings it draws there.
pub const TIME: Number =
    Number { name: "t", default: |_| 0.0, range: |on| [0.0, on.problem.investor.horizon] };
pub const STATE: Number =
    Number { name: "y", default: |on| on.problem.market.start, range: |_| [-1e6, 1e6] };
pub const DRAWS: Count = Count { name: "draws", default: 0, range: [0, 1_000_000] };

/// A number whose default and range may depend on the scenario.
pub struct Number {
    pub name: &'static str,
    pub default: fn(&Scenario) -> f64,
    pub range: fn(&Scenario) -> [f64; 2],
}

pub struct Count {
    pub name: &'static str,
    pub default: usize,
    pub range: [usize; 2],
}

/// Anything else, such as the results that the page's workers have computed side by side.
pub struct Structured<T> {
    pub name: &'static str,
    refusal: &'static str,
    holds: PhantomData<T>,
}

impl Number {
    pub fn of(&self, request: &Request) -> Result<f64> {
        let (default, range) = ((self.default)(&request.scenario), (self.range)(&request.scenario));
        within(request, self.name, default, range).ok_or_else(|| refusal(self.name, "", range))
    }
}

impl Count {
    pub fn of(&self, request: &Request) -> Result<usize> {
        let range = self.range.map(|end| end as f64);
        let whole = within(request, self.name, self.default as f64, range)
            .filter(|count| count.fract() == 0.0);
        Ok(whole.ok_or_else(|| refusal(self.name, "whole ", range))? as usize)
    }
}

impl<T: DeserializeOwned> Structured<T> {
    pub const fn new(name: &'static str, refusal: &'static str) -> Self {
        Self { name, refusal, holds: PhantomData }
    }

    pub fn of(&self, request: &Request) -> Result<Option<T>> {
        serde::Deserialize::deserialize(&request.options[self.name])
            .map_err(|_| Error::input(self.name, self.refusal))
    }
}

fn within(request: &Request, name: &str, default: f64, [low, high]: [f64; 2]) -> Option<f64> {
    let given = &request.options[name];
    if given.is_null() {
        Some(default)
    } else {
        given.as_f64().filter(|x| (low..=high).contains(x))
    }
}

fn refusal(name: &str, kind: &str, range: [f64; 2]) -> Error {
    let [low, high] = shown_within(range);
    Error::input(name, format!("this is out of range. Use a {kind}number from {low} to {high}."))
}
