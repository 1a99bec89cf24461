//! The paper's figure 14, which shows the cores of one link in four plans. Each plan is stored as a
//! trial whose value is the number of orders tried.

use contraflow::internal::Schedule;
use contraflow_core::model::LinkId;
use contraflow_core::planning::{Batch, Run};
use contraflow_core::sweeps::{Case, Trial, paper};
use contraflow_worker::Metadata;

use crate::state::jobs::{JobInputs, Jobs, Owner};
use crate::state::run_store::{self, RunStore};

pub const KEY: &str = "14";
pub const TITLE: &str = "Figure 14: the cores of NSFNET’s link N5–N9";
pub const ORDERS: u32 = 1000;

/// Makes the plans again as far as they had got, and continues if they were under way or `is_asked`.
pub fn start(jobs: &mut Jobs, run_store: &mut RunStore, is_asked: bool) -> LinkId {
    let (link, mut projects) = paper::layouts(ORDERS);
    let goes_on = is_asked || run_store.get(KEY).is_none_or(run_store::is_under_way);
    if goes_on {
        let metadata = Metadata::new(KEY.into(), TITLE.into(), String::new());
        let revisions = run_store::present_revisions();
        run_store.reopen(Metadata { runs: projects.len(), revisions, ..metadata });
    }
    let known = |place: usize| {
        let trials = &run_store.get(KEY)?.trials;
        let trial = trials.iter().find(|trial| trial.case.number == place)?;
        Some(((trial.case.value as u32).clamp(1, ORDERS), trial.summary.order?))
    };

    for (place, project) in projects.iter_mut().enumerate().filter(|_| !goes_on) {
        project.solver.orders = known(place).map_or(1, |(tried, _)| tried);
    }
    let mut batch = Batch::side_by_side(&projects);
    for place in 0..projects.len() {
        known(place).into_iter().for_each(|(tried, best)| batch.resume(place, tried, best));
    }
    jobs.start(Owner::Study, JobInputs::default(), Schedule::of_batch(batch));
    link
}

/// Stores how far each plan has got.
pub fn record_runs(jobs: &Jobs, run_store: &mut RunStore) {
    let Some(job) = jobs.of(Owner::Study) else { return };
    for (number, run) in job.schedule.runs().iter().enumerate() {
        let value = tried(run).into();
        let is_known = |trial: &Trial| trial.case.number == number && trial.case.value >= value;
        if let Some(plan) = run.plan()
            && run_store.get(KEY).is_some_and(|stored| !stored.trials.iter().any(is_known))
        {
            let design = (plan.rules.mode, plan.solver.method);
            let case = Case { number, value, seed: plan.solver.seed, design };
            run_store.add_trial(KEY, Trial::new(case, plan));
        }
    }
}

pub fn tried(run: &Run) -> u32 {
    run.orders_tried().unwrap_or(0)
}
