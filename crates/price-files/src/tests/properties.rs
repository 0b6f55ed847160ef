//! The rules that every table is held to, on seeded histories.

use super::workbooks::workbook_of;
use super::*;

/// Tickers and funds whose names are also those of dates, times, fields, rates and gaps.
const NAMES: [&str; 48] = [
    "T",
    "TIME",
    "DAY",
    "YEAR",
    "MM",
    "Q",
    "DATA",
    "HOUR",
    "MAR",
    "C",
    "LOW",
    "OPEN",
    "HIGH",
    "VOL",
    "DIV",
    "PE",
    "CPI",
    "CAP",
    "BID",
    "NAV",
    "PX",
    "ADJ",
    "LAST",
    "RET",
    "LN",
    "LOG",
    "ID",
    "SYM",
    "NAME",
    "PATH",
    "Y",
    "NA",
    "NULL",
    "7203",
    "2020",
    "600519",
    "Close",
    "Price",
    "Value",
    "Return",
    "Low Vol",
    "High Yield",
    "Small Cap",
    "Time Warner",
    "10 Year",
    "Top 10%",
    "RF",
    "CASH",
];

/// Uniform on (0, 1).
struct Random(u64);

impl Random {
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((self.0 >> 11) as f64 + 0.5) / (1_u64 << 53) as f64
    }

    fn below(&mut self, count: usize) -> usize {
        (self.next() * count as f64) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Wide,
    Long,
    LongByTicker,
    Across,
    FieldsOverTickers,
    TickersOverFields,
}

const PLAIN_SHAPES: [Shape; 4] = [Shape::Wide, Shape::Long, Shape::LongByTicker, Shape::Across];

/// Values by asset and day. NaN is a day on which the asset's market is shut.
#[derive(Clone)]
struct Made {
    names: Vec<String>,
    days: Vec<NaiveDate>,
    values: Vec<Vec<f64>>,
}

impl Made {
    /// Three random walks, by day or by month, from prices between 40 and 4,000.
    fn prices(random: &mut Random) -> Self {
        let count = 40 + random.below(60);
        let (days, size): (Vec<_>, _) = match random.below(2) {
            0 => (weekdays("2019-03-04").take(count).collect(), 0.04),
            _ => (month_ends("2001-01-31", 1, count as u32).iter().map(|x| x.day).collect(), 0.16),
        };
        let mut walk = || {
            let mut price = 40.0 * 100_f64.powf(random.next());
            let step = |_| {
                price *= 1.0 + size * (random.next() - 0.5);
                (price * 100.0).round() / 100.0
            };
            days.iter().map(step).collect()
        };
        let values = vec![walk(), walk(), walk()];
        Self { names: ["KQX", "LMW", "ZRB"].map(Into::into).into(), days, values }
    }

    /// From each price to the asset's next.
    fn returns(&self) -> Self {
        let returns = |prices: &Vec<f64>| {
            let mut last = prices[0];
            let gain = |&price: &f64| {
                if price.is_nan() {
                    price
                } else {
                    price / std::mem::replace(&mut last, price) - 1.0
                }
            };
            prices[1..].iter().map(gain).collect()
        };
        let values = self.values.iter().map(returns).collect();
        Self { names: self.names.clone(), days: self.days[1..].to_vec(), values }
    }

