use clap::{arg, value_parser};
use contraflow::internal::Rows;
use contraflow::{Error, Input, Job};
use contraflow_core::model::{Method, Mode};
use contraflow_core::simulation::Curves;
use contraflow_core::sweeps::Variable;
use contraflow_figures::text::tables;

use super::first_error;
use crate::files::{Destination, Files};
use crate::flags::{self, StudyArgs};
use crate::{output, running};

#[derive(clap::Args)]
#[command(args = own_flags(), args = flags::project())]
pub struct Args {
    #[command(flatten)]
    study: StudyArgs,
    /// Print the runs as JSON in place of a table of means
    #[arg(long)]
    json: bool,
}

fn own_flags() -> [clap::Arg; 5] {
    [
        arg!(--over <WHAT> "x, ar, cores, requests, or coupling under the crosstalk limit")
            .required(true)
            .value_parser(value_parser!(Variable)),
        flags::list::<f64>("values", "1,2,3").required(true).allow_hyphen_values(true),
        arg!(--seeds <N> "Repeat with this many seeds, from --seed up")
            .value_parser(value_parser!(u32))
            .default_value("5"),
        flags::list::<Mode>("mode", "MODES")
            .alias("modes")
            .default_value("counter,co")
            .help("One or more of counter, co and one-way"),
        flags::list::<Method>("method", "METHODS")
            .alias("methods")
            .default_value("ff,lc")
            .help("One or more of ff, lc, search and exact"),
    ]
}

impl Args {
    pub fn run(self, input: &Input, files: Files) -> Result<(), Error> {
        run_study(Job::sweep(input), files, self.study, self.json)
    }
}

/// Runs a sweep or a simulation, and shows its results.
pub fn run_study(
    job: Result<Job, Error>,
    files: Files,
    paths: StudyArgs,
    json: bool,
) -> Result<(), Error> {
    let (mut job, mut files) = (running::start(job)?, files.printing());
    let csv = paths.csv.map(|path| files.output("--csv", path)).transpose()?;
    let chart = files.chart(paths.svg)?;
    let result = running::run_study(&mut job, csv);
    let rows = job.rows().filter(|_| job.is_finished());
    first_error([result, rows.map_or(Ok(()), |rows| show(rows, chart, json))])
}

/// Prints the results and draws them. Either is done even if the other fails.
pub fn show(rows: &Rows, chart: Option<Destination>, json: bool) -> Result<(), Error> {
    let drawn = chart.and_then(|file| Some(file.write(&rows.svg()?)));
    first_error([print(rows, json), drawn.unwrap_or(Ok(()))])
}

fn print(rows: &Rows, json: bool) -> Result<(), Error> {
    if json {
        return output::print(&rows.json());
    }
    if let Rows::Sweep(_) = rows {
        return rows.results().map_or(Ok(()), |results| output::columns(&tables::sweep(&results)));
    }
    let curves = Curves::of(&rows.samples());
    output::columns(&tables::blocking(&curves))?;
    if curves.iter().any(|(_, points)| points.len() > 1) {
        output::print("\n")?;
        output::columns(&tables::carried(&curves))?;
    }
    Ok(())
}
