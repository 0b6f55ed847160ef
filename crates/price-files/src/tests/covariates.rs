//! The factor and cash.

use super::*;

fn beside(factor: Option<&str>, rate: Option<&str>, json: &str) -> Result<History> {
    let prices = table("Date,Close", "{iso},{c}", &bars());
    let files = Files {
        prices: prices.as_bytes(),
        factor: factor.map(str::as_bytes),
        rate: rate.map(str::as_bytes),
    };
    read(files, &options(json))?.history().cloned()
}

#[test]
fn excess_returns_get_their_cash_and_the_yearly_table_is_left_out() {
    let text = "Made from a database of 202104.\n\n,Mkt-RF,SMB,RF\n202011, 4.00, 1.00, 0.50\n202012, -3.00, 2.00, 0.25\n\
                202101, 1.50, -1.00, 0.00\n\n Annual\n,Mkt-RF,SMB,RF\n 2019, 20.00, 1.00, 2.00\n\nCopyright";
    let reading = with(text, "{}").unwrap();
    let history = reading.history().unwrap();
    assert_eq!((reading.summary.first.to_string(), reading.summary.rows), ("2020-11-30".into(), 3));
    assert_eq!(history.dates[0], Stamp::Day(day("2020-10-31")));
    assert_eq!(history.returns, [0.045, -0.0275, 0.015]);
    let cash = history.cash.iter().flatten().zip([0.005, 0.0025, 0.0]);
    assert_eq!(cash.filter(|(found, expected)| (*found - expected).abs() < 1e-15).count(), 3);
}

#[test]
fn a_simulated_path_keeps_its_time_factor_and_cash() {
    let path = |number| {
        format!(
            "{number},0,0.5,1,1\n{number},0.25,-0.1,1.1,1.01\n{number},0.5,0.4,0.99,1.0201\n{number},0.75,0.3,1,1.030301\n"
        )
    };
    let text = format!("path,t,y,price,cash\n{}", path(1));
    let history = with(&text, r#"{"factor": "y"}"#).unwrap().history().unwrap().clone();
    assert_eq!((history.years(), history.steps(), &*history.name), (0.75, 3, "price"));
    assert!(history.cash.unwrap().iter().all(|cash| (cash - 0.01).abs() < 1e-15));
    let factor = history.factor.unwrap();
    assert_eq!((factor.values, factor.is_simulated), (vec![0.5, -0.1, 0.4, 0.3], true));
    assert_says(&refusal(text.clone() + &path(2), "{}"), &["--column", "\"2\""]);
    assert_eq!(with(text + &path(2), r#"{"column": "2"}"#).unwrap().summary.rows, 4);
}

#[test]
fn a_factor_takes_only_values_already_known() {
    let wednesdays = bars_on(day("2021-01-13").iter_weeks().take(8));
    let history =
        beside(Some(&table("DATE,OPEN,CLOSE", "{iso},{o},{c}", &wednesdays)), None, "{}").unwrap();
    assert_eq!(history.dates[0], Stamp::Day(day("2021-01-13")));
    assert!(history.dates[history.steps()] < Stamp::Day(day("2021-03-20")));
    for (date, value) in history.dates.iter().zip(history.factor.unwrap().values) {
        assert_eq!(
            value,
            wednesdays.iter().rfind(|bar| Stamp::Day(bar.day) <= *date).unwrap().close
        );
    }
    let zeroed = table("Date,X", "{iso},{c}", &bars()[..50]) + &table("", "{iso},0", &bars()[50..]);
    assert_says(&beside(Some(&zeroed), None, "{}").unwrap().notes[0], &["Factor: ", "0 at row 52"]);
    let apart = table("Date,X", "{iso},{c}", &bars_on(weekdays("1999-01-01").take(9)));
    assert_says(
        &beside(Some(&apart), None, "{}").unwrap_err().to_string(),
        &["factor: ", "1999-01-01", "share"],
    );
    let several = table("Date,A,B", "{iso},{o},{c}", &bars());
    assert_says(&beside(Some(&several), None, "{}").unwrap_err().to_string(), &["--factor-column"]);
    assert_eq!(
        beside(Some(&several), None, r#"{"factor": "B"}"#).unwrap().factor.unwrap().name,
        "B"
    );
}

#[test]
fn a_yearly_rate_accrues_by_the_calendar_from_each_steps_start() {
    for [early, late] in [["3.65", "7.3"], ["0.0365", "0.073"], ["3.65%", "7.3%"]] {
        let rate = table("Date,X", &format!("{{iso}},{early}"), &bars()[..5])
            + &table("", &format!("{{iso}},{late}"), &bars()[5..]);
        let cash = beside(None, Some(&rate), "{}").unwrap().cash.unwrap();
        for (step, expected) in [(0, 1e-4), (4, 3e-4), (5, 2e-4)] {
            assert!((cash[step] / expected - 365.0 / 365.2425).abs() < 1e-12);
        }
    }
    let tiny = table("Date,X", "{iso},0.0001", &bars());
    assert_says(&beside(None, Some(&tiny), "{}").unwrap_err().to_string(), &["--rate-unit"]);
    let cash =
        beside(None, Some(&tiny), r#"{"rate_unit": "step-fraction"}"#).unwrap().cash.unwrap();
    assert!(cash.iter().all(|cash| (cash - 1e-4).abs() < 1e-15));
}

#[test]
fn a_factor_may_be_another_ticker() {
    let text = table("date,ticker,close", "{iso},AA,{c}\n{iso},VV,{h}", &bars());
    let reading = with(text, r#"{"column": "AA", "factor": "VV"}"#).unwrap();
    assert!(
        (reading.history().unwrap().factor.as_ref().unwrap().values[2] - bars()[2].high).abs()
            < 1e-9
    );
}

#[test]
fn an_index_of_volatility_is_no_rate_unless_its_unit_is_given() {
    let row = |bar: Bar| format!("\n{},{:.2}", bar.day, 17.0 * (bar.close / 2000.0).powi(4));
    let index = "Date,Close".to_owned() + &bars().into_iter().map(row).collect::<String>();
    let refusal = beside(None, Some(&index), "{}").unwrap_err().to_string();
    assert_says(&refusal, &["rate: ", "index of volatility", "--factor"]);
    assert!(beside(None, Some(&index), r#"{"rate_unit": "percent"}"#).unwrap().cash.is_some());
}
