//! A reader's own holdings.

use super::*;

fn weights(text: &str) -> Result<Weights> {
    read_weights(text.as_bytes(), &ReadOptions::default())
}

fn for_a_and_b(text: &str) -> Result<Weights> {
    weights(text)?.for_assets(&["A".into(), "B".into()])
}

#[test]
fn what_is_no_assets_weight_is_left_out_with_a_note() {
    for (text, words) in [
        ("date,B,A\n2021-01-04,40,60\n2021-01-06,0,100", "per cent"),
        ("date,A,B\n2021-01-04,0.6,0.4\n2021-01-05,,\n2021-01-06,1,0", "first row 3"),
        ("date,A,B,Cash\n2021-01-04,0.6,0.4,0\n2021-01-06,1,0,0", "remainder in cash"),
        ("date,A,B,Total\n2021-01-04,0.6,0.4,1\n2021-01-06,1,0,1", "their sum"),
        ("date,A,B,Why\n2021-01-04,0.6,0.4,calm\n2021-01-06,1,0,bold", "\"Why\", as text"),
        ("date,id,weight\n2021-01-04,A,0.6\n2021-01-04,B,0.4\n2021-01-06,A,1", "holds 0"),
    ] {
        let found = for_a_and_b(text).unwrap();
        assert_eq!(found.rows, [[0.6, 0.4], [1.0, 0.0]], "{text}");
        assert_says(&found.notes.join(" "), &[words]);
    }
    for (spare, words) in [("Cash", "do not add up to 1"), ("Gold", "none of the assets")] {
        let error = for_a_and_b(&format!("date,A,B,{spare}\n2021-01-04,0.5,0.2,0.1")).unwrap_err();
        assert_says(&error.message, &[spare, words]);
    }
}

#[test]
fn weights_come_by_date_under_their_names() {
    for text in [
        "date,LOW,Cash\n2021-01-29,0.25,-0.5\n2021-02-26,0,1",
        "My weights\nDatum;LOW;Cash\n26.02.2021;0;1\n29.01.2021;0,25;-0,5",
        ",Date,LOW,Cash\n0,20210129,25%,-50%\n1,20210226,0,100%",
    ] {
        let found = weights(text).unwrap();
        assert_eq!(found.names, ["LOW", "Cash"]);
        assert_eq!(found.dates, ["2021-01-29", "2021-02-26"].map(|text| Stamp::Day(day(text))));
        assert_eq!(found.rows, [[0.25, -0.5], [0.0, 1.0]]);
    }
    for date in ["2021-01-31", "20210131", "202101", "Jan 2021"] {
        let one = weights(&format!("date,holding\n{date},0.6")).unwrap();
        assert_eq!((one.dates, one.rows), (vec![Stamp::Day(day("2021-01-31"))], vec![vec![0.6]]));
    }
}

#[test]
fn a_bad_weight_or_date_is_refused_by_its_line_and_column() {
    for (rows, words) in [
        ("2021-01-04,1,0\n2021-01-05,,1", &["line 3", "\"A\"", "blank"][..]),
        ("2021-01-04,60,30", &["per cent", "--weights-unit"]),
        ("2021-01-04,1,\n2021-01-05,1,", &["line 2", "\"B\"", "blank"]),
        ("2021-01-04,1,half\n2021-01-05,1,NaN", &["line 2", "\"B\"", "\"half\""]),
        ("2021-01-04,1,50%\n2021-01-05,1,0.5", &["line 3", "\"B\"", "\"0.5\""]),
        ("2021-01-04,1,0\n2021-01-05,0,1\nsoon,0,1", &["Line 4", "\"soon\""]),
        ("2021-01-04,1,0\n2021-01-04,0,1", &["Rows 2 and 3"]),
        ("01/02/2021,1,0\n01/03/2021,0,1", &["--dates"]),
        ("", &["no dated weights"]),
    ] {
        let error = for_a_and_b(&format!("date,A,B\n{rows}")).unwrap_err();
        assert_eq!(error.field, "weights");
        assert_says(&error.message, words);
    }
}
