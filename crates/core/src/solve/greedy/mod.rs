//! The paper's greedy heuristic, first fit and least cost, in three versions that give one plan:
//! [`literal`] is the oracle, [`plain`] works on the network state and so keeps every rule, and
//! [`tuned`] has tables of its own, which `cargo xtask bench speed` shows to be worth it.

mod hop_quotes;
pub(crate) mod literal;
pub(crate) mod plain;
mod quotes;
mod rule;
mod tuned;

use std::ops::Range;

pub(crate) use self::quotes::Quotes;
use super::Problem;
use crate::model::{
    Catalogue, Objective, Pass, Plan, Project, Protection, Random, Rules, Solver, Stream, Tally,
    Traffic,
};
use crate::state::Solution;

// Costs in the auxiliary graph are whole hundredths, so that no rounding decides a tie.
const CROSSTALK_UNIT: u32 = 100;
const ENTER_UNUSED: u32 = 10_000 * CROSSTALK_UNIT;
const ENTER_USED: u32 = 1;

/// The cost of one core in the auxiliary graph.
#[inline(always)]
pub(crate) fn core_cost(exposure: u32, is_unused: bool) -> u64 {
    let entry = if is_unused { ENTER_UNUSED } else { ENTER_USED };
    u64::from(CROSSTALK_UNIT) * u64::from(exposure) + u64::from(entry)
}

/// A pass gives up once its plan is worse than the incumbent, as outlay and crosstalk only grow.
#[derive(Clone, Copy)]
pub(crate) struct Cutoff {
    pub objective: Objective,
    pub incumbent: Option<Tally>,
}

impl Cutoff {
    pub const NONE: Self = Self { objective: Objective::CHEAPEST, incumbent: None };

    #[inline(always)]
    fn admits(self, tally: Tally) -> bool {
        self.incumbent.is_none_or(|incumbent| self.objective.compare(tally, incumbent).is_le())
    }
}

/// The best of these orders and its solution, the earliest among equals; none if all are cut off.
pub(crate) fn best_of(
    problem: &Problem,
    orders: impl Iterator<Item = u32>,
    cutoff: Cutoff,
) -> Option<(u32, Solution)> {
    let mut tuned_pass = match Pass::of(problem.question()) {
        Pass::Tuned => return tuned_best_of(problem, orders, cutoff),
        Pass::TunedThenPlain => Some(tuned::planner(problem)),
        Pass::Plain => None,
    };
    best_by(problem, orders, cutoff, &mut |sequence, cutoff| {
        let Some(free) = tuned_pass.as_mut().and_then(|pass| pass(sequence, Cutoff::NONE)) else {
            return plain::pass(problem, sequence, cutoff);
        };
        let (agreed, solution) = plain::pass_from(problem, sequence, cutoff, &free);
        // Where the limit binds so soon, the tuned pass costs more than it saves.
        if agreed < sequence.len() / 4 {
            tuned_pass = None;
        }
        solution
    })
}

/// [`best_of`] for a question that the tuned pass can answer alone.
pub(crate) fn tuned_best_of(
    problem: &Problem,
    orders: impl Iterator<Item = u32>,
    cutoff: Cutoff,
) -> Option<(u32, Solution)> {
    best_by(problem, orders, cutoff, &mut tuned::planner(problem))
}

fn best_by(
    problem: &Problem,
    orders: impl Iterator<Item = u32>,
    mut cutoff: Cutoff,
    pass: &mut dyn FnMut(&[usize], Cutoff) -> Option<Solution>,
) -> Option<(u32, Solution)> {
    let mut best: Option<(u32, Solution)> = None;
    for order in orders {
        if let Some(solution) = pass(&sequence_of(problem, order), cutoff)
            && best.as_ref().is_none_or(|(_, best)| {
                cutoff.objective.compare(solution.tally, best.tally).is_lt()
            })
        {
            cutoff.incumbent = Some(solution.tally);
            best = Some((order, solution));
        }
    }
    best
}

/// One pass in the order given.
pub(crate) fn first_pass(problem: &Problem) -> Solution {
    best_of(problem, 0..1, Cutoff::NONE).expect("nothing cuts it off").1
}

/// One pass on the network state, for the tests and benchmarks that hold the tuned pass to it.
pub fn plain_plan(problem: &Problem, order: u32) -> Option<Plan> {
    let solution = plain::pass(problem, &sequence_of(problem, order), Cutoff::NONE)?;
    Some(plan(problem, order, &solution))
}

/// The best plan among these orders, by the quickest pass that can make it.
pub fn best_plan(problem: &Problem, orders: Range<u32>) -> Option<Plan> {
    let (order, solution) = best_of(problem, orders, Cutoff::NONE)?;
    Some(plan(problem, order, &solution))
}

/// One pass as the paper describes it: an auxiliary graph and Dijkstra for every route and window.
pub fn literal_plan(problem: &Problem, order: u32) -> Plan {
    plan(problem, order, &literal::pass(problem, &sequence_of(problem, order)))
}

/// The plan of a solution, with the order that made it.
pub(crate) fn plan(problem: &Problem, order: u32, solution: &Solution) -> Plan {
    let mut plan = problem.plan(solution);
    plan.summary.order = Some(order + 1);
    plan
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

pub(crate) fn sequence_of(problem: &Problem, order: u32) -> Vec<usize> {
    sequence(problem.connections.len(), problem.seed(), order)
}

impl Project {
    /// How many orders of a greedy method take about as long as `usual_orders` with the paper's settings.
    pub fn orders_worth(&self, usual_orders: u32) -> u32 {
        let (question, rules) = (&self.question, &self.question.rules);
        let size = |rules: &Rules, solver: &Solver, catalogue: &Catalogue| {
            f64::from(rules.slots.max(Rules::default().slots))
                * f64::from(solver.routes)
                * f64::from(catalogue.fibre.cores).sqrt()
        };
        let usual_size = size(&Rules::default(), &Solver::default(), &Catalogue::default());
        let demands =
            question.demands.count().max(1) as f64 / f64::from(Traffic::default().requests);
        let for_limit = if rules.crosstalk_limit { 10.0 } else { 1.0 };
        let slowness =
            demands * size(rules, &self.solver, &question.catalogue) / usual_size * for_limit;
        let for_backups = if rules.protect == Protection::None { 1 } else { 3 };
        let for_state = if Pass::of(question) == Pass::Plain { 6 } else { 1 };
        let orders = (f64::from(usual_orders) / slowness).clamp(1.0, 1000.0) as u32;
        (orders / (for_backups * for_state)).max(1)
    }
}
