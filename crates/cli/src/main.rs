//! Arguments in, core, output out.

mod commands;
mod failure;
mod files;
mod input;
mod output;
mod threads;

use std::process::ExitCode;

use clap::Parser;

/// Plans multi-core fibre networks whose cores may run in opposite directions.
#[derive(Parser)]
#[command(name = "contraflow", version)]
enum Command {
    /// Give every demand a route, spectrum and cores
    Plan(commands::plan::Args),
    /// Find the least crosstalk for each number of fibres; --time-limit is for each [default: 1]
    Frontier(commands::frontier::Args),
    /// Check a plan file against every rule of the model
    Verify(commands::verify::Args),
    /// Tell what a file holds
    Inspect(commands::inspect::Args),
    /// Write a network or a plan for another program
    Export(commands::export::Args),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Plan(args) => args.run(),
        Command::Frontier(args) => args.run(),
        Command::Verify(args) => args.run(),
        Command::Inspect(args) => args.run(),
        Command::Export(args) => args.run(),
    };
    outcome.map_or_else(failure::Failure::exit, |()| ExitCode::SUCCESS)
}
