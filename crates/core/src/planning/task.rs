//! The pieces of work that a run hands out, and what comes back.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{mirror, safeguard};
use crate::model::{Action, LinkId, Outlay, Pass, Plan, Step, Tally};
use crate::solve::bound::Bounds;
use crate::solve::greedy::{self, Cutoff};
use crate::solve::search::{self, Incumbent, Taken};
use crate::solve::{Deadline, Problem, bound, exact};
use crate::state::Solution;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub(super) work: Work,
    /// The time that the task may take.
    pub(super) seconds: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Work {
    /// Try these orders of the heuristic, and report the best unless it is worse than the incumbent.
    Orders {
        orders: Range<u32>,
        incumbent: Option<Tally>,
    },
    /// The optimiser's first plan, and the quick bound.
    Start,
    Step {
        step: Step,
        from: Arc<Incumbent>,
    },
    Tighten {
        known: Outlay,
    },
    Solve {
        from: Arc<Incumbent>,
        bound: Outlay,
    },
    /// Look for a proof that the ducts are too small.
    CheckDucts,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Report(pub(super) Event);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Event {
    Tried {
        orders: Range<u32>,
        best: Option<(u32, TalliedPlan)>,
        seconds: f64,
    },
    /// The first plan, and the seconds that its pass took.
    Started {
        found: ResumablePlan,
        bounds: Bounds,
        seconds: f64,
    },
    Stepped(StepReport),
    Bounded(Outlay),
    Tightened,
    Solving {
        answer: Option<TalliedPlan>,
        bound: Outlay,
        crosstalk_bound: u64,
        optimal: bool,
    },
    Solved,
    DuctsChecked {
        full: Option<Vec<LinkId>>,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct StepReport {
    pub step: Step,
    pub found: Option<ResumablePlan>,
    pub effort: f64,
    pub seconds: f64,
    pub shortfall: Option<f64>,
}

impl Report {
    /// Whether the task is over with this report.
    #[doc(hidden)]
    pub fn is_last(&self) -> bool {
        !matches!(self.0, Event::Bounded(_) | Event::Solving { .. })
    }
}

impl StepReport {
    /// The tally of the plan that the step built, unless it failed or has only a pending design to show.
    pub fn built(&self) -> Option<Tally> {
        let made = &self.found.as_ref()?.incumbent;
        made.pending_design.is_none().then_some(made.solution.tally)
    }
}

/// A plan with the incumbent that later steps start from. Both are sent, since only a task has the
/// problem that turns a solution into a plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ResumablePlan {
    pub incumbent: Arc<Incumbent>,
    pub plan: Plan,
}

/// A plan with its tally: enough to compare and to show, but not to search on from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct TalliedPlan {
    pub tally: Tally,
    pub plan: Plan,
}

impl Task {
    pub fn is_greedy(&self) -> bool {
        matches!(self.work, Work::Orders { .. })
    }

    /// Executes the task only if it is greedy. A program that calls only this is far smaller.
    pub fn execute_greedy(self, problem: &Problem, report: &mut dyn FnMut(Report)) {
        self.try_orders(problem, greedy::best_of, report);
    }

    /// Executes a greedy task only on a problem [for the tuned pass](Problem::for_tuned_pass), for
    /// a program that is smaller still.
    pub fn execute_tuned(self, problem: &Problem, report: &mut dyn FnMut(Report)) {
        if Pass::of(problem.question()) == Pass::Tuned {
            self.try_orders(problem, greedy::tuned_best_of, report);
        }
    }

    fn try_orders(
        self,
        problem: &Problem,
        best_of: impl Fn(&Problem, Range<u32>, Cutoff) -> Option<(u32, Solution)>,
        report: &mut dyn FnMut(Report),
    ) {
        let Work::Orders { orders, incumbent } = self.work else { return };
        let started = Instant::now();
        let cutoff = Cutoff { objective: problem.objective(), incumbent };
        let best = best_of(problem, orders.clone(), cutoff).map(|(order, solution)| {
            let plan = greedy::plan(problem, order, &solution);
            (order, TalliedPlan { tally: solution.tally, plan })
        });
        report(Report(Event::Tried { orders, best, seconds: started.elapsed().as_secs_f64() }));
    }

    pub fn execute(self, problem: &Problem, report: &mut dyn FnMut(Report)) {
        let started = Instant::now();
        let deadline = Deadline::after(self.seconds);
        let mut report = |event| report(Report(event));
        let found = |incumbent: Incumbent| ResumablePlan {
            plan: problem.plan(&incumbent.solution),
            incumbent: incumbent.into(),
        };
        match self.work {
            Work::Orders { .. } => self.execute_greedy(problem, &mut |Report(event)| report(event)),
            Work::Start => {
                let solution = greedy::first_pass(problem);
                report(Event::Started {
                    seconds: started.elapsed().as_secs_f64(),
                    found: found(solution.into()),
                    bounds: bound::quick(problem),
                });
            }
            Work::Step { step, from } => {
                let Taken { made, effort, shortfall } = match step.action {
                    Action::Mirror => mirror::take(problem, step, &from, deadline),
                    Action::Orders(first) => safeguard::take(problem, first, &from, deadline),
                    _ => search::take(problem, step, &from, deadline),
                };
                let found = made.map(found);
                let seconds = started.elapsed().as_secs_f64();
                report(Event::Stepped(StepReport { step, found, effort, seconds, shortfall }));
            }
            Work::Tighten { known } => {
                bound::tighten(problem, known, deadline, &mut |bound| {
                    report(Event::Bounded(bound))
                });
                report(Event::Tightened);
            }
            Work::Solve { from, bound } => {
                exact::solve(problem, &from.solution, bound, deadline, &mut |progress| {
                    let exact::Progress { solution, bound, crosstalk_bound, optimal } = progress;
                    let answer = solution.map(|solution| TalliedPlan {
                        tally: solution.tally,
                        plan: problem.plan(&solution),
                    });
                    report(Event::Solving { answer, bound, crosstalk_bound, optimal });
                });
                report(Event::Solved);
            }
            Work::CheckDucts => report(Event::DuctsChecked { full: bound::full_ducts(problem) }),
        }
    }
}
