use std::path::PathBuf;

use contraflow::{Error, Input, Job};
use contraflow_core::model::settings;

use crate::files::Files;
use crate::{flags, output, running};

#[derive(clap::Args)]
#[command(arg = flags::flag(&settings::MODE), args = flags::project())]
pub struct Args {
    /// Write the table to this file, in place of standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw the chart in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Args {
    pub fn run(self, input: &Input, mut files: Files) -> Result<(), Error> {
        let mut job = running::start(Job::frontier(input))?;
        if self.csv.is_none() {
            files = files.printing();
        }
        let csv = self.csv.map(|path| files.output("--csv", path)).transpose()?;
        let chart = files.chart(self.svg)?;
        running::run(&mut job)?;
        super::plan::note_shortcomings(job.best_plan()?.model());
        let table = job.to_csv()?;
        let is_frontier = |old: &str| old.lines().next() == table.lines().next();
        let saved = csv.map(|file| file.write_results(&table, is_frontier));
        let printed = if saved == Some(Ok(())) { Ok(()) } else { output::print(&table) };
        let drawn = chart.map_or(Ok(()), |file| file.write(&job.to_svg().unwrap_or_default()));
        super::first_error([saved.unwrap_or(Ok(())), printed, drawn])
    }
}
