//! A sweep or a simulation: many numbered runs, each of which leaves one row.

use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;
use std::sync::Arc;

use contraflow_core::model::Refusal;
use contraflow_core::sweeps::Case;
use contraflow_figures::text::words::counted;
use contraflow_formats::writers::results::{Experiment, SampleRecord, read_runs};

use super::rows::Rows;
use super::schedule::{Finished, Schedule};
use super::task::{TrafficSetup, TrafficWorker};
use crate::error::worded;
use crate::{Error, Note};

pub(super) struct Study {
    kind: Kind,
    shard: Shard,
    /// The rows in the order in which their runs finished, until the job sorts them.
    pub rows: Rows,
    /// The runs that found no plan that fits the ducts, by number.
    failed: BTreeMap<usize, Refusal>,
}

enum Kind {
    Sweep { experiment: Box<Experiment>, fingerprint: String },
    Simulation { setup: Arc<TrafficSetup>, checked: Box<TrafficWorker> },
}

/// One of several equal shares of the runs. As text it counts from 1, as in `2/8`.
#[derive(Clone, Copy)]
pub(super) struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read = |(number, count): (&str, &str)| {
            Some(Self {
                index: number.parse::<usize>().ok()?.checked_sub(1)?,
                count: count.parse().ok()?,
            })
        };
        let shard = text.split_once('/').and_then(read).filter(|shard| shard.index < shard.count);
        shard.ok_or("write it as 2/8, with the first number from 1 to the second")
    }
}

/// What a study has found in a file of earlier runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resumed {
    /// The number of runs that need not be done again.
    pub kept: usize,
    /// The number of the job's runs that another revision of their method made. They are done again.
    pub stale: usize,
    /// Whether the file holds anything that was not kept, which writing over it would lose.
    pub has_other_content: bool,
}

impl Study {
    /// The sweep must be checked.
    pub fn sweep(experiment: Experiment, shard: Shard) -> Self {
        let kind =
            Kind::Sweep { fingerprint: experiment.fingerprint(), experiment: experiment.into() };
        Self { kind, shard, rows: Rows::Sweep(Vec::new()), failed: BTreeMap::new() }
    }

    pub fn simulation(setup: TrafficSetup, checked: TrafficWorker, shard: Shard) -> Self {
        let kind = Kind::Simulation { setup: setup.into(), checked: checked.into() };
        Self { kind, shard, rows: Rows::Simulation(Vec::new()), failed: BTreeMap::new() }
    }

    /// Whether the run of this number belongs to the shard. A shard takes all designs or curves of a
    /// point, as they differ much in cost.
    fn has(&self, run: usize) -> bool {
        let Shard { index, count } = self.shard;
        match &self.kind {
            Kind::Sweep { experiment, .. } => {
                run < experiment.sweep.runs()
                    && run / experiment.sweep.designs.len() % count == index
            }
            Kind::Simulation { checked, .. } => checked.simulation.is_in_shard(run, index, count),
        }
    }

    /// The schedule of the runs that have no row yet.
    pub fn schedule(&self) -> Schedule {
        let done = self.rows.numbers();
        let is_wanted = |run: usize| self.has(run) && !done.contains(&run);
        match &self.kind {
            Kind::Sweep { experiment, .. } => {
                Schedule::of_sweep(&experiment.sweep, |case| is_wanted(case.number))
            }
            Kind::Simulation { setup, checked } => {
                let mut schedule = Schedule::of_simulation(setup.clone());
                schedule.choose_runs((0..checked.simulation.runs()).filter(|&run| is_wanted(run)));
                schedule
            }
        }
    }

    pub fn add(&mut self, finished: Finished) {
        match (&self.kind, &mut self.rows, finished) {
            (
                Kind::Sweep { experiment, fingerprint },
                Rows::Sweep(rows),
                Finished::Trial(trial),
            ) => {
                rows.push(experiment.record(fingerprint, &trial));
            }
            (
                Kind::Simulation { checked, .. },
                Rows::Simulation(rows),
                Finished::Sample(sample, _),
            ) => {
                rows.push(checked.heading.record(&sample));
            }
            (.., Finished::Refused(run, refusal)) => _ = self.failed.insert(run, refusal),
            _ => {}
        }
    }

    /// Takes over the runs in a CSV file that are its own, and that would still come out the same.
    pub fn resume(&mut self, csv: &[u8]) -> Resumed {
        // For each row of this study: its run from 1, whether it is current, and what it says.
        let mut own = Vec::new();
        let rows = match &self.kind {
            Kind::Sweep { fingerprint, .. } => {
                let records = read_runs("", csv).unwrap_or_default();
                for it in records.iter().filter(|it| it.sweep == *fingerprint) {
                    own.push((it.run, it.is_current(), Finished::Trial(it.to_trial().into())));
                }
                records.len()
            }
            Kind::Simulation { checked, .. } => {
                let records = SampleRecord::read("", csv).unwrap_or_default();
                for it in records.iter().filter(|it| checked.heading.has(it)) {
                    let sample = Finished::Sample(it.sample(), Vec::new());
                    own.push((it.run, it.heading().is_current(), sample));
                }
                records.len()
            }
        };
        own.retain(|(run, ..)| run.checked_sub(1).is_some_and(|run| self.has(run)));
        let (current, stale): (Vec<_>, Vec<_>) = own.into_iter().partition(|it| it.1);
        let has_other_content = !csv.is_empty() && (current.is_empty() || current.len() < rows);
        // A file may hold a run twice, as when two processes have written to it.
        let [kept, stale] =
            [&current, &stale].map(|rows| BTreeSet::from_iter(rows.iter().map(|it| it.0)));
        current.into_iter().for_each(|(.., run)| self.add(run));
        self.rows.sort();
        // A run that failed has a row now, or will be tried again.
        self.failed.clear();
        Resumed { kept: kept.len(), stale: stale.difference(&kept).count(), has_other_content }
    }

    /// What the user should know about the runs, once all are done.
    pub fn closing_notes(&self) -> Vec<Note> {
        if self.rows.count() == 0 && self.failed.is_empty() {
            let points = if matches!(self.kind, Kind::Sweep { .. }) { "values" } else { "loads" };
            let note =
                format!("This shard has no runs: there are more shards than {points} and seeds.");
            return vec![Note::new(note)];
        }
        let Kind::Simulation { checked, .. } = &self.kind else {
            return self.rows.unprotected_note().into_iter().collect();
        };
        let live = checked.simulation.live();
        let told = live.short_warm_up(live.loads.iter().flatten().copied()).map(|it| it.setting);
        let doubts = checked.simulation.doubts(&self.rows.samples());
        doubts.iter().filter(|it| told != Some(it.setting)).map(Note::warning).collect()
    }

    /// Refuses a sweep that lacks any run because no plan fits the ducts.
    pub fn check_whole(&self) -> Result<(), Error> {
        let (Kind::Sweep { experiment, .. }, Some((&number, refusal))) =
            (&self.kind, self.failed.first_key_value())
        else {
            return Ok(());
        };
        let Case { value, seed, design: (mode, method), .. } = experiment.sweep.case(number);
        Err(Error::rejected(format!(
            "The result lacks {}. The first is {} {value}, seed {seed}, {mode} by {method}. {}",
            counted(self.failed.len(), "run"),
            experiment.sweep.over,
            worded(&refusal.clone().into())
        )))
    }
}
