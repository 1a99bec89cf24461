//! The simulation of traffic that comes and goes. The field `simulation` holds the key of its
//! stored runs.

use contraflow::internal::{Finished, Schedule, TrafficSetup};
use contraflow_core::model::settings::{self, Entries, live};
use contraflow_core::model::{Demands, Project};
use contraflow_core::simulation::Policy;
use contraflow_formats::writers;
use contraflow_formats::writers::results::Heading;
use contraflow_worker::{Metadata, StoredRuns, fingerprint};

use crate::state::alert::{self, Alert};
use crate::state::comparison::Comparison;
use crate::state::draft::Draft;
use crate::state::fields::Part;
use crate::state::jobs::{JobInputs, Jobs, Owner, Status};
use crate::state::run_store::{self, RunStore};
use crate::state::{link, sweep, wording};

pub const FIELD: &str = "simulation";
/// In a heading, these words follow the name of a network whose plans gave the fibres.
pub const AS_PLANNED: &str = " as planned ";
pub const POLICY: &str = "live-policy";

/// The part of the key that the settings give.
fn key_of_settings(draft: &Draft) -> String {
    let own = draft.values.of_part(Part::Page).filter(|(name, _)| name.starts_with("live-"));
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

/// Whether the simulation has the fibres of the plans.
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

/// Whether the draft names a simulation that should begin or go on. `is_asked` means that the user
/// has asked for its runs.
pub fn is_due(draft: &Draft, run_store: &RunStore, is_asked: bool) -> bool {
    let named = draft.values.get(FIELD);
    let is_under_way = |stored: &StoredRuns| !stored.metadata.is_stopped && !is_whole(stored);
    !named.is_empty()
        && match relation(draft, run_store) {
            Relation::Own => is_asked || run_store.get(named).is_none_or(is_under_way),
            Relation::OfOtherPlans => is_asked,
            Relation::OfOtherSettings => false,
        }
}

/// Starts the job. `result` may be none if the simulation does not [need plans](needs_plans).
/// An error means that the job must fail at once.
pub fn start(
    jobs: &mut Jobs,
    draft: &Draft,
    project: &Project,
    result: Option<&Comparison>,
) -> Result<(), Alert> {
    let mut entries = Entries::default();
    for setting in live::ALL {
        let text = draft.values.get(setting.name).trim();
        if !text.is_empty() || setting.unset.is_empty() {
            entries.set(setting, text);
        }
    }
    let result = result.filter(|_| needs_plans(draft));
    let plans = Vec::from_iter(result.into_iter().flat_map(Comparison::plans).cloned());
    let (network, arguments) = described(draft, project);
    let mut project = project.clone();
    if let Some(plan) = plans.first() {
        project.question.demands = Demands::Listed(plan.demands().cloned().collect());
    }
    let named: Result<Vec<Policy>, _> =
        draft.values.get(POLICY).split(',').map(str::parse).collect();
    let policies = named.clone().unwrap_or_default();
    let setup = TrafficSetup {
        project,
        plans,
        modes: draft.modes(),
        policies,
        entries,
        network,
        arguments,
    };
    let title = format!("Live traffic on {}", draft.network_title());
    let caption = result.map(|it| format!("The fibres were planned {}.", wording::how_made(it)));
    let metadata = Metadata {
        caption: caption.unwrap_or_default(),
        ..Metadata::new(key(draft), title, link::write(draft))
    };
    let inputs = JobInputs { metadata: Some(metadata), ..JobInputs::default() };
    jobs.start(Owner::Traffic, inputs, Schedule::of_simulation(setup.into()));
    named.map(drop).map_err(|reason| Alert::about_files(format!("The policy {reason:.200}.")))
}

/// Stores what the job has found, or drops the job if the draft no longer names it.
pub fn record_runs(jobs: &mut Jobs, run_store: &mut RunStore, draft: &Draft) {
    let Some(job) = jobs.of_mut(Owner::Traffic) else { return };
    let key = draft.values.get(FIELD);
    let Some(metadata) = job.inputs.metadata.as_ref().filter(|it| it.key == key) else {
        return jobs.retire(Owner::Traffic);
    };
    for finished in job.schedule.take_finished() {
        match finished {
            Finished::Checked(heading) => {
                let stored = known_runs(metadata, heading, run_store);
                let (known, all) = (stored.numbers(), 0..stored.metadata.runs);
                job.schedule.choose_runs(all.filter(|run| !known.contains(run)));
                run_store.merge(stored);
            }
            Finished::Sample(sample, warnings) => {
                run_store.add_sample(key, sample);
                for warning in warnings {
                    let about = warning.setting.map_or("", |setting| setting.name);
                    run_store.change_metadata(key, |metadata| {
                        metadata.warnings.retain(|(other, _)| other != about);
                        metadata.warnings.push((about.into(), alert::worded(&warning)));
                    });
                }
            }
            _ => {}
        }
    }
    if job.status == Status::Stopped {
        run_store.stop(key);
    }
}

/// Takes over the runs of the stored simulation that has most of them. It may have had other seeds.
fn known_runs(metadata: &Metadata, heading: Heading, run_store: &RunStore) -> StoredRuns {
    let agrees = |old: &&StoredRuns| {
        old.metadata.heading.as_ref().is_some_and(|old| old.agrees_with(&heading))
            && !old.metadata.link.is_empty()
    };
    let old = run_store.all().filter(agrees).max_by_key(|old| old.samples.len());
    let (mut samples, warnings) =
        old.map(|old| (old.samples.clone(), old.metadata.warnings.clone())).unwrap_or_default();
    let runs = heading.runs();
    samples.retain(|sample| sample.run < runs);
    let metadata = Metadata { runs, heading: Some(heading), warnings, ..metadata.clone() };
    StoredRuns { metadata, trials: Vec::new(), samples }
}
