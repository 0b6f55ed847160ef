//! Writes the Python package's functions from the declarations of their options, and checks that the
//! file in the package is that text. `UPDATE_TYPES=1 cargo test --test python_signatures` rewrites it.

use entrofolio::unstable::job::Job;
use entrofolio::unstable::options::{Declaration, Kind};

const FILE: &str = "bindings/python/python/entrofolio/_jobs.py";
const HEADER: &str = r#""""Written from the options' declarations by tests/python_signatures.rs."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from ._calls import checked, run
from ._types import Date, Formula, Input, Number, Points, Progress, Strategy, Table, Whole
"#;
const WIDTH: usize = 100;
const ONE: &str = "dict[str, Any]";
const MANY: &str = "list[dict[str, Any]]";

/// A job, the type that it returns, and a sentence on that.
const FUNCTIONS: [(&str, &str, &str); 11] = [
    ("load", ONE, "`scenario`, with every default filled in, and `run` if the input is one."),
    ("solve", ONE, "`value`, its log certainty equivalent `w`, and an estimate of w's `error`."),
    ("train", "Any", "A run, which serves as an input; with `seeds`, a list of them."),
    ("sample", MANY, "For each point, its `mean`, `variance`, `entropy` and `draws`."),
    ("evaluate", ONE, "The `mean`, `std`, `median` and `standard_error`, and the `exact` mean."),
    ("grid", ONE, "The values of `t` and of `y`."),
    ("simulate", MANY, "For each path, arrays `t`, `y`, `cash`, and `price` or `prices`."),
    ("sweep", MANY, "A row for each value of the parameter."),
    ("prices", ONE, "What was read, with `notes`."),
    ("fit", ONE, "A `scenario`, its `estimates` and `notes`. It serves as an input."),
    ("backtest", ONE, "`dates`, `years`, `strategies` and `notes`."),
];

/// Where the command's own summary speaks of a terminal, or is missing.
const SUMMARIES: [(&str, &str); 5] = [
    ("load", "Check a scenario, a run or a fit"),
    ("train", "Train a learner and report its regret"),
    ("grid", "Give the points at which to tabulate a policy for score"),
    ("simulate", "Draw paths of the market, for your own learner"),
    (
        "sweep",
        "Give the value and the costs of exploring and of the bounds, as a parameter changes",
    ),
];

struct Parameter {
    name: String,
    annotation: String,
    help: String,
    is_positional: bool,
}

fn type_of(option: &Declaration) -> String {
    match option.kind {
        Kind::Switch => "bool".into(),
        Kind::Number => "Number".into(),
        Kind::Count(_) if !option.words.is_empty() => format!("Whole | Literal{:?}", option.words),
        Kind::Count(_) => "Whole".into(),
        Kind::Text if option.name == "assets" => "str | Iterable[object]".into(),
        Kind::Text => "str".into(),
        Kind::TextOrNumber if option.placeholder == "DATE" => "Date".into(),
        Kind::TextOrNumber => "Formula".into(),
        Kind::Choice(choices) => {
            let names: Vec<_> = choices.iter().map(|[name, _]| format!("{name:?}")).collect();
            format!("Literal[{}]", names.join(", "))
        }
        Kind::Formulas => "Formula | Mapping[str, Formula]".into(),
        Kind::Points => "Points".into(),
        Kind::Numbers => "Mapping[str, Number]".into(),
        Kind::Scenario => "Input".into(),
        Kind::Table | Kind::ColumnOrTable => "Table".into(),
    }
}

fn parameter(option: &Declaration) -> Parameter {
    let help = match (option.is_positional, option.kind) {
        (true, Kind::Scenario) => {
            "A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1"
                .into()
        }
        (true, _) => {
            "Prices or returns: a path, bytes, an array, or a frame of pandas or polars".into()
        }
        _ => option.help(),
    };
    let default = option.default.map(|default| format!("; by default {default}"));
    Parameter {
        name: if option.name == "from" { "from_" } else { option.name }.into(),
        annotation: type_of(option) + if option.is_required { "" } else { " | None = None" },
        help: format!("{}{}.", help.trim_end_matches('.'), default.unwrap_or_default()),
        is_positional: option.is_positional,
    }
}

/// The functions that the package takes beside a job's own options.
fn callbacks(job: &str) -> impl Iterator<Item = Parameter> {
    let strategy = (
        "strategy",
        "Strategy",
        "Given the returns so far at each refit, and returns the holdings of `yours`.",
    );
    let progress = (
        "progress",
        "Progress",
        "True for a bar, or a function that is given a dict with the `share` done.",
    );
    (job == "backtest").then_some(strategy).into_iter().chain([progress]).map(
        |(name, kind, help)| Parameter {
            name: name.into(),
            annotation: format!("{kind} | None = None"),
            help: help.into(),
            is_positional: false,
        },
    )
}

/// An entry of a docstring's section.
fn wrapped(text: &str) -> String {
    let mut lines = vec![" ".repeat(7)];
    for word in text.split_whitespace() {
        if lines[lines.len() - 1].chars().count() + 1 + word.chars().count() > WIDTH {
            lines.push(" ".repeat(11));
        }
        *lines.last_mut().unwrap() += &format!(" {}", word.replace('\\', "\\\\"));
    }
    lines.join("\n") + "\n"
}

fn function((name, returned, result): (&str, &str, &str)) -> String {
    let job = Job::named(name).unwrap();
    let all: Vec<_> = job.options().map(parameter).chain(callbacks(name)).collect();
    let [positional, named] = [true, false].map(|wanted| {
        let chosen = all.iter().filter(|one| one.is_positional == wanted);
        chosen.map(|one| format!("    {}: {},\n", one.name, one.annotation)).collect::<String>()
    });
    let summary = SUMMARIES.iter().find(|(job, _)| *job == name).map_or(job.summary, |own| own.1);
    let arguments: String =
        all.iter().map(|one| wrapped(&format!("{}: {}", one.name, one.help))).collect();
    format!(
        "\n\n@checked\ndef {name}(\n{positional}    *,\n{named}) -> {returned}:\n    \"\"\"{summary}.\n\n    \
         Args:\n{arguments}\n    Returns:\n{}    \"\"\"\n    \
         result: {returned} = run({name:?}, locals())\n    return result\n",
        wrapped(result)
    )
}

#[test]
fn the_python_functions_are_those_of_the_declarations() {
    let text = HEADER.to_owned() + &FUNCTIONS.map(function).concat();
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(FILE);
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(&path, &text).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).is_ok_and(|written| written == text),
        "{FILE} is out of date. Run `UPDATE_TYPES=1 cargo test --test python_signatures`."
    );
}
