use std::collections::HashSet;
use std::path::PathBuf;

use contraflow::Error;
use contraflow::internal::{Rows, bytes};

use crate::files::{Destination, Files};
use crate::output;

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
        // The merged runs may go to the file of a shard, as they hold all of its runs.
        let is_extended = |shard: &PathBuf| {
            let is_same = |csv| same_file::is_same_file(shard, csv).unwrap_or(false);
            shard.is_file() && self.csv.as_ref().is_some_and(|csv| csv.is_file() && is_same(csv))
        };
        let others = self.shards.iter().filter(|shard| !is_extended(shard));
        let mut files = Files::reading(others.cloned()).printing();
        let csv = self.csv.map(|path| files.output("--csv", path)).transpose()?;
        let chart = files.chart(self.svg)?;
        let saved = csv.map_or(Ok(()), |file| save(&rows, &file));
        output::notes(rows.unprotected_note().as_slice());
        super::first_error([saved, super::sweep::show(&rows, chart, false)])
    }
}

fn save(rows: &Rows, file: &Destination) -> Result<(), Error> {
    let text = rows.csv_from(0);
    let lines = HashSet::<_>::from_iter(text.lines());
    file.write_results(&text, |old| old.lines().all(|line| lines.contains(line)))
}
