//! Splits the making of a plan into tasks, and gathers their reports.
//!
//! Threads and workers live outside this crate: they take a [`Task`] from a [`Run`], carry it out
//! anywhere, and hand back its [`Report`]s. Without a time limit, the plan does not depend on who
//! did what, or when.

mod batch;
pub mod frontier;
mod limits;
mod mirror;
mod optimiser;
mod orders;
mod policy;
mod replayer;
mod safeguard;
mod task;

use web_time::Instant;

pub use self::batch::Batch;
use self::limits::DuctCheck;
use self::optimiser::Optimiser;
use self::orders::Orders;
use self::task::{Event, Work};
pub use self::task::{Report, Task};
use crate::model::settings::TIME_LIMIT;
use crate::model::{Cure, Diagnostic, Method, Plan, Project, Refusal, Summary};
use crate::solve::{Deadline, Problem};

/// A run that has no plan this many seconds after its time limit says so.
const SECONDS_BEFORE_LATE: f64 = 0.5;

/// The making of one plan.
#[derive(Clone)]
pub struct Run {
    project: Project,
    driver: Driver,
    ducts: DuctCheck,
    /// The clock starts with the first task.
    started: Option<(Instant, Deadline)>,
    history: Vec<Milestone>,
}

/// A plan that was the best so far.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Milestone {
    /// The time since the run's first task.
    pub seconds: f64,
    pub summary: Summary,
    pub cost: f64,
}

#[derive(Clone)]
enum Driver {
    Orders(Box<Orders>),
    Optimiser(Box<Optimiser>),
    /// The run is over, with its plan unless that has been taken away.
    Done(Option<Box<Plan>>),
}

impl Run {
    pub fn new(project: &Project) -> Self {
        let driver = match project.solver.method {
            Method::FirstFit | Method::LeastCost => Driver::Orders(Orders::new(project).into()),
            Method::Search | Method::Exact => Driver::Optimiser(Optimiser::new(project).into()),
        };
        Self::driven_by(project.clone(), driver)
    }

    fn driven_by(project: Project, driver: Driver) -> Self {
        Self { project, driver, ducts: DuctCheck::NotNeeded, started: None, history: Vec::new() }
    }

    /// A run that is over, with this result.
    fn given(plan: Plan) -> Self {
        Self::driven_by(plan.project(), Driver::Done(Some(plan.into())))
    }

    fn end_with(&mut self, plan: Plan) {
        self.driver = Driver::Done(Some(plan.into()));
    }

