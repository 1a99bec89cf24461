//! The frontier of the present project. Its stored runs have figures and steps, but no plans.

use contraflow_core::run::Run;
use contraflow_core::study::{Case, Trial};
use contraflow_core::{Aim, Method, Outcome, Plan, Project, frontier, settings};
use contraflow_worker::{Metadata, StoredRuns};

use crate::state::draft::Draft;
use crate::state::jobs::{JobInputs, Jobs, Owner};
use crate::state::run_store::{self, RunStore};
use crate::state::{link, sweep};

pub fn key(draft: &Draft) -> String {
    let orders = (settings::ORDERS.name, draft.values.get(settings::ORDERS.name));
    run_store::key("frontier", &sweep::base(draft), [orders].into_iter())
}

/// The job's inputs, without the settings that differ from one point of a frontier to the next.
fn inputs(project: &Project) -> JobInputs {
    let mut project = project.clone();
    project.switch_to(Method::Search);
    JobInputs::about(vec![project])
}

/// Shows what is known of this project's frontier, and goes on with it if it was under way.
pub fn recall(jobs: &mut Jobs, run_store: &RunStore, draft: &Draft, project: &Project) {
    if !jobs.recall(Owner::Frontier, &inputs(project))
        && let Some(stored) = run_store.get(&key(draft))
    {
        run(jobs, project, stored);
        if !run_store::is_under_way(stored) {
            jobs.stop(Owner::Frontier);
        }
    }
}

/// Resumes the frontier, or begins it anew if it is complete.
pub fn start(jobs: &mut Jobs, run_store: &mut RunStore, draft: &Draft, project: &Project) {
    let aim = project.rules.minimise;
    let title = format!("{} against crosstalk on {}", aim.title(), draft.network_title());
    let metadata = Metadata {
        in_gbps: project.scenario.settings.physics.in_gbps,
        aim,
        revisions: run_store::present_revisions(),
        ..Metadata::new(key(draft), title, link::write(draft))
    };
    if jobs.of(Owner::Frontier).is_some_and(|job| job.batch.is_finished()) {
        run_store.begin_anew(metadata);
    } else {
        run_store.reopen(metadata);
    }
    if let Some(stored) = run_store.get(&key(draft)) {
        run(jobs, project, stored);
    }
}

fn run(jobs: &mut Jobs, project: &Project, stored: &StoredRuns) {
    let inputs = inputs(project);
    let mut batch = frontier::batch_of(&inputs.projects[0]);
    let known = |trial: &Trial| (trial.row.case.number, outline(&inputs.projects[0], trial));
    batch.recall(stored.trials.iter().map(known).collect());
    jobs.start(Owner::Frontier, inputs, batch);
}

pub fn record_runs(jobs: &Jobs, run_store: &mut RunStore, draft: &Draft) {
    let Some(job) = jobs.of(Owner::Frontier) else { return };
    let key = key(draft);
    let Some(stored) = run_store.get(&key) else { return };
    let is_new = |&(place, run): &(usize, &Run)| {
        run.is_finished()
            && run.fits_ducts()
            && stored.trials.iter().all(|trial| trial.row.case.number != place)
    };
    let trial = |(number, run): (usize, &Run)| {
        let (outcome, settings) = (run.outcome()?, &run.scenario().settings);
        let limit = outcome.rules.max_cost.or(settings.max_fibres.map(f64::from));
        let design = (settings.mode, settings.method);
        Some(Trial::new(
            Case { number, value: limit.unwrap_or(0.0), seed: settings.seed, design },
            outcome,
        ))
    };
    for trial in
        Vec::from_iter(job.batch.runs().iter().enumerate().filter(is_new).filter_map(trial))
    {
        run_store.add_trial(&key, trial);
    }
    if !job.is_working() {
        run_store.stop(&key);
    }
}

/// An outcome with a run's figures and no lightpaths.
fn outline(project: &Project, Trial { row, digest, .. }: &Trial) -> Outcome {
    let limit =
        |aim| Some(row.case.value).filter(|&limit| limit > 0.0 && aim == project.rules.minimise);
    let mut settings = project.scenario.settings.clone();
    (settings.mode, settings.method) = row.case.design;
    settings.replay.clone_from(&row.replay);
    settings.max_fibres = limit(Aim::Fibres).map(|most| most as u32);
    let plan = Plan {
        settings,
        traffic: None,
        network: project.scenario.network.clone(),
        summary: row.summary,
        lightpaths: Vec::new(),
        unserved: Vec::new(),
    };
    let mut outcome = Outcome::unassessed(plan.into());
    outcome.rules = project.rules.clone();
    outcome.rules.max_cost = limit(Aim::Cost);
    outcome.assessment.cost = digest.map_or(0.0, |digest| digest.cost);
    outcome
}

pub fn is_outline(outcome: &Outcome) -> bool {
    outcome.plan.lightpaths.is_empty()
}
