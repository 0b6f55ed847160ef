//! Several assets.

use super::*;

fn assets(text: &str, names: &str, json: &str) -> Result<PanelReading> {
    read_assets(Files::new(text.as_bytes()), &options(json), &Assets::parse(names))
}

fn said(text: &str, names: &str) -> String {
    assets(text, names, "{}").map_or_else(|error| error.to_string(), |x| x.summary.notes.join(" "))
}

#[track_caller]
fn assert_returns(found: &[f64], expected: impl Iterator<Item = f64>) {
    let expected: Vec<_> = expected.collect();
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-12));
}

fn steps(bars: &[Bar], price: fn(&Bar) -> f64) -> impl Iterator<Item = f64> {
    bars.windows(2).map(move |pair| price(&pair[1]) / price(&pair[0]) - 1.0)
}

/// Months with the returns of two assets in per cent, the second a calm one, and then `more`.
fn two_returns(header: &str, more: &str) -> (String, [Vec<f64>; 2]) {
    let months = month_ends("2001-01-31", 1, 60);
    let first: Vec<_> = months.iter().map(|bar| 3.0 * (bar.close / bar.open - 1.0)).collect();
    let second: Vec<_> = first.iter().rev().map(|gain| gain / 15.0).collect();
    let row = |at: usize| {
        format!("\n{},{},{}{more}", months[at].day, 100.0 * first[at], 100.0 * second[at])
    };
    ((0..60).map(row).fold(header.into(), |text: String, row| text + &row), [first, second])
}

#[test]
fn wide_long_and_stacked_tables_give_the_same_panel() {
    for [header, pattern] in [
        ["Date,BB,AA,Volume", "{iso},{c},{o},{volume}"],
        ["date,ticker,volume,close", "{iso},BB,{volume},{c}\n{iso},AA,{volume},{o}"],
        [
            "Price,Adj Close,Adj Close,Close,Close\nTicker,BB,AA,BB,AA\nDate",
            "{iso},{c},{o},{h},{l}",
        ],
        ["Ticker,BB,BB,AA,AA\nPrice,Open,Close,Open,Close\nDate", "{iso},{h},{c},{l},{o}"],
        [",Close,,Volume,\nDate,BB,AA,BB,AA", "{iso},{c},{o},{volume},{volume}"],
        ["BB,,,AA,\nDate,PX_LAST,,Date,PX_LAST", "{iso},{c},,{iso},{o}"],
    ] {
        let text = table(header, pattern, &bars());
        for names in ["all", "aa, BB"] {
            let panel = assets(&text, names, "{}").unwrap().panel;
            assert_eq!(panel.names, ["BB", "AA"], "{header}");
            assert_eq!(panel.dates, bars().iter().map(|x| Stamp::Day(x.day)).collect::<Vec<_>>());
            assert_returns(&panel.returns[0], steps(&bars(), |bar| bar.close));
            assert_returns(&panel.returns[1], steps(&bars(), |bar| bar.open));
        }
        assert_eq!(
            examine(Files::new(text.as_bytes()), &options("{}")).choices.assets,
            ["BB", "AA"]
        );
        assert_says(&said(&text, "AA,CC"), &["assets: ", "\"CC\"", "\"BB\", \"AA\""]);
        assert_says(&said(&text, "AA,aa"), &["\"AA\" is named twice"]);
    }
}

#[test]
fn the_summary_has_the_contracts_fields() {
    let text = "Date,A,B\n2021-01-04,4,8\n2021-01-05,8,4\n2021-01-06,8,2\n2021-01-07,2,4";
    let summary = serde_json::json!(assets(text, "all", "{}").unwrap().summary);
    let expected = serde_json::json!([{"name": "A", "growth": 0.5}, {"name": "B", "growth": 0.5}]);
    assert_eq!((&summary["assets"], &summary["rows"]), (&expected, &4.into()));
    let fields: Vec<_> = summary.as_object().unwrap().keys().collect();
    assert_eq!(fields, ["assets", "kind", "first", "last", "rows", "per_year", "notes"]);
}

