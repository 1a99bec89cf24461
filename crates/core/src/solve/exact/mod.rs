//! The paper's exact model, corrected: solved by branch and bound, or written as an LP file.
//! docs/exact.md describes both.

mod cores;
mod floor;
mod lagrangian;
mod link;
mod lp;
mod size;
#[cfg(test)]
mod tests;
mod tree;

pub use lp::lp_file;
pub(crate) use size::check_size;

use crate::model::{Aim, Hop, Outlay, Priority, Tally};
use crate::solve::budget::{Budget, Unsettled};
use crate::solve::{Connection, Deadline, Problem};
use crate::state::Solution;
use floor::Floor;
use tree::{Limit, Tree};

/// Beyond this many connections, branching proves nothing in useful time.
const MOST_CONNECTIONS: usize = 40;
/// The share of the time for branching. The rest narrows the gap that branching leaves.
const BRANCHING_SHARE: f64 = 0.9;
/// The work done when there is no deadline.
const STEPS: u64 = 5_000_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Progress {
    /// A plan better than the start and than all those reported before.
    pub solution: Option<Solution>,
    /// No plan on the candidate routes has less outlay.
    pub bound: Outlay,
    /// A lower bound on the crosstalk of plans with no more fibres than `max_fibres` or the best plan.
    pub crosstalk_bound: u64,
    pub optimal: bool,
}

/// A connection's routes, each with the slots that it lights there: those held, less the guard.
fn lit_routes<'a>(
    problem: &'a Problem,
    connection: &'a Connection,
) -> impl Iterator<Item = (&'a [Hop], usize)> {
    let routes = problem.routes(connection).iter().zip(problem.widths(connection));
    routes.map(|(route, width)| (&route[..], width - problem.guard()))
}

/// The slots of a core that can be lit. The top ones can only be a guard band.
fn lit_slots(problem: &Problem) -> usize {
    problem.slots() - problem.guard()
}

/// Improves on `start` until the best plan is proved or the work ends. `bound` must hold.
pub(crate) fn solve(
    problem: &Problem,
    start: &Solution,
    bound: Outlay,
    deadline: Deadline,
    report: &mut dyn FnMut(Progress),
) {
    let best = Some(start.tally).filter(|&tally| problem.objective().allows(tally));
    let floor = Floor::new(problem);
    let mut proof = Proof { problem, floor: &floor, best, bound, lagrangian: 0, report };
    proof.tell(None, false);
    let for_branching = Deadline::after(deadline.seconds_left().map(|left| BRANCHING_SHARE * left));
    let is_settled = proof.settle(Budget::new(for_branching, STEPS)).is_ok();
    if !is_settled && let Some(best) = proof.best {
        proof.lagrangian =
            lagrangian::bound(problem, &floor, proof.aimed_at(), best.crosstalk, deadline);
    }
    proof.tell(None, is_settled);
}

struct Proof<'a> {
    problem: &'a Problem,
    floor: &'a Floor,
    best: Option<Tally>,
    bound: Outlay,
    /// The Lagrangian bound on crosstalk, found last, when the best plan no longer changes.
    lagrangian: u64,
    report: &'a mut dyn FnMut(Progress),
}

impl Proof<'_> {
    fn settle(&mut self, budget: Budget) -> Result<(), Unsettled> {
        let problem = self.problem;
        // With a fibre for every hop of every lightpath, there is no crosstalk left to shed.
        let longest = |each| problem.routes(each).iter().map(Vec::len).max().unwrap_or(0) as u32;
        let plenty = problem.connections.iter().map(longest).sum::<u32>();
        let most = (problem.objective().max_fibres.unwrap_or(u32::MAX) / problem.tariff.copies())
            .min(plenty);
        let mut tree = Tree::new(problem, self.floor, budget);
        match problem.tariff.aim() {
            Aim::Fibres => self.settle_fibres(&mut tree, most),
            Aim::Cost => self.settle_cost(&mut tree, most as usize),
        }
    }

    fn check_size(&self) -> Result<(), Unsettled> {
        if self.problem.connections.len() > MOST_CONNECTIONS { Err(Unsettled) } else { Ok(()) }
    }

    /// Searches each number of fibres that could give a better plan, the smallest first.
    fn settle_fibres(&mut self, tree: &mut Tree, most: u32) -> Result<(), Unsettled> {
        let objective = self.problem.objective();
        let copies = Outlay::from(self.problem.tariff.copies());
        let fewest = self.bound.div_ceil(copies) as u32;
        let first = match objective.priority {
            Priority::LeastCrosstalk { .. } => most.max(fewest),
            Priority::Cheapest | Priority::Weighted { .. } => fewest,
        };
        for laid in first..=most {
            let outlay = Outlay::from(laid) * copies;
            let cutoff =
                self.best.map_or(u64::MAX, |best| objective.crosstalk_to_beat(outlay, best));
            if cutoff == 0 {
                break;
            }
            if self.floor.network(laid) >= cutoff {
                continue;
            }
            self.check_size()?;
            tree.search(Limit { outlay, laid: laid as usize }, cutoff, &mut |solution| {
                self.adopt(solution)
            })?;
            if cutoff == u64::MAX && self.best.is_none_or(|best| best.outlay > outlay) {
                self.bound = outlay + copies;
                self.tell(None, false);
            }
        }
        Ok(())
    }

    /// Looks for a cheaper plan until there is none, and then for less crosstalk. Costs are too
    /// many to try in turn.
    fn settle_cost(&mut self, tree: &mut Tree, laid: usize) -> Result<(), Unsettled> {
        self.check_size()?;
        let budget = self.problem.objective().budget();
        while budget.is_none() && self.best.is_none_or(|best| best.outlay > self.bound) {
            let before = self.best;
            let outlay = before.map_or(Outlay::MAX, |best| best.outlay - 1);
            tree.find_any(Limit { outlay, laid }, &mut |solution| self.adopt(solution))?;
            if self.best == before {
                let Some(best) = before else { return Ok(()) };
                self.bound = best.outlay;
                self.tell(None, false);
            }
        }
        let outlay = budget.or(self.best.map(|best| best.outlay)).unwrap_or(0);
        let cutoff = self.best.map_or(u64::MAX, |best| best.crosstalk);
        tree.search(Limit { outlay, laid }, cutoff, &mut |solution| self.adopt(solution))
    }

    fn adopt(&mut self, solution: Solution) {
        self.best = Some(solution.tally);
        self.tell(Some(solution), false);
    }

    /// The fibres, or conventional pairs, for which the crosstalk bound holds.
    fn aimed_at(&self) -> u32 {
        let objective = self.problem.objective();
        let is_within_limit =
            objective.budget().is_some() && self.problem.tariff.aim() == Aim::Fibres;
        let best = self.best.filter(|_| !is_within_limit).map(|best| best.fibres);
        best.or(objective.max_fibres).unwrap_or(u32::MAX) / self.problem.tariff.copies()
    }

    fn tell(&mut self, solution: Option<Solution>, is_settled: bool) {
        let proved = self.best.filter(|_| is_settled);
        let floor = self.floor.network(self.aimed_at()).max(self.lagrangian);
        (self.report)(Progress {
            solution,
            bound: self.bound,
            crosstalk_bound: proved.map_or(floor, |best| best.crosstalk),
            optimal: proved.is_some(),
        });
    }
}
