//! How a test was run, in words.

use super::report::Aim;
use super::schedule::Every;
use super::strategies::{self, REPAIRED, YOURS};
use super::walk_forward::{Walk, WalkForward};
use super::weights::{late_rows, rows_known};
use super::yours::Yours;
use super::{Backtest, BacktestOptions};
use crate::empirical::Scale;
use crate::empirical::fit::{Family, describe_factor, listed};
use crate::error::Result;
use crate::policy::rebalancing::TradeTo;
use price_files::Weights;
use text::{counted, exact, grouped, quoted, rounded, significant};

/// The reader is warned if the constraints moved a holding of her own by more than this.
const NOTABLE_MOVE: f64 = 0.01;
/// A holding that is this many times wealth beyond the constraints was probably meant in per cent.
const MEANT_IN_PER_CENT: f64 = 5.0;

/// The data and the settings that the verdict is about, in one sentence.
pub fn terms(test: &WalkForward, options: &BacktestOptions) -> String {
    let WalkForward { data, config, schedule, .. } = test;
    let (history, eta) = (&data.history, config.given.as_judged().investor.risk_aversion);
    let held = match data.names.len() {
        1 => quoted(&data.names[0]),
        count => format!("{count} assets"),
    };
    let is_fitted = !data.is_portfolio && config.model != Family::default();
    let settings = [
        Some(format!("η = {}", exact(eta))),
        Some(format!("trades {}", how_often(schedule.trades))),
        (options.tolerance > 0.0).then(|| format!("a tolerance of {}", exact(options.tolerance))),
        Some(match options.cost_bp {
            0.0 => "no trading cost".into(),
            cost => format!("a cost of {} bp", exact(cost)),
        }),
        (options.borrow_bp > 0.0)
            .then(|| format!("a borrowing fee of {} bp", exact(options.borrow_bp))),
        schedule.refits.map(|every| format!("refits {}", how_often(every))),
        schedule.window.map(|count| format!("a window of {}", rows(count))),
        is_fitted.then(|| format!("the model {}", config.model.name())),
        history.factor.as_ref().map(|series| format!("the factor {}", quoted(&series.name))),
    ];
    format!(
        "This is for {held} from {} to {}, with {}.",
        history.dates[schedule.first()],
        history.dates[history.steps()],
        listed(settings.into_iter().flatten()).unwrap_or_default(),
    )
}

/// Where the test may not be the one that the reader meant. `aims` are in the order of the strategies.
pub fn warnings(
    walk: &WalkForward,
    test: &Backtest,
    options: &BacktestOptions,
    aims: &[Result<Aim>],
) -> Vec<String> {
    let WalkForward { data, config, schedule, .. } = walk;
    let of_yours = match &config.yours {
        Some(Yours::PerCent(_)) => {
            Some("Your holdings add up to 100, so they are read as per cent.".into())
        }
        Some(Yours::Weights(weights)) => {
            late_rows(weights, &data.history.dates[schedule.first()..])
        }
        Some(Yours::Formulas(_) | Yours::Function) | None => None,
    };
    let unused_model = (data.is_portfolio && config.model != Family::default()).then(|| {
        "--model changes nothing here: it is what the strategy fitted fits, and only a test of one asset has that strategy.".into()
    });
    let other_cost =
        config.given.trading.map(|own| own.cost_bp).filter(|&own| own != options.cost_bp);
    let unused_cost = other_cost.map(|cost| {
        format!("The scenario's trading cost is not the test's. To test at that cost, give --cost-bp {}.", exact(cost))
    });
    let without_target = config.strategies.iter().zip(aims).filter_map(|(strategy, aim)| {
        Some(format!(
            "There is no target for {} at the last close ({})",
            strategy.name,
            aim.as_ref().err()?
        ))
    });
    [of_yours, yours_was_moved(test), unused_model, unused_cost]
        .into_iter()
        .flatten()
        .chain(without_target)
        .collect()
}

fn yours_was_moved(test: &Backtest) -> Option<String> {
    let clipped = test.strategies.iter().find(|one| one.name == YOURS)?.clipped;
    let remedy = match clipped.largest {
        ..=NOTABLE_MOVE => return None,
        ..MEANT_IN_PER_CENT => "To test it as it is, give an investor with wider limits.",
        _ => "A holding is a fraction of wealth: for 60 per cent, write 0.6 or 60%.",
    };
    Some(format!(
        "Your strategy was not tested as you gave it: {} of its {} targets broke the investor's limits, and the nearest allowed holdings took their place. {remedy}",
        grouped(clipped.moved as u64),
        grouped(clipped.targets as u64),
    ))
}

pub fn remarks(test: &WalkForward, options: &BacktestOptions, walks: &[Walk]) -> Vec<String> {
    let WalkForward { data, record, config, schedule, .. } = test;
    let mut remarks = vec![timing(test, options), investor(test)];
    if !data.is_portfolio {
        remarks.push("The strategy constant is Merton's fraction for the past's mean and variance, so it changes at each refit. The strategy fixed-mix aims at 0.6 throughout.".into());
    }
    if data.history.cash.is_none() {
        let rate = rounded(100.0 * record.before(schedule.first()).rate(), 3);
        remarks.push(format!("The data give no rate, so cash earns {rate}% a year."));
    }
    match &config.yours {
        Some(Yours::Formulas(_)) => remarks.push(formula_terms(test)),
        Some(Yours::Weights(weights)) => remarks.extend(weights_used(test, weights)),
        Some(Yours::PerCent(_) | Yours::Function) | None => {}
    }
    if !data.is_portfolio && walks.iter().all(|walk| walk.name != REPAIRED) {
        remarks.push("The strategy repaired is left out: it needs m above 0 and η ≠ 1.".into());
    }
    let usual = strategies::usual(data.is_portfolio).name;
    remarks.extend(walks.iter().filter(|walk| walk.lapses > 0).map(
        |Walk { name, lapses, .. }| {
            let held = if *name == usual { "cash".into() } else { format!("what {usual} did") };
            let refits = counted(schedule.periods.len(), "refit");
            format!("At {lapses} of {refits} the past gave {name} no policy, and it held {held}.")
        },
    ));
    remarks
}

