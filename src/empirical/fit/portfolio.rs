//! A `multi-asset` market fitted to several assets.

use super::market::{domain, tidy, with_investor};
use super::notes::{cash_note, describe_factor, listed, training_note};
use super::{Estimate, Family, Fit};
use crate::empirical::calibration::multi_asset::{AssetFit, correlations, first_dependent};
use crate::empirical::{Dataset, Past};
use crate::error::{Error, Result};
use crate::experiment::parallel;
use crate::numerics::extent;
use crate::progress::Progress;
use crate::scenario::Scenario;
use serde_json::{Value, json};
use text::{counted, exact, grouped, quoted, rounded};

/// The factor's own numbers, which every asset's fit finds alike.
const OF_THE_FACTOR: [&str; 3] = ["kappa", "theta", "xi"];

/// As [`fit`](super::fit). An asset's estimates are named like `gold.sigma`.
pub fn fit_portfolio(
    data: &Dataset,
    family: Family,
    given: Option<&Scenario>,
    progress: Progress,
) -> Result<Fit<String>> {
    if !matches!(family, Family::LogVolatility | Family::BlackScholes) {
        let message = format!(
            "{} is a market of one stock. For several assets fit log-volatility or black-scholes.",
            family.name()
        );
        return Err(Error::input("model", message));
    }
    let (record, given) = data.record_for(given)?;
    let (past, mut assets) = (record.whole(), Vec::new());
    let each: Vec<_> = data.names.iter().zip(&data.returns).collect();
    for some in each.chunks(crate::empirical::BETWEEN_REPORTS) {
        let fits = parallel::map(some, |(name, returns)| {
            let fit = AssetFit::new(family, record.of_asset(returns).whole());
            fit.map_err(|error| {
                if error.field().is_some() { error.concerning(&quoted(name)) } else { error }
            })
        });
        assets.extend(fits.into_iter().collect::<Result<Vec<_>>>()?);
        progress(assets.len() as f64 / each.len() as f64)?;
    }
    if let Some(asset) = first_dependent(&assets) {
        let name = quoted(&data.names[asset]);
        let message =
            format!("{name} is a mix of the assets before it. Leave it out, or give more dates.");
        return Err(Error::input("assets", message));
    }
    let (matrix, pairs) = correlations(&assets);
    let mut market = match family {
        Family::LogVolatility => with_factor(&data.names, &assets, past),
        _ => without_factor(&data.names, &mut assets, past),
    };
    market["model"] = "multi-asset".into();
    market["correlation"] =
        matrix.rows().map(|row| Value::from_iter(row.iter().copied().map(tidy))).collect();
    let scenario = with_investor(market, past.rate(), &given)?;

    let mut estimates = estimates(&data.names, &assets);
    estimates.extend(pairs.into_iter().map(|([i, j], estimate)| {
        estimate.named(format!("correlation({}, {})", data.names[i], data.names[j]))
    }));
    estimates.iter_mut().for_each(Estimate::tidy);
    let inherited = &data.history.notes;
    let notes = [
        inherited.clone(),
        notes(data, family, past, &assets),
        vec![training_note(&scenario, past)],
    ]
    .concat();
    Ok(Fit {
        scenario,
        estimates,
        notes,
        inherited_notes: inherited.len(),
        residuals: Default::default(),
    })
}

