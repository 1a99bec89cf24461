//! Splits the making of a plan into tasks, and gathers their reports.
//!
//! Threads and workers live outside this crate: they take a [`Task`] from a [`Run`], carry it out
//! anywhere, and hand back its [`Report`]s. Without a time limit, the plan does not depend on who
//! did what, or when.

mod batch;
mod optimiser;
mod orders;
mod pace;
mod task;

use std::sync::Arc;

use web_time::Instant;

pub use self::batch::Batch;
use self::optimiser::Optimiser;
use self::orders::Orders;
pub use self::task::{Report, Task};
use crate::clock::Deadline;
use crate::{Error, Plan, Problem, Scenario, Summary};

/// The making of one plan.
pub struct Run {
    scenario: Scenario,
    driver: Driver,
    /// The clock starts with the first task.
    started: Option<(Instant, Deadline)>,
    history: Vec<(f64, Summary)>,
}

enum Driver {
    Orders(Orders),
    Optimiser(Box<Optimiser>),
    /// Over, with its plan unless that has been taken away.
    Done(Option<Arc<Plan>>),
}

impl Run {
    pub fn new(scenario: &Scenario) -> Self {
        let driver = if scenario.settings.method.is_greedy() {
            Driver::Orders(Orders::new(scenario))
        } else {
            Driver::Optimiser(Optimiser::new(scenario).into())
        };
        Self { scenario: scenario.clone(), driver, started: None, history: Vec::new() }
    }

    /// A run that is over, with this plan as its result.
    fn given(plan: Arc<Plan>) -> Self {
        Self {
            scenario: plan.scenario(),
            driver: Driver::Done(Some(plan)),
            started: None,
            history: Vec::new(),
        }
    }

    fn take_plan(&mut self) -> Option<Arc<Plan>> {
        let plan = self.plan().filter(|_| self.is_finished())?.clone();
        (self.driver, self.history) = (Driver::Done(None), Vec::new());
        Some(plan)
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// If there is none now, a report may bring one.
    pub fn next_task(&mut self) -> Option<Task> {
        let start = || (Instant::now(), Deadline::after(self.scenario.settings.time_limit));
        let (_, deadline) = *self.started.get_or_insert_with(start);
        let task = match &mut self.driver {
            Driver::Orders(orders) => orders.next_task(deadline),
            Driver::Optimiser(optimiser) => optimiser.next_task(deadline),
            Driver::Done(_) => return None,
        };
        self.note_plan();
        task
    }

    /// Takes in a report, and tells whether the plan changed.
    pub fn absorb(&mut self, Report(news): Report) -> bool {
        match &mut self.driver {
            Driver::Orders(orders) => orders.absorb(news),
            Driver::Optimiser(optimiser) => optimiser.absorb(news),
            Driver::Done(_) => {}
        }
        self.note_plan()
    }

    fn note_plan(&mut self) -> bool {
        let summary = self.plan().map(|plan| plan.summary);
        let news =
            summary.filter(|summary| self.history.last().is_none_or(|(_, last)| last != summary));
        self.history.extend(news.map(|summary| (self.seconds(), summary)));
        news.is_some()
    }

    /// Since the first task.
    pub fn seconds(&self) -> f64 {
        self.started.map_or(0.0, |(start, _)| start.elapsed().as_secs_f64())
    }

    /// Each plan that was the best so far, with the second in which it came.
    pub fn history(&self) -> &[(f64, Summary)] {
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

    pub fn is_finished(&self) -> bool {
        match &self.driver {
            Driver::Orders(orders) => orders.tried >= orders.total,
            Driver::Optimiser(optimiser) => optimiser.is_finished(),
            Driver::Done(_) => true,
        }
    }

    /// The best plan so far. It may have more fibres than the settings allow.
    pub fn plan(&self) -> Option<&Arc<Plan>> {
        match &self.driver {
            Driver::Orders(orders) => orders.best.as_ref().map(|(_, plan)| plan),
            Driver::Optimiser(optimiser) => optimiser.plan.as_ref(),
            Driver::Done(plan) => plan.as_ref(),
        }
    }

    /// The best plan so far, if it keeps to the settings' most fibres.
    pub fn result(&self) -> Result<&Arc<Plan>, Error> {
        let plan = self.plan().ok_or(Error::NoPlanYet)?;
        let Summary { fibres, lower_bound, .. } = plan.summary;
        match (self.scenario.settings.max_fibres, lower_bound) {
            (Some(most), Some(bound)) if most < bound => Err(Error::TooFewFibres { most, bound }),
            (Some(most), _) if most < fibres => Err(Error::NoPlanWithin { most, fewest: fibres }),
            _ => Ok(plan),
        }
    }
}

/// Makes a plan on the calling thread.
pub fn plan(scenario: &Scenario) -> Result<Plan, Error> {
    let (problem, mut run) = (Problem::new(scenario)?, Run::new(scenario));
    while let Some(task) = run.next_task() {
        task.execute(&problem, &mut |report| _ = run.absorb(report));
    }
    run.result().map(|plan| Plan::clone(plan))
}