#[test]
fn lost_dates_are_laid_at_their_asset_and_never_filled() {
    let mut bars = bars();
    let text =
        table("Date,Old,New", "{iso},{o},", &bars[..10]) + &table("", "{iso},{o},{c}", &bars[10..]);
    let text = text.replace(&bars[20].write("{iso},{o}"), &bars[20].write("{iso},NaN"));
    let lost = [
        "lost 11",
        "\"New\" lacks 10 between 2021-01-04 and 2021-01-15",
        "\"Old\" lacks 2021-02-01",
    ];
    assert_says(&said(&text, "all"), &lost);
    bars.remove(20);
    let panel = assets(&text, "all", "{}").unwrap().panel;
    assert_returns(&panel.returns[1], steps(&bars[10..], |bar| bar.close));
    let apart =
        table("Date,Old,New", "{iso},{o},", &bars[..10]) + &table("", "{iso},,{c}", &bars[10..]);
    let failed = table("Date,A,B,D,E", "{iso},{o},NaN,{c},", &bars);
    assert_says(&said(&failed, "all"), &["\"B\", \"E\", with no values"]);
    assert_says(&said(&apart, "all"), &["share 0 dates", "\"New\" lacks 10"]);
}

#[test]
fn twins_a_still_asset_and_too_few_rows_are_named() {
    let twins = table("Date,A,B,A2", "{iso},{c},{o},{c}e1", &bars());
    assert_says(&said(&twins, "all"), &["assets: ", "\"A\" and \"A2\"", "same asset"]);
    assert_eq!(assets(&twins, "A,B", "{}").unwrap().warnings, 0);
    let rounded =
        bars().into_iter().map(|x| format!("\n{},{},{:.2}", x.day, x.close, x.close / 7.0));
    let near = format!("Date,A,B{}", rounded.collect::<String>());
    assert_says(
        &assets(&near, "all", "{}").unwrap().summary.notes[0],
        &["\"A\" and \"B\"", "same asset"],
    );
    assert_says(
        &said(&table("Date,A,Flat", "{iso},{c},100", &bars()), "all"),
        &["\"Flat\" never moves"],
    );
    assert_says(&said(&two_returns("Date,A,B,Flat", ",0").0, "all"), &["\"Flat\" never moves"]);
    let short = table("Date,AA,BB,CC,DD", "{iso},{c},{o},{h},{l}", &bars()[..4]);
    assert_says(&said(&short, "all"), &["4 assets and only 3 rows", "\"DD\""]);
}

#[test]
fn returns_share_one_unit_and_one_kind() {
    let (text, expected) = two_returns("Date,Shares,Bonds", "");
    let panel = assets(&text, "all", "{}").unwrap().panel;
    assert_returns(&panel.returns[1], expected[1].iter().copied());
    let mixed = table("Date,A,B", "{iso},{c},{gain}", &bars());
    assert_says(
        &said(&mixed, "all"),
        &["Prices seem to be in \"A\"", "returns in \"B\"", "--kind"],
    );
}

