//! What is kept of a study, a frontier or a simulation, in the browser's storage and in a project file.
//!
//! Users have stored these by the names of their fields, so a new field needs a default.

use contraflow_core::simulate::Sample;
use contraflow_core::study::{Trial, Variable};
use contraflow_core::{Aim, Method};
use contraflow_formats::results::Heading;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Notebook {
    pub cover: Cover,
    /// Its finished runs. For a frontier, a case's value is the limit on fibres or cost, or 0.
    pub trials: Vec<Trial>,
    /// A simulation has these in their place.
    #[serde(default)]
    pub samples: Vec<Sample>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cover {
    /// The same whenever the same is asked.
    pub key: String,
    pub title: String,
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
    #[serde(default)]
    pub doubts: Vec<(String, String)>,
}

impl Notebook {
    pub fn of_trials(cover: Cover, trials: Vec<Trial>) -> Self {
        Self { cover, trials, samples: Vec::new() }
    }

    pub fn finished_runs(&self) -> usize {
        self.trials.len() + self.samples.len()
    }
}

impl Cover {
    /// That of a simulation, but for its heading and its number of runs.
    pub fn of_simulation(key: String, title: String, link: String) -> Self {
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
            doubts: Vec::new(),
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
