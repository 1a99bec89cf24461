//! Reads a sweep's CSV as stored runs.

use std::collections::BTreeSet;

use contraflow_formats::writers::results::{Record, read_runs};

use crate::{File, Metadata, StoredRuns};

pub fn are_in(bytes: &[u8]) -> bool {
    bytes
        .strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(bytes)
        .starts_with(b"x,ar,mode,method,seed,")
}

/// Reads one sweep, which may be split over several files.
pub fn read(files: &[File]) -> Result<StoredRuns, String> {
    let mut records: Vec<Record> = Vec::new();
    for File { name, bytes } in files {
        if !are_in(bytes) {
            return Err(format!("{name} came with the runs of a sweep. Open those by themselves."));
        }
        records.extend(read_runs(name, bytes).map_err(|error| error.to_string())?);
        if records.iter().any(|record| record.sweep != records[0].sweep) {
            return Err(format!("{name} holds runs of another sweep. Open one sweep at a time."));
        }
    }
    let name = &files[0].name;
    records.sort_by_key(|record| record.run);
    records.dedup_by_key(|record| record.run);
    let first = records.first().ok_or_else(|| format!("{name} holds no finished run."))?;
    let trials = Vec::from_iter(records.iter().map(Record::to_trial));
    let seeds = BTreeSet::from_iter(trials.iter().map(|trial| trial.case.seed)).len();
    let metadata = Metadata {
        key: format!("file-{}", first.sweep),
        title: format!("The runs of {name}"),
        caption: first.caption(seeds),
        link: String::new(),
        over: Some(first.over()),
        in_gbps: first.in_gbps(),
        aim: first.aim(),
        runs: records.iter().map(|record| record.runs.max(record.run)).max().unwrap_or(0),
        is_stopped: true,
        revisions: BTreeSet::from_iter(records.iter().map(Record::maker)).into_iter().collect(),
        heading: None,
        warnings: Vec::new(),
    };
    Ok(StoredRuns::of_trials(metadata, trials))
}
