use std::collections::BTreeSet;
use std::path::PathBuf;

use contraflow_formats::results::{Record, SampleRecord};

use super::{simulate, sweep};
use crate::failure::Failure;
use crate::files;
use crate::journal::Entry;
use crate::output::Destination;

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
    pub fn run(self) -> Result<(), Failure> {
        let read = |path: &PathBuf| Ok((path.display().to_string(), files::bytes(path)?));
        let shards = self.shards.iter().map(read).collect::<Result<Vec<_>, Failure>>()?;
        if shards.iter().any(|(_, bytes)| SampleRecord::are_in(bytes)) {
            let records = self.join(&shards, check_revisions)?;
            simulate::show(&records, Destination::of(self.svg)?, false)
        } else {
            let records = self.join(&shards, check_makers)?;
            sweep::show(&records, Destination::of(self.svg)?, false)
        }
    }

    /// The runs of some files, each with its name, if they are all the runs of one study.
    fn join<E: Entry>(
        &self,
        shards: &[(String, Vec<u8>)],
        check: fn(&[E]) -> Result<(), Failure>,
    ) -> Result<Vec<E>, Failure> {
        let mut entries: Vec<E> = Vec::new();
        let study = |entry: &E| (entry.fingerprint().to_owned(), entry.place().1);
        for (name, bytes) in shards {
            entries.extend(E::read(name, bytes)?);
            if entries.iter().any(|entry| study(entry) != study(&entries[0])) {
                return Err(Failure::BadInput(format!(
                    "{name}: This holds runs of another {}. Give all shards the same options.",
                    E::STUDY
                )));
            }
        }
        check(&entries)?;
        entries.sort_by_key(E::place);
        entries.dedup_by_key(|entry| entry.place());
        let runs = entries.first().map_or(1, |entry| entry.place().1);
        let is_missing =
            |&run: &usize| entries.get(run - 1).is_none_or(|entry| entry.place().0 != run);
        if let Some(missing) = (1..=runs).find(is_missing) {
            return Err(Failure::BadInput(format!(
                "Run {missing} is in none of the files, which hold {} runs. Add the missing shards, or let them finish.",
                entries.len()
            )));
        }
        Destination::of(self.csv.clone())?
            .map_or(Ok(()), |file| file.write(&E::write(&entries, true)))?;
        Ok(entries)
    }
}

fn check_revisions(records: &[SampleRecord]) -> Result<(), Failure> {
    if records.iter().all(|record| record.heading().agrees_with(&records[0].heading())) {
        return Ok(());
    }
    let message = "The runs come from two versions of the simulator. Run each shard's command again, which redoes the stale ones.";
    Err(Failure::BadInput(message.into()))
}

/// A line of a chart must come from one version of its method.
fn check_makers(records: &[Record]) -> Result<(), Failure> {
    let makers = Vec::from_iter(BTreeSet::from_iter(records.iter().map(Record::maker)));
    let methods = Vec::from_iter(makers.iter().map(|&(method, _)| method));
    match methods.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Failure::BadInput(format!(
            "The runs come from two versions of the method {}. Run each shard's command again, which redoes the stale ones.",
            pair[0]
        ))),
        None => Ok(()),
    }
}
