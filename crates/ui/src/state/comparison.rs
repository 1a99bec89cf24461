//! One project planned in each design.

use std::sync::Arc;

use contraflow_core::run::{Batch, Run};
use contraflow_core::{
    Demands, Diagnostic, Method, Mode, Network, Outcome, Plan, Project, Settings,
};
use contraflow_worker::PlacedNetwork;

use crate::state::design::Design;
use crate::state::draft::Draft;
use crate::state::jobs::{Job, JobInputs, Status};
use crate::state::provenance::{Stop, Stops};

pub struct Comparison {
    /// A number that identifies this comparison.
    pub stamp: u64,
    /// A number that changes only when the network does.
    pub network_stamp: u64,
    pub job: u64,
    pub placed_network: PlacedNetwork,
    /// The asymmetry of every connection, if they share one.
    pub ar: Option<f64>,
    /// At least one design, in the order of the modes.
    pub designs: Vec<Design>,
}

/// The inputs of the job that plans the draft's `project` in each design.
pub fn inputs(draft: &Draft, project: &Project) -> JobInputs {
    let of_design = |mode| {
        let mut project = draft.design(project, mode);
        project.scenario.settings.replay = draft.provenance.steps.get(&mode).cloned();
        project
    };
    JobInputs {
        projects: draft.modes().into_iter().map(of_design).collect(),
        stated: draft.stated_outcomes(project),
        stops: draft.provenance.stops.clone(),
    }
}

/// The orders that a greedy run had tried when it was stopped, and the best of them.
fn orders_before_stop(inputs: &JobInputs, project: &Project) -> Option<(u32, u32)> {
    let settings = &project.scenario.settings;
    let &Stop::Orders { tried, best } = inputs.stops.get(&settings.mode)? else { return None };
    (settings.method.is_greedy() && tried < settings.orders).then_some((tried, best))
}

/// A run for each design whose outcome is neither `given` nor in a file. An optimiser gets a run of the
/// paper's method beside it.
pub fn batch(inputs: &JobInputs, given: &[Outcome]) -> Batch {
    let given = Vec::from_iter(inputs.stated.iter().chain(given));
    let mut projects = inputs.projects.clone();
    let mut first = projects[0].clone();
    let Settings { mode, method, .. } = first.scenario.settings;
    if !method.is_greedy() && given.iter().all(|outcome| outcome.plan.settings.mode != mode) {
        first.switch_to(Method::LeastCost);
        projects.push(first);
    }
    let stops = Vec::from_iter(projects.iter().map(|it| orders_before_stop(inputs, it)));
    for (project, &stop) in projects.iter_mut().zip(&stops) {
        let settings = &mut project.scenario.settings;
        settings.orders = stop.map_or(settings.orders, |(tried, _)| tried);
    }
    let mut batch = Batch::side_by_side(&projects);
    for (place, &stop) in stops.iter().enumerate() {
        stop.into_iter().for_each(|(tried, best)| batch.resume(place, tried, best));
    }
    for outcome in given {
        let has_its_mode = |it: &Project| it.scenario.settings.mode == outcome.plan.settings.mode;
        if let Some(place) = inputs.projects.iter().position(has_its_mode) {
            batch.give_outcome(place, outcome.clone());
        }
    }
    batch
}

/// The run of each design, without the extra run of the paper's method.
fn runs(job: &Job) -> impl Iterator<Item = &Run> {
    job.batch.runs().iter().take(job.inputs.projects.len())
}

pub fn is_finished(job: &Job) -> bool {
    runs(job).all(Run::is_finished)
}

/// Where each design would be stopped, if the user stopped the job now.
pub fn stops_now(job: &Job) -> Stops {
    let stop = |run: &Run| {
        let mode = run.scenario().settings.mode;
        Some((mode, stop_of(job, run).or_else(|| Stop::of(run))?))
    };
    runs(job).filter_map(stop).collect()
}

/// The stop in the job's inputs, if this run's plan is indeed the one that was stopped. The exact
/// method cannot be repeated up to a point, nor can a search without its steps.
fn stop_of(job: &Job, run: &Run) -> Option<Stop> {
    let settings = &run.scenario().settings;
    let &stop = job.inputs.stops.get(&settings.mode)?;
    let asked = job.inputs.projects.iter().find(|it| it.scenario.settings.mode == settings.mode)?;
    let is_that_plan = match stop {
        Stop::Orders { .. } => orders_before_stop(&job.inputs, asked).is_some(),
        Stop::Percent(_) if settings.method.is_greedy() => false,
        Stop::Percent(_) => {
            job.status == Status::Stopped
                || run.outcome().is_some_and(|outcome| job.inputs.states(outcome))
                || settings.replay.is_some() && run.remark().is_none()
        }
    };
    is_that_plan.then_some(stop)
}

pub fn remarks(job: &Job) -> impl Iterator<Item = (Mode, &Diagnostic)> {
    runs(job).filter_map(|run| Some((run.scenario().settings.mode, run.remark()?)))
}

/// The reason for each design whose best plan is not a valid answer.
pub fn refusals(job: &Job) -> impl Iterator<Item = (Mode, Diagnostic)> {
    runs(job).filter_map(|run| Some((run.scenario().settings.mode, run.verdict().err()?.into())))
}

impl Comparison {
    /// The job's result; none until every design has a plan.
    pub fn of(job: &Job, placed: &PlacedNetwork, previous: Option<&Self>) -> Option<Self> {
        let design =
            |run: &Run| Design::of(run, job.inputs.states(run.outcome()?), stop_of(job, run));
        let designs = runs(job).map(design).collect::<Option<_>>()?;
        let stamp = previous.map_or(job.number << 32, |previous| previous.stamp + 1);
        let alike = previous.filter(|previous| previous.placed_network.network == placed.network);
        let network_stamp = alike.map_or(stamp, |previous| previous.network_stamp);
        let ar = match job.inputs.projects[0].scenario.demands {
            Demands::Generated(traffic) => traffic.ar,
            Demands::Reshaped { ar, .. } => ar,
            Demands::Listed(_) => None,
        };
        Some(Self {
            stamp,
            network_stamp,
            job: job.number,
            placed_network: placed.clone(),
            ar,
            designs,
        })
    }

    pub fn has_newest_plans_of(&self, job: &Job) -> bool {
        self.designs
            .iter()
            .zip(runs(job))
            .all(|(design, run)| design.is_newest_of(run) && design.stop == stop_of(job, run))
    }

    pub fn cores(&self) -> u32 {
        self.designs[0].plan().settings.cores
    }

    pub fn network(&self) -> &Network {
        &self.placed_network.network
    }

    pub fn plans(&self) -> impl Iterator<Item = &Arc<Plan>> {
        self.designs.iter().map(Design::plan)
    }

    pub fn design(&self, mode: Mode) -> Option<&Design> {
        self.designs.iter().find(|design| design.mode() == mode)
    }

    pub fn design_or_first(&self, mode: Option<Mode>) -> &Design {
        mode.and_then(|mode| self.design(mode)).unwrap_or(&self.designs[0])
    }

    pub fn plan(&self, mode: Mode) -> Option<&Arc<Plan>> {
        self.design(mode).map(Design::plan)
    }
}
