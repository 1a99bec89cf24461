use std::path::PathBuf;

use contraflow_formats::export;

use crate::failure::Failure;
use crate::files::{self, FileArgs};
use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// A network or a plan file
    file: PathBuf,
    /// What to print
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    #[command(flatten)]
    reading: FileArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The links, as CSV
    NetworkCsv,
    /// The nodes and links, as GraphML
    Graphml,
    /// The lightpaths of a plan, as CSV
    Lightpaths,
    /// The fibres of each link of a plan, as CSV
    Bill,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let import = files::noted(self.reading.import(&self.file)?);
        let plan = import.plan.as_ref().ok_or_else(|| {
            Failure::BadInput(format!(
                "{}: This is not a plan file. Make one with `contraflow plan --json`.",
                import.file
            ))
        });
        output::print(&match self.to {
            Format::NetworkCsv => export::csv::network(files::network(&import)?),
            Format::Graphml => export::graphml(files::network(&import)?),
            Format::Lightpaths => export::csv::lightpaths(plan?),
            Format::Bill => export::csv::bill(plan?),
        })
    }
}
