//! How often to rebalance: one strategy's targets, followed by each of several rules.

use super::account::Account;
use super::calendar::Period;
use super::leads::Judge;
use super::schedule::Every;
use super::walk_forward::Walk;
use super::{ScheduleOutcome, verdict};
use crate::empirical::Stamp;
use crate::empirical::fit::listed;
use crate::experiment::parallel;
use crate::policy::rebalancing::Rebalancing;

/// As fractions of wealth.
const TOLERANCES: [f64; 5] = [0.01, 0.025, 0.05, 0.1, 0.2];

/// Each rule's outcome, and what they show in words. `walk` has a target at each of `closes` but
/// the last.
pub fn compare(
    walk: &Walk,
    closes: &[Stamp],
    account: &Account,
    judge: &Judge,
) -> (Vec<ScheduleOutcome>, Vec<String>) {
    let periods =
        Period::ALL.into_iter().filter(|own| own.is_longer_than_a_row(account.per_year()));
    let mut rules = vec![("row".to_owned(), Every::Rows(1), 0.0)];
    rules.extend(periods.map(|period| (period.name().into(), Every::Period(period), 0.0)));
    rules.extend(TOLERANCES.map(|size| (format!("tolerance {size}"), Every::Rows(1), size)));
    let settled = parallel::map(&rules, |&(_, every, tolerance)| {
        let due = every.closes(closes);
        let rule = Rebalancing { tolerance, ..account.rule };
        let outcome = Account { due: &due, rule, ..account.clone() }.settle(walk);
        (judge.utilities(&outcome), outcome.turnover)
    });
    let (utilities, turnovers): (Vec<_>, Vec<_>) = settled.into_iter().unzip();
    let equivalents = judge.equivalents(&utilities, 0..closes.len() - 1);
    let outcome = |(at, (rule, ..)): (usize, (String, _, _))| {
        let (lead_bp, lead_error_bp) = equivalents.lead(at, 0).unzip();
        let certainty_equivalent_bp = equivalents.value(at);
        ScheduleOutcome {
            rule,
            certainty_equivalent_bp,
            lead_bp,
            lead_error_bp,
            turnover: turnovers[at],
        }
    };
    let outcomes: Vec<_> = rules.into_iter().enumerate().map(outcome).collect();
    let notes = in_words(walk.name, &outcomes, &equivalents.distinct());
    (outcomes, notes)
}

/// `distinct` holds the pairs that the data tell apart, the better one first.
fn in_words(strategy: &str, outcomes: &[ScheduleOutcome], distinct: &[[usize; 2]]) -> Vec<String> {
    let rules_where = |is_named: &dyn Fn(usize) -> bool| {
        listed((1..outcomes.len()).filter(|&at| is_named(at)).map(|at| outcomes[at].rule.as_str()))
    };
    let ahead = rules_where(&|at| distinct.contains(&[at, 0]));
    let behind = rules_where(&|at| distinct.contains(&[0, at]));
    let incomparable = rules_where(&|at| outcomes[at].lead_bp.is_none());
    let is_decided = |at| distinct.contains(&[at, 0]) || distinct.contains(&[0, at]);
    let undecided = rules_where(&|at| outcomes[at].lead_bp.is_some() && !is_decided(at));
    let opening = format!("How often to rebalance {strategy}, against trading at every row.");
    let findings = [
        Some(opening),
        ahead.map(|rules| format!("Ahead by more than two standard errors: {rules}.")),
        behind.map(|rules| format!("Behind by more than two: {rules}.")),
        undecided.map(|rules| {
            match (1..outcomes.len()).any(is_decided) || incomparable.is_some() {
                true => format!("The data cannot tell it apart from: {rules}."),
                false => "The data cannot tell any of these rules apart from it.".into(),
            }
        }),
        incomparable.map(|rules| format!("Not comparable, as after ruin: {rules}.")),
    ];
    let beats = |better: usize| {
        let worse = rules_where(&|at| distinct.contains(&[better, at]))?;
        Some(format!("{} beat {worse}", outcomes[better].rule))
    };
    let wins: Vec<_> = (1..outcomes.len()).filter_map(beats).collect();
    let among_others = match wins.is_empty() {
        true => "No two of the other rules differ by two standard errors.".into(),
        false => format!("Among the other rules, by two standard errors: {}.", wins.join("; ")),
    };
    let caution = "Chance alone separates one pair in twenty by that much. The best rule here is partly the luckiest, so none is chosen for you.";
    vec![verdict::paragraph(findings), format!("{among_others} {caution}")]
}
