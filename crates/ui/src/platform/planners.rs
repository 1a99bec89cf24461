//! Shares the tasks of all jobs among the planner workers.

use std::cell::RefCell;

use contraflow_worker::{Packed, PlannerReply, PlannerRequest};

use crate::platform::worker::{self, Worker};
use crate::platform::{app, dom};
use crate::state::jobs::Duty;
use crate::state::page::{State, WORKER_REPLACED};

/// A stale task may run this long, as waiting for a short one is quicker than a new worker.
const GRACE_MS: i32 = 120;
const FIRST_DRAWING_MS: i32 = 300;

#[derive(Default)]
struct Seat {
    worker: Option<Worker>,
    /// Whether its worker is the larger program, which it gets for the first task that needs it.
    has_optimiser: bool,
    duty: Option<Duty>,
    /// Tells its duty from those before and after.
    duties_given: u64,
    is_in_grace: bool,
}

struct Pool {
    seats: Vec<Seat>,
    /// Tasks that may still go out. A new page holds back all but its first two, because drawing
    /// it for the first time beside workers that are warming up would make it stutter.
    ration: Option<usize>,
    has_seen_a_plan: bool,
}

thread_local! {
    static POOL: RefCell<Pool> = {
        let seats = (0..worker::count()).map(|_| Seat::default()).collect();
        RefCell::new(Pool { seats, ration: Some(2), has_seen_a_plan: false })
    };
}

/// Gives each idle worker the most urgent task, and notice to those whose task is stale.
pub fn dispatch(state: &mut State) {
    POOL.with_borrow_mut(|pool| {
        if state.shown.is_some() && !std::mem::replace(&mut pool.has_seen_a_plan, true) {
            end_ration_after(FIRST_DRAWING_MS);
        }
        for (index, seat) in pool.seats.iter_mut().enumerate() {
            if let Some(duty) = &seat.duty {
                if state.jobs.is_stale(duty) {
                    seat.give_notice(index);
                }
            } else if pool.ration != Some(0)
                && let Some(duty) = state.jobs.next_duty(state.is_slider_moving)
            {
                seat.give(index, duty);
                pool.ration = pool.ration.map(|left| left - 1);
            }
        }
    });
}

pub fn end_ration_after(milliseconds: i32) {
    dom::after(milliseconds, || app::update(|_| POOL.with_borrow_mut(|pool| pool.ration = None)));
}

fn with_seat(index: usize, work: impl FnOnce(&mut Seat)) {
    POOL.with_borrow_mut(|pool| work(&mut pool.seats[index]));
}

impl Seat {
    fn give(&mut self, index: usize, duty: Duty) {
        let hear = move |reply| {
            app::update_gently(|state| with_seat(index, |seat| seat.hear(index, state, reply)));
        };
        let request =
            PlannerRequest { project: Packed::new(&duty.project), task: Packed::new(&duty.task) };
        if !duty.task.is_greedy() && !std::mem::replace(&mut self.has_optimiser, true) {
            self.worker = None;
        }
        let program = if self.has_optimiser { "optimiser" } else { "planner" };
        self.worker.get_or_insert_with(|| Worker::spawn(program, hear)).post(&request);
        self.duty = Some(duty);
        self.duties_given += 1;
        self.is_in_grace = false;
    }

    fn give_notice(&mut self, index: usize) {
        if std::mem::replace(&mut self.is_in_grace, true) {
            return;
        }
        let stale = self.duties_given;
        let dismiss = move |seat: &mut Seat| {
            if seat.duties_given == stale && seat.duty.take().is_some() {
                seat.worker = None;
            }
        };
        dom::after(GRACE_MS, move || app::update(move |_| with_seat(index, dismiss)));
    }

    /// There is no reply if the worker has died.
    fn hear(&mut self, index: usize, state: &mut State, reply: Option<PlannerReply>) {
        if reply.is_none() {
            self.worker = None;
        }
        match (reply, self.duty.take()) {
            (Some(PlannerReply::Report(report)), Some(duty)) => {
                // Unpacking a large plan takes a while.
                if !state.jobs.is_stale(&duty) {
                    state.jobs.absorb(&duty, report.unpack());
                }
                self.duty = Some(duty);
            }
            (Some(PlannerReply::Refused(None)), Some(duty)) => {
                self.worker = None;
                self.has_optimiser = true;
                self.give(index, duty);
            }
            (Some(PlannerReply::Refused(Some(fault))), Some(duty)) => {
                let alert = state.draft().alert(&fault.unpack());
                state.jobs.fail(&duty, alert);
            }
            (Some(_), _) => {}
            (None, duty) => {
                if duty.is_none_or(|duty| state.jobs.take_back(duty)) {
                    state.note(WORKER_REPLACED);
                }
            }
        }
    }
}