#[test]
fn cash_and_the_factor_are_not_assets_and_excess_gets_its_cash() {
    let (text, expected) = two_returns("Date,Mkt-RF,SMB,RF,Signal", ",0.25,7");
    for (excess, added) in [(false, [0.0025, 0.0]), (true, [0.0025; 2])] {
        let json = format!(r#"{{"factor": "Signal", "excess": {excess}}}"#);
        let PanelReading { panel, .. } = assets(&text, "all", &json).unwrap();
        assert_eq!(panel.names, ["Mkt-RF", "SMB"]);
        // The factor is first known at the end of the first month.
        for asset in 0..2 {
            assert_returns(
                &panel.returns[asset],
                expected[asset][1..].iter().map(|x| x + added[asset]),
            );
        }
        assert_returns(panel.cash.as_ref().unwrap(), [0.0025; 59].into_iter());
        assert_eq!(panel.factor.unwrap().values, [7.0; 60]);
        assert_says(&panel.notes.join(" "), &["\"RF\", as a rate", "\"Signal\", as the factor"]);
        assert_eq!(panel.notes.join(" ").contains("give --excess"), !excess);
    }
    let (text, expected) = two_returns("Date,A,B", "");
    let panel = assets(&text, "all", r#"{"excess": true}"#).unwrap().panel;
    assert_returns(&panel.returns[0], expected[0].iter().copied());
    assert_eq!(panel.cash, Some(vec![0.0; 60]));
}

#[test]
fn the_fields_of_one_asset_are_not_several() {
    let one = table("Date,Price,Open,High,Low,Net", "{iso},{c},{o},{h},{l},{gain}", &bars());
    assert_eq!(assets(&one, "all", "{}").unwrap().panel.names, ["Price"]);
}

#[test]
fn no_return_of_cash_is_made_up_beyond_its_file() {
    let (prices, factors) =
        (two_returns("Date,A,B", "").0, two_returns("Date,Mkt-RF,SMB,RF", ",0.25").0);
    let shorter = factors.lines().take(41).collect::<Vec<_>>().join("\n");
    let files = Files { rate: Some(shorter.as_bytes()), ..Files::new(prices.as_bytes()) };
    let panel = read_assets(files, &options("{}"), &Assets::All).unwrap().panel;
    assert_returns(&panel.cash.unwrap(), [0.0025; 40].into_iter());
}

#[test]
fn a_simulated_paths_factor_and_cash_are_no_assets() {
    let row = |at: u8| {
        let t = f64::from(at) / 12.0;
        let [y, a, b] = [7.0, 11.0, 17.0].map(|pace| 1.0 + 0.1 * (pace * t).sin());
        format!("\n0,{t},{y},{a},{b},{}", (0.02 * t).exp())
    };
    let text = (0..60).map(row).fold("path,t,y,a,b,cash".to_owned(), |text, row| text + &row);
    let panel = assets(&text, "all", r#"{"factor": "y", "kind": "prices"}"#).unwrap().panel;
    assert!(panel.factor.unwrap().is_simulated);
    assert_returns(&panel.cash.unwrap(), [(0.02_f64 / 12.0).exp_m1(); 59].into_iter());
    assert_eq!(assets(&text, "all", r#"{"kind": "prices"}"#).unwrap().panel.names, ["a", "b"]);
}

#[test]
fn a_ticker_without_an_adjusted_close_has_its_close() {
    let header = "Price,Adj Close,Close,Close,Volume,Volume\nTicker,AA,AA,BB,AA,BB\nDate";
    let text = table(header, "{iso},{c},{h},{o},{volume},{volume}", &bars());
    let panel = assets(&text, "all", "{}").unwrap().panel;
    assert_eq!(panel.names, ["AA", "BB"]);
    assert_returns(&panel.returns[0], steps(&bars(), |bar| bar.close));
    assert_says(&refusal(&text, "{}"), &["Which is to be read?", "--assets all"]);
}

#[test]
fn a_bills_small_gains_are_returns_among_returns() {
    let (text, _) = two_returns("Date,A,B,3m", ",0.3");
    let panel = assets(&text.replacen(",0.3\n", ",0.2\n", 30), "all", "{}").unwrap().panel;
    assert_returns(&panel.returns[2], [[0.002; 30], [0.003; 30]].concat().into_iter());
}

#[test]
fn numbers_may_name_the_columns_and_count_the_rows_of_a_table_without_dates() {
    let row = |(bar, at): (Bar, u32)| bar.write(&format!("\n{},{{c}},{{o}}", 1200 + 3 * at));
    let numbered = ",7,5".to_owned() + &bars().into_iter().zip(0..).map(row).collect::<String>();
    for (text, names) in [(numbered, ["7", "5"]), (table("0,1", "{c},{o}", &bars()), ["0", "1"])] {
        let panel = assets(&text, "all", r#"{"per_year": 252}"#).unwrap().panel;
        assert_eq!(panel.names, names);
        assert_returns(&panel.returns[0], steps(&bars(), |bar| bar.close));
    }
}

#[test]
fn whole_numbers_may_be_a_long_tables_tickers() {
    let text = table("Date,Stkcd,Close", "{iso},600101,{c}\n{iso},600222,{o}", &bars());
    assert_eq!(assets(&text, "all", "{}").unwrap().panel.names, ["600101", "600222"]);
    assert_reads(with(text, r#"{"column": "600101"}"#), "Close", &bars());
}

#[test]
fn a_turned_table_may_have_a_dated_title_and_its_names_on_either_side() {
    let row = |pattern| bars().iter().map(|bar| bar.write(pattern)).collect::<Vec<_>>().join(",");
    let [days, closes, opens] = ["{iso}", "{c}", "{o}"].map(row);
    for text in [
        format!("Exported,2021-06-01\nby me\ncode,name,{days}\n1-a,AA,{closes}\nBB,,{opens}"),
        format!("{days},name\n{closes},AA\n{opens},BB"),
    ] {
        let panel = assets(&text, "all", "{}").unwrap().panel;
        assert_eq!(panel.names, ["AA", "BB"]);
        assert_returns(&panel.returns[0], steps(&bars(), |bar| bar.close));
    }
}
