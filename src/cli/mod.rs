//! The command line. Results go to standard output; progress and errors to standard error.

mod arguments;
mod backtest;
mod commands;
mod fit;
mod input;
mod interrupt;
mod layout;
mod prices;
mod report;
mod reproduce;
mod score;
mod simulate;

use arguments::Arguments;
use clap::Parser;
use std::io::{self, Write};
use std::process::ExitCode;

/// Runs the command that the process's arguments name.
pub fn command_line() -> ExitCode {
    let code = run_and_print(Arguments::parse());
    interrupt::obey();
    code
}

fn run_and_print(Arguments { json, command }: Arguments) -> ExitCode {
    let (problem, code) =
        match commands::run(command, json).map(|output| writeln!(io::stdout(), "{output}")) {
            // A reader that has seen enough, such as `head`, is no failure.
            Ok(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
                (format!("Cannot write the result: {error}."), 1)
            }
            Ok(_) => return ExitCode::SUCCESS,
            Err(error) => (error.to_string(), if error.is_bad_input() { 2 } else { 1 }),
        };
    tell("error", &problem);
    ExitCode::from(code)
}

/// Writes to standard error, which may be closed.
fn tell(kind: &str, message: &str) {
    writeln!(io::stderr(), "{kind}: {message}").ok();
}
