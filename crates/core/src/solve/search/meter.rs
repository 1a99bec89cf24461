use super::abort::{Abort, Result};
use crate::solve::Deadline;

/// Ticks in a unit of effort, which is roughly a millisecond of one processor core.
const TICKS: u64 = 1_000_000;
const TICKS_BETWEEN_CLOCK_CHECKS: u64 = TICKS / 2;

/// Counts work, so that a step does the same on every machine. The clock can only abort a step.
pub(super) struct Meter {
    spent: u64,
    next_clock_check: u64,
    deadline: Deadline,
    is_late: bool,
}

/// A share of a step's work.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    from: u64,
    ticks: u64,
}

impl Meter {
    pub fn new(deadline: Deadline) -> Self {
        Self { spent: 0, next_clock_check: 0, deadline, is_late: false }
    }

    /// Counts work, and fails once the deadline has passed.
    #[inline]
    pub fn spend(&mut self, ticks: usize) -> Result<()> {
        self.count(ticks);
        if self.is_late { Err(Abort::Timeout) } else { Ok(()) }
    }

    /// Counts work, for a caller that cannot stop here.
    #[inline]
    pub fn count(&mut self, ticks: usize) {
        self.spent += ticks as u64;
        if self.spent >= self.next_clock_check {
            self.next_clock_check = self.spent + TICKS_BETWEEN_CLOCK_CHECKS;
            self.is_late = self.deadline.has_passed();
        }
    }

    pub fn is_late(&self) -> bool {
        self.is_late
    }

    pub fn effort_spent(&self) -> f64 {
        self.spent as f64 / TICKS as f64
    }

    pub fn allow(&self, effort: f64) -> Allowance {
        Allowance { from: self.spent, ticks: (effort * TICKS as f64) as u64 }
    }

    /// The share of an allowance that is left, or `None` once the allowance or the time is used up.
    pub fn left(&self, Allowance { from, ticks }: Allowance) -> Option<f64> {
        let used = self.spent - from;
        (used < ticks && !self.is_late).then(|| 1.0 - used as f64 / ticks as f64)
    }
}
