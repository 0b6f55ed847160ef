//! That what is said of a file is true, and names its flag.

use super::*;

fn months() -> Vec<Bar> {
    month_ends("2001-01-31", 1, 36)
}

fn history(text: &str, json: &str) -> Result<History> {
    with(text, json)?.history().cloned()
}

#[test]
fn excess_is_known_from_the_title_or_the_option() {
    let with_cash: f64 = months().iter().map(|bar| bar.close / bar.open + 0.002).product();
    for (title, options) in [("Monthly excess returns", "{}"), ("Returns", r#"{"excess": true}"#)] {
        let text = table(&format!("{title}\nDate,Fund,RF"), "{iso},{gain},0.002", &months());
        assert_growth(with(text, options), with_cash);
        let alone = table(&format!("{title}\nDate,Fund"), "{iso},{gain}", &months());
        assert_growth(with(&alone, options), growth_of(&months()));
        assert_says(&notes(&alone, options), &["excess", "--rate"]);
        assert_eq!(history(&alone, options).unwrap().cash, Some(vec![0.0; 36]));
    }
    let denied = table("Total, not excess, returns\nDate,Fund,RF", "{iso},{gain},0.002", &months());
    assert_growth(with(denied, "{}"), growth_of(&months()));
}

#[test]
fn a_rate_that_could_be_yearly_or_for_one_row_is_asked_about() {
    let mean_cash = |header: &str, pattern: &str, unit: &str| {
        let text =
            table(&format!("Date,Return,{header}"), &format!("{{iso}},{pattern}"), &months());
        let cash =
            history(&text, &format!(r#"{{"column": "Return", "rate": "{header}"{unit}}}"#))?.cash;
        Ok::<_, Error>(calendar::mean(cash.unwrap().into_iter()))
    };
    for (header, pattern) in
        [("Rfree", "{gain},0.004"), ("Bill", "{percent},0.4"), ("X", "{gain},0.4%")]
    {
        assert_says(
            &mean_cash(header, pattern, "").unwrap_err().to_string(),
            &["--rate-unit", "4.8%"],
        );
    }
    for (header, pattern, unit) in [
        ("Rfree", "{gain},0.004", r#", "rate_unit": "step-fraction""#),
        ("RF", "{gain},0.004", ""),
        ("RF", "{percent},4.8", ""),
        ("Bill", "{gain},0.048", ""),
        ("Bill", "{gain},4.8", ""),
    ] {
        assert!(
            (mean_cash(header, pattern, unit).unwrap() - 0.004).abs() < 1e-5,
            "{header} {pattern}"
        );
    }
    let alone = table("Date,Bill", "{iso},0.4", &months());
    let prices = table("Date,Close", "{iso},{c}", &months());
    let files = Files { rate: Some(alone.as_bytes()), ..Files::new(prices.as_bytes()) };
    assert_says(&read(files, &options("{}")).unwrap_err().to_string(), &["--rate-unit"]);
}

#[test]
fn the_mean_rate_is_that_of_the_dates_that_are_kept() {
    let text = table("Date,Close,Yield,X", "{iso},{c},2,", &months()[..18])
        + &table("", "{iso},{c},6,{h}", &months()[18..]);
    assert_says(&notes(&text, r#"{"rate": "Yield", "factor": "X"}"#), &["6.00% a year on average"]);
}

#[test]
fn dividends_are_mentioned_where_they_may_be_missing() {
    let mentions = |header, pattern, bars: &[Bar]| {
        notes(table(header, pattern, bars), "{}").contains("dividend")
    };
    assert!(mentions("Date,Close", "{iso},{c}", &bars()));
    assert!(mentions("Date,Close,Adj Close", "{iso},{c},{c}", &bars()));
    assert!(mentions("Price,Adj Close\nTicker,^ABC\nDate", "{iso},{c}", &bars()));
    assert!(!mentions("Date,Close,Adj Close", "{iso},{h},{c}", &bars()));
    assert!(!mentions("Date,Total Return Index", "{iso},{c}", &bars()));
    for header in ["Date,EURUSD", "Date,DEXUSEU", "Date,JPY", "EUR/CHF\nDate,Close", "Date,Bitcoin"]
    {
        assert!(!mentions(header, "{iso},{c}", &bars()), "{header}");
    }
    assert!(mentions("Date,Close (USD)", "{iso},{c}", &bars()));
    assert!(!mentions("Date,Symbol,Close", "{iso},BTC-USD,{c}", &bars()));
    assert!(!mentions(
        "Date,Close",
        "{iso},{c}",
        &bars_on(day("2021-01-01").iter_days().take(ROWS))
    ));
}

#[test]
fn a_crash_is_not_called_a_split() {
    // The price is multiplied by each of `moves` in turn, from the 30th row on.
    let said = |header: &str, pattern: &str, moves: &[f64]| {
        let level = |row: usize| moves.iter().take(row.saturating_sub(29)).product::<f64>();
        let moved = |(row, bar): (usize, Bar)| Bar {
            open: bar.open * level(row.max(1) - 1),
            close: bar.close * level(row),
            ..bar
        };
        notes(
            table(header, pattern, &bars().into_iter().enumerate().map(moved).collect::<Vec<_>>()),
            "{}",
        )
    };
    assert_says(&said("Date,Close", "{iso},{c}", &[0.5]), &["split, by 2", "--undo-splits"]);
    for text in [
        said("Date,Close", "{iso},{c}", &[0.5, 1.1, 0.92, 1.07, 0.9]),
        said("Date,Close", "{iso},{c}", &[0.45]),
        said("Date,Adj Close", "{iso},{c}", &[0.5]),
        said("Date,World Index", "{iso},{c}", &[0.5]),
        said("Date,Return", "{iso},{gain}", &[0.5]),
    ] {
        assert!(text.contains("taken as a real move") && !text.contains("a split"), "{text}");
    }
}
