//! Runs a sweep with its CSV file as a journal: each finished run is there at once, and is not done again.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use contraflow_core::run::Batch;
use contraflow_core::study::{Case, Results, Row};
use contraflow_figures::{plots, svg};
use contraflow_formats::results::{Record, Sheet, read_runs, write_runs};

use crate::failure::Failure;
use crate::output::{self, Destination};
use crate::threads::Threads;

/// Returns the records of the cases that are `wanted`, in order.
pub fn run(
    sheet: &Sheet,
    wanted: impl Fn(&Case) -> bool,
    file: Option<&Path>,
    threads: &Threads,
) -> Result<Vec<Record>, Failure> {
    let (sweep, fingerprint) = (&sheet.sweep, sheet.fingerprint());
    sweep.check()?;
    let journal = Destination::of(file.map(Into::into))?;
    let is_wanted = |record: &Record| {
        record.sweep == fingerprint
            && (1..=sweep.runs()).contains(&record.run)
            && wanted(&sweep.case(record.run - 1))
    };
    let found = file.map_or(Ok(Vec::new()), |file| recover(file, is_wanted))?;
    let mut records = BTreeMap::from_iter(
        found.iter().map(|record| (record.run, sheet.record(&fingerprint, &record.row()))),
    );
    let save = |records: &BTreeMap<_, Record>| {
        let records = Vec::from_iter(records.values().cloned());
        journal
            .iter()
            .try_for_each(|file| file.replace(&write_runs(&records, true)))
            .map(|()| records)
    };
    save(&records)?;
    let cases = Vec::from_iter(
        sweep.cases().filter(|case| wanted(case) && !records.contains_key(&(case.number + 1))),
    );
    let mut outcome = Ok(());
    threads.finish(
        Batch::in_turn(&Vec::from_iter(cases.iter().map(|&case| sweep.scenario(case)))),
        |batch| {
            for (place, plan) in batch.take_finished() {
                let record = sheet.record(&fingerprint, &Row::new(cases[place], &plan));
                if let Some(file) = journal.as_ref().filter(|_| outcome.is_ok()) {
                    outcome =
                        file.append(&write_runs(std::slice::from_ref(&record), records.is_empty()));
                }
                records.insert(record.run, record);
            }
        },
    )?;
    outcome.and_then(|()| save(&records))
}

/// The wanted runs that a file holds. If it holds anything else, a copy of it is kept.
fn recover(file: &Path, is_wanted: impl Fn(&Record) -> bool) -> Result<Vec<Record>, Failure> {
    let bytes = if file.is_file() { fs::read(file).unwrap_or_default() } else { Vec::new() };
    let all = read_runs("", &bytes).unwrap_or_default();
    let kept = Vec::from_iter(all.iter().filter(|record| is_wanted(record)).cloned());
    if !bytes.is_empty() && (kept.is_empty() || kept.len() < all.len()) {
        let names = (1..).map(|number| format!("{}.old{number}", file.display()));
        let copy = names.into_iter().find(|name| !Path::new(name).exists()).unwrap_or_default();
        fs::copy(file, &copy).map_err(|error| {
            Failure::BadInput(format!(
                "{copy}: Cannot keep a copy here: {error}. Choose another file."
            ))
        })?;
        output::aside(
            "note",
            &format!("{} held other results, which are now in {copy}.", file.display()),
        );
    }
    if !kept.is_empty() {
        output::aside(
            "note",
            &format!("Resuming: {} holds {} finished runs.", file.display(), kept.len()),
        );
    }
    Ok(kept)
}

pub fn results(records: &[Record]) -> Option<Results> {
    Some(Results::new(
        records.first()?.over(),
        records[0].in_gbps(),
        records.iter().map(Record::row),
    ))
}

/// The charts of a sweep, with the settings that made them.
pub fn charts(records: &[Record]) -> Option<String> {
    let results = results(records)?;
    Some(svg(&plots::sweep_sheet(&results).captioned(&records[0].caption(results.seeds().len()))))
}
