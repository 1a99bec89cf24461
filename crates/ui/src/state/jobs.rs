//! The work in hand and the results of earlier work, each with the inputs that it answers.

use std::sync::Arc;

use contraflow::internal::{Report, Schedule, Task};
use contraflow_core::model::{Plan, Project};
use contraflow_core::planning::Run;
use contraflow_worker::Metadata;

use crate::state::alert::Alert;
use crate::state::provenance::Stops;

const MOST_KEPT_JOBS: usize = 12;
/// Some 30 MB.
const MOST_KEPT_LIGHTPATHS: usize = 200_000;
/// A project is quick if one task can try so many of its orders.
const QUICK: u32 = 20;

/// Who a job is for. Earlier owners get the workers first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    Comparison,
    /// Whether a student's fibres carry the traffic.
    Attempt,
    Study,
    Frontier,
    Asymmetry,
    /// The simulation of live traffic, which has workers of its own.
    Traffic,
}

#[derive(Clone, PartialEq)]
pub enum Status {
    Running,
    Stopped,
    Failed(Alert),
}

/// What a job was asked.
#[derive(Default)]
pub struct JobInputs {
    /// The projects of its first runs.
    pub projects: Vec<Project>,
    /// The plans that files give for some of them.
    pub stated: Vec<Plan>,
    /// Where the runs of some modes were stopped.
    pub stops: Stops,
    /// What a simulation's runs are stored under.
    pub metadata: Option<Metadata>,
}

impl JobInputs {
    pub fn about(projects: Vec<Project>) -> Self {
        Self { projects, ..Self::default() }
    }

    pub fn states(&self, plan: &Plan) -> bool {
        self.stated.iter().any(|stated| Arc::ptr_eq(&stated.services, &plan.services))
    }
}

pub struct Job {
    /// A number that no other job has.
    pub number: u64,
    pub owner: Owner,
    pub inputs: JobInputs,
    pub schedule: Schedule,
    pub status: Status,
    /// The number of tasks that the schedule has taken back from dead workers, and hands out first.
    retries_due: usize,
    tasks_given: usize,
}

/// A task in a worker's hands.
pub struct Assignment {
    pub job: u64,
    pub task: Task,
    /// Whether a worker has died on this task before.
    pub is_retry: bool,
}

impl Job {
    pub fn is_working(&self) -> bool {
        self.status == Status::Running && !self.schedule.is_finished()
    }

    pub fn fault(&self) -> Option<&Alert> {
        if let Status::Failed(alert) = &self.status { Some(alert) } else { None }
    }

    fn answers(&self, inputs: &JobInputs) -> bool {
        // A search answers its project both with the steps that it has found and without.
        let is_answered = |((asked, own), run): ((&Project, &Project), &Run)| {
            let found = run.plan().and_then(|plan| plan.solver.replay.clone());
            asked == own || *asked == own.with(|it| it.solver.replay = found)
        };
        let JobInputs { projects, stated, stops, .. } = &self.inputs;
        projects.len() == inputs.projects.len()
            && *stops == inputs.stops
            && stated.len() == inputs.stated.len()
            && stated.iter().all(|plan| inputs.states(plan))
            && inputs.projects.iter().zip(projects).zip(self.schedule.runs()).all(is_answered)
    }

    /// The AR charts are quick to make again, and studies and frontiers have their stored runs.
    fn is_worth_keeping(&self) -> bool {
        let has_ended_well = match self.status {
            Status::Running => self.schedule.is_finished(),
            Status::Stopped => !self.inputs.stops.is_empty(),
            Status::Failed(_) => false,
        };
        has_ended_well && self.owner == Owner::Comparison
    }

    fn lightpaths(&self) -> usize {
        self.schedule.runs().iter().filter_map(Run::plan).map(|plan| plan.services.len()).sum()
    }

    /// How many tasks each run has had, if they advance side by side.
    fn rounds(&self) -> usize {
        self.tasks_given / self.schedule.runs().len().max(1)
    }

    fn next_assignment(&mut self, next: fn(&mut Schedule) -> Option<Task>) -> Option<Assignment> {
        let task = next(&mut self.schedule)?;
        let is_retry = self.retries_due > 0;
        self.retries_due -= usize::from(is_retry);
        self.tasks_given += 1;
        Some(Assignment { job: self.number, task, is_retry })
    }
}

#[derive(Default)]
pub struct Jobs {
    /// At most one for each owner, in their order.
    active: Vec<Job>,
    /// The oldest first.
    kept: Vec<Job>,
    started: u64,
}

impl Jobs {
    pub fn of(&self, owner: Owner) -> Option<&Job> {
        self.active.iter().find(|job| job.owner == owner)
    }

    pub fn of_mut(&mut self, owner: Owner) -> Option<&mut Job> {
        self.active.iter_mut().find(|job| job.owner == owner)
    }

    pub fn is_working(&self, owner: Owner) -> bool {
        self.of(owner).is_some_and(Job::is_working)
    }

    pub fn count_working(&self) -> usize {
        self.active.iter().filter(|job| job.is_working()).count()
    }

    pub fn is_stopped(&self, owner: Owner) -> bool {
        self.of(owner).is_some_and(|job| job.status == Status::Stopped)
    }

