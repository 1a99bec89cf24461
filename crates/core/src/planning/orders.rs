//! The run of a greedy method, which keeps the best plan of many demand orders.

use std::collections::BTreeMap;
use std::ops::Range;

use super::task::{Event, TalliedPlan, Task, Work};
use crate::model::{Objective, Project};
use crate::solve::Deadline;

/// A task of this many orders is long enough to hide the cost of a message, and short enough to cancel or to keep a time limit.
const USUAL_ORDERS_PER_TASK: u32 = 40;

/// A task may end this many seconds after the time limit.
const SECONDS_OF_GRACE: f64 = 0.3;

/// A plan with the number of its order.
type Best = Option<(u32, TalliedPlan)>;

#[derive(Clone)]
pub(super) struct Orders {
    pub total: u32,
    /// How many orders are done without gaps. `best` is the best of these, so a stopped run can be repeated.
    pub tried: u32,
    issued: u32,
    per_task: u32,
    /// What an order took in the last task that was reported.
    seconds_per_order: Option<f64>,
    pub best: Best,
    /// Reports that wait for an earlier one, by their first order: the end of the range and its best plan.
    waiting: BTreeMap<u32, (u32, Best)>,
    /// The number of orders that an earlier run has tried, and the best of them.
    resumed: Option<(u32, u32)>,
}

impl Orders {
    pub fn new(project: &Project) -> Self {
        Self {
            total: project.solver.orders,
            tried: 0,
            issued: 0,
            per_task: project.orders_worth(USUAL_ORDERS_PER_TASK),
            seconds_per_order: None,
            best: None,
            waiting: BTreeMap::new(),
            resumed: None,
        }
    }

    /// Skips the first `tried` orders except `best`, which counts from 0.
    pub fn resume(&mut self, tried: u32, best: u32) {
        self.resumed = (best < tried && tried <= self.total).then_some((tried, best));
    }

    pub fn next_task(&mut self, deadline: Deadline) -> Option<Task> {
        let in_time = self.orders_in_time(deadline);
        if in_time == 0 {
            self.total = self.issued.max(1);
            self.record_total();
        }
        let orders = self.next_orders(in_time);
        let incumbent = self.best.as_ref().map(|(_, answer)| answer.tally);
        (!orders.is_empty())
            .then_some(Task { work: Work::Orders { orders, incumbent }, seconds: None })
    }

    /// How many orders a task may have, so that it ends near the deadline at the latest.
    fn orders_in_time(&self, deadline: Deadline) -> u32 {
        match (deadline.seconds_left(), self.seconds_per_order) {
            (None, _) => self.per_task,
            (Some(0.0), _) => 0,
            (Some(_), None) => 1,
            (Some(left), Some(seconds)) => {
                self.per_task.min(((left + SECONDS_OF_GRACE) / seconds) as u32)
            }
        }
    }

    fn next_orders(&mut self, per_task: u32) -> Range<u32> {
        let (orders, issued) = match (self.issued, self.resumed) {
            (0, Some((tried, best))) => (best..best + 1, tried),
            (first, _) => {
                // The first order goes alone, for a first answer at once.
                let count = if first == 0 { 1 } else { per_task };
                let end = self.total.min(first + count);
                (first..end, end)
            }
        };
        self.issued = issued;
        orders
    }

    pub fn absorb(&mut self, event: Event) {
        let Event::Tried { orders, best, seconds } = event else { return };
        // The clock of a browser may be too coarse to see a task pass.
        self.seconds_per_order = Some(seconds.max(1e-6) / orders.len() as f64);
        let orders = match self.resumed {
            Some((tried, _)) if orders.start < tried => 0..tried,
            _ => orders,
        };
        self.waiting.insert(orders.start, (orders.end, best));
        while let Some((end, best)) = self.waiting.remove(&self.tried) {
            self.tried = end;
            let beats = |(_, new): &(u32, TalliedPlan)| {
                let is_better = |(_, old): &(u32, TalliedPlan)| {
                    Objective::CHEAPEST.compare(new.tally, old.tally).is_lt()
                };
                self.best.as_ref().is_none_or(is_better)
            };
            if let Some(best) = best.filter(beats) {
                self.best = Some(best);
                self.record_total();
            }
        }
    }

    /// A plan cut short by the clock says how many orders make it again.
    fn record_total(&mut self) {
        if let Some((_, answer)) = &mut self.best {
            answer.plan.solver.orders = self.total;
        }
    }
}
