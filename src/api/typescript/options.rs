//! The npm package's types of options.

use crate::api::job::Job;
use crate::testing::assert_generated;
use text::options::{Declaration, Kind};

/// The jobs whose options the package takes as they are declared, and the names of their types.
const INTERFACES: [(&str, &str); 7] = [
    ("sample", "SampleOptions"),
    ("evaluate", "EvaluateOptions"),
    ("simulate", "SimulateOptions"),
    ("sweep", "SweepOptions"),
    ("prices", "PriceOptions"),
    ("fit", "FitOptions"),
    ("backtest", "BacktestOptions"),
];

fn type_of(kind: Kind) -> String {
    match kind {
        Kind::Switch => "boolean".into(),
        Kind::Number | Kind::Count(_) => "number".into(),
        Kind::Text => "string".into(),
        Kind::TextOrNumber => "string | number".into(),
        Kind::Choice(choices) => {
            choices.iter().map(|[name, _]| format!("{name:?}")).collect::<Vec<_>>().join(" | ")
        }
        Kind::Formulas => "string | number | Readonly<Record<string, string | number>>".into(),
        Kind::Points => "readonly (readonly number[])[]".into(),
        Kind::Numbers => "Readonly<Record<string, number>>".into(),
        Kind::Scenario => "Input".into(),
        Kind::Table | Kind::ColumnOrTable => "Contents".into(),
    }
}

fn member(option: &Declaration) -> String {
    let default = option.default.map(|default| format!("; by default {default}"));
    format!(
        "  /** {}{}. */\n  {}{}: {};\n",
        option.help().trim_end_matches('.'),
        default.unwrap_or_default(),
        option.name,
        if option.is_required { "" } else { "?" },
        option.words.iter().fold(type_of(option.kind), |all, word| format!("{all} | {word:?}"))
    )
}

#[test]
fn the_packages_options_are_those_of_the_declarations() {
    let mut text = String::from(
        "// Written from the options' declarations by src/api/typescript.\n\
         import type { Contents, Input, Watched } from \"./types.js\";\n",
    );
    let reading: Vec<_> = Job::named("prices").unwrap().options().map(member).collect();
    for (job, name) in INTERFACES {
        let reads_prices = ["fit", "backtest"].contains(&job);
        let (base, inherited) =
            if reads_prices { ("PriceOptions", &reading[..]) } else { ("Watched", &[][..]) };
        // Several assets change the type of the result, so that option has overloads of its own.
        let is_plain = |option: &&Declaration| !option.is_positional && option.name != "assets";
        let named = Job::named(job).unwrap().options().filter(is_plain);
        let members: String = named.map(member).filter(|one| !inherited.contains(one)).collect();
        text += &format!("\nexport interface {name} extends {base} {{\n{members}}}\n");
    }
    assert_generated("www/package/options.d.ts", &text);
}
