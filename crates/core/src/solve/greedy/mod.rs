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
use std::sync::Arc;

pub(crate) use self::quotes::Quotes;
use super::Problem;
use crate::model::{
    Objective, Outcome, Plan, Project, Protection, Random, Scenario, Settings, Stream, Tally,
    Traffic,
};
use crate::state::Solution;

// Costs in the auxiliary graph are whole hundredths, so that no rounding decides a tie.
const CROSSTALK_UNIT: u32 = 100;
const ENTER_UNUSED: u32 = 10_000 * CROSSTALK_UNIT;
const ENTER_USED: u32 = 1;

/// That of one core in the auxiliary graph.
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
    orders: Range<u32>,
    cutoff: Cutoff,
) -> Option<(u32, Solution)> {
    if problem.project.is_quick() {
        return quick_best_of(problem, orders, cutoff);
    }
    let mut tuned_pass = suits_tuned(&problem.project).then(|| tuned::planner(problem));
    best_by(problem, orders, cutoff, &mut |sequence, cutoff| {
        let free = tuned_pass.as_mut().and_then(|pass| pass(sequence, Cutoff::NONE));
        plain::pass(problem, sequence, cutoff, free.as_ref())
    })
}

/// The same for a project that [is quick](Project::is_quick).
pub(crate) fn quick_best_of(
    problem: &Problem,
    orders: Range<u32>,
    cutoff: Cutoff,
) -> Option<(u32, Solution)> {
    best_by(problem, orders, cutoff, &mut tuned::planner(problem))
}

fn best_by(
    problem: &Problem,
    orders: Range<u32>,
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

/// Its tables can only fill empty slots of an empty network.
fn suits_tuned(project: &Project) -> bool {
    project.kept.is_none() && project.rules.protect != Protection::Shared
}

/// One pass in the order given.
pub(crate) fn first_pass(problem: &Problem) -> Solution {
    best_of(problem, 0..1, Cutoff::NONE).expect("nothing cuts it off").1
}

pub(crate) fn literal_plan(problem: &Problem, order: u32) -> Plan {
    plan(problem, order, &literal::pass(problem, &sequence_of(problem, order)))
}

/// The plan of a solution, with the order that made it.
pub(crate) fn plan(problem: &Problem, order: u32, solution: &Solution) -> Plan {
    let mut plan = problem.plan(solution);
    plan.summary.order = Some(order + 1);
    plan
}

/// The same with all that the paper's problem lacks.
pub(crate) fn outcome(problem: &Problem, order: u32, solution: &Solution) -> Outcome {
    let mut outcome = problem.outcome(solution);
    Arc::make_mut(&mut outcome.plan).summary.order = Some(order + 1);
    outcome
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
    /// Whether its greedy passes need nothing but the tuned tables.
    pub(crate) fn is_quick(&self) -> bool {
        suits_tuned(self) && !self.scenario.settings.physics.crosstalk_limit
    }

    /// As [`Scenario::orders_worth`], under all its rules.
    pub fn orders_worth(&self, usual_orders: u32) -> u32 {
        let for_backups = if self.rules.protect == Protection::None { 1 } else { 3 };
        let for_state = if suits_tuned(self) { 1 } else { 6 };
        (self.scenario.orders_worth(usual_orders) / (for_backups * for_state)).max(1)
    }
}

impl Scenario {
    /// How many orders of a greedy method take about as long as so many with the paper's settings.
    pub fn orders_worth(&self, usual_orders: u32) -> u32 {
        let usual = Settings::default();
        let size = |settings: &Settings| {
            f64::from(settings.slots.max(usual.slots))
                * f64::from(settings.routes)
                * f64::from(settings.cores).sqrt()
        };
        let demands = self.demands.count().max(1) as f64 / f64::from(Traffic::default().requests);
        let limit = if self.settings.physics.crosstalk_limit { 10.0 } else { 1.0 };
        let slowness = demands * size(&self.settings) / size(&usual) * limit;
        (f64::from(usual_orders) / slowness).clamp(1.0, 1000.0) as u32
    }
}
