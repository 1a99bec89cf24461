//! Arguments in, core, output out.

mod commands;
mod failure;
mod files;
mod flags;
mod input;
mod journal;
mod output;
mod reading;
mod sweeping;
mod threads;
mod wording;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

/// Plans multi-core fibre networks whose cores may run in opposite directions.
#[derive(Parser)]
#[command(name = "contraflow", version)]
enum Command {
    /// Give every demand a route, spectrum and cores
    Plan(commands::plan::Args),
    /// Find the least crosstalk for each number of fibres, or each cost; --time-limit is for each [default: 1]
    Frontier(commands::frontier::Args),
    /// Plan over a range of values and seeds, and give means with confidence intervals
    Sweep(commands::sweep::Args),
    /// Let traffic come and go, and find how much load a plan or network carries before it blocks
    Simulate(commands::simulate::Args),
    /// Join the shards of a sweep or a simulation
    Merge(commands::merge::Args),
    /// Rerun the paper's experiments, and set its claims beside the results
    Paper(commands::paper::Args),
    /// Check a plan file against every rule of the model
    Verify(commands::verify::Args),
    /// Tell what each failure takes down in a plan, and how available its demands are
    Failures(commands::failures::Args),
    /// List what a plan needs bought, for each link and in total
    Bill(commands::bill::Args),
    /// Tell what a file holds
    Inspect(commands::inspect::Args),
    /// Write a network or a plan for another program
    Export(commands::export::Args),
}

fn main() -> ExitCode {
    let matches =
        Command::command().mut_subcommand("simulate", commands::simulate::with_flags).get_matches();
    let outcome = match Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
        Command::Plan(args) => args.run(),
        Command::Frontier(args) => args.run(),
        Command::Sweep(args) => args.run(),
        Command::Simulate(args) => args.run(),
        Command::Merge(args) => args.run(),
        Command::Paper(args) => args.run(),
        Command::Verify(args) => args.run(),
        Command::Failures(args) => args.run(),
        Command::Bill(args) => args.run(),
        Command::Inspect(args) => args.run(),
        Command::Export(args) => args.run(),
    };
    outcome.map_or_else(failure::Failure::exit, |()| ExitCode::SUCCESS)
}
