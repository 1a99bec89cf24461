//! Splits the making of a plan into tasks, and gathers their reports.
//!
//! Threads and workers live outside this crate: they take a [`Task`] from a [`Run`], carry it out
//! anywhere, and hand back its [`Report`]s. Without a time limit, the plan does not depend on who
//! did what, or when.

mod batch;
pub mod frontier;
mod mirror;
mod optimiser;
mod orders;
mod policy;
mod replayer;
mod task;
mod verdict;

use std::sync::Arc;

use web_time::Instant;

pub use self::batch::Batch;
use self::optimiser::{Finish, Optimiser};
use self::orders::Orders;
use self::task::{News, Work};
pub use self::task::{Report, Task};
use self::verdict::DuctCheck;
use crate::model::{Diagnostic, Error, Method, Outcome, Plan, Project, Refusal, Scenario, Summary};
use crate::solve::{Deadline, Problem};

/// The making of one plan.
pub struct Run {
    project: Project,
    driver: Driver,
    ducts: DuctCheck,
    /// The clock starts with the first task.
    started: Option<(Instant, Deadline)>,
    history: Vec<(f64, Summary)>,
    costs: Vec<(f64, Option<f64>)>,
}

enum Driver {
    Orders(Box<Orders>),
    Optimiser(Box<Optimiser>),
    /// Over, with its outcome unless that has been taken away.
    Done(Option<Box<Outcome>>),
}

impl Run {
    pub fn of(project: &Project) -> Self {
        let optimiser = |finish| Driver::Optimiser(Optimiser::new(project, finish).into());
        let driver = match project.scenario.settings.method {
            Method::FirstFit | Method::LeastCost => Driver::Orders(Orders::new(project).into()),
            Method::Search => optimiser(Finish::Nothing),
            Method::Exact => optimiser(Finish::BranchAndBound),
        };
        Self::driven_by(project.clone(), driver)
    }

    fn driven_by(project: Project, driver: Driver) -> Self {
        Self {
            project,
            driver,
            ducts: DuctCheck::NotNeeded,
            started: None,
            history: Vec::new(),
            costs: Vec::new(),
        }
    }

    /// A run that is over, with this result.
    fn given(outcome: Outcome) -> Self {
        Self::driven_by(outcome.project(), Driver::Done(Some(outcome.into())))
    }

    fn end_with(&mut self, outcome: Outcome) {
        self.driver = Driver::Done(Some(outcome.into()));
    }

    /// Once it is finished: its outcome, and why that is no plan if it overfills a duct.
    fn take_outcome(&mut self) -> Option<Result<Outcome, Refusal>> {
        let outcome = self.is_finished().then(|| self.outcome().cloned())??;
        let taken = self.overfull().map_or(Ok(outcome), Err);
        self.driver = Driver::Done(None);
        self.history = Vec::new();
        self.costs = Vec::new();
        Some(taken)
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn scenario(&self) -> &Scenario {
        &self.project.scenario
    }

    /// If there is none now, a report may bring one.
    pub fn next_task(&mut self) -> Option<Task> {
        let start = || (Instant::now(), Deadline::after(self.project.scenario.settings.time_limit));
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
    pub fn absorb(&mut self, Report(news): Report) -> bool {
        let deadline = self.started.map_or(Deadline::after(None), |(_, deadline)| deadline);
        match (news, &mut self.driver) {
            (News::DuctsChecked { full }, _) => {
                self.ducts = full.map_or(DuctCheck::Undecided, DuctCheck::TooSmall)
            }
            (news, Driver::Orders(orders)) => orders.absorb(news),
            (news, Driver::Optimiser(optimiser)) => optimiser.absorb(news, deadline),
            (_, Driver::Done(_)) => {}
        }
        if self.ducts == DuctCheck::NotNeeded && !self.fits_ducts() {
            self.ducts = DuctCheck::Due;
        }
        self.note_plan()
    }

    fn note_plan(&mut self) -> bool {
        let Some(outcome) = self.outcome() else { return false };
        let summary = outcome.plan.summary;
        let cost = (outcome.assessment.cost, outcome.cost_bound);
        let is_news = self.history.last().is_none_or(|(_, last)| *last != summary)
            || self.costs.last() != Some(&cost);
        if is_news {
            self.history.push((self.seconds(), summary));
            self.costs.push(cost);
        }
        is_news
    }

    /// Since the first task.
    pub fn seconds(&self) -> f64 {
        self.started.map_or(0.0, |(start, _)| start.elapsed().as_secs_f64())
    }

    /// Each plan that was the best so far, with the second in which it came.
    pub fn history(&self) -> &[(f64, Summary)] {
        &self.history
    }

    /// For each of those, its cost and the bound on that.
    pub fn cost_history(&self) -> &[(f64, Option<f64>)] {
        &self.costs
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

    /// For a greedy method: the plan so far is the best of the first so many orders.
    #[doc(hidden)]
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

    /// The best so far. It may break a limit on fibres, cost or ducts, as [`Self::verdict`] tells.
    pub fn outcome(&self) -> Option<&Outcome> {
        match &self.driver {
            Driver::Done(outcome) => outcome.as_deref(),
            Driver::Orders(_) | Driver::Optimiser(_) => self.answer().map(|answer| &answer.outcome),
        }
    }

    fn answer(&self) -> Option<&task::Answer> {
        match &self.driver {
            Driver::Orders(orders) => orders.best.as_ref().map(|(_, answer)| answer),
            Driver::Optimiser(optimiser) => optimiser.answer.as_ref(),
            Driver::Done(_) => None,
        }
    }

    /// That of [`Self::outcome`].
    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.outcome().map(|outcome| &outcome.plan)
    }

    /// What the user should know beside the plan: that the steps given could not be repeated.
    pub fn remark(&self) -> Option<&Diagnostic> {
        match &self.driver {
            Driver::Optimiser(optimiser) => optimiser.remark.as_ref(),
            Driver::Orders(_) | Driver::Done(_) => None,
        }
    }
}

/// Plans a project on the calling thread.
pub fn solve(project: &Project) -> Result<Outcome, Refusal> {
    let problem = Problem::of(project)?;
    let mut run = Run::of(project);
    while let Some(task) = run.next_task() {
        task.execute(&problem, &mut |report| _ = run.absorb(report));
    }
    run.verdict().cloned()
}

/// Plans the paper's problem on the calling thread.
pub fn plan(scenario: &Scenario) -> Result<Plan, Error> {
    Ok(Arc::unwrap_or_clone(solve(&scenario.clone().into())?.plan))
}
