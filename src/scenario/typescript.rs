//! Writes the npm package's types of a scenario from the fields' declarations, and checks that the
//! file in the package is that text. `UPDATE_TYPES=1 cargo test typescript` rewrites it.

use super::parameter::{FieldKind, Parameter, parameters_of};
use crate::market::Model;

/// The market and the learner that only the tests have.
const GUEST: &str = "guest";

const SEVERAL: &str = "multi-asset";
const ASSET: &str = "export interface Asset {
  name: string;
  /** Its mean return above cash: a number, or a formula in y. */
  excess: number | string;
  volatility: number | string;
  /** Its correlation with the factor; by default 0. */
  rho?: number;
}
";

fn type_of(kind: &FieldKind) -> String {
    match kind {
        FieldKind::Number(_) | FieldKind::Count(_) => "number".into(),
        FieldKind::Bound(_) => "number | null".into(),
        FieldKind::Bounds(_) => "number | null | readonly (number | null)[]".into(),
        FieldKind::Assets => "readonly Asset[]".into(),
        FieldKind::Correlation => "number | readonly (readonly number[])[]".into(),
        FieldKind::Formula => "string".into(),
        FieldKind::NumberOrFormula(_) => "number | string".into(),
        FieldKind::Constants => "Readonly<Record<string, number>>".into(),
        FieldKind::List(_) => "readonly number[]".into(),
        FieldKind::Choice(choices) => {
            let real = choices.iter().filter(|[name, _]| *name != GUEST);
            real.map(|[name, _]| format!("{name:?}")).collect::<Vec<_>>().join(" | ")
        }
    }
}

/// The fields right under `section`, of those that `wanted` picks from a model's.
fn members(model: &str, section: &str, wanted: impl Fn(&Parameter) -> bool) -> String {
    let member = |Parameter { field, kind, .. }: &Parameter| {
        let key = field.path.strip_prefix(section).filter(|key| !key.contains('.'))?;
        let optional = if field.example.is_some() { "" } else { "?" };
        let own = key != "model" && !key.starts_with(GUEST);
        own.then(|| {
            format!(
                "  /** {}. {} */\n  {key}{optional}: {};\n",
                field.name,
                field.help,
                type_of(kind)
            )
        })
    };
    parameters_of(model).filter(|parameter| wanted(parameter)).filter_map(member).collect()
}

fn declarations() -> String {
    let mut text =
        String::from("// Written from the fields' declarations by src/scenario/typescript.rs.\n\n");
    let mut markets = Vec::new();
    for [model, label] in Model::all().iter().map(Model::names).filter(|[name, _]| *name != GUEST) {
        let words = model.split('-').map(|word| word[..1].to_uppercase() + &word[1..]);
        let (name, optional) =
            (words.collect::<String>() + "Market", if markets.is_empty() { "?" } else { "" });
        let own = members(model, "market.", |_| true);
        let exported = if model == SEVERAL { "export " } else { "" };
        text += &format!(
            "/** {label}. */\n{exported}interface {name} {{\n  model{optional}: {model:?};\n{own}}}\n\n"
        );
        // Released programs may match on the markets of one stock, and expect no other.
        markets.extend(Some(name).filter(|_| model != SEVERAL));
    }
    let [investor, initial] =
        ["investor.", "training.initial."].map(|section| members("paper", section, |_| true));
    let [shared, on_paper] = [true, false]
        .map(|all| members("paper", "training.", |parameter| parameter.models.is_empty() == all));
    let of_several = members(SEVERAL, "investor.", |_| true);
    let trading = members("paper", "trading.", |_| true);
    text += &format!(
        "/** With it, the investor trades only as each step begins. */\nexport interface Trading {{\n{trading}}}\n\n"
    );
    text += &format!("{ASSET}\nexport interface PortfolioInvestor {{\n{of_several}}}\n\n");
    text + &format!(
        "export type Market = {};\n\nexport interface Investor {{\n{investor}}}\n\n\
         export interface Training {{\n{shared}}}\n\ninterface Initial {{\n{initial}}}\n\n\
         /** What only the paper's market takes. */\nexport interface PaperTraining {{\n{on_paper}  initial?: Initial;\n}}\n\nexport {{}};\n",
        markets.join(" | ")
    )
}

#[test]
fn the_packages_types_are_those_of_the_declarations() {
    crate::testing::assert_generated("www/package/scenario.d.ts", &declarations());
}
