//! The simulation of traffic that comes and goes. The field `simulation` holds the key of its notebook.

use contraflow_core::model::Project;
use contraflow_core::model::settings::{self, Entries, live};
use contraflow_formats::writers;
use contraflow_formats::writers::results::Heading;
use contraflow_worker::live::{Reply, SimulationInputs};
use contraflow_worker::{Metadata, Packed, StoredRuns, fingerprint};

use crate::state::alert::{self, Alert};
use crate::state::comparison::Comparison;
use crate::state::draft::Draft;
use crate::state::fields::Part;
use crate::state::run_store::{self, RunStore};
use crate::state::{link, sweep, wording};

pub const FIELD: &str = "simulation";
/// In a heading, it follows the name of a network whose plans gave the fibres.
pub const AS_PLANNED: &str = " as planned ";
pub const POLICY: &str = "live-policy";

#[derive(Default)]
pub struct Live {
    pub job: Option<Job>,
    /// The user has asked for the runs, which may have to wait for the plans.
    pub is_asked: bool,
    started: u64,
}

pub struct Job {
    /// Differs from that of every other.
    pub number: u64,
    pub inputs: Packed<SimulationInputs>,
    metadata: Metadata,
    /// The runs that no worker has yet, the next last. They are known once a worker has been posed the question.
    waiting: Option<Vec<usize>>,
    /// Whether a worker has died on it before.
    is_retry: bool,
    pub fault: Option<Alert>,
}

/// The part of the key that the settings give.
fn key_of_settings(draft: &Draft) -> String {
    let is_own = |name: &str| name.starts_with("live-");
    let own = draft.values.of_part(Part::Page).filter(|(name, _)| is_own(name));
    run_store::key("traffic", draft, own)
}

/// The rest of the key. It tells apart the plans that the same settings can have.
fn key_of_plans(draft: &Draft) -> String {
    let fields = String::from_iter(draft.provenance.fields().map(|(name, text)| name + &text));
    match needs_plans(draft) && !fields.is_empty() {
        true => format!("-{:x}", fingerprint(fields.as_bytes())),
        false => String::new(),
    }
}

pub fn key(draft: &Draft) -> String {
    key_of_settings(draft) + &key_of_plans(draft)
}

/// How the simulation that a draft names stands to that draft.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Own,
    OfOtherPlans,
    OfOtherSettings,
}

/// Kept runs are judged by the link that they were made from, as older keys do not tell their plans.
pub fn relation(draft: &Draft, run_store: &RunStore) -> Relation {
    let named = draft.values.get(FIELD);
    let Some(plans) = named.strip_prefix(&key_of_settings(draft)) else {
        return Relation::OfOtherSettings;
    };
    let origin = run_store.get(named).and_then(|stored| link::read(&stored.metadata.link).ok());
    let is_own = match origin {
        Some(origin) => key_of_plans(&origin.draft) == key_of_plans(draft),
        // It may have been asked for before its plans were finished.
        None => plans.is_empty() || plans == key_of_plans(draft),
    };
    if is_own { Relation::Own } else { Relation::OfOtherPlans }
}

/// Whether it has the fibres of the plans.
pub fn needs_plans(draft: &Draft) -> bool {
    draft.values.get(live::FIBRES.name).is_empty()
}

pub fn is_whole(stored: &StoredRuns) -> bool {
    stored.samples.len() >= stored.metadata.runs
}

/// The network and the arguments that the command line would need. A plan's file holds its own.
fn described(draft: &Draft, project: &Project) -> (String, Vec<String>) {
    let mut entries = writers::settings::entries(project);
    if let Some(traffic) = project.question.demands.traffic() {
        // Without it, a network's own demands would be taken.
        entries.set(&settings::X, traffic.x.to_string());
    }
    let mut arguments = Heading::arguments(&entries);
    arguments.extend(sweep::further_arguments(draft, project));
    arguments
        .extend(draft.list().map(|list| writers::settings::file_argument("demands", &list.file)));
    let name = draft.network_name();
    if needs_plans(draft) {
        (format!("{name}{AS_PLANNED}({})", arguments.join(" ")), Vec::new())
    } else {
        (name.into(), arguments)
    }
}

impl Live {
    /// Whether the draft names a simulation that should begin or go on, and has no job yet.
    pub fn is_due(&self, draft: &Draft, run_store: &RunStore) -> bool {
        let named = draft.values.get(FIELD);
        let is_under_way = |stored: &StoredRuns| !stored.metadata.is_stopped && !is_whole(stored);
        self.job.is_none()
            && !named.is_empty()
            && match relation(draft, run_store) {
                Relation::Own => self.is_asked || run_store.get(named).is_none_or(is_under_way),
                Relation::OfOtherPlans => self.is_asked,
                Relation::OfOtherSettings => false,
            }
    }

