//! The messages between the page and its workers.
//!
//! The programs `planner`, `optimiser` and `simulator` carry out the tasks of jobs, `files` reads and
//! writes files, and `lesson` computes the lesson. They are separate so that the page fetches only
//! what it needs.

pub mod files;
pub mod lesson;
mod stored_runs;
mod tasks;
mod trial_record;

use std::marker::PhantomData;
use std::sync::Arc;

use contraflow_core::model::{Diagnostic, Modulation, Network, Plan, Project};
use contraflow_core::simulation::Sample;
use contraflow_core::sweeps::Trial;
use contraflow_figures::Point;
use contraflow_formats::import::{DemandList, Inspection};
use contraflow_formats::input::{Choices, Preview};
use contraflow_formats::writers::results::{Experiment, Heading};
use js_sys::Uint8Array;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

pub use self::stored_runs::{Metadata, StoredRuns, fingerprint};
pub use self::tasks::{TaskReply, TaskRequest, serve_plans, serve_tasks};
pub use self::trial_record::TrialRecord;

/// A value as bytes, so that it is unpacked only if it is needed.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent, bound = "")]
pub struct Packed<T> {
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    #[serde(skip)]
    kind: PhantomData<T>,
}

impl<T: Serialize + DeserializeOwned> Packed<T> {
    pub fn new(value: &T) -> Self {
        Self::of_bytes(postcard::to_allocvec(value).unwrap_throw())
    }

    pub fn unpack(&self) -> T {
        self.try_unpack().unwrap_throw()
    }

    /// Wraps bytes from outside. They may be damaged, so read them with [`Self::try_unpack`].
    pub fn of_bytes(bytes: Vec<u8>) -> Self {
        Self { bytes, kind: PhantomData }
    }

    pub fn try_unpack(&self) -> Option<T> {
        postcard::from_bytes(&self.bytes).ok()
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

#[derive(Serialize, Deserialize)]
pub struct File {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
pub enum FileRequest {
    Open(OpenRequest),
    Write(Packed<Export>),
}

#[derive(Serialize, Deserialize)]
pub struct OpenRequest {
    /// The files that are open; empty if there are none.
    #[serde(with = "serde_bytes")]
    pub bundle: Vec<u8>,
    pub added: Vec<File>,
    /// The index of a file in the bundle, and how to read that file from now on.
    pub choices: Option<(usize, Choices)>,
    /// The chosen network, which may be a built-in one.
    pub network: String,
    /// Whether plan files stay when another network is opened, so that the plans can grow into it.
    pub keeps_plans: bool,
    /// Whether a network's own demands stay when another network that they fit is opened.
    pub keeps_demands: bool,
    /// Plans to open as if their files had been added, each with the name of its file.
    pub plans: Vec<(String, Packed<Plan>)>,
}

#[derive(Serialize, Deserialize)]
pub enum Export {
    Plan(Plan),
    Lightpaths(Plan),
    Bill(Plan),
    NetworkCsv(Arc<Network>),
    GraphMl(Arc<Network>),
    Runs(Box<Experiment>, Vec<Trial>),
    Samples(Heading, Vec<Sample>),
    Demands(Box<Project>),
    /// The exact model, as an LP file.
    Model(Box<Project>),
    Project(SavedProject),
}

/// All that a project file holds.
#[derive(Default, Serialize, Deserialize)]
pub struct SavedProject {
    /// The link to the project, without the files.
    pub link: String,
    #[serde(with = "serde_bytes")]
    pub bundle: Vec<u8>,
    /// The plan of each design.
    pub plans: Vec<Plan>,
    pub stored_runs: Vec<StoredRuns>,
}

#[derive(Serialize, Deserialize)]
pub enum FileReply {
    Opened {
        #[serde(with = "serde_bytes")]
        bundle: Vec<u8>,
        contents: Packed<Contents>,
    },
    /// The table at index `place` of the bundle can be read in more than one way.
    Ambiguity {
        #[serde(with = "serde_bytes")]
        bundle: Vec<u8>,
        place: usize,
        preview: Preview,
        message: String,
    },
    Project(Packed<SavedProject>),
    /// The runs in the CSV of a sweep or a simulation.
    Runs(Packed<StoredRuns>),
    Written(String),
    Refused(Packed<Diagnostic>),
}

impl FileReply {
    pub fn refusal(reason: &str) -> Self {
        Self::Refused(Packed::new(&Diagnostic::new(reason, [])))
    }
}

/// The combined contents of the open files.
#[derive(Default, Serialize, Deserialize)]
pub struct Contents {
    pub fingerprint: u64,
    pub placed_network: Option<PlacedNetwork>,
    pub demands: Option<DemandList>,
    /// Whether the demands come from a plan file.
    pub are_demands_planned: bool,
    pub plans: Vec<Plan>,
    pub modulations: Option<Vec<Modulation>>,
    pub layout: Option<Vec<(f64, f64)>>,
    pub readings: Vec<Reading>,
    pub has_new_network: bool,
    pub has_new_demands: bool,
    pub has_new_plan: bool,
}

/// A network with its name and the places of its nodes.
#[derive(Clone, Serialize, Deserialize)]
pub struct PlacedNetwork {
    pub name: String,
    pub network: Arc<Network>,

    pub places: Arc<[Point]>,
}

/// How one file was read.
#[derive(Serialize, Deserialize)]
pub struct Reading {
    pub file: String,
    pub counts: Inspection,
    /// So many of the last notes are routine.
    pub routine_notes: usize,
    pub preview: Option<Preview>,
    pub choices: Choices,
    /// Whether [`Choices::keep_parallel`] would give the network more links.
    pub has_merged_links: bool,
}

impl Reading {
    /// The notes that may need an answer, and the routine ones.
    pub fn notes(&self) -> (&[String], &[String]) {
        self.counts.notes.split_at(self.counts.notes.len().saturating_sub(self.routine_notes))
    }
}

/// Packs a message as bytes, which spares each program the code to convert JavaScript objects.
pub fn encode(message: &impl Serialize) -> JsValue {
    Uint8Array::from(&postcard::to_allocvec(message).unwrap_throw()[..]).into()
}

pub fn decode<T: DeserializeOwned>(event: &MessageEvent) -> Option<T> {
    postcard::from_bytes(&event.data().unchecked_into::<Uint8Array>().to_vec()).ok()
}

/// Runs a worker's message loop: hands each request to `answer`, with a way to reply.
pub fn serve<Request: DeserializeOwned, Reply: Serialize>(
    mut answer: impl FnMut(Request, &dyn Fn(Reply)) + 'static,
) {
    let scope = || js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>();
    let listener = Closure::<dyn FnMut(MessageEvent)>::new(move |event| {
        let reply = |reply: Reply| scope().post_message(&encode(&reply)).unwrap_throw();
        answer(decode(&event).unwrap_throw(), &reply);
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
}
