use std::path::PathBuf;

use contraflow::Error;
use contraflow::internal::{Rows, bytes};

use crate::output::{self, Destination};

#[derive(clap::Args)]
pub struct Args {
    /// The CSV files of the shards
    #[arg(required = true)]
    shards: Vec<PathBuf>,
    /// Write all runs to this file
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw the charts in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<(), Error> {
        let read = |path: &PathBuf| Ok((path.display().to_string(), bytes(path)?));
        let shards = self.shards.iter().map(read).collect::<Result<Vec<_>, Error>>()?;
        let rows = Rows::merge(&shards)?;
        Destination::of(self.csv)?.map_or(Ok(()), |file| file.write(&rows.csv_from(0)))?;
        output::notes(rows.unprotected_note().as_slice());
        super::sweep::show(&rows, Destination::of(self.svg)?, false)
    }
}