/// The assets' numbers stand in their formulas, as a market may have only a few constants.
fn with_factor(names: &[String], assets: &[AssetFit], past: Past) -> Value {
    let number = |asset: &AssetFit, name| tidy(asset.fitted.value(name).unwrap_or_default());
    let written = |(name, asset): (&String, &AssetFit)| {
        let [sigma, beta, sharpe] =
            ["sigma", "beta", "sharpe"].map(|name| exact(number(asset, name)));
        let slope = number(asset, "sharpe_slope");
        let (sign, slope) = (if slope < 0.0 { '-' } else { '+' }, exact(slope.abs()));
        let volatility = format!("{sigma}*exp({beta}*(y - theta))");
        let excess = format!("({sharpe} {sign} {slope}*(y - theta)) * {volatility}");
        json!({"name": name, "excess": excess, "volatility": volatility, "rho": number(asset, "rho")})
    };
    let steepness = |asset: &&AssetFit| number(asset, "beta").abs();
    let steepest = assets.iter().max_by(|a, b| steepness(a).total_cmp(&steepness(b)));
    let steepest = &steepest.unwrap_or(&assets[0]).fitted;
    json!({
        "constants": Value::from_iter(OF_THE_FACTOR.map(|name| (name, number(&assets[0], name)))),
        "assets": Value::from_iter(names.iter().zip(assets).map(written)),
        "start": number(&assets[0], "theta"),
        "drift": "kappa*(theta - y)",
        "diffusion": "xi",
        "domain": domain(steepest, extent(past.settled().factor.iter().copied())),
    })
}

/// It gives the estimates the names of an asset's fields.
fn without_factor(names: &[String], assets: &mut [AssetFit], past: Past) -> Value {
    let rate = past.rate();
    let written = |(name, asset): (&String, &mut AssetFit)| {
        let [mean, risk] = &mut asset.estimates[..] else { return Value::Null };
        (mean.name, risk.name) = ("excess", "volatility");
        (mean.value, mean.interval) = (mean.value - rate, mean.interval.map(|end| end - rate));
        json!({"name": name, "excess": tidy(mean.value), "volatility": tidy(risk.value)})
    };
    json!({"assets": Value::from_iter(names.iter().zip(assets).map(written))})
}

fn estimates(names: &[String], assets: &[AssetFit]) -> Vec<Estimate<String>> {
    let is_shared = |estimate: &&Estimate| OF_THE_FACTOR.contains(&estimate.name);
    let shared = assets[0].estimates.iter().filter(is_shared);
    let own = names.iter().zip(assets).flat_map(|(name, asset)| {
        let own = asset.estimates.iter().filter(move |estimate| !is_shared(estimate));
        own.map(move |estimate| estimate.named(format!("{name}.{}", estimate.name)))
    });
    shared.map(|estimate| estimate.named(estimate.name.into())).chain(own).collect()
}

fn notes(data: &Dataset, family: Family, past: Past, assets: &[AssetFit]) -> Vec<String> {
    let fitted = &assets[0].fitted;
    let held = fitted.parameters.iter().filter(|one| one.value != one.free).map(|one| one.name);
    let is_vague = |estimate: &Estimate| {
        ["sharpe", "excess"].contains(&estimate.name)
            && estimate.interval[0] <= 0.0
            && estimate.interval[1] >= 0.0
    };
    let vague =
        data.names.iter().zip(assets).filter(|(_, asset)| asset.estimates.iter().any(is_vague));
    let notes = [
        Some(format!(
            "A {} market of {} is fitted to {} returns over {} years. {}",
            family.name(),
            counted(assets.len(), "asset"),
            grouped(past.steps.len() as u64),
            rounded(past.years(), 3),
            cash_note(&data.history, past),
        )),
        (family == Family::LogVolatility).then(|| {
            format!(
                "The assets share one factor: {} With d = y − theta, an asset's volatility is sigma·exp(beta·d), and its Sharpe ratio sharpe + sharpe_slope·d.",
                describe_factor(data, past.source, fitted.scale)
            )
        }),
        Some(format!(
            "These years give each Sharpe ratio to about ±{}. Nothing is shrunk, so the fitted assets differ by luck too, and equal weights look worse in this market than they were.",
            rounded(past.years().sqrt().recip(), 2)
        )),
        listed(vague.map(|(name, _)| quoted(name)))
            .map(|names| format!("The 95% interval of the premium holds 0 for {names}.")),
        listed(held).map(|names| format!("Held at the limit of what the data can show: {names}.")),
    ];
    notes.into_iter().flatten().collect()
}
