//! What a backtest says of today: each strategy's target, and how often to rebalance.

use super::backtest::{label, lead, lead_chart, role};
use crate::empirical::backtest::{Backtest, Outcome, YOURS};
use crate::figure::compose::cell;
use crate::figure::model::{Axis, Chart, Figure, Mark, Role, Series};
use crate::numerics::extent;

const CASH: &str = "cash";
/// The points of one category stand this far apart, where categories are 1 apart.
const DODGE: f64 = 0.14;
/// The axis of holdings reaches this far beyond the points.
const MARGIN: f64 = 0.05;

/// A fraction of wealth, with its band if it has one.
type Share = (f64, Option<[f64; 2]>);

/// A strategy's target in each asset, and then in cash.
struct Allocation {
    strategy: &'static str,
    shares: Vec<Share>,
}

impl Allocation {
    fn of(one: &Outcome) -> Option<Self> {
        let aim = one.aim.as_ref()?;
        let band = |asset: usize| aim.band.as_ref().map(|band| band[asset]);
        let mut shares: Vec<_> =
            (0..).zip(&aim.holdings).map(|(at, &held)| (held, band(at))).collect();
        // The bands of several assets do not add up to one for cash.
        let of_cash =
            band(0).filter(|_| shares.len() == 1).map(|[low, high]| [1.0 - high, 1.0 - low]);
        shares.push((1.0 - aim.holdings.iter().sum::<f64>(), of_cash));
        Some(Self { strategy: one.name, shares })
    }
}

/// The names of the assets, and then of cash.
fn places(test: &Backtest) -> Vec<String> {
    let assets =
        if test.assets.is_empty() { vec!["the asset".into()] } else { test.assets.clone() };
    [assets, vec![CASH.into()]].concat()
}

/// The chart, the table and the notes of the targets at the last close.
pub fn today_figure(test: &Backtest) -> Figure {
    let allocations: Vec<_> = test.strategies.iter().filter_map(Allocation::of).collect();
    let figure = Figure::of((!allocations.is_empty()).then(|| today_chart(test, &allocations)));
    let shown = |share: f64| format!("{:.2}", (100.0 * share).round() / 100.0 + 0.0);
    let entry = |&(share, band): &Share| match band {
        Some([low, high]) => format!("{} ({} to {})", shown(share), shown(low), shown(high)),
        None => shown(share),
    };
    let title = format!(
        "Targets at the close of {}, as fractions of wealth, with a 90% band",
        test.now.date
    );
    let places = places(test);
    let figure = if test.assets.is_empty() {
        let row = |own: &Allocation| {
            [label(own.strategy)].into_iter().chain(own.shares.iter().map(entry)).collect()
        };
        figure.table(&title, &["strategy", &places[0], CASH], allocations.iter().map(row))
    } else {
        let columns: Vec<_> =
            ["asset"].into_iter().chain(allocations.iter().map(|own| own.strategy)).collect();
        let row = |(at, name): (usize, &String)| {
            [name.clone()]
                .into_iter()
                .chain(allocations.iter().map(|own| entry(&own.shares[at])))
                .collect()
        };
        figure.table(&title, &columns, places.iter().enumerate().map(row))
    };
    test.commentary.today.iter().fold(figure, Figure::note)
}

/// One asset has the strategies along its axis. Several have the assets there.
fn today_chart(test: &Backtest, allocations: &[Allocation]) -> Chart {
    let places = places(test);
    let (along, names, groups): (_, Vec<String>, Vec<(String, Role, Vec<_>)>) =
        if test.assets.is_empty() {
            let group = |(at, role): (usize, Role)| {
                (
                    format!("in {}", places[at]),
                    role,
                    allocations.iter().map(|own| own.shares[at]).collect(),
                )
            };
            let groups =
                [Role::First, Role::Reference].into_iter().enumerate().map(group).collect();
            ("strategy", allocations.iter().map(|own| own.strategy.into()).collect(), groups)
        } else {
            let mut others = [Role::Second, Role::Third].into_iter().cycle();
            let mut colour = |strategy: &str| match role(strategy) {
                _ if strategy == test.benchmark => Role::Reference,
                Role::First if strategy != YOURS => others.next().unwrap_or(Role::First),
                own => own,
            };
            let group =
                |own: &Allocation| (own.strategy.into(), colour(own.strategy), own.shares.clone());
            ("asset", places, allocations.iter().map(group).collect())
        };
    let shares = allocations.iter().flat_map(|own| &own.shares);
    let [low, high] =
        extent(shares.flat_map(|&(share, band)| band.unwrap_or([share; 2])).chain([0.0]));
    let middle = 0.5 * (groups.len() - 1) as f64;
    let points = |(order, (name, role, shares)): (usize, (String, Role, Vec<Share>))| {
        let x = (1..=shares.len()).map(|place| place as f64 + DODGE * (order as f64 - middle));
        let series =
            Series::line(name, role, x.collect(), shares.iter().map(|own| own.0).collect());
        let has_band = shares.iter().any(|own| own.1.is_some());
        let band = shares.iter().filter(|_| has_band).map(|own| own.1.unwrap_or([f64::NAN; 2]));
        series.drawn(Mark::Points).banded(band.collect())
    };
    let ends = [0.5, names.len() as f64 + 0.5];
    Chart::new(
        "Targets now, with general's 90% band",
        Axis { names, ..Axis::linear(along).between(ends) },
        Axis::linear("fraction of wealth").between([low - MARGIN, high + MARGIN]),
        groups.into_iter().enumerate().map(points),
    )
}

/// The chart, the table and the notes of the rules for rebalancing, if they were compared.
pub fn schedules_figure(test: &Backtest) -> Option<Figure> {
    let rivals = test.schedules.get(1..)?.iter();
    // On the axis a tolerance goes by its size, as in "±0.05", which fits where its name would not.
    let leads = rivals.filter_map(|one| {
        Some((one.rule.replace("tolerance ", "±"), one.lead_bp?, one.lead_error_bp?))
    });
    let chart = lead_chart("trading at every row", "period, or tolerance", &Vec::from_iter(leads));
    let rows = test.schedules.iter().map(|one| {
        vec![
            one.rule.clone(),
            one.certainty_equivalent_bp.map_or("–".into(), |value| format!("{value:.1}")),
            lead(one.lead_bp, one.lead_error_bp),
            cell(one.turnover, 3),
        ]
    });
    let figure = Figure::of(chart).table(
        "Rules for rebalancing, in basis points a year, ± one standard error",
        &["rule", "certainty equivalent", "lead", "turnover"],
        rows,
    );
    Some(test.commentary.schedules.iter().fold(figure, Figure::note))
}
