//! Arguments in, the library at work, output out.

mod commands;
mod files;
mod flags;
mod output;
mod running;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use contraflow::ErrorKind;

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
    let mut command = Command::command();
    let matches = command.get_matches_mut();
    let input = &flags::input(&command, &matches);
    let files = flags::files(&command, &matches);
    let result = match Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
        Command::Plan(args) => args.run(input, files),
        Command::Frontier(args) => args.run(input, files),
        Command::Sweep(args) => args.run(input, files),
        Command::Simulate(args) => args.run(input, files),
        Command::Merge(args) => args.run(),
        Command::Paper(args) => args.run(),
        Command::Verify(args) => args.run(),
        Command::Failures(args) => args.run(),
        Command::Bill(args) => args.run(),
        Command::Inspect(args) => args.run(input),
        Command::Export(args) => args.run(input),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    output::notes(error.notes());
    output::aside("error", &error.to_string());
    ExitCode::from(if error.kind() == ErrorKind::Rejected { 1 } else { 2 })
}
