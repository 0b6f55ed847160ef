//! What is asked, flagged and refused.

use super::*;

fn closes(bars: &[Bar]) -> String {
    table("Date,Close", "{iso},{c}", bars)
}

fn series(header: &str, values: impl Iterator<Item = f64>) -> String {
    let rows = weekdays("2021-01-04").zip(values).map(|(day, value)| format!("\n{day},{value}"));
    format!("Date,{header}{}", rows.collect::<String>())
}

fn gains() -> impl Iterator<Item = f64> + Clone {
    bars().into_iter().map(|bar| bar.close / bar.open - 1.0)
}

fn warnings(text: &str) -> String {
    let reading = with(text, "{}").unwrap();
    reading.summary.notes[..reading.warnings].join(" ")
}

#[test]
fn day_and_month_are_asked_for_unless_one_order_is_even() {
    let early = &bars()[..7];
    let text = table("Date,Close", "{dd}/{mm}/{y},{c}", early);
    assert_says(&refusal(&text, "{}"), &["--dates", "2021-01-04 (dmy)", "2021-04-01 (mdy)"]);
    assert_reads(with(&text, r#"{"dates": "dmy"}"#), "Close", early);
    let monthly = bars_on((0..30).map(|count| day("2001-01-01") + chrono::Months::new(count)));
    let text = table("Date,Close", "{mm}/{dd}/{y},{c}", &monthly);
    assert_says(&with(&text, "{}").unwrap().summary.notes.join(" "), &["either way round"]);
    assert_reads(with(&text, "{}"), "Close", &monthly);
}

#[test]
fn an_open_decimal_mark_and_missing_dates_are_asked_for() {
    let text = "Date\tClose\n2021-01-04\t998\n2021-01-05\t1.002\n2021-01-06\t1.996";
    assert_says(&refusal(text, "{}"), &["--decimal", "1.002"]);
    assert!(
        (with(text, r#"{"decimal": "comma"}"#).unwrap().summary.growth.unwrap() - 2.0).abs()
            < 1e-12
    );
    let text = table("Close", "{c}", &bars());
    assert_says(&refusal(&text, "{}"), &["--per-year"]);
    let summary = with(&text, r#"{"per_year": 52}"#).unwrap().summary;
    assert_eq!((&*summary.column, summary.rows, summary.per_year.round()), ("Close", ROWS, 52.0));
}

#[test]
fn prices_and_returns_are_told_apart_by_how_they_move() {
    let growth: f64 = gains().map(|gain| 1.0 + gain).product();
    let pennies = [2000.0]
        .into_iter()
        .chain(bars().into_iter().map(|bar| bar.close))
        .map(|price| price / 1e5);
    for (text, kind, expected) in [
        (series("X", pennies), Kind::Prices, growth),
        (series("X", gains()), Kind::Returns, growth),
        (series("X", gains().map(|gain| 100.0 * gain)), Kind::Returns, growth),
        (series("X", gains().chain([1.5])), Kind::Returns, growth * 2.5),
        (series("log_return", gains().map(f64::ln_1p)), Kind::Returns, growth),
        (series("Gross return", gains().map(|gain| 1.0 + gain)), Kind::Returns, growth),
        (
            table("PERMNO,date,PRC,RET,RETX", "10001,{y}{mm}{dd},-{c},{gain},0", &bars()),
            Kind::Returns,
            growth,
        ),
    ] {
        let summary = with(&text, "{}").unwrap().summary;
        assert_eq!(summary.kind, kind, "{text}");
        assert!((summary.growth.unwrap() / expected - 1.0).abs() < 1e-12, "{text}");
    }
    assert_says(&refusal(series("X", gains().map(|gain| 9.0 * gain)), "{}"), &["--unit"]);
}

#[test]
fn a_rate_is_described_but_cannot_be_held() {
    let values =
        (0..400).map(|row| (200.0 * (f64::from(row) / 40.0).sin() + 190.0).round() / 100.0);
    let reading = with(series("X3", values), "{}").unwrap();
    assert_eq!((reading.summary.kind, reading.summary.growth), (Kind::Rate, None));
    assert_says(&reading.history().unwrap_err().to_string(), &["rate of interest"]);
}

#[test]
fn splits_and_changes_of_unit_are_flagged_and_can_be_undone() {
    assert_eq!(warnings(&closes(&bars())), "");
    for (factor, words) in [(0.5, "split, by 2"), (100.0, "change of unit, by 100")] {
        let prices = bars()
            .into_iter()
            .zip(0..)
            .map(|(bar, row)| bar.close * if row < 30 { 1.0 } else { factor });
        let text = series("Close", prices);
        assert_says(&warnings(&text), &[words, "2021-02-15"]);
        assert_reads(with(&text, r#"{"undo_splits": true}"#), "Close", &bars());
    }
}

#[test]
fn gaps_and_stale_and_averaged_prices_are_flagged() {
    let mut bars = bars();
    bars.drain(20..40);
    assert_says(&warnings(&closes(&bars)), &["gap of 31 days, from 2021-01-29"]);
    let held = bars[4].close;
    bars[4..12].iter_mut().for_each(|bar| bar.close = held);
    assert_says(&warnings(&closes(&bars)), &["stale", "7 of them in a row"]);
    let long = bars_on(weekdays("2001-01-01").take(10_000));
    let means = long.chunks(10).map(|bars| bars.iter().map(|bar| bar.close).sum::<f64>() / 10.0);
    assert_says(&warnings(&series("Close", means)), &["averaged"]);
    assert_eq!(warnings(&series("Close", long.iter().step_by(10).map(|bar| bar.close))), "");
}

#[test]
fn refusals_name_the_row_or_the_amount() {
    for (header, scale, bad) in [("Close", 1.0, 0.0), ("X", 1.0, -37.6), ("X", 1e-4, 0.0)] {
        let prices = bars()
            .into_iter()
            .zip(2..)
            .map(|(bar, line)| if line == 9 { bad } else { scale * bar.close });
        let text = series(header, prices);
        assert_says(&refusal(&text, "{}"), &["row 9", "above 0"]);
        assert_eq!(with(&text, r#"{"from": "2021-01-14"}"#).unwrap().summary.rows, ROWS - 8);
    }
    for pattern in ["{iso},{c,}", "{iso},{c,.}"] {
        let text = table("Date,Close", pattern, &bars());
        assert_says(&refusal(text, "{}"), &["Row 2", "more cells than the header"]);
    }
    let text = closes(&bars());
    assert_says(&refusal(text.clone() + "\n2021-01-05,7", "{}"), &["Rows 3 and 82", "2021-01-05"]);
    assert_reads(with(text.clone() + &bars()[1].write("\n{iso},{c}"), "{}"), "Close", &bars());
    assert_says(&refusal(text + "\n2021-02-30,7", "{}"), &["row 82", "2021-02-30"]);
    assert_says(&refusal(closes(&bars()[..2]), "{}"), &["2 rows", "at least 3"]);
    for (file, words) in [
        ("", "empty"),
        ("<!DOCTYPE html>", "web page"),
        ("{\"a\": 1}", "JSON"),
        ("Date,Close", "At least 3"),
    ] {
        assert_says(&refusal(file, "{}"), &[words]);
    }
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    const INSERTS: [&str; 16] = [
        "\"",
        "\n",
        ",",
        ";",
        "-",
        ":",
        "0",
        "1e308",
        "é",
        "年",
        "%",
        " ",
        "\t",
        "99999999999",
        ".",
        "/",
    ];
    let mut state = 7_usize;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(1_103_515_245).wrapping_add(12_345) % (1 << 31);
        (state >> 8) % limit
    };
    let rows = [
        "{iso} 10:00,{c},{gain}",
        "{d}/{m}/{yy};{c,};1",
        "{unix},{gain},0.01",
        "{y}{mm}{dd},{gain},{c}",
        "{d} {en} {y},{o},{c}",
    ];
    let choices = [
        "{}",
        r#"{"factor": "RF"}"#,
        r#"{"rate": "RF"}"#,
        r#"{"per_year": 12}"#,
        r#"{"kind": "returns", "dates": "dmy"}"#,
    ];
    let files = rows.map(|row| [4, 16].map(|count| table("Date,Mkt-RF,RF", row, &bars()[..count])));
    let mut read = 0;
    for _ in 0..1500 {
        let mut bytes = files[below(rows.len())][below(2)].clone().into_bytes();
        for _ in 0..=below(4) {
            let at = below(bytes.len());
            bytes.splice(at..bytes.len().min(at + below(9)), INSERTS[below(INSERTS.len())].bytes());
        }
        if let Ok(Reading { history: Some(history), .. }) =
            with(bytes, choices[below(choices.len())])
        {
            assert!(history.returns.iter().all(|gain| gain.is_finite() && *gain > -1.0));
            assert!(history.dates.is_sorted_by(|old, new| old < new) && history.years() > 0.0);
            read += 1;
        }
    }
    assert!(read > 200, "{read}");
}

#[test]
fn a_split_on_a_day_of_a_large_move_is_undone_by_the_ratio_given() {
    let moved = |row: usize, ratio: f64| if row < 30 { 1.0 } else { 1.12 / ratio };
    for (ratio, written) in [(5.0, "5"), (5.0, "5-for-1"), (0.1, "1:10")] {
        let text =
            series("Close", bars().iter().zip(0..).map(|(x, row)| x.close * moved(row, ratio)));
        let given = |date| format!(r#"{{"split": "{date}={written}", "undo_splits": true}}"#);
        let growth = 1.12 * bars()[ROWS - 1].close / bars()[0].close;
        assert_growth(with(&text, &given("2021-02-15")), growth);
        assert_says(&warnings(&text), &["2021-02-15", "--split"]);
        assert_says(&refusal(&text, &given("2021-02-16")), &["split: ", "explains no move"]);
    }
}

#[test]
fn a_note_gives_a_short_year_its_true_century() {
    let months = bars_on((0..30).map(|count| day("1986-01-01") + chrono::Months::new(count)));
    let text = table("Date,Close", "{m}/{d}/{yy},{c}", &months);
    assert_says(&notes(text, "{}"), &["\"2/1/86\" was read as 1986-02-01"]);
}