    fn cells(&self, shape: Shape, field: &str) -> Vec<Vec<String>> {
        let (assets, days) = (0..self.names.len(), 0..self.days.len());
        let cell = |asset: usize, at: usize| self.values[asset][at].to_string().replace("NaN", "");
        let row = |first: &str, rest: Vec<String>| [vec![first.to_owned()], rest].concat();
        let dated = |at: usize, rest| row(&self.days[at].to_string(), rest);
        let mut pairs: Vec<_> =
            days.clone().flat_map(|at| assets.clone().map(move |x| (at, x))).collect();
        match shape {
            Shape::Wide | Shape::Across => {
                let body = days.map(|at| dated(at, assets.clone().map(|x| cell(x, at)).collect()));
                let wide: Vec<_> =
                    [row("Date", self.names.clone())].into_iter().chain(body).collect();
                let column = |at: usize| wide.iter().map(|row| row[at].clone()).collect();
                if shape == Shape::Wide { wide } else { (0..wide[0].len()).map(column).collect() }
            }
            Shape::Long | Shape::LongByTicker => {
                pairs.retain(|&(at, asset)| !cell(asset, at).is_empty());
                pairs.sort_by_key(|&(at, asset)| if shape == Shape::Long { at } else { asset });
                let body = pairs
                    .iter()
                    .map(|&(at, x)| dated(at, vec![self.names[x].clone(), cell(x, at)]));
                [row("Date", vec!["Firm".into(), field.into()])].into_iter().chain(body).collect()
            }
            Shape::FieldsOverTickers | Shape::TickersOverFields => {
                let mut columns: Vec<_> =
                    assets.flat_map(|x| [(x, "Close"), (x, "Volume")]).collect();
                columns
                    .sort_by_key(|column| (shape == Shape::FieldsOverTickers).then_some(column.1));
                let mut rows = vec![
                    row("Price", columns.iter().map(|column| column.1.into()).collect()),
                    row("Ticker", columns.iter().map(|x| self.names[x.0].clone()).collect()),
                ];
                rows.rotate_left(usize::from(shape == Shape::TickersOverFields));
                rows.push(vec!["Date".into()]);
                let value = |at: usize, &(asset, field): &(usize, &str)| match field {
                    "Close" => cell(asset, at),
                    _ => (100_000_000 + (at * at + asset) * 7_919_113 % 900_000_000).to_string(),
                };
                rows.extend(
                    days.map(|at| dated(at, columns.iter().map(|x| value(at, x)).collect())),
                );
                rows
            }
        }
    }

    fn csv(&self, shape: Shape, field: &str) -> Vec<u8> {
        csv(&self.cells(shape, field))
    }

    /// The reading has these prices' returns, between the days that all of them have.
    #[track_caller]
    fn assert_read_from(&self, file: &[u8], case: &str) {
        let reading = read_assets(Files::new(file), &options("{}"), &Assets::All);
        let panel = reading.unwrap_or_else(|error| panic!("{case}: {error}")).panel;
        assert_eq!(panel.names, self.names, "{case}");
        let is_common = |at: &usize| self.values.iter().all(|own| own[*at].is_finite());
        let common: Vec<_> = (0..self.days.len()).filter(is_common).collect();
        let ends: Vec<_> = common[1..].iter().map(|at| Stamp::Day(self.days[*at])).collect();
        assert_eq!(panel.dates[1..], ends, "{case}");
        for (found, prices) in panel.returns.iter().zip(&self.values) {
            for (gain, step) in found.iter().zip(common.windows(2)) {
                assert!((1.0 + gain - prices[step[1]] / prices[step[0]]).abs() < 1e-12, "{case}");
            }
        }
    }
}

fn csv(cells: &[Vec<String>]) -> Vec<u8> {
    cells.iter().map(|row| row.join(",")).collect::<Vec<_>>().join("\n").into()
}

