//! The paper's exact model, corrected: solved by branch and bound, or written as an LP file.
//! docs/exact.md describes both.

mod cores;
mod floor;
mod link;
mod lp;
mod prices;
mod size;
#[cfg(test)]
mod tests;
mod tree;

pub use lp::lp_file;
pub(crate) use size::check_size;

use crate::budget::{Budget, Unsettled};
use crate::clock::Deadline;
use crate::problem::Connection;
use crate::solution::Solution;
use crate::{Hop, Problem, Score, Settings};
use floor::Floor;
use tree::Tree;

/// Beyond this many connections, branching proves nothing in useful time.
const MOST_CONNECTIONS: usize = 40;
/// The rest of the time narrows the gap that branching leaves.
const BRANCHING_SHARE: f64 = 0.9;
/// The work done when there is no deadline.
const STEPS: u64 = 5_000_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Progress {
    /// A plan better than the start and than all those reported before.
    pub solution: Option<Solution>,
    /// No plan on the candidate routes has fewer fibres.
    pub fibre_bound: u32,
    /// Nor has any less crosstalk, unless it has more fibres than `max_fibres` or the best plan.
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

#[derive(Clone, Copy)]
enum Aim {
    FibresFirst,
    /// Fibres + α · crosstalk.
    Weighted(f64),
    /// Within `max_fibres`.
    Crosstalk,
}

impl Aim {
    fn of(settings: &Settings) -> Self {
        match (settings.alpha.filter(|&alpha| alpha > 0.0), settings.max_fibres) {
            (Some(alpha), _) => Self::Weighted(alpha),
            (None, Some(_)) => Self::Crosstalk,
            (None, None) => Self::FibresFirst,
        }
    }

    /// A plan with this many fibres beats `best` if its crosstalk is below the result.
    fn bar(self, fibres: u32, best: Score) -> u64 {
        match self {
            Self::FibresFirst if fibres < best.fibres => u64::MAX,
            Self::FibresFirst if fibres > best.fibres => 0,
            Self::FibresFirst | Self::Crosstalk => best.crosstalk,
            Self::Weighted(alpha) => {
                let saved = f64::from(best.fibres) - f64::from(fibres);
                (best.crosstalk as f64 + saved / alpha - 1e-6).ceil() as u64
            }
        }
    }
}

/// Improves on `start` until the best plan is proved or the work ends. `fibre_bound` must hold.
pub(crate) fn solve(
    problem: &Problem,
    start: &Solution,
    fibre_bound: u32,
    deadline: Deadline,
    report: &mut dyn FnMut(Progress),
) {
    let limit = problem.settings().max_fibres.unwrap_or(u32::MAX);
    let best = Some(start.score).filter(|score| score.fibres <= limit);
    let floor = Floor::new(problem);
    let mut proof = Proof { problem, floor: &floor, best, fibre_bound, priced: 0, report };
    proof.tell(None, false);
    let for_branching = Deadline::after(deadline.seconds_left().map(|left| BRANCHING_SHARE * left));
    let is_settled = proof.settle(limit, Budget::new(for_branching, STEPS)).is_ok();
    if !is_settled && let Some(best) = proof.best {
        proof.priced = prices::bound(problem, &floor, proof.aimed_at(), best.crosstalk, deadline);
    }
    proof.tell(None, is_settled);
}

struct Proof<'a> {
    problem: &'a Problem,
    floor: &'a Floor,
    best: Option<Score>,
    fibre_bound: u32,
    /// The crosstalk bound from prices, found last, when the best plan no longer changes.
    priced: u64,
    report: &'a mut dyn FnMut(Progress),
}

impl Proof<'_> {
    /// Searches each number of fibres that could give a better plan, the smallest first.
    fn settle(&mut self, limit: u32, budget: Budget) -> Result<(), Unsettled> {
        let (problem, aim) = (self.problem, Aim::of(self.problem.settings()));
        let copies = problem.settings().mode.copies();
        // With a fibre for every hop of every lightpath, there is no crosstalk left to shed.
        let longest = |each| problem.routes(each).iter().map(Vec::len).max().unwrap_or(0) as u32;
        let plenty = copies * problem.connections.iter().map(longest).sum::<u32>();
        let most = limit.min(plenty) / copies;
        let fewest = self.fibre_bound.div_ceil(copies);
        let first = if matches!(aim, Aim::Crosstalk) { most.max(fewest) } else { fewest };
        let mut tree = Tree::new(problem, self.floor, budget);
        for laid in first..=most {
            let bar = self.best.map_or(u64::MAX, |best| aim.bar(laid * copies, best));
            if bar == 0 {
                break;
            }
            if self.floor.network(laid) >= bar {
                continue;
            }
            if problem.connections.len() > MOST_CONNECTIONS {
                return Err(Unsettled);
            }
            tree.search(laid, bar, &mut |solution| {
                self.best = Some(solution.score);
                self.tell(Some(solution), false);
            })?;
            if bar == u64::MAX && self.best.is_none_or(|best| best.fibres > laid * copies) {
                self.fibre_bound = (laid + 1) * copies;
                self.tell(None, false);
            }
        }
        Ok(())
    }

    /// The fibres, or conventional pairs, for which the crosstalk bound holds.
    fn aimed_at(&self) -> u32 {
        let settings = self.problem.settings();
        let fibres = match (Aim::of(settings), self.best) {
            (Aim::Crosstalk, _) | (_, None) => settings.max_fibres.unwrap_or(u32::MAX),
            (_, Some(best)) => best.fibres,
        };
        fibres / settings.mode.copies()
    }

    fn tell(&mut self, solution: Option<Solution>, is_settled: bool) {
        let proved = self.best.filter(|_| is_settled);
        let floor = self.floor.network(self.aimed_at()).max(self.priced);
        (self.report)(Progress {
            solution,
            fibre_bound: self.fibre_bound,
            crosstalk_bound: proved.map_or(floor, |best| best.crosstalk),
            optimal: proved.is_some(),
        });
    }
}
