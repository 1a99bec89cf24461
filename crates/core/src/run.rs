//! Splits the making of a plan into tasks, and gathers their reports.
//!
//! Threads and workers live outside this crate: they take a [`Task`] from a [`Run`], carry it out
//! anywhere, and hand back its [`Report`]s. The plan does not depend on who did what, or when.

use std::ops::Range;
use std::sync::Arc;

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
    scenario: Scenario,
    issued: u32,
    tried: u32,
    best: Option<(u32, Arc<Plan>)>,
}

impl Run {
    pub fn new(scenario: &Scenario) -> Self {
        Self { scenario: scenario.clone(), issued: 0, tried: 0, best: None }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    pub fn next_task(&mut self) -> Option<Task> {
        let batch = (DEMANDS_PER_TASK / self.scenario.demands.count().max(1)).max(1) as u32;
        // The first order goes alone, for a first answer at once.
        let count = if self.issued == 0 { 1 } else { batch };
        let orders = self.issued..self.scenario.settings.orders.min(self.issued + count);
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
                    self.best = Some((rank, plan.into()));
                    return true;
                }
            }
        }
        false
    }

    /// Orders tried, and orders in all.
    pub fn progress(&self) -> (u32, u32) {
        (self.tried, self.scenario.settings.orders)
    }

    pub fn is_finished(&self) -> bool {
        self.tried >= self.scenario.settings.orders
    }

    /// The best plan so far.
    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.best.as_ref().map(|(_, plan)| plan)
    }
}

/// Several runs that share threads or workers.
pub struct Batch {
    runs: Vec<Run>,
    /// The run to ask first for a task.
    turn: usize,
    together: bool,
}

impl Batch {
    /// Runs that advance side by side, so that they can be compared all along.
    pub fn together(scenarios: &[Scenario]) -> Self {
        Self { runs: scenarios.iter().map(Run::new).collect(), turn: 0, together: true }
    }

    /// Runs that finish one after another.
    pub fn in_turn(scenarios: &[Scenario]) -> Self {
        Self { together: false, ..Self::together(scenarios) }
    }

    /// A task, and the place of its run.
    pub fn next_task(&mut self) -> Option<(usize, Task)> {
        let mut places = (self.turn..self.runs.len()).chain(0..self.turn);
        let (place, task) =
            places.find_map(|place| Some((place, self.runs[place].next_task()?)))?;
        self.turn = if self.together { place + 1 } else { 0 };
        Some((place, task))
    }

    /// Takes in a report for the run at `place`, and tells whether its plan changed.
    pub fn absorb(&mut self, place: usize, report: Report) -> bool {
        self.runs[place].absorb(report)
    }

    /// The share of the work that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let share = |(done, total): (u32, u32)| f64::from(done) / f64::from(total);
        self.runs.iter().map(Run::progress).map(share).sum::<f64>() / self.runs.len() as f64
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub fn is_finished(&self) -> bool {
        self.runs.iter().all(Run::is_finished)
    }
}

/// Makes a plan on the calling thread.
pub fn plan(scenario: &Scenario) -> Result<Plan, Error> {
    let (problem, mut run) = (Problem::new(scenario)?, Run::new(scenario));
    while let Some(task) = run.next_task() {
        task.execute(&problem, &mut |report| _ = run.absorb(report));
    }
    let (_, best) = run.best.expect("the first order has no bar, so it gives a plan");
    Ok(Arc::unwrap_or_clone(best))
}
