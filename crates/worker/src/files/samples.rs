//! Writes a simulation's CSV, and reads one as stored runs.

use contraflow_core::simulation::Sample;
use contraflow_formats::writers::results::{Heading, SampleRecord};

use crate::{File, Metadata, StoredRuns};

pub fn write(heading: &Heading, mut samples: Vec<Sample>) -> String {
    samples.sort_by_key(|sample| sample.run);
    SampleRecord::write(&Vec::from_iter(samples.iter().map(|sample| heading.record(sample))), true)
}

/// Reads one simulation, which may be split over several files.
pub fn read(files: &[File]) -> Result<StoredRuns, String> {
    let mut records = Vec::new();
    for File { name, bytes } in files {
        if !SampleRecord::are_in(bytes) {
            return Err(format!(
                "{name} came with the runs of a simulation. Open those by themselves."
            ));
        }
        records.extend(SampleRecord::read(name, bytes).map_err(|error| error.to_string())?);
        if records.iter().any(|record| !record.heading().agrees_with(&records[0].heading())) {
            return Err(format!("{name} holds runs of another simulation. Open one at a time."));
        }
    }
    let name = &files[0].name;
    records.sort_by_key(|record| record.run);
    records.dedup_by_key(|record| record.run);
    let last = records.last().ok_or_else(|| format!("{name} holds no finished run."))?;
    let metadata = Metadata {
        runs: last.runs.max(last.run),
        is_stopped: true,
        heading: Some(last.heading()),
        ..Metadata::new(
            format!("file-{}", last.simulation),
            format!("The runs of {name}"),
            String::new(),
        )
    };
    Ok(StoredRuns {
        metadata,
        trials: Vec::new(),
        samples: records.iter().map(SampleRecord::sample).collect(),
    })
}
