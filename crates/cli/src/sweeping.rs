//! Runs a sweep, and draws its results.

use std::collections::BTreeMap;
use std::path::Path;

use contraflow_core::Refusal;
use contraflow_core::run::Batch;
use contraflow_core::study::{Case, Results, Trial};
use contraflow_figures::{plots, svg};
use contraflow_formats::results::{Experiment, Record};

use crate::failure::Failure;
use crate::journal::Journal;
use crate::threads::Threads;

pub struct Finished {
    /// In order.
    pub records: Vec<Record>,
    /// The runs that found no plan that fits the ducts, by number.
    pub failed: BTreeMap<usize, Refusal>,
}

/// Does the cases that are `wanted`. The experiment must be checked.
pub fn run(
    experiment: &Experiment,
    wanted: impl Fn(&Case) -> bool,
    file: Option<&Path>,
    threads: &Threads,
) -> Result<Finished, Failure> {
    let sweep = &experiment.sheet.sweep;
    let fingerprint = experiment.fingerprint();
    let mut journal = Journal::open(file, |record: &Record| {
        let is_wanted = record.sweep == fingerprint
            && (1..=sweep.runs()).contains(&record.run)
            && wanted(&sweep.case(record.run - 1));
        is_wanted.then(|| experiment.record(&fingerprint, &record.trial()))
    })?;
    let cases =
        Vec::from_iter(sweep.cases().filter(|case| wanted(case) && !journal.has(case.number)));
    let projects = Vec::from_iter(cases.iter().map(|&case| experiment.project(case)));
    let mut failed = BTreeMap::new();
    threads.finish(Batch::one_by_one(&projects), |batch| {
        for (place, outcome) in batch.take_outcomes() {
            let case = cases[place];
            match outcome {
                Ok(outcome) => {
                    journal.add(experiment.record(&fingerprint, &Trial::new(case, &outcome)))
                }
                Err(refusal) => _ = failed.insert(case.number, refusal),
            }
        }
    })?;
    Ok(Finished { records: journal.close()?, failed })
}

pub fn results(records: &[Record]) -> Option<Results> {
    let first = records.first()?;
    let mut results = Results::new(first.over(), first.in_gbps(), []);
    results.aim = first.aim();
    records.iter().for_each(|record| results.add_trial(record.trial()));
    Some(results)
}

/// The charts of a sweep, with the settings that made them.
pub fn charts(records: &[Record]) -> Option<String> {
    let results = results(records)?;
    Some(svg(&plots::sweep_sheet(&results).captioned(&records[0].caption(results.seeds().len()))))
}
