//! What a test shows, in words.

use super::{Backtest, BacktestOptions, Outcome};
use crate::empirical::fit::listed;
use text::{exact, grouped};

pub const NOT_ADVICE: &str = "This is a study of the past, and not advice.";
/// A lead counts when it is this many standard errors, as a normal is with this chance.
const DECISIVE: f64 = 2.0;
const BY_CHANCE: f64 = 0.0455;
/// A lead or an error of fewer basis points a year than this is rounding.
pub const ROUNDING_BP: f64 = 1e-6;
const UNDECIDED: &str = "cannot be told apart";

pub fn is_ahead((lead, error): (f64, f64)) -> bool {
    lead > DECISIVE * error.max(ROUNDING_BP)
}

/// `lead` is over the benchmark, with its error.
pub fn in_brief(outcome: &Outcome, benchmark: &str, lead: Option<(f64, f64)>) -> &'static str {
    match lead {
        _ if outcome.ruin.is_some() => "ruined",
        _ if outcome.name == benchmark => "the benchmark",
        None => "not comparable",
        Some(lead) if is_ahead(lead) => "ahead",
        Some((lead, error)) if is_ahead((-lead, error)) => "behind",
        Some(_) => UNDECIDED,
    }
}

/// The answer with the `terms` of the test, and then what luck could do.
pub fn verdict(test: &Backtest, terms: &str) -> Vec<String> {
    vec![format!("{} {terms}", headline(test)), luck(test)]
}

/// `distinct` holds the pairs that the data tell apart, the better one first.
pub fn details(test: &Backtest, distinct: &[[&str; 2]], options: &BacktestOptions) -> Vec<String> {
    let details = [
        test.strategies.iter().any(|one| one.lead_bp.is_none()).then(|| {
            "A certainty equivalent or lead is left out after ruin, and where an extreme η makes utility infinite.".into()
        }),
        among_others(test, distinct),
        clipping(test),
        Some(if options.cost_bp == 0.0 {
            "Trading was free. Each basis point of cost takes about the turnover, in basis points a year.".into()
        } else {
            format!("Each trade cost {} bp of its size. No target allows for that.", exact(options.cost_bp))
        }),
        (options.borrow_bp > 0.0).then(|| {
            format!("Borrowed cash and short positions cost {} bp a year. No strategy borrows less because of that.", exact(options.borrow_bp))
        }),
    ];
    details.into_iter().flatten().collect()
}

/// Those of the sentences that there are, joined.
pub fn paragraph<const N: usize>(sentences: [Option<String>; N]) -> String {
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn headline(Backtest { strategies, benchmark, dates, .. }: &Backtest) -> String {
    let with = |verdict: &str| {
        listed(strategies.iter().filter(|one| one.verdict == verdict).map(|one| one.name))
    };
    let ruins =
        strategies.iter().filter_map(|one| Some(format!("{} at {}", one.name, dates[one.ruin?])));
    let sentences = [
        Some(with("ahead").map_or(format!("No strategy is ahead of {benchmark} by two standard errors."), |names| {
            format!("Ahead of {benchmark} by more than two standard errors: {names}.")
        })),
        with("behind").map(|names| format!("Behind it by more than two: {names}.")),
        with(UNDECIDED).map(|names| format!("The data cannot tell it apart from {names}.")),
        listed(ruins).map(|ruins| {
            format!("Lost everything: {ruins}. A ruined strategy holds nothing afterwards, and ranks last. Narrow the bounds.")
        }),
    ];
    paragraph(sentences)
}

/// By Šidák's inequality the chance for independent leads bounds that for correlated ones.
fn luck(Backtest { strategies, benchmark, .. }: &Backtest) -> String {
    let rivals = strategies.len() - 1;
    let chance = 100.0 * (1.0 - (1.0 - BY_CHANCE).powi(rivals as i32));
    format!(
        "Among {rivals} strategies, one lead of two errors may well be luck. Were all just as good as {benchmark}, up to {chance:.0}% of histories would still set one that far from it."
    )
}

fn among_others(test: &Backtest, distinct: &[[&str; 2]]) -> Option<String> {
    let is_compared =
        |one: &&Outcome| one.certainty_equivalent_bp.is_some() && one.name != test.benchmark;
    let compared = test.strategies.iter().filter(is_compared).count();
    let others =
        if compared + 1 < test.strategies.len() { " that have a certainty equivalent" } else { "" };
    let wins = distinct.iter().filter(|pair| !pair.contains(&test.benchmark));
    let wins: Vec<_> = wins.map(|[better, worse]| format!("{better} beat {worse}")).collect();
    if wins.is_empty() {
        return (compared > 1).then(|| {
            format!("The data cannot tell apart any two of the other strategies{others}.")
        });
    }
    Some(format!(
        "Among the others{others}, by two standard errors: {}. Chance alone separates one pair in twenty by that much, and there are {} pairs.",
        wins.join("; "),
        compared * (compared - 1) / 2
    ))
}

fn clipping(test: &Backtest) -> Option<String> {
    let is_every_step =
        |one: &Outcome| one.clipped.targets == one.ruin.map_or(test.dates.len(), |at| at + 1);
    let counts = test.strategies.iter().filter(|one| one.clipped.moved > 0).map(|one| {
        let unit = if is_every_step(one) { "steps" } else { "rebalancings" };
        let [clipped, all] =
            [one.clipped.moved, one.clipped.targets].map(|count| grouped(count as u64));
        format!("{} in {clipped} of {all} {unit}", one.name)
    });
    let limits = if test.assets.is_empty() {
        "the bounds"
    } else {
        "the nearest within the bounds and the budget"
    };
    listed(counts).map(|counts| format!("Holdings were clipped to {limits}: {counts}."))
}
