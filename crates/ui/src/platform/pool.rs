//! Shares the tasks of all jobs among the workers.

use std::cell::RefCell;

use contraflow::internal::{Subject, Work};
use contraflow_worker::{Packed, TaskReply, TaskRequest};

use crate::platform::client::Client;
use crate::platform::{app, dom};
use crate::state::jobs::{Assignment, Owner};
use crate::state::page::State;

/// A stale task may run this long, as waiting for a short one is quicker than a new worker.
const GRACE_MS: i32 = 120;
const FIRST_DRAWING_MS: i32 = 300;
const MOST_PROCESSORS: usize = 16;

/// The place of one worker, which has one task at a time.
struct Seat {
    index: usize,
    client: Client<Assignment>,
    /// Simulators have seats of their own, since a run may take minutes and no plan should wait for it.
    is_for_traffic: bool,
    /// The number of its tasks so far, which tells the present one from those after it.
    tasks_given: u64,
    is_in_grace: bool,
}

struct Pool {
    seats: Vec<Seat>,
    /// Tasks that may still go out. A new page holds back all but its first two, because drawing
    /// it for the first time beside workers that are warming up would make it stutter.
    task_limit: Option<usize>,
    has_seen_a_plan: bool,
}

thread_local! {
    static POOL: RefCell<Pool> = {
        let processors = dom::window().navigator().hardware_concurrency() as usize;
        let count = processors.clamp(1, MOST_PROCESSORS);
        let seats = (0..2 * count).map(|index| Seat::new(index, index >= count)).collect();
        RefCell::new(Pool { seats, task_limit: Some(2), has_seen_a_plan: false })
    };
}

/// Gives each idle worker the most urgent task, and notice to those whose task is stale.
pub fn dispatch(state: &mut State) {
    state.follow_simulation();
    POOL.with_borrow_mut(|pool| {
        if state.shown.is_some() && !std::mem::replace(&mut pool.has_seen_a_plan, true) {
            lift_task_limit_after(FIRST_DRAWING_MS);
        }
        for seat in &mut pool.seats {
            if let Some(assignment) = seat.client.pending.front() {
                if state.jobs.is_stale(assignment) {
                    seat.give_notice();
                }
            } else if pool.task_limit != Some(0)
                && let Some(assignment) = match seat.is_for_traffic {
                    true => state.jobs.next_traffic_assignment(),
                    false => state.jobs.next_assignment(state.is_slider_moving),
                }
            {
                seat.give(assignment, false);
                pool.task_limit = pool.task_limit.map(|left| left - 1);
            } else if seat.is_for_traffic && !state.jobs.is_working(Owner::Traffic) {
                seat.client.end();
            }
        }
    });
}

pub fn lift_task_limit_after(milliseconds: i32) {
    dom::after(milliseconds, || {
        app::update(|_| POOL.with_borrow_mut(|pool| pool.task_limit = None))
    });
}

fn with_seat(index: usize, work: impl FnOnce(&mut Seat)) {
    POOL.with_borrow_mut(|pool| work(&mut pool.seats[index]));
}

impl Seat {
    fn new(index: usize, is_for_traffic: bool) -> Self {
        Self { index, client: Client::new(), is_for_traffic, tasks_given: 0, is_in_grace: false }
    }

    fn give(&mut self, assignment: Assignment, needs_optimiser: bool) {
        let (index, client, task) = (self.index, &mut self.client, &assignment.task);
        let on_reply = move |reply| {
            app::update_throttled(|state| with_seat(index, |seat| seat.on_reply(state, reply)));
        };
        let work = Packed::new(&task.work);
        match &task.subject {
            Subject::Project(project) => {
                // An optimiser that is running stays, as it can do a planner's tasks too.
                let is_greedy = matches!(&task.work, Work::Plan(task) if task.is_greedy());
                let is_small =
                    is_greedy && !needs_optimiser && client.program() != Some("optimiser");
                let request = TaskRequest { subject: Some(Packed::new(&**project)), work };
                client.post(
                    if is_small { "planner" } else { "optimiser" },
                    &request,
                    None,
                    on_reply,
                );
            }
            Subject::Traffic(setup) => {
                // The setup holds whole plans, and is the same for all tasks of its job.
                let subject = (!client.knows(assignment.job)).then(|| Packed::new(&**setup));
                let request = TaskRequest { subject, work };
                client.post("simulator", &request, Some(assignment.job), on_reply);
            }
        }
        client.pending.push_back(assignment);
        self.tasks_given += 1;
        self.is_in_grace = false;
    }

    fn give_notice(&mut self) {
        let (index, stale) = (self.index, self.tasks_given);
        let dismiss = move |seat: &mut Seat| {
            if seat.tasks_given == stale && !seat.client.pending.is_empty() {
                seat.client.end();
            }
        };
        if !std::mem::replace(&mut self.is_in_grace, true) {
            dom::after(GRACE_MS, move || app::update(move |_| with_seat(index, dismiss)));
        }
    }

    /// There is no reply if the worker has died.
    fn on_reply(&mut self, state: &mut State, reply: Option<TaskReply>) {
        let Some(reply) = reply else { return state.on_death(self.client.end().pop_front()) };
        let Some(assignment) = self.client.pending.pop_front() else { return };
        match reply {
            TaskReply::Report { report, is_last } => {
                // Unpacking a large plan takes a while.
                if !state.jobs.is_stale(&assignment) {
                    state.jobs.absorb(&assignment, report.unpack());
                }
                self.client.pending.extend((!is_last).then_some(assignment));
            }
            TaskReply::Refused(None) => self.give(assignment, true),
            TaskReply::Refused(Some(fault)) => {
                state.fail(assignment.job, state.draft().alert(&fault.unpack()));
            }
        }
    }
}
