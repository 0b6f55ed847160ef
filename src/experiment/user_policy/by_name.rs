//! Formulas and tables as rules. With several assets each is matched to its asset by name.

use crate::error::{Error, Result};
use crate::policy::rule::{ByAsset, FormulaPolicy, PolicyTable, PortfolioRule};
use crate::scenario::Scenario;
use text::{quoted, suggestion};

/// Formulas in `t` and `y`, which may name the horizon `T` and the scenario's numbers, and with trading
/// costs `held`.
pub fn formulas(scenario: &Scenario, holding: &str, spread: Option<&str>) -> Result<FormulaPolicy> {
    let parse = if scenario.trading.is_some() {
        FormulaPolicy::parse_with_held
    } else {
        FormulaPolicy::parse
    };
    parse(holding, spread, &scenario.named_numbers())
}

/// Builds a rule from the texts of `--holding` and `--spread`. For several assets each text is
/// `NAME=FORMULA`, and an asset that is not named holds 0.
pub fn from_formulas(
    scenario: &Scenario,
    holdings: &[String],
    spreads: &[String],
) -> Result<Box<dyn PortfolioRule>> {
    let Some(names) = scenario.assets() else {
        let [holding, spread] =
            [("holding", holdings), ("spread", spreads)].map(|(field, texts)| match texts {
                [] | [_] => Ok(texts.first().map(String::as_str)),
                _ => Err(Error::input(field, "this market has one stock. Give one formula.")),
            });
        return Ok(Box::new(formulas(scenario, holding?.unwrap_or_default(), spread?)?));
    };
    let (holdings, spreads) =
        (by_name("holding", holdings, names)?, by_name("spread", spreads, names)?);
    let numbers = scenario.named_numbers();
    let is_random = spreads.iter().any(Option::is_some);
    let of_asset = |(asset, name): (usize, &String)| {
        // A holding that its bounds fix needs no spread.
        let is_fixed = scenario.problem.constraints.is_fixed(asset);
        let spread = spreads[asset].or((is_random && is_fixed).then_some("0"));
        if is_random && spread.is_none() {
            let message =
                format!("{} has none. Give one for every asset, or for none.", quoted(name));
            return Err(Error::input("spread", message));
        }
        FormulaPolicy::parse(holdings[asset].unwrap_or("0"), spread, &numbers)
            .map_err(|error| error.concerning(&quoted(name)))
    };
    Ok(Box::new(ByAsset(names.iter().enumerate().map(of_asset).collect::<Result<_>>()?)))
}

/// Reads a policy's CSV file into a table for each asset.
pub fn from_table(scenario: &Scenario, bytes: &[u8]) -> Result<ByAsset<PolicyTable>> {
    match scenario.assets() {
        Some(names) => PolicyTable::read_assets(bytes, names).map(ByAsset),
        None => Ok(ByAsset(vec![PolicyTable::read(bytes)?])),
    }
}

/// Matches texts of the form `NAME=FORMULA` to the assets, and returns each asset's formula if it has one.
/// A name may itself contain an equals sign.
pub fn by_name<'a>(
    field: &str,
    texts: &'a [String],
    names: &[String],
) -> Result<Vec<Option<&'a str>>> {
    let mut found = vec![None; names.len()];
    for text in texts {
        let (given, formula) = match (text.rsplit_once('='), names) {
            (Some((given, formula)), _) => (given.trim(), formula),
            (None, [only]) => (only.as_str(), text.as_str()),
            (None, _) => {
                let example = quoted(&format!("{}=0.5", names[0]));
                return Err(Error::input(
                    field,
                    format!(
                        "{} names no asset. Write NAME=FORMULA for each, like {example}.",
                        quoted(text)
                    ),
                ));
            }
        };
        let asset = names.iter().position(|name| name == given).ok_or_else(|| {
            let remedy = suggestion(given, &names.iter().map(String::as_str).collect::<Vec<_>>());
            Error::input(field, format!("there is no asset {}. {remedy}", quoted(given)))
        })?;
        if found[asset].replace(formula).is_some() {
            return Err(Error::input(
                field,
                format!("{} is given twice. Remove one.", quoted(given)),
            ));
        }
    }
    Ok(found)
}
