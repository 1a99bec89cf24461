//! Single passes of the paper's greedy heuristic, for tests and benchmarks.

use std::ops::Range;

use crate::model::{Plan, Score};
use crate::solve::Problem;
use crate::solve::greedy::{self, Cutoff};

/// One pass as the paper describes it: an auxiliary graph and Dijkstra for every route and window.
/// It is the oracle of the tests and the baseline of the benchmark.
pub fn literal(problem: &Problem, order: u32) -> Plan {
    greedy::literal_plan(problem, order)
}

/// The best of these orders and its plan, the earliest among equals; none if all are worse than `bar`.
pub fn best_of(problem: &Problem, orders: Range<u32>, bar: Option<Score>) -> Option<(u32, Plan)> {
    let best =
        greedy::best_of(problem, orders, Cutoff { incumbent: bar.map(Into::into), ..Cutoff::NONE });
    best.map(|(order, solution)| (order, greedy::plan(problem, order, &solution)))
}

/// One pass on the network state, which the tuned one must equal and outrun. It is no promise.
#[doc(hidden)]
pub fn plain(problem: &Problem, order: u32) -> Option<Plan> {
    let solution =
        greedy::plain::pass(problem, &greedy::sequence_of(problem, order), Cutoff::NONE, None)?;
    Some(greedy::plan(problem, order, &solution))
}