    /// Gives the owner the job that answers this question, or else none. Tells which.
    pub fn recall(&mut self, owner: Owner, inputs: &JobInputs) -> bool {
        if self.of(owner).is_some_and(|job| job.status == Status::Running && job.answers(inputs)) {
            return true;
        }
        self.retire(owner);
        let found = self.kept.iter().rposition(|job| job.owner == owner && job.answers(inputs));
        if let Some(place) = found {
            let job = self.kept.remove(place);
            self.activate(job);
        }
        found.is_some()
    }

    pub fn start(&mut self, owner: Owner, inputs: JobInputs, schedule: Schedule) {
        self.retire(owner);
        self.started += 1;
        let number = self.started;
        self.activate(Job {
            number,
            owner,
            inputs,
            schedule,
            status: Status::Running,
            retries_due: 0,
            tasks_given: 0,
        });
    }

    fn activate(&mut self, job: Job) {
        let place = self.active.partition_point(|other| other.owner < job.owner);
        self.active.insert(place, job);
    }

    /// Ends a job's work, and leaves it what it has found.
    pub fn stop(&mut self, owner: Owner) {
        if let Some(job) = self.of_mut(owner).filter(|job| job.is_working()) {
            job.status = Status::Stopped;
        }
    }

    /// Stops the comparison at these points, which from now on are a part of its question.
    pub fn stop_at(&mut self, stops: Stops) {
        self.stop(Owner::Comparison);
        if let Some(job) = self.of_mut(Owner::Comparison) {
            job.inputs.stops = stops;
        }
    }

    /// Takes a job from its owner, and keeps its results for when its question comes again.
    pub fn retire(&mut self, owner: Owner) {
        let Some(job) = self.take(owner).filter(Job::is_worth_keeping) else { return };
        self.kept.push(job);
        let is_too_much = |kept: &[Job]| {
            kept.len() > MOST_KEPT_JOBS
                || kept.iter().map(Job::lightpaths).sum::<usize>() > MOST_KEPT_LIGHTPATHS
        };
        while self.kept.len() > 1 && is_too_much(&self.kept) {
            self.kept.remove(0);
        }
    }

    pub fn take(&mut self, owner: Owner) -> Option<Job> {
        let place = self.active.iter().position(|job| job.owner == owner)?;
        Some(self.active.remove(place))
    }

    /// The most urgent planning task.
    /// While a slider moves, only first plans are made: any longer task would
    /// be stale before its end, and would keep a worker from the next value.
    pub fn next_assignment(&mut self, is_slider_moving: bool) -> Option<Assignment> {
        let has_quick_sweep = self.of(Owner::Comparison).is_some_and(|job| {
            job.inputs.projects.first().is_some_and(|project| {
                project.solver.method.is_greedy() && project.orders_worth(QUICK) >= QUICK
            })
        });
        // The first screen fills before its plans are polished. Each entry allows so many rounds.
        let mut turns = vec![(Owner::Comparison, 1)];
        if has_quick_sweep {
            turns.push((Owner::Asymmetry, 1));
        }
        if has_quick_sweep && !is_slider_moving {
            turns.extend([(Owner::Comparison, 2), (Owner::Asymmetry, usize::MAX)]);
        }
        let pressing =
            self.planning().find_map(|job| job.next_assignment(Schedule::next_pressing_task));
        let early = |(owner, rounds)| {
            let job = self.planning().find(|job| job.owner == owner && job.rounds() < rounds)?;
            job.next_assignment(Schedule::next_task)
        };
        pressing.or_else(|| turns.into_iter().find_map(early)).or_else(|| {
            let mut jobs = self.planning().filter(|_| !is_slider_moving);
            jobs.find_map(|job| job.next_assignment(Schedule::next_task))
        })
    }

    pub fn next_traffic_assignment(&mut self) -> Option<Assignment> {
        self.of_mut(Owner::Traffic)
            .filter(|job| job.is_working())?
            .next_assignment(Schedule::next_task)
    }

    fn planning(&mut self) -> impl Iterator<Item = &mut Job> {
        self.active.iter_mut().filter(|job| job.is_working() && job.owner != Owner::Traffic)
    }

    /// Whether its job has been stopped or replaced.
    pub fn is_stale(&self, assignment: &Assignment) -> bool {
        !self.active.iter().any(|job| job.number == assignment.job && job.status == Status::Running)
    }

    fn working(&mut self, number: u64) -> Option<&mut Job> {
        self.active.iter_mut().find(|job| job.number == number && job.is_working())
    }

    pub fn absorb(&mut self, assignment: &Assignment, report: Report) {
        if let Some(job) = self.working(assignment.job) {
            job.schedule.absorb(&assignment.task, report);
        }
    }

    /// Ends the job of this number if it is still working, and tells whose it is.
    pub fn fail(&mut self, number: u64, alert: Alert) -> Option<Owner> {
        let job = self.working(number)?;
        job.status = Status::Failed(alert);
        Some(job.owner)
    }

    /// Takes back a task whose worker has died, to hand it out again.
    pub fn take_back(&mut self, assignment: Assignment) {
        if let Some(job) = self.working(assignment.job) {
            job.schedule.take_back(assignment.task);
            job.retries_due += 1;
        }
    }
}
