//! Shares the tasks of all jobs among the planner workers.

use std::cell::RefCell;

use contraflow_worker::{Packed, PlannerReply, PlannerRequest};

use crate::platform::worker::{self, Worker};
use crate::platform::{app, dom};
use crate::state::jobs::Assignment;
use crate::state::page::{State, WORKER_REPLACED};

/// A stale task may run this long, as waiting for a short one is quicker than a new worker.
const GRACE_MS: i32 = 120;
const FIRST_DRAWING_MS: i32 = 300;

#[derive(Default)]
struct Planner {
    worker: Option<Worker>,
    /// Whether its worker is the larger program, which it gets for the first task that needs it.
    has_optimiser: bool,
    assignment: Option<Assignment>,
    /// Tells its duty from those before and after.
    assignments_given: u64,
    is_in_grace: bool,
}

struct Pool {
    planners: Vec<Planner>,
    /// Tasks that may still go out. A new page holds back all but its first two, because drawing
    /// it for the first time beside workers that are warming up would make it stutter.
    task_limit: Option<usize>,
    has_seen_a_plan: bool,
}

thread_local! {
    static POOL: RefCell<Pool> = {
        let planners = (0..worker::count()).map(|_| Planner::default()).collect();
        RefCell::new(Pool { planners, task_limit: Some(2), has_seen_a_plan: false })
    };
}

/// Gives each idle worker the most urgent task, and notice to those whose task is stale.
pub fn dispatch(state: &mut State) {
    POOL.with_borrow_mut(|pool| {
        if state.shown.is_some() && !std::mem::replace(&mut pool.has_seen_a_plan, true) {
            lift_task_limit_after(FIRST_DRAWING_MS);
        }
        for (index, planner) in pool.planners.iter_mut().enumerate() {
            if let Some(assignment) = &planner.assignment {
                if state.jobs.is_stale(assignment) {
                    planner.give_notice(index);
                }
            } else if pool.task_limit != Some(0)
                && let Some(assignment) = state.jobs.next_assignment(state.is_slider_moving)
            {
                planner.give(index, assignment);
                pool.task_limit = pool.task_limit.map(|left| left - 1);
            }
        }
    });
}

pub fn lift_task_limit_after(milliseconds: i32) {
    dom::after(milliseconds, || {
        app::update(|_| POOL.with_borrow_mut(|pool| pool.task_limit = None))
    });
}

fn with_planner(index: usize, work: impl FnOnce(&mut Planner)) {
    POOL.with_borrow_mut(|pool| work(&mut pool.planners[index]));
}

impl Planner {
    fn give(&mut self, index: usize, assignment: Assignment) {
        let on_reply = move |reply| {
            app::update_throttled(|state| {
                with_planner(index, |planner| planner.on_reply(index, state, reply))
            });
        };
        let request = PlannerRequest {
            project: Packed::new(&assignment.project),
            task: Packed::new(&assignment.task),
        };
        if !assignment.task.is_greedy() && !std::mem::replace(&mut self.has_optimiser, true) {
            self.worker = None;
        }
        let program = if self.has_optimiser { "optimiser" } else { "planner" };
        self.worker.get_or_insert_with(|| Worker::spawn(program, on_reply)).post(&request);
        self.assignment = Some(assignment);
        self.assignments_given += 1;
        self.is_in_grace = false;
    }

    fn give_notice(&mut self, index: usize) {
        if std::mem::replace(&mut self.is_in_grace, true) {
            return;
        }
        let stale = self.assignments_given;
        let dismiss = move |planner: &mut Planner| {
            if planner.assignments_given == stale && planner.assignment.take().is_some() {
                planner.worker = None;
            }
        };
        dom::after(GRACE_MS, move || app::update(move |_| with_planner(index, dismiss)));
    }

    /// There is no reply if the worker has died.
    fn on_reply(&mut self, index: usize, state: &mut State, reply: Option<PlannerReply>) {
        if reply.is_none() {
            self.worker = None;
        }
        match (reply, self.assignment.take()) {
            (Some(PlannerReply::Report(report)), Some(assignment)) => {
                // Unpacking a large plan takes a while.
                if !state.jobs.is_stale(&assignment) {
                    state.jobs.absorb(&assignment, report.unpack());
                }
                self.assignment = Some(assignment);
            }
            (Some(PlannerReply::Refused(None)), Some(assignment)) => {
                self.worker = None;
                self.has_optimiser = true;
                self.give(index, assignment);
            }
            (Some(PlannerReply::Refused(Some(fault))), Some(assignment)) => {
                let alert = state.draft().alert(&fault.unpack());
                state.jobs.fail(&assignment, alert);
            }
            (Some(_), _) => {}
            (None, assignment) => {
                if assignment.is_none_or(|assignment| state.jobs.take_back(assignment)) {
                    state.note(WORKER_REPLACED);
                }
            }
        }
    }
}
