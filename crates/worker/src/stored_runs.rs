//! The finished runs of a study, frontier or simulation, as browser storage and project files hold
//! them.
//!
//! Users have stored these by field name, so serialized names must stay and new fields need defaults.

use std::collections::BTreeSet;

use contraflow_core::model::{Aim, Method};
use contraflow_core::simulation::Sample;
use contraflow_core::sweeps::{Trial, Variable};
use contraflow_formats::writers::results::Heading;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredRuns {
    #[serde(rename = "cover")]
    pub metadata: Metadata,
    /// The runs of a study or frontier. A frontier's case has the fibre or cost limit as value, or 0.
    #[serde(with = "crate::trial_record")]
    pub trials: Vec<Trial>,
    /// The runs of a simulation.
    #[serde(default)]
    pub samples: Vec<Sample>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Metadata {
    /// The storage key, which is the same whenever the settings are.
    pub key: String,
    pub title: String,
    /// The charts' caption. A simulation's says how its fibres were planned.
    pub caption: String,
    /// The link to the settings that made the runs; empty if they are not known.
    pub link: String,
    /// The variable that a sweep changes; none for other runs.
    pub over: Option<Variable>,
    pub in_gbps: bool,
    pub aim: Aim,
    /// The number of runs in the complete sweep or simulation.
    pub runs: usize,
    /// Whether the remaining runs wait until the user asks for them.
    pub is_stopped: bool,
    /// The revisions of the methods that made the trials.
    pub revisions: Vec<(Method, u32)>,
    /// The description of a simulation; none for other runs.
    #[serde(default)]
    pub heading: Option<Heading>,
    /// Warnings about the runs, each as the name of a setting and a text.
    #[serde(default, rename = "doubts")]
    pub warnings: Vec<(String, String)>,
}

impl StoredRuns {
    pub fn of_trials(metadata: Metadata, trials: Vec<Trial>) -> Self {
        Self { metadata, trials, samples: Vec::new() }
    }

    pub fn finished_runs(&self) -> usize {
        self.trials.len() + self.samples.len()
    }

    /// The number of each finished run.
    pub fn numbers(&self) -> BTreeSet<usize> {
        // Collecting into a set would add a copy of the sorting code to the page.
        let mut numbers = BTreeSet::new();
        numbers.extend(self.trials.iter().map(|trial| trial.case.number));
        numbers.extend(self.samples.iter().map(|sample| sample.run));
        numbers
    }

    /// Adds the runs of `other` that are missing here. If it has a run twice, the later one counts.
    pub fn add_missing(&mut self, other: &Self) {
        let mut known = self.numbers();
        let trials = other.trials.iter().rev().filter(|trial| known.insert(trial.case.number));
        self.trials.extend(trials.cloned());
        self.trials.sort_by_key(|trial| trial.case.number);
        self.samples.extend(other.samples.iter().rev().filter(|sample| known.insert(sample.run)));
        self.samples.sort_by_key(|sample| sample.run);
    }

    /// Whether both have the same simulation and revisions, and agree on every run that they share.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let (mut ours, mut theirs) = (self.clone(), other.clone());
        ours.add_missing(other);
        theirs.add_missing(self);
        let is_same_simulation = match (&self.metadata.heading, &other.metadata.heading) {
            (Some(own), Some(heading)) => own.agrees_with(heading),
            _ => true,
        };
        let is_agreed =
            |&(method, revision): &(Method, u32)| other.metadata.allows(method, revision);
        is_same_simulation
            && self.metadata.revisions.iter().all(is_agreed)
            && (ours.trials, ours.samples) == (theirs.trials, theirs.samples)
    }
}

impl Metadata {
    /// Metadata with no facts about the runs yet.
    pub fn new(key: String, title: String, link: String) -> Self {
        Self {
            key,
            title,
            caption: String::new(),
            link,
            over: None,
            in_gbps: false,
            aim: Aim::Fibres,
            runs: 0,
            is_stopped: false,
            revisions: Vec::new(),
            heading: None,
            warnings: Vec::new(),
        }
    }

    /// Whether the present revision of `method` would give the stored results.
    pub fn is_current_for(&self, method: Method) -> bool {
        self.allows(method, method.revision())
    }

    /// Whether no other revision of `method` is recorded.
    fn allows(&self, method: Method, revision: u32) -> bool {
        self.revisions.iter().all(|&(made_by, made_at)| made_by != method || made_at == revision)
    }
}

/// FNV-1a, which unlike the standard library's hash is the same in every build.
pub fn fingerprint(bytes: &[u8]) -> u64 {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix)
}