fn rows(count: usize) -> String {
    if count == 1 { "row".into() } else { format!("{} rows", grouped(count as u64)) }
}

fn how_often(every: Every) -> String {
    match every {
        Every::Rows(count) => format!("every {}", rows(count)),
        Every::Period(period) => format!("at the last close of each {}", period.name()),
        Every::Weights(_) => "when a row of your weights takes effect".into(),
    }
}

fn timing(WalkForward { data, schedule, .. }: &WalkForward, options: &BacktestOptions) -> String {
    let dates = &data.history.dates;
    let warm_up = match (options.warm_up, options.window) {
        (None, Some(window)) => rows(window),
        _ if schedule.warm_up == 1.0 => "1 year".into(),
        _ => format!("{} years", exact(significant(schedule.warm_up, 4))),
    };
    let drift = match schedule.trades {
        Every::Rows(1) => String::new(),
        every => format!(
            " It trades {}, and in between its holdings drift with the prices.",
            how_often(every)
        ),
    };
    let size = exact(options.tolerance);
    let tolerance = match options.trade_to {
        _ if options.tolerance == 0.0 => String::new(),
        TradeTo::Edge => format!(
            " It trades only a holding that is over {size} from its target, and only until it is that near."
        ),
        TradeTo::Target => format!(
            " It trades only if a holding is over {size} from its target, and then takes all to their targets."
        ),
    };
    format!(
        "The test runs from {} to {}, after a warm-up of {warm_up}. Each strategy is fitted again {} to the {} before that.{drift}{tolerance}",
        dates[schedule.first()],
        dates[dates.len() - 1],
        schedule.refits.map_or("every year".into(), how_often),
        options.window.map_or("rows".into(), rows),
    )
}

fn investor(WalkForward { data, config, .. }: &WalkForward) -> String {
    let (own, limits) = (config.given.as_judged().investor, &config.constraints);
    let range = |asset: usize| {
        format!("from {} to {}", exact(limits.lower[asset]), exact(limits.upper[asset]))
    };
    let of_each =
        (0..limits.size()).map(|at| format!("{} of {}", range(at), quoted(&data.names[at])));
    let bounds = match data.is_portfolio {
        false => range(0),
        true if (0..limits.size()).all(|asset| range(asset) == range(0)) => {
            format!("{} of each asset", range(0))
        }
        true => listed(of_each).unwrap_or_default(),
    };
    let budget =
        limits.budget.is_finite().then(|| format!(", and at most {} in all", exact(limits.budget)));
    let ambiguity = Some(config.given.ambiguity()).filter(|&size| size > 0.0).map(|size| {
        format!(
            " With ambiguity ν = {} she chooses as if η were η + ν, and is judged by η.",
            exact(size)
        )
    });
    let m = exact(own.temperature);
    let exploring = match (config.temperature > 0.0, own.temperature > 0.0 && !data.is_portfolio) {
        (true, _) => format!(
            "The learned policies hold the mean of a law that explores at m = {m}, and the rules do not explore."
        ),
        (false, true) => format!("Only repaired explores, as it must, at m = {m}."),
        (false, false) => "No strategy explores: m = 0.".into(),
    };
    format!(
        "The investor has η = {}, and holds {bounds}{}.{} {exploring}",
        exact(own.risk_aversion),
        budget.unwrap_or_default(),
        ambiguity.unwrap_or_default(),
    )
}

fn weights_used(
    WalkForward { data, schedule, .. }: &WalkForward,
    weights: &Weights,
) -> Vec<String> {
    let (start, first) = (data.history.dates[schedule.first()], weights.dates[0]);
    let mut note = format!(
        "Your weights run from {first} to {}. Each row is the target from the close of its date until the next row.",
        weights.dates[weights.dates.len() - 1]
    );
    if rows_known(weights, start) == 0 {
        note += &format!(
            " The test begins before the first, at {start}, and until then yours aims at cash alone."
        );
    }
    [vec![note], weights.notes.clone()].concat()
}

/// What the formula's t and y are.
fn formula_terms(test: &WalkForward) -> String {
    let (scale, whole) = (test.formula_scale, test.record.whole());
    let factor = describe_factor(test.data, whole.source, scale);
    let terms = format!("In your formula t is the time within each horizon, and {factor}");
    let lacks_logarithm = |&step: &usize| scale == Scale::Logarithm && whole.factor[step] <= 0.0;
    let mut lacking = (test.schedule.first()..whole.steps.len()).filter(lacks_logarithm);
    let Some(first) = lacking.next() else { return terms };
    format!(
        "{terms} The warm-up, in which the series stayed above 0, decided that. It was 0 or below at the start of {} of the tested steps, first at {}, and there y is the lowest that it had been.",
        grouped(1 + lacking.count() as u64),
        test.data.history.dates[first],
    )
}