    /// Gives up the plan of a finished run or, if that overfills a duct, the refusal.
    fn take_plan(&mut self) -> Option<Result<Plan, Refusal>> {
        let plan = self.is_finished().then(|| self.plan().cloned())??;
        let taken = self.overfull().map_or(Ok(plan), Err);
        self.driver = Driver::Done(None);
        self.history = Vec::new();
        Some(taken)
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    /// The next task. If there is none now, a report may bring one.
    pub fn next_task(&mut self) -> Option<Task> {
        let start = || (Instant::now(), Deadline::after(self.project.solver.time_limit));
        let (_, deadline) = *self.started.get_or_insert_with(start);
        let task = match (&self.ducts, &mut self.driver) {
            (DuctCheck::Due, _) => {
                self.ducts = DuctCheck::Running;
                return Some(Task { work: Work::CheckDucts, seconds: None });
            }
            (DuctCheck::Running | DuctCheck::TooSmall(_), _) | (_, Driver::Done(_)) => return None,
            (_, Driver::Orders(orders)) => orders.next_task(deadline),
            (_, Driver::Optimiser(optimiser)) => optimiser.next_task(deadline),
        };
        self.note_plan();
        task
    }

    /// Takes in a report, and tells whether the plan changed.
    pub fn absorb(&mut self, Report(event): Report) -> bool {
        let deadline = self.started.map_or(Deadline::after(None), |(_, deadline)| deadline);
        match (event, &mut self.driver) {
            (Event::DuctsChecked { full }, _) => {
                self.ducts = full.map_or(DuctCheck::Undecided, DuctCheck::TooSmall)
            }
            (event, Driver::Orders(orders)) => orders.absorb(event),
            (event, Driver::Optimiser(optimiser)) => optimiser.absorb(event, deadline),
            (_, Driver::Done(_)) => {}
        }
        if self.ducts == DuctCheck::NotNeeded && !self.fits_ducts() {
            self.ducts = DuctCheck::Due;
        }
        self.note_plan()
    }

    fn note_plan(&mut self) -> bool {
        let Some(plan) = self.plan() else { return false };
        let (summary, cost) = (plan.summary, plan.assessment.cost);
        let is_new =
            self.history.last().is_none_or(|last| (last.summary, last.cost) != (summary, cost));
        if is_new {
            self.history.push(Milestone { seconds: self.seconds(), summary, cost });
        }
        is_new
    }

    pub fn has_started(&self) -> bool {
        self.started.is_some()
    }

    /// The time since the first task.
    pub fn seconds(&self) -> f64 {
        self.started.map_or(0.0, |(start, _)| start.elapsed().as_secs_f64())
    }

    pub fn history(&self) -> &[Milestone] {
        &self.history
    }

    /// The share of the work that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        match (&self.driver, self.started) {
            _ if self.is_finished() => 1.0,
            (_, None) | (Driver::Done(_), _) => 0.0,
            (Driver::Orders(orders), _) => f64::from(orders.tried) / f64::from(orders.total),
            (Driver::Optimiser(optimiser), Some((_, deadline))) => optimiser.progress(deadline),
        }
    }

    /// How many orders a greedy method has tried, counting from the first without gaps.
    pub fn orders_tried(&self) -> Option<u32> {
        match &self.driver {
            Driver::Orders(orders) => Some(orders.tried),
            Driver::Optimiser(_) | Driver::Done(_) => None,
        }
    }

    pub fn is_finished(&self) -> bool {
        match (&self.ducts, &self.driver) {
            (DuctCheck::Due | DuctCheck::Running, _) => false,
            (DuctCheck::TooSmall(_), _) | (_, Driver::Done(_)) => true,
            (_, Driver::Orders(orders)) => orders.tried >= orders.total,
            (_, Driver::Optimiser(optimiser)) => optimiser.is_finished(),
        }
    }

    /// The best plan so far, which may break a limit on fibres, cost or ducts; see [`Self::result`].
    pub fn plan(&self) -> Option<&Plan> {
        match &self.driver {
            Driver::Done(plan) => plan.as_deref(),
            Driver::Orders(_) | Driver::Optimiser(_) => self.answer().map(|answer| &answer.plan),
        }
    }

    fn answer(&self) -> Option<&task::TalliedPlan> {
        match &self.driver {
            Driver::Orders(orders) => orders.best.as_ref().map(|(_, answer)| answer),
            Driver::Optimiser(optimiser) => optimiser.answer.as_ref(),
            Driver::Done(_) => None,
        }
    }

    /// A note for the user beside the plan, such as that the given steps could not be replayed.
    pub fn remark(&self) -> Option<&Diagnostic> {
        match &self.driver {
            Driver::Optimiser(optimiser) => optimiser.remark.as_ref(),
            Driver::Orders(_) | Driver::Done(_) => None,
        }
    }

    /// The note for a user who waits beyond the time limit for a first plan.
    pub fn lateness(&self) -> Option<Diagnostic> {
        let is_late = self.seconds() > self.project.solver.time_limit? + SECONDS_BEFORE_LATE;
        let cause = "The time limit has passed, but there is no plan yet. Finding the routes and the first plan cannot be cut short, so the run goes on until it has one.";
        (is_late && !self.is_finished() && self.plan().is_none())
            .then(|| Diagnostic::new(cause, [Cure::Raise(&TIME_LIMIT)]).about(&TIME_LIMIT))
    }
}

/// Plans a project on the calling thread.
pub fn solve(project: &Project) -> Result<Plan, Refusal> {
    let problem = Problem::new(project)?;
    let mut run = Run::new(project);
    while let Some(task) = run.next_task() {
        task.execute(&problem, &mut |report| _ = run.absorb(report));
    }
    run.result().cloned()
}