    /// `plans` may be none if it does not [need](needs_plans) them.
    pub fn start(&mut self, draft: &Draft, project: &Project, plans: Option<&Comparison>) {
        let mut entries = Entries::default();
        for setting in live::ALL {
            let text = draft.values.get(setting.name).trim();
            if !text.is_empty() || setting.unset.is_empty() {
                entries.set(setting, text);
            }
        }
        let plans = plans.filter(|_| needs_plans(draft));
        let designs = plans.iter().flat_map(|plans| &plans.designs);
        let (network, arguments) = described(draft, project);
        let inputs = SimulationInputs {
            project: project.clone(),
            plans: designs.map(|design| design.plan.clone()).collect(),
            modes: draft.modes(),
            policies: draft.values.get(POLICY).into(),
            entries,
            network,
            arguments,
        };
        let title = format!("Live traffic on {}", draft.network_title());
        let caption = plans.map(|it| format!("The fibres were planned {}.", wording::how_made(it)));
        let metadata = Metadata {
            caption: caption.unwrap_or_default(),
            ..Metadata::new(key(draft), title, link::write(draft))
        };
        self.started += 1;
        self.is_asked = false;
        self.job = Some(Job {
            number: self.started,
            inputs: Packed::new(&inputs),
            metadata,
            waiting: None,
            is_retry: false,
            fault: None,
        });
    }

    /// Drops a job that the draft no longer names.
    pub fn follow(&mut self, draft: &Draft) {
        self.job.take_if(|job| job.metadata.key != draft.values.get(FIELD));
    }

    /// The job, while it has runs to do.
    pub fn working(&self, run_store: &RunStore) -> Option<&Job> {
        self.job.as_ref().filter(|job| {
            let is_over = |stored: &StoredRuns| stored.metadata.is_stopped || is_whole(stored);
            job.fault.is_none()
                && (job.waiting.is_none() || !run_store.get(&job.metadata.key).is_none_or(is_over))
        })
    }

    /// Hands the job to new workers, which go on from its finished runs. Tells whether it gets that try.
    pub fn retry(&mut self, number: u64) -> bool {
        let is_first_try = |job: &&mut Job| job.number == number && !job.is_retry;
        let Some(job) = self.job.as_mut().filter(is_first_try) else { return false };
        self.started += 1;
        (job.number, job.waiting, job.is_retry) = (self.started, None, true);
        true
    }

    pub fn stop(&mut self, run_store: &mut RunStore) {
        self.is_asked = false;
        if let Some(job) = &mut self.job {
            job.waiting = Some(Vec::new());
            run_store.stop(&job.metadata.key);
        }
    }
}

impl Job {
    /// Takes in a worker's reply, which is none if it has died. Gives the run for it to do next.
    pub fn on_reply(
        &mut self,
        reply: Option<Reply>,
        run_store: &mut RunStore,
        draft: &Draft,
    ) -> Option<usize> {
        match reply {
            Some(Reply::Posed(heading)) if self.waiting.is_none() => self.open(heading, run_store),
            Some(Reply::Posed(_)) => {}
            Some(Reply::Ran(sample, warnings)) => {
                run_store.add_sample(&self.metadata.key, sample);
                for warning in warnings.iter().map(Packed::unpack) {
                    let about = warning.setting.map_or("", |setting| setting.name);
                    run_store.change_metadata(&self.metadata.key, |metadata| {
                        metadata.warnings.retain(|(other, _)| other != about);
                        metadata.warnings.push((about.into(), alert::worded(&warning)));
                    });
                }
            }
            Some(Reply::Refused(fault)) => self.fault = Some(draft.alert(&fault.unpack())),
            None => {
                let reason = "A worker stopped, or could not be fetched. The finished runs are kept; try again.";
                self.fault = Some(Alert::about_files(reason));
            }
        }
        self.waiting.as_mut()?.pop()
    }

    /// Takes over the runs of the notebook that has most of them, which may have had other seeds.
    fn open(&mut self, heading: Heading, run_store: &mut RunStore) {
        let agrees = |old: &&StoredRuns| {
            old.metadata.heading.as_ref().is_some_and(|old| old.agrees_with(&heading))
                && !old.metadata.link.is_empty()
        };
        let old = run_store.all().filter(agrees).max_by_key(|old| old.samples.len());
        let (mut samples, warnings) =
            old.map(|old| (old.samples.clone(), old.metadata.warnings.clone())).unwrap_or_default();
        samples.retain(|sample| sample.run < heading.runs());
        let mut is_missing = vec![true; heading.runs()];
        for sample in &samples {
            is_missing[sample.run] = false;
        }
        self.waiting = Some((0..heading.runs()).rev().filter(|&run| is_missing[run]).collect());
        let metadata = Metadata {
            runs: heading.runs(),
            heading: Some(heading),
            warnings,
            ..self.metadata.clone()
        };
        run_store.merge(StoredRuns { metadata, trials: Vec::new(), samples });
    }
}
