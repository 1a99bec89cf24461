use std::path::PathBuf;

use contraflow_core::frontier::{self, Frontier};
use contraflow_core::{Method, Mode};
use contraflow_figures::{plots, svg};
use contraflow_formats::results;

use crate::failure::Failure;
use crate::input::ScenarioArgs;
use crate::output::{self, Destination};
use crate::threads::Threads;

#[derive(clap::Args)]
pub struct Args {
    /// counter, co (conventional pairs) or one-way
    #[arg(long, default_value_t = Mode::Counter)]
    mode: Mode,
    #[command(flatten)]
    threads: Threads,
    /// Write the table to this file, in place of standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw the chart in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    scenario: ScenarioArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let scenario = self.scenario.scenario(self.mode, Method::Search)?;
        scenario.check()?;
        if scenario.settings.max_fibres.is_some() || scenario.settings.replay.is_some() {
            return Err(Failure::BadInput("A frontier chooses its own --max-fibres and steps. Leave those options out, or use `plan`.".into()));
        }
        let (csv, chart) = (Destination::of(self.csv)?, Destination::of(self.svg)?);
        let frontier = Frontier::of(&self.threads.finish(frontier::batch(&scenario), |_| {})?);
        let table = results::frontier_csv(&frontier);
        csv.map_or_else(|| output::print(&table), |file| file.write(&table))?;
        chart.map_or(Ok(()), |file| {
            file.write(&svg(&plots::frontier(&frontier).scene(680.0, 420.0)))
        })
    }
}
