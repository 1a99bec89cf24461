//! A search must not lose to the paper's method, so it also tries the first orders of least cost.
//! On a small or tight network, one of them may be better than anything near the search's own plan.

use super::policy::{DEMANDS_AT_MOST_EFFORT, Time};
use crate::model::{Method, Project, Tally};
use crate::solve::greedy::{self, Cutoff};
use crate::solve::search::{Incumbent, Taken};
use crate::solve::{Deadline, Problem};

const ORDERS: u32 = 100;
const ORDERS_PER_STEP: u32 = 20;

/// The orders wait for this share of the search, as a good plan cuts most of them short.
const WAITS: f64 = 0.5;
/// Orders that take no more seconds than this are tried however short the time limit is.
const BRIEF_SECONDS: f64 = 0.4;
/// Orders that take more than this share of the time are left out if the search has already saved
/// `AMPLE_SAVING` of its first pass, which is far more than another order gains in so large a case.
const DEAR_SHARE: f64 = 0.25;
const AMPLE_SAVING: f64 = 0.2;

/// Decides when a search tries the orders.
#[derive(Clone)]
pub(super) struct Safeguard {
    next_order: u32,
    first_pass: Tally,
    seconds_per_order: f64,
}

impl Safeguard {
    /// A safeguard, unless the method or the size of the project rules it out.
    pub fn new(Project { question, solver }: &Project) -> Option<Self> {
        // Beyond this size, the orders would outlast a search that has no time limit.
        let has_time =
            solver.time_limit.is_some() || question.demands.count() <= DEMANDS_AT_MOST_EFFORT;
        (solver.method == Method::Search && has_time).then(|| Self {
            next_order: 0,
            first_pass: Tally::default(),
            seconds_per_order: 0.0,
        })
    }

    pub fn note_first_pass(&mut self, tally: Tally, seconds: f64) {
        (self.first_pass, self.seconds_per_order) = (tally, seconds);
    }

    /// The first order of the next step, if one is due when the search has made this `progress`.
    pub fn next_step(&mut self, best: Tally, progress: f64, time: Option<Time>) -> Option<u32> {
        let is_due = match time {
            Some(time) => self.is_due_by_clock(best, time, progress),
            None => progress > WAITS,
        };
        let first = Some(self.next_order).filter(|&first| is_due && first < ORDERS)?;
        self.next_order += ORDERS_PER_STEP;
        Some(first)
    }

    fn is_due_by_clock(&self, best: Tally, Time { limit, left }: Time, progress: f64) -> bool {
        let seconds = |orders: u32| f64::from(orders) * self.seconds_per_order;
        let share = seconds(ORDERS) / limit;
        let has_saved_amply = self.first_pass.excess == 0
            && (best.outlay as f64) < (1.0 - AMPLE_SAVING) * self.first_pass.outlay as f64;
        let fits = share <= 1.0 && seconds(ORDERS_PER_STEP) <= left + BRIEF_SECONDS;
        let is_worthwhile = fits && (share <= DEAR_SHARE || !has_saved_amply);
        (is_worthwhile || seconds(ORDERS) <= BRIEF_SECONDS) && progress > WAITS.min(0.9 - share)
    }
}

/// Takes the step that tries the orders from `first` on. It makes nothing if all are worse than `from`.
pub(super) fn take(problem: &Problem, first: u32, from: &Incumbent, deadline: Deadline) -> Taken {
    let made = || {
        let objective = problem.objective().unweighted();
        let cutoff = Cutoff { objective, incumbent: Some(from.solution.tally) };
        let orders = first..first.saturating_add(ORDERS_PER_STEP);
        let in_time = orders.take_while(|_| !deadline.has_passed());
        let (_, solution) = greedy::best_of(problem.as_least_cost()?, in_time, cutoff)?;
        // A step that was cut short could not be repeated.
        (!deadline.has_passed()).then(|| solution.into())
    };
    Taken { made: made(), effort: 0.0, shortfall: None }
}

/// The seconds that a step of orders may take, when the search has this many left.
pub(super) fn seconds_for_step(time: Time) -> f64 {
    time.left + 2.0 * BRIEF_SECONDS
}
