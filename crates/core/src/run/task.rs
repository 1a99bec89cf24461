//! The pieces of work that a run hands out, and what comes back.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::clock::Deadline;
use crate::search::{self, Footing, Step};
use crate::{Plan, Problem, Score, bound, exact, heuristic};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub(super) work: Work,
    /// The time that it may take.
    pub(super) seconds: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Work {
    /// Try these orders of the heuristic, and report the best unless it is worse than `bar`.
    Orders {
        orders: Range<u32>,
        bar: Option<Score>,
    },
    /// The optimiser's first plan, and the cheap bound.
    Start,
    Step {
        step: Step,
        from: Arc<Footing>,
    },
    Tighten {
        fibres: u32,
    },
    Solve {
        from: Arc<Footing>,
        fibre_bound: u32,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report(pub(super) News);

/// A task's last report is the one that says that it is over.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum News {
    Tried { orders: u32, best: Option<(u32, Plan)> },
    Started { found: Found, fibre_bound: u32 },
    Stepped(Outcome),
    Bounded(u32),
    Tightened,
    Solving { plan: Option<Plan>, fibre_bound: u32, crosstalk_bound: u64, optimal: bool },
    Solved,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Outcome {
    pub step: Step,
    pub found: Option<Found>,
    pub effort: f64,
    pub seconds: f64,
}

/// One answer in both forms, since only a task has the problem that turns one into the other.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Found {
    pub footing: Arc<Footing>,
    pub plan: Plan,
}

impl Task {
    pub fn execute(self, problem: &Problem, report: &mut dyn FnMut(Report)) {
        let (started, deadline) = (Instant::now(), Deadline::after(self.seconds));
        let mut report = |news| report(Report(news));
        let found = |footing: Footing| Found {
            plan: footing.solution.to_plan(problem),
            footing: footing.into(),
        };
        match self.work {
            Work::Orders { orders, bar } => {
                report(News::Tried {
                    orders: orders.end - orders.start,
                    best: heuristic::best_of(problem, orders, bar),
                });
            }
            Work::Start => {
                let (_, solution) =
                    heuristic::best_solution(problem, 0..1, None).expect("there is no bar");
                report(News::Started {
                    found: found(Footing { solution, draft: None }),
                    fibre_bound: bound::quick(problem),
                });
            }
            Work::Step { step, from } => {
                let (footing, effort) = search::take(problem, step, &from, deadline);
                let seconds = started.elapsed().as_secs_f64();
                report(News::Stepped(Outcome { step, found: footing.map(found), effort, seconds }));
            }
            Work::Tighten { fibres } => {
                bound::tighten(problem, fibres, deadline, &mut |bound| {
                    report(News::Bounded(bound))
                });
                report(News::Tightened);
            }
            Work::Solve { from, fibre_bound } => {
                exact::solve(problem, &from.solution, fibre_bound, deadline, &mut |progress| {
                    let exact::Progress { solution, fibre_bound, crosstalk_bound, optimal } =
                        progress;
                    let plan = solution.map(|solution| solution.to_plan(problem));
                    report(News::Solving { plan, fibre_bound, crosstalk_bound, optimal });
                });
                report(News::Solved);
            }
        }
    }
}
