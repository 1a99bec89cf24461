//! Single passes of the paper's greedy heuristic.

use std::ops::Range;

use super::{Plan, Problem, Score};
use crate::model::Tally;
use crate::solve::greedy::{self, Cutoff};

/// One pass as the paper describes it.
pub fn literal(problem: &Problem, order: u32) -> Plan {
    (&greedy::literal_plan(&problem.inner, order)).into()
}

/// The best of these orders and its plan, the earliest among equals; none if all are worse than `bar`.
pub fn best_of(problem: &Problem, orders: Range<u32>, bar: Option<Score>) -> Option<(u32, Plan)> {
    let incumbent = bar.map(|bar| Tally::flat(bar.fibres, bar.crosstalk));
    let (order, solution) =
        greedy::best_of(&problem.inner, orders, Cutoff { incumbent, ..Cutoff::NONE })?;
    Some((order, (&greedy::plan(&problem.inner, order, &solution)).into()))
}

/// One pass on the network state, which the tuned one must equal and outrun. It is no promise.
#[doc(hidden)]
pub fn plain(problem: &Problem, order: u32) -> Option<Plan> {
    Some((&greedy::plain_plan(&problem.inner, order)?).into())
}
