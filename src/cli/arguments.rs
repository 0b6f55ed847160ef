//! The commands and their flags.

use crate::api;
use crate::scenario::{LARGEST_SEED, reading};
use crate::simulate::Mode;
use clap::{Args, Parser, Subcommand, ValueEnum};

/// Learn to invest by exploring, and score the result against the exact optimum.
#[derive(Parser)]
#[command(name = "entrofolio", version)]
pub struct Arguments {
    /// Print JSON on standard output, and nothing else
    #[arg(long, global = true)]
    pub json: bool,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve the equation for the optimal value at the start
    Solve(Input),
    /// Train a learner and report its regret; Ctrl-C prints the run so far
    Train {
        #[command(flatten)]
        input: Input,
        /// Train this many seeds, counting up from the scenario's, on all cores
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1000))]
        seeds: Option<u64>,
    },
    /// Draw holdings from a run's learned policy, or a scenario's optimal one
    Sample {
        #[command(flatten)]
        input: Input,
        /// A time and a value of the factor; may be repeated
        #[arg(long, value_name = "T,Y", required = true, value_parser = point, allow_hyphen_values = true)]
        at: Vec<[f64; 2]>,
        /// Draws at each point
        #[arg(long, value_name = "N", default_value_t = api::DRAWS)]
        count: usize,
        #[command(flatten)]
        seed: Seed,
    },
    /// Simulate terminal utility under a run's learned policy, or a scenario's optimal one
    Evaluate {
        #[command(flatten)]
        input: Input,
        /// Hold the policy's mean, or keep exploring
        #[arg(long, ignore_case = true)]
        mode: ModeName,
        /// How many fresh paths
        #[arg(long, value_name = "N", default_value_t = api::PATHS)]
        paths: usize,
        #[command(flatten)]
        seed: Seed,
    },
    /// Give the exact regret of your own policy: formulas in t and y, or a table
    Score(super::score::ScoreArguments),
    /// Write as CSV the points at which to tabulate a policy for score
    Grid(Input),
    /// Stream paths of the market as CSV, for your own learner
    Simulate(super::simulate::SimulateArguments),
    /// Write the value and the costs of exploring and of the bounds as CSV, as a parameter changes
    Sweep {
        #[command(flatten)]
        input: Input,
        /// A number of the market or the investor, such as m or market.k2
        #[arg(long, value_name = "NAME")]
        parameter: String,
        /// Its first value
        #[arg(long, value_name = "X", value_parser = number, allow_hyphen_values = true)]
        from: f64,
        /// Its last value; over a factor of 100 or more, the values are spaced geometrically
        #[arg(long, value_name = "X", value_parser = number, allow_hyphen_values = true)]
        to: f64,
        /// How many values
        #[arg(long, value_name = "N", default_value_t = api::POINTS)]
        points: usize,
    },
    /// Print one of the site's figures: its tables and notes, or with --json its charts too
    Figure {
        /// Its name, such as baselines
        name: String,
        #[command(flatten)]
        input: Input,
        /// One of the figure's own settings, such as step=2 or t=0.5; may be repeated
        #[arg(long, value_name = "NAME=X", value_parser = named_number)]
        option: Vec<(String, f64)>,
    },
    /// Show how a file of prices is read
    Prices(Box<super::prices::PriceFile>),
    /// Check the paper's claims; with --json, each number that it prints beside ours
    Reproduce {
        /// Unfold the printed numbers under each claim, which takes a few seconds more
        #[arg(long)]
        cells: bool,
    },
    /// Fit a market to a file of prices
    Fit(Box<super::fit::Fitting>),
    /// Test strategies on a file of prices, refitting each year on the past alone
    Backtest(Box<super::backtest::Testing>),
    /// Check a scenario, and print it with every default filled in
    Scenario(Input),
    /// List the presets
    Presets,
    /// List the fields of a scenario
    Parameters,
    /// Time one piece of the benchmark
    #[command(hide = true)]
    Workload {
        kind: String,
        #[command(flatten)]
        input: Input,
    },
}

#[derive(Args)]
pub struct Input {
    /// A scenario or run file, - for standard input, or a preset's name [default: table-1]
    pub input: Option<std::path::PathBuf>,
}

#[derive(Args)]
pub struct Seed {
    /// The seed of the random numbers [default: the scenario's]
    #[arg(long, value_name = "S", value_parser = clap::value_parser!(u64).range(..=LARGEST_SEED))]
    pub seed: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ModeName {
    Mean,
    Stochastic,
}

impl From<ModeName> for Mode {
    fn from(name: ModeName) -> Self {
        match name {
            ModeName::Mean => Self::Mean,
            ModeName::Stochastic => Self::Stochastic,
        }
    }
}

pub fn number(text: &str) -> Result<f64, String> {
    reading::number("", text).map_err(|error| error.to_string())
}

fn named_number(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write a name, = and a number, like step=2")?;
    Ok((name.into(), number(value)?))
}

fn point(text: &str) -> Result<[f64; 2], String> {
    match text.split(',').collect::<Vec<_>>()[..] {
        [t, y] => Ok([number(t)?, number(y)?]),
        _ => {
            Err("write a time and a value of the factor with one comma between them, like 0,0.5"
                .into())
        }
    }
}