#[test]
fn an_assets_name_never_changes_how_it_is_read() {
    let random = &mut Random(1);
    for (turn, name) in NAMES.iter().cycle().take(2 * NAMES.len()).enumerate() {
        let mut prices = Made::prices(random);
        prices.names[random.below(3)] = (*name).into();
        // In the second round two names are awkward.
        let other = NAMES[random.below(NAMES.len())];
        if turn >= NAMES.len() && other != *name {
            *prices.names.iter_mut().find(|own| own != name).unwrap() = other.into();
        }
        let stacked = [Shape::FieldsOverTickers, Shape::TickersOverFields];
        for shape in PLAIN_SHAPES.into_iter().chain(stacked) {
            let case = format!("{:?} {shape:?}", prices.names);
            prices.assert_read_from(&prices.csv(shape, "Close"), &case);
        }
        for shape in PLAIN_SHAPES {
            let case = format!("returns of {:?} {shape:?}", prices.names);
            prices.assert_read_from(&prices.returns().csv(shape, "Return"), &case);
        }
        // Alone, it has the growth that it has under a plain name, or raises the same question.
        let mut plain = prices.clone();
        plain.names.iter_mut().filter(|own| own == name).for_each(|own| *own = "PLAIN".into());
        for (made, plain) in [(prices.returns(), plain.returns()), (prices, plain)] {
            let [found, expected] = [(made, *name), (plain, "PLAIN")].map(|(made, name)| {
                let reading =
                    with(made.csv(Shape::Wide, ""), &format!(r#"{{"column": "{name}"}}"#));
                reading.map(|reading| reading.summary.growth).map_err(|error| error.field)
            });
            assert_eq!(found, expected, "{name}");
            assert!(found.is_ok() || found == Err("unit".into()), "{name}: {found:?}");
        }
    }
}

#[test]
fn one_history_reads_the_same_in_every_form() {
    let random = &mut Random(2);
    for round in 0..10 {
        let mut prices = Made::prices(random);
        for _ in 0..round {
            let at = 2 + random.below(prices.days.len() - 2);
            prices.values[random.below(3)][at] = f64::NAN;
        }
        for shape in PLAIN_SHAPES {
            for (made, field) in [(&prices, "Close"), (&prices.returns(), "Return")] {
                let (cells, case) =
                    (made.cells(shape, field), format!("{round} {shape:?} {field}"));
                prices.assert_read_from(&csv(&cells), &case);
                prices.assert_read_from(&workbook_of(&cells), &case);
            }
        }
    }
}

#[test]
fn weights_read_the_same_in_every_form_and_under_any_names() {
    let random = &mut Random(3);
    for name in NAMES {
        let mut made = Made::prices(random);
        made.names[random.below(3)] = name.into();
        made.days.truncate(1 + random.below(5));
        let mut weight = |_| random.below(40) as f64 / 100.0;
        made.values = (0..3).map(|_| made.days.iter().map(&mut weight).collect()).collect();
        let row = |at: usize| made.values.iter().map(|own| own[at]).collect();
        let expected: Vec<Vec<_>> = (0..made.days.len()).map(row).collect();
        for shape in PLAIN_SHAPES {
            let cells = made.cells(shape, "Weight");
            for file in [csv(&cells), workbook_of(&cells)] {
                let found =
                    read_weights(&file, &options("{}")).and_then(|x| x.for_assets(&made.names));
                assert_eq!(found.map(|found| found.rows), Ok(expected.clone()), "{cells:?}");
            }
        }
    }
}

#[test]
fn every_column_and_row_is_used_or_named_in_a_note() {
    type Cell = fn(usize) -> String;
    let spare: [(&str, Cell); 7] = [
        ("Remark", |at| {
            format!("seen by {}", char::from(b'a' + at as u8 % 26).to_string().repeat(at))
        }),
        ("Delisted", |_| "-99.99".into()),
        ("Failed", |_| String::new()),
        ("Volume", |at| (1000 + at * at * 7919 % 90_000).to_string()),
        ("Currency", |_| "EUR".into()),
        ("Yield", |at| (2.0 + (at as f64).sin() / 9.0 + at as f64 / 50.0).to_string()),
        ("Booked", |at| (day("1990-01-01") + chrono::Days::new(at as u64 / 2)).to_string()),
    ];
    let random = &mut Random(4);
    for round in 0..40 {
        let prices = Made::prices(random);
        let mut cells = prices.cells(PLAIN_SHAPES[round % 2], "Close");
        let added: Vec<_> = spare.iter().filter(|_| random.below(2) == 0).collect();
        for (at, row) in cells.iter_mut().enumerate() {
            row.extend(
                added.iter().map(|(name, cell)| if at == 0 { (*name).into() } else { cell(at) }),
            );
        }
        let stray = 5 + random.below(20);
        cells.insert(stray, [vec!["soon".into()], cells[stray][1..].to_vec()].concat());
        cells.push(vec!["Made up".into()]);
        let file = csv(&cells);
        prices.assert_read_from(&file, &format!("{:?}", cells[0]));
        let several = |names| read_assets(Files::new(&file), &options("{}"), &Assets::parse(names));
        for (notes, others) in [
            (several("all").unwrap().summary.notes.join(" "), &[][..]),
            (several("KQX,ZRB").unwrap().summary.notes.join(" "), &["LMW"]),
            (notes(&file, r#"{"column": "KQX"}"#), &["LMW", "ZRB"]),
        ] {
            for name in added.iter().map(|(name, _)| name).chain(others) {
                assert_says(&notes, &[&format!("\"{name}\"")]);
            }
            assert_says(&notes, &[&format!("first row {}", stray + 1), "1 row below the table"]);
        }
    }
}
