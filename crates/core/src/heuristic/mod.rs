//! The paper's greedy heuristic, first fit and least cost, in two versions that give the same plan.

mod limited;
pub(crate) mod literal;
mod tuned;

use std::ops::Range;

pub(crate) use self::limited::repair;
use crate::random::{Random, Stream};
use crate::solution::Solution;
use crate::{Plan, Problem, Score};

// Costs in the auxiliary graph are whole hundredths, so that no rounding decides a tie.
const CROSSTALK_UNIT: u32 = 100;
const ENTER_UNUSED: u32 = 10_000 * CROSSTALK_UNIT;
const ENTER_USED: u32 = 1;

/// One pass as the paper describes it: an auxiliary graph and Dijkstra for every route and window.
/// It is the oracle of the tests and the baseline of the benchmark.
pub fn literal(problem: &Problem, order: u32) -> Plan {
    numbered(problem, order, &literal::pass(problem, &sequence_of(problem, order)))
}

/// The best of these orders and its plan, the earliest among equals; none if all are worse than `bar`.
pub fn best_of(problem: &Problem, orders: Range<u32>, bar: Option<Score>) -> Option<(u32, Plan)> {
    best_solution(problem, orders, bar)
        .map(|(order, solution)| (order, numbered(problem, order, &solution)))
}

fn numbered(problem: &Problem, order: u32, solution: &Solution) -> Plan {
    let mut plan = solution.to_plan(problem);
    plan.summary.order = Some(order + 1);
    plan
}

pub(crate) fn best_solution(
    problem: &Problem,
    orders: Range<u32>,
    bar: Option<Score>,
) -> Option<(u32, Solution)> {
    let mut pass = tuned::planner(problem);
    let mut best: Option<(u32, Solution)> = None;
    for order in orders {
        let leader = best.as_ref().map(|(_, solution)| solution.score);
        let (sequence, bar) = (sequence_of(problem, order), leader.or(bar));
        let found = if problem.settings().physics.crosstalk_limit {
            // Where the limit does not bind, the quick pass gives the plan.
            let free =
                pass(&sequence, None).filter(|solution| limited::keeps_limit(problem, solution));
            free.or_else(|| limited::pass(problem, &sequence, bar))
                .filter(|solution| bar.is_none_or(|bar| solution.score <= bar))
        } else {
            pass(&sequence, bar)
        };
        if let Some(solution) = found.filter(|solution| Some(solution.score) != leader) {
            best = Some((order, solution));
        }
    }
    best
}

/// The connections in the given order. Order 0 is as listed; each other has a stream of its own,
/// so it does not matter which thread or worker takes it.
pub(crate) fn sequence(connections: usize, seed: u64, order: u32) -> Vec<usize> {
    let mut sequence: Vec<usize> = (0..connections).collect();
    if order > 0 {
        Random::new(seed, Stream::Order(order)).shuffle(&mut sequence);
    }
    sequence
}

fn sequence_of(problem: &Problem, order: u32) -> Vec<usize> {
    sequence(problem.connections.len(), problem.settings().seed, order)
}
