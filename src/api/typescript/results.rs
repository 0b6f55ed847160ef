//! The types of results, for the npm package and for the page.

use super::structs::{Rules, Structs, object};
use crate::testing::assert_generated;
use std::path::Path;

/// A struct's folder, its name, and the name of its interface.
type Interface = (&'static str, &'static str, &'static str);

const PACKAGE: &[Interface] = &[
    ("src/experiment", "Solution", "Solution"),
    ("src/experiment", "Run", "Run"),
    ("src/api", "Progress", "Progress"),
    ("src/experiment", "Sample", "Sample"),
    ("src/experiment", "PortfolioSample", "PortfolioSample"),
    ("src/api", "Evaluation", "Evaluation"),
    ("src/experiment", "Score", "Score"),
    ("src/experiment", "Points", "Grid"),
    ("src/experiment", "Path", "MarketPath"),
    ("src/experiment", "PortfolioPath", "PortfolioPath"),
    ("src/experiment", "Point", "SweepPoint"),
    ("crates/price-files", "Summary", "PriceSummary"),
    ("crates/price-files", "PanelSummary", "PortfolioSummary"),
    ("src/empirical", "Fit", "Fit"),
    ("src/empirical", "Outcome", "Outcome"),
    ("src/empirical", "Backtest", "Backtest"),
];

/// The structs that serve for several assets too, under another name.
const SEVERAL_ASSETS: &[Interface] = &[
    ("src/experiment", "Run", "PortfolioRun"),
    ("src/empirical", "Fit", "PortfolioFit"),
    ("src/empirical", "Outcome", "PortfolioOutcome"),
    ("src/empirical", "Backtest", "PortfolioBacktest"),
];

const PAGE: &[Interface] = &[
    ("src/figure", "Figure", "Figure"),
    ("src/figure", "Chart", "Chart"),
    ("src/figure", "ResultTable", "Table"),
    ("crates/charts", "Reading", "Reading"),
    ("src/paper", "Experiment", "Experiment"),
    ("src/paper", "Claim", "Claim"),
    ("src/paper", "Pair", "Pair"),
    ("src/paper", "Row", "LedgerRow"),
    ("src/paper", "Cells", "Cells"),
    ("crates/price-files", "Choices", "Choices"),
    ("crates/price-files", "Question", "Question"),
    ("src/api", "Tested", "Tested"),
];

const HEADER: &str = "// Written from Rust's structs by src/api/typescript.\n";

fn naming(interfaces: &[Interface], others: &[(&'static str, &'static str)]) -> Rules {
    let names = interfaces.iter().map(|&(_, rust, typescript)| (rust, typescript));
    let common = [("Stamp", "Stamp"), ("N", "string")];
    Rules { names: names.chain(others.iter().copied()).chain(common).collect(), ..Rules::default() }
}

#[test]
fn the_packages_results_are_those_of_the_structs() {
    let one_stock = Rules {
        absent: &["Learned.portfolio", "Backtest.assets"],
        // A program written against an earlier release may build an estimate without it.
        optional: &["Estimate.interval"],
        ..naming(
            PACKAGE,
            &[
                ("Scenario", "CompleteScenario"),
                ("H", "number"),
                ("TargetBand", "[number, number]"),
            ],
        )
    };
    let basis = ("TabulatedPolicy", r#"NonNullable<Run["basis"]>"#);
    let several = Rules {
        absent: &["Learned.psi", "Learned.theta", "Learned.basis"],
        optional: one_stock.optional,
        required: &["Learned.portfolio", "Backtest.assets"],
        ..naming(
            SEVERAL_ASSETS,
            &[
                ("Scenario", "CompletePortfolioScenario"),
                ("H", "number[]"),
                ("TargetBand", "[number, number][]"),
                basis,
            ],
        )
    };
    let structs = Structs::read();
    let mut text = format!(
        "{HEADER}import type {{ CompletePortfolioScenario, CompleteScenario }} from \"./types.js\";\n\n\
         /** An ISO date, or the time in years for a file without dates. */\ntype Stamp = string | number;\n"
    );
    for (folder, rust, name) in PACKAGE {
        let (doc, members) = structs.describe(rust, Path::new(folder), &one_stock);
        text += &format!("\n{doc}export interface {name} {}\n", object(&members));
    }
    for (folder, rust, name) in SEVERAL_ASSETS {
        let [base, mut own] =
            [&one_stock, &several].map(|rules| structs.describe(rust, Path::new(folder), rules).1);
        let changed = base.iter().filter(|one| !own.contains(one));
        let omitted: Vec<_> = changed.map(|one| format!("{:?}", one.name)).collect();
        let heading = format!("{name} extends Omit<{rust}, {}>", omitted.join(" | "));
        own.retain(|one| !base.contains(one));
        text += &format!("\nexport interface {heading} {}\n", object(&own));
    }
    assert_generated("www/package/results.d.ts", &(text + "\nexport {};\n"));
}

#[test]
fn the_pages_results_are_those_of_the_structs() {
    let verdicts = [("Scenario", "Scenario"), ("Standing", "string"), ("Verdict", "string")];
    let (structs, rules) =
        (Structs::read(), Rules { leaves_out_docs: true, ..naming(PAGE, &verdicts) });
    let mut text = format!("{HEADER}import type {{ Scenario }} from \"./types.js\";\n\n");
    for (folder, rust, name) in PAGE {
        let members = structs.describe(rust, Path::new(folder), &rules).1;
        text += &format!("export interface {name} {}\n", object(&members));
    }
    assert_generated("www/results.d.ts", &text);
}
