//! The frontier of the present project. Its stored runs have figures and steps, but no plans.

use std::sync::Arc;

use contraflow::internal::Schedule;
use contraflow_core::model::{Aim, Method, Plan, Project, Question, settings};
use contraflow_core::planning::{Run, frontier};
use contraflow_core::sweeps::{Case, Trial};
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
    JobInputs::about(vec![project.with(|it| it.switch_to(Method::Search))])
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
    let aim = project.question.rules.minimise;
    let title = format!("{} against crosstalk on {}", aim.title(), draft.network_title());
    let metadata = Metadata {
        in_gbps: project.question.rules.in_gbps(),
        aim,
        revisions: run_store::present_revisions(),
        ..Metadata::new(key(draft), title, link::write(draft))
    };
    if jobs.of(Owner::Frontier).is_some_and(|job| job.schedule.is_finished()) {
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
    let mut batch = frontier::batch(&inputs.projects[0]);
    let known = |trial: &Trial| (trial.case.number, outline(&inputs.projects[0], trial));
    batch.recall(stored.trials.iter().map(known).collect());
    jobs.start(Owner::Frontier, inputs, Schedule::of_batch(batch));
}

pub fn record_runs(jobs: &Jobs, run_store: &mut RunStore, draft: &Draft) {
    let Some(job) = jobs.of(Owner::Frontier) else { return };
    let key = key(draft);
    let Some(stored) = run_store.get(&key) else { return };
    let is_new = |&(place, run): &(usize, &Run)| {
        run.is_finished()
            && run.fits_ducts()
            && stored.trials.iter().all(|trial| trial.case.number != place)
    };
    let trial = |(number, run): (usize, &Run)| {
        let Project { question: Question { rules, .. }, solver } = run.project();
        let value = rules.max_cost.or(rules.max_fibres.map(f64::from)).unwrap_or(0.0);
        let case = Case { number, value, seed: solver.seed, design: (rules.mode, solver.method) };
        Some(Trial::new(case, run.plan()?))
    };
    let runs = job.schedule.runs().iter().enumerate();
    for trial in Vec::from_iter(runs.filter(is_new).filter_map(trial)) {
        run_store.add_trial(&key, trial);
    }
    if !job.is_working() {
        run_store.stop(&key);
    }
}

/// A plan with a run's figures and no services.
fn outline(project: &Project, Trial { case, summary, replay, digest, .. }: &Trial) -> Plan {
    let limit = |aim| {
        Some(case.value).filter(|&limit| limit > 0.0 && aim == project.question.rules.minimise)
    };
    let mut plan = Plan { summary: *summary, ..Plan::unassessed(project, Arc::default()) };
    (plan.rules.mode, plan.solver.method) = case.design;
    plan.solver.replay.clone_from(replay);
    plan.rules.max_fibres = limit(Aim::Fibres).map(|most| most as u32);
    plan.rules.max_cost = limit(Aim::Cost);
    plan.assessment.cost = digest.map_or(0.0, |digest| digest.cost);
    plan
}

pub fn is_outline(plan: &Plan) -> bool {
    plan.services.is_empty()
}
