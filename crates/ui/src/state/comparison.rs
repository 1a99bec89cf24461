//! One project planned in each design.

use contraflow_core::model::{Demands, Diagnostic, Method, Mode, Network, Plan, Project};
use contraflow_core::planning::{Batch, Run};
use contraflow_worker::PlacedNetwork;

use crate::state::design::Design;
use crate::state::draft::Draft;
use crate::state::jobs::{Job, JobInputs, Status};
use crate::state::provenance::{Stop, Stops};

pub struct Comparison {
    /// A number that identifies this comparison.
    pub stamp: u64,
    /// A number that changes only when the nodes or the links do.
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
        project.solver.replay = draft.provenance.steps.get(mode).cloned();
        project
    };
    JobInputs {
        projects: draft.modes().into_iter().map(of_design).collect(),
        stated: draft.stated_plans(project),
        stops: draft.provenance.stops.clone(),
        metadata: None,
    }
}

/// The orders that a greedy run had tried when it was stopped, and the best of them.
fn orders_before_stop(inputs: &JobInputs, project: &Project) -> Option<(u32, u32)> {
    let &Stop::Orders { tried, best } = inputs.stops.get(project.question.rules.mode)? else {
        return None;
    };
    (project.solver.method.is_greedy() && tried < project.solver.orders).then_some((tried, best))
}

/// A run for each design whose plan is neither `given` nor in a file. An optimiser gets a run of the
/// paper's method beside it.
pub fn batch(inputs: &JobInputs, given: &[Plan]) -> Batch {
    let given = Vec::from_iter(inputs.stated.iter().chain(given));
    let mut projects = inputs.projects.clone();
    let mut first = projects[0].clone();
    let (mode, method) = (first.question.rules.mode, first.solver.method);
    if !method.is_greedy() && given.iter().all(|plan| plan.rules.mode != mode) {
        first.switch_to(Method::LeastCost);
        projects.push(first);
    }
    let stops = Vec::from_iter(projects.iter().map(|it| orders_before_stop(inputs, it)));
    for (project, &stop) in projects.iter_mut().zip(&stops) {
        project.solver.orders = stop.map_or(project.solver.orders, |(tried, _)| tried);
    }
    let mut batch = Batch::side_by_side(&projects);
    for (place, &stop) in stops.iter().enumerate() {
        stop.into_iter().for_each(|(tried, best)| batch.resume(place, tried, best));
    }
    for plan in given {
        let has_its_mode = |it: &Project| it.question.rules.mode == plan.rules.mode;
        if let Some(place) = inputs.projects.iter().position(has_its_mode) {
            batch.give(place, plan.clone());
        }
    }
    batch
}

/// The run of each design, without the extra run of the paper's method.
fn runs(job: &Job) -> impl Iterator<Item = &Run> {
    job.schedule.runs().iter().take(job.inputs.projects.len())
}

fn mode_of(run: &Run) -> Mode {
    run.project().question.rules.mode
}

pub fn is_finished(job: &Job) -> bool {
    runs(job).all(Run::is_finished)
}

/// Where each design would be stopped, if the user stopped the job now.
pub fn stops_now(job: &Job) -> Stops {
    let stop = |run| Some((mode_of(run), stop_of(job, run).or_else(|| Stop::of(run))?));
    runs(job).filter_map(stop).collect()
}

/// The stop in the job's inputs, if this run's plan is indeed the one that was stopped. The exact
/// method cannot be repeated up to a point, nor can a search without its steps.
fn stop_of(job: &Job, run: &Run) -> Option<Stop> {
    let (mode, solver) = (mode_of(run), &run.project().solver);
    let &stop = job.inputs.stops.get(mode)?;
    let asked = job.inputs.projects.iter().find(|it| it.question.rules.mode == mode)?;
    let is_that_plan = match stop {
        Stop::Orders { .. } => orders_before_stop(&job.inputs, asked).is_some(),
        Stop::Percent(_) if solver.method.is_greedy() => false,
        Stop::Percent(_) => {
            job.status == Status::Stopped
                || run.plan().is_some_and(|plan| job.inputs.states(plan))
                || solver.replay.is_some() && run.remark().is_none()
        }
    };
    is_that_plan.then_some(stop)
}

pub fn remarks(job: &Job) -> impl Iterator<Item = (Mode, Diagnostic)> {
    runs(job).filter_map(|run| Some((mode_of(run), run.lateness().or(run.remark().cloned())?)))
}

/// The reason for each design whose best plan is not a valid answer.
pub fn refusals(job: &Job) -> impl Iterator<Item = (Mode, Diagnostic)> {
    runs(job).filter_map(|run| Some((mode_of(run), run.result().err()?.into())))
}

/// Whether two networks differ in their ducts at most.
fn is_drawn_alike(own: &Network, other: &Network) -> bool {
    own.nodes == other.nodes
        && own.has_links_of(other)
        && own.links.iter().zip(&other.links).all(|(own, other)| own.name == other.name)
}

impl Comparison {
    /// The job's result; none until every design has a plan.
    pub fn of(job: &Job, placed: &PlacedNetwork, previous: Option<&Self>) -> Option<Self> {
        let design = |run: &Run| Design::of(run, job.inputs.states(run.plan()?), stop_of(job, run));
        let designs = runs(job).map(design).collect::<Option<_>>()?;
        let stamp = previous.map_or(job.number << 32, |previous| previous.stamp + 1);
        let alike = previous.filter(|previous| is_drawn_alike(previous.network(), &placed.network));
        let network_stamp = alike.map_or(stamp, |previous| previous.network_stamp);
        let ar = match job.inputs.projects[0].question.demands {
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
        self.designs[0].plan.catalogue.fibre.cores
    }

    pub fn network(&self) -> &Network {
        &self.placed_network.network
    }

    pub fn plans(&self) -> impl Iterator<Item = &Plan> {
        self.designs.iter().map(|design| &design.plan)
    }

    pub fn design(&self, mode: Mode) -> Option<&Design> {
        self.designs.iter().find(|design| design.mode() == mode)
    }

    pub fn design_or_first(&self, mode: Option<Mode>) -> &Design {
        mode.and_then(|mode| self.design(mode)).unwrap_or(&self.designs[0])
    }

    pub fn plan(&self, mode: Mode) -> Option<&Plan> {
        self.design(mode).map(|design| &design.plan)
    }
}
