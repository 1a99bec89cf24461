//! Splits the making of a plan into tasks, and gathers their reports.
//!
//! Threads and workers live outside this crate: they take a [`Task`] from a [`Run`], carry it out
//! anywhere, and hand back its [`Report`]s. The plan does not depend on who did what, or when.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::{Error, Plan, Problem, Scenario, Score, heuristic};

/// Demands placed by one task: long enough to hide the cost of a message, short enough to cancel.
const DEMANDS_PER_TASK: usize = 40_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Task {
    /// Try these orders of the heuristic, and report the best unless it is worse than `bar`.
    Orders { orders: Range<u32>, bar: Option<Score> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Report {
    /// A plan, and its rank among plans of the same score.
    Found { rank: u32, plan: Box<Plan> },
    /// This many more orders have been tried.
    Tried(u32),
}

impl Task {
    pub fn execute(self, problem: &Problem, report: &mut dyn FnMut(Report)) {
        let Self::Orders { orders, bar } = self;
        if let Some((rank, plan)) = heuristic::best_of(problem, orders.clone(), bar) {
            report(Report::Found { rank, plan: Box::new(plan) });
        }
        report(Report::Tried(orders.end - orders.start));
    }
}

/// The making of one plan.
pub struct Run {
    orders: u32,
    batch: u32,
    issued: u32,
    tried: u32,
    best: Option<(u32, Plan)>,
}

impl Run {
    pub fn new(scenario: &Scenario) -> Self {
        let batch = (DEMANDS_PER_TASK / scenario.demands.count().max(1)).max(1) as u32;
        Self { orders: scenario.settings.orders, batch, issued: 0, tried: 0, best: None }
    }

    pub fn next_task(&mut self) -> Option<Task> {
        // The first order goes alone, for a first answer at once.
        let count = if self.issued == 0 { 1 } else { self.batch };
        let orders = self.issued..self.orders.min(self.issued + count);
        self.issued = orders.end;
        (!orders.is_empty())
            .then(|| Task::Orders { orders, bar: self.plan().map(|plan| plan.summary.score()) })
    }

    /// Takes in a report, and tells whether the plan changed.
    pub fn absorb(&mut self, report: Report) -> bool {
        match report {
            Report::Tried(orders) => self.tried += orders,
            Report::Found { rank, plan } => {
                if self.best.as_ref().is_none_or(|(first, best)| {
                    (plan.summary.score(), rank) < (best.summary.score(), *first)
                }) {
                    self.best = Some((rank, *plan));
                    return true;
                }
            }
        }
        false
    }

    /// Orders tried, and orders in all.
    pub fn progress(&self) -> (u32, u32) {
        (self.tried, self.orders)
    }

    pub fn is_finished(&self) -> bool {
        self.tried >= self.orders
    }

    /// The best plan so far.
    pub fn plan(&self) -> Option<&Plan> {
        self.best.as_ref().map(|(_, plan)| plan)
    }
}

/// Makes a plan on the calling thread.
pub fn plan(scenario: &Scenario) -> Result<Plan, Error> {
    let (problem, mut run) = (Problem::new(scenario)?, Run::new(scenario));
    while let Some(task) = run.next_task() {
        task.execute(&problem, &mut |report| _ = run.absorb(report));
    }
    Ok(run.best.expect("the first order has no bar, so it gives a plan").1)
}
