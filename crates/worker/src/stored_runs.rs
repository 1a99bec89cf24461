//! What is kept of a study, a frontier or a simulation, in the browser's storage and in a project file.
//!
//! Users have stored these by the names of their fields, so a new field needs a default.

use std::collections::BTreeSet;

use contraflow_core::simulate::Sample;
use contraflow_core::study::{Trial, Variable};
use contraflow_core::{Aim, Method};
use contraflow_formats::results::Heading;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredRuns {
    #[serde(rename = "cover")]
    pub metadata: Metadata,
    /// Its finished runs. For a frontier, a case's value is the limit on fibres or cost, or 0.
    pub trials: Vec<Trial>,
    /// A simulation has these in their place.
    #[serde(default)]
    pub samples: Vec<Sample>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Metadata {
    /// The same whenever the same is asked.
    pub key: String,
    pub title: String,
    /// For a simulation, it says how the plans were made whose fibres it has.
    pub caption: String,
    /// To the settings that made it; empty if they are not known.
    pub link: String,
    /// None unless it is a sweep.
    pub over: Option<Variable>,
    pub in_gbps: bool,
    pub aim: Aim,
    /// Of a whole sweep or simulation.
    pub runs: usize,
    /// It goes on only if the user asks.
    pub is_stopped: bool,
    /// Those of the methods that made its trials.
    pub revisions: Vec<(Method, u32)>,
    /// That of a simulation.
    #[serde(default)]
    pub heading: Option<Heading>,
    /// What the user should know about its runs, each after the name of the setting that it is about.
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
        let of_trials = self.trials.iter().map(|trial| trial.row.case.number);
        of_trials.chain(self.samples.iter().map(|sample| sample.run)).collect()
    }

    /// Takes in the runs of another that it lacks. Of two with one number, the later counts.
    pub fn add_missing(&mut self, other: &Self) {
        let mut known = self.numbers();
        let trials = other.trials.iter().rev().filter(|trial| known.insert(trial.row.case.number));
        self.trials.extend(trials.cloned());
        self.trials.sort_by_key(|trial| trial.row.case.number);
        self.samples.extend(other.samples.iter().rev().filter(|sample| known.insert(sample.run)));
        self.samples.sort_by_key(|sample| sample.run);
    }

    /// Whether both hold runs of the same making, and agree on every run that they share.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let (mut ours, mut theirs) = (self.clone(), other.clone());
        ours.add_missing(other);
        theirs.add_missing(self);
        let is_same_simulation = match (&self.metadata.heading, &other.metadata.heading) {
            (Some(own), Some(heading)) => own.agrees_with(heading),
            _ => true,
        };
        let is_revised = |&(method, revision): &(Method, u32)| {
            other
                .metadata
                .revisions
                .iter()
                .any(|&theirs| theirs.0 == method && theirs.1 != revision)
        };
        is_same_simulation
            && !self.metadata.revisions.iter().any(is_revised)
            && (ours.trials, ours.samples) == (theirs.trials, theirs.samples)
    }
}

impl Metadata {
    /// A cover that says nothing yet about the runs.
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

    /// Whether this method would still give the results that are kept.
    pub fn is_current_for(&self, method: Method) -> bool {
        self.revisions
            .iter()
            .all(|&(made_by, made_at)| made_by != method || made_at == method.revision())
    }
}

/// FNV-1a, which unlike the standard library's hash is the same in every build.
pub fn fingerprint(bytes: &[u8]) -> u64 {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix)
}
