use super::*;
use crate::figure::tests::assert_legible;
use crate::testing::{assert_close, reference};
use std::collections::HashSet;
use std::sync::LazyLock;

/// The claims, judged once for all the tests.
pub static JUDGED: LazyLock<Vec<Claim>> = LazyLock::new(|| {
    let mut told = 0;
    let claims = claims(&mut |_| told += 1).unwrap();
    assert_eq!(told, CLAIMS.len());
    claims
});

#[test]
fn a_verdict_allows_for_rounding_and_for_both_sampling_errors() {
    let verdict = |computed, standard_error, printed_standard_error| {
        Pair { standard_error, printed_standard_error, ..Pair::exact(1.0, 0.005, computed) }
            .verdict()
    };
    assert_eq!(verdict(1.004, None, None), Verdict::Agrees);
    assert_eq!(verdict(0.994, None, None), Verdict::Differs);
    assert_eq!(verdict(1.094, Some(0.03), None), Verdict::WithinSamplingError);
    assert_eq!(verdict(1.154, Some(0.03), None), Verdict::Differs);
    assert_eq!(verdict(1.154, Some(0.03), Some(0.04)), Verdict::WithinSamplingError);
    assert_eq!(verdict(1.156, Some(0.03), Some(0.04)), Verdict::Differs);
    assert_eq!(verdict(f64::NAN, Some(0.03), None), Verdict::Differs);
}

#[test]
fn each_claim_has_its_verdict_and_the_tally_and_the_docs_count_them_all() {
    let claims = &*JUDGED;
    for claim in claims {
        let expected = match claim.id {
            "expansion" | "evaluation" | "iteration" => Standing::Corrected,
            "conditions" | "algorithm-1" | "merton" => Standing::InPart,
            "critic" | "table-4" | "gaps" => Standing::Differs,
            "training" => Standing::DependsOnStart,
            _ => Standing::Holds,
        };
        assert_eq!(claim.verdict, expected, "{}: {}", claim.id, claim.finding);
        assert_legible(&claim.finding);
    }
    assert!(WITH_CELLS.iter().all(|id| claims.iter().any(|claim| claim.id == *id)));
    assert_eq!(
        tally(claims),
        "The verdicts on 17 claims: “holds”, 7; “holds with a correction”, 3; “holds in part”, 3; “differs”, 3; \
         “depends on an unpublished start”, 1."
    );
    let map = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/paper-map.md");
    let map = std::fs::read_to_string(map).unwrap();
    assert!(map.contains(&format!("{} claims", claims.len())));
    let is_numbered = |row: &Vec<&str>| row.len() > 3 && row[1].parse::<usize>().is_ok();
    let rows = map.lines().map(|line| line.split('|').map(str::trim).collect()).filter(is_numbered);
    let verdicts: Vec<&str> = claims.iter().map(|claim| claim.verdict.into()).collect();
    assert_eq!(rows.map(|row| row[3]).collect::<Vec<_>>(), verdicts);
}

/// What a claim's finding must say if this cell under it differs.
fn mention(row: &Row) -> String {
    match row.id.split('-').collect::<Vec<_>>()[..] {
        ["appendix", ..] => format!("{:.2}", row.pair.printed),
        ["table", "3" | "4", statistic, _] => statistic.into(),
        ["table", "2", ..] | ["merton", ..] => "most cells differ".into(),
        _ => row.id.clone(),
    }
}

#[test]
fn the_ledger_holds_every_printed_number_and_explains_each_difference() {
    let parts: Vec<_> = PARTS.iter().map(|part| part().unwrap()).collect();
    let rows: Vec<_> = parts[..PARTS_WITH_ROWS].iter().flat_map(|part| &part.rows).collect();
    let remarked = parts.iter().flat_map(|part| &part.remarks).map(|remark| remark.claim);
    let under: HashSet<_> = rows.iter().map(|row| row.claim).chain(remarked).collect();
    assert_eq!(under, HashSet::from(WITH_CELLS));
    assert_eq!(rows.iter().map(|row| &row.id).collect::<HashSet<_>>().len(), rows.len());
    for (prefix, count) in
        [("appendix-", 5), ("table-2-", 17), ("table-3-", 12), ("table-4-", 12), ("merton-", 17)]
    {
        assert_eq!(rows.iter().filter(|row| row.id.starts_with(prefix)).count(), count);
    }
    for row in &rows {
        let json = serde_json::to_value(row).unwrap();
        assert!(json["printed"].is_f64() && json["computed"].is_f64(), "{json}");
        let trained = row.id.starts_with("table-2-") || row.id.starts_with("merton-");
        assert_eq!(row.verdict, if trained { Verdict::DependsOnStart } else { row.pair.verdict() });
        let explained = trained || !row.pair.agrees();
        assert_eq!([!row.note.is_empty(), row.experiment.is_some()], [explained; 2], "{json}");
    }
    for claim in &*JUDGED {
        for row in rows.iter().filter(|row| row.claim == claim.id && !row.pair.agrees()) {
            let said = claim.finding.contains("differ") && claim.finding.contains(&mention(row));
            assert!(said, "{} is not in: {}", row.id, claim.finding);
        }
    }
    let row = |id: &str| rows.iter().find(|row| row.id == id).unwrap();
    for id in ["appendix-variance", "appendix-excess"] {
        assert_eq!(row(id).verdict, Verdict::Agrees);
    }
    for id in ["appendix-condition-i", "benchmark", "table-2-psi-4", "table-2-gain", "merton-gain"]
    {
        assert!(!row(id).pair.agrees(), "{id}");
    }
    for id in ["table-2-gain", "table-2-regret", "merton-gain", "merton-regret"] {
        assert!(row(id).from_inferred_start.unwrap().agrees(), "{:?}", row(id).from_inferred_start);
    }
    let beyond = |row: &&&Row| row.from_inferred_start.is_some_and(|pair| !pair.agrees());
    assert_eq!(rows.iter().filter(beyond).count(), 13);
    for id in ["table-2-gain", "merton-gain"] {
        assert!(row(id).pair.computed < row(id).pair.printed);
    }
    assert_close(
        row("table-2-regret").pair.printed,
        reference()["table_2"][0]["regret_bp"].as_f64().unwrap(),
        1e-4,
    );
}
