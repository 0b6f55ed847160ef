use super::{Pair, Verdict, ledger};
use crate::testing::{assert_close, reference};
use std::collections::HashSet;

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
fn the_ledger_holds_every_printed_number_and_explains_each_difference() {
    let mut told = Vec::new();
    let rows = ledger(&mut |_, done, total| told.push((done, total))).unwrap();
    assert_eq!(told, (1..=rows.len()).map(|done| (done, rows.len())).collect::<Vec<_>>());
    assert_eq!(rows.iter().map(|row| &row.id).collect::<HashSet<_>>().len(), rows.len());
    for (prefix, count) in
        [("appendix-", 5), ("table-2-", 17), ("table-3-", 12), ("table-4-", 12), ("merton-", 17)]
    {
        assert_eq!(rows.iter().filter(|row| row.id.starts_with(prefix)).count(), count);
    }
    for row in &rows {
        let (json, differs) = (serde_json::to_value(row).unwrap(), row.verdict == Verdict::Differs);
        assert!(json["printed"].is_f64() && json["computed"].is_f64(), "{json}");
        assert!(
            ["agrees", "agrees within sampling error", "differs"]
                .contains(&json["verdict"].as_str().unwrap())
        );
        assert_eq!([!row.note.is_empty(), row.experiment.is_some()], [differs; 2], "{json}");
    }
    let row = |id: &str| rows.iter().find(|row| row.id == id).unwrap();
    for id in ["appendix-variance", "appendix-excess"] {
        assert_eq!(row(id).verdict, Verdict::Agrees);
    }
    for id in ["appendix-condition-i", "benchmark", "table-2-psi-4", "table-2-gain", "merton-gain"]
    {
        assert_eq!(row(id).verdict, Verdict::Differs);
    }
    for id in ["table-2-gain", "merton-gain"] {
        assert!(row(id).pair.computed < row(id).pair.printed);
    }
    assert_close(
        row("table-2-regret").pair.printed,
        reference()["table_2"][0]["regret_bp"].as_f64().unwrap(),
        1e-4,
    );
}
