use std::path::PathBuf;

use contraflow::{Error, Input, Job};
use contraflow_core::model::settings;

use crate::output::{self, Destination};
use crate::{flags, running};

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
    pub fn run(self, input: &Input) -> Result<(), Error> {
        let mut job = running::start(Job::frontier(input))?;
        let csv = Destination::of(self.csv)?;
        let chart = Destination::of(self.svg)?;
        running::run(&mut job)?;
        super::plan::note_shortcomings(job.best_plan()?.model());
        let table = job.to_csv()?;
        csv.map_or_else(|| output::print(&table), |file| file.write(&table))?;
        chart.map_or(Ok(()), |file| file.write(&job.to_svg().unwrap_or_default()))
    }
}
